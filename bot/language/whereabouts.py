"""Finding the place in a clause.

A place is a run of words with no talk in it. A crew can read past a few words too many but cannot guess one
that is missing, so where the end of a place is in doubt, it is not cut.
"""

import re
from enum import IntEnum
from itertools import groupby, pairwise
from typing import NamedTuple

from bot.language.passages import Passage
from bot.language.tidying import any_of, word_set
from bot.language.vocabulary import INCIDENT, POINT, ROUTE, STREET
from bot.language.word_kinds import MEASURES, NUMBERED, PREPOSITIONS, Kind, kind_of, looks_like_a_verb

_WORD = re.compile(r"\bw/|\d{1,3}(?:,\d{3})+|[\w']+(?:-[\w']+)*|[&@/+]")
_NO_STREET_NAME = any_of("""
    at, on, in, near, off, for, with, and, to, of, the, acres?, story, alarm, miles?, people, ppl, kids,
    patients?, pts, trapped, cars?, vehicles?, en, are, engines, tankers, tenders, units
""")
_NAME_WORD = r"(?!\d+ [a-z])[\w.'-]{1,20}"
ADDRESS = re.compile(
    rf"(?<![\w/-])\d{{1,6}}(?:[a-z]|-\d{{1,4}}| 1/2)?"
    rf" (?!{_NO_STREET_NAME}){_NAME_WORD}(?: (?!{_NO_STREET_NAME}|{INCIDENT}){_NAME_WORD}){{0,3}} {STREET}"
)
_ROUTE = re.compile(rf"\b(?:{ROUTE}|(?:mm|mp|mile marker|exit) ?\d{{1,3}}\b)")
_INCIDENT = re.compile(rf"\b{INCIDENT}")
_QUOTED = re.compile(r'"[^"]{1,80}"')
# These only lead to the place, where "behind" and "north of" are part of it.
_LEADS_IN = re.compile(
    r"(?:(?:out|over|just|located|and) )?(?:(?:at|on|in|near|to|towards?|into) |@ ?)(?:the scene at )?"
    rf"|(?:grid|usng|gps|coords|coordinates) (?={POINT})"
)
_LETTERED = NUMBERED | {"avenue", "ave", "side", "concourse", "division"}
_NAMELESS = word_set("turnpike tpke broadway expressway bypass causeway")
_STARTS_A_CLAUSE = word_set("""
    i i'm we we're it it's they there there's this with w/ for no need send please pls asap now hurry a an so
    people ppl kids possible multiple mayday right
""")
_BEFORE_A_NOUN = word_set("the old new this that")
_NAMES_ITS_SORT = word_set("station sta gate pier dock hangar terminal lot")
_ANCHORS = {Kind.POINT, Kind.STREET, Kind.LANDMARK}
_SPOKEN = {Kind.TALK, Kind.INCIDENT}


class Sure(IntEnum):
    """How surely some words are a place."""

    NOT = 0
    UNKNOWN_WORDS = 1
    NAME = 2
    LANDMARK = 3
    STREET = 4
    ADDRESS = 5


class Spot(NamedTuple):
    words: Passage  # with the word that leads to it
    place: Passage
    sure: Sure


class _Word(NamedTuple):
    start: int
    end: int
    plain: str
    kind: Kind
    capital: bool  # in a text whose capitals mean something


_NO_WORD = _Word(0, 0, "", Kind.TALK, capital=False)


def find(clause: Passage) -> Spot | None:
    """The likeliest place in a clause."""
    words = _words(clause)
    spots, at = [], 0
    for is_talk, group in groupby(words, lambda word: word.kind in _SPOKEN):
        run = list(group)
        before, after = words[at - 1] if at else None, next(iter(words[at + len(run) :][:1]), None)
        at += len(run)
        if not is_talk and (spot := _spot(clause, run, before, after)):
            spots.append(spot)
    return max(spots, key=lambda spot: spot.sure, default=None)


