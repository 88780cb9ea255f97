"""The record that carriers ask for: who agreed to be texted, in what words, and who opted out."""

import csv
import io
from collections.abc import Iterable
from datetime import UTC, datetime

from bot.directory.model import Contact, Directory
from bot.directory.sheets.grid import as_text
from bot.engine.work import Work
from bot.flows.telling import housekeeping
from store import consents
from store.consents import Consent, Event

_COLUMNS = ("Time (UTC)", "Phone", "Name", "Agency", "Event", "Their words", "Wording sent", "Source")


async def note(work: Work, contact: Contact, event: Event, at: datetime | None = None, **words: str) -> None:
    await consents.add(
        work.tx, Consent(at or work.now, contact.mobile, event, contact.name, contact.agency, **words)
    )


async def set_subscribed(
    work: Work,
    phone: str,
    subscribed: bool,
    said: str | None = None,
    at: datetime | None = None,
    *,
    owner: Contact | None = None,
    is_quiet: bool = False,
) -> None:
    """With nothing `said`, it is known only from a text that Twilio refused."""
    out = housekeeping.set_subscribed(work.world, phone, subscribed)
    if out.facts or (said is not None and not (subscribed or is_quiet)):
        known = next(iter(work.world.directory.contacts_at(phone)), owner or Contact(""))
        contact, source = (
            Contact(known.name, known.agency, mobile=phone),
            "Twilio's refusal" if said is None else "text",
        )
        await note(work, contact, "opt-in" if subscribed else "opt-out", at, said=said or "", source=source)
    out.messages = [] if is_quiet else out.messages
    await work.deliver(out)


def as_csv(records: Iterable[Consent], directory: Directory) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(_COLUMNS)
    for each in records:
        typed = (each.name, directory.name_of(each.agency), each.event, each.said, each.wording, each.source)
        when = f"{each.at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
        writer.writerow([when, each.phone, *(as_text(cell.strip()) for cell in typed)])
    return stream.getvalue()
