"""A text that opens with a command's word and does not read as that command."""

import re
from datetime import timedelta
from itertools import product

from bot.directory.naming import find_agencies, short_name
from bot.directory.rotations import area_title
from bot.flows.commands import BY_WORD
from bot.flows.lookup import Incoming
from bot.flows.model.effects import Words
from bot.flows.model.rungs import State
from bot.flows.permissions import coordinates, own_areas
from bot.flows.step import words

_WITH_USAGE = ("out", "oncall", "serve", "inventory", "card", "test", "declare", "lift")
# People open ordinary sentences with the rest, or they take any words and so cannot be missed.
_TELLING = (
    *_WITH_USAGE[1:4],
    "add",
    "ask",
    "drop",
    "extend",
    "heard",
    "reassign",
    "release",
    "relief",
    "skip",
    "upgrade",
    "who",
)
_THE_NEXT = re.compile(r"(?i)\b(?:ask|page|try|tone)\w* (?:out )?(?:the )?next\b")
_SHORT = 4  # words
_SOME_DAYS = timedelta(days=7)


def hint(text: Incoming) -> Words | None:
    """How that command is written. Units are not corrected: their words go to the chief as they are."""
    word = _opening(text)[0].casefold()
    is_filling = any(position.asking for mission in text.open for position in mission.positions)
    if is_filling and text.received.addressed and _THE_NEXT.search(text.received.text):
        return words("near_miss", word="ask next", usage="ASK NEXT", again="")
    if word not in BY_WORD or ((text.holdings() or text.is_in_the_field) and word not in _TELLING):
        return None
    if text.received.addressed and word in _WITH_USAGE:
        return words(f"{word}.usage", is_chief=bool(text.sender.chief_of), **_own_examples(text))
    usages = [line for line in BY_WORD[word].who.values() if line]
    if not (usages and is_meant(text)):
        return None
    return words("near_miss", word=word, usage=usages[0], again=_with_an_agency(text, word))


def _own_examples(text: Incoming) -> dict[str, object]:
    """A box, an area and a day that would be taken from this sender."""
    world, sender = text.world, text.sender
    boxes = (
        card.box
        for card in world.directory.cards
        if card.requester in sender.chief_of
        or coordinates(sender, world.directory.agencies[card.requester].area, world)
    )
    areas = (area_title(world.plan, *area) for area in own_areas(sender, world.plan))
    day = text.now + _SOME_DAYS
    return {
        "example": text.example,
        "box": next(boxes, ""),
        "area": next(areas, "statewide"),
        "day": f"{day.month}/{day.day}",
    }


def _with_an_agency(text: Incoming, word: str) -> str:
    """A command that names a department, written out for the one that the text opens with."""
    rest = _opening(text)[1:]
    if word not in ("ask", "heard", "who") or not (agency := _agency_in(text, rest)):
        return ""
    command = f"{word.upper()} {short_name(text.world.directory, agency)}"
    wanted = [(m, position) for m in reversed(text.open) for position in m.positions if position.is_wanted]
    if word == "who" or not wanted:
        return command if word == "who" else ""
    asking = [(m, p) for m, p in wanted if any(r.party.id == agency for r in p.rungs_in(State.ASKING))]
    others = [each for each in wanted if each not in asking]
    mission, position = (asking + others if word == "heard" else others + asking)[0]
    command = f"{mission.number} {command}" if text.needs_a_number else command
    if word == "heard" and asking:
        said = [each.upper() for each in rest if each.casefold() in ("yes", "no")]
        return " or ".join(f"{command} {answer}" for answer in said[:1] or ("YES", "NO"))
    return f"{command}{' YES' * (word == 'heard')} FOR {position.number}"


def _agency_in(text: Incoming, opening: list[str]) -> str:
    """The longest name that fits one department: of those on the sender's missions, or else of all."""
    everyone = text.world.directory.agencies
    asked = {rung.party.id for mission in text.open for each in mission.positions for rung in each.rungs}
    near = [everyone[each] for each in asked & everyone.keys()]
    for length, among in product(range(_SHORT, 0, -1), (near, everyone.values())):
        if len(found := find_agencies(among, " ".join(opening[:length]))) == 1:
            return found[0].id
    return ""


def is_meant(text: Incoming) -> bool:
    """Whether it is for the bot: the word stands out in capitals, or what follows is what commands take."""
    word, *rest = _opening(text)
    if word.isupper() and len(word) > 2 and not " ".join([word, *rest[:_SHORT]]).isupper():
        return True
    if word.casefold() not in _TELLING or not rest:
        return False
    agencies = text.world.directory.agencies.values()
    is_named = (
        rest[0].casefold() == "all" or text.world.plan.units_in(rest[-1]) or find_agencies(agencies, rest[0])
    )
    is_an_answer = {"yes", "no"} & {each.casefold() for each in rest[:_SHORT]}
    has_a_number = any(map(str.isdecimal, "".join(rest[:2])))
    return bool(has_a_number or (is_named and (len(rest) < _SHORT or is_an_answer)))


def _opening(text: Incoming) -> list[str]:
    typed = text.received.text.partition(text.received.number or "\0")
    return re.findall(r"[\w#']+", re.sub(r"(?i)^\W*on[ -]call", "oncall", typed[2] or typed[0]))[:12] or [""]
