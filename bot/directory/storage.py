"""The directory in the database.

An import writes a new version in many short transactions and puts it in force in one more, so it never
holds up a page. Versions only go up, and only those below the one in force are deleted. So whoever finds
their version still in force after reading it has read all of it.
"""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from bot.directory.model import Agency, Card, Contact, Directory, RunningCard, Stock, TaskForce, Turn
from bot.errors import RuncardError
from bot.plans import Area
from store import directory as sql
from store.database import Database, Tx
from store.formats import DIRECTORY
from store.models import Codec

_PART = 500  # entries
_PRUNE = 10  # parts
_GAP = 0.005  # seconds between writes, in which a bot in another process gets SQLite's lock

_T = TypeVar("_T")


@dataclass(frozen=True)
class _Part(Generic[_T]):
    items: tuple[_T, ...]


_PARTS: dict[str, type[_Part[Any]]] = {
    "agencies": _Part[Agency],
    "contacts": _Part[Contact],
    "cards": _Part[Card],
    "inventory": _Part[Stock],
    "rotations": _Part[Turn],
    "task_forces": _Part[TaskForce],
    "running_cards": _Part[RunningCard],
    "areas": _Part[Area],
}
CODECS = {kind: Codec(DIRECTORY, part, kind) for kind, part in _PARTS.items()}


async def current_version(tx: Tx) -> int:
    """0 until something is imported."""
    return await sql.in_force(tx)


async def save(
    db: Database,
    directory: Directory,
    replacing: int | None = None,
    also: Callable[[Tx], Awaitable[None]] | None = None,
) -> int:
    """Puts a directory in force and returns its version.

    Pass the version that it was made from as `replacing`, and it will not undo a change made since.
    `also` runs in the transaction that puts it in force.
    """
    while True:
        version = await _write(db, directory)
        async with db.transaction() as tx:
            old = await sql.in_force(tx)
            if replacing not in (None, old):
                raise RuncardError(
                    "The directory changed while this import ran, so nothing was loaded. Run it again."
                )
            if old < version and await sql.switch(tx, old, version):
                if also:
                    await also(tx)
                break
    while True:
        async with db.transaction() as tx:
            if await sql.prune(tx, before=version, limit=_PRUNE) < _PRUNE:
                return version
        await asyncio.sleep(_GAP)


async def _write(db: Database, directory: Directory) -> int:
    async with db.transaction() as tx:
        version = await sql.begin_version(tx)
    for kind, entries in directory.tables().items():
        for part, start in enumerate(range(0, len(entries), _PART)):
            body = CODECS[kind].dump(_Part(entries[start : start + _PART]), exclude_defaults=True)
            async with db.transaction() as tx:
                await sql.add_part(tx, version, kind, part, body)
            if len(entries) > _PART:
                await asyncio.sleep(_GAP)
    return version


async def load(db: Database) -> tuple[int, Directory]:
    """The directory in force, and its version."""
    while True:
        async with db.transaction() as tx:
            version = await sql.in_force(tx)
            parts = await sql.parts_of(tx, version)
        tables: dict[str, list[Any]] = defaultdict(list)
        for kind, part in parts:
            async with db.transaction() as tx:
                body = await sql.read_part(tx, version, kind, part)
            tables[kind] += CODECS[kind].load(body).items if body else ()
        async with db.transaction() as tx:
            if await sql.in_force(tx) == version:
                break
    return version, await asyncio.to_thread(Directory, **tables)
