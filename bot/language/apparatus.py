"""Unit names, and the one spelling under which a unit is known."""

import re

from bot.language.numerals import DIGIT_WORD, NUMBER_WORD, digits, number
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
# A unit's letter, as it is said on the radio or written down by a phone.
_SAID = {"tango": "T", "tea": "T", "tee": "T", "echo": "E", "lima": "L"}
_WHOLE = """
    tanker, tender, water tender, brush, brush truck, truck, tower, quint, pumper, squad, rescue, medic,
    ambulance, attack, woods, hazmat, marine, boat, air, utility, car, unit, district, division, command, bc,
    dc, br, bt, wt, tk, trk, sq, amb, res, ems, marc
"""
KIND = any_of(f"{', '.join(_SHORT)}, {_WHOLE}")

# A number with one of these after it counts or times something; it names no unit.
_MEASURE = any_of(
    "min(?:ute)?s?, hours?, hrs?, out(?! of| the), personnel, people, ffs?, firefighters, man, men, person, "
    "guys, pax, gal, gallons?, on ?board, aboard"
)
_NUMBER = rf"\d{{1,4}}(?:-\d{{1,2}})?[a-z]?(?!\w|[:.]\d)(?! {_MEASURE})"
_NO_PREFIX = "no|in|at|on|or|if|by|to|of|ok|is|so|up|we|ya|do|go"

_LETTER = "|".join([*_SAID, "t"])
_DIGIT_BY_DIGIT = rf"{DIGIT_WORD}(?:[ -]{DIGIT_WORD}){{1,2}}(?! {_MEASURE})"

UNIT = (
    rf"(?:{KIND}|{_LETTER}) {_DIGIT_BY_DIGIT}"
    rf"|(?:{_LETTER})[ -](?:{_NUMBER}|{NUMBER_WORD}(?! {_MEASURE}| only))|"
    rf"{KIND}(?:\.?[ #-]{{0,2}}{_NUMBER}|[ #-]{{1,2}}{NUMBER_WORD}(?! {_MEASURE}| only))"
    rf"|(?:(?![nxy])[a-z]|(?!{_NO_PREFIX})[a-z]{{2}})-?\d{{1,4}}(?:-\d{{1,2}})?[a-z]?(?!\w|[:.]\d)"
    rf"|(?![inxy])[a-z] {_NUMBER}|chief \d\d?\b(?! {_MEASURE})"
    r"|[1-9]\d (?:engine|tanker|tender|ladder|truck)\b(?! \d)"
    rf"|(?:engine|tanker|tender|ladder|truck)s {_NUMBER}(?:(?:,? and |, ?| ?& ?){_NUMBER}){{1,5}}"
)

# A kind of unit, where no number names one: "an engine", "the tanker", "2 brush trucks".
RESOURCE = any_of("""
    engines?, pumpers?, (?:pumper|engine)[ /-]tankers?, (?:water )?(?:tanker|tender)s?,
    (?:brush|woods) (?:truck|unit|rig)s?, brush(?! ?fire), ladders?(?: trucks?)?, aerials?, towers?, quints?,
    squads?, (?<!fire )rescues?, ambulances?, medics?, boats?, (?:strike team |team )?leaders?, type \\d
""")
SOME = rf"(?:(?P<count>\d|{DIGIT_WORD}|an?) )?(?P<kind>{RESOURCE})"

_PARTS = re.compile(rf"(?P<kind>{KIND}|[a-z]+)\W*(?P<numbers>.+)")


def counted(plain: str) -> tuple[int, str]:
    """How many of what, for a match of SOME. A plural with no count is 0: as many as were asked for."""
    found = re.fullmatch(SOME, plain)
    assert found
    kind, count = found["kind"].removesuffix("s"), found["count"]
    if count and count not in ("a", "an"):
        return number(count), kind
    return int(kind == found["kind"]), kind


def names(plain: str) -> list[str]:
    """The units in a match of UNIT: "eng. 51" is E51, and "tankers 5 and 6" are TANKER5 and TANKER6."""
    parts = _PARTS.fullmatch(re.sub(r"^(\d+) (\w+)", r"\2 \1", plain))  # "11 tanker"
    if not parts:
        return []
    kind, numbers = parts["kind"], re.findall(r"\d[\w-]*", parts["numbers"])
    if len(numbers) > 1:
        kind = kind.removesuffix("s")
    if re.fullmatch(_DIGIT_BY_DIGIT, parts["numbers"]):
        numbers = [digits(parts["numbers"])]
    prefix = (_SHORT | _SAID).get(kind, kind.replace(" ", ""))
    return [f"{prefix}{each}".upper() for each in numbers or [str(number(parts["numbers"]))]]
