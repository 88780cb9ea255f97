"""The one place that says who is told: it finds them in the directory, and tells them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import Unpack

from bot.directory.model import DISPATCHER, Contact
from bot.flows.model.asks import Ask, Progress
from bot.flows.model.channels import DESK
from bot.flows.model.effects import Priority, Words, World
from bot.flows.model.indexes import box_key, busy_key
from bot.flows.model.people import Actor, Address, Party, first_in_order
from bot.flows.model.positions import on_page
from bot.flows.model.rungs import Purpose, Slot, by_agency
from bot.flows.model.state import Mission
from bot.flows.step import How, Step
from bot.language.phones import phone_in
from bot.plans import DISPATCH

BOARD = "board"  # the tag of a mission's post in regional dispatch's channel
TEXTS = "texts"  # the key of the standing fact that holds a person's own level


def level_of(world: World, person: Contact | Actor) -> str:
    """How much routine news they want: "quiet", "normal" or "verbose"."""
    fact = world.standing.get(world.now, TEXTS, person.key)
    return str(fact.value["level"]) if fact and fact.value else "normal"


def holders_of(world: World, role: str, local_area: str) -> list[Contact]:
    return post_holders(world, role, world.plan.area_of(role, local_area))


def post_holders(world: World, role: str, area: str) -> list[Contact]:
    """Who holds a role for one of its own areas, and their alternates."""
    return world.directory.holders(role, area) if area or world.plan.is_state_office(role) else []


def role_ladder(step: Step, roles: Iterable[str], local_area: str) -> list[Party]:
    """The roles' holders, one party for each order. A drill leaves the state alone."""
    plan, parties = step.world.plan, []
    for role, area in plan.posts(roles, local_area):
        if role == DISPATCH:
            parties += center_parties(step)
        elif not (step.mission.drill and plan.is_state_office(role)):
            parties += post_ladder(step, role, area)
    return parties


def post_ladder(step: Step, role: str, area: str) -> list[Party]:
    holders = post_holders(step.world, role, area)
    groups = ((order, tuple(people)) for order, people in groupby(holders, lambda contact: contact.order))
    return [
        Party(f"{role} {area} {order}", " and ".join(c.name for c in people), people=people)
        for order, people in groups
    ]


def coordinator_ladder(step: Step) -> list[Party]:
    return role_ladder(step, [step.mission.rules.coordinator], step.mission.requester.area)


def center_parties(step: Step) -> list[Party]:
    """Regional dispatch and its backups, as far as this installation has a way to reach them."""
    parties = []
    for center in step.mission.centers:
        has_a_screen = bool(step.world.screens_of(center))
        staff = [c for c in step.world.directory.staff(center.id, DISPATCHER) if step.ways_to(c)]
        people = [c for c in staff if c.mobile or not has_a_screen]
        if has_a_screen or people:
            parties.append(Party(center.id, center.name, people=tuple(people), center=center))
    return parties


def dispatch_party(step: Step) -> Party | None:
    return next(iter(center_parties(step)), None)


def dispatch_ladder(step: Step) -> list[Party]:
    """The dispatch centers, with the coordinators behind them."""
    return [*center_parties(step), *coordinator_ladder(step)]


def tell_chief(step: Step, what: Words, **how: Unpack[How]) -> None:
    """Where they asked, and by text too."""
    chief, asked_at, actor = step.mission.chief, step.mission.reply_to, step.actor
    how.setdefault("priority", Priority.PAGE)
    spoke_there = actor and chief.key in actor.keys and actor.via.channel == "slack"
    if asked_at.channel == "slack" and not spoke_there:
        step.send(asked_at, what, **how | {"holder": chief.key, "name": chief.name})
        chief = replace(chief, slack_user="", landline="")
    step.tell(chief, what, **how)


def tell_coordinator(step: Step, what: Words, **how: Unpack[How]) -> None:
    for party in coordinator_ladder(step)[:1]:
        for person in party.people:
            step.tell(person, what, **how)


def tell_roles(step: Step, roles: Iterable[str], what: Words) -> list[str]:
    """Tells each role's first holders for the requester's area, and returns their names."""
    parties = [
        party for role in roles for party in role_ladder(step, [role], step.mission.requester.area)[:1]
    ]
    people = {p.key: p for party in parties for p in party.people}
    others = [person for key, person in people.items() if not (step.actor and key in step.actor.keys)]
    for person in others:
        step.tell(person, what)
        step.mail(person, what)
    return [person.name for person in others]


def alert_dispatch(step: Step, what: Words, or_coordinator: bool = True) -> None:
    """Something that a dispatcher must see now, even with the thread closed."""
    parties = dispatch_ladder(step) if or_coordinator else center_parties(step)
    for party in parties[:1]:
        for screen in step.world.screens_of(party.center):
            assert party.center is not None
            how = How(priority=Priority.PAGE, holder=party.center.id, name=party.center.name, broadcast=True)
            step.send(screen, what, **how | {"under": BOARD if step.mission.opened_at else ""})
        for person in first_in_order(list(party.people)):
            step.tell(person, what, priority=Priority.PAGE)


