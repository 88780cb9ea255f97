"""The Twilio stand-in, driven by Twilio's own SDK."""

import asyncio
from datetime import timedelta

import aiohttp
import pytest
from aiohttp import web
from twilio.base.exceptions import TwilioRestException
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.request_validator import RequestValidator
from twilio.rest import Client

from bot.drill.standins.faults import Drop, Hang, NoAnswer, Receipts, Refuse, Undelivered
from bot.drill.standins.line import PUBLIC_URL
from bot.drill.standins.phones import ACCOUNT, NUMBER, SERVICE, TOKEN
from bot.errors import RuncardError

ALICE, BOB = "+14075550111", "+14075550112"
STATUS = f"{PUBLIC_URL}/status?id=7"
PAGE = f'<Response><Gather action="{PUBLIC_URL}/key"><Say>Press 1.</Say></Gather></Response>'


@pytest.fixture
async def sdk(outside, monkeypatch):
    for name in ("TWILIO_REGION", "TWILIO_EDGE"):
        monkeypatch.delenv(name, raising=False)
    http = AsyncTwilioHttpClient()
    client = Client(ACCOUNT, TOKEN, http_client=http)
    client.api.base_url = outside.url
    yield client
    await http.close()


@pytest.fixture
def heard(hook):
    """The webhooks whose signature held. A key of 9 is answered with another Gather."""
    forms = []

    async def handle(request):
        form = dict(await request.post())
        signature = request.headers["X-Twilio-Signature"]
        if not RequestValidator(TOKEN).validate(PUBLIC_URL + request.raw_path, form, signature):
            return web.Response(status=403)
        forms.append(form)
        said = {"9": '<Gather action="/again"><Say>Once more.</Say></Gather>', "1": "<Say>Thanks.</Say>"}
        return web.Response(text=f"<Response>{said.get(form.get('Digits'), '')}</Response>")

    hook.handle = handle
    return forms


def send(sdk, to=ALICE, **more):
    return sdk.messages.create_async(
        to, **{"from_": NUMBER, "body": "Page", "status_callback": STATUS} | more
    )


def ring(sdk, **more):
    events = ["answered", "completed"]
    given = {"twiml": PAGE, "status_callback": STATUS, "status_callback_event": events} | more
    return sdk.calls.create_async(ALICE, NUMBER, **given)


async def test_a_text_is_recorded_and_reported(sdk, outside, heard, elapse, clock):
    message = await send(sdk, validity_period=600)
    await elapse()
    (entry,) = outside.record.sent("text")
    assert (entry.address, entry.text, entry.at, entry.id) == (ALICE, "Page", clock.now(), message.sid)
    assert [(form["MessageSid"], form["MessageStatus"]) for form in heard] == [
        (message.sid, "sent"),
        (message.sid, "delivered"),
    ]


async def test_a_messaging_service_can_be_the_sender(sdk):
    assert (
        await sdk.messages.create_async(ALICE, messaging_service_sid=SERVICE, body="Page")
    ).from_ == NUMBER


@pytest.mark.parametrize(
    ("wrong", "code"),
    [
        ({"body": "x" * 1601}, 21617),
        ({"body": ""}, 21602),
        ({"to": "555-0100"}, 21211),
        ({"from_": BOB}, 21606),
        ({"messaging_service_sid": "MG1"}, 21701),
        ({"validity_period": 36001}, 21626),
        ({"status_callback": "/status"}, 21609),
    ],
)
async def test_a_text_past_the_limits_is_a_breach(sdk, outside, wrong, code):
    with pytest.raises(TwilioRestException) as raised:
        await send(sdk, **wrong)
    assert (raised.value.status, raised.value.code) == (400, code)
    assert [entry.kind for entry in outside.record.entries] == ["breach"]


@pytest.mark.parametrize(
    "twiml",
    [
        f"<Response><Say>{'x' * 4000}</Say></Response>",
        "<Response><Say>A & B</Say></Response>",
        '<Response><Gather action="/key"/></Response>',
    ],
)
async def test_a_call_that_twilio_could_not_play_is_a_breach(sdk, outside, twiml):
    with pytest.raises(TwilioRestException):
        await ring(sdk, twiml=twiml)
    assert [entry.kind for entry in outside.record.entries] == ["breach"]


async def test_a_wrong_token_is_refused(sdk):
    sdk.auth = (ACCOUNT, "wrong")
    with pytest.raises(TwilioRestException) as raised:
        await send(sdk)
    assert raised.value.status == 401


