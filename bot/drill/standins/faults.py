"""The ways a vendor fails, and the switches that turn them on."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass

from aiohttp import web


@dataclass(frozen=True)
class Refuse:
    """An HTTP or SMTP status, with Twilio's error code or Slack's error name."""

    status: int = 503
    code: int | str = ""
    retry_after: int = 0


@dataclass(frozen=True)
class Drop:
    """The connection is cut with no answer, before or after the vendor has acted on the request."""

    accepted: bool = False


@dataclass(frozen=True)
class Hang:
    """No answer until the sender gives up or the fault is cleared; then as `Drop`."""

    accepted: bool = False


@dataclass(frozen=True)
class Undelivered:
    """A text is accepted, and reported undelivered `after` so many seconds."""

    code: int = 30003
    after: float = 0


@dataclass(frozen=True)
class Receipts:
    """A text arrives, but its status callbacks are these: late, twice, out of order or none."""

    statuses: tuple[str, ...] = ("sent", "delivered")
    after: float = 0


@dataclass(frozen=True)
class NoAnswer:
    """A call rings out, or ends at once as `busy` or `failed`."""

    status: str = "no-answer"


Fault = Refuse | Drop | Hang | Undelivered | Receipts | NoAnswer


def slack_error(name: str) -> Refuse:
    """Slack answers 200 and names the error, such as is_archived or token_revoked."""
    return Refuse(200, name)


def unlisted_slack_error() -> Refuse:
    """A passing one, by a name that no list of ours has."""
    return slack_error("team_added_to_org")


def relay_denied() -> Refuse:
    """A mail server that takes the sender, and then refuses each recipient."""
    return Refuse(554, "5.7.1 Relay access denied")


def rate_limited(seconds: int = 1) -> Refuse:
    return Refuse(429, "ratelimited", seconds)


@dataclass
class _Switch:
    fault: Fault
    to: str | None
    kind: str | None
    times: int | None


class Faults:
    """One vendor's switches. `kind` is sms, call, list, media or setup at Twilio, and a method at Slack."""

    def __init__(self) -> None:
        self.struck = 0  # requests, ever
        self._switches: list[_Switch] = []
        self._hung: dict[asyncio.Event, Fault] = {}

    def add(
        self, fault: Fault, *, to: str | None = None, kind: str | None = None, times: int | None = None
    ) -> None:
        """For one address or all, one kind or all, a few times or until cleared. The latest switch wins."""
        if kind is None:
            kind = {Undelivered: "sms", Receipts: "sms", NoAnswer: "call"}.get(type(fault))
        self._switches.insert(0, _Switch(fault, to, kind, times))

    def remove(self, *, to: str | None = None, kind: str | None = None) -> None:
        """Turns off the switches that were added for just this address and kind."""
        self._keep([switch for switch in self._switches if (switch.to, switch.kind) != (to, kind)])

    def clear(self) -> None:
        self._keep([])

    def _keep(self, switches: list[_Switch]) -> None:
        self._switches = switches
        for release, fault in self._hung.items():
            if not any(switch.fault is fault for switch in switches):
                release.set()

    def is_on(self, *, to: str, kind: str) -> bool:
        return self._find(kind, (to,)) is not None

    def take(self, kind: str, *addresses: str) -> Fault | None:
        """The fault that befalls one request."""
        switch = self._find(kind, addresses)
        self.struck += switch is not None
        if switch and switch.times:
            switch.times -= 1
        return switch.fault if switch else None

    def _find(self, kind: str, addresses: tuple[str, ...]) -> _Switch | None:
        live = (switch for switch in self._switches if switch.times != 0)
        return next((s for s in live if s.kind in (None, kind) and s.to in (None, *addresses)), None)

    @property
    def may_hang(self) -> bool:
        return any(isinstance(switch.fault, Hang) for switch in self._switches)

    @property
    def hanging(self) -> int:
        """How many requests are being kept waiting."""
        return sum(not release.is_set() for release in self._hung)

    async def befall(self, fault: Drop | Hang, accept: Callable[[], object]) -> None:
        """All of a `Drop` or `Hang` but the cutting of the connection."""
        if fault.accepted:
            accept()
        if isinstance(fault, Hang):
            release = asyncio.Event()
            self._hung[release] = fault
            try:
                await release.wait()
            finally:
                del self._hung[release]


def cut(request: web.Request) -> web.Response:
    if request.transport:
        request.transport.abort()
    return web.Response(status=503)  # never written
