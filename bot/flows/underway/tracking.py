"""Units from their orders until they are home: their reports, their crews' phones, and who needs to know."""

from dataclasses import replace
from datetime import timedelta

from bot.directory.model import CHIEF, Contact
from bot.flows.model.effects import Priority
from bot.flows.model.lines import Line, on_card
from bot.flows.model.people import Actor, first_in_order
from bot.flows.model.rungs import STAGES, Stage
from bot.flows.model.state import Mission, Slot
from bot.flows.naming import moment_in
from bot.flows.parties import alert_dispatch, may_direct, oversees, people_asked, speaks_for, tell_coordinator
from bot.flows.step import Step, words
from bot.flows.underway import orders
from bot.flows.underway.picking import Refusal, pick_among
from bot.language.phones import phone_in
from bot.language.utterances import Order

REPORTS: tuple[Stage, ...] = ("assembled", "enroute", "staged", "home")
NOTES = ("log", "injury", "damage")

_CREW_KNOWN = timedelta(days=4)  # past the time limit


def report(step: Step, actor: Actor, order: Order) -> None:
    mission, stage = step.mission, STAGES[STAGES.index(order.word)]
    slots = _meant(step, actor, order)
    if not all(slot.rung.ordered for slot in slots):
        raise Refusal("refused.no_orders")
    is_own = speaks_for(actor, mission, slots[0].rung)  # and so goes by its own clock
    zone = step.world.plan.zone_of(slots[0].rung.party.area) if is_own else mission.zone
    eta = moment_in(order, step.now, zone, either_half=True)
    moving = [
        s
        for s in slots
        if STAGES.index(s.rung.stage) < STAGES.index(stage) or (eta and s.rung.stage == stage)
    ]
    if stage == "home":  # a unit that never arrived has turned back, and its position must reopen
        released = [slot for slot in moving if slot.rung.stage == "released"]
        moving = released or [slot for slot in moving if slot.rung.stage == "staged"]
    if not moving:
        raise Refusal("refused.stage", stage=stage, lines=_lines(mission, slots))
    for group in orders.by_agency(moving):
        unreleased = stage == "home" and any(slot.rung.is_working for slot in group)
        for slot in group:
            slot.rung.stage, slot.rung.eta = stage, (eta or slot.rung.eta) if stage in REPORTS[:2] else None
            orders.expect_next(step, slot)
        relieves = [slot.ladder.relieves for slot in group if slot.ladder.relieves and stage == "staged"]
        step.log(
            "reported",
            stage=stage,
            unreleased=unreleased,
            relieves=relieves,
            **orders.facts_of(mission, group),
        )
        orders.settle_confirmations(step, group[0].rung.party.id)
    if not (step.clicked or mission.chief.key in actor.keys):
        step.reply(words("reported", stage=stage, lines=_lines(mission, moving)), insist=False)


def note(step: Step, actor: Actor, order: Order) -> None:
    """A line for a unit's activity log. An injury or damage also wakes those who answer for the unit."""
    mission = step.mission
    theirs = [slot for slot in mission.held if speaks_for(actor, mission, slot.rung)]
    if not (theirs or may_direct(actor, mission, step.world)):
        raise Refusal("refused.no_unit")
    if order.word == "log" and not order.text:
        raise Refusal("refused.empty_log")
    # Never refused for want of a unit's name: it then stands in the log of each unit that the sender has.
    named = order.units or [word.strip(":,") for word in order.text.upper().split()[:1]]
    slots = [slot for slot in theirs or mission.held if slot.rung.unit and slot.rung.unit in named] or theirs
    text = order.text if slots or not order.units else f"{' '.join(order.units)}: {order.text}"
    facts = {"positions": [slot.ladder.number for slot in slots], "units": [slot.rung.unit for slot in slots]}
    step.log("activity", what=order.word, text=text, **facts)
    if order.word != "log":
        said = words("mishap", what=order.word, text=text, who=actor.name, lines=_lines(mission, slots))
        agencies = dict.fromkeys(slot.rung.party.id for slot in slots)
        chiefs = [c for a in agencies for c in first_in_order(step.world.directory.staff(a, CHIEF))]
        officers = people_asked(mission.ask_of(slot.rung) for slot in slots)
        for person in {c.key: c for c in [*chiefs, *officers] if c.key not in actor.keys}.values():
            step.tell(person, said, priority=Priority.ORDERS)
        step.tell_chief(said, priority=Priority.ORDERS)
        tell_coordinator(step, said, priority=Priority.ORDERS)
        alert_dispatch(step, said, or_coordinator=False)
    step.reply(words("logged", what=order.word), insist=False)


