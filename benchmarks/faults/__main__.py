"""Runs missions through real server processes while things break, and judges them from outside.

python -m benchmarks.faults [--faults 1000] [--seed 1] [--keep DIR] [--mute]
"""

import argparse
import asyncio
import math
import os
import sys
import time
from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks.faults import Round, play_on_both
from benchmarks.faults.judging import Verdict
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.tables import print_table

_IN_A_ROUND = 100  # faults
_PACE = 2  # seconds


def keep(played: Round, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, server in enumerate(played.site.servers):
        (folder / f"server-{number}.log").write_text("".join(server.log))
    entries = played.site.scene.outside.record.entries
    lines = (
        f"{e.at:%T.%f} {e.kind} {e.address} {'>' if e.by else 'x' if e.lost else '<'} {e.text!r}\n"
        for e in entries
    )
    (folder / "outside.log").write_text("".join(lines))
    (folder / "faults.log").write_text("\n".join(played.site.history.diary))


def report(faults: Counter[str], missions: int, verdicts: list[Verdict], stops: list[float]) -> None:
    def total(name: str) -> int:
        values = [getattr(verdict, name) for verdict in verdicts]
        return sum(value if isinstance(value, int) else len(value) for value in values)

    late = [seconds for verdict in verdicts for seconds in verdict.lateness]
    told = [seconds for verdict in verdicts for seconds in verdict.told_after]
    afresh = [seconds for seconds in told if seconds] or [0]
    print()
    print_table(["Fault", "Times"], sorted(faults.items(), key=lambda each: each[0].lower()))
    print()
    results = {
        "Inputs lost": f"{total('lost')} of {total('inputs'):,}",
        "Positions with two units": f"{total('doubled')} of {6 * missions:,}",
        "Deadlines that fired early or never": f"{total('missed')} of {len(late):,}",
        "Their lateness, outages apart": f"median {median(late):.1f} s, worst {max(late):.1f} s",
        "Lasting faults not told to a person in two minutes": f"{total('untold')} of {total('lasting'):,}",
        "Those that came while a person had already been told": told.count(0),
        "The time to tell of the rest": f"median {median(afresh):.1f} s, worst {max(afresh):.1f} s",
        "Notices and orders not sent": f"{total('unsent')} of {total('notices'):,}",
        "Pages sent again, under the same code": f"{total('repeats')} of {total('pages'):,}",
        "Slowest stop on SIGTERM or SIGINT": f"{max(stops):.1f} s",
        "Deadlines or stops over their time limit": total("slow"),
        "Crashes, wrong orders, phones rung over and over, and requests that a vendor would refuse": total(
            "other"
        ),
    }
    print_table([f"{faults.total():,} faults, {missions:,} missions", "Result"], results.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder for the servers' logs and the outside record")
    parser.add_argument("--mute", action="store_true", help="have the bot tell of no trouble; it must fail")
    given = parser.parse_args()
    pairs, began = math.ceil(given.faults / _IN_A_ROUND / 2), time.monotonic()
    faults, missions, verdicts, stops = Counter(), 0, [], []
    with Postgres(durable=False) as postgres:  # only its processes crash, and not the machine
        for number in range(pairs):
            each = math.ceil(given.faults / pairs / 2)
            both = asyncio.run(play_on_both(given.seed, number, each, _PACE, postgres, given.mute))
            for name, played in both.items():
                history, verdict = played.site.history, played.verdict()
                faults, missions = faults + history.faults, missions + len(played.people.boxes)
                verdicts, stops = [*verdicts, verdict], stops + history.stops
                found = "".join(f"\n  {line}" for line in verdict.wrongs + verdict.slow) or " all held"
                print(f"Round {number + 1} on {name}, {history.faults.total()} faults:{found}", flush=True)
                if given.keep:
                    keep(played, given.keep / f"{number + 1}-{name}")
    report(faults, missions, verdicts, stops)
    minutes = (time.monotonic() - began) / 60
    print(f"\nSeed {given.seed}, {minutes:.0f} minutes, load average {os.getloadavg()[2]:.1f}")
    sys.exit(any(verdict.wrongs or verdict.slow for verdict in verdicts))


if __name__ == "__main__":
    main()
