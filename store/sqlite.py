"""What is particular to SQLite: one file, one writer and one bot."""

import asyncio
import sqlite3
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing, suppress
from functools import partial
from typing import Any

import aiosqlite
from sqlalchemy import Connection, event
from sqlalchemy.exc import DBAPIError, IntegrityError
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from store.errors import StoreError, Unavailable
from store.repeating import Rows

_PATIENCE = 3  # seconds to wait for another process's write
# A deferred transaction that starts to write after another process has written fails at once.
_BEGIN = "BEGIN IMMEDIATE"
_NO_WAITING = "PRAGMA busy_timeout = 0"  # which would hold up the event loop
_HANDOVER = 6  # seconds to wait for a bot that is stopping


class _Writer(aiosqlite.Connection):
    """Only what waits on a lock or the disk crosses to aiosqlite's thread.

    Statements take microseconds, and a crossing takes two turns of the event loop.
    """

    @property
    def direct(self) -> sqlite3.Connection:
        return self._conn

    async def _execute(self, fn: Any, *args: Any, **kwargs: Any) -> Any:
        is_statement = isinstance(fn.__self__, sqlite3.Cursor)
        if fn.__name__ == "cursor" or (is_statement and self.in_transaction):
            return fn(*args, **kwargs)
        if is_statement and args[:1] == (_BEGIN,):
            with suppress(sqlite3.OperationalError):
                return fn(*args, **kwargs)
            fn = partial(self._patiently, fn)
        return await super()._execute(fn, *args, **kwargs)  # type: ignore[no-untyped-call]

    def _patiently(self, fn: Any, *args: Any) -> Any:
        self.direct.execute(f"PRAGMA busy_timeout = {_PATIENCE * 1000}")
        try:
            return fn(*args)
        finally:
            self.direct.execute(_NO_WAITING)


class Sqlite:
    is_shared = False

    def __init__(self, path: str) -> None:
        self.name = path
        self.writer = self._engine(_Writer, _BEGIN, size=1)
        self.reader = self._engine(aiosqlite.Connection, "BEGIN", size=2)

    def _engine(self, kind: Callable[..., aiosqlite.Connection], begin: str, size: int) -> AsyncEngine:
        engine = create_async_engine(
            "sqlite+aiosqlite:///file",
            async_creator=partial(kind, partial(self._connect, kind is _Writer), iter_chunk_size=64),
            pool_size=size,
            max_overflow=0,
            pool_reset_on_return=None,  # every use is a transaction, which has ended
            hide_parameters=True,
        )
        event.listen(engine.sync_engine, "begin", partial(Connection.exec_driver_sql, statement=begin))
        return engine

    def _connect(self, is_writer: bool) -> sqlite3.Connection:
        connection = sqlite3.connect(
            self.name, _PATIENCE, isolation_level=None, check_same_thread=False, cached_statements=500
        )
        try:
            _use_wal(connection)
            connection.execute("PRAGMA synchronous = FULL")
            if is_writer:
                connection.execute(_NO_WAITING)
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

    async def run(self, connection: Any, sql: str, each: Rows, has_rows: bool) -> tuple[Rows, int]:
        try:
            if not connection.in_transaction:  # or each statement would commit by itself
                raise Unavailable(f"The database {self.name} gave up a transaction. Check the disk.")
            direct = connection.direct
            cursor = direct.executemany(sql, each) if len(each) > 1 else direct.execute(sql, each[0])
            return cursor.fetchall(), cursor.rowcount
        except sqlite3.Error as error:
            kind = IntegrityError if isinstance(error, sqlite3.IntegrityError) else DBAPIError
            raise kind(sql, None, error) from error

    async def lock_schema(self, tx: AsyncConnection) -> None:
        """A transaction that writes has the whole file already."""

    async def announce(self, tx: AsyncConnection, news: str) -> None:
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


def _use_wal(connection: sqlite3.Connection) -> None:
    """If another is opening the same new file, SQLite refuses at once, whatever its busy timeout."""
    give_up = time.monotonic() + _PATIENCE
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.01)
