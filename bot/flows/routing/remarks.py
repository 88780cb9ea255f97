"""Words that are no command: what a read-back asked for, or else something for a person to read."""

from bot.flows.lookup import Asked, Incoming
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.routing import near_misses, own_words
from bot.flows.routing.unread import about, hand_over, is_before_dispatch
from bot.flows.step import words
from bot.language.cautions import warns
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
            if text.is_in_the_field and warns(typed):
                pass_on(text, quiet=True)
        else:
            pass_on(text, quiet=False)
    elif not (could_fill and own_words.add_to_draft(text, draft, typed)):
        text.instruct(draft, inputs.Note(typed, quiet=True, needs_a_person=True))
        text.reply(words("draft.say_go", draft=draft))


def pass_on(text: Incoming, quiet: bool) -> None:
    """To the people on the mission that it is about. With `quiet` the sender gets no reply from there."""
    typed, missions = text.received.text, about(text)
    pages = [ask for _, ask in text.unanswered_pages() if ask.ended_at is None]
    if is_before_dispatch(text):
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


def _overhear(text: Incoming) -> None:
    """In a thread people talk among themselves. Only what was meant for the bot gets a reply."""
    if text.open and sounds_like_stopping(text.received.text):
        text.reply(words("how_to_stop"))
    elif hint := near_misses.hint(text):
        text.reply(hint, insist=False)
    if not text.context.thread:  # it names another mission than the thread's
        for mission in about(text):
            text.instruct(mission, inputs.Note(text.received.text, quiet=True, log_only=True))


def _what_works(text: Incoming) -> Words:
    if cards := own_words.boxes_named(text):
        return words("boxes.spoken_of", cards=cards)
    return words("handoff.what_works", is_chief=bool(text.sender.chief_of), example=text.example)


def _undecided(text: Incoming) -> list[Asked]:
    return [(mission, ask) for mission, ask in text.questions("decision") if ask.ended_at is None]
