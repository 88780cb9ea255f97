"""What is remembered of inputs and of those who send them."""

from datetime import datetime

from sqlalchemy import bindparam, case, delete, select, update

from store.database import Tx, upsert
from store.tables import inputs, tallies

_CLEAR = delete(tallies).where(tallies.c.key == bindparam("key"))


async def note_input(tx: Tx, input_id: str, now: datetime) -> bool:
    """False if this input has been taken before."""
    result = await tx.execute(upsert(tx, inputs).on_conflict_do_nothing(), {"id": input_id, "at": now})
    return result.rowcount == 1


async def keep_spoken(tx: Tx, input_id: str, spoken: str) -> None:
    await tx.execute(update(inputs).where(inputs.c.id == input_id).values(spoken=spoken))


async def spoken(tx: Tx, input_id: str) -> str:
    return await tx.scalar(select(inputs.c.spoken).where(inputs.c.id == input_id)) or ""


async def tally(tx: Tx, key: str, now: datetime, until: datetime) -> int:
    """Counts one more under a key. A count starts afresh once the `until` that it began with has passed."""
    lapsed = tallies.c.until <= now
    statement = upsert(tx, tallies).values(key=key, count=1, until=until)
    statement = statement.on_conflict_do_update(
        index_elements=["key"],
        set_={
            "count": case((lapsed, 1), else_=tallies.c.count + 1),
            "until": case((lapsed, statement.excluded.until), else_=tallies.c.until),
        },
    )
    return int((await tx.execute(statement.returning(tallies.c.count))).scalar_one())


async def clear_tally(tx: Tx, key: str) -> None:
    await tx.execute(_CLEAR, {"key": key})


async def forget(tx: Tx, before: datetime) -> None:
    await tx.execute(delete(inputs).where(inputs.c.at < before))
    await tx.execute(delete(tallies).where(tallies.c.until < before))
