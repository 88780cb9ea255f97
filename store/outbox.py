"""Messages waiting to go out, and what became of them.

A row is queued, then sending (on a lease), then accepted, and perhaps delivered or failed. It may instead be
dropped unsent, or merged into another. The rows for one address and one mission are a line, and go in order;
an edit waits only for the post that it edits, and holds nothing else up.
"""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import and_, bindparam, case, exists, func, insert, or_, select, union_all, update

from store.database import Parameter, Record, Tx, prepared
from store.errors import Unreadable
from store.formats import MESSAGE
from store.tables import outbox, posts

QUEUED, SENDING, ACCEPTED, DELIVERED = "queued", "sending", "accepted", "delivered"
FAILED, DROPPED, MERGED = "failed", "dropped", "merged"
SHOWN = "shown"  # on a center's console, until somebody there acknowledges it

Row = Record

_o, _earlier = outbox.c, outbox.alias("earlier").c
_MISSION: Parameter = bindparam("mission_id")
_ADDRESS: Parameter = bindparam("to")
_NOW: Parameter = bindparam("now")
PENDING = or_(_o.state == QUEUED, _o.state == SENDING)
# For the rows of one mission. No index has this, so neither database looks through all missions' by state.
OWN_STATE = _o.state.concat("")
_OWN_PENDING = OWN_STATE.in_([QUEUED, SENDING])
AHEAD = and_(
    _earlier.mission == _o.mission,
    _earlier.address == _o.address,
    or_(_earlier.state == QUEUED, _earlier.state == SENDING),
    _earlier.channel == _o.channel,
    or_(_earlier.line == _o.line, and_(_o.line != "", _earlier.tag == _o.line)),
    _earlier.id < _o.id,
)
_READY = (
    select(outbox)
    .where(_o.state == QUEUED, _o.channel == bindparam("by"), _o.due <= _NOW, ~exists().where(AHEAD))
    .where(_o.priority <= bindparam("urgency"))
    .where(_o.pace.not_in(bindparam("paused", expanding=True)))
    .where(_o.address.not_in(bindparam("busy", expanding=True)))
    .order_by(_o.priority, _o.id)
    .limit(bindparam("most"))
    .with_for_update(skip_locked=True)
)
_FOLLOWERS = (
    select(outbox)
    .where(_o.state == QUEUED, _o.address == _ADDRESS, _o.attempts == 0)
    .where(_o.channel.concat("") == bindparam("by"))  # hidden as OWN_STATE is: the address finds fewer rows
    .where(_o.batch == bindparam("same"), _o.id != bindparam("head"))
    .where(~exists().where(AHEAD, or_(_earlier.batch != _o.batch, _earlier.attempts > 0)))
    .order_by(_o.id)
    .limit(50)
    .with_for_update(skip_locked=True)
)
_UPDATE = update(outbox).where(_o.id == bindparam("row"))
_ADD = insert(outbox)
_GET = select(outbox).where(_o.id.in_(bindparam("rows", expanding=True))).order_by(_o.id)
_LOCK = _GET.with_for_update()
_MERGED_INTO = select(outbox).where(_o.merged_into.in_(bindparam("rows", expanding=True))).order_by(_o.id)
_OWNERS = union_all(
    *(
        select(*_o["id", "merged_into", "mission", "tag"]).where(
            column.in_(bindparam("rows", expanding=True))
        )
        for column in (_o.id, _o.merged_into)
    )
)
_OF_MISSION = select(outbox).where(_o.mission == _MISSION, _OWN_PENDING).order_by(_o.id).with_for_update()
_WAITING = _OF_MISSION.with_only_columns(
    *_o["id", "channel", "address", "line", "tag", "priority", "state", "payload"]
)
_UNSETTLED = or_(_OWN_PENDING, and_(OWN_STATE == ACCEPTED, _o.delayed))  # a retry may wait for its receipt
_ANY_PENDING = select(_o.id).where(_o.mission == _MISSION, _UNSETTLED).limit(1)
_TAGS = _o.tag.in_(bindparam("tags", expanding=True))
_WENT_OUT = and_(_o.state != FAILED, or_(_o.attempts > 0, _o.state == MERGED))
_REACHED = select(_o.tag, _o.person).where(_o.mission == _MISSION, _TAGS, _WENT_OUT)
_WITHDRAW_TAKEN = (
    update(outbox)
    .where(_o.mission == _MISSION, _TAGS, OWN_STATE == ACCEPTED, _o.batch == "")
    .where(_o.channel.in_(bindparam("by", expanding=True)))
    .values(withdrawn=True)
)
_TRIED = (
    select(
        _o.mission, _o.tag, func.max(_o.attempts).label("attempts"), func.min(_o.created_at).label("written")
    )
    .where(_o.mission.in_(bindparam("missions", expanding=True)))
    .where(_o.person.in_(bindparam("people", expanding=True)))
    .group_by(_o.mission, _o.tag)
)
_NEXT_DUE = select(
    *(
        select(func.min(_o.due)).where(_o.state == s, _o.due > _NOW).scalar_subquery()
        for s in (QUEUED, SENDING)
    )
)
_GIVE_BACK = update(outbox).values(state=case((_o.withdrawn, DROPPED), else_=QUEUED), doubtful=True, due=_NOW)
_LAPSED = select(_o.id).where(_o.state == SENDING, _o.due <= bindparam("ending_by"))
_KEEP_POST = prepared(
    posts,
    lambda new: new.on_conflict_do_update(
        index_elements=["mission", "address", "tag"],
        set_={"channel": new.excluded.channel, "ts": new.excluded.ts},
    ),
)
_POST = select(posts.c.channel, posts.c.ts).where(
    posts.c.mission == _MISSION, posts.c.address == _ADDRESS, posts.c.tag == bindparam("named")
)
_OF_THREAD = select(posts.c.mission).where(
    posts.c.channel == bindparam("within"), posts.c.ts == bindparam("at")
)


