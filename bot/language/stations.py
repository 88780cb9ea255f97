"""Fire stations as people name them, and the words for sending a unit to sit in one."""

import re

from bot.language.numerals import NUMBER_WORD, digits, number
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import ADDRESS, STREET

# These mean an empty station whatever stands around them.
SURE = any_of("""
    back[ -]?fill(?:s|ing)?, change[ -]of[ -](?:quarters|qtrs), coq, c\\.o\\.q\\.?,
    (?:station|house|town|district) cover(?:age)?, cover(?:age)? (?:assignment|company|unit|crew),
    (?:station|house) (?:stand[ -]?by|fill(?:[ -]?in)?), move[ -]?up (?:assignment|company)
""")
# These need a station, or must be what is asked for: "need a move-up", and not "move up the driveway".
LIKELY = any_of("cover(?:age)?, move[ -]?ups?, fill[ -]?ins?(?! for (?!sta|us|our))")
# These need a station straight after them.
WITH_A_STATION = any_of("""
    stand(?:ing)?[ -]?by, sit(?:ting)?(?: in)?, baby-?sit, (?<=to )(?:man|staff)(?! at),
    fill(?= sta\\w*\\.? ?\\d| our (?:sta|fire|house)), post(?: up)?, relocate,
    relocation, relocated, transfer(?:red)?, moved[ -]up, hold down, move(?= in(?:to)? )
""")

DONE = any_of("covered, back[ -]?filled, manned, staffed")  # as in "I need 54 covered"

FIGURE = rf"(?:\d{{1,3}}[a-z]?(?:-\d)?|{NUMBER_WORD}(?: {NUMBER_WORD})?)(?![\w'/]|[.:-]\d)"
_WORD = r"(?:stations?|sta|stn|fire ?houses?|house|quarters|company|co)"
_NO_NAME = any_of("""
    an?, the, our, my, your, at, to, for, in, into, of, on, and, with, w, up, by, from, is, are, needs?, send,
    cover(?:age)?, back-?fill, fill, move, sit, man, staff, post, stand-?by, relocate, transfer, quarters,
    gas, police, train, bus, pump(?:ing)?, power, fill(?:ing)?, service, lift, radio, weigh, engines?, eng,
    ladders?, trucks?, tankers?, tenders?, rescues?, medics?, ambulances?, please, pls, down, one, me, us
""")
_NAME = rf"(?:(?!{_NO_NAME})[a-z][a-z.'-]{{1,20}} )"
_NOT_OURS = "".join(f"(?<!{each} )" for each in ("gas", "police", "train", "bus", "pump", "power"))
_OURS = r"(?:(?:our|my|the) )"
_NUMBERED = rf"(?:fire )?(?:{_WORD}\.?|(?<![a-z] )st\.?|(?<=cover )st\.?) ?(?:no\.? ?|number |# ?)?{FIGURE}"
_BUILDING = r"(?:(?:fire )?stations?|fire ?house|fire ?hall|headquarters|hq|sub-?station)"
_HOME = any_of("house, hall, quarters, district, town, city, first[ -]due, territory, (?:response )?area")
STATION = re.compile(
    rf"\b{_OURS}?{_NOT_OURS}(?:{_NAME}??{_NUMBERED}"
    rf"|{_NAME}{{0,2}}{_BUILDING}\b(?! ?#?\d| cover(?!ed)| stand| fill))"
    rf"|\b(?:our|my) {_HOME}|\bthe (?:town|city|district)\b(?! hall| park| of)"
)
# What may follow a station's name and belong to it.
WHEREABOUTS = re.compile(
    rf"(?:,? (?:at|on|@)|,| -)? \(?(?:{ADDRESS.pattern})\)?"
    rf"| on (?:{_NAME}{{1,3}}{STREET}|(?:route|rte?|hwy|highway)\.? \d+)"
)
_JUST_A_NUMBER = re.compile(rf"{_OURS}?(?:(?:fire )?(?:{_WORD}|st)\.? ?(?:no\.? ?|number )?)?#? ?({FIGURE})")
_ANY_OF_OURS = re.compile(rf"us|{_OURS}?(?:empty )?(?:(?:fire )?stations?|fire ?house|fire ?hall|{_HOME})")


def station_named(typed: str) -> str:
    """As a page says it: "sta 54" and "54" are Station 54. Empty for "our station", which says not which."""
    plain = fold(typed)
    if _ANY_OF_OURS.fullmatch(plain):
        return ""
    if (found := _JUST_A_NUMBER.match(plain)) and (found.start(1) or found.end() == len(plain)):
        return f"Station {_in_figures(found[1])}{typed[found.end() :]}"
    return re.sub(r"(?i)^(?:our|my) ", "", typed)


def is_same_station(one: str, other: str) -> bool:
    """An address may follow either name."""
    shorter, longer = sorted(
        (re.findall(r"\w+", fold(station_named(each))) for each in (one, other)), key=len
    )
    return shorter == longer or (bool(shorter) and longer[: len(shorter)] == shorter)


def _in_figures(figure: str) -> str:
    if figure[0].isdecimal():
        return figure.upper()
    return str(number(figure)) if re.fullmatch(NUMBER_WORD, figure) else digits(figure) or figure
