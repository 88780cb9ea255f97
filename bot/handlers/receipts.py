"""Twilio's word on our texts and calls: as its callbacks bring it, and asked for where they did not."""

import asyncio
from datetime import timedelta
from functools import partial
from typing import Any

from twilio.base.exceptions import TwilioRestException
from twilio.rest import Client

from bot.channels import twilio
from bot.channels.base import Accepted, Delayed, Delivered, Outcome, Refused
from bot.engine import outages
from bot.engine.engine import Engine
from bot.engine.outcomes import Report
from bot.flows.model.effects import Priority
from store import outbox, traffic

_OVERDUE = timedelta(seconds=20)  # by when a callback has usually come
_OLDEST = timedelta(hours=1)  # by when a text has expired
_MOST, _AT_ONCE = 100, 8
_PATIENCE = 4  # seconds, for each request


class Receipts:
    def __init__(self, engine: Engine, client: Client) -> None:
        self._engine, self._client = engine, client
        self.unheard: set[int] = set()  # calls on which a key may have been pressed while we could take none

    async def hear(self, row: int, attempt: int, sid: str, to: str, status: str, code: str) -> None:
        outcome = await self._ended(row) if status == "completed" else twilio.outcome_of(status, code)
        if outcome:
            await self._engine.sender.hear(Report(row, attempt, outcome, sid, to))

    async def _ended(self, row: int) -> Outcome:
        """Voicemail completes a call too. Had a key been pressed, that would be on record already."""
        call = await self._engine.run(lambda work: outbox.get(work.tx, row))
        if call and row in self.unheard and twilio.takes_a_key(call.payload):
            self.unheard.discard(row)  # Twilio keeps no key for us, so the only way to get it is to ask again
            return Delayed("a key may have been lost", is_quiet=True)
        if call and call.payload.get("receipt"):
            return Refused("no key was pressed")
        return Delivered(is_proved=False)

    async def ask(self, was_deaf: bool) -> None:
        """About all that Twilio took and has said no more of."""
        now = self._engine.clock.now()
        until = now if was_deaf else now - _OVERDUE
        rows = await self._engine.run(
            lambda work: traffic.unconfirmed(work.tx, ("sms", "voice"), now - _OLDEST, until, _MOST)
        )
        if was_deaf:
            self.unheard |= {row.id for row in rows if row.channel == "voice"}
        for start in range(0, len(rows), _AT_ONCE):
            some = rows[start : start + _AT_ONCE]
            found = await asyncio.gather(*map(self._fetch, some), return_exceptions=True)
            for row, each in zip(some, found, strict=True):
                if isinstance(each, BaseException):
                    raise each
                if each:
                    await self._take(row, each)

    async def _fetch(self, row: outbox.Row) -> Any:
        kind = self._client.calls if row.channel == "voice" else self._client.messages
        try:
            return await asyncio.wait_for(kind(row.provider_id).fetch_async(), _PATIENCE)
        except TwilioRestException as error:
            if error.status != 404:
                raise

    async def _take(self, row: outbox.Row, found: Any) -> None:
        is_old = self._engine.clock.now() - row.tried_at > outages.BEHIND
        if is_old and found.status in ("accepted", "queued") and row.priority <= Priority.PAGE:
            await self._engine.run(partial(outages.report_queue, channel=row.channel))
            await self._engine.sender.hear(Report(row.id, row.attempts, Accepted(is_queued=True), found.sid))
        elif is_old and found.status == "sent" and "given_back" in row.payload:  # some carriers say no more
            await self._engine.sender.hear(
                Report(row.id, row.attempts, Delivered(is_proved=False), found.sid)
            )
        else:
            code = str(getattr(found, "error_code", "") or "")
            await self.hear(row.id, row.attempts, found.sid, "", found.status, code)
