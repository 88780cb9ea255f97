"""Which of the plan's deployments and modes a request is, and the values of the plan's own fields."""

import re
from datetime import timedelta

from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.permissions import may_act_as
from bot.flows.step import Step
from bot.language.later import bare_clock
from bot.language.moments import moment
from bot.language.plan_words import KIND, MODE, SEVERAL
from bot.plans import BUILT_IN, Deployment, Field, Plan

Trouble = dict[str, object]

_A_DAY_LESS_A_LITTLE = timedelta(hours=20)  # a time of day that is further off has just gone by


def choose(step: Step, fields: dict[Field, str]) -> list[Trouble]:
    """Gives a draft the rules that its words and its resources ask for."""
    mission, plan = step.mission, step.world.plan
    assert mission.draft is not None
    asked = mission.draft.asked = mission.draft.asked | {
        key: fields[key] for key in (KIND, MODE) if key in fields
    }
    usual = asked.get(KIND) or next(iter(plan.deployments))
    mission.kind = _called_for(plan, usual, mission.needs)
    troubles = _strangers(plan, mission.kind, mission.needs)
    deployment = plan.deployments[mission.kind]
    if SEVERAL in asked.get(MODE, ""):
        troubles.append({"kind": "modes", "modes": (modes := asked[MODE].split(SEVERAL))})
        asked[MODE] = modes[0]  # which goes with the first list of resources
    if MODE in asked and asked[MODE] not in deployment.modes:
        troubles.append({"kind": "mode", "typed": asked.pop(MODE), "modes": list(deployment.modes)})
    _follow_the_time(step, deployment, fields)
    mission.rules = deployment.in_mode(asked.get(MODE, ""))
    mission.waived = waived_for(step, mission.card.resources_at() if mission.card else mission.needs)
    return troubles


def _follow_the_time(step: Step, deployment: Deployment, fields: dict[Field, str]) -> None:
    """A mode that means "now" and a later time cannot both stand. The last said wins, or else the time."""
    mission, draft, timed = step.mission, step.mission.draft, deployment.report_field
    assert draft is not None
    name = deployment.in_mode(draft.asked.get(MODE, "")).mode
    if not (name and (instead := deployment.modes[name].later)):
        return
    if timed in fields:
        due = moment(fields[timed], step.now, mission.zone)
        if not due or due - step.now > deployment.waits.travel:
            draft.hints += [(MODE, name)] if MODE in draft.asked else []
            draft.asked[MODE] = instead
    elif MODE in fields and mission.rules.mode != name:
        mission.report_at = None
        mission.fields.pop(timed, None)


def day_alone(mission: Mission, fields: dict[Field, str]) -> str:
    """A day with no hour is no time to report. If the request can go without one, its pages must say it."""
    timed = mission.rules.report_field
    is_a_day = re.fullmatch(r"(?i)(?:on )?(?:tomorrow|[a-z]{3,6}day)\D*", fields.get(timed, ""))
    return f"wanted {fields[timed]}" if is_a_day and timed not in mission.rules.blocking else ""


def doubts(step: Step) -> dict[str, dict[str, object]]:
    """Words in a draft that would make it another kind of request, had they been meant so."""
    mission, deployments = step.mission, step.world.plan.deployments
    found: dict[str, dict[str, object]] = {}
    for name, value in mission.draft.hints if mission.draft else ():
        if name == KIND:
            differs = value not in (mission.kind, *mission.rules.instead_of)
        else:
            differs = value in deployments[mission.kind].modes and value != mission.rules.mode
        if differs:
            word = deployments[value].words[0] if name == KIND else value
            found[f"hint {value}"] = {"kind": "hint", "word": word}
    clock = bare_clock(mission.fields.get("staging", "")) or bare_clock(mission.remarks)
    due = moment(clock, step.now, mission.zone) if mission.rules.report_field else None
    is_ahead = due and ("tomorrow" in clock or due - step.now < _A_DAY_LESS_A_LITTLE)
    if due and is_ahead and not mission.report_at and due - step.now > mission.rules.waits.travel:
        found[f"later {clock}"] = {"kind": "later", "field": mission.rules.report_field, "typed": clock}
    return found


