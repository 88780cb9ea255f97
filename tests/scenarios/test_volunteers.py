"""A department that must tone out gets its time, and costs the chief none."""

from datetime import UTC, datetime
from shutil import copytree

import pytest

from bot.directory.model import Card, CardRow
from bot.directory.reading import read_directory
from bot.directory.writing import export_csv
from bot.drill.stage import SAMPLES, Stage
from bot.errors import RuncardError
from bot.flows.commands import read
from tests.flows.tabletop import region
from tests.scenarios.region import (
    CHIEF,
    DISPATCH,
    answer,
    count,
    last,
    pages,
    positions,
    request,
    sample,
    slack,
)

APOPKA, OCOEE, SEMINOLE = "Apopka Shift", "Ocoee Shift", "Seminole Shift"
ENGINES = Card("9", "OSC", (CardRow("Engine", ("APK", "OCO"), crew=3),) * 2, dispatch="R5DC")


@pytest.mark.parametrize(("utc_hour", "minutes"), [(22, 6), (23, 10), (10, 10), (11, 6)])
async def test_an_agency_has_its_own_wait_by_day_and_by_night_within_the_limit(utc_hour, minutes):
    start = datetime(2026, 4, 14, utc_hour, tzinfo=UTC)
    async with Stage(sample(APK={"day_wait": 6, "night_wait": 25}), start=start, slack="off") as stage:
        await request(stage)
        assert f"in {minutes} min" in last(stage, APOPKA) and f"Apopka: {minutes} min" in last(stage, CHIEF)
        await stage.wait(95)
        assert stage.record.sent("call", stage.cast.phone(APOPKA))
        await stage.wait(minutes * 60 - 100)
        assert not pages(stage, OCOEE)
        await stage.wait(10)
        assert "in 3 min" in pages(stage, OCOEE)[0]


async def test_minutes_may_follow_a_plain_wait_but_never_pass_the_limit(stage):
    await request(stage)
    await answer(stage, APOPKA, "WAIT")
    assert "until 14:06" in last(stage, APOPKA) and count(stage, CHIEF, "needs until") == 0
    await stage.wait(300)
    await answer(stage, APOPKA, "WAIT", "30")
    assert "until 14:10: 10 min is the most" in last(stage, APOPKA)
    assert "Apopka needs until 14:10" in last(stage, CHIEF) and "needs until 14:10" in await slack(stage)
    await answer(stage, APOPKA, "WAIT", "10")
    assert "it ends at 14:10" in last(stage, APOPKA) and count(stage, CHIEF, "needs until") == 1
    await stage.wait(280)
    assert not pages(stage, OCOEE)
    await stage.wait(30)
    await answer(stage, APOPKA, "WAIT", "10")
    assert pages(stage, OCOEE) and "the first yes holds it" in last(stage, APOPKA)


async def test_the_ladder_climbs_on_beside_an_agency_that_is_toning_out(stage):
    await request(stage)
    await answer(stage, APOPKA, "WAIT", "10")
    await stage.wait(6)
    await stage.click(DISPATCH, "Ask next too")
    await answer(stage, OCOEE, "NO")
    assert pages(stage, SEMINOLE)
    await stage.text(CHIEF, "ask the next agency")
    assert "nobody is next in line" in last(stage, CHIEF)
    await answer(stage, APOPKA)
    await answer(stage, SEMINOLE)
    assert await positions(stage) == [("committed", "Apopka", None)]
    assert count(stage, SEMINOLE, "DO NOT RESPOND") and not count(stage, SEMINOLE, "ORDERS")


async def test_only_the_unit_below_the_cards_minimum_is_an_offer_until_its_crew_is_made_up():
    async with Stage(sample(ENGINES), slack="off") as stage:
        await request(stage, "9")
        assert "Minimum crew 3." in last(stage, APOPKA)
        await answer(stage, APOPKA, rest="E1 with 4, E2 with 2")
        assert await positions(stage) == [("committed", "Apopka", "E1"), ("asking", "Ocoee", None)]
        assert "below the minimum crew of 3" in last(stage, CHIEF)
        await answer(stage, APOPKA, rest="E2 crew of 3")
        assert "Apopka: 2 x Engine (E1, E2), crews of 4, 3" in last(stage, CHIEF)
        await answer(stage, APOPKA, rest="E1 crew of 2")
        assert "BELOW MINIMUM CREW" in last(stage, CHIEF)


@pytest.mark.parametrize(
    ("said", "told", "status"),
    [
        ("E1 E2 3 each", "crews of 3, 3", "committed"),
        ("E1 E2 7 people", "E1 E2 7 people", "committed"),
        ("E1 E2 crew of 2", "below the minimum", "asking"),
    ],
)
async def test_one_count_for_two_units_is_never_guessed_at(said, told, status):
    async with Stage(sample(ENGINES), slack="off") as stage:
        await request(stage, "9")
        await answer(stage, APOPKA, rest=said)
        assert count(stage, CHIEF, told) == 1
        assert {each[0] for each in await positions(stage)} == {status}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("10", 10), ("10m", 10), ("for 8 minutes", 8), ("toning out, 5-10 min", 10), ("1 hour", 60), ("", None)],
)
def test_the_minutes_of_a_wait_are_read(text, minutes):
    assert read(f"WAIT 482 {text}").minutes == minutes


def test_waits_and_minimums_survive_an_export_and_a_wait_past_the_limit_is_refused(tmp_path):
    plan, _ = region("florida")
    export_csv(sample(ENGINES, APK={"day_wait": 6, "night_wait": 9, "short_name": "Pop"}), plan, tmp_path)
    again = read_directory([tmp_path], plan)
    apopka = again.agencies["APK"]
    assert (apopka.day_wait, apopka.night_wait, apopka.short_name) == (6, 9, "Pop")
    assert [card.rows for card in again.cards if card.box == "9"] == [ENGINES.rows]
    agencies = copytree(SAMPLES / "florida", tmp_path / "ours") / "agencies.csv"
    heading, *rows = agencies.read_text().splitlines()
    agencies.write_text("\n".join([f"{heading},Wait", *rows[:-1], f"{rows[-1]},15 min"]))
    with pytest.raises(RuncardError, match="over the plan's limit of 10 minutes"):
        read_directory([agencies.parent], plan)
