"""Texts and calls, and what Twilio says of them."""

import re
from itertools import pairwise

import pytest

from bot.drill.stage import Stage
from bot.drill.standins import phones
from bot.drill.standins.faults import Drop, Hang, Receipts, Refuse, Undelivered
from bot.drill.standins.line import PUBLIC_URL
from bot.engine import lanes
from bot.language import gsm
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
    progress,
    request,
)


async def report(stage, entry, status, **more):
    form = {"MessageSid": entry.id, "To": entry.address, "MessageStatus": status} | more
    assert (await stage.twilio.webhook(entry.fields["StatusCallback"], form)).status == 200
    await stage.settle()


def sent_to(stage, who):
    return stage.record.sent("text", stage.cast.phone(who))


async def test_callbacks_that_come_late_twice_and_out_of_order_count_once(stage_factory):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Receipts(("delivered", "sent", "delivered", "undelivered"), after=20))
        await open_mission(stage)
        await stage.wait(30)
        assert await progress(stage, APOPKA) == [("sms", "accepted"), ("sms", "delivered")]
        assert not stage.calls(APOPKA)


async def test_a_text_that_fails_becomes_one_call_and_a_key_answers_once(stage):
    stage.twilio.faults.add(Undelivered(30003), to=stage.cast.phone(APOPKA), times=1)
    await open_mission(stage)
    for status in ("undelivered", "sent"):
        await report(stage, sent_to(stage, APOPKA)[0], status, ErrorCode="30003")
    (call,) = stage.record.sent("call")
    action = re.search(r'action="([^"]+)"', call.fields["Twiml"])[1].replace("&amp;", "&")
    key = {"CallSid": call.id, "To": call.address, "Digits": "1"}
    assert (
        "<Say"
        not in (await stage.twilio.webhook(action, key | {"CallSid": "CA1", "To": "+14075550190"})).body
    )
    first, again = [await stage.twilio.webhook(action, key) for _ in "12"]
    await stage.wait(200)
    assert first == again and "feed store" in first.body
    assert len(holding(stage.texts(APOPKA), "ORDERS")) == len(stage.calls(APOPKA)) == 1


async def test_a_callback_for_a_row_that_is_not_there_or_not_theirs_changes_nothing(stage):
    stage.twilio.faults.add(Receipts(()))
    await open_mission(stage)
    await report(stage, sent_to(stage, APOPKA)[0], "failed", To="+14075550190")
    form = {"MessageSid": "SM1", "MessageStatus": "failed"}
    for query, status in (("row=99999&attempt=1", 200), ("row=x&attempt=1", 400), ("row=1", 400)):
        assert (await stage.twilio.webhook(f"{PUBLIC_URL}/twilio/status?{query}", form)).status == status
    assert await progress(stage, APOPKA) == [("sms", "accepted")]


@pytest.mark.parametrize("fault", [Refuse(400, 21610), Undelivered(21610)])
async def test_an_unsubscribed_phone_is_called_until_it_texts_start(stage, fault):
    stage.twilio.faults.add(fault, to=stage.cast.phone(APOPKA), kind="sms", times=1)
    await open_mission(stage)
    await stage.restart()
    await stage.press(APOPKA, "2")
    await open_mission(stage, place="9 Elm St")
    assert len(stage.calls(APOPKA)) == 2 and not stage.texts(APOPKA)
    assert len(holding(stage.texts("Orange County Coordinator"), "has unsubscribed")) == 1
    await stage.text(APOPKA, "START")
    await open_mission(stage, place="2 Ash St")
    assert len(pages(stage, APOPKA)) == 1


async def test_a_messaging_service_sends_and_a_yes_tagged_as_an_opt_in_is_a_yes():
    async with Stage(twilio_messaging_service_sid=phones.SERVICE) as stage:
        await open_mission(stage)
        await stage.text(APOPKA, "YES")
        page, orders = sent_to(stage, APOPKA)
        assert page.fields["MessagingServiceSid"] == phones.SERVICE and "From" not in page.fields
        assert orders.text.startswith("ORDERS")
        assert (page.fields["ValidityPeriod"], orders.fields["ValidityPeriod"]) == ("900", "3600")


@pytest.mark.parametrize("fault", [Refuse(429, 20429), Refuse(401, 20003), Refuse(400, 21609), Drop()])
async def test_an_outage_holds_the_rung_and_is_retried_every_five_seconds(stage, fault):
    stage.twilio.faults.add(fault, to=stage.cast.phone(APOPKA))
    await open_mission(stage)
    await stage.wait(20)
    assert not pages(stage, OCOEE) and holding([post.text for post in stage.posts(BOARD)], "USE THE RADIO")
    stage.twilio.faults.clear()
    await stage.wait(5)
    assert len(pages(stage, APOPKA)) == 1
    is_ours = getattr(fault, "code", 0) in (20003, 21609)
    assert bool(holding(stage.calls(COORDINATOR), "cannot send texts")) == is_ours


async def test_a_person_who_cannot_be_reached_ends_the_rung_at_once():
    async with Stage(slack="off") as stage:
        stage.twilio.faults.add(Refuse(400, 21211), to=stage.cast.phone(APOPKA))
        await open_mission(stage)
        assert pages(stage, OCOEE)


