"""Two bots on one PostgreSQL. They share nothing but the database, as two processes would."""

import asyncio
from contextlib import asynccontextmanager
from random import Random

import pytest

from bot.app import running
from bot.directory.standing import Fact
from bot.drill.stage import Stage
from bot.drill.standins.faults import Hang
from bot.engine import engine
from bot.engine.intake import Text
from bot.flows.model.people import Address
from bot.flows.step import Outgoing
from store import sqlite
from store.errors import StoreError
from tests.engine.story import APOPKA, CHIEF, OCOEE, code, holding, open_mission, opened, pages, request


class SharedTime:
    """The stage's time, with an alarm of its own."""

    def __init__(self, stage):
        self.now, self._stage, self.alarm, self.idle = stage.clock.now, stage, None, None

    def set_alarm(self, at, ring):
        async def job():
            if self.alarm == at:
                ring()
                await self.idle()

        self.alarm = at
        self._stage.clock.later((at - self.now()).total_seconds(), job)


@pytest.fixture
async def stage(postgres):
    async with Stage(database_url=postgres.new_database()) as stage:
        yield stage


@asynccontextmanager
async def another(stage):
    clock = SharedTime(stage)
    async with running(stage.settings, clock, Random(2)) as bot:
        clock.idle = bot.idle
        await bot.idle()
        yield bot


def text(stage, who, body):
    phone = stage.cast.phone(who)
    return Text(f"{who} {body}", phone, Address("sms", phone), body)


async def race(stage, other, first, second):
    await asyncio.gather(stage.bot.inputs.take(text(stage, *first)), other.inputs.take(text(stage, *second)))
    for _ in range(3):
        await other.idle()
        await stage.settle()


async def heard_by(bot):
    """Returns once it has had the news of everything before this."""
    heard = asyncio.Event()
    stop = bot.engine.watch(lambda changed: "mark" in changed and heard.set())
    async with bot.engine.database.transaction() as tx:
        await bot.engine.database.backend.announce(tx, '{"from": "test", "changed": ["mark"], "wake": null}')
    await heard.wait()
    stop()


async def test_races_between_them_give_one_mission_and_one_unit_a_position(stage):
    async with another(stage) as other:
        await race(stage, other, (CHIEF, request()), (CHIEF, request() + "."))
        await heard_by(other)
        await stage.wait(180)  # both wake for this deadline
        assert len(await opened(stage)) == len(pages(stage, APOPKA)) == len(pages(stage, OCOEE)) == 1
        await race(stage, other, *((who, f"YES {code(stage, who)}") for who in (APOPKA, OCOEE)))
        told = stage.texts(APOPKA) + stage.texts(OCOEE)
        assert len(holding(told, "ORDERS")) == 1 and holding(told, "DO NOT RESPOND")


async def test_one_named_unit_cannot_be_won_by_two_missions_at_once(stage):
    async with another(stage) as other:
        await race(stage, other, (CHIEF, request()), ("Seminole Fire Chief", request("5-003")))
        codes = {page.split("YES ")[1].split()[0] for page in pages(stage, APOPKA)}
        await race(stage, other, *((APOPKA, f"YES {each} U9") for each in codes))
        assert len(codes) == 2
        assert sorted(mission.number for mission in await opened(stage)) == ["26-0001", "26-0002"]
        assert sorted(mission.status for mission in await opened(stage)) == ["filled", "filling"]


async def test_the_sends_and_deadlines_of_one_that_dies_are_taken_over(stage, monkeypatch):
    monkeypatch.setattr(engine, "_GRACE", 0.01)
    async with another(stage) as other:
        stage.twilio.faults.add(Hang(), to=stage.cast.phone(APOPKA))
        await open_mission(stage)
        await heard_by(other)
        monkeypatch.setattr(
            stage.bot.engine.sender, "close", lambda _: asyncio.sleep(0)
        )  # it hands nothing over
        await stage.stop()
        stage.twilio.faults.clear()
        await stage.wait(11)
        assert not pages(stage, APOPKA)
        await stage.wait(4)
        assert len(pages(stage, APOPKA)) == 1
        await stage.wait(180)
        assert len(pages(stage, OCOEE)) == 1


async def test_a_watcher_hears_of_changes_in_either_and_of_a_gap_in_the_news(stage, postgres):
    async with another(stage) as other:
        here, there = [], asyncio.Queue()
        stop = stage.bot.engine.watch(here.append)
        other.engine.watch(lambda changed: 1 / 0)
        other.engine.watch(there.put_nowait)
        await open_mission(stage)
        stop()
        assert here[0] == await there.get() == {(await opened(stage))[0].id}
        postgres.sql(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'runcard'"
        )
        while await there.get():
            pass
        calls = len(here)
        assert (await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")).status == 200
        assert await there.get() == here[0] and len(here) == calls


async def test_a_second_bot_on_one_sqlite_file_is_refused(monkeypatch):
    monkeypatch.setattr(sqlite, "_HANDOVER", 0.05)
    async with Stage() as stage:
        with pytest.raises(StoreError, match="Another `runcard serve` is using"):
            async with another(stage):
                pass
        await open_mission(stage)
        assert pages(stage, APOPKA)


async def test_a_standing_fact_that_was_rolled_back_is_not_remembered(stage_factory):
    async def establish(work, phone, then_fail=False):
        out = Outgoing(work.world)
        out.facts.append(Fact(("unsubscribed", phone), {}))
        await work.deliver(out)
        assert not work.world.takes_texts(phone)
        if then_fail:
            raise ZeroDivisionError

    async def look(work):
        return [work.world.takes_texts(phone) for phone in "12"]

    async with stage_factory() as stage:
        run = stage.bot.engine.run
        with pytest.raises(ZeroDivisionError):
            await run(lambda work: establish(work, "1", then_fail=True))
        await run(lambda work: establish(work, "2"))  # which takes the same version number
        assert await run(look) == [True, False]
