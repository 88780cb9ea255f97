"""What the chief hears of units without asking.

The outcome, bad news and what needs a decision go at once. Routine steps are saved up, and go as one text
when the last unit has taken the step, or else when the wait for stragglers is over.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.flows.asking import crews
from bot.flows.model.effects import Message, Words
from bot.flows.model.positions import on_card
from bot.flows.model.rungs import STAGES, Purpose, Slot, Stage
from bot.flows.model.state import Mission
from bot.flows.recipients import has_twin, level_of, tell_chief
from bot.flows.step import Step, words
from bot.log import Event, LogEntry, cover_events, events

TIMER = "merged news"

_ROUTINE = (events.Committed, events.Updated, events.Reported)
_MOVES = (*_ROUTINE, events.GaveBack, events.Released, events.Dropped, cover_events.Moved)
_MERGED: tuple[Stage, ...] = ("enroute", "staged")
_UNTIMED = 3  # times the wait for stragglers, where they have promised no time


def moves(step: Step) -> list[LogEntry]:
    return step.entries(*_MOVES)


def delays(step: Step) -> list[int]:
    """The positions whose units will now come much later than the chief had reason to think."""
    mission, waits, late = step.mission, step.mission.rules.waits, []
    for slot in _moved(mission, step.logged(*_ROUTINE)):
        if eta := slot.rung.eta:
            key = f"{slot.ladder.number} {slot.rung.party.id}"
            promised = mission.news.promised.get(key)
            usual = slot.ladder.report_at or step.now + waits.long_delay
            is_late = eta - promised >= waits.grace if promised else eta > usual
            if is_late and not step.logged(events.Committed):  # a yes that is far off was an offer first
                late.append(slot.ladder.number)
            if is_late or not promised:
                mission.news.promised[key] = eta
    return late


def is_short_handed(step: Step) -> bool:
    """Whether a unit that is committed has just given a head count below its minimum."""
    mission, plan = step.mission, step.world.plan
    moved = _moved(mission, step.logged(events.Updated))
    return any(0 < (slot.rung.people or 0) < crews.minimum(mission, slot.ladder, plan) for slot in moved)


def cannot_wait(step: Step) -> bool:
    """Whether the step's moves are more than routine, or the chief wants them as they come."""
    chief, made = step.mission.chief, step.logged(*_MOVES)
    is_awaited = step.actor and chief.key in step.actor.keys  # it is the reply to their own text
    if made and (is_awaited or level_of(step.world, chief) == "verbose"):
        return True
    return is_short_handed(step) or any(
        not isinstance(move, _ROUTINE)
        or (isinstance(move, events.Reported) and (move.unreleased or move.relieves))
        for move in made
    )


def tell_at_once(step: Step, said: Words) -> None:
    """One buzz: a unit's reason for the news, and an offer that the news overtakes, go at its foot."""
    chief = step.mission.chief
    is_by_text = any(map(step.is_text, step.ways_to(chief)))
    theirs = [m for m in step.messages if is_by_text and m.holder == chief.key and step.is_text(m.to)]
    if beside := [message for message in theirs if _goes_with_the_news(step, message)]:
        step.messages = [message for message in step.messages if message not in beside]
        said = words("progress.and", news=said, beside=[message.words for message in beside])
    tell_chief(step, said)


def _goes_with_the_news(step: Step, message: Message) -> bool:
    said = message.words
    if said.template == "note.relayed":
        return bool(step.logged(events.GaveBack, events.Updated))
    return said.template == "question.settled" and bool(said.values["about"].get("taken_by"))


def merge(step: Step, was_told: bool, in_full: bool) -> None:
    """`was_told`: the chief has just heard of this step's moves. `in_full`: and of every other unit."""
    mission, news = step.mission, step.mission.news
    before, news.reached = news.reached, _reached(mission)
    if in_full or not mission.is_open:
        _forget(mission)
    if was_told or not mission.is_open or level_of(step.world, mission.chief) == "quiet":
        return
    for move in step.logged(*_ROUTINE):
        if wait := _patience(mission, move):
            news.untold += [number for number in move.of.positions if number not in news.untold]
            mission.timers[TIMER] = min(step.now + wait, mission.timers.get(TIMER, step.now + wait))
    is_further = STAGES.index(news.reached) > STAGES.index(before)
    if news.untold and is_further and news.reached in _MERGED and mission.status != "filling":
        _tell(step, "progress.all", stage=news.reached)


