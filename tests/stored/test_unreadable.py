"""One document that cannot be read is refused aloud, and stands in the way of nothing else."""

import asyncio
import json
import re

import pytest
from sqlalchemy import select, update
from typer.testing import CliRunner

from bot.checkup import examine
from bot.cli import app
from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from store import tables
from store.database import opened
from store.formats import STAMP
from store.upgrades import VERSION
from tests.board.conftest import visitor  # noqa: F401
from tests.board.looking import read, tiles
from tests.stored.scenes import standing
from tests.systems.client import program

CHIEF, DISPATCH, COORDINATOR = "Osceola Fire Chief", "#C0REGION5", "Region 5 Coordinator"
DETAILS = "staging Heritage Park; officer BC Doe radio B4; mission water supply"
BARN = f"BOX 5-002 barn fire at 14 Oak St; {DETAILS}"
TROUBLES = select(tables.links.c.mission).where(tables.links.c.key == "troubles")
NEWER = {STAMP: VERSION + 1}


def changed(**fields):
    return lambda state: json.dumps(json.loads(state) | fields, separators=(",", ":"))


DAMAGE = {
    "unknown field colour": changed(colour="red"),
    "unknown field ladders.rungs.phase": lambda state: state.replace('"state":', '"phase":'),
    "a newer Runcard wrote it": changed(**NEWER),
    "field reported has a value that is not allowed": changed(reported="smouldering"),
    "it is damaged": lambda state: state[:200],
}


async def rewrite(stage, column, change, *where):
    """With the bot stopped, as an upgrade or a hand would. Returns what the last such row held."""
    await stage.stop()
    (key,) = column.table.primary_key
    async with opened(stage.settings.database_url) as database, database.transaction() as tx:
        for id, old in (await tx.execute(select(key, column).where(*where))).all():
            await tx.execute(update(column.table).where(key == id).values({column.name: change(old)}))
    await stage.start()
    return old


async def damage(stage, how=DAMAGE["a newer Runcard wrote it"]):
    return await rewrite(stage, tables.missions.c.state, how, ~tables.missions.c.id.in_(TROUBLES))


def code(stage, who):
    return re.findall(r"YES (\d+)", "\n".join(stage.texts(who)))[-1]


def posted(stage, where=DISPATCH):
    return "\n".join(post.text for post in stage.posts(where))


async def runcard(stage, *arguments):
    environment = {"DATABASE_URL": stage.settings.database_url}
    return await asyncio.to_thread(CliRunner().invoke, app, arguments, env=environment)


async def faults(stage):
    found = await examine(stage.settings, {})
    return [each.text for each in found if each.level == "fault" and each.part != "trouble"]


@pytest.fixture
async def asking(stage_factory):
    """Mission 26-0001 waits for Apopka's answer."""
    async with stage_factory() as stage:
        await stage.text(CHIEF, f"{BARN}; GO")
        await stage.wait(10)
        yield stage


@pytest.mark.parametrize("reason", DAMAGE)
async def test_whatever_is_wrong_is_named_and_nobody_is_paged_from_a_guess(reason):
    async with Stage() as stage:
        await stage.text(CHIEF, f"{BARN}; GO")
        await damage(stage, DAMAGE[reason])
        await stage.wait(600)
        assert not stage.texts("Ocoee Shift")
        assert "STOPPED working mission 26-0001" in stage.texts(CHIEF)[-1]
        assert "STOPPED working mission 26-0001" in posted(stage)
        assert any(reason in text for text in stage.texts(COORDINATOR))
        assert not await stage.bot.upkeep.audit() and not await stage.bot.upkeep.faults()
        assert [reason in fault for fault in await faults(stage)] == [True]


async def test_the_same_request_and_the_same_unit_can_go_on_a_new_mission(asking):
    await asking.text("Apopka Shift", f"YES {code(asking, 'Apopka Shift')} T1")
    await damage(asking)
    await asking.text(CHIEF, f"{BARN}; GO")
    await asking.text("Apopka Shift", f"YES {code(asking, 'Apopka Shift')} T1")
    assert "ORDERS" in asking.texts("Apopka Shift")[-1] and "26-0002" in asking.texts("Apopka Shift")[-1]
    assert "perhaps about" not in posted(asking)


async def test_what_people_send_about_it_is_answered_and_reaches_dispatch(asking):
    await damage(asking)
    for text in (f"YES {code(asking, 'Apopka Shift')} T1", "INJURY one firefighter burned"):
        had = len(asking.texts("Apopka Shift"))
        await asking.text("Apopka Shift", text)
        await asking.wait(5)
        assert "cannot work mission 26-0001" in "".join(asking.texts("Apopka Shift")[had:])
        assert text in posted(asking) and text in asking.texts(CHIEF)[-1]
    await asking.click("#C0ORANGE", "Responding")
    await asking.wait(5)
    assert "the yes button" in posted(asking)


