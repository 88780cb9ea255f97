"""The one way in to the board and the console: links, cookies, and the look at who is still listed."""

import asyncio
from datetime import datetime, timedelta
from time import monotonic
from urllib.parse import urlsplit

from aiohttp import web

from bot.board import access
from bot.board.access import LINK_LIFE, SHIFT, WALL_LIFE, Admission, Pass, Seal, Use, Viewer
from bot.engine.engine import Engine

COOKIE, CONSOLE_COOKIE = "runcard_board", "runcard_console"


class Entrance:
    """An "entry" link gives a "shift" cookie, which may act. A "link" and a "cookie" only ever read."""

    def __init__(self, engine: Engine, key: bytes, public_url: str, number: str = "") -> None:
        self._engine, self.seal, self.public_url = engine, Seal(key), public_url
        self.number = number  # to which BOARD is texted
        self.board, self.console = (f"{urlsplit(public_url).path}/{name}" for name in ("board", "console"))
        self._admission: tuple[float, Admission] | None = None
        self._asking = asyncio.Lock()
        if public_url:
            engine.catalog = engine.catalog.knowing(board_link=self.link, link_life=LINK_LIFE)

    def link(self, sender: str, slack_channel: str, now: datetime, to: str = "board") -> str:
        sealed = self.seal.close("entry", access.person(sender, slack_channel), now + LINK_LIFE)
        return f"{self.public_url}/{to}/in/{sealed}"

    def pass_in(self, request: web.Request, cookie: str) -> Pass | None:
        """The one in the address, or else in the cookie."""
        given = request.match_info
        if "token" in given:
            return Pass(access.display(given["token"]), self._engine.clock.now())
        if "link" in given:
            return self._open(given["link"], "entry", "link", LINK_LIFE)
        return self._open(request.cookies.get(cookie, ""), "shift", "cookie", SHIFT)

    def _open(self, sealed: str, acting: Use, reading: Use, life: timedelta) -> Pass | None:
        for use in (acting, reading):
            if found := self.seal.read(use, sealed, self._engine.clock.now()):
                return Pass(found[0], found[1] - life, may_act=use == acting)
        return None

    async def admit(self, shown: Pass | None, since: float) -> tuple[Viewer, Admission] | None:
        """Goes by a reading of the directory no older than `since`, which many screens can share."""
        if shown is None:
            return None
        async with self._asking:
            if self._admission is None or self._admission[0] < since:
                self._admission = monotonic(), await self._engine.run(Admission.read)
            admission = self._admission[1]
        return (viewer, admission) if (viewer := admission.viewer(shown)) else None

    def keep_in(self, response: web.StreamResponse, shown: Pass, is_wall: bool = False) -> None:
        life = WALL_LIFE if is_wall else SHIFT
        until = self._engine.clock.now() + life
        sealed = self.seal.close("shift" if shown.may_act else "cookie", shown.subject, until)
        paths = {COOKIE: self.board} | ({CONSOLE_COOKIE: self.console} if shown.may_act else {})
        for name, path in paths.items():
            response.set_cookie(
                name,
                sealed,
                max_age=int(life.total_seconds()),
                path=path,
                httponly=True,
                samesite="Lax",
                secure=self.public_url.startswith("https:"),
            )

    def let_out(self, response: web.StreamResponse) -> None:
        response.del_cookie(COOKIE, path=self.board)
        response.del_cookie(CONSOLE_COOKIE, path=self.console)
