"""A mission long past its limit is put away by itself only if nobody is out. Otherwise a person is asked."""

from datetime import timedelta

from bot.flows.asking import ladder
from bot.flows.model.people import Party
from bot.flows.model.positions import units_in
from bot.flows.model.rungs import Ladder, Purpose, by_agency
from bot.flows.recipients import dispatch_ladder, tell_units
from bot.flows.step import Step, words
from bot.flows.underway import ending, tracking
from bot.log import events

PATIENCE = timedelta(days=3)  # past the limit, and after each word that units are still out
_AFTER_SILENCE = timedelta(days=1)


def retire_or_ask(step: Step) -> None:
    mission = step.mission
    if not (mission.is_open and mission.out):
        ending.retire(step)
        return
    mission.retire_at = step.now + _AFTER_SILENCE
    tracking.keep_known(step)
    for earlier in mission.ladders_for(Purpose.CLOSING):
        ladder.drop(earlier)
    units = [f"{slot.rung.party.name} {slot.rung.unit or slot.resource}" for slot in mission.out]
    ladder.raise_question(step, Purpose.CLOSING, out=units)


def deciders(step: Step, question: Ladder) -> list[Party]:
    chief = step.mission.chief
    return [Party("requester", chief.name, people=(chief,)), *dispatch_ladder(step)]


def close(step: Step, question: Ladder) -> None:
    """As if whoever approved had texted HOME for each. The agencies hear of it, in case one is not."""
    assert question.holder is not None
    mission = step.mission
    tell_units(step, mission.out, words("closing.told", who=question.holder.by_name), insist=False)
    for group in by_agency(mission.out):
        unreleased = any(slot.rung.is_working for slot in group)
        for slot in group:
            slot.rung.stage, slot.rung.eta, slot.rung.due_at = "home", None, None
        step.log(events.Reported(units_in(group), stage="home", unreleased=unreleased, relieves=[]))
    for each in mission.ladders:
        if each.is_wanted and each.purpose in (Purpose.POSITION, Purpose.CONFIRM):
            ladder.drop(each)


def keep_open(step: Step, question: Ladder) -> None:
    step.mission.retire_at = step.now + PATIENCE
