"""A page as a voice should read it to someone who was asleep a moment ago.

Left alone, a voice reads box 5-001 as a subtraction, 17R MM as millimeters and RESPOND letter by letter.
Digits that must be heard one by one are written as words, so that no voice can regroup them.
"""

import re
from collections.abc import Callable

from bot.language.gsm import fold
from bot.language.places.points import Mention, Point
from bot.language.places.reading import mentions
from bot.language.places.streets import MEASURE, STREET, SUFFIXES

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
LETTERS = (
    *("Alpha", "Bravo", "Charlie", "Delta", "Echo", "Foxtrot", "Golf", "Hotel", "India", "Juliet", "Kilo"),
    *("Lima", "Mike", "November", "Oscar", "Papa", "Quebec", "Romeo", "Sierra", "Tango", "Uniform"),
    *("Victor", "Whiskey", "X-ray", "Yankee", "Zulu"),
)
_NAMES = {
    **{str(digit): name for digit, name in enumerate(_DIGITS)},
    **{name[0]: name for name in LETTERS},
    "-": "dash",
    ".": "point",
}
_COMPASS = {"N": "north", "S": "south", "E": "east", "W": "west"}
_ROUTES = {"sr": "state road", "cr": "county road", "us": "U S", "fm": "F M"}
_ROMAN = ("I", "II", "III", "IV", "V", "VI")
_SYMBOLS = {"&": " and ", "@": " at ", "#": " number ", "~": " about "}
_SHORT_FORMS = {
    "apt": "apartment",
    "bldg": "building",
    "deg": "degrees",
    "dept": "department",
    "rte": "route",
    **{f"{letter.lower()}b": f"{side}bound" for letter, side in _COMPASS.items()},
}
# Said letter by letter, like every word in capitals that has no vowel.
_INITIALS = re.compile("ALS|EMA|EMS|EMT|EOC|[CEMP][DS]T|ETA|IC|IC[PS]|ID|MCI|MVA|PO|UHF|US|USNG|[AU]TV|WUI")
_APPARATUS = (
    "ambulance|attack|battalion|boat|brush|car|engine|ladder|medic|quint|rescue|squad|station|tanker|tender"
    "|tower|truck|unit"
)
_PHONE = r"(?:\+?1[ .-]?)?\(?([2-9]\d\d)\)?[ .-]?(\d{3})[ .-]?(\d{4})\b"
_HOUR, _MINUTE = r"([01]\d|2[0-3])", r"([0-5]\d)"
_HOURS = r"(?: ?(?:hours|hrs?|h)\b)"
_NO_ADDRESS = rf"(?! (?:{STREET}|{MEASURE}))"
_CORNER = r"\.? ?[&/@]|\.? (?:and|at) "
_NO_SAINT = r"(?!(?<= (?:st|dr))\.? (?!and |at )(?-i:[A-Z][a-z]))"  # "and Port St. Lucie", "and see Dr Doe"
_NO_NAME = rf"\b(?! (?-i:[A-Z])){_NO_ADDRESS}"  # "by 1400 Broadway" is no time


def speakable(text: str) -> str:
    """Plain text for a text-to-speech voice. Commas and full stops make the pauses."""
    pieces, position = [], 0
    for mention in mentions(text):
        typed = fold(text[mention.start : mention.end])
        pieces += [_prose(text[position : mention.start]), f" {_place(mention, typed)},"]
        position = mention.end
    return _punctuated(" ".join([*pieces, _prose(text[position:])]))


def _spell(text: str) -> str:
    return " ".join(_NAMES[char] for char in text.upper() if char in _NAMES)


def _place(mention: Mention, typed: str) -> str:
    point = mention.reading if isinstance(mention.reading, Point) else None
    if mention.kind == "link":
        return "a map link"
    if mention.kind == "grid":
        return ", ".join(map(_spell, re.findall(r"\w+", point.usng if point else typed)))
    if point and not re.fullmatch(r"(?:\D*\b\d{1,3}\.\d+){2}[^\dNSEWnsew]*", typed):
        return ", ".join(
            f"{_spell(degrees)} degrees, {_spell(minutes)} minutes {_COMPASS[side]}"
            for degrees, minutes, side in re.findall(r"(\d+)-([\d.]+)(\w)", point.ddm)
        )
    # Plain decimal degrees, and whatever is faulty, are read as they were typed.
    numbers = re.sub(
        r"\d+(?:\.\d+)?", lambda number: f" {_spell(number[0])}, ", re.sub(r"(?<!\d)-", " minus ", typed)
    )
    return re.sub(r"\b[NSEW]\b", lambda side: _COMPASS[side[0]], numbers)


def _time(match: re.Match[str]) -> str:
    hour, minute = match[1].zfill(2), match[2]
    said = [_spell(part) if part[0] == "0" else part for part in (hour, minute)]
    return f"{said[0]} {'hundred' if minute == '00' else said[1]} hours"


def _street(typed: str) -> str:
    *names, suffix = typed.split()
    if len(names) > 1 and re.fullmatch(r"(?:[NS]?[EW]|[NS])\.?", names[0], re.IGNORECASE):  # not "14 E St"
        names[0] = "".join(_COMPASS[letter] for letter in names[0].upper().rstrip("."))
    return " ".join([*map(_word, names), SUFFIXES.get(suffix.lower(), _word(suffix))])


