"""Socket Mode: Slack's inputs over a connection that we open, for a host with no public address."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import timedelta

from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.web.async_client import AsyncWebClient
from yarl import URL

from bot.channels import http
from bot.engine import troubles
from bot.engine.engine import Engine
from bot.flows.step import words
from bot.settings import Settings

_FIRST_CONNECTION = 3  # seconds to wait for it at the start; texts must not wait for Slack
_LOOK_EVERY = 5  # seconds
_DEAD_AFTER = timedelta(seconds=30)
_TROUBLE = "slack socket"


@asynccontextmanager
async def listening(
    app: AsyncApp, engine: Engine, settings: Settings, client: AsyncWebClient
) -> AsyncIterator[None]:
    """The SDK reconnects by itself. If it cannot, someone who can mend that is told."""
    handler = AsyncSocketModeHandler(app, settings.slack_app_token.get_secret_value(), web_client=client)
    proxy = http.proxy_for(URL(settings.slack_api_url))  # the socket has a session of its own
    handler.client.proxy = str(proxy) if proxy else None
    connecting = asyncio.create_task(_connect(handler))
    await asyncio.wait([connecting], timeout=_FIRST_CONNECTION)
    watching = asyncio.create_task(_watch(handler, engine))
    try:
        yield
    finally:
        for task in (connecting, watching):
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task
        await handler.close_async()  # type: ignore[no-untyped-call]


async def _connect(handler: AsyncSocketModeHandler) -> None:
    await handler.connect_async()  # type: ignore[no-untyped-call]


async def _watch(handler: AsyncSocketModeHandler, engine: Engine) -> None:
    seen_alive, may_stand = engine.clock.now(), True  # an earlier process may have begun the trouble
    said = words("trouble", by="slack", to="", reason="socket closed")
    while True:
        await asyncio.sleep(_LOOK_EVERY)
        with suppress(Exception):  # the database's own trouble is reported where it is met
            if await handler.client.is_connected():
                seen_alive = engine.clock.now()
                if may_stand:
                    await engine.run(lambda work: troubles.end(work, _TROUBLE))
                    may_stand = False
            elif engine.clock.now() - seen_alive > _DEAD_AFTER:
                may_stand = True
                await engine.run(lambda work: troubles.begin(work, _TROUBLE, said, broken="slack"))
