"""What one ordinary incident costs in texts: Box 5-001, with one no and three agencies, to its close."""

import asyncio
import logging
import re
from itertools import product

import structlog

from benchmarks.rig.tables import print_table
from bot.drill.stage import Stage
from bot.language import gsm

CHIEF, COORDINATOR, SAYS_NO = "Osceola Fire Chief", "Region 5 Coordinator", "Winter Park Shift"
GOING = {
    "Orange County Shift": "BC4 E51 E52 ETA 25",
    "Orlando Shift": "E1 E7 ETA 30",
    "Winter Garden Shift": "E24 ETA 35",
}
DETAILS = "staging Heritage Park; officer BC Doe radio B4; mission structure protection"
INCIDENTS = (
    "structure fire at 1200 Main St, Kissimmee",
    "brush fire at 17R MM 55 30",  # a map link in the orders, and wildland minimums in everything
)


async def cost(incident: str, reads_back: bool, names_units: bool) -> tuple[int, int, int]:
    """Texts to the chief, segments until it is filled, and segments in all."""
    async with Stage() as stage:

        async def answer(who: str, word: str, rest: str = "") -> None:
            code = re.findall(r"(?:YES|ACK) (\d+)", stage.texts(who)[0])[0]
            await stage.text(who, f"{word} {code} {rest}")
            await stage.wait(20)

        def segments() -> int:
            return sum(gsm.segments(each.text) for each in stage.record.sent("text"))

        request = f"BOX 5-001 {incident}; {DETAILS}"
        for text in (request, "GO") if reads_back else (f"{request}; GO",):
            await stage.text(CHIEF, text)
        await answer(COORDINATOR, "ACK")
        await answer(SAYS_NO, "NO")
        for who, units in GOING.items():
            await answer(who, "YES", units if names_units else "")
        to_fill = segments()
        for report in ("ASSEMBLED", "ENROUTE", "STAGED", "HOME"):
            if report == "HOME":
                await stage.text(CHIEF, "RELEASE")
            for who in GOING:
                await stage.text(who, report)
                await stage.wait(180)
        assert stage.texts(CHIEF)[-1].startswith("CLOSED")
        return len(stage.texts(CHIEF)), to_fill, segments()


async def main() -> None:
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    print_table(
        ("Incident", "GO", "Each yes", "Texts to the chief", "Segments to fill", "Segments to close"),
        [
            (
                incident,
                "after a read-back" if reads_back else "in the request",
                "with units and ETA" if named else "plain",
                *await cost(incident, reads_back, named),
            )
            for incident, reads_back, named in product(INCIDENTS, (False, True), (False, True))
        ],
    )


if __name__ == "__main__":
    asyncio.run(main())