def ends_of_first(clause: Passage) -> tuple[int, int] | None:
    """How far the place that opens a clause surely goes, and how far it may."""
    words = _words(clause)
    led = next((at for at, word in enumerate(words[:4]) if word.plain in ("at", "@")), 0)
    led = 0 if any(word.kind in _ANCHORS or word.capital for word in words[:led]) else led
    end = next((at for at in range(led, len(words)) if words[at].kind in _SPOKEN), len(words))
    run = words[led:end]
    if not any(word.kind is not Kind.LINK for word in run):
        return None
    marked = [at for at, word in enumerate(run) if word.kind in (*_ANCHORS, Kind.PART) or word.capital]
    tail = run[marked[-1] + 1 :] if marked else []
    if end == len(words):
        is_more = len(tail) > 1 and tail[0].kind in (Kind.THING, Kind.NAME)
        return (tail[0].start if is_more else len(clause)), len(clause)
    while run[1:] and run[-1].kind is Kind.LINK:
        run.pop()
    if tail and tail[0].kind not in (Kind.LINK, Kind.NUMBER):
        return tail[0].start, tail[0].start if tail[0].kind is Kind.THING else run[-1].end
    return run[-1].end, run[-1].end


def is_only_a_place(clause: Passage) -> bool:
    """Whether it could go on from a place after a comma: "Kissimmee", "Apt. 3", "by the pond"."""
    kinds = set(kinds_in(clause))
    return not kinds & _SPOKEN and bool(kinds - {Kind.THING, Kind.LINK})


def kinds_in(clause: Passage) -> list[Kind]:
    return [word.kind for word in _words(clause)]


def _words(clause: Passage) -> list[_Word]:
    """Each word, with the kind that its neighbours give it."""
    plain, typed = clause.plain, clause.typed
    named, happening = _covered(plain, ADDRESS, _ROUTE, _QUOTED), _covered(plain, _INCIDENT)
    words = [
        _Word(
            *found.span(),
            found[0],
            kind_of(found[0]),
            clause.has_case and typed[slice(*found.span())].istitle(),
        )
        for found in _WORD.finditer(plain)
    ]
    following = _NO_WORD
    for at, word in reversed(list(enumerate(words))):
        last = words[at - 1] if at else _NO_WORD
        is_a_title = word.capital and following.capital and following.kind not in _SPOKEN
        if word.start in named:
            kind = Kind.NAME if word.kind in (*_SPOKEN, Kind.THING) else word.kind
        elif word.start in happening:
            kind = Kind.NAME if is_a_title and last.plain in (*PREPOSITIONS, "the") else Kind.INCIDENT
        else:
            kind = _kind_between(last, word, following, is_a_title)
        following = words[at] = word._replace(kind=kind)
    return words


def _kind_between(last: _Word, word: _Word, following: _Word, is_a_title: bool) -> Kind:
    is_inside = last is not _NO_WORD
    in_a_title = last.kind is Kind.TALK and last.capital and last.start > 0 and len(last.plain) > 1
    match word.kind:
        case Kind.INCIDENT if following.plain not in _NAMELESS:  # Fire Tower Rd
            return Kind.NAME
        case Kind.LANDMARK if word.plain == "high" and following.plain.startswith(("rise", "wind", "water")):
            return Kind.THING
        case Kind.TALK if word.plain in ("up", "down") and last.plain in ("mile", "miles", "mi", "blocks"):
            return Kind.LINK
        case Kind.TALK if (word.plain, following.plain) == ("dead", "end"):
            return Kind.PART
        case Kind.TALK if word.plain == "a" and last.plain in _LETTERED:  # Avenue A
            return Kind.TALK if following.kind in (Kind.NAME, Kind.THING, Kind.INCIDENT) else Kind.PART
        case Kind.TALK if (
            is_a_title and is_inside and (last.kind not in (Kind.TALK, Kind.STREET) or in_a_title)
        ):
            return Kind.TALK if word.plain in _STARTS_A_CLAUSE else Kind.NAME  # Give Kids The World
        case Kind.THING if is_a_title or following.kind is Kind.STREET or (word.capital and last.capital):
            return Kind.NAME
        case Kind.NAME if looks_like_a_verb(word.plain) and not (is_inside and word.capital):
            opens_a_name = following.kind is Kind.NAME and (
                not is_inside or last.kind in (Kind.LINK, Kind.NUMBER)
            )
            is_a_sort = last.plain in _BEFORE_A_NOUN and following.kind in (
                Kind.THING,
                Kind.NAME,
            )  # the packing house
            return Kind.NAME if opens_a_name or following.kind in _ANCHORS or is_a_sort else Kind.TALK
        case Kind.NUMBER if _counts(last, word.plain, following):
            return Kind.TALK
        case Kind.STREET if word.plain.isalpha() and word.plain not in _NAMELESS:
            has_a_name = is_inside and (word.capital or last.kind not in (Kind.LINK, Kind.TALK))
            return Kind.STREET if has_a_name or following.kind in (Kind.NAME, Kind.NUMBER) else Kind.THING
    return word.kind


