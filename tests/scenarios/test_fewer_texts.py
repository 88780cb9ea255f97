"""A phone buzzes when its owner must act or needs to know now, and bad news waits for nothing."""

from dataclasses import replace

import pytest

from benchmarks import texts
from bot.directory.model import Agency, Contact
from bot.directory.naming import names_in_texts
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from bot.language import gsm
from tests.scenarios.region import CHIEF, COORDINATOR, DETAILS, answer, count, last, pages, request, sample

ORANGE, ORLANDO, PARK, APOPKA = "Orange County Shift", "Orlando Shift", "Winter Park Shift", "Apopka Shift"
MANAGER = "Osceola Emergency Manager"


async def fill(stage):
    await request(stage, "5-001")
    await answer(stage, COORDINATOR, "ACK")
    for who, units in ((ORANGE, "BC4 E51 E52"), (ORLANDO, "E1 E7 ETA 20"), (PARK, "E61")):
        await answer(stage, who, rest=units)


async def heard(stage, *steps, by=CHIEF):
    """What somebody is texted during some texts, each (who, words), and waits in seconds."""
    before = len(stage.texts(by))
    for step in steps:
        await (stage.wait(step) if isinstance(step, int) else stage.text(*step))
    return stage.texts(by)[before:]


async def test_the_budget_holds_with_a_read_back_and_minutes_between_reports():
    to_the_chief, to_fill, to_close = await texts.cost(texts.INCIDENTS[0], reads_back=True, names_units=True)
    assert to_the_chief <= 7 and to_fill <= 28 and to_close <= 50


async def test_no_merged_step_waits_long_for_a_straggler_even_across_a_restart(stage):
    await fill(stage)
    assert await heard(stage, (ORANGE, "ENROUTE"), 120, (ORLANDO, "ENROUTE"), 300) == []
    assert await heard(stage, (PARK, "ASSEMBLED"), 470) == []
    await stage.stop()
    await stage.start()
    (so_far,) = await heard(stage, 20)
    assert "Orlando: E1, E7, ETA 14:20, en route\nNot yet en route: Winter Park (E61)" in so_far
    assert await heard(stage, (PARK, "ENROUTE")) == ["UPDATE Box 5-001: all 6 units en route, ETA 14:20."]
    assert await heard(stage, (ORANGE, "TEAM STAGED"), 600) == ["UPDATE Box 5-001: all 6 units at staging."]
    await stage.text(CHIEF, "RELEASE")
    assert await heard(stage, (ORANGE, "HOME"), (PARK, "HOME"), 3590) == []
    assert "Not yet home: Orlando (E1, E7)" in (await heard(stage, 20))[0]


async def test_a_slow_fill_gives_the_chief_and_the_leader_one_text_so_far(stage):
    await request(stage, "5-001")
    await answer(stage, PARK, "WAIT", "10")
    await answer(stage, ORANGE)
    await answer(stage, ORLANDO)
    assert count(stage, ORANGE, "TEAM") == 0
    (so_far,) = await heard(stage, 310)
    assert "5 of 6 committed" in so_far and "Asking Winter Park: Engine" in so_far
    assert count(stage, ORANGE, "TEAM") == 1 and "so far" in last(stage, ORANGE)


@pytest.mark.parametrize("level", ["NORMAL", "QUIET"])
async def test_bad_news_goes_at_once_at_any_level(stage, level):
    await stage.text(CHIEF, level)
    await fill(stage)
    assert count(stage, ORANGE, "TEAM") == 1
    assert await heard(stage, (ORLANDO, "ENROUTE ETA 25")) == []
    assert "DELAYED" in (await heard(stage, (ORLANDO, "ENROUTE ETA 31")))[0]
    assert "Winter Park is NOT coming" in (await heard(stage, (PARK, "UNABLE")))[0]
    assert "no release on record" in (await heard(stage, (ORLANDO, "STAGED"), (ORLANDO, "HOME")))[0]


