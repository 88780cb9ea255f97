"""A speaker cannot rub out: "14 Oak Street, no sorry, 40 Oak Street" is put as what they ended by saying."""

import re

from bot.language.numerals import NUMBER_WORD
from bot.language.places.streets import STREET
from bot.language.vocabulary import INCIDENT

_TAKES_BACK = r"(?:(?:i'm )?sorry|i mean|correction|make that|scratch that|no,? wait|excuse me|actually)"
SLIP = rf"(?i:[.,]? (?:(?:no|oh|or|wait),? )?(?:{_TAKES_BACK}[.,]? ){{1,3}}(?:(?:it's|that's) )?)"

_HOUSE = rf"(?:\d+|{NUMBER_WORD})(?:[ -](?:{NUMBER_WORD}|oh|hundred|thousand)\b){{0,4}}"
_KIND = rf"(?:(?!an? |the |for )[a-z]+ ){INCIDENT}"
_ENDS = r"(?:$|[.,;]| (?:box|stag\w+|we|i|need|cross|near|between|in)\b)"
_ANY = re.compile(SLIP)
# What is taken back, if the same kind of thing follows. Whatever is `kept` was not said again.
_SLIPS = [
    re.compile(rf"(?i)\b{form}")
    for form in (
        rf"(?P<kept>^|(?:at|is|fire) ){_HOUSE}(?: {STREET})?(?:{SLIP}|, no, )(?={_HOUSE} {STREET})",
        rf"(?P<kept>{_HOUSE} ){STREET}{SLIP}(?!cross |stag|the )(?=(?-i:[A-Z\d]))(?={STREET}{_ENDS})",
        rf"(?P<kept>){_KIND}{SLIP}(?:an? )?(?={_KIND})",
        rf"(?P<kept>stag(?:e|ing) (?:is )?(?:at )?)the \w+(?: \w+){{0,2}}?{SLIP}(?:at )?(?=the )",
    )
]


def as_corrected(speech: str) -> str:
    for slip in _SLIPS if _ANY.search(speech) else ():
        speech = slip.sub(r"\g<kept>", speech)
    return speech
