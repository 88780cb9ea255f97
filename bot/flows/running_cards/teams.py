"""A running card is a ladder whose rungs are whole teams.

Each team that a mission wants is a call, at which task forces take turns. A turn's positions
climb side by side, and their orders wait until it is complete. As soon as it cannot be, the next on the card
is asked. The short one stands by for a while, and whichever is complete first goes. Where the plan lets the
first due go short, its units leave as they commit, and the commander chooses whether to take another.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile

from bot.directory.model import TaskForce
from bot.flows.asking import ladder, pool
from bot.flows.filings import reports
from bot.flows.model.indexes import out_key
from bot.flows.model.people import Party, center_of, party_of
from bot.flows.model.positions import numbered
from bot.flows.model.rungs import Purpose, State
from bot.flows.model.teams import COMING, UNDECIDED, TeamTurn, Turnout, gaps, is_filled, lost_gaps
from bot.flows.recipients import dispatch_ladder
from bot.flows.step import Step
from bot.flows.underway import orders
from bot.log import events, team_events

_ANOTHER = re.compile(r"(?i)(^|\b(?:another|more|additional|an?|one|two|\d) )task ?forces?\b")


def split(step: Step, resources: Iterable[str]) -> tuple[list[str], list[str]]:
    """The single units among some resources, and the teams that come by running card."""
    wanted, teams = list(resources), step.world.plan.teams
    return [each for each in wanted if each not in teams], [each for each in wanted if each in teams]


def spelled_out(step: Step, text: str) -> str:
    """Where a mission has one kind of team, "another task force" is one more of that kind."""
    kinds = list(step.mission.running_cards)
    return _ANOTHER.sub(lambda found: found[1] + kinds[0], text) if len(kinds) == 1 else text


def card_for(step: Step, kind: str) -> tuple[TaskForce, ...]:
    """The mission's own copy, once it has one."""
    mission, plan, directory = step.mission, step.world.plan, step.world.directory
    if kind in mission.running_cards:
        return mission.running_cards[kind]
    home = mission.requester.area
    card = directory.running_card(plan.area_at(plan.card_level, home), home, kind, mission.rules.mode)
    return tuple(directory.task_forces[name] for name in card.forces) if card else ()


def yet_to_ask(step: Step, kind: str) -> list[TaskForce]:
    tried = {turn.force.name for turn in step.mission.team_turns if turn.state is not Turnout.SPARE}
    return [force for force in card_for(step, kind) if force.name not in tried]


def _next_due(step: Step, kind: str) -> list[TaskForce]:
    """One that is out on another mission is asked only when no other is left."""
    return sorted(yet_to_ask(step, kind), key=lambda force: bool(_out_on(step, force)))[:1]


def _out_on(step: Step, force: TaskForce) -> str:
    return step.elsewhere(out_key(force.name))[0]


def troubles(step: Step, resources: Iterable[str]) -> list[dict[str, object]]:
    """Why the running cards cannot give these teams."""
    return [
        {"kind": "running card", "team": kind, "listed": len(card_for(step, kind)), "left": left}
        for kind, count in Counter(split(step, resources)[1]).items()
        if (left := len(yet_to_ask(step, kind))) < count
    ]


def call(step: Step, kind: str, number: int = 0) -> bool:
    """Asks the next on the card, for a new call unless one is named. False if nobody is left."""
    if not (left := _next_due(step, kind)):
        step.record(team_events.CardExhausted(team=kind))
        return False
    for force in takewhile(lambda force: force != left[0], yet_to_ask(step, kind)):
        step.record(team_events.PassedOver(team=force.name, other=_out_on(step, force)))
    give_turn(step, left[0], number)
    return True


