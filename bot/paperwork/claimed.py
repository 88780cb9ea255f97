"""What an agency has said of one unit's hours and costs.

Each `claimed` entry of the log holds only what its author changed, and an empty value takes one back.

    code, equipment, miles      the cost code, what it stood for when it was chosen, and the miles driven
    pay                         for the whole crew, by the hour
    worked, out, back           the unit's hours by day: at work, on the way there, and on the way home
    travel                      by day, for both ways together
    times                       by step, in place of the log's
    people                      by id: pay, overtime_pay, and hours and overtime by day. Somebody who was
                                never on the roster also has a name, and for backfill whom they replace, as
                                typed and by id
    backfill_approval           who gave it
    confirmed                   by day, by a person's id, or for the "crew": figures that were questioned
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from bot.paperwork.log import Entry

Path = tuple[str, ...]


@dataclass(frozen=True)
class Doubt:
    """Figures that count, but look wrong until the agency confirms those very figures."""

    about: str
    figures: str
    reasons: tuple[str, ...]  # the names of notes
    is_confirmed: bool


class Claimed:
    def __init__(self, entries: Iterable[Entry]) -> None:
        latest = {path: value for entry in entries for path, value in _flat(entry.facts)}
        self._said = {path: value for path, value in latest.items() if value}

    def get(self, *path: str) -> str:
        return self._said.get(path, "")

    def number(self, *path: str) -> Decimal | None:
        return Decimal(self._said[path]) if path in self._said else None

    def doubt(self, about: str, figures: str, reasons: tuple[str, ...]) -> Doubt | None:
        return Doubt(about, figures, reasons, self.get("confirmed", about) == figures) if reasons else None

    def under(self, *path: str) -> list[str]:
        """The names, one level down, of which anything is said."""
        depth = len(path)
        return list(
            dict.fromkeys(each[depth] for each in self._said if each[:depth] == path and each[depth:])
        )

    def hours(self, *path: str) -> dict[date, Decimal]:
        return {date.fromisoformat(day): Decimal(self.get(*path, day)) for day in self.under(*path)}


def as_facts(changes: Mapping[Path, str]) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    for (*parents, name), value in changes.items():
        level = facts
        for parent in parents:
            level = level.setdefault(parent, {})
        level[name] = value
    return facts


def _flat(facts: Mapping[str, Any], above: Path = ()) -> Iterator[tuple[Path, str]]:
    for name, value in facts.items():
        if isinstance(value, dict):
            yield from _flat(value, (*above, name))
        elif isinstance(value, str):
            yield (*above, name), value
