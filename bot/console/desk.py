"""The desk and a mission's page, and the news that keeps them live."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from hashlib import sha256
from time import monotonic
from typing import Any

from aiohttp import web
from markupsafe import Markup

from bot.board import attention
from bot.board.scope import Footprint
from bot.console import contests, queue
from bot.console.live import Live
from bot.console.site import Console, Refused, Tab, Visit
from bot.engine import desks
from bot.engine.records import revive
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Button
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.permissions import may_direct, oversees, served_by, speaks_for
from bot.flows.telling import controls
from bot.log import events
from bot.published import entries
from store import browsing, missions
from store.database import Record

BEAT = 4.0  # seconds for which a screen's request for news is held, if there is none

_SETTLE = 0.15  # seconds after a change: the pages leave first, and a burst of changes goes as one
_LOG_SHOWN = 40

Lists = dict[str, Markup]  # a page's live lists, by their ids


def mount(console: Console) -> None:
    desk = _Desk(console)
    console.tabs.append(Tab("Desk", ""))
    console.get("", desk.home)
    console.get("/", desk.home)
    console.get("/missions/{number:[0-9]{2}-[0-9]{1,9}}", desk.mission)
    console.post("/watch", desk.watch, lag=BEAT)


class _Desk:
    def __init__(self, console: Console) -> None:
        self._engine, self._pages, self._live = console.engine, console.pages, Live(console.engine)
        self._renewed: dict[tuple[str, ...], datetime] = {}  # when some centers' desks were last kept open

    async def home(self, visit: Visit) -> web.Response:
        lists, _ = await self._lists(visit, "desk")
        return visit.page("desk", lists=lists, may_request=bool(served_by(visit.actor, visit.world)))

    async def mission(self, visit: Visit) -> web.Response:
        async with self._engine.database.snapshot() as tx:
            found = revive(filter(None, [await missions.numbered(tx, visit.request.match_info["number"])]))
        if not (found and visit.scope.sees(Footprint.of(found[0]))):
            raise Refused(404, "Your area has no such mission.")
        lists, news = await self._lists(visit, found[0].id)
        departments = sorted(each.name for each in visit.world.directory.of_kind("department"))
        return visit.page(
            "mission", mission=found[0], lists=lists, seen=news["seen"], departments=departments
        )

    async def watch(self, visit: Visit) -> web.Response:
        """Answers as soon as the page would differ from what the screen has. Asking is its sign of life."""
        await self._keep_open(visit)
        end = monotonic() + BEAT
        while True:
            changed = self._live.changed
            lists, news = await self._lists(visit, visit.form.get("_page", ""))
            version = sha256(repr((lists, news)).encode(errors="replace")).hexdigest()
            if (is_new := version != visit.form.get("_version")) or monotonic() >= end:
                break
            with suppress(TimeoutError):
                await asyncio.wait_for(changed.wait(), end - monotonic())
                await asyncio.sleep(_SETTLE)
        now = self._engine.clock.now().isoformat()
        return web.json_response(news | {"now": now, "version": version, "lists": lists if is_new else None})

    async def _keep_open(self, visit: Visit) -> None:
        centers, now = visit.actor.centers, self._engine.clock.now()
        if centers and (centers not in self._renewed or now - self._renewed[centers] >= desks.LEASE / 4):
            opened = await visit.run(lambda work, actor: desks.keep_open(work, actor.centers))
            self._renewed[centers] = now
            for center in opened:
                await desks.catch_up(self._engine.run, center, await self._live.missions())

    async def _lists(self, visit: Visit, page: str) -> tuple[Lists, dict[str, Any]]:
        """`page` is "desk", a mission's id, or nothing for a page that only sounds the queue."""
        live = await self._live.missions()
        items = await queue.items(visit, live)
        waiting = [{"key": sha256(i.news.encode()).hexdigest()[:16], "urgent": i.is_urgent} for i in items]
        news: dict[str, Any] = {"waiting": waiting, "seen": 0}
        if not page:
            return {}, news
        logs = [
            await self._live.with_log(id) for id in {i.mission.id for i in items if i.mission and i.slots}
        ]
        moves = {mission.id: contests.last_moves(log) for mission, log in filter(None, logs)}
        shared = visit.common() | {"once": "", "label": self._label, "phones": _phones}
        shared["in_trouble"] = attention.in_trouble
        lists = dict(self._pages.blocks("queue", items=items, moves=moves, **shared))
        if page == "desk":
            lists |= self._pages.blocks("missions", missions=_open_to(visit, live), **shared)
        elif (found := await self._live.with_log(page)) and _is_visible(visit, found[0]):
            lists |= self._pages.blocks("card", **shared, **await self._card(visit, *found))
            news["seen"] = max(contests.last_moves(found[1]).values(), default=0)
        return lists, news

    async def _card(self, visit: Visit, mission: Mission, log: Sequence[Record]) -> dict[str, Any]:
        actor, world = visit.actor, visit.world
        async with self._engine.database.snapshot() as tx:
            codes = await browsing.codes_of(tx, mission.id)
        latest = [row for row in log if row.kind != events.Delivery.kind][-_LOG_SHOWN:]
        return {
            "mission": mission,
            "calls": [call for call in mission.ladders_for(Purpose.EMERGENCY) if call.is_wanted],
            "log": entries(mission, reversed(latest), codes, self._engine.catalog),
            "moves": contests.last_moves(log),
            "directs": mission.is_open and may_direct(actor, mission, world),
            "oversees": mission.is_open and oversees(actor, mission, world),
            "speaks_for": lambda rung: mission.is_open and speaks_for(actor, mission, rung),
            "for_mission": controls.for_mission,
            "for_position": controls.for_position,
        }

    def _label(self, button: Button) -> str:
        """As in Slack. A question that has no labels of its own must still be answerable."""
        if ("slack", button.label) not in self._engine.catalog.templates:
            return button.verdict.capitalize()
        return self._engine.catalog.say("slack", button.label, {"name": button.name})


def _is_visible(visit: Visit, mission: Mission) -> bool:
    return bool(mission.number) and visit.scope.sees(Footprint.of(mission))


def _open_to(visit: Visit, live: list[Mission]) -> list[tuple[Mission, list[dict[str, Any]]]]:
    """Newest first, each with what on it waits for a person. Their order never changes."""
    shown = [mission for mission in live if mission.is_open and _is_visible(visit, mission)]
    shown.sort(key=lambda mission: (not mission.drill, mission.opened_at, mission.number), reverse=True)
    return [(mission, list(attention.needs(mission))) for mission in shown]


def _phones(ask: Ask) -> list[tuple[str, str]]:
    """Whom to ring for an agency, and on what number: its first officers, and then its center."""
    people = [(each.name, phone) for each in ask.party.people if (phone := each.mobile or each.landline)]
    center = ask.party.center
    return people[:2] + ([(center.name, center.line)] if center and center.line else [])
