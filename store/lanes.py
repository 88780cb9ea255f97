"""How much of each channel's rate limits is spent, by all the bots together.

A lane's row is also its lock. Whoever changes or locks a lane's waiting messages takes it last, and then
sends what is ready. So of two transactions that free a message between them, the second sees it.
"""

from collections.abc import Collection

import structlog
from sqlalchemy import bindparam, select, update

from store.database import Record, Tx, upsert
from store.errors import Unreadable
from store.formats import RATE_LIMITS
from store.tables import lanes

Spent = dict[str, float]  # for each limit, the Unix time until which it is used up

_NAMED = lanes.c.channel.in_(bindparam("channels", expanding=True))
_LOCK = select(lanes).where(_NAMED).order_by(lanes.c.channel).with_for_update()
_READ = select(lanes)
_SPEND = update(lanes).where(lanes.c.channel == bindparam("lane"))


async def open_up(tx: Tx, channels: Collection[str]) -> None:
    for channel in sorted(channels):
        await tx.execute(upsert(tx, lanes).on_conflict_do_nothing(), {"channel": channel, "spent": {}})


async def lock(tx: Tx, channels: Collection[str]) -> dict[str, Spent]:
    rows = await tx.execute(_LOCK, {"channels": list(channels)}) if channels else ()
    return {row.channel: _spent(row) for row in rows}


async def read(tx: Tx) -> dict[str, Spent]:
    return {row.channel: _spent(row) for row in await tx.execute(_READ)}


async def spend(tx: Tx, channel: str, spent: Spent) -> None:
    await tx.execute(_SPEND, {"lane": channel, "spent": RATE_LIMITS.stamped(spent)})


def _spent(row: Record) -> Spent:
    try:
        return RATE_LIMITS.upgrade(row.spent, row.channel)
    except Unreadable as error:  # it is good for seconds only, and no page may wait on it
        structlog.get_logger().error("rate limits reset", channel=row.channel, reason=error.reason)
        return {}
