"""Whether two spellings are of one place."""

import re

import usaddress
from rapidfuzz import fuzz

from bot.language.numerals import in_figures
from bot.language.places.streets import SUFFIXES
from bot.language.tidying import fold, tidy

_COMPASS = {"n": "north", "s": "south", "so": "south", "e": "east", "w": "west"}
_IN_FULL = {short: full.lower() for short, full in SUFFIXES.items()} | _COMPASS
_IDLE = {"the", "at", "and", "on", "of", "in", "near"}
_SAYS_LITTLE = {*_IN_FULL.values(), "us", "sr", "cr", "route"}
_ADDRESS = {"AddressNumber", "StreetName"}  # among usaddress's labels
_LONGEST = 30  # words
_ALIKE = 75  # of 100, for two words


def in_full(place: str) -> list[str]:
    """Its words spelled out, so "fourteen N. Oak St" gives what "14 north Oak Street" does."""
    plain = in_figures(fold(tidy(place)).replace("'", ""))
    return [_IN_FULL.get(word, word) for word in re.findall(r"\w+", plain) if word not in _IDLE]


def may_be_one(first: str, second: str) -> bool:
    """Whether they hold one street address, or else all that tells in the shorter is in the longer."""
    places = in_full(first), in_full(second)
    addresses = [_address_in(each) for each in places]
    return _is_within(*map(set, places)) or (all(addresses) and _is_within(*addresses))


def _address_in(words: list[str]) -> set[str]:
    """The house number and the street's name, without the business, the town or the way to the door."""
    parts = usaddress.parse(" ".join(words[:_LONGEST]))
    if {label for _, label in parts} >= _ADDRESS:
        return {word for word, label in parts if label in _ADDRESS}
    return set()


def _is_within(*places: set[str]) -> bool:
    """But for slips. Numbers must be the same."""
    short, long = sorted((each - _SAYS_LITTLE for each in places), key=len)
    return bool(short) and all(
        word in long or (word.isalpha() and any(fuzz.ratio(word, other) >= _ALIKE for other in long))
        for word in short
    )
