import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack

import aiohttp
import pytest

from tests.console.clerk import Clerk
from tests.console.screen import Screen


@pytest.fixture
async def sign_in():
    """Gives a browser without scripts. With a name, that person has texted BOARD and followed the link."""
    async with AsyncExitStack() as stack:

        async def sign_in(stage, who=""):
            session = aiohttp.ClientSession(cookie_jar=aiohttp.DummyCookieJar())
            screen = Screen(stage, await stack.enter_async_context(session))
            if who:
                await stage.text(who, "BOARD")
                await screen.follow(re.search(r"https://\S+", stage.texts(who)[-1])[0])
            return screen

        yield sign_in


@pytest.fixture
def clerk(sign_in, monkeypatch):
    """Gives somebody at the directory's pages. Spreadsheets are read in a thread, which starts sooner."""
    monkeypatch.setattr("bot.console.directory.spreadsheets.executor", ThreadPoolExecutor)

    async def clerk(stage, who=""):
        return Clerk(await sign_in(stage, who))

    return clerk
