"""What can be wrong with a plan whose every value has the right type. Each fault is a key and a reason."""

import re
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

import message_templates
from bot.plans.deployment import (
    BUILT_IN,
    DISPATCH,
    LEADER,
    Billing,
    Deployment,
    Extra,
    Gate,
    Notice,
    Routing,
    Table,
)
from bot.plans.model import COUNT, MORE_OF_A_PLACE, REMARKS, STATE, UNLABELLED, Bounds, Plan, Team

Key = tuple[str | int, ...]
Faults = Iterator[tuple[Key, str]]

# The keys that name something defined elsewhere, wherever they stand. In a table, its own keys do the naming.
_REFERS = {
    "roles": """
        to then warns approvers opened_by set_by coordinator directors coordinators next_up waived_by
        overridden_by homeward_notice authorizers proposers run_by chain readers alerts request_takers
        tells mishap_notice
    """,
    "resources": "resources supports always_for units optional alternates crews fewest leader",
    "teams": "teams",
    "deployments": "instead_of escalates_to",
    "fields": "required blocking gives number duration portal_to_portal",
    "levels": "level",
    "time zones": "timezone timezones",
    "forms": "forms",
}
SORT_OF = {key: sort for sort, keys in _REFERS.items() for key in keys.split()}
_FORMS = Path(message_templates.__file__).parent / "paper"
_zones = cache(available_timezones)


def faults_in(plan: Plan) -> Faults:
    yield from _map(plan)
    known: dict[str, Collection[str]] = {
        "roles": plan.roles,
        "resources": plan.resources,
        "teams": plan.teams,
        "deployments": plan.deployments,
        "levels": plan.levels,
        "time zones": _zones(),
        "forms": _forms(),
    }
    fields = {
        *BUILT_IN,
        REMARKS,
        UNLABELLED,
        COUNT,
        MORE_OF_A_PLACE,
        *(name for each in plan.deployments.values() for name in each.fields),
    }
    for name in sorted(plan.labels.keys() - fields):
        yield ("labels", name), f"{name!r} is not one of the fields{nearest(name, fields)}"
    for key, table in _tables(plan, ()):  # a deployment sets the fields for the tables within it
        if isinstance(table, Deployment):
            known["fields"] = [*BUILT_IN, *table.fields]
        for name, reason in (*_unknown_names(table, known, plan), *_unsound(table, plan)):
            yield (*key, name), reason


def _forms() -> set[str]:
    """The templates, but for those that only serve others."""
    sources = {path.stem: path.read_text(encoding="utf-8") for path in _FORMS.glob("*.typ")}
    return sources.keys() - re.findall(r'#import "(.+?)\.typ": \*', "\n".join(sources.values()))


def nearest(name: str, among: Collection[str]) -> str:
    return "".join(f"; the nearest is {near!r}" for near in get_close_matches(name, among, n=1))


def _tables(value: Any, key: Key) -> Iterator[tuple[Key, Table]]:
    """Each before those within it."""
    if isinstance(value, Table):
        yield key, value
        value = dict(value)
    if isinstance(value, dict | tuple):
        for name, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _tables(each, (*key, name))


def _unknown_names(table: Table, known: dict[str, Collection[str]], plan: Plan) -> Iterator[tuple[str, str]]:
    for key, value in table:
        if not (sort := SORT_OF.get(key)):
            continue
        for typed in filter(None, [value] if isinstance(value, str) else value):
            name, _, area = typed.partition("@") if key in ("then", "approvers") else (typed, "", "")
            stand_in = LEADER if isinstance(table, Routing) else DISPATCH
            if name == stand_in and key in ("to", "then", "approvers"):
                continue
            if name not in known[sort]:
                yield key, f"{name!r} is not one of the {sort}{nearest(name, known[sort])}"
            elif area == "next" and name not in plan.next_up:
                yield key, f"{typed!r} needs a next_up table for that role"
            elif area not in ("", "next", *(plan.area_names(plan.roles.get(name, "")) or [area])):
                yield key, f"{typed!r} names no {plan.roles[name]}"


def _unsound(table: Table, plan: Plan) -> Iterator[tuple[str, str]]:
    match table:
        case Deployment():
            yield from _deployment(table, plan)
        case Extra():
            yield from _field(table)
        case Gate(holds="pages", approvers=()):
            yield "approvers", "a gate that holds pages needs some"
        case Gate(when="incomplete team") if table.approvers:
            yield "approvers", "a gate for an incomplete team opens by itself, and takes none"
        case Gate(approvers=()) if table.gives:
            yield "gives", "a gate with no approvers has nobody to give it"
        case Notice() if ("periodic" in table.on) != bool(table.every):
            yield "every", 'it goes with "periodic" in `on`, and neither works alone'
        case Notice(acknowledge=False):
            for key in ("then", "in_full", "warns"):
                if getattr(table, key):
                    yield key, "it needs acknowledge = true"
        case Team():
            if any(count < 1 for count in table.units.values()):
                yield "units", "each count must be 1 or more"
            if any(not 0 < count <= table.units.get(kind, 0) for kind, count in table.fewest.items()):
                yield "fewest", "it must be from 1 to the count in units"
        case Bounds() if table.south >= table.north or table.west >= table.east:
            yield "south" if table.south >= table.north else "west", "it must be less than its opposite"
        case Billing() if table.rates and not (Path(__file__).parent / table.rates).is_file():
            yield "rates", "no such table ships with Runcard. Leave it out, and use `runcard rates import`"


