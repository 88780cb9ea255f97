"""Moves a working unit to a mission of the kind that its own escalates to.

Its agency is paged for the new position, like any other. The unit works on where it is until the new
mission's orders go out; in that same transaction it leaves the old one.
"""

from dataclasses import replace

from bot.flows.asking import ladder, search
from bot.flows.model.indexes import unit_key
from bot.flows.model.inputs import AskForTransfer, Reassigned
from bot.flows.model.people import Actor, party_of
from bot.flows.model.positions import units_in
from bot.flows.model.rungs import Ladder, State, Transfer
from bot.flows.permissions import OVERSEER, require_part
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import moving, orders
from bot.log import events


def ask(step: Step, actor: Actor, command: AskForTransfer) -> None:
    mission, plan, transfer = step.mission, step.world.plan, command.transfer
    if not mission.is_open:
        raise Refusal("request.over")
    require_part(actor, mission, step.world, OVERSEER)
    fitting = [
        position
        for position in mission.positions
        if position.is_wanted
        and position.kind == plan.kind_of(transfer.resource)
        and plan.grade_of(position.title) in ("", plan.grade_of(transfer.resource))
        and not position.pending_transfer
    ]
    if not fitting:
        raise Refusal("reassign.no_position", transfer=transfer)
    if not (clear := [position for position in fitting if not mission.gate_on("pages", position)]):
        raise Refusal("reassign.gated", transfer=transfer, gate=mission.gate_on("pages", fitting[0]))
    if reason := search.bar_to(step, transfer.agency, transfer.resource):
        raise Refusal("refused.barred", party=step.world.directory.name_of(transfer.agency), reason=reason)
    # Best one that nobody is being asked for; and not one for which its agency has an ordinary page.
    position = min(
        reversed(clear),
        key=lambda p: (any(r.party.id == transfer.agency for r in p.rungs_in(State.ASKING)), bool(p.asking)),
    )
    page(step, position, transfer)


def page(step: Step, position: Ladder, transfer: Transfer) -> None:
    mission, party = step.mission, party_of(step.world.directory, transfer.agency)
    for rung in position.rungs_in(State.ASKING, State.OFFERED):
        if rung.party.id == party.id:
            rung.move(State.SPARE)  # this page takes the place of that one
    position.transfer = replace(transfer, ask=len(mission.asks))
    step.log(
        events.Reassigning(party=party.name, unit=transfer.unit or transfer.resource, source=transfer.number)
    )
    ladder.summon(step, [position], party)
    step.reply(words("reassign.asking", transfer=transfer, party=party.name))


def review(step: Step) -> None:
    """A reassignment takes effect with the orders."""
    mission = step.mission
    for slot in mission.held:
        if slot.rung.ordered and (transfer := slot.ladder.transfer_of(slot.rung)):
            slot.ladder.transfer = None
            if step.elsewhere(unit_key(transfer.agency, slot.rung.unit))[0] not in ("", transfer.number):
                slot.rung.unit = ""  # that name has gone to a third mission meanwhile
            step.record(events.Reassigned(units_in([slot]), source=transfer.number))
            step.transfers.append(transfer)


def leave(step: Step, command: Reassigned) -> None:
    """On the old mission. Only cover is filled again without somebody's asking for that."""
    mission, transfer = step.mission, command.transfer
    for slot in mission.held:
        is_theirs = (slot.ladder.number, slot.rung.party.id) == (transfer.position, transfer.agency)
        if is_theirs and slot.rung.stage != "home":
            step.record(events.Released(units_in([slot]), reassigned_to=command.to))
            slot.rung.stage, slot.rung.due_at, slot.rung.left_for = "home", None, command.to
            orders.settle_confirmations(step, transfer.agency)
            if slot.ladder.destination.is_cover:
                moving.cover_again(step, slot.ladder, transfer.agency)
