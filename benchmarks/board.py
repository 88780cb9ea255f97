"""How soon a change shows on 50 screens, and whether they slow a page.

python -m benchmarks.board [--screens 50] [--rounds 20] [--at-once 1]

A real server has twelve strike teams filling. In each round a chief asks for another and its first agency
says no. Rounds with screens and without take turns, so that the machine's other load falls on both.
"""

import argparse
import asyncio
import json
import re
import statistics
import time
from collections import defaultdict
from contextlib import AsyncExitStack
from datetime import UTC, datetime
from itertools import count

import aiohttp

from benchmarks.rig.region import Box, region
from benchmarks.rig.scene import Scene, scene
from benchmarks.rig.tables import print_table
from store import tokens
from store.database import opened

OPEN = 12
SHOWN = "a no, to the last screen"


class Screen:
    """Reads a stream as a browser would, and draws nothing."""

    def __init__(self, response: aiohttp.ClientResponse) -> None:
        self.parts: dict[str, str] = {}
        self.changed = asyncio.Event()
        self.reading = asyncio.create_task(self._read(response))

    async def _read(self, response: aiohttp.ClientResponse) -> None:
        async for line in response.content:
            if line.startswith(b"data: "):
                self.parts |= json.loads(line[6:])["parts"]
                self.changed.set()

    async def shows(self, part: str, words: str = "") -> None:
        async with asyncio.timeout(60):
            while part not in self.parts or words not in self.parts[part]:
                self.changed.clear()
                await self.changed.wait()


async def ask(here: Scene, box: Box, times: list[float]) -> str:
    """Gives the mission's number."""
    began = time.perf_counter()
    await here.outside.twilio.text(box.chief, box.request)
    for ladder in box.ladders:
        await here.first(ladder[0], "MUTUAL AID")
    times.append(time.perf_counter() - began)
    return re.findall(r"mission (\d\d-\d+)", (await here.first(box.chief, "PAGING")).text)[0]


async def decline(here: Scene, box: Box, number: str, screens: list[Screen], times: dict) -> None:
    primary, alternate, _ = box.ladders[0]
    code = re.findall(r"YES (\d+)", (await here.first(primary, "MUTUAL AID")).text)[0]
    began = time.perf_counter()
    await here.outside.twilio.text(primary, f"NO {code}")
    await here.first(alternate, "MUTUAL AID")
    times["a no, to the alternate's page"].append(time.perf_counter() - began)
    for screen in screens:
        await screen.shows(f"m{number}", "said no")
    if screens:
        times[SHOWN].append(time.perf_counter() - began)


async def play(here: Scene, session: aiohttp.ClientSession, boxes: list[Box], many: int, times: dict) -> None:
    """A tenth of the screens open the new mission's page, and one shows readiness."""
    async with AsyncExitStack() as stack:

        async def watch(path: str, part: str) -> Screen:
            screen = Screen(await stack.enter_async_context(session.get(f"/board{path}/events")))
            stack.callback(screen.reading.cancel)
            await screen.shows(part)
            return screen

        walls = [await watch("", "summary") for _ in range(many - many // 10 - 1)]
        if many:
            await watch("/readiness", "real")
        await asyncio.sleep(0.5)
        numbers = await asyncio.gather(
            *(ask(here, box, times["a request, to its last page"]) for box in boxes)
        )
        own = [await watch(f"/missions/{numbers[0]}", "log") for _ in range(many // 10)]
        await asyncio.sleep(0.5)
        await asyncio.gather(
            *(
                decline(here, box, number, walls + (own if number == numbers[0] else []), times)
                for box, number in zip(boxes, numbers, strict=True)
            )
        )
    for box in boxes:
        await here.outside.twilio.text(box.chief, "DISREGARD")
    await asyncio.sleep(0.5)


async def measure(screens: int, rounds: int, at_once: int) -> None:
    boxes = map(Box, count())
    async with scene(region(10 * (OPEN + 2 * rounds * at_once))) as here:
        async with opened(here.environment["DATABASE_URL"]) as database, database.transaction() as tx:
            await tokens.add(tx, "wall", "wall", "wall", "", datetime.now(UTC))
        server = await here.serve(RUNCARD_ANSWER_SECONDS="3600")
        unlimited = aiohttp.TCPConnector(limit=0)
        async with aiohttp.ClientSession(server.url, connector=unlimited, read_bufsize=2**22) as session:
            async with session.get("/board/wall/wall", allow_redirects=False) as response:
                session.headers["Cookie"] = response.headers["Set-Cookie"].partition(";")[0]
            for _ in range(OPEN):
                await ask(here, next(boxes), [])
            results: dict[int, dict[str, list[float]]] = {many: defaultdict(list) for many in (0, screens)}
            for _ in range(rounds):
                for many, times in results.items():
                    await play(here, session, [next(boxes) for _ in range(at_once)], many, times)
    rows = (
        (name.capitalize(), many, len(taken), f"{statistics.median(taken):.0f} ms", f"{max(taken):.0f} ms")
        for name in results[screens]
        for many, times in results.items()
        if (taken := [1000 * seconds for seconds in times.get(name, ())])
    )
    print_table(["From, to", "Screens", "Cases", "Median", "Slowest"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--screens", type=int, default=50)
    parser.add_argument("--rounds", type=int, default=20, help="with screens, and as many without")
    parser.add_argument("--at-once", type=int, default=1, help="requests in each round")
    options = parser.parse_args()
    asyncio.run(measure(options.screens, options.rounds, options.at_once))


if __name__ == "__main__":
    main()
