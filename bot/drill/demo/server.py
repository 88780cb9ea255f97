"""Serves the demo page, keeps it up to date, and does what is tapped on it."""

import asyncio
import json
from pathlib import Path
from typing import Literal

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, Field, ValidationError

from bot.drill.demo.view import View
from bot.drill.stage import Stage
from bot.drill.standins import LOOPBACK
from bot.drill.standins.faults import Undelivered
from bot.drill.standins.workspace import DISPATCHER
from bot.errors import RuncardError
from bot.handlers import api

_PAGE = Path(__file__).parent / "page"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_ARRIVAL = ("GET", "/", "navigate")
_BURST = 0.04  # seconds over which changes are sent as one


class Tap(BaseModel):
    do: Literal["text", "answer", "press", "hang up", "fail", "mend", "say", "click"]
    at: str  # a phone number or a Slack channel
    text: str = Field(default="", max_length=1600)
    post: str = ""  # the ts of the post that is clicked or replied to
    button: str = ""


def application(stage: Stage) -> web.Application:
    view, files = View(stage), {path.name: path for path in _PAGE.iterdir() if path.suffix in _TYPES}

    async def page(request: web.Request) -> web.Response:
        path = files.get(request.match_info["name"] or "index.html")
        if path is None:
            raise web.HTTPNotFound
        return web.Response(text=path.read_text("utf-8"), content_type=_TYPES[path.suffix], headers=_HEADERS)

    async def events(request: web.Request) -> web.StreamResponse:
        stream = web.StreamResponse(headers=_HEADERS | {"Content-Type": "text/event-stream"})
        await stream.prepare(request)
        while True:
            change = stage.record.next_change()
            try:
                await stream.write(f"data: {json.dumps(view.now())}\n\n".encode())
            except ConnectionError:
                return stream
            await change.wait()
            await asyncio.sleep(_BURST)

    async def tap(request: web.Request) -> web.Response:
        if request.content_type != "application/json":
            raise web.HTTPUnsupportedMediaType(text="Send JSON.")
        try:
            # Closing the tab must not cut off a webhook half-way.
            await asyncio.shield(_do(stage, view, Tap.model_validate_json(await request.read())))
        except ValidationError as error:
            fault = error.errors()[0]
            raise web.HTTPBadRequest(text=f"{' '.join(map(str, fault['loc']))}: {fault['msg']}.") from None
        except RuncardError as error:
            raise web.HTTPConflict(text=str(error)) from None
        return web.Response(status=204)

    app = web.Application(middlewares=[_only_from_the_page])
    app.add_routes([web.get("/events", events), web.post("/tap", tap), web.get("/{name:[^/]*}", page)])
    assert stage.bot is not None
    stage.bot.board.mount(app, over_tls=False)  # here as well as on the bot's own port, which nobody knows
    stage.bot.forms.mount(app)
    api.mount(app, stage.bot.engine)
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


async def _do(stage: Stage, view: View, tap: Tap) -> None:
    twilio, slack = stage.twilio, stage.slack
    if tap.at not in (view.channels() if tap.do in ("say", "click") else view.owners):
        raise RuncardError(f"The page has no {tap.at}.")
    user = "U" + tap.at[1:] if tap.at.startswith("D") else DISPATCHER
    post = slack.posts.get((tap.at, tap.post))
    match tap.do:
        case "text":
            await twilio.text(tap.at, tap.text)
        case "answer":
            await twilio.answer(tap.at)
        case "press":
            await twilio.press(tap.at, tap.text)
        case "hang up":
            await twilio.hang_up(tap.at)
        case "fail" | "mend":
            twilio.faults.remove(to=tap.at, kind="sms")
            if tap.do == "fail":
                twilio.faults.add(Undelivered(), to=tap.at)
            stage.record.touch()
        case "say":
            await slack.say(user, tap.at, tap.text, post.ts if post else "")
        case "click":
            buttons = [b for b in post.buttons if View.key_of(b) == tap.button] if post else []
            if not (post and buttons):
                raise RuncardError("That button is gone: someone has answered already.")
            await slack.click(user, post, buttons[0])
