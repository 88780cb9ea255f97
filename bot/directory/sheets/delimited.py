"""CSV and its kin, in any usual encoding, separator and line end."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from bot.directory.report import Unreadable, quoted
from bot.directory.sheets.grid import tidy
from bot.directory.sheets.limits import MAX_CELL_LENGTH, MAX_COLUMNS, WIDEST_SHEET, check_size

_MOST_LINES = 4  # of one row of the registry
_SEPARATORS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel's three kinds of CSV use in the US. A general detector cannot tell them apart by the one
# accent in a file of names, and picks a code page from the other side of the world.
_CODE_PAGES = {"cp1252": "Windows", "mac_roman": "Macintosh", "cp437": "MS-DOS"}
_USUAL = set("áàâäãåæçéèêëíìîïñóòôöõøúùûüßÁÉÍÓÚÑÇÖÜ\xa0°½¼¾·§®©™•…\u2018\u2019“”\u2013—")
_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)  # around a table copied from a chat
_REGISTRY = re.compile(rb'(?:\xef\xbb\xbf)?"?FDID"?,[^\r\n]*HQ state', re.IGNORECASE)
_STRAY = re.compile("[\udc80-\udcff]")
_GARBLED = re.compile(r"[^\x00-\x7f\xa0]{3}|[a-z][\u2013—“][a-z]|[a-z][ÁÉÍÓÚÑÇÖÜ]")


class _OpenQuote(Unreadable):
    pass


def read_rows(data: bytes, is_heading: Callable[[str], bool], note: Callable[[str], None]) -> list[list[str]]:
    """The separator is the one that brings out the most column headings."""
    if _REGISTRY.match(data):
        return _registry_rows(data, note)
    text = _FENCE.sub("", _decode(data, note))

    def headings(separator: str) -> int:
        found = 0
        with suppress(csv.Error):
            for row in islice(csv.reader(io.StringIO(text[:20_000], newline=None), delimiter=separator), 40):
                found += sum(map(is_heading, row))
        return found

    separator = max(_SEPARATORS, key=headings)
    try:
        return _split(text, separator)
    except _OpenQuote:
        # Strict reading catches a quote that never closes, but also refuses a space after one that does.
        text = re.sub(rf'(?<=") +(?=[{separator}\r\n]|\Z)', "", text)
    try:
        return _split(text, separator)
    except _OpenQuote:
        return _split(_with_quotes_doubled(text, separator), separator)


def _with_quotes_doubled(text: str, separator: str) -> str:
    """Mends a value such as "10 N "C" ST", whose own quotes come in pairs and touch no separator."""
    edge = rf"\r\n{re.escape(separator)}"
    value = rf'(?<![^{edge}])"((?:[^"\r\n]*(?<![{edge}])"[^"{edge}]+"){{1,4}}[^"\r\n]*)"(?![^{edge}])'
    return re.sub(value, lambda found: '"' + found[1].replace('"', '""') + '"', text)


def _registry_rows(data: bytes, note: Callable[[str], None]) -> list[list[str]]:
    """Nobody can mend the national registry, so no row of it may spoil another."""
    try:
        text = _decode(data, note)
    except Unreadable:
        text = data.decode("utf-8-sig", "replace")
    rows: list[list[str]] = []
    lines, at = re.split(r"\r\n?|\n", text), 0
    while at < len(lines):
        width = len(rows[0]) if rows else None
        row, taken = _record([f"{line}\n" for line in lines[at : at + _MOST_LINES]], width)
        check_size(len(rows) + 1, len(row[:width]))
        rows.append(list(map(tidy, row[:width])))
        at += taken
    return rows


def _record(lines: list[str], width: int | None) -> tuple[list[str], int]:
    """The row that the lines start with, and how many it takes. Only a sound one may take several."""
    reader = csv.reader(lines, skipinitialspace=True, strict=True)
    with suppress(csv.Error):
        if len(row := next(reader)) == width or reader.line_num == 1:
            return row, reader.line_num
    line = lines[0].strip().removeprefix('"').removesuffix('"')
    return re.split(r'" ?, ?"' if '","' in line else ",", line), 1


def _decode(data: bytes, note: Callable[[str], None]) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise Unreadable("is damaged or cut short. Save it again") from None
    text = data.decode("utf-8-sig", "surrogateescape")
    if not (first := _STRAY.search(text)):
        return text
    strays = {ord(stray): bytes([ord(stray) - 0xDC00]) for stray in set(text) if _STRAY.match(stray)}
    line = 1 + max(text.count(end, 0, first.end()) for end in "\r\n")
    for encoding, system in _CODE_PAGES.items():
        meanings = {stray: byte.decode(encoding, "replace") for stray, byte in strays.items()}
        if set(meanings.values()) <= _USUAL and not _GARBLED.search(decoded := text.translate(meanings)):
            sample = decoded[max(0, first.start() - 12) : first.end() + 12]
            note(f"is not UTF-8 and was read as {system} text: line {line} has {quoted(sample)}")
            return decoded
    raise Unreadable(f'is in an unknown encoding, from line {line}. Save it as "CSV UTF-8" or as a workbook')


def _split(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    width = 0
    separators: int | None = None  # so far, in the row that is being read

    def lines() -> Iterator[str]:
        """The reader builds a whole row before it can be measured, so its separators are counted first."""
        nonlocal separators
        for line in io.StringIO(text, newline=None):
            is_quoted = separators is not None and '"' not in line  # the row runs on, within one cell
            separators = (separators or 0) + (0 if is_quoted else line.count(separator))
            if separators > WIDEST_SHEET:
                check_size(len(rows) + 1, separators + 1)
            yield line

    try:
        for row in csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True):
            separators = None
            if len(row) > MAX_COLUMNS and not any(row[MAX_COLUMNS:]):
                del row[MAX_COLUMNS:]
            if any(_has_swallowed(cell, separator, len(row), width) for cell in row if separator in cell):
                raise csv.Error
            width = max(width, len(row))
            check_size(len(rows) + 1, width)
            rows.append(list(map(tidy, row)))
    except csv.Error:
        if '"' not in text:
            why = f"longer than the limit of {MAX_CELL_LENGTH:,} characters"
            raise Unreadable(f"has a cell in row {len(rows) + 1} that is {why}. Shorten it") from None
        raise _OpenQuote(
            f"has a quotation mark in row {len(rows) + 1} that does not close its cell. "
            'Remove it, or write "Same as above" if it is a ditto mark'
        ) from None
    return rows


def _has_swallowed(cell: str, separator: str, cells: int, width: int) -> bool:
    """Whether two stray quotes have made one cell of the cells or rows between them."""
    if "\n" not in cell:
        return cell[0] == cell[-1] == separator and cells < width
    unspaced = cell.count(separator) - cell.count(f"{separator} ")  # prose has a space after its commas
    return cell[0] == separator or unspaced >= max(width - 1, 2)
