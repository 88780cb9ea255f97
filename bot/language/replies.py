"""Answers to pages and notices.

A yes commits an engine and a no gives one up, so each is read only when every word of the text is one that
is known to leave it whole. The worst that an unknown word can do is to cost one more question.
"""

import re
from itertools import takewhile

from bot.language import apparatus, arrivals
from bot.language.numerals import digits
from bot.language.reply_words import VERDICTS, Kind, Token, scan
from bot.language.signatures import unsigned
from bot.language.tidying import any_of, fold
from bot.language.utterances import Answer, Remark, Unclear, Verdict

_ANYWHERE: set[Kind] = {"code", "filler", "copy"}
# What else may stand in a text with each verdict.
_ALLOWED: dict[Verdict, set[Kind]] = {
    "yes": {"letter", "unit", "arrival", "all", "only", "sending", "going", "able"},
    "no": {"letter", "unit", "all", "busy", "cause", "unable"},
    "unable": {"letter", "unit"},
    "skip": {"letter"},
    "wait": set(),
    "copy": {"yes"},
    "ack": {"all"},
    "approve": set(),
    "deny": set(),
}
_TAKES_ANY_REASON: set[Verdict] = {"unable", "wait", "ack", "deny"}
_SAID_BESIDES: set[Kind] = {"going", "busy", "cause"}
_NO_REASON: set[Kind] = {"doubt", "only", "sending", "yes", "approve"}
# "Unable to find staging" and "unable to send photo" ask for help, and "unable for an hour" is a limit.
# None of them gives up a position.
_UNABLE_TO = re.compile(
    r"unable\W{0,3}"
    + any_of(r"to, for, find, locate, reach, contact, raise, hear, read, open, see, get, confirm")
    + r"(?! [a-z]+(?: it| this| that)?(?:\s?[,.;:\n(-]| due to| because))"
)
_QUESTION = re.compile(r"\?|^\W{0,3}(?:is|are|am|will|can) (?:we|i|you|\w{1,9} ?\d{1,4})\b")
_RECEIVED = re.compile(r"yes\W{1,3}(?:(?:message|msg) )?(?:received|rcvd)\W{0,3}")  # to "did you get it?"
_CORRECTING = re.compile(r"(?:no|nope|wait)\b(?! (?:for|on|to)\b)")
_POSITION_THEN_CODE = re.compile(r"[a-df-h][ -](\d{3,5})")


