"""What every channel takes, and the ways in which a send can end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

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


@dataclass(frozen=True)
class Delivered:
    pass


@dataclass(frozen=True)
class Refused:
    """This recipient cannot be reached this way."""

    reason: str
    opted_out: bool = False


@dataclass(frozen=True)
class Delayed:
    """The provider's trouble, not the recipient's. The message is tried again."""

    reason: str
    doubtful: bool = False  # it may have gone through all the same
    retry_after: float = 0
    needs_mending: bool = False  # waiting will not cure it
    unreachable: bool = False  # and it is only this address, so a ladder need not wait for it


Outcome = Accepted | Delivered | Refused | Delayed


class Channel(Protocol):
    timeout: float  # seconds that one attempt may take
    most_at_once: int
    most_merged: int  # characters

    async def send(self, message: Outbound) -> Outcome: ...

    def cost(self, message: Outbound) -> float:
        """How many seconds of its rate limit a send uses up."""
