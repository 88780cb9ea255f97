"""Twilio's quiet failures: a person hears of each, and nothing false is done."""

from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest
from yarl import URL

from bot.drill.stage import Stage
from bot.drill.standins import phones
from bot.drill.standins.faults import Drop, NoAnswer, Receipts, Refuse, Undelivered, relay_denied
from bot.engine.intake import Text
from bot.flows.model.people import Address
from bot.handlers.media import with_pin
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
from tests.engine.test_inputs import CARD


def posted(stage, words):
    return holding([post.text for post in stage.posts(BOARD)], words)


def tried(stage, who):
    return [entry for entry in stage.record.entries if entry.address in stage.cast.phones(who)]


@pytest.mark.parametrize("slack", ["http", "off"])
@pytest.mark.parametrize("error", [63038, 21608, 21216, 30033, 29999])
async def test_a_refusal_of_the_account_passes_nobody_over_whatever_its_code(slack, error):
    async with Stage(slack=slack) as stage:
        stage.twilio.faults.add(Refuse(400, error))
        await open_mission(stage)
        await stage.wait(25)
        assert slack == "off" or posted(stage, f"cannot send texts (error {error})")
        assert not tried(stage, OCOEE) and not await stage.bot.upkeep.audit()
        stage.twilio.faults.clear()
        await stage.wait(80)
        assert len(pages(stage, APOPKA)) == 1 and not tried(stage, OCOEE)
        assert holding(stage.texts(COORDINATOR), "OVER: Runcard can send texts again")


async def test_an_unknown_refusal_that_begins_half_way_down_the_card_passes_nobody_over(stage_factory):
    async with stage_factory(slack="off") as stage:
        await open_mission(stage)
        stage.twilio.faults.add(Refuse(400, 29999))
        await stage.text(APOPKA, f"NO {code(stage, APOPKA)}")
        await stage.wait(40)
        assert not tried(stage, "Seminole Shift") and (await opened(stage))[0].status == "filling"
        stage.twilio.faults.clear()
        await stage.wait(10)
        assert pages(stage, OCOEE)


async def test_an_unknown_refusal_that_has_passed_loses_no_text():
    async with Stage(slack="off") as stage:
        stage.twilio.faults.add(Refuse(400, 29999), to=stage.cast.phone(APOPKA), times=1)
        await open_mission(stage)
        await stage.wait(15)
        assert pages(stage, APOPKA)


async def test_an_unknown_refusal_of_one_phone_is_that_phones_own():
    async with Stage(slack="off") as stage:
        stage.twilio.faults.add(Refuse(400, 29999), to=stage.cast.phone(APOPKA))
        await open_mission(stage)
        await stage.wait(25)
        assert pages(stage, OCOEE) and await stage.bot.upkeep.audit()


@pytest.mark.parametrize("error", [30034, 30007])
async def test_a_sender_whose_texts_are_all_given_back_backs_off_and_goes_to_voice_and_radio(
    stage_factory, error
):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Undelivered(error, after=2))
        await open_mission(stage)
        await stage.wait(600)
        assert len(stage.record.sent("text")) <= 45
        assert holding(stage.calls(APOPKA), "Press 1 for yes") and not tried(stage, OCOEE)
        assert holding(stage.calls(COORDINATOR), "cannot send texts")
        # Voicemail took that call, and every retry was accepted before it failed.
        assert posted(stage, "USE THE RADIO: our page") and not posted(stage, "no longer needed")
        assert not posted(stage, "OVER")
        stage.twilio.faults.clear()
        await stage.wait(100)
        assert len(pages(stage, APOPKA)) == 1 and posted(stage, "OVER: Runcard can send texts again")


async def test_with_texts_barred_a_key_proves_a_person_and_orders_go_by_phone(stage):
    stage.twilio.faults.add(Refuse(400, 63038), kind="sms")
    await open_mission(stage)
    await stage.press(APOPKA, "9")
    await stage.wait(10)
    assert posted(stage, "no longer needed")
    await stage.text(APOPKA, "YES")
    assert holding(stage.calls(APOPKA), "feed store")


@pytest.mark.parametrize("key", ["1", ""])
async def test_orders_read_to_voicemail_go_to_the_radio(stage, key):
    await open_mission(stage)
    stage.twilio.faults.add(Undelivered(30003), to=stage.cast.phone(APOPKA))
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    if key:
        await stage.press(APOPKA, key)
    await stage.wait(70)
    assert bool(posted(stage, "this has not reached Apopka")) != bool(key)


@pytest.mark.parametrize("error", [30001, 30036, 30034])
@pytest.mark.parametrize("has_orders", [False, True])
async def test_what_was_withdrawn_is_not_sent_again_when_it_is_reported_failed(stage, error, has_orders):
    if has_orders:
        await open_mission(stage)
    stage.twilio.faults.add(Undelivered(error, after=30), to=stage.cast.phone(APOPKA), times=1)
    await (stage.text(APOPKA, f"YES {code(stage, APOPKA)}") if has_orders else open_mission(stage))
    await stage.text(CHIEF, "DISREGARD")
    await stage.wait(100)
    assert "DO NOT RESPOND" in stage.texts(APOPKA)[-1] and not holding(stage.calls(APOPKA), "feed store")


