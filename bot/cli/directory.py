"""The commands that load, write out, audit and print the directory."""

import asyncio
from pathlib import Path


def import_(paths: list[Path]) -> None:
    """Load a folder, or files, into the directory: all or nothing."""
    from bot.directory import storage
    from bot.directory.reading import read_directory
    from bot.plans import load_plan
    from bot.settings import Settings
    from store.database import opened

    settings = Settings.load()

    async def run() -> None:
        async with opened(settings.database_url) as db:
            version, current = await storage.load(db)
            directory = read_directory(paths, load_plan(settings.runcard_plan), current)
            await storage.save(db, directory, replacing=version)

    asyncio.run(run())
