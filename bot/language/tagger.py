"""A small conditional random field that says which words of a request are its places and its incident.

It gives each word a chance of each role, and whereabouts.py makes phrases of them. See docs/reading.md.
"""

import re
import threading
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, NamedTuple, get_args

import pycrfsuite

from bot.language.labels import find_marks
from bot.language.passages import Passage
from bot.language.vocabulary import ADDRESS, INCIDENT, POINT, ROUTE
from bot.language.word_kinds import Kind, kind_of, looks_like_a_verb

MODEL = Path(__file__).with_name("weights") / "requests.crfsuite"

Role = Literal["location", "staging", "incident", "lead"]  # a lead is "have them wait at"
ROLES: tuple[Role, ...] = get_args(Role)
OTHER = "other"
OPENS = "first "  # before a role, in the tag of a phrase's first word
TAKEN = "<taken>"  # stands for words that were already understood, such as what to send

_TOKEN = re.compile(rf";{{2,}}|{POINT}+|\bw/|\d{{1,3}}(?:,\d{{3}})+|[\w']+(?:-[\w']+)*|[.!?]+|[^ ]")
_PHRASES = {"address": ADDRESS, "route": re.compile(rf"\b{ROUTE}"), "incident": re.compile(rf"\b{INCIDENT}")}
_TALK = (Kind.TALK.name, Kind.INCIDENT.name)
_ANCHORS = (Kind.STREET.name, Kind.LANDMARK.name, Kind.POINT.name)
_ONE_AT_A_TIME = threading.Lock()  # the library's tagger holds the text that it was last given


class Word(NamedTuple):
    start: int
    end: int
    plain: str


Chances = dict[Role, list[float]]


def words_in(text: Passage) -> list[Word]:
    return [
        Word(*found.span(), TAKEN if found[0].startswith(";;") else found[0])
        for found in _TOKEN.finditer(text.whole_plain, text.start, text.end)
    ]


def chances(text: Passage, words: list[Word]) -> Chances:
    """How likely each word is to have each role."""
    described = features(text, words)
    with _ONE_AT_A_TIME:
        model = _model()
        model.set(described)
        return {
            role: [model.marginal(role, at) + model.marginal(OPENS + role, at) for at in range(len(words))]
            for role in ROLES
        }


@cache
def _model() -> pycrfsuite.Tagger:
    model = pycrfsuite.Tagger()
    model.open(str(MODEL))
    return model


def features(text: Passage, words: list[Word]) -> list[list[str]]:
    """What the model may know of each word. After any change here it must be trained again."""
    case = "mixed" if text.has_case and not text.whole_typed.islower() else "one"
    forms = ["^", "^", *(_form(word.plain) for word in words), "$", "$"]
    kinds = ["^", "^", *(_kind(word.plain) for word in words), "$", "$"]
    shapes = ["^", "^", *(_shape(text.whole_typed[start:end], case) for start, end, _ in words), "$", "$"]
    known = _known_phrases(text)
    behind = list(_surroundings(forms, kinds))
    ahead = list(_surroundings(forms[::-1], kinds[::-1]))[::-1]
    described = []
    for at, word in enumerate(words, 2):
        far_back, last, form, following, far_on = forms[at - 2 : at + 3]
        kind, shape = kinds[at], shapes[at]
        link, anchor_behind, edge_behind = behind[at]
        _, anchor_ahead, edge_ahead = ahead[at]
        described.append([
            "any", f"w={form}", f"w-1={last}", f"w+1={following}", f"w-2={far_back}", f"w+2={far_on}",
            f"w-1,0={last} {form}", f"w0,1={form} {following}", f"w-2,-1={far_back} {last}",
            f"start={form[:3]}", f"end={form[-3:]}", f"end2={form[-2:]}",
            f"k={kind}", f"k-1={kinds[at - 1]}", f"k+1={kinds[at + 1]}", f"k+2={kinds[at + 2]}",
            f"k-1,0={kinds[at - 1]} {kind}", f"k0,1={kind} {kinds[at + 1]}",
            f"k-1,0,1={kinds[at - 1]} {kind} {kinds[at + 1]}", f"k0,1,2={' '.join(kinds[at : at + 3])}",
            f"w-1,k={last} {kind}", f"k,w+1={kind} {following}", f"w,k+1={form} {kinds[at + 1]}",
            f"k-1,w={kinds[at - 1]} {form}",
            f"s={shape}", f"s,k={shape} {kind}", f"s-1,0={shapes[at - 1]} {shape}",
            f"s0,1={shape} {shapes[at + 1]}", f"w,s+1={form} {shapes[at + 1]}",
            f"link={link}", f"anchors={anchor_behind} {anchor_ahead}", f"ahead,k={anchor_ahead} {kind}",
            f"edges={edge_behind} {edge_ahead}", f"behind={edge_behind} {anchor_behind}",
            f"ahead={edge_ahead} {anchor_ahead}",
            *known.get(word.start, ()),
        ])  # fmt: skip
    return described


def _known_phrases(text: Passage) -> dict[int, list[str]]:
    """By position, what the rules have found there: an address, a route, a kind of incident or a label."""
    found = [(name, *each.span()) for name, form in _PHRASES.items() for each in form.finditer(text.plain)]
    found += [(f"label {mark.field}", mark.start, mark.end) for mark in find_marks(text)]
    known: dict[int, list[str]] = {}
    for name, start, end in found:
        for at in range(start, end):
            known.setdefault(text.start + at, []).append(f"{'opens' if at == start else 'in'} {name}")
    return known


def _surroundings(forms: list[str], kinds: list[str]) -> Iterator[tuple[str, str, str]]:
    """For each word: the last preposition, street or landmark since any talk, and what began that run."""
    link = anchor = edge = ""
    for form, kind in zip(forms, kinds, strict=True):
        yield link, anchor, edge
        if kind in _TALK or not kind.isupper():
            link, anchor, edge = "", "", kind
        elif kind in _ANCHORS:
            anchor = kind
        elif kind == Kind.LINK.name and form != "the":
            link = form


@lru_cache(maxsize=4096)
def _form(plain: str) -> str:
    return POINT if POINT in plain else re.sub(r"\d", "0", plain.replace("'", ""))[:20]


def _kind(plain: str) -> str:
    if plain == TAKEN or not (plain[-1].isalnum() or plain in ("&", "@", "/", "w/")):
        return plain[:1]
    return "VERB" if looks_like_a_verb(plain) else kind_of(plain).name


def _shape(typed: str, case: str) -> str:
    if not typed[0].isalpha():
        return "0" if typed[0].isdigit() else "."
    return case if case == "one" else "A" if typed.isupper() else "Aa" if typed[0].isupper() else "a"
