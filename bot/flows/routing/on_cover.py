"""What a unit on cover says of where it is."""

from datetime import timedelta

from bot.flows.answering.units import as_held
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.rungs import Slot
from bot.flows.model.state import Mission
from bot.flows.permissions import own_units
from bot.flows.step import Ambiguous, words
from bot.language.arguments import Arguments, Picked, UnitsAndTime
from bot.language.cover_orders import (
    in_terms_of_staging,
    is_bound_for_the_fire,
    may_be_their_own,
)
from bot.language.reports import read_report


def take(text: Incoming) -> bool:
    return _astray(text) or _report(text)


def _astray(text: Incoming) -> bool:
    """A unit on cover says that it is going to the incident."""
    held = [(m, slot) for m in text.missions if m.is_open for slot in own_units(text.sender, m)]
    held = [(mission, slot) for mission, slot in held if slot.rung.is_working]
    if not held or text.open or not is_bound_for_the_fire(text.received.text) or text.unanswered_pages():
        return False
    if not all(slot.ladder.destination.is_cover and slot.rung.ordered for _, slot in held):
        return False
    text.instruct(held[0][0], inputs.Note(text.received.text, quiet=True))
    text.reply(words("cover.astray", mission=held[0][0], cover=held[0][1]))
    return True


def _report(text: Incoming) -> bool:
    """A cover unit's progress, from its own people or from somebody who names it."""
    for mission in reversed(text.missions):
        covering = [slot for slot in mission.under_orders if slot.ladder.destination.is_cover]
        stations = [slot.ladder.destination.station for slot in covering]
        said = covering and in_terms_of_staging(text.received.text, stations, mission.requester.name)
        if not (said and mission.is_open):
            continue
        told, theirs = read_report(said), own_units(text.sender, mission)
        may_name = covering if mission in text.open else [slot for slot in covering if slot in theirs]
        command = text.received.utterance
        numbers = command.positions if isinstance(command, Picked) else ()
        if numbers or told.units:
            units = as_held(told.units, may_name)
            slots = [s for s in may_name if s.rung.unit in units or s.ladder.number in numbers]
            is_unnamed = len(theirs) == 1 and not (numbers or theirs[0].rung.unit)
            slots = slots or [slot for slot in covering if is_unnamed and slot in theirs]
        else:
            slots = [slot for slot in covering if slot in theirs and text.received.addressed]
        stage = "staged" if numbers or "staged" in told.progress else "enroute"
        if not slots or told.trouble or not (numbers or stage in told.progress):
            continue
        if stage == "staged" and slots[0].rung.stage != "enroute" and may_be_their_own(text.received.text):
            continue
        if isinstance(command, Arguments) and not (numbers or told.units):
            _ask_if_home(text, mission, slots)
        span = None if told.eta is None else timedelta(minutes=told.eta)
        positions = tuple(slot.ladder.number for slot in slots)
        text.instruct(mission, UnitsAndTime(stage, positions=positions, span=span, time=told.arrival))
        if told.says_more and not numbers:
            text.instruct(mission, inputs.Note(text.received.text, quiet=True))
        return True
    return False


def _ask_if_home(text: Incoming, mission: Mission, covering: list[Slot]) -> None:
    """With one unit on its way to cover and another on its way home, "in quarters" may be either."""
    for other in text.missions:
        for slot in own_units(text.sender, other) if other.is_open else ():
            if slot.rung.stage == "released":
                raise Ambiguous(
                    "cover.which_quarters", mission=mission, cover=covering[0], other=other, home=slot
                )
