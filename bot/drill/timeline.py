"""Time as the stand-ins live it: moved by hand in a drill, or by itself in the demo."""

import asyncio
import heapq
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Protocol

Job = Callable[[], Awaitable[object]]


class Timeline(Protocol):
    def now(self) -> datetime: ...

    def later(self, seconds: float, job: Job, rank: str = "") -> None:
        """Runs `job` after the wait. Jobs due together go by `rank`, not by which send won a race."""

    async def step(self) -> bool:
        """Sees one thing that is due through. False if nothing is."""


class FastClock:
    """The bot's `Clock` and the stand-ins' `Timeline` in one. It moves only when told."""

    def __init__(self, start: datetime) -> None:
        self._now = start.astimezone(UTC)
        self._alarm: tuple[datetime, Callable[[], None]] | None = None
        self._jobs: list[tuple[datetime, str, int, Job]] = []
        self._serial = count()

    def now(self) -> datetime:
        return self._now

    def set_alarm(self, at: datetime, ring: Callable[[], None]) -> None:
        self._alarm = (at, ring)

    def close(self) -> None:
        self._alarm = None

    def later(self, seconds: float, job: Job, rank: str = "") -> None:
        heapq.heappush(self._jobs, (self._now + timedelta(seconds=seconds), rank, next(self._serial), job))

    async def step(self) -> bool:
        if self._alarm and self._alarm[0] <= self._now:
            (_, ring), self._alarm = self._alarm, None
            ring()
            return True
        if self._jobs and self._jobs[0][0] <= self._now:
            await heapq.heappop(self._jobs)[-1]()
            return True
        return False

    def move_toward(self, moment: datetime) -> None:
        """Moves to `moment`, or to the first thing due before it."""
        stops = [moment, *(job[0] for job in self._jobs[:1]), *(self._alarm[:1] if self._alarm else ())]
        self._now = max(self._now, min(stops))


class RealTime:
    LATENCY = 0.05  # a vendor's callback usually follows its answer to the request

    def __init__(self) -> None:
        self._due: dict[asyncio.Task[None], datetime] = {}

    def now(self) -> datetime:
        return datetime.now(UTC)

    def later(self, seconds: float, job: Job, rank: str = "") -> None:
        async def run() -> None:
            await asyncio.sleep(seconds + self.LATENCY)
            await job()

        task = asyncio.create_task(run())
        self._due[task] = self.now() + timedelta(seconds=seconds)
        task.add_done_callback(self._due.pop)

    async def step(self) -> bool:
        due = [task for task, moment in self._due.items() if moment <= self.now()]
        if due:
            await asyncio.wait(due)
        return bool(due)

    async def cancel(self) -> None:
        for task in self._due:
            task.cancel()
        await asyncio.gather(*self._due, return_exceptions=True)
