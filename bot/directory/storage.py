"""The directory in the database.

An import writes a new version in many short transactions and puts it in force in one more, so it never
holds up a page. Versions only go up, and only those below the one in force are deleted. So whoever finds
their version still in force after reading it has read all of it.

An edit is a version too, but writes only its swaps. A reader makes them on top of the last import.
"""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from typing import Any, Generic, TypeVar

from bot.directory.box_areas import BoxArea
from bot.directory.changes import Entry, Swap, identity, swapped
from bot.directory.model import (
    Agency,
    Card,
    Contact,
    Directory,
    PageWord,
    RunningCard,
    Stock,
    TaskForce,
    Turn,
)
from bot.errors import RuncardError
from bot.plans import Area
from store import directory as sql
from store import journal
from store.database import Database, Tx
from store.database import Record as Row
from store.errors import Conflict
from store.formats import DIRECTORY
from store.models import Codec

MOST_SWAPS = 20_000  # of one import that the journal keeps, and so can undo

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
    "box_areas": _Part[BoxArea],
    "page_words": _Part[PageWord],
}
CODECS = {kind: Codec(DIRECTORY, part, kind) for kind, part in _PARTS.items()}


class Overtaken(RuncardError):
    """The directory that a change was made from is no longer in force."""


@dataclass(frozen=True)
class Record:
    """What the journal keeps of one change."""

    swaps: Sequence[Swap]
    who: str
    channel: str
    at: datetime
    files: str = ""  # of an import
    undoes: int | None = None  # a version


async def current_version(tx: Tx) -> int:
    """0 until something is imported."""
    return await sql.in_force(tx)


async def save(
    db: Database,
    directory: Directory,
    replacing: int | None = None,
    also: Callable[[Tx], Awaitable[None]] | None = None,
    record: Record | None = None,
) -> int:
    """Puts a directory in force and returns its version.

    Pass the version that it was made from as `replacing`, and it will not undo a change made since.
    `also` runs in the transaction that puts it in force. `record` goes into the journal.
    """
    while True:
        version = await _write(db, directory, record)
        async with db.transaction() as tx:
            old = await sql.in_force(tx)
            if replacing not in (None, old):
                raise Overtaken(
                    "The directory changed while this import ran, so nothing was loaded. Run it again."
                )
            if old < version and await sql.switch(tx, old, version):
                if record:
                    await _sign(tx, version, version, record)
                if also:
                    await also(tx)
                break
    while True:
        async with db.transaction() as tx:
            if await sql.prune(tx, before=version, limit=_PRUNE) < _PRUNE:
                return version
        await asyncio.sleep(_GAP)


async def amend(tx: Tx, record: Record, replacing: int | None = None) -> int:
    """Puts an edit in force within any transaction, and returns its version. `replacing` is as for `save`."""
    version = await sql.begin_version(tx)  # which makes editors take turns
    old = await sql.in_force(tx)
    if replacing not in (None, old):
        raise Overtaken("The directory changed meanwhile, so nothing was saved. Try again.")
    if not await sql.switch(tx, old, version):
        raise Conflict
    await journal.add_swaps(tx, _rows(version, record.swaps, 0, is_guarded=True))
    await _sign(tx, version, await journal.base_of(tx, old), record)
    return version


async def _write(db: Database, directory: Directory, record: Record | None) -> int:
    async with db.transaction() as tx:
        version = await sql.begin_version(tx)
    for kind, entries in directory.tables().items():
        for part, start in enumerate(range(0, len(entries), _PART)):
            body = _dump(kind, entries[start : start + _PART])
            async with db.transaction() as tx:
                await sql.add_part(tx, version, kind, part, body)
            if len(entries) > _PART:
                await asyncio.sleep(_GAP)
    swaps = record.swaps if record and len(record.swaps) <= MOST_SWAPS else ()
    for start in range(0, len(swaps), _PART):
        rows = _rows(version, swaps[start : start + _PART], start, is_guarded=False)
        async with db.transaction() as tx:
            await journal.add_swaps(tx, rows)
        await asyncio.sleep(_GAP)
    return version


async def _sign(tx: Tx, version: int, base: int, record: Record) -> None:
    signed = {name: getattr(record, name) for name in ("who", "channel", "at", "files", "undoes")}
    await journal.add_change(tx, version=version, base=base, size=len(record.swaps), **signed)


def _dump(kind: str, entries: tuple[Any, ...]) -> str:
    return CODECS[kind].dump(_Part(entries), exclude_defaults=True)


def _rows(version: int, swaps: Sequence[Swap], start: int, is_guarded: bool) -> list[dict[str, Any]]:
    return [
        {
            "version": version,
            "place": place,
            "kind": swap.table,
            "subject": subject_of(swap.table, swap.sides[-1]),
            "before": swap.before and _dump(swap.table, (swap.before,)),
            "after": swap.after and _dump(swap.table, (swap.after,)),
            "is_guarded": is_guarded,
        }
        for place, swap in enumerate(swaps, start)
    ]


def subject_of(table: str, entry: Entry) -> str:
    """A digest, since PostgreSQL indexes no long text."""
    return sha256("\n".join([table, *identity(entry)]).encode()).hexdigest()[:24]


def swap_in(row: Row) -> Swap:
    before, after = (body and CODECS[row.kind].load(body).items[0] for body in (row.before, row.after))
    return Swap(row.kind, before, after)


async def load(db: Database, known: tuple[int, Directory] | None = None) -> tuple[int, Directory]:
    """The directory in force, and its version. If only edits came after a `known` one, only they are read."""
    while True:
        async with db.transaction() as tx:
            version = await sql.in_force(tx)
            base = await journal.base_of(tx, version)
            known = known if known and base <= known[0] < version else None
            parts = [] if known else await sql.parts_of(tx, base)
            edits = await journal.edits_between(tx, known[0] if known else base, version)
        tables: dict[str, list[Any]] = defaultdict(list)
        for kind, part in parts:
            async with db.transaction() as tx:
                body = await sql.read_part(tx, base, kind, part)
            tables[kind] += CODECS[kind].load(body).items if body else ()
        async with db.transaction() as tx:
            if await sql.in_force(tx) == version:
                break
    start = known[1] if known else await asyncio.to_thread(Directory, **tables)
    return version, await asyncio.to_thread(swapped, start, map(swap_in, edits))
