"""Versions of the directory, each in parts, and the counter that says which is in force."""

from sqlalchemy import delete, insert, select, tuple_

from store import counters
from store.database import Tx, upsert
from store.tables import counters as counter_rows
from store.tables import directory_entries as entries

_IN_FORCE = "directory"
_LAST_BEGUN = "directory begun"


async def in_force(tx: Tx) -> int:
    return await counters.read(tx, _IN_FORCE)


async def begin_version(tx: Tx) -> int:
    return await counters.bump(tx, _LAST_BEGUN)


async def add_part(tx: Tx, version: int, kind: str, part: int, body: str) -> None:
    await tx.execute(insert(entries).values(version=version, kind=kind, part=part, body=body))


async def switch(tx: Tx, old: int, new: int) -> bool:
    """Puts `new` in force, if `old` still is."""
    statement = upsert(tx, counter_rows).values(name=_IN_FORCE, value=new)
    statement = statement.on_conflict_do_update(
        index_elements=["name"], set_={"value": new}, where=counter_rows.c.value == old
    )
    return await tx.scalar(statement.returning(counter_rows.c.value)) is not None


async def parts_of(tx: Tx, version: int) -> list[tuple[str, int]]:
    query = select(entries.c.kind, entries.c.part).where(entries.c.version == version)
    return [(kind, part) for kind, part in await tx.execute(query.order_by(entries.c.kind, entries.c.part))]


async def read_part(tx: Tx, version: int, kind: str, part: int) -> str | None:
    key = (entries.c.version == version, entries.c.kind == kind, entries.c.part == part)
    body: str | None = await tx.scalar(select(entries.c.body).where(*key))
    return body


async def prune(tx: Tx, before: int, limit: int) -> int:
    """Deletes up to `limit` parts of earlier versions, and says how many."""
    key = (entries.c.version, entries.c.kind, entries.c.part)
    old = select(*key).where(entries.c.version < before).limit(limit)
    return (await tx.execute(delete(entries).where(tuple_(*key).in_(old)))).rowcount
