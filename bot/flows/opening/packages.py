"""Teams and packages that stand ready on a card, and are asked for by name."""

from collections import Counter

from bot.directory.naming import named_team, resources_in
from bot.flows.asking import ladder
from bot.flows.model.people import center_of, party_of
from bot.flows.model.rungs import Ladder
from bot.flows.recipients import tell_roles
from bot.flows.step import Step, words
from bot.flows.telling import handoff
from bot.language import make_up, needs
from bot.language.utterances import DispatchPage, Request
from bot.plans.referrals import referrals_for


def doubts(step: Step, request: Request) -> dict[str, dict[str, object]]:
    """A page's notes page nobody, so the chief is told when they ask for more than its box sends."""
    mission, plan = step.mission, step.world.plan
    if not (isinstance(request, DispatchPage) and request.likely and mission.card and mission.draft):
        return {}
    wanted, _ = resources_in(request.likely, step.world.directory, plan, mission.rules.most_units)
    sent = Counter(map(plan.kind_of, [*mission.card.resources_at(mission.draft.alarm), *mission.needs]))
    more = []
    for resource in wanted:
        sent[plan.kind_of(resource)] -= 1
        more += [resource] if sent[plan.kind_of(resource)] < 0 else []
    return {f"short {more}": {"kind": "short", "typed": request.likely, "more": more}} if more else {}


def raise_positions(step: Step, resources: list[str], typed: str) -> list[Ladder]:
    """A team that was asked for by name has its own agencies asked first, and then the inventory."""
    directory, plan = step.world.directory, step.world.plan
    rows = [row for _, name in needs.items(typed) for row in named_team(directory, plan, name)]
    step.mission.teams_asked += make_up.teams_in(typed, plan)
    positions = []
    for resource in resources:
        if row := next((row for row in rows if row.resource == resource), None):
            rows.remove(row)
        parties = [
            party_of(directory, each, center_of(directory, row.center))
            for each in (row.agencies if row else ())
            if row and _is_within_reach(step, each)
        ]
        positions.append(
            ladder.raise_position(step, resource, parties, True, least_crew=row.crew if row else 0)
        )
    return positions


def give_to_a_person(step: Step, unknown: list[str]) -> None:
    """What the plan has no name for, nobody can be paged for."""
    if unknown:
        to = handoff.hand_over(step, ", ".join(unknown), "needs.for_dispatch")
        step.reply(words("needs.given", unknown=unknown, to=to, referrals=referred(step, unknown)))
        refer(step, unknown)


def referred(step: Step, unknown: list[str]) -> list[str]:
    """Where the plan says to turn for them."""
    return [each.say for each in referrals_for(unknown, step.world.plan.referrals)] if unknown else []


def refer(step: Step, unknown: list[str]) -> None:
    """Tells whoever the plan names, once for a draft."""
    draft, key = step.mission.draft, f"referred {unknown}"
    if not (draft and key in draft.queried):
        roles = [role for each in referrals_for(unknown, step.world.plan.referrals) for role in each.tells]
        tell_roles(step, roles, words("needs.referred", unknown=unknown))
    if draft:
        draft.queried.append(key)


def _is_within_reach(step: Step, agency_id: str) -> bool:
    mission, plan, agency = step.mission, step.world.plan, step.world.directory.agencies[agency_id]
    regions = {
        plan.area_of(mission.rules.coordinator, area) for area in (agency.area, mission.requester.area)
    }
    return mission.rules.search != "region" or len(regions) == 1 or mission.requester.area in agency.offers_to
