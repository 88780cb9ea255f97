"""The queue of inputs. When they come faster than they are taken, notices and reports wait.

A surge waits here. In the database's own queue it would stand ahead of every send and deadline.
"""

import asyncio
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from bot.engine.tasks import Tasks
from bot.engine.work import Job, Run, Work
from store.errors import Unavailable

_Waiting = tuple[Job[str], asyncio.Future[str]]


class InputQueue:
    def __init__(self, run: Run, tasks: Tasks, is_shared: bool) -> None:
        self._run, self._tasks = run, tasks
        # With one writer, waiting inputs share a transaction and its sync. Row locks would deadlock.
        self._most_at_once, self._most_together = (5, 1) if is_shared else (1, 16)
        self._waiting: deque[_Waiting] = deque()
        self._at_once = 0
        self._quiet = asyncio.Event()
        self._quiet.set()

    @property
    def is_busy(self) -> bool:
        """From when one input meets another until there is none."""
        return not self._quiet.is_set()

    async def until_quiet(self, patience: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(patience):
                await self._quiet.wait()

    async def take(self, job: Job[str]) -> str:
        """As `Engine.run`, in its turn."""
        result: asyncio.Future[str] = asyncio.get_running_loop().create_future()
        self._waiting.append((job, result))
        if self._at_once:
            self._quiet.clear()
        if self._at_once < self._most_at_once:
            self._at_once += 1
            self._tasks.spawn(self._take_all())
        return await asyncio.shield(result)

    async def _take_all(self) -> None:
        try:
            while count := min(len(self._waiting), self._most_together):
                await self._take_together([self._waiting.popleft() for _ in range(count)])
        finally:
            self._at_once -= 1
            if not self._at_once:
                self._quiet.set()

    async def _take_together(self, group: Sequence[_Waiting]) -> None:
        try:
            results = await self._run(partial(_one_by_one, [job for job, _ in group]))
        except Exception as error:
            for each in group:
                if len(group) == 1 or isinstance(error, Unavailable):
                    each[1].set_exception(error)
                else:  # so that it is known whose fault it was
                    await self._take_together([each])
        else:
            for (_, waiting), result in zip(group, results, strict=True):
                waiting.set_result(result)


async def _one_by_one(jobs: Sequence[Job[str]], work: Work) -> list[str]:
    return [await job(work) for job in jobs]
