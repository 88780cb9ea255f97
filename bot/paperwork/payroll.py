"""What a unit's people are paid: each one's regular hours and overtime by day, and those who backfilled."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from bot.language.papers import is_part_of_name
from bot.paperwork.claimed import Doubt
from bot.paperwork.lines import Line, total
from bot.paperwork.timesheets import Timesheet

Kind = Literal["rostered", "former", "crew", "backfill"]  # the last two are named on the hours page

_USUAL_PAY = (7, 150)  # dollars an hour for one person. Overtime may be twice that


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
    """Somebody who has been taken off the roster may be owed for the days before, if the unit had left."""
    unit, claimed, found = sheet.unit, sheet.claimed, dict[str, Person]()
    left = sheet.times["enroute"] or sheet.times["staged"]
    at_home = [entry for entry in unit.rosters if not left or entry.at <= left]
    for entry in at_home[-1:] + unit.rosters[len(at_home) :]:
        is_relief = bool(found) and not (unit.ending and unit.ending.at <= entry.at)
        for id in (member["id"] for member in entry.facts["crew"]):
            since = sheet.day(entry.at) if is_relief else None
            found.setdefault(id, Person(id, sheet.names[id], "former", since))
    for id in filter(sheet.names.__contains__, claimed.under("people")):  # no figure is dropped unseen
        found.setdefault(id, Person(id, sheet.names[id], "former"))
    people = [replace(found.pop(member["id"]), kind="rostered") for member in unit.crew]
    others = [
        added(id, name) for id in claimed.under("people") if (name := claimed.get("people", id, "name"))
    ]
    return [*people, *found.values(), *others]


def id_of(sheet: Timesheet, typed: str) -> str:
    """The one of the crew who has that name, had it before a correction, or has it in part."""
    now = [(person.id, person.name) for person in people_of(sheet) if person.kind != "backfill"]
    ever = [(each["id"], each["name"]) for entry in sheet.unit.rosters for each in entry.facts["crew"]]
    tries = [{id for id, name in names if name.casefold() == typed.casefold()} for names in (now, ever)]
    tries.append({id for id, name in now if is_part_of_name(typed, name)})
    return next((ids.pop() for ids in tries if len(ids) == 1), "")


def replaced_by(sheet: Timesheet, person: Person) -> str:
    """Whose place somebody took, by the name that they have now."""
    if not (typed := sheet.claimed.get("people", person.id, "replaces")):
        return ""
    id = sheet.claimed.get("people", person.id, "replaces_id") or id_of(sheet, typed)
    return sheet.names.get(id) or sheet.claimed.get("people", id, "name") or typed


def doubt_of(sheet: Timesheet, person: Person | None = None) -> Doubt | None:
    """Of somebody's rates, or of the whole crew's. A volunteer's 0 is no slip."""
    claimed, (least, most) = sheet.claimed, _USUAL_PAY
    if person is None:
        pay, most = claimed.number("pay"), most * max(len(sheet.unit.crew), 4)
        return claimed.doubt("crew", str(pay), ("odd_pay",) * bool(pay and not least <= pay <= most))
    pay, overtime = (claimed.number("people", person.id, name) for name in ("pay", "overtime_pay"))
    reasons: tuple[str, ...] = ()
    if (pay and not least <= pay <= most) or (overtime and not least <= overtime <= 2 * most):
        reasons = ("odd_pay",)
    elif pay and overtime is not None and overtime < pay:
        reasons = ("low_overtime_pay",)
    return claimed.doubt(person.id, f"{pay or 0}/{overtime or 0}", reasons)


def _noted(doubt: Doubt | None) -> tuple[str, ...]:
    return () if not doubt else ("pay_confirmed",) if doubt.is_confirmed else doubt.reasons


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
        notes = ("no_pay",) * (pay is None) + _noted(doubt_of(self._sheet))
        for line in self._hours:
            yield replace(line, rate=pay, who=names, notes=line.notes + notes)

    def backfill(self) -> Iterator[Line]:
        doubt = ("unapproved",) * (not self._claimed.get("backfill_approval"))
        for person in self._backfill:
            replaces = replaced_by(self._sheet, person)
            for line in self._lines(person):
                yield replace(line, replaces=replaces, notes=line.notes + doubt)

    def _is_mentioned(self, person: Person) -> bool:
        return bool(self._claimed.under("people", person.id))

    def _lines(self, person: Person) -> Iterator[Line]:
        lines = [line for day in self._sheet.days for line in self._on(day, person)]
        if not (lines or person.has_units_hours):
            note = "no_former_hours" if person.kind == "former" else "no_worked"
            lines = [Line(self._sheet.unit, None, "regular", None, notes=(note,))]
        doubt, out = _noted(doubt_of(self._sheet, person)), self._sheet.time_out
        for line in lines:
            pay = "overtime_pay" if line.kind == "overtime" else "pay"
            rate = self._claimed.number("people", person.id, pay)
            notes = line.notes + (f"no_own_{pay}",) * (rate is None) + doubt
            notes += ("named_twice",) * (self._names[person.name.casefold()] > 1)
            if line.quantity != 0:
                spent = out.get(line.day) if line.day else None
                yield replace(line, rate=rate, who=person.name, notes=notes, out=spent)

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
        if own and person.kind != "backfill":
            notes += self._sheet.notes_on(day, own)
        if units and person.since and day < person.since:
            notes += ("not_yet_rostered",)
        if hours is not None:
            regular = max(hours - (overtime or 0), Decimal(0))
            yield Line(self._sheet.unit, day, "regular", regular, notes=notes)
        if overtime:
            notes += ("too_much_overtime",) * (overtime > (hours or 0) and not unknown)
            yield Line(self._sheet.unit, day, "overtime", overtime, notes=notes)
