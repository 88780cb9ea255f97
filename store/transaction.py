"""A transaction, and what its statements return."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, Literal, Protocol, TypeVar

from sqlalchemy import Executable
from sqlalchemy.exc import MultipleResultsFound, NoResultFound
from sqlalchemy.ext.asyncio import AsyncConnection

from store import repeating
from store.repeating import Rows, Values

Ending = Literal["COMMIT", "ROLLBACK"]

_T = TypeVar("_T")


class Record(Protocol):
    """A row, as a named tuple."""

    def __getattr__(self, column: str) -> Any: ...
    def __getitem__(self, index: int, /) -> Any: ...
    def __iter__(self) -> Iterator[Any]: ...


class Result(Generic[_T]):
    def __init__(self, rows: Sequence[_T], rowcount: int = -1) -> None:
        self._rows, self.rowcount = rows, rowcount

    def __iter__(self) -> Iterator[_T]:
        return iter(self._rows)

    def all(self) -> Sequence[_T]:
        return self._rows

    def first(self) -> _T | None:
        return self._rows[0] if self._rows else None

    def one(self) -> _T:
        if len(self._rows) != 1:
            raise MultipleResultsFound if self._rows else NoResultFound
        return self._rows[0]


class Driver(Protocol):
    """Works on the driver's own connection, and raises SQLAlchemy's errors."""

    async def begin(self, connection: Any) -> None: ...

    async def end(self, connection: Any, how: Ending) -> None: ...

    async def run(self, connection: Any, sql: str, each: Rows, has_rows: bool) -> tuple[Rows, int]:
        """Runs it with each row of arguments. Returns the rows found and the number changed."""


class Tx:
    """SQLAlchemy runs each statement, except that a `driver` runs those that repeat."""

    def __init__(self, connection: AsyncConnection, driver: Driver | None = None) -> None:
        assert connection.sync_connection is not None
        self.connection, self.dialect, self._driver = connection, connection.dialect, driver
        self.raw: Any = connection.sync_connection.connection.driver_connection

    async def execute(
        self, statement: Executable, values: Values | list[Any] | None = None
    ) -> Result[Record]:
        """With a list, the statement is run for each of its values."""
        if self._driver and repeating.is_repeat(statement):
            each = values if isinstance(values, list) else [values or {}]
            compiled = repeating.compiled(statement, self.dialect, each[0])
            arguments = [compiled.arguments(values) for values in each]
            rows, count = await self._driver.run(self.raw, compiled.sql, arguments, compiled.has_rows)
            return Result([compiled.record(row) for row in rows], count)
        result = await self.connection.execute(statement, values)
        return Result(result.all()) if result.returns_rows else Result([], result.rowcount)

    async def scalars(self, statement: Executable, values: Values | None = None) -> Result[Any]:
        """The first column."""
        return Result([row[0] for row in await self.execute(statement, values)])

    async def scalar(self, statement: Executable, values: Values | None = None) -> Any:
        return (await self.scalars(statement, values)).first()

    async def run_sync(self, job: Callable[..., _T]) -> _T:
        """For Alembic and the inspector, which take a connection of SQLAlchemy's."""
        return await self.connection.run_sync(job)
