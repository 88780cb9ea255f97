"""The hours page and the workbook that it leads to. T39 has its orders at 14:00 on April 14."""

import re
from itertools import product

import pytest

from bot.drill.stage import Stage
from tests.paperwork.filing import (
    CHIEF,
    COORDINATOR,
    OCOEE,
    ORLANDO,
    answer,
    commit,
    deploy,
    status,
    tab,
    workbook,
)


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:
        yield stage


async def play(stage, *steps):
    """Texts, and waits in hours."""
    for step in steps:
        if isinstance(step, str):
            await stage.text(CHIEF if step == "RELEASE" else OCOEE, step)
        else:
            await stage.wait(step * 3600)


def quantities(book, sheet="Equipment"):
    return [(row[2].day, row[3], row[4]) for row in book[sheet][1:-1]]


async def test_a_save_leaves_what_was_texted_meanwhile_and_an_emptied_box_is_taken_back(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1, "STAGED", 20, "HOURS T39 2 yesterday")
    page = await tab(stage, "/hours")
    await play(stage, "HOURS T39 4 yesterday", "RELEASE", 1, "HOME")
    await page.save({"T39 rates": "8690, 60", "T39 4/15": "8"})
    assert page.under("T39 4/14")[0] == "4.00" and "Your claim: $1,820.00, complete" in page.text  # 14 h

    book = await (await page.save({"T39 4/15": "-"}) and workbook(stage))
    assert "$780.00, not complete" in page.text and "4/15: No hours were reported" in page.text
    assert quantities(book)[-1] == (15, "Worked", "MISSING") and status(book).startswith("INCOMPLETE")
    await page.save({"T39 rates": "-, -"})
    assert "nothing yet" in page.text


async def test_a_corrected_way_there_leaves_the_way_home_to_the_log(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 0.5, "STAGED", 3)
    await stage.fill_in(OCOEE, {"T39 4/14": "2, 1.5"}, "/hours")
    await play(stage, "RELEASE", 0.75, "HOME")
    assert quantities(await workbook(stage))[0] == (14, "Travel", 2.25)


async def test_a_forgotten_time_can_be_given_and_must_fit_the_others(stage):
    await deploy(stage, more="portal to portal: yes;")
    await play(stage, 2, "STAGED", 9, "RELEASE", 1, "HOME")
    page = await tab(stage, "/hours")
    assert "lacks the time of leaving" in page.text
    for typed, fault in (
        ("soon", "like 4/14 14:30"),
        ("1330", "before 4/14 14:00"),
        ("5 pm", "after 4/14 16:00"),
    ):
        assert fault in (await page.save({"T39 times": typed})).faults
    await page.save({"T39 times": "2:30 pm", "T39 rates": "8690, 100", "T39 4/14": "8", "T39 4/15": "1"})
    book = await workbook(stage)
    assert quantities(book, "Personnel") == [(14, "Portal to portal", 9.5), (15, "Portal to portal", 2)]
    assert quantities(book)[0] == (14, "Travel", 1.5) and status(book) == "Complete"
    assert book["Times"][1][3] == "04/14/2026 14:30, as given by the agency. The log has none."


