"""Takes what an agency files, by text or on the web form: its estimate, its crews and its hours."""

from dataclasses import asdict, replace
from datetime import date
from zoneinfo import ZoneInfo

from bot.flows.filings import papers
from bot.flows.model.commands import File
from bot.flows.model.dossier import Dossier, Estimate, Member
from bot.flows.model.effects import Priority
from bot.flows.model.lines import on_page
from bot.flows.model.people import Actor, Address
from bot.flows.model.state import Mission, Slot
from bot.flows.parties import is_coordinator, oversees, speaks_for
from bot.flows.step import Step, words
from bot.flows.underway import orders
from bot.flows.underway.picking import Refusal, pick_among
from bot.language import papers as reading
from bot.language.utterances import Order


def file(step: Step, command: File) -> None:
    """What is the same as before is not logged again."""
    mission = step.mission
    slots = {slot.ladder.number: slot for slot in papers.slots_of(mission, command.agency)}
    if not slots or mission.papers_closed:
        return
    dossier = mission.dossiers.setdefault(command.agency, Dossier())
    if command.estimate and (command.estimate != dossier.estimate or slots.keys() - set(dossier.estimated)):
        dossier.estimate, dossier.estimated = command.estimate, list(slots)
        step.log("estimated", **asdict(command.estimate), **orders.facts_of(mission, list(slots.values())))
    with_contact = {member.key for crew in dossier.crews.values() for member in crew if member.has_contact}
    for number in sorted(command.crews.keys() & slots.keys()):
        given, before = command.crews[number], dossier.crews.get(number, [])
        crew = [replace(each, has_contact=each.has_contact or each.key in with_contact) for each in given]
        dossier.crews[number] = crew
        if _listed(crew) != _listed(before):
            step.log("rostered", crew=_listed(crew), **orders.facts_of(mission, [slots[number]]))
    if count := sum(member.has_contact for crew in command.crews.values() for member in crew):
        step.log("contacts_filed", agency=command.agency, party=_party(slots), count=count)


def estimate(step: Step, actor: Actor, order: Order) -> None:
    slots = _one_agency(step, actor, order)
    if not (amounts := reading.estimate_in(order.text)):
        raise _kept(step, order, "refused.estimate_how")
    file(step, File(slots[0].rung.party.id, estimate=Estimate(*amounts)))
    _receipt(step, slots[0])


def roster(step: Step, actor: Actor, order: Order) -> None:
    slot = _one_unit(step, actor, order)
    if reading.names_a_contact(order.text):  # which is not kept, even as a note
        raise Refusal("refused.contacts_by_text")
    crew = [Member(*person) for person in reading.crew_in(order.text)]
    if not crew or len({member.key for member in crew}) < len(crew):
        raise _kept(step, order, "refused.roster_how")
    file(step, File(slot.rung.party.id, crews={slot.ladder.number: crew}))
    _receipt(step, slot, crew)


def hours(step: Step, actor: Actor, order: Order) -> None:
    """The hours that a unit worked on one day. Only the log keeps them, and the latest report stands."""
    mission, slot = step.mission, _one_unit(step, actor, order)
    assert mission.opened_at is not None
    first, today = (
        moment.astimezone(ZoneInfo(mission.zone)).date() for moment in (mission.opened_at, step.now)
    )
    found = reading.hours_in(order.text, today)
    if not (found and slot.rung.ordered and first <= found[0] <= today):
        raise _kept(step, order, "refused.hours_how" if slot.rung.ordered else "refused.no_orders")
    day, worked = found
    step.log("claimed", worked={day.isoformat(): worked}, **orders.facts_of(mission, [slot]))
    said = words("papers.hours", lines=on_page(mission, [slot]), worked=worked, day=_short(day))
    step.reply(said, insist=False)


