"""A text that arrives late must not undo what its sender has said since.

Slack delivers an event again for minutes, and missed texts are fetched later still. So the time at which
each person last said yes or no to a thing is kept, and a late text is held against it.
"""

from datetime import datetime, timedelta

from bot.engine.work import Work
from bot.flows.model.inputs import CallOff, Respond
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.routing import Routing
from bot.flows.step import words
from bot.language.arguments import Add, Arguments, Upgrade
from bot.language.messages import sounds_like_stopping
from bot.language.utterances import Request
from store import senders

_AID = "aid"  # the subject of a request, and of a call-off
_AGREES = {"yes": True, "approve": True, "no": False, "unable": False, "deny": False}
_A_MOMENT = timedelta(milliseconds=1)  # of two in one second, the one that came on time counts as the later
_KEPT = timedelta(days=1)


async def weigh(work: Work, routing: Routing, sent_by: datetime | None) -> bool:
    """Takes back an answer or a call-off that is overtaken. True of a request that is, which must wait."""
    actor, said, typed = routing.sender, routing.received.utterance, routing.received.text
    overtaken = [
        each
        for each in routing.instructions
        if isinstance(each.command, Respond)
        and await answer(work, actor, each.mission, each.command, sent_by)
    ]
    if (isinstance(said, Arguments) and said.word == "disregard") or sounds_like_stopping(typed):
        is_named = isinstance(said, Arguments) and bool(said.about)
        if await _is_overtaken(work, actor, _AID, False, sent_by) and not is_named:
            overtaken += [each for each in routing.instructions if isinstance(each.command, CallOff)]
    elif isinstance(said, Add | Upgrade) or (isinstance(said, Request) and said.go):
        return await _is_overtaken(work, actor, _AID, True, sent_by)
    if overtaken:
        routing.instructions = [each for each in routing.instructions if each not in overtaken]
        routing.reply(words("overtaken", text=typed))
    return False


async def answer(
    work: Work, actor: Actor, mission: Mission, given: Respond, sent_by: datetime | None = None
) -> bool:
    """Notes an answer. True if its sender has since given the other."""
    agrees = _AGREES.get(given.answer.verdict)
    subject = f"{mission.id}:{given.ask}"
    return agrees is not None and await _is_overtaken(work, actor, subject, agrees, sent_by)


async def _is_overtaken(
    work: Work, actor: Actor, subject: str, agrees: bool, sent_by: datetime | None
) -> bool:
    key, at = f"said:{actor.key}:{subject}", sent_by or work.now + _A_MOMENT
    await senders.hold(work.tx, f"{key}:{agrees}", at + _KEPT)
    return bool(sent_by) and await senders.is_held(work.tx, f"{key}:{not agrees}", at + _KEPT)
