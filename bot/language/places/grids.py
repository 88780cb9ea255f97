"""The US National Grid. `mgrs` does the geodesy; this refuses what it would misplace."""

import math
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache, partial

import mgrs

from bot.language.places.points import GRID_NORTH, GRID_SOUTH, Mention, PlaceError, Point, attempt
from bot.language.places.streets import JOINING_WORD, MEASURE, ROUTE, STREET

_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_COLUMNS = ("STUVWXYZ", "ABCDEFGH", "JKLMNPQR")  # a square's first letter, by zone modulo 3
_ROWS = "ABCDEFGHJKLMNPQRSTUV"
_METERS_PER_DEGREE = 110_500
_FLAGS = re.ASCII | re.IGNORECASE | re.VERBOSE

# Wider than a grid on purpose: a faulty one has to be seen to be refused.
_HALF = r"(?!\d{1,3}(?:st|nd|rd|th)\b) o?\d[a-z\d]{0,23}\b"
_NEXT_PHRASE = rf"\d[ ][a-z] | \d{{1,6}}[ ](?:{STREET}|{MEASURE})"  # "2 engines", "1400 Oak St"
# Four digits may be a whole grid or half of one: "5512; 3045", but "5530, 1400 Broadway".
_MAYBE_HOUSE = rf"(?<=\d{{4}}),[ ]?\d{{4}}[ ](?!{JOINING_WORD})[a-z]"
_STRAY = rf"(?<=[ -]\d{{4}}) [ ]?(?:[,;.\n]|east|e|x|and|by)\s?(?:n[ ]?)? (?!{_NEXT_PHRASE}) \d{{4}}\b"
_GRID = re.compile(
    rf"""
    (?<![a-z\d]) (?<!\d[.:])
    (?P<zone>\d{{1,3}}) (?P<zone_gap>[ -]?) (?P<band>[a-z]) (?P<band_gap>[ -]|,[ ])?
    (?P<square>[a-z] (?(band_gap)[ ]?) [a-z])
    (?:
        (?P<square_gap>[ -]|,[ ])? (?P<first>{_HALF})
        (?:
            (?P<between>[ ./-] | [ ][/-][ ] | (?!{_MAYBE_HOUSE}),[ ]?(?!{_NEXT_PHRASE}))
            (?P<second>{_HALF})
            (?P<more>(?:[ ]\d{{1,3}}){{2,10}}\b(?![ ]?[\d-]) | [ ]\d{{1,3}}(?=\.?$))?
          | (?P<stray>{_STRAY})
        )?
    )?
    (?![a-z\d])
    """,
    _FLAGS,
)
_FRAGMENT = r"\d{1,2}[a-z](?:[ ]\d{1,5}){0,2} | (?:[a-z]{2}[ ]?)?(?:\d{2,5}[ ]\d{2,5}|\d{4,10})"
_LABEL = r"\b(?:usng|mgrs|national[ ]grid)(?:[ ]is)?[ :=-]{0,3}"
_LABELLED_FRAGMENT = re.compile(rf"{_LABEL}({_FRAGMENT})\b", _FLAGS)
_INCOMPLETE = "the grid needs its zone, square and digits, like 17R MM 55 30"

_AFTER_LABEL = re.compile(rf"{_LABEL}\Z", _FLAGS)
_AFTER_ROUTE = re.compile(rf"\b{ROUTE}\.?[ -]?\Z", _FLAGS)
_AFTER_DOOR = re.compile(
    r"(?:\b(?:apt|unit|suite|ste|lot|bldg|building|room|exit|runway)\.?|\#)[ ]?\Z", _FLAGS
)
_MEASURE = re.compile(rf"[ ]{MEASURE}", _FLAGS)
_WORD = re.compile("at|by|in|is|no|of|on|or|to|us|sr|cr|fm|rt|rd|st|av|dr|ln|ct|pl|rm|fl|[ns][ew]", _FLAGS)


def mentions(text: str) -> Iterator[Mention]:
    """Every grid among other words, faulty or not."""
    position = 0
    while match := _GRID.search(text, position):
        reading = attempt(partial(_read, match))
        if not _meant(match, faulty=isinstance(reading, PlaceError)):
            position = match.end("zone")
            continue
        if not match["second"] and re.fullmatch(r"(?:[ -]\d\d)?", text[match.end("square") : match.end()]):
            reading = PlaceError(_INCOMPLETE)  # "USNG 17R MM 55" has lost a half; nobody means a 10 km cell
        yield Mention(*match.span(), "grid", reading)
        position = match.end()
    for match in _LABELLED_FRAGMENT.finditer(text):
        if not _GRID.match(text, match.start(1)):
            yield Mention(*match.span(1), "grid", PlaceError(_INCOMPLETE))


