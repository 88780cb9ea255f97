"""What the chief does with cover on a mission that is under way: asks for it, or sends it elsewhere."""

from bot.directory.destinations import STAGING, Destination, cover_of
from bot.flows.asking import ladder
from bot.flows.directing import resources
from bot.flows.model.covers import on_cover
from bot.flows.model.inputs import CallUp
from bot.flows.model.people import Actor
from bot.flows.model.positions import numbered, on_card
from bot.flows.model.rungs import Ladder
from bot.flows.model.state import Mission
from bot.flows.opening import details
from bot.flows.picking import pick
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import moving, reassigning
from bot.language.arguments import Add, Move
from bot.log import events


def cover(step: Step, actor: Actor, args: Add) -> None:
    """Asks for units to sit in an emptied station. With no mission open, it is a request of its own."""
    resources.add(step, actor, args)


def move(step: Step, actor: Actor, args: Move) -> None:
    """Sends a unit from cover to the incident, and asks for its cover again; or to another station."""
    mission = step.mission
    covers = pick(step, args, on_cover(mission.positions), "cover.none")
    if args.to == "station":
        moving.restation(step, covers, cover_of(args.place))
        step.reply(words("cover.restationed", lines=[on_card(mission)[each.number - 1] for each in covers]))
        return
    if unheld := [each for each in covers if not each.holder]:
        raise Refusal("cover.not_held", resource=unheld[0].title, label=unheld[0].label)
    if mission.is_cover and not args.place:
        raise Refusal("cover.move_where", number=covers[0].number)
    if mission.is_cover:
        mission.is_cover, changes = False, {"incident": "incident", "location": args.place}
        mission.fields |= changes
        details.note_doubts(step)
        step.log(events.Amended(fields=changes))
    moved = []
    for each in covers:
        assert each.holder is not None
        agency = each.holder.party.id
        moved.append(position := _position_for(step, each, _destination(mission, args.to)))
        moving.move(step, each, position)
        moving.cover_again(step, each, agency)
    moving.order(step, moved)


def call_up(step: Step, actor: Actor, command: CallUp) -> None:
    """For a unit that covers on a mission of its own. It stays there until its agency has said yes."""
    mission, transfer = step.mission, command.transfer
    pending = (position.pending_transfer for position in mission.positions)
    if any(
        each and (each.mission, each.position) == (transfer.mission, transfer.position) for each in pending
    ):
        raise Refusal("reassign.already")
    position = ladder.raise_position(step, transfer.resource, (), True, _destination(mission, command.to))
    step.log(events.Added(numbered([position])))
    if not mission.gate_on("pages", position):
        reassigning.page(step, position, transfer)


def _destination(mission: Mission, to: str) -> Destination:
    is_staged = to == "staging" or (to == "incident" and mission.fields.get("staging"))
    return STAGING if is_staged else Destination("scene")


def _position_for(step: Step, cover: Ladder, where: Destination) -> Ladder:
    """One that nobody else could fill, or else a new one."""
    assert cover.holder is not None
    for position in step.mission.positions:
        is_open = position.is_wanted and position.exhausted_at and not position.team_turn
        is_new_to_it = all(rung.party.id != cover.holder.party.id for rung in position.rungs)
        if is_open and is_new_to_it and position.title == cover.title and position.destination == where:
            return position
    position = ladder.raise_position(step, cover.title, (), True, where)
    step.log(events.Added(numbered([position])))
    return position
