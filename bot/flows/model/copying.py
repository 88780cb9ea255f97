"""Copies a mission, several times as fast as `deepcopy`. No part of a mission is in it twice."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

from bot.directory.frozen import Frozen

_T = TypeVar("_T")


class _Copiers(dict[type, Callable[[Any], Any] | None]):
    """None for a kind that cannot change, and so is shared."""

    def __missing__(self, kind: type) -> Callable[[Any], Any] | None:
        self[kind] = None
        if is_dataclass(kind) and not issubclass(kind, Frozen):
            names, build = [each.name for each in fields(kind)], kind
            self[kind] = lambda value: build(*_each([getattr(value, name) for name in names]))
        return self[kind]


def _each(values: Any) -> list[Any]:
    return [copy(value) if (copy := _COPIERS[type(value)]) else value for value in values]


_COPIERS = _Copiers(
    {list: _each, set: set, dict: lambda value: dict(zip(value, _each(value.values()), strict=True))}
)


def copied(value: _T) -> _T:
    copy: _T = _each([value])[0]
    return copy
