"""Named numbers."""

from sqlalchemy import bindparam, select

from store.database import Tx, upsert
from store.tables import counters

_READ = select(counters.c.value).where(counters.c.name == bindparam("name"))


async def read(tx: Tx, name: str) -> int:
    return await tx.scalar(_READ, {"name": name}) or 0


async def bump(tx: Tx, name: str) -> int:
    """Adds one and returns the result. The row stays locked until the transaction ends."""
    statement = upsert(tx, counters).values(name=name, value=1)
    statement = statement.on_conflict_do_update(index_elements=["name"], set_={"value": counters.c.value + 1})
    return int((await tx.execute(statement.returning(counters.c.value))).scalar_one())


async def write(tx: Tx, name: str, value: int) -> None:
    statement = upsert(tx, counters).values(name=name, value=value)
    await tx.execute(statement.on_conflict_do_update(index_elements=["name"], set_={"value": value}))
