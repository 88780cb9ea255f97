"""A database that was put back, however it was copied, and a bot that was long down."""

import re
import sqlite3
from contextlib import asynccontextmanager, closing
from datetime import timedelta
from random import Random

import pytest
from sqlalchemy import delete

from bot.drill.stage import Stage
from bot.drill.standins.faults import Hang, Refuse
from store import gaps
from store.copying import copy
from store.database import Database
from store.database import opened as database_at
from store.errors import Unavailable
from store.tables import counters
from tests.engine.story import APOPKA, OCOEE, opened
from tests.scenarios.region import (
    CHIEF,
    COORDINATOR,
    COUNTY,
    DETAILS,
    DISPATCH,
    answer,
    code,
    count,
    last,
    pages,
    positions,
    request,
    slack,
)

HOUR = 3600
SEMINOLE = "Seminole Shift"


async def copied(stage, url, how="backup"):
    """A dump, a file that is copied by hand and the first release's backup carry no mark of being a copy."""
    source = stage.settings.database_url
    if how == "by hand" and source.startswith("sqlite"):
        old, new = (sqlite3.connect(each.removeprefix("sqlite:///")) for each in (source, url))
        with closing(old), closing(new):
            old.backup(new)
        return url
    async with database_at(source) as old, database_at(url) as new:
        await copy(old, new)
        if how == "by hand":
            async with new.transaction() as tx:
                await tx.execute(delete(counters).where(counters.c.name.in_([gaps.COPIED, gaps.STOPPED])))
    return url


async def start_on(stage, url, after=0):
    await stage.stop()
    await stage.wait(after)
    stage.settings = stage.settings.model_copy(update={"database_url": url})
    await stage.start()
    await stage.wait(5)


async def at_work(stage):
    await request(stage)
    await answer(stage, APOPKA, rest="T1")
    await stage.text(APOPKA, "STAGED")
    await stage.text(COORDINATOR, "ACK ALL")
    await stage.wait(10)


def post(stage, start):
    texts = (each.text for each in stage.posts(DISPATCH) if not each.thread)
    return next(text for text in texts if text.startswith(start))


def orders(stage):
    return [e.address for e in stage.record.sent("text") if e.text.startswith("ORDERS")]


@pytest.mark.parametrize("how", ["backup", "by hand"])
async def test_a_position_filled_since_the_copy_gets_no_second_unit(stage_factory, new_database, how):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(20)
        url = await copied(stage, new_database(), how)
        await stage.wait(200)
        await answer(stage, OCOEE, rest="T39")
        await stage.text("Seminole Fire Chief", f"BOX 5-003 {DETAILS}; GO")
        await stage.wait(10)
        paged = len(pages(stage, APOPKA))
        await start_on(stage, url, after=30)
        await stage.wait(HOUR)

        held = post(stage, "HELD Box 5-002")
        assert 'From Ocoee Shift Commander: "YES T39"' in held and "Runcard told Ocoee Shift" in held
        assert re.search(r"(?s)RESTORED.*confirms each: 26-0001.*NO RECORD of 26-0002", post(stage, "NOTICE"))
        await stage.text(APOPKA, f"YES {re.search(r'YES (...)', pages(stage, APOPKA)[0])[1]}")
        assert "NOT committed" in last(stage, APOPKA) and len(orders(stage)) == 1
        await answer(stage, OCOEE, "UNABLE")
        assert "may have been lost" in last(stage, OCOEE)

        await stage.text(COORDINATOR, "26-0001 HEARD Ocoee YES T39")
        await stage.click(DISPATCH, "Carry on")
        await stage.wait(600)
        assert await positions(stage) == [("committed", "Ocoee", "T39")]
        assert len(pages(stage, APOPKA)) == paged and not pages(stage, SEMINOLE)


