"""Units that leave a mission: the way home of those released, and one that cannot go on."""

from bot.flows.model.people import Actor
from bot.flows.model.state import Slot
from bot.flows.naming import moment_in
from bot.flows.parties import may_direct, speaks_for, tell_roles
from bot.flows.step import Step, words
from bot.flows.underway import orders
from bot.flows.underway.picking import Refusal, pick_working
from bot.flows.underway.tracking import is_leader
from bot.language.utterances import Order


def release(step: Step, order: Order, slots: list[Slot]) -> None:
    """A unit that is still on its way out is never kept rolling for want of a route home."""
    mission, roles = step.mission, step.mission.rules.homeward_notice
    home_by = moment_in(order, step.now, mission.zone)
    if roles and not (order.route and home_by) and slots and all(s.rung.stage == "staged" for s in slots):
        numbers = [slot.ladder.number for slot in slots]
        everyone = not (order.units or order.positions or order.text)
        raise Refusal("refused.way_home", numbers=[] if everyone else numbers, route=order.route, at=home_by)
    way = {"route": order.route, "home_by": home_by and home_by.isoformat()} if order.route or home_by else {}
    moved = [orders.facts_of(mission, g) for g in orders.by_agency([s for s in slots if s.rung.ordered])]
    for group in orders.by_agency(slots):
        orders.release(step, group, **way)
    if moved:
        tell_roles(step, roles, words("homeward.notice", moved=moved, now=step.now, **way))


def replace_unit(step: Step, actor: Actor, order: Order) -> None:
    """What UNABLE is to a unit's own agency, this is to its leader and to those who direct the mission."""
    mission = step.mission
    slots = pick_working(step, order)
    is_theirs = all(speaks_for(actor, mission, slot.rung) for slot in slots)
    if not (is_theirs or is_leader(actor, mission) or may_direct(actor, mission, step.world)):
        raise Refusal("refused.leader_only")
    if order.reason:
        facts = {"positions": [s.ladder.number for s in slots], "units": [s.rung.unit for s in slots]}
        step.log("activity", what="log", text=order.reason, **facts)
    for group in orders.by_agency(slots):
        orders.give_back(step, actor, mission.ask_of(group[0].rung), group)
    step.owes_status = not (step.replied or mission.chief.key in actor.keys)
