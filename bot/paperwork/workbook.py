"""An agency's claim as an Excel workbook. The figures are values, so no spreadsheet rounds them anew."""

import io
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from bot.paperwork.claimed import Claimed
from bot.paperwork.claims import Claim, is_portal_to_portal
from bot.paperwork.lines import Line, total
from bot.paperwork.timeline import Narrator
from bot.paperwork.timesheets import STEPS, Timesheet

Value = str | Decimal | date | None  # None is missing

_LINE = 15  # points
_HEAD, _GAP = PatternFill("solid", fgColor="E4E7EC"), PatternFill("solid", fgColor="FFE08A")


def as_xlsx(claim: Claim, narrator: Narrator) -> bytes:
    return _Book(claim, narrator).save()


class _Book:
    def __init__(self, claim: Claim, narrator: Narrator) -> None:
        self._claim, self._narrator, self._book = claim, narrator, Workbook()
        self._book.remove(self._book.worksheets[0])
        self._summary()
        if claim.is_billed:
            self._lines("equipment", claim.equipment)
            self._lines("personnel", claim.personnel)
        if claim.backfill:
            self._lines("backfill", claim.backfill)
        if claim.unbilled:
            self._lines("unbilled", claim.unbilled)
        self._times()

    def save(self) -> bytes:
        self._book.save(stream := io.BytesIO())
        return stream.getvalue()

    def _summary(self) -> None:
        claim, sheet = self._claim, self._sheet("summary", widths := (30, 46, 14, 10, 14, 16, 18))
        judged = claim.billed or claim.unbilled
        about = self._say(
            "about",
            party=claim.units[0].committed.facts["party"],
            agency=claim.units[0].agency,
            fields=claim.log.fields,
            as_of=claim.schedule and claim.schedule.as_of,
            is_billed=claim.is_billed,
            portal=[unit.title for unit in claim.units if is_portal_to_portal(claim.log, unit)],
            lumped=[unit.title for unit in claim.lumped],
            approvals=list(
                dict.fromkeys(Claimed(line.unit.claims).get("backfill_approval") for line in claim.backfill)
            ),
            gaps=_gaps(judged),
            is_beyond=any("too_many" in line.notes for line in judged),
            checks=sum(line.needs_checking for line in judged),
        )
        for fact in about.splitlines():
            self._row(sheet, [part.strip() for part in fact.split("|", 1)], bold=1)
            sheet.merge_cells(f"B{sheet.max_row}:G{sheet.max_row}")
            sheet.row_dimensions[sheet.max_row].height = _height(fact.partition("|")[2], sum(widths[1:]))
        if not claim.is_billed:
            return
        self._row(sheet, [""])
        self._row(sheet, self._words("summary.columns"), is_head=True)
        groups: dict[tuple[str, Decimal | None], list[Line]] = {}
        for line in sorted(claim.equipment, key=lambda line: line.code):
            groups.setdefault((line.code, line.rate), []).append(line)
        for (code, rate), lines in groups.items():
            equipment = "; ".join(
                dict.fromkeys(Claimed(line.unit.claims).get("equipment") or line.unit.title for line in lines)
            )
            quantity, per = total(line.quantity for line in lines), self._say("per", kind=lines[0].kind)
            self._row(sheet, [code or None, equipment, quantity, per, rate, *_sums(lines)])
        equipment, personnel, whole = self._words("totals")
        parts = [(equipment, claim.equipment), (personnel, claim.personnel)]
        parts += [(self._say("backfill"), claim.backfill)] * bool(claim.backfill)
        for label, lines in (*parts, (whole, claim.billed)):
            self._row(sheet, [label, "", "", "", "", *_sums(lines)], bold=7)

    def _lines(self, name: str, lines: list[Line]) -> None:
        sheet = self._sheet(name, (22, 30, 15, 20, 14, 14, 16, 60))
        self._row(sheet, self._words(f"{name}.columns"), is_head=True)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        for line in lines:
            unit = line.unit.title + (f" ({line.mission})" if name == "unbilled" else "")
            notes = " ".join(self._say(f"note.{note}", out=line.out or 0) for note in line.notes)
            what = self._say("replaces", who=line.who, other=line.replaces) if line.replaces else line.who
            kind = self._say("kind", kind=line.kind)
            figures = [line.quantity, line.rate, line.amount]
            row = [unit, what or line.code or None, line.day or "", kind, *figures, notes]
            self._row(sheet, row, marked=len(row) * line.needs_checking)
        note = self._say("sum", gaps=_gaps(lines))
        self._row(sheet, [self._say("total"), *[""] * 5, total(line.amount for line in lines), note], bold=8)

    def _times(self) -> None:
        sheet = self._sheet("times", [24] * 7)
        self._row(sheet, self._words("times.columns"), is_head=True)
        for unit in self._claim.units:
            times = Timesheet(self._claim.log, unit)
            steps = [self._when(times.logged[step]) for step in STEPS]
            for index, step in enumerate(STEPS):
                if step in times.given:
                    steps[index] = self._say("given", time=self._when(times.given[step]), logged=steps[index])
            ordered, reassigned = (self._when(unit.at(step)) for step in ("ordered", "reassigned"))
            self._row(sheet, [unit.title, ordered, reassigned or "", *steps])

    def _when(self, moment: datetime | None) -> str | None:
        return f"{self._claim.log.local(moment):%m/%d/%Y %H:%M}" if moment else None

    def _sheet(self, name: str, widths: Iterable[int]) -> Worksheet:
        sheet: Worksheet = self._book.create_sheet(self._say(name))
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        assert sheet.sheet_properties.pageSetUpPr is not None
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        return sheet

    def _row(
        self, sheet: Worksheet, values: Sequence[Value], is_head: bool = False, bold: int = 0, marked: int = 0
    ) -> None:
        """`bold` is how many of its cells are, and `marked` the number of one to be looked at."""
        row = sheet.max_row + (sheet["A1"].value is not None)
        height = _LINE
        for column, value in enumerate(values, 1):
            shown = self._say("missing") if value is None else value
            cell = sheet.cell(
                row, column, ILLEGAL_CHARACTERS_RE.sub("", shown) if isinstance(shown, str) else shown
            )
            cell.font = Font("Calibri", 11, bold=is_head or column <= bold)
            side, indent = ("right", 0) if isinstance(shown, Decimal) else ("left", 1)
            cell.alignment = Alignment(side, "top", wrap_text=True, indent=indent)
            if isinstance(shown, str):
                cell.data_type = "s"  # what was typed never becomes a formula
                height = max(height, _height(shown, sheet.column_dimensions[cell.column_letter].width))
            else:
                cell.number_format = "#,##0.00##" if isinstance(shown, Decimal) else "mm/dd/yyyy"
            if is_head or value is None or column == marked:
                cell.fill = _HEAD if is_head else _GAP
        sheet.row_dimensions[row].height = height

    def _say(self, name: str, **values: Any) -> str:
        return self._narrator.say(f"claim.{name}", **values)

    def _words(self, name: str) -> list[str]:
        return [word.strip() for word in self._say(name).split("|")]


def _height(text: str, width: float) -> int:
    """LibreOffice does not fit a row to its wrapped text, and prints it over the next."""
    return _LINE * max(1, len(textwrap.wrap(text, int(width) - 3)))


def _gaps(lines: list[Line]) -> int:
    return sum(line.amount is None for line in lines)


def _sums(lines: list[Line]) -> list[Value]:
    return [total(line.amount for line in lines), f"{_gaps(lines)} of {len(lines)}" if _gaps(lines) else ""]
