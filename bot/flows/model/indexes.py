"""What the rest of the world must know of a mission, worked out from its state alone.

The engine keeps the database's links, claims and deadline rows equal to these, so none can go stale.
"""

import re
from collections import Counter

from bot.directory.naming import bare
from bot.flows.model.claiming import deployed
from bot.flows.model.covers import on_cover
from bot.flows.model.people import Actor
from bot.flows.model.rungs import SAID_YES, Ladder, Rung, State
from bot.flows.model.state import Mission
from bot.flows.model.teams import COMING
from bot.flows.model.troubles import Trouble
from bot.flows.model.vehicles import vehicle
from bot.language.places.spellings import in_full, may_be_one
from bot.plans import Plan

SECRET = "secret:"  # what follows it in a link is one
LEVEL = "level"  # the subject of the desk's level, and the key of its standing fact
TROUBLES = "troubles"  # the link of every trouble; it weighs 1 while that keeps the bot from being well


def trouble_key(key: str) -> str:
    return f"trouble:{key}"


def draft_key(person: str) -> str:
    return f"draft:{person}"


def box_key(agency: str, box: str) -> str:
    return f"box:{agency}:{box}"


def incident_key(number: str) -> str:
    """By a dispatch system's own number."""
    return f"incident:{bare(number)}"


def busy_key(agency: str) -> str:
    return f"busy:{agency}"


def called_key(agency: str, mode: str) -> str:
    return f"called:{agency}:{mode}"


def out_key(force: str) -> str:
    return f"out:{force}"


def holds_key(agency: str, kind: str) -> str:
    return f"holds:{agency}:{kind}"


def covered_key(agency: str, kind: str) -> str:
    return f"covered:{agency}:{kind}"


def asking_key(agency: str) -> str:
    """It needs aid itself, for an incident or as cover."""
    return f"asking:{agency}"


def unit_key(agency: str, unit: str) -> str:
    return f"unit:{agency}:{unit}"


def upkeep_key(subject_or_person: str) -> str:
    return f"errand:{subject_or_person}"  # as it is stored


def card_subject(box: str) -> str:
    return f"card:{bare(box)}"


def inventory_subject(agency: str) -> str:
    return f"inventory:{agency}"


def claimant_key(key: str) -> str:
    """What becomes of a link once the mission has retired, for as long as it takes claims."""
    return f"claimant:{key}"


def thread_key(channel: str, ts: str) -> str:
    return f"thread:{channel}:{ts}"


def involved_keys(actor: Actor) -> set[str]:
    """The links of the missions that have asked this person something or told them of it."""
    return {f"person:{key}" for key in actor.keys} | {f"staff:{c.agency}" for c in actor.contacts if c.agency}


def directing_keys(actor: Actor, plan: Plan) -> set[str]:
    """The links of the missions that this person may direct."""
    posts = {f"post:{r}:{c.area}" for c in actor.contacts for r in c.roles if r in plan.roles}
    return posts | {f"agency:{agency}" for agency in (*actor.chief_of, *actor.centers)}


def links(mission: Mission, plan: Plan) -> dict[str, int]:
    """How a mission is found, each with a weight."""
    if mission.trouble:
        return _links_of_trouble(mission, mission.trouble)
    working = mission.holdings().items() if _counts(mission) else ()
    units = Counter(
        holds_key(agency, plan.kind_of(slot.resource)) for agency, slots in working for slot in slots
    )
    if _counts(mission) and not mission.is_winding_down:
        units[asking_key(mission.requester.id)] = 1
        units.update(covered_key(mission.requester.id, p.kind) for p in on_cover(mission.positions))
    called = {
        called_key(rung.party.id, mission.rules.mode)
        for position in (mission.positions if mission.team_turns and _counts(mission) else ())
        for rung in position.rungs
        if position.team_turn and position.calls_on(rung.party.id)
    }
    called |= {
        out_key(turn.force.name)
        for turn in (mission.team_turns if _counts(mission) else ())
        if turn.state in COMING and any(p.holder and p.holder.is_working for p in mission.positions_of(turn))
    }
    owing = {f"person:{each.by.key}" for each in mission.deviations if each.report_due}  # outlives the rest
    vehicles = {unit_key(rung.party.id, vehicle(position, rung.unit)) for position, rung in _named(mission)}
    paged = (
        {incident_key(page.number)}
        if (page := mission.forwarded) and page.number and not mission.retired
        else set()
    )
    return (
        dict.fromkeys(_links(mission, plan) | claims(mission) | paged | vehicles | called | owing, 1) | units
    )


