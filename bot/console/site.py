"""What every page of the console shares: who is there, the guard on writes, the layout and refusals."""

import hmac
import mimetypes
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial
from secrets import token_hex
from time import monotonic
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from multidict import MultiDict

from bot.board import pages
from bot.board.access import Admission, Pass
from bot.board.entrance import CONSOLE_COOKIE, Entrance
from bot.board.pages import Pages
from bot.board.scope import Scope
from bot.board.site import HEADERS
from bot.console.guard import TOKEN, is_from_elsewhere, token_for
from bot.engine.inputs import Inputs
from bot.engine.work import Work
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.settings import Settings
from store.errors import Unavailable, Unreadable

FOLDER = pages.FOLDER.parent / "console"

_HEADERS = HEADERS | {
    "Content-Security-Policy": HEADERS["Content-Security-Policy"].replace(
        "form-action 'none'", "form-action 'self'"
    ),
    "Referrer-Policy": "same-origin",  # or a browser would not say where a form came from
}
_TYPED = web.RequestKey("typed", MultiDict[str])
_HTTP_REASONS = {404: "missing", 405: "missing", 413: "too_large"}

_T = TypeVar("_T")
log = structlog.get_logger()


class Refused(Exception):
    """Raise it in any handler for a page that gives the reason, and keeps what was typed."""

    def __init__(self, status: int, message: str = "", reason: str = "said") -> None:
        """`reason` names one of the page's own wordings, in place of a message."""
        super().__init__(message or reason)
        self.status, self.message, self.reason = status, message, reason


@dataclass(frozen=True)
class Tab:
    label: str
    path: str  # under /console
    is_for: Callable[["Visit"], bool] = lambda visit: True


@dataclass(frozen=True)
class Caller:
    """One request, from anybody."""

    console: "Console"
    request: web.Request
    form: MultiDict[str] = field(default_factory=MultiDict)  # the text fields of a POST
    files: MultiDict[web.FileField] = field(default_factory=MultiDict)

    def page(self, template: str, status: int = 200, **values: Any) -> web.Response:
        html = self.console.pages.render(template, **(self.common() | values))
        return web.Response(status=status, text=html, content_type="text/html")

    def see(self, path: str = "") -> web.Response:
        """Sends the browser on to a path under /console."""
        return web.Response(status=303, headers={"Location": self.console.root + path})

    def common(self) -> dict[str, Any]:
        """What every template is given. `once` is new with each page, to tell a form that is sent twice."""
        here = self.request.path.removeprefix("/console")
        places = {"console": self.console.root, "here": here, "form": self.form}
        return places | {"visit": None, "tabs": [], "token": "", "once": token_hex(8)}


@dataclass(frozen=True, kw_only=True)
class Visit(Caller):
    """One request, from a listed person who may act."""

    shown: Pass
    actor: Actor
    scope: Scope
    world: World
    token: str

    def common(self) -> dict[str, Any]:
        tabs, plan = [tab for tab in self.console.tabs if tab.is_for(self)], self.world.plan
        zones = {plan.zone_of(area) for area in self.scope.home}
        now = self.world.now.astimezone(ZoneInfo(zones.pop() if len(zones) == 1 else plan.timezone))
        return super().common() | {"visit": self, "tabs": tabs, "token": self.token, "now": now}

    async def run(self, job: Callable[[Work, Actor], Awaitable[_T]]) -> _T:
        """In one transaction, as the person whom the directory lists at that moment."""

        async def as_listed(work: Work) -> _T:
            viewer = (await Admission.read(work)).viewer(self.shown)
            if not (viewer and viewer.actor):
                raise Refused(401, reason="signed_out")
            return await job(work, viewer.actor)

        return await self.console.engine.run(as_listed)


Page = Callable[[Visit], Awaitable[web.StreamResponse]]
OpenPage = Callable[[Caller], Awaitable[web.StreamResponse]]


