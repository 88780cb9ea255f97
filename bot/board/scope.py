"""Which missions somebody may see."""

from dataclasses import dataclass
from typing import Self

from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission


@dataclass(frozen=True)
class Footprint:
    """Whom a mission has touched."""

    area: str
    sending_areas: frozenset[str]
    parties: frozenset[str]  # the ids of agencies and centers, and the keys of people

    @classmethod
    def of(cls, mission: Mission) -> Self:
        parties = {mission.requester.id, mission.author, *mission.informed, *(c.id for c in mission.centers)}
        parties |= {route.holder for ask in mission.asks for route in ask.routes}
        parties |= {slot.rung.crew.key for slot in mission.held if slot.rung.crew}
        parties |= {ask.party.id for ask in mission.asks}
        areas = frozenset(ask.party.area for ask in mission.asks) - {""}
        return cls(mission.requester.area, areas, frozenset(parties - {""}))


@dataclass(frozen=True)
class Scope:
    """An agency's people see their own area's requests, and any mission that has asked or told them.

    A coordinator or a center also sees missions elsewhere that draw on its area.
    """

    everything: bool = False
    home: frozenset[str] = frozenset()
    covered: frozenset[str] = frozenset()
    parties: frozenset[str] = frozenset()

    @classmethod
    def of(cls, actor: Actor, world: World) -> Self:
        plan, directory = world.plan, world.directory
        posts = {(role, c.area) for c in actor.contacts for role in c.roles if role in plan.roles}
        if any(plan.is_state_office(role) for role, _ in posts):
            return cls(everything=True)
        centers = [directory.agencies[center] for center in actor.centers]
        regional = plan.default_deployment.coordinator
        posts |= {
            (regional, plan.area_of(regional, c.area)) for c in centers if c.kind == "regional dispatch"
        }
        covered = {
            area
            for area in directory.areas
            for role, held in posts
            if held and plan.area_of(role, area) == held
        }
        covered |= {center.area for center in centers}
        employers = {contact.agency for contact in actor.contacts if contact.agency in directory.agencies}
        home = covered | {directory.agencies[agency].area for agency in employers}
        return cls(
            False, frozenset(home - {""}), frozenset(covered - {""}), frozenset(actor.keys | employers)
        )

    def holds(self, area: str) -> bool:
        return self.everything or area in self.home

    def sees(self, mission: Footprint) -> bool:
        return self.holds(mission.area) or bool(
            self.covered & mission.sending_areas or self.parties & mission.parties
        )
