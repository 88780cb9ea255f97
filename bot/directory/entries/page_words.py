"""The page words table: a region's own labels and codes in its dispatch systems' pages."""

from collections.abc import Iterable

from bot.directory.entries.names import name_key
from bot.directory.model import PageWord
from bot.directory.report import Unreadable, listed
from bot.directory.sheets.rows import Row
from bot.language.dispatch import MEANINGS, Glossary
from bot.language.dispatch.glossary import key_of

_KINDS = {"label": True, "field": True, "code": False, "call type": False, "type": False, "town": False}


def read_page_words(rows: Iterable[Row]) -> list[PageWord]:
    """With no Kind, a word is a label if it ends in a colon or means a field."""
    words: dict[tuple[bool, str], tuple[PageWord, str]] = {}
    for row in rows:
        text, means = row.text("text"), row.text("means")
        if not key_of(text):
            row.refuse("text", "must hold a letter or a digit")
            continue
        if not (means or row.require("means")):
            continue
        is_label = row.get("kind", _is_label, None)
        if is_label is None:
            is_label = text.endswith((":", "=")) or means.casefold() in (*MEANINGS, "call type", "location")
        if is_label and not (text[0].isalpha() and text.isascii() and len(text.split()) <= 4):
            row.refuse("text", "cannot be a label, which is up to four words in the letters A to Z")
        word = PageWord(text.rstrip(":= "), row.get("means", _meaning, "") if is_label else means, is_label)
        earlier, place = words.setdefault((is_label, key_of(text)), (word, row.place))
        if earlier.means != word.means:
            row.refuse("text", f"has another meaning at {place}")
    return [word for word, _ in words.values()]


def _is_label(text: str) -> bool:
    kinds = (is_label for kind, is_label in _KINDS.items() if name_key(text).startswith(kind))
    if (is_label := next(kinds, None)) is None:
        raise Unreadable("is not label or code")
    return is_label


def _meaning(text: str) -> str:
    """A field, by its own name or by any label that we know for it."""
    meaning = text.casefold() if text.casefold() in MEANINGS else Glossary().meaning_of(text)
    if meaning not in (*MEANINGS, "units"):
        raise Unreadable(f"is no field of a page. Use {listed(MEANINGS, 'or', most=20)}")
    return meaning if meaning in MEANINGS else "ignore"
