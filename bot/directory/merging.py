"""Edits that an import would undo. They are kept field by field, so the files' other changes still load."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.directory.changes import Entry, Swap, identity
from bot.directory.editing import Finder, closest
from bot.directory.model import Contact, Directory, RunningCard, Turn
from store.journal import Place


@dataclass(frozen=True)
class Edit:
    """All that has been done to one entry since the files last agreed with it, signed by the last editor."""

    swap: Swap
    who: str
    channel: str
    at: datetime
    places: tuple[Place, ...]


@dataclass
class Merger:
    kept: list[Swap] = field(default_factory=list)  # what brings the files in line with the edits
    differing: list[tuple[Edit, Swap]] = field(default_factory=list)  # each with what the files would do
    settled: list[Edit] = field(default_factory=list)  # the files have caught up, or it no longer stands


def netted(edits: Iterable[Edit]) -> list[Edit]:
    """Oldest first. An edit and its undoing come to nothing."""
    ends: dict[tuple[Entry, bool], Edit] = {}  # by the entry that each left, or else took away
    for edit in edits:
        swap = edit.swap
        if earlier := ends.pop((swap.sides[0], bool(swap.before)), None):
            swap = replace(swap, before=earlier.swap.before)
            edit = replace(edit, swap=swap, places=earlier.places + edit.places)
        if swap.before != swap.after:
            ends[swap.sides[-1], bool(swap.after)] = edit
    return list(ends.values())


def merge(edits: Iterable[Edit], current: Directory, files: Directory, whole_tables: set[str]) -> Merger:
    """`files` is what the import would load. It agrees with a removal only if it gives the table whole."""
    merger, ours, theirs = Merger(), Finder(current), Finder(files)
    mended: dict[Entry, Entry | None] = {}
    for edit in edits:
        swap, table = edit.swap, edit.swap.table
        live = closest(swap.after, ours(table, swap.after)) if swap.after else None
        fields = [name for name in swap.fields if live and getattr(live, name) == getattr(swap.after, name)]
        if swap.after and not fields:
            merger.settled.append(edit)
            continue
        rivals = [e for e in _like(swap, theirs, files) if e == live or e not in ours(table, e)]
        # With --add, the old name of what was renamed comes back beside the new.
        strays = [e for e in rivals if live and identity(e) != identity(live)]
        listed = closest(swap.sides[0], strays or rivals)
        start = mended.get(listed, listed) if listed else None
        wanted = replace(start, **{name: getattr(live, name) for name in fields}) if start and live else live
        if wanted != listed:
            merger.differing.append((edit, Swap(table, wanted, listed)))
            merger.kept += [Swap(table, live, None)] * (bool(strays) and live in rivals)
            merger.kept += [Swap(table, start, wanted)] * (start != wanted)
            mended |= {listed: wanted} if listed else {}
        elif table in whole_tables or _was_read(listed, live):
            merger.settled.append(edit)
    return merger


def _was_read(listed: Entry | None, live: Entry | None) -> bool:
    """What an import only keeps is the very same object, but for the two kinds that it checks and copies."""
    return bool(listed) and listed is not live and not isinstance(listed, Turn | RunningCard)


def _like(swap: Swap, find: Finder, files: Directory) -> Iterator[Entry]:
    for side in swap.sides:
        yield from find(swap.table, side)
        if isinstance(side, Contact):  # the same phone at the same post under another name
            post = side.agency, side.area, side.key
            yield from (c for c in files.contacts_at(side.key) if (c.agency, c.area, c.key) == post)
