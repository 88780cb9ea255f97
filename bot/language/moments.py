"""A time to report, as people write one: "0700", "tomorrow 6:30 am", "Oct 15 at 07:00", "in 6h"."""

import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_OF_A_MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_DATES = (
    re.compile(
        rf"(?:\b(?:{'|'.join(_DAYS)})[a-z]* )?\b{_MONTH} {_OF_A_MONTH}\b(?: (?P<year>20[2-9]\d)(?=.))?"
    ),
    re.compile(rf"\b{_OF_A_MONTH} {_MONTH}(?: (?P<year>20[2-9]\d)(?=.))?"),
    re.compile(r"\b(?P<year>20\d\d)-(?P<month>\d\d)-(?P<day>\d\d)"),
)
_DAY = (
    rf"(?P<word>today|tonight|tomorrow|(?:{'|'.join(_DAYS)})[a-z]{{0,6}})"
    r"|(?P<month>\d\d?)/(?P<day>\d\d?)(?:/(?P<year>\d\d(?:\d\d)?))?"
)
_CLOCK = re.compile(
    r"(?:at |@ ?)?(?P<hour>\d\d?)(?::?(?P<minute>\d\d))?"
    r" ?(?P<half>[ap])?(?(half)\.?m\.?|(?: ?h(?:rs?|ours)?)?)"
)
_SPAN = re.compile(r"in (\d{1,3}) ?(h|hrs?|hours?|d|days?)")
_FURTHEST = timedelta(days=60)
_JUST_PAST = timedelta(minutes=10)  # a time this recent is today's, not tomorrow's


def moment(text: str, now: datetime, zone: str) -> datetime | None:
    """None unless the whole text plainly names a time that is still to come."""
    plain = " ".join(text.casefold().replace(",", " ").split())
    for written in _DATES:
        plain = written.sub(_in_figures, plain)
    is_late = re.search(r"\d ?pm|\b(?:1[2-9]|2[0-3]):?\d\d", plain)  # "evening 7:00" is left unread
    plain = re.sub(r" (?:afternoon|evening|night)\b" if is_late else r" morning\b", "", plain)
    if span := _SPAN.fullmatch(plain):
        found = now + timedelta(hours=int(span[1]) * (24 if span[2].startswith("d") else 1))
        return found if now < found <= now + _FURTHEST else None
    day = re.search(rf"(?:on )?\b(?:{_DAY})\b", plain)
    clock = _CLOCK.fullmatch((plain.replace(day[0], "") if day else plain).strip())
    if not (clock and (clock["minute"] or clock["half"])):
        return None
    local = now.astimezone(ZoneInfo(zone))
    try:
        readings = [datetime.combine(each, _time(clock), local.tzinfo) for each in _dates(day, local.date())]
    except ValueError:  # February 30, or 25:00
        return None
    return next((each.astimezone(UTC) for each in readings if now < each <= now + _FURTHEST), None)


def _in_figures(found: re.Match[str]) -> str:
    month = found["month"] if found["month"].isdecimal() else _MONTHS.index(found["month"]) + 1
    return "/".join(str(each) for each in (month, found["day"], found["year"]) if each)


def _time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"] and not 1 <= hour <= 12:
        raise ValueError(hour)
    return time(hour % 12 + 12 * (clock["half"] == "p") if clock["half"] else hour, int(clock["minute"] or 0))


def _dates(day: re.Match[str] | None, today: date) -> list[date]:
    """The dates that could be meant, earliest first."""
    week = [today + timedelta(days=ahead) for ahead in range(8)]
    if day is None or day["word"] == "tonight":
        return week[:2]
    if day["month"]:
        years = [2000 + int(day["year"]) % 100] if day["year"] else [today.year, today.year + 1]
        return [date(year, int(day["month"]), int(day["day"])) for year in years]
    relative = {"today": week[:1], "tomorrow": week[1:2]}
    return relative.get(day["word"]) or [each for each in week if _DAYS[each.weekday()] == day["word"][:3]]


def next_time(hour: int, minute: int, now: datetime, zone: str, either_half: bool = False) -> datetime:
    """When the clock next shows a time. With `either_half`, 2:30 may be 14:30."""
    local = now.astimezone(ZoneInfo(zone))
    hours = {hour % 24, (hour + 12) % 24} if either_half and 1 <= hour <= 12 else {hour % 24}
    readings = (
        (local + timedelta(days=days)).replace(hour=h, minute=minute, second=0, microsecond=0).astimezone(UTC)
        for days in (0, 1)
        for h in hours
    )
    return min(reading for reading in readings if reading >= now - _JUST_PAST)
