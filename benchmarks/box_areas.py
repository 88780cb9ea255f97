"""Prints how long it takes to find the box for a place, among 10,000 areas.

python -m benchmarks.box_areas

The areas are ragged, overlap their neighbors, and a tenth have a hole. Exits 1 if a lookup takes 5 ms.
"""

import math
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random

from benchmarks.rig.tables import print_table
from bot.directory import geojson
from bot.directory.box_areas import BoxArea, Ring
from bot.directory.model import Directory
from bot.directory.reading import read_directory
from bot.drill.stage import START, sample_for
from bot.flows.model.channels import Channels
from bot.flows.model.effects import World
from bot.flows.model.people import Address, identify
from bot.flows.opening import placing
from bot.flows.opening.requests import new_draft
from bot.flows.step import Step
from bot.language.utterances import Request
from bot.plans import load_plan

SIDE, CORNERS, LOOKUPS, TARGET = 100, 60, 2000, 5  # the target is in milliseconds
WEST, SOUTH, STEP = -82.5, 27.0, 0.02  # degrees
CHIEF = "+14075550100"


def ring(rng: Random, x: float, y: float, radius: float) -> Ring:
    reaches = ((math.tau * n / CORNERS, radius * rng.uniform(0.9, 1.1)) for n in range(CORNERS))
    corners = [(round(x + r * math.cos(t), 6), round(y + r * math.sin(t), 6)) for t, r in reaches]
    return (*corners, corners[0])


def timed(job: Callable[[float, float], object], rng: Random) -> list[float]:
    """Processor time, so that other work on the machine does not count."""
    taken = []
    for _ in range(LOOKUPS):
        latitude, longitude = (edge + rng.uniform(0, SIDE * STEP) for edge in (SOUTH, WEST))
        began = time.thread_time()
        job(latitude, longitude)
        taken.append(1000 * (time.thread_time() - began))
    return taken


def main() -> None:
    rng, plan = Random(1), load_plan("florida")
    sample = read_directory([sample_for("florida")], plan)
    card, areas = sample.cards_of("OSC")[0], []
    for number in range(SIDE**2):
        x, y = WEST + STEP * (number % SIDE), SOUTH + STEP * (number // SIDE)
        holes = [ring(rng, x, y, STEP / 8)] * (number % 10 == 0)
        areas.append(BoxArea("OSC", f"B{number}", ((ring(rng, x, y, STEP * 0.6), *holes),)))
    carded = Directory(**sample.tables() | {"cards": [replace(card, box=area.box) for area in areas]})
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "boxes.geojson")).write_text(geojson.written((area, "OSC") for area in areas))
        began = time.process_time()
        directory = read_directory([path], plan, carded)
        print(f"Read {len(directory.box_areas):,} areas, {path.stat().st_size / 1e6:.0f} MB, ", end="")
        print(f"in {time.process_time() - began:.1f} s.\n")
    world = World(START, plan, directory, Channels({}, ()))
    chief = identify(directory, CHIEF, Address("sms", CHIEF))

    def propose(latitude: float, longitude: float) -> None:
        step = Step(new_draft("1", world, chief, "OSC", drill=False), world, chief)
        step.mission.fields |= {"incident": "barn fire", "location": f"{latitude:.5f}, {longitude:.5f}"}
        assert placing.review(step, ["OSC"], Request(step.mission.fields))

    rows = {
        "The areas at a point": timed(lambda lat, lon: directory.box_map.around(lat, lon, 100), rng),
        "From typed coordinates to the card, all 10,000 being one chief's": timed(propose, rng),
    }
    slowest = {name: statistics.quantiles(taken, n=100)[-1] for name, taken in rows.items()}
    print_table(
        ["Lookup", "Median", "99th percentile"],
        [
            [name, f"{statistics.median(taken):.2f} ms", f"{slowest[name]:.2f} ms"]
            for name, taken in rows.items()
        ],
    )
    sys.exit(max(slowest.values()) >= TARGET)


if __name__ == "__main__":
    main()
