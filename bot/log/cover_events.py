"""The events of cover."""

from bot.log import Event
from bot.log.events import OfPositions, OfUnits


class Moved(OfUnits, kind="moved"):
    """From cover, to another position of the same mission."""

    to: int
    label: str


class Restationed(OfPositions, kind="restationed"): ...


class Stripped(Event, kind="stripped"):
    party: str
    agency: str
    resource: str
    home: int
    minimum: int
