"""A card's alarm levels: which one is asked for, and what striking it does."""

from bot.directory.model import Card
from bot.flows.asking import ladder, stand_ins
from bot.flows.model.people import center_of, party_of
from bot.flows.model.rungs import Ladder
from bot.flows.opening import details
from bot.flows.recipients import alert_dispatch
from bot.flows.step import Step, words
from bot.language.utterances import Request
from bot.log import events


def take(step: Step, request: Request) -> None:
    """A level means what the draft's card makes of it, and the card may come later, or change."""
    card, draft = step.mission.card, step.mission.draft
    assert draft is not None
    if request.alarm:
        draft.alarm, draft.level = request.alarm, request.level or str(request.alarm)
    if (
        card
        and request.level
        and not card.levels
        and request.level not in request.fields.get("incident", "").lower()
    ):
        details.remark(step.mission, request.level)  # no level of this card, so it is said of the incident
    if card and draft.level:
        if (level := card.level_called(draft.level)) is not None:
            card = step.mission.card = card.asking_from(level)
        draft.alarm = max(card.level_called(draft.level) or 1, 1)


def doubts(step: Step) -> dict[str, dict[str, object]]:
    """GO would page more than the chief has said, or less, or those whom the department calls for itself."""
    card, draft = step.mission.card, step.mission.draft
    if not (card and card.levels and draft and draft.level):
        return {}
    level = card.level_called(draft.level)
    if level is None and draft.level in step.mission.fields.get("incident", "").casefold():
        return {}
    kept = (each for each in step.world.directory.cards_of(card.requester) if each.box == card.box)
    as_kept = next(kept, card).level_called(draft.level)
    if level is not None and level >= card.first_level and (as_kept is None or as_kept > 0):
        return {}
    return {f"level {card.box} {draft.level}": {"kind": "level", "typed": draft.level, "level": level}}


def unpaged(step: Step) -> list[str]:
    """The other departments on the requester's own levels, which it calls for itself."""
    card, directory = step.mission.card, step.world.directory
    ids = (row.agencies[0] for row in card.own if row.agencies[0] != card.requester) if card else ()
    return list(map(directory.name_of, dict.fromkeys(ids)))


def strike(step: Step, up_to: int) -> list[Ladder]:
    """Adds the positions of every level that is left up to that one, and shows dispatch their notes."""
    mission, directory, card = step.mission, step.world.directory, step.mission.card
    if card is None:
        return []
    before = mission.level
    while (level := card.level_after(mission.level)) is not None and level <= up_to:
        mission.level = level
    added = []
    for at, row in sorted(enumerate(card.rows), key=lambda each: each[1].level):
        if before < row.level <= mission.level:
            agencies = () if stand_ins.is_drawn(mission, at) else row.agencies
            parties = [party_of(directory, each, center_of(directory, row.center)) for each in agencies]
            searches = mission.rules.searches_past_the_card
            added.append(
                ladder.raise_position(step, row.resource, parties, searches, row.destination, row.crew)
            )
    _show_notes(step, card, before)
    return added


def _show_notes(step: Step, card: Card, before: int) -> None:
    """The first time, also those of the department's own levels and of the card's foot."""
    notes = [
        [card.level_name(note.level) if note.level is not None else "", note.column, note.text]
        for note in card.notes
        if (not before if (note.level or 0) < 1 else before < (note.level or 0) <= step.mission.level)
    ]
    own = [] if before else unpaged(step)
    if notes or own:
        step.record(events.CardNotes(notes, own))
        alert_dispatch(step, words("card.notes", notes=notes, own=own))