async def test_old_commands_are_shown_and_new_ones_must_name_the_mission(stage_factory, new_database):
    async with stage_factory() as stage:
        await at_work(stage)
        url = await copied(stage, new_database(), "by hand")
        await stage.wait(60)
        await request(stage, "5-001", "house fire at 9 Elm St")
        await stage.text(CHIEF, "RELEASE")  # refused: which of the two?
        await stage.wait(10)
        await stage.stop()
        await stage.text(CHIEF, "DISREGARD")
        await start_on(stage, url, after=60)
        assert count(stage, CHIEF, "has NOT acted") == 1 and len(await opened(stage)) == 1
        assert all(f'Chief: "{word}"' in post(stage, "HELD") for word in ("RELEASE", "DISREGARD"))
        await stage.text(CHIEF, "RELEASE")
        assert "text: 26-0001 RELEASE" in last(stage, CHIEF)
        await stage.click(DISPATCH, "Call off", post=_controls_of(stage, 1))  # the lost mission's
        await stage.click(COUNTY, "Responding")
        assert "no record of this post" in await slack(stage) and "no record of this" in await slack(
            stage, COUNTY
        )
        assert await positions(stage) == [("staged", "Apopka", "T1")]
        await stage.text(CHIEF, "26-0001 RELEASE")
        assert await positions(stage) == [("released", "Apopka", "T1")]


def _controls_of(stage, nth):
    return [each for each in stage.posts(DISPATCH) if each.labelled("Call off")][nth]


async def test_no_number_or_code_is_given_twice_even_if_the_same_backup_is_restored_twice(
    stage_factory, new_database
):
    async with stage_factory() as stage:
        urls = [await copied(stage, new_database()) for _ in range(2)]
        for url in [*urls, None]:
            stage.bot.engine._rng = Random(7)  # as unlucky as can be
            await stage.wait(10)
            await request(stage)
            await stage.wait(10)
            if url:
                await start_on(stage, url)
        numbers = [
            re.search(r"mission (\S+?)\b[:.,]", text)[1] for text in stage.texts(CHIEF) if "PAGING" in text
        ]
        assert numbers == ["26-0001", "26-0102", "26-0203"]
        assert len({re.search(r"YES (\d+)", text)[1] for text in pages(stage, APOPKA)}) == 3


async def test_with_slack_alone_its_channels_give_a_restore_away(tmp_path):
    async with Stage(twilio=False) as stage:
        await stage.wait(10)
        await stage.stop()
        url = await copied(stage, f"sqlite:///{tmp_path}/copy.db", "by hand")
        await stage.start()
        await stage.wait(10)
        await stage.say(CHIEF, f"BOX 5-002 {DETAILS}; GO")
        await stage.wait(10)
        await stage.restart()
        assert "RESTORED" not in await slack(stage)
        await start_on(stage, url)
        assert "NO RECORD of 26-0001" in post(stage, "NOTICE")


async def test_a_backup_of_a_running_bot_is_held_even_while_twilio_cannot_be_asked(stage, tmp_path):
    await request(stage)
    await stage.wait(10)
    url = await copied(stage, f"sqlite:///{tmp_path}/copy.db")
    await answer(stage, APOPKA, rest="T1")
    stage.twilio.faults.add(Refuse(503), kind="list")
    await start_on(stage, url, after=600)
    assert "RESTORED" in post(stage, "NOTICE") and not pages(stage, OCOEE)
    stage.twilio.faults.clear()
    await stage.bot.catch_up.run_if_due()
    await stage.wait(5)
    assert 'From Apopka Shift Commander: "YES T1"' in post(stage, "HELD") and len(orders(stage)) == 1


async def test_a_planned_move_carries_on_with_the_texts_that_came_meanwhile(stage, postgres):
    await request(stage)
    await stage.wait(10)
    await stage.stop()
    url = await copied(stage, postgres.new_database())
    await answer(stage, APOPKA, rest="T1")
    await start_on(stage, url, after=1200)
    await request(stage, "5-001")
    assert await positions(stage, 0) == [("committed", "Apopka", "T1")]
    assert [mission.number for mission in await opened(stage)] == ["26-0001", "26-0002"]
    assert "HELD" not in await slack(stage) and len(code(stage, "Orlando Shift")) == 3


async def test_after_hours_down_a_ladder_waits_for_dispatch_and_then_goes_on(stage_factory):
    async with stage_factory(slack="off") as stage:
        await request(stage)
        await stage.restart(after=3 * HOUR)
        await stage.restart(after=600)
        assert "1) Water Tender: open" in "".join(stage.texts(COORDINATOR))
        await stage.text(CHIEF, "STATUS")
        assert "HELD" in last(stage, CHIEF) and len(pages(stage, APOPKA)) == 1 and not stage.texts(OCOEE)
        await answer(stage, COORDINATOR, "APPROVE")
        assert len(pages(stage, APOPKA)) == 2
        await stage.wait(181)
        assert pages(stage, OCOEE)


