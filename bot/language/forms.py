"""How a command is matched: as a row of pieces that must account for the whole text.

A piece offers every way in which it can be read at one place. Each offers only a few, so a form takes time in
proportion to the text.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

from bot.language.arguments import Arguments
from bot.language.tidying import any_of
from bot.language.vocabulary import COURTESY

Details = dict[str, Any]  # fields of a command's arguments
Readings = Iterator[tuple[int, Details]]  # where each reading ends, and what it says
Piece = Callable[[str, str, int], Readings]  # given the text as typed, the text folded, and a place in them

_GAP = r"[\s,.:;!*_`\"\N{EM DASH}-]"
_BETWEEN = re.compile(rf"{_GAP}{{0,4}}")
_END = re.compile(rf"(?:{_GAP}{{0,3}}{COURTESY}){{0,3}}(?:{_GAP}|[?#])*")


def shape(pattern: str, meaning: Callable[[re.Match[str]], Details | None] = lambda _: {}) -> Piece:
    """A piece that is one pattern. Its meaning is None if the match makes no sense, as February 30 does."""
    compiled = re.compile(rf"(?:{pattern})(?!(?<=\w)\w)")

    def piece(_typed: str, plain: str, at: int) -> Readings:
        if (found := compiled.match(plain, at)) and (details := meaning(found)) is not None:
            yield found.end(), details

    return piece


def says(phrases: str, **details: object) -> Piece:
    return shape(any_of(phrases), lambda _: details)


def either(*pieces: Piece, is_optional: bool = False) -> Piece:
    def any_piece(typed: str, plain: str, at: int) -> Readings:
        for piece in pieces:
            yield from piece(typed, plain, at)
        if is_optional:
            yield at, {}

    return any_piece


def maybe(*pieces: Piece) -> Piece:
    """One of the pieces, or nothing."""
    return either(*pieces, is_optional=True)


def row(*pieces: Piece) -> Piece:
    """The pieces one after another, with any punctuation between them."""
    return lambda typed, plain, at: _walk(pieces, typed, plain, at, {})


def shared(piece: Piece) -> Piece:
    """For one that opens many forms, so that it is read once for them all."""
    readings = lru_cache(2)(lambda *where: tuple(piece(*where)))
    return lambda typed, plain, at: iter(readings(typed, plain, at))


def _walk(pieces: Sequence[Piece], typed: str, plain: str, at: int, said: Details) -> Readings:
    if not pieces:
        yield at, said
        return
    gap = _BETWEEN.match(plain, at)
    start = gap.end() if gap else at
    for end, details in pieces[0](typed, plain, start):
        if not details.keys() & said.keys():  # of two boxes or two lists of units, neither may be lost
            yield from _walk(pieces[1:], typed, plain, end if end > start else at, said | details)


@dataclass(frozen=True)
class Form:
    """One way to word a command."""

    pieces: Piece
    harmless: bool = False  # it changes nothing, so it still counts with a question mark
    quotes: bool = False  # it carries a person's own words, which may look like anything else

    def read(self, typed: str, plain: str) -> Details | None:
        for end, details in self.pieces(typed, plain, 0):
            if _END.fullmatch(plain, end) and (self.harmless or "?" not in plain[end:]):
                return details
        return None


class Syntax(Protocol):
    """What the reader needs of a row in the table of commands."""

    @property
    def word(self) -> str: ...
    @property
    def takes(self) -> type[Arguments]: ...
    @property
    def forms(self) -> Sequence[Form]: ...


def first_fit(commands: Sequence[Syntax], typed: str, plain: str, quotes: bool) -> Arguments | None:
    for command in commands:
        for form in command.forms:
            if form.quotes == quotes and (details := form.read(typed, plain)) is not None:
                return command.takes(command.word, **details)
    return None
