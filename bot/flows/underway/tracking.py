"""Units from their orders until they are home: their reports, their crews' phones, and who needs to know."""

import re
from datetime import timedelta

from bot.directory.model import CHIEF, Contact
from bot.flows.filings.papers import titles, unit_name
from bot.flows.model.covers import at_the_incident, by_destination
from bot.flows.model.effects import TIMED, Priority, Words
from bot.flows.model.inputs import Revise
from bot.flows.model.people import Actor, first_in_order
from bot.flows.model.positions import ARRIVED, activity, units_in
from bot.flows.model.rungs import STAGES, Slot, by_agency
from bot.flows.model.state import Mission
from bot.flows.model.vehicles import is_same
from bot.flows.permissions import led_by, may_direct, oversees, own_units, speaks_for
from bot.flows.picking import pick_among
from bot.flows.recipients import (
    alert_dispatch,
    asks_behind,
    level_of,
    pass_to_dispatch,
    people_asked,
    tell_chief,
    tell_coordinator,
    tell_roles,
    tell_units,
)
from bot.flows.step import Forbidden, Refusal, Step, words
from bot.flows.underway import orders
from bot.flows.underway.rosters import lines_of, roster_of
from bot.language.arguments import Crew, Picked, Quoted, UnitsAndText, UnitsAndTime
from bot.log import events

_CREW_KNOWN = timedelta(days=4)  # past the time limit


def report(step: Step, actor: Actor, args: UnitsAndTime) -> None:
    """Reports a unit's progress."""
    mission, stage = step.mission, STAGES[STAGES.index(args.word)]
    meant = _meant(step, actor, args)
    waiting = [slot for slot in meant if slot.rung.is_working and not slot.rung.ordered]
    if not (slots := [slot for slot in meant if slot.rung.ordered]):
        raise Refusal("refused.no_orders")
    is_own = speaks_for(actor, mission, slots[0].rung)  # and so goes by its own clock
    zone = step.world.plan.zone_of(slots[0].rung.party.area) if is_own else mission.zone
    eta = args.moment(step.now, zone, either_half=True)
    moving = [
        s
        for s in slots
        if STAGES.index(s.rung.stage) < STAGES.index(stage) or (eta and s.rung.stage == stage)
    ]
    if stage == "home":  # a unit that never arrived has turned back, and its position must reopen
        released = [slot for slot in moving if slot.rung.stage == "released"]
        moving = released or [slot for slot in moving if slot.rung.stage == "staged"]
    if not moving and waiting:
        raise Refusal("refused.no_orders", units=[unit_name(mission, slot) for slot in waiting])
    if not moving:
        raise Refusal("refused.stage", stage=stage, lines=lines_of(mission, slots), is_own=is_own)
    if stage == "staged" and not (args.units or args.positions):  # "on scene" is not said of the one on cover
        moving = at_the_incident(moving) or moving
    for group in _alike(moving):
        unreleased = stage == "home" and any(slot.rung.is_working for slot in group)
        for slot in group:
            slot.rung.stage, slot.rung.eta = (
                stage,
                (eta or slot.rung.eta) if stage in ("assembled", "enroute") else None,
            )
            orders.expect_next(step, slot)
        relieves = [slot.ladder.relieves for slot in group if slot.ladder.relieves and stage == "staged"]
        reached = ARRIVED[group[0].ladder.destination.kind] if stage == "staged" else stage
        step.log(
            events.Reported(
                units_in(group), stage, unreleased, relieves, None if reached == stage else reached
            )
        )
        orders.settle_confirmations(step, group[0].rung.party.id)
    wants_no_receipt = is_own and step.is_text(actor.via) and level_of(step.world, actor) == "quiet"
    if waiting or not (step.clicked or wants_no_receipt or mission.chief.key in actor.keys):
        waits = [(unit_name(mission, s), titles(mission, mission.owing.awaited([s]))) for s in waiting]
        lines = lines_of(mission, moving)
        step.reply(words("reported", stage=lines[0].progress, lines=lines, waiting=waits), insist=False)


def revise(step: Step, actor: Actor, given: Revise) -> None:
    mission = step.mission
    slots = [s for s in own_units(actor, mission) if s.ladder.number in given.positions and s.rung.is_working]
    if not slots:
        raise Refusal("refused.no_orders")
    for slot in slots:
        slot.rung.eta, slot.rung.people = given.eta or slot.rung.eta, given.people or slot.rung.people
        if given.eta and slot.rung.ordered:
            orders.expect_next(step, slot)
    step.log(events.Updated(units_in(slots)))
    step.reply(words("revised", lines=lines_of(mission, slots)), insist=False)


