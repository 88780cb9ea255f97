"""Answers to a page for several positions, and calls."""

import pytest

from bot.directory.model import Contact
from bot.drill.standins.faults import Undelivered
from tests.scenarios.region import (
    COUNTY,
    answer,
    code,
    in_thread,
    last,
    pages,
    positions,
    request,
    sample,
    slack,
)

ORANGE, APOPKA = "Orange County Shift", "Apopka Shift"
OURS, OPEN = ("committed", "Orange", None), ("asking", "Orange", None)


def with_unit(unit):
    return ("committed", "Orange", unit)


@pytest.mark.parametrize(
    ("answers", "leader_and_two_engines", "told"),
    [
        (["YES {}"], [OURS, OURS, OURS], "ORDERS"),
        (["YES {} E51"], [OPEN, with_unit("E51"), OPEN], "still needs A) Strike Team Leader C) Engine"),
        (["YES {} E51", "YES {} E51"], [OPEN, with_unit("E51"), OPEN], "still needs"),
        (["YES {} E51", "YES {} ETA 20"], [OPEN, with_unit("E51"), OPEN], "still needs"),
        (
            ["YES {} E51", "NO {}"],
            [("asking", "Orlando", None), with_unit("E51"), ("asking", "Apopka", None)],
            "said no",
        ),
        (["YES {} E52 BC4 E51"], [with_unit("BC4"), with_unit("E52"), with_unit("E51")], "ORDERS"),
        (["YES {} RESCUE 9"], [OPEN, ("asking", "Orlando", None), OPEN], "still needs A)"),
        (["YES {} A C", "YES {}"], [OURS, ("asking", "Orlando", None), OURS], "B) Engine: said no"),
        (["YES {} A C", "YES {} B"], [OURS, OURS, OURS], "Respond also with B) Engine"),
        (
            ["NO {} B"],
            [OPEN, ("asking", "Orlando", None), OPEN],
            "still needs A) Strike Team Leader C) Engine",
        ),
        (["YES {} D"], [OPEN, OPEN, OPEN], "that page has only"),
        (["YES {}", "UNABLE"], [OURS, OURS, OURS], "Which one?"),
        (
            ["YES {} BC4 E51 E52", "UNABLE E52"],
            [with_unit("BC4"), with_unit("E51"), ("asking", "Apopka", None)],
            "Orders stand",
        ),
        (["WAIT {}", "WAIT {}"], [OPEN, OPEN, OPEN], "only once"),
    ],
)
async def test_an_answer_commits_only_what_it_plainly_names(
    stage_factory, answers, leader_and_two_engines, told
):
    async with stage_factory(slack="off") as stage:
        await request(stage, "5-001")
        page = code(stage, ORANGE)
        for text in answers:
            await stage.text(ORANGE, text.format(page))
        assert (await positions(stage))[:3] == leader_and_two_engines
        assert told in last(stage, ORANGE)


async def test_one_stood_down_by_a_late_yes_is_asked_again_if_that_unit_drops_out(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(181)
        await answer(stage, APOPKA)
        await stage.text(APOPKA, "UNABLE")
        assert await positions(stage) == [("asking", "Ocoee", None)]
        assert len(pages(stage, "Ocoee Shift")) == 2


async def test_a_dispatchers_unable_after_an_officers_yes_needs_a_second_press(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.click(COUNTY, "Unable")
        assert await positions(stage) == [("committed", "Apopka", None)]
        await slack(stage)
        await stage.click(COUNTY, "It cannot go")
        assert await positions(stage) == [("asking", "Ocoee", None)]
        assert "DO NOT RESPOND" in last(stage, APOPKA) and "Reply ACK" in last(stage, APOPKA)


async def test_a_bare_no_between_dispatchers_declines_nothing(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await in_thread(stage, "no", COUNTY)
        assert await positions(stage) == [("asking", "Apopka", None)]


async def test_at_half_the_wait_the_second_officer_and_the_centers_line_are_rung(stage_factory):
    second = Contact("Apopka Captain", "APK", ("duty officer",), order=2, mobile="+14075550125")
    line = Contact("Orange 24-hour line", "OCC", ("dispatcher",), landline="+14075550130")
    async with stage_factory(sample(second, line)) as stage:
        await request(stage)
        await stage.wait(85)
        assert not (stage.texts("Apopka Captain") or stage.calls("24-hour") or stage.calls(APOPKA))
        await stage.wait(10)
        assert [len(stage.calls(who)) for who in (APOPKA, "Apopka Captain", "24-hour")] == [1, 1, 1]
        assert "Apopka" in stage.calls("24-hour")[0]
        await stage.press("24-hour", "1")
        assert await positions(stage) == [("committed", "Apopka", None)]


async def test_a_landline_is_called_at_once_hears_its_orders_and_is_not_called_again(stage_factory):
    station = Contact("Apopka Station", "APK", ("duty officer",), landline="+14075550126")
    async with stage_factory(sample(station, without=["Apopka Shift Commander"])) as stage:
        await request(stage)
        said_back = await stage.press("Apopka Station", "1")
        assert "Heritage Park" in said_back.body
        await stage.wait(200)
        assert len(stage.calls("Apopka Station")) == 1


async def test_voicemail_is_silence(stage_factory):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Undelivered(), to=stage.cast.phone(APOPKA))
        await request(stage)
        await stage.wait(170)
        assert await positions(stage) == [("asking", "Apopka", None)]
        await stage.wait(20)
        assert await positions(stage) == [("asking", "Ocoee", None)]
