"""Inputs that come faster than they are taken."""

import asyncio
import re
from dataclasses import fields, is_dataclass

from benchmarks.rig.region import Box, region
from bot.directory.frozen import Frozen
from bot.drill.stage import Stage
from bot.engine import sending
from bot.engine.intake import Key, Text
from bot.engine.records import MissionCache, freeze
from bot.flows.model import inputs
from bot.flows.model.copying import copied
from bot.flows.model.people import Address
from bot.flows.telling import views
from store import outbox, senders
from tests.engine.story import APOPKA, CHIEF, COORDINATOR, code, holding, open_mission, opened, pages, request

STRANGERS = [f"+140755501{n:02}" for n in range(60, 100)]


def text(phone, body):
    return Text(f"{phone} {body}", phone, Address("sms", phone), body)


async def all_at_once(stage, *inputs):
    spoken = await asyncio.gather(*map(stage.bot.inputs.take, inputs))
    await stage.settle()
    return spoken


async def test_sends_and_deadlines_do_not_wait_behind_a_crowd_of_inputs(stage):
    ids = [text(phone, "hello").id for phone in STRANGERS]
    crowd = asyncio.gather(*(stage.bot.inputs.take(text(phone, "hello")) for phone in STRANGERS))
    await asyncio.sleep(0)
    await asyncio.sleep(0)
    ahead = await stage.bot.engine.run(lambda work: senders.taken(work.tx, ids))
    await crowd
    assert len(ahead) <= 16
    assert await stage.bot.engine.run(lambda work: senders.taken(work.tx, ids)) == set(ids)


async def test_one_that_raises_takes_no_other_with_it_and_doubles_none(stage_factory, break_on):
    async with stage_factory() as stage:
        await open_mission(stage)
        break_on(lambda _, command: isinstance(command, inputs.Respond))
        await all_at_once(
            stage,
            text(stage.cast.phone("Seminole Fire Chief"), request("5-003")),
            text(stage.cast.phone(APOPKA), f"YES {code(stage, APOPKA)}"),
            text(stage.cast.phone(CHIEF), "MENU"),
        )
        assert [mission.number for mission in await opened(stage)] == ["26-0001", "26-0002"]
        assert len(holding(stage.texts("Seminole Fire Chief"), "PAGING")) == 1
        assert len(holding(stage.texts(APOPKA), "FAILED on that")) == 1
        assert not holding(stage.texts(CHIEF), "FAILED") and len(stage.texts(CHIEF)) == 2


async def test_what_is_said_on_a_call_is_said_to_nobody_else(stage):
    await open_mission(stage)
    await stage.wait(90)
    phone = stage.cast.phone(APOPKA)
    row = int(stage.twilio.calls[phone].speech.action.partition("row=")[2].partition("&")[0])
    to_caller, to_other = await all_at_once(stage, Key("key", phone, row, True), text(STRANGERS[0], "hello"))
    assert "feed store" in to_caller and to_other == ""


async def test_pages_leave_during_a_surge_and_notices_get_their_turn(stage_factory, monkeypatch):
    async with stage_factory() as stage:
        queue, is_over = stage.bot.engine.queue, asyncio.Event()
        monkeypatch.setattr(type(queue), "is_busy", property(lambda _: not is_over.is_set()))
        monkeypatch.setattr(queue, "until_quiet", lambda _: asyncio.sleep(0.01))
        monkeypatch.setattr(sending, "_NOTICE_DELAY", 3600)
        await stage.bot.inputs.take(text(stage.cast.phone(CHIEF), request()))
        await stage.until(lambda: pages(stage, APOPKA) and stage.texts(CHIEF))
        assert not stage.texts(COORDINATOR) and not stage.record.sent("mail")

        monkeypatch.setattr(sending, "_NOTICE_DELAY", 0)
        await stage.until(lambda: stage.texts(COORDINATOR) and stage.record.sent("mail"))
        is_over.set()
        await stage.settle()
        backlog = await stage.bot.engine.run(lambda work: outbox.backlog(work.tx))
        assert not [row for row in backlog if row.channel != "slack"]


async def test_a_remembered_mission_gives_way_to_what_another_process_stored(stage):
    await open_mission(stage)
    (ours,), (theirs,), cache = await opened(stage), await opened(stage), MissionCache()
    theirs.called_off = True
    assert cache.revive(ours.id, cache.freeze(ours)) is ours
    assert cache.revive(ours.id, freeze(theirs)) == theirs


async def test_remembered_posts_are_those_that_the_stored_mission_shows(stage):
    await open_mission(stage)
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")

    async def remembered(work):
        (mission,) = await work.numbered("26-0001")
        return work.cache.posts_of(mission)

    (stored,) = await opened(stage)
    assert await stage.bot.engine.run(remembered) == views.posts(stored) != {}


async def test_a_text_costs_the_database_no_more_for_other_peoples_missions():
    """Counted in steps of SQLite's virtual machine, which are the same on any computer."""
    steps = []

    async def count_steps(work):
        work.tx.raw.direct.set_progress_handler(lambda: steps.append(1), 1)

    async def cost_of_answering(box):
        phone = box.ladders[0][0]
        answer = re.search(r"YES \d+", stage.record.sent("text", phone)[0].text)[0]
        steps.clear()
        for sender, body in ((phone, answer), (box.chief, "STATUS")):
            await all_at_once(stage, text(sender, body))
        return len(steps)

    async with Stage(region(150), slack="off") as stage:
        await stage.bot.engine.run(count_steps)
        costs = []
        for boxes in ([Box(0)], [Box(index) for index in range(1, 15)]):
            await all_at_once(stage, *(text(box.chief, box.request) for box in boxes))
            costs.append(await cost_of_answering(boxes[0]))
    alone, among_many = costs
    assert 0 < among_many <= alone * 1.05


async def test_a_copy_of_a_mission_shares_nothing_that_can_change(stage):
    def changeable(value):
        if isinstance(value, Frozen):
            return set()
        if is_dataclass(value):
            return {id(value)}.union(*(changeable(getattr(value, each.name)) for each in fields(value)))
        if isinstance(value, list | dict | set):
            return {id(value)}.union(*map(changeable, value.values() if isinstance(value, dict) else value))
        return set()

    await open_mission(stage)
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    (mission,) = await opened(stage)
    copy = copied(mission)
    assert copy == mission and len(changeable(mission)) > 50
    assert not changeable(copy) & changeable(mission)
