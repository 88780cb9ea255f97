"""What people do in Slack besides typing a plain message once: styles, edits, and events that come late."""

import re

import pytest

from bot.drill.stage import Stage
from bot.handlers.slack_markup import as_shown
from tests.engine.story import (
    APOPKA,
    BOARD,
    CHIEF,
    COUNTY,
    OCOEE,
    code,
    holding,
    open_mission,
    opened,
    pages,
    request,
)


def said(stage, where):
    return "\n".join(post.text for post in stage.posts(where))


def county_code(stage):
    return re.search(r"YES (\d+)", said(stage, COUNTY))[1]


async def statuses(stage):
    return [mission.status for mission in await opened(stage)]


async def test_what_waits_for_an_answer_makes_a_sound_and_nothing_else_does(stage):
    await open_mission(stage, place="14 Oak St <!here> <@U0DISPATCH>")
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)} T1")
    await stage.wait(10)
    assert stage.posts(COUNTY)[0].notified == {"channel"} and "@channel" not in said(stage, COUNTY)
    assert not any(post.notified for post in stage.posts(BOARD) + stage.posts(COUNTY)[1:])
    await stage.text(APOPKA, "MAYDAY")
    await stage.wait(10)
    (alarm,) = [post for post in stage.posts(BOARD) if post.notified]
    assert "MAYDAY" in alarm.text and not alarm.thread


@pytest.mark.parametrize(
    "typed",
    [
        "YES {}",
        "*YES {}*",
        "_*yes*_ `{}` :fire_engine:",
        "YES {}:+1::skin-tone-3:",
        "~NO~ YES {} :blob-salute:",
    ],
)
async def test_a_coded_answer_counts_anywhere_in_the_channel_however_it_is_styled(stage, typed):
    await open_mission(stage)
    await stage.say(COUNTY, typed.format(county_code(stage)))
    assert await statuses(stage) == ["filled"]


async def test_talk_in_the_channel_is_left_alone_but_a_wrong_code_is_answered(stage):
    await open_mission(stage)
    await stage.wait(5)
    before, right = said(stage, COUNTY), county_code(stage)
    for talk in ("yes", "lunch is in room 204", f"~YES {right}~"):
        await stage.say(COUNTY, talk)
    await stage.wait(5)
    assert said(stage, COUNTY) == before
    await stage.say(COUNTY, "YES 99999")
    await stage.wait(5)
    assert "99999" in stage.posts(COUNTY)[-1].text and await statuses(stage) == ["filling"]


@pytest.mark.parametrize(
    ("sent", "shown"),
    [
        ("at ~14~ *41* Oak St", "at 41 Oak St"),
        ("```\nYES 482\n```", "YES 482"),
        ("*BOX 5-001*; _staging:north:gate_", "BOX 5-001; staging:north:gate"),
        ("ETA 10:30:15, 2*3*4, ~20 min, TAC_1 or TAC_2", "ETA 10:30:15, 2*3*4, ~20 min, TAC_1 or TAC_2"),
        ("~2 acres, ~3 homes", "~2 acres, ~3 homes"),
        ("<https://maps.example/_a_/b>", "https://maps.example/_a_/b"),
        (":+1:", "👍"),
    ],
)
def test_styles_go_and_words_stay(sent, shown):
    assert as_shown(sent) == shown


@pytest.mark.parametrize(("where", "start"), [(CHIEF, ""), (BOARD, "@runcard ")])
async def test_an_edit_before_go_corrects_the_page(stage, where, start):
    await stage.say(where, start + request(go=""), who=CHIEF)
    await stage.edit(where, start + request(place="41 Oak St", go=""), who=CHIEF)
    assert not pages(stage, APOPKA)
    await stage.say(where, start + "GO", who=CHIEF)
    assert "41 Oak St" in pages(stage, APOPKA)[0]


@pytest.mark.parametrize("messages", [["BOX 5-002 barn fire", "14 Oak St"], ["barn fire at 14 Oak St"]])
async def test_so_does_an_edit_of_words_that_had_no_label(stage, messages):
    for message in messages:
        await stage.say(CHIEF, message)
    await stage.edit(CHIEF, messages[-1].replace("14", "41"))
    await stage.say(CHIEF, "BOX 5-002; GO")
    assert "41 Oak St" in pages(stage, APOPKA)[0] and "14 Oak" not in pages(stage, APOPKA)[0]


