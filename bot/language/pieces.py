"""What may stand beside a command word: a mission, units, positions, a name, a place or a message."""

import re

import phonenumbers

from bot.language import apparatus, boxes, list_shapes, needs, sentences
from bot.language.forms import Details, Readings, either, says, shape
from bot.language.passages import Passage
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import COURTESY, INCIDENT, JOINING, NO_NAME, PHONE, RANK, TALK

_AND = r"(?:,? and |, ?| ?[&+/] ?|\s)"
_UNIT = re.compile(apparatus.UNIT)
_POSITION = r"(?:(?:positions?|pos\.?) ?)?(?:# ?)?[1-9]\d?(?!\w|[-:.]\d)"
_COUNTS = {"tot": "total", "ava": "available", "ema": "emac"}
_COUNTED = any_of("total, tot, available, avail, emac")


def _about(found: re.Match[str]) -> Details:
    return {"about": boxes.normal(found["about"])} if found["about"] else {}


def _units(found: re.Match[str]) -> Details:
    names = (name for unit in _UNIT.finditer(found[0]) for name in apparatus.names(unit[0]))
    return {"units": tuple(dict.fromkeys(names))}


def _positions(found: re.Match[str]) -> Details:
    return {"positions": tuple(dict.fromkeys(_numbers(found)))}


def _phone(found: re.Match[str]) -> Details:
    """A number that cannot be dialled as it stands is handed on, so that the sender can be told why."""
    number = phonenumbers.parse(re.sub(r"[^\d+]", "", found[0]), "US")
    if not phonenumbers.is_valid_number(number):
        return {"text": found[0]}
    return {"phone": phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)}


def _labelled_counts(found: re.Match[str]) -> Details | None:
    names = [_COUNTS[word[:3]] for word in re.findall(_COUNTED, found[0])]
    counts = dict(zip(names, _numbers(found), strict=True))
    return {"counts": counts} if len(counts) == len(names) else None


def _numbers(found: re.Match[str]) -> list[int]:
    return [int(each) for each in re.findall(r"\d+", found[0])]


_NOUN = any_of("mission, request, mutual aid(?: request)?, box")
_OF = r"(?:(?:of|on|for|to|from) )?(?:(?:the|my|our) )?"
_NOT_A_UNIT = r"#?(?=\d|[a-z]{1,2}-?\d{3}|[a-z]{2}-\d)"  # DISREGARD E51 calls off no mission
_BOX = rf"(?P<about>{boxes.NUMBER}(?: [a-z]\b)?|{boxes.NAMED})"

# For a command that takes nothing else, any number is a box.
ANY_NUMBER = shape(rf"{_OF}(?:(?:{boxes.LABEL}|{_NOUN}[ :#]{{1,3}}|{_NOT_A_UNIT}){_BOX}|{_NOUN})", _about)
LONG_NUMBER = shape(rf"{_OF}(?=\d{{3}}|\d\d?-\d){_BOX}", _about)
# Beside positions, counts and times, it takes a label or a shape that only a box or a mission has.
ABOUT = shape(
    rf"{_OF}(?:{boxes.LABEL}|(?:mission[ :#]{{1,3}}|#)?(?={boxes.UNMISTAKABLE}))"
    rf"(?P<about>(?>{boxes.NUMBER})(?: [b-hj-z]\b(?![ -]?\d|')| a(?=$|[,:;.]))?|{boxes.NAMED})"
    r"(?! (?:is|was|has)\b)",
    _about,
)
UNITS = shape(rf"(?:{apparatus.UNIT})(?:{_AND}(?:{apparatus.UNIT})){{0,30}}", _units)
# Its last number may begin what follows, as in "#4 20 min".
POSITIONS = either(
    shape(rf"{_POSITION}(?:{_AND}{_POSITION}){{0,30}}", _positions),
    shape(rf"{_POSITION}(?:{_AND}{_POSITION}){{0,30}}(?=,? {_POSITION})", _positions),
)
# Where a figure is expected next, a bare number is that figure if it can be: "#4 8 on 4/14".
POSITIONS_BEFORE_FIGURE = either(
    shape(rf"{_POSITION}(?:(?!,?\s?\d){_AND}{_POSITION}){{0,30}}", _positions), POSITIONS
)
EVERYONE = says(
    "all(?: units| crews| positions)?, every(?:one|body), (?:the )?(?:whole |entire |strike )?team",
    everyone=True,
)
PHONE_NUMBER = shape(rf"{PHONE}|[2-9]\d\d[ .-]?\d{{4}}", _phone)
COUNTS = [
    shape(rf"(?:{_COUNTED}[ :=]{{0,3}}\d{{1,6}}\b[ ,;\n]{{0,2}}){{1,3}}", _labelled_counts),
    shape(rf"(?:\d{{1,6}} {_COUNTED}[ ,;\n]{{0,2}}){{1,3}}", _labelled_counts),
    shape(
        r"\d{1,6}(?:[ ,/]{1,2}\d{1,6}){2}",
        lambda found: {"counts": dict(zip(_COUNTS.values(), _numbers(found), strict=True))},
    ),
]

