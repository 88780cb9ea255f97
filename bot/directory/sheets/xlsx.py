"""The parts of an Excel workbook, read cell by cell as they are written, so that a gap costs nothing."""

import re
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from posixpath import basename
from xml.parsers import expat
from zipfile import ZipFile

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_CHUNK = 1 << 16
_ROW, _FILLED, _SHARED_CELL, _SHARED_STRING = 0, range(2, 12), 7, 19  # kinds of record in an xlsb


@dataclass(slots=True)
class Cell:
    row: int  # from 0
    column: int
    kind: str = "n"  # a number; or s for a shared string, e for an error, and others
    style: int = 0
    value: str = ""
    is_formula: bool = False


def elements(xml: bytes) -> Iterator[tuple[str, dict[str, str], str]]:
    """Each element's name, its attributes, and the text between its start and the next one's."""
    found: list[tuple[str, dict[str, str], list[str]]] = []
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, attributes: found.append((name, attributes, []))
    parser.CharacterDataHandler = lambda text: found[-1][2].append(text)
    for start in range(0, len(xml), _CHUNK):
        parser.Parse(xml[start : start + _CHUNK], is_last := start + _CHUNK >= len(xml))
        whole = len(found) if is_last else len(found) - 1
        for name, attributes, text in found[:whole]:
            yield name.rpartition(":")[2], attributes, "".join(text)
        del found[:whole]


def cells(xml: bytes) -> Iterator[Cell]:
    """Those that hold anything. One that does not give its place follows the one before."""
    row = column = -1
    opened: dict[str, str] | None = None
    cell = None
    for name, attributes, text in elements(xml):
        if name in ("row", "c"):
            if cell:
                yield cell
            cell, opened, place = None, attributes if name == "c" else None, attributes.get("r", "")
            if name == "row":
                row, column = int(place) - 1 if place else row + 1, -1
            else:
                row, column = place_of(place) or (row, column + 1)
        elif opened is not None and name in ("v", "f", "is"):
            cell = cell or Cell(row, column, opened.get("t", "n"), int(opened.get("s") or 0))
            cell.is_formula |= name == "f"
            cell.value = text.strip() if name == "v" else cell.value
    if cell:
        yield cell


def binary_cells(data: bytes) -> Iterator[Cell]:
    """The same of an xlsb, though with no value but a shared string's number."""
    row = 0
    for kind, body in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", body)
        elif kind == _SHARED_CELL:
            column, _, string = struct.unpack_from("<III", body)
            yield Cell(row, column, "s", value=str(string))
        elif kind in _FILLED:
            yield Cell(row, struct.unpack_from("<I", body)[0], "other")


def string_lengths(archive: ZipFile) -> Sequence[int]:
    """Of the texts that are written once, however many cells show them."""
    lengths = [
        len(body) // 2
        for kind, body in _records(part(archive, "sharedStrings.bin"))
        if kind == _SHARED_STRING
    ]
    for name, _, text in elements(part(archive, "sharedStrings.xml")):
        if name == "si":
            lengths.append(0)
        elif name == "t" and lengths:
            lengths[-1] += len(text)
    return lengths


def number_formats(archive: ZipFile) -> list[str]:
    """By style. It is empty for those that are built in."""
    codes: dict[str, str] = {}
    formats: list[str] | None = None
    for name, attributes, _ in elements(part(archive, "styles.xml")):
        if name == "cellXfs":
            formats = []
        elif name == "numFmt" and formats is None:
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif name == "xf" and formats is not None:
            formats.append(codes.get(attributes.get("numFmtId", ""), ""))
    return formats or []


def sheet_names(archive: ZipFile) -> dict[str, str]:
    """By the name of the part that holds each."""
    links = elements(part(archive, "workbook.xml.rels"))
    parts = {link.get("Id"): basename(link.get("Target", "")) for _, link, _ in links}
    return {
        parts.get(value, ""): sheet.get("name", "")
        for name, sheet, _ in elements(part(archive, "workbook.xml"))
        for key, value in sheet.items()
        if name == "sheet" and key.endswith(":id")
    }


def place_of(reference: str) -> tuple[int, int] | None:
    """The row and the column of B7, from 0."""
    match = _REFERENCE.fullmatch(reference)
    return (int(match[2]) - 1, column_number(match[1]) - 1) if match else None


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """From 1 for A."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[:4].upper()[::-1]))


def part(archive: ZipFile, name: str) -> bytes:
    found = (each for each in archive.infolist() if basename(each.filename).lower() == name.lower())
    return archive.read(member) if (member := next(found, None)) else b""


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number() -> int:
        nonlocal at
        value = 0
        for shift in (0, 7, 14, 21):
            value, at = value | (data[at] & 0x7F) << shift, at + 1
            if data[at - 1] < 0x80:
                break
        return value

    while at < len(data):
        kind, size = number(), number()
        yield kind, data[at : at + size]
        at += size
