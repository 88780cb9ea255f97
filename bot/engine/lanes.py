"""A channel's lane: which of its waiting messages may leave now."""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.channels.base import Channel, Outbound
from store import outbox
from store.database import Tx

LEASE = timedelta(seconds=12)  # longer than any channel's timeout
_BURST = timedelta(seconds=1)  # of a rate limit that may be spent at once


class Lane:
    def __init__(self, name: str, channel: Channel) -> None:
        self.name, self.channel = name, channel
        self.in_flight: set[int] = set()
        self._spent_until: dict[str, datetime] = {}  # by rate limit

    def rest(self, limit: str, until: datetime) -> None:
        """The provider has asked for a pause."""
        self._spent_until[limit] = until + _BURST

    async def claim(self, tx: Tx, now: datetime) -> tuple[list[Outbound], datetime | None]:
        """Leases what can be sent at once. Also returns when a rate limit will let more go."""
        self._spent_until = {limit: until for limit, until in self._spent_until.items() if until > now}
        room = self.channel.most_at_once - len(self.in_flight)
        resting = self._resting(now)
        claimed: list[Outbound] = []
        merged: set[int] = set()
        is_open = room and "" not in resting  # the nameless limit is the whole channel's
        for row in await outbox.ready(tx, self.name, now, resting, room + 50) if is_open else []:
            if len(claimed) == room:
                break
            if row.id in merged or row.pace in resting:
                continue
            message = await self._with_followers(tx, row, await self._outbound(tx, row), merged)
            cost = timedelta(seconds=self.channel.cost(message))
            self._spent_until[row.pace] = self._spent_until.get(row.pace, now) + cost
            resting = self._resting(now)
            claimed.append(message)
        lease = {"state": outbox.SENDING, "tried_at": now, "due": now + LEASE}
        await outbox.change(tx, [lease | {"row": m.id, "attempts": m.attempt} for m in claimed])
        return claimed, min(resting.values(), default=None)

    def _resting(self, now: datetime) -> dict[str, datetime]:
        return {limit: until - _BURST for limit, until in self._spent_until.items() if until - _BURST > now}

    async def _outbound(self, tx: Tx, row: outbox.Parcel) -> Outbound:
        tags = (row.tag if row.payload.get("live") else "", row.payload.get("under"))
        post, parent = [await outbox.post(tx, row.mission, row.address, tag) if tag else None for tag in tags]
        return Outbound(
            row.id, row.attempts + 1, row.address, row.payload, row.pace, row.doubtful, post, parent
        )

    async def _with_followers(
        self, tx: Tx, row: outbox.Parcel, message: Outbound, merged: set[int]
    ) -> Outbound:
        """Merges what has piled up for the same address into one message. A retry never changes."""
        if not row.batch or row.attempts:
            return message
        text, taken = row.payload["text"], []
        for follower in await outbox.followers(tx, row):
            longer = f"{text}\n{follower.payload['text']}"
            if len(longer) > self.channel.most_merged:
                break
            if follower.id not in merged:
                text = longer
                taken.append(follower.id)
        merged.update([row.id, *taken])
        if not taken:
            return message
        payload = dict(row.payload) | {"text": text, "digest": True}
        await outbox.change(
            tx, [{"row": each, "state": outbox.MERGED, "merged_into": row.id} for each in taken]
        )
        await outbox.change(tx, [{"row": row.id, "payload": payload}])
        return replace(message, payload=payload)
