"""A scene is a database that a release left in mid-mission, and the next thing that happened to it.

The release itself runs this too, so it uses only the stage and what `runcard missions` shows.
"""

import re
from contextlib import asynccontextmanager
from datetime import datetime, timedelta

from bot.drill.stage import Stage
from bot.drill.standins.workspace import Post
from bot.engine.records import summaries

_ASKS = re.compile(r"\b(YES|APPROVE) \d{3,5}\b")


@asynccontextmanager
async def resumed(folder, scene, database_url):
    """A running bot on the scene's database, with the plan file, directory and wording of that release."""
    plan, start = scene["plan"], datetime.fromisoformat(scene["at"]) + timedelta(seconds=1)
    async with Stage(
        folder / "directories" / plan,
        plan=str(folder / "plans" / f"{plan}.toml"),
        start=start,
        seed=2,  # or new missions would get the old ones' ids
        runcard_wording=str(folder / "wording"),
    ) as stage:
        await stage.stop()  # its own database has a directory that was saved just now
        stage.settings = stage.settings.model_copy(update={"database_url": database_url})
        for channel, ts, message in scene["posts"]:  # Slack still has them
            stage.slack.posts[channel, ts] = Post(channel, ts, start, message)
        await stage.start()
        yield stage


async def standing(database_url):
    """Each mission's number and status, and each position's resource, status, agency and unit."""
    return [
        [each.id, each.status, *([p.resource, p.status, p.agency, p.unit] for p in each.positions)]
        for each in await summaries(database_url)
    ]


async def play_on(stage, scene):
    """Takes the next step, and says what came of it."""
    if "text" in scene:
        await stage.text(scene["from"], scene["text"])
    await stage.wait(scene["wait"])
    texts = stage.record.sent("text")
    return {
        "missions": await standing(stage.settings.database_url),
        "asked": sorted({entry.address for entry in texts if _ASKS.search(entry.text)}),
        "ordered": sorted({entry.address for entry in texts if "ORDERS" in entry.text[:30]}),
    }
