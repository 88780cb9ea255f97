"""A sheet of text, whatever kind of file it came from."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

# Terminal colors, control characters, and marks that are invisible or reorder text.
_UNSEEN = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff]"
)
_FULL_WIDTH = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # to the ASCII that they look like
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
_PINNED = re.compile(r'="([^"]*)"')  # how other programs keep Excel from changing 0510


class Merged(str):
    """The text of a merged cell, in a place that it covers besides its own."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Sheet:
    label: str  # the file, and the sheet if it has several
    name: str
    rows: list[list[str]]


@lru_cache(maxsize=1024)  # most cells repeat, and then share one string
def tidy(text: str) -> str:
    """A cell as it looks on the screen, with single spaces and no empty lines."""
    if not text:
        return text
    if not (text.isascii() and text.isprintable()):
        visible = unicodedata.normalize("NFC", _UNSEEN.sub("", text).translate(_FULL_WIDTH))
        text = "\n".join(filter(None, (" ".join(line.split()) for line in visible.splitlines())))
    elif "  " in text or text[0] == " " or text[-1] == " ":
        text = " ".join(text.split())
    if text.startswith("'") and _LIKE_A_FORMULA.match(text):
        return text[1:]
    return pinned[1].strip() if text.startswith("=") and (pinned := _PINNED.fullmatch(text)) else text


def as_text(text: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula. `tidy` undoes it."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def own_cells(row: list[str]) -> dict[int, str]:
    """By column, what was typed in this row: merged cells count once."""
    return {column: text for column, text in enumerate(row) if text and not isinstance(text, Merged)}


def letters(column: int) -> str:
    """A column's name in a spreadsheet, from 0 for A."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
