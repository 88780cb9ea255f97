"""What a plan file may say."""

import re
from datetime import timedelta
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

import pydantic
from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

STATE = "state"  # the level above every area

Field = Literal[
    "box",
    "incident",
    "location",
    "staging",
    "officer",
    "radio_id",
    "task",
    "channel",
    "needs",
    "agency",
    "chief",
]
Happening = Literal[
    "activated", "added", "unfilled", "filled", "short", "called off", "nearing limit", "expired", "extended",
    "released", "closed",
]  # fmt: skip

_TYPE = re.compile(r"\btype[ -]?([1-7]|iv|vi{0,2}|i{1,3})\b", re.IGNORECASE)
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII")
_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}


def _duration(value: object) -> object:
    if isinstance(value, str):
        amount, _, unit = value.partition(" ")
        if unit in _UNITS:
            return timedelta(**{_UNITS[unit]: float(amount)})
    return value


Duration = Annotated[timedelta, BeforeValidator(_duration), pydantic.Field(gt=timedelta(0))]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def __deepcopy__(self, memo: object = None) -> Self:
        return self


class Waits(_Table):
    answer: Duration = timedelta(minutes=3)
    acknowledge: Duration = timedelta(minutes=3)
    draft: Duration = timedelta(minutes=2)
    draft_life: Duration = timedelta(hours=1)
    chase: Duration = timedelta(minutes=5)
    late_yes: Duration = timedelta(minutes=15)
    en_route: Duration = timedelta(minutes=10)  # from orders
    travel: Duration = timedelta(hours=1)  # to staging, for a unit that gave no ETA
    grace: Duration = timedelta(minutes=10)  # past an ETA
    warning: Duration = timedelta(hours=2)  # before the time limit


class Notice(_Table):
    """Who hears of what. With `acknowledge`, silence climbs through the role's alternates, then `then`."""

    to: str
    on: tuple[Happening, ...]
    areas: tuple[Literal["requesting", "sending"], ...] = ("requesting",)
    acknowledge: bool = False
    then: tuple[str, ...] = ()


class Gate(_Table):
    """An approval without which no pages, or no orders, go out. The roles are asked in order."""

    name: str
    holds: Literal["pages", "orders"]
    approvers: tuple[str, ...] = pydantic.Field(min_length=1)
    when: Literal["always", "declaration"] = "always"
    reason: str = ""
    approval: str = "let it go ahead"  # what APPROVE does, in the approver's words


class Deployment(_Table):
    """The rules of one kind of mission. A mission keeps a copy of those it started with."""

    title: str
    required: tuple[Field, ...]
    blocking: tuple[Field, ...]
    affirms: str = ""
    time_limit: Duration
    coordinator: str
    most_units: int = pydantic.Field(default=25, gt=0)  # in one request
    review_within: Duration | None = None  # of the close, for the after-action report
    waits: Waits = Waits()
    gates: tuple[Gate, ...] = ()
    notices: tuple[Notice, ...] = ()

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if "box" not in self.blocking or not set(self.blocking) <= set(self.required):
            raise ValueError("blocking must hold box, and only fields that are also required")
        heard = {event for notice in self.notices if notice.to == self.coordinator for event in notice.on}
        if missing := {"unfilled", "expired"} - heard:
            raise ValueError(f"the {self.coordinator} needs a notice on {' and '.join(sorted(missing))}")
        return self


class Resource(_Table):
    """A kind of unit: its everyday names, and how its radio designations begin."""

    names: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()
    leads: bool = False


class Team(_Table):
    names: tuple[str, ...] = ()
    units: dict[str, int] = pydantic.Field(min_length=1)


class Bounds(_Table):
    south: float
    north: float
    west: float
    east: float


