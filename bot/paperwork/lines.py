"""A line of a claim, in exact decimals. What is not known stays None."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bot.paperwork.timesheets import Timesheet, to_hundredths
from bot.paperwork.units import Unit

# The notes with which a line is counted, but must be looked at before the claim is complete.
_CHECKS = {"too_many", "too_much_overtime", "not_yet_rostered", "named_twice", "unapproved"}
_CHECKS |= {"odd_pay", "low_overtime_pay"}


@dataclass(frozen=True)
class Line:
    unit: Unit
    day: date | None  # none for miles, which are given for the whole mission
    kind: str  # travel, worked, portal, miles, regular or overtime
    quantity: Decimal | None
    rate: Decimal | None = None
    code: str = ""
    notes: tuple[str, ...] = ()  # the names of templates
    mission: str = ""
    who: str = ""  # a person, or the whole crew
    replaces: str = ""  # for backfill
    out: Decimal | None = None  # how long the unit was out that day

    @property
    def amount(self) -> Decimal | None:
        if self.quantity is None or self.rate is None:
            return None
        return to_hundredths(self.quantity * self.rate)

    @property
    def needs_checking(self) -> bool:
        return not _CHECKS.isdisjoint(self.notes)


def total(amounts: Iterable[Decimal | None]) -> Decimal | None:
    """Of those that are known. None if none is."""
    known = [amount for amount in amounts if amount is not None]
    return sum(known, Decimal("0.00")) if known else None


def hours_of(sheet: Timesheet) -> Iterator[Line]:
    """A unit's travel and work, not yet priced."""
    travel, worked = sheet.hours("travel"), sheet.hours("worked")
    for day, kind, hours in sheet.lines():
        notes = [f"no_{kind}"] if hours is None else []
        if hours is None and kind == "travel" and sheet.is_still_out_on(day):
            notes = ["not_home"]
        if hours is not None and kind == "travel" and sheet.is_travel_given(day):
            notes.append("travel_given")
        is_days_last = kind == "worked" or not worked.get(day)
        if hours and is_days_last:
            notes += sheet.notes_on(day, total([travel.get(day), worked.get(day)]) or hours)
        yield Line(sheet.unit, day, kind, hours, notes=tuple(notes), out=sheet.time_out.get(day))


def portal_to_portal(sheet: Timesheet) -> Iterator[Line]:
    """Every hour that a unit was out, not yet priced."""
    given = {sheet.day(sheet.given[step]) for step in sheet.given.keys() & {"enroute", "home"}}
    for day, hours in sheet.time_out.items():
        notes = ("no_portal",) if hours is None else ("travel_given",) * (day in given)
        yield Line(sheet.unit, day, "portal", hours, notes=notes)
