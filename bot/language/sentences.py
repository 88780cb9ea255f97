"""What a clause of a request is: an incident, a place, a value that fits its label, or only talk."""

import re
from typing import Literal

from bot.language import apparatus
from bot.language.labels import Mark
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import (
    ADDRESS,
    COURTESY,
    INCIDENT,
    LANDMARK,
    PHONE,
    POINT,
    RANK,
    ROUTE,
    STATE,
    STREET,
    TALK,
    TASK,
)
from bot.language.word_kinds import Kind, kind_of, looks_like_a_verb
from bot.plans import Field

_CORRECTION = any_of("""
    correction, actually, sorry, oops, i meant?, make (?:that|it), should be, it's, it is, scratch that,
    (?:disregard|cancel|ignore) (?:that|(?:my |the )?last(?: text| message)?), no (?:it's|it is|make that)
""")
_ASKING = any_of("""
    hi, hey, hello, ok, okay, yes, yeah, yep, correct, that's (?:correct|right), confirmed, all good,
    (?:looks|sounds) good, (?:can|could) (?:i|we) (?:get|have), (?:can|could) you,
    (?:i|we)(?: would|'d) like, (?:i|we)(?: have|'ve got| got| need| want),
    (?:i'm|i am|we're|we are) requesting, there's, there is, got, have, need, needed, request, requesting,
    strike, activate, send, (?:give|get|send) (?:me|us), page, dispatch, fill, mutual aid, for, a, an, the,
    our, and, also, now, asap, urgent, new, change, move, moving, set, update, on, report of, reported,
    new incident, (?:have|tell) (?:them|units|everyone)(?: to)?, report to, respond to,
    (?:units|crews|they|all units|everyone) (?:to|should|can|will), switch(?: to)?, to, at, them, it, so, um,
    uh, comma, period, question mark, over, out(?=$), sent, (?:is|are) (?:needed|requested), respond,
    would you(?: mind| kindly)?(?: sending)?, may we have, would it be possible, of, there(?=$), right now,
    as soon as possible, immediately, working on, yo, good (?:morning|afternoon|evening)
""")
_FILLER = re.compile(rf"(?:(?:{_CORRECTION}|{_ASKING}|{COURTESY})(?: |$))*+(?:no$|nope$|wait$)?")

_CORRECTS = re.compile(rf"\b(?!it)(?:{_CORRECTION}|no wait)\W{{1,3}}$")
_TALK = re.compile(rf"(?<![\w'-]){TALK}(?!-| {STREET})|(?<![\w'-]){STATE}$")
_STATE_FIRST = re.compile(STATE)
_INCIDENT = re.compile(rf"\b{INCIDENT}")
_TASK = re.compile(rf"\b{TASK}")
_PLACE = re.compile(rf"{POINT}|\b(?:{STREET}|{ROUTE}|{LANDMARK})")
_NAMED_PLACE = re.compile(rf"{POINT}|\b(?:{STREET}|{ROUTE})|\b(?:at|on|in) .{{0,40}}\b{LANDMARK}")
_ROUTE = re.compile(ROUTE)
_AT = re.compile(r"(?:^| )(?:at |@)")
_WITH = re.compile(r"(?:^| )(?:with |w/)")
LEADS_TO_A_PLACE = re.compile(
    r"(?:^| )(?:(?:out|over) )?(?:at|on|in|near|@|grid|usng|gps|coords|coordinates) ?$"
)
_WORD = re.compile(r"[\w']+(?:-[\w']+)*")
# Words of asking and of grammar, which say nothing once what was asked for has been taken from among them.
_GRAMMAR = any_of("""
    i, i'm, im, we, we're, you, u, me, us, it's, its, they, is, are, am, be, will, would, shall, should, can,
    could, if(?=$), but, then, just, well, that, in, near, by, from, towards?, into, here, there, located,
    required, requested, been, has, occurred, reported, advised, kindly, go ahead, do, obliged, rn, lemme,
    gimme, get, w, n, pull, start, roll, run, as, with, scene, fire(?= is), units shall, going(?=$), better,
    calling, bang out, hit(?=$), single, this, ought to, pls, plz, please
""")
_SHRED = re.compile(rf"(?:(?:{_ASKING}|{_GRAMMAR})(?: |$))*+")
_STARTS_TO_ASK = re.compile(r"(?<![^ ])" + any_of("so, and, but, if, i, we, would, could, can, please"))
_OFFICER_ENDS = re.compile(r" (?:on|at|for|when|he|she|who|we|they|and)\b(?! \(?\d{3})")
_A_VERB = re.compile(any_of("is, are, was, has, looks"))
_OFFICER = re.compile(rf"{RANK}\.? [a-z]")
_RANKED = re.compile(rf"(?:{RANK}|batt\w*)\.? \w")
_PHONE = re.compile(rf"(?:(?:cell|phone|ph|tel|mobile|at)\W{{1,3}})?{PHONE}")
_CALL_SIGN = re.compile(apparatus.UNIT)
_PLACEHOLDER = re.compile(
    any_of("tbd, tba, to follow, unknown, pending, none, n/a, later, not (?:yet|sure|set), t?here$")
)
# How the name of a place ends, when it is not with a capitalised word.
_PLACE_WORD = any_of("north, south, east, west, [nsew]{1,2}, side, end, rear, front, area, building, landing")
_ENDS_AS_A_PLACE = re.compile(rf"(?:[\d){POINT}]|\b(?:{STREET}|{LANDMARK}|{_PLACE_WORD}))$")
_ENDS_AS_A_VERB = re.compile(r"\w{3}(?:ed|ing)$")
_STARTS_AS_TALK = re.compile(any_of("with, for, from, per, eta, as, about"))
_TIME = re.compile(r"\d\d?:?\d\d(?: ?(?:hrs|hours|[ap]m))?")
_PREPOSITION = re.compile(r"\b" + any_of("on, in, at, to, for, of, from, the, about"))

