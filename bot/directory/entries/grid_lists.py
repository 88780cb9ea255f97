"""The lists in a grid card's cell: of towns, and of one town's units."""

import re

from bot.directory.sheets.card_words import COVER, STATION, kind_named
from bot.plans import Plan

_BETWEEN = re.compile(r"(?:[,;/&+]| and )(?![^(]*\))", re.IGNORECASE)
_BETWEEN_UNITS = re.compile(r" ?(?:[,&+]| and |\) ?\() ?", re.IGNORECASE)  # Rescue/Engine is one unit
_BEFORE_A_TOWN = re.compile(r"[,;](?![^(]*\)) ?")
_SENT_TO_COVER = re.compile(rf"(?: (?:to )?{COVER}| to (?:{STATION}))[^,;&]*$", re.IGNORECASE)
_JOINED = re.compile(r"(?!.*\b(?:to|at|scene)\b)[^:]+(?:&| and )[^,;]+", re.IGNORECASE)
_NUMBERS = re.compile(r"^[1-9] |[ .-]?#?\d+$")


def parts_of(line: str) -> list[str]:
    """Brackets around a list are around each of its towns."""
    if (around := re.fullmatch(r"\(([^()]*,[^()]*)\)", line)) is not None:
        return [f"({part})" for part in parts_of(around[1])]
    if re.fullmatch(r"(?:\([^()]*\) ?)+", line):
        return re.findall(r"\([^()]*\)", line)
    return [part.strip() for part in _BETWEEN.split(line) if part.strip()]


def sharing_cover(line: str) -> list[str]:
    """Its parts. In "Ashby & Brook to cover", both do."""
    if (to := _SENT_TO_COVER.search(line)) and _JOINED.fullmatch(towns := line[: to.start()]):
        return [town + to[0] for town in parts_of(towns)]
    return parts_of(line)


def unit_by_unit(line: str, plan: Plan) -> list[str]:
    """Brook (Engine & Chief) is Brook (Engine) and Brook (Chief)."""
    return _spread(line, plan) or [
        each for part in _BEFORE_A_TOWN.split(line) for each in _spread(part, plan) or parts_of(part)
    ]


def _spread(text: str, plan: Plan) -> list[str]:
    """Nothing unless it holds one list, all of units."""

    def is_unit(words: str) -> bool:
        return not re.search(r"[()]", words) and bool(kind_named(_NUMBERS.sub("", words), plan))

    first, *units = _BETWEEN_UNITS.split(text)
    if not units:
        return []
    last = units.pop()
    starts = [word.start() for word in re.finditer(r"\w+", first)][-4:]
    ends = [word.end() for word in re.finditer(r"\w+", last)][:4]
    start = next((n for n in starts if is_unit(first[n:])), None)
    end = next((n for n in reversed(ends) if is_unit(last[:n])), None)
    if start is None or end is None or not all(map(is_unit, units)):
        return []
    return [first[:start] + unit + last[end:] for unit in (first[start:], *units, last[:end])]
