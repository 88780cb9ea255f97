"""Drains the outbox: leases what is ready, sends it, and records what the providers say.

A mission causes ten times as many reports of sends as inputs. Reports are recorded in batches, one batch at a
time, so an input never queues behind more than one, and the busier the bot is the less each report costs.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

import structlog

from bot.channels.base import Accepted, Adapter, Delayed, Delivered, Outbound, Outcome, Refused
from bot.channels.registry import REGISTERED
from bot.clock import Alarm
from bot.engine import metrics, outages, outcomes, posts
from bot.engine.input_queue import InputQueue
from bot.engine.lanes import LEASE, Lane
from bot.engine.outcomes import Report
from bot.engine.tasks import Tasks
from bot.engine.work import Run, Work
from bot.flows.model.effects import Priority
from store import lanes, outbox
from store.database import Database
from store.errors import Unavailable

_BATCH = 128
_REPORT_DELAY = 0.25  # seconds for which reports are left to pile up in a surge
_NOTICE_DELAY = 2  # seconds, at most, between one turn for notices and the next

Claimed = list[tuple[Lane, Outbound, Callable[[], Outbound]]]
_Waiting = tuple[Report, asyncio.Future[None] | None]

log = structlog.get_logger()


class Sender:
    def __init__(
        self,
        adapters: Mapping[str, Adapter],
        run: Run,
        tasks: Tasks,
        alarm: Alarm,
        queue: InputQueue,
    ) -> None:
        self.lanes = {name: Lane(REGISTERED[name], adapter) for name, adapter in adapters.items()}
        self._prompt = {name for name, lane in self.lanes.items() if lane.channel.is_prompt}
        self.is_on = False
        # A drill must play alike each time, whichever of its sends is answered first.
        self.waits_for_all: Callable[[], bool] = lambda: False
        self._sending: set[asyncio.Task[None]] = set()
        self._run, self._tasks, self._alarm, self._queue = run, tasks, alarm, queue
        self._all_served_at = time.monotonic()
        self._leased: set[int] = set()  # by this process, and not yet recorded
        self._accepted: deque[str] = deque(maxlen=1000)  # the providers' ids for the latest sends
        self._reports: list[_Waiting] = []
        self._to_serve: set[str] = set()
        self._must_sweep = self._is_recording = False

    async def open(self, is_alone: bool) -> None:
        async def job(work: Work) -> None:
            await lanes.open_up(work.tx, self.lanes)
            if is_alone:  # then every lease is a dead process's, and there is no need to wait for its end
                end = work.now + 1000 * LEASE
                await outbox.give_back(work.tx, await outbox.lapsed(work.tx, end), end, work.now)

        await self._run(job)

    async def close(self, database: Database) -> None:
        """Hands unfinished sends to the next process, if the database is quick about it."""
        if self._leased:
            now = self._alarm.clock.now()
            with suppress(Unavailable, TimeoutError):
                async with asyncio.timeout(1), database.transaction() as tx:
                    await outbox.give_back(tx, self._leased, now + LEASE, now)

    async def claim(self, work: Work) -> Claimed:
        """The last step of every transaction. Lanes that it leaves unserved are served straight after."""
        to_serve, claimed = work.outbox.to_serve, Claimed()
        served, urgency = self._scope(work)
        if not (self.is_on and (names := to_serve & served & self.lanes.keys())):
            return claimed
        if urgency is Priority.UPKEEP:
            to_serve -= names
        for name, spent in (await lanes.lock(work.tx, names)).items():
            lane = self.lanes[name]
            messages, more_at = await lane.claim(work.tx, work.now, spent, urgency)
            claimed += [(lane, message, await posts.wording_of(work, message)) for message in messages]
            work.wake(more_at)
        return sorted(
            claimed, key=lambda each: (not each[0].channel.leaves_first, not each[1].payload.get("asks"))
        )

    def _scope(self, work: Work) -> tuple[set[str], Priority]:
        """Which lanes a transaction serves, and the least urgent message that it lets out."""
        if not work.serves_every_lane:  # in a surge, inputs would queue for a lane's lock
            return set() if self._queue.is_busy else self._prompt, Priority.PAGE
        if self._queue.is_busy and time.monotonic() - self._all_served_at < _NOTICE_DELAY:
            return set(self.lanes), Priority.PAGE  # notices merge as they wait, and so cost less
        self._all_served_at = time.monotonic()
        return set(self.lanes), Priority.UPKEEP

    async def send(self, claimed: Claimed, to_serve: set[str]) -> None:
        """Once the transaction that claimed them has committed."""
        for lane, message, _ in claimed:
            lane.in_flight[message.id] = message.to
            self._leased.add(message.id)
        for each in claimed:
            self._sending.add(task := self._tasks.spawn(self._send(*each)))
            task.add_done_callback(self._sending.discard)
            if each is claimed[0]:  # two turns put the first page on the wire, ahead of all that follows
                await asyncio.sleep(0)
                await asyncio.sleep(0)
        if self.is_on and to_serve:
            self._to_serve |= to_serve & self.lanes.keys()
            self._start_recording()

    def sweep(self) -> None:
        """Looks for retries that are due, and for sends whose process has died."""
        self._must_sweep = True
        self._start_recording()

    async def hear(self, report: Report) -> None:
        """Returns once a failure is on disk. Good news is not waited for, since no page depends on it."""
        if isinstance(report.outcome, Accepted) and report.callback in self._accepted:
            if not report.outcome.is_queued:
                return  # half of all callbacks say only what the answer to the send did
            self._accepted.remove(report.callback)
        is_good = isinstance(report.outcome, Accepted | Delivered)
        recorded = None if is_good else asyncio.get_running_loop().create_future()
        self._reports.append((report, recorded))
        self._start_recording()
        if recorded:
            await asyncio.shield(recorded)

    async def _send(self, lane: Lane, message: Outbound, worded: Callable[[], Outbound]) -> None:
        outcome: Outcome
        try:
            async with asyncio.timeout(lane.adapter.timeout):
                fault = message.payload.get("fault")
                outcome = Refused(fault) if fault else await lane.adapter.send(worded())
        except TimeoutError:
            outcome = Delayed("no answer", doubtful=True)
        except Exception as error:
            log.exception("send raised", channel=lane.name, row=message.id)
            outcome = Delayed(type(error).__name__, doubtful=True)
        result = type(outcome).__name__.lower()
        metrics.SENDS.labels(lane.name, result).inc()
        if not isinstance(outcome, Accepted | Delivered):
            facts = {
                "mission": message.payload.get("number", ""),
                "row": message.id,
                "reason": outcome.reason,
            }
            log.warning(f"send {result}", channel=lane.name, **facts)
        elif isinstance(outcome, Accepted):
            self._accepted.append(outcome.provider_id)
        del lane.in_flight[message.id]
        self._reports.append((Report(message.id, message.attempt, outcome), None))
        self._to_serve.add(lane.name)
        self._start_recording()

    def _start_recording(self) -> None:
        if not self._is_recording:
            self._is_recording = True
            self._tasks.spawn(self._record_all())

    async def _record_all(self) -> None:
        try:
            while self._reports or self._to_serve or self._must_sweep:
                if self._queue.is_busy and len(self._reports) < _BATCH:
                    await self._queue.until_quiet(_REPORT_DELAY)
                while self._sending and self.waits_for_all():
                    await asyncio.wait(self._sending)
                await self._record(self._reports[:_BATCH])
        except Unavailable as error:
            # Callbacks that wait are refused. All else is kept until it is on disk.
            for _, recorded in self._reports:
                if recorded:
                    recorded.set_exception(error)
            self._reports = [waiting for waiting in self._reports if not waiting[1]]
            self._alarm.retry()
        finally:
            self._is_recording = False

    async def _record(self, batch: Sequence[_Waiting]) -> None:
        reports = sorted((report for report, _ in batch), key=lambda report: report.row)
        to_serve, self._to_serve = self._to_serve, set()
        must_sweep, self._must_sweep = self._must_sweep, False

        async def job(work: Work) -> None:
            await outcomes.record(work, reports)
            if must_sweep:
                await self._sweep(work)
            work.outbox.to_serve |= to_serve
            work.serves_every_lane = True

        try:
            await self._run(job)
        except Unavailable:
            raise
        except Exception:
            log.exception("recording failed")
            await asyncio.gather(*map(self._record_alone, reports), return_exceptions=True)
            self._alarm.retry()
        del self._reports[: len(batch)]
        for report, recorded in batch:
            if recorded:
                recorded.set_result(None)
            elif not (report.callback or any(report.row in lane.in_flight for lane in self.lanes.values())):
                self._leased.discard(report.row)

    async def _record_alone(self, report: Report) -> None:
        """A report that its mission chokes on is still recorded, or its message would go out for ever."""
        try:
            await self._run(partial(outcomes.record, reports=[report]))
        except Exception as error:
            await self._run(partial(outcomes.record, reports=[report], fault=error))

    async def _sweep(self, work: Work) -> None:
        tx, now = work.tx, work.now
        await outbox.give_back(tx, await outbox.lapsed(tx, now) - self._leased, now, now)
        await outages.watch_queues(work, self.lanes)
        work.outbox.to_serve.update(self.lanes)
        work.wake(await outbox.next_due(tx, now))
