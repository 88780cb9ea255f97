"""Runs transactions, and starts what follows from each: sends, the alarm, and word to whoever watches."""

import asyncio
import json
import secrets
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import datetime, timedelta
from functools import partial
from random import Random
from typing import TypeVar

import structlog

from bot.channels import registry
from bot.channels.base import Adapter
from bot.clock import Alarm, Clock
from bot.directory import storage
from bot.directory.model import Directory
from bot.directory.standing import Standing
from bot.engine import metrics, refitting, unreadable, wording
from bot.engine.deadlines import Deadlines
from bot.engine.input_queue import InputQueue
from bot.engine.records import MissionCache, StandingCache, UnreadableMission
from bot.engine.sending import Sender
from bot.engine.tasks import Tasks
from bot.engine.work import Job, Work
from bot.flows.model.effects import World
from bot.flows.model.indexes import SECRET
from bot.flows.model.state import Mission
from bot.log import LogEntry
from bot.plans import Plan
from message_templates import Catalog
from store import counters, missions
from store.database import Database
from store.errors import Conflict, Unavailable

_GRACE = 2  # seconds that work under way has to finish at a stop
_DIRECTORY_PATIENCE = 0.25  # seconds that an input waits for a new directory before using the old
_LATELY = timedelta(days=8)  # as long as codes are kept
_AN_OUTAGE = timedelta(minutes=1)  # of the database, after which its return is treated as a start
_MOST_CONFLICTS = 8
_PAUSES = (0, 0.5)  # seconds before each new try on a database that failed; Slack waits for three
_MOST_ANNOUNCED = 200  # mission ids, which fit PostgreSQL's 8,000 bytes

Watcher = Callable[[frozenset[str]], None]

_T = TypeVar("_T")
log = structlog.get_logger()


class _NewDirectory(Exception):
    pass


