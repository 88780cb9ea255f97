"""Which dispatch centers have a screen open, and the messages that wait there for a person."""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import select, update

from store import counters
from store.database import Tx
from store.outbox import DELIVERED, SHOWN, Row, upgraded
from store.tables import outbox

_o = outbox.c


async def keep_open(tx: Tx, center: str, until: datetime) -> None:
    await counters.write_moment(tx, counters.DESK + center, until)


async def unread(tx: Tx, centers: Collection[str]) -> Sequence[Row]:
    """Oldest first."""
    waiting = select(outbox).where(_o.address.in_(centers), _o.batch == "", _o.state == SHOWN)
    return upgraded(await tx.execute(waiting.order_by(_o.id)))


async def mark_read(tx: Tx, row: int) -> bool:
    """False if somebody else just has."""
    marking = update(outbox).where(_o.id == row, _o.state == SHOWN).values(state=DELIVERED)
    return (await tx.execute(marking)).rowcount == 1
