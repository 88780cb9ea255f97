"""Finds the files, and opens each by what it holds, whatever it is called."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from bot.directory.report import Report, Unreadable, listed
from bot.directory.sheets import delimited, kinds, workbooks
from bot.directory.sheets.grid import Sheet
from bot.directory.sheets.limits import MAX_FILE_MB

_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".geojson"}
_KINDS = "CSV, TSV, xlsx, xls or ods"


def find(paths: Iterable[Path], report: Report) -> list[Path]:
    """Each file once, with those directly inside each folder."""
    files: dict[Path, Path] = {}
    for path in paths:
        found = [path]
        if path.is_dir():
            try:
                # Excel and LibreOffice keep a lock file beside an open workbook.
                inside = [entry for entry in sorted(path.iterdir()) if not entry.name.startswith((".", "~$"))]
            except OSError as error:
                report.problem(f"{path} cannot be opened: {error.strerror}.")
                continue
            found = [entry for entry in inside if entry.suffix.lower() in _SUFFIXES and not entry.is_dir()]
            if not found:
                report.problem(f"The folder {path} holds no {_KINDS} file.")
            if others := [entry.name for entry in inside if entry not in found]:
                report.note(f"Left out, as not {_KINDS}: {listed(others)}.")
        files |= {file.resolve(): file for file in found}
    return list(files.values())


def read(
    data: bytes, stem: str, label: str, is_heading: Callable[[str], bool], report: Report
) -> Iterator[Sheet]:
    def note(text: str) -> None:
        report.note(f"{label} {text}.")

    if foreign := kinds.foreign(data):
        raise Unreadable(f"is not a {_KINDS} file: it is {foreign[0]}. {foreign[1]}")
    if workbooks.is_workbook(data):
        for name, rows in workbooks.read_sheets(data, note):
            yield Sheet(f'{label}, sheet "{name}"', name, rows)
    else:
        yield Sheet(label, stem, delimited.read_rows(data, is_heading, note))


def contents(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read((MAX_FILE_MB << 20) + 1)
    except OSError as error:
        raise Unreadable(f"cannot be opened: {error.strerror}") from None
    if len(data) > MAX_FILE_MB << 20:
        raise Unreadable(f"is larger than the limit of {MAX_FILE_MB} MB. Split it into several files")
    if not data.strip():
        raise Unreadable("is empty. Save or download it again")
    return data