def hand_over(step: Step, actor: Actor, order: Order) -> None:
    """Gives a position to the phone in the cab. The duty officer still hears all that it does."""
    mission = step.mission
    theirs = [s for s in mission.held if s.rung.is_working and speaks_for(actor, mission, s.rung)]
    if not theirs:
        raise Refusal("refused.no_unit")
    if not order.phone:
        raise Refusal("refused.crew_phone")
    slots = pick_among(step, replace(order, text=""), theirs)
    first = slots[0]
    crew = Contact(f"{first.rung.party.name} {first.rung.unit or first.ladder.title}", mobile=order.phone)
    make_known(step, crew)
    for slot in slots:
        slot.rung.crew = crew
    step.log("handed_to_crew", phone=order.phone, **orders.facts_of(mission, slots))
    if first.rung.ordered:
        said = orders.orders_for(step, slots, crew.key)
        step.tell(crew, said, priority=Priority.ORDERS)
    step.reply(words("handed_to_crew", phone=order.phone, lines=_lines(mission, slots)), insist=False)


def make_known(step: Step, person: Contact) -> None:
    """Lets a phone that is not in the directory text the bot, for as long as the mission may last."""
    assert step.mission.ends_at is not None
    if not any(contact.roles for contact in step.world.directory.contacts_at(person.mobile)):
        until = max(step.mission.ends_at, step.now) + _CREW_KNOWN
        step.establish(("crew", person.mobile), {"name": person.name}, until)


def staging_officer(mission: Mission) -> Contact | None:
    """If the request gives their phone."""
    officer = mission.fields.get("officer", "")
    return Contact(officer, mobile=phone) if (phone := phone_in(officer)) else None


def set_assembly(step: Step, actor: Actor, order: Order) -> None:
    _require_leader(step, actor, order)
    mission, led = step.mission, _teams_led(step, actor)
    mission.assembly = mission.assembly if led else order.text
    mission.fields |= {
        name: mission.assembly for name, own in mission.rules.fields.items() if own.is_assembly
    }
    for number, muster in enumerate(mission.musters, 1):
        if number in led or not led:
            muster.assembly = order.text
    under = _under(mission, led)
    step.log("assembly", place=order.text, **_scope(under, led))
    slots = [s for s in under if s.rung.ordered and s.rung.stage in ("committed", "assembled", "enroute")]
    orders.tell_units(step, slots, words("assembly", who=actor.name, place=order.text))
    if not step.replied:
        step.reply(words("team_told", count=len(orders.by_agency(slots))), insist=False)


def tell_team(step: Step, actor: Actor, order: Order) -> None:
    _require_leader(step, actor, order)
    led = _teams_led(step, actor)
    slots = [slot for slot in _under(step.mission, led) if slot.rung.stage != "home"]
    step.log("team_message", text=order.text, **_scope(slots, led))
    said = words("team_message", who=actor.name, text=order.text)
    orders.tell_units(step, slots, said, but_actor=True)
    if step.mission.chief.key not in actor.keys:
        step.tell_chief(said)
    step.reply(words("team_told", count=len(orders.by_agency(slots))), insist=False)


def chase(step: Step) -> None:
    """A unit that is late with its next report is asked once, and then reported."""
    mission = step.mission
    late = [slot for slot in mission.held if slot.rung.due_at and slot.rung.due_at <= step.now]
    for group in orders.by_agency([slot for slot in late if slot.rung.chased]):
        for slot in group:
            slot.rung.due_at = None
        step.record("overdue", **orders.facts_of(mission, group))
    if overdue := [slot for slot in late if slot.rung.due_at is None]:
        said = words("overdue", roster=_roster(mission, overdue))
        step.tell_chief(said)
        alert_dispatch(step, said)
    for group in orders.by_agency([slot for slot in late if not slot.rung.chased]):
        for slot in group:
            slot.rung.chased, slot.rung.due_at = True, step.now + mission.rules.waits.chase
        step.record("chased", **orders.facts_of(mission, group))
        left = all(slot.rung.stage == "enroute" or slot.ladder.report_at for slot in group)
        orders.tell_units(step, group, words("chase", left=left), priority=Priority.PAGE, and_center=False)


