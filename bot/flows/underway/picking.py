"""Which positions a command means. Where that is not plain, the command is refused with the choices."""

from typing import Any

from bot.flows.model.lines import on_card
from bot.flows.model.rungs import Ladder
from bot.flows.model.state import Slot
from bot.flows.naming import find_agencies
from bot.flows.step import Step, words
from bot.language.utterances import Order


class Refusal(Exception):
    """Raised before anything has been changed. Its words go back to whoever gave the command."""

    def __init__(self, template: str, **values: Any) -> None:
        self.said = words(template, **values)


def pick(step: Step, order: Order, among: list[Ladder], if_none: str) -> list[Ladder]:
    """By number, unit, agency or kind of resource; all of them for ALL; the only one if nothing is named."""
    if not among:
        raise Refusal(if_none)
    holders = [(position, position.holder) for position in among if position.holder]
    groups = [[p for p in among if p.number == number] for number in order.positions]
    groups += [[p for p, rung in holders if rung.unit == unit] for unit in order.units]
    if order.everyone or not (groups or order.text):
        groups = [among]
    elif order.text:
        directory, plan = step.world.directory, step.world.plan
        holding = {directory.agencies[r.party.id] for _, r in holders if r.party.id in directory.agencies}
        if len(agencies := find_agencies(holding, order.text)) == 1:
            return [position for position, rung in holders if rung.party.id == agencies[0].id]
        kinds = {plan.kind_of(unit) for unit in plan.units_in(order.text)}
        groups.append([position for position in among if plan.kind_of(position.title) in kinds])
    if not order.everyone and any(len(group) != 1 for group in groups):
        numbers = {position.number for position in among}
        lines = [line for line in on_card(step.mission) if line.number in numbers]
        raise Refusal("refused.which_position", word=order.word, lines=lines, agency=order.text)
    return list({position.number: position for group in groups for position in group}.values())


def pick_working(step: Step, order: Order) -> list[Slot]:
    return pick_among(step, order, [slot for slot in step.mission.held if slot.rung.is_working])


def pick_among(step: Step, order: Order, slots: list[Slot]) -> list[Slot]:
    numbers = {p.number for p in pick(step, order, [s.ladder for s in slots], "refused.nobody_working")}
    return [slot for slot in slots if slot.ladder.number in numbers]