async def test_each_person_has_a_rate_and_overtime_and_backfill_needs_its_approval(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1, "STAGED", 7, "RELEASE", 1.25, "HOME")
    page = await (await tab(stage, "/hours")).save(
        {
            "T39 rates": "8690",
            "T39 4/14": "6.5",
            "Driver Roe pay": "31.15, 46.73",
            "Driver Roe 4/14": ", 2.5",
            "Medic Loe pay": "28.40",
            "Medic Loe 4/14": "7",
            "T39 backfill 1 4/14": "12, 12",
        }
    )
    assert "T39 backfill 1 Full name: This is needed too" in page.faults
    await page.save({"T39 backfill 1": "Engineer Moe, Driver Roe, , 44.10"})
    await stage.fill_in(OCOEE, {"T39 person 1": "Driver Rowe"})
    book = await workbook(stage)
    assert [(row[1], *row[3:7]) for row in book["Personnel"][1:-1] + book["Backfill"][1:-1]] == [
        ("Driver Rowe", "Regular", 6.25, 31.15, 194.69),  # 6.5 h worked and 2.25 h of travel, less 2.5
        ("Driver Rowe", "Overtime", 2.5, 46.73, 116.83),  # 116.825
        ("Medic Loe", "Regular", 7, 28.4, 198.8),
        ("Engineer Moe, in place of Driver Rowe", "Overtime", 12, 44.1, 529.2),
    ]
    assert book["Summary"][-1][5] == 1652.02  # with 8.75 h at $70
    assert status(book).startswith("CHECK: 1 line")
    await page.save({"T39 approval": "State desk on 4/14"})
    assert status(await workbook(stage)) == "Complete"
    await page.save({"T39 backfill 1": "-"})
    assert "Backfill" not in await workbook(stage)


async def test_a_crew_that_is_relieved_is_paid_for_its_own_days(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1, "STAGED", 18)
    pay = {
        "T39 rates": "8690",
        "T39 4/14": "8",
        "T39 4/15": "2",
        "Driver Roe pay": "30",
        "Medic Loe pay": "20",
    }
    await stage.fill_in(OCOEE, pay, "/hours")
    await play(stage, "ROSTER T39 Roe, Captain Poe", 3, "RELEASE", 1, "HOME")
    page = await (await tab(stage, "/hours")).save({"Poe pay": "40"})
    assert "Medic Loe: No longer on the roster" in page.text
    assert "Poe, 4/14: CHECK: put on the roster after this day" in page.text
    await page.save({"Medic Loe 4/14": "9", "Poe 4/14": "0"})
    assert "$1,500.00, complete" in page.text  # 12 h at $70 and $30, 9 h at $20, and 3 h at $40


async def test_only_those_who_were_aboard_when_it_left_or_have_figures_get_pay_boxes(stage):
    await deploy(stage)
    await play(stage, 0.1, "ROSTER T39 Roe, Loe, Probie Zoe")
    await stage.fill_in(OCOEE, {"Probie Zoe pay": "20"}, "/hours")
    await play(stage, 0.1, "ROSTER T39 Roe, Captain Poe")
    assert "Loe" not in (await tab(stage, "/hours")).text
    await play(stage, 0.1, "ENROUTE", 1, "ROSTER T39 Roe")
    page = await tab(stage, "/hours")
    assert "Loe" not in page.text and "Poe pay (no longer on the roster)" in page.text
    assert page.under("Probie Zoe pay")[0] == "20.00"


@pytest.mark.parametrize(
    ("typed", "shown"), [("driver roe", "Captain Rowe"), ("Roe", "Captain Rowe"), ("Zoe", "Zoe")]
)
async def test_backfill_is_in_place_of_a_person_whatever_they_are_called(stage, typed, shown):
    await deploy(stage)
    stale = await (await tab(stage, "/hours")).save({"T39 backfill 1": f"Engineer Moe, {typed}"})
    await stage.fill_in(OCOEE, {"T39 person 1": "Captain Rowe"})
    await stage.fill_in(OCOEE, {"T39 person 3": "Driver Roe"})  # somebody else
    await stale.save({"T39 backfill 1": ", , 30"})
    assert stale.under("T39 backfill 1")[:3] == ["Engineer Moe", shown, "30.00"]
    assert (await workbook(stage))["Backfill"][1][1] == f"Engineer Moe, in place of {shown}"


