"""Tells whoever can mend a thing that it needs mending, but not every time that it is met."""

from datetime import timedelta

from bot.engine.work import Work
from bot.flows.model.people import Address
from bot.flows.step import words
from bot.flows.telling import housekeeping
from store import missions, senders

_REPEAT_AFTER = timedelta(hours=1)
_MOST = 5  # reports of one kind in that time: a fault in every mission is one fault


async def is_worth_telling(work: Work, key: str, most: int = 1) -> bool:
    return await senders.tally(work.tx, f"trouble:{key}", work.now, work.now + _REPEAT_AFTER) <= most


async def report_channel(work: Work, where: Address, reason: str, local_area: str = "") -> None:
    if await is_worth_telling(work, f"{where.channel}:{where.to}:{reason}"):
        await work.deliver(housekeeping.report_trouble(work.world, where, reason, local_area))


async def report_stuck(work: Work, mission_id: str, reason: str) -> None:
    """It asks nothing of the mission's state, which may be what is wrong."""
    if await is_worth_telling(work, f"stuck:{mission_id}"):
        number = await missions.number_of(work.tx, mission_id)
        await report(work, "stuck_mission", number=number, reason=reason)


async def report(work: Work, template: str, **values: object) -> None:
    if await is_worth_telling(work, template, _MOST):
        await work.deliver(housekeeping.tell_menders(work.world, words(template, **values)))