async def test_dispatch_calls_off_a_held_mission_and_whoever_was_paged_hears_once():
    async with Stage(slack="off") as stage:
        await request(stage)
        await stage.restart(after=90 * 24 * HOUR)
        await stage.wait(600)
        assert len(stage.texts(APOPKA)) == 1 and not any("activated" in c for c in stage.calls(COORDINATOR))
        await answer(stage, COORDINATOR, "DENY")
        assert count(stage, APOPKA, "DO NOT RESPOND") == 1 and not stage.texts(OCOEE)


async def test_orders_that_never_left_wait_for_dispatch(stage):
    await request(stage)
    stage.twilio.faults.add(Refuse(503), to=stage.cast.phone(APOPKA))
    await answer(stage, APOPKA, rest="T1")
    await stage.stop()
    stage.twilio.faults.clear()
    await start_on(stage, stage.settings.database_url, after=3 * HOUR)
    assert not orders(stage) and "May not have reached Apopka Shift" in post(stage, "HELD")
    await stage.click(DISPATCH, "Carry on")
    assert len(orders(stage)) == 1


async def test_of_the_texts_of_a_long_outage_only_a_call_for_help_and_a_fresh_request_act(stage):
    await at_work(stage)
    await stage.stop()
    await stage.text(CHIEF, "RELEASE")
    await stage.text(APOPKA, "MAYDAY firefighter down")
    await stage.wait(3 * HOUR)
    await stage.text("Lake Fire Chief", "NEED 1 engine; " + DETAILS + "; GO")
    await start_on(stage, stage.settings.database_url, after=60)
    assert await positions(stage, 0) == [("staged", "Apopka", "T1")]
    assert count(stage, CHIEF, "EMERGENCY from Apopka") and 'Chief: "RELEASE"' in post(stage, "HELD")
    assert (await positions(stage, 1))[0][0] == "asking"


async def test_a_mission_that_has_its_units_is_held_only_after_a_day_down(stage):
    await at_work(stage)
    await stage.restart(after=9 * HOUR)
    assert "HELD" not in await slack(stage)
    await stage.restart(after=25 * HOUR)
    await stage.wait(5)
    assert "Water Tender T1: Apopka Fire Dept, at staging" in post(stage, "HELD")


@pytest.mark.parametrize("seconds, is_held", [(200, False), (6000, True)])
async def test_a_database_that_was_long_away_is_a_gap_too(stage, monkeypatch, seconds, is_held):
    @asynccontextmanager
    async def away(*_):
        raise Unavailable("away")
        yield

    await request(stage)
    await stage.wait(170)
    with monkeypatch.context() as patch:
        patch.setattr(Database, "transaction", away)
        patch.setattr("bot.clock._AFTER_A_FAULT", timedelta(seconds=100))
        await stage.wait(seconds)
    await stage.wait(110)
    assert ("HELD" in await slack(stage), bool(pages(stage, OCOEE))) == (is_held, not is_held)


async def test_a_text_whose_acceptance_was_lost_in_a_crash_is_no_sign_of_a_restore(stage, monkeypatch):
    monkeypatch.setattr("bot.engine.engine._GRACE", 0.05)
    stage.twilio.faults.add(Hang(accepted=True), to=stage.cast.phone(APOPKA))
    await request(stage)
    await stage.stop()
    stage.twilio.faults.clear()
    await start_on(stage, stage.settings.database_url, after=30)
    assert len(pages(stage, APOPKA)) == 1 and "RESTORED" not in await slack(stage)


async def test_after_a_restore_a_release_needs_its_number_and_the_hint_works(stage, tmp_path):
    await at_work(stage)
    url = await copied(stage, f"sqlite:///{tmp_path}/copy.db")
    await stage.text(CHIEF, "STATUS")
    await stage.wait(60)
    await start_on(stage, url, after=30)
    await stage.text(CHIEF, "RELEASE")
    assert await positions(stage) == [("staged", "Apopka", "T1")]
    await stage.text(CHIEF, last(stage, CHIEF).partition("text: ")[2])
    assert await positions(stage) == [("released", "Apopka", "T1")]
