"""Writes a decision's messages to the outbox, and takes back those that are no longer wanted."""

from collections.abc import Sequence
from random import Random
from typing import Any

from bot.channels.registry import REGISTERED
from bot.engine.codes import codes_for
from bot.engine.wording import Wording, asks_in, unworded
from bot.flows.model.channels import DESK
from bot.flows.model.effects import Message, Withdrawal, Words, World
from bot.flows.model.state import Mission
from message_templates import Catalog
from store import outbox
from store.database import Tx


class OutboxWriter:
    """The outbox, for the length of one transaction."""

    def __init__(self, tx: Tx, world: World, catalog: Catalog, rng: Random) -> None:
        self._secrets, self._directory = world.secrets, world.imported
        self._shortest = 4 if world.restored_at else 3  # digits: a code that was lost nearly always had three
        self._tx, self._now, self._catalog, self._rng = tx, world.now, catalog, rng
        self.to_serve: set[str] = set()  # channels that may now have something to send
        self.spoken: list[str] = []  # for the call that is under way
        self.answers: list[tuple[Words, str]] = []  # for whoever is waiting on a command

    async def write(
        self,
        messages: list[Message],
        mission: Mission | None = None,
        withdrawals: Sequence[Withdrawal] = (),
        is_new: bool = False,
    ) -> None:
        if not (messages or withdrawals):
            return
        tx, mission_id = self._tx, mission.id if mission else ""
        waiting = await outbox.waiting(tx, mission_id) if mission and not is_new else []
        self.to_serve |= {row.channel for row in waiting if row.state == outbox.QUEUED}  # see store.lanes
        waiting = await self._withdraw(mission_id, waiting, withdrawals)
        reached = await outbox.reached(tx, mission_id, {tag for m in messages for tag in m.sequel_to})
        messages = [
            m for m in messages if not m.sequel_to or any((t, m.holder) in reached for t in m.sequel_to)
        ]

        wanted = {(message.holder, ask) for message in messages for ask in asks_in(message)}
        codes = await codes_for(tx, mission_id, wanted, self._now, self._rng, is_new, self._shortest)
        wording = Wording(self._catalog, mission, codes, self._secrets, self._directory)
        rows, shown = [], []
        for message in messages:
            later: list[dict[str, Any]] = [
                unworded(message) | {"shows": [mission_id, message.tag]}
            ]  # see bot.engine.posts
            for payload in later if message.live else wording.payloads(message):
                if REGISTERED[message.to.channel].is_spoken_back:
                    self.spoken.append(payload["text"])
                elif REGISTERED[message.to.channel].traits.answers_in_place:
                    self.answers.append((message.words, payload["text"]))
                elif message.to.channel == DESK:  # an ask is shown from its mission, as that now stands
                    state = outbox.DELIVERED if message.prompts else outbox.SHOWN
                    shown.append(self._row(mission, message, payload) | {"state": state, "attempts": 1})
                elif not _is_covered(waiting, message):
                    rows.append(self._row(mission, message, payload))
        await outbox.change(tx, _raise_priorities(waiting, rows))
        await outbox.add(tx, rows + shown, self._now)
        self.to_serve |= {row["channel"] for row in rows}

    async def _withdraw(
        self, mission_id: str, waiting: list[outbox.Row], withdrawals: Sequence[Withdrawal]
    ) -> list[outbox.Row]:
        """Drops what has not left. What is in flight or has been taken goes on, but is not tried again."""
        calls = {name for name, channel in REGISTERED.items() if channel.traits.rings}
        for calls_only, channels in ((True, calls), (False, set(REGISTERED))):
            tags = {each.tag for each in withdrawals if each.calls_only == calls_only}
            await outbox.withdraw_taken(self._tx, mission_id, tags, channels)
        unwanted = [
            row
            for row in waiting
            if not (row.payload.get("live") or row.payload.get("digest"))
            and any(row.tag == w.tag and (row.channel in calls or not w.calls_only) for w in withdrawals)
        ]
        states = {row.id: outbox.DROPPED if row.state == outbox.QUEUED else row.state for row in unwanted}
        await outbox.change(
            self._tx, [{"row": row, "withdrawn": True, "state": s} for row, s in states.items()]
        )
        self.to_serve |= {row.channel for row in unwanted}
        return [row for row in waiting if row.id not in states]

    def _row(self, mission: Mission | None, message: Message, payload: dict[str, Any]) -> dict[str, Any]:
        identity = {
            "id": f"{self._rng.getrandbits(96):024x}",
            "written": self._now.timestamp(),
            "number": mission.number if mission else "",  # for the logs
        }
        return {
            "channel": message.to.channel,
            "address": message.to.to,
            "mission": mission.id if mission else "",
            "person": message.holder,
            "tag": message.tag,
            "line": message.tag if message.edit else "",
            "pace": REGISTERED[message.to.channel].pace(message),
            "batch": message.batch,
            "priority": int(message.priority),
            "payload": payload | identity,
        }


def _is_covered(waiting: list[outbox.Row], message: Message) -> bool:
    """A post or an edit that is still waiting will show this too, so quick changes cost Slack one call."""
    return message.live and any(
        (row.state, row.address, row.tag) == (outbox.QUEUED, message.to.to, message.tag)
        for row in waiting
        if row.payload.get("live")
    )


def _raise_priorities(waiting: list[outbox.Row], rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A line keeps its order, so whatever is ahead of an urgent message becomes as urgent."""
    urgency: dict[tuple[str, str, str], int] = {}
    for row in reversed(rows):
        line = row["channel"], row["address"], row["line"]
        row["priority"] = urgency[line] = min(row["priority"], urgency.get(line, row["priority"]))
    needed = ((row, urgency.get((row.channel, row.address, row.line), row.priority)) for row in waiting)
    return [{"row": row.id, "priority": priority} for row, priority in needed if priority < row.priority]
