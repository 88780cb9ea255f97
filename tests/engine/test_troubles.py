"""A trouble of the bot's own is a ladder."""

import re

import pytest
from prometheus_client import generate_latest

from bot.checkup import examine
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from bot.engine import metrics, troubles
from bot.flows.step import words
from tests.engine.story import BOARD, COORDINATOR, holding, open_mission

ALTERNATE = "Region 5 Alternate"
SAID = words("trouble", by="email", to="", reason="error 554")


async def begin(stage, key="mail", said=SAID, **how):
    await stage.bot.engine.run(lambda work: troubles.begin(work, key, said, **how))
    await stage.settle()


async def end(stage, key="mail", **how):
    await stage.bot.engine.run(lambda work: troubles.end(work, key, **how))
    await stage.settle()


def posted(stage, words):
    return holding([post.text for post in stage.posts(BOARD)], words)


async def findings(stage):
    return [each.text for each in await examine(stage.settings, {}) if each.part == "trouble"]


async def test_it_is_told_once_climbs_until_acknowledged_shows_everywhere_and_its_end_is_told(stage_factory):
    async with stage_factory() as stage:
        await begin(stage)
        await stage.restart()
        await begin(stage)
        assert len(posted(stage, "cannot send mail (error 554)")) == len(stage.texts(COORDINATOR)) == 1
        assert "Nobody has acknowledged" in (await findings(stage))[0]
        await stage.wait(30 * 60)
        ask = holding(stage.texts(ALTERNATE), "Those before you did not answer")[-1]
        await stage.text(ALTERNATE, re.search(r"ACK \d+", ask)[0])
        sent = len(stage.record.sent("text")), len(stage.record.sent("call"))
        await stage.wait(6 * 3600)
        assert (len(stage.record.sent("text")), len(stage.record.sent("call"))) == sent
        assert "Acknowledged by Region 5 Alternate" in (await findings(stage))[0]
        assert not await stage.bot.upkeep.audit() and not await stage.bot.upkeep.faults()
        assert b"runcard_troubles 1.0" in generate_latest(metrics.REGISTRY)

        await end(stage)
        await end(stage)
        for told in (stage.texts(COORDINATOR), stage.texts(ALTERNATE), posted(stage, "OVER")):
            assert len(holding(told, "OVER: Runcard can send mail again")) == 1
        assert await stage.bot.upkeep.audit() and not await findings(stage)
        before = len(posted(stage, "cannot send mail"))
        await begin(stage)
        assert len(posted(stage, "cannot send mail")) == before + 1


@pytest.mark.parametrize("alone", [{"slack": "off"}, {"twilio": False}])
async def test_it_holds_with_one_vendor_alone(alone):
    async with Stage(**alone) as stage:
        await begin(stage)
        if "slack" in alone:
            await stage.text(COORDINATOR, "ACK")
        else:
            await stage.click(BOARD, "Acknowledge")
        assert "Acknowledged by" in (await findings(stage))[0]
        await end(stage)
        assert holding(stage.texts(COORDINATOR) + posted(stage, "OVER"), "OVER")


async def test_with_every_channel_out_it_breeds_nothing_and_is_heard_of_afterwards():
    async with Stage(slack="off") as stage:
        stage.twilio.faults.add(Refuse(401, 20003))
        await open_mission(stage)
        await stage.wait(150)
        assert sorted(re.search(r"cannot (\w+ \w+)", each)[1] for each in await findings(stage)) == [
            "place calls",
            "send texts",
        ]
        stage.twilio.faults.clear()
        await stage.wait(90)
        assert len(holding(stage.texts(COORDINATOR), "OVER: Runcard can send texts again")) == 1


async def test_a_fault_in_every_mission_is_one_fault_and_a_passing_one_ends_unannounced(stage):
    for each in range(20):
        await begin(stage, f"input:{each}", words("set_aside.alert", who="X", text="hello"), is_passing=True)
    assert len(stage.texts(COORDINATOR)) == 5 and not await stage.bot.upkeep.audit()
    await stage.text(COORDINATOR, "ACK ALL")
    assert await stage.bot.upkeep.audit()
    await stage.wait(2 * 3600)
    assert not holding(stage.texts(COORDINATOR), "OVER")
