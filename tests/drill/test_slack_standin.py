"""The Slack stand-in, driven by Slack's own SDK and by Bolt."""

import logging

import aiohttp
import pytest
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.adapter.socket_mode.async_handler import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.drill.standins.faults import Drop, rate_limited, slack_error
from bot.drill.standins.workspace import APP_TOKEN, BOT_TOKEN, BOT_USER, SIGNING_SECRET
from bot.errors import RuncardError


def plain(text):
    return {"type": "plain_text", "text": text}


def section(text):
    return {"type": "section", "text": plain(text)}


def actions(*labels, action_id=""):
    buttons = [{"type": "button", "text": plain(x), "action_id": action_id or x, "value": x} for x in labels]
    return {"type": "actions", "elements": buttons}


FORM = {
    "type": "modal",
    "callback_id": "request",
    "title": plain("Request aid"),
    "submit": plain("Send"),
    "blocks": [
        {
            "type": "input",
            "block_id": "box",
            "label": plain("Box number"),
            "element": {
                "type": "static_select",
                "action_id": "pick",
                "options": [{"text": plain("5-001 Engines"), "value": "5-001"}],
            },
        }
    ],
}


@pytest.fixture
def sdk(outside):
    client = AsyncWebClient(BOT_TOKEN, base_url=outside.url + "/api/", retry_handlers=[])
    client.proxy = None
    return client


@pytest.fixture(params=["http", "socket"])
async def seen(request, outside, hook, sdk):
    """What a Bolt app's listeners were handed."""
    seen = []
    app = AsyncApp(client=sdk, signing_secret=SIGNING_SECRET, process_before_response=True)

    @app.event("message")
    @app.event("app_mention")
    async def event(body):
        seen.append(body)

    @app.command("/runcard")
    async def command(ack, body, respond):
        if body["text"]:
            await respond(f"You said {body['text']}")
            await ack("Taken")
        else:
            await sdk.views_open(trigger_id=body["trigger_id"], view=FORM)
            await ack()

    @app.action("Unable")
    @app.view("request")
    async def interaction(ack, body):
        seen.append(body)
        await ack()

    async def handle(request):
        return await to_aiohttp_response(await app.async_dispatch(await to_bolt_request(request)))

    if request.param == "http":
        hook.handle = handle
        yield seen
        return
    outside.slack.socket_mode = True
    socket = AsyncSocketModeHandler(app, APP_TOKEN, logging.getLogger(__name__))
    await socket.connect_async()
    await outside.slack.socket.connected()
    yield seen
    await socket.close_async()


async def error_of(call):
    with pytest.raises(SlackApiError) as raised:
        await call
    return raised.value.response["error"]


async def test_posts_threads_edits_and_metadata_can_be_read_back(sdk, outside):
    tag = {"event_type": "runcard", "event_payload": {"id": 7}}
    root = await sdk.chat_postMessage(channel="U0CHIEF", text="-", blocks=[section("asking")], metadata=tag)
    where = {"channel": root["channel"], "ts": root["ts"]}
    await sdk.chat_postMessage(channel="U0CHIEF", text="a &amp; b", thread_ts=root["ts"])
    await sdk.chat_postMessage(channel="U0CHIEF", text="loud", thread_ts=root["ts"], reply_broadcast=True)
    await sdk.chat_update(**where, text="-", blocks=[section("filled"), actions("Unable")])
    history = await sdk.conversations_history(channel="D0CHIEF", include_all_metadata=True)
    pages = await sdk.conversations_replies(**where, limit=2)
    thread = [message async for page in pages for message in page["messages"]]
    assert [(m["text"], m.get("metadata")) for m in history["messages"]] == [("loud", None), ("-", tag)]
    assert len(thread) == 3 and "metadata" not in thread[0]
    assert [post.text for post in outside.slack.posts_in("U0CHIEF")] == ["filled\n[Unable]", "a & b", "loud"]
    assert await error_of(sdk.chat_update(channel="U0CHIEF", ts=root["ts"], text="x")) == "message_not_found"


@pytest.mark.parametrize(
    ("blocks", "error"),
    [
        ([section("x")] * 51, "invalid_blocks"),
        ([section("x" * 3001)], "invalid_blocks"),
        ([section("")], "invalid_blocks"),
        ([{"type": "header", "text": plain("x" * 151)}], "invalid_blocks"),
        ([{"type": "context", "elements": [plain("x")] * 11}], "invalid_blocks"),
        ([actions("x" * 76)], "invalid_blocks"),
        ([actions(*map(str, range(26)))], "invalid_blocks"),
        ([actions("Yes", "No", action_id="same")], "invalid_blocks"),
        ([section("x") | {"block_id": "same"}] * 2, "invalid_blocks"),
        ([section("x" * 3000)] * 5, "msg_blocks_too_long"),
    ],
)
async def test_blocks_past_the_limits_are_a_breach(sdk, outside, blocks, error):
    assert await error_of(sdk.chat_postMessage(channel="C0A", text="-", blocks=blocks)) == error
    assert [entry.kind for entry in outside.record.entries] == ["breach"]


