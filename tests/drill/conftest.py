"""The stand-ins alone, with a web server of the test's own where the bot would be."""

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.drill.standins import standing_in
from bot.drill.timeline import FastClock


@pytest.fixture
def clock():
    return FastClock(datetime(2026, 4, 14, 18, tzinfo=UTC))


@pytest.fixture
def elapse(clock):
    async def elapse(seconds=0):
        end = clock.now() + timedelta(seconds=seconds)
        while True:
            while await clock.step():
                pass
            if clock.now() >= end:
                return
            clock.move_toward(end)

    return elapse


@pytest.fixture
async def outside(clock):
    async with standing_in(clock) as stand_ins:
        yield stand_ins


@pytest.fixture
async def hook(outside):
    """Set `hook.handle` to what the bot would do with a request."""
    hook = SimpleNamespace(handle=None)

    async def handle(request):
        return await hook.handle(request)

    app = web.Application()
    app.router.add_post("/{path:.*}", handle)
    async with TestServer(app, host="127.0.0.1") as server:
        outside.line.bot_url = f"http://127.0.0.1:{server.port}"
        yield hook
