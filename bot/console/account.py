"""Signing in and out."""

from functools import partial

from aiohttp import web

from bot.console.site import Console, Visit
from bot.console.stations import centers_kept_by
from bot.engine.work import Work
from bot.flows.model.people import Actor
from store import sign_outs


def mount(console: Console) -> None:
    console.get("/in/{link}", _enter)
    console.get("/account", _show)
    console.post("/account/out", _sign_out)


async def _enter(visit: Visit) -> web.Response:
    """Stores nothing, so a messaging app's preview uses nothing up."""
    response = visit.see()
    visit.console.entrance.keep_in(response, visit.shown)
    return response


async def _show(visit: Visit) -> web.Response:
    return visit.page("account", keeps_desks=bool(centers_kept_by(visit.actor, visit.world)))


async def _sign_out(visit: Visit) -> web.Response:
    if is_everywhere := "everywhere" in visit.form:
        await visit.run(partial(_end_every_pass, visit.shown.sender))
    number = visit.console.entrance.number
    response = visit.page("signed_out", visit=None, tabs=[], is_everywhere=is_everywhere, number=number)
    visit.console.entrance.let_out(response)
    return response


async def _end_every_pass(sender: str, work: Work, actor: Actor) -> None:
    senders = {way for c in actor.contacts for way in (c.mobile, c.slack_user) if way}
    await sign_outs.note(work.tx, senders | {sender}, work.now)
