"""A run card laid out as the form: labelled cells, the local mutual aid table, then the resources."""

import re
from collections.abc import Iterator

from bot.directory.columns import CARD_HEADINGS, Table, heading_key
from bot.directory.report import Report, listed, quoted
from bot.directory.sheets.grid import Sheet, letters, own_cells
from bot.directory.sheets.rows import Row, Source
from bot.directory.sheets.tables import DITTO, Header, header_at, rows_under

_DEPTH = 100
_SECTION = re.compile(
    r"(automatic (&|and) )?local mutual aid.*|.*run card( resources)?|response resources?|resources",
    re.IGNORECASE,
)


def read_form(sheet: Sheet, cards: Table, local_aid: Table, report: Report) -> list[Row] | None:
    """The card as rows of the cards table, or None if the sheet is no form. A blank form has no rows."""
    resources = _headers(sheet, cards, {"resource", "primary"})
    if not resources or "box" in resources[0].keys.values():
        return None
    form = _Form(sheet, cards, report)
    if not any(key in ("box", "requester") for cells in form.labels for key in cells.values()):
        return None
    if len(resources) > 1:
        why = "begins a second table of resources. Give each card a sheet of its own"
        report.problem(f"{sheet.label}, row {resources[1].row + 1} {why}.", sheet.label, resources[1].row + 1)
        return []
    tables = [*_headers(sheet, local_aid, {"aid_area", "aid_agencies"})[:1], resources[0]]
    return form.read(tables)


def _headers(sheet: Sheet, table: Table, needed: set[str]) -> list[Header]:
    rows = (row for row in range(min(len(sheet.rows), _DEPTH)) if own_cells(sheet.rows[row]))
    return [header for row in rows if needed <= set((header := header_at(sheet, row, table)).keys.values())]


class _Form:
    def __init__(self, sheet: Sheet, cards: Table, report: Report) -> None:
        self.sheet, self.cards, self.report = sheet, cards, report
        self.unread = [own_cells(row) for row in sheet.rows]  # cells leave this as they are read
        self.labels = [
            {column: key for column, text in cells.items() if (key := self._label(text))}
            for cells in self.unread
        ]

    def _label(self, text: str) -> str | None:
        """The field that a cell names, alone or as in "Box Alarm #: 5-001"."""
        key = self.cards.key_of(text.partition(":")[0])
        return key if key in CARD_HEADINGS else None

    def _is_title(self, row: int) -> bool:
        cells = list(own_cells(self.sheet.rows[row]).values())
        return len(cells) == 1 and not self.labels[row] and bool(_SECTION.fullmatch(cells[0].rstrip(":")))

    def read(self, tables: list[Header]) -> list[Row]:
        tops = {self._top(header) for header in tables}
        in_tables: list[Row] = []
        for header in tables:
            below = range(header.row + 1, len(self.unread))
            end = next((row for row in below if row in tops or self._ends_table(row)), len(self.unread))
            in_tables += rows_under(self.sheet, header, end, self.report)
            for row in range(self._top(header), end):
                self.unread[row], self.labels[row] = {}, {}
        first = next((row for row, labels in enumerate(self.labels) if labels), 0)
        fields = [field for row in range(len(self.unread)) for field in self._fields(row)]
        self._refuse_stranded(tables[-1])
        left = [
            f"{quoted(text)} in {letters(column)}{row + 1}"
            for row in range(first, len(self.unread))
            for column, text in self.unread[row].items()
            if not self._is_title(row)
        ]
        if left:
            self.report.note(f"{self.sheet.label}: left out {listed(left)}.")
        rows = fields + in_tables
        return rows if any(row.cells for row in rows) else []

    def _refuse_stranded(self, resources: Header) -> None:
        """A position that a label has cut off from its table must not be lost with only a note."""
        columns = {column for column, key in resources.keys.items() if key in ("resource", "primary")}
        for row in range(resources.row, len(self.unread)):
            if columns <= self.unread[row].keys():
                why = "looks like a position, but is below the table of resources. Move it up"
                self.report.problem(f"{self.sheet.label}, row {row + 1} {why}.", self.sheet.label, row + 1)

    def _top(self, header: Header) -> int:
        """Its first row: "Sending Departments" stands above the primary and the alternates."""
        upper = {heading_key(text) for text in self.unread[header.row - 1].values()} if header.row else set()
        spans = any(key.startswith("sending") or header.table.keys.get(key) == "resource" for key in upper)
        return header.row - spans

    def _ends_table(self, row: int) -> bool:
        return min(self.unread[row], default=None) in self.labels[row] or self._is_title(row)

    def _fields(self, row: int) -> Iterator[Row]:
        """Each label's value is in its own cell, in the next one to the right, or below it."""
        for column, key in self.labels[row].items():
            if column not in self.unread[row]:
                continue
            heading, _, value = self.unread[row].pop(column).partition(":")
            source = Source(self.sheet.label, self.cards, {key: heading}, self.report)
            places = [] if value.strip() else self._candidates(row, column)
            at = places[0][0] if places else row
            texts = [value.strip(), *(self.unread[r].pop(c) for r, c in places)]
            if key == "instructions":
                texts += self._rest(row + 1)
            elif len(places) > 1:
                why = f"has {quoted(texts[1])} beside it and {quoted(texts[2])} below it. Keep one"
                Row(source, row + 1, {key: heading}).refuse(key, why)
                del texts[2]
            text = "\n".join(filter(None, texts))
            field = Row(source, at + 1, {key: text} if text else {})
            if DITTO.fullmatch(text):
                field.refuse(key, "has nothing above it to repeat")
            yield field

    def _candidates(self, row: int, column: int) -> list[tuple[int, int]]:
        places = []
        right = min((c for c in self.unread[row] if c > column), default=None)
        if right is not None and right not in self.labels[row]:
            places.append((row, right))
        below = row + 1
        while (
            below < len(self.unread) and any(self.sheet.rows[below]) and not own_cells(self.sheet.rows[below])
        ):
            below += 1  # the label is merged downwards
        filled = below < len(self.unread) and column in self.unread[below]
        if filled and not self.labels[below] and not self._is_title(below):
            places.append((below, column))
        return places

    def _rest(self, start: int) -> Iterator[str]:
        """Instructions run on, up to the next label that stands alone in its cell."""
        for row in range(start, len(self.unread)):
            if any(not self.unread[row][column].partition(":")[2] for column in self.labels[row]):
                return
            yield " ".join(self.unread[row].values())
            self.unread[row] = {}
