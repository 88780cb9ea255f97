"""Stretches of a request, and where one clause of it ends and the next begins."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from bot.language import places
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import COURTESY, POINT, RANK, STREET

_EDGE = " \n,.;:!?|/*_\u2022\N{EM DASH}-"
_PAIRS = {"(": ")", "[": "]", '"': '"', "'": "'", "`": "`"}

_BREAK = re.compile(
    r"(?P<hard>[;\n|?\u2022]|(?<!<)!)|(?P<stop>\.+(?: |$))"
    r"|,(?!\d{3}\b)|: | [/-]{1,2} |--|(?<!\d)\N{EM DASH}|\N{EM DASH}(?!\d)"
)
# A full stop after these ends nothing: Capt. J. Doe, N. Main, at St. Cloud.
_PREFIX = any_of("""
    [ns][ew], mt, ft, hwy, rte?, apt, ste, bldg, no, so, co, sta, approx, wm, jr, sr, pk, rm, vs, gen, gov, pt
""")
_SHORTENED = re.compile(
    rf"(?:\b(?:(?<!')[a-z]|(?!chief){RANK}|{_PREFIX})|(?:^|\b(?:at|on|the|of|and|\d{{1,5}}) )(?:st|dr))$"
)
_SHORT_STREET = re.compile(rf"\b(?=\w{{2,4}}$){STREET}$")
# Words at the end of a clause that are politeness, or lead on to the next label.
_TRAILING = re.compile(
    rf" ?(?<![^ \n,])(?:{COURTESY}|"
    + any_of("and, &, with, w/, for, on, the, our, new, now, instead, asap, so, we, i, need, request(?:ing)?")
    + ")$"
)


@lru_cache(maxsize=8)
def _has_case(text: str) -> bool:
    return 3 * sum(map(str.islower, text)) > sum(map(str.isupper, text))


@dataclass(frozen=True)
class Passage:
    """A stretch of a text, seen both as typed and as folded for matching."""

    whole_typed: str
    whole_plain: str
    start: int
    end: int

    @classmethod
    def of(cls, text: str) -> Self:
        """Grids, coordinates and links are blanked in the folded view, so that nothing can split them."""
        plain = [";" if char > "\u25ff" and not char.isalnum() else char for char in fold(text)]  # emoji
        for start, end in places.spans(text):
            plain[start:end] = POINT * (end - start)
        return cls(text, "".join(plain), 0, len(text))

    @property
    def typed(self) -> str:
        return self.whole_typed[self.start : self.end]

    @property
    def plain(self) -> str:
        return self.whole_plain[self.start : self.end]

    @property
    def has_case(self) -> bool:
        """Whether capitals mark names, as they do not in a text that is all in them."""
        return _has_case(self.whole_typed)

    def __len__(self) -> int:
        return self.end - self.start

    def __getitem__(self, part: slice) -> Self:
        start, end, _ = part.indices(self.end - self.start)
        return self.between(self.start + start, self.start + max(start, end))

    def through(self, later: "Passage") -> Self:
        return self.between(self.start, later.end)

    def between(self, start: int, end: int) -> Self:
        return type(self)(self.whole_typed, self.whole_plain, start, max(start, end))

    def without(self, *parts: "Passage") -> Self:
        """With parts blanked in the folded view, where each then parts the clauses on either side."""
        plain = list(self.whole_plain)
        for part in parts:
            plain[part.start : part.end] = ";" * len(part)
        return replace(self, whole_plain="".join(plain))

    def has(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(self.plain))

    def after(self, pattern: re.Pattern[str]) -> Self:
        """What is left once the pattern is taken from its start."""
        found = pattern.match(self.plain)
        return self[found.end() :] if found else self

    def before(self, pattern: re.Pattern[str]) -> Self:
        found = pattern.search(self.plain)
        return self[: found.start()] if found else self

    def stripped(self) -> Self:
        plain = self.plain
        return self[len(plain) - len(plain.lstrip(_EDGE)) : len(plain.rstrip(_EDGE))]

    def trimmed(self) -> Self:
        """Without edge punctuation, trailing joining words, or brackets and quotes around it all."""
        outer = self.stripped()
        start, end = outer.start, outer.end
        while found := _TRAILING.search(self.whole_plain, max(start, end - 12), end):
            if self.whole_typed[found.start() : end].istitle() and not re.search(COURTESY, found[0]):
                break
            end = found.start()
        inner = self.between(start, end).stripped()
        plain = inner.plain
        if len(plain) > 1 and _PAIRS.get(plain[0]) == plain[-1] and plain[-1] not in plain[1:-1]:
            return inner[1:-1].stripped()
        return inner

    def clauses(self) -> Iterator[tuple[Self, bool]]:
        """Each clause, and whether only a comma or the like parts it from the one before."""
        plain, start, soft = self.plain, 0, False
        for found in _BREAK.finditer(plain):
            before = plain[max(start, found.start() - 24) : found.start()].lstrip()
            if found["stop"] and _SHORTENED.search(before):
                continue
            hard = bool(found["hard"] or (found["stop"] and not _SHORT_STREET.search(before)))
            if clause := self[start : found.start()].stripped():
                yield clause, soft
                soft = True
            start, soft = found.end(), soft and not hard
        if clause := self[start:].stripped():
            yield clause, soft
