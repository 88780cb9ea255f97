"""Answers, offers and talk on the fireground, in people's own words, through the whole bot."""

import pytest

from tests.scenarios.region import CHIEF, answer, code, count, last, missions, positions, request, slack

APOPKA, OCOEE, ITS_CHIEF = "Apopka Shift", "Ocoee Shift", "APK Fire Chief"


@pytest.fixture
async def paged(stage):
    await request(stage)
    return stage


@pytest.fixture
async def rolling(paged):
    await answer(paged, APOPKA, rest="T11")
    return paged


@pytest.mark.parametrize(
    "text", ["E11 is on the way", "we can but need coverage", "yes in 2 hours", "No tanker. Want an engine?"]
)
async def test_an_offer_goes_to_the_chief_word_for_word_while_the_ladder_climbs(paged, text):
    await paged.text(APOPKA, text)
    assert f'"{text}"' in last(paged, CHIEF)
    assert await positions(paged) == [("asking", "Ocoee", None)]
    await paged.text(CHIEF, "send it")
    assert (await positions(paged))[0][:2] == ("committed", "Apopka")
    assert last(paged, OCOEE).startswith("DO NOT RESPOND")


async def test_a_plain_yes_from_the_next_agency_overtakes_an_offer(paged):
    await paged.text(APOPKA, "only if you cover our station")
    await paged.text(OCOEE, "on our way")
    assert await positions(paged) == [("committed", "Ocoee", None)]
    assert last(paged, APOPKA).startswith("DO NOT RESPOND")


async def test_two_offers_are_told_apart(paged):
    await paged.text(APOPKA, "can do an engine instead")
    await paged.text(OCOEE, "yes if you cover our station")
    await paged.text(CHIEF, "yes")
    assert "offer of Apopka" in last(paged, CHIEF)
    assert "offer of Ocoee" in last(paged, CHIEF)
    assert (await positions(paged))[0][0] == "asking"


@pytest.mark.parametrize("text", ["T11 responding with 3", "sure, we can send our tender from the station"])
async def test_the_paged_agencys_chief_may_answer(paged, text):
    await paged.text(ITS_CHIEF, text)
    assert (await positions(paged))[0][:2] == ("committed", "Apopka")
    assert last(paged, ITS_CHIEF).startswith("ORDERS")
    assert last(paged, APOPKA).startswith("ORDERS")


async def test_a_paged_agencys_chief_may_still_ask_for_aid(paged):
    await paged.text(ITS_CHIEF, "need a tanker at 99 Pine St for a house fire")
    assert last(paged, ITS_CHIEF).startswith("READ-BACK")
    assert await positions(paged) == [("asking", "Apopka", None)]


async def test_a_live_code_from_an_unlisted_phone_commits_nothing_and_dispatch_hears(paged):
    await paged.text("+14075550188", f"my phone died, we can send T11 for {code(paged, APOPKA)}")
    assert await positions(paged) == [("asking", "Apopka", None)]
    assert "555-0188" in await slack(paged)


@pytest.mark.parametrize(("asked", "until"), [("", "14:06"), ("8", "14:08"), ("45", "14:10")])
async def test_a_wait_is_as_long_as_was_asked_within_the_plans_limit(paged, asked, until):
    await answer(paged, APOPKA, "WAIT", asked)
    assert f"until {until}" in last(paged, APOPKA)


async def test_a_wreck_that_is_the_reason_for_a_no_rings_nobody(paged):
    await paged.text(APOPKA, "can't, both crews have injuries to deal with at a rollover")
    assert await positions(paged) == [("asking", "Ocoee", None)]
    assert not paged.calls(CHIEF)


async def test_a_warning_beside_a_yes_reaches_the_chief(paged):
    await paged.text(APOPKA, text := "yes T11, be advised the bridge on 192 is closed")
    assert await positions(paged) == [("committed", "Apopka", "T11")]
    assert count(paged, CHIEF, text) == 1


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("on scene, gate is locked", "staged"),
        ("unable, blew a tire on 441", "asking"),
        ("out of service", "committed"),
        ("tell the chief we are lost", "committed"),
        ("bridge is posted 10 tons, need another way in", "committed"),
        ("yes", "committed"),
    ],
)
async def test_what_a_unit_says_reaches_the_chief_and_dispatch_whatever_it_is_taken_for(
    rolling, text, status
):
    await rolling.text(APOPKA, text)
    assert (await positions(rolling))[0][0] == status
    assert count(rolling, CHIEF, f"(T11): {text}") == 1
    assert f"(T11): {text}" in await slack(rolling)


@pytest.mark.parametrize(
    "text",
    [
        "Send the tanker to 4200 Hickory Tree Rd",
        "Out of water here, hurry",
        "Turn around, go to the north entrance",
        "Propane tank at the rear. Officer is Capt Ray",
        "fire jumped 82, move staging to the casino lot. do NOT use SR 82",
    ],
)
async def test_what_the_chief_says_reaches_the_units_whatever_it_is_taken_for(rolling, text):
    await rolling.text(CHIEF, text)
    assert count(rolling, APOPKA, text) == 1
    assert count(rolling, CHIEF, "READ-BACK") == 0


async def test_another_fire_is_no_message_for_the_units(rolling):
    await rolling.text(CHIEF, "we need 2 engines at 99 Pine St")
    assert last(rolling, CHIEF).startswith("READ-BACK")
    assert count(rolling, APOPKA, "Pine St") == 0


async def test_a_chief_who_asks_for_a_medic_for_a_crew_sounds_the_alarm(rolling):
    await rolling.text(CHIEF, "need a medic at the barn, Doe collapsed")
    assert "EMERGENCY from Osceola Fire Chief" in await slack(rolling)


async def test_a_released_unit_acknowledges_and_comes_home_in_its_own_words(rolling):
    await rolling.text(CHIEF, "RELEASE")
    await rolling.text(APOPKA, "10-4 returning")
    assert "acknowledged" in last(rolling, APOPKA)
    await rolling.text(APOPKA, "back in service")
    assert [mission.status for mission in await missions(rolling)] == ["closed"]