@pytest.mark.parametrize("hears_back, rung", [(True, 1), (False, 2)])
async def test_a_call_whose_answer_is_lost_does_not_ring_again_and_again(stage, hears_back, rung):
    phone = stage.cast.phone(APOPKA)
    stage.twilio.faults.add(Refuse(400, 21614), to=phone, kind="sms")
    stage.twilio.faults.add(Drop(accepted=True), to=phone, kind="call")
    if not hears_back:
        stage.twilio.webhook = lambda url, form, post=stage.twilio.webhook: post(url * ("Body" in form), form)
    await open_mission(stage)
    await stage.wait(55)
    assert len(stage.calls(APOPKA)) == rung


async def test_a_key_pressed_during_a_restart_is_asked_for_again(stage_factory):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Undelivered(30003), to=stage.cast.phone(APOPKA), times=1)
        await open_mission(stage)
        await stage.stop()
        await stage.press(APOPKA, "1")
        await stage.wait(20)
        await stage.start()
        await stage.press(APOPKA, "1")
        assert holding(stage.texts(APOPKA), "ORDERS") and len(stage.calls(APOPKA)) == 2


async def test_a_call_that_ended_before_a_restart_is_not_placed_again(stage):
    stage.twilio.faults.add(Undelivered(30003), to=stage.cast.phone(APOPKA), times=1)
    await open_mission(stage)
    await stage.wait(65)
    await stage.restart(after=5)
    assert len(stage.calls(APOPKA)) == 1


async def test_failures_reported_during_a_restart_are_found(stage_factory):
    async with stage_factory(slack="off") as stage:
        stage.twilio.faults.add(Undelivered(30003, after=5), to=stage.cast.phone(APOPKA))
        stage.twilio.faults.add(NoAnswer(), to=stage.cast.phone(APOPKA))
        await open_mission(stage)
        await stage.restart(after=10)
        assert stage.calls(APOPKA) and not pages(stage, OCOEE)
        await stage.restart(after=40)
        assert pages(stage, OCOEE)


async def test_pages_that_queue_for_a_minute_are_a_trouble_until_they_have_left(stage_factory):
    async with stage_factory(runcard_sms_per_second=0.04) as stage:
        await open_mission(stage, "5-001")
        await stage.wait(55)
        assert not posted(stage, "BEHIND")
        await stage.wait(60)
        assert posted(stage, "BEHIND") and holding(stage.calls(COORDINATOR), "is behind")
        await stage.text(CHIEF, "DISREGARD")
        await stage.wait(1800)
        assert posted(stage, "OVER: Runcard has caught up")


async def test_a_page_that_queues_at_twilio_is_a_trouble_and_its_wait_starts_when_it_leaves(stage):
    stage.twilio.faults.add(Receipts(after=300))
    await open_mission(stage)
    await stage.wait(70)
    await stage.wait(5)
    assert posted(stage, "BEHIND")
    await stage.wait(390)
    assert not pages(stage, OCOEE)
    await stage.wait(30)
    assert pages(stage, OCOEE)


async def test_a_drafts_wait_is_counted_from_when_its_read_back_left(stage_factory):
    async with stage_factory(runcard_sms_per_second=0.04) as stage:
        await stage.text("Seminole Fire Chief", request("5-003"))
        await stage.text(CHIEF, request(go=""))
        while not stage.texts(CHIEF):
            await stage.wait(5)
        await stage.wait(110)
        assert not posted(stage, "went quiet")
        await stage.wait(15)
        assert posted(stage, "went quiet")


async def test_a_unit_is_not_chased_before_its_orders_have_had_their_time(stage):
    await open_mission(stage)
    stage.twilio.faults.add(Refuse(503), to=stage.cast.phone(APOPKA), kind="sms")
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    await stage.wait(60)
    stage.twilio.faults.clear()
    await stage.wait(stage.plan.default_deployment.waits.en_route.total_seconds() - 10)
    assert stage.texts(APOPKA)[-1].startswith("ORDERS")
    await stage.wait(20)
    assert not stage.texts(APOPKA)[-1].startswith("ORDERS")


@pytest.mark.parametrize("host, is_read", [("s3-external-1.amazonaws.com", True), ("store.example", False)])
async def test_a_card_is_followed_to_twilios_store_alone_and_without_the_login(stage, host, is_read):
    asked, api = [], URL(stage.settings.twilio_api_url)

    async def chunks():
        yield CARD

    @asynccontextmanager
    async def get(url, headers, **_):
        """No request leaves this test."""
        asked.append((url.host, bool(headers)))
        status, moved = 307 if url.host == api.host else 200, {"Location": f"https://{host}/card"}
        yield SimpleNamespace(status=status, headers=moved, content=SimpleNamespace(iter_any=chunks))

    form = {"MediaUrl0": f"{api}{phones.ACCOUNT_PATH}/Media/1", "MediaContentType0": "text/vcard"}
    text = Text("1", "+14075550100", Address("sms", "+14075550100"), "at")
    assert (
        "28.29000" in (await with_pin(text, form, stage.settings, SimpleNamespace(get=get))).text
    ) == is_read
    assert asked == [(api.host, True), *[(host, False)] * is_read]


async def test_a_relay_that_is_mended_just_after_a_refusal_loses_no_mail(stage):
    stage.mail.faults.add(relay_denied(), to="watch@state.example", times=1)
    await open_mission(stage)
    await stage.wait(5)
    assert stage.mails("State Watch Office")


async def test_once_any_text_arrives_a_page_does_not_wait_for_its_turn_to_be_tried(stage_factory):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Undelivered(30034))
        await open_mission(stage, "5-001")
        await stage.wait(100)
        stage.twilio.faults.clear()
        await stage.text("Seminole Fire Chief", "MENU")
        assert pages(stage, "Orange County Shift") and pages(stage, "Orlando Shift")
