"""When a rotation's turns begin and end, and where it leaves a post empty or fills it twice."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from bot.directory.model import REGIONAL_DISPATCH, Directory, Turn
from bot.plans import Plan
from bot.plans.model import STATE

RUNNING_OUT = timedelta(days=14)


def level_of(role: str, plan: Plan) -> str:
    """Of the area that a post covers; "" for a state office and for a post at an agency."""
    level = plan.roles.get(plan.default_deployment.coordinator if role == REGIONAL_DISPATCH else role, STATE)
    return "" if level == STATE else level


def members(plan: Plan, level: str, area: str) -> list[str]:
    """The lowest areas within an area."""
    if level == plan.levels[0]:
        return [area]
    return [local for local in plan.area_names(plan.levels[0]) if plan.area_at(level, local) == area]


def zone_at(plan: Plan, level: str, area: str) -> str:
    """The time zone of most of an area. The empty level is the state."""
    zones = Counter(map(plan.zone_of, members(plan, level, area) if level else ()))
    return max(zones, key=zones.__getitem__, default=plan.timezone)


def area_title(plan: Plan, level: str, area: str) -> str:
    if not area:
        return plan.state
    return f"{level.title()} {area}" if area.isdecimal() else f"{area} {level.title()}"


def zone_for(turn: Turn, directory: Directory, plan: Plan) -> ZoneInfo:
    if agency := directory.agencies.get(turn.agency):
        return ZoneInfo(plan.zone_of(agency.area))
    return ZoneInfo(zone_at(plan, level_of(turn.role, plan), turn.area))


def instant(local: datetime, zone: ZoneInfo) -> datetime:
    """A time that the clocks show twice is the first; one that they skip comes an hour later."""
    return local.replace(tzinfo=zone).astimezone(UTC)


def faults(directory: Directory, plan: Plan, today: date) -> Iterator[str]:
    """From today on."""
    morning = datetime.combine(today, time())
    for (role, _), turns in directory.turns_by_post.items():
        first = turns[0]
        where = directory.name_of(first.agency) or area_title(plan, level_of(role, plan), first.area)
        for order in sorted({turn.order for turn in turns}):
            title = f"The {role} rotation of {where}" + (f" (order {order})" if order > 1 else "")
            line = [turn for turn in turns if turn.order == order]
            yield from (f"{title} {fault}" for fault in _breaks(line, directory, morning))


def _breaks(turns: list[Turn], directory: Directory, morning: datetime) -> Iterator[str]:
    def ends(turn: Turn) -> datetime:
        return turn.ends or datetime.combine(date.max, time())

    def name(turn: Turn) -> str:
        return directory.name_of(turn.holder) if turn.role == REGIONAL_DISPATCH else turn.holder

    fallback = "the listed order applies"
    latest = turns[0]
    for turn in turns[1:]:
        starts = shown(turn.starts)
        if ends(latest) < turn.starts > morning:
            yield f"has a gap from {shown(ends(latest))} to {starts}, in which {fallback}."
        elif turn.starts < min(ends(latest), ends(turn)) > morning:
            yield f"has an overlap from {starts}: {name(latest)} and {name(turn)} are both on."
        latest = max(latest, turn, key=ends)
    if (last := ends(latest)) < morning + RUNNING_OUT:
        yield f"{'ran' if last <= morning else 'runs'} out at {shown(last)}, after which {fallback}."


def shown(local: datetime) -> str:
    return f"{local:%Y-%m-%d %H:%M}"


Area = tuple[str, str]  # a level and a name
WHOLE_STATE: Area = ("", "")


def holds(plan: Plan, outer: Area, inner: Area) -> bool:
    if outer in (WHOLE_STATE, inner):
        return True
    if inner == WHOLE_STATE or plan.levels.index(inner[0]) >= plan.levels.index(outer[0]):
        return False
    return any(plan.area_at(outer[0], local) == outer[1] for local in members(plan, *inner))
