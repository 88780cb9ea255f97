"""The commands that load, write out, audit and print the directory."""

import asyncio
import gc
import getpass
import sys
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar
from zoneinfo import ZoneInfo

import typer

from bot.directory.changes import NOUNS, Change
from bot.directory.model import Directory
from bot.directory.report import counted, listed
from bot.errors import RuncardError

if TYPE_CHECKING:
    from rich.progress import Progress

    from bot.directory.findings import Finding
    from bot.plans import Plan
    from store.database import Database

_WORKBOOK = "directory.xlsx"
_SHOWN = 10  # changes of one kind to one table, outside a dry run

_T = TypeVar("_T")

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
    files_win: Annotated[bool, typer.Option("--files-win", help="Undo edits and texts that differ.")] = False,
    box_property: Annotated[
        str, typer.Option("--box-property", metavar="NAME", help="A map's property with the box numbers.")
    ] = "",
) -> None:
    """Load spreadsheets and box maps into the directory: all or nothing."""
    from bot.engine.imports import Listed
    from bot.engine.texted_changes import CHANNEL

    if add and remove:
        raise RuncardError("--add keeps what the files do not list and --remove removes it. Choose one.")
    plan = plan_in_force()
    current = _on_database(lambda db: Listed.load(db, plan, datetime.now(UTC)))
    with _progress() as progress:
        ready = current.prepare(
            paths,
            add=add,
            files_win=files_win,
            box_property=box_property,
            track=lambda items, label: progress.track(items, description=label),
        )
    for note in ready.notes:
        _say(f"Note: {note}")
    _show_changes(ready.changes, most=None if dry_run else _SHOWN)
    for line in ready.overridden:
        _say(line)
    if not (ready.swaps or ready.cleared):
        if not dry_run:
            _on_database(ready.release)
        _say(
            "No changes: "
            + ("the directory stays as it is." if ready.kept else "the directory already holds this.")
        )
    elif dry_run:
        _say("Dry run: nothing was loaded." + (" Removing will need --remove." if ready.removals else ""))
    elif ready.removals and not remove:
        raise RuncardError(
            f"Nothing was loaded, because it would remove {counted(ready.removals, 'entry', 'entries')}. "
            "Import again with --remove if that is meant, or with --add to keep what the files do not list."
        )
    else:
        with _progress() as progress:
            progress.add_task("Saving", total=None)
            _on_database(lambda db: ready.save(db, _user(), CHANNEL))
        _say(f"Loaded. The directory has {_sizes(ready.directory)}.")
    findings = ready.audit()
    _say(f"Check: {_tally(findings)}" + (" `runcard check` lists them." if findings and not dry_run else ""))
    for finding in [finding for finding in findings if finding.is_error][: None if dry_run else 3]:
        _say(f"  {finding.text}")


def export(
    folder: Folder,
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Write one workbook, to edit in Excel.")] = False,
) -> None:
    """Write the directory as CSV files that import to the same directory."""
    from bot.directory.writing import export_csv, export_map

    plan, (_, directory) = plan_in_force(), _load()
    with _writing(folder):
        if xlsx:
            from bot.directory.workbook import write_workbook

            write_workbook(directory, plan, folder / _WORKBOOK)
            written = [folder / _WORKBOOK, *export_map(directory, folder)]
        else:
            export_csv(directory, plan, folder)
            written = [folder]
    _say(f"Wrote {_sizes(directory)} to {listed(map(str, written))}.")


def init(folder: Folder) -> None:
    """Write an empty workbook to fill in, with drop-downs."""
    from bot.directory.workbook import write_workbook

    path = folder / _WORKBOOK
    with _writing(folder):
        if path.exists():
            raise RuncardError(f"{path} already exists, and may hold someone's work. Choose another folder.")
        write_workbook(Directory(), plan_in_force(), path)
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
    """List every edit, change by text and import, oldest first, with who made it."""
    from bot.engine.imports import history

    plan = plan_in_force()
    for line in _on_database(lambda db: history(db, plan)) or [
        "Nothing has been imported or changed by text."
    ]:
        _say(line)


def _as_it_stands() -> "tuple[Plan, Directory]":
    from bot.engine.imports import Listed

    plan = plan_in_force()
    current = _on_database(lambda db: Listed.load(db, plan, datetime.now(UTC)))
    return plan, current.texted.over(current.directory)


def plan_in_force() -> "Plan":
    from bot.engine import area
    from bot.settings import Settings

    return _on_database(lambda db: area.plan_in(db, Settings.load()))


def _load() -> tuple[int, Directory]:
    from bot.directory import storage

    return _on_database(storage.load)


def _on_database(job: "Callable[[Database], Awaitable[_T]]") -> _T:
    from bot.settings import Settings
    from store.database import opened

    async def run() -> _T:
        async with opened(Settings.load().database_url) as db:
            return await job(db)

    return asyncio.run(run())


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "an unnamed user"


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
        _say(f"{verb.title()} {counted(count, *NOUNS[table])}:")
        shown = [change for change in changes if (change.verb, change.table) == (verb, table)][:most]
        for change in shown:
            _say("\n      ".join([f"  {change.subject}", *change.details]))
        if count > len(shown):
            _say(f"  and {count - len(shown):,} more")


def _sizes(directory: Directory) -> str:
    sizes = {table: len(entries) for table, entries in directory.tables().items()}
    return listed(
        counted(size, *NOUNS[table])
        for table, size in sizes.items()
        if size or table in ("agencies", "contacts", "cards", "inventory")
    )


def _tally(findings: "list[Finding]") -> str:
    errors = sum(finding.is_error for finding in findings)
    return f"{counted(errors, 'error')} and {counted(len(findings) - errors, 'warning')}."
