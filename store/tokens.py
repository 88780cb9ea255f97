"""Tokens for displays and programs, and the installation's signing key."""

import re
import secrets
from collections.abc import Sequence
from datetime import datetime
from hashlib import sha256

from sqlalchemy import delete, select

from store.database import Database, Record, Tx, upsert
from store.tables import keys, tokens

NAME = re.compile(r"\w[\w .-]{0,39}")


def draw() -> str:
    return f"rc_{secrets.token_hex(24)}"


def digest(token: str) -> str:
    """A token is long and random, so a quick hash is as safe as a slow one."""
    return sha256(token.encode(errors="replace")).hexdigest()


async def add(tx: Tx, name: str, kind: str, token: str, center: str, now: datetime) -> bool:
    """False if the name is taken."""
    row = {"name": name, "kind": kind, "digest": digest(token), "center": center, "created_at": now}
    return (await tx.execute(upsert(tx, tokens).on_conflict_do_nothing(), row)).rowcount == 1


async def revoke(tx: Tx, name: str) -> bool:
    return (await tx.execute(delete(tokens).where(tokens.c.name == name))).rowcount == 1


async def find(tx: Tx, kind: str, token: str) -> Record | None:
    return (
        await tx.execute(select(tokens).where(tokens.c.kind == kind, tokens.c.digest == digest(token)))
    ).first()


async def listed(tx: Tx) -> Sequence[Record]:
    return (await tx.execute(select(tokens).order_by(tokens.c.name))).all()


async def signing_key(database: Database) -> bytes:
    """Whichever process asks first makes it."""
    async with database.transaction() as tx:
        fresh = {"name": "signing", "value": secrets.token_hex(32)}
        await tx.execute(upsert(tx, keys).on_conflict_do_nothing(), fresh)
        return bytes.fromhex((await tx.scalars(select(keys.c.value).where(keys.c.name == "signing"))).one())
