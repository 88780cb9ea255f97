"""Cover as a part of a request: what is wanted at which station, and who is asked for it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from bot.directory.destinations import cover_of
from bot.directory.model import CardRow
from bot.directory.naming import resources_in
from bot.flows.asking import ladder
from bot.flows.model.covers import Covering, on_cover, place_of
from bot.flows.model.people import center_of, party_of
from bot.flows.model.rungs import Ladder
from bot.flows.model.state import Mission
from bot.flows.step import Step
from bot.language.arguments import Cover
from bot.language.stations import is_same_station, station_named
from bot.language.utterances import Request

_INCIDENT = "station cover"  # of a mission that has no other
USUAL_COVER = "1 engine"


def set_aside(mission: Mission, request: Request) -> Request:
    """Leaves a draft with only what is for the incident, and returns what a request says of that.

    On a draft that is nothing but cover, resources or a place by themselves correct the cover.
    """
    was_cover, fields = mission.is_cover, dict(request.fields)
    mission.needs, mission.is_cover = mission.for_the_incident, False
    if not was_cover:
        return request
    mission.fields.pop("location", None)
    if (
        mission.card
        or request.covers
        or fields.keys() & {"box", "incident"}
        or fields.keys() >= {"needs", "location"}
    ):
        return request
    typed, place = fields.pop("needs", ""), fields.pop("location", "")
    covers = as_asked(mission.covers) or (Cover(""),)
    if place:
        covers = tuple(replace(each, station=station_named(place)) for each in covers)
    if typed:
        named = tuple(Cover(station, typed) for station in dict.fromkeys(each.station for each in covers))
        covers = (*covers, *named) if request.adds else named
    return replace(request, fields=fields, covers=covers, pleads=not (mission.covers or typed or place))


def take(step: Step, request: Request) -> dict[str, object]:
    """Puts the cover back on a draft, as the request leaves it. Returns any trouble with it."""
    mission = step.mission
    wanted, trouble = ([], {}) if request.pleads else resolve(step, request.covers)
    if request.covers:
        mission.covers = mission.covers * any(each.is_more for each in request.covers) + wanted
    if mission.card:
        has_only_cover = all(row.destination.is_cover for row in mission.card.rows)
        rows = [row.destination for row in mission.card.rows] if has_only_cover else []
    else:
        has_only_cover, rows = bool(mission.covers or (request.covers and request.pleads)), []
    is_placed = mission.card and (mission.fields | request.fields).get("location")
    mission.is_cover = has_only_cover and not (mission.needs or is_placed)
    mission.needs += [each.resource for each in mission.covers]
    if mission.is_cover:
        places = (*rows, *(each.destination for each in mission.covers))
        mission.fields["location"] = place_of(places, mission.requester.name)
    return trouble


def open_with(step: Step) -> None:
    if step.mission.is_cover:
        step.mission.fields.setdefault("incident", _INCIDENT)
    raise_positions(step, step.mission.covers)


def as_asked(covers: Iterable[Covering]) -> tuple[Cover, ...]:
    return tuple(Cover(each.destination.station, resources=(each.resource,)) for each in covers)


def resolve(step: Step, covers: Iterable[Cover]) -> tuple[list[Covering], dict[str, object]]:
    """One for each position; or none, and why. Where nobody says what, a card may, or it is an engine."""
    world, wanted = step.world, list[Covering]()
    for cover in covers:
        rows = [] if cover.needs else list(_rows_for(step, cover.station))
        resources = list(cover.resources) or list(dict.fromkeys(row.resource for row in rows))[:1]
        if not resources:
            most = step.mission.rules.most_units
            resources, trouble = resources_in(cover.needs or USUAL_COVER, world.directory, world.plan, most)
            if trouble:
                return [], trouble
        wanted += [Covering(resource, cover_of(cover.station)) for resource in resources]
    return wanted, {}


def beyond(mission: Mission, wanted: list[Covering]) -> list[Covering]:
    """Those that the mission has not asked for already."""
    had = Counter((p.title, p.destination.station.casefold()) for p in on_cover(mission.positions))
    more = []
    for each in wanted:
        had[key := (each.resource, each.destination.station.casefold())] -= 1
        more += [each] * (had[key] < 0)
    return more


def raise_positions(step: Step, wanted: list[Covering], note: str = "") -> list[Ladder]:
    """Whoever the requester's cards have for that station is asked first, and then the inventory."""
    directory, plan, positions = step.world.directory, step.world.plan, []
    for each in wanted:
        taken = {p.rungs[0].party.id for p in on_cover(step.mission.positions) if p.rungs}
        parties = [
            party_of(directory, agency, center_of(directory, row.center))
            for row in _rows_for(step, each.destination.station)
            if plan.kind_of(row.resource) == plan.kind_of(each.resource)
            and plan.may_fill(row.resource, each.resource)
            for agency in row.agencies
            if agency not in taken and not any(p.calls_on(agency) for p in step.mission.positions)
        ]
        positions.append(ladder.raise_position(step, each.resource, parties, True, each.destination))
        positions[-1].facts |= {"note": note} if note else {}
    return positions


def _rows_for(step: Step, station: str) -> Iterator[CardRow]:
    """A card that names no station fits any."""
    mission = step.mission
    for card in [*filter(None, [mission.card]), *step.world.directory.cards_of(mission.requester.id)]:
        for row in card.rows:
            named = row.destination.station
            if row.destination.is_cover and (not (named and station) or is_same_station(named, station)):
                yield row
