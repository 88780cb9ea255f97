"""A point on the ground, and the ways of writing it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self

import mgrs

from bot.plans.model import Bounds

GRID_SOUTH, GRID_NORTH = -80.0, 84.0  # the numbered zones end here, and the polar caps begin
EARTH_MILES = 3958.8  # mean radius
_MARGIN = 1.0  # degrees: aid crosses state lines


class PlaceError(ValueError):
    """Its text is one short GSM-7 clause that names the cause, fit to send to a chief."""


@dataclass(frozen=True)
class Point:
    """For a grid, `usng` has the precision that was typed and the coordinates are the cell's center."""

    latitude: float
    longitude: float
    usng: str

    @classmethod
    def at(cls, latitude: float, longitude: float) -> Self:
        """The point with its one-meter grid, truncated."""
        if not abs(longitude) <= 180:
            raise PlaceError("the longitude is not within 180 degrees")
        if not abs(latitude) <= 90:
            swapped = abs(latitude) <= 180 and abs(longitude) <= 90
            hint = ", so the two numbers may be swapped" if swapped else ""
            raise PlaceError(f"the latitude is not within 90 degrees{hint}")
        packed = mgrs.MGRS().toMGRS(latitude, longitude)
        zone, square, easting, northing = packed[:-12], packed[-12:-10], packed[-10:-5], packed[-5:]
        return cls(latitude, longitude, f"{zone.lstrip('0')} {square} {easting} {northing}")

    @property
    def grid(self) -> str:
        """The grid as it is reported: at most eight digits, which is all that a hand-held GPS knows."""
        return " ".join(part[:4] for part in self.usng.split())

    @property
    def kilometer(self) -> str:
        """The 1 km square, or a coarser grid as it was given."""
        zone, square, *digits = self.usng.split()
        return " ".join([zone, square, *(part[:2] for part in digits)])

    @property
    def ddm(self) -> str:
        """Degrees and decimal minutes, the one form approved for search and rescue."""
        return f"{_ddm(self.latitude, 2, 'NS')} {_ddm(self.longitude, 3, 'EW')}"

    @property
    def map_link(self) -> str:
        return f"https://maps.google.com/?q={self.latitude:z.5f},{self.longitude:z.5f}"

    def miles_to(self, other: "Point") -> float:
        return miles_between((self.latitude, self.longitude), (other.latitude, other.longitude))


def miles_between(start: tuple[float, float], end: tuple[float, float]) -> float:
    """As the crow flies, between two pairs of latitude and longitude."""
    here, there, across = map(math.radians, (start[0], end[0], end[1] - start[1]))
    haversine = (
        math.sin((there - here) / 2) ** 2 + math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
    )
    return 2 * EARTH_MILES * math.asin(min(1.0, math.sqrt(haversine)))


@dataclass(frozen=True)
class Mention:
    """A stretch of text that gives a place, or tries to."""

    start: int
    end: int
    kind: Literal["grid", "coordinates", "link"]
    reading: Point | PlaceError | None  # None for a link that holds no point


def attempt(read: Callable[[], Point]) -> Point | PlaceError:
    try:
        return read()
    except PlaceError as fault:
        return fault


def doubt(point: Point, bounds: Bounds | None) -> Literal["", "swapped", "sign", "far"]:
    """Why the point should be queried in the read-back. A plan without bounds doubts nothing."""
    latitude, longitude = point.latitude, point.longitude
    if bounds is None or _near(bounds, latitude, longitude):
        return ""
    if _near(bounds, longitude, latitude):
        return "swapped"
    if _near(bounds, latitude, -abs(longitude)) or _near(bounds, -abs(latitude), longitude):
        return "sign"
    return "far"


def _near(bounds: Bounds, latitude: float, longitude: float) -> bool:
    # Measured eastward from the western edge, since Alaska's bounds cross the 180th meridian.
    width = bounds.east - bounds.west + (360 if bounds.east < bounds.west else 0)
    return (
        bounds.south - _MARGIN <= latitude <= bounds.north + _MARGIN
        and (longitude - bounds.west + _MARGIN) % 360 <= width + 2 * _MARGIN
    )


def _ddm(angle: float, width: int, hemispheres: str) -> str:
    # Rounded before it is divided, so that 59.9996 minutes carries into the degrees.
    degrees, thousandths = divmod(round(abs(angle) * 60_000), 60_000)
    return f"{degrees:0{width}}-{thousandths / 1000:06.3f}{hemispheres[angle < 0]}"
