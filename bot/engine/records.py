"""Missions as they are stored, and as other programs see them."""

from collections import OrderedDict
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple, Self

from pydantic import BaseModel, Field

from bot.directory.standing import Fact, Standing
from bot.flows import timers
from bot.flows.model import indexes
from bot.flows.model.effects import Posts
from bot.flows.model.positions import on_card
from bot.flows.model.state import Mission
from bot.plans import Plan
from store import missions, standing
from store.database import Tx, opened
from store.errors import Unreadable
from store.formats import MISSION
from store.models import Codec

CODEC = Codec(MISSION, Mission)
_MOST_KEPT = 256


def freeze(mission: Mission) -> str:
    return CODEC.dump(mission)


def revive(states: Iterable[str]) -> list[Mission]:
    """Raises `Unreadable`."""
    return [CODEC.load(state) for state in states]


def readable(states: Iterable[str]) -> list[Mission]:
    """For lists, which one unreadable mission must not spoil. The audit and the doctor report those."""
    found = []
    for state in states:
        with suppress(Unreadable):
            found.append(CODEC.load(state))
    return found


class UnreadableMission(Unreadable):
    def __init__(self, mission_id: str, reason: str) -> None:
        super().__init__(MISSION.name, reason)
        self.mission_id = mission_id


class Indexes(NamedTuple):
    """The rows that are kept equal to a mission."""

    links: dict[str, int]
    claims: set[str]
    deadline: datetime | None
    plan: Plan  # under which the links hold

    @classmethod
    def of(cls, mission: Mission | None, plan: Plan) -> Self:
        if mission is None:
            return cls({}, set(), None, plan)
        return cls(indexes.links(mission, plan), indexes.claims(mission), timers.deadline(mission), plan)


class Kept(NamedTuple):
    state: str
    mission: Mission
    posts: Posts | None = None  # these two, if this process decided it
    indexes: Indexes | None = None


class MissionCache:
    """The missions last read or written. One is used only if the database still has that very state."""

    def __init__(self) -> None:
        self._latest: OrderedDict[str, Kept] = OrderedDict()

    def revive(self, mission_id: str, state: str) -> Mission:
        """It is shared, and must not be changed. `decide` works on a copy."""
        kept = self._latest.get(mission_id)
        if kept is None or kept.state != state:
            try:
                kept = Kept(state, CODEC.load(state))
            except Unreadable as error:
                raise UnreadableMission(mission_id, error.reason) from None
        return self._keep(kept).mission

    def freeze(self, mission: Mission, posts: Posts | None = None, rows: Indexes | None = None) -> str:
        return self._keep(Kept(freeze(mission), mission, posts, rows)).state

    def posts_of(self, mission: Mission) -> Posts | None:
        kept = self._latest.get(mission.id)
        return kept.posts if kept and kept.mission is mission else None

    def indexes_of(self, mission: Mission | None, plan: Plan) -> Indexes:
        kept = self._latest.get(mission.id) if mission else None
        known = kept.indexes if kept and kept.mission is mission else None
        return known if known and known.plan is plan else Indexes.of(mission, plan)

    def _keep(self, kept: Kept) -> Kept:
        self._latest[kept.mission.id] = kept
        self._latest.move_to_end(kept.mission.id)
        if len(self._latest) > _MOST_KEPT:
            self._latest.popitem(last=False)
        return kept


class StandingCache:
    """The standing facts, read again only when somebody has changed one."""

    def __init__(self) -> None:
        self._version, self._standing = 0, Standing()

    async def current(self, tx: Tx, version: int) -> Standing:
        if version != self._version:
            facts = [
                Fact(key, row.value, row.until, row.who, row.channel) for key, row in await standing.read(tx)
            ]
            self._version, self._standing = version, Standing(facts)
        return self._standing


class PositionSummary(BaseModel):
    resource: str
    status: str
    agency: str | None
    unit: str | None
    destination: str | None = Field(
        default=None, exclude_if=lambda value: value is None
    )  # unless it is staging


class Summary(BaseModel):
    id: str
    box: str | None
    requester: str
    status: str
    drill: bool
    incident: str | None
    location: str | None
    staging: str | None
    positions: list[PositionSummary]

    @classmethod
    def of(cls, mission: Mission) -> Self:
        return cls(
            id=mission.number,
            box=mission.box or None,
            requester=mission.requester.name,
            status=mission.status,
            drill=mission.drill,
            incident=mission.fields.get("incident"),
            location=mission.fields.get("location"),
            staging=mission.fields.get("staging"),
            positions=[
                PositionSummary(
                    resource=position.title,
                    status=line.state,
                    agency=line.agency or None,
                    unit=line.unit or None,
                    destination=None if line.destination.kind == "staging" else line.destination.place,
                )
                for line, position in zip(on_card(mission), mission.positions, strict=True)
            ],
        )


async def summaries(database_url: str, left_out: Callable[[str, str], None] | None = None) -> list[Summary]:
    """`left_out` hears the number of each mission that cannot be read, and why. Without it, one raises."""
    async with opened(database_url) as database, database.snapshot() as tx:
        states = await missions.opened(tx)
    listed = []
    for number, state in states.items():
        try:
            listed.append(Summary.of(CODEC.load(state)))
        except Unreadable as error:
            if left_out is None:
                raise
            left_out(number, error.reason)
    return listed
