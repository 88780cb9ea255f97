"""Who is heard, how often, and what happens when hearing them goes wrong."""

import asyncio
import re

import aiohttp
import pytest

from bot.app import LARGEST_BODY
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from bot.drill.standins.line import PUBLIC_URL
from bot.engine import reply_limits
from bot.flows.model import inputs
from bot.flows.model.inputs import Emergency, Status
from store import senders
from tests.engine.story import (
    APOPKA,
    BOARD,
    CHIEF,
    COORDINATOR,
    OCOEE,
    code,
    holding,
    open_mission,
    opened,
    pages,
    request,
)

STRANGER = "+14075550190"
CARD = (
    b"BEGIN:VCARD\nitem1.URL;type=pref:http://maps.apple.com/?ll=28.29\\,-81.36&q=28.29\\,-81.36\nEND:VCARD"
)


async def post(stage, path, **how):
    async with aiohttp.ClientSession() as session, session.post(stage.bot.url + path, **how) as response:
        return response.status


async def test_a_bad_signature_changes_nothing(stage):
    form = {"MessageSid": "SM1", "From": stage.cast.phone(CHIEF), "Body": request()}
    for path in ("/twilio/sms", "/twilio/status?row=1&attempt=1", "/twilio/voice?row=1"):
        assert (await stage.twilio.webhook(PUBLIC_URL + path, form, token="another")).status == 403
        assert await post(stage, path, data=form) == 403
        assert await post(stage, path, data=b"\xff\xfe", headers={"X-Twilio-Signature": "é"}) == 403
    stage.slack.signing_secret = "another"
    assert (await stage.say(CHIEF, "/runcard " + request())).status == 401
    for stamp, signature in (("", ""), ("soon", "v0=1"), ("1", "v0=1"), ("9" * 400, "é")):
        headers = {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": signature}
        assert await post(stage, "/slack/events", data="{", headers=headers) == 401
    assert await opened(stage) == [] and not stage.record.sent("text") and not stage.record.sent("post")


async def test_a_body_over_the_limit_is_refused_and_a_text_over_it_is_answered(stage):
    for path in ("/twilio/sms", "/slack/events"):
        assert await post(stage, path, data={"Body": "x" * LARGEST_BODY}) == 413
    await stage.text(CHIEF, request() + " " * 1600)
    assert "over 1600 characters" in stage.texts(CHIEF)[-1] and await opened(stage) == []


async def test_a_repeated_webhook_acts_once_even_when_the_copies_race(stage_factory):
    async with stage_factory() as stage:
        form = {"MessageSid": "SM1", "From": stage.cast.phone(CHIEF), "Body": request()}
        replies = await asyncio.gather(
            *(stage.twilio.webhook(PUBLIC_URL + "/twilio/sms", form) for _ in "123")
        )
        await stage.restart()
        await stage.twilio.webhook(PUBLIC_URL + "/twilio/sms", form)
        await stage.settle()
        assert [reply.status for reply in replies] == [200] * 3
        assert len(pages(stage, APOPKA)) == len(stage.texts(CHIEF)) == len(await opened(stage)) == 1


async def test_a_stranger_learns_nothing_and_is_answered_once_a_day(monkeypatch):
    async with Stage(runcard_dispatch_phone="407-555-0180") as stage:
        await open_mission(stage)
        for text in (f"YES {code(stage, APOPKA)}", "STATUS", request(), "DISREGARD"):
            await stage.text(STRANGER, text)
        (reply,) = stage.texts(STRANGER)
        assert "(407) 555-0180" in reply and "5-002" not in reply
        assert [mission.status for mission in await opened(stage)] == ["filling"]
        await stage.text(CHIEF, "DISREGARD")
        await stage.wait(24 * 3600)
        monkeypatch.setattr(reply_limits, "_MOST_STRANGERS", 2)
        for last in "012":
            await stage.text(STRANGER[:-1] + last, "hello")
        assert [len(stage.texts(STRANGER[:-1] + last)) for last in "012"] == [2, 1, 0]


@pytest.mark.parametrize(
    "who, text", [(APOPKA, "Thanks for writing to us"), (CHIEF, "Fire at the gym, stage at the door")]
)
async def test_an_auto_responder_gets_five_replies(stage, who, text):
    for _ in range(8):
        await stage.text(who, text)
    assert len(stage.texts(who)) == 5
    await stage.text(who, "MENU")
    assert "You can text" in stage.texts(who)[-1]


async def test_a_flood_is_refused_quickly_and_reported_once_and_holds_up_nobody():
    async with Stage(runcard_texts_per_minute=5) as stage:
        flood = [stage.twilio.text(stage.cast.phone(OCOEE), "MENU") for _ in range(30)]
        replies, _ = await asyncio.gather(asyncio.gather(*flood), open_mission(stage))
        await stage.restart(after=10)  # and catching up does not take what was refused
        assert sorted(reply.status for reply in replies) == [200] * 5 + [429] * 25
        assert len(holding(stage.texts(OCOEE), "You can text")) == 5
        assert len(holding(stage.texts(OCOEE), "Too many texts")) == 1
        assert len(holding(stage.texts(COORDINATOR), "over 5 texts a minute from Ocoee")) == 1
        assert pages(stage, APOPKA)
        await stage.wait(60)
        assert (await stage.text(OCOEE, "MENU")).status == 200


async def test_a_slow_flood_cannot_run_up_the_bill_but_orders_still_go(stage, monkeypatch):
    monkeypatch.setattr(reply_limits, "_MOST_ANSWERED", 3)
    await open_mission(stage)
    for _ in range(6):
        await stage.text(APOPKA, "STATUS")
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    assert [text.split()[0] for text in stage.texts(APOPKA)] == ["MUTUAL", *["STATUS"] * 3, "ORDERS"]


async def test_a_forged_caller_id_cannot_page_without_the_code_in_the_read_back():
    async with Stage(runcard_go_code=True) as stage:
        await stage.text(CHIEF, request())
        go = re.search(r"GO (\d{6})$", stage.texts(CHIEF)[-1])[1]
        for guess in ("GO", f"GO {int(go) ^ 1}"):
            await stage.text(CHIEF, guess)
        assert not pages(stage, APOPKA) and len(holding(stage.texts(CHIEF), f"GO {go}")) == 3
        await stage.text(CHIEF, f"go {go}.")
        await stage.text(CHIEF, request("5-001", go=f"GO {go}"))
        assert len(pages(stage, APOPKA)) == len(await opened(stage)) == 1
        await stage.say(CHIEF, "GO")  # Slack knows who is typing
        assert len(await opened(stage)) == 2


async def test_an_input_that_raises_is_set_aside_and_reported_and_blocks_nothing(stage_factory, break_on):
    async with stage_factory() as stage:
        await open_mission(stage)
        break_on(lambda _, command: isinstance(command, inputs.Respond) and command.answer.verdict == "yes")
        yes = f"YES {code(stage, APOPKA)}"
        assert (await stage.text(APOPKA, yes)).status == (await stage.twilio.redeliver()).status == 200
        await stage.wait(90)
        await stage.press(APOPKA, "1")
        assert "failed on that" in stage.record.sent("speech")[-1].text.lower()
        await stage.text(APOPKA, yes.replace("YES", "NO"))
        assert len(holding(stage.texts(APOPKA), "FAILED on that")) == 1
        assert len(holding(stage.texts(COORDINATOR), f"Apopka Shift Commander and did nothing: {yes}")) == 1
        assert pages(stage, OCOEE)
        async with stage.bot.engine.database.snapshot() as tx:
            kept = await senders.aside_since(tx, (await opened(stage))[0].opened_at)
        assert [row.facts["text"] for row in kept] == [yes, "the key for yes"]


async def test_a_deadline_that_raises_is_reported_and_retried_and_the_others_fire(
    stage, break_on, monkeypatch
):
    await open_mission(stage)
    await stage.text("Seminole Fire Chief", request("5-003"))
    break_on(lambda mission, command: mission.box == "5-002" and isinstance(command, inputs.Tick))
    await stage.wait(180)
    assert pages(stage, "Maitland Shift") and not pages(stage, OCOEE)
    assert len(holding(stage.texts(COORDINATOR), "Mission 26-0001 is STUCK")) == 1
    monkeypatch.undo()
    await stage.wait(10)
    assert len(pages(stage, OCOEE)) == 1


async def test_a_delivery_report_that_raises_does_not_send_the_page_for_ever(stage, break_on):
    break_on(lambda _, command: isinstance(command, inputs.Deliveries))
    await open_mission(stage)
    await stage.wait(60)
    assert len(pages(stage, APOPKA)) == len(holding(stage.texts(COORDINATOR), "is STUCK")) == 1


async def test_a_location_card_becomes_coordinates(stage):
    await stage.text(CHIEF, "BOX 5-002 barn fire at", media=[("text/x-vlocation", CARD)])
    assert "28.29000, -81.36000" in stage.texts(CHIEF)[-1]


async def test_an_attachment_that_cannot_be_read_is_never_met_with_silence(stage):
    await stage.text(CHIEF, "", media=[("text/x-vcard", CARD + b" " * 70_000)])
    await stage.text(CHIEF, "", media=[("image/jpeg", b"a photo")])
    stage.twilio.faults.add(Refuse(503), kind="media", times=1)
    await stage.text(CHIEF, "", media=[("text/x-vcard", CARD)])
    # Any address but Twilio's own, for this account, is not even asked: the fault below is never used up.
    stage.twilio.faults.add(Refuse(503), kind="media", times=1)
    path = next(iter(stage.twilio.media))
    elsewhere = stage.settings.twilio_api_url.replace("127.0.0.1", "localhost") + path
    await stage.text(CHIEF, "", MediaUrl0=elsewhere, MediaContentType0="text/x-vcard")
    assert stage.twilio.faults.is_on(to="", kind="media")
    assert len(holding(stage.texts(CHIEF), "could not read a location")) == len(stage.texts(CHIEF)) == 4


async def test_what_people_type_stays_text(stage_factory):
    typed = "<!channel> <@U1> *x* & {{ 7*7 }} </Say><Dial>1</Dial> \0"
    async with stage_factory() as stage:
        await stage.text(
            CHIEF, f"BOX 5-002; incident fire {typed}\r\nBcc: a@b.example; location 14 Oak St; GO"
        )
        await stage.wait(90)
        assert "{{ 7*7 }}" in pages(stage, APOPKA)[0] and "<!channel> <@U1>" in stage.posts(BOARD)[0].text
        for post in stage.slack.posts.values():
            text, blocks = post.message["text"], post.message["blocks"]
            if text.endswith(" <!channel>"):  # ours, on a page, in a block of its own
                text, blocks = text.removesuffix(" <!channel>"), blocks[:-1]
            assert "<" not in text and "mrkdwn" not in str(blocks)
        assert not stage.posts(BOARD)[0].notified and stage.posts("#C0ORANGE")[0].notified == {"channel"}
        calls, mails = stage.record.sent("call"), stage.record.sent("mail")
        assert calls and not any("<Dial" in call.fields["Twiml"] for call in calls)
        assert mails and all("Bcc" not in mail.fields and "{{ 7*7 }}" in mail.text for mail in mails)


async def test_a_call_for_help_that_the_bot_fails_on_reaches_a_person_however_many_failed_before(
    stage, break_on
):
    await open_mission(stage)
    break_on(lambda mission, command: mission.number and isinstance(command, Status | Emergency))
    for text in ["STATUS"] * 6 + ["MAYDAY firefighter down"]:
        await stage.text(CHIEF, text)
    assert holding(stage.texts(COORDINATOR), "MAYDAY firefighter down")
