"""What matters to a mission that lasts."""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from datetime import datetime
from typing import ClassVar, Literal, Self

from bot.directory.frozen import Frozen
from bot.flows.model.rungs import Ladder, Purpose, Slot

HOLD = "hold"  # the timer that puts one to dispatch
CODE = re.compile(r"(?i)\b(YES|NO|WAIT|UNABLE|SKIP|ACK|APPROVE|DENY) (\d{3,5})\b")

Way = Literal["from", "to", "unsent"]


@dataclass(frozen=True, slots=True)
class Missed(Frozen):
    """A text of which a mission has no record, or one of its own that may not have left."""

    at: datetime
    way: Way
    who: str
    text: str

    @classmethod
    def of(cls, at: datetime, way: Way, who: str, text: str) -> Self:
        """Without reply codes, which its reader would take for their own."""
        return cls(at, way, who, " ".join(CODE.sub(r"\1", text).split()))


@dataclass(slots=True)
class Hold:
    NEVER_STOPPED: ClassVar = (Purpose.EMERGENCY, Purpose.UNREAD)

    since: datetime  # the last moment of which there is a record
    is_restored: bool
    ladders: int  # how many the mission had by then
    asks: int
    missed: list[Missed] = field(default_factory=list)
    shown: int = 0  # how many of those dispatch has been sent
    unordered: list[str] = field(default_factory=list)  # agencies whose orders may not have left

    def stops(self, ladder: Ladder) -> bool:
        return ladder.id < self.ladders and ladder.purpose not in self.NEVER_STOPPED


class Lasting(ABC):
    __slots__ = ()

    @property
    @abstractmethod
    def positions(self) -> list[Ladder]: ...

    @property
    @abstractmethod
    def held(self) -> list[Slot]: ...

    @property
    def out(self) -> list[Slot]:
        return [slot for slot in self.held if slot.rung.stage != "home"]

    @property
    def has_let_go(self) -> bool:
        """Of some unit. From then on, the same request again may be a rekindle, and is no mere repeat."""
        return any(not slot.rung.is_working for slot in self.held)

    @property
    def is_released(self) -> bool:
        """It is winding down, and lacks nothing that a person might still find."""
        return self.is_winding_down and not any(position.is_wanted for position in self.positions)

    @property
    def is_winding_down(self) -> bool:
        """Its units are all released, and it waits only for them to be home."""
        is_seeking = any(position.is_wanted and not position.exhausted_at for position in self.positions)
        return self.has_let_go and not (is_seeking or any(slot.rung.is_working for slot in self.held))