async def test_a_level_is_a_persons_own_and_lasts_until_it_is_undone(stage):
    await stage.text(CHIEF, "verbose")
    await stage.text(MANAGER, "Verbose")
    await stage.text(ORLANDO, "quiet please")
    await fill(stage)
    await stage.wait(5)
    assert count(stage, CHIEF, "of 6") == 3 and count(stage, MANAGER, "FILLED") == 1
    assert await heard(stage, (ORLANDO, "ASSEMBLED"), by=ORLANDO) == []
    assert "Orlando, 2 x Engine (E1, E7): assembled" in last(stage, CHIEF)
    await stage.text(CHIEF, "QUIET")
    assert await heard(stage, (ORANGE, "TEAM ENROUTE"), 400) == []
    await stage.text(CHIEF, "NORMAL")
    assert len(await heard(stage, (ORANGE, "TEAM STAGED"))) == 1
    await stage.text(CHIEF, "DISREGARD")
    assert count(stage, ORLANDO, "ORDERS") == count(stage, ORLANDO, "DO NOT RESPOND") == 1


async def test_the_informed_get_one_text_then_mail_or_slack_but_bad_news_and_its_mend_by_text():
    county = Contact("Osceola County Coordinator", "", ("county coordinator",), "Osceola", 1, "+14075550152")
    async with Stage(sample(replace(county, slack_user="U0COUNTY"), without=[county.name])) as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.wait(5)
        assert [len(stage.texts(who)) for who in (MANAGER, county.name)] == [1, 1]
        assert "FILLED" in stage.mails(MANAGER)[-1] and "FILLED" in stage.posts(county.name)[-1].text
        assert "FILLED" in last(stage, "Orange County Coordinator")  # who has only a phone
        assert "dropped out" in (await heard(stage, (APOPKA, "UNABLE"), 5, by=MANAGER))[0]
        await answer(stage, "Ocoee Shift")
        await stage.wait(5)
        assert last(stage, MANAGER).startswith("FILLED Box 5-002")


async def test_a_notice_whose_mail_bounces_is_texted_after_all(stage):
    await request(stage)
    stage.mail.faults.add(Refuse(550), to="em@osceola.example")
    await answer(stage, APOPKA)
    await stage.wait(5)
    assert "1 of 1 committed" in last(stage, MANAGER)


async def test_a_box_that_is_open_twice_is_told_with_its_missions_number(stage):
    await request(stage)
    await answer(stage, APOPKA)
    assert last(stage, CHIEF).startswith("FILLED Box 5-002: ")
    await request(stage, details=DETAILS.replace("14 Oak St", "900 Canoe Creek Rd"))
    await stage.text(CHIEF, "NEW")
    (rolling,) = await heard(stage, (APOPKA, "ENROUTE"))
    assert rolling.startswith("UPDATE Box 5-002, mission 26-0001")


async def test_a_page_for_one_position_fits_a_segment_with_its_whole_place(stage):
    place = "4512 Old Canoe Creek Rd, St Cloud"
    await request(stage, details=f"structure fire at {place}; mission water supply and shuttle")
    (page,) = pages(stage, APOPKA)
    assert gsm.segments(page) == 1 and place in page
    await answer(stage, APOPKA)
    assert "Mission: water supply and shuttle" in last(stage, APOPKA)


async def test_a_harmless_ack_is_never_scolded_and_wakes_nobody(stage):
    assert await heard(stage, (APOPKA, "ACK"), by=APOPKA) == ["Noted. Nothing is waiting for your ACK."]
    await fill(stage)
    await stage.wait(5)
    for who in (COORDINATOR, MANAGER, ORLANDO, CHIEF):
        for text in ("ACK", "ack thanks", "ACK 5-001", "ACK 26-0001", "ACK 999"):
            replies = await heard(stage, (who, text), by=who)
            assert all(reply.startswith("Noted") for reply in replies), (who, text, replies)


def test_a_short_name_never_stands_for_two_departments():
    more = ("Ocoee Volunteer Fire Dept", "Polk City Fire District 5")
    directory = sample(*(Agency(name, name) for name in more), OIA={"short_name": "Airport"})
    short = names_in_texts(directory)
    assert short["Orange County Fire Rescue Division"] == "Orange County"
    assert short["Orlando International Airport Fire Rescue"] == "Airport"
    assert not short.keys() & {*more, "Ocoee Fire Dept", "Orange County Communications"}
