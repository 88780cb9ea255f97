"""`runcard rates`."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import date
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from bot.cli.directory import plan_in_force
from bot.errors import RuncardError
from bot.settings import Settings
from store.database import Tx, opened

app = typer.Typer(help="The dated tables of equipment rates that price a claim.", no_args_is_help=True)

_T = TypeVar("_T")


@app.command("list")
def list_(codes: Annotated[bool, typer.Option("--codes", help="Show every rate too.")] = False) -> None:
    """List the tables. A mission is priced from the latest that had begun when it opened."""
    from bot.directory.report import counted
    from bot.paperwork import rates

    deployments = plan_in_force().deployments.values()
    tables = _run(lambda tx: rates.known(tx, {each.billing.rates for each in deployments if each.billing}))
    for table in tables:
        source = "the plan's own" if table.is_shipped else "imported"
        print(f"As of {table.as_of}: {counted(len(table.rates), 'rate')}, {source}")
        for code, rate in table.rates.items() if codes else ():
            price = f"missing ({rate.fault})" if rate.fault else f"${rate.dollars} per {rate.unit}"
            print(f"  {code}  {price:<22}  {rate.equipment}")
    if not tables:
        print("There are no rates. Load some with `runcard rates import FILE --as-of DATE`.")


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="CSV or a workbook: Cost Code, Equipment, Unit and Rate.")],
    as_of: Annotated[str, typer.Option(metavar="DATE", help="The day from which the rates apply.")] = "",
) -> None:
    """Load a table, all or nothing. It replaces one of the same day."""
    from bot.directory.report import Report, counted
    from bot.paperwork import rates

    report = Report()
    table = rates.read_schedule(file, _day(as_of) if as_of else None, report)
    replaced = _run(lambda tx: rates.save(tx, table))
    for note in report.notes:
        print(note)
    instead = ", in place of the table of that day" if replaced else ""
    print(f"Loaded {counted(len(table.rates), 'rate')} as of {table.as_of}{instead}.")


@app.command()
def remove(as_of: Annotated[str, typer.Argument(metavar="DATE", help="The table's day.")]) -> None:
    """Remove an imported table."""
    from store import rates

    day = _day(as_of)
    if not _run(lambda tx: rates.remove(tx, day)):
        raise RuncardError(f"No table was imported as of {day}. `runcard rates list` shows their days.")
    print(f"Removed the rates as of {day}.")


def _day(typed: str) -> date:
    from bot.directory.entries.values import day
    from bot.directory.report import Unreadable

    try:
        return day(typed)
    except Unreadable as why:
        raise RuncardError(f'"{typed}" {why}.') from None


def _run(job: Callable[[Tx], Awaitable[_T]]) -> _T:
    async def in_a_transaction() -> _T:
        async with opened(Settings.load().database_url) as database, database.transaction() as tx:
            return await job(tx)

    return asyncio.run(in_a_transaction())
