"""The words that give a grid card its shape: its labels, its headings and its sections."""

import re
from dataclasses import dataclass
from functools import lru_cache

from bot.directory import levels
from bot.directory.columns import CARD_HEADINGS, Table, heading_key
from bot.directory.destinations import STAGING, Destination, cover_of
from bot.language.tidying import any_of
from bot.plans import Plan

# Beside the headings of the cards table.
_LABELS = {
    heading_key(label): key
    for key, labels in {
        "requester": """Department, Fire Department, Agency, FD, Community, Town, City, City/Town, Village,
            Municipality, Fire Company, Fire District, Jurisdiction, Stricken Department, Stricken Community,
            Host Department, Home Department, Issuing Department, Requesting Community""",
        "box": """Box Card, Box Alarm Card, Running Card, Alarm Card, MABAS Box, MABAS Box Alarm, MABAS Card,
            Box ID, Card ID, Fire Box, Response Card, Box/Card""",
        "covers": """Area, Location, Box Area, Box Location, District, Zone, Response Zone, Response District,
            Location/Area, Area/Location, Area or Location, Area Covered, Coverage Area, Territory,
            Address, Description, Response Area/Location""",
        "incident": "Type, Incident, Type of Incident, Type of Alarm, Type of Call, Nature, Emergency Type",
        "reviewed": "Revised, Revision Date, Date Revised, Last Revised, Updated, Last Updated",
        "effective": "Eff, Eff Date, Issued, Date Issued",
        "division": "Div, MABAS Div",
    }.items()
    for label in labels.split(",")
}
LEVELS = re.compile(
    r"(?:(?:box|mabas|response) )?(?:alarms?|alm|levels?|lvl|assignments?|response)(?: ?/? ?levels?)?"
    r"(?: ?#| no\.?)?:?|level of (?:alarm|response)",
    re.IGNORECASE,
)
_SECTION = re.compile(
    r"(?:(?P<own>local|department|own)|(?P<aid>mabas|mutual[ -]aid))"
    r"(?: (?:dispatch|response|box|alarms?|area|levels?|assignments?|only))+:?|mutual[ -]aid:?",
    re.IGNORECASE,
)
FOOT = re.compile(
    r"[*†]|(?:inter-? ?divisional|info(?:rmation)?|notes?|remarks?|comments?|legend|key|extra|additional"
    r"|special (?:instructions?|information)|\w+ choice)\b",
    re.IGNORECASE,
)

