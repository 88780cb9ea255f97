"""Dated tables of equipment rates by cost code: the plan's own, and those that were imported.

A mission is priced from one table alone, since a later schedule may give an old code to other equipment.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from bot.directory.columns import Column, Table
from bot.directory.entries.values import day
from bot.directory.report import Report, Unreadable, listed
from bot.directory.sheets import files
from bot.directory.sheets.grid import Sheet
from bot.directory.sheets.rows import Row
from bot.directory.sheets.tables import find_header, read_table
from bot.plans.loading import SHIPPED
from store import rates
from store.database import Tx

_COLUMNS = Table(
    "rates",
    (
        Column("code", "Cost Code", "Code, FEMA Cost Code, FEMA Code, Equipment Code", required=True),
        Column("equipment", "Equipment", "Description, Equipment Description", required=True),
        Column("size", "Capacity or Size", "Capacity, Size, Capacity/Size"),
        Column("power", "HP", "Horsepower"),
        Column("unit", "Unit", "Units, Per, Unit of Measure", required=True),
        Column("rate", "Rate", "Updated Rate, Rate per Unit, Price", required=True),
        Column("as_of", "As Of", "Effective, Effective Date, Date"),
    ),
)
_YEAR_OF_RATE = re.compile(r"(?i)^(?:19|20)\d\d\W*(?=(?:updated\W*)?rates?$)|(?<=rate)s?\W*(?:19|20)\d\d$")
_UNITS = {"hour": "hour", "hr": "hour", "h": "hour", "hourly": "hour", "mile": "mile", "mi": "mile"}


@dataclass(frozen=True)
class Rate:
    equipment: str
    unit: str  # only "hour" and "mile" can be priced
    dollars: Decimal | None

    @property
    def fault(self) -> str:
        if self.dollars is None:
            return "no rate"
        if self.unit not in _UNITS.values():
            return f"a rate by the {self.unit}" if self.unit else "no unit"
        return ""


@dataclass(frozen=True)
class Schedule:
    as_of: date
    rates: Mapping[str, Rate]  # by cost code
    is_shipped: bool = False


async def known(tx: Tx, shipped: Iterable[str]) -> list[Schedule]:
    """Oldest first. An imported table replaces a shipped one of the same day."""
    imported: dict[date, dict[str, Rate]] = {}
    for row in await rates.read(tx):
        rate = Rate(row.equipment, row.unit, Decimal(row.rate) if row.rate else None)
        imported.setdefault(date.fromisoformat(row.as_of), {})[row.code] = rate
    tables = [_shipped(name) for name in shipped if name] + [Schedule(*each) for each in imported.items()]
    return sorted({table.as_of: table for table in tables}.values(), key=lambda table: table.as_of)


def in_force(schedules: Iterable[Schedule], on: date) -> Schedule | None:
    return max((each for each in schedules if each.as_of <= on), key=lambda each: each.as_of, default=None)


async def save(tx: Tx, schedule: Schedule) -> bool:
    """True if it replaced a table of the same day."""
    replaced = await rates.remove(tx, schedule.as_of)
    rows = [
        {
            "code": code,
            "equipment": r.equipment,
            "unit": r.unit,
            "rate": "" if r.dollars is None else str(r.dollars),
        }
        for code, r in schedule.rates.items()
    ]
    await rates.add(tx, schedule.as_of, rows)
    return replaced


def read_schedule(path: Path, as_of: date | None, report: Report) -> Schedule:
    """Raises with every problem in the file at once."""
    found: dict[str, Rate] = {}
    days = {as_of} if as_of else set()
    try:
        for row in _rows(path, report):
            if not as_of and (given := row.get("as_of", day, None)):
                days.add(given)
            if row.require("code") and row.require("equipment") and (code := row.get("code", _code, "")):
                if found.setdefault(code, rate := _rate(row)) != rate:
                    row.refuse("code", "is in an earlier row too, with other values")
                elif rate.fault:
                    report.note(f"{row.place}: code {code} has {rate.fault}, so claims show it as missing.")
        if not found:
            headings = listed(column.heading for column in _COLUMNS.columns if column.required)
            raise Unreadable(f"holds no rates under the headings {headings}")
        if len(days) != 1:
            raise Unreadable("needs one day from which its rates apply. Give it like: --as-of 2025-07-01")
    except Unreadable as why:
        report.problem(f"{path.name} {why}.")
    report.stop_on_problems()
    return Schedule(days.pop(), found)


@cache
def _shipped(name: str) -> Schedule:
    table = read_schedule(SHIPPED / name, None, Report())
    return Schedule(table.as_of, table.rates, is_shipped=True)


def _rows(path: Path, report: Report) -> Iterator[Row]:
    for sheet in files.read(
        files.contents(path), path.stem, path.name, lambda text: bool(_COLUMNS.key_of(text)), report
    ):
        undated = Sheet(sheet.label, sheet.name, [list(map(_without_year, row)) for row in sheet.rows])
        if header := find_header(undated, [_COLUMNS]):
            yield from read_table(undated, header, report) or ()


def _without_year(cell: str) -> str:
    """FEMA heads its column with the year."""
    return _YEAR_OF_RATE.sub("", cell) if _YEAR_OF_RATE.search(cell) else cell


def _rate(row: Row) -> Rate:
    power = f"{row.text('power')} hp" if row.has("power") else ""
    parts = [row.text("equipment"), row.text("size") if row.has("size") else "", power]
    unit = re.sub(r"^(per |/)|s?\.?$", "", row.text("unit").casefold()) if row.has("unit") else ""
    return Rate(", ".join(filter(None, parts)), _UNITS.get(unit, unit), row.get("rate", _dollars, None))


def _code(text: str) -> str:
    if not (
        found := re.fullmatch(r"(\d{1,2},?\d{3}|\d{1,3})(?:\.0+)?([-.][0-9A-Za-z]{1,2})?", text, re.ASCII)
    ):
        raise Unreadable("should be a cost code, such as 8690")
    return found[1].replace(",", "") + (found[2] or "")


def _dollars(text: str) -> Decimal:
    found = re.fullmatch(r"\$? ?((?:[1-9]\d{0,2}(?:,\d{3})+|\d{1,6})?(?:\.\d{1,4})?)", text, re.ASCII)
    if not (found and found[1] and (dollars := Decimal(found[1].replace(",", "")))):
        raise Unreadable("should be dollars above zero, with a point for the cents, such as 85.50")
    return dollars if dollars != round(dollars, 2) else round(dollars, 2)
