import re
from contextlib import AsyncExitStack

import aiohttp
import pytest

from bot.drill.standins.line import PUBLIC_URL


@pytest.fixture(autouse=True)
def _quick_beat(monkeypatch):
    monkeypatch.setattr("bot.board.site.BEAT", 0.2)


@pytest.fixture
async def visitor():
    """Gives a browser without scripts. With a name, that person has texted BOARD and followed the link."""
    async with AsyncExitStack() as stack:

        async def visitor(stage, who="", link=""):
            session = aiohttp.ClientSession(stage.bot.url, cookie_jar=aiohttp.DummyCookieJar())
            await stack.enter_async_context(session)
            if who:
                await stage.text(who, "BOARD")
                link = re.search(r"https://\S+", stage.texts(who)[-1])[0]
            if link:
                async with session.get(link.removeprefix(PUBLIC_URL), allow_redirects=False) as response:
                    assert (response.status, response.headers["Location"]) == (303, "/board")
                    session.headers["Cookie"] = response.headers["Set-Cookie"].partition(";")[0]
            return session

        yield visitor
