"""What a cell is when no label says: a time, a serial number, units, a channel, an address, a call type."""

import re
from collections.abc import Callable, Iterator

from bot.language.dispatch import call_types
from bot.language.dispatch.cells import Cell
from bot.language.dispatch.glossary import Glossary
from bot.language.vocabulary import INCIDENT, LANDMARK, PHONE, ROUTE, SHARED_CHANNEL, STREET

STAMP, WORDS, CODE = "stamp", "words", "code"  # beside the meanings of labels

_LONGEST = 300  # characters with no label or break, past which it is all narrative
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"\d{4}[-/]\d\d[-/]\d\d(?:t(?=\d))?|\d\d?/\d\d?/(?:20)?\d\d|\d\d?-\d\d?-(?:20)?\d\d|\d\d/\d\d(?= \d\d?:)"
    rf"|(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    rf"(?:{_MONTH} \d\d?,? 20\d\d|\d\d?[ -]{_MONTH}[ -](?:20)?\d\d)"
)
_TIME = (
    r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m\b)?(?: [ecmp][sd]t\b|z\b)?(?: \d\d/\d\d(?![/\d]))?"
    r"|\d{4} ?(?:hrs|hours)\b|time out \d\d:?\d\d"
)
NOTHING = re.compile(  # what a system writes in a field that it has no value for
    r"(?i)\W*(?:n/?a|none(?: found| given)?|null|unk(?:nown)?|tbd|0+|unassigned"
    r"|not(?: (?:found|available|assigned|given))?)?\W*"
)
STAMPS = re.compile(rf"(?i)(?<![\w-])(?:(?:{_DATE})(?:{_TIME})?|{_TIME})(?![\d-])")
SERIAL = re.compile(
    r"(?i)(?<![\w.-])(?:#\d{4,}|#?(?:[a-z]{1,5}-?)?(?:(?:20)?\d\d[a-z]{0,3}-\d{4,}(?:-\d+)?|\d{7,}|\d{6}-\d{2,}"
    rf"|(?<=[a-z-])\d{{6}}))(?![\w.-])(?!(?<=\d\d-\d{{4}})(?: [a-z]+){{1,2}} {STREET})"
)
_PHONE = re.compile(rf"(?<![\w-])(?=\S*[ (.-]){PHONE}")
_APPARATUS = "eng|engine|sta|station|tanker|tender|medic|truck|ladder|rescue|squad|batt|battalion"
_UNIT = rf"(?:[a-z]{{1,6}}-?\d{{1,4}}[a-z]?|\d{{1,3}}[a-z]{{1,3}}\d{{1,2}}|(?:{_APPARATUS}) \d{{1,3}})"
UNITS = re.compile(rf"(?i)(?!{ROUTE}){_UNIT}(?:[ ,/]+{_UNIT})*\b")
_UNITS_AT_END = re.compile(rf"(?i)(?<!apt)(?<!lot)(?<!ste)(?<!unit)(?: (?!{ROUTE}|mm){_UNIT})+$")
CHANNEL = re.compile(
    r"(?i)\b(?:(?:fire|ma|fd|county|[uv]) ?)?(?:tac|ops|fg|fireground|ifern|talkgroup|tg|ch|chan|channel)"
    rf"[ -]?\d{{1,3}}[a-z]?\b|\b{SHARED_CHANNEL}"
)
_BOX = re.compile(r"\d\d?-\d{3}[A-Za-z]?")
_BOX_AMONG = re.compile(r" \d\d?-0\d\d(?![\w-])")
_ALARM = re.compile(r"(?i)(?:\d(?:st|nd|rd|th)|second|third) (?:alarm|alm)")
_PARTING = re.compile(
    r"(?i)(?<!\bw)(?<!\bm(?=/a\b))(?<!\bn(?=/a\b))(?<!\b[13](?=/[24]\b))"
    r"/(?! ?(?:exit|mm) ?\d)|,| -+ |[()\[\]]|: "
    # As it would be read over the air: E42 respond to 14 Oak St for a barn fire, switch to TAC 2.
    r"|\b(?:respond(?:ing)?|dispatched) (?:to|for)\b(?: an?\b)?"
    r"|(?<=\w) for (?:an?|the)\b(?: report(?:ed| of an?)\b)?"
    r"|\b(?:(?:switch|go) to|(?:operat(?:e|ing|ions)|respond) on|use)$"
)

