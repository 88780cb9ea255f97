"""A mission's log. Each kind of event is a class, stored as its kind and its facts."""

from dataclasses import dataclass, fields
from datetime import datetime
from functools import cached_property
from typing import Any, ClassVar, dataclass_transform


@dataclass_transform(frozen_default=True)
@dataclass(frozen=True)
class Facts:
    """Subclasses are frozen dataclasses. One that is a field of another is stored among that one's facts."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    def as_json(self) -> dict[str, Any]:
        """A fact that is optional and was not given is left out."""
        facts: dict[str, Any] = {}
        for each in fields(self):
            value = getattr(self, each.name)
            if isinstance(value, Facts):
                facts |= value.as_json()
            elif value is not None or each.default is not None:
                facts[each.name] = value.isoformat() if isinstance(value, datetime) else value
        return facts


class Event(Facts):
    """Its kind and the names of its facts are stored and exported. Its template is "log." and its kind."""

    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str = "") -> None:
        super().__init_subclass__()
        cls.kind = kind


@dataclass(frozen=True)
class LogEntry:
    event: Event
    who: str = ""  # empty for what the bot did by itself
    channel: str = ""
    sender: str | None = None

    @property
    def kind(self) -> str:
        return self.event.kind

    @cached_property
    def facts(self) -> dict[str, Any]:
        return self.event.as_json() | ({} if self.sender is None else {"sender": self.sender})


class Positions(Facts):
    positions: list[int]
    resources: list[str]


class Units(Positions):
    """One agency's positions."""

    agency: str
    party: str
    units: list[str]
    eta: datetime | None
    in_place_of: list[str] | None = None  # what was asked for, where `resources` has a substitute


class WayHome(Facts):
    route: str
    home_by: datetime | None


class Departure(Facts):
    """From the order of a running card."""

    change: str
    subject: str
    numbers: list[int]
    reason: str
    proposer: str
