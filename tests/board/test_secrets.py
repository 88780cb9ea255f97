"""Nothing that the board or the API gives holds a secret, whoever is looking."""

import re

from bot.drill.stage import Stage
from tests.board.looking import read, source, status
from tests.scenarios.region import CHIEF, answer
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


async def test_emergency_contacts_and_the_link_to_their_form_are_nowhere(visitor):
    async with Stage(slack="off") as stage:
        details = "staging the fairgrounds; officer BC 4; mission water supply"
        await stage.text(CHIEF, f"STATEWIDE NEED 1 tanker; flooding at 28.57, -81.54; {details}; GO")
        for approver in ("Osceola Emergency Manager", "ESF 4/9 Desk", "State Coordinator"):
            await answer(stage, approver, "APPROVE")
        await answer(stage, "Ocoee Shift", "YES", "T1")
        board = await visitor(stage, "State Coordinator")
        assert "T1 no orders yet" in await read(board)

        key = stage.link("Ocoee Shift").rpartition("/")[2]
        person = "Driver 1, EN, , Next of kin, family, 407-555-0190"
        await stage.fill_in("Ocoee Shift", {"Hourly": "430", "Transport": "600", "T1 person 1": person})
        assert "T1 committed" in await read(board)

        shown = [await source(board, path) for path in (MISSION, f"{MISSION}/files/26-0001-log.json")]
        async with program(stage) as cad:
            shown.append(str(await cad.call("/missions/26-0001")))
        assert not re.search(f"Next of kin|555-?0190|{re.escape(key)}", "".join(shown))
        assert "form-2.pdf" in shown[0]
        for name in ("form-3.pdf", "mission-book.pdf"):
            assert await status(board, f"{MISSION}/files/26-0001-{name}") == 404