def _word(word: str) -> str:
    if word.lower() in _SHORT_FORMS:
        return _SHORT_FORMS[word.lower()]
    if len(word) < 2 or not word.isupper():
        return word
    if re.fullmatch("[NS][EW]", word):
        return _COMPASS[word[0]] + _COMPASS[word[1]]
    if word.lower() in SUFFIXES and word != "WAY":
        return word.title()  # the voice knows better than we do whether St is a saint
    if _INITIALS.fullmatch(word) or re.fullmatch("[B-DF-HJ-NP-TV-XZ]+", word):
        return " ".join(word)
    return word.lower()


def _numbered(match: re.Match[str]) -> str:
    return f"{_word(match[1])} {_spell(match[2])},"


# At each place in the text the first rule that fits is used, and what it says is not read again.
_RULES: list[tuple[re.Pattern[str], Callable[[re.Match[str]], str]]] = [
    (re.compile(pattern, re.IGNORECASE), say)
    for pattern, say in (
        (_PHONE, lambda match: ", ".join(map(_spell, match.groups())) + ","),
        (r"(\d{3})-(\d{4})\b", lambda match: f"{_spell(match[1])}, {_spell(match[2])},"),
        (r"p\.? ?o\.? box (\d+)", lambda match: f"P O box {match[1]}"),
        (r"(box|mission)[ :#]{0,3}((?:[a-z]{1,2}-?)?\d[a-z\d]*(?:-[a-z\d]+)*)\b", _numbered),
        (r"(yes|no|wait|ack|approve|deny|code) (\d{3,5})\b" + _NO_ADDRESS, _numbered),
        (
            rf"({_APPARATUS})[ -]?(?!\d{{3}} \d{{3}})(\d{{1,4}}[a-z]?)\b(?![:.,-]\d){_NO_ADDRESS}",
            _numbered,
        ),
        (r"\d\d-\d{4}\b", lambda match: _spell(match[0]) + ","),
        (r"\d{1,2}:\d\d ?[ap]\.?m\b", lambda match: match[0]),
        (rf"([01]?\d|2[0-3]):{_MINUTE}\b(?!:\d){_HOURS}?", _time),
        (rf"{_HOUR}{_MINUTE}(?:{_HOURS}|(?= [CEMP][DS]?T\b))", _time),
        (rf"(?:(?=0)|(?<=\bby )|(?<=\buntil )|(?<=\bETA )){_HOUR}{_MINUTE}{_NO_NAME}", _time),
        (rf"(?<=\bat ){_HOUR}{_MINUTE}(?=[.,;\n](?!\d)|$)", _time),
        (r"i[ -]?(\d{1,3})(?!\d)", lambda match: f"interstate {match[1]} "),
        (r"(us|sr|cr|fm)[ -]?(\d{1,4})(?!\d)", lambda match: f"{_ROUTES[match[1].lower()]} {match[2]} "),
        (r"m[mp] ?(\d+(?:\.\d+)?)", lambda match: f"mile marker {match[1]} "),
        (rf"(\d{{1,6}}[a-z]?) ({STREET})", lambda match: f"{match[1]} {_street(match[2])}"),
        (rf"(?:(?<=[&/@])|(?<=[&/@] )|(?<=\band ))({STREET}){_NO_SAINT}", lambda match: _street(match[1])),
        (
            rf"((?:[NS]?[EW]|[NS])\.? {STREET}|{STREET}(?={_CORNER})){_NO_SAINT}",
            lambda match: _street(match[1]),
        ),
        (rf"(?<=[^\W\d]) ?/ ?(?={STREET}{_NO_SAINT})", lambda match: " and "),
        (r"\d[\d,]*\.\d+|\d{1,3}(?:,\d{3})+", lambda match: match[0]),
        (r"0\d+\b", lambda match: _spell(match[0])),
        (r"(\d+) x (?=[a-z])", lambda match: f"{match[1]} "),
        (r"type[ -](?-i:(I{1,3}|IV|VI?))\b", lambda match: f"type {_ROMAN.index(match[1]) + 1}"),
        (r"(?<![(\w])(?-i:([A-Z]))\)", lambda match: f". {_spell(match[1])},"),
        (
            r"(?!rt)[a-z]{1,2}-?\d{1,4}[a-z]?\b",
            lambda match: _spell(match[0].replace("-", "")) + ",",
        ),
        (r"[^\W\d_]+(?:'[^\W\d_]+)?|\d+(?:st|nd|rd|th)\b", lambda match: _word(match[0])),
    )
]
_TOKEN = re.compile(r"\w+|.", re.DOTALL)


def _prose(text: str) -> str:
    text = re.sub(r"[ \f]+", " ", fold(text))
    said, position = [], 0
    while token := _TOKEN.match(text, position):
        for pattern, say in _RULES:
            if match := pattern.match(text, position):
                said.append(say(match))
                break
        else:
            match = token
            said.append(_SYMBOLS.get(token[0], token[0]))
        position = match.end()
    return "".join(said)


def _punctuated(text: str) -> str:
    """One mark for each pause, and none that a voice would read aloud or take for markup."""
    text = re.sub(r"[<>*_|\\^{}\[\]\"]", " ", text)
    text = re.sub(r"[\n\r;]", ". ", re.sub(r"[()]", ", ", text))
    text = re.sub(r"[ ,.:!?]{2,}|[,:]$", _pause, text)
    return text.strip(" ,:").removeprefix(". ")


def _pause(marks: re.Match[str]) -> str:
    """The longest of the pauses that fell together."""
    if re.fullmatch(r" \.\d", marks.string[marks.end() - 2 : marks.end() + 1]):  # " .5 miles"
        return marks[0]
    return next((mark for mark in "?!.:," if mark in marks[0]), "") + " "
