"""The connection, its transactions and its migrations. Every query is the same on both databases."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Protocol
from weakref import WeakValueDictionary

from sqlalchemy import BindParameter, Connection, Executable, Table, inspect, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from store.errors import StoreError, Unavailable
from store.transaction import Driver
from store.transaction import Record as Record
from store.transaction import Tx as Tx

Parameter = BindParameter[Any]
Upsert = postgresql.Insert | sqlite.Insert

_MIGRATIONS = Path(__file__).parent / "migrations"
# Alembic keeps the migration under way in globals, so those of two databases must take turns.
_MIGRATING: WeakValueDictionary[asyncio.AbstractEventLoop, asyncio.Lock] = WeakValueDictionary()


class Backend(Driver, Protocol):
    name: str  # with no password
    is_shared: bool  # whether other bots may be at work on it
    most_writers: int  # transactions at once, in one process
    writer: AsyncEngine  # which neither begins nor commits: `Driver` does
    reader: AsyncEngine

    def diagnose(self, error: BaseException) -> Exception | None:
        """A `Conflict` or `Unavailable`, if that is what a driver's error means."""

    async def lock_schema(self, tx: Tx) -> None: ...

    async def announce(self, tx: Tx, news: str) -> None:
        """Every serving bot hears it when the transaction commits."""

    def serving(self, hear: Callable[[str | None], None]) -> AbstractAsyncContextManager[None]:
        """Held for as long as a bot runs. It hears None when some news may have been missed."""


class Database:
    def __init__(self, url: str) -> None:
        self.backend = _backend(url)
        self.name = self.backend.name
        # Queueing here is fair and quick. SQLite's own busy handler sleeps and polls.
        self._turn = asyncio.Semaphore(self.backend.most_writers)
        self._idle: list[AsyncConnection] = []  # SQLAlchemy's pool takes longer than most transactions

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Tx]:
        """Commits, durably, when the block ends, and rolls back if it raises."""
        async with self._turn:
            with self._diagnosed():
                tx = Tx(self._idle.pop() if self._idle else await self._connect(), self.backend)
                try:
                    await self.backend.begin(tx.raw)
                    yield tx
                    await self.backend.end(tx.raw, "COMMIT")
                except BaseException as error:
                    await self._abandon(tx, was_cancelled=not isinstance(error, Exception))
                    raise
                self._idle.append(tx.connection)

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Tx]:
        """For reading only: one moment of the database, for as long as it takes, holding up nobody."""
        with self._diagnosed():
            async with self.backend.reader.connect() as connection, connection.begin():
                yield Tx(connection)

    async def _connect(self) -> AsyncConnection:
        connection = await self.backend.writer.connect()
        await connection.begin()  # in name only, so that SQLAlchemy and Alembic leave the ending to us
        return connection

    async def _abandon(self, tx: Tx, was_cancelled: bool) -> None:
        """Closing rolls back too, and is the only safe way while a statement may still be under way."""
        doubtful = [tx.connection]
        try:
            if not was_cancelled:
                await self.backend.end(tx.raw, "ROLLBACK")
                self._idle.append(doubtful.pop())
        except DBAPIError:  # whatever broke this one has probably broken the others
            doubtful, self._idle = doubtful + self._idle, []
        finally:
            await asyncio.shield(asyncio.gather(*map(_discard, doubtful)))

    @contextmanager
    def _diagnosed(self) -> Iterator[None]:
        try:
            yield
        except PoolTimeout:
            raise Unavailable(f"The database {self.name} has no connection free. Check its load.") from None
        except (DBAPIError, OSError) as error:
            if meaning := self.backend.diagnose(getattr(error, "orig", error)):
                raise meaning from None
            raise

    async def migrate(self) -> None:
        async with self.transaction() as tx:
            await self.backend.lock_schema(tx)
            async with _MIGRATING.setdefault(asyncio.get_running_loop(), asyncio.Lock()):
                await tx.run_sync(_upgrade)

    async def close(self) -> None:
        while self._idle:
            await _discard(self._idle.pop())
        await self.backend.writer.dispose()
        await self.backend.reader.dispose()


@asynccontextmanager
async def opened(url: str) -> AsyncIterator[Database]:
    """A migrated database, closed afterwards: an open connection would keep the process alive."""
    database = Database(url)
    try:
        await database.migrate()
        yield database
    finally:
        await database.close()


async def _discard(connection: AsyncConnection) -> None:
    await connection.invalidate()
    await connection.close()


def upsert(tx: Tx, table: Table) -> Upsert:
    """An INSERT that takes ON CONFLICT, which both dialects spell alike."""
    return _insert(tx.dialect.name, table)


def prepared(table: Table, finish: Callable[[Upsert], Executable]) -> Callable[[Tx], Executable]:
    """An upsert that is built once for each dialect. Building one takes longer than running it."""
    built = cache(lambda dialect: finish(_insert(dialect, table)))
    return lambda tx: built(tx.dialect.name)


def _insert(dialect: str, table: Table) -> Upsert:
    return postgresql.insert(table) if dialect == "postgresql" else sqlite.insert(table)


def _backend(url: str) -> Backend:
    scheme, _, rest = url.partition("://")
    if scheme in ("postgres", "postgresql"):
        from store.postgres import Postgres

        try:
            return Postgres(url)
        except ValueError:
            pass
    elif scheme == "sqlite" and rest.startswith("/") and rest not in ("/", "/:memory:"):
        from store.sqlite import Sqlite

        return Sqlite(rest[1:])
    raise StoreError(
        "DATABASE_URL should look like sqlite:///runcard.db or postgresql://user:password@host/name."
    )


def _upgrade(connection: Connection) -> None:
    newest = max(path.name.partition("_")[0] for path in _MIGRATIONS.glob("versions/[0-9]*.py"))
    if inspect(connection).has_table("alembic_version") and (
        connection.scalar(text("SELECT version_num FROM alembic_version")) == newest
    ):
        return  # Alembic is slow to import, and nearly always has nothing to do

    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError as error:
        raise StoreError(f"The database was written by a newer Runcard ({error}). Upgrade Runcard.") from None
