"""Whose request a draft is. One that began as a dispatch page may have to wait to be told."""

import re
from collections.abc import Iterable

from bot.directory.box_areas import Nearby
from bot.directory.model import CHIEF, Agency, Contact, Directory
from bot.directory.naming import find_agencies, find_cards, short_name
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, center_of, party_of
from bot.flows.model.state import Choice, Mission
from bot.flows.permissions import served_by
from bot.flows.step import Step
from bot.language import places
from bot.language.utterances import DispatchPage, Request

_MOST_OFFERED = 6
_DOUBT = 100  # meters, of a phone's own position or of a point along a street
_HALF_A_DIAGONAL = 0.71
_LABEL = re.compile(r"(?i)^(?:it'?s |this is )?for:? ")


def belong(mission: Mission, world: World, agency: str) -> None:
    """Sets all that follows from which agency is asking."""
    directory, plan, role = world.directory, world.plan, mission.rules.coordinator
    if agency != mission.requester.id and mission.author != mission.chief.key:
        mission.chief = next(iter(directory.staff(agency, CHIEF)), Contact(directory.name_of(agency)))
    mission.requester = party_of(directory, agency)
    mission.zone = plan.zone_of(mission.requester.area)
    region = plan.area_of(role, mission.requester.area)
    usual = [card.dispatch for card in [*filter(None, [mission.card]), *directory.cards_of(agency)]]
    ids = directory.regional_centers(region, preferred=usual[0] if usual else "")
    centers = [center for each in ids if (center := center_of(directory, each))]
    mission.dispatch, mission.backups = next(iter(centers), None), centers[1:]


def departments_of(actor: Actor, world: World) -> list[Agency]:
    """Those for which somebody may ask, the ones with cards first."""
    served = (agency for agency in served_by(actor, world) if agency.kind == "department")
    return sorted(served, key=lambda agency: not world.directory.cards_of(agency.id))


def cardholders(mission: Mission, actor: Actor, request: Request) -> list[str]:
    """Whose cards a request may name: a chief's own, or those of the agency that it is for."""
    is_their_own = mission.chief.key in actor.keys and "agency" not in mission.fields | request.fields
    return actor.chief_of if is_their_own else [mission.requester.id]


def candidates(mission: Mission, request: Request, actor: Actor, world: World) -> list[Agency]:
    """Whose it may be. If nobody has said, its box may tell, or a name on its page, or its place."""
    directory, pool = world.directory, departments_of(actor, world)
    if typed := request.fields.get("agency"):
        return find_agencies(pool, _LABEL.sub("", typed))
    fields = mission.fields | request.fields
    named = request.agencies if isinstance(request, DispatchPage) else ()
    clues: list[Iterable[str]] = [
        (card.requester for card in find_cards(directory, [a.id for a in pool], fields.get("box", ""))),
        (agency.id for name in named for agency in find_agencies(pool, name)),
        (each.area.requester for each in areas_around(mission, directory, fields.get("location")) or ()),
        actor.chief_of,
    ]
    for ids in map(set, clues):
        pool = [agency for agency in pool if agency.id in ids] or pool
    return pool


def settle(step: Step, actor: Actor, request: Request) -> list[Agency]:
    """Returns whose it may be, having made it theirs if that is only one."""
    mission = step.mission
    is_open_to_doubt = "agency" in request.fields or not mission.requester.id
    among = candidates(mission, request, actor, step.world) if is_open_to_doubt else []
    if len(among) == 1:
        belong(mission, step.world, among[0].id)
    authorize(mission, actor)
    return among


def authorize(mission: Mission, actor: Actor) -> None:
    """A page that a chief takes up is on that chief's authority."""
    if mission.forwarded and mission.requester.id in actor.chief_of and "chief" in mission.missing:
        mission.fields["chief"] = actor.name


def ask(step: Step, among: list[Agency], typed: str) -> dict[str, object]:
    """Keeps the answers on the draft, and returns what the read-back needs to put the question."""
    assert step.mission.draft is not None and step.actor is not None
    directory, pool = step.world.directory, among or departments_of(step.actor, step.world)
    offered = ([agency for agency in pool if directory.cards_of(agency.id)] or pool)[:_MOST_OFFERED]
    step.mission.draft.choices = [Choice("agency", short_name(directory, agency.id)) for agency in offered]
    return {"kind": "whose", "unknown": "" if among else _LABEL.sub("", typed)}


def areas_around(mission: Mission, directory: Directory, location: str | None = None) -> list[Nearby] | None:
    """The box areas at a mission's place, or as near as that is in doubt. None if it has no point."""
    location = location or mission.fields.get("location", "")
    if not directory.box_areas:
        return None
    if point := places.point_in(location):
        digits = len(point.usng.split()[-1]) if point.usng[-1].isdecimal() else 0
        square = _HALF_A_DIAGONAL * 10 ** (5 - digits)  # a short grid names a large one
        return directory.box_map.around(point.latitude, point.longitude, max(_DOUBT, square))
    if (spot := mission.spot) and spot.location == location:
        return directory.box_map.around(spot.latitude, spot.longitude, _DOUBT)
    return None
