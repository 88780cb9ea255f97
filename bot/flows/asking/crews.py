"""A yes's head counts, and whether each is enough."""

import re

from bot.flows.model.rungs import Ladder, Slot
from bot.flows.model.state import Mission
from bot.language.utterances import Answer
from bot.plans import Plan

_DEMAND = re.compile(r"(?i)\b(\d\d?)\b(?:[a-z ]*?\b(?:per|on each|on every|for each) ([a-z ]+))?")


def counts_for(answer: Answer, chosen: list[tuple[Slot, str]]) -> dict[str, int]:
    """By each position's letter. Empty where one count for several units could be each one's, or the sum."""
    counts = answer.head_counts
    order = {name: index for index, name in enumerate(answer.units or answer.letters)}
    as_typed = sorted(chosen, key=lambda each: order.get(each[1], order.get(each[0].letter, len(order))))
    letters = [slot.letter for slot, _ in as_typed]
    if len(counts) == len(letters):
        return dict(zip(letters, counts, strict=True))
    if len(counts) == 1 and answer.is_count_for_each:
        return {slot.letter: counts[0] for slot, _ in chosen if not slot.ladder.leads}
    return _by_name(answer, chosen)


def _by_name(answer: Answer, chosen: list[tuple[Slot, str]]) -> dict[str, int]:
    """Each count is for the one unit named before it. A leader's car often goes uncounted."""
    slots, counts = {unit: slot for slot, unit in chosen}, {}
    for names, count in zip(answer.counted, answer.head_counts, strict=False):
        crewed = [name for name in names if not (name in slots and slots[name].ladder.leads)] or list(names)
        if len(crewed) != 1 or crewed[0] not in slots:
            return {}
        counts[slots[crewed[0]].letter] = count
    return counts


def minimum(mission: Mission, position: Ladder, plan: Plan) -> int:
    """The card's or the team's, or what the request demands, as in "4 per engine". 0 if there is none."""
    demands = (mission.fields.get(name, "") for name, own in mission.rules.fields.items() if own.is_crew)
    demanded = [
        int(count)
        for text in demands
        if (text[:1].isdigit())
        for count, kind in _DEMAND.findall(text)
        if (position.kind in map(plan.kind_of, plan.units_in(kind.strip())) if kind else not position.leads)
    ]
    return max([position.least_crew, *demanded])
