"""The commands that load, write out, audit and print the directory."""

import asyncio
import gc
import sys
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from bot.directory.changes import Change, compare
from bot.directory.model import Directory
from bot.directory.report import Report, counted, listed
from bot.errors import RuncardError

if TYPE_CHECKING:
    from rich.progress import Progress

    from bot.directory.findings import Finding
    from bot.plans import Plan
    from store.database import Tx

_WORKBOOK = "directory.xlsx"
_NOUNS = {
    "agencies": ("agency", "agencies"),
    "contacts": ("contact", "contacts"),
    "cards": ("card", "cards"),
    "inventory": ("inventory line", "inventory lines"),
    "areas": ("area", "areas"),
    "rotations": ("rotation turn", "rotation turns"),
    "task_forces": ("task force", "task forces"),
    "running_cards": ("running card", "running cards"),
}
_SHOWN = 10  # changes of one kind to one table, outside a dry run

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write to.")]


@contextmanager
def _without_collector() -> Iterator[None]:
    """A big import makes a million objects and no cycles. Python would search them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_collector()
def import_(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, or folders of them.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show every change and load nothing.")] = False,
    remove: Annotated[bool, typer.Option("--remove", help="Remove what a table no longer lists.")] = False,
    add: Annotated[bool, typer.Option("--add", help="Keep what a table does not list.")] = False,
    files_win: Annotated[bool, typer.Option("--files-win", help="Undo changes by text that differ.")] = False,
) -> None:
    """Load spreadsheets into the directory: all or nothing."""
    from bot.cli.texted import Texted
    from bot.directory.checks import audit
    from bot.directory.reading import read_directory

    if add and remove:
        raise RuncardError("--add keeps what the files do not list and --remove removes it. Choose one.")
    plan, report = _plan(), Report()
    version, current = _load()
    with _progress() as progress:
        directory = read_directory(
            paths,
            plan,
            current,
            add=add,
            report=report,
            track=lambda items, label: progress.track(items, description=label),
        )
    for note in report.notes:
        _say(f"Note: {note}")
    changes = compare(current, directory)
    texted = Texted.load(plan)
    _show_changes(changes, most=None if dry_run else _SHOWN)
    # With --add, all that can go is a registry entry that an agency's own row replaces.
    removals = 0 if add else sum(change.verb == "remove" for change in changes)
    cleared, lines = texted.settle(directory, report.tables, files_win)
    for line in lines:
        _say(line)
    if not (changes or cleared):
        _say("No changes: the directory already holds this.")
    elif dry_run:
        _say("Dry run: nothing was loaded." + (" Removing will need --remove." if removals else ""))
    elif removals and not remove:
        raise RuncardError(
            f"Nothing was loaded, because it would remove {counted(removals, 'entry', 'entries')}. "
            "Import again with --remove if that is meant, or with --add to keep what the files do not list."
        )
    else:
        with _progress() as progress:
            progress.add_task("Saving", total=None)
            _save(directory, version, texted.recorder(paths, changes, cleared))
        _say(f"Loaded. The directory has {_sizes(directory)}.")
    findings = audit(texted.over(directory, but=cleared), plan, _today(plan))
    _say(f"Check: {_tally(findings)}" + (" `runcard check` lists them." if findings and not dry_run else ""))
    for finding in [finding for finding in findings if finding.is_error][: None if dry_run else 3]:
        _say(f"  {finding.text}")


def export(
    folder: Folder,
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Write one workbook, to edit in Excel.")] = False,
) -> None:
    """Write the directory as CSV files that import to the same directory."""
    plan, (_, directory) = _plan(), _load()
    with _writing(folder):
        if xlsx:
            from bot.directory.workbook import write_workbook

            write_workbook(directory, plan, folder / _WORKBOOK)
        else:
            from bot.directory.writing import export_csv

            export_csv(directory, plan, folder)
    _say(f"Wrote {_sizes(directory)} to {folder / _WORKBOOK if xlsx else folder}.")


def init(folder: Folder) -> None:
    """Write an empty workbook to fill in, with drop-downs."""
    from bot.directory.workbook import write_workbook

    path = folder / _WORKBOOK
    with _writing(folder):
        if path.exists():
            raise RuncardError(f"{path} already exists, and may hold someone's work. Choose another folder.")
        write_workbook(Directory(), _plan(), path)
    _say(f"Wrote {path}. Fill in its sheets, Agencies first, then run `runcard import {path}`.")


def check() -> None:
    """Say what would go wrong tonight, worst first. Exits 1 on an error."""
    from bot.directory.checks import audit

    plan, directory = _as_it_stands()
    findings = audit(directory, plan, _today(plan))
    for finding in findings:
        _say(f"{'ERROR  ' if finding.is_error else 'warning'} {finding.text}")
    forces = f" and {counted(len(directory.task_forces), 'task force')}" if plan.running_cards else ""
    total = len(directory.cards) + len(directory.running_cards)
    _say(f"Checked {counted(total, 'card')}{forces}: {_tally(findings)}")
    if any(finding.is_error for finding in findings):
        raise typer.Exit(1)


def cards(out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")]) -> None:
    """Print each run card and running card as a PDF, with its phone numbers."""
    from bot.directory.paper import print_cards

    plan, directory = _as_it_stands()
    if not (total := len(directory.cards) + len(directory.running_cards)):
        raise RuncardError("The directory has no run cards to print. Load some with `runcard import`.")
    with _writing(out), _progress() as progress:
        printing = print_cards(directory, plan, out, _today(plan))
        written = set(progress.track(printing, total=total, description="Printing"))
    _say(f"Wrote {counted(len(written), 'card')} to {out}.")
    if stale := sorted(
        path.name for path in {*out.glob("*-box-*.pdf"), *out.glob("*-running-card*.pdf")} - written
    ):
        _say(f"Note: {out} also holds cards that are no longer in the directory: {listed(stale)}.")


def changes() -> None:
    """List every change by text and every import, oldest first, with who made it."""
    from bot.cli.texted import history

    for line in history(_load()[1], _plan()) or ["Nothing has been imported or changed by text."]:
        _say(line)


def _as_it_stands() -> "tuple[Plan, Directory]":
    from bot.cli.texted import Texted

    plan = _plan()
    return plan, Texted.load(plan).over(_load()[1])


def _plan() -> "Plan":
    from bot.plans import load_plan
    from bot.settings import Settings

    return load_plan(Settings.load().runcard_plan)


def _load() -> tuple[int, Directory]:
    from bot.directory import storage
    from bot.settings import Settings
    from store.database import opened

    async def load() -> tuple[int, Directory]:
        async with opened(Settings.load().database_url) as db:
            return await storage.load(db)

    return asyncio.run(load())


def _save(directory: Directory, replacing: int, also: "Callable[[Tx], Awaitable[None]]") -> None:
    from bot.directory import storage
    from bot.settings import Settings
    from store.database import opened

    async def save() -> None:
        async with opened(Settings.load().database_url) as db:
            await storage.save(db, directory, replacing, also)

    asyncio.run(save())


def _today(plan: "Plan") -> date:
    return datetime.now(ZoneInfo(plan.timezone)).date()


def _progress() -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    return Progress(console=console, transient=True, disable=not console.is_terminal)


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RuncardError(
            f"{error.filename or folder} cannot be written: {error.strerror}. "
            "Choose another folder, or close the file if it is open."
        ) from None


def _say(text: str) -> None:
    """A name that the terminal cannot show is no reason to stop."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def _show_changes(changes: list[Change], most: int | None) -> None:
    for (verb, table), count in Counter((change.verb, change.table) for change in changes).items():
        _say(f"{verb.title()} {counted(count, *_NOUNS[table])}:")
        shown = [change for change in changes if (change.verb, change.table) == (verb, table)][:most]
        for change in shown:
            _say("\n      ".join([f"  {change.subject}", *change.details]))
        if count > len(shown):
            _say(f"  and {count - len(shown):,} more")


def _sizes(directory: Directory) -> str:
    sizes = {table: len(entries) for table, entries in directory.tables().items()}
    return listed(
        counted(size, *_NOUNS[table])
        for table, size in sizes.items()
        if size or table in ("agencies", "contacts", "cards", "inventory")
    )


def _tally(findings: "list[Finding]") -> str:
    errors = sum(finding.is_error for finding in findings)
    return f"{counted(errors, 'error')} and {counted(len(findings) - errors, 'warning')}."
