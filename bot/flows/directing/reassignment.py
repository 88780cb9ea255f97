"""REASSIGN is about two missions: the one that has the unit, and the one that is to get it."""

from bot.flows.lookup import Incoming, named
from bot.flows.model import inputs
from bot.flows.model.rungs import Slot, Transfer
from bot.flows.model.state import Mission
from bot.flows.picking import pick_working
from bot.flows.step import Refusal, Step, words
from bot.language.arguments import Reassign


def reassign(text: Incoming, args: Reassign) -> None:
    """Asks a working unit's agency to move it to a statewide mission."""
    live = [mission for mission in text.directed if mission.is_open]
    sources = [mission for mission in named(live, args.about) if mission.rules.escalates_to]
    units = [(source, slot) for source in sources for slot in _meant(text, source, args)]
    if len(units) != 1:
        text.reply(words("reassign.which_unit", units=units))
        return
    source, (_, position, rung) = units[0]
    targets = [mission for mission in named(live, args.to) if _takes_from(mission, source)]
    pending = [(m, t) for m in live for p in m.positions if (t := p.pending_transfer)]
    if already := [m for m, t in pending if (t.mission, t.position) == (source.id, position.number)]:
        text.reply(words("reassign.already", mission=already[0]))
    elif len(targets) != 1:
        onward = text.world.plan.deployments[source.rules.escalates_to]
        text.reply(
            words("reassign.where_to", mission=source, onward=onward, targets=targets, slot=units[0][1])
        )
    else:
        transfer = Transfer(
            source.id, source.number, position.number, rung.party.id, position.title, rung.unit
        )
        text.instruct(targets[0], inputs.AskForTransfer(transfer))


def _meant(text: Incoming, source: Mission, args: Reassign) -> list[Slot]:
    try:
        return pick_working(Step(source, text.world, text.sender), args)
    except Refusal:
        return []


def _takes_from(target: Mission, source: Mission) -> bool:
    kinds = (target.kind, *target.rules.instead_of)
    return source.rules.escalates_to in kinds and target.drill == source.drill
