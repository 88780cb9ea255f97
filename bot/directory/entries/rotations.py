"""The rotations table: who holds a post, from when until when."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import partial

from rapidfuzz import fuzz, process

from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Areas, Choices, name_key
from bot.directory.model import DISPATCHER, DUTY_OFFICER, REGIONAL_DISPATCH, Contact, Turn, nearest_namesakes
from bot.directory.report import Unreadable
from bot.directory.rotations import level_of
from bot.directory.sheets.rows import Row
from bot.plans import Plan

_CLOCK = (
    r"(?P<hour>\d\d?)(?::?(?P<minute>[0-5]\d)(?::00)?|(?= ?[ap]))"
    r"(?: ?(?P<half>[ap])\.?m?\.?| ?h(?:rs?|ours)?)?"
)
_BEFORE_A_TIME = re.compile(r"(?<=\d)(?:t(?=\d)|,? (?:at |@ ?)?)")
_MONTH = re.compile(r"([a-z]{3,9})\.?[ ,-]+(\d{4})|(\d{4})-(\d\d)")
_SERIAL = re.compile(r"([3-6]\d{4})(\.\d*[1-9]\d*)")
_OTHER_WORDS = {
    "duty": DUTY_OFFICER,
    "on call": DUTY_OFFICER,
    "regional dispatch center": REGIONAL_DISPATCH,
    "dispatch center": REGIONAL_DISPATCH,
}
_DAY = timedelta(days=1)


def posts_of(plan: Plan) -> list[str]:
    return [DUTY_OFFICER, DISPATCHER, REGIONAL_DISPATCH, *plan.roles]


class People:
    """Finds the one contact that a rotation names."""

    def __init__(self, contacts: Iterable[Contact]) -> None:
        self._by_name = defaultdict(list)
        for contact in contacts:
            self._by_name[name_key(contact.name)].append(contact)

    def find(self, text: str, agency: str, area: str) -> str:
        found = nearest_namesakes(self._by_name.get(name_key(text), []), agency, area)
        if not found:
            near = process.extractOne(name_key(text), list(self._by_name), scorer=fuzz.ratio, score_cutoff=70)
            nearest = f'. The nearest is "{self._by_name[near[0]][0].name}"' if near else ""
            raise Unreadable(f"is not among the contacts{nearest}")
        if len({contact.key for contact in found}) > 1:
            raise Unreadable("is the name of several contacts. Give each a name of its own")
        if not found[0].key:
            raise Unreadable("is a contact with no phone, Slack user or email")
        return found[0].name


def read_rotations(rows: Iterable[Row], plan: Plan, names: AgencyNames, people: People) -> list[Turn]:
    areas, posts = (
        Areas(plan),
        Choices("a post with a rotation", _OTHER_WORDS | {p: p for p in posts_of(plan)}),
    )
    turns = []
    for row in rows:
        role = row.get("role", posts, "") if row.require("role") else ""
        starts, ends = _period(row)
        order = row.get("order", _order, 1)
        agency = area = ""
        if role in (DUTY_OFFICER, DISPATCHER):
            find = names.department if role == DUTY_OFFICER else names.center
            agency = (
                row.get("agency", find, "")
                if row.require("agency", f"must be filled in for a {role}")
                else ""
            )
        elif level := level_of(role, plan):
            key = f"area:{level}" if row.has(f"area:{level}") else "area"
            if row.require(key, f"must name the {level} that this post covers"):
                area = row.get(key, partial(areas.at, level), "")
        elif (
            role
            and row.has("area")
            and row.text("area").casefold() not in ("state", "statewide", "all", plan.state.casefold())
        ):
            row.refuse("area", f"should be empty: the {role} covers the whole state")
        holder = names.center if role == REGIONAL_DISPATCH else partial(people.find, agency=agency, area=area)
        if role and row.require("holder") and (name := row.get("holder", holder, "")) and starts:
            turns.append(Turn(role, name, starts, ends, agency, area, order))
    return list(dict.fromkeys(turns))


def _order(text: str) -> int:
    return 2 if text.casefold() in ("backup", "back-up", "secondary") else values.ordinal(text)


def _period(row: Row) -> tuple[datetime | None, datetime | None]:
    """Days with no time are whole days, the last one included; so are months."""
    first = row.get("starts", _days, None) if row.require("starts") else None
    last = row.get("ends", _days, None)
    from_time, to_time = row.get("start_time", _clock, None), row.get("end_time", _clock, None)
    if first is None:
        return None, None
    from_time = first[2] if from_time is None else from_time
    starts = _midnight(first[0]) + (from_time or timedelta())
    if last is None:
        if to_time is not None:  # a shift: the next time that the clock shows it
            return starts, starts + ((to_time - (from_time or timedelta())) % _DAY or _DAY)
        is_month = first[0] != first[1]
        return starts, _midnight(first[1]) + _DAY + (from_time or timedelta()) if is_month else None
    to_time = last[2] if to_time is None else to_time
    if to_time is None and from_time:
        row.refuse("ends", "needs a time, since the start has one. Write the end of a day as 24:00")
        return None, None
    ends = _midnight(last[1]) + (_DAY if to_time is None else to_time)
    if ends <= starts:
        row.refuse("ends", "is not after the start")
    return starts, ends


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def _days(text: str) -> tuple[date, date, timedelta | None]:
    """The first and last day of a day or a month, and the time if one is given."""
    typed = values.plain(text).casefold()
    if month := _MONTH.fullmatch(typed):
        first = values.day(f"{month[1]} 1 {month[2]}" if month[1] else f"{typed}-01")
        return first, (first + 31 * _DAY).replace(day=1) - _DAY, None
    if serial := _SERIAL.fullmatch(typed):
        return (day := values.day(serial[1])), day, timedelta(minutes=round(float(serial[2]) * 1440))
    for cut in (found.span() for found in _BEFORE_A_TIME.finditer(typed)):
        with suppress(Unreadable):
            day = values.day(typed[: cut[0]])
            break
    else:
        return (day := values.day(typed)), day, None
    return day, day, _clock(typed[cut[1] :])


def _clock(text: str) -> timedelta:
    typed = values.plain(text).casefold().replace("noon", "12:00")
    if re.fullmatch(r"0\.\d+", typed):  # as a spreadsheet keeps it
        return timedelta(minutes=round(float(typed) * 1440))
    if found := re.fullmatch(_CLOCK, typed):
        hour, minute = int(found["hour"]), int(found["minute"] or 0)
        if found["half"] and hour <= 12:
            hour = hour % 12 + (12 if found["half"] == "p" else 0)
        if (hour, minute) <= (24, 0):
            return timedelta(hours=hour, minutes=minute)
    raise Unreadable("should give the local time of day like 07:00, 0700 or 7 am, with no time zone")
