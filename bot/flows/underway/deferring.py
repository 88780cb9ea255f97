"""No timer runs before its message has left. Each that has come due is counted again from when it did."""

from datetime import datetime, timedelta

from bot.flows.model.effects import TIMED
from bot.flows.model.inputs import Tick
from bot.flows.model.state import Mission
from bot.flows.underway import orders, sitreps


def defer(mission: Mission, tick: Tick) -> None:
    def later(due: datetime, tag: str, wait: timedelta) -> datetime:
        written, left = tick.departures.get(tag, (due, due))
        return max(due, left + wait) if due >= written + wait else due  # else it was set to be sooner

    waits, draft, timers = mission.rules.waits, mission.draft, mission.timers
    if draft and not draft.handed_over:
        draft.idle_at = later(draft.idle_at, TIMED + "read-back", waits.draft)
    if mission.rules.sitrep and sitreps.OVERDUE in timers:
        timers[sitreps.OVERDUE] = later(
            timers[sitreps.OVERDUE], TIMED + "sitrep", mission.rules.sitrep.within
        )
    for _, _, rung in mission.held:
        if rung.due_at and rung.chased:
            rung.due_at = later(rung.due_at, f"{TIMED}chase:{rung.party.id}", waits.chase)
        elif rung.due_at and rung.stage in ("committed", "assembled"):
            rung.due_at = later(rung.due_at, orders.tag_for(rung.party.id), waits.en_route)
