"""The missions that are live, kept in memory for every open desk. A change is read once."""

import asyncio
from collections.abc import Collection, Sequence
from time import monotonic

from bot.engine.engine import Engine
from bot.engine.records import readable
from bot.flows.model.state import Mission
from store import missions
from store.database import Record

_RECHECK = 30  # seconds; the safety net under `Engine.watch`
_AT_ONCE = 8  # missions between one pause for other work and the next
_MOST_KEPT = 1000  # changed ids; with more, everything is read afresh


class Live:
    def __init__(self, engine: Engine) -> None:
        self._database = engine.database
        self.changed = asyncio.Event()  # set once, and then replaced
        self._missions: dict[str, Mission] = {}
        self._logs: dict[str, Sequence[Record]] = {}
        self._stale: set[str] = set()
        self._recheck_at = 0.0
        self._turn = asyncio.Lock()
        engine.watch(self._hear)

    def _hear(self, ids: Collection[str]) -> None:
        self._stale.update(ids)
        if not ids or len(self._stale) > _MOST_KEPT:
            self._stale, self._recheck_at = set(), 0
        self.changed.set()
        self.changed = asyncio.Event()

    async def missions(self) -> list[Mission]:
        """Drafts, upkeep and troubles too."""
        async with self._turn:
            await self._refresh()
            return list(self._missions.values())

    async def with_log(self, id: str) -> tuple[Mission, Sequence[Record]] | None:
        """Any mission, and its log as of the same moment."""
        async with self._turn:
            await self._refresh()
            if id not in self._logs:
                async with self._database.snapshot() as tx:
                    states, log = await missions.read(tx, [id]), await missions.read_log(tx, id)
                for mission in readable(states):
                    self._missions[id], self._logs[id] = mission, log
            return (self._missions[id], self._logs[id]) if id in self._logs else None

    async def _refresh(self) -> None:
        stale, self._stale = list(self._stale), set()
        try:
            if monotonic() >= self._recheck_at:
                self._recheck_at = monotonic() + _RECHECK
                async with self._database.snapshot() as tx:
                    stale = list(await missions.live(tx))
                self._missions, self._logs = {}, {}
            for start in range(0, len(stale), _AT_ONCE):
                async with self._database.snapshot() as tx:
                    states = await missions.read(tx, some := stale[start : start + _AT_ONCE])
                for id in some:
                    self._missions.pop(id, None)
                    self._logs.pop(id, None)
                self._missions |= {mission.id: mission for mission in readable(states)}
        except BaseException:  # such as the screen whose turn it was hanging up
            self._recheck_at = 0
            raise
