"""Takes what an agency files, by text or on the web form: its estimate, its crews and its hours."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

from bot.directory.model import DISPATCHER
from bot.flows.filings import papers
from bot.flows.model.claiming import deployed, takes_claims
from bot.flows.model.copying import copied
from bot.flows.model.dossier import Dossier, Estimate, Member
from bot.flows.model.effects import Priority, World
from bot.flows.model.inputs import File
from bot.flows.model.people import Actor, Address, center_of, first_in_order
from bot.flows.model.positions import on_page, slots_of, units_in
from bot.flows.model.rungs import Slot, by_agency
from bot.flows.model.state import Mission
from bot.flows.permissions import is_coordinator, oversees, speaks_for
from bot.flows.picking import pick_among
from bot.flows.recipients import tell_units
from bot.flows.step import Forbidden, Outgoing, Refusal, Step, words
from bot.language import papers as reading
from bot.language.arguments import Arguments, UnitsAndText
from bot.log import events, paper_events


def file(step: Step, command: File) -> None:
    """What is the same as before is not logged again."""
    mission, after = step.mission, copied(command.dossier)
    slots = {slot.ladder.number: slot for slot in slots_of(mission, command.agency)}
    if not slots or mission.papers_closed:
        return
    before, mission.dossiers[command.agency] = mission.dossiers.get(command.agency, Dossier()), after
    if (after.estimate, after.estimated) != (before.estimate, before.estimated):
        covered = [slot for number, slot in slots.items() if number in after.estimated] or [*slots.values()]
        costs = after.estimate or Estimate()
        doubted = after.doubted_costs or None
        step.log(paper_events.Estimated(units_in(covered), costs.hourly, costs.transport, doubted))
    for number, slot in slots.items():
        if (crew := _listed(after, number)) != _listed(before, number):
            step.log(paper_events.Rostered(units_in([slot]), crew))
    if command.contacts:
        party = next(iter(slots.values())).rung.party
        step.log(paper_events.ContactsFiled(party.id, party.name, command.contacts))


def estimate(step: Step, actor: Actor, args: UnitsAndText) -> None:
    """Files an agency's cost estimate. A cost that the text leaves out stays as it was.

    To send a doubted cost again is to confirm it.
    """
    slot = _one_agency(step, actor, args)[0]
    if not (costs := reading.estimate_in(args.text)):
        raise _kept(
            step, args, "refused.estimate_how", unit=slot.typed if args.units or args.positions else ""
        )
    agency, dossier = _dossier(step, slot)
    before = dossier.estimate or Estimate()
    given = {name: cost for name, cost in zip(("hourly", "transport"), costs, strict=True) if cost}
    if any(getattr(before, name) != cost for name, cost in given.items()):
        dossier.estimate = Estimate(costs[0] or before.hourly, costs[1] or before.transport)
    elif dossier.doubted_costs and given.keys() >= set(dossier.doubted_costs):
        dossier.estimate = replace(before, is_confirmed=True)
    dossier.estimated = [each.ladder.number for each in slots_of(step.mission, agency)]
    file(step, File(agency, dossier))
    _receipt(step, slot)


def roster(step: Step, actor: Actor, args: UnitsAndText) -> None:
    """Files a unit's whole crew. Anyone on it keeps the details already given for them."""
    slot = _one_unit(step, actor, args)
    if reading.names_a_contact(args.text):  # which is not kept, even as a note
        raise Refusal("refused.contacts_by_text")
    named = reading.crew_in(args.text)
    if not named or len({name.casefold() for name, _, _ in named}) < len(named):
        raise _kept(step, args, "refused.roster_how", unit=slot.typed)
    (agency, dossier), number = _dossier(step, slot), slot.ladder.number
    before, crew = list(dossier.crews.get(number, [])), list[Member]()
    for (name, role, cell), known in zip(named, _recognized(named, dossier, before), strict=True):
        member = known or dossier.newcomer(name)
        crew.append(replace(member, role=role or member.role, cell=cell or member.cell))
        dossier.place(crew[-1], number)
    for member in (left := [each for each in before if each.id not in {m.id for m in crew}]):
        dossier.take_off(member.id)
    dossier.crews[number] = crew
    dossier.follow(step.mission.dossiers.get(agency, Dossier()))
    file(step, File(agency, dossier))
    _receipt(step, slot, crew, left)


