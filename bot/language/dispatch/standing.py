"""Pages that call nobody out: a cancellation, a closing report, a notice."""

import re

from bot.language.dispatch.cells import Cell
from bot.language.vocabulary import INCIDENT

_ENDED = r"cancel(?:l?ed|lation)?|disregard|closed|cleared|completed?|unfounded|false alarm|duplicate"
_SAYS_SO = re.compile(
    rf"(?i)(?:(?:call|incident|event|cad|response|all units) )?(?:{_ENDED})"
    r"(?: (?:call|incident|event|response|report|per .*|by .*))?|(?:call|incident|unit) times|final report"
)
_SAYS_SO_LAST = re.compile(rf"(?i)\b(?:call|incident|event) (?:{_ENDED})$")
_NO = re.compile(r"(?i)no?|false|0|n/a")
_STATUS = re.compile(r"(?:call|incident|event)?(?:status|dispo(?:sition)?)")
_CLOSING_TIME = re.compile(r"(?:call|incident|event|time)?(?:closed?|completed?)(?:time)?")
_NOTICE = re.compile(
    r"(?i)\b(?:out of service|back in service|oos|(?:road|street|bridge|lane) clos(?:ed|ure)|burn ban"
    r"|maintenance|meeting|reminder|announcement|info(?:rmation)? only)\b"
)
_TROUBLE = re.compile(
    rf"(?i)\b(?:{INCIDENT}|alarm|rescue|medical|cover|move[ -]?up|stand-?by|mutual|m/a\b|need|request|send)"
)
_TIME = re.compile(r"[\d/:-]*\d:\d\d[\d:]*|\d[\d/-]{5,}")


def ended(labelled: list[Cell]) -> str:
    """The words by which it says that the incident is over. Notes do not count: they may be of one unit."""
    meanings, in_notes = {cell.meaning for cell in labelled}, False
    is_a_units = "units" in meanings and "type" not in meanings  # a change of one unit's status
    if labelled and _SAYS_SO.fullmatch(labelled[0].label) and not _NO.fullmatch(labelled[0].text):
        return labelled[0].label
    for cell in labelled:
        words = _TIME.sub("", cell.text).strip(" -!.()")
        if _CLOSING_TIME.fullmatch(cell.key) and _TIME.match(cell.text) and not in_notes:
            return cell.label
        found = _STATUS.fullmatch(cell.key) and re.match(rf"(?i)(?:{_ENDED})\b", words)
        if found and not (is_a_units and cell.key == "status"):
            return found[0]
        in_notes = cell.meaning in ("notes", "units") or (in_notes and not cell.meaning)
        if not in_notes and (found := _SAYS_SO_LAST.search(words)):
            return found[0]
        if cell.meaning in ("", "opening", "type", "incident number") and not in_notes:
            pieces = (piece.strip() for piece in re.split(r" - |[/,()]", words))
            if said := next(filter(_SAYS_SO.fullmatch, pieces), ""):
                return said
    return ""


def notice(said: list[str]) -> str:
    """The words that make it one, if its type and notes tell of no trouble and ask for nothing."""
    found = _NOTICE.search(whole := "; ".join(said))
    return found[0] if found and not _TROUBLE.search(whole) else ""
