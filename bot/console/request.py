"""A request that is phoned in: the form, its read-back, and GO."""

import re
from dataclasses import dataclass, field
from functools import partial
from hashlib import sha256

from aiohttp import web

from bot.console.forms import WAS, Form, changed, one_line
from bot.console.site import Console, Refused, Tab, Visit
from bot.directory.model import Agency
from bot.directory.naming import find_agencies, find_cards
from bot.engine import commanding
from bot.engine.commanding import Command
from bot.engine.records import readable
from bot.engine.work import Work
from bot.flows.commands import understand
from bot.flows.model.effects import Words, World
from bot.flows.model.indexes import draft_key
from bot.flows.model.inputs import CallOff
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.permissions import may_direct, served_by
from bot.language.plan_words import KIND
from bot.language.utterances import Request
from bot.plans import Deployment
from store import missions

_IDENTITY = {"department", "what", KIND, "drill"}  # with another of these, it is another request
_A_BOX = re.compile(r"(?i)box\b[\s#:]*(.+)|([a-z]{0,3}-?\d[\w-]*)")


@dataclass(frozen=True)
class Turn:
    """Where one press leaves the request."""

    draft: Mission | None = None
    replies: list[tuple[Words, str]] = field(default_factory=list)
    sent: str = ""  # the number of its mission


def mount(console: Console) -> None:
    console.tabs.append(
        Tab("Request", "/request", lambda visit: bool(_departments(visit.actor, visit.world)))
    )
    console.get("/request", _show)
    console.post("/request", _take)


async def _show(visit: Visit) -> web.Response:
    """Empty or filled in from the address; or with `draft`, one that is waiting to be sent."""
    actor, wanted = visit.actor, visit.request.query.get("draft", "").replace("\0", "")
    async with visit.console.engine.database.snapshot() as tx:
        named = readable(await missions.read(tx, [wanted]))
        own = readable([s for key in actor.keys for s in await missions.read_linked(tx, draft_key(key))])
    if not wanted:
        return _page(visit, Turn(), unsent=next(iter(own), None))
    if not (named and may_direct(actor, named[0], visit.world) and (named[0].is_draft or named[0].number)):
        raise Refused(404, "That request has been dropped, or is not yours to send.")
    return visit.see(f"/missions/{named[0].number}") if named[0].number else _page(visit, Turn(named[0]))


async def _take(visit: Visit) -> web.Response:
    try:
        turn = await visit.run(partial(_turn, visit.form))
    except Refused as refusal:
        if refusal.status != 422:
            raise
        return _page(visit, Turn(), error=refusal.message)
    if turn.sent:
        return visit.see(f"/missions/{turn.sent}")
    return visit.see() if visit.form.get("_do") == "drop" else _page(visit, turn)


async def _turn(form: Form, work: Work, actor: Actor) -> Turn:
    """GO counts only for the very words that were read back. Anything else is read back afresh."""
    found = [m for m in await work.load([form.get("_draft", "")]) if may_direct(actor, m, work.world)]
    if found and found[0].number:
        return Turn(sent=found[0].number)
    draft = next((each for each in found if each.is_draft), None)
    edits, reply, do = changed(form), form.get("reply", "").strip(), form.get("_do", "")
    is_own = draft is not None and draft.author in actor.keys
    if do == "drop":
        command = Command("DISREGARD", draft.id) if draft else None
    elif draft is None or (is_own and (_IDENTITY & edits.keys() or not all(edits.values()))):
        typed = {
            n: one_line(form.get(n, "")) for n in (n.removeprefix(WAS) for n in form if n.startswith(WAS))
        }
        request = _request(typed, actor, work.world)
        for old in await work.linked(set(map(draft_key, actor.keys))):
            await work.apply(old, CallOff(quiet=True), actor)
        command = Command("; ".join(request.fields.values()), utterance=request)
    elif edits:
        request = _request(edits, actor, work.world, draft)
        command = Command("; ".join(request.fields.values()), draft.id, request)
    elif form.get("_read") == _gist(draft) and (reply or do.startswith("say ")):
        command = Command(reply or do.removeprefix("say "), draft.id)
    else:
        command = Command("STATUS", draft.id)
    if command is None:
        return Turn()
    outcome = await commanding.give(work, actor, command)
    if sent := [mission.number for mission, entry in outcome.events if mission.number and entry.who]:
        if not command.mission:  # a text that repeats a request amends it, but this form promised a read-back
            raise Refused(
                422, f"Mission {sent[-1]} is open for that already. Change its details on its page."
            )
        return Turn(sent=sent[-1])
    left = [each for each in await work.load([command.mission]) if each.is_draft]
    left = left or await work.linked(set(map(draft_key, actor.keys)))
    return Turn(next(iter(left), None), outcome.replies)


