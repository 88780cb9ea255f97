"""How much a file may hold. A small one can stand for billions of cells, so its size alone is no guard."""

from dataclasses import dataclass

from bot.directory.report import Unreadable

MAX_FILE_MB = 50
MAX_UNPACKED_MB = 200
MAX_SHEETS = 2_000
MAX_ROWS = 250_000
MAX_COLUMNS = 1_000  # that hold anything
MAX_CELLS = 5_000_000
MAX_CHARACTERS = 100_000_000
MAX_CELL_LENGTH = 4_000
WIDEST_SHEET = 16_384  # columns; a spreadsheet saves a row that is colored to its end with so many


def check_size(rows: int, columns: int) -> None:
    """Of one sheet, up to its farthest cell that holds anything."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise Unreadable(
            f"reaches row {rows:,} and column {columns:,}, past the limit of {MAX_ROWS:,} rows, "
            f"{MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
            "Delete any stray cell far from the table, or split the table"
        )


@dataclass
class Allowance:
    """What the sheets of one workbook have used between them."""

    sheets: int = 0
    cells: int = 0
    characters: int = 0

    def add_sheet(self, rows: int, columns: int) -> None:
        check_size(rows, columns)
        self.sheets += 1
        _require(self.sheets, MAX_SHEETS, "sheets")
        self.add_cells(rows * columns)

    def add_cells(self, count: int) -> None:
        self.cells += count
        _require(self.cells, MAX_CELLS, "cells, counting those that are merged or lie before a stray one")

    def add_text(self, length: int) -> None:
        self.characters += length
        _require(self.characters, MAX_CHARACTERS, "characters, counting each repeat of a text")


def _require(count: int, most: int, what: str) -> None:
    if count > most:
        raise Unreadable(f"is past the limit of {most:,} {what}. Split it into several files")
