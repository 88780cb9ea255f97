"""What the pages say. Box 5-002 asks Apopka, then Ocoee, then Seminole."""

import re
from dataclasses import replace

import pytest

from bot.board.pages import short_names
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse, Undelivered
from bot.language import gsm
from tests.board.looking import events, issue, read, source, tiles, words
from tests.board.plans import with_floods
from tests.flows.tabletop import Tabletop
from tests.scenarios.region import CHIEF, COORDINATOR, DETAILS, answer, code, request

MISSION = "/board/missions/26-0001"
SEMINOLE = "Seminole Fire Chief"


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:  # which is quicker, and changes nothing on the board
        yield stage


async def test_a_card_shows_each_rung_and_what_needs_a_person_comes_first(stage, visitor):
    board = await visitor(stage, COORDINATOR)
    await stage.text(CHIEF, f"BOX 5-002 {DETAILS}")
    assert "No open missions" in await read(board)  # a draft is nobody else's to see

    await stage.text(CHIEF, "GO")
    await answer(stage, "Apopka Shift", "NO")
    assert "Apopka ✕ said no Ocoee ► asking until 14:03 Seminole County not asked yet" in await read(board)

    await stage.wait(60)
    await request(stage, "5-001")
    await stage.wait(60)
    await stage.text(SEMINOLE, f"DRILL BOX 5-003 {DETAILS}; GO")
    await answer(stage, "Winter Park Shift", "YES", "E61 ETA 20")
    assert await tiles(board) == ["26-0002", "26-0001", "26-0003"]
    assert "Winter Park ✓ E61 ETA 14:22" in await read(board, part="m26-0002")

    await stage.wait(60)
    await answer(stage, "Seminole Shift", "NO")
    assert await tiles(board) == ["26-0001", "26-0002", "26-0003"]
    assert await read(board, part="summary") == "2 open 1 needs a person 1 filling 1 drill"
    short = await read(board, part="m26-0001")
    assert "Nobody is left to ask for Water Tender" in short
    assert "UNFILLED Apopka ✕ said no Ocoee ✕ no answer Seminole County ✕ said no" in short

    await stage.text(CHIEF, "DISREGARD 26-0001")
    assert await tiles(board) == ["26-0002", "26-0003"]
    assert "26-0001 Osceola County Fire Rescue, called off" in await read(board, part="ended")


async def test_a_stuck_page_and_an_unheard_stand_down_need_a_person(stage, visitor):
    board = await visitor(stage, COORDINATOR)
    stage.twilio.faults.add(Refuse(503, 20503))
    await request(stage)
    await stage.wait(10)
    assert "The page to Apopka Fire Dept cannot be sent. Use the radio" in await read(board)

    stage.twilio.faults.clear()
    await stage.wait(10)
    await answer(stage, "Apopka Shift")
    await stage.text(CHIEF, "DISREGARD")
    assert "Waiting for Apopka Fire Dept to acknowledge the stand-down Position" in await read(
        board, part="m26-0001"
    )
    await answer(stage, "Apopka Shift", "ACK")
    assert await tiles(board) == []


async def test_a_card_that_cannot_be_drawn_says_so_and_leaves_the_others(stage, visitor, monkeypatch):
    monkeypatch.setattr("bot.board.attention.needs", lambda mission: None if mission.box == "5-002" else [])
    await request(stage)
    await stage.text(SEMINOLE, f"BOX 5-003 {DETAILS}; GO")
    board = await visitor(stage, COORDINATOR)
    assert "Text STATUS 26-0001" in await read(board, part="m26-0001")
    assert "Apopka ► asking" in await read(board, part="m26-0002")


async def test_gates_modes_and_the_plans_own_fields_show(tmp_path, visitor):
    async with Stage(plan=with_floods(tmp_path)) as stage:
        board = await visitor(stage, COORDINATOR)
        flood = "flood deployment; standby; NEED 1 engine, 1 tanker; flooding at 28.58, -81.54"
        await stage.text(CHIEF, f"{flood}; water depth: deep; GO")
        await answer(stage, "Ocoee Shift", "YES", "E25")
        tile = await read(board, part="m26-0001")
        assert "flood deployment, standby Water depth: deep" in tile
        assert "Water Tender: waiting for the tender's release, from Region 5 Coordinator" in tile
        assert "Engine: waiting for the word to move" in tile
        assert "Ocoee ✓ E25 no orders yet 2 Water Tender NOT PAGED" in tile
        assert "Water depth deep" in await read(board, MISSION, "details")

        await answer(stage, COORDINATOR, "APPROVE")
        await stage.text(CHIEF, "ACTIVATE")
        assert not re.search("waiting for|no orders|NOT PAGED|needs a person", await read(board))


