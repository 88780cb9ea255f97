"""The events of the papers that agencies file."""

from typing import Any

from bot.log import Event
from bot.log.events import OfUnits


class PapersAsked(OfUnits, kind="papers_asked"):
    papers: list[str]


class PapersChased(OfUnits, kind="papers_chased"):
    papers: list[str]


class Waived(Event, kind="waived"):
    papers: list[str]
    reason: str


class Overridden(OfUnits, kind="overridden"):
    papers: list[str]
    reason: str


class Estimated(OfUnits, kind="estimated"):
    hourly: str
    transport: str
    doubted: list[str] | None = None  # the costs that look like a slip


class Rostered(OfUnits, kind="rostered"):
    crew: list[dict[str, str]]


class ContactsFiled(Event, kind="contacts_filed"):
    agency: str
    party: str
    count: int


class ContactsErased(Event, kind="contacts_erased"): ...


class Claimed(Event, kind="claimed"):
    figures: dict[str, Any]

    def as_json(self) -> dict[str, Any]:
        return self.figures
