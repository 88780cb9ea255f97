"""An import, from the command line or the console: what the files would change, and then all of it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Self
from zoneinfo import ZoneInfo

from bot.directory import storage
from bot.directory.changes import Change, Swap, Verb, swapped, swaps_between
from bot.directory.checks import audit
from bot.directory.editing import Refused, require_whole
from bot.directory.findings import Finding
from bot.directory.merging import Edit, Merger, merge, netted
from bot.directory.model import Directory
from bot.directory.reading import Track, read_directory
from bot.directory.report import Report, counted, listed
from bot.engine import texted_changes
from bot.engine.changes_in_words import signed
from bot.engine.texted import FILES_WIN, Texted, line_for
from bot.engine.texted_changes import Dated
from bot.errors import RuncardError
from bot.plans import Plan
from store import journal
from store.database import Database, Tx

_DONE: dict[Verb, str] = {"add": "Added", "change": "Changed", "remove": "Removed"}


@dataclass(frozen=True)
class Listed:
    """The directory in force, with what people have done to it that files may not know of."""

    version: int
    directory: Directory
    texted: Texted
    edits: list[Edit]

    @classmethod
    async def load(cls, db: Database, plan: Plan, now: datetime) -> Self:
        version, directory = await storage.load(db)
        async with db.snapshot() as tx:
            facts, rows = await texted_changes.in_force(tx), await journal.guarded(tx)
        edits = (Edit(storage.swap_in(r), r.who, r.channel, r.at, ((r.version, r.place),)) for r in rows)
        return cls(version, directory, Texted(facts, plan, now), netted(edits))

    def prepare(
        self,
        paths: Sequence[Path],
        *,
        add: bool,
        files_win: bool,
        box_property: str = "",
        track: Track = lambda items, label: items,
    ) -> "Import":
        """Writes nothing. Raises with every problem of the files, or `WhichProperty` for a map."""
        report = Report()
        files = read_directory(
            paths,
            self.texted.plan,
            self.directory,
            add=add,
            box_property=box_property,
            report=report,
            track=track,
        )
        merger = merge(self.edits, self.directory, files, set() if add else report.tables)
        lines = self._differing(merger, files, files_win)
        directory, released = files, [*merger.settled, *(edit for edit, _ in merger.differing if files_win)]
        if merger.kept and not files_win:
            try:
                require_whole(files, merger.kept)
            except Refused as refusal:
                why = "Nothing was loaded, because the files do not fit what has been edited since:"
                raise RuncardError(
                    "\n".join([why, *(f"  {m.text}" for m in refusal.mistakes), *lines])
                ) from None
            directory = swapped(files, merger.kept)
        cleared, texted = self.texted.settle(directory, report.tables, files_win)
        return Import(
            self,
            directory,
            swaps_between(self.directory, directory),
            names=[path.resolve().name for path in paths],
            notes=report.notes,
            overridden=lines + texted,
            kept=0 if files_win else len(merger.differing),
            cleared=cleared,
            released=[place for edit in released for place in edit.places],
            adds_only=add,
        )

    def _differing(self, merger: Merger, files: Directory, files_win: bool) -> list[str]:
        if not merger.differing:
            return []
        count = counted(len(merger.differing), "edit")
        keep = f"Keep {count}, though the files differ{FILES_WIN}:"
        lines = [f"Undo {count}, as the files win:" if files_win else keep]
        for edit, by_files in merger.differing:
            what = in_words(edit.swap.told(self.directory, self.directory, self.texted.plan))
            theirs = by_files.told(self.directory, files)
            would = "; ".join(theirs.details) or ("still list it" if by_files.after else "do not list it")
            lines += [
                f"  {signed(what, edit.who, edit.channel, edit.at, self.texted.plan)}",
                f"      the files: {would}",
            ]
        return lines


@dataclass(frozen=True)
class Import:
    current: Listed
    directory: Directory
    swaps: list[Swap]
    names: list[str]  # of the files
    notes: list[str]
    overridden: list[str]  # lines on the edits and changes by text that the files bear on
    kept: int  # edits that differ from the files, and stand
    cleared: list[Dated]
    released: list[journal.Place]
    adds_only: bool

    @cached_property
    def changes(self) -> list[Change]:
        return [
            swap.told(self.current.directory, self.directory, self.current.texted.plan) for swap in self.swaps
        ]

    @property
    def removals(self) -> int:
        """With --add, all that can go is a registry entry that an agency's own row replaces."""
        return 0 if self.adds_only else sum(not swap.after for swap in self.swaps)

    def audit(self) -> list[Finding]:
        texted = self.current.texted
        today = texted.now.astimezone(ZoneInfo(texted.plan.timezone)).date()
        return audit(texted.over(self.directory, but=self.cleared), texted.plan, today)

    async def save(self, db: Database, who: str, channel: str) -> int:
        """Raises `Overtaken`."""
        now, verbs = self.current.texted.now, Counter(change.verb for change in self.changes)
        summary = {str(verb): verbs[verb] for verb in _DONE} | {"files": self.names}

        async def also(tx: Tx) -> None:
            await texted_changes.record_import(tx, summary, self.cleared, who, now, channel)
            await journal.release(tx, self.released)

        record = storage.Record(self.swaps, who, channel, now, listed(self.names))
        return await storage.save(db, self.directory, self.current.version, also, record)

    async def release(self, db: Database) -> None:
        """For an import that changes nothing, and yet shows that the files have caught up with an edit."""
        async with db.transaction() as tx:
            await journal.release(tx, self.released)


def in_words(change: Change) -> str:
    return f"{_DONE[change.verb]} {change.subject}" + (
        f": {'; '.join(change.details)}" * bool(change.details)
    )


async def history(db: Database, plan: Plan) -> list[str]:
    """Oldest first."""
    version, directory = await storage.load(db)
    async with db.snapshot() as tx:
        facts, edits = await texted_changes.history(tx), await journal.edits_between(tx, 0, version)
        undone = [row for row in await journal.latest(tx, version + 1, version) if row.undoes and row.files]
    lines = [(dated[0], line_for(dated, directory, plan)) for dated in facts]
    said = [(row, in_words(storage.swap_in(row).told(directory, directory, plan))) for row in edits]
    said += [(row, f"Undid the import of {row.files}") for row in undone]
    lines += [(row.at, signed(what, row.who, row.channel, row.at, plan)) for row, what in said]
    return [line for _, line in sorted(lines, key=lambda dated: dated[0]) if line]
