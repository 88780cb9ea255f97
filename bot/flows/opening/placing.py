"""The box from the place: which cards hold a draft's point, and whether the one that it names does."""

from typing import NamedTuple

from bot.directory.model import Card
from bot.flows.model.state import Mission
from bot.flows.opening import owners
from bot.flows.step import Step
from bot.language.incident_kinds import is_of_type
from bot.language.utterances import Request


class Placed(NamedTuple):
    """What the read-back says of the place."""

    kind: str  # proposed, edge, several, other type, nowhere or outside
    cards: list[Card]
    is_new: bool = True  # no earlier read-back has said so

    @property
    def is_unseen(self) -> bool:
        """No GO sends a card that its sender has neither named nor read."""
        return self.is_new and self.kind == "proposed"

    @property
    def is_unheard(self) -> bool:
        return self.is_new and self.kind == "outside"

    @property
    def choices(self) -> list[Card]:
        return self.cards if self.kind in ("edge", "several", "other type") else []


def take_card(step: Step, card: Card) -> None:
    mission = step.mission
    mission.card, mission.fields["box"] = card, card.box
    mission.fields |= card.defaults | mission.fields
    owners.belong(mission, step.world, card.requester)


def drop_card(mission: Mission) -> None:
    for name, usual in mission.card.defaults.items() if mission.card else ():
        if mission.fields.get(name) == usual:
            del mission.fields[name]
    mission.card = None
    mission.fields.pop("box", None)
    if mission.draft:
        mission.draft.is_proposed = False


def review(step: Step, agencies: list[str], request: Request) -> Placed | None:
    """Takes the one card that plainly fits, of a draft that names none. A new place gets a new one."""
    mission, directory, draft = step.mission, step.world.directory, step.mission.draft
    assert draft is not None
    proposed = mission.card if draft.is_proposed else None
    if proposed and request.fields.keys() & {"location", "incident", "agency"}:
        drop_card(mission)
    elif proposed:
        return Placed("proposed", [proposed], is_new=False)
    is_mapped = mission.rules.goes_by_boxes and not directory.box_map.requesters.isdisjoint(agencies)
    around = owners.areas_around(mission, directory) if is_mapped else None
    if around is None or (not mission.card and (mission.needs or draft.unknown or "needs" in request.fields)):
        return None
    incident = mission.fields.get("incident", "")
    ours = [(near, card) for near in around for card in directory.box_map.cards_on(near.area)]
    ours = [(near, card) for near, card in ours if card.requester in agencies]
    inside = _fitting([card for near, card in ours if near.holds], incident)
    beside = _fitting([card for near, card in ours if not near.holds], incident)
    if mission.card:
        area = directory.box_map.area_of(mission.card)
        if not area or any(each.area is area for each in around):
            return None
        is_new = (key := f"outside {mission.box} {mission.fields['location']}") not in draft.queried
        draft.queried += [key] * is_new
        return Placed("outside", inside, is_new)
    if not (inside or beside):
        return Placed("nowhere", [])
    if beside or any(near.is_at_edge for near, card in ours if card in inside):
        return Placed("edge", inside + beside)
    if inside[1:]:
        return Placed("several", inside)
    if "box" in request.fields or (incident and inside[0].incident and not _is_for(inside[0], incident)):
        return Placed("other type", inside)
    take_card(step, inside[0])
    draft.is_proposed = True
    return Placed("proposed", inside, is_new=inside[0] != proposed)


def _is_for(card: Card, incident: str) -> bool:
    return is_of_type(incident, card.incident)


def _fitting(cards: list[Card], incident: str) -> list[Card]:
    """Those that are kept for this type of incident, or else for any. A bare "fire" rules out none."""
    if incident.casefold() in ("", "fire"):
        return cards
    for_it = [card for card in cards if card.incident and _is_for(card, incident)]
    return for_it or [card for card in cards if not card.incident] or cards
