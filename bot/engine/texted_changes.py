"""Changes by text as the command line meets them: in force, in history, and settled by an import."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from bot.directory.standing import Fact, Key
from store import standing
from store.database import Record, Tx

CHANNEL = "command line"

Dated = tuple[datetime, Fact]


async def in_force(tx: Tx) -> list[Dated]:
    return _dated(await standing.read(tx))


async def history(tx: Tx) -> list[Dated]:
    return _dated(await standing.history(tx))


async def record_import(
    tx: Tx, summary: Mapping[str, Any], cleared: list[Dated], who: str, now: datetime, channel: str = CHANNEL
) -> None:
    """A fact that somebody has set again since the import read it is left alone."""
    await standing.write(tx, ("import",), summary, None, who, channel, now)  # which shuts out other writers
    current = await in_force(tx)
    for _, fact in filter(current.__contains__, cleared):
        await standing.write(tx, fact.key, None, None, who, channel, now)


def _dated(rows: Iterable[tuple[Key, Record]]) -> list[Dated]:
    return [(row.at, Fact(key, row.value, row.until, row.who, row.channel)) for key, row in rows]
