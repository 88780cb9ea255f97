"""What follows from a restore or a long time down: holds, numbers and codes that are skipped, and word of it.

A database that was put back cannot know so. It is found out by messages that the providers have from us and
that it has no record of. So it does not matter how, or by which release, the copy was made.
"""

import asyncio
import re
from collections.abc import AsyncIterator, Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

import structlog

from bot.engine import troubles
from bot.engine.intake import Text
from bot.engine.work import Run, Work
from bot.flows.commands import understand
from bot.flows.model.effects import Priority
from bot.flows.model.inputs import Gap
from bot.flows.model.lasting import CODE, Hold, Missed
from bot.flows.model.people import Address, identify
from bot.flows.model.state import Mission
from bot.flows.opening.guards import STALE
from bot.flows.opening.secrecy import veil_for
from bot.flows.resuming import holds
from bot.flows.step import words
from bot.language.utterances import Noise, Request
from store import codes, counters, gaps, missions, outbox
from store.errors import Unavailable

LONG = timedelta(minutes=90)  # down, after which the radio has long had the missions
_A_DAY = timedelta(days=1)
_A_MOMENT = timedelta(minutes=2)  # between a backup of a running bot and a start on it
_STILL_RINGING = timedelta(hours=1)  # a call for help that was lost with the database may have been
_SKIPPED = 100  # mission numbers, for those that no provider can tell of
_MOST_LISTED = 10
_PATIENCE = 60  # seconds, for all that a provider has from us
_MOVED_A_UNIT = re.compile(r"(?:DRILL: )?(?:.{1,60}: )?(?:ORDERS|RELEASED|DO NOT RESPOND)\b")

# Of the latest gap.
_SINCE, _UNTIL = "gap since", "gap until"
_UNCHECKED = "gap unchecked"  # the providers have yet to be asked
_DOUBTED = "texts doubted until"  # missed texts up to then are shown, and not obeyed
_HANDLED = "texts handled until"  # by the bot whose database was lost

log = structlog.get_logger()


@dataclass(frozen=True)
class Sent:
    """A message of ours, as its provider has it."""

    id: str  # the provider's, or our own if the provider carries that
    to: str
    at: datetime
    text: str


@dataclass
class _News:
    is_due: bool = False
    held: set[str] = field(default_factory=set)
    lost: set[str] = field(default_factory=set)  # the numbers of missions
    strays: list[Missed] = field(default_factory=list)  # about no held mission


Witness = Callable[[datetime], AsyncIterator[list[Sent]]]


class Gaps:
    def __init__(self, run: Run, witness: Witness | None) -> None:
        self._run, self._witness, self._news = run, witness, _News()
        self._is_checked, self._checking = True, asyncio.Lock()

    async def begin(self, since: datetime | None, lost_at: datetime | None) -> None:
        """Before any deadline fires. `since` is the last moment that the database knows of."""
        is_restored, is_long = await self._run(partial(_open, since=since, lost_at=lost_at))
        if is_restored:
            await self._run(partial(_note_restore, lost=[]))
        if is_restored or is_long:
            await self._hold(lambda _: [])
        self._news.is_due |= is_restored
        self._is_checked = False
        await self._run(lambda work: gaps.note_start(work.tx, work.now))

    async def check(self) -> None:
        """Once for each gap, and before any missed text is taken. Raises what the provider does."""
        async with self._checking:
            if self._is_checked:
                return
            if self._witness and (since := await self._run(_unchecked_since)):
                async with asyncio.timeout(_PATIENCE):
                    async for sent in self._witness(since):
                        await self._compare(sent)
            await self._run(lambda work: counters.write(work.tx, _UNCHECKED, 0))
            self._is_checked = True

    async def _compare(self, sent: Sequence[Sent]) -> None:
        """With some of what a provider has from us since then."""
        if not (lost := await self._run(partial(_unknown, sent=sent))):
            return
        is_new, numbers, lines = await self._run(partial(_note_restore, lost=lost))
        self._news.is_due |= is_new
        self._news.lost |= numbers

        def orders_for(mission: Mission) -> list[Missed]:
            return [line for line, text in lines if _names(text, mission)]

        await self._hold(orders_for, only_those=not is_new)

    async def sort(self, texts: Sequence[Text]) -> list[Text]:
        """Shows missed texts beside the missions that they may be about, and gives each its fate."""
        fated, about, strays = await self._run(partial(_sort, texts=texts))
        if about:
            await self._hold(lambda mission: about.get(mission.id, []), only_those=True)
        self._news.strays += strays
        return fated

    async def announce(self) -> None:
        if (news := self._news) != _News():
            self._news = _News()
            try:
                await self._run(partial(_announce, news=news))
            except Unavailable:
                self._news = news
                raise

    async def _hold(self, missed: Callable[[Mission], list[Missed]], only_those: bool = False) -> None:
        for mission_id in await self._run(lambda work: missions.live(work.tx)):
            try:
                job = partial(_hold, mission_id=mission_id, missed=missed, only_those=only_those)
                held = await self._run(job)
                self._news.held.update(held)
            except Unavailable:
                raise
            except Exception as error:
                log.exception("hold failed", mission=mission_id)
                reason = f"holding it fails with {type(error).__name__}"
                await self._run(partial(troubles.report_stuck, mission_id=mission_id, reason=reason))


