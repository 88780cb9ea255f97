"""The ladder: ask one party, wait, and move to the next on a no, a failure or a deadline."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bot.directory.destinations import STAGING, Destination
from bot.flows.asking import pool, priorities, reach, search, strength
from bot.flows.model.asks import Ask
from bot.flows.model.indexes import busy_key
from bot.flows.model.people import Actor, Party, center_of, party_of
from bot.flows.model.positions import numbered
from bot.flows.model.rungs import Ladder, Purpose, Rung, State
from bot.flows.step import Step
from bot.log import events


def raise_ladder(step: Step, purpose: Purpose, parties: Iterable[Party], title: str, **facts: Any) -> Ladder:
    """Adds a ladder to the mission. It starts to climb when the step settles."""
    distinct = {party.id: party for party in parties}
    ladder = Ladder(len(step.mission.ladders), purpose, [Rung(p) for p in distinct.values()], title, facts)
    step.mission.ladders.append(ladder)
    return ladder


def raise_question(
    step: Step, purpose: Purpose, title: str = "", first: Iterable[Party] = (), **facts: Any
) -> Ladder:
    """The table of questions says who else is asked. Its words are named for its purpose, or by `title`."""
    step.raised.append(question := raise_ladder(step, purpose, first, title or purpose.value, **facts))
    return question


def raise_position(
    step: Step,
    resource: str,
    parties: Iterable[Party] = (),
    searches: bool = False,
    destination: Destination = STAGING,
    least_crew: int = 0,
) -> Ladder:
    position = raise_ladder(step, Purpose.POSITION, parties, resource)
    position.destination = destination
    traits = step.world.plan.traits_of(resource)
    position.prefixes, position.leads = traits.prefixes, traits.leads
    position.kind = step.world.plan.kind_of(resource)
    position.number, position.searches = len(step.mission.positions), searches
    position.report_at, position.least_crew = step.mission.report_at, least_crew
    position.gates = gates_for(step, position, "always", "declaration", "not opted in")
    return position


def gates_for(step: Step, position: Ladder, *occasions: str) -> list[str]:
    kind, mission = position.kind, step.mission
    gates = (
        gate for gate in mission.rules.gates if gate.when in occasions and gate.name not in mission.passed
    )
    return [gate.name for gate in gates if not gate.resources or kind in gate.resources]


def climb(step: Step) -> list[Ladder]:
    """Moves every ladder that has room to ask someone. Returns those that ran out."""
    mission = step.mission
    exhausted = []
    while True:
        _end_finished_asks(step)
        due: dict[tuple[str, int], list[tuple[Ladder, Rung]]] = {}
        for ladder in mission.ladders:
            is_position = ladder.purpose is Purpose.POSITION
            if not ladder.must_climb or (
                is_position and (mission.is_over or mission.gate_on("pages", ladder))
            ):
                continue
            if mission.hold and mission.hold.stops(ladder):
                continue
            # Past its time limit a mission pages only because a person said something.
            halted = is_position and mission.expired and step.actor is None
            while not halted and ladder.must_climb and (rung := _next_rung(step, ladder)):
                rung.move(State.ASKING)
                due.setdefault((rung.party.id, -1 if is_position else ladder.id), []).append((ladder, rung))
            if not ladder.asking:
                ladder.exhausted_at = step.now
                exhausted.append(ladder)
        if not due:
            return exhausted
        # Pages go first: a notice says who is being asked.
        for group in sorted(due.values(), key=lambda group: group[0][0].purpose is not Purpose.POSITION):
            for start in range(0, len(group), reach.MOST_PER_POST):
                _ask(step, group[start : start + reach.MOST_PER_POST])


def summon(step: Step, positions: list[Ladder], party: Party) -> Ask:
    """Asks an agency out of turn, beside whoever is being asked. The first yes wins."""
    group = []
    for position in positions:
        if not any(rung.party.id == party.id for rung in position.rungs):
            position.rungs.append(Rung(party))
        rung = position.rung_of(party.id)
        rung.move(State.ASKING)
        position.exhausted_at = None
        group.append((position, rung))
    return _ask(step, group)


def has_next(step: Step, position: Ladder) -> bool:
    """Whether anybody is left to ask after those who are being asked."""
    return bool(
        any(
            pool.may_ask(step.mission, position, rung)
            and not search.bar_to(step, rung.party.id, position.title)
            for rung in position.rungs_in(State.WAITING, State.SPARE)
        )
        or pool.next_alternate(step.mission, position)
        or (position.searches and search.nearest(step, position, 1))
    )


def take(step: Step, ladder: Ladder, rung: Rung) -> None:
    """Gives the ladder to one rung, and stands down whoever else was in the running."""
    assert ladder.holder is None
    rung.move(State.HOLDING)
    ladder.exhausted_at = None
    stand_down(ladder, State.ASKING, State.OFFERED)


def stand_down(ladder: Ladder, *states: State) -> None:
    for rung in ladder.rungs_in(*states):
        rung.move(State.SPARE)
        rung.told = False


def drop(ladder: Ladder) -> None:
    """A question that no longer needs its answer, or a position that no longer needs a unit."""
    if not ladder.verdict:
        ladder.verdict = "moot"
        stand_down(ladder, State.ASKING, State.OFFERED)


def lapse(step: Step, ask: Ask, why: type[events.Silent | events.Unreached | events.Skipped]) -> None:
    """Ends the rungs that an ask still has open, without an answer."""
    if slots := step.mission.still_asking(ask):
        for slot in slots:
            slot.rung.move(State.UNREACHED if why is events.Unreached else State.SILENT)
        note = step.log if why is events.Skipped else step.record
        note(why(ask.party.name, ask.party.id, numbered([slot.ladder for slot in slots])))


def wait_out(step: Step) -> None:
    """Ends each ask whose wait is over, and presses each that is half-way there."""
    for ask in step.mission.open_asks:
        if ask.deadline and ask.deadline <= step.now:
            lapse(step, ask, events.Silent)
        elif ask.press_at and ask.press_at <= step.now and step.mission.still_asking(ask):
            reach.press(step, ask)


def start_over(question: Ladder) -> None:
    """Asks again, from the top, all who never answered. Their old codes still work."""
    for rung in question.rungs_in(State.SILENT, State.UNREACHED):
        question.exhausted_at = None
        rung.move(State.SPARE)


def settle(step: Step, actor: Actor, ask: Ask, agrees: bool) -> None:
    """Takes the answer to a question."""
    _, question, rung = step.mission.slots(ask)[0]
    reach.hear(step, ask)
    rung.by, rung.by_name = actor.key, actor.name
    take(step, question, rung)
    question.verdict = "yes" if agrees else "no"
    step.log(events.Settled(question.title, question.verdict, dict(question.facts)))


def _end_finished_asks(step: Step) -> None:
    for ask in step.mission.open_asks:
        if reach.is_hopeless(ask):
            lapse(step, ask, events.Unreached)
        if not step.mission.still_asking(ask):
            ask.ended_at = step.now
            ask.deadline = ask.press_at = None
            step.withdraw(ask.tag)
            if any(route.leg == "dispatch" for route in ask.routes):
                step.withdraw(f"radio:{ask.id}")


def _next_rung(step: Step, ladder: Ladder) -> Rung | None:
    for rung in ladder.rungs_in(State.WAITING, State.SPARE):
        if not pool.may_ask(step.mission, ladder, rung):
            continue
        if ladder.purpose is Purpose.POSITION and (
            reason := search.bar_to(step, rung.party.id, ladder.title) or strength.bar_to(step, rung, ladder)
        ):
            rung.move(State.PASSED)
            step.record(events.Passed(party=rung.party.name, resources=[ladder.label], reason=reason))
        else:
            return rung
    if alternate := pool.next_alternate(step.mission, ladder):
        pool.draw(step.mission, ladder, alternate.id)
        return _next_rung(step, ladder)
    if ladder.searches and (found := search.nearest(step, ladder, 1)):
        ladder.rungs.append(Rung(party_of(step.world.directory, found[0].id)))
        return ladder.rungs[-1]
    return None


def _ask(step: Step, group: list[tuple[Ladder, Rung]]) -> Ask:
    first, party = group[0][0], group[0][1].party
    if first.purpose is Purpose.POSITION:
        # The card is the mission's own copy, but phones and channels are today's.
        directory = step.world.directory
        center = center_of(
            directory, party.center.id if party.center else directory.agencies[party.id].center
        )
        party = replace(party, people=tuple(directory.duty_officers(party.id)), center=center)
        step.mission.spans_zones |= step.world.plan.zone_of(party.area) != step.mission.zone
    ask = Ask(len(step.mission.asks), first.purpose, party, [ladder.id for ladder, _ in group])
    ask.busy = step.elsewhere(busy_key(party.id))[0] if first.purpose is Purpose.POSITION else ""
    if first.purpose is Purpose.POSITION:
        ask.wait = reach.own_wait(step, party)
        ask.spent = search.spent(step, ask, [ladder for ladder, _ in group])
    ask.priorities = priorities.among_teams(step, party.id, [ladder for ladder, _ in group])
    ask.pressing = reach.is_urgent(step.mission, ask)
    step.mission.asks.append(ask)
    for _, rung in group:
        rung.ask, rung.told, rung.by, rung.by_name = ask.id, False, "", ""
    reach.pursue(step, ask)
    if ask.routes:
        tags = sorted({route.tag for route in ask.routes if route.leg != "dispatch"})
        positions = numbered([ladder for ladder, _ in group])
        step.record(events.Asked(party.name, party.id, positions, ask.tag, tags, first.purpose.wants))
    return ask
