"""What a unit's people are paid: each one's regular hours and overtime by day, and those who backfilled."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from bot.paperwork.lines import Line, total
from bot.paperwork.timesheets import Timesheet

Kind = Literal["rostered", "former", "crew", "backfill"]  # the last two are named on the hours page


@dataclass(frozen=True)
class Person:
    id: str
    name: str
    kind: Kind
    since: date | None = None  # the day on which they joined a crew that was already out

    @property
    def has_units_hours(self) -> bool:
        """Unless the agency gives them their own."""
        return self.kind in ("rostered", "crew")

    @property
    def is_added(self) -> bool:
        return self.kind in ("crew", "backfill")


def added(id: str, name: str = "") -> Person:
    """Somebody who was never on the roster. Their id starts with their kind."""
    return Person(id, name, "backfill" if id.startswith("backfill-") else "crew")


def people_of(sheet: Timesheet) -> list[Person]:
    """Somebody who has been taken off the roster may still be owed for the days before."""
    unit, claimed, found = sheet.unit, sheet.claimed, dict[str, Person]()
    rosters = [entry for entry in unit.rosters if entry.facts["crew"]]
    before_orders = [entry for entry in rosters if entry.at <= unit.steps["ordered"].at]
    for entry in before_orders[-1:] + rosters[len(before_orders) :]:
        is_relief = bool(found) and not (unit.ending and unit.ending.at <= entry.at)
        for member in entry.facts["crew"]:
            first = Person(member["id"], "", "former", sheet.day(entry.at) if is_relief else None)
            found[member["id"]] = replace(found.get(member["id"], first), name=member["name"])
    people = [replace(found.pop(member["id"]), kind="rostered") for member in unit.crew]
    others = [
        added(id, name) for id in claimed.under("people") if (name := claimed.get("people", id, "name"))
    ]
    return [*people, *found.values(), *others]


class Payroll:
    """`hours` are the unit's, not yet priced."""

    def __init__(self, sheet: Timesheet, hours: list[Line]) -> None:
        self._sheet, self._claimed, self._hours = sheet, sheet.claimed, hours
        people = [p for p in people_of(sheet) if p.kind != "former" or self._is_mentioned(p)]
        self._crew = [person for person in people if person.kind != "backfill"]
        self._backfill = [person for person in people if person.kind == "backfill"]
        self._names = Counter(person.name.casefold() for person in people)
        self._is_itemized = any(map(self._is_mentioned, self._crew))

    @property
    def is_given(self) -> bool:
        return self._is_itemized or self.is_lumped

    @property
    def is_lumped(self) -> bool:
        """Whether the crew has one rate between them."""
        return bool(self._claimed.get("pay")) and not self._is_itemized

    def crew(self) -> Iterator[Line]:
        if self._crew and not self.is_lumped:
            yield from (line for person in self._crew for line in self._lines(person))
            return
        pay, names = self._claimed.number("pay"), ", ".join(person.name for person in self._crew)
        for line in self._hours:
            yield replace(line, rate=pay, who=names, notes=line.notes + ("no_pay",) * (pay is None))

    def backfill(self) -> Iterator[Line]:
        doubt = ("unapproved",) * (not self._claimed.get("backfill_approval"))
        for person in self._backfill:
            replaces = self._claimed.get("people", person.id, "replaces")
            for line in self._lines(person):
                yield replace(line, replaces=replaces, notes=line.notes + doubt)

    def _is_mentioned(self, person: Person) -> bool:
        return bool(self._claimed.under("people", person.id))

    def _lines(self, person: Person) -> Iterator[Line]:
        lines = [line for day in self._sheet.days for line in self._on(day, person)]
        if not (lines or person.has_units_hours):
            note = "no_former_hours" if person.kind == "former" else "no_worked"
            lines = [Line(self._sheet.unit, None, "regular", None, notes=(note,))]
        for line in lines:
            pay = "overtime_pay" if line.kind == "overtime" else "pay"
            rate = self._claimed.number("people", person.id, pay)
            notes = line.notes + (f"no_own_{pay}",) * (rate is None)
            notes += ("named_twice",) * (self._names[person.name.casefold()] > 1)
            if line.quantity != 0:
                yield replace(line, rate=rate, who=person.name, notes=notes)

    def _on(self, day: date, person: Person) -> Iterator[Line]:
        """Overtime is a part of the day's hours, and the rest is regular time."""
        own, overtime = (
            self._claimed.number("people", person.id, k, str(day)) for k in ("hours", "overtime")
        )
        if own is None and not person.has_units_hours:
            own = overtime
        units = [line for line in self._hours if line.day == day and own is None and person.has_units_hours]
        yield from (unknown := [line for line in units if line.quantity is None])
        hours = total(line.quantity for line in units) if own is None else own
        notes = tuple(dict.fromkeys(note for line in units if line.quantity for note in line.notes))
        if own and person.kind != "backfill" and self._sheet.is_beyond(day, own):
            notes += ("too_many",)
        if units and person.since and day < person.since:
            notes += ("not_yet_rostered",)
        if hours is not None:
            regular = max(hours - (overtime or 0), Decimal(0))
            yield Line(self._sheet.unit, day, "regular", regular, notes=notes)
        if overtime:
            notes += ("too_much_overtime",) * (overtime > (hours or 0) and not unknown)
            yield Line(self._sheet.unit, day, "overtime", overtime, notes=notes)
