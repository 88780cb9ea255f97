"""Box numbers as they are spelled around the country, and mission numbers."""

import re
from collections.abc import Iterator
from functools import lru_cache

from bot.language.numerals import DIGIT_WORD, digits
from bot.language.tidying import any_of
from bot.language.vocabulary import STREET, TALK

_DASH = r"[-\N{EM DASH}]"
_SPOKEN_DASH = " (?:dash|hyphen) "
_SPOKEN = rf"{DIGIT_WORD}(?: {DIGIT_WORD}){{0,4}}"
_COUNTED = any_of(
    "stor(?:y|ies), acres?, alarm, cars?, vehicles?, engines?, people, patients?, min(?:ute)?s?"
)
# In "box 123 - 14 Oak St" and "box 123 - 2 story house", the second number starts the next clause.
_STARTS_A_CLAUSE = rf"(?:[ -]{_COUNTED}|(?: (?!at |on |fire )[a-z][\w.']{{0,20}}){{1,3}} {STREET})"
_PART = rf"(?:\d{{1,5}}[a-z]?|[a-z])(?![\w'])(?![ -]{_COUNTED})"
_NO_NAME = any_of("truck, elder, car, van, trailer, alarm, number, num, no, for, at, on, in, to, of, and, a")

_DICTATED = (
    rf"(?:\d{{1,5}}|{_SPOKEN}|[a-z]{{1,2}})"
    rf"(?:{_SPOKEN_DASH}(?:{_SPOKEN}|\d(?: \d){{1,3}}\b|{_PART})){{1,2}}"
)
_SPACED = rf"\d{{1,5}}(?: {_DASH} ?|{_DASH} |--|\N{{EM DASH}}| (?=0))\d{{1,5}}\b(?!{_STARTS_A_CLAUSE})"
_TYPED = rf"(?:[a-z]{{1,3}}-?)?\d{{1,6}}[a-z]?(?:-{_PART}|[./]\d{{1,4}}\b){{0,3}}(?!\w)"

NUMBER = f"(?:{_DICTATED}|{_SPACED}|{_TYPED})"
NAMED = rf"(?!{_NO_NAME}|{TALK})[a-z]{{2,15}} \d{{1,3}}-\d{{1,3}}\b"  # EASTON 12-3
LABEL = r"(?:box|bx)(?: alarm| card)?(?: number| num| no)?(?: is| should be| to)?[ :=#.-]{0,3}"
_MISSION_NUMBER = rf"\d\d{_DASH}\d{{4}}(?![\w-])"
_CARD_NUMBER = rf"\d\d?{_DASH}0\d\d(?![\w-])"
UNMISTAKABLE = f"(?:{_MISSION_NUMBER}|{_CARD_NUMBER})"  # these need no label

_BOX = re.compile(
    rf"\b(?:(?P<other>p\.? ?o\.?|post office|rr ?\d\d?,?|lock|knox|drop|mail|not) )?{LABEL}"
    rf"(?P<number>{NUMBER}|{_SPOKEN}|{NAMED}|[b-z] \d{{1,5}}\b)"
    rf"(?P<letter> [a-z](?![\w'&/-])(?!\.? (?:\w{{1,20}} )?{STREET}| ?\d))?"
)
_UNLABELLED_BOX = re.compile(rf"(?P<number>{_CARD_NUMBER})")
_MISSION = re.compile(rf"(?<![\w-])(?:mission(?: number| no)?[ :#.]{{1,3}}|#)?(?P<number>{_MISSION_NUMBER})")
_ADDRESS_GOES_ON = re.compile(rf"(?: (?!stag|loc)[\w.']{{1,20}}){{1,2}} {STREET}")


@lru_cache(16)  # every command that may open with a number asks
def normal(plain: str) -> str:
    """A folded box or mission number as the directory spells it: "5 dash 001" is 5-001."""
    spelled = re.sub(rf"\b{_SPOKEN}|\b\d(?: \d\b)+", lambda run: digits(run[0]), plain)
    return re.sub(rf"{_SPOKEN_DASH}| ?{_DASH}{{1,2}} ?|(?<=\d) (?=0)", "-", spelled).upper()


def find_boxes(text: str, plain: str) -> Iterator[tuple[int, int, str]]:
    """Where each box stands with its label, and its number."""
    if found := _UNLABELLED_BOX.match(plain):
        yield *found.span(), normal(found["number"])
    for found in _BOX.finditer(plain):
        if not found["other"]:
            end = found.end() if _ends_in_letter(text, found) else found.end("number")
            yield found.start(), end, normal(plain[found.start("number") : end])


def _ends_in_letter(text: str, box: re.Match[str]) -> bool:
    """BOX 123 A is a box, but "box 123 a house fire" and "box 123 I need it now" are sentences."""
    if not box["letter"] or not box["number"].isdecimal():
        return False
    letter, after = text[box.end() - 1], text[box.end() : box.end() + 2]
    if not after.startswith(" ") or letter not in "aAiI":
        return True
    return letter == "A" and after.islower()


def find_missions(plain: str) -> Iterator[tuple[int, int, str]]:
    """Where each mission number stands with its label, and the number."""
    for found in _MISSION.finditer(plain):
        if not _ADDRESS_GOES_ON.match(plain, found.end()):
            yield *found.span(), normal(found["number"])
