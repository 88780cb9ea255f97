"""All that the paperwork may know: a mission's log, and the heading that goes over it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ValidationError

from bot.errors import RuncardError
from bot.flows.filings.readers import without_papers, without_words
from bot.plans.deployment import ICS_FORMS, ActivationOrder, Billing, Extra
from store import missions
from store.database import Database, Tx
from store.errors import Unreadable
from store.formats import MISSION


class _Requester(BaseModel):
    name: str
    area: str = ""


class _Card(BaseModel):
    box: str
    team: str = ""


class _Rules(BaseModel):
    title: str = ""
    mode: str = ""
    fields: dict[str, Extra] = {}
    forms: tuple[str, ...] = ICS_FORMS
    orders_note: str = ""
    activation_order: ActivationOrder | None = None
    billing: Billing | None = None


class Heading(BaseModel):
    """The only part of a mission's state that is read, so that nothing else can find its way onto a form."""

    id: str
    number: str
    requester: _Requester
    card: _Card | None = None
    kind: str = ""
    rules: _Rules = _Rules()
    zone: str
    drill: bool = False
    report_at: datetime | None = None

    @property
    def box(self) -> str:
        return self.card.box if self.card else ""


@dataclass(frozen=True, eq=False)
class Entry:
    at: datetime
    kind: str
    who: str  # empty if the bot did it
    channel: str
    facts: Mapping[str, Any]

    @property
    def positions(self) -> Sequence[int]:
        return self.facts.get("positions") or ()


@dataclass(frozen=True)
class Log:
    heading: Heading
    entries: Sequence[Entry]
    withheld: frozenset[str] = frozenset()  # the agencies whose papers have been taken out

    def showing(self, agencies: Collection[str]) -> "Log":
        """With no rosters, estimates or hours but these agencies'. Every entry keeps its place."""
        withheld = frozenset(entry.facts["agency"] for entry in self.every("committed")).difference(agencies)
        entries = [
            e if e.facts.get("agency") in agencies else replace(e, facts=without_papers(e.kind, e.facts))
            for e in self.entries
        ]
        return Log(self.heading, entries, withheld) if withheld else self

    def for_a_wall(self) -> "Log":
        return replace(self, entries=[replace(e, facts=without_words(e.facts)) for e in self.entries])

    def every(self, *kinds: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind in kinds]

    def first(self, *kinds: str) -> Entry | None:
        return next(iter(self.every(*kinds)), None)

    @property
    def opened(self) -> Entry:
        return self.every("opened")[0]  # a mission gets its number in the step that logs this

    @property
    def fields(self) -> dict[str, str]:
        """The request's details, as last amended."""
        return {n: v for entry in self.every("opened", "amended") for n, v in entry.facts["fields"].items()}

    @property
    def latest(self) -> datetime:
        """The last thing that happened. A provider's receipt may come months later, and does not count."""
        return max(entry.at for entry in self.entries if entry.kind not in ("delivery", "undelivered"))

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(ZoneInfo(self.heading.zone))


def _heading(state: str) -> Heading:
    try:
        return Heading.model_validate(MISSION.parse(state))
    except ValidationError:
        raise Unreadable(MISSION.name, "its heading is damaged") from None


async def read(database: Database, number: str) -> Log:
    async with database.transaction() as tx:
        return await read_in(tx, number)


async def read_in(tx: Tx, number: str) -> Log:
    if not (state := await missions.numbered(tx, number)):
        raise RuncardError(f"There is no mission {number!r}. `runcard missions` lists their numbers.")
    heading = _heading(state)
    rows = await missions.read_log(tx, heading.id)
    return Log(heading, [Entry(row.at, row.kind, row.who, row.channel, row.facts) for row in rows])
