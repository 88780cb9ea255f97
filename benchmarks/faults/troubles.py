"""Each thing that is broken on purpose. It strikes, lasts a while, and is mended."""

import asyncio
import signal
import sqlite3
import time
from contextlib import closing, nullcontext
from functools import partial
from random import Random

from benchmarks.faults.installation import Installation, Lasting, Trouble, until
from benchmarks.faults.judging import TOLD_WITHIN, told_after
from bot.drill.standins.faults import (
    Drop,
    Fault,
    Hang,
    Receipts,
    Refuse,
    Undelivered,
    rate_limited,
    relay_denied,
    slack_error,
    unlisted_slack_error,
)

_REFUSALS = {
    "Twilio": [Refuse(500), Refuse(503), Refuse(429)],
    "Slack": [Refuse(500), Refuse(503), rate_limited(2), unlisted_slack_error()],
    "mail": [Refuse(421), Refuse(451)],
}
# Each: its vendor, what the bot then cannot do, how often it is drawn, and the ways in which it shows.
_LASTING: dict[str, tuple[str, str, float, list[Fault]]] = {
    "Twilio refuses the account": (
        "Twilio",
        "send texts",
        0.4,
        [Refuse(400, c) for c in (63038, 21608, 30033)],
    ),
    "Twilio refuses with an unknown code": ("Twilio", "send texts", 0.4, [Refuse(400, 29999)]),
    "Twilio gives every text back": ("Twilio", "send texts", 0.4, [Undelivered(30034), Undelivered(30007)]),
    "Twilio stays down": ("Twilio", "send texts", 0.2, [Refuse(503), Hang()]),
    "Slack revokes the token": ("Slack", "use Slack", 0.4, [slack_error("token_revoked")]),
    "Slack stays down": ("Slack", "use Slack", 0.2, [Refuse(503), unlisted_slack_error()]),
    "mail relay refuses everyone": ("mail", "send mail", 0.4, [relay_denied()]),
}
_QUEUED_TEXTS = 40  # so that some are pages or orders
_PROBE = 30  # seconds after which the bot tries again a text that was given back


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


async def _fail_until_told(site: Installation, rng: Random, name: str) -> None:
    """As in life, nobody mends it who has not heard of it."""
    vendor, act, _, ways = _LASTING[name]
    faults, fault = getattr(site.scene.outside, vendor.lower()).faults, rng.choice(ways)
    struck = faults.struck
    faults.add(fault, kind="sms" if vendor == "Twilio" else None)
    with (
        site.history.outage(_PROBE * isinstance(fault, Undelivered)) if vendor == "Twilio" else nullcontext()
    ):
        await until(lambda: faults.struck > struck)
        await _until_told(site, Lasting(name, f"Runcard cannot {act}", f"can {act} again", time.time()))
        await _a_while(rng)
        faults.clear()


async def _queue_texts(site: Installation, rng: Random) -> None:
    """Twilio takes each text, and for over a minute says that it has yet to leave."""
    faults = site.scene.outside.twilio.faults
    async with site.turns["Twilio"]:
        began = time.time()
        faults.add(Receipts(after=TOLD_WITHIN), times=_QUEUED_TEXTS)
        await until(lambda: not faults.is_on(to="", kind="sms"))
        site.history.queue = began, time.time()
    await _until_told(site, Lasting("Twilio queues texts", "Runcard is behind", "has caught up", began))


async def _until_told(site: Installation, lasting: Lasting) -> None:
    site.history.lasting.append(lasting)
    entries = site.scene.outside.record.entries
    while told_after(entries, lasting) is None and time.time() - lasting.began < TOLD_WITHIN:
        await asyncio.sleep(0.5)


async def _slow_calls(site: Installation, rng: Random) -> None:
    """Each call is placed, and Twilio's answer never comes."""
    faults = site.scene.outside.twilio.faults
    struck = faults.struck
    faults.add(Hang(accepted=True), kind="call")
    await until(lambda: faults.struck > struck)
    await asyncio.sleep(rng.uniform(5, 15))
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
        Trouble("kill -9", "server", _kill, weight=3),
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
            Trouble(name, vendor, partial(_fail_until_told, name=name), weight)
            for name, (vendor, _, weight, _) in _LASTING.items()
        ),
        Trouble("Twilio is slow to answer for calls", "Twilio", _slow_calls, weight=0.3),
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
    A queue at Twilio takes over a minute to show, so it comes first, and only in a full round.
    """
    every = kinds(is_postgres)
    weights = [each.weight for each in every]
    slow = [Trouble("Twilio queues texts", "queue", _queue_texts)] * (count > len(every))
    drawn = [*every, *rng.choices(every, weights, k=max(count - len(every) - len(slow), 0))]
    places = [rng.uniform(2 / 3 if each.target == "clock" else 0, 1) for each in drawn]
    return slow + [drawn[index] for index in sorted(range(len(drawn)), key=places.__getitem__)]
