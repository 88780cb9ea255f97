"""Which positions a command means. Where that is not plain, the command is refused with the choices."""

from collections.abc import Collection
from contextlib import suppress

from bot.directory.entries.names import Areas
from bot.directory.model import Agency, Directory
from bot.directory.naming import find_agencies, is_called, short_name
from bot.directory.report import Unreadable
from bot.directory.rotations import Area
from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Ladder, Slot
from bot.flows.model.vehicles import is_same
from bot.flows.step import Ambiguous, Refusal, Step
from bot.language.arguments import Picked
from bot.language.writing import for_position
from bot.plans import Plan

_MOST_OFFERED = 5


def pick(
    step: Step, args: Picked, among: list[Ladder], if_none: str, said: Picked | None = None
) -> list[Ladder]:
    """By number, unit, agency or kind of resource; all of them for ALL; the only one if nothing is named.

    `said` is the whole command, where `args` is only the part of it that picks.
    """
    if not among:
        raise Refusal(if_none)
    holders = [(position, position.holder) for position in among if position.holder]
    groups = [[p for p in among if p.number == number] for number in args.positions]
    groups += [[p for p, rung in holders if is_same(p, rung.unit, unit)] for unit in args.units]
    is_named = args.text and not args.is_verbatim
    if args.everyone or not (groups or is_named):
        groups = [among]
    elif is_named:
        directory, plan = step.world.directory, step.world.plan
        holding = {directory.agencies[r.party.id] for _, r in holders if r.party.id in directory.agencies}
        if len(agencies := find_agencies(holding, args.text)) == 1:
            return [position for position, rung in holders if rung.party.id == agencies[0].id]
        kinds = {plan.kind_of(unit) for unit in plan.units_in(args.text)}
        groups.append([position for position in among if plan.kind_of(position.title) in kinds])
    if not args.everyone and any(len(group) != 1 for group in groups):
        numbers = {position.number for position in among}
        lines = [line for line in on_card(step.mission) if line.number in numbers]
        likeliest = next((group for group in groups if group[1:]), among)[0]
        again = for_position(said or args, likeliest.number)
        raise Ambiguous("refused.which_position", word=args.word, lines=lines, agency=args.text, again=again)
    return list({position.number: position for group in groups for position in group}.values())


def pick_working(step: Step, args: Picked) -> list[Slot]:
    return pick_among(step, args, [slot for slot in step.mission.held if slot.rung.is_working])


def pick_among(step: Step, args: Picked, slots: list[Slot]) -> list[Slot]:
    numbers = {p.number for p in pick(step, args, [s.ladder for s in slots], "refused.nobody_working")}
    return [slot for slot in slots if slot.ladder.number in numbers]


def agency_named(directory: Directory, text: str, near: Collection[Agency] = ()) -> Agency:
    """A part of a name is looked for among those `near` first, and then through the whole directory."""
    anywhere = find_agencies(directory.agencies.values(), text)
    is_whole = len(anywhere) == 1 and is_called(anywhere[0], text)
    found = anywhere if is_whole else find_agencies(near, text) or anywhere
    if len(found) != 1:
        raise which_agency(directory, text, found)
    return found[0]


def which_agency(directory: Directory, typed: str, found: list[Agency]) -> Refusal:
    names = [short_name(directory, agency.id) for agency in found[:_MOST_OFFERED]]
    return Refusal("refused.which_agency", typed=typed, agencies=found, names=names)


def area_named(plan: Plan, text: str, levels: tuple[str, ...]) -> Area:
    areas = Areas(plan)
    for level in levels:
        with suppress(Unreadable):
            return level, areas.at(level, text)
    raise Refusal("upkeep.no_such_area", typed=text, levels=levels, state=plan.state)
