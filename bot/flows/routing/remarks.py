"""Words that are no command: an answer to the read-back's question, or a line for a dispatcher to read."""

import re

from bot.directory.naming import find_cards
from bot.flows.lookup import Asked, Incoming
from bot.flows.model import inputs
from bot.flows.model.state import Mission
from bot.flows.step import words
from bot.language.messages import sounds_like_stopping
from bot.language.utterances import Request
from bot.plans import Field

_WITH_USAGE = ("out", "oncall", "serve", "inventory", "card", "test", "declare", "lift")


def route(text: Incoming, could_fill: bool) -> None:
    draft, typed = text.draft, " ".join(text.received.text.split())
    if text.open and sounds_like_stopping(typed):
        pass_on(text, quiet=True)
        text.reply(words("how_to_stop"))
    elif text.received.addressed and not (draft or text.unanswered_pages()) and (asked := _undecided(text)):
        pass_on(text, quiet=True)
        text.reply(words("undecided", asked=text.listed(asked)))
    elif not (draft and text.received.addressed) or text.unanswered_pages():
        if not pass_on(text, quiet=not text.received.addressed):
            text.expected(_usage(typed) or "expected")
    elif could_fill and (field := _wanted_by(text, draft, typed)):
        text.instruct(draft, inputs.Describe(Request({field: typed})))
    else:
        text.instruct(draft, inputs.Note(typed, quiet=True))
        text.reply(words("draft.say_go", draft=draft))


def _undecided(text: Incoming) -> list[Asked]:
    return [(mission, ask) for mission, ask in text.questions("decision") if ask.ended_at is None]


def pass_on(text: Incoming, quiet: bool) -> bool:
    """Puts the text in the thread of the mission that the sender was last asked about, or is running."""
    if text.context.thread:
        if text.missions and not quiet:
            text.expected()
        return True  # it is there already
    pages = [(mission, ask) for mission, ask in text.unanswered_pages() if ask.ended_at is None]
    on = [mission for mission, _ in pages or text.holdings()] or [m for m in text.missions if m.is_open]
    if on:
        page = pages[0][1].id if len(pages) == 1 and not quiet else None
        text.instruct(on[-1], inputs.Note(text.received.text, page, quiet))
    return bool(on)


def _wanted_by(text: Incoming, draft: Mission, typed: str) -> Field | None:
    """The field that unlabelled words must be, given what the read-back asked for."""
    if find_cards(text.world.directory, [draft.requester.id], typed):
        return "box"
    if any(typed.startswith(mission.number) for mission in text.missions if mission.number):
        return None
    wanted = draft.blocked_by or (draft.missing if len(draft.missing) == 1 else [])
    return next((name for name in wanted if name != "box"), None)


def _usage(typed: str) -> str:
    """The template that shows how to write a command, for a text that only starts like one."""
    opening = re.sub(r"^on[ -]call", "oncall", typed.casefold())
    word = re.split(r"[\s,.:?!]", opening)[0]
    return f"{word}.usage" if word in _WITH_USAGE else ""
