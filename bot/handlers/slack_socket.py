"""Socket Mode: Slack's inputs over a connection that we open, for a host with no public address."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import timedelta
from functools import partial

from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.web.async_client import AsyncWebClient
from yarl import URL

from bot.channels import http
from bot.engine import troubles
from bot.engine.engine import Engine
from bot.engine.upkeep import Upkeep
from bot.flows.step import words
from bot.settings import Settings

_FIRST_CONNECTION = 3  # seconds to wait for it at the start; texts must not wait for Slack
_LOOK_EVERY = 5  # seconds
_LOOKS_TO_CONNECT = 3  # after which a new address is asked for
_DEAD_AFTER = timedelta(seconds=30)
_TROUBLE = "slack socket"


@asynccontextmanager
async def listening(
    app: AsyncApp, engine: Engine, upkeep: Upkeep, settings: Settings, client: AsyncWebClient
) -> AsyncIterator[None]:
    link = _Link(app, settings, client)
    await asyncio.wait([link.open()], timeout=_FIRST_CONNECTION)
    watching = asyncio.create_task(_watch(link, engine, None if settings.has_twilio else upkeep))
    try:
        yield
    finally:
        watching.cancel()
        await asyncio.wait([watching])
        await link.close()


class _Link:
    """The SDK reconnects by itself, but after one failed handshake it tries that address for ever."""

    def __init__(self, app: AsyncApp, settings: Settings, client: AsyncWebClient) -> None:
        self._app, self._settings, self._client = app, settings, client

    def open(self) -> asyncio.Task[None]:
        """Asks Slack for a new address."""
        token = self._settings.slack_app_token.get_secret_value()
        self._socket = AsyncSocketModeHandler(self._app, token, web_client=self._client).client
        proxy = http.proxy_for(URL(self._settings.slack_api_url))  # the socket has a session of its own
        self._socket.proxy = str(proxy) if proxy else None
        self._connecting = asyncio.create_task(self._socket.connect())  # type: ignore[no-untyped-call]
        return self._connecting

    async def is_open(self) -> bool:
        return await self._socket.is_connected()

    async def close(self) -> None:
        self._connecting.cancel()
        await asyncio.wait([self._connecting])
        await self._socket.close()  # type: ignore[no-untyped-call]


async def _watch(link: _Link, engine: Engine, upkeep: Upkeep | None) -> None:
    """`upkeep` is given where the socket is the only way in, and the bot cannot work without it."""
    seen_alive, missed = engine.clock.now(), 0
    may_stand = True  # an earlier process may have begun the trouble
    while True:
        await asyncio.sleep(_LOOK_EVERY)
        is_open = await link.is_open()
        seen_alive, missed = (engine.clock.now(), 0) if is_open else (seen_alive, missed + 1)
        is_dead = engine.clock.now() - seen_alive > _DEAD_AFTER
        if upkeep:
            upkeep.cannot_hear = "Slack's socket is closed" if is_dead else ""
        with suppress(Exception):  # the database's own trouble is reported where it is met
            if is_dead:
                may_stand, said = True, words("trouble.socket")
                await engine.run(partial(troubles.begin, key=_TROUBLE, said=said, broken="slack"))
            elif is_open and may_stand:
                await engine.run(lambda work: troubles.end(work, _TROUBLE))
                may_stand = False
        if missed and missed % _LOOKS_TO_CONNECT == 0:
            with suppress(Exception):
                await link.close()
            link.open()
