"""A text that opens with a command's word and does not read as that command."""

import re

from bot.directory.naming import find_agencies
from bot.flows.commands import BY_WORD
from bot.flows.lookup import Incoming
from bot.flows.model.effects import Words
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
_SHORT = 4  # words


def hint(text: Incoming) -> Words | None:
    """How that command is written. Units are not corrected: their words go to the chief as they are."""
    word = _opening(text)[0].casefold()
    if word not in BY_WORD or (text.holdings() and word not in _TELLING):
        return None
    if text.received.addressed and word in _WITH_USAGE:
        return words(f"{word}.usage", is_chief=bool(text.sender.chief_of), example=text.example)
    usages = [line for line in BY_WORD[word].who.values() if line]
    return words("near_miss", word=word, usage=usages[0]) if usages and is_meant(text) else None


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