def _stamped(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"payload": MESSAGE.stamped(row["payload"])} if "payload" in row else row


def upgraded(found: Iterable[Row]) -> list[Row]:
    """A payload that cannot be read is emptied and given a `fault`, so that only its own message fails."""
    rows = list(found)
    for row in rows:
        try:
            MESSAGE.upgrade(row.payload, row.channel)
        except Unreadable as error:
            row.payload.clear()
            row.payload.update(fault=error.reason, name="", text="", priority=row.priority, insist=True)
    return rows


async def add(tx: Tx, rows: list[dict[str, Any]], now: datetime) -> None:
    fresh = {"state": QUEUED, "withdrawn": False, "doubtful": False, "delayed": False, "attempts": 0}
    if rows:
        await tx.execute(_ADD, [fresh | {"created_at": now, "due": now} | _stamped(row) for row in rows])


async def change(tx: Tx, changes: list[dict[str, Any]]) -> None:
    """Each change names its `row` and sets the same columns."""
    if changes:
        await tx.execute(_UPDATE, [_stamped(each) for each in changes])


async def get(tx: Tx, row: int) -> Row | None:
    return (await several(tx, [row])).get(row)


async def several(tx: Tx, rows: Collection[int], lock: bool = False) -> dict[int, Row]:
    found = await tx.execute(_LOCK if lock else _GET, {"rows": list(rows)}) if rows else ()
    return {row.id: row for row in upgraded(found)}


async def merged_into(tx: Tx, rows: Collection[int]) -> dict[int, list[Row]]:
    merged: dict[int, list[Row]] = {}
    for row in upgraded(await tx.execute(_MERGED_INTO, {"rows": list(rows)}) if rows else ()):
        merged.setdefault(row.merged_into, []).append(row)
    return merged


async def owners(tx: Tx, rows: Collection[int]) -> Sequence[Record]:
    """The mission and tag of these rows, and of those that were merged into them."""
    return (await tx.execute(_OWNERS, {"rows": list(rows)})).all() if rows else ()


async def pending(tx: Tx, mission: str) -> Sequence[Row]:
    return upgraded(await tx.execute(_OF_MISSION, {"mission_id": mission}))


async def waiting(tx: Tx, mission: str) -> list[Row]:
    """As `pending`, with only what sets their order."""
    return upgraded(await tx.execute(_WAITING, {"mission_id": mission}))


async def to_people(tx: Tx, mission: str, people: Collection[str]) -> Sequence[Row]:
    theirs = select(outbox).where(_o.mission == mission, _o.person.in_(people))
    return upgraded(await tx.execute(theirs.order_by(_o.id).with_for_update()))


