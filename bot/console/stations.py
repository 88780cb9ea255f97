"""A center's own computers. Each has an address at which whoever is on duty signs in by name.

So a center can work with no Slack and no dispatcher's phone, to which a link could be sent.
"""

import re
from functools import partial

from aiohttp import web

from bot.board import access
from bot.board.access import Admission
from bot.console.site import Caller, Console, Refused, Visit
from bot.directory.model import ADMINISTRATOR, Agency
from bot.engine.work import Work
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.permissions import coordinates, in_role
from store import tokens

_KIND = "desk"
_A_NAME = re.compile(r"\w[\w .,'\u2019#-]{0,39}")


def mount(console: Console) -> None:
    console.get("/desks", _list)
    console.post("/desks", _change)
    for method in ("GET", "POST"):
        console.open(method, "/desks/at/{key}", _sit_down)


def centers_kept_by(actor: Actor, world: World) -> list[Agency]:
    """An administrator's are all, and a coordinator's those of their area."""
    centers = [each for each in world.directory.agencies.values() if each.kind != "department"]
    return [
        each for each in centers if in_role(actor, [ADMINISTRATOR]) or coordinates(actor, each.area, world)
    ]


async def _list(visit: Visit, address: str = "", error: str = "") -> web.Response:
    if not (centers := {each.id: each for each in centers_kept_by(visit.actor, visit.world)}):
        raise Refused(403, "A center's desks are set up by its coordinator, or by an administrator.")
    async with visit.console.engine.database.snapshot() as tx:
        desks = [row for row in await tokens.listed(tx) if row.kind == _KIND and row.center in centers]
    return visit.page(
        "desks", 422 if error else 200, centers=centers, desks=desks, address=address, error=error
    )


async def _change(visit: Visit) -> web.Response:
    if "revoke" in visit.form:
        await visit.run(partial(_revoke, visit.form["revoke"]))
        return visit.see("/desks")
    name, token = " ".join(visit.form.get("name", "").split()), tokens.draw()
    if not tokens.NAME.fullmatch(name):
        return await _list(visit, error="A desk's name is up to 40 letters, digits, spaces, dots and dashes.")
    if not await visit.run(partial(_add, name, visit.form.get("center", ""), token)):
        return await _list(visit, error=f'Something is already called "{name}". Choose another name.')
    root = visit.console.entrance.public_url or str(visit.request.url.origin())
    return await _list(visit, address=f"{root}/console/desks/at/{token}")


async def _add(name: str, center: str, token: str, work: Work, actor: Actor) -> bool:
    if all(each.id != center for each in centers_kept_by(actor, work.world)):
        raise Refused(403, "That center is not in your area.")
    return await tokens.add(work.tx, name, _KIND, token, center, work.now)


async def _revoke(name: str, work: Work, actor: Actor) -> None:
    theirs = {each.id for each in centers_kept_by(actor, work.world)}
    if not any(
        (r.name, r.kind) == (name, _KIND) and r.center in theirs for r in await tokens.listed(work.tx)
    ):
        raise Refused(404, "Your area has no such desk. It may have been revoked already.")
    await tokens.revoke(work.tx, name)


async def _sit_down(caller: Caller) -> web.Response:
    token, console = caller.request.match_info["key"], caller.console
    async with console.engine.database.snapshot() as tx:  # so that a wrong one never stands in a page's way
        desk = await tokens.find(tx, _KIND, token)
    center = desk and access.acting_as(desk, (await console.engine.run(Admission.read)).world)
    if not center:
        raise Refused(
            403, "This desk's address has been revoked, or was never good. Ask your coordinator for another."
        )
    name = " ".join(caller.form.get("name", "").split())
    if not _A_NAME.fullmatch(name):
        is_wrong = caller.request.method == "POST"
        return caller.page("sit_down", 422 if is_wrong else 200, center=center, is_wrong=is_wrong)
    console.sign_in(response := caller.see(), access.at_desk(token, name))
    return response
