"""Box numbers as they are spelled around the country, and mission numbers."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from bot.language.numerals import NUMBER_WORD, number
from bot.language.tidying import any_of
from bot.language.vocabulary import STREET, TALK

_DASH = r"[-\N{EM DASH}]"
_SPOKEN_DASH = " (?:dash|hyphen) "
_MISHEARD = r"(?:(?<=oh )|(?<=zero ))(?:too?|won)\b"
_SAID = rf"(?:{NUMBER_WORD}|(?:double )?(?:oh|o|zero)\b|hundred|thousand(?: and)?|{_MISHEARD})"
_SOUNDS_LIKE = {"to": "two", "too": "two", "won": "one"}
_SPOKEN = rf"(?:{NUMBER_WORD}|(?:double )?oh\b|double (?:o|zero)\b|o(?= o\b))(?:[ -]{_SAID}){{0,4}}"
_COUNTED = any_of(
    "stor(?:y|ies), acres?, alarm, cars?, vehicles?, engines?, people, patients?, min(?:ute)?s?"
)
# In "box 123 - 14 Oak St" and "box 123 - 2 story house", the second number starts the next clause.
_STARTS_A_CLAUSE = rf"(?:[ -]{_COUNTED}|(?: (?!at |on |fire )[a-z][\w.']{{0,20}}){{1,3}} {STREET})"
_PART = rf"(?:\d{{1,5}}[a-z]?|[a-z])(?![\w'])(?!-{_COUNTED})"
_NO_NAME = any_of("truck, elder, car, van, trailer, alarm, number, num, no, for, at, on, in, to, of, and, a")

_DICTATED = (
    rf"(?:\d{{1,5}}|{_SPOKEN}|[a-z]{{1,2}})"
    rf"(?:{_SPOKEN_DASH}(?:{_SPOKEN}|\d(?: \d){{1,3}}\b|{_PART})){{1,2}}"
)
_SPACED = rf"\d{{1,5}}(?: {_DASH} ?|{_DASH} |--|\N{{EM DASH}}| (?=0))\d{{1,5}}\b(?!{_STARTS_A_CLAUSE})"
_TYPED = rf"(?:[a-z]{{1,3}}-?)?\d{{1,6}}[a-z]?(?:-{_PART}|[./]\d{{1,4}}\b){{0,3}}(?!\w)"

_SPELLED_OUT = r"\d(?: (?:\d|oh|o|zero)\b){3}"  # 5 oh oh 1

NUMBER = f"(?:{_SPELLED_OUT}|{_DICTATED}|{_SPACED}|{_TYPED})"
NAMED = rf"(?!{_NO_NAME}|{TALK})[a-z]{{2,15}} \d{{1,3}}-\d{{1,3}}\b"  # EASTON 12-3
LABEL = r"(?:box|bx)(?: alarm| card)?(?: number| num| no)?(?: is| should be| to)?[ :=#.-]{0,3}"
_MISSION_NUMBER = rf"\d\d{_DASH}\d{{4}}(?![\w-])"
_CARD_NUMBER = rf"\d\d?{_DASH}0\d\d(?![\w-])"
UNMISTAKABLE = f"(?:{_MISSION_NUMBER}|{_CARD_NUMBER})"  # these need no label

_BOX = re.compile(
    rf"\b(?:(?P<other>p\.? ?o\.?|post office|rr ?\d\d?,?|lock|knox|(?<=[a-z] )drop|mail) )?"
    rf"(?:{LABEL}|(?:bo[cxzs]x?|b[ip]x|bxo|[vn]ox|obx|card) #?(?=\d)|b ?(?={_CARD_NUMBER}))"
    rf"(?P<number>{NUMBER}|{_SPOKEN}|{NAMED}|[b-z] \d{{1,5}}\b)"
    rf"(?P<letter> [a-z](?![\w'&/-])(?!\.? (?:\w{{1,20}} )?{STREET}| ?\d))?"
)
_UNLABELLED = re.compile(
    rf"(?<![\w./#-])#?(?P<number>\d \d{{3}}\b|{NUMBER}|{_SPOKEN})(?P<label> box\b(?! ?\d))?"
)
_STARTS_AFRESH = re.compile(rf"(?: [a-z.]{{1,20}}){{1,4}} {STREET}|(?<!\d\d)(?: [a-z]+){{1,2}}s\b")
_SIDE = re.compile(
    rf"[ -](north|south|east|west)\b(?: side| end)?(?! (?:(?!at |on )[a-z]+ ){{0,2}}{STREET})"
)  # of 410-N
_RUN_ON = re.compile(r"(?<=\d{3})(?!st\b|nd\b|rd\b|th\b)[a-z](?=[a-z])")  # 5-001at
_BESIDE_THE_DASH = re.compile(r"(?<=\d)(?:[=_*](?=0\d)|[:,](?=0\d[1-9]\b))")  # as keys, or dictation's guess
_LEADING_ZEROS = re.compile(r"(?<=-)0+(?=\d)")
_SPARE_ZEROS = re.compile(r"-?0*(?=0[1-9]$)")
_OH_FOR_ZERO = re.compile(r"\b\d{1,3}[ -]?[o0]{1,2}(?:\d|(?<=-[o0]{2})l)\b")
_NUMBERS_A_PLACE = re.compile(
    r"(?:\b"
    + any_of(
        "at, apt, unit, suite, lot, room, hwy, highway, route, rt, sr, cr, us, mm, exit, station, engine"
    )
    + r"|@) ?$"
)
_MISSION = re.compile(rf"(?<![\w-])(?:mission(?: number| no)?[ :#.]{{1,3}}|#)?(?P<number>{_MISSION_NUMBER})")
_ITS_NUMBER = r"(?: ?(?:number|num|nbr|no|id)\b\.?| ?#)"
# A dispatch system's number for an incident, which may look just like a mission's.
INCIDENT_NUMBER = re.compile(
    rf"(?i)\b(?:(?:(?:cad|master|our|county) )?(?:inc|incident|cad|cfs|run|event|evt){_ITS_NUMBER}?"
    rf"|(?:call|case|report|alarm|dispatch){_ITS_NUMBER})(?: is)?[ :=#.-]{{0,4}}"
    rf"(?:[a-z]{{1,4}}-?)?(?:(?:20)?\d\d{_DASH}\d{{4,8}}|\d{{6,9}})(?![\w-])"
)
_ADDRESS_GOES_ON = re.compile(rf"(?: (?!stag|loc)[\w.']{{1,20}}){{1,2}} {STREET}")


class Mention(NamedTuple):
    start: int
    end: int
    box: str
    is_sure: bool  # by its label or its shape; 5001 may as well be a house number


@lru_cache(16)  # every command that may open with a number asks
def normal(plain: str) -> str:
    """A folded box or mission number as the directory spells it: "5 dash 001" is 5-001."""
    spelled = re.sub(rf"\b(?:{_SPELLED_OUT}|{_SPOKEN})", lambda run: _digits(run[0]), plain)
    spelled = re.sub(r"\b\d(?: \d\b)+", lambda run: run[0].replace(" ", ""), spelled)
    return re.sub(rf"{_SPOKEN_DASH}| ?{_DASH}{{1,2}} ?|(?<=\d) (?=0)", "-", spelled).upper()


def _digits(spoken: str) -> str:
    """Of "five oh oh one", "fifty oh one" or "five thousand one"."""
    digits, zeros = "", 0
    for word in re.findall(rf"\d|{_SAID}", spoken):
        if word.startswith(("hundred", "thousand")):
            zeros = 2 if word == "hundred" else 3
            digits += "0" * zeros
        else:
            word = _SOUNDS_LIKE.get(word, word)
            more = "00" if word.startswith("double") else "0" if word in ("o", "oh") else str(number(word))
            digits, zeros = digits[: len(digits) - min(zeros, len(more))] + more, 0
    return digits


def bare(box: str) -> str:
    return re.sub(r"[\W_]", "", box).casefold()


def find_boxes(text: str, plain: str, known: tuple[str, ...] = ()) -> list[Mention]:
    """Each box with its label, in order. One of the `known` boxes needs none, however it is spelled."""
    spellings = {bare(box): box for box in known}
    plain = _RUN_ON.sub(";", _BESIDE_THE_DASH.sub("-", plain))
    plain = _OH_FOR_ZERO.sub(lambda found: found[0].replace("o", "0").replace("l", "1"), plain)
    found, taken = [], set[int]()
    for each in _BOX.finditer(plain):
        end = each.end() if _ends_in_letter(text, each) else each.end("number")
        known_end = _known_end(plain, each.start("number"), end, spellings)
        if not known_end and ". " in each[0] and _STARTS_AFRESH.match(plain, each.end("number")):
            continue  # "Tanker box. 1250 Oak St", "I don't know the box. 2 engines"
        end = known_end or end
        box = normal(plain[each.start("number") : end])
        side = None if known_end else _SIDE.match(plain, end)
        if side and (sided := spellings.get(bare(box) + side[1][0])):
            box, end = sided, side.end()
        found += [] if each["other"] else [Mention(each.start(), end, _with_zeros(box, known) or box, True)]
        taken.update(range(each.start(), end))
    for each in _UNLABELLED.finditer(plain):
        start, typed = each.start("number"), each["number"]
        if start in taken or _NUMBERS_A_PLACE.search(plain, max(0, start - 12), start):
            continue
        if re.fullmatch(_CARD_NUMBER, typed):
            found.append(Mention(*each.span(), normal(typed), True))
        elif (each["label"] or " dash " in typed) and (box := _with_zeros(normal(typed), known)):
            found.append(Mention(*each.span(), box, True))
        elif end := _known_end(plain, start, each.end("number"), spellings):
            box = spellings[bare(normal(plain[start:end]))]
            is_sure = bool(each["label"]) or (
                "-" in box and ("-" in typed or (len(bare(box)) > 3 and not typed.isdecimal()))
            )
            if is_sure or len(box) > 2:
                found.append(Mention(each.start(), each.end() if each["label"] else end, box, is_sure))
    return sorted(found)


def _with_zeros(box: str, known: tuple[str, ...]) -> str:
    """The one known box that "5-2" or "five oh two" can be: 5-002."""
    zeros = _LEADING_ZEROS if "-" in box else _SPARE_ZEROS
    alike = [each for each in known if "-0" in each and zeros.sub("", each) == zeros.sub("", box)]
    if bare(box) in map(bare, known):
        return box if box in known else ""
    return alike[0] if len(alike) == 1 else ""


def _known_end(plain: str, start: int, end: int, spellings: dict[str, str]) -> int:
    """Dictation runs a box into the house number after it, so the longest known beginning counts."""
    ends = [end, *(at for at in range(end - 1, start, -1) if plain[at] == " ")] if spellings else []
    return next((at for at in ends if bare(normal(plain[start:at])) in spellings), 0)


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
    anothers = {found.end() for found in INCIDENT_NUMBER.finditer(plain)}
    for found in _MISSION.finditer(plain):
        if found.end() not in anothers and not _ADDRESS_GOES_ON.match(plain, found.end()):
            yield *found.span(), normal(found["number"])
