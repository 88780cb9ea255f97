"""Inviting people, deciding on those who ask to join, and the record of consent."""

from collections.abc import Sequence
from dataclasses import replace

from aiohttp import web

from bot.console.site import Console, Refused, Tab, Visit
from bot.directory import editing
from bot.directory.model import ADMINISTRATOR, CHIEF, DISPATCHER, DUTY_OFFICER, Agency, Contact
from bot.directory.writing import shown_phone
from bot.engine import consents, joining
from bot.engine.work import Work
from bot.flows.model.effects import World
from bot.flows.model.inputs import Rule
from bot.flows.model.people import Actor
from bot.flows.upkeep import applicants
from bot.flows.upkeep.joining import contact_of, described, inviter_of, objection
from bot.flows.upkeep.keepers import Keeper
from store import consents as stored
from store import senders
from store.consents import Consent

_FIELDS = ("name", "mobile", "agency", "roles", "area")
_MOST_AT_ONCE = 100  # who are asked to consent by one click
_MOST_SHOWN = 30  # of the record, which is whole in its download


def mount(console: Console) -> None:
    console.tabs.append(Tab("Joining", "/joining", lambda visit: bool(Keeper(visit.actor, visit.world))))
    console.get("/joining", _show)
    console.get("/joining/consent.csv", _export)
    console.post("/joining/invite", _invite)
    console.post("/joining/ask", _ask_the_listed)
    console.post("/joining/decide", _decide)


def _keeper(actor: Actor, world: World) -> Keeper:
    if not (keeper := Keeper(actor, world)):
        raise Refused(403, "Only a chief, a coordinator or an administrator can invite or approve people.")
    return keeper


async def _show(visit: Visit, mistakes: Sequence[editing.Mistake] = ()) -> web.Response:
    world, keeper = visit.world, _keeper(visit.actor, visit.world)
    jobs = await visit.run(lambda work, _: joining.waiting(work))
    records = await _records(visit)
    open_ones = [
        described(contact_of(job), world) | {"id": job.id, "is_invited": bool(inviter_of(job))}
        for job in sorted(jobs, key=lambda job: job.retire_at or world.now)
        if keeper.keeps(contact_of(job))
    ]
    agencies = [each for each in world.imported.agencies.values() if keeper.keeps(each)]
    posts = [role for role in world.plan.roles if keeper.areas] + [ADMINISTRATOR] * keeper.is_administrator
    return visit.page(
        "joining",
        422 if mistakes else 200,
        open_ones=open_ones,
        agencies=sorted(map(editing.names_in(world.imported).written, (each.id for each in agencies))),
        roles=[DUTY_OFFICER, CHIEF, *([DISPATCHER] if keeper.areas else []), *posts],
        has_posts=bool(posts),
        mistakes=mistakes,
        unasked=_unasked(keeper, world, records),
        most_at_once=_MOST_AT_ONCE,
        records=records[::-1][:_MOST_SHOWN],
        number=visit.console.entrance.number,
        can_text="sms" in world.channels,
        done=visit.request.query.get("done", ""),
        phone=shown_phone,
    )


async def _records(visit: Visit) -> list[Consent]:
    """Those of the agencies and people that the visitor keeps."""
    keeper, directory = _keeper(visit.actor, visit.world), visit.world.imported
    async with visit.console.engine.database.snapshot() as tx:
        records = await stored.read(tx)

    def is_theirs(record: Consent) -> bool:
        agency = directory.agencies.get(record.agency)
        entries: list[Agency | Contact] = [*filter(None, [agency]), *directory.contacts_at(record.phone)]
        return keeper.is_administrator or any(map(keeper.keeps, entries))

    return list(filter(is_theirs, records))


def _unasked(keeper: Keeper, world: World, records: list[Consent]) -> list[Contact]:
    """Listed mobiles of which there is no record at all."""
    known = {record.phone for record in records}
    people = (each for each in world.imported.contacts if each.mobile and each.mobile not in known)
    return list({each.mobile: each for each in people if keeper.keeps(each)}.values())


async def _export(visit: Visit) -> web.Response:
    body = consents.as_csv(await _records(visit), visit.world.imported).encode("utf-8-sig", errors="replace")
    named = {"Content-Disposition": 'attachment; filename="consent.csv"'}
    return web.Response(body=body, content_type="text/csv", headers=named)


async def _invite(visit: Visit) -> web.Response:
    async def invite(work: Work, actor: Actor) -> None:
        contact = _invited(visit, actor, work.world)
        if await _is_first_sending(work, visit):
            await joining.invite(work, contact, actor)

    try:
        await visit.run(invite)
    except editing.Refused as refusal:
        return await _show(visit, refusal.mistakes)
    return visit.see("/joining?done=invited")


def _invited(visit: Visit, actor: Actor, world: World) -> Contact:
    """Raises `editing.Refused`."""
    _keeper(actor, world)
    cells = {name: visit.form.get(name, "") for name in _FIELDS}
    if "sms" not in world.channels:
        raise editing.Refused("Twilio is not set up, so no invitation can be texted.")
    if not cells["mobile"].strip():
        raise editing.Refused(editing.Mistake("A mobile must be filled in.", 1, "mobile"))
    swaps = editing.typed(world.imported, world.plan, "contacts", [cells])
    if len(swaps) != 1 or not isinstance(typed := swaps[0].after, Contact):
        raise editing.Refused(editing.Mistake("Invite them to one area at a time.", 1, "area"))
    if not world.takes_texts(typed.mobile):
        raise editing.Refused(
            editing.Mistake("That phone has opted out. Its owner must text START first.", 1, "mobile")
        )
    if applicants.is_listed_as(typed, world) and Keeper(actor, world).keeps(typed):
        return replace(typed, name=world.imported.contacts_at(typed.mobile)[0].name)
    if why := objection(contact := applicants.placed(typed, world), actor, world):
        raise editing.Refused(why)
    return contact


async def _ask_the_listed(visit: Visit) -> web.Response:
    records = await _records(visit)

    async def ask(work: Work, actor: Actor) -> None:
        if "sms" in work.world.channels and await _is_first_sending(work, visit):
            for contact in _unasked(_keeper(actor, work.world), work.world, records)[:_MOST_AT_ONCE]:
                await joining.invite(work, contact, actor)

    await visit.run(ask)
    return visit.see("/joining?done=asked")


async def _decide(visit: Visit) -> web.Response:
    agrees = visit.form.get("verdict") == "approve"

    async def decide(work: Work, actor: Actor) -> str:
        jobs = await joining.waiting(work, visit.form.get("phone") or "none")
        if not (job := next((each for each in jobs if each.id == visit.form.get("id")), None)):
            raise Refused(409, "That has been decided, changed or withdrawn since. Nothing was done.")
        if not _keeper(actor, work.world).keeps(contact := contact_of(job)):
            raise Refused(403, "That request is for an agency or a post that you do not keep.")
        if inviter_of(job):
            if agrees:
                raise Refused(409, "They have not consented yet, and so cannot be listed this way.")
            await joining.withdraw(work, contact.mobile)
            return "withdrawn"
        if agrees and (why := objection(contact, actor, work.world)):
            raise Refused(409, why)
        await work.apply(job, Rule(agrees), actor)
        return "approved" if agrees else "denied"

    return visit.see(f"/joining?done={await visit.run(decide)}")


async def _is_first_sending(work: Work, visit: Visit) -> bool:
    """A form that is sent twice texts nobody twice."""
    once = visit.form.get("_once", "")[:64]
    return not once or await senders.note_input(work.tx, f"console:{visit.actor.key}:{once}", work.now)