async def test_an_edit_after_go_corrects_that_mission_once_and_tells_its_units(stage):
    await open_mission(stage, "5-001", "9 Elm St")
    await stage.say(CHIEF, request())
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    await stage.edit(CHIEF, request(place="41 Oak St"))
    await stage.slack.redeliver()
    await stage.wait(5)
    assert [mission.fields["location"] for mission in await opened(stage)] == ["9 Elm St", "41 Oak St"]
    assert len(holding(stage.texts(APOPKA), "41 Oak St")) == 1


async def test_an_edit_never_sends_more_and_says_so(stage):
    await stage.say(CHIEF, request())
    await stage.edit(CHIEF, request("5-001"))
    await stage.say(CHIEF, "ADD 1 engine")
    await stage.edit(CHIEF, "ADD 2 engines")
    await stage.wait(10)
    assert [(m.box, len(m.positions)) for m in await opened(stage)] == [("5-002", 2)]
    assert said(stage, CHIEF).count("NOT CHANGED") == 2


async def test_an_edit_does_not_bring_back_what_was_called_off(stage):
    await stage.say(CHIEF, request())
    await stage.text(CHIEF, "DISREGARD")
    await stage.edit(CHIEF, request(place="41 Oak St"))
    await stage.wait(5)
    assert await statuses(stage) == ["cancelled"] and "NOT CHANGED" in said(stage, CHIEF)


async def test_a_mistyped_answer_can_be_edited(stage):
    await open_mission(stage)
    await stage.say(COUNTY, "YES 99999")
    await stage.edit(COUNTY, f"YES {county_code(stage)}")
    assert await statuses(stage) == ["filled"]


async def test_an_edit_that_overtakes_its_original_stands_for_it(stage):
    stage.slack.lost_events = 1
    await stage.say(CHIEF, request())
    await stage.edit(CHIEF, request(place="41 Oak St"))
    await stage.wait(70)
    assert [mission.fields["location"] for mission in await opened(stage)] == ["41 Oak St"]


@pytest.mark.parametrize("mode", ["http", "socket"])
@pytest.mark.parametrize("by", ["say", "text"])
async def test_a_go_that_comes_after_its_own_disregard_pages_nobody(mode, by):
    async with Stage(slack=mode) as stage:
        stage.slack.lost_events = 1
        await stage.say(CHIEF, request())
        await getattr(stage, by)(CHIEF, "DISREGARD")
        await stage.wait(70)
        assert not pages(stage, APOPKA) and "after you had called it off" in said(stage, CHIEF)
        assert "CALLED IT OFF" in said(stage, BOARD)


async def test_late_messages_that_keep_their_order_are_all_obeyed(stage_factory):
    async with stage_factory() as stage:
        stage.slack.lost_events = 2
        await stage.say(CHIEF, request())
        await stage.wait(10)
        await stage.say(CHIEF, "DISREGARD")
        await stage.wait(55)
        assert await statuses(stage) == ["filling"]
        await stage.wait(10)
        assert await statuses(stage) == ["cancelled"]


async def test_a_late_disregard_does_not_call_off_the_next_request(stage):
    stage.slack.lost_events = 1
    await stage.say(CHIEF, "DISREGARD")
    await open_mission(stage)
    await stage.wait(70)
    assert await statuses(stage) == ["filling"] and "NOT DONE" in said(stage, CHIEF)


async def test_a_late_yes_does_not_undo_its_own_no(stage_factory):
    async with stage_factory() as stage:
        await open_mission(stage)
        stage.slack.lost_events = 1
        await stage.say(COUNTY, f"YES {county_code(stage)}")
        await stage.click(COUNTY, "Unable")
        await stage.wait(70)
        assert (
            await statuses(stage) == ["filling"] and pages(stage, OCOEE) and "NOT DONE" in said(stage, COUNTY)
        )
