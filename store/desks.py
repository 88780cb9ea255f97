"""Which dispatch centers have a screen open, and the messages that wait there for a person."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from sqlalchemy import select, update

from store import counters
from store.database import Tx
from store.outbox import DELIVERED, SHOWN, Row, upgraded
from store.tables import outbox

_o = outbox.c

MOST_UNREAD = 50  # at once: a center that works elsewhere acknowledges none
UNREAD_FOR = timedelta(days=1)


async def keep_open(tx: Tx, center: str, until: datetime) -> None:
    await counters.write_moment(tx, counters.DESK + center, until)


async def unread(tx: Tx, centers: Collection[str], now: datetime) -> Sequence[Row]:
    """The latest, oldest first."""
    waiting = select(outbox).where(_o.address.in_(centers), _o.batch == "", _o.state == SHOWN)
    latest = upgraded(await tx.execute(waiting.order_by(_o.id.desc()).limit(MOST_UNREAD)))
    return [row for row in reversed(latest) if now - row.created_at < UNREAD_FOR]


async def mark_read(tx: Tx, row: int) -> bool:
    """False if somebody else just has."""
    marking = update(outbox).where(_o.id == row, _o.state == SHOWN).values(state=DELIVERED)
    return (await tx.execute(marking)).rowcount == 1
