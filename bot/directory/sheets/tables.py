"""Finds the table on a sheet by its headings, and reads the rows under them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest

from rapidfuzz import fuzz, process

from bot.directory.columns import CARD_HEADINGS, Table, heading_key
from bot.directory.report import Report, listed, quoted
from bot.directory.sheets.grid import Merged, Sheet, letters, own_cells
from bot.directory.sheets.rows import Row, Source

_DEPTH = 60  # rows in which to look for headings
DITTO = re.compile(r"""-?(["“”〃″] ?){1,2}-?|''|do\.|(ditto|same|(same as|as|see) above)\.?""", re.IGNORECASE)
_SUM = re.compile(r"(grand |sub)?totals?:?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    table: Table
    row: int
    headings: list[str]
    keys: dict[int, str]  # by column

    @property
    def missing(self) -> list[str]:
        return [c.key for c in self.table.columns if c.required and c.key not in self.keys.values()]

    @property
    def lack(self) -> str:
        return f"has no column {listed((quoted(self.table.headings[key]) for key in self.missing), 'or')}"

    @property
    def score(self) -> int:
        return len(set(self.keys.values()))


def header_at(sheet: Sheet, row: int, table: Table) -> Header:
    """In a heading of two rows, a column may be named in the upper one only."""
    cells = sheet.rows[row]
    headings = ["" if _spills_right(cells, column) else text for column, text in enumerate(cells)]
    upper = own_cells(sheet.rows[row - 1]) if row else {}
    if len(upper) > 1 and any(map(table.key_of, filter(None, headings))):
        above = [
            text if table.key_of(text := upper.get(column, "")) else "" for column in range(max(upper) + 1)
        ]
        headings = [own or other for own, other in zip_longest(headings, above, fillvalue="")]
    keys = {column: key for column, text in enumerate(headings) if text and (key := table.key_of(text))}
    return Header(table, row, headings, keys)


def find_header(sheet: Sheet, tables: Iterable[Table]) -> Header | None:
    """The row and the table with the most known headings. Missing ones count against it."""

    def merit(header: Header) -> tuple[bool, int]:
        told = header.table.name == "registry" or header.table.name in sheet.name.casefold()
        return told and not header.missing, header.score - len(header.missing)

    rows = range(min(len(sheet.rows), _DEPTH))
    headers = (header_at(sheet, row, table) for table in tables for row in rows)
    plausible = (h for h in headers if h.score >= 2 and not (h.table.name == "registry" and h.missing))
    return max(plausible, key=merit, default=None)


def read_table(sheet: Sheet, header: Header, report: Report) -> Iterator[Row] | None:
    """None if its headings need mending first."""
    if header.missing:
        why = f"looks like the headings of {header.table.name}, but {header.lack}"
        report.problem(f"{sheet.label}, row {header.row + 1} {why}.", sheet.label, header.row + 1)
        return None
    return rows_under(sheet, header, len(sheet.rows), report)


def rows_under(sheet: Sheet, header: Header, end: int, report: Report) -> Iterator[Row]:
    source = Source(
        sheet.label, header.table, {k: header.headings[c] for c, k in header.keys.items()}, report
    )
    _check_columns(sheet, header, end, report)
    above: dict[str, str] | None = None
    for index in range(header.row + 1, end):
        cells = sheet.rows[index]
        first = next((text for text in cells if text and not isinstance(text, Merged)), None)
        if first is None or cells == sheet.rows[header.row]:
            continue
        if _SUM.fullmatch(first):
            report.note(f"{sheet.label}: left out the totals in row {index + 1}.")
            continue
        row = Row(
            source,
            index + 1,
            {k: str(cells[c]) for c, k in header.keys.items() if c < len(cells) and cells[c]},
        )
        if header.table.name == "registry":  # most of its rows are other states', and must not stop an import
            yield row
        elif surplus := next(filter(None, cells[len(header.headings) :]), None):
            why = f"has more cells than there are headings, from {quoted(surplus)}"
            report.problem(
                f"{row.place} {why}. Put quotes around a cell with a comma.", sheet.label, row.number
            )
        elif row.cells:
            _repeat_dittos(row, above)
            # A card's heading may stand on its first row only, so a ditto under it reaches up to that row.
            if above and "box" in above and row.cells.get("box", above["box"]) == above["box"]:
                above = {key: above[key] for key in CARD_HEADINGS & above.keys()} | row.cells
            else:
                above = row.cells
            yield row


def _repeat_dittos(row: Row, above: dict[str, str] | None) -> None:
    for key in [key for key, text in row.cells.items() if DITTO.fullmatch(text)]:
        if above is None:
            row.refuse(key, "has no row above it to repeat")
        del row.cells[key]
        if above and key in above:
            row.cells[key] = above[key]


def _check_columns(sheet: Sheet, header: Header, end: int, report: Report) -> None:
    """No column with anything in it is passed over in silence."""
    table, body = header.table, sheet.rows[header.row + 1 : end]
    absent = {name: key for name, key in table.keys.items() if key not in header.keys.values()}
    taken: dict[str, int] = {}
    ignored = []
    for column, heading in enumerate(header.headings):
        if not any(row[column] and not _spills_right(row, column) for row in body if column < len(row)):
            continue
        place = f"{sheet.label}, row {header.row + 1}, column {letters(column)}: {quoted(heading)}"
        if key := header.keys.get(column):
            if (other := taken.setdefault(key, column)) != column:
                why = f"means the same as {quoted(header.headings[other])} in column {letters(other)}"
                report.problem(f"{place} {why}. Rename or delete one.", sheet.label, header.row + 1)
        elif near := process.extractOne(
            heading_key(heading), list(absent), scorer=fuzz.ratio, score_cutoff=82
        ):
            meant = quoted(table.headings[absent[near[0]]])
            report.problem(
                f"{place} is not a known heading. Did you mean {meant}?", sheet.label, header.row + 1
            )
        else:
            ignored.append(quoted(heading) if heading else letters(column))
    if ignored and table.name != "registry":
        report.note(f"{sheet.label}: left out column{'s' * (len(ignored) > 1)} {listed(ignored)}.")


def _spills_right(row: list[str], column: int) -> bool:
    return isinstance(row[column], Merged) and column > 0 and row[column] == row[column - 1]
