"""The one question that a read-back may ask, and its numbered answers."""

from collections import Counter

from bot.directory.model import Card
from bot.flows.model.state import Choice, Mission
from bot.flows.step import Step
from bot.language import needs
from bot.language.utterances import DRILL

REAL, DISPATCH = "real", "dispatch"  # beside DRILL, the answers that are no box and no resources
_MOST_BOXES = 6
_MOST_COUNTED = 20


def offer(step: Step, cards: list[Card], uncounted: str, likely: str) -> dict[str, object]:
    """Keeps the answers on the draft, and returns what the read-back needs to put the question."""
    mission, draft = step.mission, step.mission.draft
    assert draft is not None
    # When the question is put again, each number keeps its meaning.
    earlier = draft.choices if Choice(DISPATCH) in draft.choices else []
    draft.choices = []
    if in_doubt(mission):
        draft.choices = [Choice(REAL), Choice(DRILL)]
        return {"kind": "real"}
    if uncounted:
        listed = needs.items(uncounted, step.world.plan.resource_names)
        for count in range(1, _MOST_COUNTED + 1):
            typed = ", ".join(f"{count if tally is None else tally} {name}" for tally, name in listed)
            draft.choices.append(Choice("needs", typed))
        return {"kind": "count", "names": [name for tally, name in listed if tally is None]}
    if mission.asked_for:
        return {}
    uses = Counter(card.box for card in cards)
    alone = [card for card in cards if uses[card.box] == 1]  # one that two departments use picks neither
    shown = alone[:_MOST_BOXES] if mission.rules.goes_by_boxes and not mission.is_cover else []
    heard = [each.value for each in earlier if each.kind == "needs"] or list(filter(None, [likely]))
    boxes = [Choice("box", card.box) for card in shown]
    draft.choices = [*(Choice("needs", each) for each in heard), *boxes, Choice(DISPATCH)]
    return {"kind": "what", "heard": heard, "cards": shown, "more": len(cards) > len(shown) > 0}


def uncounted_in(offered: list[Choice]) -> list[str]:
    """What "how many?" is about: the resources whose count differs from one answer to the next."""
    lists = [each.value.split(", ") for each in offered[:2] if each.kind == "needs"]
    return [one.partition(" ")[2] for one, *other in zip(*lists, strict=False) if other and [one] != other]


def in_doubt(mission: Mission) -> bool:
    """Whether a draft's words may mean an exercise, and the chief has yet to say."""
    return bool(mission.draft and (DRILL, DRILL) in mission.draft.hints and not mission.drill)


def take(step: Step, answer: str) -> None:
    mission, draft = step.mission, step.mission.draft
    assert draft is not None
    if answer == DISPATCH:
        hand_over(step)
    elif answer in (REAL, DRILL):
        mission.drill = answer == DRILL
        draft.hints = [hint for hint in draft.hints if hint != (DRILL, DRILL)]


def hand_over(step: Step) -> None:
    """Has dispatch take a draft now, rather than once the chief has gone quiet."""
    draft = step.mission.draft
    if draft and not draft.handed_over:
        draft.idle_at = step.now
