"""The version of the stored format, and the steps that bring an older document up to it.

A step changes one document in place, as plain dicts and lists. It never imports a model, since the models
will have changed again. A field that is new and has a default needs no step. See docs/stored-format.md.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

VERSION = 2

Document = dict[str, Any]


class Upgrade(NamedTuple):
    to: int  # the version that it leads to
    format: str  # a name in store/formats.py
    change: Callable[[Document, str], None]  # also gets the row's kind or channel, if it has one
    replaces: tuple[str, ...] = ()  # the paths in the previous version's pin that it does away with


# In the order in which they run.
UPGRADES: list[Upgrade] = []
