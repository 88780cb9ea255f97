"""Missions, their log, and the rows by which they are found.

Lock order: the input's id, its sender's tally, missions by id, claims, counters, codes, the outbox, lanes.
A text about several missions can meet them out of order; PostgreSQL then ends one side, which is run again.
"""

from collections.abc import AsyncIterator, Collection, Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, delete, func, insert, select, update
from sqlalchemy.exc import IntegrityError

from store.database import Parameter, Record, Tx, prepared, upsert
from store.errors import Conflict
from store.formats import LOG_ENTRY
from store.tables import claims, deadlines, links, log, missions

# The link of a mission that cannot be read. Its weight is 1 until somebody dismisses it, and then 0.
SET_ASIDE = "set aside"

_IDS: Parameter = bindparam("ids", expanding=True)
_KEYS: Parameter = bindparam("keys", expanding=True)
_ID: Parameter = bindparam("mission_id")

_LOCK = (
    select(missions.c.id, missions.c.state)
    .where(missions.c.id.in_(_IDS))
    .order_by(missions.c.id)
    .with_for_update()
)
_HOLD = _LOCK.with_only_columns(missions.c.id)
_READ = select(missions.c.state).where(missions.c.id.in_(_IDS))
_LOCK_LINKED = (
    select(missions.c.id, missions.c.state)
    .where(missions.c.id.in_(select(links.c.mission).where(links.c.key.in_(_KEYS))))
    .order_by(missions.c.id)
    .with_for_update()
)
_INSERT = {table: insert(table) for table in (missions, claims, log)}
_LINK = prepared(links, lambda new: new.on_conflict_do_nothing())
_SET_DEADLINE = prepared(
    deadlines,
    lambda new: new.on_conflict_do_update(index_elements=["mission"], set_={"due": new.excluded.due}),
)
_UPDATE = update(missions).where(missions.c.id == _ID)
_ELSEWHERE = (
    select(links.c.key, func.max(missions.c.number), func.sum(links.c.weight))
    .join(missions, missions.c.id == links.c.mission)
    .where(links.c.key.in_(_KEYS), links.c.mission != _ID)
    .group_by(links.c.key)
)
_UNKEY = {
    table: delete(table).where(table.c.mission == _ID, table.c.key.in_(_KEYS)) for table in (links, claims)
}
_STARTING = select(links.c.key).where(
    links.c.key.between(bindparam("first"), bindparam("last")), links.c.key.startswith(bindparam("prefix"))
)
_DEADLINE = select(deadlines.c.due).where(deadlines.c.mission == _ID)
_CLEAR_DEADLINE = delete(deadlines).where(deadlines.c.mission == _ID)
_NEXT_DEADLINE = select(func.min(deadlines.c.due)).where(deadlines.c.due > bindparam("after"))
_OVERDUE = select(deadlines.c.mission).where(deadlines.c.due <= bindparam("now")).order_by(deadlines.c.due)


async def lock(tx: Tx, ids: Collection[str]) -> dict[str, str]:
    """The stored states of some missions, which nobody else can change until the transaction ends."""
    return {row.id: row.state for row in await tx.execute(_LOCK, {"ids": list(ids)})} if ids else {}


async def hold(tx: Tx, ids: Collection[str]) -> None:
    """As `lock`, without reading them."""
    if ids:
        await tx.execute(_HOLD, {"ids": list(ids)})


async def lock_linked(tx: Tx, keys: Collection[str]) -> dict[str, str]:
    return {row.id: row.state for row in await tx.execute(_LOCK_LINKED, {"keys": list(keys)})} if keys else {}


async def read(tx: Tx, ids: Collection[str]) -> Sequence[str]:
    """For showing, and not for deciding: it takes no lock."""
    return (await tx.scalars(_READ, {"ids": list(ids)})).all()


async def read_linked(tx: Tx, key: str) -> Sequence[str]:
    """As `read`, for those in which a link has any weight."""
    linked = select(links.c.mission).where(links.c.key == key, links.c.weight > 0)
    return (await tx.scalars(select(missions.c.state).where(missions.c.id.in_(linked)))).all()


async def number_of(tx: Tx, mission: str) -> str:
    return await tx.scalar(select(missions.c.number).where(missions.c.id == mission)) or ""


async def live(tx: Tx) -> Sequence[str]:
    """The ids of the missions that a text could still find."""
    dismissed = select(links.c.mission).where(links.c.key == SET_ASIDE, links.c.weight == 0)
    return (
        await tx.scalars(select(links.c.mission).where(links.c.mission.not_in(dismissed)).distinct())
    ).all()


async def write(
    tx: Tx, mission: str, is_new: bool, number: str, opened_at: datetime | None, state: str
) -> None:
    values = {"number": number or None, "opened_at": opened_at, "state": state}
    if is_new:
        await tx.execute(_INSERT[missions], {"id": mission, **values})
    else:
        await tx.execute(_UPDATE, {"mission_id": mission, **values})


