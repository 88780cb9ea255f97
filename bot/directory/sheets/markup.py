"""A look inside a workbook: its true size, and what its values alone do not tell."""

import io
import re
import warnings
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from bot.directory.report import Unreadable
from bot.directory.sheets.grid import MAX_UNPACKED_MB, check_size

UNCALCULATED = "#FORMULA!"

_Place = tuple[int, int]  # row and column, from 0

_FILLED_COLUMN = re.compile(rb'c r="([A-Z]+)\d+"[^>/]*>')
_FILLED_ROW = re.compile(rb'c r="[A-Z]+(\d{4,})"[^>/]*>')  # shorter sheets are within the limit anyway
_HIDES_SOMETHING = re.compile(rb't="e"|f>(?:<v ?/>|<v></v>)?</c>')
_PADS = re.compile(rb'formatCode="0[-0\\&quot;]*0"')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class Extras:
    shown: dict[_Place, str] = field(default_factory=dict)  # where the screen differs from the value
    merges: list[tuple[_Place, _Place]] = field(default_factory=list)


def inspect(data: bytes) -> dict[str, Extras]:
    """By sheet name. Refuses a zip bomb before any reader unpacks it."""
    if not data.startswith(b"PK"):
        return _old_excel(data)
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB << 20:
            raise Unreadable(
                f"unpacks to more than the limit of {MAX_UNPACKED_MB} MB. Split it, or save it as CSV"
            )
        look_closer = False
        for member in archive.infolist():
            with archive.open(member) as stream:
                content = stream.read(
                    member.file_size + 1
                )  # one that understates its size fails its checksum
            if member.filename.endswith("styles.xml"):
                look_closer |= bool(_PADS.search(content))
            elif "worksheets/" in member.filename:
                _check_extent(content)
                look_closer |= bool(_HIDES_SOMETHING.search(content))
        if "content.xml" in archive.namelist():
            return _open_document(archive)
    return _excel(data) if look_closer else {}


def _check_extent(sheet: bytes) -> None:
    """Calamine sets aside memory for every cell up to the farthest one."""
    from openpyxl.utils import column_index_from_string

    columns = {match[1] for match in _FILLED_COLUMN.finditer(sheet)}
    rows = max((int(match[1]) for match in _FILLED_ROW.finditer(sheet)), default=1)
    check_size(rows, max((column_index_from_string(name[:3].decode()) for name in columns), default=1))


def _excel(data: bytes) -> dict[str, Extras]:
    from openpyxl import load_workbook

    found: dict[str, Extras] = {}
    with warnings.catch_warnings(action="ignore"):  # about features that it would lose on saving
        values, formulas = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
        )
        for sheet, source in zip(values.worksheets, formulas.worksheets, strict=True):
            shown = found.setdefault(sheet.title, Extras()).shown
            sheet.reset_dimensions()
            source.reset_dimensions()
            for row, pair in enumerate(zip(sheet.iter_rows(), source.iter_rows(), strict=True)):
                for column, (cell, written) in enumerate(zip(*pair, strict=True)):
                    if cell.data_type == "e":
                        shown[row, column] = str(cell.value)
                    elif written.data_type == "f" and cell.value is None and cell.data_type == "n":
                        shown[row, column] = UNCALCULATED
                    elif type(cell.value) is int and (text := _padded(cell.value, cell.number_format)):
                        shown[row, column] = text
    return found


def _old_excel(data: bytes) -> dict[str, Extras]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found: dict[str, Extras] = {}
    for sheet in book.sheets():
        shown = found.setdefault(sheet.name, Extras()).shown
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    shown[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.value.is_integer():
                    style = book.format_map[book.xf_list[cell.xf_index].format_key]
                    if text := _padded(int(cell.value), style.format_str or ""):
                        shown[row, column] = text
    return found


def _padded(number: int, number_format: str) -> str:
    """510 in the format 0000, or 5001 in 0-000."""
    pattern = re.sub(r'[\\"]', "", number_format)
    if not re.fullmatch(r"0[-0]*0", pattern) or not 0 <= number < 10 ** pattern.count("0"):
        return ""
    return pattern.replace("0", "{}").format(*str(number).zfill(pattern.count("0")))


def _open_document(archive: ZipFile) -> dict[str, Extras]:
    found: dict[str, Extras] = {}
    extras, row, width = Extras(), 0, 0
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = extras
                extras, row, width = Extras(), 0, 0
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row + _number(element, "rows-repeated"))
                column = 0
                for cell in element:
                    columns = range(column, column + _number(cell, "columns-repeated"))
                    if len(cell):
                        width = max(width, columns.stop)
                        check_size(rows.stop, width)
                        _note_cell(cell, rows, columns, extras)
                    column = columns.stop
                row = rows.stop
                element.clear()
    return found


def _note_cell(cell: ElementTree.Element, rows: range, columns: range, extras: Extras) -> None:
    down, across = _number(cell, "rows-spanned"), _number(cell, "columns-spanned")
    if down > 1 or across > 1:
        extras.merges += [((row, columns[0]), (row + down - 1, columns[0] + across - 1)) for row in rows]
    if (kind := cell.get(_CALC_TYPE)) in ("error", "float"):
        text = "".join(cell[-1].itertext())
        if kind == "error" or re.fullmatch(r"0\d+|\d+(-\d+)+", text):
            extras.shown |= {(row, column): text for row in rows for column in columns}


def _number(element: ElementTree.Element, what: str) -> int:
    text = element.get(f"{_TABLE}number-{what}")
    return max(int(text), 1) if text and text.isdecimal() else 1