async def _open(work: Work, since: datetime | None, lost_at: datetime | None) -> tuple[bool, bool]:
    """Whether the database is known to have been restored, and whether the bot was long down."""
    tx, now = work.tx, work.now
    if since is None:
        return False, False
    is_long = now - max(since, lost_at or since) > LONG
    if is_long or not await counters.read(tx, _UNCHECKED):
        await counters.write_moment(tx, _SINCE, since)
    await counters.write_moment(tx, _UNTIL, now)
    await counters.write(tx, _UNCHECKED, 1)
    if is_long:
        await counters.write_moment(tx, _DOUBTED, now - STALE)
    return now - since > _A_MOMENT and await gaps.is_copy_of_a_running_one(tx), is_long


async def _unchecked_since(work: Work) -> datetime | None:
    return await counters.read_moment(work.tx, _SINCE) if await counters.read(work.tx, _UNCHECKED) else None


async def oldest_to_list(work: Work) -> timedelta:
    """Missed texts are obeyed for a day. After a long gap, those of a week are shown."""
    doubted = await counters.read_moment(work.tx, _DOUBTED)
    return 7 * _A_DAY if doubted and work.now - doubted < _A_DAY else _A_DAY


async def _span(work: Work) -> tuple[datetime, datetime, bool]:
    """Of the latest gap, and whether it ended in a restore."""
    since, until = [await counters.read_moment(work.tx, name) or work.now for name in (_SINCE, _UNTIL)]
    restored = await counters.read_moment(work.tx, counters.RESTORED)
    return since, until, restored is not None and (restored > since or restored == until)


async def _unknown(work: Work, sent: Sequence[Sent]) -> list[Sent]:
    """The provider's id of a send may not have been recorded before a crash, but its words were.

    They may since have been merged with more, or Twilio may have put a trial account's notice before them.
    """
    ours: dict[str, list[str]] = {each.to: [] for each in sent}
    ids = set()
    for row in await gaps.sent_to(work.tx, ours):
        ids |= {row.provider_id, row.payload.get("id")}
        ours[row.address] += filter(None, [row.payload.get("text")])
    unnamed = (each for each in sent if each.id not in ids)
    return [s for s in unnamed if not any(s.text.endswith(t) or t.startswith(s.text) for t in ours[s.to])]


async def _note_restore(work: Work, lost: Sequence[Sent]) -> tuple[bool, set[str], list[tuple[Missed, str]]]:
    """Returns whether it is news, the missions of which there is no record, and what units were told."""
    tx, world = work.tx, work.world
    since, until, was_known = await _span(work)
    await counters.write_moment(tx, counters.LOST_SINCE, since)
    await counters.write_moment(tx, counters.RESTORED, until)
    await counters.write_moment(tx, _DOUBTED, until + timedelta(seconds=1))
    handled = [each.at + timedelta(seconds=1) for each in lost]
    if latest := max(filter(None, [*handled, await counters.read_moment(tx, _HANDLED)]), default=None):
        await counters.write_moment(tx, _HANDLED, latest)

    year = work.now.astimezone(ZoneInfo(world.plan.timezone)).year
    seen = {found for each in lost for found in re.findall(r"(?i)\bmission (\d\d-\d{4,5})\b", each.text)}
    numbers = {number for number in seen if not await missions.numbered(tx, number)}
    given = await counters.read(tx, name := f"missions {year}")
    highest = max((int(number[3:]) for number in numbers if int(number[:2]) == year % 100), default=0)
    await counters.write(
        tx, name, max(given + (0 if was_known else _SKIPPED), highest and highest + _SKIPPED)
    )

    lines = []
    for each in lost:
        reader = identify(world.directory, each.to, Address("sms", each.to))
        spent = {"holder": reader.key, "mission": "", "ask": 0, "issued_at": work.now}
        await codes.reserve(tx, [spent | {"code": found[2]} for found in CODE.finditer(each.text)])
        if _MOVED_A_UNIT.match(each.text):
            lines.append((Missed.of(each.at, "to", reader.name, each.text.partition("\n")[0]), each.text))
    return not was_known, numbers, lines


