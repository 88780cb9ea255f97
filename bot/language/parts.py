"""Texts that a phone or a person has sent in numbered parts."""

import re
from itertools import pairwise
from typing import NamedTuple

_NUMBER = r"(?:(?:part|pt|msg) )?(?P<number>[1-9]) ?(?:/|of) ?(?P<total>[2-9])"
_FORMS = [
    re.compile(form, re.IGNORECASE | re.DOTALL)
    for form in (
        rf"\s*[(\[]{_NUMBER}[)\]]:?\s*(?P<text>.+)",
        rf"(?P<text>.+?)\s?[(\[]{_NUMBER}[)\]]\s*",
        rf"\s*{_NUMBER}[:.)]?\s+(?!(?:acres?|miles?|mi|inch|in|tank|full|way|of|an?|hours?|hr)\b)(?P<text>.+)",
        r"(?P<text>.+[^\d\s]|.+\s\d+)\s(?P<number>[1-9])/(?P<total>[2-4])\s*",
    )
]
_MARK = re.compile(rf"(?i)(?<!\S)(?:\(con\S{{1,8}}\)\s?)?[(\[]?{_NUMBER}[)\]]?[:.]?(?!\S)")
_NO_PART = re.compile(r"\s*\d of \d (?!box|need|send)", re.IGNORECASE)  # "2 of 3 engines are here"


class Part(NamedTuple):
    number: int
    total: int
    text: str


def all_parts(text: str) -> list[str]:
    """The parts of a text that holds every one of them, pasted together. Otherwise none."""
    marks = list(_MARK.finditer(text))
    counts = [(int(mark["number"]), int(mark["total"])) for mark in marks]
    if not marks or counts != [(number + 1, len(marks)) for number in range(len(marks))]:
        return []
    between = [text[a.end() : b.start()] for a, b in pairwise(marks)]
    pieces = [text[: marks[0].start()], *between, text[marks[-1].end() :]]
    return [piece.strip() for piece in pieces if piece.strip()]


def read_part(text: str) -> Part | None:
    if all_parts(text):
        return None
    found = (
        None if _NO_PART.match(text) else next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    )
    if not found or int(found["number"]) > int(found["total"]):
        return None
    return Part(int(found["number"]), int(found["total"]), found["text"].strip())
