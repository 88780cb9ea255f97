"""DECLARE and LIFT: a coordinator records a state or national emergency, which the plan's gates read."""

import re
from datetime import timedelta

from bot.directory.rotations import WHOLE_STATE, Area, area_title, holds, zone_at
from bot.flows.lookup import Incoming
from bot.flows.permissions import own_areas, runs_the_desk
from bot.flows.picking import area_named
from bot.flows.step import Forbidden, Refusal, words
from bot.flows.upkeep.hours import end_in, shown
from bot.language.arguments import Named, Until
from bot.plans import Plan

_LONGEST = timedelta(days=367)
_LONGEST_WITHOUT_A_YEAR = timedelta(days=183)  # beyond which the day more likely has just gone by
_BY = re.compile(
    r"(?:an? )?(state(?! of (?!emergency))|national|federal)\b(?: of)?(?: emergency)?(?: (?:for|in)\b)? ?",
    re.I,
)


def declare(text: Incoming, args: Until) -> None:
    """Records a state or national emergency for an area."""
    plan = text.world.plan
    area, by = _own_area(text, args)
    zone = zone_at(plan, *area)
    until = end_in(args, text.now, zone)
    longest = _LONGEST_WITHOUT_A_YEAR if args.day and not args.day[0] else _LONGEST
    if until is None or not timedelta(0) < until - text.now <= longest:
        raise Refusal("declare.until_when")
    text.establish(("declaration", *area), {"by": by} if by else {}, until)
    gated = any(gate.when == "declaration" for gate in plan.default_deployment.gates)
    text.reply(
        words("declare.done", area=area_title(plan, *area), by=by, until=shown(until, zone), gated=gated)
    )


def lift(text: Incoming, args: Named) -> None:
    """Ends a declared emergency."""
    plan = text.world.plan
    declared = [(fact.key[1], fact.key[2]) for fact in text.world.standing.under(text.now, "declaration")]
    within = [_own_area(text, args)[0]] if args.text else _theirs(text)
    inside = [area for area in declared if any(holds(plan, outer, area) for outer in within)]
    meant = [area for area in inside if area in within] if args.text else inside

    def titles(areas: list[Area]) -> list[str]:
        return [area_title(plan, *area) for area in areas]

    if len(meant) != 1:
        wider = [a for a in declared if a not in inside and any(holds(plan, a, each) for each in within)]
        raise Refusal("lift.which", inside=titles(inside), wider=titles(wider), areas=titles(within))
    lifted = meant[0]
    text.establish(("declaration", *lifted), None)
    left = [a for a in declared if a != lifted and (holds(plan, a, lifted) or holds(plan, lifted, a))]
    text.reply(words("lift.done", area=area_title(plan, *lifted), left=titles(left)))


def _theirs(text: Incoming) -> list[Area]:
    plan = text.world.plan
    return [WHOLE_STATE] if runs_the_desk(text.sender, plan) else own_areas(text.sender, plan)


def _own_area(text: Incoming, args: Named) -> tuple[Area, str]:
    plan = text.world.plan
    theirs = _theirs(text)
    area, by = _read(args.text, plan)
    if not any(holds(plan, outer, area) for outer in theirs):
        own = [area_title(plan, *each) for each in theirs]
        raise Forbidden("declare.not_yours", area=area_title(plan, *area), own=own)
    return area, by


def _read(typed: str, plan: Plan) -> tuple[Area, str]:
    """The area, and whose declaration it is if that is said: "national Osceola"."""
    found = _BY.match(typed)
    by = ("state" if found[1].casefold() == "state" else "national") if found else ""
    name = typed[found.end() :] if found else typed
    state = plan.state.casefold()
    if name.casefold() in (
        "",
        "statewide",
        "whole state",
        state,
        f"state of {state}",
        plan.postal_code.casefold(),
    ):
        return WHOLE_STATE, "" if typed.casefold() == "state" else by
    return area_named(plan, name, plan.levels), by