class Reply:
    """A text looked at as an answer."""

    def __init__(self, text: str) -> None:
        self._text = unsigned(text)
        self._plain = fold(self._text)
        self._tokens = scan(self._plain)

    def answer(self) -> Answer | None:
        """The answer, if it is plain enough to act on."""
        verdict = self._verdict()
        if verdict is None or _QUESTION.search(self._plain):
            return None
        allowed = _ANYWHERE | _ALLOWED[verdict] | {verdict}
        known = list(takewhile(lambda token: token.kind in allowed, self._tokens))
        rest = self._tokens[len(known) :]
        codes = {digits(code) for code in _of(known, "code")}
        if len(codes) > 1 or (rest and not self._is_reason(verdict, known, rest)):
            return None
        times = [arrivals.when(plain) for plain in _of(known, "arrival")]
        if None in times or not self._is_whole(verdict, known):
            return None
        return Answer(
            verdict,
            code="".join(codes),
            letters=_letters(known),
            units=_units(known),
            eta=max((time for time in times if isinstance(time, int)), default=None),
            arrival=max((time for time in times if isinstance(time, tuple)), default=None),
            every=verdict == "ack" and bool(_of(known, "all")),
            rolling=_of(known, "yes") == ["responding"],
            remark=self._text[rest[0].start :].rstrip(".!") if rest else self._remark(),
        )

    def opening_code(self) -> str:
        """The code, if it starts like "YES 482" and so is about a page whatever follows."""
        opening = [token for token in self._tokens if token.kind != "filler"][:2]
        has_verdict = any(token.kind in VERDICTS for token in opening)
        return digits("".join(_of(opening, "code"))) if has_verdict else ""

    def answers_for_a_box(self) -> bool:
        """Whether it gives a box where the code belongs. "No, box 5-002" is a chief's correction."""
        return self._opens_with_verdict() and not _CORRECTING.match(self._plain)

    def _opens_with_verdict(self) -> bool:
        """Whether its first word is a yes or a no, other than the "no" of "no hydrants"."""
        words = [token for token in self._tokens if token.kind not in ("filler", "copy")]
        return bool(words) and words[0].kind in VERDICTS and not self._negates(words[0])

    def otherwise(self) -> Unclear | Remark:
        """What it is when it is no answer."""
        kinds = [token.kind for token in self._tokens]
        codes = {digits(code) for code in _of(self._tokens, "code")} or _codes_in_units(self._tokens)
        about_a_code = bool(codes) and ("stray" not in kinds or any(kind in VERDICTS for kind in kinds))
        doubts = _QUESTION.search(self._plain) or kinds[:1] == ["doubt"]
        if about_a_code or doubts or self._opens_with_verdict():
            return Unclear(codes.pop() if len(codes) == 1 else "")
        return Remark()

    def _verdict(self) -> Verdict | None:
        """The first verdict said. "Copy" gives way to any other, and "sending E51" is a yes."""
        if _RECEIVED.fullmatch(self._plain):
            return "copy"
        for token in self._tokens:
            if token.kind == "sending":
                return "yes"
            if verdict := next((each for each in VERDICTS if each == token.kind != "copy"), None):
                return None if self._negates(token) else verdict
        return "copy" if _of(self._tokens, "copy") else None

    def _negates(self, token: Token) -> bool:
        """Whether this is the "no" of "no idea", which belongs to the word after it."""
        if token.plain not in ("no", "can't", "cant", "cannot") or _of(self._tokens, "code"):
            return False
        after = next((each for each in self._tokens if each.start == token.end + 1), None)
        if after is None or self._plain[token.end] != " ":
            return False
        if after is self._tokens[-1] and after.plain in ("out of service", "oos"):
            return False
        return after.kind in ("stray", "cause", "unit", "busy", "going", "doubt")

    def _is_reason(self, verdict: Verdict, known: list[Token], rest: list[Token]) -> bool:
        """Whether free words after a verdict only explain it."""
        if verdict not in _TAKES_ANY_REASON or not _of(known, verdict):
            return False
        if any(token.kind in _NO_REASON for token in rest):
            return False
        if verdict == "unable":
            return rest[0].kind not in ("going", "able", "arrival") and not _UNABLE_TO.search(self._plain)
        return bool(_of(known, "code")) and not _of(rest, "no") and not _of(rest, "code")

    def _is_whole(self, verdict: Verdict, tokens: list[Token]) -> bool:
        """Whether words that are each allowed also make sense together."""
        kinds = {token.kind for token in tokens}
        letters, units = _letters(tokens), _units(tokens)
        faults = (
            letters and len(units) > len(letters),
            letters and "all" in kinds,
            kinds & {"only", "sending"} and not (letters or units),
            "only" in kinds and "all" in kinds,
            "cause" in kinds and "busy" not in kinds and not self._only_says_when(tokens),
            "code" not in kinds and (verdict == "skip" or _codes_in_units(tokens)),
            verdict == "ack" and {"all", "code"} <= kinds,
        )
        return not any(faults)

    @staticmethod
    def _only_says_when(tokens: list[Token]) -> bool:
        return set(_of(tokens, "cause")) <= {"today", "tonight"} and not _of(tokens, "all")

    def _remark(self) -> str:
        said = [at for at, token in enumerate(self._tokens) if token.kind in _SAID_BESIDES]
        if not said or not {"going", "busy"} & {token.kind for token in self._tokens}:
            return ""
        first, last = said[0], said[-1]
        if first and self._tokens[first - 1].kind == "all":
            first -= 1
        if any(token.plain.endswith("now") for token in self._tokens[last + 1 : last + 2]):
            last += 1
        return self._text[self._tokens[first].start : self._tokens[last].end]


def _of(tokens: list[Token], kind: Kind) -> list[str]:
    return [token.plain for token in tokens if token.kind == kind]


def _codes_in_units(tokens: list[Token]) -> set[str]:
    """In "YES B 482", what is spelled like a unit may as well be a position and the code."""
    return {found[1] for unit in _of(tokens, "unit") if (found := _POSITION_THEN_CODE.fullmatch(unit))}


def _units(tokens: list[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for unit in _of(tokens, "unit") for name in apparatus.names(unit)))


def _letters(tokens: list[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(letter.upper() for letter in _of(tokens, "letter")))
