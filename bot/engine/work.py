"""One transaction: load, decide, and write the state with its log, messages and deadline."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from random import Random
from zoneinfo import ZoneInfo

from bot.engine.posting import Posting
from bot.engine.records import freeze, revive
from bot.flows import indexes
from bot.flows.commands import Command
from bot.flows.effects import Decision, World
from bot.flows.mission import decide
from bot.flows.people import Actor
from bot.flows.requests import rival_keys
from bot.flows.standing import Fact
from bot.flows.state import Mission
from bot.flows.step import Outgoing
from message_templates import Catalog
from store import counters, missions, standing
from store.database import Tx


class Work:
    def __init__(self, tx: Tx, world: World, catalog: Catalog, rng: Random) -> None:
        self.tx, self.world, self.now, self._rng = tx, world, world.now, rng
        self.posting = Posting(tx, world.now, catalog, rng)
        self.wake_at: datetime | None = None  # the earliest time at which something written here is due

    async def load(self, ids: Collection[str]) -> list[Mission]:
        return revive(await missions.lock(self.tx, ids))

    async def linked(self, keys: Collection[str]) -> list[Mission]:
        """Oldest first, with drafts last."""
        found = revive(await missions.lock_linked(self.tx, keys))
        return sorted(
            found, key=lambda mission: (mission.opened_at or self.now, not mission.number, mission.number)
        )

    def new_id(self) -> str:
        return f"{self._rng.getrandbits(80):020x}"

    def wake(self, at: datetime | None) -> None:
        self.wake_at = min(filter(None, (self.wake_at, at)), default=None)

    async def decide(self, mission: Mission, command: Command, actor: Actor | None = None) -> Decision:
        world = replace(
            self.world, rivals=tuple(await self.linked(rival_keys(mission, command, actor, self.world)))
        )
        looked_up: set[str] = set()
        while True:
            decision = decide(mission, command, world, actor)
            unknown = decision.consulted - looked_up
            if not (unknown and (found := await missions.elsewhere(self.tx, mission.id, unknown))):
                return decision
            looked_up |= unknown
            world = replace(world, elsewhere={**world.elsewhere, **found})

    async def deliver(self, out: Outgoing) -> None:
        """Writes what concerns no mission."""
        await self._establish(out.facts)
        await self.posting.post(out.messages)

    async def apply(self, mission: Mission, command: Command, actor: Actor | None = None) -> None:
        await self.write(mission, await self.decide(mission, command, actor))

    async def write(self, before: Mission | None, decision: Decision) -> None:
        tx, after, plan = self.tx, decision.mission, self.world.plan
        if after != before:
            await missions.reclaim(
                tx, after.id, indexes.claims(before) if before else set(), indexes.claims(after)
            )
            if after.opened_at and not after.number:
                year = after.opened_at.astimezone(ZoneInfo(after.zone)).year
                after.number = f"{year % 100:02}-{await counters.bump(tx, f'missions {year}'):04}"
            await missions.write(tx, after.id, before is None, after.number, after.opened_at, freeze(after))
            await missions.relink(
                tx, after.id, indexes.links(before, plan) if before else {}, indexes.links(after, plan)
            )
            if (due := indexes.deadline(after)) != (before and indexes.deadline(before)):
                await missions.set_deadline(tx, after.id, due)
                self.wake(due)
        entries = [
            {
                "mission": after.id,
                "at": self.now,
                "kind": e.kind,
                "who": e.who,
                "channel": e.channel,
                "facts": e.facts,
            }
            for e in decision.events
        ]
        await missions.append_log(tx, entries)
        await self._establish(decision.facts)
        await self.posting.post(decision.messages, after, decision.withdrawals, is_new=before is None)

    async def _establish(self, facts: list[Fact]) -> None:
        for fact in facts:
            await standing.write(self.tx, fact.key, fact.value, fact.until, fact.who, fact.channel, self.now)
        if facts:
            self.world = replace(self.world, standing=self.world.standing.changed(facts))
