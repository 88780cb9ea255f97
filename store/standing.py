"""Standing facts, and the history of who changed them."""

import json
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import delete, insert, select

from store import counters
from store.database import Record, Tx
from store.tables import standing, standing_log


async def read(tx: Tx) -> list[tuple[tuple[str, ...], Record]]:
    return [(tuple(json.loads(row.key)), row) for row in await tx.execute(select(standing))]


async def write(
    tx: Tx, key: Sequence[str], value: Any, until: datetime | None, who: str, channel: str, now: datetime
) -> None:
    await counters.bump(tx, "standing")  # which also makes writers take turns
    row = {
        "key": json.dumps(list(key)),
        "value": value,
        "until": until,
        "who": who,
        "channel": channel,
        "at": now,
    }
    await tx.execute(delete(standing).where(standing.c.key == row["key"]))
    if value is not None:
        await tx.execute(insert(standing), row)
    await tx.execute(insert(standing_log), row)


async def history(tx: Tx) -> list[tuple[tuple[str, ...], Record]]:
    rows = await tx.execute(select(standing_log).order_by(standing_log.c.id))
    return [(tuple(json.loads(row.key)), row) for row in rows]
