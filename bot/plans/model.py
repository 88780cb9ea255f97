"""What a plan file may say."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property, lru_cache
from typing import Any

import pydantic
from pydantic import model_validator

from bot.plans.deployment import DISPATCH, Deployment, Duration, Extra, Notice, Table
from bot.plans.desk import Desk
from bot.plans.referrals import Referral

STATE = "state"  # the level above every area
# In `labels`, in place of a field.
REMARKS, UNLABELLED, COUNT, MORE_OF_A_PLACE = "remarks", "unlabelled", "count", "more_of_a_place"

_TYPE = re.compile(r"\btype[ -]?([1-7]|iv|vi{0,2}|i{1,3})\b", re.IGNORECASE)
_NOT_INHERITED = ("words", "resources", "supports", "instead_of", "always_for", "escalates_to")
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII")


class Resource(Table):
    """A kind of unit: its everyday names, and how its radio designations begin."""

    names: tuple[str, ...] = ()
    sorts: tuple[str, ...] = ()  # narrower names, which a page keeps
    prefixes: tuple[str, ...] = ()
    leads: bool = False
    specialized: bool = False
    grades: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)  # each with its NIMS types


class Team(Table):
    names: tuple[str, ...] = ()
    units: dict[str, int] = pydantic.Field(min_length=1)
    fewest: dict[str, int] = pydantic.Field(
        default_factory=dict, max_length=1
    )  # if a request may say how many
    alike: bool = False  # and those must all be of one grade
    # For a team on running cards:
    optional: dict[str, int] = pydantic.Field(default_factory=dict)  # it is complete without these
    alternates: dict[str, int] = pydantic.Field(default_factory=dict)  # the pool that it should list
    crews: dict[str, int] = pydantic.Field(default_factory=dict)  # the fewest people on each kind of unit


class OwnTeams(Table):
    """Teams that the plan does not list: a task force of any mix, and a strike team of any one kind."""

    leader: str
    strike_team: int = pydantic.Field(default=5, gt=0)  # its units


class RunningCards(Table):
    """Standing teams that each area calls in a set order, and who may depart from that order."""

    level: str  # of the areas that keep teams and cards
    authorizers: tuple[str, ...] = pydantic.Field(min_length=1)  # roles that may deviate, asked in order
    proposers: tuple[str, ...] = ()  # roles that may deviate once an authorizer agrees
    report_within: Duration = timedelta(days=7)  # of a deviation, for its written report


class Bounds(Table):
    south: float
    north: float
    west: float
    east: float


@dataclass(frozen=True, slots=True)
class Area:
    """What a directory adds to the plan's map."""

    level: str
    name: str
    within: str = ""  # an area of the next level up
    borders: tuple[str, ...] = ()  # areas of its own level


