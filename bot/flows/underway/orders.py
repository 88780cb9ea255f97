"""Orders, changes to them, and stand-downs: everything that moves a unit or stops one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bot.directory.model import Contact
from bot.flows.asking import ladder
from bot.flows.filings import activation
from bot.flows.model.asks import Ask
from bot.flows.model.covers import at_the_incident, by_destination
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Actor
from bot.flows.model.positions import numbered, on_page, units_in
from bot.flows.model.rungs import SAID_YES, Ladder, Purpose, Slot, State, by_agency
from bot.flows.model.state import Mission
from bot.flows.recipients import (
    asks_behind,
    has_twin,
    is_busy,
    people_now,
    tell_asked,
    tell_units,
    told_apart,
)
from bot.flows.step import Step, words
from bot.log import WayHome, events
from bot.plans import Field

_OWED_AN_ENDING = (State.SILENT, State.UNREACHED, State.SPARE, State.REFUSED)


def issue(step: Step, only_to: str = "", undo: bool = False) -> None:
    """Sends their orders to all who hold a position without them, once no gate is in the way.

    With `undo` they say how to take back a yes, which was heard in somebody's own words.
    """
    mission = step.mission
    for agency, held in mission.holdings().items():
        slots = [s for s in held if not (s.rung.ordered or mission.gate_on("orders", s.ladder))]
        slots = [slot for slot in slots if not mission.owing.awaited([slot])]
        if not slots or only_to not in ("", agency):
            continue
        for slot in slots:
            slot.rung.ordered, slot.rung.leave_by = True, step.now + mission.rules.waits.en_route
            expect_next(step, slot)
        for earlier, group in enumerate(by_destination(slots)):
            added = bool(earlier) or any(s.rung.ordered for s in held if s not in slots)
            said = orders_for(step, group, group[0].rung.by, added).given(undo=undo)
            tell_asked(step, asks_behind(mission, group), said, priority=Priority.ORDERS, tag=tag_for(agency))
            step.record(events.Ordered(units_in(group), activation.order_for(step, group)))


def orders_for(step: Step, slots: list[Slot], by: str, added: bool = False) -> Words:
    """For units that are going to one place."""
    lines, order = on_page(step.mission, slots), activation.order_for(step, slots)
    kinds = [slot.kind for slot in slots]
    template = "orders.cover" if slots[0].ladder.destination.is_cover else "orders"
    return words(
        template, lines=lines, by=by, added=added, order=order, now=step.now, undo=False, kinds=kinds
    )


def expect_next(step: Step, slot: Slot) -> None:
    """Sets the time by which a unit under orders should have reported its next stage."""
    _, position, rung = slot
    waits = step.mission.rules.waits
    rung.chased = False
    if position.report_at and not position.relieves and position.report_at - waits.reminder > step.now:
        step.mission.timers["reminder"] = position.report_at - waits.reminder
    if rung.stage in ("committed", "assembled") and not position.report_at:
        rung.due_at = step.now + waits.en_route
    elif rung.stage in ("committed", "assembled", "enroute"):
        promised = [time + waits.grace for time in (rung.eta, position.report_at) if time]
        rung.due_at = max([*promised, step.now + (waits.grace if promised else waits.travel)])
    else:
        rung.due_at = None


def release(step: Step, slots: list[Slot], way: WayHome | None = None) -> None:
    """Sends one agency's units home. One that may still be on its way must acknowledge."""
    mission, agency = step.mission, slots[0].rung.party.id
    step.log(events.Released(units_in(slots), way))
    on_the_way = any(slot.rung.ordered and slot.rung.stage != "staged" for slot in slots)
    for _, _, rung in slots:
        rung.stage, rung.due_at = "released" if rung.ordered else "home", None
    facts: dict[str, Any] = {"released": _named(slots), **_left_to(mission, agency)}
    facts |= way.as_json() if way else {}
    if agency not in mission.holdings():
        _cancel_orders(step, agency)
    if on_the_way:
        numbers = [slot.ladder.number for slot in slots]
        _confirm(step, slots, "release", numbers=numbers, several=is_busy(step, agency), **facts)
    else:
        moved = any(slot.rung.ordered for slot in slots)
        tell_units(step, slots, words("released", moved=moved, has_twin=has_twin(step), **facts))


def dismiss(step: Step, positions: list[Ladder]) -> None:
    """Does without some positions: their units are released, and nobody else is asked."""
    numbers = {position.number for position in positions}
    for slots in by_agency(
        [s for s in step.mission.held if s.ladder.number in numbers and s.rung.is_working]
    ):
        release(step, slots)
    if unheld := [position for position in positions if position.is_wanted]:
        for position in unheld:
            ladder.drop(position)
        step.log(events.Dropped(numbered(unheld)))