Fit = Literal["plain", "doubtful", "talk"]


def is_filler(clause: Passage) -> bool:
    return not clause.after(_FILLER).trimmed()


def is_talk(clause: Passage) -> bool:
    return clause.has(_TALK)


def is_officer(clause: Passage) -> bool:
    return bool(_OFFICER.match(clause.plain)) and not is_talk(clause) and not clause.has(_PLACE)


def is_call_sign(clause: Passage) -> bool:
    return bool(_CALL_SIGN.fullmatch(clause.plain)) and not clause.has(_PLACE)


def is_placeholder(value: Passage) -> bool:
    return bool(_PLACEHOLDER.match(value.plain))


def is_name(clause: Passage) -> bool:
    """Whether it is written as the name of a place is: Gaylord Palms, Main and 5th."""
    words = [word for word in clause.typed.split() if word not in ("and", "&", "of", "the")]
    capitalised = all(not word[0].islower() for word in words) and any(word.istitle() for word in words)
    return capitalised and continues("location", clause)


def continues(field: Field, clause: Passage) -> bool:
    """Whether a clause after a comma is more of the same value: "14 Oak St, Kissimmee"."""
    if field == "officer":
        return bool(_PHONE.fullmatch(clause.plain))
    if field not in ("location", "staging", "task") or is_filler(clause) or is_talk(clause):
        return False
    if field == "task":
        return not (clause.has(_INCIDENT) and clause.has(ADDRESS))
    kinds = _kinds_in(clause.trimmed())
    if field == "staging" and kinds[:2] == [Kind.THING, Kind.LINK]:
        return False  # "fuel on the roadway" must reach the page
    is_spoken = clause.has(_INCIDENT) or (Kind.TALK in kinds and not clause.has(ADDRESS))
    return not (is_spoken or is_call_sign(clause)) and bool(set(kinds) - {Kind.THING, Kind.LINK})


def _kinds_in(clause: Passage) -> list[Kind]:
    return [
        Kind.TALK
        if looks_like_a_verb(word[0]) and not clause.typed[word.start()].isupper()
        else kind_of(word[0])
        for word in _WORD.finditer(clause.plain)
    ]


def phone_at_end(clause: Passage) -> tuple[Passage, Passage] | None:
    """What comes before a closing phone number and its label, and the number."""
    found = _PHONE.search(clause.plain)
    number = found and re.search(PHONE, found[0])
    if not found or not number or found.end() < len(clause):
        return None
    return clause[: found.start()].trimmed(), clause[found.start() + number.start() :]


def fit(label: Mark, value: Passage) -> Fit:
    """How well a value suits its label. Only a plain one may redirect units without a read-back."""
    if label.field in ("task", "incident") and value.has(_TASK if label.field == "task" else _INCIDENT):
        return "plain"
    if is_talk(value) or (value.has(_INCIDENT) and value.has(_AT) and label.field != "location"):
        return "talk"
    # Capitals mark a name, unless the whole text is in them.
    named = value.typed != value.typed.lower() and not value.whole_typed.isupper()
    if label.field in ("staging", "location"):
        return _place_fit(label, value, named)
    numbered = any(char.isdigit() for char in value.plain)
    if (
        label.pointed
        or is_officer(value)
        or (label.field not in ("task", "incident") and (named or numbered))
    ):
        return "plain"
    is_chat = label.verb or _PREPOSITION.match(value.plain) or _kinds_in(value) == [Kind.TALK]
    return "talk" if is_chat else "doubtful"


