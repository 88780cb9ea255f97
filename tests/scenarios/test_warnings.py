"""A warning reaches the units, whatever else its text is taken for."""

import pytest

from benchmarks.reading.answers import CHIEF, OFFICER, page
from bot.drill.stage import Stage
from bot.engine.records import summaries

COORDINATOR = "Region 5 Coordinator"


async def told_after(stage, *texts):
    """What the unit hears of the chief's last text."""
    await stage.text(OFFICER, f"YES {await page(stage)} T11")
    for text in texts:
        before = len(stage.texts(OFFICER))
        await stage.text(CHIEF, text)
    return "\n".join(stage.texts(OFFICER)[before:])


async def positions(stage):
    return (await summaries(stage.settings.database_url))[0].positions


async def test_a_release_is_obeyed_and_its_warning_is_heard():
    async with Stage() as stage:
        assert "watch the wires" in await told_after(stage, "RELEASE, watch the wires")
        assert (await positions(stage))[0].status == "released"


@pytest.mark.parametrize(
    "text", ["RELEASE, not yet, watch the wires", "RELEASE, the engine, watch the wires"]
)
async def test_a_release_with_a_catch_frees_nobody_but_its_warning_is_heard(text):
    async with Stage() as stage:
        assert "watch the wires" in await told_after(stage, text)
        assert (await positions(stage))[0].status == "committed"


async def test_an_upgrade_is_obeyed_and_its_reason_is_heard():
    async with Stage() as stage:
        await told_after(stage, "UPGRADE")
        plain = stage.texts(CHIEF)[-1]
    async with Stage() as stage:
        assert "fire jumped the road" in await told_after(stage, "UPGRADE, fire jumped the road")
        assert plain in stage.texts(CHIEF)


@pytest.mark.parametrize("text", ["wires down across the driveway", "bull is loose in the pasture"])
async def test_a_draft_does_not_swallow_a_warning(text):
    async with Stage() as stage:
        assert text in await told_after(stage, "need 2 engines at 12 Oak St for a house fire", text)


async def test_a_coordinator_who_declares_an_emergency_gets_the_usage():
    async with Stage() as stage:
        await stage.text(COORDINATOR, "DECLARE an emergency")
        (reply,) = stage.texts(COORDINATOR)
        assert "DECLARE" in reply
        assert "ringing" not in reply
