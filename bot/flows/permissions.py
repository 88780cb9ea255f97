"""The one place that answers "may this person do that?"

A `Part` is played on one mission, and a `Post` is held in the directory. A command's row names those who may
give it.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from bot.directory.model import CHIEF, DISPATCHER, DUTY_OFFICER, Agency, Contact
from bot.directory.rotations import WHOLE_STATE, Area, holds
from bot.flows.model.asks import Ask
from bot.flows.model.covers import on_cover
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.model.rungs import Purpose, Rung, Slot
from bot.flows.model.state import Mission
from bot.flows.recipients import staging_officer
from bot.flows.step import Forbidden, Refusal
from bot.plans import Plan

OFFICERS = (CHIEF, DUTY_OFFICER)


@dataclass(frozen=True)
class Part:
    name: str  # of its line in the menu
    title: str
    is_played: Callable[[Actor, Mission, World], object]
    refusal: str = ""  # a template; none where the handler refuses, in the plan's own terms


@dataclass(frozen=True)
class Post:
    name: str
    title: str
    roles: tuple[str, ...]  # as a refusal names them; none where the handler decides what to say
    is_held: Callable[[Actor, World], object]


def require_part(actor: Actor, mission: Mission, world: World, *parts: Part) -> None:
    if parts[0].refusal and not any(part.is_played(actor, mission, world) for part in parts):
        raise Forbidden(parts[0].refusal)


def require_post(actor: Actor, world: World, word: str, *posts: Post) -> None:
    if posts and posts[0].roles and not any(post.is_held(actor, world) for post in posts):
        raise Forbidden("upkeep.not_yours", word=word, roles=posts[0].roles)


def may_direct(actor: Actor, mission: Mission, world: World) -> bool:
    """The requester's chiefs, whoever entered the request for them, and those who oversee it."""
    is_requester = mission.requester.id in actor.chief_of or mission.author in actor.keys
    return is_requester or oversees(actor, mission, world)


def is_in_command(actor: Actor, mission: Mission) -> bool:
    """The requester's chiefs, and the officer at staging."""
    officer = staging_officer(mission)
    return mission.requester.id in actor.chief_of or bool(officer and officer.key in actor.keys)


def oversees(actor: Actor, mission: Mission, world: World) -> bool:
    """Its regional dispatch centers, and the coordinators whose area it is in."""
    is_dispatch = any(center.id in actor.centers for center in mission.centers)
    posts = {(role, contact.area) for contact in actor.contacts for role in contact.roles}
    return is_dispatch or bool(posts & mission.overseers(world.plan))


def holds_post(actor: Actor, roles: Iterable[str], mission: Mission, world: World) -> bool:
    """Whether somebody has one of these roles, for an area that oversees the mission."""
    posts = {(role, c.area) for c in actor.contacts for role in roles if role in c.roles}
    return bool(posts & mission.overseers(world.plan))


def is_coordinator(actor: Actor, mission: Mission, world: World) -> bool:
    """Those who oversee it, but for its dispatch centers."""
    return holds_post(actor, world.plan.roles, mission, world)


def coordinates(actor: Actor, local_area: str, world: World) -> bool:
    return any(
        role in contact.roles and contact.area == world.plan.area_of(role, local_area)
        for contact in actor.contacts
        for role in world.plan.coordinators
    )


def is_officer_of(actor: Actor, agency: str) -> bool:
    return any(contact.agency == agency and set(OFFICERS) & set(contact.roles) for contact in actor.contacts)


def speaks_for(actor: Actor, mission: Mission, rung: Rung) -> bool:
    """An agency's own officers and its county's dispatchers; a crew, for its own unit."""
    if any(person.key in actor.keys for person in rung.in_the_field):
        return True
    is_staff = is_officer_of(actor, rung.party.id)
    asked = mission.ask_of(rung).routes if rung.ask is not None else []
    return is_staff or any(route.holder in actor.keys and route.leg != "dispatch" for route in asked)


def own_units(actor: Actor, mission: Mission) -> list[Slot]:
    return [slot for slot in mission.held if speaks_for(actor, mission, slot.rung)]


