"""What lives beside a mission's log, because few may see it or it must be erased."""

from typing import Any

from sqlalchemy import delete, select, text

from store.database import Tx, upsert
from store.formats import SECRET
from store.tables import secrets


async def keep(tx: Tx, mission: str, kind: str, name: str, value: Any) -> None:
    value = SECRET.stamped(value)
    row = {"mission": mission, "kind": kind, "name": name, "value": value}
    await _overwrite_freed_space(tx)
    await tx.execute(
        upsert(tx, secrets).on_conflict_do_update(index_elements=secrets.primary_key, set_={"value": value}),
        row,
    )


async def read(tx: Tx, mission: str, kind: str) -> dict[str, Any]:
    """By name."""
    rows = await tx.execute(select(secrets).where(secrets.c.mission == mission, secrets.c.kind == kind))
    return {row.name: SECRET.upgrade(row.value, kind) for row in rows}


async def erase(tx: Tx, mission: str, kind: str) -> None:
    await _overwrite_freed_space(tx)
    await tx.execute(delete(secrets).where(secrets.c.mission == mission, secrets.c.kind == kind))


async def _overwrite_freed_space(tx: Tx) -> None:
    if tx.dialect.name == "sqlite":
        await tx.execute(text("PRAGMA secure_delete = ON"))
