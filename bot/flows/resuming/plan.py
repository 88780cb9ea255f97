"""A mission keeps the rules that it started with, under the names that the plan has today."""

from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Draft
from bot.flows.opening import kinds
from bot.flows.recipients import tell_chief
from bot.flows.step import Step, words
from bot.language.plan_words import KIND
from bot.plans.renaming import Fit


def follow(step: Step, fit: Fit) -> None:
    mission = step.mission
    mission.rules = fit.rules
    if mission.kind and fit.kind:
        mission.kind = fit.kind
    for notice in mission.ladders_for(Purpose.NOTICE):
        facts = notice.facts
        if "role" in facts:
            facts["role"] = fit.roles.get(facts["role"], facts["role"])
        if "warns" in facts:
            facts["warns"] = [fit.roles.get(role, role) for role in facts["warns"]]
    if mission.draft and mission.is_draft:
        _redraft(step, mission.draft, fit.kind)


def _redraft(step: Step, draft: Draft, kind: str) -> None:
    known = step.world.plan.deployments
    draft.hints = [(name, value) for name, value in draft.hints if name != KIND or value in known]
    if KIND in draft.asked and draft.asked[KIND] not in known:
        del draft.asked[KIND]
        draft.asked |= {KIND: kind} if kind else {}
    if not kind:
        was = step.mission.rules.title
        kinds.choose(step, {})
        tell_chief(step, words("draft.plan_changed", was=was))
