"""Who is looking. A link or a cookie proves only a name; the directory says each time what it may see."""

import hmac
from base64 import b32decode, b32encode
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from bot.board.scope import Scope
from bot.engine.work import Work
from bot.flows.filings.readers import readable_by
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address, identify
from bot.flows.model.state import Mission
from store import tokens
from store.database import Record

LINK_LIFE = timedelta(minutes=15)
SHIFT = timedelta(hours=12)  # that a person stays in
WALL_LIFE = timedelta(days=400)  # the longest that a browser keeps a cookie; each page renews it

_MAC, _TIME = 16, 5  # bytes

Use = Literal["link", "cookie", "papers"]


class Seal:
    """Signs a subject until a time. Letters and digits only, so that no messaging app breaks the link."""

    def __init__(self, key: bytes) -> None:
        self._key = key

    def close(self, use: Use, subject: str, until: datetime) -> str:
        body = int(until.timestamp()).to_bytes(_TIME) + subject.encode()
        return b32encode(self._mac(use, body) + body).decode().rstrip("=").lower()

    def open(self, use: Use, sealed: str, now: datetime) -> str:
        """The subject, or nothing if it is forged, lapsed or meant for another use."""
        try:
            raw = b32decode(sealed.upper() + "=" * (-len(sealed) % 8))
        except ValueError:
            return ""
        mac, body = raw[:_MAC], raw[_MAC:]
        is_ours = hmac.compare_digest(mac, self._mac(use, body))
        return body[_TIME:].decode() if is_ours and now.timestamp() < int.from_bytes(body[:_TIME]) else ""

    def _mac(self, use: Use, body: bytes) -> bytes:
        return hmac.digest(self._key, f"board {use} ".encode() + body, "sha256")[:_MAC]


def person(sender: str, slack_channel: str) -> str:
    """The subject for a phone or a Slack user, who may be known only by the channel that they typed in."""
    return f"{sender} {slack_channel}".strip()


def display(token: str) -> str:
    return f"#{tokens.digest(token)}"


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

    def reads(self, mission: Mission, world: World) -> frozenset[str]:
        """The agencies whose papers are shown. A wall shows nobody's."""
        return readable_by(self.actor, mission, world) if self.actor else frozenset()


@dataclass(frozen=True)
class Admission:
    """All that decides who may look, as of one moment."""

    world: World
    walls: dict[str, Record]

    @staticmethod
    async def read(work: Work) -> "Admission":
        rows = await tokens.listed(work.tx)
        return Admission(work.world, {f"#{row.digest}": row for row in rows if row.kind == "wall"})

    def viewer(self, subject: str) -> Viewer | None:
        if wall := self.walls.get(subject):
            if not wall.center:
                return Viewer(wall.name, Scope(everything=True), is_wall=True)
            center = acting_as(wall, self.world)
            return Viewer(wall.name, Scope.of(center, self.world), is_wall=True) if center else None
        sender, _, channel = subject.partition(" ")
        actor = identify(self.world.directory, sender, Address("sms", sender), channel)
        return Viewer(actor.name, Scope.of(actor, self.world), actor=actor) if actor.is_listed else None
