"""Facts that people set by text and that outlast any mission, such as a phone that takes no texts.

They are kept apart from the imported directory, so that an import cannot undo them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

Key = tuple[str, ...]  # a kind, then what it is about


@dataclass(frozen=True, slots=True)
class Fact:
    key: Key
    value: Mapping[str, Any] | None  # none removes it
    until: datetime | None = None
    who: str = ""
    channel: str = ""


class Standing:
    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self._facts = {fact.key: fact for fact in facts}

    def get(self, now: datetime, *key: str) -> Fact | None:
        fact = self._facts.get(key)
        return fact if fact and fact.value is not None and (fact.until is None or fact.until > now) else None

    def under(self, now: datetime, *start: str) -> list[Fact]:
        return [
            fact for key, fact in self._facts.items() if key[: len(start)] == start and self.get(now, *key)
        ]

    def changed(self, facts: Iterable[Fact]) -> "Standing":
        return Standing([*self._facts.values(), *facts])
