"""Copies a mission, many times as fast as `deepcopy`. No part of a mission is in it twice."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from operator import attrgetter
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from bot.directory.frozen import Frozen

_T = TypeVar("_T")
Copier = Callable[[Any], Any]


class _Copiers(dict[type, Copier | None]):
    """None for a kind that cannot change, and so is shared."""

    def __missing__(self, kind: type) -> Copier | None:
        self[kind] = _of_fields(kind) if _is_a_record(kind) else None
        return self[kind]


def _is_a_record(kind: Any) -> bool:
    return isinstance(kind, type) and is_dataclass(kind) and not issubclass(kind, Frozen)


def _may_change(hint: Any) -> bool:
    kind = get_origin(hint) or hint
    return kind in (list, dict, set, Any) or _is_a_record(kind) or any(map(_may_change, get_args(hint)))


def _of_fields(kind: Any) -> Copier:
    """Most fields are strings and numbers, and their types say so, so they are not looked at."""
    names, hints = [each.name for each in fields(kind)], get_type_hints(kind)
    changing = [index for index, name in enumerate(names) if _may_change(hints[name])]
    get = attrgetter(*names, "__class__")  # the last makes it a tuple, even of one field

    def copy(record: Any) -> Any:
        *values, build = get(record)
        for index in changing:
            if inner := _COPIERS[type(values[index])]:
                values[index] = inner(values[index])
        return build(*values)

    return copy


def _each(values: Any) -> list[Any]:
    return [copy(value) if (copy := _COPIERS[type(value)]) else value for value in values] if values else []


_COPIERS = _Copiers(
    {list: _each, set: set, dict: lambda value: dict(zip(value, _each(value.values()), strict=True))}
)


def copied(value: _T) -> _T:
    copy: _T = _each([value])[0]
    return copy
