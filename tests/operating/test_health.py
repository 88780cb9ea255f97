"""/healthz, /metrics, the audit and tidying."""

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from sqlalchemy import delete, func, select, update

from bot.drill.stage import Stage
from bot.drill.standins.faults import Refuse
from store import tables
from tests.engine.story import APOPKA, CHIEF, COORDINATOR, OCOEE, holding, open_mission, opened, pages


async def get(stage, path, **headers):
    async with aiohttp.request("GET", stage.bot.url + path, headers=headers) as response:
        return response.status, await response.text()


async def sql(stage, statement):
    async with stage.bot.engine.database.transaction() as tx:
        return await tx.scalar(statement)


async def test_it_is_unhealthy_while_the_database_cannot_be_written_and_loses_no_text(postgres):
    def switch(on):
        name = url.split("/")[3].partition("?")[0]
        postgres.sql(
            f"ALTER DATABASE {name} SET default_transaction_read_only = {on}",
            f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'",
        )

    async with Stage(database_url=(url := postgres.new_database())) as stage:
        assert await get(stage, "/healthz") == (200, "ok")
        switch("on")
        await stage.wait(1)
        assert await get(stage, "/healthz") == (503, "the database cannot be written")
        await open_mission(stage)
        assert not pages(stage, APOPKA)
        switch("off")
        await stage.wait(1)
        await stage.bot.catch_up.run_if_due()
        await stage.settle()
        assert await get(stage, "/healthz") == (200, "ok") and pages(stage, APOPKA)


@pytest.mark.parametrize(
    "part, reason", [("alarm", "deadlines are not firing"), ("sender", "nothing is being sent by sms")]
)
async def test_it_is_unhealthy_while_a_part_is_stuck(stage, part, reason):
    await open_mission(stage)
    await stage.wait(10)
    getattr(stage.bot.engine, part).is_on = False
    await stage.text(CHIEF, "STATUS")
    await stage.wait(125)
    status, text = await get(stage, "/healthz")
    assert status == 503 and reason in text


async def test_a_long_queue_that_moves_is_not_ill_health(stage):
    await open_mission(stage)
    await stage.wait(10)
    sender = stage.bot.engine.sender
    sender.is_on = False
    await stage.text(CHIEF, "STATUS")
    await stage.wait(40)
    assert (await get(stage, "/healthz"))[0] == 503
    sender.lanes["sms"].moved_at = stage.now()
    await stage.wait(1)
    assert await get(stage, "/healthz") == (200, "ok")


async def test_a_vendor_s_outage_is_not_ill_health(stage):
    stage.twilio.faults.add(Refuse(503), to=stage.cast.phone(APOPKA))
    await open_mission(stage)
    await stage.wait(40)
    assert await get(stage, "/healthz") == (200, "ok")


async def test_metrics_are_not_public(stage):
    assert (await get(stage, "/metrics"))[0] == 404
    async with Stage(runcard_metrics_token="open sesame") as guarded:
        guarded.slack.faults.add(Refuse(503))
        await open_mission(guarded)
        assert (await get(guarded, "/metrics"))[0] == 401
        assert (await get(guarded, "/metrics", Authorization="Bearer open"))[0] == 401
        _, text = await get(guarded, "/metrics", Authorization="Bearer open sesame")
    assert 'runcard_outbox_messages{channel="sms"} 0.0' in text and "runcard_healthy 1.0" in text
    assert 'runcard_outbox_messages{channel="slack"} 0.0' not in text
    assert 'runcard_inputs_total{channel="sms",result="taken"}' in text


async def test_the_audit_mends_or_reports_and_pings_only_when_all_is_well(stage_factory):
    pings = []

    async def ping(request):
        pings.append(request.path)
        return web.Response()

    async with (
        RawTestServer(ping) as monitor,
        stage_factory(runcard_heartbeat_url=str(monitor.make_url("/beat"))) as stage,
    ):
        await open_mission(stage)
        await sql(stage, delete(tables.deadlines))
        await stage.wait(100)
        await stage.bot.audit()
        await stage.wait(80)
        assert pages(stage, OCOEE) and pings == ["/beat"]

        await sql(stage, update(tables.missions).values(state="{}"))
        for _ in range(2):
            await stage.bot.audit()
            await stage.settle()
        assert len(holding(stage.texts(COORDINATOR), "26-0001 is STUCK")) == 1 and pings == ["/beat"]


async def test_tidying_forgets_old_messages_and_keeps_missions_and_their_log(stage_factory):
    async def rows():
        kept = (tables.log, tables.outbox, tables.codes, tables.inputs)
        return [await sql(stage, select(func.count()).select_from(table)) for table in kept]

    async with stage_factory() as stage:
        await open_mission(stage)
        await stage.text(CHIEF, "DISREGARD")
        await stage.wait(7 * 86400)
        before = await rows()
        await stage.bot.upkeep.tidy()
        assert all(before) and await rows() == before
        await stage.wait(40 * 86400)  # its claims stay open for 30 days
        await stage.bot.upkeep.tidy()
        logged, *rest = await rows()
        assert logged >= before[0] and rest == [0, 0, 0] and len(await opened(stage)) == 1
