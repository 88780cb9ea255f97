"""Who is looking. A link or a cookie proves only a name; the directory says each time what it may see."""

import hmac
from base64 import b32decode, b32encode
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Literal

from bot.board.scope import Scope
from bot.engine.work import Work
from bot.flows.filings.readers import readable_by
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address, identify
from bot.flows.model.state import Mission
from store import sign_outs, tokens
from store.database import Record

LINK_LIFE = timedelta(minutes=15)
SHIFT = timedelta(hours=12)  # that a person stays in
WALL_LIFE = timedelta(days=400)  # the longest that a browser keeps a cookie; each page renews it

_MAC = 16  # bytes

Use = Literal["entry", "shift", "link", "cookie", "papers", "founding"]

# The bytes of a seal's time, and its ticks in a second. Some must be told from a sign-out of the same second.
_COARSE, _FINE = (5, 1), {"entry": (6, 1000), "shift": (6, 1000)}


class Seal:
    """Signs a subject until a time. Letters and digits only, so that no messaging app breaks the link."""

    def __init__(self, key: bytes) -> None:
        self._key = key

    def close(self, use: Use, subject: str, until: datetime) -> str:
        size, ticks = _FINE.get(use, _COARSE)
        body = int(until.timestamp() * ticks).to_bytes(size) + subject.encode()
        return b32encode(self._mac(use, body) + body).decode().rstrip("=").lower()

    def open(self, use: Use, sealed: str, now: datetime) -> str:
        """The subject, or nothing if it is forged, lapsed or meant for another use."""
        return found[0] if (found := self.read(use, sealed, now)) else ""

    def read(self, use: Use, sealed: str, now: datetime) -> tuple[str, datetime] | None:
        """As `open`, with the time at which it lapses."""
        try:
            raw = b32decode(sealed.upper() + "=" * (-len(sealed) % 8))
        except ValueError:
            return None
        mac, body, (size, ticks) = raw[:_MAC], raw[_MAC:], _FINE.get(use, _COARSE)
        if not hmac.compare_digest(mac, self._mac(use, body)):
            return None
        until = datetime.fromtimestamp(int.from_bytes(body[:size]) / ticks, UTC)
        return (body[size:].decode(), until) if now < until else None

    def mark(self, text: str) -> str:
        """What only this installation could have written about the text."""
        return hmac.digest(self._key, f"mark {text}".encode(), "sha256")[:_MAC].hex()

    def _mac(self, use: Use, body: bytes) -> bytes:
        return hmac.digest(self._key, f"board {use} ".encode() + body, "sha256")[:_MAC]


@dataclass(frozen=True)
class Pass:
    """What a link or a cookie proves."""

    subject: str
    issued: datetime
    may_act: bool = False

    @property
    def sender(self) -> str:
        """Who it is that would sign out everywhere."""
        return self.subject if self.subject.startswith("#") else self.subject.partition(" ")[0]


def person(sender: str, slack_channel: str) -> str:
    """The subject for a phone or a Slack user, who may be known only by the channel that they typed in."""
    return f"{sender} {slack_channel}".strip()


def display(token: str) -> str:
    return f"#{tokens.digest(token)}"


def at_desk(token: str, name: str) -> str:
    """The subject for whoever has sat down at a center's own computer, and given their name."""
    return f"{display(token)} {name}"


def acting_as(token: Record, world: World) -> Actor | None:
    """A token stands for its dispatch center for as long as that is listed."""
    center = world.directory.agencies.get(token.center)
    if center is None or center.kind == "department":
        return None
    key = f"api:{center.id}:{token.name}"
    return Actor(key, f"{center.name} ({token.name})", token.name, Address("api", key), centers=(center.id,))


@dataclass(frozen=True)
class Viewer:
    name: str
    scope: Scope
    is_wall: bool = False
    actor: Actor | None = None
    may_act: bool = False

    def reads(self, mission: Mission, world: World) -> frozenset[str]:
        """The agencies whose papers are shown. A wall shows nobody's."""
        return readable_by(self.actor, mission, world) if self.actor else frozenset()


@dataclass(frozen=True)
class Admission:
    """All that decides who may look, as of one moment."""

    world: World
    walls: dict[str, Record]
    desks: dict[str, Record]
    signed_out: dict[str, datetime]  # when, by phone or Slack user

    @staticmethod
    async def read(work: Work) -> "Admission":
        rows = await tokens.listed(work.tx)
        walls, desks = ({f"#{r.digest}": r for r in rows if r.kind == kind} for kind in ("wall", "desk"))
        return Admission(work.world, walls, desks, await sign_outs.read(work.tx))

    def viewer(self, shown: Pass) -> Viewer | None:
        if wall := self.walls.get(shown.subject):
            if not wall.center:
                return Viewer(wall.name, Scope(everything=True), is_wall=True)
            center = acting_as(wall, self.world)
            return Viewer(wall.name, Scope.of(center, self.world), is_wall=True) if center else None
        actor, signed_out = self._actor(shown.subject), self.signed_out.get(shown.sender)
        if not (actor and actor.is_listed) or (signed_out and shown.issued <= signed_out):
            return None
        return Viewer(actor.name, Scope.of(actor, self.world), actor=actor, may_act=shown.may_act)

    def _actor(self, subject: str) -> Actor | None:
        first, _, rest = subject.partition(" ")
        if not (desk := self.desks.get(first)):
            return identify(self.world.directory, first, Address("console", first), rest)
        if not (rest and (center := acting_as(desk, self.world))):
            return None
        key, name = f"desk:{desk.name}:{rest}", f"{rest} at {self.world.directory.name_of(desk.center)}"
        return replace(center, key=key, name=name, sender=key, via=Address("console", key))
