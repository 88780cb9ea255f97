"""A short cut for statements that are run again and again.

SQLAlchemy takes several times as long to run one of our statements as the database does. So from the second
time that a statement object is seen, SQLAlchemy only compiles it, once, and the driver runs it directly.
A statement on the way to a page is therefore built once, at the top of its module.
"""

from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any
from weakref import WeakSet

from sqlalchemy import Dialect, Executable

Values = Mapping[str, Any]
Rows = Sequence[Sequence[Any]]

_seen: WeakSet[Executable] = WeakSet()
_dialects: dict[str, Dialect] = {}  # each database has its own, but they compile alike


class Compiled:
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

        self.sql: str = state.statement
        self._getters = list(map(getter, state.positiontup))
        columns = statement.exported_columns
        readers = (column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns)
        self._readers = [(index, read) for index, read in enumerate(readers) if read]
        self._record = _record_type(tuple(columns.keys()))
        self.has_rows = len(columns) > 0

    def arguments(self, values: Values) -> list[Any]:
        return [get(values) for get in self._getters]

    def record(self, row: Sequence[Any]) -> Any:
        cells = list(row)
        for index, read in self._readers:
            cells[index] = read(cells[index])
        return self._record(*cells)


def is_repeat(statement: Executable) -> bool:
    if statement in _seen:
        return True
    _seen.add(statement)
    return False


def compiled(statement: Executable, dialect: Dialect, values: Values) -> Compiled:
    shape = tuple((name, len(v) if isinstance(v, list | tuple) else None) for name, v in values.items())
    return _compiled(statement, _dialects.setdefault(dialect.name, dialect), shape)


_compiled = lru_cache(2000)(Compiled)


@lru_cache(200)
def _record_type(columns: tuple[str, ...]) -> Callable[..., Any]:
    return namedtuple("Record", columns, rename=True)
