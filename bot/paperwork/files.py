"""A mission's paperwork, as files. Nothing here holds up the event loop.

A new form is a Typst template in `message_templates/paper/` whose name is in a deployment's `forms`.
"""

import asyncio
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import message_templates
from bot.errors import RuncardError
from bot.flows.model.dossier import CONTACTS
from bot.paperwork import exports, press, rates
from bot.paperwork.claims import Claim, ordered_units
from bot.paperwork.facts import Facts
from bot.paperwork.log import Log, read
from bot.paperwork.timeline import Narrator
from message_templates import Catalog
from store import secrets
from store.database import Database

File = tuple[str, bytes]

TEMPLATES = Path(message_templates.__file__).parent / "paper"
CONTACTS_FORM, BOOK = "form-3", "mission-book"

# A form that would be empty without a certain kind of entry in the log.
_ONLY_WITH = {
    **dict.fromkeys(("ics-214", "ics-221", "rtar", "form-2", CONTACTS_FORM), "committed"),
    **dict.fromkeys(("activation-order", BOOK), "ordered"),
    "daily-report": "sitrep",
}
_EXPORTS = {"log.csv": exports.as_csv, "log.json": exports.as_json}


@dataclass(frozen=True)
class Annex:
    """What lies beside the log. The files that need it never go to a thread, a mailbox or the board."""

    contacts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    schedule: rates.Schedule | None = None
    earlier: Mapping[str, Log] = field(default_factory=dict)  # the missions that units were reassigned from


async def read_annex(database: Database, log: Log) -> Annex:
    billing = log.heading.rules.billing
    async with database.snapshot() as tx:
        contacts = await secrets.read(tx, log.heading.id, CONTACTS)
        schedules = await rates.known(tx, [billing.rates] if billing else [])
    sources = {entry.facts["source"] for entry in log.every("reassigned")}
    earlier = {number: await read(database, number) for number in sources}
    return Annex(contacts, rates.in_force(schedules, log.local(log.opened.at).date()), earlier)


async def every_file(database: Database, number: str, catalog: Catalog, private: bool = False) -> list[File]:
    log = await read(database, number)
    return await make(log, catalog, annex=await read_annex(database, log) if private else None)


async def file_names(database: Database, number: str) -> list[str]:
    return list(contents(await read(database, number)))


async def one_file(database: Database, number: str, catalog: Catalog, name: str) -> bytes:
    log = await read(database, number)
    if name not in (names := contents(log)):
        raise RuncardError(f"Mission {number} has no file {name!r}. It has {', '.join(names)}.")
    return (await make(log, catalog, only=[name]))[0][1]


async def make(
    log: Log, catalog: Catalog, only: Collection[str] = (), annex: Annex | None = None
) -> list[File]:
    narrator = Narrator(log, catalog)
    wanted = {name: source for name, source in contents(log, annex).items() if name in only or not only}
    made: dict[str, bytes] = {}
    forms = {name: source for name, source in wanted.items() if isinstance(source, Path)}
    for is_private in {source.stem == CONTACTS_FORM for source in forms.values()}:
        # Set apart, so that no other template is ever given the contacts.
        batch = {
            name: source for name, source in forms.items() if (source.stem == CONTACTS_FORM) == is_private
        }
        contacts = annex.contacts if annex and is_private else None
        facts = await asyncio.to_thread(_facts, log, narrator, contacts)
        try:
            made |= zip(batch, await press.typeset(list(batch.values()), facts), strict=True)
        except press.PressError as error:
            raise RuncardError(f"The forms of mission {log.heading.number} cannot be set: {error}") from None
    for name, source in wanted.items():
        if not isinstance(source, Path):
            made[name] = await asyncio.to_thread(source, log, narrator)
    return [(name, made[name]) for name in wanted]


def contents(log: Log, annex: Annex | None = None) -> dict[str, Path | Callable[[Log, Narrator], bytes]]:
    """Each file's name, and the template or function that makes it."""
    rules, kinds = log.heading.rules, {entry.facts.get("what", entry.kind) for entry in log.every("activity")}
    kinds |= {entry.kind for entry in log.entries}
    forms = [name for name in rules.forms if annex or name != CONTACTS_FORM]
    forms += [BOOK] if annex and rules.activation_order else []
    found: dict[str, Path | Callable[[Log, Narrator], bytes]] = {
        name_of(log, f"{name}.pdf"): TEMPLATES / f"{name}.typ"
        for name in forms
        if _ONLY_WITH.get(name, "opened") in kinds
    }
    for unit in ordered_units(log) if annex and rules.billing else ():
        found[workbook_name(log, unit.agency)] = partial(_workbook, agency=unit.agency, annex=annex)
    return found | {name_of(log, name): export for name, export in _EXPORTS.items()}


def name_of(log: Log, file: str) -> str:
    return f"{'DRILL-' if log.heading.drill else ''}{log.heading.number}-{file}"


def workbook_name(log: Log, agency: str) -> str:
    safe = re.sub(r"[^A-Za-z0-9-]", lambda found: f"_{ord(found[0]):x}" if found[0] != " " else "_", agency)
    return name_of(log, f"reimbursement-{safe}.xlsx")


def _facts(
    log: Log, narrator: Narrator, contacts: Mapping[str, Mapping[str, str]] | None
) -> dict[str, object]:
    return Facts(log, narrator).gather(contacts)


def _workbook(log: Log, narrator: Narrator, agency: str, annex: Annex | None) -> bytes:
    from bot.paperwork.workbook import as_xlsx  # openpyxl is slow to load, and the board has no use for it

    assert annex is not None
    return as_xlsx(Claim(log, agency, annex.schedule, annex.earlier), narrator)
