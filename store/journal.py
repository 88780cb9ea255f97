"""The directory's journal: each change with who made it, and its swaps of one entry for another."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import ColumnElement, insert, select, tuple_, update

from store.database import Record, Tx
from store.tables import directory_changes as changes
from store.tables import directory_swaps as swaps

Place = tuple[int, int]  # of a swap: its version, and its place in that

# An import that failed leaves swaps with no change, which this passes over.
_SIGNED = select(changes, *(c for c in swaps.c if c.name != "version")).join_from(
    swaps, changes, swaps.c.version == changes.c.version
)
_AT_ONCE = 400


async def add_change(tx: Tx, **row: Any) -> None:
    await tx.execute(insert(changes).values(row))


async def add_swaps(tx: Tx, rows: list[dict[str, Any]]) -> None:
    if rows:
        await tx.execute(insert(swaps), rows)


async def base_of(tx: Tx, version: int) -> int:
    """The import that a version rests on, which may be itself."""
    base = await tx.scalar(select(changes.c.base).where(changes.c.version == version))
    return version if base is None else int(base)


async def change(tx: Tx, version: int) -> Record | None:
    return (await tx.execute(select(changes).where(changes.c.version == version))).first()


async def latest(tx: Tx, before: int, most: int) -> Sequence[Record]:
    """Newest first."""
    query = select(changes).where(changes.c.version < before).order_by(changes.c.version.desc())
    return (await tx.execute(query.limit(most))).all()


async def undoing(tx: Tx, version: int) -> Record | None:
    return (await tx.execute(select(changes).where(changes.c.undoes == version))).first()


async def swaps_between(tx: Tx, after: int, last: int, most: int = 1 << 30) -> Sequence[Record]:
    """`most` is of each version."""
    return await _swaps(tx, swaps.c.version > after, swaps.c.version <= last, swaps.c.place < most)


async def edits_between(tx: Tx, after: int, last: int) -> Sequence[Record]:
    return await _swaps(
        tx, swaps.c.version > after, swaps.c.version <= last, changes.c.base != swaps.c.version
    )


async def swaps_about(tx: Tx, subject: str) -> Sequence[Record]:
    return await _swaps(tx, swaps.c.subject == subject)


async def guarded(tx: Tx) -> Sequence[Record]:
    return await _swaps(tx, swaps.c.is_guarded.is_(True))


async def release(tx: Tx, places: Collection[Place]) -> None:
    """From now on an import may change these entries like any other."""
    every = list(places)
    for start in range(0, len(every), _AT_ONCE):
        is_meant = tuple_(swaps.c.version, swaps.c.place).in_(every[start : start + _AT_ONCE])
        await tx.execute(update(swaps).where(is_meant).values(is_guarded=False))


async def _swaps(tx: Tx, *conditions: ColumnElement[bool]) -> Sequence[Record]:
    """Oldest first, each with its change's columns."""
    return (await tx.execute(_SIGNED.where(*conditions).order_by(swaps.c.version, swaps.c.place))).all()