def _covered(plain: str, *patterns: re.Pattern[str]) -> set[int]:
    return {at for pattern in patterns for found in pattern.finditer(plain) for at in range(*found.span())}


def _counts(last: _Word, number: str, following: _Word) -> bool:
    """Tells "200 acres" and "3 kids" from "apt 12 people trapped" and "on 192 house fire"."""
    if last.plain in NUMBERED or following is _NO_WORD:
        return False
    is_long = number.isdecimal() and len(number) > 1
    is_a_road = last.kind is Kind.NUMBER or (is_long and (last.kind is Kind.LINK or len(number) > 2))
    return following.plain in MEASURES or (following.kind in (*_SPOKEN, Kind.THING) and not is_a_road)


def _spot(clause: Passage, run: list[_Word], before: _Word | None, after: _Word | None) -> Spot | None:
    run = _from_its_start(clause, _to_its_end(run, after), before)
    if not run:
        return None
    start = run[0].start
    start -= clause.plain[start - 1 : start] in ('"', "(", "#", "-")
    if before is None and not clause.plain[:start].strip("\"'(<*!"):
        start = 0
    end = run[-1].end if after and not _ends_in_doubt(run, after) else len(clause)
    end += clause.plain[end : end + 1] in ('"', ")")
    words = clause[start:end]
    place = words.after(_LEADS_IN).after(_LEADS_IN).trimmed()
    stands_apart = (not before or before.kind is Kind.INCIDENT) and (
        not after or after.plain in _STARTS_A_CLAUSE
    )
    sure = _sureness(clause[run[0].start : run[-1].end], run, stands_apart)
    if before and before.plain == "for" and run[-1].kind is Kind.LANDMARK:  # "2 engines for the mall"
        sure = max(sure, Sure.UNKNOWN_WORDS)
    return Spot(words, place, sure) if sure and place else None


def _to_its_end(run: list[_Word], after: _Word | None) -> list[_Word]:
    """Without the words that begin what follows: the "house" of "house fire"."""
    end = len(run)
    if after and after.kind is Kind.INCIDENT:
        last, earlier = run[-1], run[-2].kind if run[1:] else None
        is_its_sort = last.kind is Kind.LANDMARK or (
            last.kind is Kind.NAME and not (last.capital and earlier)
        )
        end -= is_its_sort and earlier in (None, Kind.STREET, Kind.POINT, Kind.THING)
    while after and end and run[end - 1].kind in (Kind.THING, Kind.LINK):
        if after.plain in _STARTS_A_CLAUSE and run[end - 1].kind is Kind.THING and end > 1:
            break
        end -= 1
    return run[:end]


