"""Nothing that the board or the API gives holds a secret, whoever is looking."""

import re

from bot.drill.stage import Stage
from tests.board.looking import source
from tests.scenarios.region import answer
from tests.systems.client import program

MISSION = "/board/missions/26-0001"


async def test_a_code_word_is_nowhere_even_when_somebody_repeats_it(visitor):
    async with Stage(plan="tennessee", slack="off") as stage:
        await stage.text(
            "Gatlinburg Fire Chief", "NEED 1 engine; fire at 14 Ridge Rd; local aid exhausted; GO"
        )
        await answer(stage, "TEMA Operations", "APPROVE", "; TEMA number: 4471")
        await answer(stage, "East Region Coordinator", "APPROVE", "; code word: velvet walrus")
        await answer(stage, "Maryville Shift", "YES", "E2")
        assert "VELVET WALRUS" in stage.texts("Maryville Shift")[-1].upper()
        await stage.text("Maryville Shift", "LOG told the gate velvet walrus")

        board = await visitor(stage, "East Region Coordinator")
        shown = [await source(board, path) for path in (MISSION, f"{MISSION}/files/26-0001-log.json")]
        async with program(stage, stage.directory.of_kind("regional dispatch")[0].id) as cad:
            shown.append(str(await cad.call("/missions/26-0001")))
        for each in shown:
            assert "4471" in each
            assert "told the gate" in each
            assert not re.search("velvet|walrus", each, re.IGNORECASE)
