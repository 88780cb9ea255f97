"""The time, and one alarm. Deadlines live in the database; the alarm only wakes us for the earliest."""

import time
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from typing import Protocol

from apscheduler.schedulers.asyncio import AsyncIOScheduler

_AFTER_A_FAULT = timedelta(seconds=1)
_MOST_ABSORBED = timedelta(hours=2)  # a longer step back means that the time before it was nonsense
_SLOWED = 0.95


class Clock(Protocol):
    def now(self) -> datetime:
        """The present moment, in UTC."""

    def set_alarm(self, at: datetime, ring: Callable[[], None]) -> None:
        """Calls `ring` once, at `at` or as soon as possible after. Replaces the alarm set before."""

    def close(self) -> None: ...


class Alarm:
    """Rings at the earliest of the times that it is given. Whoever it wakes gives it the rest again."""

    def __init__(self, clock: Clock, wake: Callable[[], None]) -> None:
        self.clock, self._wake = clock, wake
        self.is_on = False
        self._at: datetime | None = None

    def set(self, at: datetime | None) -> None:
        if at and self.is_on and (self._at is None or at < self._at):
            self._at = at
            self.clock.set_alarm(at, self.ring)

    def retry(self) -> None:
        self.set(self.clock.now() + _AFTER_A_FAULT)

    def ring(self) -> None:
        self._at = None
        if self.is_on:
            self._wake()


class WallClock:
    """The system's time, except that it never runs backward.

    When the system's clock is stepped back, this one runs 5% slow until the two meet, so a three-minute wait
    does not become an hour. A step forward cannot be told from downtime, and is treated as that.
    """

    def __init__(self) -> None:
        # By default APScheduler drops a job that is a second late.
        self._scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        self._scheduler.start()
        self._last, self._read_at = datetime.now(UTC), time.monotonic()

    def now(self) -> datetime:
        ticks, wall = time.monotonic(), datetime.now(UTC)
        steady = self._last + timedelta(seconds=(ticks - self._read_at) * _SLOWED)
        self._last, self._read_at = steady if wall < steady < wall + _MOST_ABSORBED else wall, ticks
        return self._last

    def keep_up_with(self, seen: datetime | None) -> None:
        """Never falls behind a time that this or another process has already seen."""
        if seen and self.now() < seen < datetime.now(UTC) + _MOST_ABSORBED:
            self._last = seen
        for job in self._scheduler.get_jobs():  # the scheduler goes by the system's clock
            interval = getattr(job.trigger, "interval", None)
            if interval and job.next_run_time > datetime.now(UTC) + interval:
                job.modify(next_run_time=datetime.now(UTC))
        self._scheduler.wakeup()

    def set_alarm(self, at: datetime, ring: Callable[[], None]) -> None:
        async def job() -> None:  # a plain function would be run in a thread
            ring()

        when = (at - self.now()) + datetime.now(UTC)
        # It would also drop one whose last run is not yet reaped.
        self._scheduler.add_job(
            job, "date", run_date=when, id="alarm", replace_existing=True, max_instances=9
        )

    def every(self, seconds: float, job: Callable[[], Awaitable[None]]) -> Callable[[], None]:
        """Call the result to stop it."""
        stop: Callable[[], None] = self._scheduler.add_job(job, "interval", seconds=seconds).remove
        return stop

    def close(self) -> None:
        self._scheduler.shutdown(wait=False)
