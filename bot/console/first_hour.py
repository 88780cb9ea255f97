"""From an empty installation to a drilled card: the one-time link, and the steps that follow it."""

import asyncio
import os
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import islice
from urllib.parse import urlencode

from aiohttp import web

from bot.board.entrance import Entrance
from bot.checkup import examine
from bot.console import home_area
from bot.console.site import Caller, Console, Refused, Tab, Visit
from bot.directory import editing
from bot.directory.changes import Swap
from bot.directory.checks import audit
from bot.directory.editing import Mistake
from bot.directory.findings import is_listening
from bot.directory.model import ADMINISTRATOR, CHIEF, DISPATCHER, Agency, Contact, Directory
from bot.engine import area, edits
from bot.engine.engine import Engine
from bot.engine.records import readable
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address
from bot.flows.permissions import in_role, served_by
from store import browsing

LINK_LIFE = timedelta(days=1)

_MOST_SHOWN = 12  # of a step's agencies, findings or cards
_PRACTICE = {"incident": "practice fire", "location": "the training ground", "drill": "yes"}
_USED = (
    "This link has been used, or is more than a day old. If you are listed, text CONSOLE to sign in. "
    "If the directory is still empty, start Runcard again and it prints a new link."
)


def mount(console: Console) -> None:
    console.tabs.append(Tab("Setup", "/setup", lambda visit: bool(in_role(visit.actor, [ADMINISTRATOR]))))
    console.open("GET", "/first/{link}", _welcome)
    console.open("POST", "/first/{link}", _found)
    console.get("/setup", _steps)
    console.post("/setup", _pick)
    console.get("/setup/doctor", _doctor)


async def link(engine: Engine, entrance: Entrance, url: str) -> str:
    """Empty once anybody is listed. It is for one version of the directory, and using it makes the next."""
    if engine.directory.contacts:
        return ""
    version, world = await engine.latest()
    sealed = entrance.seal.close("founding", str(version), world.now + LINK_LIFE)
    return f"{entrance.public_url or url}/console/first/{sealed}"


async def _welcome(caller: Caller, mistakes: Sequence[Mistake] = ()) -> web.Response:
    """Changes nothing, so a preview of the link uses nothing up."""
    await _require_the_link(caller)
    return caller.page(
        "setup/welcome", 422 if mistakes else 200, settings=caller.console.settings, mistakes=mistakes
    )


async def _found(caller: Caller) -> web.Response:
    await _require_the_link(caller)
    typed = {key: caller.form.get(key, "") for key in ("name", "mobile", "slack_user")}
    founder = Contact("")

    def propose(world: World) -> list[Swap]:
        nonlocal founder
        if world.imported.contacts:
            raise Refused(410, _USED)
        swaps = editing.typed(world.imported, world.plan, "contacts", [typed | {"roles": ADMINISTRATOR}])
        assert isinstance(swaps[0].after, Contact)
        if not (founder := swaps[0].after).key:
            way = "mobile" if caller.console.settings.has_twilio else "slack_user"
            raise editing.Refused(Mistake("This must be filled in: it is how you sign in again.", 1, way))
        return swaps

    try:
        propose((await caller.console.engine.latest())[1])
        actor = Actor(founder.key, founder.name, founder.key, Address("console", founder.key), (founder,))
        await edits.edit(caller.console.engine, actor, propose)
    except editing.Refused as refusal:
        return await _welcome(caller, refusal.mistakes)
    caller.console.sign_in(response := caller.see("/setup"), founder.key)
    return response


async def _require_the_link(caller: Caller) -> None:
    seal, engine = caller.console.entrance.seal, caller.console.engine
    if meant := seal.open("founding", caller.request.match_info["link"], engine.clock.now()):
        version, world = await engine.latest()
        if meant == str(version) and not world.imported.contacts:
            return
    raise Refused(410, _USED)


async def _steps(visit: Visit, mistakes: Sequence[Mistake] = ()) -> web.Response:
    _require_an_administrator(visit)
    world, settings = visit.world, visit.console.settings
    directory, plan = world.directory, world.plan
    departments = [
        each for each in directory.of_kind("department") if each.opted_in or directory.cards_of(each.id)
    ]
    centers = [each for each in directory.agencies.values() if each.kind != "department"]
    findings = await asyncio.to_thread(audit, directory, plan, visit.common()["now"].date())
    async with visit.console.engine.database.snapshot() as tx:
        drills = [
            each for each in readable(row.state for row in await browsing.newest(tx, None, 30)) if each.drill
        ]
    return visit.page(
        "setup/steps",
        422 if mistakes else 200,
        mistakes=mistakes,
        directory=directory,
        plan=plan,
        settings=settings,
        choice=area.in_force(settings, world.standing),
        home=home_area.Picker(visit),
        departments=departments,
        centers=centers,
        lacking=list(_lacking([*departments, *centers], directory)),
        has_picked=area.is_picked(world.standing),
        number=visit.console.entrance.number,
        findings=findings,
        drills=drills,
        drilled=any(
            rung.by_name for each in drills for position in each.positions for rung in position.rungs
        ),
        to_drill=list(islice(_drills(visit), _MOST_SHOWN)),
        most=_MOST_SHOWN,
    )


def _lacking(agencies: list[Agency], directory: Directory) -> Iterator[tuple[Agency, str]]:
    """Each with the role that it needs first. A chief is paged where there is no duty officer."""
    for agency in agencies:
        if agency.kind != "department":
            yield from [(agency, DISPATCHER)] * (not is_listening(directory, agency))
        elif directory.cards_of(agency.id) or not directory.duty_officers(agency.id):
            yield from [(agency, CHIEF)] * (not directory.staff(agency.id, CHIEF))


def _drills(visit: Visit) -> Iterator[tuple[str, str]]:
    """Each that this person could enter: its name, and the desk's own form filled in for it."""
    directory, plan = visit.world.directory, visit.world.plan
    unboxed = [card.kind for card in directory.running_cards] or [
        f"1 {s.resource}" for s in directory.inventory[:1]
    ]
    for agency in served_by(visit.actor, visit.world):
        boxes = [f"Box {card.box}" for card in directory.cards_of(agency.id)]
        chiefs = directory.staff(agency.id, CHIEF)
        for what in boxes or unboxed[: bool(chiefs) and not plan.default_deployment.goes_by_boxes]:
            values = {"department": agency.name, "what": what, "chief": chiefs[0].name if chiefs else ""}
            yield f"{what} for {agency.name}", f"/request?{urlencode(values | _PRACTICE)}"


async def _pick(visit: Visit) -> web.Response:
    _require_an_administrator(visit)
    picker = home_area.Picker(visit)
    try:
        await (picker.pick_plan() if visit.form.get("_do") == "plan" else picker.pick_home())
    except editing.Refused as refusal:
        return await _steps(visit, refusal.mistakes)
    return visit.see("/setup")


async def _doctor(visit: Visit) -> web.Response:
    _require_an_administrator(visit)
    return visit.page("setup/doctor", findings=await examine(visit.console.settings, os.environ))


def _require_an_administrator(visit: Visit) -> None:
    if not in_role(visit.actor, [ADMINISTRATOR]):
        raise Refused(403, "Only an administrator sets Runcard up.")
