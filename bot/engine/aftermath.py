"""Texts and clicks that belong to time which was lost. None is obeyed, but a call for help still rings."""

from dataclasses import replace
from typing import Literal

from bot.engine import troubles
from bot.engine.work import Work
from bot.flows.lookup import Context
from bot.flows.model.inputs import Emergency
from bot.flows.model.people import Actor
from bot.flows.routing import Routing
from bot.flows.step import Outgoing, words
from store import counters, outbox

Fate = Literal[
    "",
    "apart",  # it is taken as any late text is, but no held mission takes it
    "shown",  # beside a held mission, and its sender is told so
    "handled",  # by the bot whose database was lost
    "past",  # and so long ago that not even a call for help rings
    "lost",  # it was typed under a Slack post of which there is no record
]
OLD = ("handled", "past")


def narrowed(context: Context, fate: Fate) -> Context:
    if fate != "apart":
        return context
    return replace(context, missions=[mission for mission in context.missions if not mission.hold])


async def restrain(work: Work, routing: Routing, fate: Fate) -> None:
    if fate in ("", "apart"):
        return
    routing.facts, routing.messages = [], []
    routing.instructions = [
        each for each in routing.instructions if isinstance(each.command, Emergency) and fate != "past"
    ]
    if routing.instructions:
        return
    if fate == "lost":
        routing.reply(words("hold.lost_post"))
    elif fate == "shown" and await troubles.is_worth_telling(work, f"missed:{routing.sender.key}"):
        routing.reply(words("hold.missed"), insist=False)


async def is_lost(work: Work, channel: str, post: str) -> bool:
    """Its buttons and its thread would be taken for those of whatever has its place now."""
    if not (post and (restored_at := work.world.restored_at)):
        return False
    since = await counters.read_moment(work.tx, counters.LOST_SINCE) or restored_at
    is_of_that_time = int(since.timestamp()) <= float(post) < restored_at.timestamp() // 1
    return is_of_that_time and not await outbox.mission_of_thread(work.tx, channel, post)


async def turn_back(work: Work, actor: Actor) -> None:
    out = Outgoing(work.world, actor)
    out.reply(words("hold.lost_post"))
    await work.deliver(out)
