"""Who may claim their costs of a mission, and until when. That outlasts the mission itself."""

from datetime import datetime

from bot.flows.model.rungs import Slot
from bot.flows.model.state import Mission


def deployed(mission: Mission) -> list[Slot]:
    """Every unit that has had orders. One that broke down or was called off has its costs too."""
    return [mission.slot_of(p, rung) for p in mission.positions for rung in p.rungs if rung.leave_by]


def claims_until(mission: Mission) -> datetime | None:
    """When its papers are erased. One that was stored without that time goes by its time limit."""
    by_limit = mission.ends_at and mission.ends_at + mission.rules.keep_contacts
    return mission.timers.get("erasure", by_limit)


def takes_claims(mission: Mission, now: datetime) -> bool:
    return not mission.papers_closed and now < (claims_until(mission) or now)