def led_by(actor: Actor, mission: Mission) -> list[Slot]:
    """The leaders' positions that somebody speaks for."""
    return [slot for slot in own_units(actor, mission) if slot.ladder.leads and slot.rung.stage != "home"]


def may_answer(actor: Actor, mission: Mission, world: World, ask: Ask) -> bool:
    """Whoever was asked, and on a page also the dispatchers and coordinators who may hear it by radio."""
    if ask.went_to(actor.keys) or ask.purpose is not Purpose.POSITION:
        return ask.went_to(actor.keys)
    is_theirs = any(speaks_for(actor, mission, slot.rung) for slot in mission.slots(ask))
    return is_theirs or oversees(actor, mission, world)


def may_skip(actor: Actor, mission: Mission, world: World, ask: Ask) -> bool:
    is_helper = any(route.leg != "own" and route.holder in actor.keys for route in ask.routes)
    return is_helper or oversees(actor, mission, world)


def require_dispatcher(actor: Actor, mission: Mission, world: World, rungs: list[Rung]) -> None:
    """Regional dispatch and the coordinators; or a county's dispatchers, for the agencies that they serve."""
    if not (rungs and actor.centers and all(speaks_for(actor, mission, rung) for rung in rungs)):
        require_part(actor, mission, world, OVERSEER)


def knows_secrets(actor: Actor, mission: Mission, world: World) -> bool:
    """A coordinator over the mission, its staging officer, or the own people of a unit under orders."""
    officer, in_person = staging_officer(mission), replace(actor, centers=())
    return (
        holds_post(actor, world.plan.coordinators, mission, world)
        or bool(officer and officer.mobile in (contact.mobile for contact in actor.contacts))
        or any(
            speaks_for(in_person, mission, rung) and not any(each.key in actor.keys for each in rung.former)
            for _, _, rung in mission.under_orders
        )
    )


def may_deviate(actor: Actor, mission: Mission, world: World) -> bool:
    rules = world.plan.running_cards
    has_the_role = rules and in_role(actor, rules.authorizers + rules.proposers)
    return bool(has_the_role and mission.team_turns) and oversees(actor, mission, world)


def may_excuse(actor: Actor, roles: Collection[str], mission: Mission, world: World) -> bool:
    """From a paper. A drill leaves the state alone, so there whoever directs it plays the part."""
    plays = mission.drill and may_direct(actor, mission, world)
    return bool(roles) and (plays or holds_post(actor, roles, mission, world))


def may_act_as(actor: Actor, roles: Collection[str], mission: Mission) -> bool:
    """Where the plan keeps something for certain roles. In a drill, anyone may play them."""
    return not roles or mission.drill or bool(in_role(actor, roles))


def in_role(actor: Actor, roles: Collection[str]) -> Contact | None:
    return next((contact for contact in actor.contacts if set(contact.roles) & set(roles)), None)


def served_by(actor: Actor, world: World) -> list[Agency]:
    """The agencies for which someone may ask: a chief's own, a center's, and those in an office's area."""
    directory, plan, role = world.directory, world.plan, world.plan.default_deployment.coordinator
    centers = [directory.agencies[center] for center in actor.centers if center in directory.agencies]
    takers = (*plan.coordinators, *plan.request_takers)
    posts = {(post, c.area) for c in actor.contacts for post in c.roles if post in takers}
    if not (centers or posts):
        return [directory.agencies[agency] for agency in actor.chief_of if agency in directory.agencies]
    regions = {plan.area_of(role, center.area) for center in centers if center.kind == "regional dispatch"}
    on_cards = {card.requester for card in directory.cards if card.dispatch in actor.centers}
    counties = {center.area for center in centers}
    return [
        agency
        for agency in directory.agencies.values()
        if agency.id in actor.chief_of
        or agency.id in on_cards
        or agency.center in actor.centers
        or agency.area in counties
        or plan.area_of(role, agency.area) in regions
        or any(plan.area_of(post, agency.area) == area for post, area in posts)
    ]


def agencies_of(actor: Actor, world: World, *roles: str) -> list[Agency]:
    ids = dict.fromkeys(c.agency for c in actor.contacts if set(roles) & set(c.roles))
    return [world.directory.agencies[each] for each in ids if each in world.directory.agencies]


