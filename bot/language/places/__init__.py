"""Places as people give them: the US National Grid, coordinates, map links and iPhone location cards.

A wrong point is worse than none. What is surely a point is read or refused with the reason; what might
be an address stays text.
"""

from bot.language.places.links import pin_in_vcard
from bot.language.places.points import PlaceError, Point, doubt, miles_between
from bot.language.places.reading import find, locate, point_in, spans

__all__ = [
    "PlaceError",
    "Point",
    "doubt",
    "find",
    "locate",
    "miles_between",
    "pin_in_vcard",
    "point_in",
    "spans",
]
