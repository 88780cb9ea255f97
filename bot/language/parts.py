"""Texts that a phone or a person has sent in numbered parts."""

import re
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
_NO_PART = re.compile(r"\s*\d of \d (?!box|need|send)", re.IGNORECASE)  # "2 of 3 engines are here"


class Part(NamedTuple):
    number: int
    total: int
    text: str


def read_part(text: str) -> Part | None:
    found = (
        None if _NO_PART.match(text) else next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    )
    if not found or int(found["number"]) > int(found["total"]):
        return None
    return Part(int(found["number"]), int(found["total"]), found["text"].strip())