@pytest.mark.parametrize(("out", "back"), [("cancel", "YES"), (" STOP ", "start"), ("End", "UNSTOP")])
async def test_a_reserved_word_unsubscribes_until_another(sdk, outside, heard, out, back):
    await outside.twilio.text(ALICE, f"please {out}")
    await send(sdk)
    await outside.twilio.text(ALICE, out)
    with pytest.raises(TwilioRestException) as raised:
        await send(sdk)
    await outside.twilio.text(ALICE, back)
    await send(sdk)
    assert raised.value.code == 21610
    assert [form["Body"] for form in heard] == [f"please {out}", out, back]
    assert len(outside.record.sent("text")) == 2


async def test_a_fault_befalls_only_its_number_kind_and_count(sdk, outside):
    outside.twilio.faults.add(Refuse(429), to=ALICE, kind="sms", times=1)
    await send(sdk, BOB)
    await ring(sdk)
    with pytest.raises(TwilioRestException) as raised:
        await send(sdk)
    assert (raised.value.status, raised.value.code) == (429, 20429)
    assert (await send(sdk)).status == "queued"


async def test_receipts_can_be_late_wrong_way_round_or_bad_news(sdk, outside, heard, elapse):
    outside.twilio.faults.add(Undelivered(30007), to=ALICE)
    outside.twilio.faults.add(Receipts(("delivered", "sent"), after=30), to=BOB)
    await asyncio.gather(send(sdk), send(sdk, BOB))
    await elapse(29)
    assert [(form["MessageStatus"], form.get("ErrorCode")) for form in heard] == [
        ("sent", None),
        ("undelivered", "30007"),
    ]
    await elapse(1)
    assert [form["MessageStatus"] for form in heard[2:]] == ["delivered", "sent"]
    assert {entry.address: entry.lost for entry in outside.record.entries} == {ALICE: True, BOB: False}


@pytest.mark.parametrize("accepted", [False, True])
async def test_a_dropped_connection_hides_whether_the_text_went(sdk, outside, accepted):
    outside.twilio.faults.add(Drop(accepted), kind="sms")
    with pytest.raises(aiohttp.ClientError):
        await send(sdk)
    assert len(await sdk.messages.list_async(to=ALICE, from_=NUMBER)) == accepted


async def test_a_hung_number_holds_up_no_other(sdk, outside):
    outside.twilio.faults.add(Hang(accepted=True), to=ALICE)
    arrived = outside.record.next_change()
    hung = asyncio.create_task(send(sdk))
    await arrived.wait()
    await send(sdk, BOB)
    assert not hung.done() and outside.twilio.faults.hanging == 1
    outside.twilio.faults.clear()
    with pytest.raises(aiohttp.ClientError):
        await hung


async def test_texts_that_found_the_bot_down_can_be_listed(sdk, outside, clock):
    replies = [await outside.twilio.text(ALICE, str(number)) for number in range(5)]
    listed = await sdk.messages.list_async(to=NUMBER, page_size=2, date_sent_after=clock.now())
    assert {reply.status for reply in replies} == {0}
    assert [(m.body, m.date_created) for m in listed] == [(body, clock.now()) for body in "43210"]
    assert await sdk.messages.list_async(date_sent_after=clock.now() + timedelta(days=1)) == []


async def test_media_needs_the_accounts_credentials_and_is_a_redirect_away(outside, heard, sdk):
    await outside.twilio.text(ALICE, "", [("text/x-vcard", b"BEGIN:VCARD")])
    (form,) = heard
    fetched = await sdk.request_async("GET", form["MediaUrl0"])
    async with aiohttp.request("GET", form["MediaUrl0"]) as anonymous:
        assert (fetched.status_code, anonymous.status) == (307, 401)


async def test_a_call_takes_keys_until_nothing_more_is_asked(sdk, outside, heard, elapse):
    await ring(sdk)
    await elapse()
    await outside.twilio.press(ALICE, "9")
    assert outside.twilio.calls[ALICE].speech.action == f"{PUBLIC_URL}/again"
    await outside.twilio.press(ALICE, "1")
    await elapse()
    assert [entry.text for entry in outside.record.entries] == ["Press 1.", "9", "Once more.", "1", "Thanks."]
    assert [form.get("Digits") or form["CallStatus"] for form in heard] == [
        "in-progress",
        "9",
        "1",
        "completed",
    ]
    with pytest.raises(RuncardError, match="No call"):
        await outside.twilio.press(ALICE, "1")


async def test_an_unanswered_call_rings_out(sdk, outside, heard, elapse):
    outside.twilio.faults.add(NoAnswer())
    await ring(sdk, timeout=25)
    await elapse(24)
    assert heard == []
    await elapse(1)
    assert [form["CallStatus"] for form in heard] == ["no-answer"]


async def test_a_webhook_is_signed_without_its_fragment(outside, heard):
    assert (await outside.twilio.webhook(f"{STATUS}%20a#rc=3", {"A": "b c"})).status == 200
    assert (await outside.twilio.webhook(STATUS, {"A": "b c"}, token="wrong")).status == 403
