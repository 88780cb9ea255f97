"""The routes under /board."""

import asyncio
import json
import mimetypes
from collections.abc import Awaitable, Callable
from contextlib import suppress
from time import monotonic
from zoneinfo import ZoneInfo

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.board.access import Admission, Viewer
from bot.board.entrance import COOKIE, Entrance
from bot.board.feed import Feed
from bot.board.pages import FOLDER, Pages, Parts
from bot.engine.engine import Engine
from bot.errors import RuncardError
from bot.flows.model.state import Mission
from bot.paperwork.files import file_names, one_file
from store.errors import Unavailable

BEAT = 4.0  # seconds between signs of life on a stream, and between looks at who may still see it

_SETTLE = 0.15  # seconds after a change: the pages leave first, and a burst of changes goes as one
_PATIENCE = 20  # seconds for a screen to take what it is sent
_ASSETS = {"board.css": "text/css", "board.js": "text/javascript", "icon.svg": "image/svg+xml"}
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
}
_NUMBER = "{number:[0-9]{2}-[0-9]{1,9}}"
_VISIT = web.RequestKey("visit", tuple[Viewer, Admission])

Source = Callable[[Viewer, Admission], Awaitable[Parts]]


class Board:
    def __init__(self, engine: Engine, entrance: Entrance) -> None:
        self._engine, self._entrance, self._root = engine, entrance, entrance.board
        self._pages = Pages(engine.catalog, self._root, lambda: engine.plan.timezone)
        self._feed = Feed(engine, self._pages)
        self._assets = {name: (FOLDER / name).read_text("utf-8") for name in _ASSETS}

    def mount(self, site: web.Application) -> None:
        app = web.Application(middlewares=[self._guard])
        app.add_routes(
            [
                web.get("", self._board),
                web.get("/", self._board),
                web.get("/events", self._board),
                web.get("/readiness", self._readiness),
                web.get("/readiness/events", self._readiness),
                web.get(f"/missions/{_NUMBER}", self._mission),
                web.get(f"/missions/{_NUMBER}/events", self._mission),
                web.get(f"/missions/{_NUMBER}/files/{{name}}", self._file),
                web.get("/static/{name}", self._asset),
                web.get("/in/{link}", self._enter),
                web.get("/wall/{token}", self._enter),
            ]
        )
        app.on_response_prepare.append(_harden)
        site.add_subapp("/board", app)

    # Getting in

    async def _visit(self, request: web.Request, since: float) -> tuple[Viewer, Admission] | None:
        return await self._entrance.admit(self._entrance.pass_in(request, COOKIE), since)

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            if not (visit := await self._visit(request, monotonic())):
                return self._shut(request)
            request[_VISIT] = visit
            response = await handler(request)
        except Unavailable:
            raise web.HTTPServiceUnavailable(text="The database is not answering. Try again.") from None
        is_renewed = not response.prepared and (visit[0].is_wall or "link" in request.match_info)
        if is_renewed and (shown := self._entrance.pass_in(request, COOKIE)):
            self._entrance.keep_in(response, shown, visit[0].is_wall)
        return response

    def _shut(self, request: web.Request) -> web.Response:
        if "text/html" not in request.headers.get("Accept", ""):
            return web.Response(status=401, text="Text BOARD to Runcard for a new link.")
        html = self._pages.render("shut", console=self._entrance.console, number=self._entrance.number)
        return web.Response(status=401, text=html, content_type="text/html")

    async def _enter(self, request: web.Request) -> web.Response:
        """The guard has set the cookie. Moving on takes the key out of the address bar."""
        return web.Response(status=303, headers={"Location": self._root})

    # Pages

    async def _board(self, request: web.Request) -> web.StreamResponse:
        return await self._show(
            request, "board", lambda viewer, let_in: self._feed.board(viewer.scope, let_in.world)
        )

    async def _mission(self, request: web.Request) -> web.StreamResponse:
        id = (await self._named(request)).id
        return await self._show(request, "mission", lambda v, at: self._feed.mission(id, at.world, v))

    async def _readiness(self, request: web.Request) -> web.StreamResponse:
        return await self._show(
            request, "readiness", lambda v, at: self._feed.readiness(at.world, v.scope), every=60
        )

    async def _file(self, request: web.Request) -> web.Response:
        mission, name, (viewer, admission) = (
            await self._named(request),
            request.match_info["name"],
            request[_VISIT],
        )
        number, readable = mission.number, viewer.reads(mission, admission.world)
        if name not in await file_names(self._engine.database, number, readable):
            raise web.HTTPNotFound
        try:
            body = await one_file(
                self._engine.database, number, self._engine.catalog, name, readable, viewer.is_wall
            )
        except RuncardError as error:
            raise web.HTTPInternalServerError(text=str(error)) from None
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return web.Response(body=body, content_type=mimetypes.guess_type(name)[0], headers=headers)

    async def _asset(self, request: web.Request) -> web.Response:
        if (name := request.match_info["name"]) not in _ASSETS:
            raise web.HTTPNotFound
        return web.Response(text=self._assets[name], content_type=_ASSETS[name])

    async def _named(self, request: web.Request) -> Mission:
        if mission := await self._feed.find(request.match_info["number"], request[_VISIT][0].scope):
            return mission
        raise web.HTTPNotFound(text="Your area has no such mission.")

    async def _show(
        self, request: web.Request, page: str, source: Source, every: float = 0
    ) -> web.StreamResponse:
        """A page, or its stream. With `every`, the stream reads it again only after so many seconds."""
        if request.path.endswith("/events"):
            return await self._stream(request, source, every)
        viewer, admission = request[_VISIT]
        plan = admission.world.plan
        zones = {plan.zone_of(area) for area in viewer.scope.home}
        html = self._pages.render(
            "page",
            page=page,
            parts=await source(viewer, admission),
            viewer=viewer,
            console=self._entrance.console,
            now=admission.world.now.astimezone(ZoneInfo(zones.pop() if len(zones) == 1 else plan.timezone)),
            number=request.match_info.get("number"),
            events=f"{self._root}{request.path.removeprefix('/board').rstrip('/')}/events",
        )
        return web.Response(text=html, content_type="text/html")

    async def _stream(self, request: web.Request, source: Source, every: float) -> web.StreamResponse:
        """Each event has the order of the page's parts, and those that differ from what was last sent."""
        stream = web.StreamResponse(headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"})
        await stream.prepare(request)
        shown: Parts = {}
        due = 0.0
        with suppress(ConnectionError, TimeoutError, Unavailable):  # the screen says so, and comes back
            while request.method == "GET" and (visit := await self._visit(request, monotonic() - BEAT)):
                changed, parts = self._feed.changed, shown
                if monotonic() >= due:
                    parts, due = await source(*visit), monotonic() + every
                news = {id: html for id, html in parts.items() if shown.get(id) != html}
                event = {"now": self._engine.clock.now().isoformat(), "order": list(parts), "parts": news}
                await asyncio.wait_for(stream.write(f"data: {json.dumps(event)}\n\n".encode()), _PATIENCE)
                shown = parts
                with suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), BEAT)
                    await asyncio.sleep(_SETTLE)
        return stream


async def _harden(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)