async def test_hours_by_position_after_the_close(stage):
    await commit(stage, "8 engines", "", by=ORLANDO)
    await stage.text(COORDINATOR, "OVERRIDE ALL: no signal")
    await stage.text(ORLANDO, "ESTIMATE $900/h, $400 transport")
    for who, text in ((ORLANDO, "STAGED"), (CHIEF, "RELEASE ALL"), (ORLANDO, "HOME")):
        await stage.text(who, text)
    unit = re.findall(r"Engine (#\d) rates", (await tab(stage, "/hours", ORLANDO)).text)[1]
    for text, hours in ((f"HOURS {unit} 8", "8.00"), (f"HOURS 26-0001 {unit} 7 hrs", "7.00")):
        await stage.text(ORLANDO, text)
        assert f"Engine {unit} worked {hours} h on 4/14" in stage.texts(ORLANDO)[-1]


async def test_hours_that_cannot_be_are_held_or_marked_and_the_claim_is_not_complete(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1, "STAGED", 2, "RELEASE", 1, "HOME")
    page = await (await tab(stage, "/hours")).save({"T39 rates": "8690, 60, far", "T39 4/14": "20, 5"})
    assert "number of miles" in page.faults and "over 24 hours" in page.faults
    assert page.under("T39 rates") == ["8690", "60.00", "far"]
    await page.save({"T39 rates": ", , -", "T39 4/14": "8, -"})
    assert "not complete" in page.text and status(await workbook(stage)).startswith("CHECK: 2 lines")


async def test_travel_from_the_first_releases_page_stands_for_both_ways_until_it_is_emptied(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1, "STAGED", 2, "RELEASE", 1, "HOME")
    key = next(name for name in (await tab(stage, "/hours")).page.values if ".code" in name).removesuffix(
        "code"
    )
    page = await tab(stage, "/hours", post={key + "2026-04-14.travel": "1.5", key + "pay": ""})
    assert quantities(await workbook(stage))[0] == (14, "Travel", 1.5)
    await page.save({"T39 4/14": ", -"})
    assert quantities(await workbook(stage))[0] == (14, "Travel", 2)


async def test_a_page_with_over_a_thousand_boxes_is_saved(stage):
    await deploy(stage)
    await play(stage, "ENROUTE", 1)
    for number in range(4):
        crew = [f"Medic {letter * (number + 1)}" for letter in "bcdfghjklmnpqrstvw"]
        await play(stage, f"ROSTER T39 {', '.join(crew)}", 24 if number else 48)
    await play(stage, "PAPERS")
    page = await (await tab(stage, "/hours")).save({"T39 4/15": "8"})
    assert len(page.page.boxes) > 1000 and page.under("T39 4/15")[0] == "8.00"


async def test_papers_gives_a_link_for_as_long_as_a_claim_can_be_made(stage_factory):
    async with stage_factory(slack="off") as stage:
        await deploy(stage)
        await play(stage, "ENROUTE", 1, "STAGED", 2, "RELEASE", 1, "HOME")
        for hours in (13, 29 * 24):
            await play(stage, hours)
            for who, text in product((OCOEE, "OCO Fire Chief", COORDINATOR), ("26-0001 PAPERS", "PAPERS")):
                await stage.text(who, text)
                assert "/papers/" in stage.texts(who)[-1] and (await tab(stage, who=who)).status == 200
        await play(stage, "26-0001 HOURS T39 2 on 4/14")
        page = await tab(stage, "/hours")
        assert page.under("T39 4/14")[0] == "2.00"
        await stage.text("Tampa Shift", "26-0001 PAPERS")
        assert "/papers/" not in stage.texts("Tampa Shift")[-1]

        await play(stage, 12, "26-0001 PAPERS")
        assert "/papers/" not in stage.texts(OCOEE)[-1]
        await page.save({"T39 rates": ", 61.25"})
        assert page.status == 401 and "Nothing was saved" in page.text and "61.25" in page.text


async def test_papers_finds_a_regional_mission_and_one_that_nobody_closed(stage):
    await stage.text(CHIEF, "BOX 5-001 brush fire at 14 Oak St; staging Park; GO")
    await answer(stage, ORLANDO, "E1")
    await stage.wait(20 * 86400)
    await stage.text(ORLANDO, "PAPERS")
    assert "never billed" in (await tab(stage, "/hours", ORLANDO)).text
