"""The hours in which upkeep may disturb people, and local times as they read them."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from bot.language.arguments import Until

_DAWN, _DUSK = time(8), time(20)
_TEST_AT, _WEDNESDAY = time(10), 2


def is_daytime(now: datetime, zone: str) -> bool:
    return _DAWN <= now.astimezone(ZoneInfo(zone)).time() < _DUSK


def next_dawn_or_dusk(now: datetime, zone: str) -> datetime:
    turns = (moment(day, hour, zone) for day in _days(now, zone, 2) for hour in (_DAWN, _DUSK))
    return next(turn for turn in turns if turn > now)


def held_until(now: datetime, zone: str) -> str:
    """At night, when upkeep's questions will go out."""
    return "" if is_daytime(now, zone) else shown(next_dawn_or_dusk(now, zone), zone)


def next_test(now: datetime, zone: str) -> datetime:
    """The first Wednesday of a month."""
    days = (day for day in _days(now, zone, 40) if day.weekday() == _WEDNESDAY and day.day <= 7)
    return next(start for day in days if (start := moment(day, _TEST_AT, zone)) > now)


def end_in(args: Until, now: datetime, zone: str) -> datetime | None:
    """The end that a command gives, if any. A day holds through its last minute."""
    if not (day := args.day):
        return args.moment(now, zone)
    today = now.astimezone(ZoneInfo(zone)).date()
    year = day[0] or today.year + (day[1:] < (today.month, today.day))
    try:
        return moment(date(year, *day[1:]), time(23, 59, 59), zone)
    except (ValueError, OverflowError):
        return now  # no such day, so no time still to come


def moment(day: date, hour: time, zone: str) -> datetime:
    return datetime.combine(day, hour, ZoneInfo(zone)).astimezone(UTC)


def shown(at: datetime, zone: str) -> str:
    local = at.astimezone(ZoneInfo(zone))
    return f"{local:%H:%M %a %b} {local.day}"


def _days(now: datetime, zone: str, count: int) -> list[date]:
    today = now.astimezone(ZoneInfo(zone)).date()
    return [today + timedelta(days=n) for n in range(count)]
