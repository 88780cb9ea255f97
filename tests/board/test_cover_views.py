"""Cover through the real bot: the thread's buttons, the board and the paperwork."""

from bot.drill.stage import Stage
from bot.engine.records import summaries
from bot.engine.wording import catalog
from bot.paperwork.facts import Facts
from bot.paperwork.log import read as read_log
from bot.paperwork.timeline import Narrator
from tests.board.looking import read
from tests.scenarios.region import answer

CHIEF = "Millbrook Fire Chief"


async def test_a_unit_goes_to_the_fire_by_way_of_cover_and_every_view_shows_it(visitor):
    async with Stage(plan="county") as stage:
        board = await visitor(stage, "County Fire Coordinator")
        await stage.text(CHIEF, "BOX 102 barn fire at 14 Oak St; staging Grange Hall; GO")
        await answer(stage, "Pine Ridge Duty", "YES", "E8")
        await answer(stage, "Stony Creek Duty", "YES", "T9")
        await stage.wait(10)
        await stage.click("#C0COUNTY", "In quarters")
        assert "COVER Station 2 Pine Ridge ✓ E8 in quarters" in await read(board)
        assert await read(board, part="stripped") == (
            "STRIPPED Stony Creek Fire Dept : Tanker, 0 at home, minimum 1. No cover."
        )

        await stage.wait(10)
        await stage.click("#C0COUNTY", "Move to incident")
        await answer(stage, "Lakeside Duty", "YES", "E6")
        assert "COVER Station 2 Moved up to 4" in await read(board)
        (mission,) = await summaries(stage.settings.database_url)
        assert [(p.status, p.unit, p.destination) for p in mission.positions[2:]] == [
            ("released", None, "cover Station 2"),
            ("committed", "E8", None),
            ("committed", "E6", "cover Station 2"),
        ]

        log = await read_log(stage.bot.engine.database, "26-0001")
        units = Facts(log, Narrator(log, catalog())).gather()["units"]
        assert [
            (unit["resource"], unit["name"], unit["assignment"], unit["staged"]) for unit in units[1:]
        ] == [
            ("Engine", "E8", "Cover Station 2; then Incident", ""),
            ("Engine", "E6", "Cover Station 2", ""),
        ]
