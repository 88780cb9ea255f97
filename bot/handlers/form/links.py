"""A link names a mission, its holder, and the agency whose papers it opens.

One that names no agency is a coordinator's. The directory says each time whether its holder still is one.
A link that has lapsed opens nothing. What was typed under it waits, and its holder is sent another.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from typing import Any

from bot.board.access import LINK_LIFE, Seal
from bot.engine.work import Work
from bot.flows.filings.filing import renew_link
from bot.flows.filings.readers import readable_by
from bot.flows.model.claiming import claims_until, takes_claims
from bot.flows.model.dossier import TYPING
from bot.flows.model.people import Actor, Address, identify
from bot.flows.model.state import Mission
from bot.flows.permissions import is_coordinator
from bot.handlers.form.copies import Copy
from bot.paperwork.log import Log, read_in
from store import secrets

AGENCY_LINK_LIFE = timedelta(hours=24)
BETWEEN_RENEWALS = timedelta(minutes=10)  # so that an old link cannot be used to pester its holder

_MOST_WAITING = 20  # copies, for one holder


class Shut(Exception):
    """The link opens nothing, and never will."""


@dataclass(frozen=True)
class Visit:
    mission: Mission
    log: Log  # with only the papers that the holder may read
    agency: str
    actor: Actor  # with none of the holder's keys, so that what follows reaches them the ordinary way
    has_lapsed: bool


class Links:
    def __init__(self, key: bytes, public_url: str) -> None:
        self._seal, self._public_url = Seal(key), public_url

    def make(self, mission: Mission, holder: str, agency: str, now: datetime) -> str:
        """One that is made after the close lasts as long as a claim is taken."""
        until = (mission.is_over and claims_until(mission)) or now + AGENCY_LINK_LIFE
        subject = "\n".join([mission.number, holder, agency])
        sealed = self._seal.close("papers", subject, until if agency else now + LINK_LIFE)
        return f"{self._public_url}/papers/{sealed}"

    async def visit(self, work: Work, link: str) -> Visit:
        """Holds the mission until the work is done."""
        if not (subject := self._seal.open("papers", link, datetime.fromtimestamp(0, UTC))):
            raise Shut
        number, holder, agency = subject.split("\n", 2)
        found = await work.numbered(number)
        via, center = Address("web", holder), work.world.directory.agencies.get(holder)
        person = identify(work.world.directory, holder, via)
        if not (found and (center or person.is_listed)):
            raise Shut
        (mission,) = found
        has_lapsed = not self._seal.open("papers", link, work.now)
        if has_lapsed and not (agency and takes_claims(mission, work.now)):
            raise Shut
        if not (agency or is_coordinator(person, mission, work.world)):
            raise Shut
        log = await read_in(work.tx, number)
        log = log.showing({agency} if agency else readable_by(person, mission, work.world))
        actor = Actor(f"web:{holder}", center.name if center else person.name, holder, via)
        return Visit(mission, log, agency, actor, has_lapsed)


class Waiting:
    """What one holder typed under lapsed links. It may hold emergency contacts, so it is erased with them."""

    def __init__(self, work: Work, visit: Visit) -> None:
        self._work, self._visit = work, visit
        self._name = f"typed by {visit.actor.sender} for {visit.agency}"

    async def copies(self) -> dict[str, tuple[str, Copy]]:
        """Each with its page, by an id, oldest first."""
        return {
            id: (each["page"], Copy(each["values"], each["shown"]))
            for id, each in (await self._read())["copies"].items()
        }

    async def keep(self, page: str, copy: Copy) -> bool:
        """Whether it could."""
        kept = await self._read()
        if len(kept["copies"]) >= _MOST_WAITING:
            return False
        typing = {"page": page, "values": copy.storable, "shown": copy.shown}
        kept["copies"][sha256(repr(typing).encode()).hexdigest()[:12]] = typing
        await self._write(kept)
        return True

    async def drop(self, id: str) -> None:
        if id and (kept := await self._read())["copies"].pop(id, None):
            await self._write(kept)

    async def renew(self) -> bool:
        """Whether a new link is on its way to the holder."""
        work, visit, kept = self._work, self._visit, await self._read()
        messages = renew_link(work.world, visit.actor.sender, visit.agency).messages
        if messages and work.now.timestamp() >= kept["renewed"] + BETWEEN_RENEWALS.total_seconds():
            await work.outbox.write(messages, visit.mission)
            await self._write(kept | {"renewed": work.now.timestamp()})
        return bool(messages)

    async def _read(self) -> dict[str, Any]:
        kept = await secrets.read(self._work.tx, self._visit.mission.id, TYPING)
        return dict(kept.get(self._name) or {"copies": {}, "renewed": 0})

    async def _write(self, kept: dict[str, Any]) -> None:
        await secrets.keep(self._work.tx, self._visit.mission.id, TYPING, self._name, kept)
