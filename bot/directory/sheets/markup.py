"""A look inside a workbook: its true size, and what its values alone do not tell."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from posixpath import basename
from xml.etree import ElementTree
from zipfile import ZipFile

from bot.directory.report import Unreadable
from bot.directory.sheets import xlsx
from bot.directory.sheets.grid import tidy
from bot.directory.sheets.limits import MAX_CHARACTERS, MAX_UNPACKED_MB, Allowance, check_size
from bot.directory.sheets.struck import Run, Strikes

UNCALCULATED = "#FORMULA!"

_Place = tuple[int, int]  # row and column, from 0

_CELL = re.compile(rb"[<:]c[\s/>]")
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_HIDES_SOMETHING = re.compile(rb't="e"|f>(?:<v ?/>|<v></v>)?</c>')
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^<>]* hidden="(?:1|true)"')
_PADS = re.compile(r"0[-0]*0")
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_LINE_THROUGH = f"{_STYLE}text-line-through-style", f"{_STYLE}text-line-through-type"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class Extras:
    shown: dict[_Place, str] = field(default_factory=dict)  # where the screen differs from the value
    merges: list[tuple[_Place, _Place]] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)  # rows

    def strike(self, place: _Place, runs: list[Run]) -> None:
        if gone := tidy(" ".join(text for text, is_struck in runs if is_struck)):
            self.struck.append(gone)
            kept = ("\n" * text.count("\n") if is_struck else text for text, is_struck in runs)
            self.shown[place] = tidy("".join(kept)).strip(",; ")


def inspect(data: bytes) -> dict[str, Extras]:
    """By sheet name. Refuses what is too large before calamine sets aside memory for it."""
    if not data.startswith(b"PK"):
        return _old_excel(data)
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB << 20:
            raise Unreadable(
                f"unpacks to more than the limit of {MAX_UNPACKED_MB} MB. Split it, or save it as CSV"
            )
        for member in archive.infolist():
            with archive.open(member) as stream:
                stream.read(member.file_size + 1)  # one that understates its size fails its checksum
        return _open_document(archive) if "content.xml" in archive.namelist() else _excel(archive)


def _excel(archive: ZipFile) -> dict[str, Extras]:
    found: dict[str, Extras] = {}
    used, names = Allowance(), xlsx.sheet_names(archive)
    lengths, formats = xlsx.string_lengths(archive), xlsx.number_formats(archive)
    pads = {style: code for style, code in enumerate(formats) if _padded(0, code)}
    longest, strikes = max(lengths, default=0), Strikes(archive)
    for member in archive.infolist():
        part = basename(member.filename)
        if part in names:
            sheet = archive.read(member)
            if not pads and _is_plain(sheet, longest):
                used.add_sheet(*_extent(sheet))
            else:
                found[names[part]] = _look_closer(xlsx.cells(sheet), lengths, pads, used)
            for row in map(int, _HIDDEN_ROW.findall(sheet) if b" hidden=" in sheet else ()):
                found.setdefault(names[part], Extras()).hidden.append(range(row - 1, row))
            for place, runs in strikes.in_sheet(sheet):
                found.setdefault(names[part], Extras()).strike(place, runs)
        elif member.filename.endswith(f"worksheets/{part}") and part.endswith(".bin"):
            _look_closer(xlsx.binary_cells(archive.read(member)), lengths, {}, used)
    return found


def _is_plain(sheet: bytes, longest_text: int) -> bool:
    """Whether its extent is all that need be known, and each cell gives its place as Excel writes it."""
    cells = sheet.count(b'<c r="')
    return (
        cells * longest_text <= MAX_CHARACTERS
        and cells == sum(1 for _ in _CELL.finditer(sheet))
        and not _HIDES_SOMETHING.search(sheet)
    )


def _extent(sheet: bytes) -> tuple[int, int]:
    rows, columns = set(), set()
    for match in _FILLED.finditer(sheet):
        columns.add(match[1])
        rows.add(match[2])
    return max(map(int, rows), default=0), max((xlsx.column_number(c.decode()) for c in columns), default=0)


def _look_closer(
    cells: Iterable[xlsx.Cell], lengths: Sequence[int], pads: dict[int, str], used: Allowance
) -> Extras:
    extras, rows, columns = Extras(), 0, 0
    for cell in cells:
        if cell.row >= rows or cell.column >= columns:
            rows, columns = max(rows, cell.row + 1), max(columns, cell.column + 1)
            check_size(rows, columns)
        place = cell.row, cell.column
        if cell.kind == "s" and cell.value:
            used.add_text(lengths[int(cell.value)])
        elif cell.kind == "e":
            extras.shown[place] = cell.value or UNCALCULATED
        elif cell.kind == "n" and cell.is_formula and not cell.value:
            extras.shown[place] = UNCALCULATED
        elif cell.kind == "n" and cell.style in pads and (text := _shown(cell.value, pads[cell.style])):
            extras.shown[place] = text
    used.add_sheet(rows, columns)
    return extras


def _shown(value: str, number_format: str) -> str:
    return _padded(int(value), number_format) if value.isdecimal() else ""


def _old_excel(data: bytes) -> dict[str, Extras]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    found: dict[str, Extras] = {}
    used = Allowance()
    for sheet in book.sheets():
        extras = found[sheet.name] = Extras()
        extras.hidden = [range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
        shown, rows, columns = extras.shown, 0, 0
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                rows, columns = row + 1, max(columns, column + 1)
                if cell.ctype == xlrd.XL_CELL_TEXT:
                    used.add_text(len(cell.value))
                    fonts = [(0, book.xf_list[cell.xf_index].font_index)]
                    fonts += sheet.rich_text_runlist_map.get((row, column), ())
                    runs = [
                        (cell.value[start:end], bool(book.font_list[font].struck_out))
                        for (start, font), (end, _) in pairwise([*fonts, (None, 0)])
                    ]
                    extras.strike((row, column), runs)
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    shown[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.value.is_integer():
                    style = book.format_map[book.xf_list[cell.xf_index].format_key]
                    if text := _padded(int(cell.value), style.format_str or ""):
                        shown[row, column] = text
        used.add_sheet(rows, columns)
    return found


def _padded(number: int, number_format: str) -> str:
    """510 in the format 0000, or 5001 in 0-000."""
    pattern = re.sub(r'[\\"]', "", number_format)
    if not _PADS.fullmatch(pattern) or not 0 <= number < 10 ** pattern.count("0"):
        return ""
    return pattern.replace("0", "{}").format(*str(number).zfill(pattern.count("0")))


def _open_document(archive: ZipFile) -> dict[str, Extras]:
    found: dict[str, Extras] = {}
    used = Allowance()
    extras, row, height, width = Extras(), 0, 0, 0
    struck: dict[str | None, bool] = {}  # by style, for those that say
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag == f"{_STYLE}style":
                if lines := [line for each in element for line in map(each.get, _LINE_THROUGH) if line]:
                    struck[element.get(f"{_STYLE}name", "")] = "none" not in lines
            elif element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = extras
                used.add_sheet(height, width)
                extras, row, height, width = Extras(), 0, 0, 0
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row + _number(element, "rows-repeated"))
                extras.hidden += [rows] * (element.get(f"{_TABLE}visibility", "visible") != "visible")
                column = 0
                for cell in element:
                    columns = range(column, column + _number(cell, "columns-repeated"))
                    if len(cell):
                        height, width = rows.stop, max(width, columns.stop)
                        check_size(height, width)
                        used.add_text(_length(cell) * len(rows) * len(columns))
                        _note_cell(cell, rows, columns, extras)
                        for place in product(rows, columns) if any(struck.values()) else ():
                            extras.strike(place, list(_runs(cell, struck, is_struck=False)))
                    column = columns.stop
                row = rows.stop
                element.clear()
    return found


def _runs(element: ElementTree.Element, styles: dict[str | None, bool], is_struck: bool) -> Iterator[Run]:
    is_struck = styles.get(element.get(f"{_TABLE}style-name") or element.get(f"{_TEXT}style-name"), is_struck)
    yield {f"{_TEXT}p": "\n", f"{_TEXT}s": " "}.get(element.tag, "") + (element.text or ""), is_struck
    for child in (each for each in element if each.tag.startswith(_TEXT)):
        yield from _runs(child, styles, is_struck)
        yield child.tail or "", is_struck


def _length(cell: ElementTree.Element) -> int:
    """A run of spaces is written as its count."""
    return sum(map(len, cell.itertext())) + sum(int(each.get(f"{_TEXT}c", 0)) for each in cell.iter())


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
