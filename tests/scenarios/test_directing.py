"""Requests without a card, steering, tracking and the time limit."""

import pytest

from bot.directory.model import Contact
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    DISPATCH,
    answer,
    count,
    last,
    missions,
    positions,
    request,
    sample,
    slack,
)

APOPKA, OCOEE = "Apopka Shift", "Ocoee Shift"
NEAR_APOPKA = "brush fire at 28.69, -81.50"


async def test_need_asks_the_nearest_that_still_have_one_free(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"NEED 2 tankers; {NEAR_APOPKA}; GO")
        assert [agency for _, agency, _ in await positions(stage)] == ["Apopka", "Ocoee"]
        await answer(stage, APOPKA)
        await stage.text("Seminole Fire Chief", f"NEED 1 tanker; {NEAR_APOPKA}; GO")
        assert await positions(stage) == [("asking", "Ocoee", None)]


async def test_with_no_point_the_requesters_own_county_comes_first(stage_factory):
    async with stage_factory(sample(WGFD={"area": "Osceola"})) as stage:
        await stage.text(CHIEF, "NEED 1 engine; house fire at 14 Oak St; GO")
        assert await positions(stage) == [("asking", "Winter", None)]


async def test_a_strike_team_by_name_is_a_leader_and_five_engines(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"NEED an engine strike team; {NEAR_APOPKA}; GO")
        (mission,) = await missions(stage)
        assert [p.resource for p in mission.positions] == ["Strike Team Leader"] + ["Engine"] * 5
        assert all(p.status == "asking" for p in mission.positions)


