"""What the measures of paging have in common."""

import asyncio
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import psutil

from benchmarks.rig import profiled
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.region import Box
from benchmarks.rig.scene import SERVE, Scene, Server
from bot.drill.standins.record import Entry

Rows = list[tuple[str, str, str]]  # what is measured, its target and the result

PAGE, FILLED = "MUTUAL AID", "FILLED Box"
# One coordinator here does the work of a whole desk, and would be taken for a flood.
TIRELESS = {"RUNCARD_TEXTS_PER_MINUTE": "9999"}


@dataclass(frozen=True)
class Setup:
    postgres: Postgres | None = None
    is_profiled: bool = False
    missions: int = 1000  # in a surge

    def new_database(self) -> str:
        return self.postgres.new_database() if self.postgres else ""

    async def serve(self, at: Scene, **settings: str) -> Server:
        server = await at.serve(profiled.SERVE if self.is_profiled else SERVE, **settings)
        await self.profile(server, 1)  # its start is left out
        return server

    async def profile(self, server: Server, count: int) -> Rows:
        """Of what a server has done since it was last asked."""
        return profiled.shares(await profiled.samples(server), count) if self.is_profiled else []


def stopwatch(*pids: int, with_children: bool = True) -> Callable[[], float]:
    """Call the result for the processor seconds that some processes have used since."""

    def used() -> float:
        parents = list(map(psutil.Process, pids))
        children = [child for parent in parents for child in parent.children() if with_children]
        return sum(sum(each.cpu_times()[: 4 if with_children else 2]) for each in (*parents, *children))

    before = used()
    return lambda: used() - before


def percentile(values: list[float], rank: float) -> float:
    return sorted(values)[min(int(len(values) * rank / 100), len(values) - 1)]


def code_in(page: Entry) -> str:
    return re.search(r"(?:YES|ACK) (\d+)", page.text)[1]


async def timed(at: Scene, server: Server, sender: str, text: str, to: list[str], words: str) -> float:
    """Milliseconds from posting a signed webhook until Twilio has the first new text to any of `to`."""
    line, post, began = at.outside.line, at.outside.line.post, []

    async def stamped(url, *rest):
        began.extend([datetime.now(UTC)] * url.endswith("/twilio/sms"))
        return await post(url, *rest)

    for address in to:
        at.sent[address].clear()
    line.bot_url, line.post = server.url, stamped
    await at.outside.twilio.text(sender, text)
    line.post = post
    arrived = min([(await at.first(address, words)).at for address in to])
    while True:  # let its callbacks and notices finish
        try:
            await asyncio.wait_for(at.outside.record.next_change().wait(), 0.15)
        except TimeoutError:
            return (arrived - began[0]).total_seconds() * 1000


def request_to_page(at: Scene, server: Server, box: Box):
    return timed(at, server, box.chief, box.request, [ladder[0] for ladder in box.ladders], PAGE)
