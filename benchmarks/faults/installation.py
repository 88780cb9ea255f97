"""Servers that are restarted when they die, behind a load balancer, and what has been done to them."""

import asyncio
import json
import time
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from math import inf
from random import Random
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

import time_machine

from benchmarks.faults.machine import MACHINE, MUTE, ForkedServer
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.scene import DidNotStart, Scene, Server, scene
from bot.directory.model import Directory
from bot.drill.standins.line import Line, Reply

ZONE = ZoneInfo("America/New_York")
_PATIENCE = 300  # seconds; a fault that meets no request in that time means that the bot has stopped
WAIT = 4  # seconds that an agency has to answer


class Trouble(NamedTuple):
    name: str
    target: str  # which suffers one at a time
    strike: Callable[["Installation", Random], Awaitable[None]]
    weight: float = 1


class Lasting(NamedTuple):
    """A fault that stays until a person has been told of it."""

    name: str
    begins: str  # what the bot must say of it
    ends: str
    began: float


@dataclass
class History:
    """Times are the outside world's."""

    faults: Counter[str] = field(default_factory=Counter)
    outages: list[list[float]] = field(default_factory=list)  # in which no text could have been sent
    lasting: list[Lasting] = field(default_factory=list)
    kills: list[float] = field(default_factory=list)
    queue: tuple[float, float] = (inf, inf)  # a page taken between these times did not leave at once
    first_step: float = inf  # of the servers' clock
    stops: list[float] = field(default_factory=list)  # the seconds that each clean one took
    complaints: list[str] = field(default_factory=list)
    diary: list[str] = field(default_factory=list)

    def was_queued(self, at: float) -> bool:
        return self.queue[0] <= at <= self.queue[1]

    @contextmanager
    def outage(self, and_after: float = 0) -> Iterator[None]:
        self.outages.append(span := [time.time(), inf])
        yield
        span[1] = time.time() + and_after


class Installation:
    def __init__(self, at: Scene, postgres: Postgres | None, seed: str, is_mute: bool) -> None:
        self.scene, self.postgres, self.history = at, postgres, History()
        self.webhooks: Literal["", "repeated", "reordered"] = ""
        self.mangled = 0  # webhooks
        environment = at.environment | {"RUNCARD_ANSWER_SECONDS": str(WAIT), "TZ": ZONE.key}
        environment |= {MUTE: "1"} if is_mute else {}
        self.servers = [ForkedServer(at.home, environment) for _ in range(2 if postgres else 1)]
        self._rng = Random(seed)
        self.turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._true = time.time() - time_machine.escape_hatch.time.time()
        self._machine = {"step": 0.0, "full": False}
        self.set_machine()
        at.outside.line.post = self._balance

    @property
    def is_whole(self) -> bool:
        return all(server.url for server in self.servers)

    def set_machine(self, **changes: float) -> None:
        self._machine |= changes
        draft = self.scene.home / "machine.new"
        draft.write_text(json.dumps(self._machine | {"ahead": self._true + self._machine["step"]}))
        draft.replace(self.scene.home / MACHINE)

    async def suffer(self, trouble: Trouble, rng: Random) -> None:
        async with self.turns[trouble.target], asyncio.timeout(_PATIENCE):
            began = datetime.now(UTC)
            await trouble.strike(self, rng)
        self.history.diary.append(f"{began:%T.%f} to {datetime.now(UTC):%T.%f} {trouble.name}")
        self.history.faults[trouble.name] += 1

    async def live_through(self, change: float) -> None:
        """It counts only if missions were under way."""
        if time.time() < change:
            await asyncio.sleep(change - time.time())
            self.history.faults["daylight-saving change"] += 1

    async def supervise(self, server: Server) -> None:
        """As systemd would. A server may refuse to start on a broken database, but never dies by itself."""
        try:
            while True:
                with suppress(DidNotStart):
                    await server.start()
                    await server.process.wait()
                    if not server.was_stopped:
                        self.history.complaints.append(f"A server died: {''.join(server.log[-5:])}")
                server.url = ""
        finally:
            await server.stop()

    async def note_downtime(self) -> None:
        while True:
            await until(lambda: not any(server.url for server in self.servers))
            with self.history.outage():
                await until(lambda: any(server.url for server in self.servers))

    async def _balance(self, url: str, body: str, headers: dict[str, str]) -> Reply:
        async def post(delay: float) -> Reply:
            await asyncio.sleep(delay)
            line = Line(self.scene.outside.line.session)
            line.bot_url = self._rng.choice([server.url for server in self.servers if server.url] or [""])
            return await line.post(url, body, headers)

        self.mangled += bool(self.webhooks)
        late = self._rng.uniform(0, 1.5)
        delays = {"": [0], "repeated": [0, 0, late], "reordered": [late]}[self.webhooks]
        return (await asyncio.gather(*map(post, delays)))[0]


async def until(holds: Callable[[], object]) -> None:
    while not holds():
        await asyncio.sleep(0.02)


@asynccontextmanager
async def installed(
    directory: Directory, postgres: Postgres | None, seed: str, is_mute: bool
) -> AsyncIterator[Installation]:
    """One server on SQLite, or two on PostgreSQL."""
    async with scene(directory, postgres.new_database() if postgres else "") as at:
        site = Installation(at, postgres, seed, is_mute)
        jobs = [
            asyncio.create_task(job) for job in (*map(site.supervise, site.servers), site.note_downtime())
        ]
        try:
            await asyncio.wait_for(until(lambda: site.is_whole), _PATIENCE)
            yield site
        finally:
            for job in jobs:
                job.cancel()
            await asyncio.wait(jobs)
