"""The work under way, so that it can be waited for or stopped."""

import asyncio
from collections.abc import Coroutine
from typing import Any, TypeVar

import structlog

_T = TypeVar("_T")


class Tasks:
    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()

    def spawn(self, job: Coroutine[Any, Any, _T]) -> asyncio.Task[_T]:
        """Starts work that nobody will wait for. If it fails, that is logged."""
        task = self._start(job)
        task.add_done_callback(_log_failure)
        return task

    async def shielded(self, job: Coroutine[Any, Any, _T]) -> _T:
        """Waits for work that goes on even if its caller hangs up."""
        return await asyncio.shield(self._start(job))

    async def idle(self) -> None:
        while self._running:
            await asyncio.wait(self._running)

    async def stop(self, grace: float) -> None:
        try:
            await asyncio.wait_for(self.idle(), grace)
        except TimeoutError:
            for task in self._running:
                task.cancel()
            await asyncio.gather(*self._running, return_exceptions=True)

    def _start(self, job: Coroutine[Any, Any, _T]) -> asyncio.Task[_T]:
        task = asyncio.create_task(job)
        self._running.add(task)
        task.add_done_callback(self._running.discard)
        return task


def _log_failure(task: asyncio.Task[Any]) -> None:
    if not task.cancelled() and (error := task.exception()):
        structlog.get_logger().error("background work failed", exc_info=error)
