"""Times `runcard import` on a made-up directory, and how long it keeps a bot from its database.

python -m benchmarks.directory [--agencies 30000]
"""

import argparse
import asyncio
import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from datetime import date
from functools import partial
from pathlib import Path

from benchmarks.rig.scene import RUNCARD
from benchmarks.rig.tables import print_table
from bot.directory import editing, storage
from bot.directory.model import Agency, Card, CardRow, Contact, Directory, Stock
from bot.directory.workbook import write_workbook
from bot.directory.writing import export_csv, rows_for
from bot.drill.stage import Stage
from bot.engine import edits
from bot.flows.model.people import Actor, Address
from bot.plans import load_plan
from store import counters
from store.database import Database, opened

PACE = 0.02  # seconds between the stand-in bot's transactions
RUNS = (  # what is timed, its files and its database
    ("the agencies alone", "csv/agencies.csv", "first"),
    ("all four tables as CSV", "csv", "second"),
    ("the same again, unchanged", "csv", "second"),
    ("all four tables as xlsx", "xlsx", "third"),
)
EDITS = (
    ("An edit of one phone", "contacts", {"mobile": "407 555 0199"}),
    ("An edit of one card", "cards", {"staging": "The park"}),
)


def write_files(count: int, folder: Path) -> None:
    """Two contacts and two inventory lines an agency, and a six-position card for every tenth."""
    plan = load_plan("florida")
    counties = plan.area_names("county")
    agencies, contacts, cards, inventory = [], [], [], []
    for n in range(count):
        id = f"A{n}"
        county = counties[n % len(counties)]
        agencies.append(
            Agency(id, f"District {n} Fire Dept", area=county, opted_in=True, location=(28.5, -81.3))
        )
        for post, role in enumerate(("chief", "duty officer")):
            # Every number differs, as in a real file. None is ever dialed.
            mobile = f"+1407{2_000_000 + 2 * n + post}"
            contacts.append(Contact(f"District {n} {role}", id, (role,), mobile=mobile))
        inventory += [Stock(id, "Engine", 4, 2, 1), Stock(id, "Strike Team Leader", 2, 1)]
        if n % 10 == 0:
            rows = tuple(
                CardRow(resource, tuple(f"A{(n + 3 * row + rung) % count}" for rung in (1, 2, 3)))
                for row, resource in enumerate(["Strike Team Leader", *["Engine"] * 5])
            )
            cards.append(Card(f"5-{n:05}", id, rows, "Engine Strike Team", effective=date(2025, 1, 1)))
    directory = Directory(agencies, contacts, cards, inventory)
    export_csv(directory, plan, folder / "csv")
    write_workbook(directory, plan, folder / "xlsx" / "directory.xlsx")


def run_import(source: Path, url: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor, and peak megabytes."""
    started = time.perf_counter()
    environment = os.environ | {"DATABASE_URL": url, "RUNCARD_PLAN": "florida"}
    process = subprocess.Popen(
        [sys.executable, *RUNCARD, "import", source], env=environment, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit("The import failed.")
    megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes


async def waits_during(work: asyncio.Future[object], db: Database) -> str:
    """How late a bot's writing transactions end while the work goes on."""
    waits = []
    while not work.done():
        due = time.perf_counter() + PACE
        await asyncio.sleep(PACE)
        async with db.transaction() as tx:
            await counters.bump(tx, "benchmark")
        waits.append((time.perf_counter() - due) * 1000)
    waits.sort()
    return f"{waits[len(waits) // 2]:.0f} ms, {waits[-1]:.0f} ms"


async def edit_in(directory: Directory) -> list[tuple[str, str, str, str, str]]:
    """From a form's cells until the bot pages by them."""
    rows = []
    keeper = Contact("Webmaster", roles=("administrator",), mobile="+14075550198")
    actor = Actor(keeper.key, keeper.name, keeper.key, Address("console", keeper.key), (keeper,))
    async with Stage(directory, slack="off") as stage:
        assert stage.bot is not None
        engine, names = stage.bot.engine, editing.names_in(directory)
        gc.freeze()  # as `runcard serve` does
        for label, table, cells in EDITS:
            old = engine.directory.tables()[table][-1]
            first, *rest = rows_for(old, names)
            typed = partial(editing.typed, engine.directory, engine.plan, table, [first | cells, *rest], old)
            started, used = time.perf_counter(), time.process_time()
            work = asyncio.ensure_future(edits.edit(engine, actor, lambda _, typed=typed: typed()))
            waits = await waits_during(work, engine.database)
            work.result()
            seconds, processor = time.perf_counter() - started, time.process_time() - used
            rows.append((label, f"{seconds:.1f} s", f"{processor:.1f} s", "", waits))
    return rows


async def measure(folder: Path) -> None:
    rows = []
    for label, source, database in RUNS:
        url = f"sqlite:///{folder / database}.db"
        async with opened(url) as db:
            work = asyncio.ensure_future(asyncio.to_thread(run_import, folder / source, url))
            waits = await waits_during(work, db)
        seconds, processor, megabytes = work.result()
        rows.append(
            (
                label[0].upper() + label[1:],
                f"{seconds:.1f} s",
                f"{processor:.1f} s",
                f"{megabytes:.0f} MB",
                waits,
            )
        )
    async with opened(url) as db:
        started = time.perf_counter()
        waits = await waits_during(asyncio.ensure_future(storage.load(db)), db)
        rows.append(("The bot loads it", f"{time.perf_counter() - started:.1f} s", "", "", waits))
        rows += await edit_in((await storage.load(db))[1])
    print_table(["Import", "Time", "Processor", "Peak memory", "The bot's transaction: median, worst"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--agencies", type=int, default=30_000)
    count = parser.parse_args().agencies
    with tempfile.TemporaryDirectory() as folder:
        # In a process of its own: a child's peak memory starts from its parent's.
        writer = multiprocessing.Process(target=write_files, args=(count, Path(folder)))
        writer.start()
        writer.join()
        asyncio.run(measure(Path(folder)))


if __name__ == "__main__":
    main()
