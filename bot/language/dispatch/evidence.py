"""Whether a machine wrote a text. No one mark shows it, since people use labels, slashes and capitals too."""

import re

from bot.language.boxes import INCIDENT_NUMBER
from bot.language.dispatch import shapes
from bot.language.dispatch.cells import UNKNOWN, Cell
from bot.language.dispatch.glossary import EVERYDAY, Glossary
from bot.language.dispatch.wrapping import has_markup
from bot.language.vocabulary import ROUTE, STREET

_ENOUGH = 2
_PUNCTUATED = re.compile(
    r'[:=#|*~/\n\t\]]|;\S|","|\d{6}|\d\d-\d{4}|^[^a-z]*[;,-][^a-z]*[;,-][^a-z]*$|^[^a-z]{25,200}; b'
)
_SPOKEN_FIRST = re.compile(
    r"(?i)\W{0,3}(?:\d\d-\d{4}\W+)?(?:(?:yes|no|wait|unable|ack) \d{3,5}\b|(?:liked|loved|emphasi[sz]ed) \W"
    r"|(?:tell|log|sitrep|approve|deny)\b(?! (?:cabin|home|truck|pile)))"
)
_CUT = re.compile(r"(?<=\S);(?=\S)|(?<=[\w)]{2})/(?=\w{2})|[|~^]|\*+|//|(?<=[A-Z]),(?=\w)|\t")
_STARRED = re.compile(r"\* [^*\n]+ \* ")
_LISTED = (";", ",", " - ", " / ", "\n")
_CROSS_OR_UNIT = re.compile(r"(?:; |/ |\n)(?:(?:X|(?i:btwn|between)) |[A-Z]{1,3}\d{1,3}\b(?! [A-Z]+\b))")
_NO_UNIT = "mm|apt|lot|ste|bldg|rm|tac|ops|fg|ch"
_UNITS_LAST = re.compile(
    rf"(?i)(?:\d|\b{STREET})(?: (?!{ROUTE}|{_NO_UNIT})[a-z]{{1,4}}\d{{1,3}}){{2,20}}(?: \d{{4}})?$"
)
_ASKS = re.compile(
    r"\b(?:NEED|SEND|REQ|WANT|STAG|OFFICER|CHIEF|RADIO|MISSION|(?:WE|I|ME|US|HAVE|NO|NOT|FOR|GO)\b(?![- ]\d)"
    r"|EN ?ROUTE|ON ?SCENE|RESPONDING|ARRIV|RELEAS|CLEAR"
    r"|ENGINE|TANKER|TENDER|LADDER|\d [A-Z ]*(?:TRUCK|AMBULANCE|MEDIC|TEAM|BOAT))"
)
_OUR_NUMBER = re.compile(r"\d\d-\d{4}")
_SAYS_WHO = re.compile(r"(?i)for\b|chief|per |authori")
_TALK = re.compile(r"\b(?:[Ww]e|I|[Pp]lease|them|me|us|our|[Cc]an you)\b(?![-.]| ?\d)")


def may_be_a_page(text: str) -> bool:
    """Cheap, so that an ordinary text is soon let go."""
    return bool(_PUNCTUATED.search(text) or _ends_in_units(text)) and not _SPOKEN_FIRST.match(text)


def _ends_in_units(text: str) -> bool:
    """In capitals with no marks at all, a page still ends in the units due, and asks for nothing."""
    is_likely = text[-1:].isdecimal() and text.isupper() and "BOX " in text
    return is_likely and bool(_UNITS_LAST.search(text[-120:])) and not _ASKS.search(text)


def is_worth_sorting(text: str, labelled: list[Cell], forwards: bool) -> bool:
    return bool(
        _machines_labels(labelled)
        or _is_a_form(labelled)
        or len(_CUT.findall(text)) > 1
        or _is_a_list(text)
        or has_markup(text)
        or shapes.STAMPS.search(text)
        or shapes.SERIAL.search(text)
        or _ends_in_units(text)
        or (forwards and text.isupper())
    )


def is_a_page(text: str, labelled: list[Cell], cells: list[Cell], glossary: Glossary, forwards: bool) -> bool:
    """`labelled` are its cells as its labels cut them, and `cells` the same once their shapes are known."""
    if len({cell.key for cell in labelled if glossary.is_the_plans(cell.label)}) > 1:
        return False  # one of the plan's own forms
    meanings, own = {cell.meaning for cell in cells}, [cell.text for cell in cells if cell.meaning == "own"]
    numbers = [cell for cell in cells if cell.meaning == "incident number"]
    is_whole = "type" in meanings and not meanings.isdisjoint(("address", "point"))
    is_shouted = is_whole and " ".join(c.text for c in cells if c.meaning in ("type", "address")).isupper()
    is_forwarded = forwards and is_whole and not own
    marks = len(_machines_labels(labelled)) + sum([
        any(cell.label or not _OUR_NUMBER.fullmatch(cell.text) or is_shouted for cell in numbers),
        any(cell.label for cell in numbers),
        is_whole and bool(_STARRED.match(text) or INCIDENT_NUMBER.search(text)),
        is_whole and _is_a_list(text) and bool(INCIDENT_NUMBER.search(text) or "cross streets" in meanings),
        text.count("[") > 2 and _is_a_form(labelled),
        2 * has_markup(text),
        bool(INCIDENT_NUMBER.match(text)) and not is_whole and any(cell.label for cell in cells[1:]),
        shapes.STAMP in meanings,
        len(_CUT.findall(text)) > 1 and len(cells) > 2,
        is_forwarded and not numbers and sum(map(text.count, _LISTED)) > 2,
        _is_a_form(labelled) and not _OUR_NUMBER.match(text),
        is_whole and (_ends_in_units(text) or any(c.meaning == "units" and not c.label for c in cells)),
    ])  # fmt: skip
    asks = any(not _SAYS_WHO.match(words) for words in own)
    # A person's request is weaker evidence against a page when it is in other letters than the rest.
    against = asks * (1 if is_shouted and not text.isupper() else 2)
    against += any(_TALK.search(cell.text) for cell in labelled if not cell.meaning)
    return bool(marks) and marks + is_shouted + is_forwarded - against >= _ENOUGH


def _is_a_list(text: str) -> bool:
    """People list things too, but seldom cross streets or units, in capitals."""
    if max(text.count(","), text.count(" - ")) > 3:
        return True
    is_listed = _CROSS_OR_UNIT.search(text) and max(map(text.count, _LISTED)) > 2
    return bool(is_listed) and 4 * sum(map(str.islower, text)) < len(text)


def _machines_labels(labelled: list[Cell]) -> set[str]:
    return {cell.key for cell in labelled if cell.label and cell.meaning not in ("own", UNKNOWN)} - EVERYDAY


def _is_a_form(labelled: list[Cell]) -> bool:
    return {"type", "address"} <= {c.meaning for c in labelled if c.key not in ("", "what", "where")}
