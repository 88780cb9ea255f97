"""Excel and OpenDocument workbooks.

Calamine reads the values, fast. It gives an error or an uncalculated formula as an empty cell, and a
number without the leading zeros that its format shows, so `markup` looks for those.
"""

import io
from collections.abc import Callable, Iterator
from datetime import datetime, time

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from bot.directory.report import Unreadable, listed, quoted
from bot.directory.sheets import markup
from bot.directory.sheets.grid import Merged, own_cells, tidy
from bot.directory.sheets.limits import Allowance

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_LOCKED = "EncryptedPackage".encode("utf-16-le")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(data: bytes, note: Callable[[str], None]) -> Iterator[tuple[str, list[list[str]]]]:
    """The name and the rows of each sheet that is not hidden."""
    try:
        extras = markup.inspect(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        used = Allowance()
        for sheet in book.sheets_metadata:
            if sheet.visible == SheetVisibleEnum.Visible:
                found = extras.get(sheet.name, markup.Extras())
                if found.struck:
                    gone = listed(map(quoted, found.struck))
                    note(f"has text struck through on sheet {quoted(sheet.name)}, which was left out: {gone}")
                rows = _rows(book.get_sheet_by_name(sheet.name), found, used)
                unseen = (n for each in found.hidden for n in range(each.start, min(each.stop, len(rows))))
                if filled := [str(n + 1) for n in unseen if own_cells(rows[n])]:
                    note(f"has hidden rows on sheet {quoted(sheet.name)}, which were read: {listed(filled)}")
                yield tidy(sheet.name), rows
            elif sheet.visible == SheetVisibleEnum.Hidden:
                note(f"has a hidden sheet, {quoted(sheet.name)}, which was left out")
    except (Unreadable, ImportError):  # a broken installation is not a damaged file
        raise
    except Exception as error:  # on a damaged file the readers raise errors of every kind
        if isinstance(error, PasswordError) or "encrypted" in str(error) or _LOCKED in data:
            raise Unreadable("has a password. Save a copy without one") from None
        raise Unreadable(f"is damaged, or is not a workbook ({quoted(str(error))}). Save it again") from None


def _rows(sheet: CalamineSheet, extras: markup.Extras, used: Allowance) -> list[list[str]]:
    if sheet.end is None:
        return []
    used.add_sheet(sheet.end[0] + 1, sheet.end[1] + 1)
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), text in extras.shown.items():
        rows.extend([] for _ in range(len(rows), row + 1))
        rows[row].extend("" for _ in range(len(rows[row]), column + 1))
        rows[row][column] = text
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or extras.merges:
        if top < len(rows) and left < len(rows[top]) and (text := rows[top][left]):
            used.add_cells((min(bottom + 1, len(rows)) - top) * (min(right + 1, len(rows[top])) - left))
            for cells in rows[top : bottom + 1]:
                cells[left : right + 1] = [Merged(text)] * len(cells[left : right + 1])
            rows[top][left] = text
    return rows


def _text(value: object) -> str:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