async def test_a_missions_page_has_its_pictures_log_and_paperwork(stage, visitor):
    await request(stage, details=DETAILS.replace("14 Oak St", "28.57, -81.44"))
    await stage.wait(30)
    await answer(stage, "Apopka Shift", "NO")
    await stage.wait(60)
    await answer(stage, "Ocoee Shift", "YES", "T39")
    await stage.text("Ocoee Shift", f"their code was {code(stage, 'Ocoee Shift')}, says the crew of 14")
    board = await visitor(stage, COORDINATOR)

    page = await source(board, MISSION)
    assert re.findall(r'<rect x="([\d.]+)%" width="([\d.]+)%"', page) == [("0.0", "25.0"), ("25.0", "50.0")]
    assert "Apopka said no, 0:30 Ocoee committed, 1:00 0 1 2 min" in words(page)
    # A tenth of a degree of longitude there is 69.1 x cos(28.57) / 10 miles.
    assert "Ocoee Fire Dept 6.1 mi W , committed" in words(page)
    assert re.search(r'href="https://[^"]*28\.57[^"]*-81\.44[^"]*"[^>]*>Map<', page)
    assert "14:00:30 Apopka Fire Dept said no for Water Tender Apopka Shift Commander, by text" in words(page)
    assert "their code was ***, says the crew of 14" in words(page)
    sent = [gsm.segments(each.text) for each in stage.record.sent("text") if "/board" not in each.text]
    assert f"Texts sent {len(sent)}, in {sum(sent)} segments" in words(page)

    async with board.get(re.search(r'href="([^"]*ics-211.pdf)"', page)[1]) as form:
        assert (form.content_type, (await form.read())[:5]) == ("application/pdf", b"%PDF-")


async def test_a_stream_sends_only_what_changed(stage_factory, visitor):
    async with stage_factory() as stage:
        await request(stage)
        await request(stage, "5-001")
        async with (await visitor(stage, COORDINATOR)).get("/board/events") as response:
            stream = events(response)
            assert (await anext(stream))["parts"].keys() == {
                "summary",
                "stripped",
                "m26-0001",
                "m26-0002",
                "ended",
            }
            await answer(stage, "Apopka Shift", "NO")
            news = await anext(event["parts"] async for event in stream if event["parts"])
            assert list(news) == ["m26-0001"]
            assert "Apopka ✕ said no" in words(news["m26-0001"])


async def test_readiness_counts_its_cases_and_keeps_drills_apart(stage, visitor):
    for place, seconds in (("1 Oak St", 20), ("2 Elm St", 100), ("3 Ash St", 30), ("4 Fir St", 190)):
        await request(stage, details=DETAILS.replace("14 Oak St", place))
        await stage.wait(seconds)
        await answer(stage, "Apopka Shift" if seconds < 180 else "Ocoee Shift")
        await stage.text(CHIEF, "DISREGARD")
    await stage.text(CHIEF, f"DRILL BOX 5-002 {DETAILS}; GO")
    for who in ("Apopka Shift", "Ocoee Shift", "Seminole Shift"):
        await stage.wait(5)
        await answer(stage, who, "NO")
    await stage.text(SEMINOLE, f"BOX 5-003 {DETAILS}; GO")  # still asking, and so not yet a case

    board = await visitor(stage, COORDINATOR)
    real, drills = [await read(board, "/board/readiness", part) for part in ("real", "drills")]
    assert "Apopka Fire Dept 75% 3 of 4 0:30 3 cases Ocoee Fire Dept 100% 1 of 1 0:10 1 case Card" in real
    assert real.endswith("Rescue 100% 4 of 4 1:05 4 cases 1) Water Tender filled 4 of 4, median 1:05")
    assert "Apopka Fire Dept 100% 1 of 1 0:05 1 case" in drills
    assert drills.endswith("Box 5-002 Osceola County Fire Rescue 0% 0 of 1 – 1) Water Tender filled 0 of 1")  # noqa: RUF001


