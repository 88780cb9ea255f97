"""`runcard doctor`, `runcard dismiss`, `runcard backup` and `runcard restore`."""

import asyncio
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import RuncardError
from bot.settings import Settings

_SQLITE_HEADER = b"SQLite format 3\0"


def doctor() -> None:
    """Check the settings, the database, Twilio, Slack and mail. Sends nobody anything."""
    from bot.checkup import examine

    found = asyncio.run(examine(Settings.load(), os.environ))
    for each in found:
        print(f"{'ok' if each.level == 'ok' else each.level.upper():<8}{each.part + ':':<10}{each.text}")
    if faults := sum(each.level == "fault" for each in found):
        raise RuncardError(f"{faults} {'fault needs' if faults == 1 else 'faults need'} mending.")


def dismiss(mission: Annotated[str, typer.Argument(help="As `runcard doctor` names it.")]) -> None:
    """Stop the reports of a mission that cannot be read, once it has been worked by radio. Its log stays."""
    asyncio.run(_dismiss(Settings.load().database_url, mission.strip()))
    print(f"Mission {mission} is dismissed. It is no longer reported, and will not start again.")


async def _dismiss(url: str, name: str) -> None:
    from store import missions
    from store.database import opened

    async with opened(url) as database, database.transaction() as tx:
        aside = {number or id: id for id, number in (await missions.set_aside(tx)).items()}
        if name not in aside:
            others = f"These are: {', '.join(sorted(aside))}." if aside else "None is."
            raise RuncardError(f"Mission {name} is not set aside, so nothing changed. {others}")
        await missions.dismiss(tx, aside[name])


def backup(file: Annotated[Path, typer.Argument(help="The new file. It is a SQLite database.")]) -> None:
    """Copy the database, of either kind, to a file. The bot may be running."""
    url = Settings.load().database_url
    if file.exists():
        raise RuncardError(f"{file} is there already, and is not overwritten. Name a new file.")
    if url.startswith("sqlite:///") and not Path(source := url.removeprefix("sqlite:///")).exists():
        raise RuncardError(f"There is no database at {source}. Check DATABASE_URL and the folder you are in.")
    try:
        # Whatever goes wrong, there is never half a backup under that name.
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=".runcard-") as folder:
            counts = asyncio.run(_copy(url, f"sqlite:///{folder}/backup.db"))
            Path(folder, "backup.db").chmod(0o600)  # it holds people's phone numbers
            Path(folder, "backup.db").replace(file)
    except OSError as error:
        raise RuncardError(f"{file} cannot be written: {error.strerror}. Name another place.") from None
    print(f"Backed up {_tally(counts)} to {file}.")


def restore(file: Annotated[Path, typer.Argument(help="A file made by `runcard backup`.")]) -> None:
    """Load a backup into an empty database of either kind. This is also how to move to PostgreSQL."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            for suffix in ("", "-wal") if Path(f"{file}-wal").exists() else ("",):
                shutil.copyfile(f"{file}{suffix}", f"{folder}/backup.db{suffix}")  # it may need migrating
            with file.open("rb") as opened:
                is_backup = opened.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER
        except OSError as error:
            raise RuncardError(f"{file} cannot be read: {error.strerror}. Check its name.") from None
        if not is_backup:
            raise RuncardError(f"{file} is not a backup. Name a file made by `runcard backup`.")
        if not _is_whole(f"{folder}/backup.db"):
            raise RuncardError(f"{file} is damaged, so nothing was restored. Copy it again, or use another.")
        counts = asyncio.run(_copy(f"sqlite:///{folder}/backup.db", Settings.load().database_url))
    print(f"Restored {_tally(counts)} from {file}.")
    print("If the bot worked on after this backup, open missions will be held for dispatch to confirm.")


def _is_whole(path: str) -> bool:
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(path)) as backup:
        return backup.execute("PRAGMA quick_check").fetchall() == [("ok",)]
    return False


async def _copy(source: str, target: str) -> dict[str, int]:
    from store.copying import copy
    from store.database import opened

    async with opened(source) as old, opened(target) as new:
        return await copy(old, new)


def _tally(counts: dict[str, int]) -> str:
    return f"{sum(counts.values()):,} rows (missions: {counts['missions']:,})"
