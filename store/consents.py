"""Each invitation, consent, opt-out and opt-in, with its time and words. None is ever changed or deleted."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import insert, select

from store import standing
from store.database import Tx
from store.tables import consents

Event = Literal["invited", "consent", "opt-out", "opt-in"]


@dataclass(frozen=True)
class Consent:
    at: datetime
    phone: str
    event: Event
    name: str = ""
    agency: str = ""  # an id
    said: str = ""  # by the phone's owner
    wording: str = ""  # that was sent to them
    source: str = ""  # how it is known, or who invited them


async def add(tx: Tx, consent: Consent) -> None:
    await tx.execute(insert(consents), asdict(consent))


async def read(tx: Tx) -> list[Consent]:
    """Oldest first. Opt-outs from before this table was kept come from the log of standing facts."""
    columns = [column for column in consents.c if column.name != "id"]
    kept = [Consent(*row) for row in await tx.execute(select(*columns).order_by(consents.c.id))]
    since = min((each.at for each in kept), default=None)
    earlier = [
        Consent(
            row.at, key[1], "opt-in" if row.value is None else "opt-out", row.who, source="words not kept"
        )
        for key, row in await standing.history(tx)
        if key[0] == "unsubscribed" and (since is None or row.at < since)
    ]
    return sorted(earlier + kept, key=lambda each: each.at)
