"""Slack's ways in, and its ways of failing."""

import asyncio
import re
from datetime import timedelta
from pathlib import Path

import pytest

from bot.channels import slack, slack_blocks
from bot.drill.stage import Stage
from bot.drill.standins import blocks
from bot.drill.standins.faults import Drop, Refuse, rate_limited, slack_error, unlisted_slack_error
from bot.handlers import slack_socket
from bot.handlers.slack_markup import as_typed
from tests.engine.story import (
    APOPKA,
    BOARD,
    CHIEF,
    COORDINATOR,
    COUNTY,
    OCOEE,
    code,
    holding,
    open_mission,
    opened,
    pages,
    request,
)


def thread(stage):
    return "\n".join(post.text for post in stage.posts(BOARD) if post.thread and not post.buttons)


def boards(stage):
    return [post for post in stage.posts(BOARD) if not post.thread]


@pytest.mark.parametrize("mode", ["http", "socket"])
async def test_every_way_in_acts_once_however_often_it_is_delivered(mode):
    async with Stage(slack=mode) as stage:

        async def twice(deed):
            assert (await deed).status == (await stage.slack.redeliver()).status == 200
            await stage.wait(3)

        await twice(stage.say(CHIEF, request(go="")))
        await twice(stage.say(CHIEF, "/runcard GO"))
        await twice(stage.click(COUNTY, "Unable"))
        await twice(stage.say(BOARD, "@runcard DISREGARD", who=CHIEF))
        await stage.say(CHIEF, "/runcard")
        answers = {"box": "5-001", "incident": "brush fire", "location": "9 Elm St"}
        await twice(stage.submit(CHIEF, answers))
        said = [post.text for post in stage.posts(CHIEF)]
        assert len(holding(said, "READ-BACK")) == 1 and not holding(said, "Already sent")
        assert [(m.box, m.status) for m in await opened(stage)] == [
            ("5-002", "cancelled"),
            ("5-001", "filling"),
        ]
        assert len(pages(stage, OCOEE)) == 1


async def test_an_unlisted_user_and_idle_talk_change_nothing(stage):
    await open_mission(stage)
    await stage.slack.say("U0NOBODY", "U0NOBODY", "DISREGARD")
    await stage.say(BOARD, "DISREGARD")  # neither in a thread nor to the bot
    await stage.wait(3)
    assert "5-002" not in stage.slack.posts_in("U0NOBODY")[-1].text
    assert (await opened(stage))[0].status == "filling"


@pytest.mark.parametrize(
    "error, where",
    [("is_archived", "C0REGION5"), ("channel_not_found", "C0REGION5"), ("token_revoked", None)],
)
async def test_paging_goes_on_someone_is_told_and_posts_catch_up_in_order(stage, error, where):
    stage.slack.faults.add(slack_error(error), to=where)
    await open_mission(stage)
    await stage.text(APOPKA, f"NO {code(stage, APOPKA)}")
    await stage.text(OCOEE, f"YES {code(stage, OCOEE)}")
    await stage.wait(10)
    assert len(holding(stage.texts(COORDINATOR), f"({error})")) == 1 and not stage.posts(BOARD)
    stage.slack.faults.clear()
    await stage.wait(45)
    (board,) = (post for post in boards(stage) if "5-002" in post.text)
    assert "FILLED" in board.text
    assert re.findall("Requested|said no|committed", thread(stage)) == ["Requested", "said no", "committed"]


async def test_a_429_is_waited_out_across_a_restart(stage):
    stage.slack.faults.add(rate_limited(20), to="C0REGION5", times=1)
    began = stage.now()
    await open_mission(stage)
    await stage.restart()
    await stage.wait(25)
    assert boards(stage)[0].at - began >= timedelta(seconds=20) and stage.posts(COUNTY)[0].at == began


async def test_a_post_whose_answer_was_lost_is_not_doubled(stage):
    stage.slack.faults.add(Drop(accepted=True), to="C0REGION5", kind="chat.postMessage")
    stage.slack.faults.add(Refuse(503), kind="conversations.history", times=1)
    await open_mission(stage)
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    await stage.wait(30)
    (board,) = boards(stage)
    assert (
        "FILLED" in board.text and thread(stage).count("Requested") == thread(stage).count("committed") == 1
    )


async def test_a_deleted_post_is_posted_anew(stage):
    await open_mission(stage)
    await stage.wait(5)
    stage.slack.faults.add(slack_error("message_not_found"), to="C0REGION5", kind="chat.update", times=1)
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    await stage.wait(10)
    assert ["FILLED" in board.text for board in boards(stage)] == [False, True]