def settle_confirmations(step: Step, agency: str) -> None:
    """What was said to units that are now home needs no acknowledging."""
    out = {slot.ladder.number for slot in step.mission.out if slot.rung.party.id == agency}
    for question in _confirmations(step.mission, agency):
        if question.title != "recall" and not out.intersection(question.facts.get("numbers", out)):
            ladder.drop(question)


def update(step: Step, changed: list[Field], redirects: bool) -> None:
    """Passes new details to each unit under orders that they concern. A new destination wants an ACK."""
    every = changed
    for agency, slots in _under_orders(step.mission).items():
        if not (changed := [name for name in every if any(_concerns(step.mission, name, s) for s in slots)]):
            continue
        if redirects and (changed == every or "location" in changed):
            _confirm(step, slots, "redirect", changed=changed)
        else:
            said = words("orders.update", changed=changed)
            tell_asked(
                step, asks_behind(step.mission, slots), said, priority=Priority.ORDERS, tag=tag_for(agency)
            )


def _concerns(mission: Mission, name: Field, slot: Slot) -> bool:
    kind = slot.ladder.destination.kind
    if name == "staging":
        return kind == "staging"
    return kind != "cover" or name == mission.rules.report_field or (mission.is_cover and name != "location")


def send_elsewhere(step: Step, slots: list[Slot]) -> None:
    """New orders for one agency's units that were on cover."""
    agency = slots[0].rung.party.id
    for earlier in _confirmations(step.mission, agency):
        if earlier.title == "moved" and set(earlier.facts["units"]) <= set(_named(slots)):
            ladder.drop(earlier)
    if len(slots) == len(step.mission.holdings()[agency]):
        step.withdraw(tag_for(agency))
    for group in by_destination(slots):
        where = group[0].ladder.destination
        _confirm(step, group, "moved", units=_named(group), to=where.kind, station=where.station)


def send_in(step: Step, gate: str, who: str) -> None:
    """Puts to work the units that were to wait at staging."""
    for slots in by_agency(at_the_incident(step.mission.under_orders)):
        _confirm(step, slots, "go_in", gate=gate, who=who)


def give_back(step: Step, actor: Actor, ask: Ask, slots: list[Slot]) -> None:
    mission, agency = step.mission, ask.party.id
    step.log(events.GaveBack(units_in(slots)))
    released, crews = _named(slots), _crews(slots)
    was_moving = any(slot.rung.ordered for slot in slots)
    for slot in slots:
        if slot.rung.ordered:
            slot.ladder.facts["lost"] = f"{ask.party.name} {slot.rung.unit or slot.resource}"
            slot.ladder.gates[:0] = ladder.gates_for(step, slot.ladder, "replacement")
        slot.rung.move(State.DECLINED)
        slot.rung.by, slot.rung.by_name = actor.key, actor.name
    if agency not in mission.holdings():
        _cancel_orders(step, agency)
    facts: dict[str, Any] = {"released": released, "who": actor.name, **_left_to(mission, agency)}
    if was_moving and not any(person.key in actor.keys for person in (*ask.party.people, *crews)):
        _confirm(step, slots, "recall", crews, **facts)
    else:
        said = words("page.given_back", party=ask.party.name, **facts)
        tell_asked(step, asks_behind(mission, slots), said, priority=Priority.ORDERS)
        for crew in crews:
            step.tell(crew, said, priority=Priority.ORDERS)


def call_off(step: Step) -> None:
    """Stands every position down. Units under orders must acknowledge."""
    mission = step.mission
    moving = _under_orders(mission)
    crews = {agency: _crews(slots) for agency, slots in moving.items()}
    named = {agency: _named(slots) for agency, slots in moving.items()}
    for position in mission.positions:
        if position.holder is None or position.holder.is_working:
            ladder.stand_down(position, State.ASKING, *SAID_YES)
    for agency in moving:
        _cancel_orders(step, agency)
        everything = [slot for slot in _owed_an_ending(mission) if slot.rung.party.id == agency]
        for slot in everything:
            slot.rung.told = True
        _confirm(step, everything, "recall", crews[agency], released=named[agency], kept=[], who="")


def tell_endings(step: Step) -> None:
    """Everyone who was paged and has not said no hears how it ended, once."""
    mission = step.mission
    for owed in by_agency(_owed_an_ending(mission)):
        ended = [s for s in owed if not s.ladder.is_wanted or s.ladder.exhausted_at or mission.is_over]
        ended += [s for s in owed if s.rung.state is State.REFUSED and s not in ended]
        # One that lapsed waits for a single text about all its positions. One just cut off cannot wait.
        if len(ended) < len(owed) and not any(s.rung.state in (State.SPARE, State.REFUSED) for s in ended):
            continue
        for slot in ended:
            slot.rung.told = True
        for slots in _by_code(mission, ended):
            asks, said_yes = asks_behind(mission, slots), any(slot.rung.by for slot in slots)
            sequel_to = () if said_yes else tuple(ask.tag for ask in asks)
            tell_asked(
                step, asks, stand_down_words(step, slots), priority=Priority.ORDERS, sequel_to=sequel_to
            )
        step.record(events.StoodDown(units_in(ended)))