def _place_fit(label: Mark, value: Passage, named: bool) -> Fit:
    plain, has_place = value.plain, value.has(_PLACE)
    if _STARTS_AS_TALK.match(plain) or (_TIME.fullmatch(plain) and len(plain) > 3):
        return "talk"
    if not has_place and not label.pointed and _PREPOSITION.match(plain) and not named:
        return "talk"
    if _STATE_FIRST.match(plain) and not (named and has_place):
        return "doubtful" if has_place or named else "talk"
    if value.has(_ENDS_AS_A_PLACE) and (has_place or named):
        return "plain"
    if value.has(_ENDS_AS_A_VERB):
        return "doubtful" if label.pointed or (named and " " in plain) else "talk"
    if named and value.typed.split()[-1][0].isupper():
        return "plain" if has_place or label.pointed or not label.verb else "doubtful"
    if not has_place and (label.pointed or label.verb):
        return "plain" if label.pointed else "talk"
    return "doubtful"


def officer_and_rest(clause: Passage) -> tuple[Passage, Passage] | None:
    """An officer, and the talk that runs on: "BC Doe | when you arrive"."""
    officer = clause.before(_OFFICER_ENDS)
    rest = clause[len(officer) :].stripped()
    is_named = _RANKED.match(officer.plain) and not is_talk(officer)
    return (officer.trimmed(), rest) if is_named and rest and not is_said_of_it(rest) else None


def is_said_of_it(rest: Passage) -> bool:
    """Whether these words make what came before the subject of a sentence: "Heritage Park | is full"."""
    return bool(_A_VERB.match(rest.plain))


def is_a_shred(words: Passage) -> bool:
    return bool(_SHRED.fullmatch(words.plain))


def without_dangling(words: Passage) -> Passage:
    """Without the start of a request that was taken from their end: "the pond is dry | so if"."""
    if words.whole_plain.startswith(" ;;", words.end):
        for found in _STARTS_TO_ASK.finditer(words.whole_plain, max(words.start, words.end - 40), words.end):
            if is_a_shred(words.between(found.start(), words.end)):
                return words.between(words.start, found.start()).stripped()
    return words


def without_filler(clause: Passage) -> Passage:
    return clause.stripped().after(_FILLER).trimmed()


def is_aside(words: Passage) -> bool:
    """Whether these words, beside a place, leave it a place: "with people trapped"."""
    return is_filler(words.stripped()) or bool(_WITH.match(words.plain))


def corrects(before: Passage) -> bool:
    """Whether these words end in "sorry" or "make that", so that what follows replaces what was said."""
    return before[-24:].has(_CORRECTS)


def is_a_route(place: Passage) -> bool:
    return bool(_ROUTE.match(place.plain))


def is_incident(clause: Passage, *, is_expected: bool = False) -> bool:
    """Whether it names a kind of incident. Unless one is expected, it must do no more than that."""
    words = without_filler(clause).before(_WITH)
    known = list(_INCIDENT.finditer(words.plain))
    if not known or is_talk(words) or words.has(ADDRESS):
        return False
    is_led_to = words[: known[0].start()].has(_PREPOSITION) and " on fire" not in words.plain
    return is_expected or (known[-1].end() == len(words) and not is_led_to)


def could_be_incident(words: Passage) -> bool:
    """As the "grain bin engulfment" before "at the co-op"."""
    kinds = _kinds_in(words)
    return bool(kinds) and not is_talk(words) and not {Kind.TALK, Kind.LINK}.intersection(kinds[1:] or kinds)


def is_no_incident(value: Passage) -> bool:
    """After the label: a run number, or an incident with its place."""
    is_placed = value.has(_INCIDENT) and value.has(_NAMED_PLACE)
    return is_placed or not re.search("[a-z]{2}", value.plain)


def rejoined(clauses: list[Passage]) -> list[Passage]:
    """In order, with those that stood side by side as they were typed."""
    joined: list[Passage] = []
    for clause in sorted(clauses, key=lambda each: each.start):
        if joined and not clause.whole_plain[joined[-1].end : clause.start].strip(" ,.:"):
            joined[-1] = clause.between(joined[-1].start, max(joined[-1].end, clause.end))
        else:
            joined.append(clause)
    return joined
