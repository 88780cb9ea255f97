import io

import pytest
from rich.console import Console

from bot.drill.demo.view import View
from bot.drill.player import play
from bot.drill.stage import SAMPLES, Stage
from bot.plans.loading import SHIPPED
from tests.stored.shape import check_facts

SCRIPTS = sorted(SAMPLES.glob("*/*.drill"))


def name_of(script):
    return f"{script.parent.name}/{script.stem}"


async def holds(script, **settings):
    """`play` raises at the first line that does not hold, and at any message that no line expected."""
    transcript = io.StringIO()
    await play(script, console=Console(file=transcript), **settings)
    assert " < " in transcript.getvalue()


@pytest.mark.parametrize("script", SCRIPTS, ids=name_of)
async def test_every_shipped_drill_holds(script, tmp_path):
    await holds(script, database_url=f"sqlite:///{tmp_path}/runcard.db")
    check_facts(tmp_path / "runcard.db")


@pytest.mark.parametrize(
    "script",
    [s for s in SCRIPTS if s.name[:2] in ("01", "02", "04", "07", "09", "21", "32", "40")],
    ids=name_of,
)
async def test_drills_hold_on_postgresql_too(script, postgres):
    """No plan has SQL of its own, so some of each are enough. The other scenario tests all run on both."""
    await holds(script, database_url=postgres.new_database())


@pytest.mark.parametrize("plan", sorted(path.stem for path in SHIPPED.glob("*.toml")))
async def test_the_demo_of_every_plan_suggests_a_text_that_is_ready_to_go(plan):
    async with Stage(plan=plan) as stage:
        view = View(stage)
        page = await view.now()
        chief = page["phones"][0]
        assert (chief["shelf"], page["plan"]) == ("chief", stage.plan.name)
        await stage.text(chief["id"], page["requests"][0])
        assert (await view.now())["phones"][0]["replies"] == ["GO"]
        assert "Needed first" not in stage.texts(chief["id"])[-1]
