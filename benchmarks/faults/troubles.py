"""Each thing that is broken on purpose. It strikes, lasts a while, and is mended."""

import asyncio
import signal
import sqlite3
import time
from contextlib import closing, nullcontext
from functools import partial
from random import Random

from benchmarks.faults.installation import Installation, Trouble, until
from bot.drill.standins.faults import Drop, Fault, Hang, Refuse, rate_limited

_REFUSALS = {
    "Twilio": [Refuse(500), Refuse(503), Refuse(429)],
    "Slack": [Refuse(500), Refuse(503), rate_limited(2)],
    "mail": [Refuse(421), Refuse(451)],
}


def _a_while(rng: Random):
    """Mostly brief, and now and then longer than a wait for an answer or for Twilio."""
    return asyncio.sleep(rng.uniform(4, 6) if rng.random() < 0.1 else rng.uniform(0.2, 1.5))


async def _kill(site: Installation, rng: Random) -> None:
    """Also while it is starting."""
    server = rng.choice(site.servers)
    await until(lambda: server.process.returncode is None)
    site.history.kills.append(time.time())
    await server.stop()


async def _stop(site: Installation, rng: Random) -> None:
    server, how = rng.choice(site.servers), rng.choice((signal.SIGTERM, signal.SIGINT))
    await until(lambda: server.url)
    process = server.process
    site.history.stops.append(await server.stop(how))
    if process.returncode:
        site.history.complaints.append(f"{how.name} ended a server with status {process.returncode}")


async def _crash_postgres(site: Installation, rng: Random) -> None:
    with site.history.outage():
        await asyncio.to_thread(site.postgres.stop)
        await _a_while(rng)
        await asyncio.to_thread(site.postgres.start)


async def _lock_sqlite(site: Installation, rng: Random) -> None:
    path = site.scene.home / "runcard.db"
    with site.history.outage(), closing(sqlite3.connect(path, 60, check_same_thread=False)) as other:
        await asyncio.to_thread(other.execute, "BEGIN IMMEDIATE")
        await _a_while(rng)


async def _fill_disk(site: Installation, rng: Random) -> None:
    """The system refuses a server's every write. PostgreSQL turns read-only, as a hosted one does."""

    async def switch(is_full: bool) -> None:
        site.set_machine(full=is_full)
        if site.postgres:
            setting = f"ALTER SYSTEM SET default_transaction_read_only = {is_full}"
            await asyncio.to_thread(site.postgres.sql, setting, "SELECT pg_reload_conf()")

    with site.history.outage():
        await switch(True)
        await _a_while(rng)
        await switch(False)


async def _fail(site: Installation, rng: Random, vendor: str, how: str) -> None:
    """It lasts from when it first meets a request, so that none is counted that did nothing."""
    faults = getattr(site.scene.outside, vendor.lower()).faults
    went_through, struck = rng.random() < 0.5, faults.struck
    kinds: dict[str, Fault] = {"hangs": Hang(went_through), "drops": Drop(went_through)}
    faults.add(kinds.get(how) or rng.choice(_REFUSALS[vendor]))
    await until(lambda: faults.struck > struck)
    with site.history.outage() if vendor == "Twilio" else nullcontext():
        await _a_while(rng)
        faults.clear()


async def _mangle(site: Installation, rng: Random, how: str) -> None:
    site.webhooks, mangled = how, site.mangled
    await until(lambda: site.mangled > mangled)
    await _a_while(rng)
    site.webhooks = ""


async def _step_clock(site: Installation, rng: Random, most: float) -> None:
    """And then back to the true time, as NTP would."""
    site.history.first_step = min(site.history.first_step, time.time())
    site.set_machine(step=most * rng.uniform(0.02, 1))
    await _a_while(rng)
    site.set_machine(step=0)


def kinds(is_postgres: bool) -> list[Trouble]:
    return [
        Trouble("kill -9", "server", _kill),
        Trouble("SIGTERM or SIGINT", "server", _stop),
        Trouble("PostgreSQL crashes and restarts", "database", _crash_postgres)
        if is_postgres
        else Trouble("SQLite is locked", "database", _lock_sqlite),
        Trouble("full disk", "database", _fill_disk),
        *(
            Trouble(f"{vendor} {how}", vendor, partial(_fail, vendor=vendor, how=how))
            for vendor in _REFUSALS
            for how in ("hangs", "refuses", "drops")
        ),
        *(
            Trouble(f"webhooks {how}", "webhooks", partial(_mangle, how=how))
            for how in ("repeated", "reordered")
        ),
        Trouble("clock steps forward", "clock", partial(_step_clock, most=120)),
        Trouble("clock steps back", "clock", partial(_step_clock, most=-3600)),
    ]


def draw(rng: Random, count: int, is_postgres: bool) -> list[Trouble]:
    """Every kind once, and the rest at random, with more kills.

    Clock steps come in the last third, because after one nobody outside can say that a page was early.
    """
    every = kinds(is_postgres)
    weights = [3 if each.name == "kill -9" else 1 for each in every]
    drawn = [*every, *rng.choices(every, weights, k=max(count - len(every), 0))]
    places = [rng.uniform(2 / 3 if each.target == "clock" else 0, 1) for each in drawn]
    return [drawn[index] for index in sorted(range(len(drawn)), key=places.__getitem__)]
