"""Carries a mission's own copy of the rules over to a plan in which names have changed."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bot.plans.deployment import DISPATCH, LEADER, Deployment, Gate, Table
from bot.plans.faults import SORT_OF, Key
from bot.plans.model import Plan


@dataclass(frozen=True)
class Fit:
    kind: str  # empty if the plan has no such deployment under any name
    rules: Deployment
    roles: dict[str, str]  # the new name of each that has one
    lost: list[str]  # roles with no successor. The coordinator stands in for them


def fit(kind: str, rules: Deployment, plan: Plan) -> Fit:
    """Only names change. A role's successor is the new role that stands where it stood."""
    kind = kind if kind in plan.deployments else _successor(rules, plan)
    today = plan.deployments[kind].in_mode(rules.mode) if kind else plan.default_deployment
    then, now = _roles_in(rules), _roles_in(today)
    roles, lost = {}, []
    for role in sorted(set(then.values()) - plan.roles.keys()):
        rivals = (now.get(key) for key, each in then.items() if each == role)
        votes = Counter(each for each in rivals if each and each not in then.values())
        roles[role] = votes.most_common(1)[0][0] if votes else today.coordinator
        lost += [] if votes else [role]
    if roles:
        rules = _with_roles(rules, (), lambda _, role: roles.get(role, role))
    if not {*rules.instead_of, rules.escalates_to} <= {*plan.deployments, ""}:
        onward = today.escalates_to if kind else ""
        rules = rules.model_copy(update={"instead_of": today.instead_of, "escalates_to": onward})
    return Fit(kind, rules, roles, lost)


def _successor(rules: Deployment, plan: Plan) -> str:
    def likeness(name: str) -> tuple[bool, ...]:
        other = plan.deployments[name]
        asked_by = (set(getattr(rules, key)) & set(getattr(other, key)) for key in ("words", "always_for"))
        return other.title == rules.title, *map(bool, asked_by)

    if any(likeness(best := max(plan.deployments, key=likeness))):
        return best
    return "" if rules.words or rules.instead_of or rules.always_for else next(iter(plan.deployments))


def _roles_in(rules: Deployment) -> dict[Key, str]:
    found: dict[Key, str] = {}
    _with_roles(rules, (), found.setdefault)
    return found


def _with_roles(value: Any, key: Key, name: Callable[[Key, str], str], is_role: bool = False) -> Any:
    """A copy in which each role is called what `name` says, given where it stands."""
    if isinstance(value, Table):
        parts = {k: _with_roles(each, (*key, k), name, SORT_OF.get(k) == "roles") for k, each in value}
        return value.model_copy(update=parts)
    if isinstance(value, dict):
        return {k: _with_roles(each, (*key, k), name) for k, each in value.items()}
    if isinstance(value, tuple):
        places = (each.name if isinstance(each, Gate) else n for n, each in enumerate(value))
        return tuple(_with_roles(v, (*key, at), name, is_role) for at, v in zip(places, value, strict=True))
    if is_role and value not in ("", DISPATCH, LEADER):
        role, at, area = value.partition("@")
        return name(key, role) + at + area
    return value
