"""What one ordinary incident costs in texts: Box 5-001, with one no and three agencies, to its close."""

import asyncio
import logging
import re

import structlog

from benchmarks.rig.tables import print_table
from bot.drill.stage import Stage
from bot.language import gsm

CHIEF, COORDINATOR, SAYS_NO = "Osceola Fire Chief", "Region 5 Coordinator", "Winter Park Shift"
GOING = {
    "Orange County Shift": "BC4 E51 E52 ETA 20",
    "Orlando Shift": "E1 E7 ETA 20",
    "Winter Garden Shift": "E24 ETA 25",
}
DETAILS = "staging Heritage Park; officer BC Doe radio B4; mission structure protection"
# The incident, and whether each yes names its units and their ETA.
CASES = (
    ("structure fire at 14 Oak St", False),
    ("structure fire at 14 Oak St", True),
    ("brush fire at 17R MM 55 30", False),  # a map link in the orders, and wildland minimums in everything
    ("brush fire at 17R MM 55 30", True),
)


async def cost(incident: str, names_units: bool) -> tuple[int, int, int]:
    """Texts to the chief, segments until it is filled, and segments in all."""
    async with Stage() as stage:

        async def answer(who: str, word: str, rest: str = "") -> None:
            code = re.findall(r"(?:YES|ACK) (\d+)", stage.texts(who)[0])[0]
            await stage.text(who, f"{word} {code} {rest}")
            await stage.wait(20)

        def segments() -> int:
            return sum(gsm.segments(each.text) for each in stage.record.sent("text"))

        await stage.text(CHIEF, f"BOX 5-001 {incident}; {DETAILS}; GO")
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
                await stage.wait(60)
        assert stage.texts(CHIEF)[-1].startswith("CLOSED")
        return len(stage.texts(CHIEF)), to_fill, segments()


async def main() -> None:
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    print_table(
        ("Incident", "Each yes", "Texts to the chief", "Segments to fill", "Segments to close"),
        [
            (incident, "with units and ETA" if named else "plain", *await cost(incident, named))
            for incident, named in CASES
        ],
    )


if __name__ == "__main__":
    asyncio.run(main())