_NOT_A_NAME = rf"(?!{INCIDENT}|(?:alarm|alm|story|acres?|cars?|vehicles?|people|patients?|ft|feet)\b)"
_NAME = rf"{_NOT_A_NAME}(?:[a-z][\w.'-]*|\d+(?:st|nd|rd|th)?)"
_WAY = r"(?:[ns][ew]?|[ew]|[nsew]b)\b\.?"
_SUFFIX = rf"(?:{STREET}|(?:run|path|pass|row|cove|cv|trce|trace|pt|bl|pk|hw|ext|pky|tr|wy|cswy)\b)\.?"
_ROAD = (
    rf"(?:(?:{_WAY} )?(?:us hwy \d+|{ROUTE})"
    rf"|(?:{_NAME} ){{1,4}}?{_SUFFIX}(?: {_SUFFIX}(?! cloud))?(?: \d{{1,3}}\b(?! \w))?)"
    rf"(?: {_WAY})?"
)
_HOUSE = r"(?:[nsew]\d+[nsew])?\d{1,6}(?:[a-z]|-\d{1,4}| 1/2)?(?:-? ?(?:blk|block)(?: of)?)?"
_WITHIN = (
    r"(?: (?:(?:at |[@/] ?)?(?:mm|mile marker|exit) ?[\d.]+|(?:apt|lot|ste|suite|unit|bldg|#) ?#?\w{1,5}\b))*"
)
_NUMBERED = re.compile(
    rf"(?i)(?<![\w/-]){_HOUSE} (?!\d{{1,6}} [a-z]+ [a-z])(?:(?<=\d\d ){INCIDENT} )?{_ROAD}{_WITHIN}"
)
_CORNER = re.compile(rf"(?i)\b{_ROAD}(?: ?(?:&|@|\band\b|\bat\b) ?{_ROAD})?{_WITHIN}")
_OPENS_WITH_A_HOUSE = re.compile(rf"(?i){_HOUSE} {_NOT_A_NAME}(?:[a-z]|\d+(?:st|nd|rd|th))")
_HOUSE_TO_THE_END = re.compile(rf"(?i)(?<= ){_HOUSE} {_NOT_A_NAME}(?!veh)[a-z]\S*(?: \S+){{0,3}}$")
_A_PAIR = re.compile(r"[A-Za-z]{3,15} ?/ ?[A-Za-z]{3,15}")  # of cross streets
_TWO_STREETS = re.compile(r"(?i)[\w.' ]{2,30} ?& ?[\w.' ]{2,30}")
_DOOR = re.compile(r"(?i)(?:apt|lot|ste|suite|bldg) #?(?:\d{1,4}[a-z]?|[a-z]\d{0,3})")
_TOWN = re.compile(r"(?i)(?:city|town|village|borough|township) of ((?:[a-z.]+ ?){1,3})")
_LANDMARK = re.compile(rf"(?i)\b{LANDMARK}")
_SENDER = re.compile(
    r"(?i)\b(?:911|cad|dispatch(?:ed)?|communications|ecc|ecom|alert|notification|page|rip (?:and|&|n) run"
    r"|(?:incident|call|event) (?:report|details|information)|new (?:call|incident)|updated?|fyi)\b"
)
_DEPARTMENT = re.compile(
    r"(?i).+ (?:v?fd|fire (?:rescue|dep(?:t|artment)|district|company)|county(?: fire)?|co)\.?"
)
OWN = re.compile(
    r"(?i)(?:for|needs?|we need|requesting|send|stag(?:e|ing)|officer|chief|per chief|authori[sz]ed by|drill"
    r"|this is a drill|to the \w+ alarm"
    r"|\d\d? (?:eng(?:ine)?|tanker|tender|ladder|ambulance|medic|brush(?: truck)?)s?(?=$|,| and| \d))"
    r"\b(?! (?:rd|road|st|street)\b)"
)

_COUNTY_HIGHWAY = re.compile(r"(?i)(?:\d|[&/@]|\b(?:and|at|[nsew]{1,2})) ?ch\b")  # 1200 CH 4


def end_of_place(text: str) -> int:
    """A labelled place may run on into a channel, a serial number or a person's words."""
    roads = {found.end() - len("ch") for found in _COUNTY_HIGHWAY.finditer(text)}
    starts = [
        *(found.start() for found in CHANNEL.finditer(text) if found.start() not in roads),
        *(found.start() for found in SERIAL.finditer(text) if not found[0].startswith("#")),  # a door
        *(found.end() for found in re.finditer(r", ?| - ", text) if OWN.match(text, found.end())),
    ]
    return min(filter(None, starts), default=len(text))


def is_an_address(text: str) -> bool:
    return bool(_OPENS_WITH_A_HOUSE.match(text) or _CORNER.match(text))


def has_a_number(address: str) -> bool:
    return bool(_OPENS_WITH_A_HOUSE.match(address))


def is_whole(address: str) -> bool:
    """Whether it ends where a street does."""
    return bool(_NUMBERED.fullmatch(address) or _CORNER.fullmatch(address))


def without_units(address: str) -> str:
    bare = _UNITS_AT_END.sub("", address if " #" in address else SERIAL.sub("", address).strip())
    return bare if is_whole(bare) else address


def sort(text: str, glossary: Glossary, is_box: Callable[[str], bool]) -> Iterator[Cell]:
    """The fields in some words that have no label, in order."""
    if _is_a_persons(text, glossary):
        yield Cell("own", text)
        return
    if len(text) > _LONGEST:
        head = text[:_LONGEST].rpartition(" ")[0]
        yield from sort(head, glossary, is_box)
        yield Cell("notes", text[len(head) :])
        return
    for meaning, shape in (
        (STAMP, STAMPS),
        (CODE, _PHONE),
        ("incident number", SERIAL),
        ("channel", CHANNEL),
    ):
        if found := shape.search(text):
            yield from sort(text[: found.start()].strip(), glossary, is_box)
            yield Cell(meaning, found[0])
            yield from sort(text[found.end() :].strip(), glossary, is_box)
            return
    if _A_PAIR.fullmatch(text) and not any(call_types.is_a_type(half, glossary) for half in text.split("/")):
        yield Cell("address", re.sub(" ?/ ?", " & ", text))
        return
    for piece in _PARTING.split(text):
        yield from _sort_piece(piece.strip(" -.:#"), glossary, is_box)


