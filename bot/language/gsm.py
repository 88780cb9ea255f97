"""The alphabet of a text message. One character outside it more than halves what a segment holds."""

import re
import unicodedata

from anyascii import anyascii

_BASIC = (
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_EXTENSION = "\f^{}\\[~]|€"  # each is sent behind an escape, and so counts twice
_NARROW, _ALPHABET = frozenset(_BASIC), frozenset(_BASIC + _EXTENSION)
_KEPT = re.escape(_BASIC + _EXTENSION)

_BLANKS = "\u115f\u1160\u2800\u3164\uffa0\ufffc"  # drawn as nothing, though Unicode calls them visible
_LINE_BREAKS = "\v\x85\u2028\u2029"
_SPELLINGS = {
    "\N{DOUBLE PRIME}": '"',
    "\N{MULTIPLICATION SIGN}": "x",
    "\N{RIGHTWARDS ARROW}": "->",
    "\N{PLUS-MINUS SIGN}": "+/-",
}

# The ordinal sign is the nearest thing to a degree sign on many keyboards, but "1º piso" is a floor.
_DEGREES = re.compile(r"[°\u02da]|(?<=\d)º(?= ?(?:\d|[NSEWFC]\b))")
_DECIMAL_DOT = re.compile(r"(?<=\d)·(?=\d)")
_RAISED = "[⁰¹²³⁴⁵⁶⁷⁸⁹]"
_FOREIGN = re.compile(
    rf"(?P<fraction>{_RAISED}{{1,3}}[/\u2044][₀-₉]+)|(?P<power>⁻?{_RAISED}+)"
    rf"|(?P<digits>[₀-₉]+)|[^{_KEPT}]"
)
_FOREIGN_WORD = re.compile(rf"[^\W\d{_KEPT}]+")


def fold(text: str) -> str:
    """The nearest text in GSM-7. Other scripts are transliterated; what has no spelling becomes "?"."""
    if _ALPHABET.issuperset(text):
        return text
    text = unicodedata.normalize("NFC", "".join(map(_visible, text)))
    text = _DECIMAL_DOT.sub(".", _DEGREES.sub(_degrees, text))
    text = _FOREIGN_WORD.sub(lambda word: word[0] if anyascii(word[0]) else "?", text)
    return _FOREIGN.sub(_respell, text)


def segments(text: str) -> int:
    """How many segments the text is sent in as it stands, unfolded."""
    if len(text) <= 160 and _NARROW.issuperset(text):
        return 1
    if _ALPHABET.issuperset(text):
        widths, alone, joined = [1 + (char in _EXTENSION) for char in text], 160, 153
    else:
        widths, alone, joined = [1 + (char > "\uffff") for char in text], 70, 67
    if sum(widths) <= alone:
        return 1
    count, used = 1, 0
    for width in widths:
        if used + width > joined:  # a character is never split between segments
            count, used = count + 1, 0
        used += width
    return count


_count = segments


def fits(text: str, segments: int) -> bool:
    return _count(text) <= segments


def _visible(char: str) -> str:
    if char in _ALPHABET:
        return char
    if char in _LINE_BREAKS:
        return "\n"
    if char.isspace():
        return " "
    return "" if char in _BLANKS or unicodedata.category(char) in ("Cc", "Cf") else char


def _degrees(sign: re.Match[str]) -> str:
    before, after = _neighbors(sign)
    return " " * before.isalnum() + "deg" + " " * after.isalnum()


def _respell(match: re.Match[str]) -> str:
    foreign = match[0]
    category = unicodedata.category(foreign[0])
    spelling = _SPELLINGS.get(foreign) or anyascii(foreign).replace("`", "'")
    if not spelling:
        # Accents, skin tones and silent letters belong to a neighbor, which is still there.
        return "" if category[0] in "LM" or category == "Sk" else "?"
    if category == "Nd":
        return spelling
    if match["power"]:
        spelling = "^" + spelling
    # Digits that stood apart stay apart: one and a half is not 11/2.
    before, after = _neighbors(match)
    lead = before.isnumeric() and spelling[0].isdigit()
    trail = after.isdecimal() and spelling[-1].isdigit()
    return " " * lead + spelling + " " * trail


def _neighbors(match: re.Match[str]) -> tuple[str, str]:
    start, end = match.span()
    return match.string[max(start - 1, 0) : start], match.string[end : end + 1]