class Plan(_Table):
    name: str
    state: str
    postal_code: str = ""
    bounds: Bounds | None = None
    timezone: str
    timezones: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)
    levels: tuple[str, ...] = pydantic.Field(min_length=1)
    areas: dict[str, dict[str, tuple[str, ...]]]
    roles: dict[str, str]
    coordinators: tuple[str, ...] = ()  # the roles that may direct a mission, nearest first
    resources: dict[str, Resource] = pydantic.Field(default_factory=dict)
    teams: dict[str, Team] = pydantic.Field(default_factory=dict)
    deployments: dict[str, Deployment] = pydantic.Field(min_length=1)

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        if set(self.areas) != set(self.levels[1:]):
            raise ValueError("areas needs one table for each level but the first")
        for role, level in self.roles.items():
            if level not in (*self.levels, STATE):
                raise ValueError(f"the role {role} covers {level!r}, which is not one of the levels")
        for deployment in self.deployments.values():
            named = {role for notice in deployment.notices for role in (notice.to, *notice.then)}
            named |= {role for gate in deployment.gates for role in gate.approvers} | set(self.coordinators)
            if unknown := named - set(self.roles):
                raise ValueError(f"{min(unknown)!r} is not one of the roles")
        for title, team in self.teams.items():
            if unknown := set(team.units) - set(self.resources):
                raise ValueError(f"the team {title} has {min(unknown)!r}, which is not one of the resources")
        for zone in (self.timezone, *self.timezones):
            try:
                ZoneInfo(zone)
            except KeyError:
                raise ValueError(f"{zone!r} is not a time zone") from None
        return self

    @property
    def default_deployment(self) -> Deployment:
        """The first in the file: what a box number asks for."""
        return next(iter(self.deployments.values()))

    @cached_property
    def _parents(self) -> dict[str, dict[str, str]]:
        return {
            level: {member: name for name, members in groups.items() for member in members}
            for level, groups in self.areas.items()
        }

    def area_names(self, level: str) -> tuple[str, ...]:
        """Every area of one level, such as the counties."""
        if level == self.levels[0]:
            return tuple(self._parents[self.levels[1]]) if self.areas else ()
        return tuple(self.areas.get(level, ()))

    def area_of(self, role: str, local_area: str) -> str:
        """The area whose holder of `role` covers a local area. Statewide roles have the empty area."""
        return self.area_at(self.roles.get(role, STATE), local_area)

    def area_at(self, level: str, local_area: str) -> str:
        if level == STATE:
            return ""
        area = local_area
        for above in self.levels[1 : self.levels.index(level) + 1]:
            area = self._parents[above].get(area, "")
        return area

    def is_state_office(self, role: str) -> bool:
        return self.roles.get(role) == STATE

    def zone_of(self, local_area: str) -> str:
        return next((zone for zone, areas in self.timezones.items() if local_area in areas), self.timezone)

    @cached_property
    def _kinds(self) -> dict[str, str]:
        return {
            _singular(name): title for title, kind in self.resources.items() for name in (*kind.names, title)
        }

    def kind_of(self, resource: str) -> str:
        """The kind of unit that a name holds, or "". The first wins: a brush engine is a brush truck."""
        text = f" {_singular(resource)} "
        held = [(text.find(f" {name} "), -len(name), title) for name, title in self._kinds.items()]
        return min((each for each in held if each[0] >= 0), default=(0, 0, ""))[2]

    def traits_of(self, resource: str) -> Resource:
        return self.resources.get(self.kind_of(resource), Resource())

    def units_in(self, name: str) -> list[str]:
        """The positions that a resource or team stands for. None unless the whole name is known."""
        grade = type_of(name)
        wanted = _singular(_TYPE.sub("", name))
        typed = f", Type {grade}" if grade else ""
        for title, team in self.teams.items():
            if wanted in map(_singular, (title, *team.names)):
                units = [unit for unit, count in team.units.items() for _ in range(count)]
                return [unit if self.resources[unit].leads else unit + typed for unit in units]
        return [self._kinds[wanted] + typed] if wanted in self._kinds else []


def type_of(resource: str) -> str:
    """The NIMS type in a resource's name, as a Roman numeral."""
    if not (found := _TYPE.search(resource)):
        return ""
    return _NUMERALS[int(found[1]) - 1] if found[1].isdecimal() else found[1].upper()


@lru_cache(maxsize=4096)
def _singular(name: str) -> str:
    return " ".join(re.sub(r"(?<=\w[^s\W])s$", "", word) for word in re.findall(r"\w+", name.casefold()))
