"""Units that leave a mission: the way home of those released, and one that cannot go on."""

from bot.flows.model.people import Actor
from bot.flows.model.positions import activity, units_in
from bot.flows.model.rungs import Slot, by_agency
from bot.flows.permissions import DIRECTOR, LEADER, require_part, speaks_for
from bot.flows.picking import pick_working
from bot.flows.recipients import tell_roles
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import orders
from bot.language.arguments import Reasoned, Release
from bot.log import WayHome


def release(step: Step, args: Release, slots: list[Slot]) -> None:
    """A unit that is still on its way out is never kept rolling for want of a route home."""
    mission, roles = step.mission, step.mission.rules.homeward_notice
    home_by = args.moment(step.now, mission.zone)
    if roles and not (args.route and home_by) and slots and all(s.rung.stage == "staged" for s in slots):
        numbers = [slot.ladder.number for slot in slots]
        everyone = not (args.units or args.positions or args.text)
        raise Refusal("refused.way_home", numbers=[] if everyone else numbers, route=args.route, at=home_by)
    way = WayHome(args.route, home_by) if args.route or home_by else None
    moved = [units_in(g).as_json() for g in by_agency([s for s in slots if s.rung.ordered])]
    for group in by_agency(slots):
        orders.release(step, group, way)
    if moved:
        tell_roles(
            step, roles, words("homeward.notice", moved=moved, now=step.now, **way.as_json() if way else {})
        )


def replace_unit(step: Step, actor: Actor, args: Reasoned) -> None:
    """Takes a unit that cannot go on off the mission, and finds another."""
    mission = step.mission
    slots = pick_working(step, args)
    if not all(speaks_for(actor, mission, slot.rung) for slot in slots):
        require_part(actor, mission, step.world, LEADER, DIRECTOR)
    if args.reason:
        step.log(activity("log", args.reason, slots))
    for group in by_agency(slots):
        orders.give_back(step, actor, mission.ask_of(group[0].rung), group)
    step.owes_status = not (step.replied or mission.chief.key in actor.keys)
