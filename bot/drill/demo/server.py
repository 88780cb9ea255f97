"""Serves the demo page and keeps it up to date."""

import asyncio
import json
import mimetypes
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import Field, TypeAdapter, ValidationError

from bot.console.directory.spreadsheets import LARGEST_UPLOAD
from bot.drill.demo.proxy import Proxy
from bot.drill.demo.seats import way_to
from bot.drill.demo.taps import PhoneTap, SlackTap, in_slack, on_phone
from bot.drill.demo.view import View
from bot.drill.stage import Stage
from bot.drill.standins import LOOPBACK
from bot.errors import RuncardError

_PAGE = Path(__file__).parent / "page"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_TAP = TypeAdapter[PhoneTap | SlackTap](Annotated[PhoneTap | SlackTap, Field(discriminator="do")])
_ARRIVAL = ("GET", "/", "navigate")
_BURST = 0.04  # seconds over which changes are sent as one
_LOOK_AGAIN = 2  # seconds; a mission can change without a message


def application(stage: Stage) -> web.Application:
    view, proxy = View(stage), Proxy(stage)
    files = {f"/{path.name}": path for path in _PAGE.iterdir() if path.suffix in _TYPES}
    files["/"] = files.pop("/index.html")

    async def page(request: web.Request) -> web.Response:
        path = files[request.path]
        return web.Response(text=path.read_text("utf-8"), content_type=_TYPES[path.suffix], headers=_HEADERS)

    async def events(request: web.Request) -> web.StreamResponse:
        stream = web.StreamResponse(headers=_HEADERS | {"Content-Type": "text/event-stream"})
        await stream.prepare(request)
        sent = None
        with suppress(ConnectionError):
            while True:
                change = stage.record.next_change()
                if (now := await asyncio.shield(view.now())) != sent:
                    await stream.write(f"data: {json.dumps(sent := now)}\n\n".encode())
                with suppress(TimeoutError):
                    await asyncio.wait_for(change.wait(), _LOOK_AGAIN)
                await asyncio.sleep(_BURST)
        return stream

    async def tap(request: web.Request) -> web.Response:
        if request.content_type != "application/json":
            raise web.HTTPUnsupportedMediaType(text="Send JSON.")
        try:
            it = _TAP.validate_json(await request.read())
            doing = on_phone(stage, it) if isinstance(it, PhoneTap) else in_slack(stage, view.channels, it)
            form = await asyncio.shield(doing)  # closing the tab must not cut off a webhook half-way
        except ValidationError as error:
            fault = error.errors()[0]
            where = "".join(f"{name}: " for name in fault["loc"][1:])
            raise web.HTTPBadRequest(text=f"{where}{fault['msg']}.") from None
        except RuncardError as error:
            raise web.HTTPConflict(text=str(error)) from None
        return web.json_response(form) if form else web.Response(status=204)

    async def attachment(request: web.Request) -> web.Response:
        source, id, name = (request.match_info[part] for part in ("source", "id", "name"))
        try:
            mails = stage.record.sent("mail")
            body = stage.slack.files[id] if source == "slack" else mails[int(id)].fields["files"][name]
        except (LookupError, ValueError):
            raise web.HTTPNotFound(text="Nothing of that name was attached.") from None
        headers = _HEADERS | {"Content-Disposition": "attachment"}
        return web.Response(body=body, content_type=mimetypes.guess_type(name)[0], headers=headers)

    async def sit_down(request: web.Request) -> web.Response:
        if not (seat := view.seats.get(request.match_info["seat"])):
            raise web.HTTPNotFound(text=f"You can be: {', '.join(view.seats)}.")
        raise web.HTTPSeeOther(await way_to(stage, seat))

    app = web.Application(middlewares=[_only_from_the_page], client_max_size=LARGEST_UPLOAD)
    app.cleanup_ctx.append(proxy.lifetime)
    app.add_routes(
        [
            *(web.get(path, page) for path in files),
            web.get("/events", events),
            web.get("/as/{seat}", sit_down),
            web.post("/tap", tap),
            web.get("/attachments/{source:slack|mail}/{id}/{name}", attachment),
            web.route("*", "/{path:.+}", proxy.forward),
        ]
    )
    return app


@web.middleware
async def _only_from_the_page(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Any site open in the same browser can send requests to loopback, or point its own name there."""
    host = request.headers.get("Host", "")
    if host.partition(":")[0] not in (LOOPBACK, "localhost"):
        raise web.HTTPForbidden(text=f"Open the demo at {LOOPBACK} or localhost.")
    site = request.headers.get("Sec-Fetch-Site", "none")
    following_a_link = (request.method, request.path, request.headers.get("Sec-Fetch-Mode")) == _ARRIVAL
    # The bot's forms send no referrer, so their origin is "null". So is that of any site's sandboxed frame.
    ours = [f"http://{host}", *["null"] * (site == "same-origin")]
    if request.headers.get("Origin", ours[0]) not in ours or not (
        site in ("none", "same-origin") or following_a_link
    ):
        raise web.HTTPForbidden(text="The demo takes requests only from its own page.")
    return await handler(request)
