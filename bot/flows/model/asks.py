"""One page or question as it went out: to whom, by which routes, and how far each has come."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Literal

from bot.flows.model.people import Address, Party
from bot.flows.model.rungs import Purpose


class Progress(StrEnum):
    """How far one message has come."""

    QUEUED = "queued"
    DELAYED = "delayed"  # the provider is out; it is being retried
    ACCEPTED = "accepted"
    DELIVERED = "delivered"
    FAILED = "failed"


@dataclass(slots=True)
class Route:
    """One way in which an ask went out."""

    leg: Literal["own", "center", "dispatch"]
    holder: str  # the person or center at the far end
    name: str
    address: Address
    tag: str
    progress: Progress = Progress.QUEUED

    @property
    def is_working(self) -> bool:
        return self.progress not in (Progress.FAILED, Progress.DELAYED)


@dataclass(slots=True)
class Ask:
    """One page or question to one party, about one or more ladders, under one reply code."""

    id: int
    purpose: Purpose
    party: Party
    ladders: list[int]
    busy: str = ""  # another mission on which the party has units
    spent: list[tuple[str, int, str]] = field(default_factory=list)  # see `search.spent`
    priorities: list[tuple[str, str]] = field(default_factory=list)  # if it is on several teams at once
    routes: list[Route] = field(default_factory=list)
    deadline: datetime | None = None  # none until a provider has taken it
    wait: timedelta | None = None  # the agency's own, in place of the plan's
    limit: datetime | None = None  # to which WAIT can move the deadline
    press_at: datetime | None = None  # half-way there
    pressing: bool = False
    heard: bool = False  # somebody has answered, if only with WAIT
    extended: bool = False
    nudged: bool = False  # a "copy" has been met with "yes or no?"
    ended_at: datetime | None = None

    @property
    def tag(self) -> str:
        return f"ask:{self.id}"

    @property
    def is_slow(self) -> bool:
        """The agency has more time than most, or has asked for it."""
        return self.purpose is Purpose.POSITION and bool(self.wait or self.extended)

    def went_to(self, keys: set[str]) -> bool:
        return any(route.holder in keys for route in self.routes)
