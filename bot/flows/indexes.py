"""What the rest of the world must know of a mission, worked out from its state alone.

The engine keeps the database's links, claims and deadline rows equal to these, so none can go stale.
"""

import re
from datetime import datetime

from bot.flows.people import Actor
from bot.flows.rungs import SAID_YES
from bot.flows.state import Mission
from bot.plans import Plan


def draft_key(person: str) -> str:
    return f"draft:{person}"


def box_key(agency: str, box: str) -> str:
    return f"box:{agency}:{box}"


def busy_key(agency: str) -> str:
    return f"busy:{agency}"


def unit_key(agency: str, unit: str) -> str:
    return f"unit:{agency}:{unit}"


def thread_key(channel: str, ts: str) -> str:
    return f"thread:{channel}:{ts}"


def involved_keys(actor: Actor) -> set[str]:
    """The links of the missions that have asked this person something or told them of it."""
    return {f"person:{key}" for key in actor.keys}


def directing_keys(actor: Actor, plan: Plan) -> set[str]:
    """The links of the missions that this person may direct."""
    posts = {f"post:{r}:{c.area}" for c in actor.contacts for r in c.roles if r in plan.coordinators}
    return posts | {f"agency:{agency}" for agency in (*actor.chief_of, *actor.centers)}


def links(mission: Mission, plan: Plan) -> dict[str, int]:
    """How a mission is found, each with a weight."""
    return dict.fromkeys(_links(mission, plan) | claims(mission), 1)


def _links(mission: Mission, plan: Plan) -> set[str]:
    if mission.retired or (mission.is_over and not mission.opened_at):
        return set()
    keys = {f"person:{route.holder}" for ask in mission.asks for route in ask.routes}
    keys |= {f"person:{person}" for person in mission.informed}
    if mission.reply_to.thread:
        keys.add(thread_key(mission.reply_to.to, mission.reply_to.thread))
    if mission.is_draft:
        return keys
    keys |= {f"agency:{party.id}" for party in (mission.requester, mission.dispatch) if party}
    keys |= {f"post:{role}:{plan.area_of(role, mission.requester.area)}" for role in plan.coordinators}
    if mission.is_open and not mission.expired:
        keys.add(box_key(mission.requester.id, mission.box))
        if not mission.drill:
            keys |= {busy_key(agency) for agency in mission.holdings()}
    return keys


def claims(mission: Mission) -> set[str]:
    """What no other mission may have at the same time. A unique index has the last word."""
    if mission.is_draft:
        return {draft_key(mission.chief.key)}
    if not mission.is_open or mission.expired or mission.drill:
        return set()
    named = (rung for position in mission.positions for rung in position.rungs_in(*SAID_YES) if rung.unit)
    request = f"request:{mission.requester.id}:{mission.box}:{_folded(mission.first_location)}"
    return {request, *(unit_key(rung.party.id, rung.unit) for rung in named)}


def deadline(mission: Mission) -> datetime | None:
    """The next moment at which a `Tick` would do something."""
    times = [mission.chase_at, mission.retire_at]
    times += [time for ask in mission.open_asks for time in (ask.deadline, ask.press_at)]
    if mission.draft and mission.is_draft:
        times.append(mission.draft.idle_at)
    if mission.is_open and not mission.expired:
        times.append(mission.ends_at)
    return min(filter(None, times), default=None)


def same_place(mission: Mission, location: str) -> bool:
    known = (mission.first_location, mission.fields.get("location", ""))
    return bool(location) and _folded(location) in map(_folded, known)


def _folded(place: str) -> str:
    return re.sub(r"[\W_]", "", place).casefold() or place
