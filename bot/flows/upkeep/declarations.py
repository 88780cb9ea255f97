"""DECLARE and LIFT: a coordinator records a state or national emergency, which the plan's gates read."""

from __future__ import annotations

import re
from datetime import timedelta
from typing import TYPE_CHECKING

from bot.directory.rotations import area_title, zone_at
from bot.flows.step import words
from bot.flows.underway.picking import Refusal
from bot.flows.upkeep.hours import end_in, shown
from bot.flows.upkeep.senders import WHOLE_STATE, Area, area_named, holds, own_areas, runs_the_desk
from bot.language.utterances import Order
from bot.plans import Plan

if TYPE_CHECKING:  # routing imports this
    from bot.flows.routing.inquiry import Inquiry

_LONGEST = timedelta(days=367)
_LONGEST_WITHOUT_A_YEAR = timedelta(days=183)  # beyond which the day more likely has just gone by
_BY = re.compile(
    r"(?:an? )?(state(?! of (?!emergency))|national|federal)\b(?: of)?(?: emergency)?(?: (?:for|in)\b)? ?",
    re.I,
)


def declare(text: Inquiry, order: Order) -> None:
    plan = text.world.plan
    area, by = _own_area(text, order)
    zone = zone_at(plan, *area)
    until = end_in(order, text.now, zone)
    longest = _LONGEST_WITHOUT_A_YEAR if order.day and not order.day[0] else _LONGEST
    if until is None or not timedelta(0) < until - text.now <= longest:
        raise Refusal("declare.until_when")
    text.establish(("declaration", *area), {"by": by} if by else {}, until)
    gated = any(gate.when == "declaration" for gate in plan.default_deployment.gates)
    text.reply(
        words("declare.done", area=area_title(plan, *area), by=by, until=shown(until, zone), gated=gated)
    )


def lift(text: Inquiry, order: Order) -> None:
    plan = text.world.plan
    declared = [(fact.key[1], fact.key[2]) for fact in text.world.standing.under(text.now, "declaration")]
    within = [_own_area(text, order)[0]] if order.text else _theirs(text, order)
    inside = [area for area in declared if any(holds(plan, outer, area) for outer in within)]
    meant = [area for area in inside if area in within] if order.text else inside

    def titles(areas: list[Area]) -> list[str]:
        return [area_title(plan, *area) for area in areas]

    if len(meant) != 1:
        wider = [a for a in declared if a not in inside and any(holds(plan, a, each) for each in within)]
        raise Refusal("lift.which", inside=titles(inside), wider=titles(wider), areas=titles(within))
    lifted = meant[0]
    text.establish(("declaration", *lifted), None)
    left = [a for a in declared if a != lifted and (holds(plan, a, lifted) or holds(plan, lifted, a))]
    text.reply(words("lift.done", area=area_title(plan, *lifted), left=titles(left)))


def _theirs(text: Inquiry, order: Order) -> list[Area]:
    plan = text.world.plan
    return [WHOLE_STATE] if runs_the_desk(text.sender, plan) else own_areas(text.sender, plan, order.word)


def _own_area(text: Inquiry, order: Order) -> tuple[Area, str]:
    plan = text.world.plan
    theirs = _theirs(text, order)
    area, by = _read(order.text, plan)
    if not any(holds(plan, outer, area) for outer in theirs):
        own = [area_title(plan, *each) for each in theirs]
        raise Refusal("declare.not_yours", area=area_title(plan, *area), own=own)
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
