"""Imported tables of equipment rates, each under the day from which it applies."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import delete, insert, select

from store.database import Record, Tx
from store.tables import rates


async def read(tx: Tx) -> Sequence[Record]:
    return (await tx.execute(select(rates).order_by(rates.c.as_of, rates.c.code))).all()


async def add(tx: Tx, as_of: date, rows: list[dict[str, str]]) -> None:
    await tx.execute(insert(rates), [row | {"as_of": as_of.isoformat()} for row in rows])


async def remove(tx: Tx, as_of: date) -> bool:
    return (await tx.execute(delete(rates).where(rates.c.as_of == as_of.isoformat()))).rowcount > 0
