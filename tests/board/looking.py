"""Reading the board without a browser."""

import html
import json
import re

from bot.directory.model import Agency, Card, CardRow, Contact
from store import tokens
from tests.scenarios.region import sample

KEYS_CHIEF = "Key West Fire Chief"


def two_regions(*more, **changes):
    """The sample, and far from it a Region 7 whose Box 7-001 asks Marathon."""
    return sample(
        Agency("R7DC", "Region 7 Dispatch", "regional dispatch", "Monroe", slack_channel="C0REGION7"),
        Agency("KW", "Key West Fire Dept", area="Monroe", opted_in=True),
        Agency("MAR", "Marathon Fire Rescue", area="Monroe", opted_in=True),
        Contact(KEYS_CHIEF, "KW", ("chief",), mobile="+13055550100"),
        Contact("Marathon Shift Commander", "MAR", ("duty officer",), mobile="+13055550101"),
        Contact("Region 7 Coordinator", "", ("regional coordinator",), "7", mobile="+13055550150"),
        Card("7-001", "KW", (CardRow("Engine", ("MAR",)),), "Engine", dispatch="R7DC"),
        *more,
        **changes,
    )


async def issue(stage, kind, token, center=""):
    async with stage.bot.engine.database.transaction() as tx:
        await tokens.add(tx, token, kind, token, center, stage.now())


async def revoke(stage, name):
    async with stage.bot.engine.database.transaction() as tx:
        await tokens.revoke(tx, name)


async def status(session, path, method="GET"):
    async with session.request(method, path, allow_redirects=False) as response:
        return response.status


async def source(session, path="/board"):
    async with session.get(path, raise_for_status=True) as response:
        return await response.text()


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


async def read(session, path="/board", part=None):
    page = await source(session, path)
    return words(re.search(rf'(?s)<(\w+) id="{part}".*?</\1>', page)[0] if part else page)


async def tiles(session):
    return re.findall(r'<article id="m([\d-]+)"', await source(session))


async def events(response):
    async for line in response.content:
        if line.startswith(b"data: "):
            yield json.loads(line[6:])