async def test_readiness_says_who_is_out_and_who_cannot_be_reached(stage, visitor):
    await stage.text("Osceola County Coordinator", "TEST NOW")
    await answer(stage, CHIEF, "ACK")
    await stage.wait(4 * 3600 + 60)
    await stage.text("Maitland Shift", "OUT 4h")
    await stage.text("Orlando Shift", "STOP")
    stage.twilio.faults.add(Undelivered(), to=stage.cast.phone("Apopka Shift"))
    await request(stage)
    await stage.wait(10)

    page = await read(await visitor(stage, COORDINATOR), "/board/readiness")
    assert "Maitland Fire Dept : every unit, until Tue 14 Apr 22:01" in page
    assert "Orlando Shift Commander has unsubscribed from texts" in page
    assert "Apopka Shift Commander : a text failed on 14 Apr at 18:01" in page
    assert "Osceola Emergency Manager did not answer the phone test of 14 Apr" in page
    assert CHIEF not in page
    assert "WARNING Box 5-001 (Osceola County Fire Rescue): it has not been reviewed" in page

    await stage.text("Osceola County Coordinator", "TEST NOW")
    await stage.wait(15 * 3600)
    await answer(stage, "Osceola Emergency Manager", "ACK")
    assert "Emergency Manager did not" not in await read(
        await visitor(stage, COORDINATOR), "/board/readiness"
    )


async def test_the_clock_keeps_the_viewers_time(visitor):
    async with Stage(plan="tennessee", slack="off") as stage:
        assert "14:00 EDT" in await read(await visitor(stage, "Gatlinburg Fire Chief"), part="top")
        assert "13:00 CDT" in await read(await visitor(stage, "State Plan Coordinator"), part="top")


def test_a_short_name_never_stands_for_two_agencies():
    mission = Tabletop("+14075550100", f"BOX 5-002 {DETAILS}; GO").mission
    names = ["Davie Fire Rescue", "Davie Volunteer Fire Dept", "Fire Island Fire Protection District"]
    for rung, name in zip(mission.positions[0].rungs, names, strict=True):
        rung.party = replace(rung.party, name=name)
    assert [short_names(mission)[name] for name in names] == [*names[:2], "Fire Island"]


async def test_a_call_for_help_leads_the_wall_without_its_words_until_it_is_acknowledged(stage, visitor):
    await issue(stage, "wall", "wall")
    wall = await visitor(stage, link="/board/wall/wall")
    await stage.text("Maitland Shift", "MAYDAY, Doe is trapped")  # who is on no mission
    assert "CALL FOR HELP from Maitland Fire Dept, not acknowledged" in await read(wall, part="summary")
    await stage.wait(130)
    await answer(stage, COORDINATOR, "ACK")
    assert await read(wall, part="summary") == "No open missions."

    await request(stage)
    await answer(stage, "Apopka Shift", "YES", "T11")
    await stage.wait(60)
    await stage.text(SEMINOLE, "BOX 5-003 brush fire at 9 Elm St; GO")  # newer, and needs a person too
    await stage.text("Apopka Shift", "we wrecked, Doe has a broken leg")
    assert await tiles(wall) == ["26-0001", "26-0002"]
    page = await read(wall)
    assert "CALL FOR HELP from Apopka Fire Dept on mission 26-0001, not acknowledged" in page
    assert not re.search("broken|wrecked|Shift Commander", page)

    ringing = code(stage, CHIEF, "ACK")
    await stage.text(CHIEF, "DISREGARD")
    assert "CALL FOR HELP from Apopka Fire Dept, not acknowledged" in await read(wall, part="m26-0001")
    await stage.text(CHIEF, f"ACK {ringing}")
    assert "CALL FOR HELP" not in await read(wall)


async def test_readiness_follows_the_phones_on_the_viewers_cards_into_other_counties(stage, visitor):
    async def readiness():
        return await read(await visitor(stage, CHIEF), "/board/readiness")

    stage.twilio.faults.add(Undelivered(), to=stage.cast.phone("Apopka Shift"))
    await request(stage)
    await stage.wait(10)
    await stage.text(CHIEF, "DISREGARD")
    await stage.text("Ocoee Shift", "STOP")
    await stage.text("Seminole Shift", "OUT 4h")
    page, box = await readiness(), "Box 5-002 (Osceola County Fire Rescue):"
    assert f"ERROR {box} position 1 (Water Tender) may go unfilled" in page
    assert (
        f"{box} Apopka Fire Dept may not be reached: the last text to Apopka Shift Commander failed" in page
    )
    assert "Seminole County Fire Dept : every unit, until" in page
    assert "Ocoee Shift Commander has unsubscribed from texts." in page

    stage.twilio.faults.clear()
    await stage.text(COORDINATOR, "TEST NOW")
    await stage.wait(300)
    await answer(stage, "Apopka Shift", "ACK")
    assert not re.search("Apopka Shift Commander|may go unfilled", await readiness())
