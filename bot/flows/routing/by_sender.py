"""Words that mean something because of who sent them: an agency that has been paged, a unit, or its chief."""

from functools import partial

from bot.directory.naming import find_cards
from bot.flows.answering import units
from bot.flows.lookup import Asked, Incoming
from bot.flows.model import inputs
from bot.flows.model.rungs import Purpose
from bot.flows.permissions import is_officer_of
from bot.flows.routing import answers, clauses, field
from bot.language.arguments import Arguments
from bot.language.echoes import is_echo
from bot.language.hearing import Page
from bot.language.messages import asks_outright
from bot.language.replies import read_decision, read_reply
from bot.language.utterances import Answer, Remark, Request, Unclear

# From an agency that has only been paged, these open an answer: "on our way", "tell them yes", "skip us".
_OPEN_AN_ANSWER = ("enroute", "tell", "skip", "ask", "ask next", "add")


def route(text: Incoming) -> bool:
    """False if the text is left to be taken as it would be from anyone."""
    said = text.received.utterance
    if not text.received.addressed or is_echo(text.received.text):
        return False
    if isinstance(said, Arguments):
        is_idle = not (text.open or text.holdings())
        return field.command(text, said) or (said.word in _OPEN_AN_ANSWER and is_idle and _answer(text))
    if not isinstance(said, Request | Unclear | Remark):
        return False
    if clauses.take(text):
        return True
    if _asks_for_aid(text):
        return False
    takers = field.redirection, _decision, field.revision, field.more_hands, field.report, _answer, field.talk
    return any(take(text) for take in takers)


def _asks_for_aid(text: Incoming) -> bool:
    """A lost request is the worse mistake, so whatever may be one is left to be read as one."""
    said, sender = text.received.utterance, text.sender
    if text.draft:
        return not (isinstance(said, Unclear) and said.code)
    if not isinstance(said, Request) or not (sender.chief_of or sender.centers or "agency" in said.fields):
        return False
    box = said.fields.get("box", "")
    is_own_box = box and (sender.centers or find_cards(text.world.directory, sender.chief_of, box))
    is_placed = said.fields.keys() >= {"needs", "location"}
    is_a_fire = "incident" in said.fields and any(map(str.isdecimal, said.fields.get("location", "")))
    return bool(said.go or is_own_box or (is_placed and (is_a_fire or asks_outright(text.received.text))))


def _answer(text: Incoming) -> bool:
    pages = text.unanswered_pages() or text.colleagues_pages()
    coded = {code: (m, ask) for m, ask in text.own_pages() if (code := text.code_of(m, ask))}
    if not (pages or coded):
        return False
    reply = read_reply(text.received.text, _as_one(text, pages or list(coded.values()), list(coded)))
    if reply.code in coded:
        pages = [coded[reply.code]]
    elif not any(is_officer_of(text.sender, ask.party.id) for _, ask in pages):
        return False  # a dispatcher speaks of many agencies, so only a code says which
    said = text.received.utterance
    is_a_need = isinstance(said, Request) and "needs" in said.fields and asks_outright(text.received.text)
    if is_a_need and text.sender.chief_of and not reply.code:
        return False
    if isinstance(reply, Unclear):
        return _ask_if(text, reply, pages)
    if reply.code in coded:
        text.instruct(pages[0][0], inputs.Respond(pages[0][1].id, reply, text=text.received.text))
    else:
        answers.route(text, reply)
    return True


def _as_one(text: Incoming, pages: list[Asked], codes: list[str]) -> Page:
    slots = [slot for mission, ask in answers.live(pages) for slot in mission.slots(ask)]
    agencies = " ".join(ask.party.name for _, ask in pages)
    return Page(agencies, codes, partial(units.is_asked_for, slots=slots, plan=text.world.plan), len(slots))


def _ask_if(text: Incoming, reply: Unclear, pages: list[Asked]) -> bool:
    """A likely meaning gets one question."""
    pages = answers.live(pages)
    if reply.likely and len(pages) == 1:
        answers.ask_if(text, pages[0], reply.likely)
        return True
    return False


def _decision(text: Incoming) -> bool:
    is_offered = any(ask.purpose is Purpose.OFFER for _, ask in answers.only_offer(text))
    agrees = read_decision(text.received.text) if is_offered else None
    if agrees is not None:
        answers.route(text, Answer("yes" if agrees else "no"))
    return agrees is not None
