"""Standing task forces, with a row for each unit, and the running cards that put them in order."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import partial

from bot.directory.columns import DUE
from bot.directory.entries import values
from bot.directory.entries.cards import once
from bot.directory.entries.names import AgencyNames, Areas, Choices, Resources, force_key, name_key
from bot.directory.model import Member, RunningCard, TaskForce
from bot.directory.report import Unreadable, listed, quoted
from bot.directory.sheets.rows import Row
from bot.plans import Plan

_ALTERNATE = re.compile(r"^alt(?:ernate|\.)? |[ ,-]+\(?alt(?:ernate|\.)?\)?$", re.IGNORECASE)
_STANDING = {"alternate": True, "alt": True, "backup": True, "primary": False, "assigned": False}
_MOST_MEMBERS = 100


def _kinds(plan: Plan) -> Choices[str]:
    spellings = {
        name + plural: title
        for title, team in plan.teams.items()
        for name in (title, re.sub(r"(?i) task force$", "", title), *team.names)
        for plural in ("", "s")
    }
    return Choices("a kind of task force", spellings)


def read_task_forces(rows: Iterable[Row], plan: Plan, names: AgencyNames) -> list[TaskForce]:
    """A row without a task force's name belongs to the one above."""
    groups: dict[str, list[Row]] = defaultdict(list)
    sheet = key = ""
    for row in rows:
        if row.has("name") or row.source.sheet != sheet:
            row.require("name", "must be filled in, at least on a task force's first row")
            sheet, key = row.source.sheet, force_key(row.text("name"))
        groups[key].append(row)
    kinds, area = _kinds(plan), partial(Areas(plan).at, plan.card_level)
    resources, forces = Resources(plan), []
    for group in groups.values():
        for heading in ("kind", "area"):
            if not any(row.has(heading) for row in group):
                group[0].require(heading, "must be filled in, at least on a task force's first row")
        members = [member for row in group for member in _members(row, plan, names, resources)]
        if len(members) > _MOST_MEMBERS:
            group[0].refuse("name", f"has more than the limit of {_MOST_MEMBERS} units")
        elif group[0].has("name") and not any(row.has("resource") or row.has("agency") for row in group):
            group[0].refuse("name", "has no units")
        forces.append(
            TaskForce(
                name=group[0].text("name"),
                kind=once(group, "kind", kinds, ""),
                area=once(group, "area", area, ""),
                members=tuple(members),
                reviewed=once(group, "reviewed", values.day, None),
            )
        )
    return forces


def _members(row: Row, plan: Plan, names: AgencyNames, resources: Resources) -> list[Member]:
    def resource(text: str) -> str:
        if not plan.kind_of(name := resources(_ALTERNATE.sub("", " ".join(text.split())))):
            raise Unreadable(f"is not a unit of this plan. Use {listed(plan.resources, 'or', 15)}")
        return name

    def is_alternate(text: str) -> bool:
        word = text.casefold().rstrip(".")
        return _STANDING[word] if word in _STANDING else values.yes_or_no(text)

    if not (row.has("resource") or row.has("agency")):
        return []
    member = Member(
        resource=row.get("resource", resource, "") if row.require("resource") else "",
        agency=row.get("agency", names.department, "") if row.require("agency") else "",
        is_alternate=row.get("alternate", is_alternate, False)
        or bool(_ALTERNATE.search(row.text("resource"))),
        crew=row.get("crew", values.count, 0),
        apparatus=row.get("apparatus", lambda text: " ".join(text.split()), ""),
    )
    return [member] * min(row.get("quantity", values.count, 1), _MOST_MEMBERS + 1)


class ForceNames:
    """Finds a task force by any usual spelling of its name."""

    def __init__(self, forces: Iterable[TaskForce]) -> None:
        self._by_key = {force_key(force.name): force for force in forces}
        self._near = Choices("among the task forces", {f.name: f.name for f in self._by_key.values()})

    def find(self, text: str, kind: str) -> str:
        """On a structural card, "District 6" is enough for "District 6 Structural"."""
        force = self._by_key.get(force_key(text)) or self._by_key.get(force_key(f"{text} {kind}"))
        force = force or self._by_key[force_key(self._near(text))]
        if kind and force.kind and force.kind != kind:
            raise Unreadable(f"is listed as {quoted(force.kind)}, on a card for {quoted(kind)}")
        return force.name


