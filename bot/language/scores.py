"""A place's name and its scores, such as "Station 12: 2 5 0 1" or "Station 12 damage 2, flooding 5"."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_GAP = r"[\s,;/]"
_NUMBER = r"-?\d{1,6}(?:\.\d{1,3})?"
_EDGES = " \n,;:=/.-"


class Scored(NamedTuple):
    name: str
    scores: dict[str, str]  # as typed
    remark: str


def read_scores(text: str, labels: Mapping[str, str]) -> Scored:
    """`labels` gives the score for each word. Bare numbers count only if there is one for every score."""
    words = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    labelled = re.compile(rf"\b({words})\b[ :=]{{0,3}}({_NUMBER})\b", re.IGNORECASE | re.ASCII)
    if found := list(labelled.finditer(text)):
        scores = {labels[each[1].casefold()]: each[2] for each in found}
        start = found[0].start()
        return Scored(_tidy(text[:start]), scores, _tidy(labelled.sub("", text[start:])))
    names = list(dict.fromkeys(labels.values()))
    # The name ends at a mark, or else in a word; "Station 12 2 5 0" might lack a score, or a number.
    row = rf"(?P<row>{_NUMBER}(?:{_GAP}{{1,3}}{_NUMBER}){{{len(names) - 1}}})(?!{_GAP}*\d)\b"
    for name in (r"[^:;\n]{1,60}[:;\n] ?", r"\D{0,60}\d{1,4}[ ,]{1,3}", r"(?!sta)\D{1,60} ", ""):
        if plain := re.match(rf"(?P<name>{name}){row}", text, re.IGNORECASE | re.ASCII):
            scores = dict(zip(names, re.findall(_NUMBER, plain["row"]), strict=True))
            return Scored(_tidy(plain["name"]), scores, _tidy(text[plain.end() :]))
    return Scored("", {}, "")


def _tidy(text: str) -> str:
    return " ".join(text.split()).strip(_EDGES)
