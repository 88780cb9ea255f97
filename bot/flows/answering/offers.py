"""A yes so late that the chief or dispatch must take it up, or leave it."""

from bot.flows.asking import ladder
from bot.flows.model.people import Party
from bot.flows.model.positions import units_in
from bot.flows.model.rungs import Ladder, Slot, State
from bot.flows.model.state import Mission
from bot.flows.recipients import dispatch_party
from bot.flows.step import Step
from bot.log import events


def deciders(step: Step, offer: Ladder) -> list[Party]:
    """They are asked together."""
    dispatch, chief = dispatch_party(step), step.mission.chief
    people = sorted([chief, *(dispatch.people if dispatch else ())], key=lambda person: person.order)
    return [
        Party("requester", chief.name, people=tuple(people), center=dispatch.center if dispatch else None)
    ]


def take(step: Step, offer: Ladder) -> None:
    slots = standing(step.mission, offer)
    for _, position, rung in slots:
        ladder.take(step, position, rung)
    step.log(events.Committed(units_in(slots)))


def leave(step: Step, offer: Ladder) -> None:
    for slot in standing(step.mission, offer):
        slot.rung.move(State.REFUSED)


def lapse(step: Step, offer: Ladder) -> None:
    """Unlike other questions, it takes no late answer."""
    leave(step, offer)
    ladder.drop(offer)


def standing(mission: Mission, offer: Ladder) -> list[Slot]:
    positions = (mission.positions[number - 1] for number in offer.facts["positions"])
    slots = (mission.slot_of(position, position.rung_of(offer.facts["agency"])) for position in positions)
    return [slot for slot in slots if slot.rung.state is State.OFFERED]
