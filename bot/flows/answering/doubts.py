"""Answers that commit nothing by themselves: one that is only likely, and one from an unlisted phone."""

from bot.directory.naming import short_name
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.model.people import Actor
from bot.flows.model.positions import on_page
from bot.flows.recipients import pass_to_dispatch
from bot.flows.step import Step, words
from bot.log import events


def query(step: Step, given: inputs.Query) -> None:
    mission, ask = step.mission, step.mission.asks[given.ask]
    if given.text:
        step.log(events.Note(given.text))
    slots = [slot for slot in mission.slots(ask) if slot.rung.is_working == (given.likely == "unable")]
    lines = on_page(mission, slots or mission.slots(ask), ask)
    step.reply(Words(f"page.likely_{given.likely}", {"lines": lines}, ask.id), insist=False)


def report_unlisted(step: Step, stranger: Actor, given: inputs.Unlisted) -> None:
    """It may be the duty officer on another phone, or anyone. Only a person can find out which."""
    mission, ask = step.mission, step.mission.asks[given.ask]
    if mission.is_open and any(slot.ladder.is_wanted for slot in mission.slots(ask)):
        step.log(events.Note(given.text))
        said = words("page.unlisted", phone=stranger.sender, party=ask.party.name, text=given.text)
        pass_to_dispatch(step, said.given(called=short_name(step.world.directory, ask.party.id)))