def _names(text: str, mission: Mission) -> bool:
    numbers = holds.NUMBER.findall(text)
    return mission.number in numbers if numbers else bool(re.search(rf"Box {re.escape(mission.box)}\b", text))


async def _hold(
    work: Work, mission_id: str, missed: Callable[[Mission], list[Missed]], only_those: bool
) -> list[str]:
    """Returns the mission's number if it is newly held."""
    since, until, is_restored = await _span(work)
    for mission in await work.readable([mission_id]):
        if not (mission.opened_at and mission.opened_at <= until and mission.is_open):
            continue
        lines = [line for line in missed(mission) if not (mission.hold and line in mission.hold.missed)]
        if only_those and not lines:
            continue
        unsent = [] if mission.hold else await _unsent(work, mission)
        urgent = [row for row in unsent if row.priority == Priority.ORDERS]
        lines += [Missed.of(r.created_at, "unsent", r.payload["name"], r.payload["text"]) for r in urgent]
        unordered = tuple(row.tag.removeprefix("orders:") for row in urgent if row.tag.startswith("orders:"))
        gap = Gap(since, is_restored, is_restored or until - since > _A_DAY, tuple(lines), unordered)
        if holds.is_needed(mission, gap, work.world):
            await outbox.withdraw(work.tx, unsent)
            await work.apply(mission, gap)
            return [] if mission.hold else [mission.number]
    return []


async def _unsent(work: Work, mission: Mission) -> list[outbox.Row]:
    """But for Slack's posts, which show how things stand when they leave, and calls for help."""
    urgent = {ask.tag for ask in mission.open_asks if ask.purpose in Hold.NEVER_STOPPED}
    rows = await outbox.pending(work.tx, mission.id)
    return [r for r in rows if r.tag not in urgent and not (r.payload.get("live") or r.payload.get("digest"))]


async def _sort(
    work: Work, texts: Sequence[Text]
) -> tuple[list[Text], dict[str, list[Missed]], list[Missed]]:
    tx, world = work.tx, work.world
    doubted, handled = [await counters.read_moment(tx, name) for name in (_DOUBTED, _HANDLED)]
    if not any(text.sent_by and doubted and text.sent_by <= doubted for text in texts):
        return list(texts), {}, []
    assert doubted is not None
    opened = [each for each in await work.readable(await missions.live(tx)) if each.is_open]
    fated, about, strays = [], dict[str, list[Missed]](), []
    for text in (text.redacted() for text in texts):
        sender, sent_by = identify(world.directory, text.sender, text.via), text.sent_by
        if sent_by is None or sent_by > doubted:
            fated.append(text)
            continue
        said = understand(text.text, world.plan)
        theirs = [
            mission
            for mission in opened
            if mission.opened_at and mission.opened_at <= sent_by
            if holds.concerns(mission, sender, text.text, world)
        ]
        if handled and sent_by <= handled:
            text = replace(text, fate="handled" if handled - sent_by < _STILL_RINGING else "past")
        elif work.now - sent_by > _A_DAY:
            text = replace(text, fate="past")
        else:
            text = replace(text, fate="shown" if theirs and not isinstance(said, Request) else "apart")
        fated.append(text)
        if sender.is_listed and not isinstance(said, Noise):
            at = sent_by - timedelta(seconds=1)
            line = Missed.of(at, "from", sender.name, veil_for(world).over(text.text))
            for mission in theirs:
                about.setdefault(mission.id, []).append(line)
            strays += [] if theirs or text.fate == "apart" else [line]
    return fated, about, strays


async def _announce(work: Work, news: _News) -> None:
    since, _, is_restored = await _span(work)
    zone = ZoneInfo(work.world.plan.timezone)
    strays = [f"{s.at.astimezone(zone):%H:%M} {s.who}: {s.text[:80]}" for s in news.strays[-_MOST_LISTED:]]
    said = words(
        "resumed",
        restored=is_restored,
        since=f"{since.astimezone(zone):%H:%M on %b %d}",
        held=sorted(news.held),
        lost=sorted(news.lost),
        strays=strays,
        earlier=len(news.strays) - len(strays),
    )
    await troubles.begin(work, f"resumed:{work.new_id()}", said, is_passing=True)
