"""Takes Social Security numbers and what identifies a patient out of a text, before anything stores it.

It goes by shapes and labels. It errs toward keeping: a lost address or reply code would do more harm.
"""

import re

from bot.language.tidying import tidy

REMOVED = "(removed)"

_DASH = r"[-\u2010-\u2015\u2212]"
_NINE_DIGITS = rf"\d{{3}}(?:{_DASH}|[ .])?\d\d(?:{_DASH}|[ .])?\d{{4}}"
_IS = r"(?:\s?(?:number|num|no\.?|is|[:#=-])){0,3}\s?"
_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|[a-z]{3,9}\.? \d\d?,? \d{4}|\d\d? [a-z]{3,9} \d{4}|\d{6,8}"
_PATIENT = r"(?:patient|pt\.?)"
_WORD = r"(?!(?:at|in|to|from|on|is|has|was|with|and|needs?|dob|mrn|ssn|staging|go)\b)[^\W\d_][\w'\u2019-]*"
_NAME = rf"{_WORD}(?:,? {_WORD}){{0,2}}"
_FACILITY = r"(?!Care|Transport|Collection|Medical|Tower|Entrance|Parking|Drop|Services)"

_SHAPES = (
    rf"(?<![\d-])\d{{3}}{_DASH}\d\d{_DASH}\d{{4}}(?!\d)",
    rf"\b(?:ssn?|social(?: security| sec\.?)?){_IS}(?:{_NINE_DIGITS}|\d{{4}})(?!\d)",
    rf"\b(?:dob|d\.o\.b\.?|date of birth|birth ?date){_IS}(?:{_DATE})",
    rf"\b(?:mrn|medical record){_IS}[a-z]{{0,3}}-?\d[\w-]*",
    rf"\b{_PATIENT}(?:['\u2019]?s)? named?\b(?: is)?[ :=-]*{_NAME}",
    rf"\b{_PATIENT} {_NAME}(?=,? (?:dob|mrn|ssn)\b)",
    rf"\b{_PATIENT} ?: ?(?-i:(?=[A-Z][a-z]+,? [A-Z])){_NAME}",
    rf"(?<!-)\b(?-i:patient (?:is )?{_FACILITY}[A-Z][a-z]+(?: [A-Z][a-z]+){{1,2}})",
)
_PRIVATE = re.compile("|".join(_SHAPES), re.IGNORECASE)
_BARE = re.compile(rf"(?<![\d.-]){_NINE_DIGITS}(?!\d)")


def redact(text: str) -> str:
    """The very same text if it holds nothing private."""
    cleaned, count = _PRIVATE.subn(REMOVED, tidy(text))
    return cleaned if count else text


def redact_fields(fields: dict[str, str]) -> dict[str, str]:
    return {name: redact(value) for name, value in fields.items()}


def redact_personal(text: str) -> str:
    """For a line about a person, where nine digits with no label can be nothing else."""
    return _BARE.sub(REMOVED, redact(text))
