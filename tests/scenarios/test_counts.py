"""What people are told of who is coming stays true: each vehicle once, each code for its own page."""

import re
from pathlib import Path

import pytest

from bot import plans
from bot.directory.model import Card, CardRow, Contact
from bot.drill.stage import Stage
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    answer,
    count,
    in_thread,
    last,
    missions,
    pages,
    request,
    sample,
    slack,
)

APOPKA, MAITLAND, ORLANDO, STATE = "Apopka Shift", "Maitland Shift", "Orlando Shift", "State Watch Office"


def card(box, *rows):
    listed = tuple(CardRow(resource, tuple(agencies.split())) for resource, agencies in rows)
    return Card(box, "OSC", listed, dispatch="R5DC")


async def units(stage, which=-1):
    return [(p.status, p.unit) for p in (await missions(stage))[which].positions]


async def test_whoever_was_told_that_a_box_is_short_hears_of_each_late_yes(stage):
    await request(stage, "5-001")
    await stage.wait(600)
    assert "0 of 6" in stage.mails(STATE)[-1]
    await answer(stage, MAITLAND)
    await stage.wait(5)
    assert "1 of 6" in stage.mails(STATE)[-1] and "1 of 6" in last(stage, "Osceola County Coordinator")
    told = len(stage.mails(STATE))
    await stage.text(MAITLAND, "ENROUTE")
    await stage.wait(5)
    assert len(stage.mails(STATE)) == told
    await stage.text(MAITLAND, "UNABLE")
    await stage.wait(5)
    assert "0 of 6" in stage.mails(STATE)[-1]


async def test_whoever_was_told_that_it_is_filled_hears_that_a_unit_dropped_out(stage):
    await request(stage)
    await answer(stage, APOPKA)
    await stage.text(APOPKA, "UNABLE")
    await stage.wait(5)
    assert "dropped out, so it now has 0 of 1" in stage.mails(STATE)[-1]
    assert count(stage, COORDINATOR, "dropped out") == 1


async def test_a_post_that_the_plan_tells_only_of_a_shortfall_hears_that_it_is_made_good(tmp_path):
    plan = (Path(plans.__file__).parent / "florida.toml").read_text()
    (path := tmp_path / "florida.toml").write_text(plan.replace('"filled", "short"', '"short"'))
    async with Stage(sample(), plan=str(path)) as stage:
        await request(stage)
        await stage.wait(600)
        await answer(stage, APOPKA)
        assert stage.mails(STATE)[-1].startswith("FILLED")


@pytest.mark.parametrize(
    ("first", "kind", "second", "is_one"),
    [
        ("T11", "Water Tender", "Tender 11", True),
        ("tanker 11", "Water Tender", "WT-11", True),
        ("water tender 11", "Water Tender", "T11", True),
        ("T11", "Water Tender", "Tender 12", False),
        ("Tender 11", "Aerial Ladder", "Truck 11", False),
    ],
)
async def test_one_vehicle_under_two_names_gets_orders_for_one_fire(first, kind, second, is_one):
    async with Stage(sample(card("7", (kind, "APK")))) as stage:
        await request(stage)
        await answer(stage, APOPKA, rest=first)
        await request(stage, "7", "house fire at 9 Elm St")
        await answer(stage, APOPKA, rest=second)
        assert ("position on mission 26-0001" in last(stage, APOPKA)) == is_one
        assert count(stage, APOPKA, "ORDERS") == (1 if is_one else 2)


async def test_a_chief_may_call_a_unit_by_its_other_name():
    async with Stage(sample(card("7", ("Water Tender", "APK"), ("Engine", "APK")))) as stage:
        await request(stage, "7")
        await answer(stage, APOPKA, rest="T11 E11")
        await stage.text(CHIEF, "RELEASE tanker 11")
        assert await units(stage) == [("released", "T11"), ("committed", "E11")]


async def test_an_agency_is_told_that_its_only_tender_is_committed_until_it_is_free():
    async with Stage(sample(*(card(box, ("Water Tender", "APK")) for box in "78"))) as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await request(stage, "7", "house fire at 9 Elm St")
        assert "26-0001. Your only listed Water Tender is already committed." in pages(stage, APOPKA)[-1]
        await stage.text(CHIEF, "RELEASE 26-0001")
        await request(stage, "8", "car fire at 2 Pine St")
        assert "Box 8" in pages(stage, APOPKA)[-1] and "already" not in pages(stage, APOPKA)[-1]


TWO_PAGES = card("7", ("Engine", "APK"), ("Water Tender", "OFD APK"))


async def test_each_code_that_is_offered_for_a_late_yes_commits_what_its_text_names():
    async with Stage(sample(card("7", ("Engine", "APK OFD"), ("Water Tender", "OFD APK")))) as stage:
        await request(stage, "7")
        await stage.wait(400)
        offers = re.findall(r"([A-Z][\w ]+) went UNFILLED.*code (\d+)", "\n".join(stage.texts(APOPKA)))
        assert [resource for resource, _ in offers] == ["Engine", "Water Tender"]
        await stage.text(APOPKA, f"YES {offers[0][1]}")
        assert [status for status, _ in await units(stage)] == ["committed", "unfilled"]
        await stage.text(APOPKA, f"YES {offers[1][1]}")
        assert [status for status, _ in await units(stage)] == ["committed", "committed"]


async def test_units_heard_by_radio_are_shared_among_an_agency_s_pages_and_a_spare_one_is_said():
    async with Stage(sample(TWO_PAGES)) as stage:
        await request(stage, "7")
        await answer(stage, ORLANDO, "NO")
        await stage.wait(3)
        await in_thread(stage, "HEARD Apopka YES T11 E45 E46")
        assert await units(stage) == [("committed", "E45"), ("committed", "T11")]
        assert re.findall("NOT committed[^.]*", await slack(stage)) == ["NOT committed: E46"]


async def test_a_phone_that_serves_two_agencies_is_told_which_each_text_is_for():
    shared = [
        Contact(f"Duty {each}", each, ("duty officer",), mobile="+14075550180") for each in ("APK", "OFD")
    ]
    async with Stage(sample(card("7", ("Engine", "APK OFD")), *shared)) as stage:
        await request(stage, "7")
        await stage.wait(185)
        await answer(stage, "+14075550180")
        starts = [text[:32] for text in stage.texts("+14075550180")]
        assert starts == [
            "Apopka Fire Dept: MUTUAL AID Box",
            "Orlando Fire Dept: MUTUAL AID Bo",
            "ORDERS Box 7, mission 26-0001. O",
            "Apopka Fire Dept: DO NOT RESPOND",
        ]
        assert pages(stage, APOPKA)[0].startswith("MUTUAL AID")
