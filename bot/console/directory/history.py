"""Who changed what and when, and taking a change back."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from aiohttp import web

from bot.console.directory.shelf import Shelf
from bot.console.site import Console, Refused, Visit
from bot.directory import editing, storage
from bot.directory.changes import Change, Entry
from bot.directory.checks import audit_card
from bot.directory.findings import Finding
from bot.directory.model import Card
from bot.engine import edits
from bot.engine.changes_in_words import WAYS, local_time
from store import journal
from store.database import Record

_PAGE = 30  # changes
_SEARCHED = 500  # changes, for a page of those that are one person's to see
_MOST_TOLD = 500  # swaps of one change
_VERSION = "{version:[0-9]{1,15}}"


@dataclass
class Told:
    """One change, with the swaps of it that the viewer may see."""

    version: int
    who: str
    when: str
    way: str
    files: str
    size: int
    is_undo: bool
    changes: list[Change]
    findings: list[Finding] = field(default_factory=list)


def mount(console: Console) -> None:
    console.get("/directory/changes", _list)
    console.get(f"/directory/changes/{_VERSION}", _show)
    console.post(f"/directory/changes/{_VERSION}", _undo)


async def just_saved(shelf: Shelf) -> Told | bool:
    """The change that led to this page, and what `check` makes of a card in it. True if nothing changed."""
    saved = shelf.visit.request.query.get("saved", "")
    if not re.fullmatch("[1-9][0-9]{0,14}", saved):
        return saved == "0"
    async with shelf.visit.console.engine.database.snapshot() as tx:
        rows = await journal.swaps_between(tx, int(saved) - 1, int(saved), _MOST_TOLD)
    if not (rows and (told := _told(shelf, rows[0], rows)).changes):
        return False
    if isinstance(card := storage.swap_in(rows[0]).after, Card) and card in shelf.directory.cards_of(
        card.requester
    ):
        told.findings = (
            await asyncio.to_thread(audit_card, card, shelf.directory, shelf.plan)
            if shelf.keeper.keeps(card)
            else []
        )
    return told


async def about(shelf: Shelf, table: str, entry: Entry) -> list[Told]:
    """An entry's own latest changes, newest first."""
    async with shelf.visit.console.engine.database.snapshot() as tx:
        rows = await journal.swaps_about(tx, storage.subject_of(table, entry))
    told = (_told(shelf, row, [row]) for row in rows[::-1][:10])
    return [each for each in told if each.changes]


async def _list(visit: Visit) -> web.Response:
    shelf, before = Shelf(visit), visit.request.query.get("before", "")
    async with visit.console.engine.database.snapshot() as tx:
        changes = await journal.latest(
            tx, int(before) if re.fullmatch("[0-9]{1,15}", before) else 1 << 60, _SEARCHED
        )
        rows = await journal.edits_between(tx, changes[-1].version - 1, changes[0].version) if changes else []
    swaps = defaultdict(list)
    for row in rows:
        swaps[row.version].append(row)
    shown: list[Told] = []
    earlier = changes[-1].version if len(changes) == _SEARCHED else None
    for change in changes:
        if len(shown) == _PAGE:
            earlier = shown[-1].version
            break
        told = _told(shelf, change, swaps[change.version])
        shown += [told] * bool(told.changes or told.files)
    return shelf.page(
        "changes", table="changes", changes=shown, earlier=earlier, saved=await just_saved(shelf)
    )


async def _show(visit: Visit, status: int = 200, reasons: Sequence[str] = ()) -> web.Response:
    shelf, version = Shelf(visit), int(visit.request.match_info["version"])
    async with visit.console.engine.database.snapshot() as tx:
        change, undoing = await journal.change(tx, version), await journal.undoing(tx, version)
        rows = await journal.swaps_between(tx, version - 1, version)
    told = await asyncio.to_thread(_told, shelf, change, rows) if change else None
    if not (told and (told.changes or told.files)):
        raise Refused(404, "Your part of the directory has no such change.")
    undone = undoing and _told(shelf, undoing, [])
    return shelf.page("change", status, table="changes", told=told, undone=undone, reasons=reasons)


async def _undo(visit: Visit) -> web.Response:
    Shelf(visit)
    try:
        version = await edits.undo(
            visit.console.engine, visit.actor, int(visit.request.match_info["version"])
        )
    except edits.NotYours:
        return await _show(visit, 403, ["Some of that is not yours to change. Ask a coordinator to undo it."])
    except editing.Refused as refusal:
        return await _show(visit, 409, [mistake.text for mistake in refusal.mistakes][:20])
    return visit.see(f"/directory/changes?saved={version}")


def _told(shelf: Shelf, change: Record, rows: Sequence[Record]) -> Told:
    swaps = list(map(storage.swap_in, rows))
    seen = [swap for swap in swaps if any(map(shelf.keeper.keeps, swap.sides))][:_MOST_TOLD]
    return Told(
        change.version,
        change.who,
        local_time(change.at, shelf.plan),
        WAYS.get(change.channel, change.channel),
        change.files,
        change.size,
        bool(change.undoes),
        [swap.told(shelf.directory, shelf.directory, shelf.plan) for swap in seen],
    )
