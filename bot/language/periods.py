"""How long and until when, as pieces of a command."""

import re
from datetime import date, timedelta

from bot.language import arrivals
from bot.language.forms import Details, shape
from bot.language.numerals import NUMBER_WORD, number
from bot.language.tidying import any_of

_MINUTES_IN = {"m": 1, "h": 60, "d": 24 * 60, "w": 7 * 24 * 60}
_MEASURE = any_of("m, mins?, minutes?, h, hrs?, hours?, d, days?, wks?, weeks?")
# 0600 hrs is a time of day, and so is 1800 hrs.
_LENGTH = re.compile(
    rf"(?P<count>(?!0\d)\d{{1,3}}(?:\.\d\d?)?|{NUMBER_WORD}|half(?: an?)?(?= )|an?(?= )|another(?= ))"
    rf"(?: more)?[ -]?(?P<measure>{_MEASURE})"
)
_ANY_LENGTH = re.sub(r"\?P<\w+>", "?:", _LENGTH.pattern)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = any_of(f"""
    {", ".join(_MONTHS)}, sept, january, february, march, april, june, july, august, september, october,
    november, december
""")
_A_LEAP_YEAR = 2000


def _count(plain: str) -> float:
    if plain.startswith(("a", "half")):
        return 0.5 if plain.startswith("half") else 1
    return float(plain) if "." in plain else number(plain)


def _span(found: re.Match[str]) -> Details | None:
    minutes = sum(_count(count) * _MINUTES_IN[measure[0]] for count, measure in _LENGTH.findall(found[0]))
    return {"span": timedelta(minutes=minutes)} if minutes else None


def _time(found: re.Match[str]) -> Details | None:
    if found["named"]:
        return {"time": (12 if found["named"] == "noon" else 0, 0)}
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    if found["meridiem"] and hour <= 12:
        hour = hour % 12 + (12 if found["meridiem"] == "p" else 0)
    return {"time": (hour % 24, minute)} if (hour, minute) <= (24, 0) else None


def _day(found: re.Match[str]) -> Details | None:
    year, day = int(found["year"] or 0), int(found["day"])
    year += 2000 if 0 < year < 100 else 0
    month = int(found["month"]) if found["month"].isdecimal() else _MONTHS.index(found["month"][:3]) + 1
    try:
        date(year or _A_LEAP_YEAR, month, day)
    except ValueError:
        return None
    return {"day": (year, month, day)}


def _eta(found: re.Match[str]) -> Details | None:
    when = arrivals.when(found[0])
    if when is None:
        return None
    return {"span": timedelta(minutes=when)} if isinstance(when, int) else {"time": when}


SPAN = shape(rf"{_ANY_LENGTH}(?: ?(?:and )?{_ANY_LENGTH})?", _span)
TIME = shape(
    r"(?P<named>noon|midnight)|(?P<hour>\d\d?)(?::?(?P<minute>[0-5]\d)|(?= ?[ap]\.?m))"
    r"(?: ?(?P<meridiem>[ap])\.?m| ?(?:hours|hrs?|h))?",
    _time,
)
DAYS = [
    shape(r"(?P<year>\d{4})[/-](?P<month>\d\d?)[/-](?P<day>\d\d?)", _day),
    shape(r"(?P<month>\d\d?)[/-](?P<day>\d\d?)(?:[/-](?P<year>\d{4}|\d\d))?", _day),
    shape(rf"(?P<month>{_MONTH})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?(?:,? (?P<year>\d{{4}}))?", _day),
]
ETA = shape(rf"(?!in )(?:{arrivals.ARRIVAL})", _eta)  # "en route in 10" has not left yet