def give_turn(step: Step, force: TaskForce, number: int = 0) -> None:
    """Raises the positions of the plan's make-up. Listed units beyond it join the alternates."""
    mission, plan = step.mission, step.world.plan
    card = mission.running_cards[force.kind] = card_for(step, force.kind)
    due = next((place for place, each in enumerate(card, 1) if each.name == force.name), 0)
    is_first = due == 1 and not any(other.force.kind == force.kind for other in mission.team_turns)
    held_by = [gate.name for gate in mission.rules.gates if gate.when == "incomplete team"]
    gate = held_by[0] if held_by and not (is_first and mission.rules.first_due_goes_short) else ""
    number = number or max((other.call for other in mission.team_turns), default=0) + 1
    mission.team_turns.append(turn := TeamTurn(force, number, due, gate))

    listed: dict[tuple[str, bool], list[Party]] = {}
    for member in force.members:
        key = plan.kind_of(member.resource), member.is_alternate
        listed.setdefault(key, []).append(party_for(step, member.agency))
    team = plan.teams[force.kind]
    make_up = [(title, False) for title in Counter(team.units).elements()]
    make_up += [(title, True) for title in Counter(team.optional).elements()]
    for title, is_optional in sorted(make_up, key=lambda each: not plan.resources[each[0]].leads):
        primaries = listed.get((title, False), [])
        if primaries or not is_optional:
            position = ladder.raise_position(step, title, [primaries.pop(0)] if primaries else [])
            position.team_turn, position.optional = len(mission.team_turns), is_optional
            position.least_crew = plan.teams[force.kind].crews.get(position.kind, 0)
            position.gates += filter(None, [gate])
            turn.positions.append(position.number)
    turn.pool = {
        title: listed.get((title, False), []) + listed.get((title, True), []) for title, _ in make_up
    }
    step.record(
        team_events.Mustered(
            numbered(mission.positions_of(turn)),
            force.name,
            force.kind,
            force.area,
            due,
            leaders=[position.number for position in mission.positions_of(turn) if position.leads],
            posts=reports.filers(step, turn),
        )
    )


def review(step: Step) -> bool:
    """Moves every team on as far as its positions allow. True if the ladders have to climb again."""
    mission = step.mission
    if not (mission.is_open and mission.team_turns):
        return False
    before = len(mission.team_turns)
    _note_stretched(step)
    send_complete(step)
    # Past its time limit a mission pages only because a person said something.
    may_page = not mission.expired or step.actor is not None
    if may_page and pool.reopen(mission):
        return True
    for turn in list(mission.team_turns):
        if turn.state is Turnout.MUSTERING and _has_failed(step, turn):
            _fall_short(step, turn)
            if may_page:
                call(step, turn.force.kind, turn.call)
        elif turn.state is Turnout.GOING or (turn.state is Turnout.MUSTERING and not turn.gate):
            _review_partial(step, turn)
    return len(mission.team_turns) > before


def give_up(step: Step) -> None:
    """On each short team that has stood by for as long as it may."""
    for turn in step.mission.team_turns:
        if turn.until and turn.until <= step.now:
            disband(step, turn, Turnout.FAILED)


def send_complete(step: Step) -> None:
    for turn in step.mission.team_turns:
        if turn.state in UNDECIDED and not gaps(step.mission.positions_of(turn)):
            step.record(team_events.TeamComplete(team=turn.force.name))
            send(step, turn)


def send(step: Step, turn: TeamTurn) -> None:
    """Lets a team's orders go, and stands down its rivals for the same call."""
    turn.state, turn.until = Turnout.GOING, None
    for position in step.mission.positions_of(turn):
        position.gates = [name for name in position.gates if name != turn.gate]
    for other in step.mission.team_turns:
        if other.call == turn.call and other.state in UNDECIDED:
            disband(step, other, Turnout.FAILED if other.state is Turnout.SHORT else Turnout.SPARE)


def disband(step: Step, turn: TeamTurn, state: Turnout) -> None:
    """A unit without orders is stood down like any other that was paged. One with orders is released."""
    turn.state, turn.until = state, None
    positions = step.mission.positions_of(turn)
    orders.dismiss(step, [p for p in positions if p.holder and p.holder.ordered])
    unordered = [p for p in positions if not p.holder or (p.holder.is_working and not p.holder.ordered)]
    for position in unordered:
        ladder.stand_down(position, State.HOLDING)
        ladder.drop(position)
    step.record(
        team_events.Disbanded(team=turn.force.name, why=state, positions=[p.number for p in unordered])
    )


