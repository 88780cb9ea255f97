"""How the outbox is moving: what has left, what is held up, and what nothing more has been heard of."""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import ColumnElement, and_, bindparam, exists, select, update

from store.database import Tx
from store.outbox import ACCEPTED, AHEAD, DELIVERED, OWN_STATE, PENDING, QUEUED, SENDING, Row, upgraded
from store.tables import outbox

_o = outbox.c
_DEPARTED = select(_o.tag, _o.state, _o.delayed, _o.created_at, _o.tried_at).where(
    _o.mission == bindparam("mission_id"),
    _o.tag != "",
    _o.line == "",
    OWN_STATE.in_([QUEUED, SENDING, ACCEPTED, DELIVERED]),
)
_FREE = (
    select(_o.id)
    .where(_o.state == QUEUED, _o.channel == bindparam("by"), ~exists().where(AHEAD))
    .where(_o.priority <= bindparam("urgency"), _o.due <= bindparam("due_by"))
    .limit(1)
)


async def latest(tx: Tx, channel: str) -> Sequence[Row]:
    """A channel's newest rows that have been tried."""
    tried = select(outbox).where(_o.channel == channel, _o.attempts > 0)
    return upgraded(await tx.execute(tried.order_by(_o.id.desc()).limit(100)))


async def held_up(tx: Tx, channel: str) -> Sequence[Row]:
    return (await tx.execute(select(_o.id, _o.channel, _o.state, _o.due).where(_held_up(channel)))).all()


async def hasten(tx: Tx, channel: str, now: datetime, tried_by: datetime, urgency: int) -> None:
    """What is held up, and has not been tried since `tried_by`, need wait no longer."""
    held = select(_o.id).where(_held_up(channel), _o.tried_at <= tried_by, _o.priority <= urgency)
    free = held.with_for_update(skip_locked=True).correlate(None)
    await tx.execute(update(outbox).where(_o.id.in_(free)).values(due=now))


def _held_up(channel: str) -> ColumnElement[bool]:
    return and_(_o.state == QUEUED, _o.channel == channel, _o.delayed)


async def has_waited(tx: Tx, channel: str, due_by: datetime, urgency: int) -> bool:
    """Whether something has been free to go since then."""
    return await tx.scalar(_FREE, {"by": channel, "urgency": urgency, "due_by": due_by}) is not None


async def unconfirmed(
    tx: Tx, channels: Collection[str], since: datetime, until: datetime, most: int
) -> Sequence[Row]:
    """Taken by the provider between those times and still wanted, the most urgent first."""
    taken = select(outbox).where(_o.state == ACCEPTED, _o.channel.in_(channels), _o.provider_id != "")
    wanted = taken.where(_o.tried_at.between(since, until), ~_o.withdrawn)
    return upgraded(await tx.execute(wanted.order_by(_o.priority, _o.id.desc()).limit(most)))


async def departures(tx: Tx, mission: str, now: datetime) -> dict[str, tuple[datetime, datetime]]:
    """For each tag, when its latest message was written, and when the last copy of that left.

    One that is queueing is taken to leave now. One that has failed or is stuck is left out.
    """
    times: dict[str, list[tuple[datetime, datetime]]] = {}
    for row in await tx.execute(_DEPARTED, {"mission_id": mission}):
        if (has_left := row.state in (ACCEPTED, DELIVERED)) or not row.delayed:
            times.setdefault(row.tag, []).append((row.created_at, row.tried_at if has_left else now))
    return {tag: max(each) for tag, each in times.items()}


async def is_waiting_for(tx: Tx, channel: str, address: str) -> bool:
    waiting = select(_o.id).where(PENDING, _o.channel == channel, _o.address == address)
    return await tx.scalar(waiting.limit(1)) is not None
