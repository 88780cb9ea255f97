"""What a mission knows from other systems: the dispatch page that began it, and a geocoder's point."""

from dataclasses import dataclass, field

from bot.directory.frozen import Frozen


@dataclass(slots=True)
class Forwarded:
    """A dispatch system's latest word. A later page changes only what differs from it."""

    number: str = ""  # that system's own for the incident
    fields: dict[str, str] = field(default_factory=dict)
    is_posted: bool = False  # by the system itself, so no person has had the read-back


@dataclass(frozen=True, slots=True)
class Spot(Frozen):
    location: str  # as the mission had it
    address: str  # as the geocoder has it
    latitude: float
    longitude: float
