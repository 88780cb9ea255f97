"""Where a position's unit is sent, and how a card's cell says so."""

import re
from dataclasses import dataclass
from typing import Literal

from bot.directory.frozen import Frozen
from bot.directory.report import Unreadable

_TO_COVER, _TO_THE_SCENE = " to cover ", " to the scene"
_COVER = re.compile(
    r"(?:to )?(?:cover(?:age)?|change of quarters|coq|move[ -]?up|back ?fill|fill[ -]?in|stand ?by)\b"
    r"[ :-]*(?:(?:at|to|for|in) )?(?P<station>.*)",
    re.IGNORECASE,
)
_STATION = re.compile(r"(?:(?:station|sta|stn)\b\.? ?)?#? ?(?P<number>\d+\w?)", re.IGNORECASE)
_NAMED = re.compile(r"\b(?:station|sta|stn|headquarters|hq|firehouse)\b", re.IGNORECASE)
_INCIDENT = re.compile(
    r"(?:to )?(?:the )?(?:(?P<staging>staging)|scene|fire)(?P<moves>,? \(?from cover\)?)?", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Destination(Frozen):
    kind: Literal["staging", "scene", "cover"] = "staging"
    station: str = ""  # to cover. Empty where the card does not say which of the requester's
    from_cover: bool = False  # the unit is the one that its agency has on cover

    @property
    def is_cover(self) -> bool:
        return self.kind == "cover"

    @property
    def place(self) -> str:
        return f"{self.kind} {self.station}".rstrip()

    def label(self, resource: str) -> str:
        """How a position is spoken of. Staging is where a unit goes unless it is told otherwise."""
        if self.is_cover:
            return f"{resource}{_TO_COVER}{self.station or 'the station'}"
        return resource + _TO_THE_SCENE * (self.kind == "scene")

    def __str__(self) -> str:
        """As `read_destination` takes it."""
        return self.place + " from cover" * self.from_cover


STAGING = Destination()


def from_label(label: str) -> tuple[str, Destination]:
    """The resource and the destination again, for whoever has only the log."""
    resource, is_cover, station = label.partition(_TO_COVER)
    if is_cover:
        return resource, Destination("cover", station)
    return label.removesuffix(_TO_THE_SCENE), Destination("scene") if label.endswith(
        _TO_THE_SCENE
    ) else STAGING


def cover_of(station: str = "") -> Destination:
    """A number, with or without "Sta." before it, is that Station."""
    station = " ".join(station.split()).strip("()")
    numbered = _STATION.fullmatch(station)
    return Destination("cover", f"Station {numbered['number'].upper()}" if numbered else station)


def read_destination(text: str) -> Destination:
    text = " ".join(text.split())
    if found := _INCIDENT.fullmatch(text):
        return Destination("staging" if found["staging"] else "scene", from_cover=bool(found["moves"]))
    if found := _COVER.fullmatch(text):
        return cover_of(found["station"])
    if _NAMED.search(text) and "stag" not in text.casefold():
        return cover_of(text)
    raise Unreadable('should be "staging", "scene", or "cover" and the station, as in "cover Station 54"')