def pass_to_dispatch(step: Step, what: Words, or_coordinator: bool = True) -> None:
    """For what its sender is told that dispatch has. It also waits at a desk that is not open yet."""
    alert_dispatch(step, what, or_coordinator)
    center = step.mission.dispatch
    if center and center.id not in step.world.desks:
        step.send(Address(DESK, center.id), what, holder=center.id, name=center.name, insist=False)


def people_asked(asks: Iterable[Ask]) -> list[Contact]:
    """A party's own people to whom these asks went, all as first in order."""
    people = {
        person.key: replace(person, order=1)
        for ask in asks
        for person in ask.party.people
        if ask.went_to({person.key})
    }
    return list(people.values())


def people_now(step: Step, asks: list[Ask]) -> list[Contact]:
    """Those, and for an agency that has answered also whoever has come on duty there since."""
    people = {person.key: person for person in people_asked(asks)}
    slots = (slot for ask in asks if ask.purpose is Purpose.POSITION for slot in step.mission.slots(ask))
    if any(slot.rung.by for slot in slots):
        for person in first_in_order(step.world.directory.duty_officers(asks[0].party.id)):
            people.setdefault(person.key, replace(person, order=1))
    return list(people.values())


def tell_asked(
    step: Step,
    asks: list[Ask],
    what: Words,
    but_actor: bool = False,
    and_center: bool = True,
    **how: Unpack[How],
) -> None:
    """Follows up with everyone whom some asks to one party went to: its people and its center."""
    party = asks[0].party
    usual = {"party": party.name, "several": is_busy(step, party.id), **told_apart(step, party.id)}
    what = replace(what, values={**usual, **what.values})
    crews = {rung.crew for ask in asks for _, _, rung in step.mission.slots(ask) if rung.crew}
    spared = step.actor.keys if but_actor and step.actor else set()
    for person in [*people_now(step, asks), *sorted(crews)]:
        if person.key not in spared:
            step.tell(person, what, **how)
    routes = [
        r for ask in asks for r in ask.routes if r.leg == "center" and r.progress is not Progress.FAILED
    ]
    if not (and_center and routes) or routes[0].holder in spared:
        return
    how |= {"holder": routes[0].holder, "name": routes[0].name}
    route = min(reversed(routes), key=lambda r: (r.address.channel != "slack", r.address.channel == DESK))
    in_slack = route.address.channel == "slack"
    what = what.given(for_center=True, several=not in_slack)
    acting = step.actor is not None and route.holder in step.actor.centers
    is_replied_to = acting and step.actor is not None and step.actor.via.channel != "slack"
    if in_slack:
        step.send(route.address, what, **how | {"under": route.tag, "sequel_to": (), "insist": False})
    if is_replied_to:
        step.reply(what, **how | {"sequel_to": ()})
    elif route.address.channel not in ("slack", DESK):
        step.send(route.address, what, **how)
    desks = {each.address for each in routes if each.address.channel == DESK}
    if desks and not acting and asks[0].purpose is Purpose.POSITION:  # a question is shown as it stands
        step.send(desks.pop(), what, **how | {"sequel_to": ()})
    step.replied |= acting


def is_busy(step: Step, agency: str) -> bool:
    """It has units on another mission, so what it is told to type must carry this one's number."""
    return bool(step.elsewhere(busy_key(agency))[0])


def has_twin(step: Step) -> bool:
    """Its box is open for another incident too, so that the box alone does not say which is meant."""
    mission = step.mission
    return bool(mission.box and step.elsewhere(box_key(mission.requester.id, mission.box))[0])


def told_apart(step: Step, agency: str) -> dict[str, object]:
    """While the box is open twice, a text says which it means, and that it leaves the other alone."""
    if not has_twin(step):
        return {}
    number, count = step.elsewhere(busy_key(agency))
    return {"has_twin": True, "other_orders": count, "other_number": number}


def is_chief_busy(step: Step) -> bool:
    """They have another mission open, so what they are told to type must carry this one's number."""
    return bool(step.elsewhere(box_key(step.mission.requester.id, ""))[0])


def tell_units(
    step: Step,
    slots: list[Slot],
    what: Words,
    but_actor: bool = False,
    and_center: bool = True,
    **how: Unpack[How],
) -> None:
    """One message to each agency behind some positions."""
    how.setdefault("priority", Priority.ORDERS)
    for group in by_agency(slots):
        said = replace(what, values={"lines": on_page(step.mission, group), **what.values})
        tell_asked(step, asks_behind(step.mission, group), said, but_actor, and_center, **how)


def asks_behind(mission: Mission, slots: list[Slot]) -> list[Ask]:
    return [mission.asks[index] for index in sorted({mission.ask_of(slot.rung).id for slot in slots})]


def staging_officer(mission: Mission) -> Contact | None:
    """If the request gives their phone."""
    officer = mission.fields.get("officer", "")
    return Contact(officer, mobile=phone) if (phone := phone_in(officer)) else None


def coordinators_over(world: World, person: Contact) -> list[Contact]:
    agency = world.directory.agencies.get(person.agency)
    area = agency.area if agency else person.area
    for role in world.plan.coordinators:
        holders = holders_of(world, role, area) or (world.directory.holders(role, area) if area else [])
        if others := [holder for holder in holders if holder.key != person.key]:
            return first_in_order(others)
    return []
