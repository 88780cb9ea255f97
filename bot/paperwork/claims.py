"""What one agency may claim for one mission, in exact decimals. What is not known stays None."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bot.paperwork.log import Log
from bot.paperwork.rates import Schedule
from bot.paperwork.timesheets import Claimed, Timesheet, to_hundredths
from bot.paperwork.units import Response, Unit


@dataclass(frozen=True)
class Line:
    unit: Unit
    day: date | None  # none for miles, which are given for the whole mission
    kind: str  # travel, worked, portal or miles
    quantity: Decimal | None
    rate: Decimal | None
    code: str = ""
    notes: tuple[str, ...] = ()  # the names of templates
    mission: str = ""

    @property
    def amount(self) -> Decimal | None:
        if self.quantity is None or self.rate is None:
            return None
        return to_hundredths(self.quantity * self.rate)


def total(amounts: Iterable[Decimal | None]) -> Decimal | None:
    """Of those that are known. None if none is."""
    known = [amount for amount in amounts if amount is not None]
    return sum(known, Decimal("0.00")) if known else None


class Claim:
    """`earlier` has the missions from which units were reassigned, by number."""

    def __init__(
        self, log: Log, agency: str, schedule: Schedule | None, earlier: Mapping[str, Log] | None = None
    ) -> None:
        self.log, self.schedule = log, schedule
        self.units = [unit for unit in ordered_units(log) if unit.agency == agency]
        self.equipment: list[Line] = []
        self.personnel: list[Line] = []
        self.unbilled: list[Line] = []
        billing = log.heading.rules.billing
        self.is_billed = bool(billing and billing.bills_requester)
        for unit in self.units:
            sheet = Timesheet(log, unit)
            if self.is_billed:
                self.equipment += self._equipment(log, sheet, sheet.claimed)
                self.personnel += self._personnel(sheet)
            else:
                self.unbilled += self._equipment(log, sheet, sheet.claimed)
            for source, before in _earlier_stints(unit, earlier or {}):
                self.unbilled += self._equipment(
                    source, before, (before if before.claimed.code else sheet).claimed
                )

    def is_portal_to_portal(self, unit: Unit) -> bool:
        """Only if it stood authorized when the unit got its orders."""
        billing, value = self.log.heading.rules.billing, ""
        for entry in self.log.entries[: self.log.entries.index(unit.steps["ordered"])]:
            if billing and entry.kind in ("opened", "amended"):
                value = entry.facts["fields"].get(billing.portal_to_portal, value)
        return value.casefold() == "yes"

    def _equipment(self, log: Log, sheet: Timesheet, priced: Claimed) -> Iterator[Line]:
        code, number = priced.code, log.heading.number
        rate = self.schedule.rates.get(code) if self.schedule else None
        if rate is None:
            fault = "unlisted" if code else "no_code"
        else:
            fault = "recoded" if rate.equipment != priced.equipment else "no_rate" if rate.fault else ""
        why, dollars = (fault,) if fault else (), rate.dollars if rate and not fault else None
        if dollars and rate and rate.unit == "mile":
            miles = Decimal(sheet.claimed.miles) if sheet.claimed.miles else None
            yield Line(
                sheet.unit, None, "miles", miles, dollars, code, ("no_miles",) * (miles is None), number
            )
            return
        for day, kind, hours in sheet.lines():
            notes = (*_about(sheet, day, kind, hours), *why)
            yield Line(sheet.unit, day, kind, hours, dollars, code, notes, number)

    def _personnel(self, sheet: Timesheet) -> Iterator[Line]:
        pay = Decimal(sheet.claimed.pay) if sheet.claimed.pay else None
        why = ("no_pay",) * (pay is None)
        if self.is_portal_to_portal(sheet.unit):
            for day, hours in sheet.time_out.items():
                yield Line(
                    sheet.unit, day, "portal", hours, pay, notes=("no_portal",) * (hours is None) + why
                )
        else:
            for day, kind, hours in sheet.lines():
                yield Line(sheet.unit, day, kind, hours, pay, notes=(*_about(sheet, day, kind, hours), *why))


def ordered_units(log: Log) -> list[Unit]:
    return [unit for unit in Response(log).units if unit.at("ordered")]


def _about(sheet: Timesheet, day: date, kind: str, hours: Decimal | None) -> tuple[str, ...]:
    if hours is None:
        return (f"no_{kind}",)
    if kind == "travel":
        return ("travel_given",) * (day in sheet.claimed.hours("travel"))
    out = sheet.time_out.get(day, Decimal(0))
    return ("too_many",) * (out is not None and hours + (sheet.hours("travel").get(day) or 0) > out)


def _earlier_stints(unit: Unit, earlier: Mapping[str, Log]) -> Iterator[tuple[Log, Timesheet]]:
    """The unit as it was on the mission from which it was reassigned."""
    if (moved := unit.steps.get("reassigned")) and (log := earlier.get(moved.facts["source"])):
        for other in ordered_units(log):
            is_it = other.agency == unit.agency and other.name in ("", unit.name)
            if is_it and other.reassigned_to and other.at("released") == moved.at:
                yield log, Timesheet(log, other)
