"""What a mission does once, at a set time, besides its ladders' own waits."""

from collections.abc import Callable

from bot.flows.filings import papers
from bot.flows.opening import gates
from bot.flows.step import Step, words
from bot.flows.underway import orders, sitreps


def fire(step: Step) -> None:
    timers = step.mission.timers
    for name in [name for name, due in timers.items() if due <= step.now]:
        del timers[name]
        _ACTIONS[name](step)


def _verify(step: Step) -> None:
    if step.mission.is_open:
        step.record("verification")


def _remind(step: Step) -> None:
    """Units with a set time to report hear of it again before they must leave."""
    waiting = [
        s
        for s in step.mission.held
        if s.rung.ordered and s.rung.stage == "committed" and not s.ladder.relieves
    ]
    if step.mission.is_open and waiting:
        step.record("reminded", parties=[slots[0].rung.party.name for slots in orders.by_agency(waiting)])
        orders.tell_units(step, waiting, words("reminder"))


_ACTIONS: dict[str, Callable[[Step], None]] = {
    "verification": _verify,
    "reminder": _remind,
    "approvals": gates.ask_again,
    "papers": papers.chase,
    "erasure": papers.erase,
    sitreps.DUE: sitreps.ask,
    sitreps.OVERDUE: sitreps.report_overdue,
}
