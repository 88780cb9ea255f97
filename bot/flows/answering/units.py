"""Which position each named unit is meant for, and when it will arrive."""

import re
from collections.abc import Container, Iterable
from datetime import datetime, timedelta

from bot.flows.model.effects import World
from bot.flows.model.rungs import Ladder, Slot
from bot.language import apparatus
from bot.language.moments import next_time
from bot.language.utterances import Answer
from bot.plans import Plan

_UNKNOWN_KIND = "Substitute"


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


def of_kinds(resources: Iterable[tuple[int, str]], slots: list[Slot], plan: Plan) -> list[Slot]:
    """The positions that "the tanker" or "two engines" would fill."""
    chosen: list[Slot] = []
    for count, name in resources:
        kind = plan.kind_of(name)
        alike = [s for s in slots if (kind and s.ladder.kind == kind) or name == s.ladder.title.casefold()]
        alike = alike or [slot for slot in slots if slot.ladder.leads and name.endswith("leader")]
        chosen += [slot for slot in alike if slot not in chosen][: count or None]
    return chosen


def are_substitutes(answer: Answer, slots: list[Slot], plan: Plan) -> bool:
    """Whether it names units, or kinds of unit, and none is of a kind that was asked for."""
    if answer.letters:
        return False
    if answer.units:
        return all(_is_another_kind(unit, slots, plan) for unit in answer.units)
    return bool(answer.resources) and not of_kinds(answer.resources, slots, plan)


def is_asked_for(name: str, slots: list[Slot], plan: Plan) -> bool:
    """Whether a unit, such as T11, or a kind, such as "tanker", may be for one of the positions."""
    return (
        bool(of_kinds([(1, name)], slots, plan))
        if name.islower()
        else not _is_another_kind(name, slots, plan)
    )


def offered_for(answer: Answer, slots: list[Slot], plan: Plan) -> list[tuple[Slot, str]]:
    """The positions that an offer is for, each with its unit. A substitute stands in for one, not for all."""
    paired, spare = pair(list(answer.units), slots, plan.prefixes)
    chosen = [(slot, paired[slot.letter]) for slot in slots if slot.letter in paired]
    chosen = chosen or [(slot, "") for slot in of_kinds(() if spare else answer.resources, slots, plan)]
    others = spare or [""] * sum(count or len(slots) for count, _ in answer.resources)
    if answer.letters or not (chosen or others):
        return [(slot, paired.get(slot.letter, "")) for slot in slots]
    return chosen or list(zip(sorted(slots, key=lambda slot: slot.ladder.leads), others, strict=False))


def kind_instead(unit: str, answer: Answer, slot: Slot, world: World) -> str:
    """The kind of unit that an answer gives for a position, if that is not the one asked for."""
    plan = world.plan
    said = [plan.kind_of(name) or name.title() for _, name in answer.resources]
    if _fits(unit, slot):
        return ""
    if not _is_another_kind(unit, [slot], plan):
        if not said:
            return slot.rung.instead
        return "" if of_kinds(answer.resources, [slot], plan) else said[0]
    prefix = _prefix(unit)
    kinds = [title for title, kind in plan.resources.items() if prefix in kind.prefixes]
    kinds = kinds or [plan.kind_of(prefix.lower()) or prefix.title()]
    # T5 may be a tender or a truck: their words tell which, or else their inventory.
    listed = [plan.kind_of(stock.resource) for stock in world.directory.stock_of(slot.rung.party.id)]
    for known in (kinds, said, [slot.rung.instead], listed):
        if len(likely := set(kinds) & set(known)) == 1:
            return likely.pop()
    return _UNKNOWN_KIND


def as_held(units: Iterable[str], slots: list[Slot]) -> tuple[str, ...]:
    """Units under the names that they were committed by: whoever sent T11 may call it Tender 11."""

    def held(unit: str) -> str:
        number = unit.removeprefix(_prefix(unit))
        same = (s.rung.unit for s in slots if _fits(unit, s) and _fits(s.rung.unit, s))
        return next((each for each in same if each.removeprefix(_prefix(each)) == number), unit)

    named = {slot.rung.unit for slot in slots}
    return tuple(unit if unit in named else held(unit) for unit in units)


def _is_another_kind(unit: str, slots: list[Slot], plan: Plan) -> bool:
    is_a_kind = _prefix(unit) in plan.prefixes or re.fullmatch(apparatus.RESOURCE, _prefix(unit).lower())
    return bool(is_a_kind) and all(slot.ladder.prefixes and not _fits(unit, slot) for slot in slots)


def arrival(answer: Answer, now: datetime, zone: str) -> datetime | None:
    if answer.eta is not None:
        return now + timedelta(minutes=answer.eta)
    if answer.arrival is None:
        return None
    return next_time(*answer.arrival, now, zone, either_half=True)


def is_of_its_kind(unit: str, position: Ladder) -> bool:
    return _prefix(unit) in position.prefixes


def _fits(unit: str, slot: Slot) -> bool:
    return is_of_its_kind(unit, slot.ladder)


def _prefix(unit: str) -> str:
    return re.split(r"[^A-Z]", unit, maxsplit=1)[0]
