"""`runcard paperwork`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import RuncardError
from bot.settings import Settings
from store.database import opened


def paperwork(
    mission: Annotated[str, typer.Argument(help="The mission's number, such as 26-0001.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")],
) -> None:
    """Write a mission's forms, reimbursement workbooks and log."""
    made = asyncio.run(_make(Settings.load().database_url, mission.strip()))
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name, content in made:
            (out / name).write_bytes(content)
            print(out / name)
    except OSError as error:
        raise RuncardError(f"Cannot write {error.filename or out}: {error.strerror}. Change --out.") from None


async def _make(database_url: str, number: str) -> list[tuple[str, bytes]]:
    from bot.engine.wording import catalog_for
    from bot.paperwork.files import every_file

    async with opened(database_url) as database:
        return await every_file(database, number, catalog_for(Settings.load().runcard_wording), private=True)
