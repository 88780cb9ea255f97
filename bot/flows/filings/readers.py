"""Who may read an agency's rosters, estimates and hours: the agency, its coordinators and the desk."""

from collections.abc import Mapping
from typing import Any

from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.model.rungs import Rung
from bot.flows.model.state import Mission
from bot.flows.permissions import speaks_for
from bot.language.papers import is_filing

_WITHHELD = "(an agency's papers, withheld)"
_OFF_THE_WALL = "(words not shown on a wall display)"
_WHOSE = ("agency", "party", "positions", "resources", "units", "sender", "committed")
_PAPERS: dict[str, dict[str, Any]] = {
    "estimated": {"hourly": "", "transport": ""},
    "rostered": {"crew": []},
    "claimed": {},
}


def readable_by(actor: Actor, mission: Mission, world: World) -> frozenset[str]:
    """The agencies' ids. An agency's coordinators are those of its own area, and of the one it is sent to."""
    plan = world.plan
    roles = {*plan.coordinators, *mission.rules.directors}
    posts = {(role, contact.area) for contact in actor.contacts for role in roles.intersection(contact.roles)}

    def may_read(rung: Rung) -> bool:
        areas = (rung.party.area, mission.requester.area)
        is_theirs = any(plan.area_of(role, area) == held for role, held in posts for area in areas)
        is_staff = any(contact.agency == rung.party.id for contact in actor.contacts)
        return is_theirs or is_staff or speaks_for(actor, mission, rung)

    rungs = (rung for position in mission.positions for rung in position.rungs if rung.ask is not None)
    return frozenset(rung.party.id for rung in rungs if may_read(rung))


def without_papers(kind: str, facts: Mapping[str, Any]) -> Mapping[str, Any]:
    """An entry's facts for somebody who may know that papers were filed, and not what they say."""
    if kind == "note" and is_filing(facts["text"]):
        return {**facts, "text": _WITHHELD}
    if kind not in _PAPERS:
        return facts
    return {name: facts[name] for name in _WHOSE if name in facts} | _PAPERS[kind] | {"is_withheld": True}


def without_words(facts: Mapping[str, Any]) -> Mapping[str, Any]:
    """An entry's facts for a wall, which anybody may pass. Any message could name somebody who is hurt."""
    kept = {name: _OFF_THE_WALL if name == "text" and value else value for name, value in facts.items()}
    if "texts" in kept:
        kept["texts"] = [_OFF_THE_WALL]
    return kept | ({"about": without_words(facts["about"])} if "about" in kept else {})
