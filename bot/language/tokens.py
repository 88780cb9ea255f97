"""A text cut into the phrases of some lists and the details that may stand anywhere among them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from bot.language import apparatus, arrivals, boxes
from bot.language.numerals import DIGIT_WORD, NUMBER_WORD, digits, number
from bot.language.shorthand import listed, phrases


class Token(NamedTuple):
    kind: str  # the name of a list or of a detail, or "stray"
    plain: str
    start: int
    end: int
    clause: int
    is_asked: bool  # it stands in a question


_FEW = rf"(?:[1-9]|1[0-2]|{DIGIT_WORD})(?![\w'-]|[:.]\d)"
_COUNTS_ELSE = (
    rf"(?! ?(?:min|hours?|hrs?|out\b|person|people|firefighter|guy|m[ae]n|on ?board|{apparatus.RESOURCE}))"
)
_HEADS = phrases("""
    personnel, pers, people, persons?, firefighters?, guys?, men, man, pax, souls, members, hands, crew,
    staff, volunteers, on ?board, aboard, of us, on it, riding
""")
EACH = r"(?:(?:on |in )?each|apiece|per (?:unit|rig|truck|engine))"
_EACH = rf"(?: {EACH})?"
_COUNTED = rf"(?:1[0-2](?= )|[1-9]|{DIGIT_WORD})[ -]?(?:good )?{_HEADS}"
_AFTER_A_UNIT = (
    "(?:" + "|".join(rf"(?<=\b[a-z]\d{{{n}}}{gap}\s)" for n in (1, 2) for gap in ("", r"\W")) + ")"
)
_PEOPLE = phrases(rf"""
    (?:with |w )?(?:an? )?{_COUNTED}(?: crew| on ?board| aboard)?{_EACH},
    (?:crews? of|crew|head ?count(?: of| is)?|staffed
    with|staffed|staffing(?: of| is)?|manpower|personnel|par|with|w)[ :]{{1,2}}{_FEW}{_COUNTS_ELSE}{_EACH},
    [1-9] {EACH}, (?:(?<=\b[a-z]\d\s)|(?<=\b[a-z]\d\d\s))[1-6](?=$|,|\seta\b),
    (?<=\w )x ?[1-6](?!\d)(?<!\d{{3}} x\d),
    (?:with )?(?:me|myself|(?:an? )?driver) ?(?:\+|plus|and) ?{_FEW}(?: other| more)?(?: {_HEADS})?,
    (?:[1-9]|{DIGIT_WORD})(?= on (?:the |our )?{apparatus.RESOURCE}), driver only, (?<=\d,\s)[1-6](?=,|$),
    {_AFTER_A_UNIT}(?:(?:just|only) me|by myself|(?:we )?(?:got|have) {_FEW}(?: now)?)(?=$|[,.]|\seta\b)
