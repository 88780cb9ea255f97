"""Copies one database into another, of either kind: a backup, a restore, or a move."""

from sqlalchemy import func, insert, select, update

from store.counters import write
from store.database import Database, Tx
from store.errors import StoreError
from store.gaps import COPIED
from store.outbox import PENDING
from store.tables import counters, lanes, metadata, outbox

_AT_ONCE = 200  # rows
_IDLING = (counters, lanes)  # a bot writes these even when nothing happens


async def copy(source: Database, target: Database) -> dict[str, int]:
    """All of one moment of the source, or nothing. Returns how many rows each table has."""
    counts = dict.fromkeys(metadata.tables, 0)
    async with source.snapshot() as old, target.transaction() as new:
        await _require_empty(new, target.name)
        for table in metadata.sorted_tables:
            async with old.connection.stream(select(table)) as result:
                async for rows in result.mappings().partitions(_AT_ONCE):
                    await new.execute(insert(table), [dict(row) for row in rows])
                    counts[table.name] += len(rows)
            serial = table.autoincrement_column
            if serial is not None and new.dialect.supports_sequences:
                sequence = func.pg_get_serial_sequence(table.name, serial.name)
                await new.execute(select(func.setval(sequence, func.max(serial))))
        # The bot went on after that moment, and may have sent these.
        await new.execute(update(outbox).where(PENDING).values(doubtful=True))
        await write(new, COPIED, 1)
    return counts


async def _require_empty(tx: Tx, name: str) -> None:
    for table in metadata.sorted_tables:
        if table not in _IDLING and (await tx.execute(select(table).limit(1))).first():
            raise StoreError(f"The database {name} is not empty, so nothing was copied. Name a new one.")
    for table in _IDLING:
        await tx.execute(table.delete())
