"""Tells from what providers say of messages when a channel is out, and when it is back."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from types import SimpleNamespace

from bot.channels.base import Accepted, Delayed, Delivered, Outcome
from bot.engine import troubles
from bot.engine.work import Work
from bot.flows.model.effects import Priority
from bot.flows.model.state import Mission
from bot.flows.step import words
from store import outbox

_TOO_LONG = timedelta(seconds=30)  # for a page to keep failing
_MANY_TRIES = 15  # for anything else
_STEADY = timedelta(seconds=45)  # with no failure, after a success; longer than the pause between tries

Row = SimpleNamespace  # of the outbox, as the reports so far have left it


async def follow(work: Work, news: Sequence[tuple[Row, Outcome]], missions: Mapping[str, Mission]) -> None:
    """A trouble's own messages can end an outage but never begin one, so troubles do not breed."""
    good = [row for row, outcome in news if isinstance(outcome, Accepted | Delivered)]
    keys = {key for row in good for key in (_key(row.channel), _key(row.channel, row.address))}
    await troubles.end(work, *keys, after=_STEADY)
    for row, outcome in news:
        mission = missions.get(row.mission)
        if not isinstance(outcome, Delayed) or (mission and mission.trouble):
            continue
        is_awaited = row.priority <= Priority.PAGE
        is_long = row.attempts > 1 and work.now - row.created_at >= _TOO_LONG
        if outcome.needs_mending or row.attempts >= _MANY_TRIES or (is_awaited and is_long):
            to = row.address if outcome.unreachable else ""
            await troubles.begin(
                work,
                _key(row.channel, to),
                words("trouble", by=row.channel, to=to, reason=outcome.reason),
                broken=row.channel,
                area=mission.requester.area if mission else "",
                is_urgent=is_awaited and not to,
            )


async def review(work: Work) -> None:
    """An address to which nothing is waiting any more may never be tried again."""
    for name in await troubles.keys_of(work, "address"):
        channel, _, to = name.partition(":")
        if not await outbox.is_waiting_for(work.tx, channel, to):
            await troubles.end(work, _key(channel, to))


def _key(channel: str, to: str = "") -> str:
    return f"address:{channel}:{to}" if to else f"{channel} outage"
