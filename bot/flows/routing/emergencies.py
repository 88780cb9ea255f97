"""A call for help rings phones, whatever else its text is taken for."""

import re

from bot.flows.lookup import Incoming, Instruction
from bot.flows.model import inputs
from bot.flows.model.rungs import Purpose
from bot.flows.opening.blank import blank_for
from bot.flows.permissions import own_areas, own_units
from bot.flows.routing import unread
from bot.language.arguments import Add, Arguments, Move, Reasoned, UnitsAndTime, Upgrade
from bot.language.cautions import without_size_up
from bot.language.emergencies import befell_the_sender, is_emergency, is_mayday
from bot.language.reports import sounds_grave
from bot.language.utterances import Answer, Noise, Reserved

_DECLARING = re.compile(r"(?i)^\W*declare\b[^.,;!\n]{0,40}?\bemergency\b")

_COPIES = re.compile(r"(?i)\W{0,3}(?:copy|roger|10-4|got it|received|understood|on it)\b")


def route(text: Incoming) -> None:
    """Comes after the rest of routing, and goes before it."""
    if _acknowledge(text) or not _is_one(text):
        return
    typed = text.received.text
    text.instructions = [each for each in text.instructions if not isinstance(each.command, inputs.Note)]
    if _is_of_a_unit_out(text):  # which it does not offer to another mission
        text.instructions = [each for each in text.instructions if not _is_an_offer(each)]
    if not text.instructions:
        text.messages = []  # nobody who is hurt needs to read that they were not understood
    missions = unread.about(text) or [mission for mission, _ in text.context.coded if mission.is_open]
    if len(missions) > 1 and not any(map(text.has_units_on, missions)):
        missions = missions[-1:]
    targets = [(mission, False) for mission in missions] or [blank_for(text)]
    text.instructions[:0] = [
        Instruction(mission, inputs.Emergency(typed), is_new) for mission, is_new in targets
    ]


def _acknowledge(text: Incoming) -> bool:
    """From somebody who is being rung, "copy, sending an ambulance" stops the ringing."""
    typed, waiting = text.received.text, text.questions("acknowledgement")
    ringing = [(mission, ask) for mission, ask in waiting if ask.purpose is Purpose.EMERGENCY]
    is_passed_on = any(isinstance(each.command, inputs.Note) for each in text.instructions)
    if len(ringing) != 1 or not (is_passed_on and _COPIES.match(typed)) or is_mayday(typed):
        return False
    mission, ask = ringing[0]
    text.instruct(mission, inputs.Respond(ask.id, Answer("ack")))
    return True


def _is_one(text: Incoming) -> bool:
    """A false alarm is the cheaper mistake. But a wreck is often the incident, or why an agency says no."""
    said, typed = text.received.utterance, text.received.text
    if isinstance(said, Noise | Reserved):
        return False
    if (isinstance(said, Arguments) and said.word == "injury") or is_mayday(typed):
        return True
    if own_areas(text.sender, text.world.plan) and not text.is_in_the_field:
        typed = _DECLARING.sub("", typed)  # a coordinator's try at DECLARE
    is_relayed = text.is_in_the_field and any(
        isinstance(each.command, inputs.Note) for each in text.instructions
    )
    is_explained = (
        not text.received.addressed
        or (any(_asks_for_aid(each, typed) for each in text.instructions) and not is_relayed)
        or (
            isinstance(said, Arguments)
            and not isinstance(said, UnitsAndTime | Reasoned)
            and said.word != "damage"
            and not is_relayed
        )
        or (_answers_a_page(text) and not _is_of_a_unit_out(text))
    )
    # "Fire's in the attic" is why the alarm is raised.
    is_raised = any(isinstance(each.command, Upgrade) for each in text.instructions)
    rest = without_size_up(typed) if is_raised else typed
    return not is_explained and (is_emergency(typed) or (is_relayed and sounds_grave(rest)))


def _asks_for_aid(given: Instruction, typed: str) -> bool:
    """A chief's bare "I need help" says neither what nor where, and may be for the chief."""
    if isinstance(given.command, inputs.Describe):
        said = given.command.request.fields.keys()
        is_placed = "location" in said or not given.is_new
        return bool(said & {"box", "needs"} or given.command.request.covers) or (
            is_placed and not befell_the_sender(typed)
        )
    return isinstance(given.command, inputs.Escalate | inputs.CallUp | Add | Move)


def _is_of_a_unit_out(text: Incoming) -> bool:
    """A page that is open for another mission does not explain "we wrecked"."""
    typed = text.received.text
    held = (slot for mission in text.missions if mission.is_open for slot in own_units(text.sender, mission))
    out = {slot.rung.unit for slot in held if slot.rung.ordered and slot.rung.stage != "home"}
    return bool(out) and (befell_the_sender(typed) or not out.isdisjoint(re.findall(r"\w+", typed.upper())))


def _is_an_offer(given: Instruction) -> bool:
    return isinstance(given.command, inputs.Respond) and given.command.answer.verdict == "offer"


def _answers_a_page(text: Incoming) -> bool:
    """From an agency that has no unit out on that mission."""
    answered = [each.mission for each in text.instructions if isinstance(each.command, inputs.Respond)]
    return bool(answered) and not any(map(text.has_units_on, answered))
