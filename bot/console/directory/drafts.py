"""What has been typed into an entry's form, and how that stands to the rows of its table."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from itertools import zip_longest
from typing import Self

from pydantic import TypeAdapter, ValidationError

from bot.directory.columns import CARD_HEADINGS, Table
from bot.directory.writing import Cells

MOST_ROWS = 400

_CELL = re.compile(r"([a-z]+)\.([0-9]{1,3})\.(\w+)")
_TIMES = {"starts": "start_time", "ends": "end_time"}


def keys_of(table: Table) -> dict[str, list[str]]:
    """A table's columns by group: "" for what an entry has once, and a name for each list that it has."""
    keys = [c.key for c in table.columns if c.written or c.key in _TIMES.values()]
    if table.name == "cards":
        aid = [key for key in keys if key.startswith("aid_")]
        rows = [key for key in keys if key not in (*CARD_HEADINGS, *aid)]
        return {"": [key for key in keys if key in CARD_HEADINGS], "position": rows, "neighbor": aid}
    if table.name == "task_forces":
        once = ["name", "kind", "area", "reviewed"]
        return {"": once, "unit": [key for key in keys if key not in once]}
    return {"": keys}


@dataclass
class Draft:
    head: Cells
    groups: dict[str, list[Cells]]

    @classmethod
    def of(cls, table: Table, rows: list[Cells]) -> Self:
        """From an entry's rows, as the export writes them."""
        groups = {
            name: [{key: row[key] for key in keys if row.get(key)} for row in rows]
            for name, keys in keys_of(table).items()
        }
        head = groups.pop("")[0]
        if table.name == "rotations":  # a phone has pickers for a day and for a time, but not for both
            for day, time in _TIMES.items():
                head[day], _, head[time] = head.get(day, "").partition(" ")
            if head["end_time"] == "24:00":
                head["ends"], head["end_time"] = str(date.fromisoformat(head["ends"]) + timedelta(1)), "00:00"
        return cls(_filled(head), {name: list(filter(None, each)) for name, each in groups.items()})

    @classmethod
    def posted(cls, table: Table, form: Mapping[str, str], roles: list[str], seen: "Draft") -> Self:
        """A field that the form did not have stays as it was `seen`."""
        keys = keys_of(table)
        head = seen.head | {key: form[key] for key in keys[""] if key in form}
        if "roles" in keys[""] and "roles" in form:
            head["roles"] = "; ".join(filter(None, roles))
        rows: dict[str, dict[int, Cells]] = {name: {} for name in keys if name}
        for name, value in form.items():
            if (cell := _CELL.fullmatch(name)) and cell[1] in rows and cell[3] in keys[cell[1]]:
                rows[cell[1]].setdefault(int(cell[2]), {})[cell[3]] = value
        groups = {name: [_filled(row) for _, row in sorted(each.items())] for name, each in rows.items()}
        return cls(_filled(head), groups)

    @classmethod
    def unpacked(cls, packed: str) -> "Draft | None":
        try:
            return _PACKED.validate_json(packed)
        except ValidationError:
            return None

    def packed(self) -> str:
        return json.dumps(asdict(self), separators=(",", ":"))

    def rows(self) -> list[Cells]:
        """Lists run down the same rows side by side, and the rest stands on the first."""
        rows = [
            {key: text for part in parts for key, text in (part or {}).items()}
            for parts in zip_longest(*self.groups.values())
        ] or [{}]
        return [rows[0] | self.head, *rows[1:]]

    def over(self, seen: "Draft", now: "Draft") -> "Draft":
        """What was typed over a stale copy, typed over the current one instead."""
        changed = [key for key in {*self.head, *seen.head} if self.head.get(key) != seen.head.get(key)]
        typed = {name: list(filter(None, rows)) for name, rows in self.groups.items()}
        return Draft(
            _filled(now.head | {key: self.head.get(key, "") for key in changed}),
            now.groups | {name: rows for name, rows in typed.items() if rows != seen.groups.get(name, [])},
        )

    def arrange(self, wish: str) -> str:
        """Adds, copies, drops or raises a row of a list. Returns the row to go on at, as in "position.2"."""
        verb, name, place = (*wish.split(" "), "", "")[:3]
        rows, at = self.groups.get(name), int(place) if re.fullmatch("[0-9]{1,3}", place) else 0
        if rows is None:
            return ""
        if verb == "add" and len(rows) < MOST_ROWS:
            rows.append({"level": rows[-1]["level"]} if rows and "level" in rows[-1] else {})
            at = len(rows) - 1
        elif verb == "copy" and at < len(rows) < MOST_ROWS:
            rows.insert(at := at + 1, dict(rows[at - 1]))
        elif verb == "drop" and at < len(rows):
            del rows[at]
        elif verb == "raise" and 0 < at < len(rows):
            rows.insert(at := at - 1, rows.pop(at + 1))
        return f"{name}.{min(at, len(rows) - 1)}"


_PACKED = TypeAdapter(Draft)


def _filled(cells: Cells) -> Cells:
    return {key: text.strip() for key, text in cells.items() if text.strip()}
