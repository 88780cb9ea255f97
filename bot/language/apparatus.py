"""Unit names, and the one spelling under which a unit is known."""

import re

from bot.language.numerals import NUMBER_WORD, number
from bot.language.tidying import any_of

_SHORT = {
    "engine": "E",
    "eng": "E",
    "battalion chief": "BC",
    "batt chief": "BC",
    "battalion": "BC",
    "batt": "BC",
    "bat": "BC",
    "ladder": "L",
}
_WHOLE = """
    tanker, tender, water tender, brush, brush truck, truck, tower, quint, pumper, squad, rescue, medic,
    ambulance, attack, woods, hazmat, marine, boat, air, utility, car, unit, district, division, command, bc,
    dc, br, bt, wt, tk, trk, sq, amb, res, ems, marc
"""
KIND = any_of(f"{', '.join(_SHORT)}, {_WHOLE}")

# A number with one of these after it counts or times something; it names no unit.
_MEASURE = any_of(
    "min(?:ute)?s?, hours?, hrs?, out(?! of), personnel, people, ffs?, firefighters, man, person"
)
_NUMBER = rf"\d{{1,4}}(?:-\d{{1,2}})?[a-z]?(?!\w|[:.]\d)(?! {_MEASURE})"
_NO_PREFIX = "no|in|at|on|or|if|by|to|of|ok|is|so|up|we|ya|do|go"

UNIT = (
    rf"{KIND}\.?[ #-]{{0,2}}(?:{_NUMBER}|{NUMBER_WORD}(?! {_MEASURE}| only))"
    rf"|(?:(?![nxy])[a-z]|(?!{_NO_PREFIX})[a-z]{{2}})-?\d{{1,4}}(?:-\d{{1,2}})?[a-z]?(?!\w|[:.]\d)"
    rf"|(?![inxy])[a-z] {_NUMBER}|chief \d\d?\b(?! {_MEASURE})"
    rf"|(?:engine|tanker|tender|ladder|truck)s {_NUMBER}(?:(?:,? and |, ?| ?& ?){_NUMBER}){{1,5}}"
)

_PARTS = re.compile(rf"(?P<kind>{KIND}|[a-z]+)\W*(?P<numbers>.+)")


def names(plain: str) -> list[str]:
    """The units in a match of UNIT: "eng. 51" is E51, and "tankers 5 and 6" are TANKER5 and TANKER6."""
    parts = _PARTS.fullmatch(plain)
    if not parts:
        return []
    kind, numbers = parts["kind"], re.findall(r"\d[\w-]*", parts["numbers"])
    if len(numbers) > 1:
        kind = kind.removesuffix("s")
    prefix = _SHORT.get(kind, kind.replace(" ", ""))
    return [f"{prefix}{each}".upper() for each in numbers or [str(number(parts["numbers"]))]]