def _recognized(
    named: list[tuple[str, str, str]], dossier: Dossier, crew: list[Member]
) -> list[Member | None]:
    """Who each is: by the very name, one of this crew or one taken off; or else the one whom a part fits.

    A namesake on another unit is another person, since a text often gives only surnames.
    """
    by_name = {member.name.casefold(): member for member in dossier.former + crew}
    found = [
        by_name.pop(n.casefold(), None) or by_name.pop(f"{role} {n}".casefold(), None) for n, role, _ in named
    ]
    fits = [
        (index, member)
        for index, (name, _, _) in enumerate(named)
        for member in crew
        if not found[index] and member not in found and reading.is_part_of_name(name, member.name)
    ]
    for index, member in fits:
        if sum(index == other or member == each for other, each in fits) == 1:
            found[index] = replace(member, name=max(member.name, named[index][0], key=len))
    return found


def _dossier(step: Step, slot: Slot) -> tuple[str, Dossier]:
    """The agency, and a copy of its dossier to change."""
    if step.mission.papers_closed:
        raise Refusal("refused.papers_closed")
    return slot.rung.party.id, copied(step.mission.dossiers.get(slot.rung.party.id, Dossier()))


def hours(step: Step, actor: Actor, args: UnitsAndText) -> None:
    """Records the hours that a unit worked on one day. The latest report stands."""
    mission, slot = step.mission, _one_unit(step, actor, args)
    assert mission.opened_at is not None
    first, today = (
        moment.astimezone(ZoneInfo(mission.zone)).date() for moment in (mission.opened_at, step.now)
    )
    found = reading.hours_in(args.text, today)
    if not (found and slot.rung.ordered and first <= found[0] <= today):
        template = "refused.hours_how" if slot.rung.ordered else "refused.no_orders"
        raise _kept(step, args, template, unit=slot.typed, day=f"{first.month}/{first.day}")
    day, worked = found
    step.log(paper_events.Claimed({"worked": {day.isoformat(): worked}, **units_in([slot]).as_json()}))
    said = words("papers.hours", lines=on_page(mission, [slot]), worked=worked, day=_short(day))
    step.reply(said, insist=False)


def offer(step: Step, actor: Actor, args: Arguments) -> None:
    """Sends the link to an agency's forms, or a coordinator's list of what is owed."""
    mission = step.mission
    if not takes_claims(mission, step.now):
        raise Refusal("refused.papers_closed")
    if args.word == "contacts":
        step.reply(words("refused.contacts_by_text"))
    if is_coordinator(actor, mission, step.world):
        agencies = dict.fromkeys(slot.rung.party.id for slot in mission.held)
        theirs = filter(None, (slots_of(mission, agency) for agency in agencies))
        owing = [(s[0].rung.party.name, papers.titles(mission, mission.owing.owed(s))) for s in theirs]
        step.reply_privately(words("papers.overview", owing=owing, now=step.now))
    else:
        own = [slot for slot in _filable(mission) if speaks_for(actor, mission, slot.rung)]
        for slots in by_agency(own):
            step.reply(papers.about(step, "papers.link", slots), holder=_holder(actor), insist=False)
        former = [] if own else [s for s in deployed(mission) if speaks_for(actor, mission, s.rung)]
        for slots in by_agency(former):
            said = words("papers.link", agency=slots[0].rung.party.id, awaited=[], later=[], now=step.now)
            step.reply(said, holder=_holder(actor), insist=False)
        if not (own or former):
            raise Forbidden("refused.no_unit")


