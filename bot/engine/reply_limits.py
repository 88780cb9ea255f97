"""Decides when a text gets no reply, so that neither two machines nor a flood can run up the bill."""

from collections.abc import Callable
from datetime import timedelta
from zlib import crc32

from bot.channels.registry import REGISTERED
from bot.engine.work import Work
from bot.flows.model.effects import Message
from bot.flows.model.people import Actor
from bot.flows.routing import Routing
from bot.language.utterances import Noise
from store import senders

_MOST_UNPROMPTED = 5
_MOST_ANSWERED = 200  # of one phone's texts
_MOST_STRANGERS = 200  # who are answered in a day
_MOST_GUESSES = 3
_AN_HOUR, _A_DAY = timedelta(hours=1), timedelta(days=1)
_A_COMMAND = 3  # words at most, such as STATUS 26-0001, which a person may well repeat

Suppressed = Callable[[Message], bool]  # true of what is not to be sent


async def is_flooding(work: Work, sender: str) -> bool:
    """Counts a text. The count's lock also makes one sender's texts take turns among processes."""
    return await _count(work, f"texts:{sender}", _AN_HOUR) > _MOST_ANSWERED


async def may_answer_stranger(work: Work, sender: str, needs_help: bool) -> bool:
    """The answer says whom to call. Calls for help are counted apart, so no other text uses theirs up."""
    if needs_help:
        return await _count(work, f"stranger in need:{sender}", _AN_HOUR) <= _MOST_UNPROMPTED
    return (
        await _count(work, f"stranger:{sender}", _A_DAY) == 1
        and await _count(work, "strangers", _A_DAY) <= _MOST_STRANGERS
    )


async def may_take_a_message(work: Work, stranger: str, needs_help: bool) -> bool:
    """So that machines that ring every number cannot keep dispatch busy. Sound and words count apart."""
    kind = "messages in need" if needs_help else "messages"
    return (
        await _count(work, f"{kind}:{stranger}", _A_DAY) <= 2 * _MOST_GUESSES
        and await _count(work, kind, _A_DAY) <= _MOST_STRANGERS
    )


async def may_try_a_code(work: Work, stranger: Actor) -> bool:
    """So that strangers who guess at codes cannot keep dispatch busy."""
    return (
        REGISTERED[stranger.via.channel].is_metered
        and await _count(work, f"guesses:{stranger.sender}", _A_DAY) <= _MOST_GUESSES
        and await _count(work, "guesses", _A_DAY) <= _MOST_STRANGERS
    )


async def suppressed(work: Work, routing: Routing, flooding: bool) -> Suppressed:
    actor = routing.received.actor
    is_metered = REGISTERED[actor.via.channel].is_metered
    if is_metered and flooding:
        return lambda message: REGISTERED[message.to.channel].is_metered
    if is_metered and await _seems_a_machine(work, routing):
        return lambda message: message.to.to == actor.sender
    return nothing


def nothing(message: Message) -> bool:
    return False


async def _seems_a_machine(work: Work, routing: Routing) -> bool:
    received = routing.received
    key = f"unprompted:{received.actor.sender}"
    if isinstance(received.utterance, Noise) and not routing.messages:
        return False
    if routing.is_idle and not routing.is_on_a_live_mission:
        return await _count(work, key, _AN_HOUR) > _MOST_UNPROMPTED
    await senders.clear_tally(work.tx, key)
    # An auto-reply can happen to read as a request or an order. It gives itself away by never changing.
    return (routing.is_idle or len(received.text.split()) > _A_COMMAND) and (
        await _count(work, f"{key}:{crc32(received.text.encode())}", _AN_HOUR) > _MOST_UNPROMPTED
    )


async def _count(work: Work, key: str, within: timedelta) -> int:
    return await senders.tally(work.tx, key, work.now, work.now + within)
