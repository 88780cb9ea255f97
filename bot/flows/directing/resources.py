"""More or fewer resources on a mission that is under way."""

from dataclasses import replace

from bot.directory.naming import resources_in, unknown_in
from bot.flows.asking import ladder
from bot.flows.model.people import Actor
from bot.flows.model.positions import numbered, on_card
from bot.flows.opening import alarms, covers, kinds, packages
from bot.flows.picking import pick, pick_working
from bot.flows.running_cards import teams
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import ending, homeward, orders
from bot.language import make_up
from bot.language.arguments import Add, Cover, Picked, Release, UnitsAndTime, Upgrade
from bot.log import events, team_events


def upgrade(step: Step, actor: Actor, args: Upgrade) -> None:
    """Pages the card's next alarm level, or every level up to the one named."""
    mission, card = step.mission, step.mission.card
    said = args.named or str(args.level or "")
    level = card.level_called(said) if card and said else None
    if card and said and level is None:
        raise Refusal("refused.no_such_level", typed=said)
    if level is not None and level <= mission.level:
        raise Refusal("refused.at_that_alarm")
    if not card or (following := card.level_after(mission.level)) is None:
        raise Refusal("refused.no_next_alarm")
    if added := alarms.strike(step, max(following, level or 0)):
        name = card.level_name(mission.level) or None
        step.log(events.Added(numbered(added), level=mission.level, level_name=name))
    else:
        step.reply(words("upgraded.notes", notes=step.logged(events.CardNotes)[0].notes))


def add(step: Step, actor: Actor, args: Add) -> None:
    """Asks for more resources, nearest first."""
    mission = step.mission
    if mission.is_cover and args.text:  # there is nowhere else for them to go
        args = Add(
            args.word, covers=(Cover(mission.positions[-1].destination.station, args.text, is_more=True),)
        )
    if args.text or args.resources:
        _add_for_the_incident(step, args)
    if args.covers:
        _add_cover(step, args)


def _add_cover(step: Step, args: Add) -> None:
    wanted, trouble = covers.resolve(step, args.covers)
    if trouble:
        raise Refusal("refused.needs", needs=trouble)
    if troubles := kinds.cannot_add(step, [each.resource for each in wanted]):
        raise Refusal("details.refused", troubles=troubles)
    if not any(each.is_more for each in args.covers):
        wanted = covers.beyond(step.mission, wanted)
    if wanted:
        step.log(events.Added(numbered(covers.raise_positions(step, wanted, args.remarks))))
    elif not args.resources:
        step.reply(words("request.repeated", lines=on_card(step.mission)))


def _add_for_the_incident(step: Step, args: Add) -> None:
    resources, unknown = list(args.resources), list[str]()
    if not resources:
        resources, trouble = resources_in(
            teams.spelled_out(step, args.text),
            step.world.directory,
            step.world.plan,
            step.mission.rules.most_units,
        )
        if not resources:
            raise Refusal("refused.needs", needs=trouble)
        unknown = unknown_in(trouble)
    for name in step.mission.waived:
        if name not in kinds.waived_for(step, resources) and not step.mission.has(name):
            raise Refusal("refused.unaffirmed", field=name)
    if troubles := kinds.cannot_add(step, resources) + teams.troubles(step, resources):
        raise Refusal("details.refused", troubles=troubles)
    plan, live = step.world.plan, [p.title for p in step.mission.positions if not (p.verdict or p.relieves)]
    is_a_team = any(plan.traits_of(each).leads for each in (*resources, *live[len(step.mission.needs) :]))
    if not is_a_team and (
        broken := make_up.spoiled_by(step.mission.fields.get("needs", ""), live + resources, plan)
    ):
        raise Refusal("refused.needs", needs=broken)
    units, whole = teams.split(step, resources)
    if units:
        step.log(events.Added(numbered(packages.raise_positions(step, units, args.text))))
    if whole:
        step.log(team_events.Called(teams=whole))
    for kind in whole:
        teams.call(step, kind)
    packages.give_to_a_person(step, unknown)


def relief(step: Step, actor: Actor, args: UnitsAndTime) -> None:
    """Fills a position afresh. The present unit keeps working until a person releases it."""
    mission = step.mission
    if not (report_at := args.moment(step.now, mission.zone)):
        raise Refusal("refused.relief_when")
    relieved = {position.relieves for position in mission.positions if not position.verdict}
    slots = [slot for slot in pick_working(step, args) if slot.ladder.number not in relieved]
    if not slots:
        raise Refusal("refused.relieved_already")
    added = []
    for _, position, holder in slots:
        others = [rung.party for rung in position.rungs if rung is not holder and not position.searches]
        where = replace(position.destination, from_cover=False)
        added.append(
            fresh := ladder.raise_position(step, position.title, others, True, where, position.least_crew)
        )
        fresh.relieves, fresh.report_at = position.number, report_at
    step.log(events.Added(numbered(added), report_at=report_at))


def drop(step: Step, actor: Actor, args: Picked) -> None:
    """Does without a position."""
    mission = step.mission
    live = [p for p in mission.positions if p.is_wanted or (p.holder and p.holder.is_working)]
    wanted = [position for position in live if position.is_wanted]
    positions = pick(step, args, live if args.positions or args.units else wanted, "refused.nothing_open")
    if len(positions) == len(live) and not mission.held:
        ending.call_off(step)
    else:
        orders.dismiss(step, positions)


def release(step: Step, actor: Actor, args: Release) -> None:
    """Sends units home: those named, or else all."""
    mission = step.mission
    everything = not (args.units or args.positions or args.text)
    if everything and not mission.held:
        ending.call_off(step)
        return
    slots = [s for s in mission.held if s.rung.is_working] if everything else pick_working(step, args)
    wanted = [position for position in mission.positions if position.is_wanted and everything]
    if not (slots or wanted):
        raise Refusal("refused.nobody_working")
    homeward.release(step, args, slots)
    for position in wanted:
        ladder.drop(position)
    if everything:
        teams.withdraw_all(step)
        step.log(events.ReleasedAll())