COVER = any_of(r"""
    cover(?:age|ing|s)?, (?:changes?|ch(?:n?ge?)?\.?)[ /-]?(?:(?:of|in)[ -])?(?:quarters?|qu?r?tr?s?),
    c\.?[ /-]?(?:of?\.?[ /-]?|/ ?)q(?:trs?|uarters|s)?, move[ -]?ups?, back[ -]?fill(?:s|ing)?,
    fill[ -]?ins?, stand[ -]?bys?, transfers?, relocat(?:e|ions?)
""")
# A unit that comes off cover to the fire.
MOVES_UP = (
    rf"\b(?:(?:(?:mov(?:es?|ed|ing)(?: up| in)? )?(?:from|off) (?:the |their |its )?{COVER}"
    rf"(?: to (?:the )?(?:scene|fire))?|{COVER} to (?:the )?(?:scene|fire)|move[sd] (?:up|in)\b(?! to))"
    r"|move[sd] (?:up |in )?to (?:the )?(?:scene|fire))"
)
STATION = r"(?:sta(?:tion)?|stn)\b\.? ?#? ?\d+[a-z]?\b|sta(?:tion)?\d+[a-z]?\b|(?:hq|headquarters)\b"
_HOUSE = r"(?:to|in|into) (?:the |our )?(?:station|sta|stn|hq|headquarters|fire ?house)\b"
_TO_COVER = re.compile(rf"\b{COVER}|\b{_HOUSE}")
_AT_THE_FIRE = re.compile(r"\bstand[ -]?by (?:at|on|in) (?:the )?(?:scene|staging)|\bscene stand[ -]?by")
# These mean cover only in a heading. A fill site is where tenders draw water.
_ALSO_COVER = re.compile(
    r"(?:^|(?<=\bto )|(?<=\bstation )|(?<=\bsta )|(?<=\bhouse ))fills?\b(?![ -](?:site|point))"
    r"|\b(?:quarters|qtrs|cq|m/u|stb?y|sit[ -]?ins?|cvr|cov)\b"
)
_WHERE = re.compile(
    rf"\b(?:{COVER}|{STATION}|(?:to|the|our|at|on|in|into|for|go(?:es)?"
    r"|fire ?house|fire|fireground|scene|incident|staging|station|sta"
    r"|quarters|due|respond(?:ing)?|response|assignments?|compan(?:y|ies)|cos?|units?|apparatus)\b)"
)
_BAND = re.compile(r"(?:special(?:ty)?|equip\w*|change|of|department|town|officers?|\W)*")
_OF_ANY_KIND = re.compile(
    r"\b" + any_of("special\\w*, spec, other, misc\\w*, equip\\w*, additional, support, resources?, aid")
)
_FOR_NOTES = re.compile(
    r"\b"
    + any_of("""
        notes?, notif\\w+, remarks?, comments?, info\\w*, instructions?, radio, channels?, freq\\w*,
        contacts?, phones?, dispatch\\w*, staging (?:area|location), tones?, actions?, alerts?,
        call ?backs?, recall
    """)
)
_STATIONS = re.compile(
    r"(?:(?:to|at|cover(?:ing)?) )?(?:sta(?:tion)?|stn)s?\W*(?:no|number|covered|to cover)?\W*"
)
# What cards call each kind, whatever the plan does.
_KINDS = {
    name: kind
    for kind, names in {
        "Engine": "e, eng, engine",
        "Tender": "tender, tnd, tndr",
        "Tanker": "tanker, tkr",
        "Truck": "truck, trk",
        "Ladder": "l, lad, ladder",
        "Tower": "tower, twr",
        "Squad": "sq, sqd, squad",
        "Rescue": "rescue",
        "Ambulance": "a, amb, ambo, ambul, ambulance, ems",
        "Chief": "chief, chf, officer, chief officer, command officer",
        "Brush Truck": "brush, grass",
        "ALS Ambulance": "als",
        "BLS Ambulance": "bls",
        "Boat": "boat",
    }.items()
    for name in names.split(", ")
}


def label_key(text: str, cards: Table) -> str | None:
    """The field of a card that a label names."""
    key = cards.key_of(text)
    if key in CARD_HEADINGS:
        return key
    return _LABELS.get(heading_key(text.partition("(")[0])) if len(text) < 60 else None


def section_in(text: str) -> str:
    """LOCAL DISPATCH AREA is "own", and MABAS BOX ALARM is "aid". Other words are neither."""
    return (found.lastgroup or "aid") if (found := _SECTION.fullmatch(text)) else ""


def is_band(text: str) -> bool:
    """Whether it only adds to the headings above or below it, as "To cover" does."""
    plain = _plain(re.sub(r"\(.*\)", "", text)) or _plain(text)
    return bool(LEVELS.fullmatch(text) or (len(plain) < 60 and _BAND.fullmatch(_WHERE.sub("", plain))))


def speaks_of_cover(text: str) -> bool:
    plain = _AT_THE_FIRE.sub("", _plain(text))
    return bool(_TO_COVER.search(plain) or _ALSO_COVER.search(plain))


def where_in(text: str) -> Destination | None:
    """Where units go, if that is all that a text says: "Scene", "To cover Sta 2"."""
    plain = _plain(text)
    if len(plain) > 60 or re.search(r"\w", _WHERE.sub("", plain)):
        return None
    if re.search(MOVES_UP, plain):
        return Destination(from_cover=True)
    if (station := re.search(STATION, text, re.IGNORECASE)) and "stag" not in plain:
        return cover_of(station[0])
    if speaks_of_cover(plain):
        return cover_of()
    return STAGING if re.search("scene|fire|incident|staging|respon|due", plain) else None


