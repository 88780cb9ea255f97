"""Takes a unit off cover and sends it to the incident, and has its station covered again.

The unit's rung passes from one position to the other, with its page and reply code. It is never on both.
"""

from bot.directory.destinations import Destination
from bot.flows.asking import ladder, search
from bot.flows.model.covers import on_cover, place_of
from bot.flows.model.positions import numbered, units_in
from bot.flows.model.rungs import Ladder, State, by_agency
from bot.flows.step import Step
from bot.flows.underway import orders
from bot.log import cover_events, events


def review(step: Step) -> None:
    """It runs before anyone is paged."""
    mission = step.mission
    if not step.logged(events.Opened, events.Added, cover_events.Restationed):
        return
    if mission.is_cover:
        stations = (position.destination for position in on_cover(mission.positions))
        mission.fields["location"] = place_of(stations, mission.requester.name)
    elif mission.card and (
        step.logged(events.Opened) or any(each.level for each in step.logged(events.Added))
    ):
        _follow_the_card(step)


def _follow_the_card(step: Step) -> None:
    """Moves up each unit on cover that the alarm just struck has named."""
    mission = step.mission
    fresh = [p for p in mission.positions if p.rungs and all(r.state is State.WAITING for r in p.rungs)]
    successors = [position for position in fresh if position.destination.is_cover and position.is_wanted]
    moved = []
    for position in (each for each in fresh if each.is_wanted and not each.destination.is_cover):
        if cover := _meant_by(step, position):
            moved += [position] * bool(cover.holder)
            if cover.holder:
                move(step, cover, position)
            else:
                ladder.drop(cover)  # its agency is wanted at the fire, and has not said yes to this
                step.record(events.Dropped(numbered([cover])))
            alike = (
                s for s in successors if s.is_wanted and s.kind == cover.kind and s.number > cover.number
            )
            if successor := next((s for s in alike if s.destination == cover.destination), None):
                successors.remove(successor)  # the card has its own
            else:
                cover_again(step, cover, position.rungs[0].party.id)
    order(step, moved)


def _meant_by(step: Step, position: Ladder) -> Ladder | None:
    """A card may mark the unit as the one on cover. If not, it is that one unless its agency has another."""
    agency, is_marked = position.rungs[0].party.id, position.destination.from_cover
    alike = [each for each in on_cover(step.mission.positions) if each.kind == position.kind]
    if held := [each for each in alike if each.holder and each.holder.party.id == agency]:
        return held[0] if is_marked or search.free(step, agency, position) <= 0 else None
    due = (each for each in alike if not each.holder and is_marked)
    asked = (State.WAITING, State.ASKING, State.OFFERED)
    return next((each for each in due if agency in [r.party.id for r in each.rungs_in(*asked)[:1]]), None)


def move(step: Step, cover: Ladder, position: Ladder) -> None:
    """The caller then has `order` tell the unit, and sees to its station."""
    mission, rung = step.mission, cover.holder
    assert rung is not None
    slot = mission.slot_of(cover, rung)
    step.log(cover_events.Moved(units_in([slot]), position.number, position.label))
    cover.rungs.remove(rung)
    cover.moved_to = position.number
    ladder.drop(cover)
    ladder.stand_down(position, State.ASKING, State.OFFERED)
    position.rungs = [rung, *(each for each in position.rungs if each.party.id != rung.party.id)]
    position.gates, position.exhausted_at, position.report_at = list(cover.gates), None, None
    for ask in mission.asks:
        if ask.party.id == rung.party.id and cover.id in ask.ladders:
            ask.ladders[ask.ladders.index(cover.id)] = position.id
    if dossier := mission.dossiers.get(rung.party.id):
        dossier.renumber(cover.number, position.number)


def order(step: Step, positions: list[Ladder]) -> None:
    """Tells units that they are now to go elsewhere. One that has no orders yet will read it in those."""
    slots = [slot for slot in step.mission.under_orders if slot.ladder in positions]
    for slot in slots:
        slot.rung.stage, slot.rung.eta = "committed", None
        orders.expect_next(step, slot)
    for group in by_agency(slots):
        orders.send_elsewhere(step, group)


def cover_again(step: Step, cover: Ladder, gone: str) -> None:
    """The rest of its ladder is asked, and then the inventory."""
    rest = [r.party for r in cover.rungs_in(State.WAITING, State.SPARE) if r.party.id != gone]
    again = ladder.raise_position(step, cover.title, rest, True, cover.destination, cover.least_crew)
    again.facts["without"] = [gone, *cover.facts.get("without", ())]
    step.log(events.Added(numbered([again])))


def restation(step: Step, positions: list[Ladder], station: Destination) -> None:
    """Sends cover to another station."""
    changed = [position for position in positions if position.destination != station]
    for position in changed:
        position.destination = station
    if changed:
        step.log(cover_events.Restationed(numbered(changed)))
        order(step, changed)
