"""Makes a mission's paperwork, and takes it to a Slack thread or a mailbox."""

import asyncio
from collections.abc import Mapping
from dataclasses import replace

import structlog

from bot.channels import email
from bot.channels.base import (
    Adapter,
    Channel,
    Delayed,
    Outbound,
    Outcome,
    Payload,
    Refused,
    Setup,
    Wording,
)
from bot.errors import RuncardError
from bot.flows.model.effects import Message
from message_templates import Catalog
from store.database import Database

_Files = list[tuple[str, bytes]]

_LONGEST = 180  # seconds, for making a set or for sending it
_SETS_KEPT = 4


class Papers:
    """Making and uploading a set may outlast one lease, so an attempt only waits for the job.

    A job goes on when its attempt times out, and the next attempt waits for the same one.
    """

    timeout = 10.0
    most_at_once = 4
    most_merged = 0

    def __init__(self, database: Database, catalog: Catalog, carriers: Mapping[str, Adapter]) -> None:
        self._database, self._catalog, self._carriers = database, catalog, carriers
        self._jobs: dict[int, asyncio.Task[Outcome]] = {}
        self._sets: dict[tuple[str, float, bool], _Files] = {}  # so that copies and retries are not made anew
        self._press = asyncio.Lock()  # one set at a time leaves the other cores to the pages

    async def send(self, message: Outbound) -> Outcome:
        if message.id not in self._jobs:
            self._jobs[message.id] = asyncio.create_task(self._deliver(message))
        await asyncio.wait([self._jobs[message.id]])
        return self._jobs.pop(message.id).result()

    def cost(self, message: Outbound) -> float:
        return 0

    async def close(self) -> None:
        for job in self._jobs.values():
            job.cancel()
        await asyncio.gather(*self._jobs.values(), return_exceptions=True)

    async def _deliver(self, message: Outbound) -> Outcome:
        carrier = self._carriers.get("email" if "@" in message.to else "slack")
        if carrier is None:
            return Refused("no longer set up")
        try:
            files = await self._files(
                message.payload["number"], message.payload["written"], "@" in message.to
            )
        except RuncardError as error:
            structlog.get_logger().error("paperwork not made", reason=str(error))
            return Delayed("the forms cannot be made", needs_mending=True)
        if forms := message.payload.get("forms"):
            files = [file for file in files if file[0].endswith(tuple(f"-{form}.pdf" for form in forms))]
        # Any earlier attempt may have gone through, whatever became of those after it.
        doubtful = message.doubtful or message.attempt > 1
        async with asyncio.timeout(_LONGEST):
            return await carrier.send(replace(message, files=files, doubtful=doubtful))

    async def _files(self, number: str, asked_at: float, is_mail: bool) -> _Files:
        """A mailbox is a coordinator's, or one that the plan names. A channel gets no agency's papers."""
        from bot.paperwork.files import every_file, has_papers  # a bot that closes no mission never loads it

        async with self._press, asyncio.timeout(_LONGEST):
            readable = None if is_mail or not await has_papers(self._database, number) else ()
            if (key := (number, asked_at, readable is None)) not in self._sets:
                self._sets[key] = await every_file(self._database, number, self._catalog, readable)
                self._sets = dict(list(self._sets.items())[-_SETS_KEPT:])
            return self._sets[key]


def _compose(wording: Wording, message: Message) -> list[Payload]:
    assert wording.mission is not None
    which = {"number": wording.mission.number, "forms": message.words.values.get("forms", [])}
    return [{**cover, **which} for cover in email.compose(wording, message)]


async def _papers(setup: Setup) -> Papers:
    papers = Papers(setup.database, setup.catalog, setup.adapters)
    setup.stack.push_async_callback(papers.close)
    return papers


CHANNELS = [Channel(name="paper", rank=50, connect=_papers, compose=_compose, fields=("subject", "forms"))]
