"""Runs transactions, sends what they queue, and wakes for the next deadline."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from datetime import datetime, timedelta
from functools import partial
from random import Random
from typing import Any, TypeVar

import structlog

from bot.channels.base import Channel, Delayed, Outbound, Outcome, Refused
from bot.clock import Clock
from bot.directory import storage
from bot.directory.model import Directory
from bot.engine import outcomes, wording
from bot.engine.lanes import LEASE, Lane
from bot.engine.records import StandingCache
from bot.engine.work import Work
from bot.flows import people
from bot.flows.commands import Tick
from bot.flows.effects import World
from bot.plans import Plan
from store import codes, missions, outbox, senders
from store.database import Conflict, Database

_SWEEP = timedelta(seconds=30)  # the safety net; nothing waits for it in the ordinary way
_TIDY = timedelta(hours=6)
_KEEP = timedelta(days=8)  # codes, input ids and sent messages
_AFTER_A_FAULT = timedelta(seconds=2)
_DIRECTORY_PATIENCE = 0.25  # seconds that an input waits for a new directory before using the old

_T = TypeVar("_T")
log = structlog.get_logger()


class _NewDirectory(Exception):
    pass


class Engine:
    def __init__(
        self,
        database: Database,
        plan: Plan,
        channels: Mapping[people.Channel, Channel],
        clock: Clock,
        rng: Random,
        dispatch_phone: str = "",
    ) -> None:
        self.database, self.plan, self.clock = database, plan, clock
        self.catalog = wording.catalog()
        self.directory, self._version = Directory(), 0
        self._standing = StandingCache()
        self._rng, self._dispatch_phone = rng, dispatch_phone
        self._channels = frozenset(channels)
        self._lanes: dict[str, Lane] = {name: Lane(name, channel) for name, channel in channels.items()}
        self._tasks: set[asyncio.Task[None]] = set()
        self._loading: asyncio.Task[None] | None = None
        self._alarm: datetime | None = None
        self._tidied = clock.now()
        self._waking = asyncio.Lock()
        self._sending = False

    async def start(self) -> None:
        """Overdue deadlines fire before anything is sent, so that no page outlives its mission."""
        await self._load_directory()
        now = self.clock.now()
        async with self.database.transaction() as tx:
            await outbox.release_leases(tx, now + LEASE, now, keep=())
        await self._fire_deadlines()
        self._sending = True
        await self._wake()

    async def stop(self, grace: float = 3) -> None:
        """Lets sends finish if they are quick. The rest are found again at the next start."""
        self._sending = False
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=grace)
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def idle(self) -> None:
        while self._tasks:
            await asyncio.wait(self._tasks)

    async def run(self, job: Callable[[Work], Awaitable[_T]]) -> _T:
        """Runs a job in one transaction and returns once that is on disk. Hanging up does not stop it."""
        result: asyncio.Future[_T] = asyncio.ensure_future(self._run(job))
        self._spawn(_quietly(result))
        return await asyncio.shield(result)

    async def _run(self, job: Callable[[Work], Awaitable[_T]]) -> _T:
        conflicts, waited = 0, False
        while True:
            try:
                return await self._transact(job, check_directory=not waited)
            except _NewDirectory:
                waited = True
                if self._loading is None or self._loading.done():
                    self._loading = self._spawn(self._load_directory())
                    await asyncio.wait(
                        [self._loading], timeout=_DIRECTORY_PATIENCE if self._version else None
                    )
            except Conflict:
                conflicts += 1
                if conflicts == 5:
                    raise

    async def _transact(self, job: Callable[[Work], Awaitable[_T]], check_directory: bool) -> _T:
        claimed: list[tuple[Lane, Outbound]] = []
        try:
            async with self.database.transaction() as tx:
                if check_directory and await storage.current_version(tx) != self._version:
                    raise _NewDirectory
                facts = await self._standing.current(tx)
                world = World(
                    self.clock.now(),
                    self.plan,
                    self.directory,
                    self._channels,
                    facts,
                    dispatch_phone=self._dispatch_phone,
                )
                work = Work(tx, world, self.catalog, self._rng)
                result = await job(work)
                # Leasing here, and not in a transaction of its own, saves every page a wait for the disk.
                for lane in self._lanes.values():
                    if self._sending and lane.name in work.posting.stirred:
                        messages, more_at = await lane.claim(tx, work.now)
                        lane.in_flight.update(message.id for message in messages)
                        claimed += [(lane, message) for message in messages]
                        work.wake(more_at)
        except BaseException:
            for lane, message in claimed:
                lane.in_flight.discard(message.id)
            raise
        for lane, message in claimed:
            self._spawn(self._send(lane, message))
        self._wake_by(work.wake_at)
        return result

    async def _send(self, lane: Lane, message: Outbound) -> None:
        outcome: Outcome
        try:
            async with asyncio.timeout(lane.channel.timeout):
                outcome = await lane.channel.send(message)
        except TimeoutError:
            outcome = Delayed("no answer", doubtful=True)
        except Exception as error:
            log.exception("send raised", channel=lane.name, row=message.id)
            outcome = Delayed(type(error).__name__, doubtful=True)
        if isinstance(outcome, Refused):
            log.warning("send refused", channel=lane.name, row=message.id, reason=outcome.reason)
        elif isinstance(outcome, Delayed):
            log.warning("send delayed", channel=lane.name, row=message.id, reason=outcome.reason)
            if outcome.retry_after:
                lane.rest(message.pace, self.clock.now() + timedelta(seconds=outcome.retry_after))

        async def record(work: Work) -> None:
            lane.in_flight.discard(message.id)
            work.posting.stirred.add(lane.name)
            await outcomes.record(work, message.id, message.attempt, outcome, is_callback=False)

        try:
            await self._run(record)
        except Exception:
            lane.in_flight.discard(message.id)
            self._wake_by(
                self.clock.now() + _AFTER_A_FAULT
            )  # which finds its lease, and waits for that to end
            raise

    def _wake_by(self, at: datetime | None) -> None:
        if at and self._sending and (self._alarm is None or at < self._alarm):
            self._alarm = at
            self.clock.set_alarm(at, self._ring)

    def _ring(self) -> None:
        self._alarm = None
        if self._sending:
            self._spawn(self._wake())

    async def _wake(self) -> None:
        async with self._waking:
            again = self.clock.now() + _AFTER_A_FAULT
            try:
                await self._fire_deadlines()
                await self._run(self._sweep)
                again = self.clock.now() + _SWEEP
            finally:
                self._wake_by(again)

    async def _fire_deadlines(self) -> None:
        async with self.database.transaction() as tx:
            overdue = await missions.overdue(tx, self.clock.now())
        for mission in overdue:
            try:
                await self._run(partial(_tick, mission_id=mission))
            except Exception:
                log.exception("deadline failed", mission=mission)  # the others must still fire
                async with self.database.transaction() as tx:
                    await missions.set_deadline(tx, mission, self.clock.now() + _AFTER_A_FAULT)

    async def _sweep(self, work: Work) -> None:
        tx, now = work.tx, work.now
        flying = [row for lane in self._lanes.values() for row in lane.in_flight]
        await outbox.release_leases(tx, now, now, keep=flying)
        work.posting.stirred.update(self._lanes)
        work.wake(await missions.next_deadline(tx))
        work.wake(await outbox.next_due(tx, now))
        if now - self._tidied > _TIDY:
            self._tidied = now
            await codes.free(tx, now - _KEEP)
            await senders.forget(tx, now - _KEEP)
            await outbox.forget(tx, now - _KEEP)

    async def _load_directory(self) -> None:
        self._version, self.directory = await storage.load(self.database)

    def _spawn(self, job: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(job)
        self._tasks.add(task)
        task.add_done_callback(self._reap)
        return task

    def _reap(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            log.error("background work failed", exc_info=error)


async def _tick(work: Work, mission_id: str) -> None:
    for mission in await work.load([mission_id]):
        await work.apply(mission, Tick())


async def _quietly(result: Awaitable[object]) -> None:
    """Its caller deals with its errors."""
    await asyncio.gather(result, return_exceptions=True)
