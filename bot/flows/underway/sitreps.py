"""Situation reports: a team's leader is asked for one at set intervals, and the desk reads it."""

from datetime import timedelta

from bot.flows.model.effects import TIMED, Priority
from bot.flows.model.people import Actor
from bot.flows.model.positions import activity
from bot.flows.model.rungs import Slot, by_agency
from bot.flows.model.state import Mission
from bot.flows.permissions import own_units
from bot.flows.recipients import tell_roles, tell_units
from bot.flows.step import Step, words
from bot.language.arguments import Quoted
from bot.log import events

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


def interval(mission: Mission) -> timedelta | None:
    return mission.rules.sitrep.every if mission.rules.sitrep else None


def ask(step: Step) -> None:
    mission = step.mission
    assert mission.rules.sitrep is not None
    mission.timers[OVERDUE] = step.now + mission.rules.sitrep.within
    step.record(events.SitrepAsked())
    tell_units(
        step,
        _leaders(mission),
        words("sitrep.ask"),
        tag=TIMED + "sitrep",
        priority=Priority.NOTICE,
        and_center=False,
    )


def report_overdue(step: Step) -> None:
    assert step.mission.rules.sitrep is not None
    step.record(events.SitrepOverdue())
    agencies = [slots[0].rung.party.name for slots in by_agency(_leaders(step.mission))]
    tell_roles(step, step.mission.rules.sitrep.to, words("sitrep.overdue", agencies=agencies))


def take(step: Step, actor: Actor, args: Quoted) -> None:
    """Logs a situation report and passes it on. The leader's or dispatch's counts as the one due."""
    mission, rules = step.mission, step.mission.rules.sitrep
    theirs = own_units(actor, mission)
    slots = [slot for slot in theirs if slot.ladder.leads] or theirs
    step.log(activity("sitrep", args.text, slots))
    if rules and (any(slot.ladder.leads for slot in slots) or not theirs):
        mission.timers[DUE] = step.now + rules.every
        mission.timers.pop(OVERDUE, None)
    said = words("sitrep", who=actor.name, text=args.text)
    step.reply(words("sitrep.taken", told=tell_roles(step, rules.to if rules else (), said)), insist=False)


def _leaders(mission: Mission) -> list[Slot]:
    return [slot for slot in mission.under_orders if slot.ladder.leads]
