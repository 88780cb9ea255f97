"""The table of timers: all that a mission does because time has passed, in the order in which it does so.

Most are set by name, as `mission.timers[name] = when`. The rest read their times from what they are about,
such as an ask or a unit. The mission's one deadline is worked out from this table, so none can be missed.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.flows import questions
from bot.flows.asking import ladder
from bot.flows.filings import papers
from bot.flows.model.lasting import HOLD
from bot.flows.model.state import Mission
from bot.flows.model.troubles import OVER
from bot.flows.opening import details, requests, stripped
from bot.flows.resuming import holds
from bot.flows.running_cards import deviations, teams
from bot.flows.step import Step
from bot.flows.telling import notices, periodic, progress, troubles
from bot.flows.underway import ending, limits, lingering, orders, rosters, sitreps, tracking


@dataclass(frozen=True)
class Timer:
    name: str
    fires: Callable[[Step], None]
    due: Callable[[Mission], Iterable[datetime | None]] | None = None  # unless it is set by name
    repeats: Callable[[Mission], timedelta | None] | None = None  # the wait until it fires again, if it does
    heeds_hold: bool = True  # it stands still while its mission is held

    def times(self, mission: Mission) -> Iterable[datetime]:
        if mission.hold and self.heeds_hold:
            return ()
        return filter(None, self.due(mission) if self.due else [mission.timers.get(self.name)])


ROWS = (
    Timer("retirement", lingering.retire_or_ask, lambda m: [m.retire_at], heeds_hold=False),
    Timer(HOLD, holds.ask, heeds_hold=False),
    Timer(OVER, troubles.end),
    Timer(stripped.ACCEPTED, stripped.send),
    Timer("draft", requests.left_alone, lambda m: [m.draft.idle_at] if m.draft and m.is_draft else []),
    Timer("review", ending.remind, lambda m: [m.remind_at]),
    Timer("verification", notices.verify),
    Timer("periodic", periodic.fire, lambda m: m.recurring.values()),
    Timer("reminder", orders.remind),
    Timer(questions.ANOTHER_ROUND, questions.ask_again, heeds_hold=False),
    Timer("erasure", papers.erase, heeds_hold=False),
    Timer("papers", papers.chase),
    Timer(sitreps.OVERDUE, sitreps.report_overdue),
    Timer(sitreps.DUE, sitreps.ask, repeats=sitreps.interval),
    Timer("time limit", limits.check, limits.due, heeds_hold=False),
    Timer("progress", tracking.chase, lambda m: [slot.rung.due_at for slot in m.held if m.is_open]),
    Timer("details", details.chase, lambda m: [m.chase_at]),
    Timer(
        "waits",
        ladder.wait_out,
        lambda m: [t for ask in m.open_asks for t in (ask.deadline, ask.press_at)],
        heeds_hold=False,
    ),
    Timer(
        "deviation report", deviations.chase, lambda m: [t for each in m.deviations for t in each.reminders]
    ),
    Timer(progress.TIMER, progress.tell_so_far),
    Timer(rosters.TIMER, rosters.brief_so_far),
    Timer("short team", teams.give_up, lambda m: [turn.until for turn in m.team_turns if m.is_open]),
)


def fire(step: Step) -> None:
    """After downtime each that is overdue fires once."""
    mission = step.mission
    for timer in ROWS:
        if any(time <= step.now for time in timer.times(mission)):
            mission.timers.pop(timer.name, None)
            timer.fires(step)
            if timer.repeats and (wait := timer.repeats(mission)):
                mission.timers[timer.name] = step.now + wait


def deadline(mission: Mission) -> datetime | None:
    """The next moment at which a `Tick` would do something."""
    if mission.upkeep:
        return mission.upkeep.due
    assert mission.timers.keys() <= _NAMES, "a timer needs its row"
    return min((time for timer in ROWS for time in timer.times(mission)), default=None)


_NAMES = {timer.name for timer in ROWS}
