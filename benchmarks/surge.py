"""Many missions at once, from the request until each is filled and its last notice has left."""

import asyncio
import gc
import os
import re
import time
from collections import Counter, defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import UTC, datetime
from itertools import cycle
from random import Random
from statistics import median

import psutil

from benchmarks.rig.region import Box, region
from benchmarks.rig.scene import Scene, Server, scene
from benchmarks.rig.timing import FILLED, PAGE, TIRELESS, Rows, Setup, percentile, stopwatch
from bot.drill.standins.record import Entry
from bot.language import gsm

_MINUTE = 60
_QUIET = 6  # seconds without a text or a mail, after which a surge is over
_PATIENCE = 240  # seconds
_IN_HAND = 50  # missions at a time, when they are opened as fast as they fill


class Crowd:
    """Everybody on the cards. One primary in five says no, and coordinators acknowledge."""

    def __init__(self, at: Scene, servers: list[Server], count: int, thinking: tuple[float, float]) -> None:
        self.at, self.servers, self.boxes = at, servers, [Box(index) for index in range(count)]
        self._rng, self._thinking = Random(1), thinking
        self._refusing = {each[0] for box in self.boxes for each in box.ladders if self._rng.random() < 0.2}
        self._urls, self._post = cycle([server.url for server in servers]), at.outside.line.post
        self._news: dict[str, asyncio.Event] = defaultdict(asyncio.Event)  # that a chief's box is filled
        self.tasks = asyncio.TaskGroup()
        self.asked: dict[Box, datetime] = {}
        self.filled: list[float] = []  # seconds from the start, as is the next
        self.last_sent = 0.0
        self.waits: dict[bool, list[float]] = {True: [], False: []}  # of texts' webhooks, and of the others
        self.failures, self.memory = Counter(), 0
        self._began = time.perf_counter()
        at.outside.line.post, at.on_arrival = self._timed_post, self._hear

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def failed(self) -> str:
        how = ", ".join(f"{count} with {status}" for status, count in self.failures.items())
        errors = [line for server in self.servers for line in server.log if " level=error " in line]
        first = "".join(line.partition(" level=error ")[2].strip() for line in errors[:1])
        return f"{how or 'no webhook'} failed" + f"; {len(errors)} errors logged, first `{first}`" * bool(
            errors
        )

    async def ask(self, box: Box, after: float = 0) -> None:
        """Returns when the box is filled."""
        await asyncio.sleep(after)
        self.asked[box] = datetime.now(UTC)
        await self.at.outside.twilio.text(box.chief, box.request)
        with suppress(TimeoutError):
            await asyncio.wait_for(self._news[box.chief].wait(), _PATIENCE - self.seconds)
            self.filled.append(self.seconds)

    async def watch(self, chiefs: asyncio.Future) -> None:
        """Returns when they are done and all is quiet."""
        while not chiefs.done() or (self.seconds - self.last_sent < _QUIET and self.seconds < _PATIENCE):
            sizes = (psutil.Process(server.process.pid).memory_info().rss for server in self.servers)
            self.memory = max(self.memory, *sizes)
            await asyncio.sleep(0.5)
        self.at.on_arrival = lambda entry: None
        await chiefs

    async def _timed_post(self, url: str, *rest):
        self.at.outside.line.bot_url, began = next(self._urls), self.seconds
        reply = await self._post(url, *rest)
        self.waits[url.endswith("/twilio/sms")].append((self.seconds - began) * 1000)
        if reply.status != 200:
            self.failures[reply.status or "no answer"] += 1
        return reply

    def _hear(self, entry: Entry) -> None:
        if entry.kind != "post":  # Slack's own limits hold its posts
            self.last_sent = self.seconds
        if entry.kind == "text":
            if FILLED in entry.text:
                self._news[entry.address].set()
            for word, code in set(re.findall(r"Reply (YES|ACK) (\d+)", entry.text)):
                said = f"{'NO' if entry.address in self._refusing else word} {code}"
                self.tasks.create_task(self._say(entry.address, said))

    async def _say(self, phone: str, text: str) -> None:
        await asyncio.sleep(self._rng.uniform(*self._thinking))
        await self.at.outside.twilio.text(phone, text)