class Engine:
    def __init__(
        self,
        database: Database,
        plan: Plan,
        adapters: Mapping[str, Adapter],
        clock: Clock,
        rng: Random,
        dispatch_phone: str = "",
        catalog: Catalog | None = None,
    ) -> None:
        self.database, self.plan, self.clock = database, plan, clock
        self.catalog = catalog or wording.catalog()
        self.directory, self._version = Directory(), 0
        self.tasks = Tasks()
        self.queue = InputQueue(self.run, self.tasks, database.backend.is_shared)
        self.alarm = Alarm(clock, self._ring)
        self.sender = Sender(adapters, self.run, self.tasks, self.alarm, self.queue)
        self._deadlines = Deadlines(self.run, self.tasks, self.alarm)
        self._standing, self._missions = StandingCache(), MissionCache()
        self._rng, self._dispatch_phone = rng, dispatch_phone
        self._channels = registry.for_flows(adapters)
        self._loading: asyncio.Task[None] | None = None
        self._watchers: list[Watcher] = []
        self.followers: list[Callable[[Mission, LogEntry], None]] = []  # of this process's commits
        self._name = secrets.token_hex(4)  # by which it knows its own news
        self._is_waking = self._rang = False
        self.picked_plan: Callable[[Standing], Plan | None] = lambda facts: None
        self.lost_at: datetime | None = None  # since when the database has been unavailable
        self.resume: Callable[[datetime], Awaitable[None]] | None = None  # is given that, once it is back

    @asynccontextmanager
    async def opened(self) -> AsyncIterator[None]:
        """Within the block it takes inputs. It sends nothing until `start`."""
        async with self.database.backend.serving(self._hear):
            try:
                await self._load_directory(is_first=True)
                await self.sender.open(is_alone=not self.database.backend.is_shared)
                yield
            finally:
                self.alarm.is_on = self.sender.is_on = False
                await self.tasks.stop(_GRACE)
                await self.sender.close(self.database)

    async def start(self) -> None:
        """Overdue deadlines fire before anything is sent, so that no page outlives its mission."""
        await asyncio.gather(*await self._deadlines.fire())
        self.alarm.is_on = self.sender.is_on = True
        self.alarm.ring()

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        """Calls `watcher` with the ids of missions whose state or log has changed, in any process.

        An empty set means that any may have. It must not block. Call the result to stop watching.
        """
        self._watchers.append(watcher)
        return lambda: self._watchers.remove(watcher)

    async def run(self, job: Job[_T]) -> _T:
        """Runs a job in one transaction and returns once that is on disk. Hanging up does not stop it.

        After a conflict or a lost connection the job is run again, perhaps when it had committed.
        """
        return await self.tasks.shielded(self._run(job))

    async def _run(self, job: Job[_T]) -> _T:
        conflicts, pauses, waited = 0, list(_PAUSES), False
        set_aside: set[str] = set()
        while True:
            try:
                return await self._transact(job, check_directory=not waited)
            except _NewDirectory:
                waited = True
                if self._loading is None or self._loading.done():
                    self._loading = self.tasks.spawn(self._load_directory())
                    await asyncio.wait([self._loading], timeout=_DIRECTORY_PATIENCE)
                if not self._version:  # with no directory at all, everybody would be a stranger
                    await asyncio.shield(self._loading)
            except UnreadableMission as error:
                if error.mission_id in set_aside:  # the job cannot do without it
                    raise
                set_aside.add(error.mission_id)
                await self._run(partial(unreadable.set_aside, mission_id=error.mission_id))
            except Conflict:
                if (conflicts := conflicts + 1) == _MOST_CONFLICTS:
                    raise
            except Unavailable:
                if not pauses:
                    raise
                await asyncio.sleep(pauses.pop(0))

    async def _transact(self, job: Job[_T], check_directory: bool) -> _T:
        async with self.database.transaction() as tx:
            directory_version, standing_version, restored_at, desks = await counters.versions(tx)
            if check_directory and directory_version != self._version:
                raise _NewDirectory
            # Read before the job can write one, so the cache only ever holds what was committed.
            facts = await self._standing.current(tx, standing_version)
            self.plan = self.picked_plan(facts) or self.plan
            hidden = await missions.keys_after(tx, SECRET) if self.plan.secret_labels else frozenset()
            world = World(
                self.clock.now(),
                self.plan,
                self.directory,
                self._channels,
                facts,
                dispatch_phone=self._dispatch_phone,
                secrets=hidden,
                restored_at=restored_at if self.clock.now() - restored_at < _LATELY else None,
                desks=frozenset(center for center, until in desks.items() if self.clock.now() < until),
            )
            work = Work(tx, world, self.catalog, self._rng, self._missions)
            result = await job(work)
            claimed = await self.sender.claim(work)
            if work.changed or work.wake_at:
                await self.database.backend.announce(tx, self._news_of(work))
        await self.sender.send(claimed, work.outbox.to_serve)
        self.tasks.spawn(self._after(work))
        return result

    async def _after(self, work: Work) -> None:
        """What can wait until the pages are on their way."""
        self.alarm.set(work.wake_at)
        for mission, event in work.events:
            metrics.EVENTS.labels(event.kind).inc()
            if event.kind != "delivery":  # facts are left out: they hold what people typed
                log.info(event.kind, mission=mission.number or "draft", by=event.channel or "bot")
            for follow in self.followers:
                follow(mission, event)
        if work.changed:
            self._tell_watchers(frozenset(work.changed))

    def _news_of(self, work: Work) -> str:
        changed = list(work.changed) if len(work.changed) <= _MOST_ANNOUNCED else []
        at = work.wake_at.isoformat() if work.wake_at else None
        return json.dumps({"from": self._name, "changed": changed if work.changed else None, "wake": at})

    def _hear(self, text: str | None) -> None:
        """Every process sets its alarm for every other's work, and so takes over from one that dies."""
        if text is None:
            self.alarm.ring()
            self._tell_watchers(frozenset())
        elif (news := json.loads(text))["from"] != self._name:
            self.alarm.set(datetime.fromisoformat(news["wake"]) if news["wake"] else None)
            if news["changed"] is not None:
                self._tell_watchers(frozenset(news["changed"]))

    def _tell_watchers(self, changed: frozenset[str]) -> None:
        for watcher in list(self._watchers):
            try:
                watcher(changed)
            except Exception:
                log.exception("a watcher failed")

    def _ring(self) -> None:
        self._rang = True
        if not self._is_waking:
            self._is_waking = True
            self.tasks.spawn(self._wake())

    async def _wake(self) -> None:
        try:
            while self._rang:
                self._rang = False
                if self.resume and self.lost_at and self.clock.now() - self.lost_at > _AN_OUTAGE:
                    self.sender.is_on = False
                    await self.resume(self.lost_at)
                    self.sender.is_on = self.alarm.is_on
                await self._deadlines.fire()
                self.lost_at = None
                self.sender.sweep()
        except Unavailable as error:
            log.error("database unavailable", reason=str(error))
            self.lost_at = self.lost_at or self.clock.now()
            self.alarm.retry()
        finally:
            self._is_waking = False

    async def latest(self) -> tuple[int, World]:
        """The version in force and the world under it, however long that takes to load. No input waits so."""

        async def look(work: Work) -> tuple[int, World] | None:
            version = await storage.current_version(work.tx)
            is_latest = version == self._version and work.world.imported is self.directory
            return (version, work.world) if is_latest else None

        while not (found := await self.run(look)):
            if self._loading:
                await asyncio.shield(self._loading)
        return found

    async def _load_directory(self, is_first: bool = False) -> None:
        known = (self._version, self.directory) if self._version else None
        self._version, self.directory = await storage.load(self.database, known)
        await self.refit(unless_done=is_first)

    async def refit(self, unless_done: bool = True) -> None:
        if self._version:
            await refitting.refit(self.run, refitting.fingerprint(self.plan, self._version), unless_done)