async def opened(tx: Tx) -> dict[str, str]:
    """The state of every mission that was sent, by number and oldest first."""
    statement = select(missions.c.number, missions.c.state).where(missions.c.number.is_not(None))
    rows = await tx.execute(statement.order_by(missions.c.opened_at, missions.c.number))
    return {row.number: row.state for row in rows}


async def every(tx: Tx) -> AsyncIterator[Record]:
    """Drafts too, and only a few in memory at a time."""
    async with tx.connection.stream(select(missions).order_by(missions.c.number)) as rows:
        async for some in rows.partitions(50):
            for row in some:
                yield row


async def numbered(tx: Tx, number: str) -> str | None:
    return (await tx.scalars(select(missions.c.state).where(missions.c.number == number))).first()


async def relink(tx: Tx, mission: str, old: Mapping[str, int], new: Mapping[str, int]) -> None:
    if gone := [key for key, _ in old.items() - new.items()]:
        await tx.execute(_UNKEY[links], {"mission_id": mission, "keys": gone})
    if added := new.items() - old.items():
        rows = [{"key": key, "mission": mission, "weight": weight} for key, weight in added]
        await tx.execute(_LINK(tx), rows)


async def reclaim(tx: Tx, mission: str, old: set[str], new: set[str]) -> None:
    if gone := old - new:
        await tx.execute(_UNKEY[claims], {"mission_id": mission, "keys": list(gone)})
    if added := new - old:
        try:
            await tx.execute(_INSERT[claims], [{"key": key, "mission": mission} for key in sorted(added)])
        except IntegrityError as error:
            raise Conflict(", ".join(sorted(added))) from error


async def links_of(tx: Tx, mission: str) -> dict[str, int]:
    return {row.key: row.weight for row in await tx.execute(select(links).where(links.c.mission == mission))}


async def set_aside(tx: Tx) -> dict[str, str]:
    """The number of each that has not been dismissed, by its id. Drafts have an empty one."""
    marked = select(links.c.mission).where(links.c.key == SET_ASIDE, links.c.weight > 0)
    rows = await tx.execute(select(missions.c.id, missions.c.number).where(missions.c.id.in_(marked)))
    return {row.id: row.number or "" for row in rows}


async def dismiss(tx: Tx, mission: str) -> None:
    """Nothing finds or reports it any more. Its state and its log stay."""
    await lock(tx, [mission])
    await relink(tx, mission, await links_of(tx, mission), {SET_ASIDE: 0})


async def replace_claims(tx: Tx, mission: str, keys: Collection[str]) -> None:
    """Whatever it had before. One that another mission has taken stays with that mission."""
    await tx.execute(delete(claims).where(claims.c.mission == mission))
    for key in sorted(keys):
        await tx.execute(upsert(tx, claims).on_conflict_do_nothing(), {"key": key, "mission": mission})


async def elsewhere(tx: Tx, mission: str, keys: Collection[str]) -> dict[str, tuple[str, int]]:
    """For each of these links that other missions have: the latest one's number, and their total weight."""
    rows = await tx.execute(_ELSEWHERE, {"mission_id": mission, "keys": list(keys)})
    return {key: (number or "", int(weight)) for key, number, weight in rows}


async def keys_after(tx: Tx, prefix: str) -> frozenset[str]:
    """The rest of every link that starts so."""
    word = prefix.partition(":")[
        0
    ]  # the index is searched by letters alone, which every collation sorts alike
    span = {"first": word, "last": word[:-1] + chr(ord(word[-1]) + 1)}
    keys = await tx.scalars(_STARTING, {"prefix": prefix, **span})
    return frozenset(key.removeprefix(prefix) for key in keys)


async def set_deadline(tx: Tx, mission: str, due: datetime | None) -> None:
    if due is None:
        await tx.execute(_CLEAR_DEADLINE, {"mission_id": mission})
    else:
        await tx.execute(_SET_DEADLINE(tx), {"mission": mission, "due": due})


async def deadline_of(tx: Tx, mission: str) -> datetime | None:
    return (await tx.scalars(_DEADLINE, {"mission_id": mission})).first()


async def next_deadline(tx: Tx, after: datetime) -> datetime | None:
    return (await tx.scalars(_NEXT_DEADLINE, {"after": after})).first()


async def overdue(tx: Tx, now: datetime) -> Sequence[str]:
    return (await tx.scalars(_OVERDUE, {"now": now})).all()


async def append_log(tx: Tx, entries: list[dict[str, Any]]) -> None:
    if entries:
        await tx.execute(_INSERT[log], [e | {"facts": LOG_ENTRY.stamped(e["facts"])} for e in entries])


async def read_log(tx: Tx, mission: str) -> Sequence[Record]:
    """Raises `Unreadable` rather than leave an entry out."""
    rows = (await tx.execute(select(log).where(log.c.mission == mission).order_by(log.c.id))).all()
    for row in rows:
        LOG_ENTRY.upgrade(row.facts, row.kind)
    return rows