class Console:
    def __init__(self, inputs: Inputs, entrance: Entrance, settings: Settings) -> None:
        self.engine, self.inputs, self.entrance, self.settings = inputs.engine, inputs, entrance, settings
        self.root = entrance.console
        self.pages = Pages(self.engine.catalog, entrance.board, lambda: self.engine.plan.timezone, FOLDER)
        self.tabs: list[Tab] = []
        self.app = web.Application(middlewares=[self._readably])
        self.app.on_response_prepare.append(_harden)
        self._assets = {
            path.name: path.read_bytes()
            for folder in (pages.FOLDER, FOLDER)
            for path in folder.iterdir()
            if path.suffix in (".css", ".js", ".svg")
        }
        self.open("GET", "/static/{name}", self._asset)

    def get(self, path: str, page: Page) -> None:
        """A page for those who are signed in. It must change nothing."""
        self.app.router.add_get(path, partial(self._signed_in, page, 0, 0))

    def post(self, path: str, page: Page, largest: int = 0, lag: float = 0) -> None:
        """A write, whose form holds the token. `largest` allows a body of more bytes than is usual.

        With `lag`, who is listed may have been read so many seconds before.
        """
        self.app.router.add_post(path, partial(self._signed_in, page, largest, lag))

    def open(self, method: str, path: str, page: OpenPage) -> None:
        """A page that needs no signing in, and so must check a secret of its own before it writes."""
        self.app.add_routes([web.route(method, path, partial(self._for_anybody, page))])

    def sign_in(self, response: web.StreamResponse, sender: str) -> None:
        """As whoever the directory lists with this phone or Slack user id."""
        self.entrance.keep_in(response, Pass(sender, self.engine.clock.now(), may_act=True))

    async def _for_anybody(self, page: OpenPage, request: web.Request) -> web.StreamResponse:
        return await page(Caller(self, request, *await self._posted(request)))

    async def _signed_in(
        self, page: Page, largest: int, lag: float, request: web.Request
    ) -> web.StreamResponse:
        shown = self.entrance.pass_in(request, CONSOLE_COOKIE)
        form, files = await self._posted(request, largest if shown and shown.may_act else 0)
        admitted = await self.entrance.admit(shown, monotonic() - lag)
        if not (shown and admitted and admitted[0].may_act and admitted[0].actor):
            raise Refused(401, reason="lapsed" if "link" in request.match_info else "signed_out")
        (viewer, admission), actor = admitted, admitted[0].actor
        token = token_for(self.entrance.seal, shown, admission)
        is_its_own = hmac.compare_digest(form.get(TOKEN, "").encode(errors="replace"), token.encode())
        if request.method == "POST" and not is_its_own:
            raise Refused(403, reason="stale")
        known: dict[str, Any] = {"actor": actor, "scope": viewer.scope, "world": admission.world}
        request[_VISIT] = visit = Visit(self, request, form, files, shown=shown, token=token, **known)
        return await page(visit)

    async def _posted(
        self, request: web.Request, largest: int = 0
    ) -> tuple[MultiDict[str], MultiDict[web.FileField]]:
        if request.method != "POST":
            return MultiDict(), MultiDict()
        if is_from_elsewhere(request, self.entrance.public_url):
            raise Refused(403, reason="elsewhere")
        try:
            posted = (await (request.clone(client_max_size=largest) if largest else request).post()).items()
        except (ValueError, LookupError):
            raise Refused(400, reason="garbled") from None
        request[_TYPED] = MultiDict((name, _tidy(each)) for name, each in posted if isinstance(each, str))
        files = MultiDict((name, each) for name, each in posted if isinstance(each, web.FileField))
        return request[_TYPED], files

    async def _asset(self, caller: Caller) -> web.Response:
        if (name := caller.request.match_info["name"]) not in self._assets:
            raise web.HTTPNotFound
        kind = "text/javascript" if name.endswith(".js") else mimetypes.guess_type(name)[0]
        return web.Response(body=self._assets[name], content_type=kind, charset="utf-8")

    @web.middleware
    async def _readably(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            return await handler(request)
        except Refused as raised:
            refusal = raised
        except web.HTTPClientError as error:
            refusal = Refused(error.status, reason=_HTTP_REASONS.get(error.status, "garbled"))
        except Unavailable:
            refusal = Refused(503, reason="unavailable")
        except Unreadable as error:
            refusal = Refused(503, f"That mission cannot be read: {error.reason}. Work it by radio.")
        except (web.HTTPException, ConnectionError):
            raise
        except Exception:
            log.exception("a page of the console failed")
            refusal = Refused(500, reason="fault")
        caller = request.get(_VISIT) or Caller(self, request, request.get(_TYPED, MultiDict()))
        return caller.page("refused", refusal.status, refusal=refusal, number=self.entrance.number)


_VISIT = web.RequestKey("visit", Visit)


def _tidy(typed: str) -> str:
    """PostgreSQL stores no NUL, and a browser sends each line's end as two characters."""
    return typed.replace("\0", "").replace("\r\n", "\n")


async def _harden(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
