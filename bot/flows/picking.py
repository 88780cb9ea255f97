"""Which positions a command means. Where that is not plain, the command is refused with the choices."""

from contextlib import suppress

from bot.directory.entries.names import Areas
from bot.directory.naming import find_agencies
from bot.directory.report import Unreadable
from bot.directory.rotations import Area
from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Ladder, Slot
from bot.flows.step import Ambiguous, Refusal, Step
from bot.language.arguments import Picked
from bot.plans import Plan


def pick(step: Step, args: Picked, among: list[Ladder], if_none: str) -> list[Ladder]:
    """By number, unit, agency or kind of resource; all of them for ALL; the only one if nothing is named."""
    if not among:
        raise Refusal(if_none)
    holders = [(position, position.holder) for position in among if position.holder]
    groups = [[p for p in among if p.number == number] for number in args.positions]
    groups += [[p for p, rung in holders if rung.unit == unit] for unit in args.units]
    if args.everyone or not (groups or args.text):
        groups = [among]
    elif args.text:
        directory, plan = step.world.directory, step.world.plan
        holding = {directory.agencies[r.party.id] for _, r in holders if r.party.id in directory.agencies}
        if len(agencies := find_agencies(holding, args.text)) == 1:
            return [position for position, rung in holders if rung.party.id == agencies[0].id]
        kinds = {plan.kind_of(unit) for unit in plan.units_in(args.text)}
        groups.append([position for position in among if plan.kind_of(position.title) in kinds])
    if not args.everyone and any(len(group) != 1 for group in groups):
        numbers = {position.number for position in among}
        lines = [line for line in on_card(step.mission) if line.number in numbers]
        raise Ambiguous("refused.which_position", word=args.word, lines=lines, agency=args.text)
    return list({position.number: position for group in groups for position in group}.values())


def pick_working(step: Step, args: Picked) -> list[Slot]:
    return pick_among(step, args, [slot for slot in step.mission.held if slot.rung.is_working])


def pick_among(step: Step, args: Picked, slots: list[Slot]) -> list[Slot]:
    numbers = {p.number for p in pick(step, args, [s.ladder for s in slots], "refused.nobody_working")}
    return [slot for slot in slots if slot.ladder.number in numbers]


def area_named(plan: Plan, text: str, levels: tuple[str, ...]) -> Area:
    areas = Areas(plan)
    for level in levels:
        with suppress(Unreadable):
            return level, areas.at(level, text)
    raise Refusal("upkeep.no_such_area", typed=text, levels=levels, state=plan.state)
