"""Words that are a request, or part of one, only because of who sends them and when."""

import re
from dataclasses import replace

from bot.directory.model import Card
from bot.directory.naming import bare, find_cards
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.state import Choice, Mission
from bot.flows.opening import choices
from bot.flows.routing import drafts
from bot.language import boxes, needs, plan_words, sentences
from bot.language.chatter import is_chatter
from bot.language.exercises import find_exercise, says_it_is_real
from bot.language.intent import Intents
from bot.language.messages import sounds_like_stopping
from bot.language.numerals import NUMBER_WORD, number
from bot.language.parts import read_part
from bot.language.passages import Passage
from bot.language.tidying import fold, tidy
from bot.language.utterances import DRILL, Answer, Known, Noise, Remark, Request
from bot.language.whereabouts import Whereabouts
from bot.plans import Field

_AND = re.compile(r"(?:oh,? )?(?:and|plus|also|[+&])(?: also)? ?")
_CHOSEN = re.compile(
    rf"\W*(?:(?:number|option|no|choice) ?)?\W?"
    rf"(?:(?P<number>\d\d?|{NUMBER_WORD})|(?:it'?s |this is )?(?:a |for )?"
    r"(?P<word>real|drill|test|exercise))(?:\W+(?:please|pls))?(?P<go>\W+go)?[^\w?]*"
)


def take(text: Incoming) -> bool:
    """Takes a numbered part or a numbered answer, whatever else it might be read as."""
    is_spoken = text.received.addressed and not isinstance(text.received.utterance, Noise)
    if not is_spoken:
        return False
    said = text.received.utterance
    is_no_answer = isinstance(said, Answer) and not said.code
    return _take_choice(text) or _take_as_real(text) or _take_part(text) or (is_no_answer and overhear(text))


def overhear(text: Incoming, if_it_says_what: bool = False) -> bool:
    """From a chief with nothing under way, trouble at a place is a request that lacks what to send."""
    is_idle = not (text.draft or text.incidents or text.unanswered_pages() or text.holdings())
    if not (is_idle and text.sender.chief_of and text.received.addressed):
        return False
    request = _reread(text, text.received.text)
    if if_it_says_what and not (request and request.fields.keys() & {"box", "needs"}):
        return False
    is_clear = request and (request.pleads or request.alarm or request.fields.keys() & {"location", "needs"})
    if request and (is_clear or Intents(Passage.of(tidy(text.received.text))).is_live):
        drafts.start(text, request)
    return bool(text.instructions)


def add_to_draft(text: Incoming, draft: Mission, typed: str) -> bool:
    """Takes unlabelled words for what the read-back asked for, or else carries them along."""
    said = Passage.of(tidy(typed))
    if sounds_like_stopping(typed) or any(typed.startswith(m.number) for m in text.missions if m.number):
        return False
    if find_exercise(said) and not draft.drill:
        request = Request(hints=((DRILL, DRILL),))
    elif (more := said.after(_AND)) != said and _is_a_list(text, more):
        request = Request({"needs": more.trimmed().typed}, adds=True)
    elif field := _field_of(text, draft, said):
        request = Request({field: typed})
    elif is_chatter(typed) or "?" in typed or Intents(said).takes_back:
        return False
    else:
        request = Request(loose=typed, terse=False)
    text.instruct(draft, inputs.Describe(request))
    return True


def boxes_named(text: Incoming) -> list[Card]:
    """The sender's own cards that a text speaks of, whether or not it asks for them."""
    said, cards = Passage.of(tidy(text.received.text)), _own_cards(text)
    named = boxes.find_boxes(said.typed, said.plain, tuple(card.box for card in cards))
    return [card for card in cards if bare(card.box) in {bare(each.box) for each in named if each.is_sure}]


def _own_cards(text: Incoming) -> list[Card]:
    return [card for agency in text.sender.chief_of for card in text.world.directory.cards_of(agency)]


def _field_of(text: Incoming, draft: Mission, said: Passage) -> Field | None:
    if find_cards(text.world.directory, [draft.requester.id], said.typed):
        return "box"
    if _is_a_list(text, said):
        return "needs"
    wanted = draft.blocked_by or (draft.missing if len(draft.missing) == 1 else [])
    spot = Whereabouts(said).phrases("location")
    if "location" in wanted and spot:
        return "location"
    field = next((name for name in wanted if name != "box"), None)
    is_talk = not spot and (sentences.is_talk(said) or said.plain.isdecimal())
    return None if field in ("incident", "location") and is_talk else field


def _is_a_list(text: Incoming, said: Passage) -> bool:
    listed = needs.Lists(said.typed, said.plain, text.world.plan.resource_names).at(0)
    return bool(listed) and listed[0].known and listed[-1].end == len(said.trimmed())


def _take_choice(text: Incoming) -> bool:
    draft = text.draft
    offered = draft.draft.choices if draft and draft.draft else []
    found = _CHOSEN.fullmatch(fold(tidy(text.received.text))) if offered else None
    if not (draft and found):
        return False
    if found["word"]:
        choice = Choice(choices.REAL if found["word"] == choices.REAL else DRILL)
    else:
        choice = dict(enumerate(offered, 1)).get(number(found["number"]), Choice(""))
    if choice in offered:
        request = Request({choice.kind: choice.value} if choice.value else {}, go=bool(found["go"]))
        text.instruct(draft, inputs.Describe(request, answer=choice.kind))
    return choice in offered


def _take_as_real(text: Incoming) -> bool:
    """A request that was taken for an exercise is read back again once its chief says that it is none."""
    draft, said = text.draft, text.received.utterance
    if not (draft and (draft.drill or choices.in_doubt(draft))):
        return False
    if isinstance(said, Request) and said.fields:
        return False
    if is_real := says_it_is_real(Passage.of(tidy(text.received.text))):
        text.instruct(draft, inputs.Describe(Request(), answer=choices.REAL))
    return is_real


def _take_part(text: Incoming) -> bool:
    """Each part is read again with those before it. GO waits for them all, or for the chief's own."""
    part, old = read_part(text.received.text), text.draft
    if not (part and text.sender.chief_of) or text.context.thread or text.received.is_cut:
        return False
    parts = list(old.draft.parts) if old and old.draft else []
    is_more = len(parts) == part.total and not all(parts)
    parts = parts if is_more else [""] * part.total
    parts[part.number - 1] = part.text
    joined = " ".join(filter(None, parts))
    request = _reread(text, joined)
    if not (request or is_more):
        is_busy = old or text.open or text.unanswered_pages() or text.holdings()
        if is_busy or not isinstance(text.received.utterance, Remark):
            return False
    request = request or Request(loose=joined, terse=False)
    if not is_more and text.open and part.number == 1 and not request.fields.keys() & {"box", "needs"}:
        return False  # it is about the mission that is open
    drafts.start(text, replace(request, go=request.go and all(parts)), tuple(parts), is_more)
    return True


def _reread(text: Incoming, typed: str) -> Request | None:
    if text.received.is_cut:
        return None
    plan = text.world.plan
    known = Known(plan.resource_names, tuple(card.box for card in _own_cards(text)), expecting=True)
    said = plan_words.understand(typed, plan, (), known)
    return said if isinstance(said, Request) else None