async def test_need_beside_an_open_mission_asks_whether_to_add_to_it(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.text(CHIEF, "NEED 1 engine")
        assert "Reply SAME to add these to it" in last(stage, CHIEF)
        await stage.text(CHIEF, "SAME")
        (mission,) = await missions(stage)
        assert [p.resource for p in mission.positions] == ["Water Tender", "Engine"]


async def test_the_second_alarm_said_twice_is_struck_once(stage_factory):
    async with stage_factory() as stage:
        await request(stage, "5-001")
        for _ in range(2):
            await stage.text(CHIEF, "second alarm")
        assert len(await positions(stage)) == 7
        assert "at alarm 2 already" in last(stage, CHIEF)


async def test_an_exhausted_ladder_comes_with_the_nearest_three_one_tap_away(stage_factory):
    async with stage_factory() as stage:
        await request(stage, "5-001", f"{NEAR_APOPKA}; staging Heritage Park")
        await answer(stage, "Winter Park Shift", "NO")
        await answer(stage, "Winter Garden Shift", "NO")
        assert "Nearest with a free Engine: Apopka, Ocoee, Maitland" in last(stage, CHIEF)
        await slack(stage)
        await slack(stage)
        await stage.click(DISPATCH, "Ask Ocoee")
        assert (await positions(stage))[5] == ("asking", "Ocoee", None)


@pytest.mark.parametrize(
    ("who", "text", "why"),
    [
        (APOPKA, "RELEASE", "not yours"),
        (APOPKA, "UPGRADE", "not yours"),
        (APOPKA, "TELL turn around", "for the team's leader"),
        (APOPKA, "HOME", "has not been released"),
        (APOPKA, "CREW 555-0161", "area code"),
        (CHIEF, "HEARD Apopka NO", "dispatchers and coordinators"),
        (CHIEF, "UPGRADE", "no further alarm level"),
        (CHIEF, "RELEASE E99", "Which one?"),
        (CHIEF, "ADD 2 zambonis", "not a known resource"),
        (CHIEF, "EXTEND 40h", "up to 12 h"),
        (COORDINATOR, "SKIP 1", "no such agency is being asked"),
        (COORDINATOR, "ASK Winter", "could be Winter"),
        (COORDINATOR, "ASK Ocoee", "no open position"),
        ("Orange County Coordinator", "RELEASE", "not yours"),
    ],
)
async def test_a_command_that_does_not_fit_changes_nothing_and_says_why(stage_factory, who, text, why):
    async with stage_factory(slack="off") as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.text(who, text)
        assert why in last(stage, who)
        assert await positions(stage) == [("committed", "Apopka", "T3")]


async def test_the_threads_buttons_take_a_unit_from_its_page_to_home(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        seen = []
        for label in ("Heard no", "Heard yes", "En route", "Staged", "Release all", "Home"):
            await slack(stage)
            await stage.click(DISPATCH, label)
            seen += await positions(stage)
        assert [status for status, _, _ in seen] == [
            "asking",
            "committed",
            "enroute",
            "staged",
            "released",
            "home",
        ]
        assert (await missions(stage))[0].status == "closed"


async def test_a_radio_yes_is_taken_from_an_agency_that_nobody_had_asked(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.text(COORDINATOR, "HEARD Maitland YES T7")
        assert await positions(stage) == [("committed", "Maitland", "T7")]
        assert [text.split()[0] for text in stage.texts("Maitland Shift")] == ["ORDERS"]


async def test_a_unit_overdue_at_staging_is_chased_once_and_then_reported(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.text(APOPKA, "enroute ETA 20")
        await stage.restart(after=29 * 60)
        assert not count(stage, APOPKA, "CHECK")
        for _ in range(3):
            await stage.restart(after=5 * 60)
        assert count(stage, APOPKA, "should be at staging") == 1
        assert count(stage, CHIEF, "OVERDUE") == 1


async def test_the_staging_officer_gets_who_is_coming_if_a_phone_was_given(stage_factory):
    async with stage_factory() as stage:
        await request(stage, details="barn fire at 14 Oak St; officer BC Doe 407-555-0180")
        await answer(stage, APOPKA, rest="T3 ETA 20")
        assert "Water Tender T3, Apopka, due 14:20, (407) 555-0115" in last(stage, "407-555-0180")


async def test_an_injury_reaches_the_chief_the_units_own_chief_and_the_coordinator(stage_factory):
    own_chief = Contact("Apopka Fire Chief", "APK", ("chief",), mobile="+14075550127")
    async with stage_factory(sample(own_chief)) as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.text(APOPKA, "INJURY driver, sprained ankle")
        assert all("sprained ankle" in last(stage, who) for who in (CHIEF, "Apopka Fire Chief", COORDINATOR))


async def test_relief_fills_the_position_afresh_and_nothing_sends_the_working_unit_home(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.text(APOPKA, "staged")
        await stage.text(CHIEF, "RELIEF T3 AT 0130")
        assert "as RELIEF at 01:30" in last(stage, OCOEE)
        await answer(stage, OCOEE, rest="T5")
        await stage.restart(after=11.5 * 3600)
        await stage.text(OCOEE, "staged")
        assert "It relieves position 1" in last(stage, CHIEF)
        await stage.restart(after=3600)
        assert await positions(stage) == [("staged", "Apopka", "T3"), ("staged", "Ocoee", "T5")]
        assert "TIME LIMIT" in last(stage, CHIEF)


async def test_silence_is_no_consent_to_an_extension(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.text(APOPKA, "staged")
        await stage.text(CHIEF, "EXTEND 4h")
        await stage.wait(190)
        assert "Apopka Fire Dept has not answered, so the limit stays 02:00" in last(stage, CHIEF)
        await stage.restart(after=12 * 3600)
        assert "has passed" in last(stage, CHIEF)


async def test_an_extension_moves_the_limit(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.text(APOPKA, "staged")
        await stage.text(CHIEF, "EXTEND 4h")
        await answer(stage, APOPKA, "APPROVE")
        await stage.restart(after=13 * 3600)
        assert not count(stage, CHIEF, "TIME LIMIT")
        await stage.restart(after=3600)
        assert "comes at 06:00" in last(stage, CHIEF)


async def test_the_after_action_report_is_recalled_before_its_ninety_days_are_out(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.text(CHIEF, "RELEASE")
        await stage.text(APOPKA, "HOME")
        await stage.restart(after=75 * 86400)
        assert not count(stage, COORDINATOR, "after-action")
        await stage.restart(after=2 * 86400)
        assert count(stage, COORDINATOR, "after-action report is due in 14 days") == 1
