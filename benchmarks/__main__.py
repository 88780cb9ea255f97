"""`make bench`: the tables of docs/performance.md but the profile and the faults, each in its own process."""

import os
import platform
import subprocess
import sys
import time

PARTS = {
    "Paging": "speed",
    "Paging, on PostgreSQL": "speed --postgres",
    "The surge that it keeps up with": "speed surge --missions 600",
    "The same, on PostgreSQL": "speed surge --missions 500 --postgres",
    "Texts and segments": "texts",
    "The board": "board",
    "Importing the directory": "directory",
    "Paperwork": "paperwork",
    "Reading a text": "parsers",
    "The box from the place": "box_areas",
}


def main() -> None:
    began = time.monotonic()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    failed = False
    for title, module in PARTS.items():
        print(f"\n## {title}\n", flush=True)
        failed |= subprocess.run([sys.executable, "-m", *f"benchmarks.{module}".split()]).returncode != 0
        print(f"\nLoad average: {os.getloadavg()[0]:.1f}.")
    print(f"\nIt took {(time.monotonic() - began) / 60:.1f} minutes.")
    sys.exit(failed)


if __name__ == "__main__":
    main()