async def test_other_missions_climb_and_are_listed_everywhere(asking, visitor):  # noqa: F811
    await asking.text(CHIEF, f"BOX 5-001 brush fire at 5 Pine St; {DETAILS}; GO")
    missions = tables.missions.c
    await rewrite(asking, missions.state, changed(**NEWER), missions.number == "26-0001")
    await asking.wait(190)
    assert "Box 5-001" in asking.texts("Winter Garden Shift")[0]
    await asking.text(COORDINATOR, "BOARD")
    session = await visitor(asking, link=re.findall(r"https://\S+", " ".join(asking.texts(COORDINATOR)))[-1])
    assert await tiles(session) == ["26-0002"]
    assert "26-0001 cannot be read" in await read(session, part="summary")
    assert await read(session, "/board/readiness")
    listed = await runcard(asking, "missions", "--json")
    assert [each["id"] for each in json.loads(listed.stdout)] == ["26-0002"]
    assert "26-0001 is left out: a newer Runcard" in listed.stderr
    async with program(asking) as cad:
        assert [each["id"] for each in (await cad.call("/missions"))[1]["missions"]] == ["26-0002"]
        status, answer = await cad.call("/missions/26-0001")
        assert status == 503 and "radio" in answer["error"]


async def test_a_draft_that_cannot_be_read_makes_way_for_the_next(stage_factory):
    async with stage_factory() as stage:
        await stage.text(CHIEF, BARN)
        await damage(stage)
        await stage.text(CHIEF, f"{BARN}; GO")
        assert any("paged NOBODY" in text for text in stage.texts(CHIEF))
        assert "YES" in stage.texts("Apopka Shift")[-1]


async def test_it_carries_on_once_it_can_be_read_again(asking):
    whole = await damage(asking)
    assert not await asking.bot.upkeep.audit()
    await damage(asking, lambda _: whole)
    assert await asking.bot.upkeep.audit()
    await asking.wait(190)
    assert any("can read mission 26-0001 again" in text for text in asking.texts(CHIEF))
    assert "YES" in asking.texts("Ocoee Shift")[0]
    await asking.text(CHIEF, f"{BARN}; GO")  # is known for a repeat again
    assert len(await standing(asking.settings.database_url)) == 1


async def test_once_dismissed_it_is_not_reported_and_does_not_start_again(asking):
    assert "is not set aside" in str((await runcard(asking, "dismiss", "26-0001")).exception)
    whole = await damage(asking)
    assert not await asking.bot.upkeep.audit()
    assert (await runcard(asking, "dismiss", "26-0001")).exit_code == 0
    assert await asking.bot.upkeep.audit() and not await faults(asking)
    await damage(asking, lambda _: whole)
    assert await asking.bot.upkeep.audit()
    await asking.wait(600)
    assert not asking.texts("Ocoee Shift")


@pytest.mark.parametrize("change", [NEWER, {"colour": "red"}])
async def test_a_page_that_cannot_be_read_fails_alone_and_becomes_a_call(stage_factory, change):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Refuse(503))
        await stage.text(CHIEF, f"{BARN}; GO")
        await stage.stop()
        stage.twilio.faults.remove()
        outbox = tables.outbox.c
        its = outbox.address == stage.cast.phone("Apopka Shift"), outbox.channel == "sms"
        await rewrite(stage, outbox.payload, lambda payload: payload | change, *its)
        await stage.wait(20)
        assert stage.calls("Apopka Shift") and not stage.texts("Apopka Shift")
        assert any("PAGING" in text for text in stage.texts(CHIEF))
        assert any("could not send a message by sms" in entry.text for entry in stage.record.sent("text"))


async def test_a_change_by_text_that_cannot_be_read_is_reported_and_stops_no_page(stage_factory):
    async with stage_factory() as stage:
        await stage.text("Ocoee Shift", "OUT")
        await rewrite(stage, tables.standing.c.value, lambda value: value | NEWER)
        await stage.text(CHIEF, f"{BARN}; GO")
        assert "YES" in stage.texts("Apopka Shift")[-1]
        assert not await stage.bot.upkeep.audit()
        await stage.settle()
        assert any("NOT in force (out OCO" in entry.text for entry in stage.record.sent("text"))
        assert ["not in force" in fault for fault in await faults(stage)] == [True]


async def test_no_paperwork_is_made_from_a_log_that_cannot_be_read_whole(asking, tmp_path):
    await rewrite(asking, tables.log.c.facts, lambda facts: facts | NEWER, tables.log.c.kind == "asked")
    done = await runcard(asking, "paperwork", "26-0001", "--out", str(tmp_path / "papers"))
    assert "log entry cannot be read: a newer Runcard" in str(done.exception)
    assert not (tmp_path / "papers").exists()
