"""The routes under /papers. A save reads, merges and writes while it holds the mission."""

import asyncio
import mimetypes
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from secrets import token_hex
from typing import Any
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler
from jinja2 import Environment, FileSystemLoader, StrictUndefined

import message_templates
from bot.board.access import LINK_LIFE
from bot.board.site import HEADERS
from bot.engine.engine import Engine
from bot.engine.work import Work
from bot.errors import RuncardError
from bot.flows.filings.papers import unit_name
from bot.flows.model.dossier import CONTACTS, Dossier, contact_key
from bot.flows.model.positions import slots_of
from bot.handlers.form import hours, papers
from bot.handlers.form.copies import LONGEST, Copy
from bot.handlers.form.links import Links, Shut, Visit, Waiting
from bot.paperwork import files, payroll
from bot.paperwork.claims import Claim, crews_hours, ordered_units
from bot.paperwork.lines import total
from bot.paperwork.log import read_in
from bot.paperwork.papers import given_for
from bot.paperwork.timeline import Narrator
from message_templates.html import COMPILED
from store import secrets
from store.errors import Unavailable, Unreadable

_FOLDER = Path(message_templates.__file__).parent / "form"
_HEADERS = HEADERS | {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src data:; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'",
}
_MOST_BOXES, _LARGEST = 20_000, 2 * 1024 * 1024  # a task force's fortnight has thousands of boxes
_PATHS = {"papers": "", "hours": "/hours"}


@dataclass(frozen=True)
class _Page:
    name: str
    visit: Visit
    copy: Copy
    values: dict[str, Any] = field(default_factory=dict)


_Maker = Callable[[Work, Visit, Copy | None], Awaitable[_Page]]


class Forms:
    def __init__(self, engine: Engine, key: bytes, public_url: str) -> None:
        self._engine, self._links = engine, Links(key, public_url)
        self._root = f"{urlsplit(public_url).path}/papers"
        self._press = asyncio.Lock()  # one file at a time leaves the other cores to the pages
        self._jinja = Environment(
            loader=FileSystemLoader(_FOLDER),
            autoescape=True,
            undefined=StrictUndefined,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=COMPILED,
        )
        self._jinja.globals |= {"root": self._root, "longest": LONGEST, "most": papers.MOST_PEOPLE}
        self._jinja.globals |= {"rows": papers.rows, "unit_name": unit_name, "crews_hours": crews_hours}
        self._jinja.globals |= {"figures": papers.figures, "doubt_of": payroll.doubt_of}
        self._jinja.globals |= {"added": payroll.added, "total": total, "new_id": partial(token_hex, 4)}
        if public_url:
            engine.catalog = engine.catalog.knowing(papers_link=self._links.make, desk_link_life=LINK_LIFE)

    def mount(self, site: web.Application) -> None:
        app = web.Application(middlewares=[web.middleware(partial(self._guard))])
        app.router.add_get("/form.css", self._style)
        for name, make in (("papers", _papers), ("hours", _hours)):
            path, handler = "/{link}" + _PATHS[name], partial(self._form, name, make)
            app.add_routes([web.get(path, handler), web.post(path, handler)])
        app.router.add_get("/{link}/files/{name}", self._file)
        site.add_subapp("/papers", app)

    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        request = request.clone(client_max_size=_LARGEST, client_max_fields=_MOST_BOXES)
        try:
            response = await handler(request)
        except Shut:
            response = await self._html("shut", 401, copy=Copy.posted(await request.post()))
        except (Unavailable, Unreadable):
            response = await self._html("busy", 503)
        response.headers.update(_HEADERS)
        if request.method == "POST":
            # Unless a cookie changes, Chrome's Back button shows the page from before the save, and there
            # an undone mistake would look like no change.
            response.set_cookie("runcard_saved", token_hex(4), path=self._root, httponly=True, samesite="Lax")
        return response

    async def _form(self, name: str, make: _Maker, request: web.Request) -> web.Response:
        form = await request.post() if request.method == "POST" else None

        async def job(work: Work) -> _Page:
            visit = await self._links.visit(work, request.match_info["link"])
            waiting, posted = Waiting(work, visit), None if form is None else Copy.posted(form)
            if visit.has_lapsed:
                is_kept = bool(posted and posted.changes and await waiting.keep(name, posted))
                is_sent = bool(posted and await waiting.renew())
                outcome = {"is_kept": is_kept, "is_sent": is_sent, "is_asked": bool(posted)}
                return _Page("lapsed", visit, posted or Copy({}, None), outcome)
            page = await make(work, visit, posted)
            if posted:
                await waiting.drop(request.query.get("waiting", ""))
            return _with_waiting(page, await waiting.copies(), is_fresh=not posted)

        page = await self._engine.run(job)
        here, copy = f"{self._root}/{request.match_info['link']}", page.copy
        if page.name == "lapsed":
            return await self._html("lapsed", 401, copy=copy, action=here + _PATHS[name], **page.values)
        if form is not None and not copy.faults:
            where = f"{here}{_PATHS[name]}?saved={'redacted' if copy.was_redacted else 'yes'}"
            return web.Response(status=303, headers={"Location": where})
        visit = page.visit
        return await self._html(
            page.name,
            422 if copy.faults else 200,
            mission=visit.mission,
            who=self._engine.directory.name_of(visit.agency) if visit.agency else visit.actor.name,
            here=here,
            copy=copy,
            saved="" if copy.faults else request.query.get("saved", ""),
            say=Narrator(visit.log, self._engine.catalog).say,
            **page.values,
        )

    async def _file(self, request: web.Request) -> web.Response:
        visit = await self._engine.run(partial(self._links.visit, link=request.match_info["link"]))
        name, log = request.match_info["name"], visit.log
        if visit.has_lapsed:
            here = f"{self._root}/{request.match_info['link']}"
            return await self._html("lapsed", 401, copy=Copy({}, None), action=here, is_asked=False)
        if name not in _open_to(visit):
            raise web.HTTPNotFound
        slots = slots_of(visit.mission, visit.agency)
        if name == files.name_of(log, f"{files.BOOK}.pdf") and any(slot.ladder.leads for slot in slots):
            async with self._engine.database.snapshot() as tx:  # a leader answers for the whole team
                log = await read_in(tx, visit.mission.number)
        annex = await files.read_annex(self._engine.database, log)
        try:
            async with self._press:
                ((_, body),) = await files.make(log, self._engine.catalog, [name], annex)
        except RuncardError as error:
            raise web.HTTPInternalServerError(text=str(error)) from None
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return web.Response(body=body, content_type=mimetypes.guess_type(name)[0], headers=headers)

    async def _style(self, request: web.Request) -> web.Response:
        return web.Response(text=self._jinja.get_template("form.css").render(), content_type="text/css")

    async def _html(self, name: str, status: int, **values: Any) -> web.Response:
        html = await asyncio.to_thread(self._jinja.get_template(f"{name}.html").render, values)
        return web.Response(status=status, text=html, content_type="text/html")


