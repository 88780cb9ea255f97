"""What the chief or dispatch must take up or leave: a substitute, a condition, a long delay or a late yes."""

from datetime import datetime, timedelta

from bot.flows.asking import ladder
from bot.flows.model.people import Party
from bot.flows.model.positions import units_in
from bot.flows.model.rungs import Ladder, Slot, State
from bot.flows.model.state import Mission
from bot.flows.recipients import dispatch_party
from bot.flows.step import Step
from bot.language import places
from bot.log import events

ROUNDS = 3  # for which an offer on its own terms stands, while no other agency says yes

_MILES_A_MINUTE = 0.75  # as the crow flies
_TURNOUT = timedelta(minutes=15)


def is_long_delay(step: Step, slot: Slot, eta: datetime | None) -> bool:
    """Whether an arrival is much later than the drive explains, for a unit that is wanted at once."""
    mission, agencies = step.mission, step.world.directory.agencies
    if eta is None or slot.ladder.report_at or mission.rules.search != "region":
        return False
    ends = [
        getattr(agencies.get(party.id), "location", None) for party in (slot.rung.party, mission.requester)
    ]
    miles = places.miles_between(ends[0], ends[1]) if ends[0] and ends[1] else 0
    return eta - step.now >= max(
        mission.rules.waits.long_delay, _TURNOUT + timedelta(minutes=miles / _MILES_A_MINUTE)
    )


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
    if not offer.facts.get("terms") or offer.facts.get("rounds", 0) + 1 >= ROUNDS:
        leave(step, offer)
        ladder.drop(offer)


def takers(mission: Mission, offer: Ladder) -> list[str]:
    """The agencies that now hold what it was for."""
    holders = (mission.positions[number - 1].holder for number in offer.facts["positions"])
    return list(dict.fromkeys(rung.party.name for rung in holders if rung and rung.is_working))


def standing(mission: Mission, offer: Ladder) -> list[Slot]:
    positions = (mission.positions[number - 1] for number in offer.facts["positions"])
    slots = (mission.slot_of(position, position.rung_of(offer.facts["agency"])) for position in positions)
    terms = offer.facts.get("terms", "")  # an agency's new offer replaces its last
    return [slot for slot in slots if slot.rung.state is State.OFFERED and slot.rung.terms == terms]