""")
_SAID_CODE = (
    rf"\d(?: \d\b){{2,4}}|{DIGIT_WORD}(?:[ -]{DIGIT_WORD}){{2,4}}|{DIGIT_WORD} (?=\w+ty|\w+teen){NUMBER_WORD}"
)
_SAID_CODE += r"|(?<=yes )\d \d\d$|(?<=no )\d \d\d$"
# "A" and "I" are letters unless a sentence goes on from them.
_AFTER_A_LETTER = phrases("and, only, is, with, eta, thanks, please")
_LETTER = (
    rf"(?:(?![ainuwxy]|^k)[a-z]|[ai](?! [a-z]{{2}}| \d{{3}})|[ai](?= (?:{_AFTER_A_LETTER}|{apparatus.UNIT})))"
)
_DETAILS = {
    "people": _PEOPLE,
    "code": rf"\d{{3,5}}(?!\d|[-:./]\d)|{_SAID_CODE}",
    "box": rf"{boxes.LABEL}{boxes.NUMBER}|(?!10-)\d\d?-\d{{3,4}}(?![\w-])",
    "unit": apparatus.UNIT,
    "resource": apparatus.SOME,
    "arrival": arrivals.ARRIVAL,
    "letter": rf"{_LETTER}(?![\w'])(?! ?- ?[a-z]\b)",  # A-C could be two positions or three
}

_GAP = re.compile(r"[\s,.;:!?#&+/|()\[\]*_`'\"=~\N{EM DASH}-]*")
_PARTS_CLAUSES = re.compile(r"[,.;:!?\n(\N{EM DASH}]| [-/] ")
_STRAY = re.compile(r"\d[\w:./-]*\w|\w[\w']*|.")
_OPENS_A_QUESTION = re.compile(
    r"(?:is|are|am|will|can|could|should|would|do|does|did) (?:we|i|you|they|this|there|it|that|an?"
    r"|(?!fill|send|take|cover|be )[a-z]{1,9} ?\d{1,4}(?<! \d{3}))\b"
    r"(?<!do it)(?<!do that)(?<!do this)"
    r"|^(?:is|did|does) |(?:who(?! knows)|what|where|which|why(?! not)|how)\b"
)


# Dictation runs a question on: "yes where is staging".
_ASKS = re.compile(
    r"(?:where|what|which|who|how) (?:is|are|do|does|should|channel|tac|many|far|long)\b"
    r"|(?:do|can|could|would) you\b|is (?:it|there|this)\b"
)


class Lexicon:
    def __init__(self, lists: Mapping[str, str]) -> None:
        self._lists = [(kind, [re.compile(shape)]) for kind, shape in _DETAILS.items()]
        self._lists += [(kind, _patterns(each)) for kind, each in lists.items()]

    def scan(self, plain: str) -> list[Token]:
        """Takes the longest phrase at each step. A word on no list is a stray."""
        tokens: list[Token] = []
        clause: list[tuple[str, int, int]] = []
        start = _past(_GAP, plain, 0)
        while start < len(plain):
            kind, end = self._longest(plain, start)
            clause.append((kind, start, end))
            start = _past(_GAP, plain, end)
            is_asked = "?" in plain[end:start] or bool(_OPENS_A_QUESTION.match(plain, clause[0][1]))
            is_over = start == len(plain) or _PARTS_CLAUSES.search(plain, end, start)
            if is_over or (not is_asked and _ASKS.match(plain, start)):
                count = tokens[-1].clause + 1 if tokens else 0
                tokens += (Token(each, plain[a:b].rstrip(), a, b, count, is_asked) for each, a, b in clause)
                clause = []
        return tokens

    def kinds(self, plain: str) -> Iterator[str]:
        """Those of `scan`, for one who may stop early."""
        end = 0
        while (start := _past(_GAP, plain, end)) < len(plain):
            kind, end = self._longest(plain, start)
            yield kind

    def _longest(self, plain: str, start: int) -> tuple[str, int]:
        kind, end = "stray", start
        for candidate, patterns in self._lists:
            if patterns[0].match(plain, start):
                reach = max(_past(pattern, plain, start) for pattern in patterns)
                kind, end = (candidate, reach) if reach > end else (kind, end)
        return kind, end if end > start else _past(_STRAY, plain, start)


def _patterns(each: str) -> list[re.Pattern[str]]:
    """One for the whole list, which is quick but may stop at a short phrase; then one for each longer one."""
    longer = [phrase for phrase in listed(each) if not phrase.isalpha()]
    return [re.compile(phrases(some)) for some in (each, *longer)]


def _past(pattern: re.Pattern[str], plain: str, start: int) -> int:
    found = pattern.match(plain, start)
    return found.end() if found else start


def of(tokens: Iterable[Token], *kinds: str) -> list[Token]:
    return [token for token in tokens if token.kind in kinds]


def code_of(token: Token) -> str:
    first, _, rest = token.plain.partition(" ")
    return f"{number(first)}{number(rest)}" if re.match(r"\w+(?:ty|teen)", rest) else digits(token.plain)


def box_in(tokens: Iterable[Token]) -> str:
    return next((boxes.normal(re.sub(f"^{boxes.LABEL}", "", box.plain)) for box in of(tokens, "box")), "")


def units_in(tokens: Iterable[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for unit in of(tokens, "unit") for name in apparatus.names(unit.plain)))


def head_counts(tokens: Iterable[Token]) -> tuple[int, ...]:
    def heads(words: str) -> int:
        count = re.search(rf"\d+|\b{DIGIT_WORD}", words)
        return (number(count[0]) if count else 0) + bool(re.search(r"\b(?:me|myself|driver)\b", words))

    return tuple(heads(token.plain) for token in of(tokens, "people"))


def arrival_in(tokens: Iterable[Token]) -> tuple[int | None, tuple[int, int] | None]:
    """Minutes from now, and a time of day. Of two, the later is the one to plan on."""
    times = [arrivals.when(token.plain) for token in of(tokens, "arrival")]
    return (
        max((time for time in times if isinstance(time, int)), default=None),
        max((time for time in times if isinstance(time, tuple)), default=None),
    )
