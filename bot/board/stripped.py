"""The departments that open missions have left below their minimum."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bot.board.scope import Scope
from bot.flows.model.covers import Strength, on_cover, strength
from bot.flows.model.effects import World
from bot.flows.model.state import Mission


@dataclass(frozen=True)
class Stripped:
    name: str
    strength: Strength
    asked: int  # units that are being found to cover it
    covering: list[str]  # the agency of each that has been

    @property
    def is_covered(self) -> bool:
        return len(self.covering) >= self.strength.short


def among(missions: Sequence[Mission], world: World, scope: Scope) -> list[Stripped]:
    """Those with no cover first. A unit that is released is away until it is home."""
    real = [mission for mission in missions if mission.is_open and not mission.drill]
    away = Counter((slot.rung.party.id, slot.kind) for mission in real for slot in mission.out)
    found = []
    for (id, kind), count in away.items():
        agency, left = (
            world.directory.agencies.get(id),
            strength(world.directory.stock_of(id), world.plan, kind, count),
        )
        if agency and left.short and (scope.holds(agency.area) or id in scope.parties):
            theirs = (position for m in real if m.requester.id == id for position in on_cover(m.positions))
            holders = [position.holder for position in theirs if position.kind == kind]
            covering = [rung.party.name for rung in holders if rung]
            found.append(Stripped(agency.name, left, len(holders) - len(covering), covering))
    return sorted(found, key=lambda each: (each.is_covered, each.name, each.strength.kind))