@asynccontextmanager
async def _crowd(
    setup: Setup, processes: int, thinking: tuple[float, float], cost: Rows
) -> AsyncIterator[Crowd]:
    """Afterwards `cost` has the processor time of a mission."""
    count = setup.missions
    async with scene(region(10 * count), setup.new_database()) as at:
        servers = [await setup.serve(at, **TIRELESS) for _ in range(processes)]
        gc.collect()
        gc.disable()  # the stand-ins keep all that they see, and their pauses would count against the bot
        watches = {
            "the bot": stopwatch(*(server.process.pid for server in servers)),
            **({"PostgreSQL": stopwatch(setup.postgres.pid)} if setup.postgres else {}),
            "the stand-ins": stopwatch(os.getpid(), with_children=False),
        }
        crowd = Crowd(at, servers, count, thinking)
        try:
            async with crowd.tasks:
                yield crowd
        finally:
            gc.enable()
        spent = "; ".join(f"{whose} {watch() / count * 1000:.0f} ms" for whose, watch in watches.items())
        cost += [("Their processor time, a mission", "", spent), *await setup.profile(servers[0], count)]


async def surge(setup: Setup) -> Rows:
    """Requests come evenly for a minute, and each agency answers in 1 to 5 s."""
    count, cost = setup.missions, Rows()
    async with _crowd(setup, 1, (1, 5), cost) as crowd:
        chiefs = (crowd.ask(box, after=box.index * _MINUTE / count) for box in crowd.boxes)
        await crowd.watch(asyncio.gather(*chiefs))
    paged = [
        (min(page.at for page in pages) - asked).total_seconds() * 1000
        for box, asked in crowd.asked.items()
        if (pages := [page for phone, *_ in box.ladders for page in crowd.at.found(phone, PAGE)])
    ]
    texts, every = crowd.waits[True], crowd.waits[True] + crowd.waits[False]
    return [
        (
            f"{count:,} missions opened in {_MINUTE} s",
            "all filled",
            f"{len(crowd.filled):,} filled, the last at {max(crowd.filled, default=0):.0f} s",
        ),
        (
            "Their webhooks, 99th percentile",
            "under 1 s",
            f"{percentile(every, 99):.0f} ms of {len(every):,}, {crowd.failed}; "
            f"texts alone {percentile(texts, 99):.0f} ms",
        ),
        ("Their requests to first page", "", f"median {median(paged):.0f} ms, slowest {max(paged):.0f} ms"),
        ("Their last notice by text or mail", "", f"at {crowd.last_sent:.0f} s"),
        ("Their peak memory", "under 250 MB", f"{crowd.memory / 1e6:.0f} MB"),
        ("Their messages, a mission", "", _traffic(crowd)),
        *cost,
    ]


async def throughput(setup: Setup) -> Rows:
    """A request comes whenever a mission is filled, and agencies answer at once."""
    rows = Rows()
    for processes in (1, 2) if setup.postgres else (1,):
        cost = Rows()
        async with _crowd(setup, processes, (0, 0), cost) as crowd:
            boxes = iter(crowd.boxes)
            await crowd.watch(asyncio.gather(*(_one_by_one(crowd, boxes) for _ in range(_IN_HAND))))
        rate = len(crowd.filled) / crowd.last_sent * _MINUTE
        result = f"{rate:,.0f}; {len(crowd.filled):,} of {setup.missions:,} filled; {crowd.failed}"
        rows += [
            (f"Most missions a minute, {('one process', 'two processes')[processes - 1]}", "", result),
            *cost,
        ]
    return rows


async def _one_by_one(crowd: Crowd, boxes) -> None:
    for box in boxes:
        await crowd.ask(box)


def _traffic(crowd: Crowd) -> str:
    sent, missions = [entry for each in crowd.at.sent.values() for entry in each], len(crowd.boxes)
    texts, mails = ([entry for entry in sent if entry.kind == kind] for kind in ("text", "mail"))
    segments = sum(gsm.segments(text.text) for text in texts)
    counts = len(texts) / missions, segments / missions, len(mails) / missions
    return "{:.0f} texts in {:.0f} segments, {:.0f} mails".format(*counts)