async def _papers(work: Work, visit: Visit, posted: Copy | None) -> _Page:
    mission, agency = visit.mission, visit.agency
    if not agency:
        return _Page("desk", visit, Copy({}, None), {"files": _open_to(visit)})
    owed = {} if mission.papers_closed else mission.rules.papers
    units = {slot.ladder.number: slot.rung.unit for slot in slots_of(mission, agency) if owed}
    dossier = mission.dossiers.get(agency, Dossier())
    contacts = await secrets.read(work.tx, mission.id, CONTACTS)
    copy = papers.opened(agency, dossier, units, contacts)
    if posted:
        save = papers.Save(posted, agency, dossier, units, contacts)
        if units and "estimate" in owed:
            save.take_estimate()
        if "roster" in owed:
            save.take_crews(with_contacts="contacts" in owed)
        for key, contact in save.contacts.items():
            await secrets.keep(work.tx, mission.id, CONTACTS, key, contact)
        await work.apply(mission, save.command, visit.actor)
        copy, contacts, visit = save.page(), contacts | save.contacts, await _afterward(work, visit)
    mission, dossier = visit.mission, visit.mission.dossiers.get(agency, Dossier())
    values = {
        "slots": slots_of(mission, agency),
        "dossier": dossier,
        "given_for": {
            m.id: given_for(contacts.get(contact_key(agency, m.contact_id), {}), m.contact_id, m.name)
            for m in dossier.members
        },
        "files": _open_to(visit),
        "has_hours": bool(mission.rules.billing)
        and any(u.agency == agency for u in ordered_units(visit.log)),
    }
    return _Page("papers", visit, copy, values)


async def _hours(work: Work, visit: Visit, posted: Copy | None) -> _Page:
    schedule = await files.schedule_for(work.tx, visit.log)
    sheets = hours.sheets_of(visit.log, visit.agency, schedule, work.now)
    if not (visit.mission.rules.billing and sheets):
        raise Shut
    if posted:
        for command in filter(None, [sheet.take(posted) for sheet in sheets]):
            (mission,) = await work.load([visit.mission.id])
            await work.apply(mission, command, visit.actor)
        visit = await _afterward(work, visit)
        sheets = hours.sheets_of(visit.log, visit.agency, schedule, work.now)
    values = {
        "sheets": sheets,
        "schedule": schedule,
        "claim": Claim(visit.log, visit.agency, schedule),
        "workbook": files.workbook_name(visit.log, visit.agency),
    }
    copy = hours.opened(sheets)
    return _Page("hours", visit, posted.carry_to(copy) if posted else copy, values)


async def _afterward(work: Work, visit: Visit) -> Visit:
    (mission,) = await work.load([visit.mission.id])
    return replace(
        visit, mission=mission, log=(await read_in(work.tx, mission.number)).showing({visit.agency})
    )


def _with_waiting(page: _Page, waiting: dict[str, tuple[str, Copy]], is_fresh: bool) -> _Page:
    """A page that is opened shows the oldest copy of it that is waiting, in place of a fresh one."""
    own = next((id for id, (name, _) in waiting.items() if name == page.name and is_fresh), "")
    elsewhere = next((name for name, _ in waiting.values() if name != page.name), "")
    values = page.values | {"waiting": own, "waiting_on": elsewhere}
    return replace(page, copy=waiting[own][1] if own else page.copy, values=values)


def _open_to(visit: Visit) -> list[str]:
    """A coordinator has every file. An agency has its order, its workbook and, if it leads, the book."""
    log = visit.log
    names = list(files.contents(log, files.Annex()))
    if not visit.agency:
        return names
    orders = [e.facts.get("order", {}) for e in log.every("ordered") if e.facts["agency"] == visit.agency]
    theirs = [files.name_of(log, "activation-order.pdf"), files.workbook_name(log, visit.agency)]
    theirs += [files.name_of(log, f"{files.BOOK}.pdf")] * any(order.get("has_book") for order in orders)
    return [name for name in names if orders and name in theirs]
