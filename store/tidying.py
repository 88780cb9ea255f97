"""Deletes what is of no more use. Missions and their log are never deleted."""

from datetime import datetime

from sqlalchemy import and_, delete, exists, select, tuple_

from store.database import Tx
from store.outbox import PENDING
from store.tables import codes, deadlines, inputs, log, outbox, set_aside, tallies

_AT_ONCE = 500  # rows of a table, so that no page waits long behind this


async def forget(tx: Tx, before: datetime) -> bool:
    """Deletes some of what was last of use before then. True if there may be more."""
    live = select(deadlines.c.mission)  # something can still happen to these
    # A code was in use for as long as its mission was, and not only when it was issued.
    is_active = exists().where(log.c.mission == codes.c.mission, log.c.at >= before)
    spent = {
        codes: and_(codes.c.issued_at < before, codes.c.mission.not_in(live), ~is_active),
        # A stand-down goes to those whom the outbox shows to have been paged.
        outbox: and_(outbox.c.created_at < before, ~PENDING, outbox.c.mission.not_in(live)),
        inputs: inputs.c.at < before,
        set_aside: set_aside.c.at < before,
        tallies: tallies.c.until < before,
    }
    is_more = False
    for table, condition in spent.items():
        some = select(*table.primary_key).where(condition).limit(_AT_ONCE).correlate(None)
        deleted = await tx.execute(delete(table).where(tuple_(*table.primary_key).in_(some)))
        is_more |= deleted.rowcount == _AT_ONCE
    return is_more
