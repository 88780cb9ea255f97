"""Where every input comes in: each sender's in turn and not too many, and none lost to a fault of ours."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from datetime import datetime
from functools import partial
from weakref import WeakValueDictionary
from zlib import crc32

import structlog

from bot.engine import calls, intake, metrics, troubles, unreadable
from bot.engine.calls import Turn
from bot.engine.engine import Engine
from bot.engine.intake import Click, Key, Text
from bot.engine.records import UnreadableMission
from bot.engine.work import Work
from bot.flows.model.people import Actor, identify
from bot.flows.opening.secrecy import veil_for
from bot.flows.step import Outgoing, words
from bot.flows.telling import housekeeping
from store import senders
from store.errors import Unavailable

Input = Text | Click | Key | Turn

_MOST_APOLOGIES = 5  # an hour to one sender, who may be a machine

log = structlog.get_logger()


class Flood(Exception):
    """The sender is over the limit, and the text was not taken."""


class RateLimit:
    """Counts each sender's texts in the current minute. It is in memory, so that a refusal costs nothing."""

    def __init__(self, most: int) -> None:
        self.most = most
        self._minute, self._counts = 0, Counter[str]()
        self._seen: set[int] = set()  # the texts that came past the limit

    def excess(self, sender: str, at: datetime, text: str) -> int:
        """How far over the limit this text puts its sender. A call for help is over it only as a repeat."""
        if (minute := int(at.timestamp() // 60)) != self._minute:
            self._minute, self._counts, self._seen = minute, Counter(), set()
        if self._counts[sender] >= self.most and (key := hash((sender, text))) not in self._seen:
            self._seen.add(key)
            if intake.may_be_a_call_for_help(text):
                return 0
        self._counts[sender] += 1
        return max(self._counts[sender] - self.most, 0)


class Inputs:
    def __init__(self, engine: Engine, most_a_minute: int) -> None:
        self.engine, self.limit = engine, RateLimit(most_a_minute)
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def admit(self, text: Text, complete: Callable[[Text], Awaitable[Text]] | None = None) -> None:
        """Takes a text as it arrives, or raises `Flood`. Its sender's next waits while it is completed."""
        if excess := self.limit.excess(text.sender, self.engine.clock.now(), text.text):
            metrics.INPUTS.labels(text.via.channel, "refused").inc()
            if excess == 1:
                log.warning("flood", sender=text.sender)
                await self.engine.run(partial(_report_flood, text=text, most=self.limit.most))
            raise Flood
        async with self._turn_of(text.sender):
            await self._take(await complete(text) if complete else text)

    async def take(self, given: Input) -> str:
        """Returns, once it is on disk, what to say on the call that it came from. May raise `Unavailable`."""
        async with self._turn_of(given.sender):
            return await self._take(given)

    def _turn_of(self, sender: str) -> asyncio.Lock:
        """Keeps one sender's inputs in order, and all but one of them out of everyone else's way."""
        return self._turns.setdefault(sender, asyncio.Lock())

    async def _take(self, given: Input) -> str:
        given = given.redacted() if isinstance(given, Text | Turn) else given
        result = "unavailable"
        try:
            with metrics.INPUT_SECONDS.time():
                spoken = await self.engine.queue.take(partial(_take, given=given))
            result = "taken"
        except Unavailable:
            raise
        except Exception as error:
            log.exception("input set aside", input=given.id)
            spoken = await self.engine.run(partial(_set_aside, given=given, error=error))
            result = "set aside"
        finally:
            metrics.INPUTS.labels(given.via.channel, result).inc()
        return spoken


async def _take(work: Work, given: Input) -> str:
    work.passed_over.clear()  # another input may have shared the transaction
    logged, changed = len(work.events), set(work.changed)
    spoken = await (calls.take(work, given) if isinstance(given, Turn) else intake.take(work, given))
    touched = {mission.id: mission for mission, _ in work.events[logged:]}
    takers = (work.changed - changed | touched.keys()) - {m.id for m in touched.values() if m.is_blank}
    if work.passed_over and not takers:
        await _pass_on(work, given, work.passed_over)
    return spoken


async def _pass_on(work: Work, given: Input, missions: set[str]) -> None:
    if not isinstance(given, Text) or given.addressed:  # talk in a thread is seen there
        for mission_id in sorted(missions):
            await unreadable.pass_on(work, mission_id, _sender_of(work, given), given.text)


async def _set_aside(work: Work, given: Input, error: Exception) -> str:
    if await senders.note_input(work.tx, given.id, work.now):
        text, fault = veil_for(work.world).over((given.text, repr(error)))
        await senders.put_aside(work.tx, given.id, work.now, given.sender, text, fault)
        actor = _sender_of(work, given)
        if isinstance(error, UnreadableMission):
            await _pass_on(work, given, {error.mission_id})
        elif actor.is_listed or isinstance(given, Key | Turn):
            if await troubles.is_worth_telling(work, f"aside:{given.sender}", _MOST_APOLOGIES):
                await _send_to_dispatch(work, actor, "set_aside")
            said = words("set_aside.alert", who=actor.name, text=text)
            needs_help = intake.may_be_a_call_for_help(given.text)  # and so is of no kind that has a limit
            key = f"help {crc32(f'{given.sender} {text}'.encode())}" if needs_help else f"input:{given.id}"
            await troubles.begin(work, key, said, is_urgent=needs_help, is_passing=True)
    return "" if isinstance(given, Turn) else " ".join(work.outbox.spoken)


async def _report_flood(work: Work, text: Text, most: int) -> None:
    actor = _sender_of(work, text)
    if actor.is_listed and await troubles.is_worth_telling(work, f"flood:{text.sender}"):
        await _send_to_dispatch(work, actor, "flood")
        said = words("flood.alert", who=actor.name, most=most)
        await troubles.begin(work, f"flood:{text.sender}", said, is_passing=True)


def _sender_of(work: Work, given: Input) -> Actor:
    channel = "" if isinstance(given, Key | Turn) else given.slack_channel
    return identify(work.world.directory, given.sender, given.via, channel)


async def _send_to_dispatch(work: Work, actor: Actor, template: str) -> None:
    out = Outgoing(work.world, actor)
    out.reply(words(template, phone=housekeeping.number_to_call(work.world)), insist=False)
    await work.deliver(out)
