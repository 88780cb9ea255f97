"""A message that its writer has edited. What the edit changes is taken, and nothing is done twice."""

import re
from dataclasses import replace

from bot.directory.naming import bare
from bot.flows.lookup import Incoming, one_of
from bot.flows.model import inputs
from bot.flows.model.state import Mission
from bot.flows.routing import remarks, unread
from bot.flows.step import words
from bot.language.arguments import Arguments, Quoted
from bot.language.utterances import Answer, Noise, Remark, Request, Unclear
from bot.plans import Field

_FIXED = {"box", "needs", "agency"}  # once pages have gone


def take(text: Incoming) -> bool:
    """False if it is no edit, or can be taken as a new message with no harm."""
    if not (original := text.received.before):
        return False
    before, now = original.utterance, text.received.utterance
    if original.text == text.received.text:
        return True
    if isinstance(before, Noise | Remark | Unclear):
        return _correct_loose_words(text, original.text)
    if before == now:
        return True
    if isinstance(now, Answer) and now.code and isinstance(before, Answer):
        return False
    if isinstance(now, Quoted) and isinstance(before, Arguments) and now.word == before.word:
        return False
    if not (isinstance(before, Request) and isinstance(now, Request) and _correct(text, before, now)):
        _refuse(text, isinstance(before, Request))
    return True


def _correct(text: Incoming, before: Request, now: Request) -> bool:
    changed = {name: value for name, value in now.fields.items() if value != before.fields.get(name)}
    loose = now.loose if now.loose != before.loose else ""
    if not (found := one_of(_made_from(text, before), "amend")):
        return False
    (mission,) = found
    if mission.is_draft:
        text.instruct(mission, inputs.Describe(replace(now, fields=changed, loose=loose, terse=True)))
        return True
    if details := {name: value for name, value in changed.items() if name not in _FIXED}:
        text.instruct(mission, inputs.Amend(Request(details), text.received.text))
    if loose:
        text.instruct(mission, Quoted("tell", text=loose))
    is_dropped = before.fields.keys() - now.fields.keys() or (before.go and not now.go)
    return not (
        changed.keys() & _FIXED or is_dropped or (now.drill, now.alarm) != (before.drill, before.alarm)
    )


def _correct_loose_words(text: Incoming, before: str) -> bool:
    """They may have been taken for a field, as a bare address is when the read-back asks for one."""
    now = text.received.text
    for mission in [*filter(None, [text.draft]), *filter(text.is_mine, reversed(text.open))]:
        for name in (name for name, value in mission.fields.items() if value and name not in _FIXED):
            head, found, tail = before.partition(mission.fields[name])
            if found and (kept := re.fullmatch(rf"(?s){re.escape(head)}(.+){re.escape(tail)}", now)):
                request = Request({name: kept[1]})
                text.instruct(
                    mission, inputs.Describe(request) if mission.is_draft else inputs.Amend(request, now)
                )
                return True
    return False


def _made_from(text: Incoming, request: Request) -> list[Mission]:
    """Those that hold the most of what it said, and more than half."""

    def likeness(mission: Mission) -> int:
        return sum(_holds(mission, name, value) for name, value in request.fields.items())

    missions = [*filter(None, [text.draft]), *text.open]
    best = max(map(likeness, missions), default=0)
    return [mission for mission in missions if likeness(mission) == best > len(request.fields) // 2]


def _holds(mission: Mission, name: Field, value: str) -> bool:
    return bare(value) in (bare(mission.fields.get(name, "")), bare(mission.box) if name == "box" else None)


def _refuse(text: Incoming, is_request: bool) -> None:
    if unread.about(text):
        remarks.pass_on(text, quiet=True)
    text.reply(words("edit.not_taken", is_request=is_request and bool(text.open)))
