"""Passes what is not the demo's own to the bot, so that any link or form that it sends works here."""

from collections.abc import AsyncIterator
from contextlib import suppress

import aiohttp
from aiohttp import web
from multidict import CIMultiDict, CIMultiDictProxy
from yarl import URL

from bot.drill.stage import Stage

_ONE_HOP = {"connection", "keep-alive", "transfer-encoding", "expect"}


class Proxy:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage

    async def lifetime(self, app: web.Application) -> AsyncIterator[None]:
        async with aiohttp.ClientSession(
            cookie_jar=aiohttp.DummyCookieJar(),  # or one browser would be signed in as another
            timeout=aiohttp.ClientTimeout(),  # the board's stream never ends
            auto_decompress=False,
        ) as self._session:
            yield

    async def forward(self, request: web.Request) -> web.StreamResponse:
        if not (bot := self._stage.bot):
            raise web.HTTPBadGateway(text="The bot is not running.")
        async with self._session.request(
            request.method,
            URL(bot.url + request.rel_url.raw_path_qs, encoded=True),
            headers=_passed_on(request.headers),
            data=await request.read() or None,
            allow_redirects=False,
        ) as answer:
            response = web.StreamResponse(status=answer.status, headers=_passed_on(answer.headers))
            with suppress(ConnectionError, aiohttp.ClientPayloadError):
                await response.prepare(request)
                async for chunk in answer.content.iter_any():
                    await response.write(chunk)
            return response


def _passed_on(headers: CIMultiDictProxy[str]) -> CIMultiDict[str]:
    """The bot believes that it is behind TLS, and Safari keeps no secure cookie from loopback."""
    return CIMultiDict(
        (name, value.replace("; Secure", "") if name.lower() == "set-cookie" else value)
        for name, value in headers.items()
        if name.lower() not in _ONE_HOP
    )
