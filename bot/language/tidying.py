"""Undoing what keyboards and phones do to a text, and the means by which the grammar lists its words."""

import re
import unicodedata
from functools import lru_cache

LONG_DASH = "\N{EM DASH}"  # kept apart from the other dashes, because it also parts clauses

_LINE_BREAK = re.compile(r"[\n\r\v\f\x85\u2028\u2029]")
# Besides control and format characters: emoji selectors, blank letters, and an attachment's placeholder.
_BLANK = re.compile(r"[\ufe00-\ufe0f\ufffc\u034f\u115f\u1160\u2800\u3164\uffa0]")
_PLAIN = {
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u02bc\u00b4\u2032", "'"),
    **dict.fromkeys("\u201c\u201d\u201e\u201f\u00ab\u00bb\u2033", '"'),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-"),
    "\u2015": LONG_DASH,
    "\u2026": ".",
    "\u00bf": "?",
}


def tidy(text: str) -> str:
    """The text as it looks: no invisible characters, no empty lines, one plain space between words."""
    visible = _BLANK.sub("", text)
    if not visible.isprintable():
        hidden = ("Cc", "Cf", "Cs")
        visible = "".join(c for c in visible if c.isspace() or unicodedata.category(c) not in hidden)
    lines = (" ".join(line.split()) for line in _LINE_BREAK.split(visible))
    return "\n".join(filter(None, lines))


def fold(text: str) -> str:
    """Lower case with plain letters, digits, quotes and dashes.

    One character stands for one, so whatever is found here can be cut from the text as it was typed.
    """
    return text.lower() if text.isascii() else "".join(map(_fold, text))


@lru_cache(maxsize=1024)
def _fold(char: str) -> str:
    if char in _PLAIN:
        return _PLAIN[char]
    if char.isdecimal():
        return str(int(char))
    parts = unicodedata.normalize("NFKD", char)
    return (parts[0] if all(map(unicodedata.combining, parts[1:])) else char).lower()[0]


def any_of(phrases: str) -> str:
    """A pattern for any one of some phrases, longest first, that ends where a word does.

    Phrases are patterns parted by a comma and white space. Their apostrophes are optional.
    """
    listed = sorted(re.split(r",\s+", phrases.strip()), key=len, reverse=True)
    return "(?:" + "|".join(listed).replace("'", "'?") + ")(?![a-z]|'[a-z])"


def word_set(words: str) -> frozenset[str]:
    """Words parted by white space, each with and without its apostrophe."""
    return frozenset(words.split()) | frozenset(words.replace("'", "").split())