async def test_quick_changes_are_merged_within_the_rate_limits(stage):
    await open_mission(stage, "5-001")
    for number in range(12):
        await stage.text("Osceola Fire Chief", f"LOG the road is under water at mile {number}")
    for who in ("Orange County Shift", "Orlando Shift", "Winter Park Shift"):
        await stage.text(who, f"YES {code(stage, who)}")
    await stage.wait(20)
    assert not stage.record.sent("refusal") and "FILLED" in boards(stage)[0].text
    assert re.findall(r"mile (\d+)", thread(stage)) == [str(number) for number in range(12)]
    assert len(stage.record.sent("edit", "C0REGION5")) < 6 and len(stage.posts(BOARD)) < 8


@pytest.mark.parametrize("style", ["header", "section", "context"])
@pytest.mark.parametrize("parts, length", [(1, 50_000), (60, 400)])
def test_nothing_is_too_long_for_slack(style, parts, length):
    part = {"style": style, "text": "<&>" * (length // 3), "buttons": []}
    content = slack_blocks.content({"text": part["text"], "blocks": [part] * parts})
    blocks.check_message(content)
    assert content["blocks"][0]["type"] == style


async def test_a_dead_socket_is_replaced_and_one_that_cannot_be_is_reported(monkeypatch):
    monkeypatch.setattr(slack_socket, "_LOOK_EVERY", 0.05)
    async with Stage(slack="socket") as stage:
        stage.slack.faults.add(Refuse(503), kind="apps.connections.open")
        stage.slack.socket.cut()
        await open_mission(stage)
        await stage.until(lambda: stage.record.sent("refusal"))
        await stage.wait(60)
        await stage.until(lambda: holding(stage.texts(COORDINATOR), "socket closed"))
        stage.slack.faults.clear()
        await stage.slack.socket.connected()
        await stage.click(COUNTY, "Responding")
        assert (await opened(stage))[0].status == "filled"


@pytest.mark.parametrize(
    "sent, typed",
    [
        ("A &amp; B &lt;x&gt; &amp;lt;", "A & B <x> &lt;"),
        ("at <https://maps.example/?a=1&amp;b=2>", "at https://maps.example/?a=1&b=2"),
        ("call <tel:4075550100|407-555-0100>", "call 407-555-0100"),
        ("half \ud83d", "half ?"),
    ],
)
def test_slack_s_markup_is_undone(sent, typed):
    assert as_typed(sent) == typed


def test_the_manifest_asks_for_the_scopes_that_the_code_needs():
    manifest = (Path(__file__).parents[2] / "docs/slack-manifest.yaml").read_text()
    scopes = manifest.partition("    bot:\n")[2].partition("settings:")[0]
    assert set(re.findall(r"^ +- (\S+)", scopes, re.MULTILINE)) == slack.SCOPES


@pytest.mark.parametrize("fault", [unlisted_slack_error(), slack_error("rate_limited")], ids=str)
async def test_an_error_that_is_on_no_list_skips_no_agency(fault):
    async with Stage(twilio=False) as stage:
        stage.slack.faults.add(fault, to="C0ORANGE")
        await stage.say(CHIEF, request())
        await stage.wait(20)
        stage.slack.faults.clear()
        await stage.wait(10)
        assert (await opened(stage))[0].positions[0].asking.party.name.startswith("Apopka")
        assert "Apopka" in stage.posts(COUNTY)[0].text


async def test_a_socket_address_that_is_dead_is_given_up_for_a_new_one(monkeypatch):
    monkeypatch.setattr(slack_socket, "_LOOK_EVERY", 0.05)
    async with Stage(slack="socket") as stage:
        await open_mission(stage)
        stage.slack.socket.dead_addresses = 2
        await stage.slack.socket.refresh()
        await asyncio.wait_for(stage.slack.socket.connected(), 60)
        await stage.click(COUNTY, "Responding")
        assert (await opened(stage))[0].status == "filled" and not stage.slack.socket.dead_addresses


async def test_a_bot_whose_only_way_in_is_a_dead_socket_is_not_healthy(monkeypatch):
    monkeypatch.setattr(slack_socket, "_LOOK_EVERY", 0.05)
    async with Stage(slack="socket", twilio=False) as stage:
        stage.slack.socket.dead_addresses = 10_000
        await stage.slack.socket.refresh()
        async with asyncio.timeout(60):
            while not (faults := await stage.bot.upkeep.faults()):
                await stage.wait(10)
                await asyncio.sleep(0.05)
        assert faults == ["Slack's socket is closed"]
