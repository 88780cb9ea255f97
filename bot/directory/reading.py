"""Reads the directory from CSV files."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import phonenumbers

from bot.directory.model import ROLES, Agency, Card, CardRow, Contact, Directory, Stock
from bot.errors import RuncardError
from bot.plans import Plan

_MARKS = {"Primary": "cards", "Role": "contacts", "Total": "inventory", "Kind": "agencies"}


def read_directory(paths: Sequence[Path], plan: Plan, current: Directory | None = None) -> Directory:
    """Tables that are not among the files are kept from `current`."""
    tables = (current or Directory()).tables()
    problems: list[str] = []
    rows: dict[str, list[Callable[..., Any]]] = defaultdict(list)

    def reader(place: str, row: dict[str, str]) -> Callable[..., Any]:
        def cell(column: str, parse: Callable[[str], Any] = str, default: Any = "") -> Any:
            text = (row.get(column) or "").strip()
            try:
                return parse(text) if text else default
            except (ValueError, KeyError, phonenumbers.NumberParseException):
                problems.append(f'{place}, column "{column}": "{text}" cannot be read.')
                return default

        return cell

    for file in (file for path in paths for file in (sorted(path.glob("*.csv")) or [path])):
        above: dict[str, str] = {}
        with file.open(encoding="utf-8-sig", newline="") as lines:
            for number, row in enumerate(csv.DictReader(lines), 2):
                above = {key: above.get(key, "") if row[key] == "Same as above" else row[key] for key in row}
                table = next(table for mark, table in _MARKS.items() if mark in row)
                rows[table].append(reader(f"{file.name}, row {number}", above))

    ids = {c("Name"): c("ID") for c in rows["agencies"]} or {a.name: a.id for a in tables["agencies"]}
    agency = ids.__getitem__
    role = {name: name for name in (*ROLES, *plan.roles)}.__getitem__
    yes = {"yes": True, "no": False}.__getitem__

    def phone(text: str) -> str:
        return phonenumbers.format_number(phonenumbers.parse(text, "US"), phonenumbers.PhoneNumberFormat.E164)

    def card(cells: list[Callable[..., Any]]) -> Card:
        c = cells[0]
        positions = tuple(
            CardRow(
                p("Individual Resource"),
                tuple(filter(None, (p(rung, agency) for rung in ("Primary", "Alternate-1", "Alternate-2")))),
                p("County Dispatch Coordinating Center", agency),
            )
            for p in cells
        )
        return Card(
            c("Box Alarm #"),
            c("Requesting Department", agency),
            positions,
            c("Response Resource Type"),
            c("Team ID"),
            c("Effective Date", lambda text: datetime.strptime(f"{text} Z", "%m-%d-%y %z").date(), None),
            c("Regional Dispatch Coordinating Center", agency),
            c("Staging"),
            c("Special Instructions"),
        )

    boxes: dict[tuple[str, str], list[Callable[..., Any]]] = defaultdict(list)
    requester = ""
    for c in rows["cards"]:
        requester = c("Requesting Department") or requester
        boxes[requester, c("Box Alarm #")].append(c)
    read: dict[str, list[Any]] = {
        "agencies": [
            Agency(
                c("ID"),
                c("Name"),
                c("Kind", str, "department"),
                c("County"),
                c("Dispatch Center", agency),
                c("Opted In", yes, False),
                c("In Service", yes, True),
                c("Slack Channel"),
                c("Location", lambda text: tuple(map(float, text.split(","))), None),
            )
            for c in rows["agencies"]
        ],
        "contacts": [
            Contact(
                c("Name"),
                c("Agency", agency),
                c("Role", lambda text: tuple(role(part.strip()) for part in text.split(";")), ()),
                c("Area"),
                c("Order", int, 1),
                c("Mobile", phone),
                c("Landline", phone),
                c("Email"),
                c("Slack User"),
            )
            for c in rows["contacts"]
        ],
        "cards": [card(cells) for cells in boxes.values()],
        "inventory": [
            Stock(
                c("Agency", agency),
                c("Resource Type"),
                *(c(n, int, 0) for n in ("Total", "Available", "EMAC")),
            )
            for c in rows["inventory"]
        ],
    }
    if problems:
        raise RuncardError("\n".join(["Nothing was loaded. Mend these and import again:", *problems]))
    return Directory(**{name: read[name] or kept for name, kept in tables.items()})
