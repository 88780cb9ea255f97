"""Missions, their log, and the rows by which they are found.

Lock order, for every transaction: the input's id, missions by id, claims, the number counter, codes, outbox.
"""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, delete, func, insert, select, update
from sqlalchemy.exc import IntegrityError

from store.database import Conflict, Parameter, Record, Tx, upsert
from store.tables import claims, deadlines, links, log, missions

_IDS: Parameter = bindparam("ids", expanding=True)
_KEYS: Parameter = bindparam("keys", expanding=True)
_ID: Parameter = bindparam("mission_id")

_LOCK = select(missions.c.state).where(missions.c.id.in_(_IDS)).order_by(missions.c.id).with_for_update()
_LOCK_LINKED = (
    select(missions.c.state)
    .where(missions.c.id.in_(select(links.c.mission).where(links.c.key.in_(_KEYS))))
    .order_by(missions.c.id)
    .with_for_update()
)
_UPDATE = update(missions).where(missions.c.id == _ID)
_ELSEWHERE = {
    table: select(table.c.key, func.max(missions.c.number))
    .join(missions, missions.c.id == table.c.mission)
    .where(table.c.key.in_(_KEYS), table.c.mission != _ID)
    .group_by(table.c.key)
    for table in (links, claims)
}
_UNKEY = {
    table: delete(table).where(table.c.mission == _ID, table.c.key.in_(_KEYS)) for table in (links, claims)
}
_CLEAR_DEADLINE = delete(deadlines).where(deadlines.c.mission == _ID)
_NEXT_DEADLINE = select(func.min(deadlines.c.due))
_OVERDUE = select(deadlines.c.mission).where(deadlines.c.due <= bindparam("now")).order_by(deadlines.c.due)


async def lock(tx: Tx, ids: Collection[str]) -> Sequence[str]:
    """The stored states of some missions, which nobody else can change until the transaction ends."""
    return (await tx.scalars(_LOCK, {"ids": list(ids)})).all() if ids else []


async def lock_linked(tx: Tx, keys: Collection[str]) -> Sequence[str]:
    return (await tx.scalars(_LOCK_LINKED, {"keys": list(keys)})).all() if keys else []


async def write(
    tx: Tx, mission: str, is_new: bool, number: str, opened_at: datetime | None, state: str
) -> None:
    values = {"number": number or None, "opened_at": opened_at, "state": state}
    if is_new:
        await tx.execute(insert(missions), {"id": mission, **values})
    else:
        await tx.execute(_UPDATE, {"mission_id": mission, **values})


async def opened(tx: Tx) -> Sequence[str]:
    """Every mission that was sent, oldest first."""
    statement = select(missions.c.state).where(missions.c.number.is_not(None))
    return (await tx.scalars(statement.order_by(missions.c.opened_at, missions.c.number))).all()


async def relink(tx: Tx, mission: str, old: set[str], new: set[str]) -> None:
    if gone := old - new:
        await tx.execute(_UNKEY[links], {"mission_id": mission, "keys": list(gone)})
    if added := new - old:
        rows = [{"key": key, "mission": mission} for key in added]
        await tx.execute(upsert(tx, links).on_conflict_do_nothing(), rows)


async def reclaim(tx: Tx, mission: str, old: set[str], new: set[str]) -> None:
    if gone := old - new:
        await tx.execute(_UNKEY[claims], {"mission_id": mission, "keys": list(gone)})
    if added := new - old:
        try:
            await tx.execute(insert(claims), [{"key": key, "mission": mission} for key in sorted(added)])
        except IntegrityError as error:
            raise Conflict(", ".join(sorted(added))) from error


async def elsewhere(
    tx: Tx, mission: str, linked: Collection[str], claimed: Collection[str]
) -> dict[str, str]:
    """For each of these links and claims that another mission has, that mission's number."""
    found: dict[str, str] = {}
    for table, keys in ((links, linked), (claims, claimed)):
        if keys:
            rows = await tx.execute(_ELSEWHERE[table], {"mission_id": mission, "keys": list(keys)})
            found |= {row[0]: row[1] for row in rows}
    return found


async def set_deadline(tx: Tx, mission: str, due: datetime | None) -> None:
    if due is None:
        await tx.execute(_CLEAR_DEADLINE, {"mission_id": mission})
    else:
        statement = upsert(tx, deadlines)
        statement = statement.on_conflict_do_update(
            index_elements=["mission"], set_={"due": statement.excluded.due}
        )
        await tx.execute(statement, {"mission": mission, "due": due})


async def next_deadline(tx: Tx) -> datetime | None:
    return (await tx.scalars(_NEXT_DEADLINE)).first()


async def overdue(tx: Tx, now: datetime) -> Sequence[str]:
    return (await tx.scalars(_OVERDUE, {"now": now})).all()


async def append_log(tx: Tx, entries: list[dict[str, Any]]) -> None:
    if entries:
        await tx.execute(insert(log), entries)


async def read_log(tx: Tx, mission: str) -> Sequence[Record]:
    return (await tx.execute(select(log).where(log.c.mission == mission).order_by(log.c.id))).all()
