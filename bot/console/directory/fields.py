"""A form for any table, from its columns. A column that is not named here is a plain line of text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import get_args

from bot.console.directory.drafts import Draft, keys_of
from bot.console.directory.shelf import Shelf
from bot.directory.columns import DUE, RUNGS, Table
from bot.directory.editing import Mistake, names_in
from bot.directory.entries.rotations import posts_of
from bot.directory.model import ADMINISTRATOR, DUTY_OFFICER, ROLES, Agency, Kind
from bot.directory.writing import Cells
from bot.flows.permissions import OFFICERS

_MOST_IN_A_MENU, _MOST_SUGGESTED = 300, 1000

# What stands in sight, in this order. The rest is under "More".
_FIRST = {
    "agencies": "name kind area center opted_in in_service",
    "contacts": "name mobile landline roles agency area order email",
    "cards": f"box requester covers team staging dispatch instructions resource {' '.join(RUNGS)} level "
    "aid_agencies aid_area aid_details",
    "rotations": "role agency area holder starts start_time ends end_time order",
}
_NEEDED = {"name", "roles", "box", "requester", "role", "holder", "starts"}
_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_LABELS = {
    "resource": "Resource",
    **{rung: f"Ask {place}" for rung, place in zip(RUNGS, _PLACES, strict=True)},
    "covers": "Area covered",
    "dispatch": "Regional dispatch center",
    "team": "Type of team",
    "box": "Box number",
    "roles": "Roles",
}
_HINTS = {
    "box": "As a chief will text it, such as 5-001.",
    "contacts.name": "A person, or a post such as Shift Commander.",
    "contacts.area": "Only for a coordinator or an office: the area that they cover.",
    "landline": "Rung when a text is not answered.",
    "roles": "A chief may ask for aid. A duty officer is paged; with none, the chiefs are.",
    "cards.crew": "The fewest people that will do. Leave it empty for any.",
    "team": "Such as Engine Strike Team.",
    "starts": "",
    "start_time": "Local time. Leave both times empty for whole days.",
    "ends": "Leave it empty to run until the post's next turn.",
    "holder": "",
    "id": "Leave it empty to have one made. It never changes.",
}
_KINDS = {
    **dict.fromkeys(("mobile", "landline"), "tel"),
    **dict.fromkeys(("effective", "reviewed", "starts", "ends"), "date"),
    **dict.fromkeys(("start_time", "end_time"), "time"),
    **dict.fromkeys(("order", "total", "available", "emac", "minimum", "crew"), "count"),
    "email": "email",
    "instructions": "lines",
    "roles": "ticks",
}
_MENUS = {"kind", "opted_in", "in_service", "alternate", "role", "agency", "requester", "dispatch", "holder"}
_MENUS |= {
    "agencies.area",
    "agencies.center",
    "task_forces.area",
    "running_cards.area",
    "webhook_format",
    *DUE,
}


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    value: str
    kind: str = "text"  # or menu, ticks, lines, count, fixed, or one of HTML's types
    hint: str = ""
    options: Sequence[str] = ()
    rare: Sequence[str] = ()  # more options, out of sight
    suggests: str = ""  # the name of a list
    is_needed: bool = False
    mistakes: Sequence[str] = ()


@dataclass
class Fields:
    name: str  # empty for what an entry has once; else as in "position.2"
    first: list[Field] = field(default_factory=list)
    more: list[Field] = field(default_factory=list)


class Form:
    def __init__(
        self, shelf: Shelf, table: Table, draft: Draft, is_new: bool, mistakes: Sequence[Mistake] = ()
    ) -> None:
        self._shelf, self._table, self._draft, self._is_new = shelf, table, draft, is_new
        self._mistakes, self._names = list(mistakes), names_in(shelf.directory)
        self.suggestions: dict[str, Sequence[str]] = {}
        keys = keys_of(table)
        self.head = self._fields("", 1, keys.pop(""), draft.head)
        self.groups = {
            name: [self._fields(f"{name}.{n}", n + 1, keys[name], row) for n, row in enumerate(rows)]
            for name, rows in draft.groups.items()
        }

    @property
    def mistakes(self) -> Iterator[tuple[str, str, str]]:
        """Each with its field's name and label, if it has a field."""
        for fields in (self.head, *(row for rows in self.groups.values() for row in rows)):
            group, _, place = fields.name.partition(".")
            where = f"{group.title()} {int(place) + 1}, " if place else ""
            for each in (*fields.first, *fields.more):
                yield from ((each.name, where + each.label, text) for text in each.mistakes)
        yield from (("", "", mistake.text) for mistake in self._mistakes)

    def _fields(self, name: str, row: int, keys: list[str], cells: Cells) -> Fields:
        fields, order = Fields(name), _FIRST.get(self._table.name, "").split() or keys
        for key in sorted(keys, key=lambda key: order.index(key) if key in order else len(order)):
            spare = self._places_past_the_last(key, cells)
            if spare <= 3 and (key in cells or not self._is_beyond_them(key)):
                made = self._field(f"{name}.{key}" if name else key, row, key, cells.get(key, ""))
                is_in_use = name and key in cells
                (fields.first if (key in order and spare <= 1) or is_in_use else fields.more).append(made)
        return fields

    def _field(self, name: str, row: int, key: str, value: str) -> Field:
        from bot.directory.workbook import HINTS  # which loads openpyxl

        full, is_listed = f"{self._table.name}.{key}", "." in name
        own = [m for m in self._mistakes if m.column == key and (m.row == row or not is_listed)]
        self._mistakes = [mistake for mistake in self._mistakes if mistake not in own]
        made = Field(
            name,
            _LABELS.get(key) or self._table.headings[key],
            value,
            _KINDS.get(key, "text"),
            hint=_HINTS.get(full, _HINTS.get(key, HINTS.get(key, ""))) if row == 1 else "",
            is_needed=key in _NEEDED,
            mistakes=list(dict.fromkeys(mistake.text for mistake in own)),
        )
        source, options = self._options(key)
        if self._is_fixed(key):
            return replace(made, kind="fixed", hint="")
        if made.kind == "ticks":
            ticked = list(filter(None, value.split("; ")))
            usual = list(dict.fromkeys([*(role for role in options if role in ROLES), *ticked]))
            return replace(made, options=usual, rare=[role for role in options if role not in usual])
        is_menu = {key, full} & _MENUS and not (is_listed and key == "agency")
        if is_menu and (0 < len(options) <= _MOST_IN_A_MENU or (source == "centers" and not options)):
            blank = [] if value and (made.is_needed or source in ("answers", "kinds")) else [""]
            return replace(made, kind="menu", options=list(dict.fromkeys([*blank, *options, value])))
        self.suggestions |= {source: options} if options else {}
        return replace(made, suggests=source if options else "")

    def _places_past_the_last(self, key: str, cells: Cells) -> int:
        """Of nine alternates or twenty places due, only a few beyond those in use are shown."""
        series = RUNGS if key in RUNGS else DUE if key in DUE else (key,)
        return series.index(key) - max([0, *(n for n, each in enumerate(series) if each in cells)])

    def _is_beyond_them(self, key: str) -> bool:
        keeper = self._shelf.keeper
        if key in ("webhook", "webhook_format"):
            return not keeper.is_administrator
        return not keeper.areas and key == "area" and self._table.name in ("contacts", "rotations")

    def _is_fixed(self, key: str) -> bool:
        keeper = self._shelf.keeper
        if self._table.name == "agencies":
            return (key == "id" and not self._is_new) or (key in ("kind", "area") and not keeper.areas)
        return key in ("agency", "requester") and not keeper.areas and len(keeper.agencies) == 1

    def _options(self, key: str) -> tuple[str, Sequence[str]]:
        """A list's name, and what is in it."""
        plan, table, keeper = self._shelf.plan, self._table.name, self._shelf.keeper
        match key:
            case "opted_in" | "in_service" | "alternate":
                return "answers", ("yes", "no")
            case "kind":
                return "kinds", get_args(Kind) if table == "agencies" else list(plan.teams)
            case "roles":
                roles = [*ROLES, *plan.roles] if keeper.areas else OFFICERS
                return key, [role for role in roles if keeper.is_administrator or role != ADMINISTRATOR]
            case "role":
                return key, posts_of(plan) if keeper.areas else [DUTY_OFFICER]
            case "area" if table in ("contacts", "rotations"):
                return "areas", [name for level in plan.levels for name in _in_order(plan.area_names(level))]
            case "area" | "aid_area" | "offers_to" | "response_areas":
                level = plan.card_level if table in ("task_forces", "running_cards") else plan.levels[0]
                return "places", _in_order(plan.area_names(level))
            case "agency" | "requester" if table != "task_forces":
                is_any = table in ("contacts", "rotations")
                own = [a for a in self._near if keeper.keeps(a) and (is_any or a.kind == "department")]
                return "own", self._written(own)
            case "center" | "dispatch":
                return "centers", self._centers
            case "resource":
                return "resources", list(plan.resources)
            case "team":
                return "teams", list(plan.teams)
            case "holder":
                return "people", self._holders()
            case "webhook_format":
                return "formats", ("json", "cap")
            case _ if key in (*RUNGS, "agency"):
                return "departments", self._departments
            case _:
                return "forces", list(self._shelf.directory.task_forces) if key in DUE else ()

    def _holders(self) -> list[str]:
        """An agency's own people, once the agency is known."""
        agency = [each.id for each in self._names.matches(self._draft.head.get("agency", ""))]
        contacts = [contact for contact, _ in self._shelf.kept("contacts")]
        if agency and not self._shelf.keeper.areas:
            return [contact.name for contact in contacts if contact.agency in agency]
        contacts.sort(key=lambda contact: contact.agency not in agency)
        return [*dict.fromkeys(contact.name for contact in contacts[:_MOST_SUGGESTED]), *self._centers]

    @cached_property
    def _near(self) -> list[Agency]:
        """In a directory too large to suggest whole, the viewer's own area comes first."""
        agencies, home = self._shelf.directory.agencies.values(), self._shelf.visit.scope.home
        return sorted(agencies, key=lambda each: len(agencies) > _MOST_IN_A_MENU and each.area not in home)

    @cached_property
    def _centers(self) -> list[str]:
        return self._written(each for each in self._near if each.kind != "department")

    @cached_property
    def _departments(self) -> list[str]:
        return self._written(each for each in self._near if each.kind == "department")

    def _written(self, agencies: Iterable[Agency]) -> list[str]:
        return [self._names.written(agency.id) for agency in islice(agencies, _MOST_SUGGESTED)]


def _in_order(areas: Iterable[str]) -> list[str]:
    return sorted(areas, key=lambda name: name.zfill(4) if name.isdecimal() else name)
