"""Chiefs who ask, and agencies and coordinators who answer what reaches them, each only once."""

import asyncio
import re
from collections.abc import Coroutine
from random import Random

from benchmarks.faults.installation import WAIT
from benchmarks.rig.region import Box
from benchmarks.rig.scene import Scene
from bot.drill.standins.record import Entry
from bot.drill.standins.workspace import DISPATCHER

_HABITS = {"yes": 3, "yes in Slack": 1, "no": 2, "silent": 2, "yes at the deadline": 2}


class People:
    """The last agency on each ladder says yes, so every mission must fill."""

    def __init__(self, at: Scene, seed: str) -> None:
        self.boxes: list[Box] = []
        self._at, self._outside, self._seed = at, at.outside, seed
        self._habits: dict[str, tuple[Box, str]] = {}
        self._answered: set[tuple[str, str]] = set()
        self._busy: set[asyncio.Task[object]] = set()
        at.on_arrival = self._read

    def ask_for(self, box: Box) -> None:
        rng = Random(f"{self._seed} {box.number}")
        for ladder in box.ladders:
            habits = [*rng.choices(list(_HABITS), list(_HABITS.values()), k=len(ladder) - 1), "yes"]
            self._habits |= {phone: (box, habit) for phone, habit in zip(ladder, habits, strict=True)}
        self.boxes.append(box)
        self._start(self._outside.twilio.text(box.chief, box.request))

    async def until_fewer_than(self, count: int) -> None:
        """Are still to be filled. One that never fills holds things up only for a while."""
        for _ in range(150):
            if sum(not self._at.found(box.chief, "FILLED Box") for box in self.boxes) < count:
                return
            await asyncio.sleep(0.2)

    async def go_home(self) -> None:
        self._at.on_arrival = lambda entry: None
        for task in self._busy:
            task.cancel()
        await asyncio.gather(*self._busy, return_exceptions=True)

    def _read(self, entry: Entry) -> None:
        is_coordinator = any(entry.address == box.coordinator for box in self.boxes)
        if entry.kind == "text" and not entry.lost and (is_coordinator or entry.address in self._habits):
            for code in re.findall(r"(?:ACK|YES|YES and code) (\d+)", entry.text):
                if (entry.address, code) not in self._answered:
                    self._answered.add((entry.address, code))
                    self._start(self._answer(entry.address, code))

    async def _answer(self, phone: str, code: str) -> None:
        box, habit = self._habits.get(phone, (None, "ack"))
        rng = Random(f"{self._seed} {phone}")
        await asyncio.sleep(WAIT + rng.uniform(-0.2, 1) if "deadline" in habit else rng.uniform(0.1, 1.5))
        if habit == "yes in Slack":
            noted = self._outside.record.add("command", phone, f"YES {code}", by=DISPATCHER, lost=True)
            reply = await self._outside.slack.say(DISPATCHER, box.center_channel, f"/runcard YES {code}")
            noted.lost = reply.status != 200  # Slack does not keep a command that was not acknowledged
        elif habit != "silent":
            await self._outside.twilio.text(phone, f"{habit.split()[0].upper()} {code}")

    def _start(self, job: Coroutine[object, object, object]) -> None:
        self._busy.add(asyncio.create_task(job))
