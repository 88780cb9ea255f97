"""The bot's watch on itself: whether it can work, whether any mission is stuck, and tidying up."""

import asyncio
from datetime import datetime, timedelta
from functools import partial

import structlog

from bot.engine import metrics, outages, troubles, unreadable
from bot.engine.engine import Engine
from bot.engine.lanes import paused
from bot.engine.work import Work
from bot.flows import timers
from bot.flows.model.asks import Progress
from bot.flows.model.effects import Priority
from bot.flows.model.state import Mission
from store import counters, lanes, missions, outbox, tidying
from store.errors import Unavailable
from store.gaps import LAST_SEEN

_FRESH = timedelta(seconds=1)  # for which an answer stands, so that asking cannot load the database
_PATIENCE = 3  # seconds
_LATE = timedelta(seconds=30)
_KEEP = timedelta(days=8)  # codes, input ids and sent messages

log = structlog.get_logger()


class Upkeep:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._checking: asyncio.Task[list[str]] | None = None
        self._checked_at = engine.clock.now()
        self.cannot_hear = ""  # why nobody at all can reach this process

    async def last_seen(self) -> datetime | None:
        """The latest time that any process has noted."""
        async with self._engine.database.snapshot() as tx:
            return await counters.read_moment(tx, LAST_SEEN)

    async def faults(self) -> list[str]:
        """Why the bot cannot work. A provider's outage is not among them: no restart would mend it."""
        now = self._engine.clock.now()
        if not self._checking or (self._checking.done() and abs(now - self._checked_at) >= _FRESH):
            self._checking, self._checked_at = self._engine.tasks.spawn(self._check()), now
        done, _ = await asyncio.wait([self._checking], timeout=_PATIENCE)
        faults = done.pop().result() if done else ["the database does not answer"]
        faults = [*faults, self.cannot_hear] if self.cannot_hear else faults
        metrics.HEALTHY.set(not faults)
        return faults

    async def _check(self) -> list[str]:
        try:
            return await self._engine.run(self._look)
        except Unavailable:
            return ["the database cannot be written"]

    async def _look(self, work: Work) -> list[str]:
        tx, now, long_ago = work.tx, work.now, work.now - _LATE
        # A full disk can still be read. After an outage, the last sighting has yet to be looked at.
        await counters.write_moment(tx, "written" if self._engine.lost_at else LAST_SEEN, now)
        faults = ["deadlines are not firing"] if await missions.overdue(tx, long_ago) else []
        backlog, spent = await outbox.backlog(tx), await lanes.read(tx)
        for name, lane in self._engine.sender.lanes.items():
            rows = {row.state: row for row in backlog if row.channel == name}
            metrics.WAITING.labels(name).set(sum(row.rows for row in rows.values()))
            metrics.OLDEST.labels(name).set(
                max([0, *((now - row.since).total_seconds() for row in rows.values())])
            )
            if outbox.SENDING in rows:
                is_stuck = rows[outbox.SENDING].due < long_ago
            else:  # something has long been free to go, and no rate limit or long queue has lately held it
                is_moving = lane.moved_at and lane.moved_at > long_ago
                is_waiting = bool(rows) and not (is_moving or paused(spent.get(name, {}), long_ago))
                is_stuck = is_waiting and bool(
                    await outbox.ready(tx, name, long_ago, (), (), 1, Priority.UPKEEP)
                )
                work.outbox.to_serve.update([name] * is_stuck)
            faults += [f"nothing is being sent by {name}"] * is_stuck
        metrics.TROUBLES.set(len(await troubles.standing(tx)))
        return faults

    async def audit(self) -> bool:
        """Looks at every live mission, mends what it can and reports the rest. True if all is well."""
        await self._engine.refit()  # in case that was cut short
        stuck = set()
        for mission in await self._engine.run(lambda work: missions.live(work.tx)):
            try:
                reason = await self._engine.run(partial(_examine, mission_id=mission))
            except Unavailable:
                raise
            except Exception as error:
                log.exception("audit failed", mission=mission)
                reason = f"its audit fails with {type(error).__name__}"
            if reason:
                stuck.add(mission)
                log.error("mission stuck", mission=mission, reason=reason)
                await self._engine.run(partial(troubles.report_stuck, mission_id=mission, reason=reason))
        metrics.STUCK.set(len(stuck))
        lost = await self._engine.run(unreadable.report_facts)
        is_troubled = await self._engine.run(partial(_review_troubles, stuck=stuck))
        return not (stuck or lost or is_troubled) and not await self.faults()

    async def tidy(self) -> None:
        while await self._engine.run(lambda work: tidying.forget(work.tx, work.now - _KEEP)):
            pass


async def _review_troubles(work: Work, stuck: set[str]) -> bool:
    """Ends those whose end nothing else would notice. True if any stands."""
    freed = await troubles.keys_of(work, "stuck") - stuck
    await troubles.end(work, *(f"stuck:{mission}" for mission in freed))
    await outages.review(work)
    return bool(await troubles.standing(work.tx))


async def _examine(work: Work, mission_id: str) -> str:
    if not (found := await work.readable([mission_id])):
        return await unreadable.reason_for(work, mission_id)
    await unreadable.take_back(work, mission := found[0])
    due, kept = timers.deadline(mission), await missions.deadline_of(work.tx, mission_id)
    if due and (kept is None or kept > max(due, work.now + _LATE)):
        log.warning("lost deadline restored", mission=mission.number)
        await missions.set_deadline(work.tx, mission_id, due)
        work.wake(due)
    elif due and due < work.now - _LATE:
        return "a deadline is overdue"
    if _awaits_a_send(mission) and not await outbox.has_pending(work.tx, mission_id):
        return "it waits for a message that is not being sent"
    return ""


def _awaits_a_send(mission: Mission) -> bool:
    """A wait starts only when a provider takes the message, so such an ask has no deadline to save it."""
    held = (ask for ask in mission.open_asks if ask.deadline is None)
    return any(route.progress in (Progress.QUEUED, Progress.DELAYED) for ask in held for route in ask.routes)