async def withdraw(tx: Tx, rows: Iterable[Row]) -> None:
    """Drops what has not left. What is in flight goes on, but is not tried again."""
    states = {row.id: DROPPED if row.state == QUEUED else row.state for row in rows}
    await change(tx, [{"row": row, "withdrawn": True, "state": state} for row, state in states.items()])


async def has_pending(tx: Tx, mission: str) -> bool:
    return await tx.scalar(_ANY_PENDING, {"mission_id": mission}) is not None


async def withdraw_taken(tx: Tx, mission: str, tags: Collection[str], channels: Collection[str]) -> None:
    """So that they are not sent again if the provider gives them back. A digest holds more than its tag."""
    if tags:
        await tx.execute(_WITHDRAW_TAKEN, {"mission_id": mission, "tags": list(tags), "by": list(channels)})


async def ready(
    tx: Tx,
    channel: str,
    now: datetime,
    paused: Collection[str],
    busy: Collection[str],
    most: int,
    urgency: int,
) -> Sequence[Row]:
    """The most urgent rows that are due and first in their lines, except for some limits and addresses.

    None has a priority of a higher number than `urgency`.
    """
    values = {"by": channel, "now": now, "paused": list(paused), "busy": list(busy), "most": most}
    return upgraded(await tx.execute(_READY, values | {"urgency": urgency}))


async def followers(tx: Tx, head: Row) -> Sequence[Row]:
    """Untried rows that could travel with this one without overtaking anything."""
    values = {"by": head.channel, "to": head.address, "same": head.batch, "head": head.id}
    return upgraded(await tx.execute(_FOLLOWERS, values))


async def reached(tx: Tx, mission: str, tags: Collection[str]) -> set[tuple[str, str]]:
    """The tag and person of each such message that has left, or may have."""
    if not tags:
        return set()
    return {
        (tag, person)
        for tag, person in await tx.execute(_REACHED, {"mission_id": mission, "tags": list(tags)})
    }


async def never_left(
    tx: Tx, missions: Collection[str], people: Collection[str], by: datetime | None = None
) -> frozenset[tuple[str, str]]:
    """The mission and tag of these people's messages of which no copy was tried, or written `by` then."""
    rows = await tx.execute(_TRIED, {"missions": list(missions), "people": list(people)})
    return frozenset((row.mission, row.tag) for row in rows if not row.attempts or (by and row.written > by))


async def next_due(tx: Tx, now: datetime) -> datetime | None:
    """The next retry, or the next end of a lease."""
    return min(filter(None, (await tx.execute(_NEXT_DUE, {"now": now})).one()), default=None)


async def lapsed(tx: Tx, ending_by: datetime) -> set[int]:
    """The rows whose sender has not reported in time."""
    return set(await tx.scalars(_LAPSED, {"ending_by": ending_by}))


async def give_back(tx: Tx, rows: Collection[int], ending_by: datetime, now: datetime) -> None:
    """Ends leases. Nobody knows whether those rows went out."""
    if rows:
        held = _LAPSED.where(_o.id.in_(rows)).with_for_update(skip_locked=True).correlate(None)
        await tx.execute(_GIVE_BACK.where(_o.id.in_(held)), {"ending_by": ending_by, "now": now})


async def backlog(tx: Tx) -> Sequence[Record]:
    """For each channel and pending state: how many rows, when the oldest was written, the earliest due."""
    facts = func.count().label("rows"), func.min(_o.created_at).label("since"), func.min(_o.due).label("due")
    return (
        await tx.execute(select(_o.channel, _o.state, *facts).where(PENDING).group_by(_o.channel, _o.state))
    ).all()


async def post(tx: Tx, mission: str, address: str, tag: str) -> tuple[str, str] | None:
    """The channel and timestamp of a post that has gone out."""
    found = (await tx.execute(_POST, {"mission_id": mission, "to": address, "named": tag})).first()
    return (found.channel, found.ts) if found else None


async def keep_post(tx: Tx, mission: str, address: str, tag: str, channel: str, ts: str) -> None:
    values = {"mission": mission, "address": address, "tag": tag, "channel": channel, "ts": ts}
    await tx.execute(_KEEP_POST(tx), values)


async def mission_of_thread(tx: Tx, channel: str, ts: str) -> str | None:
    return (await tx.scalars(_OF_THREAD, {"within": channel, "at": ts})).first()