_LONGEST_NAME = 10  # words
_MOST_DEVIATED = 7  # words of a name after DEVIATE
_NAME_WORD = re.compile(
    rf"(?!{TALK}|{NO_NAME}|{RANK}|{COURTESY}|{JOINING}|[a-z]{{1,2}}-?\d)"
    r"(?:[a-z][\w'/-]{0,30}|(?<=[a-z] )#?\d\d?)(?![\w'/-])"
)
_LISTED_WORD = re.compile(r"(?=[\w'/#-]{0,30}[a-z\d])[A-Z\d#][\w'/#-]{0,30}(?![\w'/-])")
_IN_A_NAME = re.compile(r"\.? (?:(?:of(?: the)?|and|&|on the|in the|by the|no\.?) )?")
_LETTERS = re.compile(r"[a-z](?: (?:and )?[a-z])*")
_NAMES_GO_ON = re.compile(r"\.?[,;\n] ?(?:and )?")
_RESOURCE = re.compile(list_shapes.RESOURCE)
_NO_PLACE = re.compile(rf"\?|\b{INCIDENT}|^(?:of|for|with|time|point|area|in \d|[\d: ]+(?:[ap]m|hrs)?$)\b")
_ROUTE = re.compile(r"(?!eta\b)\w[^?]{0,200}?(?=[\s,;.]{1,4}eta\b|[\s.]{0,3}$)")
_IN_DOUBT = re.compile(r"\?|\b(?:if|when|unless|maybe|later|tomorrow|tonight|with|by \d|at \d)")
_SIGN = re.compile(r"(?<=\s)[.-](?=\d)|[*_`\"]+$")


def name(typed: str, plain: str, at: int) -> Readings:
    """An agency, an area or a resource, shortest first. Whether there is one so named is not known here."""
    start = at + 4 if plain.startswith("the ", at) and typed[at + 4 : at + 6].istitle() else at
    for _ in range(_LONGEST_NAME):
        if not (word := _NAME_WORD.match(plain, start)):
            return
        if not _LETTERS.fullmatch(plain, at, word.end()):
            yield word.end(), {"text": typed[at : word.end()]}
        if not (joint := _IN_A_NAME.match(plain, word.end())):
            return
        start = joint.end()


def listed_name(typed: str, _plain: str, at: int) -> Readings:
    """An agency as a directory may have it, though `name` takes it for talk: Good Hope, 29 Palms, 07212."""
    start = at
    for _ in range(_LONGEST_NAME):
        if not (word := _LISTED_WORD.match(typed, start)):
            return
        yield word.end(), {"text": typed[at : word.end()]}
        if not (joint := _IN_A_NAME.match(typed, word.end())):
            return
        start = joint.end()


def is_an_agency(text: str) -> bool:
    """Whether ASK, HEARD and DEVIATE all read the whole of it as an agency's name."""
    ends = (end for piece in (name, listed_name) for end, _ in piece(text, fold(text), 0))
    return len(text.split()) <= _MOST_DEVIATED and len(text.rstrip(".")) in ends


def names(typed: str, plain: str, at: int) -> Readings:
    """As many names as follow one another."""
    start = end = at
    while ends := [reach for reach, _ in name(typed, plain, start)]:
        end = ends[-1]
        if not (joint := _NAMES_GO_ON.match(plain, end)):
            break
        start = joint.end()
    if end > at:
        yield end, {"text": typed[at:end]}


def resource(typed: str, plain: str, at: int) -> Readings:
    if found := _RESOURCE.match(plain, at):
        yield found.end(), {"text": typed[at : found.end()]}


def resources(typed: str, plain: str, at: int) -> Readings:
    if (end := needs.list_end(plain, at)) > at:
        yield end, {"text": typed[at:end]}


def place(typed: str, _plain: str, at: int) -> Readings:
    """The rest of the text, unless it is talk, a question or an incident."""
    rest = Passage.of(typed)[at:]
    where = rest.trimmed()
    if where and not sentences.is_talk(where) and not rest.has(_NO_PLACE):
        yield len(typed), {"text": where.typed}


def route(typed: str, plain: str, at: int) -> Readings:
    """As far as a time of arrival, or else the rest of the text, unless that is a question or a condition."""
    if (found := _ROUTE.match(plain, at)) and not _IN_DOUBT.search(found[0]):
        yield found.end(), {"route": typed[at : found.end()]}


def reason(typed: str, plain: str, at: int) -> Readings:
    """The rest of the text, set off by a mark, unless it is a question or a condition."""
    if plain[:at].rstrip().endswith(tuple(",:;.-")) and plain[at:] and not _IN_DOUBT.search(plain, at):
        yield len(typed), {"reason": typed[at:]}


def message(typed: str, plain: str, at: int) -> Readings:
    """The rest of the text, whatever it holds, with any sign or quotation mark that opens it."""
    opening = _SIGN.search(plain[:at]) or _SIGN.match(plain, max(0, at - 1))
    start = opening.start() if opening and plain[opening.start() - 1].isspace() else at
    if plain[at:].strip("?"):
        yield len(typed), {"text": typed[start:]}
