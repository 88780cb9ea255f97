"""The few moves that most of these tests begin with. Box 5-002 asks Apopka, then Ocoee, then Seminole."""

import re

from bot.engine.records import revive
from store import missions

CHIEF, APOPKA, OCOEE, COORDINATOR = (
    "Osceola Fire Chief",
    "Apopka Shift",
    "Ocoee Shift",
    "Region 5 Coordinator",
)
BOARD, COUNTY = "#C0REGION5", "#C0ORANGE"


def request(box="5-002", place="14 Oak St", go="GO"):
    details = "staging the feed store; officer Capt Roe radio C2; mission water supply"
    return f"BOX {box} barn fire at {place}; {details}; {go}".removesuffix("; ")


async def open_mission(stage, box="5-002", place="14 Oak St"):
    """Says NEW if it is asked."""
    await stage.text(CHIEF, request(box, place))
    if "NEW or SAME" in "".join(stage.texts(CHIEF)[-1:]):
        await stage.text(CHIEF, "NEW")


def pages(stage, who):
    return holding(stage.texts(who), "MUTUAL AID")


def code(stage, who):
    return re.search(r"YES (\d+)", pages(stage, who)[-1])[1]


def holding(texts, words):
    return [text for text in texts if words in text]


async def opened(stage):
    async with stage.bot.engine.database.snapshot() as tx:
        return revive((await missions.opened(tx)).values())


async def progress(stage, who):
    """Each thing that the first mission's log says of its messages to one person."""
    mission = (await opened(stage))[0]
    async with stage.bot.engine.database.snapshot() as tx:
        log = await missions.read_log(tx, mission.id)
    return [(e.facts["by"], e.facts["progress"]) for e in log if who in e.facts.get("name", "")]
