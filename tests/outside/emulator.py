"""The bot against somebody else's Twilio and Slack: the npm package `emulate`. Run by `make emulator`."""

import asyncio
import json
import os
import re
import socket
import subprocess
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

import aiohttp
import pytest

from benchmarks.rig.region import Box, region
from bot.app import running
from bot.channels import http, slack, twilio
from bot.channels.base import Accepted, Delayed, Outbound, Refused
from bot.directory.model import Directory
from bot.directory.storage import save
from bot.drill.stage import _explicit
from store.database import opened

BIN = Path(os.environ.get("EMULATOR", "build/emulator"), "node_modules/.bin").absolute()
ACCOUNT, TOKEN, NUMBER = "AC" + "0" * 32, "twilio_test_auth_token", "+18505550199"
BOX = Box(0)


def free_ports(count):
    """The first of so many in a row."""
    while True:
        with suppress(OSError, OverflowError), ExitStack() as stack:
            first = stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            for port in range(first + 1, first + count):
                stack.enter_context(socket.create_server(("127.0.0.1", port)))
            return first


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    home, port = tmp_path_factory.mktemp("emulator"), free_ports(3)
    at_slack, at_twilio, at_bot = (f"http://127.0.0.1:{port + n}" for n in range(3))
    token = {"token": "xoxb-test", "user": "bot", "scopes": sorted(slack.SCOPES)}
    seed = {
        "slack": {
            "strict_scopes": True,
            "users": [{"name": "bot"}],
            "channels": [{"name": "ops"}],
            "tokens": [token],
        },
        "twilio": {"phone_numbers": [{"phone_number": NUMBER, "sms_url": f"{at_bot}/twilio/sms"}]},
    }
    (home / "seed.json").write_text(json.dumps(seed))
    options = f"start --host 127.0.0.1 --port {port} --service slack,twilio --seed seed.json".split()
    with subprocess.Popen([BIN / "node", BIN / "emulate", *options], cwd=home) as emulator:
        try:
            while emulator.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port + 1)):
                    break
                time.sleep(0.1)
            yield _explicit(
                {
                    "database_url": f"sqlite:///{home}/runcard.db",
                    "port": port + 2,
                    "runcard_public_url": at_bot,
                    "runcard_sms_per_second": 0,
                    "twilio_account_sid": ACCOUNT,
                    "twilio_auth_token": TOKEN,
                    "twilio_from_number": NUMBER,
                    "twilio_api_url": at_twilio,
                    "slack_bot_token": "xoxb-test",
                    "slack_signing_secret": "unused",
                    "slack_api_url": f"{at_slack}/api/",
                }
            )
        finally:
            emulator.terminate()


class Witness:
    def __init__(self, settings, session):
        self.settings, self.session = settings, session
        self.twilio = twilio.connect(settings, session)

    async def simulate(self, what, **form):
        url = f"{self.settings.twilio_api_url}/_twilio/simulate/{what}"
        login = {"Authorization": aiohttp.encode_basic_auth(ACCOUNT, TOKEN)}
        (await self.session.post(url, data=form, headers=login)).raise_for_status()

    async def slack(self, method, **form):
        url, login = f"{self.settings.slack_api_url}/{method}", {"Authorization": "Bearer xoxb-test"}
        return await (await self.session.post(url, data=form, headers=login)).json()

    async def channel(self):
        return next(
            c["id"] for c in (await self.slack("conversations.list"))["channels"] if c["name"] == "ops"
        )

    async def texts(self, to, words):
        return [each for each in await self.twilio.messages.list_async(to=to) if words in each.body]

    async def posts(self, words):
        history = await self.slack("conversations.history", channel=await self.channel())
        return [each for each in history["messages"] if words in each["text"]]


@pytest.fixture
async def witness(settings):
    async with http.session() as session:
        yield Witness(settings, session)


async def soon(look):
    async with asyncio.timeout(60):
        while not (found := await look()):
            await asyncio.sleep(0.2)
    return found[0]


async def test_a_card_fills_by_signed_webhooks_texts_a_call_and_slack(witness, settings):
    made, channel = region(10), await witness.channel()
    agencies = [replace(a, slack_channel=channel if a.slack_channel else "") for a in made.agencies.values()]
    async with opened(settings.database_url) as database:
        await save(database, Directory(agencies, made.contacts, made.cards))
    async with running(settings):
        await witness.simulate("inbound-message", To=NUMBER, From=BOX.chief, Body=BOX.request)
        pages = [await soon(lambda to=to: witness.texts(to, "MUTUAL AID")) for to, *_ in BOX.ladders]
        await witness.simulate("message-status", MessageSid=pages[0].sid, Status="undelivered")
        call = await soon(witness.twilio.calls.list_async)
        assert call.to == pages[0].to
        await witness.simulate("call-status", CallSid=call.sid, Status="completed")
        for page in pages:
            yes = re.search(r"YES \d+", page.body)[0]
            await witness.simulate("inbound-message", To=NUMBER, From=page.to, Body=yes)
            await soon(lambda page=page: witness.texts(page.to, "ORDERS"))
        await soon(lambda: witness.texts(BOX.chief, "FILLED Box"))
        board = await soon(lambda: witness.posts("FILLED 6 of 6"))  # an edit of the first post
        assert not await witness.posts("FILLING")
        assert (await witness.slack("conversations.replies", channel=channel, ts=board["ts"]))["messages"][1:]

    await witness.simulate("inbound-message", To=NUMBER, From=BOX.chief, Body="RELEASE ALL")
    async with running(settings):  # which finds that text in Twilio's list
        await soon(lambda: witness.texts(pages[1].to, "RELEASED"))


async def test_a_text_in_doubt_is_found_and_a_bad_number_is_refused(witness, settings):
    texts = twilio.Texts(witness.twilio, settings)
    message = Outbound(1, 1, "+14075550123", {"text": "Only once", "valid_for": 60, "written": time.time()})
    first = await texts.send(message)
    assert isinstance(first, Accepted) and await texts.send(replace(message, doubtful=True)) == first
    assert isinstance(await texts.send(replace(message, to="not a number")), Refused)


async def test_a_post_in_doubt_is_sent_and_a_missing_channel_is_reported(witness, settings):
    """The emulator does not answer the SDK's look at a channel's history."""
    posts = slack.Posts(slack.connect(settings, witness.session), witness.session)
    payload = {"id": "1", "text": "In doubt", "written": time.time()}
    message = Outbound(1, 2, await witness.channel(), payload, doubtful=True)
    assert isinstance(await posts.send(message), Accepted) and await witness.posts("In doubt")
    gone = await posts.send(replace(message, to="C0NOWHERE"))
    assert gone == Delayed("channel_not_found", needs_mending=True, unreachable=True)
