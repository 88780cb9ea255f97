"""A box that is named by what it sends: "the tender card", "whichever box has the engines on it"."""

import re
from collections.abc import Iterator
from itertools import islice

from bot.language.boxes import Mention
from bot.language.needs import Lists
from bot.language.tidying import any_of
from bot.language.vocabulary import JOINING, TALK

_CARD = re.compile(r"\b(?:run ?)?(?:box|card)\b(?! ?#?\d{1,2}\b| truck| trailer| fire)")
_ITS = r"(?:\b(?:our|my|that) )?"
_WATER = r"water(?: supply| shuttle)?"
_FOR_WATER = re.compile(rf"{_ITS}\b{_WATER} $")
_WHICHEVER = re.compile(r"(?:\b(?:wh(?:ich|at) ?ever|the|our|my|that) )$")
_SENDS = any_of("is, has, has got, with, for, sends, gets, brings, gives, pulls")
_THAT_SENDS = re.compile(
    rf"(?:(?: number)?(?: it is)?(?: that| which)? {_SENDS}| that'?s(?: got)?)(?: me| us)?(?: the| an?)? "
)
_ON_IT = re.compile(rf" (?:on it|one)\b|(?= ?(?:$|[^\w ]|\d)| (?:{JOINING}|{TALK}|please)(?! it))")
_REACH = 40  # characters


def find_cards(plain: str, lists: Lists) -> Iterator[Mention]:
    """Each has the resource's name in place of a number."""
    for card in islice(_CARD.finditer(plain), 3):
        if found := _named_before(plain, lists, card) or _named_after(plain, lists, card):
            yield found


def _named_before(plain: str, lists: Lists, card: re.Match[str]) -> Mention | None:
    reach = max(0, card.start() - _REACH)
    if water := _FOR_WATER.search(plain, reach, card.start()):
        return Mention(water.start(), card.end(), "tanker", True)
    for word in re.compile(rf"{_ITS}\b(?=(\w))").finditer(plain, reach, card.start()):
        item = next(iter(lists.at(word.start(1))), None)
        if item and item.known and item.end + 1 == card.start() and (item.tally or 1) == 1:
            return Mention(word.start(), card.end(), item.name, True)
    return None


def _named_after(plain: str, lists: Lists, card: re.Match[str]) -> Mention | None:
    which = _WHICHEVER.search(plain, max(0, card.start() - _REACH), card.start())
    if not (which and (sends := _THAT_SENDS.match(plain, card.end()))):
        return None
    if water := re.compile(rf"{_WATER}\b(?! t)").match(plain, sends.end()):
        name, end = "tanker", water.end()
    elif len(listed := lists.at(sends.end())) == 1 and listed[0].known:
        name, end = listed[0].name, listed[0].end
    else:
        return None
    on_it = _ON_IT.match(plain, end)
    return Mention(which.start(), on_it.end(), name, True) if on_it else None
