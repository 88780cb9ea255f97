"""A row of a table, which knows where it came from and reports its own wrong cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from bot.directory.columns import Table
from bot.directory.report import Report, Unreadable, quoted
from bot.directory.sheets.limits import MAX_CELL_LENGTH
from bot.directory.sheets.markup import UNCALCULATED

_T = TypeVar("_T")

_ERROR = re.compile(r"#(REF!|N/A|NAME\?|VALUE!|DIV/0!|NULL!|NUM!|SPILL!|CALC!|ERROR!|##+)|Err:\d{3}")
_NOTHING = {"-", "--", "---", "\u2013", "—", "n/a", "na", "none", "null", "tbd"}


@dataclass(frozen=True, slots=True)
class Source:
    sheet: str
    table: Table
    headings: dict[str, str]  # by column key, as the sheet words them
    report: Report


@dataclass(slots=True)
class Row:
    source: Source
    number: int
    cells: dict[str, str]  # by column key; only those with text

    @property
    def place(self) -> str:
        return f"{self.source.sheet}, row {self.number}"

    def refuse(self, key: str, why: str) -> None:
        heading = self.source.headings.get(key) or self.source.table.headings[key]
        value = quoted(self.cells[key]) if key in self.cells else "the empty cell"
        stop = "" if why.endswith("?") else "."
        text = f"{self.place}, column {quoted(heading)}: {value} {why}{stop}"
        self.source.report.problem(text, self.source.sheet, self.number)

    def lines(self, key: str) -> str:
        """The cell's text, with its line breaks."""
        text = self.cells.get(key, "")
        if text == UNCALCULATED:
            self.refuse(key, "stands for a formula with no saved result. Open the workbook and save it again")
        elif len(text) > MAX_CELL_LENGTH:
            self.refuse(key, f"is longer than the limit of {MAX_CELL_LENGTH:,} characters")
        elif text[:1] in "#E" and _ERROR.fullmatch(text):
            self.refuse(key, "is a spreadsheet error. Type the value in")
        else:
            return text
        return ""

    def text(self, key: str) -> str:
        return self.lines(key).replace("\n", " ")

    def get(self, key: str, parse: Callable[[str], _T], default: _T) -> _T:
        """`default` for an empty cell, and for a wrong one, which is reported."""
        if key not in self.cells or not (text := self.lines(key)):
            return default
        if not default and text.casefold() in _NOTHING:  # "n/a" cannot stand for a yes or a 1
            return default
        try:
            return parse(text)
        except Unreadable as why:
            self.refuse(key, str(why))
            return default

    def has(self, key: str) -> bool:
        return key in self.cells and self.cells[key].casefold() not in _NOTHING

    def require(self, key: str, why: str = "must be filled in") -> bool:
        if not (present := self.has(key)):
            self.refuse(key, why)
        return present