def whole(text: str) -> Point | None:
    """The grid that is all of the text, at any precision. None if the text is something else."""
    if re.fullmatch(_FRAGMENT, text, _FLAGS):
        raise PlaceError(_INCOMPLETE)
    match = _GRID.fullmatch(text)
    if not match or (_like_house_number(match) and not match["second"] and not _meant(match, faulty=False)):
        return None
    return _read(match)


def _like_house_number(match: re.Match[str]) -> bool:
    """As in "15 S US 27" and "17 Elm"."""
    return bool(match["zone_gap"]) and (match["band"].upper() in "NSEW" or not match["band_gap"])


def _meant(match: re.Match[str], *, faulty: bool) -> bool:
    """Whether a grid was meant. "15 S US 27" is a valid one, and also a house on a highway.

    Each likeness to an address has to be outweighed by one more digit in each half.
    """
    before = match.string[max(match.start() - 24, 0) : match.start()]
    if _AFTER_LABEL.search(before):
        return True
    band, first, second = match["band"].upper(), match["first"] or "", match["second"]
    on_route = band in "NSEW" and bool(_AFTER_ROUTE.search(before))
    mile_marker = band in "NSEW" and match["square"].upper() in ("MM", "MP") and bool(match["band_gap"])
    if mile_marker and (on_route or match["between"] not in (" ", None)):
        return False
    wordy = _like_house_number(match) + bool(match["band_gap"] and _WORD.fullmatch(match["square"]))
    likenesses = (
        wordy,
        wordy > 0 and faulty,
        on_route,
        mile_marker,
        bool(_AFTER_DOOR.search(before)),
        bool(_MEASURE.match(match.string, match.end())),
        match["band_gap"] == ", ",
        not (10 <= int(match["zone"]) <= 19 and band in "RST"),  # outside the lower 48 states
        not second and bool(match["square_gap"] or len(first) % 2),  # a lone number
    )
    digits = min(len(first), len(second)) if second else math.ceil(len(first) / 2)
    return digits > sum(likenesses)


def _read(match: re.Match[str]) -> Point:
    band, square = match["band"].upper(), match["square"].upper().replace(" ", "")
    if match["stray"]:
        raise PlaceError("the grid's two halves need just a space between them")
    easting, northing = _halves(
        f"{match['first'] or ''} {match['second'] or ''}{match['more'] or ''}".split()
    )
    if not 1 <= int(match["zone"]) <= 60 or len(match["zone"]) > 2:
        raise PlaceError(f"the grid has no zone {match['zone']}")
    return _cell(int(match["zone"]), band, square, easting, northing)


@lru_cache(256)  # a grid is read in its request, and again by itself
def _cell(zone: int, band: str, square: str, easting: str, northing: str) -> Point:
    if band not in _BANDS:
        raise PlaceError(f"the grid has no band {band}")
    outside = PlaceError(f"grid square {square} is outside zone {zone}{band}")
    if square[0] not in _COLUMNS[zone % 3] or square[1] not in _ROWS:
        raise outside
    wrong_band = PlaceError(f"the grid's band letter {band} does not fit square {square}")
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # of the band, checked below
            latitude, longitude = mgrs.MGRS().toLatLon(f"{zone}{band}{square}{easting}{northing}")
    except mgrs.core.MGRSError:
        raise wrong_band from None
    touched = _zones_touched(latitude, longitude, meters=10 ** (5 - len(easting)))
    if band not in {name[-1] for name in touched}:
        raise wrong_band
    if f"{zone}{band}" not in touched:
        raise outside
    return Point(
        round(latitude, 6), round(longitude, 6), f"{zone}{band} {square} {easting} {northing}".strip()
    )


def _halves(groups: list[str]) -> tuple[str, str]:
    digits = "".join(groups)
    if digits and not digits.isdigit():
        raise PlaceError("the grid has a letter among its digits")
    if len(groups) > 2 and len(groups) < len(digits):  # dictation may set every digit apart
        raise PlaceError("the grid's digits are in more than two groups")
    if len(groups) == 2 and len(groups[0]) != len(groups[1]):
        raise PlaceError("the grid's two halves differ in length")
    if len(digits) % 2:
        raise PlaceError("the grid has an odd number of digits")
    if len(digits) > 10:
        raise PlaceError("the grid has more than ten digits")
    return digits[: len(digits) // 2], digits[len(digits) // 2 :]


def _zones_touched(latitude: float, longitude: float, meters: int) -> set[str]:
    """The zones, such as 17R, around a cell's center. One that straddles a boundary belongs to both."""
    rise = (0.6 * meters + 1) / _METERS_PER_DEGREE  # over half a side, as cells lie askew to the meridians
    run = rise / math.cos(math.radians(latitude))
    if not GRID_SOUTH - rise <= latitude <= GRID_NORTH + rise:
        return set()
    return {
        Point.at(min(max(north, GRID_SOUTH), GRID_NORTH), (east + 180) % 360 - 180).usng.split()[0]
        for north in (latitude - rise, latitude + rise)
        for east in (longitude - run, longitude, longitude + run)
    }
