"""Words that are no command: what a read-back asked for, or else something for a person to read."""

import re

from bot.flows.lookup import Asked, Incoming, current
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.model.state import Mission
from bot.flows.opening.blank import blank_for
from bot.flows.permissions import is_in_command, own_units
from bot.flows.routing import near_misses, own_words
from bot.flows.step import words
from bot.language.chatter import is_chatter
from bot.language.messages import sounds_like_stopping


def route(text: Incoming, could_fill: bool) -> None:
    draft, typed = text.draft, " ".join(text.received.text.split())
    if not text.received.addressed:
        _overhear(text)
    elif own_words.overhear(text):
        return
    elif text.open and sounds_like_stopping(typed):
        hand_over(text, words("how_to_stop"))
    elif not (draft or text.unanswered_pages() or is_chatter(typed)) and (asked := _undecided(text)):
        pass_on(text, quiet=True)
        text.reply(words("undecided", asked=text.listed(asked)))
    elif not draft or text.unanswered_pages():
        if hint := near_misses.hint(text):
            hand_over(text, hint)
        else:
            pass_on(text, quiet=False)
    elif not (could_fill and own_words.add_to_draft(text, draft, typed)):
        text.instruct(draft, inputs.Note(typed, quiet=True, needs_a_person=True))
        text.reply(words("draft.say_go", draft=draft))


def pass_on(text: Incoming, quiet: bool) -> None:
    """To the people on the mission that it is about. With `quiet` the sender gets no reply from there."""
    typed, missions = text.received.text, about(text)
    pages = [ask for _, ask in text.unanswered_pages() if ask.ended_at is None]
    if _is_before_dispatch(text):
        if not quiet:
            text.expected("expected")
    elif not missions and is_chatter(typed):
        if not quiet:
            text.reply(words("note.chatter"), insist=False)
    elif not missions:
        hand_over(text, None if quiet else _what_works(text), quiet)
    elif missions[1:] and not any(map(text.has_units_on, missions)) and not (pages or is_chatter(typed)):
        numbers = [mission.number for mission in sorted(missions, key=lambda m: bool(m.under_orders))]
        is_for_units = any(mission.under_orders for mission in missions) and not quiet
        hand_over(text, words("note.which_mission", numbers=numbers) if is_for_units else None, quiet)
    else:
        page = pages[0].id if len(pages) == 1 and not quiet else None
        for mission in missions:
            is_paged = any(ask is each for ask in mission.asks for each in pages)
            text.instruct(
                mission, inputs.Note(typed, page if is_paged else None, quiet or mission is not missions[-1])
            )


def hand_over(text: Incoming, hint: Words | None = None, quiet: bool = False) -> None:
    """Puts the text before a person, as a ladder. The sender is told who has it, and given the hint."""
    if not _is_before_dispatch(text):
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


def _overhear(text: Incoming) -> None:
    """In a thread people talk among themselves. Only what was meant for the bot gets a reply."""
    if text.open and sounds_like_stopping(text.received.text):
        text.reply(words("how_to_stop"))
    elif hint := near_misses.hint(text):
        text.reply(hint, insist=False)
    if not text.context.thread:  # it names another mission than the thread's
        for mission in about(text):
            text.instruct(mission, inputs.Note(text.received.text, quiet=True, log_only=True))


def _is_before_dispatch(text: Incoming) -> bool:
    """It was typed in a center's own channel, where the people to whom it would go are."""
    via = text.sender.via
    return via.channel == "slack" and bool(text.world.directory.centers_in(via.to))


def _what_works(text: Incoming) -> Words:
    if cards := own_words.boxes_named(text):
        return words("boxes.spoken_of", cards=cards)
    return words("handoff.what_works", is_chief=bool(text.sender.chief_of), example=text.example)


def _undecided(text: Incoming) -> list[Asked]:
    return [(mission, ask) for mission, ask in text.questions("decision") if ask.ended_at is None]
