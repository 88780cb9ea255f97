"""Whatever a listed person sends gets an answer or reaches a person, and a call for help rings."""

import pytest

from bot.drill.stage import Stage
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    COUNTY,
    DISPATCH,
    answer,
    count,
    in_thread,
    last,
    missions,
    positions,
    request,
    slack,
)

APOPKA, OCOEE, ORLANDO = "Apopka Shift", "Ocoee Shift", "Orlando Shift"
ALTERNATE = "Region 5 Alternate"
ODD = "the radio tower on Clarke Rd is dark"


@pytest.fixture
async def rolling(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T11")
    await answer(stage, COORDINATOR, "ACK")
    return stage


async def test_with_twilio_alone_an_unread_text_climbs_the_coordinators():
    async with Stage(slack="off") as stage:
        await stage.text(CHIEF, ODD)
        assert f"Passed to {COORDINATOR}" in last(stage, CHIEF)
        assert ODD in last(stage, COORDINATOR) and not stage.texts(ALTERNATE)
        await stage.wait(185)
        await answer(stage, ALTERNATE, "ACK")
        assert "Alternate Coordinator has your message" in last(stage, CHIEF)
        assert await missions(stage) == []


async def test_the_sender_hears_when_nobody_takes_it_and_the_ladder_goes_round_again(stage):
    await stage.text(OCOEE, ODD)
    await stage.wait(3600)
    assert count(stage, OCOEE, "NOBODY has acknowledged") == 1
    assert count(stage, COORDINATOR, "FOR YOU") > 1


async def test_more_from_one_sender_joins_the_ladder_that_is_climbing(stage):
    await stage.text(OCOEE, ODD)
    await stage.text(OCOEE, "and the generator at the tower is smoking a little")
    shown = await slack(stage, COUNTY)
    assert shown.count("FOR YOU") == 1 and "the generator at the tower" in shown


async def test_a_request_from_somebody_who_is_no_chief_reaches_dispatch(stage):
    await stage.text(OCOEE, "need 2 engines for a house fire at 14 Oak St")
    assert "Nobody was paged" in last(stage, OCOEE) and "house fire at 14 Oak St" in await slack(
        stage, COUNTY
    )


async def test_long_texts_are_passed_on_whole(stage):
    for number in range(4):
        await stage.text(OCOEE, f"{ODD} again. " * 34 + f"That was tower {number}")
    await stage.wait(2 * 185)
    for shown in await slack(stage), "".join(stage.texts(COORDINATOR)):
        assert all(f"tower {number}" in shown for number in range(4)) and "ACK" in shown.upper()
    assert not stage.record.sent("refusal")


async def test_an_unread_text_outlives_a_restart(stage):
    await stage.text(CHIEF, ODD)
    await stage.restart(after=200)
    assert count(stage, COORDINATOR, ODD) == 1


async def test_a_forwarded_handoff_acknowledges_nothing():
    async with Stage(slack="off") as stage:
        await stage.text(CHIEF, ODD)
        await stage.text(COORDINATOR, last(stage, COORDINATOR))
        assert not count(stage, CHIEF, "has your message")


@pytest.mark.parametrize(
    "words", ["MAYDAY", "my driver has chest pain", "we rolled the tanker on 441", "INJURY one firefighter"]
)
async def test_a_call_for_help_texts_and_rings_the_chief_and_shows_at_dispatch(rolling, words):
    await rolling.text(APOPKA, words)
    assert count(rolling, CHIEF, "EMERGENCY") == 1 and words.lower() in rolling.calls(CHIEF)[0]
    assert "EMERGENCY" in await slack(rolling)


async def test_a_call_for_help_climbs_until_it_is_acknowledged(rolling):
    await rolling.text(APOPKA, "mayday mayday")
    await rolling.wait(3600)
    assert count(rolling, ALTERNATE, "EMERGENCY from") > 1
    await answer(rolling, ALTERNATE, "ACK")
    rung = len(rolling.record.sent("call"))
    await rolling.wait(6 * 3600)
    assert "has your message" in "".join(rolling.texts(APOPKA))
    assert [each for each in rolling.record.sent("call")[rung:] if "mayday" in each.text] == []


async def test_a_call_for_help_that_was_missed_says_how_old_it_is(rolling):
    await rolling.stop()
    await rolling.text(APOPKA, "mayday we rolled the tanker")
    await rolling.wait(40 * 60)
    await rolling.start()
    await rolling.wait(5)
    assert count(rolling, CHIEF, "texted 39 min before it reached Runcard") == 1


async def test_the_chiefs_copy_acknowledges_a_call_for_help_and_reaches_the_unit(rolling):
    await rolling.text(APOPKA, "we put the truck in the ditch, one guy hurt")
    await rolling.text(CHIEF, "Copy that, sending an ambulance to you")
    await rolling.wait(120)
    assert count(rolling, APOPKA, "has your message") and count(rolling, APOPKA, "sending an ambulance")
    assert not count(rolling, COORDINATOR, "EMERGENCY from")


async def test_a_chief_who_sends_everyone_home_in_words_is_told_how(rolling):
    await rolling.text(CHIEF, "Fire's knocked down, everyone can go home, thanks")
    assert "RELEASE" in last(rolling, CHIEF)


async def test_a_call_for_help_from_somebody_on_no_mission_rings(stage):
    await stage.text(OCOEE, "firefighter down at the station")
    assert "This is not 911" in last(stage, OCOEE)
    assert "firefighter down" in await slack(stage, COUNTY)
    assert "firefighter down" in stage.calls("OCO Fire Chief")[0]


async def test_a_call_for_help_gets_through_after_a_flood_of_texts():
    async with Stage(slack="off") as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T11")
        for number in range(200):
            await stage.text(APOPKA, f"LOG searched {number} Oak St")
            await stage.wait(3)
        await stage.text(APOPKA, "INJURY one firefighter trapped")
        assert count(stage, CHIEF, "one firefighter trapped") == 1
        assert count(stage, COORDINATOR, "one firefighter trapped")


async def test_people_trapped_in_a_request_are_the_incident_and_no_mayday(stage):
    await request(stage, details="house fire at 14 Oak St, two people trapped")
    assert "MUTUAL AID" in last(stage, APOPKA) and "EMERGENCY" not in await slack(stage)


async def test_a_unit_that_gets_its_orders_later_hears_the_chiefs_warning(stage):
    await request(stage)
    await stage.text(CHIEF, "wires down across Oak St, come in from the north")
    await answer(stage, APOPKA, rest="T11")
    assert count(stage, APOPKA, "wires down across Oak St") == 1


async def test_the_chief_of_a_live_mission_is_never_muted(rolling):
    for number in range(12):
        had = len(rolling.texts(CHIEF))
        await rolling.text(CHIEF, f"watch the soft shoulder by pole {number}")
        assert len(rolling.texts(CHIEF)) > had and f"pole {number}" in last(rolling, APOPKA)


async def test_an_auto_reply_from_a_live_chief_does_not_go_on_for_ever(rolling):
    for _ in range(12):
        await rolling.text(CHIEF, "I am away from my desk and will get back to you on Monday")
    had = len(rolling.record.sent("text"))
    await rolling.text(CHIEF, "I am away from my desk and will get back to you on Monday")
    assert len(rolling.record.sent("text")) == had


@pytest.mark.parametrize(
    "typed", ["ADD 1 engine to cover station 50", "WHO Apopka", "SKIP the second one", "heard Apopka maybe"]
)
async def test_a_near_miss_in_a_thread_gets_a_reply(stage, typed):
    await request(stage)
    before = await slack(stage)
    await in_thread(stage, typed)
    assert await slack(stage) != before


@pytest.mark.parametrize(
    "typed",
    ["who has the lunch order?", "I'll ask the chief about it", "out of coffee", "add me to that call"],
)
async def test_talk_between_dispatchers_is_left_alone(stage, typed):
    await request(stage)
    before = await slack(stage)
    await in_thread(stage, typed)
    assert await slack(stage) == before


async def test_a_position_may_follow_the_unit_that_was_heard(stage):
    await request(stage, "5-001")
    await in_thread(stage, "HEARD Apopka YES E11 FOR 3")
    assert (await positions(stage))[2] == ("committed", "Apopka", "E11")


async def test_a_leading_number_decides_the_mission(stage):
    await request(stage)
    await request(stage, "5-001", "house fire at 99 Pine St")
    await stage.text(COORDINATOR, "26-0001 HEARD Orlando ACK")
    await stage.wait(6)
    (post,) = [each.text for each in stage.posts(DISPATCH) if "HEARD Orlando ACK" in each.text][:1]
    assert "26-0001" in post and "26-0002" not in post


async def test_the_chief_can_speak_to_one_unit_but_a_warning_reaches_all(stage):
    await stage.text(CHIEF, "NEED 2 engines, house fire at 14 Oak St; staging the school; GO")
    first, second = [
        who for who in stage.directory.contacts if count(stage, who.mobile or CHIEF, "Reply YES")
    ][:2]
    await answer(stage, first.mobile, rest="E11")
    await answer(stage, second.mobile, rest="E22")
    await stage.text(CHIEF, "Engine 11, yes the gate code is 4411")
    await stage.text(CHIEF, "E11, watch the wires down at the gate")
    assert [count(stage, who.mobile, "gate code") for who in (first, second)] == [1, 0]
    assert [count(stage, who.mobile, "wires down") for who in (first, second)] == [1, 1]
