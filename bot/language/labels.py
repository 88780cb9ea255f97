"""The words that name a request's fields, and when such a word is only part of a name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language import boxes
from bot.language.numerals import NUMBER_WORD
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import LANDMARK, RANK, SHARED_CHANNEL, STREET, TASK
from bot.plans import Field

_OF_RADIOS = any_of("coverage, comms, communications?, systems?, cache, network, outage, repeaters?, support")
_STAGE_SLIPS = (
    r"(?:(?!staged)stag[a-z]{0,4}|st[a-z]g(?:e|ing)|sta[fhb]e|satge|stgae|stge|staigng|them meet)"
    r"(?= at| @| in | behind)"
)
_LABELS: dict[Field, str] = {
    "officer": r"(?:staging|stg)(?: area)? (?:officer|ofc|manager|mgr|contact), officer, ofcr?, oic, poc, "
    rf"(?:report(?:ing)? to|rpt to|contact(?: is)?|see|ask for|meet|check in with)(?=:? (?:{RANK}|batt))",
    "staging": rf"(?:staging(?:'s)?|stg|stage|{_STAGE_SLIPS}|(?:meet(?: at)?|report to)(?=:))"
    "(?: area| location| loc| point| site| them| units| everyone)?",
    "location": r"(?:incident )?(?:location|loc|address|addr), where(?=:)",
    "channel": r"(?:radio |tac )?(?:channel|chan|ch|talk ?group|tg|freq|frequency), "
    rf"radio(?= (?:on )?tac|:? ?(?:tac ?\d|{SHARED_CHANNEL}))",
    "radio_id": rf"radio(?! {_OF_RADIOS})(?: id| call ?sign| designation)?, call ?sign",
    "task": r"mission(?: description)?, msn, task(?! force), assignment",
    "incident": r"inc(?:ident)?(?: type)?(?! at\b| command), type(?: of incident)?(?! \d| i{1,3}\b), nature",
}
_MOVED = r"(?:has |is )?(?:been |being )?(?:moved|moving|changed|relocated) to"
_LABEL = re.compile(
    r"\b(?<!<!)(?<![@#])(?:"  # @channel is no label
    + "|".join(f"(?P<{field}>{any_of(words)})" for field, words in _LABELS.items())
    + rf"|(?P<tac>(?=(?:ma |fire )?tac ?-?(?:\d|{NUMBER_WORD}))))"
    r"(?P<colon>\*? ?[:=]\*?\s?)?"
    rf"(?:(?P<moved> {_MOVED}\b:?)|(?P<verb> ?(?:(?:is|will be|should be)(?: now)?|now(?= at))\b:?))?"
    r"(?:(?P<at> ?(?:at\b|@):?)| to(?! follow)\b)?"
)

_OPENS = re.compile(r"(?:^|[\n,.;:!?|/*(\u2022\N{EM DASH}-]) ?$")
_NEGATED = re.compile(
    r"\b" + any_of("not, don't, never, no longer, stop") + r"(?: move| change| use)?(?: the)? $"
)
_IN_A_PHRASE = re.compile(
    r"(?:\b" + any_of("at, on, near, off, to, from, of, by, in, behind, old") + r"|@)(?: the)? $"
)
_NOTHING = re.compile(r"\.? ?(?:$|[;!?)])")
_CHANGED = re.compile(r"\b(?:change|move|moving|set|update|switch)(?: the)? $")
# Stage Rd is a street, but staging may be on St Cloud Rd or Hwy 192.
_STREET_NEXT = re.compile(rf" (?:coach|{STREET})")
_STREET_BEGINS = re.compile(r" (?:st|dr|hwy|highway|route|rte?|court)\.? (?!and |at |near |stag)\w")
_HOUSE_NUMBER = re.compile(r"(?:^|\bat|[,;\n@]) ?\d{1,6}[a-z]?(?: [nsew]{1,2}\.?)? $")
_NAME_WORD = rf"(?: (?!{TASK}|stag|loc|officer|at |on |in |to |for )[a-z']{{1,20}})"
_STREET_SOON = re.compile(rf"{_NAME_WORD}{{0,2}} {STREET}")
_NAME_GOES_ON = re.compile(rf"{_NAME_WORD}{{0,2}} {LANDMARK}|[,.\n]| (?:on|near|in|staging|officer)\b")
_NUMBER_NEXT = re.compile(r" ?(?:ma |fire )?\w{0,9} ?\d")

_ABBREVIATED = ("stg", "loc", "addr", "ofc", "ofcr", "ch", "chan", "freq", "msn", "inc")
_ALSO_NAMES = ("mission", "radio", "channel", "chan", "ch")
_ONLY_OPENING = ("task", "assignment", "incident", "inc", "type", "nature")


class Mark(NamedTuple):
    """A label with its joining words, or a mission number with its label."""

    start: int
    end: int
    field: Field | None  # None for a mission number
    number: str = ""
    pointed: bool = False  # a colon, "at" or "moved to" says that a value follows
    verb: bool = False  # "is", after which may come a value or any remark


def find_marks(request: Passage) -> list[Mark]:
    """The marks in a request, in order."""
    plain = request.plain
    candidates: list[tuple[int, Mark | re.Match[str]]] = [
        *((start, Mark(start, end, None, number)) for start, end, number in boxes.find_missions(plain)),
        *((found.start(), found) for found in _LABEL.finditer(plain)),
    ]
    marks: list[Mark] = []
    for start, candidate in sorted(candidates, key=lambda each: each[0]):
        previous = marks[-1] if marks else None
        if previous is None or start >= previous.end:
            marks.extend([candidate] if isinstance(candidate, Mark) else _label(candidate, previous))
    return marks


def _label(found: re.Match[str], previous: Mark | None) -> Iterator[Mark]:
    field: Field = next((field for field in _LABELS if found[field]), "channel")
    if found["colon"] or _is_label(found, field, previous):
        changed = _CHANGED.search(found.string, max(0, found.start() - 12), found.start())
        pointed = bool(found["colon"] or found["at"] or found["moved"] or changed)
        yield Mark(found.start(), found.end(), field, pointed=pointed, verb=bool(found["verb"]))


def _is_label(found: re.Match[str], field: Field, previous: Mark | None) -> bool:
    plain, word, end = found.string, found[field] or "", found.end()
    before = plain[max(previous.end if previous else 0, found.start() - 30) : found.start()]
    opens = bool(_OPENS.search(before))
    is_place = field in ("staging", "location")
    if previous and not previous.number and not before.strip(" ") and plain[previous.end - 1] != "\n":
        return False  # the first word of a value: staging Mission Inn
    if _NOTHING.match(plain, end) or (plain.startswith(".", end) and word not in _ABBREVIATED):
        return False
    if _NEGATED.search(before) or (before.strip() == "no" and not found["verb"]):
        return False
    if re.search(r"\bbetween $|\b(?:and|&) $", before) and word == "mission" and not found["verb"]:
        return bool(re.match(rf" (?:to )?{TASK}", plain[end : end + 24]))
    if _IN_A_PHRASE.search(before) and not before.endswith(
        ("them to ", "units to ", "report to ", "respond to ")
    ):
        return field in ("channel", "radio_id") and bool(_NUMBER_NEXT.match(plain, end))
    if word in _ONLY_OPENING and not opens:
        return False
    if found["verb"] or found["moved"] or (found["at"] and is_place):
        return True
    if _STREET_NEXT.match(plain, end):
        return is_place and bool(_STREET_BEGINS.match(plain, end)) and not _HOUSE_NUMBER.search(before)
    if word in _ALSO_NAMES:
        return not (_STREET_SOON.match(plain, end) or (not opens and _NAME_GOES_ON.match(plain, end)))
    return True
