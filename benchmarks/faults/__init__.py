"""Runs missions through real server processes while things break, and judges them from outside.

The seed fixes the faults, their order and lengths, and how everyone answers. The machine's timing varies.
"""

import asyncio
import time
from dataclasses import dataclass
from datetime import datetime
from random import Random

import time_machine

from benchmarks.faults import judging, machine, troubles
from benchmarks.faults.installation import ZONE, Installation, installed
from benchmarks.faults.people import People
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.region import Box, region

_CHANGES = (datetime(2027, 3, 14, 3, tzinfo=ZONE), datetime(2027, 11, 7, 1, fold=1, tzinfo=ZONE))
_LEAD = 8  # seconds for the servers to start
_MISSIONS = 300  # at most, in one round
_OPEN_AT_ONCE, _FAULTS_AT_ONCE = 5, 5  # so that a slow machine is not buried
_PATIENCE = 180  # seconds after the last fault for everything to arrive


@dataclass
class Round:
    """One new database, a daylight-saving change and some other faults."""

    site: Installation
    people: People

    def verdict(self) -> judging.Verdict:
        return judging.judge(self.site.scene.outside.record.entries, self.people.boxes, self.site.history)


async def play_on_both(
    seed: int, number: int, faults: int, pace: float, postgres: Postgres, is_mute: bool = False
) -> dict[str, Round]:
    """A round on each database at once, set just before the clocks go forward or, next time, back."""
    change = _CHANGES[(seed + number) % 2].timestamp()
    machine.warm_up()
    with time_machine.travel(change - _LEAD - faults * pace / 2):
        databases = {"SQLite": None, "PostgreSQL": postgres}
        rounds = (
            _play(f"{seed} {number} {name}", faults, pace, change, each, is_mute)
            for name, each in databases.items()
        )
        return dict(zip(databases, await asyncio.gather(*rounds), strict=True))


async def _play(
    seed: str, faults: int, pace: float, change: float, postgres: Postgres | None, is_mute: bool
) -> Round:
    """A fault starts every `pace` seconds on average, and a mission half as often."""
    rng = Random(seed)
    async with (
        installed(region(10 * _MISSIONS), postgres, seed, is_mute) as site,
        asyncio.TaskGroup() as tasks,
    ):
        people = People(site.scene, seed)
        played = Round(site, people)

        async def open_missions() -> None:
            for index in range(_MISSIONS):
                people.ask_for(Box(index))
                await asyncio.sleep(2 * pace)
                await people.until_fewer_than(_OPEN_AT_ONCE)
            raise RuntimeError("The faults outlasted the missions.")

        opening = tasks.create_task(open_missions())
        strikes = [tasks.create_task(site.live_through(change))]
        for trouble in troubles.draw(rng, faults - 1, postgres is not None):
            await asyncio.sleep(rng.uniform(0, 2 * pace))
            while len(lasting := [each for each in strikes[1:] if not each.done()]) >= _FAULTS_AT_ONCE:
                await asyncio.wait(lasting, return_when=asyncio.FIRST_COMPLETED)
            strikes.append(tasks.create_task(site.suffer(trouble, Random(rng.random()))))
        await asyncio.wait(strikes)
        opening.cancel()
        await _until_all_has_arrived(played)
        await people.go_home()
    return played


async def _until_all_has_arrived(played: Round) -> None:
    """Judging stalls the stand-ins, which share this process, so it gets a tenth of the time at most."""
    until, spent = time.monotonic() + _PATIENCE, 0.0
    while time.monotonic() < until:
        await asyncio.sleep(max(1, 9 * spent))
        began = time.monotonic()
        if played.site.is_whole and not played.verdict().awaited:
            return
        spent = time.monotonic() - began