def level_and_where(text: str) -> tuple[str, Destination | None]:
    """Of "2nd Alarm (cover)". The level is empty if it says only where."""
    if (where := where_in(text)) and (where != STAGING or re.search(r"(?i)\bto\b|scene", text)):
        return "", where
    for gap in re.finditer(r"[ (:\n-]+", text):
        before, after = text[: gap.start()], text[gap.end() :]
        for level, rest in ((before, after), (after, before)):
            if (
                levels.is_a_level(level)
                and re.search(rf"(?i){COVER}|scene", rest)
                and (where := where_in(rest))
            ):
                return level, where
    return text, None


def kind_named(text: str, plan: Plan) -> str:
    """The resource that is all that a text says, in the card's own word for it. Else empty."""
    words = re.sub(r"[^\w/&]+", " ", re.sub(r"\(s\)|['\u2019]s\b", "", text)).split()
    if not 0 < len(words) < 6:
        return ""
    words[-1] = _singular(words[-1])
    name = " ".join(words)
    if kind := _KINDS.get(name.casefold()):
        return kind
    if len(units := plan.units_in(name)) != 1 or plan.team_named(name):
        return ""
    titles = (units[0], *plan.traits_of(name).names)
    return next((t for t in titles if t.casefold() == name.casefold() and not t.islower()), name.title())


def _singular(word: str) -> str:
    return re.sub(r"(?i)(?<=\w\w[^su])(?<!^ems)(?<!^als)(?<!^bls)s$", "", word)


def _hint(heading: str) -> str:
    """As in "Cover (engines)"."""
    return heading.partition("(")[2].rstrip(")")


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


@dataclass(frozen=True, slots=True)
class Heading:
    """What a column asks for."""

    text: str
    resource: str = ""  # empty if each cell says its own
    destination: Destination = STAGING
    is_known: bool = True
    holds_notes: bool = False
    holds_stations: bool = False  # for the cover beside it


class Headings:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.read = lru_cache(1024)(self._read)

    def names_a_kind(self, text: str) -> bool:
        heading = self.read(text)
        return len(text) > 1 and heading.is_known and bool(heading.resource or heading.destination.is_cover)

    def _read(self, text: str) -> Heading:
        text, plain = " ".join(text.replace(";", ",").split()), _plain(text)
        if _STATIONS.fullmatch(plain):
            return Heading(text, destination=cover_of(), is_known=False, holds_stations=True)
        station = re.search(STATION, text, re.IGNORECASE)
        if station and station[0] == text:
            return Heading(text, destination=cover_of(text), is_known=False)
        destination = STAGING
        if re.search(MOVES_UP, plain) and re.search(r"\b(?:from|off|scene|fire)\b", plain):
            plain, destination = re.sub(MOVES_UP, " ", plain), Destination(from_cover=True)
        elif speaks_of_cover(plain):
            plain = plain if _TO_COVER.search(plain) else _ALSO_COVER.sub("cover", plain)
            destination = cover_of(station[0] if station else "")
        bare = re.sub(r"\(.*?\)", " ", plain.replace("(s)", ""))
        rest = " ".join(re.sub(r"[^\w/&]+", " ", _WHERE.sub(" ", bare)).split()).strip("/& ")
        # "Trucks/Ladders" is one kind under two names.
        names = [bare, rest, re.split(r" ?/ ?| or ", rest)[0], _hint(plain) if not rest else ""]
        if resource := next(filter(None, (kind_named(name, self._plan) for name in names)), ""):
            if station and not re.search("from|scene|fire|stag", plain):  # as in "Sta 2 Engine"
                destination = cover_of(station[0])
            return Heading(text, resource, destination)
        is_any = _OF_ANY_KIND.search(rest) and not re.search("instruction|info|^\\w+ notes?$", rest)
        if _FOR_NOTES.search(bare) and not (is_any or destination.is_cover):
            return Heading(text, holds_notes=True)
        if is_any or destination.is_cover or not rest:
            return Heading(text, "", destination, is_known=bool(text))
        name = _singular(rest)
        return Heading(text, name.upper() if len(name) < 4 else name.title(), is_known=False)
