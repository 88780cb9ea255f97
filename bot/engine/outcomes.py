"""Records what providers said of messages, in their answers or in later callbacks.

Callbacks come late, twice and out of order, and may overtake the answer to the send itself.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from types import SimpleNamespace

from bot.channels.base import Accepted, Delayed, Delivered, Outcome, Refused
from bot.channels.registry import REGISTERED
from bot.engine import consents, lanes, outages, troubles
from bot.engine.work import Work
from bot.flows.model.asks import Progress
from bot.flows.model.effects import TIMED, Priority
from bot.flows.model.inputs import Deliveries, Delivery
from bot.flows.model.people import Address
from bot.flows.model.state import Mission
from bot.flows.recipients import BOARD
from bot.flows.step import words
from bot.flows.telling import controls
from store import missions, outbox

_A_BLIP = timedelta(seconds=1.5)  # a failure that lasts longer is an outage
_GIVE_UP = timedelta(days=1)
_LONGEST_PAUSE = {Priority.ORDERS: 4.0, Priority.PAGE: 4.0, Priority.NOTICE: 30.0, Priority.UPKEEP: 300.0}
_ADVANCED = ("state", "provider_id", "due", "doubtful", "delayed")

Row = SimpleNamespace  # of the outbox, as the reports so far have left it


@dataclass(frozen=True)
class Report:
    row: int
    attempt: int
    outcome: Outcome
    callback: str = ""  # the provider's id for the message, if this is a callback
    to: str = ""  # and whom that says the message was for

    @property
    def is_good(self) -> bool:
        outcome = self.outcome
        return isinstance(outcome, Delivered) or (isinstance(outcome, Accepted) and not outcome.is_queued)


async def record(work: Work, reports: Sequence[Report], fault: Exception | None = None) -> None:
    """With a `fault`, which an earlier try met, the missions are not told but reported as stuck."""
    tx = work.tx
    reported = {report.row for report in reports}
    locked = await _lock_missions(work, reports)  # before their rows, as ever
    merged = await outbox.merged_into(tx, reported)
    found = await outbox.several(tx, reported, lock=True)
    reports = [r for r in reports if r.row in found and _is_news(found[r.row], r)]
    current = {report.row: Row(**found[report.row]._asdict()) for report in reports}

    news: list[tuple[Row, Outcome]] = []
    deliveries: dict[str, list[Delivery]] = defaultdict(list)
    for report in reports:
        row = current[report.row]
        work.outbox.to_serve.add(row.channel)
        if _is_news(row, report):
            was_delayed, payload = row.delayed, row.payload
            if isinstance(refusal := report.outcome, Refused):
                judged = await outages.judge(work, row, refusal, bool(report.callback), current)
                report = replace(report, outcome=judged)
            progress = _advance(row, report, work.now)
            if row.state == outbox.QUEUED and _is_given_back(row, report):
                row.due = await outages.next_probe(work, row.channel, current)
                row.payload = row.payload | {"given_back": True}
            if row.payload != payload:
                await outbox.change(tx, [{"row": row.id, "payload": row.payload}])
            news.append((row, report.outcome))
            for each in [row, *(Row(**other._asdict()) for other in merged.get(row.id, ()))]:
                if progress and each.mission in locked and _matters(each, progress):
                    # One alarm for one message, however often its provider takes it and then gives it back.
                    is_repeat = was_delayed and progress is Progress.DELAYED
                    insist = each is row and not row.withdrawn and not is_repeat
                    deliveries[each.mission].append(_delivery(each, progress, report.outcome, insist))
    await outbox.change(
        tx, [{"row": id} | {n: getattr(row, n) for n in _ADVANCED} for id, row in current.items()]
    )

    for row, outcome in news:
        await _follow(work, row, outcome, locked.get(row.mission))
    for mission_id, commands in deliveries.items():
        if fault:
            await troubles.report_stuck(
                work, mission_id, f"a delivery report fails with {type(fault).__name__}"
            )
        else:
            await work.apply(locked[mission_id], Deliveries(tuple(commands)))
    await outages.follow(work, news, locked)
    for row, outcome in news:  # lanes are locked last
        if isinstance(outcome, Delayed) and outcome.retry_after:
            await lanes.pause(tx, row.channel, row.pace, work.now + timedelta(seconds=outcome.retry_after))


async def _lock_missions(work: Work, reports: Sequence[Report]) -> dict[str, Mission]:
    """Returns those that are to be told. Most reports are good news that no mission is waiting for."""
    bad = {report.row for report in reports if not report.is_good}
    rows = [row for row in await outbox.owners(work.tx, {report.row for report in reports}) if row.mission]
    told = {row.mission for row in rows if _is_awaited(row.tag) or {row.id, row.merged_into} & bad}
    await missions.hold(work.tx, {row.mission for row in rows})
    return {each.id: each for each in await work.readable(told)}


async def _follow(work: Work, row: Row, outcome: Outcome, mission: Mission | None) -> None:
    """What follows from an outcome apart from its mission."""
    if row.state == outbox.QUEUED:
        work.wake(row.due)
    if isinstance(outcome, Accepted) and row.payload.get("live"):
        await outbox.keep_post(
            work.tx, row.mission, row.address, row.tag, outcome.channel, outcome.provider_id
        )
    if (fault := row.payload.get("fault")) and not (mission and mission.trouble):
        said = words("unreadable.message", by=row.channel, to=row.address, reason=fault)
        await troubles.begin(work, f"message:{row.id}", said, is_passing=True)
    if isinstance(outcome, Refused) and outcome.opted_out:
        await consents.set_subscribed(work, row.address, subscribed=False)


def _is_news(row: Row | outbox.Row, report: Report) -> bool:
    is_latest = row.attempts == report.attempt
    if not report.callback:
        return bool(row.state == outbox.SENDING and is_latest)
    if report.to not in ("", row.address):  # after a restore, a row's number may have been another's
        return False
    if isinstance(report.outcome, Delivered):  # from whichever attempt
        return bool(
            row.state != outbox.DELIVERED and (report.outcome.is_proved or row.state != outbox.FAILED)
        )
    is_unanswered = row.state == outbox.SENDING or (row.state == outbox.QUEUED and row.doubtful)
    if isinstance(report.outcome, Accepted):
        if row.state == outbox.ACCEPTED and row.provider_id == report.callback:
            return bool(report.outcome.is_queued != row.payload.get("queued", False))
        return bool(is_unanswered and (is_latest or row.doubtful))
    # A later attempt may have found this very message at the provider, and sent no other.
    is_ours = is_latest or row.provider_id == report.callback
    return bool((is_unanswered and is_latest) or (row.state == outbox.ACCEPTED and is_ours))


def _is_given_back(row: Row, report: Report) -> bool:
    """Taken and then failed, in a way that another try is not likely to cure."""
    outcome = report.outcome
    if not (report.callback and isinstance(outcome, Delayed)) or outcome.is_quiet or outcome.pause:
        return False
    return bool(outcome.needs_mending or row.attempts > 2)


def _advance(row: Row, report: Report, now: datetime) -> Progress | None:
    """Moves the row to its next state, and returns what its mission is to be told."""
    match outcome := report.outcome:
        case Accepted() if row.state == outbox.ACCEPTED:  # its wait stands still until it has left the queue
            row.payload = row.payload | {"queued": outcome.is_queued}
            return Progress.DELAYED if outcome.is_queued else Progress.ACCEPTED
        case Accepted():
            row.state, row.provider_id = outbox.ACCEPTED, outcome.provider_id or report.callback
            return None if "given_back" in row.payload else Progress.ACCEPTED  # it was taken before, too
        case Delivered():
            row.state = outbox.DELIVERED
            return Progress.DELIVERED if outcome.is_proved else Progress.ACCEPTED
        case Delayed() if row.withdrawn:
            row.state = outbox.DROPPED
            return None
        case Delayed(is_quiet=True):
            row.state, row.due = outbox.QUEUED, now
            return None
        case Delayed() if now - row.created_at < _GIVE_UP:
            pause = min(0.25 * 2 ** min(row.attempts - 1, 10), _LONGEST_PAUSE[Priority(row.priority)])
            own_pause = max(outcome.pause, REGISTERED[row.channel].doubt_pause * outcome.doubtful)
            was_taken, is_slow = bool(report.callback), row.attempts > 3 or now - row.tried_at > _A_BLIP
            lasting = outcome.needs_mending or was_taken or is_slow or own_pause > 0
            tell = lasting and (was_taken or not row.delayed)
            row.due = max(
                row.tried_at + timedelta(seconds=pause),
                now + timedelta(seconds=max(outcome.retry_after, own_pause)),
            )
            row.doubtful = outcome.doubtful or (row.doubtful and not was_taken)
            row.state, row.delayed = outbox.QUEUED, row.delayed or lasting
            return (Progress.FAILED if outcome.unreachable else Progress.DELAYED) if tell else None
        case _:
            row.state = outbox.FAILED
            return Progress.FAILED


def _matters(row: Row, progress: Progress) -> bool:
    return _is_awaited(row.tag) or progress in (Progress.FAILED, Progress.DELAYED)


def _is_awaited(tag: str) -> bool:
    """Good news of any other message changes nothing."""
    return tag not in ("", BOARD, controls.TAG) and not tag.startswith(TIMED)


def _delivery(row: Row, progress: Progress, outcome: Outcome, insist: bool) -> Delivery:
    payload = row.payload
    return Delivery(
        progress,
        Address(row.channel, row.address),
        row.tag,
        row.person,
        payload["name"],
        reason=outcome.reason if isinstance(outcome, Delayed | Refused) else "",
        text=payload.get("written_text", payload["text"]),
        priority=Priority(payload["priority"]),
        insist=insist and payload["insist"],
        needs_mending=isinstance(outcome, Delayed) and outcome.needs_mending,
    )