def note(step: Step, actor: Actor, args: UnitsAndText) -> None:
    """Adds to a unit's activity log. An injury or damage also wakes those who answer for the unit."""
    mission = step.mission
    theirs = own_units(actor, mission)
    if args.word == "log" and not args.text:
        raise Refusal("refused.empty_log")
    # Never refused for want of a unit's name: it then stands in the log of each unit that the sender has.
    named = args.units or [word.strip(":,") for word in args.text.upper().split()[:1]]
    slots = [
        s for s in theirs or mission.held if any(is_same(s.ladder, s.rung.unit, n) for n in named)
    ] or theirs
    text = args.text if slots or not args.units else f"{' '.join(args.units)}: {args.text}"
    step.log(activity(args.word, text, slots))
    if args.word != "log":
        said = words("mishap", what=args.word, text=text, who=actor.name, lines=lines_of(mission, slots))
        agencies = dict.fromkeys(slot.rung.party.id for slot in slots)
        chiefs = [c for a in agencies for c in first_in_order(step.world.directory.staff(a, CHIEF))]
        officers = people_asked(mission.ask_of(slot.rung) for slot in slots)
        for person in {c.key: c for c in [*chiefs, *officers] if c.key not in actor.keys}.values():
            step.tell(person, said, priority=Priority.ORDERS)
        tell_coordinator(step, said, priority=Priority.ORDERS)
        tell_roles(step, mission.rules.mishap_notice, said)
        if args.word == "injury":  # it is an emergency too, for which the chief and dispatch are being rung
            return
        tell_chief(step, said, priority=Priority.ORDERS)
        pass_to_dispatch(step, said, or_coordinator=False)
    step.reply(words("logged", what=args.word), insist=False)


def hand_over(step: Step, actor: Actor, args: Crew) -> None:
    """Gives a position to the phone in the cab. The duty officer still hears all that it does."""
    mission = step.mission
    theirs = [slot for slot in own_units(actor, mission) if slot.rung.is_working]
    if not theirs:
        raise Forbidden("refused.no_unit")
    if not args.phone:
        named = [s for s in theirs if s.rung.unit in args.units or s.ladder.number in args.positions]
        raise Refusal("refused.crew_phone", unit=(named or theirs)[0].typed)
    slots = pick_among(step, args, theirs)
    first = slots[0]
    crew = Contact(f"{first.rung.party.name} {first.rung.unit or first.resource}", mobile=args.phone)
    make_known(step, crew)
    for slot in slots:
        slot.rung.crew = crew
    step.log(events.HandedToCrew(units_in(slots), phone=args.phone))
    for group in by_destination(slots) if first.rung.ordered else ():
        step.tell(crew, orders.orders_for(step, group, crew.key), priority=Priority.ORDERS)
    step.reply(words("handed_to_crew", phone=args.phone, lines=lines_of(mission, slots)), insist=False)


def make_known(step: Step, person: Contact) -> None:
    """Lets a phone that is not in the directory text the bot, for as long as the mission may last."""
    assert step.mission.ends_at is not None
    if not any(contact.roles for contact in step.world.directory.contacts_at(person.mobile)):
        until = max(step.mission.ends_at, step.now) + _CREW_KNOWN
        step.establish(("crew", person.mobile), {"name": person.name}, until)


def keep_known(step: Step) -> None:
    """For a mission that lasts longer than was thought."""
    for person in dict.fromkeys(each for slot in step.mission.out for each in slot.rung.in_the_field):
        make_known(step, person)


def set_assembly(step: Step, actor: Actor, args: Quoted) -> None:
    """Tells the team where to assemble."""
    _require_words(args)
    mission, led = step.mission, _teams_led(step, actor)
    mission.assembly = mission.assembly if led else args.text
    mission.fields |= {
        name: mission.assembly for name, own in mission.rules.fields.items() if own.is_assembly
    }
    for number, turn in enumerate(mission.team_turns, 1):
        if number in led or not led:
            turn.assembly = args.text
    under = at_the_incident(_under(mission, led))
    step.log(events.Assembly(place=args.text, positions=_scope(under, led)))
    slots = [s for s in under if s.rung.ordered and s.rung.stage in ("committed", "assembled", "enroute")]
    tell_units(step, slots, words("assembly", who=actor.name, place=args.text))
    if not step.replied:
        step.reply(words("team_told", count=len(by_agency(slots))), insist=False)


