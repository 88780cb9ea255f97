"""A dispatcher's hand on a ladder: passing an agency over, asking one out of turn, and what she hears."""

from bot.directory.naming import find_agencies, short_name
from bot.flows.answering.pages import Answering
from bot.flows.answering.units import is_of_its_kind, pair
from bot.flows.asking import ladder, pool, search
from bot.flows.model.inputs import Respond
from bot.flows.model.people import Actor, Party, party_of
from bot.flows.model.positions import numbered
from bot.flows.model.rungs import Ladder, State
from bot.flows.permissions import require_dispatcher
from bot.flows.picking import agency_named, pick
from bot.flows.step import Refusal, Step
from bot.language.arguments import Heard, Picked
from bot.language.utterances import Answer
from bot.log import events


def skip(step: Step, actor: Actor, args: Picked) -> None:
    """Stops waiting for an agency, and asks the next."""
    mission = step.mission
    asking = [p for p in mission.positions if p.asking]
    named = _agency(step, args.text, asking).id if args.text else ""
    positions = pick(step, args, asking, "refused.nobody_asked") if not named else asking
    rungs = [(p, r) for p in positions for r in p.rungs_in(State.ASKING) if named in ("", r.party.id)]
    if not rungs:
        raise Refusal("refused.nobody_asked")
    require_dispatcher(actor, mission, step.world, [rung for _, rung in rungs])
    for position, rung in rungs:
        rung.move(State.SILENT)
        step.log(events.Skipped(rung.party.name, rung.party.id, numbered([position])))
    step.owes_status = True


def ask(step: Step, actor: Actor, args: Picked) -> None:
    """Pages an agency out of turn. The first yes wins."""
    party = _agency(step, args.text, step.mission.positions)
    _summon(step, party, _open_to(step, args, party))
    step.owes_status = True


def ask_next(step: Step, actor: Actor, args: Picked) -> None:
    """Pages the next in line while an agency takes its time. The first yes wins."""
    mission = step.mission
    asking = [position for position in mission.positions if position.asking]
    if theirs := _waiting_on(step, args.text, asking):
        asking = theirs
    elif args.positions or args.text or not asking:
        asking = pick(step, args, asking, "refused.nobody_asked")
    else:
        slow = {index for each in mission.open_asks if each.is_slow for index in each.ladders}
        asking = [position for position in asking if position.id in slow] or asking
    if not (positions := [position for position in asking if ladder.has_next(step, position)]):
        raise Refusal("refused.nobody_next", resources=[position.title for position in asking])
    for position in positions:
        position.beside = [rung.party.id for rung in position.rungs_in(State.ASKING)]
    step.log(events.AskedNext(numbered(positions)))
    step.owes_status = True


def _waiting_on(step: Step, name: str, positions: list[Ladder]) -> list[Ladder]:
    """Those for which a named agency is being asked."""
    agencies = step.world.directory.agencies
    asked = [(p, r.party.id) for p in positions for r in p.rungs_in(State.ASKING) if r.party.id in agencies]
    found = find_agencies({agencies[each] for _, each in asked}, name) if name else []
    return [position for position, each in asked if len(found) == 1 and each == found[0].id]


def heard(step: Step, actor: Actor, args: Heard) -> None:
    """Records an answer that came by radio or phone, even from an agency that nobody had asked."""
    mission = step.mission
    party = _agency(step, args.text, mission.positions)
    rungs = {
        p.number: r
        for p in mission.positions
        for r in p.rungs
        if r.party.id == party.id and r.ask is not None
    }
    live = [number for number, rung in rungs.items() if rung.state is State.ASKING]
    numbers = list(args.positions) or live or list(rungs)
    require_dispatcher(actor, mission, step.world, [rungs[number] for number in numbers if number in rungs])
    if not numbers or any(number not in rungs for number in numbers):
        if not args.agrees:
            raise Refusal("refused.never_asked", party=party.name)
        require_dispatcher(actor, mission, step.world, [])
        fresh = [position for position in _open_to(step, args, party) if position.number not in rungs]
        _summon(step, party, fresh)
        rungs |= {position.number: position.rung_of(party.id) for position in fresh}
        numbers = numbers or [position.number for position in fresh]
    eta = None if args.span is None else int(args.span.total_seconds() // 60)
    pages, left = list(dict.fromkeys(rungs[number].ask for number in numbers)), list(args.units)
    for ask_id in pages:
        page = mission.asks[ask_id or 0]
        slots = [slot for slot in mission.slots(page) if slot.ladder.number in numbers]
        named = left
        if args.agrees and ask_id != pages[-1]:  # the last page gets the rest, and says which have no place
            wanted = [
                slot
                for slot in slots
                if slot.ladder.is_wanted or (slot.rung.is_working and not slot.rung.unit)
            ]
            named = list(pair(left, wanted, step.world.plan.prefixes)[0].values())
            left = [unit for unit in left if unit not in named]
        if args.units and not (named or args.positions):
            continue
        letters = () if args.units and not args.positions else tuple(slot.letter for slot in slots)
        answer = Answer("yes" if args.agrees else "no", letters=letters, units=tuple(named), eta=eta)
        Answering(step, actor, page, Respond(page.id, answer, clicked=True)).run()
    step.owes_status = True


def _open_to(step: Step, args: Picked, party: Party) -> list[Ladder]:
    """The positions for which a named agency is wanted: exhausted ones before those still climbing."""
    wanted = [position for position in step.mission.positions if position.is_wanted]
    unfilled = [position for position in wanted if position.exhausted_at]
    likely = wanted if args.positions else unfilled or wanted
    if not args.positions and len({position.title for position in likely}) == 1:
        likely = likely[:1]

    def is_unlikely(position: Ladder) -> tuple[bool, bool]:
        was_asked = any(rung.party.id == party.id and rung.ask is not None for rung in position.rungs)
        return not any(is_of_its_kind(unit, position) for unit in args.units), was_asked

    numbers = Picked(args.word, positions=args.positions)
    return pick(step, numbers, sorted(likely, key=is_unlikely), "refused.nothing_open", args)


def _summon(step: Step, party: Party, positions: list[Ladder]) -> None:
    search.check_summons(step, party, positions)
    if (drawn := pool.seats(step.mission, positions, party.id)) is None:
        name = short_name(step.world.directory, party.id)
        raise Refusal("refused.off_the_card", party=party.name, number=positions[0].number, name=name)
    for position in drawn:
        pool.draw(step.mission, position, party.id)
    step.log(events.Summoned(party=party.name, resources=[position.title for position in positions]))
    ladder.summon(step, positions, party)


def _agency(step: Step, text: str, positions: list[Ladder]) -> Party:
    """Those on some positions are the likeliest."""
    directory = step.world.directory
    ids = dict.fromkeys(rung.party.id for position in positions for rung in position.rungs)
    near = [directory.agencies[each] for each in ids if each in directory.agencies]
    return party_of(directory, agency_named(directory, text, near).id)