async def test_a_text_that_twilio_takes_and_gives_back_is_sent_again(stage):
    stage.twilio.faults.add(Undelivered(30001), to=stage.cast.phone(APOPKA), times=1)
    await open_mission(stage)
    await report(stage, sent_to(stage, APOPKA)[0], "sent")  # late, and no reason not to
    await stage.wait(5)
    assert len(pages(stage, APOPKA)) == 1 and not pages(stage, OCOEE)


@pytest.mark.parametrize("went, can_look, copies", [(True, True, 1), (False, True, 1), (True, False, 2)])
async def test_a_send_in_doubt_is_looked_for_and_else_sent_again(stage, went, can_look, copies):
    stage.twilio.faults.add(Drop(accepted=went), to=stage.cast.phone(APOPKA), kind="sms", times=1)
    stage.twilio.faults.add(Refuse(503), kind="list", times=0 if can_look else None)
    stage.twilio.webhook, webhook = (
        lambda url, form: _lose_callbacks(webhook, url, form),
        stage.twilio.webhook,
    )
    await open_mission(stage)
    await stage.wait(5)
    assert len(pages(stage, APOPKA)) == copies and len(set(pages(stage, APOPKA))) == 1
    await stage.wait(180)
    assert pages(stage, OCOEE)


async def _lose_callbacks(webhook, url, form):
    return None if "status" in url else await webhook(url, form)


async def test_texts_are_paced_with_pages_ahead_of_notices_across_a_restart(stage_factory):
    async with stage_factory(runcard_sms_per_second=1, slack="off") as stage:
        await open_mission(stage, "5-001")
        await stage.restart()
        await stage.text("Orange County Shift", f"YES {code(stage, 'Orange County Shift')}")
        await stage.wait(60)
        sent = stage.record.sent("text")
        kinds = [entry.text.split()[0] for entry in sent]
        assert kinds[:2] == ["MUTUAL", "ORDERS"]
        assert kinds[: kinds.index("NOTICE")].count("MUTUAL") == 3
        for one, other in pairwise(sent[1:]):
            assert (other.at - one.at).total_seconds() >= gsm.segments(one.text) - 0.001


async def test_notices_that_pile_up_become_a_digest_whose_codes_work(stage_factory):
    async with stage_factory(runcard_sms_per_second=1, slack="off") as stage:
        await stage.text(CHIEF, request())
        await stage.text("Seminole Fire Chief", request("5-003"))
        await stage.wait(60)
        (digest,) = stage.texts(COORDINATOR)
        for each in re.findall(r"ACK (\d+)", digest):
            await stage.text(COORDINATOR, f"ACK {each}")
        await stage.wait(200)
        assert len(holding(stage.texts(COORDINATOR), "acknowledged")) == 2
        assert not holding(stage.texts("Region 5 Alternate"), "ACK")


async def test_a_page_that_has_not_left_is_dropped_and_needs_no_stand_down():
    async with Stage(runcard_sms_per_second=0.2, slack="off") as stage:
        await open_mission(stage, "5-001")
        await stage.text(CHIEF, "DISREGARD")
        await stage.wait(60)
        assert [text[:10] for text in stage.texts("Orange County Shift")] == ["MUTUAL AID", "DO NOT RES"]
        assert not stage.texts("Orlando Shift")


async def test_a_page_in_flight_counts_as_sent_and_its_stand_down_keeps_its_place(stage):
    stage.twilio.faults.add(Hang(accepted=True), to=stage.cast.phone(APOPKA), times=1)
    await open_mission(stage)
    await stage.text(CHIEF, "DISREGARD")
    stage.twilio.faults.clear()
    await stage.wait(5)
    assert [text[:10] for text in stage.texts(APOPKA)] == ["MUTUAL AID", "DO NOT RES"]


async def test_a_hung_number_and_a_hung_slack_delay_nobody_else(stage, monkeypatch):
    monkeypatch.setattr(lanes, "_MOST_TO_ONE", 1)
    texts = stage.bot.engine.sender.lanes["sms"].adapter
    texts.most_at_once, texts.timeout = 2, 60
    stage.twilio.faults.add(Hang(), to=stage.cast.phone(APOPKA))
    stage.slack.faults.add(Hang())
    await open_mission(stage)
    await stage.text("Seminole Fire Chief", request("5-003"))
    await open_mission(stage, "5-001")
    await stage.until(lambda: pages(stage, "Orlando Shift"))
    assert stage.twilio.faults.hanging == 1 and not pages(stage, APOPKA)


async def test_a_send_that_never_answers_is_given_up_on_and_tried_again(stage):
    stage.bot.engine.sender.lanes["email"].adapter.timeout = 0.2
    stage.mail.faults.add(Hang(), to="watch@state.example")
    stage.mail.faults.add(Refuse(451), to="marshal@state.example", times=2)
    stage.mail.faults.add(Refuse(550), to="em@orange.example")
    await open_mission(stage)
    stage.bot.engine.sender.lanes["email"].adapter.timeout = 10
    stage.mail.faults.remove(to="watch@state.example")
    await stage.wait(60)
    assert stage.mails("State Watch Office") and stage.mails("State Fire Marshal")
    refused = stage.record.sent("refusal", "em@orange.example")  # twice, if the short timeout cut one off
    await stage.wait(60)
    assert refused and stage.record.sent("refusal", "em@orange.example") == refused
    assert (await opened(stage))[0].status == "filling"
