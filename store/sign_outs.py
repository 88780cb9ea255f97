"""When each person last signed out everywhere. No link or cookie from before then lets them in."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import select

from store.counters import write_moment
from store.database import Tx
from store.tables import counters, from_microseconds

_PREFIX = "signed out "


async def read(tx: Tx) -> dict[str, datetime]:
    rows = await tx.execute(select(counters).where(counters.c.name.startswith(_PREFIX)))
    return {row.name.removeprefix(_PREFIX): from_microseconds(row.value) for row in rows}


async def note(tx: Tx, senders: Iterable[str], now: datetime) -> None:
    for sender in sorted(senders):
        await write_moment(tx, _PREFIX + sender, now)