def _request(typed: dict[str, str], actor: Actor, world: World, draft: Mission | None = None) -> Request:
    """With a `draft`, only its corrections."""
    known = {name for each in world.plan.deployments.values() for name in _asked_for(each)}
    fields = {name: value for name, value in typed.items() if value and name in known}
    if typed.get(KIND) in world.plan.deployments:
        fields[KIND] = typed[KIND]
    served, what = _departments(actor, world), typed.get("what", "")
    said = understand(what if what.casefold().startswith("box") else f"BOX {what}", world.plan)
    level = Request()
    if isinstance(said, Request) and said.alarm and said.fields.keys() == {"box"}:  # 410 to the 2nd alarm
        level, what = said, said.fields["box"]
    box = next(filter(None, found.groups())) if (found := _A_BOX.fullmatch(what)) else ""
    cards = find_cards(world.directory, [each.id for each in served], box or what) if what else []
    if cards or box:
        fields["box"] = box or what
    elif what:
        fields["needs"] = re.sub(r"(?i)^needs?\b\W*", "", what)
    if draft is None or typed.get("department"):
        with_that_box = [each for each in served if any(card.requester == each.id for card in cards)]
        fields["agency"] = _department(typed.get("department", ""), served, with_that_box or served).name
    if draft is None and not what:
        raise Refused(422, "Give a box number, or the resources that are wanted, like: 2 engines.")
    return Request(fields, drill=bool(typed.get("drill")), alarm=level.alarm, level=level.level)


def _department(typed: str, served: list[Agency], likely: list[Agency]) -> Agency:
    """A box that only one department has names it."""
    begun = [each for each in served if f" {typed}".casefold() in f" {each.name}".casefold()]
    found = (find_agencies(served, typed) or begun) if typed else likely
    if len(found) > 1 and len(narrowed := [each for each in found if each in likely]) == 1:
        found = narrowed
    if len(found) == 1:
        return found[0]
    if not typed:
        raise Refused(422, "Name the department that is asking.")
    if found:
        raise Refused(422, f'"{typed}" could be {" or ".join(each.name for each in found[:5])}. Name one.')
    raise Refused(422, f'"{typed}" is no department for which you may ask. Choose one from the list.')


def _departments(actor: Actor, world: World) -> list[Agency]:
    return [each for each in served_by(actor, world) if each.kind == "department"]


def _asked_for(rules: Deployment) -> list[str]:
    """The details that the form asks for. Those that only an approver or the bot may give are left out."""
    own = [n for n, each in rules.fields.items() if not (each.set_by or each.issued_as or each.secret)]
    usual = ["location", "incident", "chief", "staging", "officer", "radio_id", "task", "channel"]
    return list(dict.fromkeys(usual + own))


def _gist(draft: Mission) -> str:
    alarm = draft.draft.alarm if draft.draft else 0
    said = (
        draft.requester.id,
        draft.asked_for,
        sorted(draft.fields.items()),
        draft.remarks,
        draft.drill,
        alarm,
    )
    return sha256(repr(said).encode(errors="replace")).hexdigest()[:16]


def _page(visit: Visit, turn: Turn, error: str = "", unsent: Mission | None = None) -> web.Response:
    world, draft, form = visit.world, turn.draft, visit.form
    if not (departments := _departments(visit.actor, world)):
        raise Refused(403, "Only a chief, a dispatcher or a coordinator may enter a request.")
    rules = draft.rules if draft else world.plan.default_deployment
    if draft:
        values = {**draft.fields, "department": draft.requester.name, "drill": "yes" * draft.drill}
        values["what"] = draft.box or draft.fields.get("needs", "")
        values[KIND] = "" if rules.title == world.plan.default_deployment.title else draft.kind
        was = values
    else:
        own = {"department": departments[0].name if len(departments) == 1 else ""}
        values = dict(form) or own | dict(visit.request.query)
        was = {name.removeprefix(WAS): value for name, value in form.items() if name.startswith(WAS)}
    read_back = next((said for said, _ in turn.replies if said.template == "read_back"), None)
    return visit.page(
        "request",
        422 if error else 200,
        error=error,
        unsent=unsent,
        draft=draft,
        draft_id=draft.id if draft else form.get("_draft", ""),
        gist=_gist(draft) if draft and read_back else "",
        replies=[text for _, text in turn.replies],
        read_back=read_back.values if read_back else None,
        values=values,
        was=was,
        rules=rules,
        names=_asked_for(rules),
        kinds=world.plan.deployments,
        departments=sorted(departments, key=lambda each: each.name),
        cards=[(each, card) for each in departments for card in world.directory.cards_of(each.id)],
    )
