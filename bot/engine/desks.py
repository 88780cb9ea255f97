"""A center counts as reachable for as long as one of its screens keeps asking for news."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from bot.engine.records import readable
from bot.engine.work import Work
from bot.flows.model.inputs import DeskOpened
from bot.flows.model.people import center_of
from bot.flows.resuming.desks import concerns
from store import desks, missions

LEASE = timedelta(seconds=20)


async def keep_open(work: Work, centers: Collection[str]) -> None:
    fresh = sorted(set(centers) - work.world.desks)
    work.world = replace(work.world, desks=work.world.desks | set(centers))
    live = readable(await missions.read(work.tx, await missions.live(work.tx))) if fresh else []
    for center in filter(None, (center_of(work.world.directory, each) for each in fresh)):
        for mission in await work.readable([each.id for each in live if concerns(each, center.id)]):
            await work.apply(mission, DeskOpened(center))
    for each in sorted(centers):  # counters are locked after missions
        await desks.keep_open(work.tx, each, work.now + LEASE)
