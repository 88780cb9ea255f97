"""The time, and one alarm. Deadlines live in the database; the alarm only wakes us for the earliest."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Protocol

from apscheduler.schedulers.asyncio import AsyncIOScheduler


class Clock(Protocol):
    def now(self) -> datetime:
        """The present moment, in UTC."""

    def set_alarm(self, at: datetime, ring: Callable[[], None]) -> None:
        """Calls `ring` once, at `at` or as soon as possible after. Replaces the alarm set before."""

    def close(self) -> None: ...


class WallClock:
    def __init__(self) -> None:
        self._scheduler = AsyncIOScheduler(timezone=UTC)

    def now(self) -> datetime:
        return datetime.now(UTC)

    def set_alarm(self, at: datetime, ring: Callable[[], None]) -> None:
        async def job() -> None:  # a plain function would be run in a thread
            ring()

        if not self._scheduler.running:
            self._scheduler.start()
        # By default APScheduler drops a job that is a second late, or whose last run is not yet reaped.
        self._scheduler.add_job(
            job,
            "date",
            run_date=at,
            id="alarm",
            replace_existing=True,
            misfire_grace_time=None,
            max_instances=9,
        )

    def close(self) -> None:
        if self._scheduler.running:
            self._scheduler.shutdown(wait=False)
