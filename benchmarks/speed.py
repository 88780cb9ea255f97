"""Times the real server from outside, beside a floor measured in the same run.

python -m benchmarks.speed [latency deadlines surge scale] [--postgres]
"""

import argparse
import asyncio
import gc
import os
import re
import resource
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from random import Random
from statistics import median

import psutil
from sqlalchemy import insert, select, true

from benchmarks.rig.postgres import Postgres
from benchmarks.rig.region import Box, region
from benchmarks.rig.scene import Scene, Server, scene
from benchmarks.rig.tables import print_table
from bot.drill.standins.record import Entry
from bot.language import gsm
from store import tables
from store.database import opened

NewDatabase = Callable[[], str]
Rows = list[tuple[str, str, str]]  # what is measured, its target and the result

_WARM_UP, _TRIALS = 5, 40
_QUIET = 6  # seconds without a text or a mail, after which a surge is over
_PAGE = "MUTUAL AID"


def percentile(values: list[float], rank: float) -> float:
    return sorted(values)[min(int(len(values) * rank / 100), len(values) - 1)]


def code_in(page: Entry) -> str:
    return re.search(r"(?:YES|ACK) (\d+)", page.text)[1]


async def timed(at: Scene, server: Server, sender: str, text: str, to: list[str], words: str) -> float:
    """Milliseconds from posting a signed webhook until Twilio has the first text to any of `to`."""
    line, post, began = at.outside.line, at.outside.line.post, []

    async def stamped(url, *rest):
        began.extend([datetime.now(UTC)] * url.endswith("/twilio/sms"))
        return await post(url, *rest)

    line.bot_url, line.post = server.url, stamped
    await at.outside.twilio.text(sender, text)
    line.post = post
    arrived = min([(await at.first(address, words)).at for address in to])
    while True:  # let its callbacks and notices finish
        try:
            await asyncio.wait_for(at.outside.record.next_change().wait(), 0.15)
        except TimeoutError:
            return (arrived - began[0]).total_seconds() * 1000


def request_to_page(at: Scene, server: Server, box: Box):
    return timed(at, server, box.chief, box.request, [ladder[0] for ladder in box.ladders], _PAGE)


async def latency(new_database: NewDatabase) -> Rows:
    async with scene(region(3000), new_database()) as at:
        floor, bot = await at.serve(("-m", "benchmarks.floor")), await at.serve()
        rows = []
        for box in map(Box, range(_WARM_UP + _TRIALS)):
            primary, alternate, _ = box.ladders[0]
            least = await timed(at, floor, box.chief, box.request, [box.chief], "FLOOR")
            first = await request_to_page(at, bot, box)
            no = f"NO {code_in(await at.first(primary, _PAGE))}"
            rows.append((least, first, await timed(at, bot, primary, no, [alternate], _PAGE)))
        least, first, after_no = map(median, zip(*rows[_WARM_UP:], strict=True))
    target = "at most 5 times the floor"
    return [
        ("The floor, median", "", f"{least:.1f} ms"),
        ("Request to first page, median", target, f"{first:.1f} ms, {first / least:.1f} times"),
        ("A no to the next page, median", target, f"{after_no:.1f} ms, {after_no / least:.1f} times"),
    ]


async def deadlines(new_database: NewDatabase, wait: float = 4, count: int = 34) -> Rows:
    async with scene(region(10 * count), new_database()) as at:
        await at.serve(RUNCARD_ANSWER_SECONDS=str(wait))
        late = []
        for box in map(Box, range(count)):
            await at.outside.twilio.text(box.chief, box.request)
            await asyncio.sleep(1.1)
        for ladder in (ladder for box in map(Box, range(count)) for ladder in box.ladders):
            times = [(await at.first(phone, _PAGE)).at for phone in ladder]
            late += [((times[n + 1] - times[n]).total_seconds() - wait) * 1000 for n in range(2)]
    result = f"{percentile(late, 99):.0f} ms; median {median(late):.0f} ms, earliest {min(late):+.0f} ms"
    return [("Deadline to next page, 99th percentile", "under 250 ms late, never early", result)]


