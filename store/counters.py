"""Named numbers."""

from datetime import datetime

from sqlalchemy import bindparam, or_, select

from store.database import Tx, prepared
from store.tables import counters, from_microseconds, to_microseconds

RESTORED, LOST_SINCE = "restored at", "lost since"
DESK = "desk open until "  # and a center's id

_VALUE = counters.c.value
_READ = select(_VALUE).where(counters.c.name == bindparam("name"))
_VERSIONS = select(counters).where(
    or_(
        *(counters.c.name == n for n in ("directory", "standing", RESTORED)), counters.c.name.like(f"{DESK}%")
    )
)
_BUMP = prepared(
    counters,
    lambda new: new.on_conflict_do_update(index_elements=["name"], set_={"value": _VALUE + 1}).returning(
        _VALUE
    ),
)
_WRITE = prepared(
    counters,
    lambda new: new.on_conflict_do_update(index_elements=["name"], set_={"value": new.excluded.value}),
)


async def read(tx: Tx, name: str) -> int:
    return await tx.scalar(_READ, {"name": name}) or 0


async def versions(tx: Tx) -> tuple[int, int, datetime, dict[str, datetime]]:
    """What each input needs, in one read.

    The versions of the directory and of the standing facts, the time of the last restore, and until when each
    center's desk counts as open.
    """
    found = {row.name: row.value for row in await tx.execute(_VERSIONS)}
    desks = {n.removeprefix(DESK): from_microseconds(at) for n, at in found.items() if n.startswith(DESK)}
    return (
        found.get("directory", 0),
        found.get("standing", 0),
        from_microseconds(found.get(RESTORED, 0)),
        desks,
    )


async def bump(tx: Tx, name: str) -> int:
    """Adds one and returns the result. The row stays locked until the transaction ends."""
    return int(await tx.scalar(_BUMP(tx), {"name": name, "value": 1}))


async def write(tx: Tx, name: str, value: int) -> None:
    await tx.execute(_WRITE(tx), {"name": name, "value": value})


async def read_moment(tx: Tx, name: str) -> datetime | None:
    return from_microseconds(value) if (value := await read(tx, name)) else None


async def write_moment(tx: Tx, name: str, moment: datetime) -> None:
    await write(tx, name, to_microseconds(moment))