def _deployment(rules: Deployment, plan: Plan) -> Iterator[tuple[str, str]]:
    if "box" not in rules.blocking or not set(rules.blocking) <= set(rules.required):
        yield "blocking", "it must hold box, and only fields that are also required"
    heard = {event for notice in rules.notices if notice.to == rules.coordinator for event in notice.on}
    if (missing := {"unfilled", "expired"} - heard) and rules.coordinator in plan.roles:
        yield "notices", f"the {rules.coordinator} needs one on {' and '.join(sorted(missing))}"
    if "contacts" in rules.papers and "roster" not in rules.papers:
        yield "papers", "with contacts, they must hold the roster too"
    for form in sorted({form for routing in rules.routings for form in routing.forms} - set(rules.forms)):
        yield "routings", f"{form!r} is not one of this deployment's forms"
    for later in sorted({mode.later for mode in rules.modes.values()} - {"", *rules.modes}):
        yield "modes", f"later names {later!r}, which is not one of them"
    for mode in rules.modes or [""]:
        names = [gate.name for gate in rules.in_mode(mode).gates]
        for name in sorted({name for name in names if names.count(name) > 1}):
            yield "gates", f"two are named {name!r}"
    if (further := plan.deployments.get(rules.escalates_to)) and not further.words:
        yield "escalates_to", f"{rules.escalates_to!r} has no words by which to ask for it"
    is_default = rules is next(iter(plan.deployments.values()))
    if not (is_default or rules.words or rules.instead_of or rules.always_for):
        yield "words", "with none, nobody can ask for it"
    for word in rules.words:
        if (
            len(
                {(name, value) for typed, name, value in plan.spellings if typed == word.casefold() and value}
            )
            > 1
        ):
            yield "words", f"{word!r} also asks for another deployment or a mode"
    for name in set(rules.secrets) & set(rules.required):
        yield "required", f"{name!r} is secret, so only a gate can give it"


def _field(extra: Extra) -> Iterator[tuple[str, str]]:
    if re.search("[{}]", extra.issued_as.replace("{number}", "")):
        yield "issued_as", "it may hold only {number} in braces"
    if extra.question and len(extra.choices) < 2:
        yield "question", "it needs two choices, for yes and no"
    if extra.must_be and extra.must_be not in extra.choices:
        yield "must_be", f"{extra.must_be!r} is not one of the choices"
    if extra.secret and extra.issued_as:
        yield "issued_as", "a secret is drawn at random, and has no pattern"


def _map(plan: Plan) -> Faults:
    if STATE in plan.levels or len(set(plan.levels)) < len(plan.levels):
        yield ("levels",), f"each must be there once, and none may be {STATE!r}"
    for role, level in plan.roles.items():
        if level not in (*plan.levels, STATE):
            yield ("roles", role), f"{level!r} is neither one of the levels nor {STATE!r}"
    for level, groups in plan.areas.items():
        if level not in plan.levels[1:]:
            yield ("areas", level), "that is not one of the levels above the first"
            continue
        below, placed = plan.levels[plan.levels.index(level) - 1], dict[str, str]()
        for name, members in groups.items():
            yield from _areas(("areas", level, name), members, plan, below)
            for member in members:
                if placed.setdefault(member, name) != name:
                    yield ("areas", level, name), f"{member!r} is also in {placed[member]}"
    for zone, members in plan.timezones.items():
        yield from _areas(("timezones", zone), members, plan, plan.levels[0])
    for name, others in plan.borders.items():
        yield from _areas(("borders", name), (name, *others), plan, "".join(plan.levels[1:2]))
    for role, orders in plan.next_up.items():
        for name, others in orders.items():
            yield from _areas(("next_up", role, name), (name, *others), plan, plan.roles.get(role, ""))


def _areas(key: Key, names: Collection[str], plan: Plan, level: str) -> Faults:
    """A plan that lists no areas of a level takes any."""
    listed = plan.area_names(level)
    for name in names:
        if listed and name not in listed:
            yield key, f"{name!r} is not a {level} of this plan{nearest(name, listed)}"
