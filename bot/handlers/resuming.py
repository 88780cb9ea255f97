"""What comes before the deadlines at a start, and when the database is back after an outage."""

import asyncio
from contextlib import suppress
from datetime import datetime, timedelta

import structlog
from aiohttp import ClientError
from slack_sdk.errors import SlackClientError

from bot.engine.engine import Engine
from bot.engine.gaps import Gaps
from bot.handlers.catching_up import CatchUp
from store import gaps
from store.errors import Unavailable

_CATCH_UP = 3  # seconds that the deadlines wait for the providers
_JUST_NOW = timedelta(seconds=30)  # in which an input may have found the database back before we did


class Resuming:
    def __init__(self, engine: Engine, gaps: Gaps, catch_up: CatchUp | None) -> None:
        self._engine, self._gaps, self._catch_up = engine, gaps, catch_up

    async def last_moment(self, before: datetime | None = None) -> datetime | None:
        async with self._engine.database.snapshot() as tx:
            return await gaps.last_moment(tx, before)

    async def resume(self, since: datetime | None, lost_at: datetime | None = None) -> None:
        """A yes or a DISREGARD among the missed texts changes what the deadlines should do."""
        await self._gaps.begin(since, lost_at)
        if self._catch_up:
            self._catch_up.is_wanted = True
        await asyncio.wait([self._engine.tasks.spawn(self.look())], timeout=_CATCH_UP)
        await self._gaps.announce()

    async def resume_after_outage(self, lost_at: datetime) -> None:
        """What is back may be an older database. If another process had it all along, there is no gap."""
        await self.resume(await self.last_moment(self._engine.clock.now() - _JUST_NOW), lost_at)

    async def look(self) -> None:
        """Asks the providers for whatever is still to be asked."""
        if self._catch_up:
            await self._catch_up.run_if_due()
            return
        try:
            await self._gaps.check()
            await self._gaps.announce()
        except (Unavailable, ClientError, SlackClientError, TimeoutError) as error:
            structlog.get_logger().warning("posts cannot be listed", reason=type(error).__name__)

    async def note_stop(self) -> None:
        """A copy made after this has everything, and so is a move and no restore."""
        with suppress(Unavailable, TimeoutError):
            async with asyncio.timeout(0.5), self._engine.database.transaction() as tx:
                await gaps.note_stop(tx, self._engine.clock.now())
