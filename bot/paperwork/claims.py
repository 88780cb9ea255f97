"""What one agency may claim for one mission: its equipment, its crews and their backfill."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from bot.paperwork.claimed import Claimed
from bot.paperwork.lines import Line, hours_of, portal_to_portal
from bot.paperwork.log import Log
from bot.paperwork.payroll import Payroll
from bot.paperwork.rates import Schedule
from bot.paperwork.timesheets import Timesheet
from bot.paperwork.units import Response, Unit


class Claim:
    """`earlier` has the missions from which units were reassigned, by number."""

    def __init__(
        self, log: Log, agency: str, schedule: Schedule | None, earlier: Mapping[str, Log] | None = None
    ) -> None:
        self.log, self.schedule = log, schedule
        self.units = [unit for unit in ordered_units(log) if unit.agency == agency]
        self.equipment: list[Line] = []
        self.personnel: list[Line] = []
        self.backfill: list[Line] = []
        self.unbilled: list[Line] = []
        self.lumped: list[Unit] = []  # whose crews have one rate between them
        billing = log.heading.rules.billing
        self.is_billed = bool(billing and billing.bills_requester)
        for unit in self.units:
            sheet = Timesheet(log, unit)
            payroll = Payroll(sheet, crews_hours(log, sheet))
            if self.is_billed:
                self.equipment += self._equipment(log, sheet, sheet.claimed)
                self.personnel += payroll.crew()
                self.backfill += payroll.backfill()
                self.lumped += [unit] * payroll.is_lumped
            else:
                self.unbilled += self._equipment(log, sheet, sheet.claimed)
                paid = [*(payroll.crew() if payroll.is_given else ()), *payroll.backfill()]
                self.unbilled += [replace(line, mission=log.heading.number) for line in paid]
            for source, before in _earlier_stints(unit, earlier or {}):
                priced = before if before.claimed.get("code") else sheet
                self.unbilled += self._equipment(source, before, priced.claimed)

    @property
    def billed(self) -> list[Line]:
        return self.equipment + self.personnel + self.backfill

    def _equipment(self, log: Log, sheet: Timesheet, priced: Claimed) -> Iterator[Line]:
        code, number = priced.get("code"), log.heading.number
        rate = self.schedule.rates.get(code) if self.schedule else None
        if rate is None:
            fault = "unlisted" if code else "no_code"
        else:
            fault = (
                "recoded" if rate.equipment != priced.get("equipment") else "no_rate" if rate.fault else ""
            )
        why, dollars = (fault,) if fault else (), rate.dollars if rate and not fault else None
        if dollars and rate and rate.unit == "mile":
            miles = sheet.claimed.number("miles")
            yield Line(
                sheet.unit, None, "miles", miles, dollars, code, ("no_miles",) * (miles is None), number
            )
            return
        for line in hours_of(sheet):
            yield replace(line, rate=dollars, code=code, notes=line.notes + why, mission=number)


def ordered_units(log: Log) -> list[Unit]:
    return [unit for unit in Response(log).units if unit.at("ordered")]


def is_portal_to_portal(log: Log, unit: Unit) -> bool:
    """Only if it stood authorized when the unit got its orders."""
    billing, value = log.heading.rules.billing, ""
    for entry in log.entries[: log.entries.index(unit.steps["ordered"])]:
        if billing and entry.kind in ("opened", "amended"):
            value = entry.facts["fields"].get(billing.portal_to_portal, value)
    return value.casefold() == "yes"


def crews_hours(log: Log, sheet: Timesheet) -> list[Line]:
    return list(portal_to_portal(sheet) if is_portal_to_portal(log, sheet.unit) else hours_of(sheet))


def _earlier_stints(unit: Unit, earlier: Mapping[str, Log]) -> Iterator[tuple[Log, Timesheet]]:
    """The unit as it was on the mission from which it was reassigned."""
    if (moved := unit.steps.get("reassigned")) and (log := earlier.get(moved.facts["source"])):
        for other in ordered_units(log):
            is_it = other.agency == unit.agency and other.name in ("", unit.name)
            if is_it and other.reassigned_to and other.at("released") == moved.at:
                yield log, Timesheet(log, other)
