"""Messages waiting to go out, and what became of them.

A row is queued, then sending (on a lease), then accepted, and perhaps delivered or failed. It may instead be
dropped unsent, or merged into another. The rows for one address and one mission are a line, and go in order;
an edit waits only for the post that it edits, and holds nothing else up.
"""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import and_, bindparam, case, delete, exists, func, insert, or_, select, update

from store.database import Parameter, Record, Tx, upsert
from store.tables import outbox, posts

QUEUED, SENDING, ACCEPTED, DELIVERED = "queued", "sending", "accepted", "delivered"
FAILED, DROPPED, MERGED = "failed", "dropped", "merged"

Parcel = Record

_o, _earlier = outbox.c, outbox.alias("earlier").c
_MISSION: Parameter = bindparam("mission_id")
_ADDRESS: Parameter = bindparam("to")
_NOW: Parameter = bindparam("now")
_PENDING = or_(_o.state == QUEUED, _o.state == SENDING)
_AHEAD = and_(
    _earlier.mission == _o.mission,
    _earlier.address == _o.address,
    or_(_earlier.state == QUEUED, _earlier.state == SENDING),
    _earlier.channel == _o.channel,
    or_(_earlier.line == _o.line, and_(_o.line != "", _earlier.tag == _o.line)),
    _earlier.id < _o.id,
)
_READY = (
    select(outbox)
    .where(_o.state == QUEUED, _o.channel == bindparam("by"), _o.due <= _NOW, ~exists().where(_AHEAD))
    .where(_o.pace.not_in(bindparam("resting", expanding=True)))
    .order_by(_o.priority, _o.id)
    .limit(bindparam("most"))
    .with_for_update(skip_locked=True)
)
_FOLLOWERS = (
    select(outbox)
    .where(_o.state == QUEUED, _o.channel == bindparam("by"), _o.address == _ADDRESS, _o.attempts == 0)
    .where(_o.batch == bindparam("same"), _o.id != bindparam("head"))
    .where(~exists().where(_AHEAD, or_(_earlier.batch != _o.batch, _earlier.attempts > 0)))
    .order_by(_o.id)
    .limit(50)
    .with_for_update(skip_locked=True)
)
_UPDATE = update(outbox).where(_o.id == bindparam("row"))
_GET = select(outbox).where(_o.id == bindparam("row"))
_MERGED_INTO = select(outbox).where(_o.merged_into == bindparam("row")).order_by(_o.id)
_OF_MISSION = select(outbox).where(_o.mission == _MISSION, _PENDING).order_by(_o.id).with_for_update()
_TAGS = _o.tag.in_(bindparam("tags", expanding=True))
_WENT_OUT = and_(_o.state != FAILED, or_(_o.attempts > 0, _o.state == MERGED))
_REACHED = select(_o.tag, _o.person).where(_o.mission == _MISSION, _TAGS, _WENT_OUT)
_NEXT_DUE = select(func.min(_o.due)).where(_PENDING, _o.due > _NOW)
_POST = select(posts.c.channel, posts.c.ts).where(
    posts.c.mission == _MISSION, posts.c.address == _ADDRESS, posts.c.tag == bindparam("named")
)


async def add(tx: Tx, rows: list[dict[str, Any]], now: datetime) -> None:
    fresh = {"state": QUEUED, "withdrawn": False, "doubtful": False, "delayed": False, "attempts": 0}
    if rows:
        await tx.execute(insert(outbox), [fresh | {"created_at": now, "due": now} | row for row in rows])


async def change(tx: Tx, changes: list[dict[str, Any]]) -> None:
    """Each change names its `row` and sets the same columns."""
    if changes:
        await tx.execute(_UPDATE, changes)


async def get(tx: Tx, row: int, lock: bool = False) -> Parcel | None:
    return (await tx.execute(_GET.with_for_update() if lock else _GET, {"row": row})).first()


async def merged_into(tx: Tx, row: int) -> Sequence[Parcel]:
    return (await tx.execute(_MERGED_INTO, {"row": row})).all()


async def pending(tx: Tx, mission: str) -> Sequence[Parcel]:
    return (await tx.execute(_OF_MISSION, {"mission_id": mission})).all()


async def ready(tx: Tx, channel: str, now: datetime, resting: Collection[str], most: int) -> Sequence[Parcel]:
    """The most urgent rows that are due and first in their lines."""
    return (
        await tx.execute(_READY, {"by": channel, "now": now, "resting": list(resting), "most": most})
    ).all()


async def followers(tx: Tx, head: Parcel) -> Sequence[Parcel]:
    """Untried rows that could travel with this one without overtaking anything."""
    values = {"by": head.channel, "to": head.address, "same": head.batch, "head": head.id}
    return (await tx.execute(_FOLLOWERS, values)).all()


async def reached(tx: Tx, mission: str, tags: Collection[str]) -> set[tuple[str, str]]:
    """The tag and person of each such message that has left, or may have."""
    if not tags:
        return set()
    return {
        (tag, person)
        for tag, person in await tx.execute(_REACHED, {"mission_id": mission, "tags": list(tags)})
    }


async def never_left(
    tx: Tx, missions: Collection[str], people: Collection[str]
) -> frozenset[tuple[str, str]]:
    """The mission and tag of what was meant for these people, of which no copy has been tried."""
    statement = select(_o.mission, _o.tag).where(_o.mission.in_(missions), _o.person.in_(people))
    statement = statement.group_by(_o.mission, _o.tag).having(func.max(_o.attempts) == 0)
    return frozenset((mission, tag) for mission, tag in await tx.execute(statement))


async def next_due(tx: Tx, now: datetime) -> datetime | None:
    due: datetime | None = await tx.scalar(_NEXT_DUE, {"now": now})
    return due


async def release_leases(tx: Tx, ending_by: datetime, now: datetime, keep: Collection[int]) -> None:
    """Takes back rows whose sender has died. Nobody knows whether they went out."""
    statement = update(outbox).where(_o.state == SENDING, _o.due <= ending_by, _o.id.not_in(keep))
    await tx.execute(
        statement.values(state=case((_o.withdrawn, DROPPED), else_=QUEUED), doubtful=True, due=now)
    )


async def forget(tx: Tx, before: datetime) -> None:
    await tx.execute(delete(outbox).where(~_PENDING, _o.created_at < before))


async def post(tx: Tx, mission: str, address: str, tag: str) -> tuple[str, str] | None:
    """The channel and timestamp of a post that has gone out."""
    found = (await tx.execute(_POST, {"mission_id": mission, "to": address, "named": tag})).first()
    return (found.channel, found.ts) if found else None


async def keep_post(tx: Tx, mission: str, address: str, tag: str, channel: str, ts: str) -> None:
    statement = upsert(tx, posts).values(mission=mission, address=address, tag=tag, channel=channel, ts=ts)
    where = {"channel": channel, "ts": ts}
    await tx.execute(
        statement.on_conflict_do_update(index_elements=["mission", "address", "tag"], set_=where)
    )


async def mission_of_thread(tx: Tx, channel: str, ts: str) -> str | None:
    statement = select(posts.c.mission).where(posts.c.channel == channel, posts.c.ts == ts)
    return (await tx.scalars(statement)).first()