def _by_code(mission: Mission, ended: list[Slot]) -> list[list[Slot]]:
    """A text that invites a late yes holds one page's code, and so speaks only of that page."""
    if not any(slot.ladder.is_wanted for slot in ended) or mission.is_over:
        return [ended]
    return [[slot for slot in ended if slot.rung.ask == ask.id] for ask in asks_behind(mission, ended)]


def stand_down_words(step: Step, slots: list[Slot]) -> Words:
    mission = step.mission
    ask = mission.ask_of(slots[-1].rung)
    one_page = ask if len(asks_behind(mission, slots)) == 1 else None
    refused = [slot for slot in slots if slot.rung.state is State.REFUSED and slot.ladder.is_wanted]
    filled = [slot for slot in slots if slot.ladder.holder]
    values = {
        "party": ask.party.name,
        "filled": on_page(mission, filled, one_page),
        "refused": on_page(mission, refused, one_page),
        "unfilled": on_page(mission, [s for s in slots if s.ladder.is_wanted and s not in refused], one_page),
        "dropped": on_page(mission, [slot for slot in slots if slot.ladder.verdict], one_page),
        "lines": on_page(mission, mission.still_asking(ask), ask),
        "kept": on_page(mission, _under_orders(mission).get(ask.party.id, [])),
        "unordered": _left_to(mission, ask.party.id)["unordered"],
        "other_page": any(
            other.party.id == ask.party.id and other is not ask and mission.still_asking(other)
            for other in mission.open_asks
            if other.purpose is Purpose.POSITION
        ),
    }
    return Words("stand_down", values | told_apart(step, ask.party.id), ask.id)


def _confirm(step: Step, slots: list[Slot], title: str, crews: Sequence[Contact] = (), **facts: Any) -> None:
    """Tells an agency something that it must acknowledge; on silence, dispatch is told to radio it."""
    asks = asks_behind(step.mission, slots)
    party = replace(asks[-1].party, people=(*people_now(step, asks), *(crews or _crews(slots))))
    for earlier in _confirmations(step.mission, party.id):
        if title == earlier.title == "redirect":
            facts["changed"] = list(dict.fromkeys([*earlier.facts["changed"], *facts["changed"]]))
            ladder.drop(earlier)
    facts |= {"agency": party.id, "party": party.name, **told_apart(step, party.id)}
    ladder.raise_question(step, Purpose.CONFIRM, title, [party], **facts)


def _cancel_orders(step: Step, agency: str) -> None:
    step.withdraw(tag_for(agency))
    for earlier in _confirmations(step.mission, agency):
        if earlier.title in ("redirect", "go_in", "moved"):
            ladder.drop(earlier)


def _confirmations(mission: Mission, agency: str) -> list[Ladder]:
    return [c for c in mission.ladders_for(Purpose.CONFIRM) if c.facts["agency"] == agency and not c.verdict]


def _under_orders(mission: Mission) -> dict[str, list[Slot]]:
    ordered = {agency: [s for s in slots if s.rung.ordered] for agency, slots in mission.holdings().items()}
    return {agency: slots for agency, slots in ordered.items() if slots}


def _owed_an_ending(mission: Mission) -> list[Slot]:
    return [
        mission.slot_of(position, rung)
        for position in mission.positions
        for rung in position.rungs_in(*_OWED_AN_ENDING)
        if not rung.told and mission.ask_of(rung).routes
    ]


def _left_to(mission: Mission, agency: str) -> dict[str, list[str]]:
    """The units that an agency still has on the mission: those with orders, and those without."""
    slots = mission.holdings().get(agency, [])
    return {
        "kept": _named([slot for slot in slots if slot.rung.ordered]),
        "unordered": _named([slot for slot in slots if not slot.rung.ordered]),
    }


def _named(slots: list[Slot]) -> list[str]:
    return [f"{slot.resource} {slot.rung.unit}".strip() for slot in slots]


def _crews(slots: list[Slot]) -> list[Contact]:
    return sorted({slot.rung.crew for slot in slots if slot.rung.crew})


def tag_for(agency: str) -> str:
    return f"orders:{agency}"


def remind(step: Step) -> None:
    """Units with a set time to report hear of it again before they must leave."""
    waiting = [
        s
        for s in step.mission.held
        if s.rung.ordered and s.rung.stage == "committed" and not s.ladder.relieves
    ]
    if step.mission.is_open and waiting:
        step.record(events.Reminded(parties=[slots[0].rung.party.name for slots in by_agency(waiting)]))
        for group in by_destination(waiting):
            tell_units(step, group, words("reminder"))
