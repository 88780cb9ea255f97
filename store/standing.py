"""Standing facts, and the history of who changed them."""

import json
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import delete, insert, select

from store import counters
from store.database import Record, Tx
from store.errors import Unreadable
from store.formats import STANDING_FACT
from store.tables import standing, standing_log

Key = tuple[str, ...]  # its kind comes first


async def read(tx: Tx) -> list[tuple[Key, Record]]:
    """It leaves out those that `unreadable` lists, since every input needs the rest."""
    return _sorted_out(await tx.execute(select(standing)))[0]


async def unreadable(tx: Tx) -> dict[Key, str]:
    """Each with the reason."""
    return _sorted_out(await tx.execute(select(standing)))[1]


async def write(
    tx: Tx, key: Sequence[str], value: Any, until: datetime | None, who: str, channel: str, now: datetime
) -> None:
    await counters.bump(tx, "standing")  # which also makes writers take turns
    row = {
        "key": json.dumps(list(key)),
        "value": None if value is None else STANDING_FACT.stamped(value),
        "until": until,
        "who": who,
        "channel": channel,
        "at": now,
    }
    await tx.execute(delete(standing).where(standing.c.key == row["key"]))
    if value is not None:
        await tx.execute(insert(standing), row)
    await tx.execute(insert(standing_log), row)


async def history(tx: Tx) -> list[tuple[Key, Record]]:
    rows = await tx.execute(select(standing_log).order_by(standing_log.c.id))
    return [_upgraded(row) for row in rows]


def _upgraded(row: Record) -> tuple[Key, Record]:
    key = tuple(json.loads(row.key))
    if row.value is not None:
        STANDING_FACT.upgrade(row.value, key[0])
    return key, row


def _sorted_out(rows: Iterable[Record]) -> tuple[list[tuple[Key, Record]], dict[Key, str]]:
    facts, faults = [], {}
    for row in rows:
        try:
            facts.append(_upgraded(row))
        except Unreadable as error:
            faults[tuple(json.loads(row.key))] = error.reason
    return facts, faults
