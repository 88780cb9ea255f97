"""Tokens, idempotency keys, paging and errors."""

import re
from base64 import b64decode
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from hashlib import sha256
from secrets import token_hex
from typing import TypeVar

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, ValidationError

from bot.board.access import acting_as
from bot.board.scope import Footprint, Scope
from bot.engine.engine import Engine
from bot.engine.records import readable, revive
from bot.engine.work import Work
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.handlers.api import mail, pages
from bot.handlers.api.acts import Call, visible
from bot.handlers.api.models import Fault, MissionDetail, MissionList, Paging, Problem, Refused
from bot.handlers.api.operations import ACTS, KEY, KEY_PATTERN, Act, document
from bot.published import MissionView, entries
from store import browsing, missions, senders, tokens
from store.errors import Unavailable, Unreadable

_ID = "{id:[0-9]{2}-[0-9]{1,9}}"
_AT_ONCE = 20  # missions between one pause for other work and the next

_M = TypeVar("_M")


def mount(site: web.Application, engine: Engine) -> None:
    api = _Api(engine)
    app = web.Application(middlewares=[_as_problems, api.guard])
    app.add_routes(
        [
            web.get("/openapi.json", _describe),
            web.get("/missions", api.index),
            web.post("/pages", api.page),
            web.get(f"/missions/{_ID}", api.read),
            *(web.post(act.path.replace("{id}", _ID), partial(api.act, act)) for act in ACTS),
        ]
    )
    site.add_subapp("/api", app)


class _Api:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @web.middleware
    async def guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Reads without a lock, so that calls with a wrong token never stand in a page's way."""
        if request.match_info.handler is not _describe:
            if not _bearer(request):
                raise Refused(401, "Send the header Authorization: Bearer and your token.", "Authorization")
            async with self._engine.database.snapshot() as tx:
                if not await tokens.find(tx, "api", _bearer(request)):
                    raise Refused(401, "That token is unknown or revoked.", "Authorization")
        return await handler(request)

    async def act(self, act: Act, request: web.Request) -> web.Response:
        raw, key = await request.read(), request.headers.get(KEY)

        async def job(work: Work) -> tuple[int, str]:
            actor = await _caller(work, request)
            body = _checked(lambda: act.body.model_validate_json(raw))
            if (act.opens or key is not None) and not re.fullmatch(KEY_PATTERN, key or ""):
                raise Refused(422, f"Send an {KEY} header of up to 200 letters, digits and marks.", KEY)
            # With no key of the caller's, ours still makes it safe for the engine to run this job twice.
            input_id = f"api:{actor.centers[0]}:{key or own_key}"
            gist = sha256(f"{request.path} {body.model_dump_json()}".encode()).hexdigest()
            if not await senders.note_input(work.tx, input_id, work.now):
                earlier, status, text = await senders.reply(work.tx, input_id)
                if earlier != gist:
                    raise Refused(422, "That key was used for a different call.", KEY)
                return status, text
            call = Call(work, actor, self._engine.catalog, request.match_info.get("id", ""))
            status, reply = await act.run(call, body)
            text = reply.model_dump_json()
            await senders.keep_reply(work.tx, input_id, gist, status, text)
            return status, text

        own_key = token_hex(16)
        status, text = await self._engine.run(job)
        return web.json_response(text=text, status=status)

    async def page(self, request: web.Request) -> web.Response:
        """It needs no key: a page that comes again is known by its incident."""
        text, own_key = await mail.page_in(request), f"api:page:{token_hex(16)}"

        async def job(work: Work) -> tuple[int, str]:
            call = Call(work, await _caller(work, request), self._engine.catalog)
            if not await senders.note_input(work.tx, own_key, work.now):  # the engine may run a job twice
                return (await senders.reply(work.tx, own_key))[1:]
            status, reply = await pages.take_page(call, text)
            await senders.keep_reply(work.tx, own_key, "", status, reply.model_dump_json())
            return status, reply.model_dump_json()

        status, reply = await self._engine.run(job)
        return web.json_response(text=reply, status=status)

    async def index(self, request: web.Request) -> web.Response:
        scope = await self._scope(request)
        paging = _checked(lambda: Paging.model_validate(dict(request.query)))
        last = next(iter(await self._numbered(paging.after)), None)
        if paging.after and not (last and scope.sees(Footprint.of(last))):
            raise Refused(422, "That is not a `next` that this token was given.", "after")
        seen: list[MissionView] = []
        before = (last.opened_at, last.number) if last and last.opened_at else None
        while len(seen) <= paging.limit:
            async with self._engine.database.snapshot() as tx:
                rows = await browsing.newest(tx, before, _AT_ONCE)
            if not rows:
                break
            older = readable(row.state for row in rows)
            seen += [MissionView.of(mission) for mission in older if scope.sees(Footprint.of(mission))]
            before = rows[-1].opened_at, rows[-1].number
        page = seen[: paging.limit]
        return _json(MissionList(missions=page, next=page[-1].id if seen[paging.limit :] else None))

    async def read(self, request: web.Request) -> web.Response:
        scope = await self._scope(request)
        mission = visible(await self._numbered(request.match_info["id"]), scope)
        async with self._engine.database.snapshot() as tx:
            rows, codes = await missions.read_log(tx, mission.id), await browsing.codes_of(tx, mission.id)
        log = entries(mission, rows, codes, self._engine.catalog)
        return _json(MissionDetail(**dict(MissionView.of(mission)), log=log))

    async def _scope(self, request: web.Request) -> Scope:
        async def job(work: Work) -> Scope:
            return Scope.of(await _caller(work, request), work.world)

        return await self._engine.run(job)

    async def _numbered(self, number: str) -> list[Mission]:
        async with self._engine.database.snapshot() as tx:
            return revive(filter(None, [await missions.numbered(tx, number)]))


