"""A short cut for statements that are run again and again.

SQLAlchemy takes several times as long to run one of our statements as the database does. So from the second
time that a statement object is seen, SQLAlchemy only compiles it, once, and the driver runs it directly.
A statement on the way to a page is therefore built once, at the top of its module.
"""

from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, cycle
from typing import Any
from weakref import WeakSet

from sqlalchemy import Dialect, Executable

Values = Mapping[str, Any]
Rows = Sequence[Sequence[Any]]

_seen: WeakSet[Executable] = WeakSet()
_dialects: dict[str, Dialect] = {}  # each database has its own, but they compile alike


class Compiled:
    """`shape` has the name of each value, and the room for it if it is a list."""

    def __init__(self, statement: Any, dialect: Dialect, shape: tuple[tuple[str, int | None], ...]) -> None:
        compiled = statement.compile(dialect=dialect, column_keys=[name for name, _ in shape])
        sample = {name: None if length is None else [None] * length for name, length in shape}
        state = compiled.construct_expanded_state(sample)
        self.sql: str = state.statement
        self._lists = [(name, parts) for name, parts in state.parameter_expansion.items() if name in sample]
        whole = {part: name for name, parts in state.parameter_expansion.items() for part in parts}
        self._parts = state.positiontup
        self._fixed = {
            part: state.parameters[part] for part in self._parts if whole.get(part, part) not in sample
        }
        kinds = (compiled.binds[whole.get(part, part)].type.dialect_impl(dialect) for part in self._parts)
        writers = (kind.bind_processor(dialect) for kind in kinds)
        self._writers = [(index, write) for index, write in enumerate(writers) if write]
        columns = statement.exported_columns
        readers = (column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns)
        self._readers = [(index, read) for index, read in enumerate(readers) if read]
        self._record = _record_type(tuple(columns.keys()))
        self.has_rows = len(columns) > 0

    def arguments(self, values: Values) -> list[Any]:
        named = {**values, **self._fixed}
        for name, parts in self._lists:
            named.update(zip(parts, chain(values[name], cycle(values[name][-1:])), strict=False))
        return _converted([named[part] for part in self._parts], self._writers)

    def record(self, row: Sequence[Any]) -> Any:
        return self._record(*_converted(list(row), self._readers))


def _converted(cells: list[Any], converters: Sequence[tuple[int, Callable[[Any], Any]]]) -> list[Any]:
    for index, convert in converters:
        cells[index] = convert(cells[index])
    return cells


def is_repeat(statement: Executable) -> bool:
    if statement in _seen:
        return True
    _seen.add(statement)
    return False


def compiled(statement: Executable, dialect: Dialect, values: Values) -> Compiled:
    shape = tuple([(name, _room(len(v)) if type(v) in (list, tuple) else None) for name, v in values.items()])
    return _compiled(statement, _dialects.setdefault(dialect.name, dialect), shape)


def _room(length: int) -> int:
    """Lists for IN repeat their last item up to a power of two, so that few lengths need compiling."""
    return length and 1 << (length - 1).bit_length()


_compiled = lru_cache(2000)(Compiled)


@lru_cache(200)
def _record_type(columns: tuple[str, ...]) -> Callable[..., Any]:
    return namedtuple("Record", columns, rename=True)
