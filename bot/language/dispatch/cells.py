"""Cuts a page at its labels, and at the marks that part one field from the next."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.dispatch.call_types import goes_on_with
from bot.language.dispatch.glossary import Glossary, key_of
from bot.language.vocabulary import STREET

UNKNOWN = "unknown"  # the meaning of a label that is in no glossary

_BREAK = re.compile(r"[\n;|*~^\u2022]+|//+|\\+| >+ |[-=_]{3,}")
_POINTER = re.compile(r"(?<=[A-Za-z#.)12]) ?(?::(?!(?<=\d:)\d\d| ?@)|=)|(?<=[A-Za-z]) ?#(?! ?[:=])")
_TIGHT_COLON = re.compile(r"(?<=\S):(?!(?<=\d:)\d\d\b|[\s/])")
_WORD = re.compile(r"[A-Za-z]+[12]?\.?|#")
_BRACKETED = re.compile(r"[\[<]([A-Za-z][A-Za-z #]{0,24})[\]>]:?")
_BARE = re.compile(r"([A-Za-z][A-Za-z #./-]{0,24}?)(?: -+ ?|- |$)")
_NEEDS_NO_COLON = re.compile(
    r"(?i)\b(?:(?<!p\.o\. )(?<!po )(?<!knox )"
    r"(?:(?:fire |ma )?box(?: area| alarm)?|bx) ?(?=(?:[a-z]{1,3}-?)?\d)"
    r"|(?:x-?sts?|x-?streets?|cross (?:streets?|sts?|of)|btwn|^between|c/s)\b\.?"
    rf"|(?<!\d )(?<![-/])x(?= (?!and |at |{STREET})(?:[\w.']+ ){{1,3}}{STREET})"
    r"|(?:inc|incident|cfs|event|cad|run|call)(?: (?:no|num|number)\.?)? (?=[a-z]{0,4}-?\d[\d-]{5}|\d{4,5}$)"
    r"|(?:esn|esz|beat|zone|map|grid|pri|priority) (?=[a-z]?\d))(?![:=#]| [:=#])"
)
_DASHED = re.compile(r"(?i)(?!cross-|x-?st)([a-z]{1,8})-(?=\w)")  # LOC-14 OAK ST
_A_WHOLE_ADDRESS = re.compile(rf"(?i) ?\d+ (?:[\w.']+ ){{1,4}}{STREET}")
_SERIAL_NEXT = re.compile(r" ?[\w-]{3}")
_HOUSE_NUMBER = re.compile(r"(?i)(?:^|[a-z/,] ?)(?<!hwy )(?<!us )(?<!sr )(?<!cr )\b\d+ (?:[nsew] )?$")
_LONGEST = 4  # words in a label
_EDGES = " ,/-:=.\"'"


class Cell(NamedTuple):
    meaning: str  # empty with no label
    text: str
    label: str = ""  # as typed, if a colon or the like pointed it out

    @property
    def key(self) -> str:
        return key_of(self.label)


def without_parting_colons(text: str, glossary: Glossary) -> str:
    """Where no colon follows a label, they only part the fields, as semicolons would."""
    if text.count(":") - text.count(": ") < 3 or len(colons := list(_TIGHT_COLON.finditer(text))) < 3:
        return text
    words = (re.split(r"\W", text[max(0, colon.start() - 24) : colon.start()])[-1] for colon in colons[1:])
    return (
        text if any(not word or glossary.meaning_of(word) for word in words) else _TIGHT_COLON.sub(";", text)
    )


def cells_of(text: str, glossary: Glossary) -> list[Cell]:
    text = _BRACKETED.sub(lambda found: f"\n{found[1]}:" if glossary.meaning_of(found[1]) else found[0], text)
    stretches = [each.strip() for each in _BREAK.split(text) if each.strip()]
    headed = [_headed(stretch, glossary) for stretch in stretches] if text.count(";") < 2 else []
    rows = {cell.meaning for cell in headed if cell}
    if len(rows) < 3 or rows.isdisjoint(("type", "address")):  # it is no table
        headed = [_dashed(stretch, glossary) for stretch in stretches]
    cells: list[Cell] = []
    for stretch, whole in zip(stretches, headed, strict=True):
        for cell in [whole] if whole else _cut(stretch, glossary):
            is_owed = cells and cells[-1].meaning and not cells[-1].text
            if is_owed and not cell.meaning:  # its label stood on the line above
                cells[-1] = cells[-1]._replace(text=cell.text)
            elif cell.meaning or cell.text:
                cells.append(cell)
    return cells


def _headed(stretch: str, glossary: Glossary) -> Cell | None:
    """A line that opens with a label and has no colon, as the rows of a table do."""
    if _POINTER.search(stretch):
        return None
    if (found := _BARE.match(stretch)) and (meaning := glossary.meaning_of(found[1])):
        return Cell(meaning, stretch[found.end() :].strip(_EDGES), found[1])
    words = stretch.split(" ")
    for count in range(min(_LONGEST, len(words) - 1), 0, -1):
        label = " ".join(words[:count])
        if (meaning := glossary.meaning_of(label)) not in ("", "own") and label[2:] and label[-1].isalpha():
            return Cell(meaning, " ".join(words[count:]).strip(_EDGES), label)
    return None


def _dashed(stretch: str, glossary: Glossary) -> Cell | None:
    """Only the chief fields, since TAC-2 is a name and SUB-STATION a word."""
    found = _DASHED.match(stretch)
    if not found or _POINTER.search(stretch):
        return None
    if (meaning := glossary.meaning_of(found[1])) in ("type", "address", "cross streets", "box"):
        return Cell(meaning, stretch[found.end() :].strip(_EDGES), found[1])
    return None


def _cut(stretch: str, glossary: Glossary) -> Iterator[Cell]:
    meaning, label, start = "", "", 0
    for pointer in _POINTER.finditer(stretch):
        is_a_number = pointer[0].endswith("#")
        before = stretch[start : pointer.end() if is_a_number else pointer.start()]
        at, found = _label_ending(before, glossary, opens=not start, awaits=bool(meaning))
        is_a_door = re.search(rf"(?i)\d.* {STREET} ?#$", before) or not _SERIAL_NEXT.match(
            stretch, pointer.end()
        )
        if found == UNKNOWN and meaning in ("", UNKNOWN) and _ends_a_field(before):
            yield from _with_bare_labels(Cell(meaning, before.strip(_EDGES), label), glossary)
            meaning, label, start = "", "", pointer.end()
        elif found and (not is_a_number or found == "box" or (found == "incident number" and not is_a_door)):
            yield from _with_bare_labels(Cell(meaning, before[:at].strip(_EDGES), label), glossary)
            meaning, label, start = found, before[at:], pointer.end()
    yield from _with_bare_labels(Cell(meaning, stretch[start:].strip(_EDGES), label), glossary)


def _ends_a_field(before: str) -> bool:
    """A colon may only part two fields: GRASS FIRE: 77 LAKE ST: KISSIMMEE."""
    value, _, word = before.rpartition(" ")
    return goes_on_with(value, word) or bool(_A_WHOLE_ADDRESS.fullmatch(before))


def _label_ending(before: str, glossary: Glossary, opens: bool, awaits: bool) -> tuple[int, str]:
    """Where the label at the end of some words starts, and what it means. The longest that is known wins."""
    reach = max(0, len(before) - 48)
    starts = [word.start() for word in _WORD.finditer(before, reach)][-_LONGEST:]
    starts = [at for at in starts if re.fullmatch(r"(?:[A-Za-z ._/#()-](?!, ))*[12]?", before[at:])]
    is_whole = opens and starts[:1] == [0]
    for at in starts:
        first, _, rest = before[at:].partition(" ")
        if glossary.meaning_of(rest) and _is_the_values(before[:at], first, awaits):
            continue
        if meaning := glossary.meaning_of(before[at:]):
            # "Caller Location" is not the location.
            is_anothers = at and is_whole and glossary.meaning_of(before[:at]) == "ignore"
            if is_anothers:
                return 0, "ignore"
            if meaning in ("type", "address", "box") and (other := _NOT_THIS_ONE.search(before, 0, at)):
                return other.start(), "ignore"
            is_qualified = is_whole and len(starts) == 2 and not awaits and _QUALIFIER.match(before)
            qualifier = _ONLY_QUALIFIES.search(before, 0, at)
            return 0 if is_qualified else qualifier.start() if qualifier else at, meaning
    if not starts:
        return 0, ""
    last = starts[-1]
    for at in range(last + 1, len(before) - 2):  # run together: 14 OAK STCITY:
        if (meaning := glossary.meaning_of(before[at:])) in _RUN_TOGETHER and not is_whole:
            return at, meaning
    return 0 if is_whole else last, UNKNOWN


_QUALIFIER = re.compile(
    r"(?i)(?:cad|call|incident|inc|event|fire|ems|primary|initial|current|assigned|dispatch|alarm|full)\b"
)
_ONLY_QUALIFIES = re.compile(
    r"(?i)\b(?:additional|addl|primary|initial|current|assigned|nearest|closest|new|updated|corrected) $"
)
_NOT_THIS_ONE = re.compile(r"(?i)\b(?:old|previous|prev|prior|former|caller'?s?|rp|complainant) $")
_RUN_TOGETHER = ("type", "address", "place", "city", "cross streets", "box", "units", "notes")


def _is_the_values(value: str, word: str, is_labelled: bool) -> bool:
    """In "CALL: BARN FIRE BOX: 5-002" the label is not FIRE BOX."""
    if value.strip():
        return goes_on_with(value, word)
    return is_labelled and word == "FIRE"


def _with_bare_labels(cell: Cell, glossary: Glossary) -> Iterator[Cell]:
    """A few labels need no colon: BOX 5-002, XST ELM."""
    meaning, label, start = cell.meaning, cell.label, 0
    for found in _NEEDS_NO_COLON.finditer(cell.text) if meaning != "own" else ():
        value, first = cell.text[start : found.start()], found[0].partition(" ")[0]
        is_a_name = (meaning in ("place", "address") and not value) or (
            first.casefold() == "cross" and _HOUSE_NUMBER.search(value)
        )
        if not is_a_name and (meaning != "notes" or glossary.meaning_of(found[0]) == "box"):
            value += first if _is_the_values(value, first, bool(meaning)) else ""
            yield Cell(meaning, value.strip(_EDGES), label)
            meaning, label, start = glossary.meaning_of(found[0]), "", found.end()
            meaning = "incident number" if meaning == "type" else meaning
    yield Cell(meaning, cell.text[start:].strip(_EDGES), label)
