"""Finds in Twilio's own list the texts whose webhooks we missed, and takes them in the order sent."""

import asyncio
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import structlog
from twilio.rest import Client

from bot.channels import twilio
from bot.engine.gaps import Gaps, oldest_to_list
from bot.engine.inputs import Inputs, RateLimit
from bot.engine.intake import Text
from bot.engine.work import Work
from bot.flows.model.people import Address
from bot.handlers.receipts import Receipts
from bot.settings import Settings
from store import counters, senders
from store.errors import Unavailable

_MARK = "texts taken up to"  # by Twilio's clock, which may not be ours
_EVERY = timedelta(seconds=30)
_OVERLAP = timedelta(seconds=30)  # a text may be listed some time after a later one
_WEBHOOK_LIFE = timedelta(seconds=15)
_A_SECOND = timedelta(seconds=1)  # Twilio's times are whole seconds
_PATIENCE = 20  # seconds
_PAGE, _MOST = 200, 20_000

log = structlog.get_logger()


def text_of(sid: str, sender: str, body: str, settings: Settings) -> Text:
    return Text(f"twilio:{sid}", sender, Address("sms", sender), body, needs_go_code=settings.runcard_go_code)


class CatchUp:
    def __init__(self, inputs: Inputs, client: Client, settings: Settings, gaps: Gaps) -> None:
        self._gaps = gaps
        self._inputs, self._engine, self._client, self._settings = inputs, inputs.engine, client, settings
        self.is_wanted = True  # a text is known to have been missed, or may have been
        self._ran_at = self._engine.clock.now()
        self._running = asyncio.Lock()
        self.receipts = Receipts(self._engine, client)

    async def run_if_due(self) -> None:
        now = self._engine.clock.now()
        if self._running.locked() or not (self.is_wanted or now - self._ran_at >= _EVERY):
            return
        async with self._running:
            was_deaf, self.is_wanted, self._ran_at = self.is_wanted, False, now
            try:
                await self._run()
                await self.receipts.ask(was_deaf)
            except (Unavailable, *twilio.FAULTS) as error:
                self.is_wanted = True
                log.warning("missed texts cannot be listed", reason=type(error).__name__)

    async def _run(self) -> None:
        await self._gaps.check()
        mark, oldest = await self._engine.run(_mark), await self._engine.run(oldest_to_list)
        async with asyncio.timeout(_PATIENCE):
            listed = await self._list(max(mark, self._ran_at - oldest))
        limit = RateLimit(self._inputs.limit.most)  # what was refused as a flood is refused again
        admitted = [
            each for each in listed if not limit.excess(each.from_, each.date_created, each.body or "")
        ]
        for start in range(0, len(admitted), _PAGE):
            await self._take(admitted[start : start + _PAGE])
        await self._gaps.announce()
        if listed and (newer := listed[-1].date_created - _OVERLAP) > mark:
            await self._engine.run(lambda work: counters.write_moment(work.tx, _MARK, newer))

    async def _list(self, since: datetime) -> list[Any]:
        """Oldest first. Twilio's date filters go by whole days, so its pages are read back to `since`."""
        number, service = self._settings.twilio_from_number, self._settings.twilio_messaging_service_sid
        to = {} if service else {"to": number}  # a service has numbers that we are not told of
        found = []
        async for each in await self._client.messages.stream_async(page_size=_PAGE, limit=_MOST, **to):
            is_ours = each.to == number or (service and each.messaging_service_sid == service)
            if (each.date_sent or each.date_created) < since - _OVERLAP:
                break
            if each.direction == "inbound" and is_ours and each.date_created >= since:
                found.append(each)
        found.reverse()  # which orders those of the same second
        return sorted(found, key=lambda each: each.date_created)

    async def _take(self, listed: list[Any]) -> None:
        texts = [
            replace(
                text_of(each.sid, each.from_, each.body or "", self._settings),
                sent_by=each.date_created + _A_SECOND,
                has_unread_attachment=int(each.num_media or 0) > 0,
            )
            for each in listed
            # Only its webhook can bring an attachment, so that is given its time.
            if not (int(each.num_media or 0) and self._ran_at - each.date_created < _WEBHOOK_LIFE)
        ]
        taken = await self._engine.run(lambda work: senders.taken(work.tx, [text.id for text in texts]))
        missed = [text for text in texts if text.id not in taken]
        for text in await self._gaps.sort(missed) if missed else ():
            log.info("missed text found", input=text.id)
            await self._inputs.take(text)


async def _mark(work: Work) -> datetime:
    """Texts from before a database's first start were meant for some other."""
    if (mark := await counters.read_moment(work.tx, _MARK)) is None:
        await counters.write_moment(work.tx, _MARK, mark := work.now.replace(microsecond=0))
    return mark
