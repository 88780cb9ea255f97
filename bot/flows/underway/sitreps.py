"""Situation reports: a team's leader is asked for one at set intervals, and the desk reads it."""

from bot.flows.model.effects import Priority
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission, Slot
from bot.flows.parties import may_direct, speaks_for, tell_roles
from bot.flows.step import Step, words
from bot.flows.underway import orders
from bot.flows.underway.picking import Refusal
from bot.language.utterances import Order

DUE, OVERDUE = "sitrep", "sitrep overdue"  # timers


def review(step: Step) -> None:
    """The clock runs for as long as a leader is out under orders."""
    mission = step.mission
    if not (rules := mission.rules.sitrep):
        return
    if mission.is_open and _leaders(mission):
        mission.timers.setdefault(DUE, step.now + rules.every)
    else:
        for timer in (DUE, OVERDUE):
            mission.timers.pop(timer, None)


def ask(step: Step) -> None:
    mission = step.mission
    assert mission.rules.sitrep is not None
    mission.timers[OVERDUE] = step.now + mission.rules.sitrep.within
    step.record("sitrep_asked")
    orders.tell_units(
        step, _leaders(mission), words("sitrep.ask"), priority=Priority.NOTICE, and_center=False
    )


def report_overdue(step: Step) -> None:
    assert step.mission.rules.sitrep is not None
    step.record("sitrep_overdue")
    agencies = [slots[0].rung.party.name for slots in orders.by_agency(_leaders(step.mission))]
    tell_roles(step, step.mission.rules.sitrep.to, words("sitrep.overdue", agencies=agencies))


def take(step: Step, actor: Actor, order: Order) -> None:
    """Any unit's report is logged and passed on. Only a leader's, or a relayed one, stops the clock."""
    mission, rules = step.mission, step.mission.rules.sitrep
    theirs = [slot for slot in mission.held if speaks_for(actor, mission, slot.rung)]
    relays = may_direct(actor, mission, step.world)
    if not (theirs or relays):
        raise Refusal("refused.no_unit")
    slots = [slot for slot in theirs if slot.ladder.leads] or theirs
    facts = {"positions": [slot.ladder.number for slot in slots], "units": [slot.rung.unit for slot in slots]}
    step.log("activity", what="sitrep", text=order.text, **facts)
    if rules and (any(slot.ladder.leads for slot in slots) or not theirs):
        mission.timers[DUE] = step.now + rules.every
        mission.timers.pop(OVERDUE, None)
    said = words("sitrep", who=actor.name, text=order.text)
    step.reply(words("sitrep.taken", told=tell_roles(step, rules.to if rules else (), said)), insist=False)


def _leaders(mission: Mission) -> list[Slot]:
    return [slot for slot in mission.held if slot.ladder.leads and slot.rung.ordered and slot.rung.is_working]