def tell_so_far(step: Step) -> None:
    """The wait for stragglers is over."""
    mission = step.mission
    if settled_by := _last_answer(step):
        mission.timers[TIMER] = settled_by
        return
    if mission.is_open and level_of(step.world, mission.chief) != "quiet":
        moved = {slot.rung.stage for slot in mission.held if slot.ladder.number in mission.news.untold}
        if stage := max((each for each in moved if each != "released"), key=STAGES.index, default=None):
            behind = _behind(mission, stage)
            on_time = _on_time(step, behind) if stage == "staged" else {}
            late = [slot.ladder.number for slot in behind if slot.ladder.number not in on_time]
            is_near = on_time and max(on_time.values()) <= step.now + mission.rules.waits.long_delay
            if is_near and not late and moved == {"staged"} and mission.status != "filling":
                mission.timers[TIMER] = min(on_time.values())
                return
            _tell(step, "progress.so_far", stage=stage, behind=late)
    _forget(mission)


def _last_answer(step: Step) -> datetime | None:
    """When its wait ends, if the outcome hangs only on the alternate to an early no."""
    mission = step.mission
    pages = [ask for ask in mission.open_asks if ask.purpose is Purpose.POSITION]
    if len(pages) != 1 or pages[0].is_slow or not (mission.opened_at and (end := pages[0].deadline)):
        return None
    return end if step.now < end < mission.opened_at + 2 * mission.rules.waits.answer else None


def _behind(mission: Mission, stage: Stage) -> list[Slot]:
    return [slot for slot in _due(mission) if STAGES.index(slot.rung.stage) < STAGES.index(stage)]


def _promised(slot: Slot) -> datetime | None:
    """The time at which it is to arrive."""
    return slot.rung.eta or slot.ladder.report_at


def _on_time(step: Step, coming: list[Slot]) -> dict[int, datetime]:
    """The positions whose units are not yet due, each with the time at which it would be a straggler."""
    wait = step.mission.rules.waits.straggler
    due = {slot.ladder.number: _promised(slot) for slot in coming}
    return {number: at + wait for number, at in due.items() if at and at + wait > step.now}


def _tell(step: Step, template: str, **values: object) -> None:
    mission = step.mission
    due = [slot.ladder.number for slot in _due(mission)]
    said = words(template, lines=on_card(mission), untold=mission.news.untold, due=due, **values)
    tell_chief(step, said.given(has_twin=has_twin(step)))
    _forget(mission)


def _forget(mission: Mission) -> None:
    mission.news.untold = []
    mission.timers.pop(TIMER, None)


def _patience(mission: Mission, move: Event) -> timedelta:
    """How long a routine step is saved up. No time, for one that is left to the thread and STATUS."""
    waits = mission.rules.waits
    if isinstance(move, events.Committed):
        return waits.answer
    if not isinstance(move, events.Reported):
        return waits.straggler
    if move.stage in _MERGED:
        is_timed = move.stage == "staged" and any(map(_promised, _behind(mission, "staged")))
        return waits.straggler * (1 if is_timed else _UNTIMED)
    return waits.travel if move.stage == "home" and not mission.holdings() else timedelta(0)


def _reached(mission: Mission) -> Stage:
    return min((slot.rung.stage for slot in _due(mission)), key=STAGES.index, default="committed")


def _due(mission: Mission) -> list[Slot]:
    """The units that the chief waits for: those at work, or once none is, those on their way home."""
    working = [slot for slot in mission.held if slot.rung.is_working and not mission.is_aside(slot.ladder)]
    now = [slot for slot in working if not (slot.ladder.relieves and slot.rung.stage == "committed")]
    return now or [slot for slot in mission.held if slot.rung.stage == "released"]


def _moved(mission: Mission, made: Iterable[events.OfUnits]) -> list[Slot]:
    numbers = {number for move in made for number in move.of.positions}
    return [slot for slot in mission.held if slot.ladder.number in numbers] if numbers else []
