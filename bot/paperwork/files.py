"""A mission's paperwork, as files. Nothing here holds up the event loop.

A new form is a Typst template in `message_templates/paper/` and a line in `FORMS`.
"""

import asyncio
from collections.abc import Callable, Collection
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Form:
    name: str  # of its template, and of its file
    applies: Callable[[Log], bool] = lambda log: True


def _has_units(log: Log) -> bool:
    return log.first("committed") is not None


FORMS = (
    Form("request"),
    Form("ics-211"),
    Form("ics-213rr"),
    Form("ics-214", _has_units),
    Form("ics-221", _has_units),
    Form("after-action"),
)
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
    forms = {f"{stem}-{form.name}.pdf": TEMPLATES / f"{form.name}.typ" for form in FORMS if form.applies(log)}
    return {**forms, **{f"{stem}-{name}": export for name, export in _EXPORTS.items()}}