def withdraw_all(step: Step) -> None:
    """Everyone has been released, so no call wants the next team."""
    for turn in step.mission.team_turns:
        if turn.state in (*UNDECIDED, Turnout.FAILED):
            turn.state, turn.until = Turnout.WITHDRAWN, None
        _drop_question(step, turn)


def party_for(step: Step, agency_id: str) -> Party:
    """A department, with the control center of its own area."""
    directory, party = step.world.directory, party_of(step.world.directory, agency_id)
    area = step.world.plan.area_of(step.mission.rules.coordinator, party.area)
    centers = directory.regional_centers(area) if area else []
    return party_of(directory, agency_id, center_of(directory, centers[0]) if centers else None)


def _note_stretched(step: Step) -> None:
    """A department that was called for several teams at once, and cannot do it all."""
    mission = step.mission
    for declined in [] if step.logged(team_events.Stretched) else step.logged(events.Declined):
        positions = [mission.positions[number - 1] for number in declined.of.positions]
        if mission.ask_of(positions[0].rung_of(declined.of.agency)).priorities:
            step.record(team_events.Stretched(declined.of.party, [each.title for each in positions]))


def _has_failed(step: Step, turn: TeamTurn) -> bool:
    """One that may go short fails only if it has no unit at all."""
    positions = step.mission.positions_of(turn)
    lost = lost_gaps(positions)
    if turn.gate:
        return bool(lost)
    units = [position for position in positions if not (position.leads or position.optional)]
    return bool(lost) and all(position in lost for position in units)


def _fall_short(step: Step, turn: TeamTurn) -> None:
    lacks = [position.title for position in lost_gaps(step.mission.positions_of(turn))]
    step.record(team_events.TeamShort(team=turn.force.name, lacks=lacks))
    if turn.gate:
        turn.state, turn.until = Turnout.SHORT, step.now + step.mission.rules.waits.short_team
    else:
        disband(step, turn, Turnout.FAILED)


def _review_partial(step: Step, turn: TeamTurn) -> None:
    """Once it is known what a short team is really bringing, the commander is asked about another."""
    mission, positions = step.mission, step.mission.positions_of(turn)
    missing = gaps(positions)
    if turn.question is not None and mission.ladders[turn.question].verdict == "yes":
        turn.question = None
        call(step, turn.force.kind)
    if not missing:
        turn.is_partial = False
        _drop_question(step, turn)
    elif len(lost_gaps(positions)) == len(missing):
        send(step, turn)
        is_going = any(position.holder and position.holder.is_working for position in positions)
        is_cut = is_going and step.logged(events.Dropped, events.Released)
        if not turn.is_partial and (is_cut or any(position.is_wanted for position in missing)):
            _declare_partial(step, turn)


def _declare_partial(step: Step, turn: TeamTurn) -> None:
    mission, positions = step.mission, step.mission.positions_of(turn)
    turn.is_partial = True
    coming = [position.title for position in positions if is_filled(position)]
    lacks = [position.title for position in gaps(positions)]
    following = [force.name for force in _next_due(step, turn.force.kind)]
    step.record(partial := team_events.Partial(turn.force.name, coming, lacks, following))
    chose_it = step.actor and mission.chief.key in step.actor.keys and step.logged(events.Dropped)
    if following and not chose_it:
        commander = Party("requester", mission.chief.name, people=(mission.chief,))
        parties = [commander, *dispatch_ladder(step)]
        turn.question = ladder.raise_question(
            step, Purpose.CONSENT, "another_team", parties, **partial.as_json()
        ).id


def _drop_question(step: Step, turn: TeamTurn) -> None:
    if turn.question is not None:
        ladder.drop(step.mission.ladders[turn.question])
        turn.question = None


def open_call(step: Step, kind: str) -> int:
    """The first call for a kind of team that has none on the road yet, or 0."""
    mission = step.mission
    theirs = [turn for turn in mission.team_turns if turn.force.kind == kind]
    moving = {
        turn.call
        for turn in theirs
        if turn.state in COMING and any(p.holder and p.holder.ordered for p in mission.positions_of(turn))
    }
    wanted = (turn.call for turn in theirs if turn.state in (*UNDECIDED, Turnout.FAILED))
    return next((number for number in wanted if number not in moving), 0)
