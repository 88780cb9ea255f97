"""Where a text could move the wrong unit, or the right one to the wrong place, the bot asks."""

import pytest

from tests.scenarios.region import (
    CHIEF,
    DISPATCH,
    answer,
    count,
    in_thread,
    last,
    missions,
    pages,
    positions,
    request,
    slack,
)

WINTER_PARK, ORLANDO, APOPKA = "Winter Park Shift", "Orlando Shift", "Apopka Shift"


async def test_release_asks_while_an_expired_mission_still_has_units_at_work(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T3")
    await stage.text(APOPKA, "arrived")
    await stage.wait(12 * 3600 + 60)
    await request(stage, "5-001", "house fire at 99 Pine St")
    await answer(stage, WINTER_PARK, rest="E61")
    await stage.text(CHIEF, "release")
    assert "2 missions are open" in last(stage, CHIEF)
    await stage.text(CHIEF, "26-0001 release")
    assert await positions(stage, 0) == [("released", "Apopka", "T3")]
    assert ("committed", "Winter", "E61") in await positions(stage)


async def test_responding_reports_a_committed_unit_and_offers_no_other(stage):
    await request(stage, "5-001")
    await stage.text(ORLANDO, "yes E1")
    await stage.text(ORLANDO, "responding")
    assert "text ENROUTE" in last(stage, ORLANDO)
    await answer(stage, ORLANDO, rest="")  # takes the second engine on purpose
    await stage.text(ORLANDO, "E1 responding")
    await stage.text(WINTER_PARK, "responding")
    await stage.text(WINTER_PARK, "responding eta 10")
    held = [each for each in await positions(stage) if each[0] != "asking"]
    assert sorted(held, key=str) == [
        ("committed", "Orlando", None),
        ("enroute", "Orlando", "E1"),
        ("enroute", "Winter", None),
    ]


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("T9 unable", "you hold Water Tender T3, not T9"),
        ("no", "text UNABLE"),
        ("not responding", "text UNABLE"),
        ("we hit a deer", "text UNABLE"),
    ],
)
async def test_a_doubtful_word_from_a_rolling_unit_stands_nobody_down(stage, text, reply):
    await request(stage)
    await answer(stage, APOPKA, rest="T3")
    await stage.text(APOPKA, text)
    assert reply in last(stage, APOPKA)
    assert await positions(stage) == [("committed", "Apopka", "T3")]


async def test_an_engine_for_a_tender_is_an_offer_that_the_chief_may_take(stage):
    await request(stage)
    await stage.text(APOPKA, "yes received")
    await answer(stage, APOPKA, rest="E31")
    assert "NOT committed" in last(stage, APOPKA)
    assert await positions(stage) == [("asking", "Ocoee", None)]
    await stage.text(CHIEF, "that works, send it")
    assert await positions(stage) == [("committed", "Apopka", "E31")]


async def test_a_yes_for_one_of_several_positions_takes_one_and_is_asked_about_the_rest(stage):
    await request(stage, "5-001")
    await answer(stage, ORLANDO, rest="one engine only")
    assert "still needs B) Engine" in last(stage, ORLANDO)
    assert (await positions(stage)).count(("committed", "Orlando", None)) == 1


async def test_a_drill_left_unsent_does_not_turn_a_real_fire_into_one(stage):
    await stage.text(CHIEF, "drill box 5-002 barn fire at 14 Oak St")
    await stage.wait(20 * 60)
    await stage.text(CHIEF, "box 5-001")
    await stage.text(CHIEF, "house fire at 99 Pine St go")
    assert [(m.box, m.drill, m.location) for m in await missions(stage)] == [("5-001", False, "99 Pine St")]


async def test_an_old_drafts_address_is_read_back_before_it_serves_another_box(stage):
    await stage.text(CHIEF, "box 5-002 barn fire at 14 Oak St")
    await stage.wait(40 * 60)
    await stage.text(CHIEF, "box 5-001 house fire go")
    assert "Location: 14 Oak St" in last(stage, CHIEF)
    assert not await missions(stage)


async def test_beside_a_drill_a_correction_is_queried_and_a_report_is_for_the_real_mission(stage):
    await stage.text(CHIEF, "drill box 5-002 barn fire at 1 Elm St go")
    await answer(stage, APOPKA)
    await request(stage)
    await answer(stage, APOPKA)
    await stage.text(CHIEF, "move staging to Walmart")
    assert "2 missions are open" in last(stage, CHIEF)
    await stage.text(APOPKA, "enroute")
    assert [m.positions[0].status for m in await missions(stage)] == ["committed", "enroute"]


async def test_no_map_leads_to_a_point_that_looks_wrong(stage):
    await request(stage, details="barn fire at -81.36, 28.29")
    await stage.text(CHIEF, "GO")
    await answer(stage, APOPKA)
    assert "-81.36, 28.29 (CHECK this point" in last(stage, APOPKA)
    assert "https://" not in last(stage, APOPKA)


async def test_a_vague_call_off_is_told_the_words_that_work(stage):
    await request(stage)
    for text in ("stand down", "cancel the tanker"):
        await stage.text(CHIEF, text)
        assert "Nobody is stood down" in last(stage, CHIEF)
    await slack(stage)
    await in_thread(stage, "cancel")
    assert "Nobody is stood down" in await slack(stage, DISPATCH)
    assert (count(stage, APOPKA, "DO NOT RESPOND"), len(pages(stage, APOPKA))) == (0, 1)


async def test_the_same_incident_at_another_address_shows_how_to_correct_it(stage):
    await request(stage)
    await stage.text(CHIEF, "box 5-002 location: 16 Oak St")
    await stage.text(CHIEF, "same")
    assert last(stage, CHIEF).endswith("text only: location: 16 Oak St")
    await stage.text(CHIEF, "location: 16 Oak St")
    assert [m.location for m in await missions(stage)] == ["16 Oak St"]


async def test_an_injury_in_plain_words_wakes_the_chief(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T3")
    await stage.text(APOPKA, "firefighter injured on T3")
    assert last(stage, CHIEF).startswith("EMERGENCY")


async def test_a_draft_moved_to_another_department_does_not_keep_the_first_ones_card(stage):
    await stage.say(DISPATCH, "/runcard FOR Osceola; chief: Doe; BOX 5-002 barn fire at 14 Oak St")
    await stage.say(DISPATCH, "/runcard FOR Maitland; chief: Roe; GO")
    assert "Maitland Fire Dept has no box 5-002" in await slack(stage)
    assert not await missions(stage)
