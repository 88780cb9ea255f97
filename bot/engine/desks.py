"""A center counts as reachable for as long as one of its screens keeps asking for news."""

from collections.abc import Collection, Iterable
from datetime import timedelta
from functools import partial

import structlog

from bot.engine.work import Run, Work
from bot.flows.model.inputs import DeskOpened
from bot.flows.model.people import center_of
from bot.flows.model.state import Mission
from bot.flows.resuming.desks import concerns
from store import desks
from store.errors import Unavailable

LEASE = timedelta(seconds=20)


async def keep_open(work: Work, centers: Collection[str]) -> set[str]:
    """Returns those that were not open until now, which must `catch_up`."""
    for center in sorted(centers):
        await desks.keep_open(work.tx, center, work.now + LEASE)
    return set(centers) - work.world.desks


async def catch_up(run: Run, center: str, live: Iterable[Mission]) -> None:
    """One mission at a time, so that no page waits for them all and none can keep a desk from opening."""
    for mission in live:
        try:
            if concerns(mission, center):
                await run(partial(_tell, center, mission.id))
        except Unavailable:
            raise
        except Exception:
            structlog.get_logger().exception("a desk cannot catch up", mission=mission.number)


async def _tell(center_id: str, mission_id: str, work: Work) -> None:
    if center := center_of(work.world.directory, center_id):
        for mission in await work.readable([mission_id]):
            await work.apply(mission, DeskOpened(center))
