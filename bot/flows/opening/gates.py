"""What must be approved before a position is paged, or before its unit gets orders.

Each position carries the names of the gates that it has yet to pass. They are put to their approvers one at a
time, in the plan's order, and one approval opens a gate for every position that waits at it.
"""

from bot.flows.asking import ladder
from bot.flows.model.people import Actor, Party
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission
from bot.flows.opening import kinds, secrecy
from bot.flows.permissions import may_act_as
from bot.flows.recipients import dispatch_ladder, role_ladder, tell_units
from bot.flows.step import Forbidden, Refusal, Step, words
from bot.flows.underway import ending, orders
from bot.language.arguments import Picked
from bot.language.plan_words import MODE, NUMBER
from bot.language.utterances import Answer
from bot.log import events
from bot.plans import Gate


def review(step: Step) -> None:
    """Asks for the next approval of each position that needs one."""
    mission = step.mission
    asking = {
        question.facts["gate"]: question
        for question in mission.ladders_for(Purpose.GATE)
        if not question.verdict
    }
    due = dict.fromkeys(
        position.gates[0] for position in _live(mission) if position.gates and mission.is_open
    )
    for name, question in asking.items():
        if name not in due:
            ladder.drop(question)
    for gate in (mission.rules.gate(name) for name in due if name not in asking):
        if gate.approvers:
            waiting = _waiting_at(mission, gate.name)
            lost = [position.facts["lost"] for position in waiting if "lost" in position.facts]
            resources = [position.label for position in waiting]
            ladder.raise_question(step, Purpose.GATE, gate=gate.name, resources=resources, lost=lost)


def approvers(step: Step, question: Ladder) -> list[Party]:
    """In a drill the state is left alone, and dispatch plays its part."""
    mission = step.mission
    listed = role_ladder(step, mission.rules.gate(question.facts["gate"]).approvers, mission.requester.area)
    return listed or (dispatch_ladder(step) if mission.drill else [])


def take_values(step: Step, actor: Actor, question: Ladder, answer: Answer) -> None:
    """Takes what an approver typed in and issues the rest. Refuses an approval that lacks something."""
    mission, gate = step.mission, step.mission.rules.gate(question.facts["gate"])
    values = answer.values
    numbers = [
        name for name in gate.gives if name in mission.rules.fields and mission.rules.fields[name].is_number
    ]
    if NUMBER in values and len(numbers) == 1:
        values = {numbers[0]: values[NUMBER]} | values
    secrets = {name: values.get(name, "") for name in gate.gives if name in mission.rules.secrets}
    given, troubles = kinds.vet(step, actor, {n: typed for n, typed in values.items() if n not in secrets})
    troubles += [{"kind": "unfit", "field": n} for n, it in secrets.items() if it and secrecy.unfit(step, it)]
    issued = {
        name: extra.issued_as.format(number=mission.number)
        for name in gate.gives
        if (extra := mission.rules.fields.get(name)) and extra.issued_as and not mission.fields.get(name)
    }
    lacking = [name for name in mission.lacks(gate.name) if name not in given]
    if MODE in values and not (troubles or lacking):
        troubles = kinds.change_mode(step, values[MODE])
    if troubles or lacking:
        raise Refusal("refused.gate_needs", lacking=lacking, troubles=troubles)
    for name, typed in secrets.items():
        if typed or name not in mission.secrets:
            secrecy.issue(step, name, typed)
    if new := issued | given:
        mission.fields |= new
        step.log(events.Amended(fields=new))


def approve(step: Step, question: Ladder) -> None:
    _open(step, step.mission.rules.gate(question.facts["gate"]))


def deny(step: Step, question: Ladder) -> None:
    mission, name = step.mission, question.facts["gate"]
    waiting = _waiting_at(mission, name)
    reason = " ".join(note.text for note in step.logged(events.Note))
    denial = events.Denied(name, [position.title for position in waiting], reason)
    step.log(denial)
    if len(waiting) == len(_live(mission)):
        ending.call_off(step)
        return
    orders.dismiss(step, waiting)
    if any("lost" in position.facts for position in waiting) and step.actor:
        leaders = [slot for slot in mission.held if slot.ladder.leads and slot.rung.is_working]
        tell_units(step, leaders, words("denied", who=step.actor.name, **denial.as_json()))


def activate(step: Step, actor: Actor, args: Picked) -> None:
    """Moves the units that were standing by."""
    names = dict.fromkeys(name for position in _live(step.mission) for name in position.gates)
    shut = [gate for gate in map(step.mission.rules.gate, names) if gate.when != "incomplete team"]
    if not (held := [gate for gate in shut if not gate.approvers]):
        raise Refusal("refused.not_standing_by")
    for gate in held:
        if not may_act_as(actor, gate.opened_by, step.mission):
            raise Forbidden("refused.not_yours_to_open", gate=gate.name, roles=gate.opened_by)
    for gate in held:
        if gate.holds == "work":
            orders.send_in(step, gate.name, actor.name)
        _open(step, gate)
    step.mission.ends_at = step.now + step.mission.rules.time_limit


def _open(step: Step, gate: Gate) -> None:
    for position in _waiting_at(step.mission, gate.name):
        position.gates.remove(gate.name)
    if gate.when != "replacement" and not gate.again:
        step.mission.passed.append(gate.name)
    step.log(events.Approved(gate=gate.name))


def _live(mission: Mission) -> list[Ladder]:
    return [p for p in mission.positions if p.is_wanted or (p.holder and p.holder.is_working)]


def _waiting_at(mission: Mission, name: str) -> list[Ladder]:
    return [position for position in _live(mission) if name in position.gates]
