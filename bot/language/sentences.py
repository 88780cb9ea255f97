"""What a clause of a request is: an incident, a place, a value that fits its label, or only talk."""

import re
from typing import Literal

from bot.language import apparatus
from bot.language.labels import Mark
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import (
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
from bot.plans import Field

_CORRECTION = any_of("""
    correction, actually, sorry, oops, i meant?, make (?:that|it), should be, it's, it is, scratch that,
    (?:disregard|cancel|ignore) (?:that|(?:my |the )?last(?: text| message)?), no (?:it's|it is|make that)
""")
_ASKING = any_of("""
    hi, hey, hello, ok, okay, yes, yeah, yep, correct, that's (?:correct|right), confirmed, all good,
    (?:looks|sounds) good, (?:can|could) (?:i|we) (?:get|have), (?:can|could) you, (?:i|we)(?: would|'d) like,
    (?:i|we)(?: have|'ve got| got| need| want), (?:i'm|i am|we're|we are) requesting, there's, there is, got,
    have, need, needed, request, requesting, strike, activate, send, (?:give|get|send) (?:me|us), page,
    dispatch, fill, mutual aid, for, a, an, the, our, and, also, now, asap, urgent, new, change, move, moving,
    set, update, on, report of, reported, new incident, (?:have|tell) (?:them|units|everyone)(?: to)?,
    units (?:to|should|can), switch(?: to)?
""")
_FILLER = re.compile(rf"(?:(?:{_CORRECTION}|{_ASKING}|{COURTESY})(?: |$))*+(?:no$|nope$|wait$)?")
_BEFORE_A_PLACE = re.compile(rf"(?:{_CORRECTION} ){{0,3}}")

_TALK = re.compile(rf"(?<![\w'-]){TALK}(?!-| {STREET})|(?<![\w'-]){STATE}$")
_STATE_FIRST = re.compile(STATE)
_INCIDENT = re.compile(rf"\b{INCIDENT}")
_TASK = re.compile(rf"\b{TASK}")
_PLACE = re.compile(rf"{POINT}|\b(?:{STREET}|{ROUTE}|{LANDMARK})")
_NO_STREET_NAME = any_of("at, on, in, near, off, for, with, and, to, of, the, acres?, story, alarm, miles?")
_WORD = r"[\w.'-]{1,20}"
_ADDRESS = re.compile(
    rf"{POINT}|(?<![\w/-])(?:{ROUTE}|\d{{1,6}}(?:[a-z]|-\d{{1,4}}| 1/2)?"
    rf" (?!{_NO_STREET_NAME}){_WORD}(?: (?!{_NO_STREET_NAME}|{INCIDENT}){_WORD}){{0,3}} {STREET})"
)
_PLACE_ENDS = re.compile(rf"(?:{POINT}|\b(?:{STREET}|{ROUTE}|{LANDMARK}))\.?(?= )| (?=for )")
_GRID = rf"(?:grid|usng|gps|coords|coordinates) (?={POINT})"
_AT = re.compile(rf"(?:^| )(?:(?:located )?at (?:{_GRID})?|@ ?|{_GRID})")
# "On" only joins an incident to its place, but "behind" and "2 miles north of" are part of the place.
_DISTANCE = r"(?:\S{1,5} (?:miles?|mi|blocks?) )?"
_RELATIVE = any_of(
    f"off, behind, by, across, between, next to, past, {_DISTANCE}(?:north|south|east|west) of"
)
_ON = re.compile(rf"(?:^| )(?:(?:on(?! fire)|near|in) |(?={_RELATIVE}))|^to ")
_IN_WORDS = re.compile(r" (?:with|the) ")
_WITH = re.compile(" with ")
_OFFICER = re.compile(rf"{RANK}\.? [a-z]")
_PHONE = re.compile(rf"(?:(?:cell|phone|ph|tel|mobile|at)\W{{1,3}})?{PHONE}")
_CALL_SIGN = re.compile(apparatus.UNIT)
_PLACEHOLDER = re.compile(
    any_of("tbd, tba, to follow, unknown, pending, none, n/a, later, not (?:yet|sure|set)")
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
        return not (clause.has(_INCIDENT) and clause.has(_ADDRESS))
    return not (clause.has(_INCIDENT) or is_officer(clause) or is_call_sign(clause) or clause.plain == "go")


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
    return "talk" if label.verb or _PREPOSITION.match(value.plain) else "doubtful"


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


def pick(clause: Passage, *, expected: bool) -> dict[Field, Passage]:
    """The incident and location in a clause without labels.

    Where they are `expected`, as after a box number, any words in the right order will do. Elsewhere it takes
    a known kind of incident or an address, and no talk.
    """
    picked = _place_first(clause, expected) or _incident_first(clause.after(_FILLER), expected)
    picked = {field: trimmed for field, part in picked.items() if (trimmed := part.trimmed())}
    if len(picked) == 2:  # "with people trapped" is no reason to doubt an incident and its address
        return picked if expected or not any(is_talk(part.before(_WITH)) for part in picked.values()) else {}
    return {} if any(map(is_talk, picked.values())) else picked


def _place_first(clause: Passage, expected: bool) -> dict[Field, Passage]:
    """As in "14 Oak St" and "at 14 Oak St for a house fire"."""
    clause = clause.after(_BEFORE_A_PLACE)
    place = clause.after(_AT).after(_ON)
    address = _ADDRESS.match(place.plain)
    incident = _INCIDENT.search(place.plain, address.end() if address else 0)
    if not incident:
        if address:
            return {"location": place}
        pointed = len(place) < len(clause) and not place.has(_AT)
        suits = (clause.has(_PLACE) and not clause.has(_AT)) or (pointed and not place.typed.islower())
        return {"location": place} if expected and (suits or _AT.match(clause.plain)) else {}
    ends = [found.end() for found in _PLACE_ENDS.finditer(place.plain, 0, incident.start())]
    if not ends or not place[: ends[-1]].has(_PLACE) or place[ends[-1] :].has(_AT):
        return {}
    where, what = place[: ends[-1]], place[ends[-1] :].stripped().after(_FILLER)
    if len(place) == len(clause) and not re.search(rf"{POINT}|\b(?:{STREET}|{ROUTE})", where.plain):
        return {}  # a school fire, a mill fire
    return {"location": where, "incident": what}


def _incident_first(clause: Passage, expected: bool) -> dict[Field, Passage]:
    """As in "house fire" and "house fire at 14 Oak St"."""
    known = _INCIDENT.search(clause.plain)
    at = _AT.search(clause.plain)
    if not known or (at and at.start() < known.start()):
        what = clause[: at.start()] if at else None
        if not (expected and at and what) or is_talk(what) or re.search(r"\d", what.plain):
            return {}
        return {"incident": what, "location": clause[at.end() :]}
    if not expected and clause[: known.start()].has(_PREPOSITION) and " on fire" not in clause.plain:
        return {}
    rest = clause[known.end() :]
    start, end = _where(rest)
    if not expected and start == len(rest) and rest and not rest.plain.startswith((" with ", " w/")):
        return {"incident": clause} if rest.has(_INCIDENT) else {}
    return {"incident": clause.through(rest[:start]), "location": rest[end:]}


def _where(rest: Passage) -> tuple[int, int]:
    """Where the word that joins an incident to its place starts and ends, in what follows the incident."""
    plain = rest.plain
    sure = [found.span() for found in [_AT.search(plain)] if found]
    sure += [(found.start(), found.start()) for found in [_ADDRESS.search(plain)] if found]
    first = min(sure, default=(len(plain), len(plain)))
    joiners = [found for found in _ON.finditer(plain) if found.start() < first[0]]
    for joiner, until in zip(joiners, [*(each.start() for each in joiners[1:]), first[0]], strict=False):
        words = rest[joiner.end() : until]
        leads_to_it = first[0] == first[1] < len(plain) and not joiner[0].strip()
        if leads_to_it or not words or words.has(_PLACE) or words.typed.istitle():
            return joiner.span()
    if not sure and not joiners and rest.has(_PLACE) and not rest.has(_INCIDENT) and not rest.has(_IN_WORDS):
        return 0, 0
    return first
