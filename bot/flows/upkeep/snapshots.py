"""SNAP: a station scores its own damage, and those who cover an area read the roll-up."""

from collections import Counter
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from bot.directory.entries.names import name_key
from bot.directory.rotations import WHOLE_STATE, Area, area_title, holds
from bot.flows.lookup import Incoming, OnlyTalk
from bot.flows.model.people import first_in_order
from bot.flows.permissions import OFFICERS, agencies_of, own_agency
from bot.flows.picking import area_named
from bot.flows.recipients import holders_of
from bot.flows.step import Forbidden, Refusal, words
from bot.flows.upkeep.hours import shown
from bot.language.arguments import Snap
from bot.language.scores import read_scores
from bot.plans.desk import Snapshot

_UNFINISHED = timedelta(hours=1)  # for which the good scores of a refused report are kept
_LONGEST_NAME, _LONGEST_REMARK = 60, 200


def obey(text: Incoming, args: Snap) -> None:
    """Scores a station's storm damage, or rolls up an area's."""
    if not (rules := text.world.plan.desk.snapshot):
        raise OnlyTalk(could_fill=True)
    if args.text and not args.everyone:
        _take(text, rules, args.text)
    else:
        _roll_up(text, rules, args.text)


def _take(text: Incoming, rules: Snapshot, typed: str) -> None:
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


def _roll_up(text: Incoming, rules: Snapshot, typed: str) -> None:
    plan = text.world.plan
    theirs = _areas_read_by(text, rules)
    within = [area_named(plan, typed, plan.levels)] if typed else theirs
    if not within or not all(any(holds(plan, outer, area) for outer in theirs) for area in within):
        raise Forbidden("snap.not_yours", own=[area_title(plan, *area) for area in theirs])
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


def _areas_read_by(text: Incoming, rules: Snapshot) -> list[Area]:
    """A department's officers read their own local area's."""
    plan = text.world.plan
    readers = {*rules.readers, *plan.coordinators, *plan.desk.run_by}
    posts = [(role, c.area) for c in text.sender.contacts for role in c.roles if role in readers]
    areas = [WHOLE_STATE if plan.is_state_office(role) else (plan.roles[role], name) for role, name in posts]
    areas += [(plan.levels[0], a.area) for a in agencies_of(text.sender, text.world, *OFFICERS) if a.area]
    return list(dict.fromkeys(areas))


def _is_grave(rules: Snapshot, report: Mapping[str, Any]) -> bool:
    return any(report["scores"].get(name) in score.grave for name, score in rules.scores.items())