def invite_claims(step: Step) -> None:
    """At the close, each agency that may bill gets the way to its workbook."""
    mission = step.mission
    if (
        step.logged(events.Closed, events.CalledOff)
        and mission.rules.billing
        and mission.rules.billing.bills_requester
    ):
        for slots in by_agency(deployed(mission)):
            said = papers.about(step, "papers.claim", slots)
            tell_units(step, slots, said, priority=Priority.UPKEEP, and_center=False, insist=False)


def renew_link(world: World, holder: str, agency: str) -> Outgoing:
    """A new link for whoever held one that has lapsed. It goes to them, and not to who brought the old."""
    out, said = Outgoing(world), words("papers.renewed", agency=agency, now=world.now)
    center, people = center_of(world.directory, holder), world.directory.contacts_at(holder)[:1]
    if center and center.channel and "slack" in world.channels:
        out.send(Address("slack", center.channel), said, priority=Priority.PAGE, holder=holder, insist=False)
        return out
    for person in first_in_order(world.directory.staff(holder, DISPATCHER)) if center else people:
        for way in [way for way in out.ways_to(person) if not out.rings(way)][:1]:
            out.send(way, said, priority=Priority.PAGE, holder=holder, name=person.name, insist=False)
    return out


def _receipt(step: Step, slot: Slot, crew: Sequence[Member] = (), left: Sequence[Member] = ()) -> None:
    said = papers.about(step, "papers.received", slots_of(step.mission, slot.rung.party.id))
    values = {**said.values, "crew": crew, "left": left, "unit": papers.unit_name(step.mission, slot)}
    assert step.actor is not None
    step.reply(replace(said, values=values), holder=_holder(step.actor), insist=False)


def _filable(mission: Mission) -> list[Slot]:
    return [slot for slot in mission.held if slot.rung.is_working or slot.rung.ordered]


def _open_to(step: Step, actor: Actor) -> list[Slot]:
    """An agency's own units; or any, for a dispatcher or coordinator who takes it down by phone."""
    slots = _filable(step.mission)
    own = [slot for slot in slots if speaks_for(actor, step.mission, slot.rung)]
    if not (found := own or (slots if oversees(actor, step.mission, step.world) else [])):
        raise Forbidden("refused.no_unit")
    return found


def _one_agency(step: Step, actor: Actor, args: UnitsAndText) -> list[Slot]:
    slots = _open_to(step, actor)
    return slots if len(by_agency(slots)) == 1 else [_one_unit(step, actor, args)]


def _one_unit(step: Step, actor: Actor, args: UnitsAndText) -> Slot:
    slots = _open_to(step, actor)
    if len(slots) == 1 and not slots[0].rung.unit and not args.positions:
        return slots[0]  # its yes named no unit
    try:
        slot, *more = pick_among(step, args, slots)
    except Refusal as refusal:
        raise _kept(step, args, refusal.said.template, **refusal.said.values) from None
    if more:
        raise _kept(step, args, "refused.one_unit", word=args.word)
    return slot


def _kept(step: Step, args: UnitsAndText, template: str, **values: object) -> Refusal:
    if args.text and not reading.names_a_contact(args.text):
        step.log(events.Note(text=" ".join([args.word.upper(), *args.units, args.text])))
    return Refusal(template, **values)


def _holder(actor: Actor) -> str:
    """Whose link it is. Somebody known only by their channel has their center's."""
    return actor.key if actor.contacts or not actor.centers else actor.centers[0]


def _listed(dossier: Dossier, position: int) -> list[dict[str, str]]:
    crew = dossier.crews.get(position, [])
    return [
        {"id": each.id, "name": each.name, "role": each.role, "cell": each.cell}
        | ({"filed_as": each.filed_as} if each.filed_as else {})
        for each in crew
    ]


def _short(day: date) -> str:
    return f"{day.month}/{day.day}"