async def _caller(work: Work, request: web.Request) -> Actor:
    token = await tokens.find(work.tx, "api", _bearer(request))
    if token and (actor := acting_as(token, work.world)):
        return actor
    raise Refused(401, "That token is revoked, or its center has left the directory.", "Authorization")


def _bearer(request: web.Request) -> str:
    """A mail service's hook can send no header of ours, only a password in its address."""
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.casefold() == "basic" and request.path == "/api/pages":
        with suppress(ValueError):
            return b64decode(token).decode().partition(":")[2]
    return token.strip() if scheme.casefold() == "bearer" else ""


async def _describe(request: web.Request) -> web.Response:
    return web.json_response(document())


@web.middleware
async def _as_problems(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except Refused as refusal:
        return _json(refusal.problem, refusal.status)
    except web.HTTPClientError as error:
        return _json(Problem.of(f"{error.reason}."), error.status)
    except Unavailable:
        return _json(Problem.of("The database is not answering. Repeat the call with the same key."), 503)
    except Unreadable as error:
        return _json(Problem.of(f"That mission cannot be read: {error.reason}. Work it by radio."), 503)


def _checked(read: Callable[[], _M]) -> _M:
    """Only the caller's input is the caller's fault: a stored mission that does not validate is ours."""
    try:
        return read()
    except ValidationError as error:
        faults = []
        for fault in error.errors()[:20]:
            field, message = ".".join(map(str, fault["loc"])), fault["msg"].removeprefix("Value error, ")
            if fault["type"] == "value_error" and not field:  # about several fields; it names one itself
                field, _, message = message.partition(": ")
            faults.append(Fault(field=field or "body", message=message))
        refusal = Refused(400 if error.errors()[0]["type"] == "json_invalid" else 422, "")
        refusal.problem = Problem(error="; ".join(f"{f.field}: {f.message}" for f in faults), fields=faults)
        raise refusal from None


def _json(model: BaseModel, status: int = 200) -> web.Response:
    headers = {"Cache-Control": "no-store"} | ({"WWW-Authenticate": "Bearer"} if status == 401 else {})
    return web.json_response(text=model.model_dump_json(), status=status, headers=headers)
