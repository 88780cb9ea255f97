"""One transaction: load, decide, and write the state with its log, messages and deadline."""

from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import starmap
from random import Random
from typing import Protocol, TypeVar
from zoneinfo import ZoneInfo

from bot.directory import storage
from bot.directory.standing import Fact
from bot.engine.outbox_writer import OutboxWriter
from bot.engine.records import Indexes, MissionCache, UnreadableMission, readable
from bot.flows.decide import decide
from bot.flows.model.dossier import CONTACTS, TYPING
from bot.flows.model.effects import Decision, RefusalKind, World
from bot.flows.model.inputs import Input, Reassigned, Tick
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.opening.requests import rival_keys
from bot.flows.step import Outgoing
from bot.language.code_words import Veil
from bot.log import LogEntry
from bot.log.paper_events import ContactsErased
from message_templates import Catalog
from store import counters, missions, secrets, standing
from store.database import Tx

_T = TypeVar("_T")


class Work:
    def __init__(self, tx: Tx, world: World, catalog: Catalog, rng: Random, cache: MissionCache) -> None:
        self.tx, self.world, self.now, self._rng = tx, world, world.now, rng
        self.catalog, self.cache = catalog, cache
        self.outbox = OutboxWriter(tx, world, catalog, rng)
        self.wake_at: datetime | None = None  # the earliest time at which something written here is due
        self.changed: set[str] = set()  # the ids of missions
        self.events: list[tuple[Mission, LogEntry]] = []
        self.refusals: list[RefusalKind] = []
        self.passed_over: set[str] = set()  # the ids of missions that were found, but are set aside
        self.serves_every_lane = False  # and not only those in which a page may be waiting

    async def load(self, ids: Collection[str]) -> list[Mission]:
        """Raises `UnreadableMission`."""
        return list(starmap(self.cache.revive, (await missions.lock(self.tx, ids)).items()))

    async def readable(self, ids: Collection[str]) -> list[Mission]:
        """As `load`, but it passes over any that is set aside."""
        return await self._revive(await missions.lock(self.tx, ids))

    async def numbered(self, number: str) -> list[Mission]:
        """The one with this number, if there is one and it can be read."""
        state = await missions.numbered(self.tx, number) if number else None
        return await self.readable([mission.id for mission in readable(filter(None, [state]))])

    async def _revive(self, states: Mapping[str, str]) -> list[Mission]:
        found = []
        for mission_id, state in states.items():
            try:
                found.append(self.cache.revive(mission_id, state))
            except UnreadableMission:
                if missions.SET_ASIDE not in await missions.links_of(self.tx, mission_id):
                    raise  # the engine sets it aside, and runs this job again
                self.passed_over.add(mission_id)
        return found

    async def linked(self, keys: Collection[str]) -> list[Mission]:
        """Oldest first, with drafts last."""
        found = await self._revive(await missions.lock_linked(self.tx, keys))
        return sorted(
            found, key=lambda mission: (mission.opened_at or self.now, not mission.number, mission.number)
        )

    def new_id(self) -> str:
        return f"{self._rng.getrandbits(80):020x}"

    def wake(self, at: datetime | None) -> None:
        self.wake_at = min(filter(None, (self.wake_at, at)), default=None)

    async def decide(self, mission: Mission, command: Input, actor: Actor | None = None) -> Decision:
        rivals = tuple(await self.linked(rival_keys(mission, command, actor, self.world)))
        world = replace(self.world, rivals=rivals) if rivals else self.world
        if mission.rules.secrets:
            world = replace(world, entropy=self._rng.getrandbits(64))
        looked_up: set[str] = set()
        while True:
            decision = decide(mission, command, world, actor, self.cache.posts_of(mission))
            unknown = decision.consulted - looked_up
            if not (unknown and (found := await missions.elsewhere(self.tx, mission.id, unknown))):
                return decision
            looked_up |= unknown
            world = replace(world, elsewhere={**world.elsewhere, **found})

    async def deliver(self, out: Outgoing) -> None:
        """Writes what concerns no mission."""
        await self.establish(out.facts)
        await self.outbox.write(out.messages)

    async def apply(self, mission: Mission, command: Input, actor: Actor | None = None) -> None:
        await self.write(mission, await self.decide(mission, command, actor))

    async def write(self, before: Mission | None, decision: Decision) -> None:
        for transfer in decision.transfers:  # first, so that the unit's name is free to be claimed
            for source in await self.readable([transfer.mission]):
                await self.apply(source, Reassigned(transfer, decision.mission.number))
        await self._save(before, decision)
        self.refusals += [kind for kind, _ in decision.refusals]
        await self.establish(decision.facts)
        for edit in decision.edits:
            await storage.amend(self.tx, storage.Record(edit.swaps, edit.who, edit.channel, self.now))
        await self.outbox.write(decision.messages, decision.mission, decision.withdrawals, before is None)
        for upkeep in decision.set_off:
            await self.write(None, await self.decide(upkeep, Tick()))

    async def _save(self, before: Mission | None, decision: Decision) -> None:
        after, events = decision.mission, decision.events
        tx, plan, is_changed = self.tx, self.world.plan, after != before
        if is_changed:
            old, new = self.cache.indexes_of(before, plan), Indexes.of(after, plan)
            await missions.reclaim(tx, after.id, old.claims, new.claims)
            if after.opened_at and not after.number:
                year = after.opened_at.astimezone(ZoneInfo(after.zone)).year
                after.number = f"{year % 100:02}-{await counters.bump(tx, f'missions {year}'):04}"
            state = self.cache.freeze(after, decision.posts, new)
            await missions.write(tx, after.id, before is None, after.number, after.opened_at, state)
            await missions.relink(tx, after.id, old.links, new.links)
            if new.deadline != old.deadline:
                await missions.set_deadline(tx, after.id, new.deadline)
                self.wake(new.deadline)
        of = {"mission": after.id, "at": self.now}
        await missions.append_log(
            tx, [of | {"kind": e.kind, "who": e.who, "channel": e.channel, "facts": e.facts} for e in events]
        )
        if any(isinstance(entry.event, ContactsErased) for entry in events):
            await secrets.erase(tx, after.id, CONTACTS)
        if after.papers_closed and before and not before.papers_closed:
            await secrets.erase(tx, after.id, TYPING)
        self.events += [(after, event) for event in events]
        if is_changed or events:
            self.changed.add(after.id)

    async def establish(self, facts: list[Fact]) -> None:
        facts = Veil(self.world.secrets).over(facts) if facts and self.world.secrets else facts
        for fact in facts:
            await standing.write(self.tx, fact.key, fact.value, fact.until, fact.who, fact.channel, self.now)
        if facts:
            self.world = replace(self.world, standing=self.world.standing.changed(facts))


Job = Callable[[Work], Awaitable[_T]]


class Run(Protocol):
    """`Engine.run`, for the engine's parts."""

    async def __call__(self, job: Job[_T]) -> _T: ...
