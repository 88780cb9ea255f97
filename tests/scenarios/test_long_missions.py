"""Rekindles, missions that outlast their limit, and calls for help past a rate limit."""

import pytest

from bot.drill.stage import Stage
from bot.engine import reply_limits
from tests.engine.story import APOPKA, OCOEE
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    DETAILS,
    DISPATCH,
    answer,
    count,
    last,
    missions,
    pages,
    positions,
    request,
)

HOUR, DAY = 3600, 86400
CAB = "407-555-0188"


async def at_work(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T1")
    await stage.text(APOPKA, "STAGED")
    await stage.text(COORDINATOR, "ACK ALL")


async def test_a_rekindle_after_release_pages_at_once_and_later_words_mean_the_new_mission(stage_factory):
    async with stage_factory() as stage:
        await at_work(stage)
        await stage.text(CHIEF, "RELEASE")
        await stage.wait(6 * HOUR)
        await request(stage)
        await request(stage)
        assert len(pages(stage, APOPKA)) == 2 and "Already sent" in last(stage, CHIEF)
        await answer(stage, APOPKA, rest="T1")
        await stage.text(APOPKA, "ENROUTE")
        assert await positions(stage, 1) == [("enroute", "Apopka", "T1")]
        await stage.text(APOPKA, "HOME")
        assert "2 missions" in last(stage, APOPKA)
        await stage.text(CHIEF, "RELEASE")
        assert await positions(stage, 1) == [("released", "Apopka", "T1")]


async def test_with_some_units_released_the_same_request_is_asked_about(stage_factory):
    async with stage_factory() as stage:
        await at_work(stage)
        await stage.text(CHIEF, "ADD 1 engine")
        await stage.text(COORDINATOR, "HEARD Ocoee YES E9")
        await stage.text(CHIEF, "RELEASE T1")
        await request(stage, details=DETAILS.replace("Heritage Park", "the school"))
        assert "NEW or SAME" in last(stage, CHIEF) and not count(stage, OCOEE, "the school")
        await stage.text(CHIEF, "NEW")
        assert await positions(stage, 1) == [("asking", "Apopka", None)]


async def test_a_mission_with_a_unit_out_is_never_put_away_and_its_crew_is_still_heard(stage_factory):
    async with stage_factory() as stage:
        await at_work(stage)
        await stage.text(APOPKA, f"CREW {CAB}")
        await stage.wait(12 * HOUR + 3 * DAY)
        assert "No HOME from: Apopka Fire Dept T1" in last(stage, CHIEF)
        await stage.wait(4 * DAY + HOUR)
        assert count(stage, CHIEF, "STILL OPEN") == count(stage, COORDINATOR, "STILL OPEN") == 5
        await stage.text(CAB, "INJURY one firefighter, ankle")
        assert count(stage, CHIEF, "ankle") and count(stage, COORDINATOR, "INJURY Box 5-002")
        await stage.text(CHIEF, "RELEASE")
        await stage.text(CAB, "HOME")
        await stage.wait(2 * DAY)
        assert (await missions(stage))[0].status == "closed" and count(stage, CHIEF, "STILL OPEN") == 5


async def test_a_person_keeps_it_open_and_later_closes_it(stage):
    await at_work(stage)
    await stage.text(CHIEF, "RELEASE")
    await stage.wait(12 * HOUR + 3 * DAY)
    await answer(stage, CHIEF, "DENY")
    await stage.wait(3 * DAY - 1)
    assert count(stage, CHIEF, "STILL OPEN") == 1
    await stage.wait(200)
    await stage.click(DISPATCH, "All are home")
    assert (await missions(stage))[0].status == "closed"
    assert count(stage, APOPKA, "If you are still out, call dispatch") == 1


async def test_a_mission_with_nobody_out_is_put_away_unasked(stage):
    await request(stage)
    await stage.wait(4 * DAY)
    await stage.text(CHIEF, "STATUS")
    assert "no open mission" in last(stage, CHIEF) and not count(stage, CHIEF, "STILL OPEN")


async def test_past_the_hourly_limit_every_new_call_for_help_reaches_everyone(monkeypatch):
    monkeypatch.setattr(reply_limits, "_MOST_ANSWERED", 2)
    async with Stage(slack="off") as stage:
        await at_work(stage)
        for text in ("MAYDAY roof came in", *["INJURY driver, burned hand"] * 3):
            await stage.text(APOPKA, text)
        assert count(stage, CHIEF, "roof came in") == count(stage, CHIEF, "burned hand") == 1
        assert count(stage, COORDINATOR, "INJURY Box") == count(stage, "APK Fire Chief", "burned hand") == 1
        assert count(stage, APOPKA, "ringing") == 2


@pytest.mark.parametrize("is_down", [False, True])
async def test_a_call_for_help_gets_through_a_flood_once(is_down):
    async with Stage(runcard_texts_per_minute=3) as stage:
        await at_work(stage)
        await stage.wait(60)
        if is_down:
            await stage.stop()
        replies = [await stage.text(APOPKA, text) for text in ["MENU"] * 5 + ["MAYDAY crew trapped"] * 2]
        if is_down:
            await stage.start()
        else:
            assert [reply.status for reply in replies[3:]] == [429, 429, 200, 429]
        assert count(stage, CHIEF, "crew trapped") == count(stage, APOPKA, "ringing") == 1


async def test_a_stranger_who_needs_help_is_told_whom_to_call_even_after_their_one_reply(stage):
    for text in ("who is this", "hello there, anyone", "mayday we are trapped"):
        await stage.text(CAB, text)
    assert count(stage, CAB, "call 911") == 2
