"""The one-time link, and picking the area. The whole hour is played in test_directory_in_chromium.py."""

import asyncio

from bot.directory.model import Directory
from bot.drill.stage import Stage
from bot.drill.standins.line import PUBLIC_URL
from bot.engine import area
from bot.settings import Settings

PHONE = "407-555-0101"


async def founder(stage, clerk):
    visitor = await clerk(stage)
    await visitor.go(stage.bot.first_link.removeprefix(f"{PUBLIC_URL}/console"))
    return visitor


async def test_the_link_makes_one_administrator_who_signs_in_again_by_text(stage_factory, clerk):
    async with stage_factory(Directory()) as stage:
        lapsed = await founder(stage, clerk)
        await stage.restart(after=25 * 3600)
        assert (await lapsed.press("Start", name="Late", mobile=PHONE)).status == 410
        one, two = await founder(stage, clerk), await founder(stage, clerk)  # a preview uses nothing up
        link = one.page.path
        assert (await one.screen.get(link[:-8] + "aaaaaaaa")).status == 410
        assert "how you sign in again" in (await one.press("Start", name="Webmaster")).words
        assert (one.page.status, one.value("name")) == (422, "Webmaster")

        both = await asyncio.gather(
            one.press("Start", mobile=PHONE), two.press("Start", name="B", mobile=PHONE)
        )
        assert sorted(page.status for page in both) == [200, 410]
        assert len(stage.bot.engine.directory.contacts) == 1
        assert (await two.screen.get(link)).status == 410
        await stage.restart()
        assert stage.bot.first_link == ""

        again = await clerk(stage, PHONE)
        assert "as RUNCARD_PLAN says" in (await again.go("/setup")).words
        assert (await again.screen.post("/console/setup", _do="plan", plan="tennessee")).status == 422
        assert 'Did you mean "Osceola"' in (await again.press("Save the area", home="Oceola")).words
        await again.press("Save the area", home="osceola county")
        assert [each.area for each in stage.bot.engine.directory.holders("regional coordinator")] == ["5"]
        assert "OK, database:" in (await again.click("Check the installation")).words


async def test_the_plan_is_picked_without_a_restart_and_outlasts_one(clerk, monkeypatch):
    monkeypatch.delenv("RUNCARD_PLAN", raising=False)
    async with Stage(Directory(), is_plan_open=True, slack="off") as stage:
        admin = await founder(stage, clerk)
        await admin.press("Start", name="Webmaster", mobile=PHONE)
        await admin.press("Use this plan", plan="massachusetts")
        where = {"within.district": "6", "within.region": "1", "others": "Lowell, Dracut"}
        assert (await admin.press("Save the area", where, home="Chelmsford")).status == 200
        _, world = await stage.bot.engine.latest()
        assert world.plan.areas["district"]["6"] == ("Chelmsford", "Dracut", "Lowell")
        assert "Write a running card" in admin.page.words

        await admin.press("Use this plan", plan="county", timezone="America/Denver")
        await admin.press("Save the area", home="Larimer")
        await admin.click("Add a department")
        assert admin.value("area") == "Larimer"
        await admin.press("Save", name="Wellington Fire")
        await admin.go("/setup", "Add a chief")
        await admin.press("Save", name="Wellington Chief", mobile="970 555 0102")
        await stage.restart()
        engine = stage.bot.engine
        assert (engine.plan.name, engine.plan.timezone) == ("County box alarm plan", "America/Denver")
        roles = {role for each in engine.directory.contacts for role in each.roles}
        assert roles == {"administrator", "county coordinator", "chief"}
        assert engine.directory.map == ()
        again = await clerk(stage, PHONE)
        assert (await again.screen.post("/console/setup", _do="plan", plan="florida")).status == 422
        assert (await area.plan_in(engine.database, Settings(_env_file=None))).timezone == "America/Denver"
        fixed = Settings(_env_file=None, runcard_plan="tennessee")
        assert (await area.plan_in(engine.database, fixed)).state == "Tennessee"
