"""Who may be asked for a unit, and who is nearest among those that have one free."""

from math import inf

from bot.directory.model import Agency
from bot.directory.naming import short_name
from bot.flows.asking import strength
from bot.flows.model.asks import Ask
from bot.flows.model.indexes import holds_key
from bot.flows.model.people import Party
from bot.flows.model.rungs import NO_YES, SAID_YES, Ladder, State
from bot.flows.recipients import alert_dispatch
from bot.flows.step import Refusal, Step, words
from bot.language import places

_SUGGESTIONS = 3


def bar_to(step: Step, agency_id: str, resource: str) -> str:
    """Why an agency may not be asked, if there is a reason."""
    world, requester = step.world, step.mission.requester
    agency = world.directory.agencies.get(agency_id)
    if agency_id == requester.id:
        return "requester"
    if agency is None:
        return "unlisted"
    consent = world.directory.consent(step.mission.card, agency_id, resource)
    if consent is False:
        return "refused the card"
    if not (agency.opted_in or consent):
        return "not opted in"
    if not agency.serves(requester.area):
        return "not offered here"
    return "out of service" if world.directory.is_out(agency_id, resource) else ""


def check_summons(step: Step, party: Party, positions: list[Ladder]) -> None:
    """Refuses to ask an agency out of turn where it may not be asked, or need not be."""
    for position in positions:
        if gate := step.mission.gate_on("pages", position):
            raise Refusal("refused.gated", gate=gate)
        if reason := bar_to(step, party.id, position.title):
            raise Refusal("refused.barred", party=party.name, reason=reason)
        if any(rung.party.id == party.id for rung in position.rungs_in(State.ASKING, *SAID_YES)):
            raise Refusal("refused.asked_already", party=party.name)


def nearest(step: Step, position: Ladder, most: int) -> list[Agency]:
    """Agencies that could fill a position and have not had their turn at it."""
    mission, plan = step.mission, step.world.plan
    kind, grade = plan.kind_of(position.title), plan.grade_of(position.title)
    tried = {*(rung.party.id for rung in position.rungs), *position.facts.get("without", ())}
    for other in mission.positions:  # one that had no engine for us a minute ago has none now
        is_alike = plan.kind_of(other.title) == kind and plan.grade_of(other.title) in ("", grade)
        if is_alike and not position.relieves:
            tried |= {rung.party.id for rung in other.rungs_in(*NO_YES)}
    found = []
    for agency in sorted(_by_distance(step), key=lambda agency: agency.id in mission.asked_last):
        if (
            agency.id not in tried
            and not bar_to(step, agency.id, position.title)
            and free(step, agency.id, position) > 0
            and strength.can_spare(step, agency.id, position)
        ):
            found.append(agency)
            if len(found) == most:
                break
    return found


def spent(step: Step, ask: Ask, positions: list[Ladder]) -> list[tuple[str, int, str]]:
    """Each kind of which all that an agency lists is committed: how many, and a mission that has one."""
    agency, plan, found = ask.party.id, step.world.plan, []
    here = [slot.kind for slot in step.mission.holdings().get(agency, ())]
    for kind in dict.fromkeys(p.kind for p in positions if p.kind and not p.transfer and (ask.busy or here)):
        listed = sum(
            s.available for s in step.world.directory.stock_of(agency) if plan.kind_of(s.resource) == kind
        )
        number, away = step.elsewhere(holds_key(agency, kind))
        if 0 < listed <= away + here.count(kind):
            found.append((kind, listed, number or step.mission.number))
    return found


def suggestions(step: Step, unfilled: list[Ladder]) -> list[dict[str, object]]:
    """For one exhausted position of each kind, the nearest agencies that could fill it."""
    return [
        {"number": position.number, "resource": position.title, "id": agency.id, "name": agency.name}
        | {"short": short_name(step.world.directory, agency.id)}
        for position in {position.title: position for position in reversed(unfilled)}.values()
        if not position.team_turn  # an outsider there would be a deviation
        for agency in nearest(step, position, _SUGGESTIONS)
    ]


def report_widening(step: Step) -> None:
    wide = [p for p in step.mission.positions if p.is_wide and p.asking and not p.facts.get("widened")]
    for position in wide:
        position.facts["widened"] = True
    if wide:
        alert_dispatch(step, words("widened", resources=[position.label for position in wide]))


def _by_distance(step: Step) -> list[Agency]:
    """The agencies within reach, nearest to the incident first. With no point, the requester's area leads."""
    mission, directory, plan = step.mission, step.world.directory, step.world.plan
    home, role = mission.requester.area, mission.rules.coordinator
    region, search = plan.area_of(role, home), mission.rules.search
    location = mission.fields.get("location", "")
    incident = None if location in mission.unmapped else places.point_in(location)
    station = getattr(directory.agencies.get(mission.requester.id), "location", None)
    origin = (incident.latitude, incident.longitude) if incident else station

    def rank(agency: Agency) -> tuple[bool, bool, float, str]:
        miles = places.miles_between(origin, agency.location) if origin and agency.location else inf
        is_affected = plan.area_of(role, agency.area) == region
        is_later = search == ("unaffected first" if is_affected else "affected first")
        return is_later, (not incident or miles == inf) and agency.area != home, miles, agency.name

    areas = [area for area in directory.areas if search != "region" or plan.area_of(role, area) == region]
    return sorted(
        {*(a for area in areas for a in directory.in_area(area)), *directory.offering_to(home)}, key=rank
    )


def free(step: Step, agency: str, position: Ladder) -> int:
    plan = step.world.plan
    kind, grade = plan.kind_of(position.title), plan.grade_of(position.title)
    listed = sum(
        stock.available
        for stock in step.world.directory.stock_of(agency)
        if plan.may_fill(stock.resource, position.title)
    )
    if not (kind and listed):
        return 0
    here = sum(
        rung.party.id == agency and (rung.is_working or rung.state in (State.ASKING, State.OFFERED))
        for other in step.mission.positions
        for rung in other.rungs
        if plan.kind_of(sent := rung.instead or other.title) == kind
        and (not grade or plan.grade_of(sent) in ("", grade))
    )
    return listed - here - step.elsewhere(holds_key(agency, kind))[1]
