"""What matters to a mission that lasts."""

from abc import ABC, abstractmethod

from bot.flows.model.rungs import Ladder, Slot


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
    def is_winding_down(self) -> bool:
        """Its units are all released, and it waits only for them to be home."""
        is_seeking = any(position.is_wanted and not position.exhausted_at for position in self.positions)
        return self.has_let_go and not (is_seeking or any(slot.rung.is_working for slot in self.held))
