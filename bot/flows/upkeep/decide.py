"""Upkeep that needs answers runs on the same ladders as a mission, slowly and by day.

At night an answer is still taken, but nobody is asked, phoned or told anything until morning.
"""

from dataclasses import replace
from datetime import datetime

from bot.flows.asking import deliveries, ladder, reach
from bot.flows.model import inputs
from bot.flows.model.asks import Ask, Progress
from bot.flows.model.copying import copied
from bot.flows.model.effects import Decision, Priority, World
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.permissions import may_answer
from bot.flows.step import Forbidden, Refusal
from bot.flows.telling import views
from bot.flows.upkeep import cards, inventory, joining, levels, testing
from bot.flows.upkeep.hours import next_dawn_or_dusk
from bot.flows.upkeep.step import UpkeepStep
from bot.log import events

_KINDS: dict[str, type[UpkeepStep]] = {
    "card": cards.Circulation,
    "inventory": inventory.Approval,
    "join": joining.Joining,
    "level": levels.Chain,
    "schedule": testing.Schedule,
    "test": testing.Round,
}


def decide_upkeep(mission: Mission, command: inputs.Input, world: World, actor: Actor | None) -> Decision:
    assert mission.upkeep is not None
    step = _KINDS[mission.upkeep.kind](copied(mission), world, actor)
    match command:
        case inputs.Tick():
            _tick(step)
        case inputs.Delivery() | inputs.Deliveries():
            deliveries.delivered(step, command)
        case inputs.Respond() if actor:
            _respond(step, actor, command)
        case inputs.Begin():
            step.begin()
        case inputs.Rule():
            step.ruled(command.agrees)
        case inputs.CallOff():
            step.mission.retired = True
    _settle(step)
    posts = (
        views.changes(views.posts(mission), views.posts(step.mission)) if "slack" in world.channels else []
    )
    return step.decision([replace(post, priority=Priority.UPKEEP) for post in posts])


def _tick(step: UpkeepStep) -> None:
    mission = step.mission
    for ask in mission.open_asks:
        if not step.is_daytime:
            _hang_up(step, ask)
        elif ask.press_at and ask.press_at <= step.now:
            ask.deadline = step.now + reach.wait_for(mission, ask) / 2  # the call may have waited for morning
            reach.press(step, ask)
        elif ask.deadline and ask.deadline <= step.now:
            ladder.lapse(step, ask, events.Silent)


def _hang_up(step: UpkeepStep, ask: Ask) -> None:
    """A call that has not got through by dusk is not tried in the night."""
    step.withdraw(ask.tag, calls_only=True)
    for route in ask.routes:
        if step.rings(route.address) and route.progress in (Progress.QUEUED, Progress.DELAYED):
            route.progress = Progress.FAILED


def _respond(step: UpkeepStep, actor: Actor, command: inputs.Respond) -> None:
    asks = step.mission.asks
    if not 0 <= command.ask < len(asks) or not may_answer(actor, step.mission, step.world, asks[command.ask]):
        step.refuse(Forbidden("not_yours"))
        return
    ask = asks[command.ask]
    question, agrees = step.mission.ladders[ask.ladders[0]], ask.purpose.agreement_in(command.answer.verdict)
    if question.verdict:
        step.reply(reach.settled(question, "errand.settled"))
    elif agrees is None or not (agrees or ask.purpose.wants == "decision"):
        step.refuse(Refusal("question.again", wants=ask.purpose.wants), ask.id)
    else:
        question.facts["remark"] = command.answer.remark
        ladder.settle(step, actor, ask, agrees)
        step.answered(question)


def _settle(step: UpkeepStep) -> None:
    mission = step.mission
    assert mission.upkeep is not None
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
    mission.upkeep.due = None if mission.retired else _due(step)


def _has_run_its_time(step: UpkeepStep) -> bool:
    return step.mission.retire_at is not None and step.mission.retire_at <= step.now


def _due(step: UpkeepStep) -> datetime | None:
    mission = step.mission
    turn = next_dawn_or_dusk(step.now, mission.zone)
    if not step.is_daytime:
        return turn
    times = [time for ask in mission.open_asks for time in (ask.deadline, ask.press_at, turn)]
    return min(filter(None, [*times, mission.retire_at, step.starts_at()]), default=None)