def tell_team(step: Step, actor: Actor, args: Quoted) -> None:
    """Sends a message to every unit of the team."""
    _require_words(args)
    led = _teams_led(step, actor)
    slots = [slot for slot in _under(step.mission, led) if slot.rung.stage != "home"]
    slots = step.mission.concerned(slots, args.text)
    step.log(events.TeamMessage(text=args.text, positions=_scope(slots, led)))
    said = words("team_message", who=actor.name, text=args.text)
    tell_units(step, slots, said, but_actor=True)
    if step.mission.chief.key not in actor.keys:
        tell_chief(step, said)
    step.reply(words("team_told", count=len(by_agency(slots))), insist=False)


def chase(step: Step) -> None:
    """A unit that is late with its next report is asked once, and then reported."""
    mission = step.mission
    late = [slot for slot in mission.held if slot.rung.due_at and slot.rung.due_at <= step.now]
    for group in by_agency([slot for slot in late if slot.rung.chased]):
        for slot in group:
            slot.rung.due_at = None
        step.record(events.Overdue(units_in(group)))
    if overdue := [slot for slot in late if slot.rung.due_at is None]:
        said = words("overdue", roster=roster_of(mission, overdue))
        tell_chief(step, said)
        alert_dispatch(step, said)
    for group in _alike([slot for slot in late if not slot.rung.chased]):
        for slot in group:
            slot.rung.chased, slot.rung.due_at = True, step.now + mission.rules.waits.chase
        step.record(events.Chased(units_in(group)))
        left = all(slot.rung.stage == "enroute" or slot.ladder.report_at for slot in group)
        page, *others = asks_behind(mission, group)  # its code tells UNABLE from an answer to another page
        template = "chase.cover" if left and group[0].ladder.destination.is_cover else "chase"
        said = Words(template, {"left": left}, None if others else page.id)
        tag = f"{TIMED}chase:{group[0].rung.party.id}"
        tell_units(step, group, said, tag=tag, priority=Priority.PAGE, and_center=False)


def hear_from(step: Step, actor: Actor) -> None:
    """Any word from a unit that is being chased starts its wait afresh. Of several, those that it names."""
    if not any(p.holder and p.holder.chased for p in step.mission.positions):
        return
    agencies = {contact.agency for contact in actor.contacts}
    theirs = [
        slot
        for slot in step.mission.under_orders
        if slot.rung.party.id in agencies or any(each.key in actor.keys for each in slot.rung.in_the_field)
    ]
    numbers = {n for entry in step.events if entry.who for n in entry.facts.get("positions") or ()}
    units = [unit for each in step.logged(events.Note) for unit in re.findall(r"\w+", each.text.upper())]
    named = [
        slot
        for slot in theirs
        if slot.ladder.number in numbers or any(is_same(slot.ladder, slot.rung.unit, u) for u in units)
    ]
    for slot in named or ([] if numbers else theirs):
        if slot.rung.chased:
            orders.expect_next(step, slot)


def _alike(slots: list[Slot]) -> list[list[Slot]]:
    return [group for theirs in by_agency(slots) for group in by_destination(theirs)]


def _teams_led(step: Step, actor: Actor) -> set[int]:
    """The task forces to which a leader's word is limited. None, for whoever directs the whole mission."""
    mission = step.mission
    if may_direct(actor, mission, step.world):
        return set()
    return {slot.ladder.team_turn for slot in led_by(actor, mission)} - {0}


def _under(mission: Mission, led: set[int]) -> list[Slot]:
    return [slot for slot in mission.held if not led or slot.ladder.team_turn in led]


def _scope(slots: list[Slot], led: set[int]) -> list[int] | None:
    return [slot.ladder.number for slot in slots] if led else None


def _require_words(args: Quoted) -> None:
    if not args.text:
        raise Refusal("refused.empty_message", word=args.word)


def _meant(step: Step, actor: Actor, args: Picked) -> list[Slot]:
    """A report is for the sender's own units, unless it names some, or a leader makes it for the team."""
    mission = step.mission
    theirs = own_units(actor, mission)
    for_anyone = led_by(actor, mission) or may_direct(actor, mission, step.world)
    is_named = bool(args.units or args.positions)
    is_an_agency = len({slot.rung.party.id for slot in theirs}) == 1 and not oversees(
        actor, mission, step.world
    )
    if is_an_agency and not is_named and not (args.everyone and for_anyone):
        return theirs
    if len(theirs) == len(args.units) == 1 and not theirs[0].rung.unit:
        return theirs  # its yes named no unit
    among = _under(mission, _teams_led(step, actor)) if for_anyone else theirs
    if args.everyone:  # a short team that only stands by is not on its way
        among = [slot for slot in among if not mission.is_aside(slot.ladder)]
        among = at_the_incident(among) or among
    return pick_among(step, args, among + [slot for slot in theirs if is_named and slot not in among])
