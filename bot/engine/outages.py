"""Tells from what providers say of messages when a channel is out or behind, and when it is back."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count, takewhile
from types import SimpleNamespace

from bot.channels.base import Accepted, Delayed, Delivered, Outcome, Refused
from bot.engine import troubles
from bot.engine.work import Work
from bot.flows.model.effects import Priority
from bot.flows.model.state import Mission
from bot.flows.step import words
from store import lanes, outbox, traffic

BEHIND = timedelta(minutes=1)  # a page that has queued for so long is a trouble

_CAUGHT_UP = timedelta(seconds=20)
_TOO_LONG = timedelta(seconds=30)  # for a page to keep failing
_MANY_TRIES = 15  # for anything else
_STEADY = timedelta(seconds=45)  # with no failure, after a success; longer than the pause between tries
_ALIKE = {"unknown": 3, "likely": 5}  # addresses that fail in a row for one reason, and so show an outage
_LATELY = timedelta(minutes=10)
_SECOND_LOOK = 10  # seconds in which others may fail alike
_MOST_LOOKS = 3  # where others failed alike, so that the end of an outage loses no message
_PROBE = timedelta(seconds=30)  # between paid tries on a channel that takes messages and gives them back

Row = SimpleNamespace  # of the outbox, as the reports so far have left it


async def judge(
    work: Work, row: Row, refusal: Refused, by_receipt: bool, batch: Mapping[int, Row]
) -> Outcome:
    """Whose failure a refusal is. When everyone fails alike it is the provider's, whatever its code.

    A code that nobody has seen is held once, so that no agency is passed over before a pattern can show.
    """
    if refusal.blame == "recipient":
        return refusal
    row.payload = row.payload | {"refusal": refusal.reason}
    known = {each.id: each for each in await traffic.latest(work.tx, row.channel)} | dict(batch)
    tried = [each for each in known.values() if each.channel == row.channel and each.tried_at]
    tried.sort(key=lambda each: (each.tried_at, each.id), reverse=True)
    good = [outbox.DELIVERED] if by_receipt else [outbox.DELIVERED, outbox.ACCEPTED]
    since = list(takewhile(lambda each: each.state not in good and work.now - each.tried_at < _LATELY, tried))

    def alike(rows: Sequence[Row | outbox.Row]) -> bool:
        addresses = {each.address for each in rows if each.payload.get("refusal") == refusal.reason}
        return len(addresses) >= _ALIKE[refusal.blame]

    is_ongoing = row.id in {each.id for each in since}  # or else a later message got through
    if is_ongoing and (alike(since) or await troubles.stands(work, _key(row.channel, by_receipt))):
        return Delayed(refusal.reason, needs_mending=True)
    looks = row.payload.get("looks", 0)
    if refusal.blame != "unknown" or looks >= (_MOST_LOOKS if alike(tried) else 1):
        return refusal
    row.payload = row.payload | {"looks": looks + 1}
    return Delayed(refusal.reason, pause=_SECOND_LOOK)


async def next_probe(work: Work, channel: str, batch: Mapping[int, Row]) -> datetime:
    """Each try is billed, so the messages that a channel gives back take turns, however many they are."""
    waiting = {each.id: each for each in await traffic.held_up(work.tx, channel)} | dict(batch)
    dues = (each.due for each in waiting.values() if (each.channel, each.state) == (channel, outbox.QUEUED))
    taken = {round((due - work.now) / _PROBE) for due in dues}
    return work.now + _PROBE * next(turn for turn in count(1) if turn not in taken)


async def follow(work: Work, news: Sequence[tuple[Row, Outcome]], missions: Mapping[str, Mission]) -> None:
    """A trouble's own messages can end an outage but never begin one, so troubles do not breed."""
    keys, mended = set(), set()
    for row, outcome in news:
        if isinstance(outcome, Accepted | Delivered):
            keys |= {_key(row.channel), _address_key(row.channel, row.address)}
        if isinstance(outcome, Delivered):
            keys.add(_key(row.channel, by_receipt=True))
            mended.update([row.channel] * ("given_back" in row.payload))
    ending = await troubles.end(work, *keys, after=_STEADY)
    for channel in {row.channel for row, _ in news}:
        if channel in mended:
            await traffic.hasten(work.tx, channel, work.now, work.now, Priority.UPKEEP)
        elif _key(channel, by_receipt=True) in ending:  # perhaps only some carriers pass, so not all at once
            await traffic.hasten(work.tx, channel, work.now, work.now - _PROBE, Priority.PAGE)
    for row, outcome in news:
        mission = missions.get(row.mission)
        if isinstance(outcome, Delayed) and not (outcome.is_quiet or (mission and mission.trouble)):
            await _begin_if_lasting(work, row, outcome, mission.requester.area if mission else "")


async def _begin_if_lasting(work: Work, row: Row, outcome: Delayed, area: str) -> None:
    is_awaited = row.priority <= Priority.PAGE
    is_long = row.attempts > 1 and work.now - row.created_at >= _TOO_LONG and not outcome.pause
    is_long |= timedelta(seconds=outcome.retry_after) >= BEHIND
    if outcome.needs_mending or row.attempts >= _MANY_TRIES or (is_awaited and is_long):
        to = row.address if outcome.unreachable else ""
        await troubles.begin(
            work,
            _address_key(row.channel, to) if to else _key(row.channel, "given_back" in row.payload),
            words("trouble", by=row.channel, to=to, reason=outcome.reason),
            broken=row.channel,
            area=area,
            is_urgent=is_awaited and not to,
        )


async def watch_queues(work: Work, channels: Collection[str]) -> None:
    """Pages that wait behind a rate limit fail nowhere, so only their age can show it."""
    behind, spent = await troubles.keys_of(work, "queue"), await lanes.read(work.tx)
    for channel in channels:
        is_limited = any(until > work.now.timestamp() for until in spent.get(channel, {}).values())
        if is_limited or channel in behind:
            due_by = work.now - (_CAUGHT_UP if channel in behind else BEHIND)
            if await traffic.has_waited(work.tx, channel, due_by, Priority.PAGE):
                await report_queue(work, channel)
            elif channel in behind:
                await troubles.end(work, f"queue:{channel}", after=_STEADY)


async def report_queue(work: Work, channel: str) -> None:
    await troubles.begin(
        work, f"queue:{channel}", words("backlog", by=channel), broken=channel, is_urgent=True
    )


async def review(work: Work) -> None:
    """An address to which nothing is waiting any more may never be tried again."""
    for name in await troubles.keys_of(work, "address"):
        channel, _, to = name.partition(":")
        if not await traffic.is_waiting_for(work.tx, channel, to):
            await troubles.end(work, _address_key(channel, to))


def _key(channel: str, by_receipt: bool = False) -> str:
    """That a provider takes messages does not end an outage in which it took them all along."""
    return f"{channel} undelivered" if by_receipt else f"{channel} outage"


def _address_key(channel: str, to: str) -> str:
    return f"address:{channel}:{to}"
