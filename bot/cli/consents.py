"""`runcard consent`."""

import asyncio
import sys


def consent() -> None:
    """Print every invitation, consent and opt-out as CSV, for the carrier's registration."""
    from bot.directory import storage
    from bot.engine.consents import as_csv
    from bot.settings import Settings
    from store import consents
    from store.database import opened

    async def read() -> str:
        async with opened(Settings.load().database_url) as database:
            _, directory = await storage.load(database)
            async with database.snapshot() as tx:
                return as_csv(await consents.read(tx), directory)

    sys.stdout.buffer.write(asyncio.run(read()).encode(errors="replace"))
