"""A department on several teams at once is asked for all of them, and told which comes first.

The more urgent mode comes first, by the plan's order of modes; then the team that was asked for first.
"""

from bot.flows.model.indexes import called_key
from bot.flows.model.rungs import Ladder
from bot.flows.step import Step


def among_teams(step: Step, agency: str, positions: list[Ladder]) -> list[tuple[str, str]]:
    """Each as a team of this mission, or else as another mission's number. Empty if there is only one."""
    mission = step.mission
    if not any(position.team_turn for position in positions):
        return []
    theirs = {position.team_turn for position in mission.positions if position.calls_on(agency)} - {0}
    turns = sorted((mission.team_turns[number - 1] for number in theirs), key=lambda turn: turn.call)
    ranked: list[tuple[str, str]] = []
    deployment = step.world.plan.deployments.get(mission.kind)
    for mode in dict.fromkeys([*(deployment.modes if deployment else ()), mission.rules.mode]):
        if other := step.elsewhere(called_key(agency, mode))[0]:
            ranked.append(("", other))
        if mode == mission.rules.mode:
            ranked += [(turn.force.name, "") for turn in turns]
    return ranked if len(ranked) > 1 else []