async def test_a_channel_takes_a_short_burst_and_then_one_post_a_second(sdk, elapse):
    for channel in ("C0A", "C0A", "C0A", "C0B"):
        await sdk.chat_postMessage(channel=channel, text="x")
    assert await error_of(sdk.chat_postMessage(channel="C0A", text="x")) == "ratelimited"
    for _ in range(5):
        await elapse(1)
        assert (await sdk.chat_postMessage(channel="C0A", text="x"))["ok"]


async def test_faults(sdk, outside):
    faults = outside.slack.faults
    faults.add(slack_error("is_archived"), to="C0A")
    assert await error_of(sdk.chat_postMessage(channel="C0A", text="x")) == "is_archived"
    faults.add(rate_limited(30), times=1)
    with pytest.raises(SlackApiError) as raised:
        await sdk.chat_postMessage(channel="C0B", text="x")
    assert (raised.value.response.status_code, raised.value.response.headers["Retry-After"]) == (429, "30")
    faults.add(Drop(accepted=True), times=1)
    with pytest.raises(aiohttp.ClientError):
        await sdk.chat_postMessage(channel="C0B", text="unseen")
    assert [post.text for post in outside.slack.posts.values()] == ["unseen"]
    assert await error_of(sdk.auth_test(token="xoxb-wrong")) == "invalid_auth"


async def test_a_mention_is_two_events_and_a_redelivery_repeats_their_ids(outside, seen):
    assert (await outside.slack.say("U0A", "C0A", "@runcard a < b")).status == 200
    await outside.slack.redeliver()
    assert [body["event"]["type"] for body in seen] == ["message", "app_mention"] * 2
    assert {body["event"]["text"] for body in seen} == {f"<@{BOT_USER}> a &lt; b"}
    assert len({body["event_id"] for body in seen}) == 2


async def test_a_command_is_answered_by_response_url_and_by_its_ack(outside, seen):
    await outside.slack.say("U0A", "U0A", "/runcard STATUS")
    posts = outside.slack.posts_in("D0A")
    assert [(post.text, post.ephemeral) for post in posts] == [("You said STATUS", True), ("Taken", True)]


async def test_a_click_names_its_button_and_post(outside, seen, sdk):
    await sdk.chat_postMessage(channel="C0A", text="-", blocks=[actions("Responding", "Unable")])
    (post,) = outside.slack.posts_in("C0A")
    await outside.slack.click("U0A", post, post.labelled("unable")[0])
    (body,) = seen
    assert (body["actions"][0]["value"], body["container"]["message_ts"]) == ("Unable", post.ts)


async def test_a_form_opens_once_and_is_submitted(outside, seen, sdk):
    await outside.slack.say("U0A", "U0A", "/runcard")
    (trigger,) = outside.slack.interactions
    assert await error_of(sdk.views_open(trigger_id=trigger, view=FORM)) == "exchanged_trigger_id"
    with pytest.raises(RuncardError, match="needs Box number"):
        await outside.slack.submit("U0A", {})
    await outside.slack.submit("U0A", {"Box": "5-001"})
    assert seen[0]["view"]["state"]["values"]["box"]["pick"]["selected_option"]["value"] == "5-001"


@pytest.mark.parametrize("seen", ["http"], indirect=True)
async def test_an_event_that_finds_the_bot_down_comes_again(outside, seen, elapse):
    url, outside.line.bot_url = outside.line.bot_url, ""
    await outside.slack.say("U0A", "U0A", "STATUS")
    await elapse(59)
    outside.line.bot_url = url
    await elapse(600)
    assert [body["event"]["channel_type"] for body in seen] == ["im"]


@pytest.mark.parametrize("seen", ["socket"], indirect=True)
async def test_an_event_that_finds_the_socket_gone_comes_on_the_next(outside, seen, elapse):
    await outside.slack.socket.refresh()
    assert (await outside.slack.say("U0A", "U0A", "STATUS")).status == 0
    await outside.slack.socket.connected()
    await elapse()
    assert len(seen) == 1 and outside.slack.socket.connections == 2
