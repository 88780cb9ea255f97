"""Fires the deadlines that are due, each in a transaction of its own, so that none waits on another."""

import asyncio
from datetime import timedelta
from functools import partial

import structlog

from bot.clock import Alarm
from bot.engine import metrics, troubles
from bot.engine.tasks import Tasks
from bot.engine.work import Run, Work
from bot.flows import timers
from bot.flows.model.inputs import Tick
from store import missions, traffic
from store.errors import Unavailable

_AT_ONCE = 4  # after downtime, a new request does not queue behind hundreds
_AFTER_A_FAULT = timedelta(seconds=10)


class Deadlines:
    def __init__(self, run: Run, tasks: Tasks, alarm: Alarm) -> None:
        self._run, self._tasks, self._alarm = run, tasks, alarm
        self._firing: set[str] = set()
        self._turn = asyncio.Semaphore(_AT_ONCE)

    async def fire(self) -> list[asyncio.Task[None]]:
        """Starts on those that are due, and sets the alarm for the next."""
        overdue = [mission for mission in await self._run(_overdue) if mission not in self._firing]
        self._firing.update(overdue)
        return [self._tasks.spawn(self._fire(mission)) for mission in overdue]

    async def _fire(self, mission: str) -> None:
        try:
            async with self._turn:
                await self._run(partial(_tick, mission_id=mission))
        except Unavailable:
            self._alarm.retry()
        except Exception as error:
            structlog.get_logger().exception("deadline failed", mission=mission)
            await self._run(partial(_put_off, mission_id=mission, error=error))
        finally:
            self._firing.discard(mission)


async def _overdue(work: Work) -> list[str]:
    work.wake(await missions.next_deadline(work.tx, after=work.now))
    return list(await missions.overdue(work.tx, work.now))


async def _tick(work: Work, mission_id: str) -> None:
    """Where another process got there first, nothing is due any more, and nothing happens."""
    if not (found := await work.readable([mission_id])):
        await missions.set_deadline(work.tx, mission_id, None)
    for mission in found:
        if (due := timers.deadline(mission)) and due <= work.now:
            metrics.LATENESS.observe((work.now - due).total_seconds())
            await work.apply(mission, Tick(await traffic.departures(work.tx, mission_id, work.now)))
        else:
            await missions.set_deadline(work.tx, mission_id, due)
            work.wake(due)


async def _put_off(work: Work, mission_id: str, error: Exception) -> None:
    await missions.set_deadline(work.tx, mission_id, work.now + _AFTER_A_FAULT)
    work.wake(work.now + _AFTER_A_FAULT)
    await troubles.report_stuck(work, mission_id, f"a deadline fails with {type(error).__name__}")
