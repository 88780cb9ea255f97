"""Times the paperwork of a six-unit mission, and how long making it keeps the event loop from a page.

python -m benchmarks.paperwork [--lines 200] [--out DIR]
"""

import argparse
import asyncio
import gc
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import structlog

from benchmarks.rig.scene import RUNCARD
from benchmarks.rig.tables import print_table
from bot.drill.stage import Stage
from bot.paperwork.files import every_file

NUMBER = "26-0001"
RUNS = 5
TICK = 0.005
UNITS = {"Orange County Shift": "BC4 E51 E52", "Orlando Shift": "E1 E7", "Winter Park Shift": "E61"}
REQUEST = (
    "BOX 5-001 brush fire at 17R MM 55 30; staging Heritage Park; officer BC Doe; radio B4; "
    "mission structure protection; GO"
)


async def play(stage: Stage, lines: int) -> None:
    await stage.text("Osceola Fire Chief", REQUEST)
    for officer, units in UNITS.items():
        code = re.findall(r"YES (\d+)", stage.texts(officer)[0])[0]
        await stage.text(officer, f"YES {code} {units} ETA 30")
    for report in ("TEAM ENROUTE", "ALL STAGED"):
        await stage.text("Orange County Shift", report)
    for line in range(lines):
        await stage.text("Orlando Shift", f"LOG E7 checked the homes at {line + 1} Pine Ct, no damage")
        await stage.wait(3)
    await stage.text("Osceola Fire Chief", "RELEASE")
    for officer in UNITS:
        await stage.text(officer, "HOME")


async def watch(delays: list[float]) -> None:
    while True:
        before = time.perf_counter()
        await asyncio.sleep(TICK)
        delays.append(time.perf_counter() - before - TICK)


async def measure(lines: int, out: Path) -> None:
    async with Stage() as stage:
        await play(stage, lines)
        assert stage.bot
        gc.freeze()  # as `runcard serve` does
        engine, times, delays = stage.bot.engine, [], []
        watcher = asyncio.create_task(watch(delays))
        await asyncio.sleep(3)
        at_rest = max(delays)
        delays.clear()
        for _ in range(RUNS):
            start = time.perf_counter()
            files = await every_file(engine.database, NUMBER, engine.catalog)
            times.append(time.perf_counter() - start)
        watcher.cancel()
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        size = sum(len(content) for _, content in files) / 1024
        rows = [
            (
                f"All {len(files)} files ({size:.0f} KiB), median of {RUNS}",
                f"{statistics.median(times):.2f} s",
            ),
            (
                "Longest wait of the event loop meanwhile",
                f"{max(delays) * 1000:.0f} ms; {at_rest * 1000:.0f} ms at rest",
            ),
            ("Typst's own process, at most", f"{peak:.0f} MiB"),
        ]

        command = [sys.executable, *RUNCARD, "paperwork", NUMBER, "--out", out]
        start = time.perf_counter()
        environment = os.environ | {"DATABASE_URL": stage.settings.database_url}
        await asyncio.to_thread(subprocess.run, command, env=environment, check=True, capture_output=True)
        rows.append(("`runcard paperwork` with its start, one run", f"{time.perf_counter() - start:.2f} s"))
    print_table(["Measure", "Result"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=0, help="LOG lines from one unit")
    parser.add_argument("--out", type=Path, help="where to keep the files")
    options = parser.parse_args()
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger("warning"))
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(measure(options.lines, options.out or Path(folder)))


if __name__ == "__main__":
    main()
