"""Cover: units that sit in an emptied station, and what is kept from them because it is the fire's."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from bot.directory.destinations import Destination
from bot.directory.frozen import Frozen
from bot.directory.model import Stock
from bot.flows.model.rungs import Ladder, Slot
from bot.plans import Field, Plan

_STAGING = re.compile(r"(?i)\bstag(?:e|ed|ing)\b")


@dataclass(frozen=True, slots=True)
class Covering(Frozen):
    """One unit that a request asks for as cover."""

    resource: str
    destination: Destination


@dataclass(frozen=True, slots=True)
class Strength:
    """What a department that has set a minimum has at home, of one kind of unit."""

    kind: str
    home: int
    minimum: int

    @property
    def short(self) -> int:
        return max(self.minimum - self.home, 0)


def strength(stock: Iterable[Stock], plan: Plan, kind: str, away: int) -> Strength:
    lines = [line for line in stock if plan.kind_of(line.resource) == kind]
    return Strength(kind, max(sum(s.total for s in lines) - away, 0), sum(s.minimum for s in lines))


def is_live(position: Ladder) -> bool:
    """It has its unit, or may yet get one without anybody's help."""
    holder = position.holder
    return holder.is_working if holder else position.is_wanted and not position.exhausted_at


def on_cover(positions: Iterable[Ladder]) -> list[Ladder]:
    return [position for position in positions if position.destination.is_cover and is_live(position)]


def place_of(destinations: Iterable[Destination], requester: str) -> str:
    """The location of a mission that is nothing but cover."""
    return " and ".join(dict.fromkeys(each.station or requester for each in destinations)) or requester


def at_the_incident(slots: Iterable[Slot]) -> list[Slot]:
    return [slot for slot in slots if not slot.ladder.destination.is_cover]


def by_destination(slots: Iterable[Slot]) -> list[list[Slot]]:
    groups: dict[tuple[str, str], list[Slot]] = {}
    for slot in slots:
        where = slot.ladder.destination
        groups.setdefault((where.kind, where.station), []).append(slot)
    return list(groups.values())


class Covers:
    """The part of a mission that is about cover."""

    __slots__ = ()
    needs: list[str]
    covers: list[Covering]
    is_cover: bool
    fields: dict[Field, str]

    @property
    def for_the_incident(self) -> list[str]:
        """Its needs without the cover."""
        return self.needs[: len(self.needs) - len(self.covers)]

    @property
    def needs_in_words(self) -> list[str]:
        return self.for_the_incident + [each.destination.label(each.resource) for each in self.covers]

    def is_about_staging(self, text: str) -> bool:
        staging = self.fields.get("staging", "").casefold()
        return not self.is_cover and bool(_STAGING.search(text) or (staging and staging in text.casefold()))

    def for_cover(self, remarks: str) -> str:
        return "; ".join(each for each in remarks.split("; ") if not self.is_about_staging(each))

    def concerned(self, slots: list[Slot], text: str) -> list[Slot]:
        """Those that some words of the chief's are for."""
        return at_the_incident(slots) if self.is_about_staging(text) else slots
