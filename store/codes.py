"""Reply codes. The primary key is what keeps one person from holding a code twice."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, insert, select
from sqlalchemy.exc import IntegrityError

from store.database import Record, Tx, upsert
from store.errors import Conflict
from store.tables import codes

_HELD = codes.c.holder.in_(bindparam("holders", expanding=True))
_LIVE = codes.c.mission != ""  # and not one that was lost in a restore, which is only kept from reuse
_HELD_BY = select(codes.c.holder, codes.c.code).where(_HELD).order_by(codes.c.issued_at)
_FIND = select(codes.c.mission, codes.c.ask).where(_HELD, _LIVE, codes.c.code == bindparam("code"))
_OF_MISSION = select(codes.c.holder, codes.c.ask, codes.c.code).where(codes.c.mission == bindparam("mission"))
_BY_ASK = select(codes).where(codes.c.mission.in_(bindparam("missions", expanding=True)), _HELD)
_ISSUE = insert(codes)


async def find(tx: Tx, holders: Collection[str], code: str) -> Sequence[Record]:
    return (await tx.execute(_FIND, {"holders": list(holders), "code": code})).all()


async def issued_since(tx: Tx, code: str, since: datetime) -> list[tuple[str, int]]:
    """The missions and asks for which anyone was given a code."""
    wanted = select(codes.c.mission, codes.c.ask).where(
        codes.c.code == code, codes.c.issued_at >= since, _LIVE
    )
    return [(row.mission, row.ask) for row in await tx.execute(wanted)]


async def of_mission(tx: Tx, mission: str) -> dict[tuple[str, int], str]:
    return {(holder, ask): code for holder, ask, code in await tx.execute(_OF_MISSION, {"mission": mission})}


async def by_ask(tx: Tx, missions: Collection[str], holders: Collection[str]) -> dict[tuple[str, int], str]:
    rows = await tx.execute(_BY_ASK, {"missions": list(missions), "holders": list(holders)})
    return {(row.mission, row.ask): row.code for row in rows}


async def held_by(tx: Tx, holders: Collection[str]) -> dict[str, list[str]]:
    """Each holder's codes, oldest first."""
    held: dict[str, list[str]] = {holder: [] for holder in holders}
    for holder, code in await tx.execute(_HELD_BY, {"holders": list(holders)}):
        held[holder].append(code)
    return held


async def issue(tx: Tx, rows: list[dict[str, Any]]) -> None:
    try:
        await tx.execute(_ISSUE, rows)
    except IntegrityError as error:
        raise Conflict("a reply code") from error


async def bequeath(tx: Tx, mission: str, heirs: Mapping[str, str]) -> None:
    """Gives each heir a holder's codes for one mission, as far as they are free."""
    rows = await tx.execute(select(codes).where(codes.c.mission == mission, codes.c.holder.in_(heirs)))
    await reserve(tx, [row._asdict() | {"holder": heirs[row.holder]} for row in rows])


async def reserve(tx: Tx, rows: list[dict[str, Any]]) -> None:
    """As `issue`, but it passes over any that is taken."""
    for row in rows:
        await tx.execute(upsert(tx, codes).on_conflict_do_nothing(), row)