def own_agency(actor: Actor, world: World, word: str, *roles: str) -> Agency:
    match agencies_of(actor, world, *roles):
        case [agency]:
            return agency
        case []:
            raise Forbidden("upkeep.not_yours", word=word, roles=roles)
        case several:
            raise Refusal("upkeep.several_agencies", word=word, agencies=several)


def areas_of(actor: Actor, plan: Plan) -> list[Area]:
    """Those that a coordinator covers."""
    posts = ((role, c.area) for c in actor.contacts for role in c.roles if role in plan.coordinators)
    areas = (WHOLE_STATE if plan.is_state_office(role) else (plan.roles[role], name) for role, name in posts)
    return list(dict.fromkeys(areas))


def runs_the_desk(actor: Actor, plan: Plan) -> bool:
    return bool(in_role(actor, plan.desk.run_by))


def own_areas(actor: Actor, plan: Plan) -> list[Area]:
    """None of them lies within another."""
    areas = areas_of(actor, plan)
    return [area for area in areas if not any(o != area and holds(plan, o, area) for o in areas)]


DIRECTOR = Part("directs", "the requester, dispatch or a coordinator", may_direct, "not_yours")
COVERED = Part(
    DIRECTOR.name, DIRECTOR.title, lambda a, m, w: on_cover(m.positions) and may_direct(a, m, w), "cover.none"
)
OVERSEER = Part("oversees", "regional dispatch or a coordinator", oversees, "refused.dispatch_only")
CENTER = Part("dispatches", "a county's dispatcher, for its agencies", lambda actor, _m, _w: actor.centers)
UNIT = Part("holds", "a unit", lambda actor, mission, _: own_units(actor, mission), "refused.no_unit")
LEADER = Part("leads", "a team's leader", lambda a, mission, _: led_by(a, mission), "refused.leader_only")
FILER = Part("files", "a sending agency", UNIT.is_played)
REASSIGNER = Part("reassigns", OVERSEER.title, lambda a, m, w: m.rules.escalates_to and oversees(a, m, w))
EXCUSER = Part("excuses", "a coordinator, as the plan allows", is_coordinator)
DEVIATOR = Part("deviates", "whoever the plan names", may_deviate)
OWES_A_REPORT = Part(
    "owes", "whoever deviated", lambda actor, mission, _: mission.reports_owed_by(actor.keys)
)
CONFIDANT = Part(
    "secret", "whoever may know it", lambda a, m, world: m.secrets and knows_secrets(a, m, world)
)

ANYONE = Post("anyone", "anyone listed", (), lambda _actor, _world: True)
OFFICER = Post(
    "is_officer",
    "a chief or duty officer",
    OFFICERS,
    lambda actor, world: agencies_of(actor, world, *OFFICERS),
)
OWN_CHIEF = Post("is_chief", "a chief", (CHIEF,), lambda actor, _: actor.chief_of)
COORDINATOR = Post(
    "is_coordinator", "a coordinator", ("coordinator",), lambda actor, world: areas_of(actor, world.plan)
)
STATE_DESK = Post(
    "runs_the_desk",
    "the state's desk",
    ("coordinator",),
    lambda actor, world: runs_the_desk(actor, world.plan),
)
CARD_KEEPER = Post(
    "keeps_cards",
    "the card's chief or a coordinator",
    ("requesting chief", "coordinator"),
    lambda actor, world: any(map(world.directory.cards_of, actor.chief_of)) or areas_of(actor, world.plan),
)
DIRECTORY_READER = Post(
    "may_ask_who",
    "a chief, dispatcher or coordinator",
    (CHIEF, DISPATCHER, "coordinator"),
    lambda actor, world: actor.chief_of or actor.centers or areas_of(actor, world.plan),
)
# From a chief or a crew, "level 2" is more likely a floor of the building.
LEVEL_READER = Post(
    "level",
    "whoever holds one of the plan's posts",
    (),
    lambda a, world: world.plan.desk.levels and in_role(a, world.plan.roles),
)
STORM_REPORTER = Post(
    "snap", "anyone, where the plan has snapshots", (), lambda _, world: world.plan.desk.snapshot
)