def keep_gates_that_apply(step: Step) -> None:
    """Those that depend on how things stand are settled as the request is sent."""
    mission = step.mission
    agency = step.world.directory.agencies.get(mission.requester.id)
    applies = {
        "declaration": step.world.is_declared(mission.requester.area) and not mission.drill,
        "not opted in": bool(agency and not agency.opted_in),
    }
    gates = tuple(gate for gate in mission.rules.gates if applies.get(gate.when, True))
    mission.rules = mission.rules.model_copy(update={"gates": gates})


def change_mode(step: Step, name: str) -> list[Trouble]:
    """An approver may change how soon units leave, but not to or from a mode with terms of its own."""
    mission, deployment = step.mission, step.world.plan.deployments.get(step.mission.kind)
    if name == mission.rules.mode:
        return []
    plain = [
        each
        for each, mode in (deployment.modes if deployment else {}).items()
        if not (mode.gates or mode.blocking)
    ]
    if not (deployment and {name, mission.rules.mode} <= set(plain)):
        return [{"kind": "fixed mode", "typed": name}]
    mission.rules = deployment.in_mode(name).model_copy(update={"gates": mission.rules.gates})
    return []


def waived_for(step: Step, resources: list[str]) -> list[Field]:
    """What a request need not affirm, if all that it asks for is specialized."""
    if not (resources and all(step.world.plan.traits_of(each).specialized for each in resources)):
        return []
    return [name for name, extra in step.mission.rules.fields.items() if extra.must_be]


def cannot_add(step: Step, resources: list[str]) -> list[Trouble]:
    """What needs other approvals than this mission's cannot be slipped into it."""
    plan, kind = step.world.plan, step.mission.kind
    if kind not in plan.deployments:
        return []
    resources = [each for each in resources if plan.kind_of(each) not in plan.deployments[kind].supports]
    if (other := _called_for(plan, kind, resources)) == kind:
        return _strangers(plan, kind, resources)
    special = plan.deployments[other]
    theirs = {plan.kind_of(each) for each in resources} & {*special.resources, *special.always_for}
    return [{"kind": "apart", "title": special.title, "others": sorted(theirs)}]


def _called_for(plan: Plan, usual: str, resources: list[str]) -> str:
    kinds = set(map(plan.kind_of, resources))
    working = {kind for kind in kinds if not plan.traits_of(kind).leads}
    special = (
        name
        for name, rules in plan.deployments.items()
        if (usual in rules.instead_of and working & set(rules.resources)) or kinds & set(rules.always_for)
    )
    return next(special, usual)


def _strangers(plan: Plan, kind: str, resources: list[str]) -> list[Trouble]:
    """A deployment that is for certain resources takes no others."""
    rules = plan.deployments[kind]
    own = {*rules.resources, *rules.always_for}
    others = {plan.kind_of(each) for each in resources if not plan.traits_of(each).leads} - own
    others -= set(rules.supports)
    return [{"kind": "apart", "title": rules.title, "others": sorted(others)}] if own and others else []


def vet(step: Step, actor: Actor, given: dict[Field, str]) -> tuple[dict[Field, str], list[Trouble]]:
    """The fields that can be taken, in their proper wording; and why the others cannot."""
    mission = step.mission
    taken = {name: value for name, value in given.items() if name in BUILT_IN}
    troubles: list[Trouble] = []
    for name, typed in given.items():
        if not (extra := mission.rules.fields.get(name)):
            continue
        value = extra.choice(typed) if extra.choices else typed
        if extra.secret:
            troubles.append({"kind": "secret", "field": name})
        elif not may_act_as(actor, extra.set_by, mission):
            troubles.append({"kind": "not yours", "field": name, "roles": extra.set_by})
        elif extra.is_number and not any(map(str.isdecimal, typed)):
            troubles.append({"kind": "number", "field": name, "typed": typed})
        elif not value:
            troubles.append({"kind": "choice", "field": name, "typed": typed, "choices": list(extra.choices)})
        elif extra.is_report_time and not _set_report_time(step, mission, typed):
            troubles.append({"kind": "time", "field": name, "typed": typed})
        else:
            taken[name] = value
            mission.assembly = value if extra.is_assembly else mission.assembly
    return taken, troubles


def _set_report_time(step: Step, mission: Mission, typed: str) -> bool:
    if not (report_at := moment(typed, step.now, mission.zone)):
        return False
    mission.report_at = report_at
    for position in mission.positions:
        if not position.relieves:
            position.report_at = report_at
    return True
