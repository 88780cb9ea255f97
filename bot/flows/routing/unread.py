"""A text that the bot cannot act on: which mission it is about, and handing it to a person."""

import re

from bot.flows.lookup import Incoming, current
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.model.state import Mission
from bot.flows.opening.blank import blank_for
from bot.flows.permissions import is_in_command, own_units


def hand_over(text: Incoming, hint: Words | None = None, quiet: bool = False) -> None:
    """Puts the text before a person, as a ladder. The sender is told who has it, and given the hint."""
    if not is_before_dispatch(text):
        mission, is_new = (about(text)[-1], False) if about(text) else blank_for(text)
        text.instruct(
            mission, inputs.Note(text.received.text, quiet=quiet, needs_a_person=True, hint=hint), is_new
        )
    elif hint:
        text.reply(hint, insist=False)


def about(text: Incoming) -> list[Mission]:
    """The missions that have the sender's units out; or else that are paging them, or that they are on."""
    served = [
        mission
        for mission in text.missions
        if mission.is_open and any(slot.rung.stage != "home" for slot in own_units(text.sender, mission))
    ]
    named = set(re.findall(r"\w+", text.received.text.upper()))
    served = [m for m in served if any(s.rung.unit in named for s in own_units(text.sender, m))] or served
    paging = {mission.id: mission for mission, ask in text.unanswered_pages() if ask.ended_at is None}
    commanded = [mission for mission in text.open if is_in_command(text.sender, mission)]
    rest = [
        mission for mission in text.missions if mission.is_open or (text.received.number and mission.number)
    ]
    missions = served or list(paging.values())[-1:] or commanded or rest[-1:]
    return current([mission for mission in missions if not mission.drill] or missions)


def is_before_dispatch(text: Incoming) -> bool:
    """It was typed in a center's own channel or at its desk, where the people to whom it would go are."""
    via = text.sender.via
    if text.world.channels[via.channel].answers_in_place:
        return bool(text.sender.centers)
    return via.channel == "slack" and bool(text.world.directory.centers_in(via.to))
