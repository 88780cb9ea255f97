"""What a channel registers, what it is given, and the ways in which a send can end."""

from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from aiohttp import ClientSession

from bot.clock import Clock
from bot.directory.model import Directory
from bot.flows.model.channels import Traits
from bot.flows.model.effects import Message, Words
from bot.flows.model.state import Mission
from bot.settings import Settings
from message_templates import Catalog
from store.database import Database

Payload = Mapping[str, Any]


@dataclass(frozen=True)
class Outbound:
    """One attempt at one row of the outbox."""

    id: int
    attempt: int
    to: str
    payload: Payload
    pace: str = ""  # names the rate limit that it counts against
    doubtful: bool = False  # an earlier attempt may have gone through
    post: tuple[str, str] | None = None  # the Slack channel and message to edit
    parent: tuple[str, str] | None = None  # and the one to reply under
    files: Sequence[tuple[str, bytes]] = ()  # to attach, by name


@dataclass(frozen=True)
class Accepted:
    provider_id: str = ""
    channel: str = ""  # where Slack put it
    is_queued: bool = False  # it was found still waiting at the provider, long after it was taken


@dataclass(frozen=True)
class Delivered:
    is_proved: bool = True  # false of a call that ended with no key: it may have been voicemail


@dataclass(frozen=True)
class Refused:
    """This recipient cannot be reached this way."""

    reason: str
    opted_out: bool = False
    # Unless it is surely the recipient's, it is an outage when others fail alike: see bot.engine.outages.
    blame: Literal["recipient", "likely", "unknown"] = "recipient"


@dataclass(frozen=True)
class Delayed:
    """The provider's trouble, not the recipient's. The message is tried again."""

    reason: str
    doubtful: bool = False  # it may have gone through all the same
    retry_after: float = 0
    needs_mending: bool = False  # waiting will not cure it
    unreachable: bool = False  # and it is only this address, so a ladder need not wait for it
    pause: float = 0  # seconds before this one message is tried again
    is_quiet: bool = False  # nothing is wrong, but it must go again


Outcome = Accepted | Delivered | Refused | Delayed


class Adapter(Protocol):
    """Sends through one provider."""

    timeout: float  # seconds that one attempt may take
    most_at_once: int
    most_merged: int  # characters

    async def send(self, message: Outbound) -> Outcome: ...

    def cost(self, message: Outbound) -> float:
        """How many seconds of its rate limit a send uses up."""


class Wording(Protocol):
    """Fills in templates. A channel's own folder of them comes before `text`."""

    mission: Mission | None

    def say(self, channel: str, said: Words, message: Message, **instead: Any) -> str:
        """With the reader's reply code, and without the secrets that they may not see."""

    def marked(self, channel: str, text: str) -> str:
        """With DRILL before it, if it is of one."""


@dataclass(frozen=True)
class Setup:
    """What an adapter is made from."""

    settings: Settings
    session: ClientSession
    database: Database
    catalog: Catalog
    clock: Clock
    signing_key: bytes
    stack: AsyncExitStack  # closed when the bot stops
    adapters: dict[str, Adapter] = field(default_factory=dict)  # complete before the first send


@dataclass(frozen=True)
class Checkup:
    """What `runcard doctor` gives a channel's check, which must send nobody anything."""

    settings: Settings
    session: ClientSession
    directory: Directory
    patience: float  # seconds, for each request


Level = Literal["ok", "warning", "fault"]
Said = tuple[Level, str]


def out_of_reach(error: Exception) -> Said:
    return "fault", f"It cannot be reached ({type(error).__name__}). Check its address and the network."


def as_text(wording: Wording, message: Message) -> list[Payload]:
    channel = message.to.channel
    return [{"text": wording.marked(channel, wording.say(channel, message.words, message))}]


@dataclass(frozen=True, kw_only=True)
class Channel:
    """All that the rest of the bot knows of a channel."""

    name: str  # it is stored, and labels the metrics, so it never changes
    rank: int  # a page tries the lower first
    connect: Callable[[Setup], Awaitable[Adapter | None]] | None  # gives None where it is not set up
    traits: Traits = field(default_factory=Traits)
    compose: Callable[[Wording, Message], Sequence[Payload]] = as_text  # each is one row of the outbox
    fields: tuple[str, ...] = ()  # what its payloads hold besides `text`
    # Once any of its settings is given: all that it needs, by name.
    requires: Callable[[Settings], Mapping[str, object]] = lambda settings: {}
    provider: str = ""  # as `runcard doctor` calls it
    check: Callable[[Checkup], AsyncIterator[Said]] | None = None
    pace: Callable[[Message], str] = lambda message: ""  # names a rate limit, if not the whole channel's
    doubt_pause: float = 0  # seconds before a send that may have gone through is made again
    is_prompt: bool = False  # its pages are leased as they are written, which saves a wait for the disk
    leaves_first: bool = False  # of all that one transaction sends
    is_spoken_back: bool = False  # on the call under way, and so is never in the outbox
    is_metered: bool = False  # each message is billed, so a flood or a machine gets no reply by it