def brief(step: Step) -> None:
    """The leader and the staging officer get the roster once the team is settled, and when it changes."""
    mission = step.mission
    coming = [slot for slot in mission.held if slot.rung.is_working and slot.rung.ordered]
    if not (mission.is_open and coming):
        return
    ids = {slot.ladder.id for slot in coming}
    readers: dict[str, tuple[Contact, set[int]]] = {}  # each with the teams that concern them; 0 for all
    for slot in coming:
        team = _under(mission, {slot.ladder.muster} - {0}) if slot.ladder.leads else []
        if len({each.rung.party.id for each in team if each.ladder.id in ids}) > 1:  # a convoy
            for person in _phones(mission, slot):
                readers.setdefault(person.key, (person, set()))[1].add(slot.ladder.muster)
    if officer := staging_officer(mission):
        readers[officer.key] = officer, {0}
    for person, led in readers.values():
        roster = _roster(mission, [slot for slot in coming if led & {0, slot.ladder.muster}])
        summary = "; ".join(f"{line.number} {line.agency} {line.unit} {phone}" for line, phone in roster)
        had = mission.briefed.get(person.key)
        is_news = had is None or (
            mission.status != "filling" and not set(summary.split("; ")) <= set(had.split("; "))
        )
        if is_news or (had != summary and step.logged("gave_back")):
            mission.briefed[person.key] = summary
            step.tell(
                person, words("roster", roster=roster, filling=mission.status == "filling"), insist=False
            )


def is_leader(actor: Actor, mission: Mission) -> bool:
    leading = (slot for slot in mission.held if slot.ladder.leads and slot.rung.stage != "home")
    return any(speaks_for(actor, mission, slot.rung) for slot in leading)


def _teams_led(step: Step, actor: Actor) -> set[int]:
    """The task forces to which a leader's word is limited. None, for whoever directs the whole mission."""
    mission = step.mission
    if may_direct(actor, mission, step.world):
        return set()
    leading = (slot for slot in mission.held if slot.ladder.leads and slot.rung.stage != "home")
    return {slot.ladder.muster for slot in leading if speaks_for(actor, mission, slot.rung)} - {0}


def _under(mission: Mission, led: set[int]) -> list[Slot]:
    return [slot for slot in mission.held if not led or slot.ladder.muster in led]


def _scope(slots: list[Slot], led: set[int]) -> dict[str, list[int]]:
    return {"positions": [slot.ladder.number for slot in slots]} if led else {}


def _require_leader(step: Step, actor: Actor, order: Order) -> None:
    if not (is_leader(actor, step.mission) or may_direct(actor, step.mission, step.world)):
        raise Refusal("refused.leader_only")
    if not order.text:
        raise Refusal("refused.empty_message", word=order.word)


def _meant(step: Step, actor: Actor, order: Order) -> list[Slot]:
    """A report is for the sender's own units, unless it names some, or a leader makes it for the team."""
    mission = step.mission
    theirs = [slot for slot in mission.held if speaks_for(actor, mission, slot.rung)]
    for_anyone = is_leader(actor, mission) or may_direct(actor, mission, step.world)
    if not (theirs or for_anyone):
        raise Refusal("refused.no_unit")
    is_named = bool(order.units or order.positions)
    is_an_agency = len({slot.rung.party.id for slot in theirs}) == 1 and not oversees(
        actor, mission, step.world
    )
    if is_an_agency and not is_named and not (order.everyone and for_anyone):
        return theirs
    if len(theirs) == len(order.units) == 1 and not theirs[0].rung.unit:
        return theirs  # its yes named no unit
    among = _under(mission, _teams_led(step, actor)) if for_anyone else theirs
    if order.everyone:  # a short team that only stands by is not on its way
        among = [slot for slot in among if not mission.is_aside(slot.ladder)]
    return pick_among(step, order, among + [slot for slot in theirs if is_named and slot not in among])


def _phones(mission: Mission, slot: Slot) -> list[Contact]:
    """Who to ring about a unit: its crew, or else whoever said yes, or else whoever was paged."""
    asked = people_asked([mission.ask_of(slot.rung)])
    return [slot.rung.crew] if slot.rung.crew else [p for p in asked if p.key == slot.rung.by] or asked[:1]


def _roster(mission: Mission, slots: list[Slot]) -> list[tuple[Line, str]]:
    phones = [next((p.mobile or p.landline for p in _phones(mission, slot)), "") for slot in slots]
    return list(zip(_lines(mission, slots), phones, strict=True))


def _lines(mission: Mission, slots: list[Slot]) -> list[Line]:
    card = on_card(mission)
    return [card[slot.ladder.number - 1] for slot in slots]
