"""What the database knows of the time for which no bot was at work on it."""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import select, true

from store import counters
from store.database import Record, Tx
from store.tables import log, outbox

LAST_SEEN = "last seen"
STOPPED = "stopped at"  # a bot has been running if it was seen since. The first release did not keep it
COPIED = "copied"  # by a backup or a restore, and no bot has started on it since


async def last_moment(tx: Tx, before: datetime | None) -> datetime | None:
    """At which a bot is known to have been at work. None in a new database."""
    latest = (
        select(at).where(at < before if before else true()).order_by(serial.desc()).limit(1)
        for serial, at in ((log.c.id, log.c.at), (outbox.c.id, outbox.c.created_at))
    )
    moments = [await counters.read_moment(tx, LAST_SEEN), *[await tx.scalar(each) for each in latest]]
    return max(filter(None, moments), default=None)


async def is_copy_of_a_running_one(tx: Tx) -> bool:
    stopped, seen = await counters.read(tx, STOPPED), await counters.read(tx, LAST_SEEN)
    return bool(await counters.read(tx, COPIED)) and 0 < stopped < seen


async def note_start(tx: Tx, now: datetime) -> None:
    await counters.write_moment(tx, LAST_SEEN, now)
    await counters.write(tx, STOPPED, 1)
    await counters.write(tx, COPIED, 0)


async def note_stop(tx: Tx, now: datetime) -> None:
    await counters.write_moment(tx, LAST_SEEN, now)
    await counters.write_moment(tx, STOPPED, now)


async def sent_to(tx: Tx, addresses: Collection[str]) -> Sequence[Record]:
    c = outbox.c
    rows = select(c.address, c.provider_id, c.payload).where(c.address.in_(addresses))
    return (await tx.execute(rows)).all()
