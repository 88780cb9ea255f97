"""The clocks of the notices that come again and again, from the first pages until the units are let go."""

from bot.flows.model.state import Mission
from bot.flows.step import Step


def review(step: Step) -> None:
    mission = step.mission
    intervals = [notice.every for notice in mission.rules.notices if notice.every and _runs(mission)]
    mission.recurring = {str(each): mission.recurring.get(str(each), step.now + each) for each in intervals}


def fire(step: Step) -> None:
    """`review` starts each of these clocks again."""
    recurring = step.mission.recurring
    step.due_again = [interval for interval, time in recurring.items() if time <= step.now]
    for interval in step.due_again:
        del recurring[interval]


def _runs(mission: Mission) -> bool:
    return mission.is_open and not (mission.expired or mission.is_winding_down or mission.status == "pending")
