"""Whether two spellings are of one place."""

import re

from rapidfuzz import fuzz

from bot.language.numerals import NUMBER_WORD, number
from bot.language.places.streets import SUFFIXES
from bot.language.tidying import fold

_COMPASS = {"n": "north", "s": "south", "so": "south", "e": "east", "w": "west"}
_IN_FULL = {short: full.lower() for short, full in SUFFIXES.items()} | _COMPASS
_IDLE = {"the", "at", "and", "on", "of", "in", "near"}
_SAYS_LITTLE = {*_IN_FULL.values(), "us", "sr", "cr", "route"}
_ALIKE = 80  # of 100, for two words


def in_full(place: str) -> list[str]:
    """Its words spelled out, so "fourteen N. Oak St" gives what "14 north Oak Street" does."""
    plain = re.sub(rf"\b{NUMBER_WORD}", lambda found: str(number(found[0])), fold(place).replace("'", ""))
    plain = re.sub(r"\b(\d\d?) (\d\d)\b(?= [a-z])", r"\1\2", plain)  # twenty two fifty
    return [_IN_FULL.get(word, word) for word in re.findall(r"\w+", plain) if word not in _IDLE]


def may_be_one(first: str, second: str) -> bool:
    """Whether all that tells in the shorter is in the longer, but for slips. Numbers must be the same."""
    short, long = sorted((set(in_full(each)) - _SAYS_LITTLE for each in (first, second)), key=len)
    return bool(short) and all(
        word in long or (word.isalpha() and any(fuzz.ratio(word, other) >= _ALIKE for other in long))
        for word in short
    )