def _from_its_start(clause: Passage, run: list[_Word], before: _Word | None) -> list[_Word]:
    """Without the words that end what came before: the "in the attic" of "fire in the attic at 14 Oak St"."""
    starts = [at for at, word in enumerate(run) if at == 0 or word.plain in PREPOSITIONS]
    for start, end in zip(starts, [*starts[1:], len(run)], strict=False):
        phrase, is_led = run[start:end], run[start].plain in PREPOSITIONS
        kinds = {word.kind for word in phrase}
        if (before or phrase[0].kind is Kind.THING) and (
            address := ADDRESS.search(clause.plain, phrase[0].start, phrase[-1].end)
        ):
            earlier = [word for word in phrase if word.start < address.start()]
            is_named = any(w.kind is Kind.LANDMARK or (w.capital and w.kind is Kind.NAME) for w in earlier)
            if earlier and not (is_named or is_led):
                return run[start + len(earlier) :]
        is_marked = kinds & {*_ANCHORS, Kind.NUMBER, Kind.PART} or any(w.capital for w in phrase if w.start)
        ends_a_thought = not is_led and end < len(run) and (before or run[end].plain in ("at", "@"))
        is_a_building = (  # "the old packing house on Hickory Tree"
            (phrase[0].plain == "the" or (start == 0 and before and before.plain in ("this", "that")))
            and len(kinds - {Kind.LINK}) > 0
            and end < len(run)
            and run[end].plain in ("on", "off", "behind", "by", "near")
        )
        if is_a_building:
            return run[start:]
        if is_marked or (Kind.NAME in kinds and not ends_a_thought):
            while before and not is_led and start < end - 1 and run[start].kind in (Kind.THING, Kind.LINK):
                start += 1
            return run[start:]
    return next((run[at:] for at in starts if run[at].plain in ("at", "@")), [])


def _ends_in_doubt(run: list[_Word], after: _Word) -> bool:
    """In "14 Oak St drums leaking" and "14 Oak St Kissimmee hurry", who can say where the place stops?"""
    if after.plain in _STARTS_A_CLAUSE or after.kind is Kind.INCIDENT:
        return False
    last = run[-1]
    return last.kind is Kind.NAME and not last.capital and any(word.kind in _ANCHORS for word in run)


def _sureness(words: Passage, run: list[_Word], stands_apart: bool) -> Sure:
    kinds = [word.kind for word in run]
    if Kind.POINT in kinds or words.has(ADDRESS):
        return Sure.ADDRESS
    if Kind.STREET in kinds or words.has(_ROUTE):
        return Sure.STREET
    is_led = run[0].plain in PREPOSITIONS
    names = kinds.count(Kind.NAME) + kinds.count(Kind.NUMBER)
    is_a_corner = names > 1 and any(word.plain in ("and", "&", "/", "at", "@", "of") for word in run[1:])
    is_numbered = any(
        word.plain in NUMBERED and next_one.kind is Kind.NUMBER for word, next_one in pairwise(run)
    )
    has_a_number = Kind.NUMBER in kinds[:2] and Kind.NAME in kinds and (is_led or stands_apart)
    is_on_a_road = any(  # "the sawmill on 532"
        word.plain in ("on", "off") and next_one.plain.isdecimal() and len(next_one.plain) > 1
        for word, next_one in pairwise(run)
    )
    if is_on_a_road:
        return Sure.STREET
    if is_a_corner or is_numbered or has_a_number or (Kind.LANDMARK in kinds and (names or is_led)):
        return Sure.LANDMARK
    if not names and Kind.LANDMARK not in kinds:
        return Sure.UNKNOWN_WORDS if run[0].plain in ("at", "@") and run[1:] else Sure.NOT
    if any(word.kind is Kind.NAME and next_one.plain in _NAMES_ITS_SORT for word, next_one in pairwise(run)):
        return Sure.NAME
    if is_led or any(word.capital and word.kind is Kind.NAME and (word.start or names > 1) for word in run):
        return Sure.NAME
    is_a_name = (Kind.NAME, Kind.NAME) in pairwise(kinds) and not words.has_case
    return Sure.UNKNOWN_WORDS if is_a_name or (stands_apart and kinds != [Kind.NUMBER]) else Sure.NOT
