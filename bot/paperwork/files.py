"""A mission's paperwork, as files. Nothing here holds up the event loop.

A new form is a Typst template in `message_templates/paper/` whose name is in a deployment's `forms`.
"""

import asyncio
from collections.abc import Callable, Collection
from pathlib import Path

import message_templates
from bot.errors import RuncardError
from bot.paperwork import exports, press
from bot.paperwork.facts import Facts
from bot.paperwork.log import Log, read
from bot.paperwork.timeline import Narrator
from message_templates import Catalog
from store.database import Database

File = tuple[str, bytes]

TEMPLATES = Path(message_templates.__file__).parent / "paper"

# A form that would be empty without a certain kind of entry in the log.
_ONLY_WITH = {"ics-214": "committed", "ics-221": "committed"}
_EXPORTS = {"log.csv": exports.as_csv, "log.json": exports.as_json}


async def every_file(database: Database, number: str, catalog: Catalog) -> list[File]:
    return await make(await read(database, number), catalog)


async def file_names(database: Database, number: str) -> list[str]:
    return list(_contents(await read(database, number)))


async def one_file(database: Database, number: str, catalog: Catalog, name: str) -> bytes:
    log = await read(database, number)
    if name not in (names := _contents(log)):
        raise RuncardError(f"Mission {number} has no file {name!r}. It has {', '.join(names)}.")
    return (await make(log, catalog, only=[name]))[0][1]


async def make(log: Log, catalog: Catalog, only: Collection[str] = ()) -> list[File]:
    narrator = Narrator(log, catalog)
    wanted = {name: source for name, source in _contents(log).items() if name in only or not only}
    made: dict[str, bytes] = {}
    if forms := {name: source for name, source in wanted.items() if isinstance(source, Path)}:
        facts = await asyncio.to_thread(lambda: Facts(log, narrator).gather())
        try:
            made |= zip(forms, await press.typeset(list(forms.values()), facts), strict=True)
        except press.PressError as error:
            raise RuncardError(f"The forms of mission {log.heading.number} cannot be set: {error}") from None
    for name, source in wanted.items():
        if not isinstance(source, Path):
            made[name] = await asyncio.to_thread(source, log, narrator)
    return list(made.items())


def _contents(log: Log) -> dict[str, Path | Callable[[Log, Narrator], bytes]]:
    """Each file's name, and the template or function that makes it."""
    stem = f"{'DRILL-' if log.heading.drill else ''}{log.heading.number}"
    names = [name for name in log.heading.rules.forms if log.first(_ONLY_WITH.get(name, "opened"))]
    forms = {f"{stem}-{name}.pdf": TEMPLATES / f"{name}.typ" for name in names}
    return {**forms, **{f"{stem}-{name}": export for name, export in _EXPORTS.items()}}
