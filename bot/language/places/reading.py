"""Places in what people type."""

import re
from dataclasses import replace
from functools import lru_cache

from bot.language.gsm import fold
from bot.language.places import coordinates, grids, links
from bot.language.places.points import Mention, PlaceError, Point
from bot.language.places.streets import ROUTE, STREET

_DEGREE_SIGNS = "°º\N{RING ABOVE}"
_LABEL = re.compile(
    rf"(?:usng|mgrs|(?:us )?national grid|grid|{coordinates.LABEL})[ :=]{{0,3}}", re.IGNORECASE
)
_ADDRESS = re.compile(rf"\b{STREET}|\b{ROUTE}[ -]?\d|^\d+[a-z]? [a-z]", re.IGNORECASE)


def locate(text: str) -> Point:
    """The point that the whole text gives, or PlaceError with the reason."""
    point = _card(text) if links.is_vcard(text) else _whole(" ".join(_legible(text)[0].split()))
    if point.usng[0].isalpha():  # the polar caps have no zone number
        raise PlaceError("the point is near a pole, so latitude and longitude may be swapped")
    return point


def find(text: str) -> Point | None:
    """The first point among other words, or None. PlaceError if any was meant and would be misplaced."""
    readings = [mention.reading for mention in mentions(text)]
    for reading in readings:
        if isinstance(reading, PlaceError):
            raise reading.with_traceback(None)
    return next((reading for reading in readings if isinstance(reading, Point)), None)


def spans(text: str) -> list[tuple[int, int]]:
    """Where grids, coordinates and links lie, faulty or not: in order, and never overlapping."""
    return [(mention.start, mention.end) for mention in mentions(text)]


@lru_cache(64)  # one decision asks about the same place several times
def mentions(text: str) -> tuple[Mention, ...]:
    legible, origins = _legible(text)
    found: list[Mention] = []
    for reader in (links, coordinates, grids):  # each is blind to what those before it took
        for mention in list(reader.mentions(legible)):
            found.append(mention)
            legible = legible[: mention.start] + "|" * (mention.end - mention.start) + legible[mention.end :]
    found.sort(key=lambda mention: mention.start)
    return tuple(replace(each, start=origins[each.start], end=origins[each.end - 1] + 1) for each in found)


def _legible(text: str) -> tuple[str, list[int]]:
    """The text with plain punctuation and single spaces, and where each character stood in the original."""
    chars: list[str] = []
    origins: list[int] = []
    for index, char in enumerate(text):
        plain = "°" if char in _DEGREE_SIGNS else fold(char)
        if plain.isspace():
            plain = " " if plain == " " else "\n"
            if chars and chars[-1].isspace():
                chars[-1] = min(chars[-1], plain)  # a line break outlasts the spaces beside it
                continue
        if plain:
            chars.append(plain if len(plain) == 1 and char.isdecimal() == plain.isdecimal() else char)
            origins.append(index)
    return "".join(chars), origins


def _card(text: str) -> Point:
    if point := links.pin_in_vcard(text):
        return point
    raise PlaceError("the card holds no map pin")


def _whole(text: str) -> Point:
    text = text.lstrip("<([ ").rstrip(".,;!>)] ")
    if not text:
        raise PlaceError("no place was given")
    label = _LABEL.match(text)
    bare = text[label.end() :].lstrip("(") if label else text
    if point := links.whole(text) or coordinates.whole(text) or coordinates.whole(bare) or grids.whole(bare):
        return point
    if find(text) or spans(text):
        raise PlaceError("there is more here than one grid, pair of coordinates or map link")
    if _ADDRESS.search(text):
        raise PlaceError("a street address cannot be placed without a grid, coordinates or a map link")
    raise PlaceError("that is not a grid, coordinates or a map link")


def point_in(text: str) -> Point | None:
    """As `find`, for a place that has been queried already: a faulty point is no point."""
    try:
        return find(text)
    except PlaceError:
        return None