def read_running_cards(
    rows: Iterable[Row], plan: Plan, names: AgencyNames, forces: ForceNames
) -> list[RunningCard]:
    """A card is one row with a column for each place, or a row for each place."""
    reader = _CardReader(plan, names, forces)
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    above: Row | None = None
    for row in rows:
        if above and above.source is row.source:
            _carry_down(above, row)
        above = row
        area, kind, modes = reader.heading(row)
        groups[area, name_key(row.get("part", str, "")), kind, *modes].append(row)
    cards = [(group[0], reader.card(group)) for group in groups.values()]
    seen: dict[tuple[object, ...], Row] = {}
    for row, card in cards:
        for place in card.covers or ("",):
            for mode in card.modes or ("",):
                if (first := seen.setdefault((card.area, card.kind, place, mode), row)) is not row:
                    why = f"gives {place or 'it'} a second card of this kind. The first is at {first.place}"
                    row.refuse("covers" if place else "area", why)
    return [card for _, card in cards]


def _carry_down(above: Row, row: Row) -> None:
    """Headings that are left blank, from the widest on, are those of the row above."""
    for keys in (("area",), ("part", "covers"), ("kind", "modes")):
        if any(key in row.cells for key in keys):
            return
        row.cells |= {key: above.cells[key] for key in keys if key in above.cells}


class _CardReader:
    def __init__(self, plan: Plan, names: AgencyNames, forces: ForceNames) -> None:
        self.plan, self.names, self.forces = plan, names, forces
        self.areas, self.kinds = Areas(plan), _kinds(plan)
        modes = (each for rules in plan.deployments.values() for each in rules.modes.items())
        self.modes = Choices(
            "a type of activation", {word: name for name, mode in modes for word in (name, *mode.words)}
        )

    def heading(self, row: Row) -> tuple[str, str, tuple[str, ...]]:
        area = partial(self.areas.at, self.plan.card_level)
        return (
            row.get("area", area, "") if row.require("area") else "",
            row.get("kind", self.kinds, "") if row.require("kind") else "",
            row.get("modes", self._modes, ()),
        )

    def card(self, rows: list[Row]) -> RunningCard:
        area, kind, modes = self.heading(rows[0])
        part = " ".join(rows[0].get("part", str, "").split())
        covers: tuple[str, ...] = once(rows, "covers", self._places, ())
        if part and not any(row.has("covers") for row in rows):
            rows[0].refuse("covers", f"must list what {quoted(part)} covers")
        return RunningCard(
            area=area,
            kind=kind,
            forces=self._in_order(rows, kind),
            part=part,
            covers=covers,
            modes=modes,
            local_aid=once(rows, "local_aid", self._departments, ()),
            reviewed=once(rows, "reviewed", values.day, None),
        )

    def _in_order(self, rows: list[Row], kind: str) -> tuple[str, ...]:
        places: dict[int, Row] = {}
        for row in rows:
            order = row.get("order", _place, len(places) + 1)
            if (first := places.setdefault(order, row)) is not row:
                row.refuse("order", f"is also the place of row {first.number} on this card")
            elif row is not rows[0] and not row.has("order") and any(map(row.has, DUE[1:])):
                row.refuse("kind", f"already has a card for this area, at {rows[0].place}")
        forces: list[str] = []
        for _, row in sorted(places.items()):
            for key in DUE:
                if (name := row.get(key, partial(self.forces.find, kind=kind), "")) in forces:
                    row.refuse(key, "is on this card twice")
                forces += filter(None, [name])
        if not any(row.has(key) for row in rows for key in DUE):
            rows[0].require(DUE[0])
        elif len(forces) > len(DUE):
            rows[0].refuse("kind", f"has more than the limit of {len(DUE)} task forces on one card")
        return tuple(forces)

    def _modes(self, text: str) -> tuple[str, ...]:
        is_any = text.casefold() in ("all", "any")
        return () if is_any else tuple(sorted({self.modes(part) for part in values.parts(text)}))

    def _places(self, text: str) -> tuple[str, ...]:
        is_all = text.casefold() == "all"
        return () if is_all else tuple(sorted({self.areas.local(part) for part in values.parts(text)}))

    def _departments(self, text: str) -> tuple[str, ...]:
        typed = (
            name
            for part in values.parts(text, ";\n")
            for name in ([part] if self.names.matches(part) else values.parts(part, ","))
        )
        return tuple(sorted(set(map(self.names.department, typed))))


def _place(text: str) -> int:
    return values.ordinal(re.sub(r"[ -]?due$", "", text, flags=re.IGNORECASE))
