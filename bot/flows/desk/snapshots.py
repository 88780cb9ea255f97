"""SNAP: a station scores its own damage, and those who cover an area read the roll-up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from bot.directory.entries.names import name_key
from bot.directory.rotations import area_title
from bot.flows.model.people import first_in_order
from bot.flows.parties import holders_of
from bot.flows.step import words
from bot.flows.underway.picking import Refusal
from bot.flows.upkeep.hours import shown
from bot.flows.upkeep.senders import OFFICERS, WHOLE_STATE, Area, agencies_of, area_named, holds, own_agency
from bot.language.scores import read_scores
from bot.language.utterances import Order
from bot.plans.desk import Snapshot

if TYPE_CHECKING:  # routing imports this
    from bot.flows.routing.inquiry import Inquiry

_UNFINISHED = timedelta(hours=1)  # for which the good scores of a refused report are kept
_LONGEST_NAME, _LONGEST_REMARK = 60, 200


def obey(text: Inquiry, order: Order) -> None:
    rules = text.world.plan.desk.snapshot
    assert rules is not None
    if order.text and not order.everyone:
        _take(text, rules, order.text)
    else:
        _roll_up(text, rules, order.text)


def _take(text: Inquiry, rules: Snapshot, typed: str) -> None:
    world = text.world
    agency = own_agency(text.sender, world, "snap", *OFFICERS)
    labels = {word.casefold(): name for name, score in rules.scores.items() for word in (name, *score.labels)}
    station, given, remark = read_scores(typed, labels)
    if not (given and 0 < len(station) <= _LONGEST_NAME):
        raise Refusal("snap.how", scores=rules.scores, typed=typed[:_LONGEST_REMARK])
    where = (agency.area, agency.id, name_key(station))
    unfinished = world.standing.get(text.now, "unfinished snapshot", *where)
    earlier = unfinished or world.standing.get(text.now, "snapshot", *where)
    base = earlier.value if earlier and earlier.value and len(given) < len(rules.scores) else {}
    wrong = {name: each for name, each in given.items() if each not in map(str, rules.scores[name].values)}
    known = base.get("scores", {}) | given
    scores = {name: int(known[name]) for name in rules.scores if name in known and name not in wrong}
    remark = remark[:_LONGEST_REMARK] or base.get("remark", "")
    report = {"agency": agency.name, "station": station, "scores": scores, "remark": remark}
    if lacking := [name for name in rules.scores if name not in scores]:
        text.establish(("unfinished snapshot", *where), report, text.now + _UNFINISHED)
        text.reply(words("snap.unfinished", report=report, wrong=wrong, lacking=lacking, rules=rules))
        return
    if unfinished:
        text.establish(unfinished.key, None)
    report["at"] = shown(text.now, world.plan.zone_of(agency.area))
    text.establish(("snapshot", *where), report, text.now + rules.kept)
    roles = rules.alerts if _is_grave(rules, report) else ()
    people = {p.key: p for role in roles for p in first_in_order(holders_of(world, role, agency.area))}
    told = [person for key, person in people.items() if key not in text.sender.keys]
    for person in told:
        text.tell(person, words("snap.alert", report=report, rules=rules), insist=False)
    text.reply(words("snap.taken", report=report, rules=rules, told=[person.name for person in told]))


def _roll_up(text: Inquiry, rules: Snapshot, typed: str) -> None:
    plan = text.world.plan
    theirs = _areas_read_by(text, rules)
    within = [area_named(plan, typed, plan.levels)] if typed else theirs
    if not within or not all(any(holds(plan, outer, area) for outer in theirs) for area in within):
        raise Refusal("snap.not_yours", own=[area_title(plan, *area) for area in theirs])
    reports: dict[Area, list[Mapping[str, Any]]] = {}
    for fact in sorted(text.world.standing.under(text.now, "snapshot"), key=lambda fact: fact.key):
        local = (plan.levels[0], fact.key[1])
        if fact.value and any(holds(plan, area, local) for area in within):
            reports.setdefault(local, []).append(fact.value)
    areas = [
        {
            "title": area_title(plan, *area),
            "count": len(listed),
            "tallies": {name: Counter(r["scores"].get(name) for r in listed) for name in rules.scores},
            "grave": [report for report in listed if _is_grave(rules, report)],
        }
        for area, listed in reports.items()
    ]
    text.reply(words("snap.roll_up", areas=areas, rules=rules))


def _areas_read_by(text: Inquiry, rules: Snapshot) -> list[Area]:
    """A department's officers read their own local area's."""
    plan = text.world.plan
    readers = {*rules.readers, *plan.coordinators, *plan.desk.run_by}
    posts = [(role, c.area) for c in text.sender.contacts for role in c.roles if role in readers]
    areas = [WHOLE_STATE if plan.is_state_office(role) else (plan.roles[role], name) for role, name in posts]
    areas += [(plan.levels[0], a.area) for a in agencies_of(text.sender, text.world, *OFFICERS) if a.area]
    return list(dict.fromkeys(areas))


def _is_grave(rules: Snapshot, report: Mapping[str, Any]) -> bool:
    return any(report["scores"].get(name) in score.grave for name, score in rules.scores.items())
