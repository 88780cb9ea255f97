"""After a restore or a long time down, a mission's record may be wrong, so it waits for a dispatcher's word.

The ladders that it had stand still, and so do the timers that would chase or move a unit. Whatever a person
orders meanwhile is done as usual, and a call for help goes on ringing.
"""

import re
from dataclasses import asdict
from typing import Any

from bot.flows.asking import ladder
from bot.flows.lookup import Incoming, Instruction
from bot.flows.model import inputs
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Priority, World
from bot.flows.model.lasting import HOLD, Hold, Missed
from bot.flows.model.people import Actor, Party
from bot.flows.model.rungs import Ladder, Purpose, State
from bot.flows.model.state import Mission
from bot.flows.permissions import is_officer_of, may_direct, oversees, own_units
from bot.flows.recipients import dispatch_ladder, tell_asked, tell_chief
from bot.flows.step import Step, words
from bot.language.arguments import Arguments
from bot.language.writing import repeatable
from bot.log import events

NUMBER = re.compile(r"(?<![\w-])\d\d-\d{4,}(?![\w-])")

_MOST_SHOWN = 10  # the latest; the log has them all
_MOVES_UNITS = ("release", "drop", "add", "upgrade", "relief", "extend")


def concerns(mission: Mission, sender: Actor, text: str, world: World) -> bool:
    """Whether a missed text may be about it. The record cannot say who was paged since, so all may be."""
    if named := NUMBER.findall(text):
        return mission.number in named
    listed = (rung.party for position in mission.positions for rung in position.rungs)
    return (
        may_direct(sender, mission, world)
        or bool(own_units(sender, mission))
        or any(is_officer_of(sender, party.id) for party in listed)
    )


def is_needed(mission: Mission, given: inputs.Gap, world: World) -> bool:
    """Some hours down leave nothing to confirm of one that has its units, and of which nothing was heard."""
    is_spent = mission.retire_at and mission.retire_at <= world.now and not mission.out
    is_moving = any(position.is_wanted and not position.exhausted_at for position in mission.positions)
    is_moving |= any(turn.until for turn in mission.team_turns)
    return mission.is_open and not is_spent and bool(given.holds_all or given.missed or is_moving)


def take(step: Step, given: inputs.Gap) -> None:
    mission = step.mission
    if not (hold := mission.hold):
        hold = mission.hold = Hold(given.since, given.is_restored, len(mission.ladders), len(mission.asks))
        step.record(events.Held(given.since, given.is_restored))
        for each in filter(hold.stops, mission.ladders):
            ladder.stand_down(each, State.ASKING)  # so it is the first to be asked again
        tell_chief(step, words("hold.chief", restored=given.is_restored), insist=False)
    hold.is_restored |= given.is_restored
    hold.unordered += given.unordered
    _show(step, hold, given.missed)


def _show(step: Step, hold: Hold, missed: tuple[Missed, ...]) -> None:
    for each in missed:
        step.record(events.Missed(each.way, each.who, each.text, each.at))
    hold.missed += missed
    step.mission.timers[HOLD] = step.now


def ask(step: Step) -> None:
    """By a timer, so that all that is found at a start goes in one message."""
    mission, hold = step.mission, step.mission.hold
    if hold is None:
        return
    news, hold.shown = hold.missed[hold.shown :], len(hold.missed)
    facts = {"restored": hold.is_restored, "since": hold.since.isoformat(), **_listed(hold.missed)}
    if question := next((each for each in mission.ladders_for(Purpose.HOLD) if not each.verdict), None):
        question.facts |= facts
        for rung in (rung for rung in question.rungs if news and rung.ask is not None):
            said = words("hold.more", **_listed(news))
            tell_asked(step, [mission.ask_of(rung)], said, priority=Priority.PAGE, insist=False)
    else:
        ladder.raise_question(step, Purpose.HOLD, **facts)


def _listed(missed: list[Missed]) -> dict[str, Any]:
    latest = sorted(missed, key=lambda each: each.at)[-_MOST_SHOWN:]
    lines = [asdict(each) | {"at": each.at.isoformat()} for each in latest]
    return {"missed": lines, "earlier": len(missed) - len(lines)}


def deciders(step: Step, question: Ladder) -> list[Party]:
    chief = step.mission.chief
    return [*dispatch_ladder(step), Party("requester", chief.name, people=(chief,))]


def lift(step: Step, question: Ladder) -> None:
    mission, hold = step.mission, step.mission.hold
    assert hold is not None and question.holder is not None
    for _, _, rung in mission.under_orders:
        if rung.party.id in hold.unordered and rung.stage == "committed":
            rung.ordered = False  # and so they are sent afresh
    mission.hold = None
    tell_chief(step, words("hold.lifted", by=question.holder.by_name), insist=False)


def review(step: Step) -> None:
    if step.mission.hold and not step.mission.is_open:
        step.mission.hold = None
        for question in step.mission.ladders_for(Purpose.HOLD):
            ladder.drop(question)


def keeps_back(step: Step, actor: Actor, page: Ask, given: inputs.Respond) -> bool:
    """A yes to a page from before the hold commits nothing: another unit may have the position."""
    mission, hold = step.mission, step.mission.hold
    if not hold or page.id >= hold.asks or given.answer.verdict not in ("yes", "offer"):
        return False
    if oversees(actor, mission, step.world) or not any(slot.ladder.is_wanted for slot in mission.slots(page)):
        return False
    _show(step, hold, (Missed.of(step.now, "from", actor.name, given.text or f"YES {page.party.name}"),))
    step.reply(words("hold.yes"))
    return True


def demand_numbers(text: Incoming) -> None:
    """After a restore, a command with no number may be meant for a mission that is lost."""

    def is_a_guess(each: Instruction) -> bool:
        mission, given = each.mission, each.command
        moves = isinstance(given, inputs.CallOff | inputs.Amend) or (
            isinstance(given, Arguments) and given.word in _MOVES_UNITS
        )
        is_named = text.context.thread is not None or mission.number in text.received.text
        return bool(mission.hold and mission.hold.is_restored) and moves and not is_named

    if guess := next(filter(is_a_guess, text.instructions), None):
        text.instructions = [each for each in text.instructions if each.mission is not guess.mission]
        text.reply(words("hold.which", held=guess.mission, text=repeatable(text.received.text)))
