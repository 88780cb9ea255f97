"""The connection, its transactions and its migrations."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import BindParameter, Connection, Row, Table, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.ext.asyncio import AsyncConnection, create_async_engine

Tx = AsyncConnection
Record = Row[*tuple[Any, ...]]
Parameter = BindParameter[Any]


class StoreError(Exception):
    """The database cannot be used. Its text is for the operator."""


class Conflict(Exception):
    """Another transaction took a unique key first. Run this one again and it will see that."""


class Database:
    def __init__(self, url: str) -> None:
        try:
            parsed = make_url(url)
        except ArgumentError:
            parsed = None
        if parsed is None or parsed.drivername != "sqlite" or parsed.database in (None, "", ":memory:"):
            raise StoreError("DATABASE_URL must name a SQLite file, such as sqlite:///runcard.db.")
        self.name = str(parsed.database)
        self._engine = create_async_engine(
            parsed.set(drivername="sqlite+aiosqlite"), pool_size=1, max_overflow=0, hide_parameters=True
        )
        # SQLite has one writer. Queueing here is fair and quick; its own busy handler sleeps and polls.
        self._turn = asyncio.Lock()
        event.listen(self._engine.sync_engine, "connect", _configure_sqlite)
        event.listen(self._engine.sync_engine, "begin", _begin_sqlite)

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Tx]:
        """Commits, durably, when the block ends, and rolls back if it raises."""
        async with self._turn, self._engine.begin() as tx:
            yield tx

    async def migrate(self) -> None:
        try:
            async with self.transaction() as tx:
                await tx.run_sync(_upgrade)
        except DBAPIError as error:
            raise StoreError(
                f"The database {self.name} cannot be opened: {error.orig}. Check DATABASE_URL."
            ) from None

    async def close(self) -> None:
        await self._engine.dispose()


@asynccontextmanager
async def opened(url: str) -> AsyncIterator[Database]:
    """A migrated database, closed afterwards: an open connection would keep the process alive."""
    database = Database(url)
    try:
        await database.migrate()
        yield database
    finally:
        await database.close()


def upsert(tx: Tx, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes ON CONFLICT, which both dialects spell alike."""
    return postgresql.insert(table) if tx.dialect.name == "postgresql" else sqlite.insert(table)


def _configure_sqlite(connection: Any, record: object) -> None:
    connection.isolation_level = None  # we begin transactions ourselves
    cursor = connection.cursor()
    for pragma in ("busy_timeout = 10000", "journal_mode = WAL", "synchronous = FULL"):
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


def _begin_sqlite(connection: Connection) -> None:
    # A deferred transaction that starts to write after another process has written fails at once.
    connection.exec_driver_sql("BEGIN IMMEDIATE")


def _upgrade(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError as error:
        raise StoreError(f"The database was written by a newer Runcard ({error}). Upgrade Runcard.") from None
