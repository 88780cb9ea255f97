"""Reading missions in order to show them. Nothing here takes a lock, and each read is short."""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import func, select, tuple_

from store.database import Record, Tx
from store.errors import Unreadable
from store.formats import LOG_ENTRY
from store.outbox import DROPPED, MERGED, QUEUED, upgraded
from store.tables import codes, log, missions, outbox

_m = missions.c


async def states(tx: Tx, ids: Collection[str]) -> Sequence[Record]:
    """The id and state of those that were sent. Drafts are nobody else's to see."""
    return (await tx.execute(select(_m.id, _m.state).where(_m.id.in_(ids), _m.number.is_not(None)))).all()


async def unsent_with(tx: Tx, ids: Collection[str], word: str) -> Sequence[Record]:
    """As `states`, for those with no number whose state holds a word somewhere. The caller looks closer."""
    holding = _m.id.in_(ids), _m.number.is_(None), _m.state.contains(word, autoescape=True)
    return (await tx.execute(select(_m.id, _m.state).where(*holding))).all()


async def last_heard(tx: Tx, since: datetime) -> dict[tuple[str, str], datetime]:
    """When each person last did something by each channel, on a mission or in a phone test."""
    by = log.c.who, log.c.channel
    statement = select(*by, func.max(log.c.at)).where(log.c.at >= since, log.c.who != "").group_by(*by)
    return {(who, channel): at for who, channel, at in await tx.execute(statement)}


async def opened_since(tx: Tx, since: datetime) -> Sequence[str]:
    return (await tx.scalars(select(_m.id).where(_m.opened_at >= since).order_by(_m.opened_at))).all()


async def newest(tx: Tx, before: tuple[datetime, str] | None, most: int) -> Sequence[Record]:
    """Newest first, from just before a mission's opening time and number."""
    statement = select(_m.opened_at, _m.number, _m.state).where(_m.number.is_not(None))
    if before:
        statement = statement.where(tuple_(_m.opened_at, _m.number) < before)
    return (await tx.execute(statement.order_by(_m.opened_at.desc(), _m.number.desc()).limit(most))).all()


async def logs(tx: Tx, ids: Collection[str]) -> Sequence[Record]:
    """For counting. It leaves out the whole log of a mission that has an unreadable entry."""
    rows = (await tx.execute(select(log).where(log.c.mission.in_(ids)).order_by(log.c.id))).all()
    unreadable = set()
    for row in rows:
        try:
            LOG_ENTRY.upgrade(row.facts, row.kind)
        except Unreadable:
            unreadable.add(row.mission)
    return [row for row in rows if row.mission not in unreadable]


async def codes_of(tx: Tx, mission: str) -> set[str]:
    return set(await tx.scalars(select(codes.c.code).where(codes.c.mission == mission)))


async def resembling(
    tx: Tx, words: Collection[str], since: datetime | None, before: tuple[datetime, str], most: int
) -> Sequence[Record]:
    """As `newest`, for those whose stored state holds each word somewhere. The caller looks closer."""
    statement = select(_m.opened_at, _m.number, _m.state).where(
        _m.number.is_not(None),
        tuple_(_m.opened_at, _m.number) < before,
        *(_m.state.icontains(word, autoescape=True) for word in words),
        *([_m.opened_at >= since] if since else []),
    )
    return (await tx.execute(statement.order_by(_m.opened_at.desc(), _m.number.desc()).limit(most))).all()


async def texts_of(tx: Tx, mission: str) -> list[str]:
    """The words of each text that has been handed to the provider. One that others joined holds theirs."""
    left = outbox.c.state.not_in((QUEUED, DROPPED, MERGED))
    rows = await tx.execute(
        select(outbox).where(outbox.c.mission == mission, outbox.c.channel == "sms", left)
    )
    return [row.payload["text"] for row in upgraded(rows)]
