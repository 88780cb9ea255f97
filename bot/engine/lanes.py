"""A channel's lane: which of its waiting messages may leave now."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from bot.channels.base import Adapter, Channel, Outbound
from bot.flows.model.effects import Priority
from store import lanes, outbox
from store.database import Tx

LEASE = timedelta(seconds=12)  # longer than any channel's timeout
_BURST = 1.0  # seconds of a rate limit that may be spent at once
_MOST_TO_ONE = 4  # sends under way to one address, so that one that hangs cannot fill the lane
_AT_A_LOOK = 16


class Lane:
    def __init__(self, channel: Channel, adapter: Adapter) -> None:
        self.name, self.channel, self.adapter = channel.name, channel, adapter
        self.in_flight: dict[int, str] = {}  # each row's address
        self.moved_at: datetime | None = None  # when this process last took something from it

    async def claim(
        self, tx: Tx, now: datetime, before: lanes.Spent, urgency: Priority
    ) -> tuple[list[Outbound], datetime | None]:
        """Leases what can be sent at once. Also returns when to look again."""
        moment, spent = now.timestamp(), dict(before)
        sending = Counter(self.in_flight.values())
        claimed: list[Outbound] = []
        is_more, held = True, paused(spent, now)
        # The nameless limit is the whole channel's.
        while is_more and sending.total() < self.adapter.most_at_once and "" not in held:
            busy = [address for address, count in sending.items() if count >= _MOST_TO_ONE]
            rows = await outbox.ready(tx, self.name, now, held, busy, _AT_A_LOOK, urgency)
            is_more, taken, merged = len(rows) == _AT_A_LOOK, [], set[int]()
            for row in rows:
                has_room = sending[row.address] < _MOST_TO_ONE and sending.total() < self.adapter.most_at_once
                if has_room and row.id not in merged and row.pace not in held:
                    message = await self._with_followers(tx, row, await self._outbound(tx, row), merged)
                    if cost := self.adapter.cost(message):
                        spent[row.pace] = max(spent.get(row.pace, 0), moment) + cost
                        held |= paused({row.pace: spent[row.pace]}, now)
                    sending[row.address] += 1
                    taken.append(message)
            lease = {"state": outbox.SENDING, "tried_at": now, "due": now + LEASE}
            await outbox.change(tx, [lease | {"row": m.id, "attempts": m.attempt} for m in taken])
            claimed += taken
        if claimed:
            self.moved_at = now
        if spent != before:
            await lanes.spend(
                tx, self.name, {limit: until for limit, until in spent.items() if until > moment}
            )
        return claimed, min([*held.values(), *[now + LEASE] * bool(claimed)], default=None)

    async def _outbound(self, tx: Tx, row: outbox.Row) -> Outbound:
        tags = (row.tag if row.payload.get("live") else "", row.payload.get("under"))
        post, parent = [await outbox.post(tx, row.mission, row.address, tag) if tag else None for tag in tags]
        return Outbound(
            row.id, row.attempts + 1, row.address, row.payload, row.pace, row.doubtful, post, parent
        )

    async def _with_followers(self, tx: Tx, row: outbox.Row, message: Outbound, merged: set[int]) -> Outbound:
        """Merges what has piled up for the same address into one message. A retry never changes."""
        if not row.batch or row.attempts or row.doubtful or "fault" in row.payload:
            return message
        text, taken = row.payload["text"], []
        for follower in await outbox.followers(tx, row):
            longer = f"{text}\n{follower.payload['text']}"
            if len(longer) > self.adapter.most_merged or "fault" in follower.payload:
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


def paused(spent: lanes.Spent, now: datetime) -> dict[str, datetime]:
    """The limits that let nothing through now, and when each will."""
    ends = ((limit, datetime.fromtimestamp(until - _BURST, UTC)) for limit, until in spent.items())
    return {limit: end for limit, end in ends if end > now}


async def pause(tx: Tx, channel: str, limit: str, until: datetime) -> None:
    """The provider has asked for a pause."""
    for spent in (await lanes.lock(tx, [channel])).values():
        await lanes.spend(tx, channel, spent | {limit: max(spent.get(limit, 0), until.timestamp() + _BURST)})