async def surge(new_database: NewDatabase, count: int = 500, seconds: float = 60) -> Rows:
    """Each agency answers in 1 to 5 s, a primary with a no one time in five. Coordinators acknowledge."""
    rng, boxes = Random(1), [Box(index) for index in range(count)]
    refusing = {ladder[0] for box in boxes for ladder in box.ladders if rng.random() < 0.2}
    async with scene(region(10 * count), new_database()) as at, asyncio.TaskGroup() as people:
        bot = await at.serve()
        usage, post = psutil.Process(bot.process.pid), at.outside.line.post
        waits: dict[bool, list[float]] = {True: [], False: []}
        asked: dict[str, datetime] = {}  # when each phone first texted
        failed, memory, last, spent = 0, 0, 0.0, sum(usage.cpu_times()[:2])

        async def stamped(url, *rest):
            nonlocal failed
            began = time.perf_counter()
            reply = await post(url, *rest)
            waits[url.endswith("/twilio/sms")].append((time.perf_counter() - began) * 1000)
            failed += reply.status != 200
            return reply

        async def say(after: float, phone: str, text: str) -> None:
            await asyncio.sleep(after)
            asked.setdefault(phone, datetime.now(UTC))
            await at.outside.twilio.text(phone, text)

        def answer(entry: Entry) -> None:
            nonlocal last
            last = last if entry.kind == "post" else time.perf_counter()  # Slack's own limits hold its posts
            for word, code in (
                set(re.findall(r"Reply (YES|ACK) (\d+)", entry.text)) if entry.kind == "text" else ()
            ):
                said = f"{'NO' if entry.address in refusing else word} {code}"
                people.create_task(say(rng.uniform(1, 5), entry.address, said))

        at.outside.line.post, at.on_arrival, began = stamped, answer, time.perf_counter()
        for box in boxes:
            people.create_task(say(box.index * seconds / count, box.chief, box.request))
        while (boxes := [box for box in boxes if not at.found(box.chief, "FILLED Box")]) and (
            time.perf_counter() - began < 3 * seconds
        ):
            memory = max(memory, usage.memory_info().rss)
            await asyncio.sleep(0.5)
        took = time.perf_counter() - began
        while time.perf_counter() - last < _QUIET and time.perf_counter() - began < 4 * seconds:
            memory = max(memory, usage.memory_info().rss)
            await asyncio.sleep(0.5)
        spent = sum(usage.cpu_times()[:2]) - spent
        at.on_arrival = lambda entry: None
    paged = [
        (min(page.at for page in pages) - asked[box.chief]).total_seconds() * 1000
        for box in map(Box, range(count))
        if (pages := [page for phone, *_ in box.ladders for page in at.found(phone, _PAGE)])
    ]
    texts, every = waits[True], waits[True] + waits[False]
    return [
        (
            f"{count} missions opened in {seconds:g} s",
            "all filled",
            f"{count - len(boxes)} filled, the last at {took:.0f} s",
        ),
        (
            "Their webhooks, 99th percentile",
            "under 1 s",
            f"{percentile(every, 99):.0f} ms of {len(every):,}, {failed} failed; "
            f"texts alone {percentile(texts, 99):.0f} ms",
        ),
        ("Their requests to first page", "", f"median {median(paged):.0f} ms, slowest {max(paged):.0f} ms"),
        ("Their last notice by text or mail", "", f"at {last - began:.0f} s"),
        ("Their peak memory", "under 250 MB", f"{memory / 1e6:.0f} MB"),
        ("Their processor time", "", f"{spent / count * 1000:.0f} ms a mission"),
        ("Their messages", "", _traffic([entry for each in at.sent.values() for entry in each], count)),
    ]


def _traffic(sent: list[Entry], missions: int) -> str:
    texts, mails = ([entry for entry in sent if entry.kind == kind] for kind in ("text", "mail"))
    segments = sum(gsm.segments(text.text) for text in texts)
    counts = len(texts) / missions, segments / missions, len(mails) / missions
    return "{:.0f} texts in {:.0f} segments, and {:.0f} mails, a mission".format(*counts)


async def add_history(url: str, count: int) -> None:
    """Copies the one mission there is, and its log, under ids spread as evenly as random ones."""
    missions, log, add = tables.missions, tables.log, insert(tables.missions)
    async with opened(url) as database:
        async with database.transaction() as tx:
            model = (await tx.execute(select(missions))).one()
        columns = [column for column in log.c if column.name not in ("id", "mission")]
        for start in range(0, count, 1000):
            ids = [f"{n * (16**20 // count):020x}" for n in range(start, min(start + 1000, count))]
            copies = select(missions.c.id, *columns).join_from(missions, log, true())
            copies = copies.where(missions.c.id.in_(ids), log.c.mission == model.id)
            async with database.transaction() as tx:
                await tx.execute(add, [dict(model._asdict(), id=id, number=id) for id in ids])
                await tx.execute(insert(log).from_select(["mission", *(c.name for c in columns)], copies))


async def scale(new_database: NewDatabase) -> Rows:
    async with scene(region(3000), new_database()) as small, scene(region(30_000), new_database()) as large:
        servers = []
        for at, history in ((small, 10_000), (large, 100_000)):
            first, box = await at.serve(), Box(_WARM_UP + _TRIALS)
            await request_to_page(at, first, box)
            for phone, *_ in box.ladders:
                await at.outside.twilio.text(phone, f"YES {code_in(await at.first(phone, _PAGE))}")
            await at.first(box.chief, "FILLED Box")
            await first.stop()
            await add_history(at.environment["DATABASE_URL"], history)
            servers.append(await at.serve())
        os.sync()
        gc.freeze()
        rows = [
            [
                await request_to_page(at, server, box)
                for at, server in zip((small, large), servers, strict=True)
            ]
            for box in map(Box, range(_WARM_UP + _TRIALS))
        ]
        tenth, whole = map(median, zip(*rows[_WARM_UP:], strict=True))
        memory = psutil.Process(servers[1].process.pid).memory_info().rss / 1e6
    return [
        (
            "Request to first page with 30,000 agencies and 100,000 past missions",
            "within 1.2 times a tenth of that",
            f"{whole:.1f} ms against {tenth:.1f} ms, {whole / tenth:.2f} times",
        ),
        ("Memory at that size", "", f"{memory:.0f} MB"),
    ]


def main() -> None:
    measures = {each.__name__: each for each in (latency, deadlines, surge, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"of {', '.join(measures)}; all by default")
    parser.add_argument("--postgres", action="store_true")
    given = parser.parse_args()
    if unknown := set(given.measures) - measures.keys():
        parser.error(f"there is no measure called {min(unknown)}")
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 8192), hard))
    with ExitStack() as stack:
        new_database = stack.enter_context(Postgres()).new_database if given.postgres else lambda: ""
        rows = (
            row for name in given.measures or measures for row in asyncio.run(measures[name](new_database))
        )
        print_table(["Measure", "Target", "PostgreSQL" if given.postgres else "SQLite"], rows)


if __name__ == "__main__":
    main()