def _is_a_persons(text: str, glossary: Glossary) -> bool:
    is_a_call = text.isupper() and _NUMBERED.search(text)  # NEED LIFT ASSIST 14 OAK ST
    return glossary.is_the_plans(text) or bool(OWN.match(text) and not is_a_call)


def _sort_piece(text: str, glossary: Glossary, is_box: Callable[[str], bool]) -> Iterator[Cell]:
    text = re.sub(r"(?i)^(?:at|@|on|in) ?\b| (?:at|@|on|in|reported at)$", "", text).strip()
    first, _, rest = text.partition(" ")
    if not text:
        return
    if (
        _BOX.fullmatch(first)
        or is_box(text)
        or (is_box(first) and not _NUMBERED.match(text) and "-" in first)
    ):
        yield Cell("zone" if not _BOX.fullmatch(first) else "box", text if is_box(text) else first)
        yield from _sort_piece("" if is_box(text) else rest, glossary, is_box)
    elif found := _BOX_AMONG.search(text):
        yield from _sort_piece(text[: found.start()], glossary, is_box)
        yield from _sort_piece(text[found.start() :], glossary, is_box)
    elif _is_a_persons(text, glossary):
        yield Cell("own", text)
    elif glossary.words_for(text):
        yield Cell("type" if call_types.is_a_type(glossary.words_for(text), Glossary()) else CODE, text)
    elif _DOOR.fullmatch(text):
        yield Cell("apartment", text)
    elif UNITS.fullmatch(text) and not call_types.is_a_type(text, glossary):
        yield Cell("units", text)
    elif _ALARM.fullmatch(text):
        yield Cell("alarm", text)
    elif (town := _TOWN.fullmatch(text)) and not _DEPARTMENT.fullmatch(text):
        yield Cell("city", town[1])
    elif _SENDER.fullmatch(text):
        yield Cell("opening", text)
    elif found := _NUMBERED.search(text) or _corner_in(text, glossary) or _house_after_type(text, glossary):
        yield from _sort_piece(text[: found.start()].strip(" -"), glossary, is_box)
        yield Cell("address", found[0])
        yield from _sort_piece(text[found.end() :].strip(" -"), glossary, is_box)
    elif units := _UNITS_AT_END.search(text):
        yield from _sort_piece(text[: units.start()], glossary, is_box)
        yield Cell("units", units[0])
    elif _DEPARTMENT.fullmatch(text) and not re.match(r"(?i)m(?:ut|/?a\b)", text):
        yield Cell("agency", text)
    elif _SENDER.search(text) and _SENDER.sub("", text).strip().casefold() in ("", "fire"):
        yield Cell("opening", text)
    elif call_types.is_a_type(text, glossary) and len(text.split()) < 8:
        yield Cell("type", text)
    elif _OPENS_WITH_A_HOUSE.match(text) or _TWO_STREETS.fullmatch(text):
        yield Cell("address", text)
    elif _SENDER.search(text) and len(text.split()) < 6:
        yield Cell("opening", text)
    elif _LANDMARK.search(text) and len(text.split()) < 5:
        yield Cell("place", text)
    else:
        yield Cell(WORDS if is_prose(text) else CODE, text)


def _corner_in(text: str, glossary: Glossary) -> re.Match[str] | None:
    """A street with no house number. It starts where the call type ends, and never inside a sentence."""
    starts = [word.start() for word in re.finditer(r"\S+", text)][:6]
    for start in starts:
        if start and not call_types.is_a_type(text[:start].strip(), glossary):
            continue
        found = _CORNER.match(text, start)
        first = text[start:].partition(" ")[0]
        is_more_type = call_types.is_a_word(first) and found and len(found[0].split()) > 2
        if found and not is_more_type and not (text[found.end() :].lstrip().startswith("&")):
            return found
    return None


def _house_after_type(text: str, glossary: Glossary) -> re.Match[str] | None:
    """On a street with no suffix, such as 450 S 1300 E."""
    bare = _UNITS_AT_END.sub("", text)
    found = _HOUSE_TO_THE_END.search(bare)
    return found if found and call_types.is_a_type(bare[: found.start()].strip(), glossary) else None


def is_prose(text: str) -> bool:
    """Words, rather than codes. A short word by itself is more often a town's code than its name."""
    tokens = re.findall(r"[^\W_]+", text)
    sayable = [token for token in tokens if call_types.is_sayable(token) and token[1:]]
    if len(tokens) == 1:
        return bool(sayable) and (len(text) > 4 or text.istitle())
    return 2 * len(sayable) >= len(tokens) and any(token[3:] for token in sayable)
