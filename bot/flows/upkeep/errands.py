"""Upkeep that needs answers runs on the same ladders as a mission, slowly and by day.

At night an answer is still taken, but nobody is asked, phoned or told anything until morning.
"""

from dataclasses import replace
from datetime import datetime

from bot.flows.asking import deliveries, ladder, reach
from bot.flows.desk import levels
from bot.flows.model import commands
from bot.flows.model.copying import copied
from bot.flows.model.effects import Decision, Priority, Words, World
from bot.flows.model.people import Actor
from bot.flows.model.rungs import State
from bot.flows.model.state import Ask, Mission, Progress
from bot.flows.step import words
from bot.flows.telling import views
from bot.flows.upkeep import cards, inventory, testing
from bot.flows.upkeep.chore import Chore
from bot.flows.upkeep.hours import next_dawn_or_dusk

_KINDS: dict[str, type[Chore]] = {
    "card": cards.Circulation,
    "inventory": inventory.Approval,
    "level": levels.Chain,
    "schedule": testing.Schedule,
    "test": testing.Round,
}
_VERDICTS = {
    "acknowledgement": dict.fromkeys(("ack", "copy", "yes", "approve"), True),
    "decision": {"approve": True, "yes": True, "deny": False, "no": False},
}


def decide(mission: Mission, command: commands.Command, world: World, actor: Actor | None) -> Decision:
    assert mission.errand is not None
    step = _KINDS[mission.errand.kind](copied(mission), world, actor)
    match command:
        case commands.Tick():
            _tick(step)
        case commands.Delivery() | commands.Deliveries():
            deliveries.delivered(step, command)
        case commands.Respond() if actor:
            _respond(step, actor, command)
        case commands.Direct():
            step.begin()
        case commands.CallOff():
            step.mission.retired = True
    _settle(step)
    posts = views.changes(mission, step.mission) if "slack" in world.channels else []
    messages = [replace(post, priority=Priority.ERRAND) for post in posts] + step.messages
    return Decision(
        step.mission,
        step.events,
        messages,
        step.withdrawals,
        step.facts,
        step.consulted,
        errands=tuple(step.errands),
    )


def _tick(step: Chore) -> None:
    mission = step.mission
    for ask in mission.open_asks:
        if not step.is_daytime:
            _hang_up(step, ask)
        elif ask.press_at and ask.press_at <= step.now:
            ask.deadline = step.now + reach.wait_for(mission, ask) / 2  # the call may have waited for morning
            reach.press(step, ask)
        elif ask.deadline and ask.deadline <= step.now:
            ladder.lapse(step, ask, State.SILENT, "silent")


def _hang_up(step: Chore, ask: Ask) -> None:
    """A call that has not got through by dusk is not tried in the night."""
    step.withdraw(ask.tag, calls_only=True)
    for route in ask.routes:
        if route.address.channel == "voice" and route.progress in (Progress.QUEUED, Progress.DELAYED):
            route.progress = Progress.FAILED


def _respond(step: Chore, actor: Actor, command: commands.Respond) -> None:
    asks = step.mission.asks
    if not 0 <= command.ask < len(asks) or not (ask := asks[command.ask]).went_to(actor.keys):
        step.reply(words("not_yours"))
        return
    _, question, rung = step.mission.slots(ask)[0]
    agrees = _VERDICTS[ask.purpose.wants].get(command.answer.verdict)
    if question.verdict:
        by = question.holder.by_name if question.holder else ""
        step.reply(
            words(
                "errand.settled", title=question.title, verdict=question.verdict, by=by, about=question.facts
            )
        )
    elif agrees is None:
        step.reply(Words("question.again", {"wants": ask.purpose.wants}, ask.id))
    else:
        reach.hear(step, ask)
        rung.by, rung.by_name = actor.key, actor.name
        ladder.take(step, question, rung)
        question.verdict = "yes" if agrees else "no"
        question.facts["remark"] = command.answer.remark
        step.log("settled", title=question.title, verdict=question.verdict, about=dict(question.facts))
        step.answered(question)


def _settle(step: Chore) -> None:
    mission = step.mission
    assert mission.errand is not None
    if step.is_daytime and not mission.retired:
        if not _has_run_its_time(step):
            ladder.climb(step)
        step.review()
        mission.retired |= _has_run_its_time(step)
    if mission.retired:
        for question in mission.ladders:
            ladder.drop(question)
    if step.is_daytime or mission.retired:
        ladder.climb(step)  # asks what the review raised, and takes back what is no longer asked
    mission.errand.due = None if mission.retired else _due(step)


def _has_run_its_time(step: Chore) -> bool:
    return step.mission.retire_at is not None and step.mission.retire_at <= step.now


def _due(step: Chore) -> datetime | None:
    mission = step.mission
    turn = next_dawn_or_dusk(step.now, mission.zone)
    if not step.is_daytime:
        return turn
    times = [time for ask in mission.open_asks for time in (ask.deadline, ask.press_at, turn)]
    return min(filter(None, [*times, mission.retire_at, step.starts_at()]), default=None)