class Plan(Table):
    name: str
    state: str
    postal_code: str = ""
    bounds: Bounds | None = None
    timezone: str
    timezones: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)
    levels: tuple[str, ...] = pydantic.Field(min_length=1)
    local_areas: tuple[str, ...] = ()  # all of the first level, if `areas` does not place them
    areas: dict[str, dict[str, tuple[str, ...]]] = pydantic.Field(default_factory=dict)
    borders: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)  # at the second level
    roles: dict[str, str]
    coordinators: tuple[str, ...] = ()  # the roles that may direct a mission, nearest first
    request_takers: tuple[str, ...] = ()  # more roles that, like those, may enter a department's request
    next_up: dict[str, dict[str, tuple[str, ...]]] = pydantic.Field(default_factory=dict)  # by role and area
    fields: dict[str, Extra] = pydantic.Field(default_factory=dict)
    labels: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)  # on its forms, by field
    resources: dict[str, Resource] = pydantic.Field(default_factory=dict)
    teams: dict[str, Team] = pydantic.Field(default_factory=dict)
    own_teams: OwnTeams | None = None
    referrals: tuple[Referral, ...] = ()
    running_cards: RunningCards | None = None  # with these, a team is asked for whole
    desk: Desk = Desk()
    deployments: dict[str, Deployment] = pydantic.Field(min_length=1)

    @model_validator(mode="before")
    @classmethod
    def _inherit(cls, data: Any) -> Any:
        """Every deployment has the plan's fields, and the keys of the earlier one that it `extends`."""
        if not (isinstance(data, dict) and isinstance(data.get("deployments"), dict)):
            return data
        whole: dict[str, Any] = {}
        for name, own in data["deployments"].items():
            if isinstance(own, dict):
                own = dict(own)
                if (parent := own.pop("extends", "")) and parent not in list(whole):
                    raise ValueError(
                        f"deployments.{name}.extends: {parent!r} is not a deployment that comes before it"
                    )
                inherited = {k: v for k, v in whole.get(parent, {}).items() if k not in _NOT_INHERITED}
                own = {"fields": data.get("fields", {})} | inherited | own
            whole[name] = own
        return data | {"deployments": whole}

    @property
    def default_deployment(self) -> Deployment:
        """The first in the file: what a box number asks for."""
        return next(iter(self.deployments.values())).in_mode("")

    @cached_property
    def spellings(self) -> tuple[tuple[str, str, str], ...]:
        """The plan's own words: each as typed, with its field, and its value unless it is a label."""
        found = []
        for kind, rules in self.deployments.items():
            found += [(word, "kind", kind) for word in rules.words]
            found += [
                (word, "mode", name) for name, mode in rules.modes.items() for word in (name, *mode.words)
            ]
            for name, extra in rules.fields.items():
                found += [(label, name, "") for label in (extra.title, *extra.labels)]
        return tuple(dict.fromkeys((typed.casefold(), name, value) for typed, name, value in found))

    @cached_property
    def resource_names(self) -> tuple[str, ...]:
        """Every name for a resource or a team."""
        titles = {
            title: each.names for table in (self.resources, self.teams) for title, each in table.items()
        }
        own = (name for title, names in titles.items() for name in (title, *names))
        return (*own, *self._sorts.values(), *(name for each in self.referrals for name in each.names))

    @cached_property
    def secret_labels(self) -> tuple[str, ...]:
        names = {name for rules in self.deployments.values() for name in rules.secrets}
        return tuple(typed for typed, name, _ in self.spellings if name in names)

    @property
    def leaves_areas_open(self) -> bool:
        """Whether a directory has to say which area is in which."""
        tables = [self.areas.get(level) for level in self.levels[1:]]
        return not all(table and all(table.values()) for table in tables)

    def with_areas(self, given: Iterable[Area]) -> "Plan":
        areas = {level: dict(self.areas.get(level, {})) for level in self.levels[1:]}
        borders = {name: set(others) for name, others in self.borders.items()}
        above = dict(zip(self.levels, self.levels[1:], strict=False))
        for area in given:
            if area.level in areas:
                areas[area.level].setdefault(area.name, ())
            if area.within and area.level in above and not self.parent_of(area.level, area.name):
                table = areas[above[area.level]]
                table[area.within] = (*table.get(area.within, ()), area.name)
            for other in area.borders:
                borders.setdefault(area.name, set()).add(other)
                borders.setdefault(other, set()).add(area.name)
        changes: dict[str, Any] = {
            "areas": areas,
            "borders": {name: tuple(sorted(each)) for name, each in borders.items()},
        }
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        return self.model_construct(**fields | changes)  # a copy would keep the cached properties

    @cached_property
    def _parents(self) -> dict[tuple[str, str], str]:
        return {
            (level, member): name
            for level, above in zip(self.levels, self.levels[1:], strict=False)
            for name, members in self.areas.get(above, {}).items()
            for member in members
        }

    def parent_of(self, level: str, name: str) -> str:
        return self._parents.get((level, name), "")

    def area_names(self, level: str) -> tuple[str, ...]:
        """Every area of one level, such as the counties."""
        if level == self.levels[0]:
            return self.local_areas or tuple(name for its, name in self._parents if its == level)
        return tuple(self.areas.get(level, ()))

    def area_of(self, role: str, local_area: str) -> str:
        """The area whose holder of `role` covers a local area. Statewide roles have the empty area."""
        return self.area_at(self.roles.get(role, STATE), local_area)

    def area_at(self, level: str, local_area: str) -> str:
        if level == STATE:
            return ""
        area = local_area
        for below in self.levels[: self.levels.index(level)]:
            area = self.parent_of(below, area)
        return area

    def areas_told(self, notice: Notice, requesting: str, sending: Iterable[str]) -> dict[str, str]:
        """The role's own areas that a notice is for, each with the local area from which silence climbs."""
        local = [requesting] if "requesting" in notice.areas else []
        local += sending if "sending" in notice.areas else ()
        own, level = self.area_of(notice.to, requesting), self.roles.get(notice.to, STATE)
        further = list(self.area_names(level)) if "all" in notice.areas else []
        if "surrounding" in notice.areas and level in self.levels[1:2]:
            # With no map, better too many than none.
            further += self.borders.get(own) or (each for each in self.area_names(level) if each != own)
        return dict.fromkeys(further, requesting) | {self.area_of(notice.to, area): area for area in local}

    def posts(self, roles: Iterable[str], local_area: str) -> list[tuple[str, str]]:
        """Each role with the area in which it is asked: "role@3" names one, and "role@next" several."""
        found = []
        for role, _, where in (each.partition("@") for each in roles):
            own = self.area_of(role, local_area)
            areas = self.next_up.get(role, {}).get(own, ()) if where == "next" else [where or own]
            found += [(role, area) for area in areas]
        return found

    def posts_told(self, requesting: str, sending: Iterable[str], team: str = "") -> list[tuple[str, str]]:
        """Every post that an ordinary request may notify; or one for a certain team."""
        found = []
        for notice in self.default_deployment.notices:
            if team and notice.teams and team not in notice.teams:
                continue
            for area, local in self.areas_told(notice, requesting, sending).items():
                found += [(notice.to, area), *self.posts(notice.then, local)]
        return [post for post in dict.fromkeys(found) if post[0] != DISPATCH]

    def is_state_office(self, role: str) -> bool:
        return self.roles.get(role) == STATE

    def zone_of(self, local_area: str) -> str:
        return next((zone for zone, areas in self.timezones.items() if local_area in areas), self.timezone)

    @cached_property
    def _kinds(self) -> dict[str, str]:
        return {
            _singular(name): title
            for title, kind in self.resources.items()
            for name in (*kind.names, *kind.sorts, title)
        }

    @cached_property
    def _sorts(self) -> dict[str, str]:
        return {_singular(sort): sort for kind in self.resources.values() for sort in kind.sorts}

    def kind_of(self, resource: str) -> str:
        """The kind of unit that a name holds, or "". The first wins: a brush engine is a brush truck.

        But the leader of a team is not one of its units, as in "Engine Strike Team Leader".
        """
        return self._kind_of(resource)

    @cached_property
    def _kind_of(self) -> Callable[[str], str]:
        return lru_cache(1024)(self._find_kind)

    def _find_kind(self, resource: str) -> str:
        if exact := self._kinds.get(_singular(resource)):
            return exact
        text = f" {_singular(resource)} "
        held = [(text.find(f" {name} "), -len(name), name) for name in self._kinds if name in text]
        kinds = [self._kinds[name] for at, _, name in sorted(held) if at >= 0]
        leaders = [title for title in kinds if self.resources[title].leads and " leader " in text]
        return next(iter(leaders or kinds), "")

    @cached_property
    def prefixes(self) -> frozenset[str]:
        return frozenset(prefix for kind in self.resources.values() for prefix in kind.prefixes)

    def grade_of(self, resource: str) -> str:
        """Such as ALS: by that word in a resource's name, or else by its NIMS type."""
        grades, said = self.traits_of(resource).grades, _singular(resource).split()
        named = (grade for grade in grades if _singular(grade) in said)
        typed = (grade for grade, types in grades.items() if type_of(resource) in types)
        return next(named, "") or next(typed, "")

    def can_fill(self, listed: str, wanted: str) -> bool:
        return (
            self.kind_of(listed) == self.kind_of(wanted)
            and type_of(wanted) in ("", type_of(listed))
            and self.grade_of(wanted) in ("", self.grade_of(listed))
        )

    def may_fill(self, listed: str, wanted: str) -> bool:
        """Whether it is worth asking. A unit that is listed with no type or sort may be of any."""
        sorts = {self._sorts.get(_singular(_TYPE.sub("", name))) for name in (listed, wanted)}
        typed = listed if type_of(listed) or not type_of(wanted) else f"{listed}, Type {type_of(wanted)}"
        return len(sorts - {None}) < 2 and self.can_fill(typed, wanted)

    def traits_of(self, resource: str) -> Resource:
        return self.resources.get(self.kind_of(resource), Resource())

    @property
    def card_level(self) -> str:
        return self.running_cards.level if self.running_cards else self.levels[0]

    @property
    def authorizers(self) -> set[tuple[str, str]]:
        """The posts that may depart from a running card. Each may decide for areas other than its own."""
        roles = self.running_cards.authorizers if self.running_cards else ()
        return {(role, area) for role in roles for area in self.area_names(self.roles[role]) or ("",)}

    def team_named(self, name: str) -> str:
        """The title of the team that a whole name stands for, or ""."""
        wanted = _singular(_TYPE.sub("", name))
        return next((t for t, team in self.teams.items() if wanted in map(_singular, (t, *team.names))), "")

    def units_in(self, name: str) -> list[str]:
        """The positions that a resource or team stands for. None unless the whole name is known."""
        if sort := self._sorts.get(_singular(name)):
            return [sort]
        grade = type_of(name)
        wanted = _singular(_TYPE.sub("", name))
        typed = f", Type {grade}" if grade else ""
        if title := self.team_named(name):
            units = [unit for unit, count in self.teams[title].units.items() for _ in range(count)]
            return [unit if self.resources[unit].leads else unit + typed for unit in units]
        if wanted not in self._kinds and (level := self.grade_of(wanted)):
            rest = " ".join(word for word in wanted.split() if word != _singular(level))
            return [f"{level} {self._kinds[rest]}{typed}"] if rest in self._kinds else []
        return [self._sorts.get(wanted, self._kinds[wanted]) + typed] if wanted in self._kinds else []


def type_of(resource: str) -> str:
    """The NIMS type in a resource's name, as a Roman numeral."""
    if not (found := _TYPE.search(resource)):
        return ""
    return _NUMERALS[int(found[1]) - 1] if found[1].isdecimal() else found[1].upper()


@lru_cache(maxsize=4096)
def _singular(name: str) -> str:
    return " ".join(re.sub(r"(?<=\w[^s\W])s$", "", word) for word in re.findall(r"\w+", name.casefold()))
