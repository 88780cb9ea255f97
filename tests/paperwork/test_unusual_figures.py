"""A figure that looks like a slip is saved and questioned, until it is corrected or confirmed."""

import re

import pytest

from bot.drill.stage import Stage
from tests.paperwork.filing import CHIEF, OCOEE, ROE, commit, deploy, facts, has_orders, status, tab, workbook

WHOLE = {"T39 rates": "8690", "T39 4/14": "8 hrs", "Driver Roe pay": "$26/hr", "Medic Loe pay": "20"}
BACKFILL = {"T39 backfill 1 4/14": "12, 12", "T39 approval": "State desk"}
NOBODY = {"Driver Roe pay": "-", "Medic Loe pay": "-"}


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:
        yield stage


async def home_after(stage, minutes):
    await deploy(stage)
    await stage.text(OCOEE, "ENROUTE")
    await stage.text(OCOEE, "STAGED")
    await stage.wait(minutes * 60)
    await stage.text(CHIEF, "RELEASE")
    await stage.text(OCOEE, "HOME")
    return await tab(stage, "/hours")


@pytest.mark.parametrize(
    ("typed", "answer", "asked", "total"),  # 8 h at $70 is $560, and Loe has $160
    [
        ({"Driver Roe pay": "2600"}, "2600.00/0", "unusual", 21520),
        ({"Driver Roe pay": "2.60"}, "2.60/0", "unusual", 740.80),
        ({"Driver Roe pay": "57, 38"}, "57.00/38.00", "below regular", 1176),
        (BACKFILL | {"T39 backfill 1": "Moe, , , 4500"}, "0/4500.00", "unusual", 54928),
        (NOBODY | {"T39 rates": "8690, 9000"}, "9000.00", "unusual", 72560),
    ],
)
async def test_pay(stage, typed, answer, asked, total):
    page = await (await home_after(stage, 600)).save(WHOLE | typed)
    book = await workbook(stage)
    assert page.status == 200 and asked in page.text and ", not complete" in page.text
    assert status(book).startswith("CHECK: 1 line") and book["Summary"][-1][5] == total
    await page.save({"Check": answer})
    book = await workbook(stage)
    assert ", complete" in page.text and status(book) == "Complete" and book["Summary"][-1][5] == total
    assert "The agency confirms this pay" in str(book)


async def test_a_confirmation_stands_only_for_the_figure_that_was_seen(stage):
    page = await (await home_after(stage, 600)).save(WHOLE | {"Driver Roe pay": "260"})
    await stage.fill_in(OCOEE, {"Driver Roe pay": "2600"}, "/hours")
    await page.save({"Check": "260.00/0"})
    assert ", not complete" in page.text
    await page.save({"Driver Roe pay": "26, 39", "Medic Loe pay": "0"})
    assert "$768.00, complete" in page.text and not page.under("Check")


async def test_a_days_work_on_a_mission_of_minutes_says_why_and_what_to_do(stage):
    page = await (await home_after(stage, 7)).save(WHOLE)
    assert "8.00 hours are claimed, with travel, but by its times T39 was out for only 7 min" in page.text
    book = await workbook(stage)
    assert "More hours are claimed than the log has the unit out" in status(book)
    assert re.search("out that day, 0.12 h. .* or confirm the hours", book["Personnel"][1][7])
    await page.save({"Check T39 4/14": "8.00"})
    book = await workbook(stage)
    assert "$928.00, complete" in page.text and status(book) == "Complete"
    assert "confirms these hours, though the unit's times come to 0.12 h" in book["Equipment"][1][7]
    assert ", not complete" in (await page.save({"Medic Loe 4/14": "18"})).text


async def doubted(stage):
    return (await facts(stage))["papers"]["agencies"][0]["estimate"]["doubted"]


async def test_an_estimate_on_the_form_holds_no_orders_back(stage):
    await commit(stage)
    page = await (await tab(stage)).save({"Hourly": "21550", "Transport": "180", "T39 person 1": ROE})
    assert "$21550.00 an hour is unusual" in page.text and has_orders(stage)
    assert await doubted(stage) == ["hourly"]
    await page.save({"Check": "21550.00/180.00"})
    await page.save({"T39 person 1": ", LT"})
    assert "CHECK" not in page.text and await doubted(stage) == []
    await page.save({"Transport": "18000"})
    assert await doubted(stage) == ["hourly", "transport"]


async def test_an_estimate_by_text_is_confirmed_by_sending_it_again(stage):
    await commit(stage)
    for text, costs in (
        ("$21550/h, $180 transport", ["hourly"]),
        ("$180 transport", ["hourly"]),
        ("$21550/h", []),
        ("$2.15/h", ["hourly"]),
        ("$215/h", []),
    ):
        await stage.text(OCOEE, f"ESTIMATE {text}")
        assert await doubted(stage) == costs
        assert ("CHECK: the hourly cost is unusual" in stage.texts(OCOEE)[-1]) == bool(costs)
