"""Times the real server from outside, beside a floor measured in the same run.

python -m benchmarks.speed [latency deadlines surge throughput status scale] [--postgres] [--profile]
"""

import argparse
import asyncio
import gc
import os
import resource
from contextlib import AsyncExitStack, nullcontext
from statistics import median

import psutil
from sqlalchemy import insert, select, true

from benchmarks.rig.postgres import Postgres
from benchmarks.rig.region import Box, region
from benchmarks.rig.scene import scene
from benchmarks.rig.tables import print_table
from benchmarks.rig.timing import (
    FILLED,
    PAGE,
    TIRELESS,
    Rows,
    Setup,
    code_in,
    percentile,
    request_to_page,
    timed,
)
from benchmarks.surge import surge, throughput
from store import tables
from store.database import opened

_WARM_UP, _TRIALS = 5, 40
_STRANGER = "+19995550100"  # texts the floor: the bot finds those in Twilio's list, and would obey a chief's


async def latency(setup: Setup) -> Rows:
    async with scene(region(3000), setup.new_database()) as at:
        floor, bot = await at.serve(("-m", "benchmarks.floor")), await setup.serve(at)
        rows = []
        for box in map(Box, range(_WARM_UP + _TRIALS)):
            primary, alternate, _ = box.ladders[0]
            least = await timed(at, floor, _STRANGER, box.request, [_STRANGER], "FLOOR")
            first = await request_to_page(at, bot, box)
            no = f"NO {code_in(await at.first(primary, PAGE))}"
            rows.append((least, first, await timed(at, bot, primary, no, [alternate], PAGE)))
        least, first, after_no = map(median, zip(*rows[_WARM_UP:], strict=True))
        profile = await setup.profile(bot, len(rows))
    target = f"at most {5 if setup.postgres else 4} times the floor"
    return [
        ("The floor, median", "", f"{least:.1f} ms"),
        ("Request to first page, median", target, f"{first:.1f} ms, {first / least:.1f} times"),
        ("A no to the next page, median", target, f"{after_no:.1f} ms, {after_no / least:.1f} times"),
        *profile,
    ]


async def deadlines(setup: Setup, wait: float = 4, count: int = 34) -> Rows:
    async with scene(region(10 * count), setup.new_database()) as at:
        await at.serve(RUNCARD_ANSWER_SECONDS=str(wait))
        late = []
        for box in map(Box, range(count)):
            await at.outside.twilio.text(box.chief, box.request)
            await asyncio.sleep(1.1)
        for ladder in (ladder for box in map(Box, range(count)) for ladder in box.ladders):
            times = [(await at.first(phone, PAGE)).at for phone in ladder]
            late += [((times[n + 1] - times[n]).total_seconds() - wait) * 1000 for n in range(2)]
    result = f"{percentile(late, 99):.0f} ms; median {median(late):.0f} ms, earliest {min(late):+.0f} ms"
    return [("Deadline to next page, 99th percentile", "under 250 ms late, never early", result)]


async def status(setup: Setup) -> Rows:
    """A chief has one of the open missions, and a regional coordinator a seventh of them."""
    counts = max(setup.missions // 20, 1), max(setup.missions // 2, 1)
    async with AsyncExitStack() as stack:
        sides = []
        for count in counts:
            at = await stack.enter_async_context(scene(region(10 * counts[1]), setup.new_database()))
            sides.append((at, await setup.serve(at, RUNCARD_ANSWER_SECONDS="3600", **TIRELESS)))
            for box in map(Box, range(count)):
                await at.outside.twilio.text(box.chief, box.request)
                await at.first(box.ladders[0][0], PAGE)
        await asyncio.sleep(5)  # for the notices
        rows = Rows()
        for who, target in (("chief", "the same"), ("coordinator", "")):
            await setup.profile(sides[1][1], 1)
            phones = [getattr(Box(n % counts[0]), who) for n in range(_WARM_UP + _TRIALS)]
            times = [[await timed(*side, phone, "STATUS", [phone], "") for side in sides] for phone in phones]
            few, many = map(median, zip(*times[_WARM_UP:], strict=True))
            rows += [
                (
                    f"A {who}'s STATUS with {counts[0]} and {counts[1]} open",
                    target,
                    f"{few:.1f} ms and {many:.1f} ms",
                )
            ]
            rows += await setup.profile(sides[1][1], len(phones))
    return rows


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


async def scale(setup: Setup) -> Rows:
    async with (
        scene(region(3000), setup.new_database()) as small,
        scene(region(30_000), setup.new_database()) as large,
    ):
        servers = []
        for at, history in ((small, 10_000), (large, 100_000)):
            first, box = await at.serve(), Box(_WARM_UP + _TRIALS)
            await request_to_page(at, first, box)
            for phone, *_ in box.ladders:
                await at.outside.twilio.text(phone, f"YES {code_in(await at.first(phone, PAGE))}")
            await at.first(box.chief, FILLED)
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
    measures = {each.__name__: each for each in (latency, deadlines, surge, throughput, status, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"of {', '.join(measures)}; all by default")
    parser.add_argument("--postgres", action="store_true")
    parser.add_argument("--profile", action="store_true", help="also show where the bot's time goes")
    parser.add_argument(
        "--missions", type=int, default=Setup.missions, help="in a surge; for STATUS, half are open"
    )
    given = parser.parse_args()
    if unknown := set(given.measures) - measures.keys():
        parser.error(f"there is no measure called {min(unknown)}")
    if not 1 <= given.missions <= 3000:
        parser.error("--missions must be from 1 to 3000")
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 8192), hard))
    with Postgres() if given.postgres else nullcontext() as postgres:
        setup = Setup(postgres, given.profile, given.missions)
        rows = (row for name in given.measures or measures for row in asyncio.run(measures[name](setup)))
        print_table(["Measure", "Target", "PostgreSQL" if postgres else "SQLite"], rows)


if __name__ == "__main__":
    main()
