"""The mark of a value that never changes."""

from typing import Self


class Frozen:
    """An immutable value, which copies of a mission can share."""

    __slots__ = ()

    def __deepcopy__(self, memo: object) -> Self:
        return self
