"""Finding an entry: a table searched, or all that one agency has."""

import asyncio
import re

from aiohttp import web

from bot.console.directory import history
from bot.console.directory.shelf import TABLE, Placed, Shelf, overview_of, path_of
from bot.console.site import Console, Refused, Visit
from bot.directory.changes import Entry
from bot.directory.editing import Refused as NotSaved
from bot.directory.editing import owner_of
from bot.directory.model import Agency, Turn
from bot.directory.standing import Fact
from bot.engine import edits, texted_changes
from bot.engine.texted import line_for

_PAGE = 50  # lines
_BY_TEXT = ("out", "in", "serve", "oncall", "inventory")  # the facts that are about an agency


def mount(console: Console) -> None:
    console.get("/directory", _start)
    console.get(f"/directory/{TABLE}", _table)
    console.get("/directory/agencies/{entry}/all", _agency)
    console.post("/directory/agencies/{entry}/all", _end_a_text)


async def _start(visit: Visit) -> web.Response:
    """A chief starts at their own agency."""
    shelf = Shelf(visit)
    if len(shelf.keeper.agencies) == 1 and not shelf.keeper.areas:
        return visit.see(overview_of(shelf.directory.agencies[shelf.keeper.agencies[0]]))
    return visit.see("/directory/agencies")


async def _table(visit: Visit) -> web.Response:
    shelf, query = Shelf(visit), visit.request.query
    table, typed = shelf.table, query.get("q", "").strip()
    found = await asyncio.to_thread(_search, shelf, table, typed)
    start = int(query["from"]) if re.fullmatch(r"[0-9]{1,7}", query.get("from", "")) else 0
    return shelf.page(
        "table",
        table=table,
        typed=typed,
        total=len(found),
        lines=[shelf.line(table, *placed) for placed in found[start : start + _PAGE]],
        earlier=max(start - _PAGE, 0) if start else None,
        later=start + _PAGE if len(found) > start + _PAGE else None,
        saved=await history.just_saved(shelf),
    )


def _search(shelf: Shelf, table: str, typed: str) -> list[Placed]:
    """Every word must be there. A phone is found however it is punctuated."""
    is_phone = re.fullmatch(r"[\d\s().+-]{7,}", typed) and table == "contacts"
    wanted = [re.sub(r"\D", "", typed)] if is_phone else typed.casefold().split()

    def matches(entry: Entry) -> bool:
        title, agency, *details = shelf.words(entry)
        more = (getattr(entry, name, "") for name in ("id", "mobile", "landline", "email"))
        text = " ".join([title, shelf.directory.name_of(agency), *details, *more]).casefold()
        return all(word in text for word in wanted)

    found = [placed for placed in shelf.kept(table) if not wanted or matches(placed[0])]
    return sorted(found, key=lambda placed: _is_over(placed[0], shelf)) if table == "rotations" else found


def _is_over(entry: Entry, shelf: Shelf) -> bool:
    return isinstance(entry, Turn) and bool(
        entry.ends and entry.ends.toordinal() < shelf.world.now.toordinal() - 1
    )


async def _agency(visit: Visit) -> web.Response:
    agency = _agency_in(shelf := Shelf(visit))

    def own(table: str) -> list[Placed]:
        found = shelf.kept(table, lambda entry: owner_of(entry) == agency.id)
        return [placed for placed in found if not _is_over(placed[0], shelf)]

    tables = ["contacts", *["cards", "inventory"] * (agency.kind == "department"), "rotations"]
    held = await asyncio.to_thread(lambda: {table: own(table) for table in tables})
    async with visit.console.engine.database.snapshot() as tx:
        texted = [dated for dated in await texted_changes.in_force(tx) if _is_about(dated[1], agency, shelf)]
    return shelf.page(
        "agency",
        table="agencies",
        agency=agency,
        line=shelf.line("agencies", agency),
        path=path_of("agencies", agency),
        sections={
            table: ([shelf.line(table, *each, with_agency=False) for each in found[:_PAGE]], len(found))
            for table, found in held.items()
        },
        texted=[
            (_name_of(fact), line_for((at, fact), shelf.directory, shelf.plan), _may_end(fact, shelf))
            for at, fact in texted
        ],
        saved=await history.just_saved(shelf),
    )


async def _end_a_text(visit: Visit) -> web.Response:
    agency = _agency_in(shelf := Shelf(visit))
    facts = (
        fact for kind in _BY_TEXT for fact in visit.world.standing.under(visit.world.now, kind, agency.id)
    )
    meant = [
        fact.key for fact in facts if _name_of(fact) == visit.form.get("_text") and _may_end(fact, shelf)
    ]
    try:
        await edits.edit(visit.console.engine, visit.actor, lambda world: (), clears=meant)
    except NotSaved as refusal:
        raise Refused(409, str(refusal)) from None
    return visit.see(overview_of(agency))


def _agency_in(shelf: Shelf) -> Agency:
    agency: Agency | None = shelf.named("agencies")
    if agency is None:
        raise Refused(404, "That agency is no longer listed. The directory's History says who removed it.")
    return agency


def _is_about(fact: Fact, agency: Agency, shelf: Shelf) -> bool:
    is_its = fact.key[0] in _BY_TEXT and fact.key[1] == agency.id
    has_ended = fact.key[0] == "oncall" and not shelf.directory.on_call(agency.id)
    return is_its and not has_ended and bool(shelf.world.standing.get(shelf.world.now, *fact.key))


def _may_end(fact: Fact, shelf: Shelf) -> bool:
    return fact.key[0] != "inventory" or shelf.keeper.oversees(fact.key[1])


def _name_of(fact: Fact) -> str:
    return " ".join(fact.key)
