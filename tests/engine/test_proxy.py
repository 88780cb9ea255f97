"""Where requests go when the environment names a proxy."""

import logging
import os

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from yarl import URL

from bot.channels import http
from bot.drill.stage import Stage
from tests.engine.story import APOPKA, COUNTY, open_mission, opened, pages


@pytest.fixture
async def proxied(monkeypatch):
    """What the proxy has been asked for."""
    asked = []

    async def serve(request):
        asked.append(request.raw_path)
        return web.Response(status=502)

    async with RawTestServer(serve) as proxy:
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(name)
        for name in ("HTTP_PROXY", "HTTPS_PROXY"):
            monkeypatch.setenv(name, f"http://127.0.0.1:{proxy.port}")
        yield asked


async def test_nothing_for_this_computer_goes_through_it(proxied, monkeypatch, caplog):
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xoxb-some-other")
    async with Stage(slack="socket") as stage:
        await open_mission(stage)
        await stage.click(COUNTY, "Responding")
        assert pages(stage, APOPKA) and (await opened(stage))[0].status == "filled"
    assert not proxied
    assert not [record.message for record in caplog.records if record.levelno >= logging.WARNING]


async def test_the_rest_does_unless_it_is_exempt(proxied, monkeypatch):
    async with RawTestServer(lambda request: None) as vendor, http.session() as session:
        monkeypatch.setattr(http, "_is_local", lambda host: False)
        assert (await session.get(vendor.make_url("/"))).status == 502
        assert proxied == [str(vendor.make_url("/"))]
    monkeypatch.setenv("NO_PROXY", "slack.example")
    assert http.proxy_for(URL("wss://twilio.example")) == URL(os.environ["HTTPS_PROXY"])
    assert http.proxy_for(URL("https://api.slack.example")) is None
