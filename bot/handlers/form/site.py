"""The routes under /papers. A link names a mission, its holder, and the agency whose papers it opens.

One that names no agency is a coordinator's. The directory says each time whether its holder still is one.
"""

import asyncio
import mimetypes
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler
from jinja2 import Environment, FileSystemLoader, StrictUndefined

import message_templates
from bot.board.access import LINK_LIFE, Seal
from bot.board.site import HEADERS
from bot.engine.engine import Engine
from bot.engine.records import revive
from bot.engine.work import Work
from bot.errors import RuncardError
from bot.flows.filings.papers import slots_of
from bot.flows.model.commands import Claim
from bot.flows.model.dossier import CONTACTS, Dossier
from bot.flows.model.people import Actor, Address, identify
from bot.flows.model.state import Mission
from bot.flows.parties import is_coordinator
from bot.handlers.form import answers as reading
from bot.handlers.form.answers import Answers
from bot.paperwork import files
from bot.paperwork.claims import ordered_units
from bot.paperwork.log import Log, read
from bot.paperwork.timesheets import Timesheet
from store import missions, secrets
from store.errors import Unavailable

AGENCY_LINK_LIFE = timedelta(hours=24)

_FOLDER = Path(message_templates.__file__).parent / "form"
_HEADERS = HEADERS | {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src data:; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'",
}


@dataclass(frozen=True)
class Visit:
    mission: Mission
    agency: str
    actor: Actor  # with none of the holder's keys, so that what follows reaches them the ordinary way


class _Shut(Exception):
    pass