def _links_of_trouble(mission: Mission, trouble: Trouble) -> dict[str, int]:
    """Once it is acknowledged it is in nobody's way, however long it lasts."""
    is_asking = any(question.is_wanted for question in mission.ladders)
    asked = {f"person:{route.holder}" for ask in mission.asks for route in ask.routes if is_asking}
    is_felt = not trouble.is_over and (is_asking or not trouble.is_passing)
    return {} if mission.retired else dict.fromkeys(asked | claims(mission), 1) | {TROUBLES: int(is_felt)}


def _counts(mission: Mission) -> bool:
    """A drill or an expired mission never stands in the way of a real one."""
    return mission.is_open and not (mission.expired or mission.drill)


def _links(mission: Mission, plan: Plan) -> set[str]:
    if mission.is_over and not mission.opened_at:
        return set()
    if mission.retired:
        return set(map(claimant_key, _claimants(mission, plan)))
    if mission.upkeep:  # apart from the rest, so that it is never taken for what a page's answer means
        asked = (route.holder for ask in mission.asks for route in ask.routes)
        return set(map(upkeep_key, (mission.upkeep.subject, *asked)))
    keys = {f"person:{route.holder}" for ask in mission.asks for route in ask.routes}
    keys |= {f"person:{person}" for person in mission.informed}
    if mission.reply_to.thread:
        keys.add(thread_key(mission.reply_to.to, mission.reply_to.thread))
    keys |= {f"person:{person.key}" for slot in mission.held for person in slot.rung.in_the_field}
    if not mission.opened_at:
        return keys
    keys.add(f"person:{mission.author}")
    keys |= {SECRET + word for word in mission.secrets.values()}
    keys |= {f"staff:{slot.rung.party.id}" for slot in mission.held}
    keys |= {f"staff:{ask.party.id}" for ask in mission.open_asks if ask.purpose.wants == "answer"}  # for OUT
    keys |= {f"agency:{each}" for each in (mission.requester.id, *(center.id for center in mission.centers))}
    keys |= {f"post:{role}:{area}" for role, area in mission.overseers(plan)}
    if mission.is_open and not mission.expired:
        keys |= {box_key(mission.requester.id, mission.box), box_key(mission.requester.id, "")}
    if mission.is_open and not mission.drill:
        keys |= {busy_key(agency) for agency in mission.holdings()}
    return keys


def _claimants(mission: Mission, plan: Plan) -> set[str]:
    if "erasure" not in mission.timers:
        return set()
    keys = {f"staff:{slot.rung.party.id}" for slot in deployed(mission)}
    routes = (route for slot in deployed(mission) for route in mission.ask_of(slot.rung).routes)
    keys |= {f"person:{route.holder}" for route in routes if route.leg != "dispatch"}
    return keys | {f"post:{role}:{area}" for role, area in mission.overseers(plan) if mission.rules.papers}


def claims(mission: Mission) -> set[str]:
    """What no other mission may have at the same time. A unique index has the last word."""
    if mission.is_draft and mission.forwarded and mission.is_posted:  # a center may have many
        return {f"{draft_key(mission.author)}:{incident_key(mission.forwarded.number)}"}
    if mission.is_draft:
        return {draft_key(mission.author)}
    if mission.trouble and not mission.trouble.is_over:
        return {trouble_key(mission.trouble.key)}
    if not _counts(mission):
        return set()
    named = {unit_key(rung.party.id, rung.unit) for _, rung in _named(mission)}
    request = f"request:{mission.requester.id}:{mission.asked_for}:{_folded(mission.first_location)}"
    return named if mission.has_let_go or mission.is_cover else named | {request}


def _named(mission: Mission) -> list[tuple[Ladder, Rung]]:
    """The units that it has by name, or has been offered."""
    return [
        (position, rung)
        for position in (mission.positions if _counts(mission) else ())
        for rung in position.rungs_in(*SAID_YES)
        if rung.unit and (rung.is_working or rung.state is State.OFFERED) and not position.transfer_of(rung)
    ]


def same_place(mission: Mission, location: str) -> bool:
    known = (mission.first_location, mission.fields.get("location", ""))
    is_respelled = bool(spelled := in_full(location)) and spelled in map(in_full, known)
    return bool(location) and (is_respelled or _folded(location) in map(_folded, known))


def similar_place(mission: Mission, location: str) -> bool:
    known = (mission.first_location, mission.fields.get("location", ""))
    return same_place(mission, location) or any(may_be_one(location, each) for each in known)


def _folded(place: str) -> str:
    return re.sub(r"[\W_]", "", place).casefold() or place
