"""When a mission ends, each of its forms goes to those whom the plan routes it to."""

from collections.abc import Iterator

from bot.directory.model import Contact
from bot.flows.model.people import Address, first_in_order
from bot.flows.model.teams import TeamTurn
from bot.flows.recipients import coordinator_ladder, post_holders
from bot.flows.step import Step, words
from bot.log import events
from bot.plans.deployment import LEADER, Routing


def send(step: Step) -> None:
    mission = step.mission
    if not (mission.rules.routings and "email" in step.world.channels):
        return
    has_all = {p.email for party in coordinator_ladder(step)[:1] for p in party.people if mission.closed}
    bundles: dict[str, tuple[Contact, list[str]]] = {}
    for routing in mission.rules.routings:
        for person in _readers(step, routing):
            forms = bundles.setdefault(person.email or person.name, (person, []))[1]
            forms += [form for form in routing.forms if form not in forms]
    for person, forms in bundles.values():
        if person.email and person.email not in has_all:
            said = words("paperwork", forms=forms)
            step.send(Address("paper", person.email), said, holder=person.key, name=person.name, insist=False)
    if bundles:
        people = [person for person, _ in bundles.values()]
        step.record(
            events.Routed(
                people=[person.name for person in people if person.email],
                unmailed=[person.name for person in people if not person.email],
            )
        )


def filers(step: Step, turn: TeamTurn) -> list[dict[str, object]]:
    """The coordinators at both ends of a task force, as they are now, for the forms that they will sign."""
    plan, directory = step.world.plan, step.world.directory
    homes = (directory.agencies[m.agency].area for m in turn.force.members if m.agency in directory.agencies)
    sides = {"requesting": step.mission.requester.area, "sending": next(homes, "")}
    return [
        {
            "role": role,
            "rank": rank,
            "side": side,
            "level": plan.roles[role],
            "area": area,
            "name": person.name,
            "phone": person.landline or person.mobile,
            "email": person.email,
            "agency": directory.name_of(person.agency),
        }
        for rank, role in enumerate(plan.coordinators)
        for side, local in sides.items()
        for area in [plan.area_of(role, local)]
        for person in post_holders(step.world, role, area)[:1] or [Contact("")]
    ]


def _readers(step: Step, routing: Routing) -> Iterator[Contact]:
    mission, plan = step.mission, step.world.plan
    positions = [
        position
        for position in mission.positions
        if not routing.teams
        or (position.team_turn and mission.team_turns[position.team_turn - 1].force.kind in routing.teams)
    ]
    if not positions:
        return
    asked = [rung for position in positions for rung in position.rungs if rung.ask is not None]
    local = [mission.requester.area] if "requesting" in routing.areas else []
    local += [rung.party.area for rung in asked if "sending" in routing.areas]
    for role in routing.to:
        if role == LEADER:
            leaders = (p.holder for p in positions if p.leads and p.holder and p.holder.ordered)
            for rung in leaders:
                people = mission.ask_of(rung).party.people
                yield from [person for person in people if person.key == rung.by] or people[:1]
        elif not (mission.drill and plan.is_state_office(role)):
            for area in dict.fromkeys(plan.area_of(role, each) for each in local):
                if not (holders := post_holders(step.world, role, area)):
                    step.record(events.NobodyListed(role=role, area=area))
                yield from first_in_order(holders)
