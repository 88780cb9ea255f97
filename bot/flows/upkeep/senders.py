"""Whose agency or area a command is about, going by who sent it."""

from contextlib import suppress

from bot.directory.entries.names import Areas
from bot.directory.model import CHIEF, DUTY_OFFICER, Agency
from bot.directory.report import Unreadable
from bot.directory.rotations import members
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.underway.picking import Refusal
from bot.plans import Plan

Area = tuple[str, str]  # a level and a name
WHOLE_STATE: Area = ("", "")
OFFICERS = (CHIEF, DUTY_OFFICER)


def agencies_of(actor: Actor, world: World, *roles: str) -> list[Agency]:
    ids = dict.fromkeys(c.agency for c in actor.contacts if set(roles) & set(c.roles))
    return [world.directory.agencies[each] for each in ids if each in world.directory.agencies]


def own_agency(actor: Actor, world: World, word: str, *roles: str) -> Agency:
    match agencies_of(actor, world, *roles):
        case [agency]:
            return agency
        case []:
            raise Refusal("upkeep.not_yours", word=word, roles=roles)
        case several:
            raise Refusal("upkeep.several_agencies", word=word, agencies=several)


def areas_of(actor: Actor, plan: Plan) -> list[Area]:
    """Those that a coordinator covers."""
    posts = ((role, c.area) for c in actor.contacts for role in c.roles if role in plan.coordinators)
    areas = (WHOLE_STATE if plan.is_state_office(role) else (plan.roles[role], name) for role, name in posts)
    return list(dict.fromkeys(areas))


def own_areas(actor: Actor, plan: Plan, word: str) -> list[Area]:
    """None of them lies within another."""
    if not (areas := areas_of(actor, plan)):
        raise Refusal("upkeep.not_yours", word=word, roles=["coordinator"])
    return [area for area in areas if not any(o != area and holds(plan, o, area) for o in areas)]


def runs_the_desk(actor: Actor, plan: Plan) -> bool:
    return any(role in plan.desk.run_by for contact in actor.contacts for role in contact.roles)


def holds(plan: Plan, outer: Area, inner: Area) -> bool:
    if outer in (WHOLE_STATE, inner):
        return True
    if inner == WHOLE_STATE or plan.levels.index(inner[0]) >= plan.levels.index(outer[0]):
        return False
    return any(plan.area_at(outer[0], local) == outer[1] for local in members(plan, *inner))


def area_named(plan: Plan, text: str, levels: tuple[str, ...]) -> Area:
    areas = Areas(plan)
    for level in levels:
        with suppress(Unreadable):
            return level, areas.at(level, text)
    raise Refusal("upkeep.no_such_area", typed=text, levels=levels, state=plan.state)
