"""What is particular to PostgreSQL: any number of bots, which wake each other by NOTIFY."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Any
from urllib.parse import urlsplit
from weakref import WeakKeyDictionary

import asyncpg
from sqlalchemy import bindparam, func, select
from sqlalchemy.exc import DBAPIError, IntegrityError
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from store import fast_json
from store.errors import Conflict, Unavailable
from store.postgres_url import for_asyncpg
from store.repeating import Rows
from store.transaction import Ending, Tx

_TOPIC = "runcard"
_NOTIFY = select(func.pg_notify(_TOPIC, bindparam("news")))
_LOCK_SCHEMA = select(func.pg_advisory_xact_lock(0x52554E43))  # any number that all bots agree on
_READERS = 3
_LOOK_EVERY = 5  # seconds between tests of the listening connection
_SESSION = {
    "application_name": "runcard",
    # A host that vanishes closes no socket, and its locks must not outlast the promise of a takeover.
    "idle_in_transaction_session_timeout": "10s",
    "jit": "off",
}
# Planning a short statement takes longer than running it, so each is planned once. That may be while its
# table is nearly empty, and the plan must still be good in the surge that fills it.
_WRITING = {"plan_cache_mode": "force_generic_plan", "enable_seqscan": "off", "enable_bitmapscan": "off"}
# A mission is written whole at each change, and the usual compression is slow. Not every server has this.
_COMPRESS_FAST = (
    "SELECT set_config(name, 'lz4', false) FROM pg_settings "
    "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
)
_PLAN_AGAIN = (64, 256, 1024)  # at these transactions of a connection; later, autovacuum sees to it
# SQLSTATE classes: connection, transaction state, login, no such database, resources, shutdown, system.
_OUTAGES = ("08", "25", "28", "3D", "42501", "53", "55", "57", "58", "XX")
_LOST = (OSError, asyncpg.InterfaceError, asyncpg.InternalClientError)


class Postgres:
    is_shared, most_writers = True, 6

    def __init__(self, url: str) -> None:
        parts, self._address = urlsplit(url), for_asyncpg(url)
        self.name = parts.netloc.rpartition("@")[2] + parts.path
        self._uses: WeakKeyDictionary[Any, int] = WeakKeyDictionary()
        self.writer = self._engine(self.most_writers, "AUTOCOMMIT", _SESSION | _WRITING)
        self.reader = self._engine(_READERS, "REPEATABLE READ", _SESSION).execution_options(
            postgresql_readonly=True
        )

    def _engine(self, size: int, isolation_level: str, session: dict[str, str]) -> AsyncEngine:
        return create_async_engine(
            "postgresql+asyncpg://",
            async_creator=partial(self._connect, session),
            isolation_level=isolation_level,
            pool_size=size,
            max_overflow=0,
            hide_parameters=True,
            **fast_json.OPTIONS,
        )

    async def _connect(self, session: dict[str, str]) -> Any:
        try:
            url, patience = self._address
            connection = await asyncpg.connect(
                url, timeout=patience, command_timeout=15, statement_cache_size=500, server_settings=session
            )
            await connection.execute(_COMPRESS_FAST)
            return connection
        except (*_LOST, asyncpg.PostgresError, ValueError) as error:
            raise self._unavailable(error) from None

    def diagnose(self, error: BaseException) -> Exception | None:
        cause = error.__cause__ or error  # SQLAlchemy wraps the driver's own
        state = getattr(cause, "sqlstate", None) or ""
        if state.startswith("40"):  # a deadlock, of which this transaction was the victim
            return Conflict("a lock")
        is_lost = isinstance(cause, _LOST) or isinstance(error, _LOST)
        if state.startswith(_OUTAGES) or (is_lost and not isinstance(cause, ValueError)):
            return self._unavailable(cause)
        return None

    def _unavailable(self, error: BaseException) -> Unavailable:
        reason = str(error).partition("\n")[0].rstrip(".") or type(error).__name__
        return Unavailable(
            f"The database {self.name} cannot be used: {reason}. Check DATABASE_URL and the server."
        )

    async def begin(self, connection: Any) -> None:
        uses = self._uses[connection] = self._uses.get(connection, 0) + 1
        await self.run(
            connection, "BEGIN; DISCARD PLANS" if uses in _PLAN_AGAIN else "BEGIN", [()], has_rows=False
        )

    async def end(self, connection: Any, how: Ending) -> None:
        await self.run(connection, how, [()], has_rows=False)

    async def run(self, connection: Any, sql: str, each: Rows, has_rows: bool) -> tuple[Rows, int]:
        try:
            if has_rows:
                return await connection.fetch(sql, *each[0]), -1
            if len(each) == 1:
                count = (await connection.execute(sql, *each[0])).rpartition(" ")[2]
                return [], int(count) if count.isdecimal() else -1
            await connection.executemany(sql, each)
            return [], -1
        except (asyncpg.PostgresError, *_LOST) as error:
            is_taken = isinstance(error, asyncpg.IntegrityConstraintViolationError)
            raise (IntegrityError if is_taken else DBAPIError)(sql, None, error) from error

    async def lock_schema(self, tx: Tx) -> None:
        await tx.execute(_LOCK_SCHEMA)

    async def announce(self, tx: Tx, news: str) -> None:
        await tx.execute(_NOTIFY, {"news": news})

    @asynccontextmanager
    async def serving(self, hear: Callable[[str | None], None]) -> AsyncIterator[None]:
        listening = asyncio.create_task(self._keep_listening(await self._listen(hear), hear))
        await asyncio.sleep(0)  # a task that is cancelled before it starts would leave the connection open
        try:
            yield
        finally:
            listening.cancel()
            await asyncio.wait([listening])

    async def _listen(self, hear: Callable[[str | None], None]) -> Any:
        connection = await self._connect(_SESSION)
        try:
            await connection.add_listener(_TOPIC, lambda *notice: hear(notice[-1]))
        except BaseException:
            connection.terminate()
            raise
        return connection

    async def _keep_listening(self, connection: Any, hear: Callable[[str | None], None]) -> None:
        while True:
            await _until_lost(connection)
            while connection.is_closed():
                await asyncio.sleep(0.5)
                with suppress(Unavailable, asyncpg.PostgresError, *_LOST):
                    connection = await self._listen(hear)
            hear(None)


async def _until_lost(connection: Any) -> None:
    lost = asyncio.Event()
    connection.add_termination_listener(lambda _: lost.set())
    try:
        with suppress(asyncpg.PostgresError, *_LOST):
            while True:
                with suppress(TimeoutError):
                    await asyncio.wait_for(lost.wait(), _LOOK_EVERY)
                await connection.execute("SELECT 1", timeout=_LOOK_EVERY)
    finally:
        connection.terminate()
