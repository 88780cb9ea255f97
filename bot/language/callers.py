"""Whose request it is, when a dispatcher enters it for a chief who phoned or radioed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import COURTESY, INCIDENT, JOINING, NO_NAME, RANK, STREET, TALK
from bot.plans import Field

_NEXT = any_of("""
    box, bx, needs?, request(?:s|ing)?, stag(?:e|ing), stg, loc(?:ation)?, officer, radio, mission, incident,
    go, authori[sz]ed, caller, agency, drill, reports?, states?, advis(?:es|ed)
""")
_WORD = rf"(?!{TALK}|{NO_NAME}|{JOINING}|{COURTESY}|{_NEXT})(?:(?:st|ft|mt|[a-z])\.|[a-z][\w'/-]{{0,30}})"
_ENDS = rf"(?=$|[,.;:|\n]| [-/\N{{EM DASH}}]|\N{{EM DASH}}| (?:{_NEXT}|{RANK}|per |for |\d\d?-\d))"
_AGENCY = (
    rf"(?P<name>(?:the )?(?!{RANK}){_WORD}"
    rf"(?: (?:(?:of|and|&) )?(?!{RANK})(?:{_WORD}|(?:no\. |#)?\d\d?)){{0,9}}?){_ENDS}"
)
_PERSON = rf"(?P<name>(?:{RANK}\.? )?{_WORD}(?: (?!{INCIDENT}){_WORD}){{0,2}}?(?: \d\d?)?){_ENDS}"
_OPENS = r"(?:^|(?<=[\n,.;|/])|(?<=[,.;|/-] ))"

_FOR = re.compile(rf"\W{{0,3}}for:? {_AGENCY}")
_AGENCY_LABEL = re.compile(
    rf"{_OPENS}(?:(?:requesting )?agency(?: ?:| is)? ?|(?:department|dept) ?: ?)\b{_AGENCY}"
)
_CHIEF_LABEL = re.compile(
    rf"(?:{_OPENS}(?:chief ?: ?|caller(?: ?: ?| is | ))|\bauthori[sz]ed by:? |\bper (?:chief |(?={RANK})))"
    + _PERSON
)
_CHIEF_NEXT = re.compile(rf"[\s,.;:|/\N{{EM DASH}}-]{{1,3}}(?:chief:? |(?={RANK})){_PERSON}")
_OF_THE_SERVICE = re.compile(r"\b" + any_of("v?fd, county, district, department, dept, fire[ /-]rescue"))
_BURNING = any_of("""
    brush, house, structure, grass, woods, forest, wildland, barn, car, vehicle, truck, building, commercial,
    residential, apartment, warehouse, working, large, big, alarm, kitchen, attic, chimney
""")
# Orlando Fire is an agency, and a brush fire is not.
_NO_AGENCY = re.compile(
    rf"\b{_BURNING} fire$|^fire$|\b(?!fire\b){INCIDENT}|\b{STREET}$|\b(?:protection|supply|coverage)$"
)


class Named(NamedTuple):
    field: Field
    words: Passage  # the name with its label
    name: Passage
    sure: bool  # alone in a text, it would still be a piece of a request


def find(request: Passage) -> Iterator[Named]:
    plain = request.plain
    agency = _FOR.match(plain)
    official = bool(agency and _OF_THE_SERVICE.search(agency["name"]))
    if agency and _is_no_agency(request[slice(*agency.span("name"))], official=official):
        agency = None
    agency = agency or _AGENCY_LABEL.search(plain)
    chief = (agency and _CHIEF_NEXT.match(plain, agency.end())) or _CHIEF_LABEL.search(plain)
    if agency:
        yield _named("agency", request, agency, sure=official or bool(chief))
    if chief and _is_a_person(request, chief):
        yield _named("chief", request, chief, sure=False)


def _is_no_agency(name: Passage, *, official: bool) -> bool:
    if name.plain.startswith("the ") and not name.typed[4].isupper():
        return True
    return not official and name.has(_NO_AGENCY)


def _is_a_person(request: Passage, found: re.Match[str]) -> bool:
    """Tells "caller Doe" from "caller hung up"."""
    name = request[slice(*found.span("name"))]
    if re.fullmatch(RANK, name.plain):
        return False
    return not found[0].startswith("caller ") or name.typed.istitle() or bool(re.match(RANK, name.plain))


def _named(field: Field, request: Passage, found: re.Match[str], *, sure: bool) -> Named:
    words, name = request[found.start() : found.end()], request[found.start("name") : found.end()]
    return Named(field, words, name, sure or ":" in words.plain)
