"""A short cut for statements that are run again and again.

SQLAlchemy takes several times as long to run one of our statements as the database does. So from the second
time that a statement object is seen, SQLAlchemy only compiles it, once, and the driver runs it directly.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, Protocol
from weakref import WeakSet

from sqlalchemy import Dialect, IteratorResult
from sqlalchemy.engine.result import SimpleResultMetaData
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

Values = Mapping[str, Any]
Rows = Sequence[Sequence[Any]]

_seen: WeakSet[Any] = WeakSet()


class Driver(Protocol):
    async def __call__(self, connection: Any, sql: str, each: Rows, has_rows: bool) -> tuple[Rows, int]:
        """Runs it with each row of arguments. Returns the rows found and the number changed."""


class _Result(IteratorResult[Any]):
    rowcount = -1


class Connection(AsyncConnection):
    def __init__(self, engine: AsyncEngine, driver: Driver) -> None:
        super().__init__(engine)
        self._driver, self._raw = driver, None
        self._has_begun = engine.name == "sqlite"  # asyncpg is told to begin with the first statement

    async def execute(self, statement: Any, parameters: Any = None, **options: Any) -> Any:
        if not (self._has_begun and statement in _seen):
            _seen.add(statement)
            self._has_begun = True
            return await super().execute(statement, parameters, **options)
        self._raw = self._raw or self._proxied.connection.driver_connection
        each = parameters if isinstance(parameters, list) else [parameters or {}]
        shape = tuple((name, len(v) if isinstance(v, list | tuple) else None) for name, v in each[0].items())
        compiled = _compiled(statement, self.dialect, shape)
        arguments = [[get(values) for get in compiled.getters] for values in each]
        rows, count = await self._driver(self._raw, compiled.sql, arguments, bool(compiled.columns.keys))
        result = _Result(compiled.columns, iter(rows))
        result.rowcount = count
        return result


class _Compiled:
    """`shape` has the name of each value, and its length if it is a list."""

    def __init__(self, statement: Any, dialect: Dialect, shape: tuple[tuple[str, int | None], ...]) -> None:
        compiled = statement.compile(dialect=dialect, column_keys=[name for name, _ in shape])
        sample = {name: None if length is None else [None] * length for name, length in shape}
        state = compiled.construct_expanded_state(sample)
        places = {
            part: (name, index)
            for name, parts in state.parameter_expansion.items()
            for index, part in enumerate(parts)
        }

        def getter(part: str) -> Callable[[Values], Any]:
            name, index = places.get(part, (part, None))
            convert = compiled.binds[name].type.dialect_impl(dialect).bind_processor(dialect)
            get: Callable[[Values], Any] = itemgetter(name)
            if name not in sample:
                get = lambda _: state.parameters[part]  # noqa: E731
            elif index is not None:
                get = lambda values: values[name][index]  # noqa: E731
            return (lambda values: convert(get(values))) if convert else get

        self.sql, self.getters = state.statement, list(map(getter, state.positiontup))
        found = statement.exported_columns
        readers = [column.type.dialect_impl(dialect).result_processor(dialect, None) for column in found]
        self.columns = SimpleResultMetaData(found.keys(), _processors=readers)


_compiled = lru_cache(2000)(_Compiled)
