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
from bot.flows.filings.readers import without_papers
from bot.flows.model.dossier import CONTACTS
from bot.paperwork import exports, press, rates
from bot.paperwork.claims import Claim, ordered_units
from bot.paperwork.facts import Facts
from bot.paperwork.log import Log, read
from bot.paperwork.timeline import Narrator
from message_templates import Catalog
from store import secrets
from store.database import Database, Tx

File = tuple[str, bytes]
Readable = Collection[str] | None  # the agencies whose papers the reader may see. None is all

TEMPLATES = Path(message_templates.__file__).parent / "paper"
CONTACTS_FORM, BOOK = "form-3", "mission-book"

_READABLE = "a commitment by an agency whose papers are shown"
# A form that would be empty without a certain kind of entry in the log.
_ONLY_WITH = {
    **dict.fromkeys(("ics-214", "ics-221"), "committed"),
    **dict.fromkeys(("rtar", "form-2", CONTACTS_FORM), _READABLE),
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


async def schedule_for(tx: Tx, log: Log) -> rates.Schedule | None:
    billing = log.heading.rules.billing
    schedules = await rates.known(tx, [billing.rates] if billing else [])
    return rates.in_force(schedules, log.local(log.opened.at).date())


async def read_annex(database: Database, log: Log) -> Annex:
    async with database.snapshot() as tx:
        contacts, schedule = await secrets.read(tx, log.heading.id, CONTACTS), await schedule_for(tx, log)
    sources = {entry.facts["source"] for entry in log.every("reassigned")}
    return Annex(contacts, schedule, {number: await read(database, number) for number in sources})


async def every_file(
    database: Database, number: str, catalog: Catalog, readable: Readable = None, private: bool = False
) -> list[File]:
    log = await _read(database, number, readable)
    return await make(log, catalog, annex=await read_annex(database, log) if private else None)


async def file_names(database: Database, number: str, readable: Readable = None) -> list[str]:
    return list(contents(await _read(database, number, readable)))


async def has_papers(database: Database, number: str) -> bool:
    """Whether the files differ from reader to reader."""
    log = await read(database, number)
    is_filed = any(without_papers(entry.kind, entry.facts) != entry.facts for entry in log.entries)
    return is_filed or contents(log).keys() != contents(log.showing(())).keys()


async def one_file(
    database: Database,
    number: str,
    catalog: Catalog,
    name: str,
    readable: Readable = None,
    on_a_wall: bool = False,
) -> bytes:
    log = await _read(database, number, readable)
    log = log.for_a_wall() if on_a_wall else log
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
    kinds |= {_READABLE for entry in log.every("committed") if entry.facts["agency"] not in log.withheld}
    forms = [name for name in rules.forms if annex or name != CONTACTS_FORM]
    forms += [BOOK] if annex and rules.activation_order else []
    found: dict[str, Path | Callable[[Log, Narrator], bytes]] = {
        name_of(log, f"{name}.pdf"): TEMPLATES / f"{name}.typ"
        for name in forms
        if _ONLY_WITH.get(name, "opened") in kinds
    }
    for unit in ordered_units(log) if annex and rules.billing else ():
        if unit.agency not in log.withheld:
            found[workbook_name(log, unit.agency)] = partial(_workbook, agency=unit.agency, annex=annex)
    return found | {name_of(log, name): export for name, export in _EXPORTS.items()}


def name_of(log: Log, file: str) -> str:
    return f"{'DRILL-' if log.heading.drill else ''}{log.heading.number}-{file}"


def workbook_name(log: Log, agency: str) -> str:
    safe = re.sub(r"[^A-Za-z0-9-]", lambda found: f"_{ord(found[0]):x}" if found[0] != " " else "_", agency)
    return name_of(log, f"reimbursement-{safe}.xlsx")


async def _read(database: Database, number: str, readable: Readable) -> Log:
    log = await read(database, number)
    return log if readable is None else log.showing(readable)


def _facts(
    log: Log, narrator: Narrator, contacts: Mapping[str, Mapping[str, str]] | None
) -> dict[str, object]:
    return Facts(log, narrator).gather(contacts)


def _workbook(log: Log, narrator: Narrator, agency: str, annex: Annex | None) -> bytes:
    from bot.paperwork.workbook import as_xlsx  # openpyxl is slow to load, and the board has no use for it

    assert annex is not None
    return as_xlsx(Claim(log, agency, annex.schedule, annex.earlier), narrator)
