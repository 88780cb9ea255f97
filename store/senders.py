"""What is remembered of inputs and of those who send them."""

import json
from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import Executable, bindparam, case, delete, insert, select, update

from store.database import Record, Tx, Upsert, prepared
from store.formats import API_REPLY, FAILED_INPUT
from store.tables import inputs, set_aside, tallies


def _one_more(new: Upsert) -> Executable:
    lapsed = tallies.c.until <= bindparam("now")
    afresh = {
        "count": case((lapsed, 1), else_=tallies.c.count + 1),
        "until": case((lapsed, new.excluded.until), else_=tallies.c.until),
    }
    return new.on_conflict_do_update(index_elements=["key"], set_=afresh).returning(tallies.c.count)


_NOTE = prepared(inputs, lambda new: new.on_conflict_do_nothing())
_TALLY = prepared(tallies, _one_more)
_HOLD = prepared(
    tallies,
    lambda new: new.on_conflict_do_update(
        index_elements=["key"], set_={"until": new.excluded.until}, where=tallies.c.until < new.excluded.until
    ),
)
_KEEP_SPOKEN = update(inputs).where(inputs.c.id == bindparam("input"))
_CLEAR = delete(tallies).where(tallies.c.key == bindparam("key"))


async def note_input(tx: Tx, input_id: str, now: datetime) -> bool:
    """False if this input has been taken before."""
    return (await tx.execute(_NOTE(tx), {"id": input_id, "at": now})).rowcount == 1


async def taken(tx: Tx, input_ids: Collection[str]) -> set[str]:
    return set(await tx.scalars(select(inputs.c.id).where(inputs.c.id.in_(input_ids))))


async def keep_spoken(tx: Tx, input_id: str, spoken: str) -> None:
    await tx.execute(_KEEP_SPOKEN, {"input": input_id, "spoken": spoken})


async def spoken(tx: Tx, input_id: str) -> str:
    return await tx.scalar(select(inputs.c.spoken).where(inputs.c.id == input_id)) or ""


async def keep_reply(tx: Tx, input_id: str, digest: str, status: int, body: str) -> None:
    """What an API call was answered with, and a digest of the call."""
    await keep_spoken(tx, input_id, json.dumps(API_REPLY.stamped({"items": [digest, status, body]})))


async def reply(tx: Tx, input_id: str) -> tuple[str, int, str]:
    digest, status, body = API_REPLY.parse(await spoken(tx, input_id))["items"]
    return digest, status, body


async def put_aside(tx: Tx, input_id: str, now: datetime, sender: str, text: str, error: str) -> None:
    facts = FAILED_INPUT.stamped({"sender": sender, "text": text, "error": error})
    await tx.execute(insert(set_aside), {"id": input_id, "at": now, "facts": facts})


async def aside_since(tx: Tx, since: datetime) -> Sequence[Record]:
    rows = (await tx.execute(select(set_aside).where(set_aside.c.at >= since).order_by(set_aside.c.at))).all()
    for row in rows:
        FAILED_INPUT.upgrade(row.facts)
    return rows


async def tally(tx: Tx, key: str, now: datetime, until: datetime) -> int:
    """Counts one more under a key. A count starts afresh once the `until` that it began with has passed."""
    values = {"key": key, "count": 1, "until": until, "now": now}
    return int(await tx.scalar(_TALLY(tx), values))


async def clear_tally(tx: Tx, key: str) -> None:
    await tx.execute(_CLEAR, {"key": key})


async def hold(tx: Tx, key: str, until: datetime) -> None:
    """Keeps a key at least so long."""
    await tx.execute(_HOLD(tx), {"key": key, "count": 1, "until": until})


async def is_held(tx: Tx, key: str, past: datetime) -> bool:
    return bool(await tx.scalar(select(tallies.c.count).where(tallies.c.key == key, tallies.c.until > past)))
