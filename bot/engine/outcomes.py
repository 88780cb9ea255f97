"""Records what a provider said of a message, in its answer or in a later callback."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from bot.channels.base import Accepted, Delayed, Delivered, Outcome, Refused
from bot.engine.work import Work
from bot.flows import housekeeping
from bot.flows.commands import Delivery
from bot.flows.effects import Priority
from bot.flows.people import Address
from bot.flows.state import Progress
from store import outbox, senders

_A_BLIP = timedelta(seconds=1.5)  # a failure that lasts longer is an outage
_GIVE_UP = timedelta(days=1)
_NAG = timedelta(hours=1)  # between reports of the same trouble
_LONGEST_PAUSE = {Priority.ORDERS: 4.0, Priority.PAGE: 4.0, Priority.NOTICE: 30.0}


async def record(work: Work, row_id: int, attempt: int, outcome: Outcome, is_callback: bool) -> None:
    """Callbacks come late, twice and out of order, and may overtake the answer to the send itself."""
    tx = work.tx
    if not (row := await outbox.get(tx, row_id)):
        return
    rows = [row, *(await outbox.merged_into(tx, row_id) if row.payload.get("digest") else ())]
    missions = await work.load({each.mission for each in rows if each.mission})
    row = await outbox.get(tx, row_id, lock=True) or row  # missions are locked first
    if not _is_news(row, attempt, outcome, is_callback):
        return
    changes, progress = _judge(row, outcome, work.now)
    await outbox.change(tx, [{"row": row.id} | changes])
    work.posting.stirred.add(row.channel)
    if changes["state"] == outbox.QUEUED:
        work.wake(changes["due"])

    address = Address(row.channel, row.address)
    if isinstance(outcome, Accepted) and row.payload.get("live"):
        await outbox.keep_post(tx, row.mission, row.address, row.tag, outcome.channel, outcome.provider_id)
    if isinstance(outcome, Refused) and outcome.opted_out:
        await work.deliver(housekeeping.set_subscribed(work.world, row.address, subscribed=False))
    if isinstance(outcome, Delayed) and outcome.needs_mending:
        where = address if outcome.unreachable else replace(address, to="")
        await report_trouble(work, where, outcome.reason, missions[0].requester.area if missions else "")

    by_id = {mission.id: mission for mission in missions}
    for each in rows:
        if progress and each.mission in by_id and _matters(each, progress):
            mission = by_id[each.mission]
            report = _report(each, address, progress, outcome, insist=each is rows[0] and not row.withdrawn)
            decision = await work.decide(mission, report)
            await work.write(mission, decision)
            by_id[mission.id] = decision.mission


async def report_trouble(work: Work, where: Address, reason: str, local_area: str = "") -> None:
    key = f"trouble:{where.channel}:{where.to}:{reason}"
    if await senders.tally(work.tx, key, work.now, work.now + _NAG) == 1:
        await work.deliver(housekeeping.report_trouble(work.world, where, reason, local_area))


def _is_news(row: outbox.Parcel, attempt: int, outcome: Outcome, is_callback: bool) -> bool:
    if not is_callback:
        return bool(row.state == outbox.SENDING and row.attempts == attempt)
    if isinstance(outcome, Delivered):  # from whichever attempt
        return bool(row.state != outbox.DELIVERED)
    if isinstance(outcome, Accepted):  # news only of a send whose own answer was lost
        return bool(row.state == outbox.QUEUED and row.doubtful)
    awaited = row.state in (outbox.SENDING, outbox.ACCEPTED) or (row.state == outbox.QUEUED and row.doubtful)
    return bool(awaited and row.attempts == attempt)


def _judge(row: outbox.Parcel, outcome: Outcome, now: datetime) -> tuple[dict[str, Any], Progress | None]:
    """The row's next state, and what its mission is to be told."""
    match outcome:
        case Accepted():
            return {"state": outbox.ACCEPTED, "provider_id": outcome.provider_id}, Progress.ACCEPTED
        case Delivered():
            return {"state": outbox.DELIVERED}, Progress.DELIVERED
        case Delayed() if row.withdrawn:
            return {"state": outbox.DROPPED}, None
        case Delayed() if now - row.created_at < _GIVE_UP:
            pause = min(0.25 * 2 ** min(row.attempts - 1, 10), _LONGEST_PAUSE[Priority(row.priority)])
            due = max(row.tried_at + timedelta(seconds=pause), now + timedelta(seconds=outcome.retry_after))
            lasting = outcome.needs_mending or row.state == outbox.ACCEPTED or _has_lasted(row, now)
            tell = lasting and (not row.delayed or row.state == outbox.ACCEPTED)
            changes = {
                "state": outbox.QUEUED,
                "due": due,
                "doubtful": outcome.doubtful or (row.doubtful and row.channel == "slack"),
                "delayed": row.delayed or lasting,
            }
            return changes, (Progress.FAILED if outcome.unreachable else Progress.DELAYED) if tell else None
        case _:
            return {"state": outbox.FAILED}, Progress.FAILED


def _has_lasted(row: outbox.Parcel, now: datetime) -> bool:
    return bool(row.attempts > 3 or now - row.tried_at > _A_BLIP)


def _matters(row: outbox.Parcel, progress: Progress) -> bool:
    """Good news of a message that nobody is waiting on changes nothing."""
    return progress in (Progress.FAILED, Progress.DELAYED) or row.tag not in ("", "board")


def _report(
    row: outbox.Parcel, address: Address, progress: Progress, outcome: Outcome, insist: bool
) -> Delivery:
    payload = row.payload
    # One alarm for one message, however often its provider takes it and then gives it back.
    is_repeat = row.delayed and progress is Progress.DELAYED
    return Delivery(
        progress,
        address,
        row.tag,
        row.person,
        payload["name"],
        reason=outcome.reason if isinstance(outcome, Delayed | Refused) else "",
        text=payload.get("written_text", payload["text"]),
        priority=Priority(payload["priority"]),
        insist=insist and payload["insist"] and not is_repeat,
    )