class Forms:
    def __init__(self, engine: Engine, key: bytes, public_url: str) -> None:
        self._engine, self._seal, self._public_url = engine, Seal(key), public_url
        self._root = f"{urlsplit(public_url).path}/papers"
        self._press = asyncio.Lock()  # one file at a time leaves the other cores to the pages
        self._jinja = Environment(
            loader=FileSystemLoader(_FOLDER), autoescape=True, undefined=StrictUndefined, auto_reload=False
        )
        self._jinja.globals |= {"root": self._root, "longest": reading.LONGEST, "most": reading.MOST_PEOPLE}
        if public_url:
            engine.catalog = engine.catalog.knowing(papers_link=self._link, desk_link_life=LINK_LIFE)

    def mount(self, site: web.Application) -> None:
        app = web.Application(middlewares=[web.middleware(partial(self._guard))])
        app.router.add_get("/form.css", self._style)
        for path, page in (("/{link}", self._papers), ("/{link}/hours", self._hours)):
            app.add_routes([web.get(path, page), web.post(path, page)])
        app.router.add_get("/{link}/files/{name}", self._file)
        site.add_subapp("/papers", app)

    def _link(self, mission: Mission, holder: str, agency: str, now: datetime) -> str:
        """After the close nobody can ask for another, so that one lasts as long as a claim is taken."""
        life = mission.rules.keep_contacts if mission.is_over else AGENCY_LINK_LIFE
        subject = "\n".join([mission.number, holder, agency])
        sealed = self._seal.close("papers", subject, now + (life if agency else LINK_LIFE))
        return f"{self._public_url}/papers/{sealed}"

    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            response = await handler(request)
        except _Shut:
            response = self._page("shut", 401)
        except Unavailable:
            response = self._page("busy", 503)
        response.headers.update(_HEADERS)
        return response

    async def _visit(self, work: Work, request: web.Request) -> Visit:
        if not (subject := self._seal.open("papers", request.match_info["link"], work.now)):
            raise _Shut
        number, holder, agency = subject.split("\n", 2)
        found = revive(filter(None, [await missions.numbered(work.tx, number)]))
        via, center = Address("web", holder), work.world.directory.agencies.get(holder)
        person = identify(work.world.directory, holder, via)
        if not (found and (center or person.is_listed)):
            raise _Shut
        (mission,) = await work.load([found[0].id])
        if not (agency or is_coordinator(person, mission, work.world)):
            raise _Shut
        return Visit(
            mission, agency, Actor(f"web:{holder}", center.name if center else person.name, holder, via)
        )

    async def _papers(self, request: web.Request) -> web.Response:
        answers = Answers.posted(await request.post()) if request.method == "POST" else None
        visit = await self._engine.run(partial(self._take_papers, request=request, answers=answers))
        if answers and not answers.faults:
            return self._saved(request, "", answers)
        mission, log = visit.mission, await read(self._engine.database, visit.mission.number)
        dossier, slots = mission.dossiers.get(visit.agency, Dossier()), slots_of(mission, visit.agency)
        return self._agency_page(
            "papers" if visit.agency else "desk",
            request,
            visit,
            answers or reading.filed(dossier),
            slots=slots,
            on_file={member.key for crew in dossier.crews.values() for member in crew if member.has_contact},
            files=self._open_to(visit, log),
            has_hours=bool(mission.rules.billing and self._sheets(visit, log)),
        )

    async def _take_papers(self, work: Work, request: web.Request, answers: Answers | None) -> Visit:
        visit = await self._visit(work, request)
        if answers is None:
            return visit
        mission = visit.mission
        if mission.papers_closed or not (slots := slots_of(mission, visit.agency)):
            raise _Shut
        positions, dossier = (
            [slot.ladder.number for slot in slots],
            mission.dossiers.get(visit.agency, Dossier()),
        )
        command, contacts = reading.read_papers(answers, visit.agency, positions, dossier)
        if not mission.rules.papers or (contacts and "contacts" not in mission.rules.papers):
            raise _Shut
        if not answers.faults:
            for name, contact in contacts.items():
                await secrets.keep(work.tx, mission.id, CONTACTS, name, contact)
            await work.apply(mission, command, visit.actor)
        return visit

    async def _hours(self, request: web.Request) -> web.Response:
        visit = await self._engine.run(partial(self._visit, request=request))
        log = await read(self._engine.database, visit.mission.number)
        if not (visit.mission.rules.billing and (sheets := self._sheets(visit, log))):
            raise _Shut
        schedule = (await files.read_annex(self._engine.database, log)).schedule
        answers = reading.claimed(sheets)
        if request.method == "POST":
            answers = Answers.posted(await request.post())
            claims = reading.read_hours(answers, sheets, schedule)
            if not answers.faults:
                await self._engine.run(partial(self._take_claims, request=request, claims=claims))
                return self._saved(request, "/hours", answers)
        workbook = files.workbook_name(log, visit.agency)
        return self._agency_page(
            "hours", request, visit, answers, sheets=sheets, schedule=schedule, workbook=workbook
        )

    async def _take_claims(self, work: Work, request: web.Request, claims: list[Claim]) -> None:
        for claim in claims:
            visit = await self._visit(work, request)
            await work.apply(visit.mission, claim, visit.actor)

    async def _file(self, request: web.Request) -> web.Response:
        visit, name = (
            await self._engine.run(partial(self._visit, request=request)),
            request.match_info["name"],
        )
        log = await read(self._engine.database, visit.mission.number)
        if name not in self._open_to(visit, log):
            raise web.HTTPNotFound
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

    def _open_to(self, visit: Visit, log: Log) -> list[str]:
        """A coordinator has every file. An agency has its order, its workbook and, if it leads, the book."""
        names = list(files.contents(log, files.Annex()))
        if not visit.agency:
            return names
        orders = [e.facts.get("order", {}) for e in log.every("ordered") if e.facts["agency"] == visit.agency]
        theirs = [files.name_of(log, "activation-order.pdf"), files.workbook_name(log, visit.agency)]
        theirs += [files.name_of(log, f"{files.BOOK}.pdf")] * any(order.get("has_book") for order in orders)
        return [name for name in names if orders and name in theirs]

    def _sheets(self, visit: Visit, log: Log) -> dict[str, Timesheet]:
        """By a key that stays the same when another unit is ordered."""
        return {
            f"{unit.position.number}-{log.entries.index(unit.committed)}": Timesheet(
                log, unit, self._engine.clock.now()
            )
            for unit in ordered_units(log)
            if unit.agency == visit.agency
        }

    def _saved(self, request: web.Request, page: str, answers: Answers) -> web.Response:
        saved = "redacted" if answers.was_redacted else "yes"
        where = f"{self._root}/{request.match_info['link']}{page}?saved={saved}"
        return web.Response(status=303, headers={"Location": where})

    def _agency_page(
        self, name: str, request: web.Request, visit: Visit, answers: Answers, **more: Any
    ) -> web.Response:
        return self._page(
            name,
            422 if answers.faults else 200,
            mission=visit.mission,
            who=self._engine.directory.name_of(visit.agency) if visit.agency else visit.actor.name,
            here=f"{self._root}/{request.match_info['link']}",
            answers=answers,
            saved="" if answers.faults else request.query.get("saved", ""),
            **more,
        )

    def _page(self, name: str, status: int, **values: Any) -> web.Response:
        html = self._jinja.get_template(f"{name}.html").render(values)
        return web.Response(status=status, text=html, content_type="text/html")
