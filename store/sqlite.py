"""What is particular to SQLite: one file, one writer and one bot."""

import asyncio
import sqlite3
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from functools import partial

import aiosqlite
from sqlalchemy import Connection, event
from sqlalchemy.exc import DBAPIError, IntegrityError
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from store import fast_json
from store.errors import StoreError, Unavailable
from store.repeating import Rows
from store.transaction import Ending, Tx

_PATIENCE = 3  # seconds to wait for another process's write
_LOOK_EVERY = 0.002  # seconds, meanwhile
_BEGIN = "BEGIN IMMEDIATE"
_DURABLE = "PRAGMA synchronous = FULL"
# A mission changes some hundreds of pages, and mostly the same ones as the last did.
_ROOMY = "PRAGMA cache_size = -8192; PRAGMA wal_autocheckpoint = 4000"
_HANDOVER = 6  # seconds to wait for a bot that is stopping


class _Connection(aiosqlite.Connection):
    """Also offers the connection that it wraps, for statements that wait on neither a lock nor the disk.

    Those take microseconds, and a crossing to aiosqlite's thread takes two turns of the event loop.
    """

    direct: sqlite3.Connection

    def __init__(self, connect: Callable[[], sqlite3.Connection]) -> None:
        def connect_and_keep() -> sqlite3.Connection:
            self.direct = connect()
            return self.direct

        super().__init__(connect_and_keep, iter_chunk_size=64)


class Sqlite:
    is_shared, most_writers = False, 1

    def __init__(self, path: str) -> None:
        self.name = path
        self.writer = self._engine(is_writer=True, size=1)
        self.reader = self._engine(is_writer=False, size=2)
        event.listen(self.reader.sync_engine, "begin", partial(Connection.exec_driver_sql, statement="BEGIN"))

    def _engine(self, is_writer: bool, size: int) -> AsyncEngine:
        return create_async_engine(
            "sqlite+aiosqlite:///file",
            async_creator=partial(_Connection, partial(self._connect, is_writer)),
            pool_size=size,
            max_overflow=0,
            pool_reset_on_return=None,  # every use is a transaction, which has ended
            hide_parameters=True,
            **fast_json.OPTIONS,
        )

    def _connect(self, is_writer: bool) -> sqlite3.Connection:
        connection = sqlite3.connect(
            self.name, _PATIENCE, isolation_level=None, check_same_thread=False, cached_statements=500
        )
        try:
            _use_wal(connection)
            connection.execute(_DURABLE)
            if is_writer:  # SQLite's own waiting would hold up the event loop
                connection.execute("PRAGMA busy_timeout = 0")
                connection.executescript(_ROOMY)
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    def diagnose(self, error: BaseException) -> Exception | None:
        ours = (
            sqlite3.SQLITE_ERROR,
            sqlite3.SQLITE_CONSTRAINT,
            sqlite3.SQLITE_MISMATCH,
            sqlite3.SQLITE_TOOBIG,
        )
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF in ours:
            return None
        return Unavailable(
            f"The database {self.name} cannot be used: {error}. Check DATABASE_URL and the disk."
        )

    async def begin(self, connection: _Connection) -> None:
        """With the write lock: a deferred transaction fails if another process writes before it does."""
        give_up = time.monotonic() + _PATIENCE
        while True:
            try:
                connection.direct.execute(_BEGIN)
                return
            except sqlite3.Error as error:
                if not _is_busy(error) or time.monotonic() > give_up:
                    raise DBAPIError(_BEGIN, None, error) from error
            await asyncio.sleep(_LOOK_EVERY)

    async def end(self, connection: _Connection, how: Ending) -> None:
        """On aiosqlite's thread, since it waits for the disk."""
        try:
            if how == "COMMIT":
                self._require_transaction(connection)
            await (connection.commit() if how == "COMMIT" else connection.rollback())
        except (sqlite3.Error, ValueError) as error:  # the second means that it is closed
            raise DBAPIError(how, None, error) from error

    def _require_transaction(self, connection: _Connection) -> None:
        """After some errors SQLite rolls back by itself, and each statement would then commit alone."""
        if not connection.in_transaction:
            raise Unavailable(f"The database {self.name} gave up a transaction. Check the disk.")

    async def run(self, connection: _Connection, sql: str, each: Rows, has_rows: bool) -> tuple[Rows, int]:
        try:
            self._require_transaction(connection)
            direct = connection.direct
            cursor = direct.executemany(sql, each) if len(each) > 1 else direct.execute(sql, each[0])
            return cursor.fetchall(), cursor.rowcount
        except sqlite3.Error as error:
            kind = IntegrityError if isinstance(error, sqlite3.IntegrityError) else DBAPIError
            raise kind(sql, None, error) from error

    async def lock_schema(self, tx: Tx) -> None:
        """A transaction that writes has the whole file already."""

    async def announce(self, tx: Tx, news: str) -> None:
        """There is no other bot to tell."""

    @asynccontextmanager
    async def serving(self, hear: Callable[[str | None], None]) -> AsyncIterator[None]:
        """Two bots could not wake each other, so a second is refused. A dead one's lock dies with it."""
        with closing(sqlite3.connect(f"{self.name}-serving", _HANDOVER, check_same_thread=False)) as lock:
            try:
                await asyncio.to_thread(lock.executescript, "PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            except sqlite3.OperationalError:
                raise StoreError(
                    f"Another `runcard serve` is using {self.name}. Stop it first, "
                    "or set DATABASE_URL to PostgreSQL, which several can share."
                ) from None
            yield


def _is_busy(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY


def _use_wal(connection: sqlite3.Connection) -> None:
    """If another is opening the same new file, SQLite refuses at once, whatever its busy timeout."""
    give_up = time.monotonic() + _PATIENCE
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if not _is_busy(error) or time.monotonic() > give_up:
                raise
            time.sleep(0.01)