def offer(step: Step, actor: Actor, order: Order) -> None:
    """A link is a key, so a coordinator's goes only to whoever asked, and never into a channel."""
    mission = step.mission
    if order.word == "contacts":
        step.reply(words("refused.contacts_by_text"))
    if is_coordinator(actor, mission, step.world):
        agencies = dict.fromkeys(slot.rung.party.id for slot in mission.held)
        theirs = filter(None, (papers.slots_of(mission, agency) for agency in agencies))
        owing = [(s[0].rung.party.name, papers.titles(mission, mission.owing.owed(s))) for s in theirs]
        private = Address(actor.via.channel, actor.sender, respond_url=actor.via.respond_url)
        said = words("papers.overview", owing=owing, now=step.now)
        step.send(private, said, priority=Priority.PAGE, holder=actor.key, name=actor.name, insist=False)
    else:
        own = [slot for slot in _filable(mission) if speaks_for(actor, mission, slot.rung)]
        for slots in orders.by_agency(own):
            step.reply(papers.about(step, "papers.link", slots), holder=_holder(actor), insist=False)
        former = [] if own else [s for s in _deployed(mission) if speaks_for(actor, mission, s.rung)]
        for slots in orders.by_agency(former):
            said = words("papers.link", agency=slots[0].rung.party.id, awaited=[], later=[], now=step.now)
            step.reply(said, holder=_holder(actor), insist=False)
        if not (own or former):
            raise Refusal("refused.no_unit")


def invite_claims(step: Step) -> None:
    """At the close, each agency that may bill gets the way to its workbook."""
    mission = step.mission
    if (
        step.logged("closed", "called_off")
        and mission.rules.billing
        and mission.rules.billing.bills_requester
    ):
        for slots in orders.by_agency(_deployed(mission)):
            said = papers.about(step, "papers.claim", slots)
            orders.tell_units(step, slots, said, priority=Priority.ERRAND, and_center=False, insist=False)


def _receipt(step: Step, slot: Slot, crew: list[Member] | None = None) -> None:
    said = papers.about(step, "papers.received", papers.slots_of(step.mission, slot.rung.party.id))
    values = {**said.values, "crew": crew, "unit": slot.rung.unit or slot.ladder.title}
    assert step.actor is not None
    step.reply(replace(said, values=values), holder=_holder(step.actor), insist=False)


def _filable(mission: Mission) -> list[Slot]:
    return [slot for slot in mission.held if slot.rung.is_working or slot.rung.ordered]


def _deployed(mission: Mission) -> list[Slot]:
    """Every unit that has had orders. One that broke down or was called off has its costs too."""
    return [mission.slot_of(p, rung) for p in mission.positions for rung in p.rungs if rung.leave_by]


def _open_to(step: Step, actor: Actor) -> list[Slot]:
    """An agency's own units; or any, for a dispatcher or coordinator who takes it down by phone."""
    slots = _filable(step.mission)
    own = [slot for slot in slots if speaks_for(actor, step.mission, slot.rung)]
    if not (found := own or (slots if oversees(actor, step.mission, step.world) else [])):
        raise Refusal("refused.no_unit")
    return found


def _one_agency(step: Step, actor: Actor, order: Order) -> list[Slot]:
    slots = _open_to(step, actor)
    return slots if len(orders.by_agency(slots)) == 1 else [_one_unit(step, actor, order)]


def _one_unit(step: Step, actor: Actor, order: Order) -> Slot:
    slots = _open_to(step, actor)
    if len(slots) == 1 and not slots[0].rung.unit and not order.positions:
        return slots[0]  # its yes named no unit
    try:
        slot, *more = pick_among(step, replace(order, text=""), slots)
    except Refusal as refusal:
        raise _kept(step, order, refusal.said.template, **refusal.said.values) from None
    if more:
        raise _kept(step, order, "refused.one_unit", word=order.word)
    return slot


def _kept(step: Step, order: Order, template: str, **values: object) -> Refusal:
    if order.text and not reading.names_a_contact(order.text):
        step.log("note", text=" ".join([order.word.upper(), *order.units, order.text]))
    return Refusal(template, **values)


def _holder(actor: Actor) -> str:
    """Whose link it is. Somebody known only by their channel has their center's."""
    return actor.key if actor.contacts or not actor.centers else actor.centers[0]


def _listed(crew: list[Member]) -> list[dict[str, str]]:
    return [{"name": member.name, "role": member.role, "cell": member.cell} for member in crew]


def _party(slots: dict[int, Slot]) -> str:
    return next(iter(slots.values())).rung.party.name


def _short(day: date) -> str:
    return f"{day.month}/{day.day}"
