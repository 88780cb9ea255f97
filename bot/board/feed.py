"""What the screens show. A change is read and rendered once, however many are open, and only if one is."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Collection, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from time import monotonic

import structlog
from markupsafe import Markup

from bot.board import attention, pictures, readiness, stripped
from bot.board.access import Viewer
from bot.board.pages import Pages, Parts
from bot.board.scope import Footprint, Scope
from bot.engine.engine import Engine
from bot.engine.records import readable
from bot.flows.model.effects import World
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.language import gsm
from bot.paperwork.files import file_names
from bot.published import entries
from store import browsing, missions
from store.database import Record

_RECHECK = 30  # seconds; the safety net under `Engine.watch`
_AT_ONCE = 8  # missions between one pause for other work and the next
_MOST_KEPT = 1000  # changed ids; with more, everything is read afresh
_ENDED_SHOWN = 8


@dataclass(frozen=True)
class Tile:
    state: str
    mission: Mission
    footprint: Footprint
    needs: int
    html: Markup

    @property
    def rank(self) -> tuple[object, ...]:
        """A call for help, real before drill, whatever needs a person, what is filling, the newest."""
        mission = self.mission
        opened = mission.opened_at.timestamp() if mission.opened_at else 0
        urgency = not attention.calls_for_help(mission), mission.drill, not self.needs
        return *urgency, mission.is_released, mission.status == "filled", -opened, mission.number


class Feed:
    def __init__(self, engine: Engine, pages: Pages) -> None:
        self._database, self._catalog, self._pages = engine.database, engine.catalog, pages
        self.changed = asyncio.Event()  # set once, and then replaced
        self._stale: set[str] = set()
        self._recheck_at = 0.0
        self._readings = 0  # begun
        self._tiles: dict[str, Tile] = {}
        self._calls: dict[str, Mission] = {}  # for help, from people who are on no mission
        self._boards: dict[Scope, Parts] = {}
        self._details: dict[str, dict[tuple[frozenset[str], bool], Parts]] = {}  # by what is shown
        self._histories: dict[str, readiness.History] = {}
        self._turn, self._counting = asyncio.Lock(), asyncio.Lock()
        engine.watch(self._hear)

    def _hear(self, ids: Collection[str]) -> None:
        self._stale.update(ids)
        if not ids or len(self._stale) > _MOST_KEPT:
            self._stale, self._recheck_at = set(), 0
        for id in ids or list(self._histories):
            self._histories.pop(id, None)
        self.changed.set()
        self.changed = asyncio.Event()

    async def board(self, scope: Scope, world: World) -> Parts:
        async with self._fresh():
            if scope not in self._boards:
                seen = sorted(
                    (t for t in self._tiles.values() if scope.sees(t.footprint)), key=lambda t: t.rank
                )
                shown = [tile for tile in seen if tile.mission.is_open or tile.needs]
                ended = [t.mission for t in seen if not (t.mission.is_open or t.needs or t.mission.retired)]
                async with self._database.snapshot() as tx:  # whose they are cannot be told, so all see them
                    aside = sorted(filter(None, (await missions.set_aside(tx)).values()))
                short = stripped.among([tile.mission for tile in self._tiles.values()], world, scope)
                apart = [mission for mission in self._calls.values() if scope.sees(Footprint.of(mission))]
                calls = [
                    (mission.number, agency)
                    for mission in (*(tile.mission for tile in shown), *apart)
                    for agency in attention.calls_for_help(mission)
                ]
                frame = self._pages.blocks(
                    "board", tiles=shown, ended=ended[:_ENDED_SHOWN], aside=aside, stripped=short, calls=calls
                )
                tiles = {f"m{tile.mission.number}": tile.html for tile in shown}
                self._boards[scope] = {
                    "summary": frame["summary"],
                    "stripped": frame["stripped"],
                    **tiles,
                    "ended": frame["ended"],
                }
            return self._boards[scope]

    async def find(self, number: str, scope: Scope) -> Mission | None:
        async with self._database.snapshot() as tx:
            found = readable(filter(None, [await missions.numbered(tx, number)]))
        return next((mission for mission in found if scope.sees(Footprint.of(mission))), None)

    async def mission(self, id: str, world: World, viewer: Viewer) -> Parts:
        """Empty once it is out of scope."""
        async with self._fresh():
            if id not in self._details:
                await self._read([id])
            if not ((tile := self._tiles.get(id)) and viewer.scope.sees(tile.footprint)):
                return {}
            details, reads = self._details.setdefault(id, {}), viewer.reads(tile.mission, world)
            if (shown := (reads, viewer.is_wall)) not in details:
                async with self._database.snapshot() as tx:
                    log, codes = await missions.read_log(tx, id), await browsing.codes_of(tx, id)
                    texts = await browsing.texts_of(tx, id)
                files = await file_names(self._database, tile.mission.number, reads)
                details[shown] = await asyncio.to_thread(
                    self._detail, tile, log, codes, files, texts, world, viewer.is_wall
                )
            return details[shown]

    def _detail(
        self,
        tile: Tile,
        log: Sequence[Record],
        codes: set[str],
        files: list[str],
        texts: list[str],
        world: World,
        on_a_wall: bool,
    ) -> Parts:
        mission = tile.mission
        return {f"m{mission.number}": tile.html} | dict(
            self._pages.blocks(
                "mission",
                mission=mission,
                log=entries(mission, log, codes, self._catalog, on_a_wall),
                timeline=pictures.timeline(mission, log),
                plot=pictures.plot(mission, world.directory),
                files=files,
                segments=[gsm.segments(text) for text in texts],
            )
        )

    async def readiness(self, world: World, scope: Scope) -> Parts:
        async with self._counting:
            async with self._database.snapshot() as tx:
                ids = await browsing.opened_since(tx, world.now - readiness.LOOKING_BACK)
                heard = await browsing.last_heard(tx, world.now - readiness.LOOKING_BACK)
            self._histories = {id: self._histories[id] for id in ids if id in self._histories}
            histories = list(self._histories.values())
            for some in _batches([id for id in ids if id not in self._histories]):
                unchanged = self.changed
                async with self._database.snapshot() as tx:
                    rows, log = await browsing.states(tx, some), await browsing.logs(tx, some)
                fresh = await asyncio.to_thread(_histories, rows, log)
                histories += fresh.values()
                self._histories |= fresh if unchanged is self.changed else {}
            return await asyncio.to_thread(
                lambda: self._pages.blocks(
                    "readiness", now=world.now, **readiness.report(world, scope, histories, heard)
                )
            )

    @asynccontextmanager
    async def _fresh(self) -> AsyncIterator[None]:
        """Screens that wait together share one reading. Otherwise each would find news of its own to read."""
        before = self._readings
        async with self._turn:
            if self._readings == before or not self._recheck_at:
                await self._refresh()
            yield

    async def _refresh(self) -> None:
        self._readings += 1
        stale, self._stale = self._stale, set()
        try:
            if monotonic() >= self._recheck_at:
                self._recheck_at = monotonic() + _RECHECK
                async with self._database.snapshot() as tx:
                    stale = set(await missions.live(tx))
                self._tiles = {id: tile for id, tile in self._tiles.items() if id in stale}
                self._calls = {}
                self._boards, self._details = {}, {}
            for some in _batches(list(stale)):
                await self._read(some)
        except BaseException:  # such as the screen whose turn it was hanging up
            self._recheck_at = 0
            raise

    async def _read(self, ids: list[str]) -> None:
        async with self._database.snapshot() as tx:
            rows = await browsing.states(tx, ids)
            unsent = await browsing.unsent_with(tx, ids, Purpose.EMERGENCY.value)
        calling = {m.id: m for m in readable(row.state for row in unsent) if attention.calls_for_help(m)}
        if calling or self._calls.keys() & ids:
            self._calls = {id: m for id, m in self._calls.items() if id not in ids} | calling
            self._boards = {}
        for id, state in rows:
            self._details.pop(id, None)
            if id not in self._tiles or self._tiles[id].state != state:
                self._tiles.pop(id, None)
                for mission in readable([state]):
                    self._tiles[id] = Tile(state, mission, Footprint.of(mission), *self._draw(mission))
                self._boards = {}

    def _draw(self, mission: Mission) -> tuple[int, Markup]:
        try:
            needs = list(attention.needs(mission))
            return len(needs), self._pages.render("tile", mission=mission, needs=needs)
        except Exception:  # one card must not take the others off the wall
            structlog.get_logger().exception("mission cannot be drawn", mission=mission.number)
            return 1, self._pages.render("broken", mission=mission)


def _histories(rows: Sequence[Record], log: Sequence[Record]) -> dict[str, readiness.History]:
    logs = defaultdict(list)
    for entry in log:
        logs[entry.mission].append(entry)
    return {
        m.id: readiness.History.of(m, logs[m.id]) for m in readable(row.state for row in rows if logs[row.id])
    }


def _batches(ids: list[str]) -> list[list[str]]:
    return [ids[start : start + _AT_ONCE] for start in range(0, len(ids), _AT_ONCE)]
