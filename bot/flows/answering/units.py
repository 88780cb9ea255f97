"""Which position each named unit is meant for, and when it will arrive."""

import re
from collections.abc import Container
from datetime import datetime, timedelta

from bot.flows.model.rungs import Slot
from bot.language.moments import next_time
from bot.language.utterances import Answer


def pair(units: list[str], slots: list[Slot], known: Container[str] = ()) -> tuple[dict[str, str], list[str]]:
    """Returns the unit for each slot's letter, and the units left over.

    E51 goes to an engine's position. A unit that fits nothing is placed only where no guess is needed:
    there are as many units as positions, or the positions are all alike. Even then it is left over if
    its prefix is `known` as another kind's, since an engine is no use to a chief who needs a tender.
    """
    paired: dict[str, str] = {}
    strays = []
    # A unit that could fit several kinds of position chooses last.
    for unit in sorted(units, key=lambda unit: len({s.ladder.title for s in slots if _fits(unit, s)})):
        if slot := next((s for s in slots if s.letter not in paired and _fits(unit, s)), None):
            paired[slot.letter] = unit
        else:
            strays.append(unit)
    left = []
    for unit in strays:
        free = [slot for slot in slots if slot.letter not in paired]
        alike = len({slot.ladder.title for slot in free}) == 1 and not any(_fits(unit, s) for s in slots)
        is_another_kind = _prefix(unit) in known and all(s.ladder.prefixes for s in free)
        if free and (alike or len(units) == len(slots)) and not is_another_kind:
            paired[free[0].letter] = unit
        else:
            left.append(unit)
    return paired, left


def arrival(answer: Answer, now: datetime, zone: str) -> datetime | None:
    if answer.eta is not None:
        return now + timedelta(minutes=answer.eta)
    if answer.arrival is None:
        return None
    return next_time(*answer.arrival, now, zone, either_half=True)


def _fits(unit: str, slot: Slot) -> bool:
    return _prefix(unit) in slot.ladder.prefixes


def _prefix(unit: str) -> str:
    return re.split(r"[^A-Z]", unit, maxsplit=1)[0]
