"""People stay in charge: what chiefs, dispatchers and coordinators can do to a mission that is under way."""

from collections import Counter
from collections.abc import Callable

from bot.flows.asking import ladder, search
from bot.flows.asking.answers import Answering
from bot.flows.filings import filing, papers
from bot.flows.model.commands import Respond
from bot.flows.model.people import Actor, Party, party_of
from bot.flows.model.rungs import Ladder, Rung, State
from bot.flows.naming import find_agencies, moment_in, resources_in
from bot.flows.opening import gates, kinds, make_up, packages, secrecy
from bot.flows.opening.requests import strike_alarm
from bot.flows.parties import may_direct, oversees, speaks_for
from bot.flows.running_cards import deviations, pool, teams
from bot.flows.step import Step
from bot.flows.underway import ending, homeward, limits, orders, sitreps, tracking
from bot.flows.underway.picking import Refusal, pick, pick_working
from bot.language.utterances import Answer, Order

Handler = Callable[[Step, Actor, Order], None]

_AFTERWARD = (*tracking.NOTES, "deviation report")  # taken when the mission is over, too


def obey(step: Step, actor: Actor, order: Order) -> None:
    """A command that does not fit, or comes from the wrong person, changes nothing and says why."""
    dispatch = step.mission.dispatch
    step.clicked = bool(
        dispatch and actor.via.thread and actor.via.to == dispatch.channel
    )  # the log is in view
    try:
        if not step.mission.is_open and not (
            order.word in (*_AFTERWARD, *FILINGS) and step.mission.opened_at
        ):
            raise Refusal("request.over")
        if order.word in FILINGS and step.mission.papers_closed:
            raise Refusal("request.over")
        if order.word in _DIRECTORS_ONLY and not may_direct(actor, step.mission, step.world):
            raise Refusal("not_yours")
        (_DIRECTORS_ONLY | _OTHERS)[order.word](step, actor, order)
    except Refusal as refusal:
        step.reply(refusal.said)


def _upgrade(step: Step, actor: Actor, order: Order) -> None:
    level = order.counts.get("level")
    if level and level <= step.mission.level:
        raise Refusal("refused.at_that_alarm")
    if not (added := strike_alarm(step)):
        raise Refusal("refused.no_next_alarm")
    while level and step.mission.level < level and (more := strike_alarm(step)):
        added += more
    _log_added(step, added, level=step.mission.level)


def _add(step: Step, actor: Actor, order: Order) -> None:
    resources = list(Counter(order.counts).elements())
    if not resources:
        resources, trouble = resources_in(
            teams.spelled_out(step, order.text),
            step.world.directory,
            step.world.plan,
            step.mission.rules.most_units,
        )
        if trouble:
            raise Refusal("refused.needs", needs=trouble)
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
        _log_added(step, packages.raise_positions(step, units, order.text))
    if whole:
        step.log("called", teams=whole)
    for kind in whole:
        teams.call(step, kind)


def _relief(step: Step, actor: Actor, order: Order) -> None:
    """Fills a position afresh. The present unit keeps working until a person releases it."""
    mission = step.mission
    if not (report_at := moment_in(order, step.now, mission.zone)):
        raise Refusal("refused.relief_when")
    relieved = {position.relieves for position in mission.positions if not position.verdict}
    slots = [slot for slot in pick_working(step, order) if slot.ladder.number not in relieved]
    if not slots:
        raise Refusal("refused.relieved_already")
    added = []
    for _, position, holder in slots:
        others = [rung.party for rung in position.rungs if rung is not holder and not position.searches]
        added.append(relief := ladder.raise_position(step, position.title, others, searches=True))
        relief.relieves, relief.report_at = position.number, report_at
    _log_added(step, added, report_at=report_at.isoformat())


def _log_added(step: Step, added: list[Ladder], **facts: object) -> None:
    step.log("added", positions=[p.number for p in added], resources=[p.title for p in added], **facts)


def _skip(step: Step, actor: Actor, order: Order) -> None:
    mission = step.mission
    asking = [p for p in mission.positions if p.asking]
    named = _agency(step, order.text, asking).id if order.text else ""
    positions = pick(step, order, asking, "refused.nobody_asked") if not named else asking
    rungs = [(p, r) for p in positions for r in p.rungs_in(State.ASKING) if named in ("", r.party.id)]
    if not rungs:
        raise Refusal("refused.nobody_asked")
    _require_dispatcher(step, actor, [rung for _, rung in rungs])
    for position, rung in rungs:
        rung.move(State.SILENT)
        step.log("skipped", **orders.facts_of(mission, [mission.slot_of(position, rung)]))
    step.owes_status = True


def _ask(step: Step, actor: Actor, order: Order) -> None:
    party = _agency(step, order.text, step.mission.positions)
    _summon(step, party, _open_to(step, order, party))
    step.owes_status = True


def _heard(step: Step, actor: Actor, order: Order) -> None:
    """Records an answer that came by radio or phone, even from an agency that nobody had asked."""
    mission = step.mission
    party = _agency(step, order.text, mission.positions)
    rungs = {
        p.number: r
        for p in mission.positions
        for r in p.rungs
        if r.party.id == party.id and r.ask is not None
    }
    live = [number for number, rung in rungs.items() if rung.state is State.ASKING]
    numbers = list(order.positions) or live or list(rungs)
    _require_dispatcher(step, actor, [rungs[number] for number in numbers if number in rungs])
    if not numbers or any(number not in rungs for number in numbers):
        if not order.agrees:
            raise Refusal("refused.never_asked", party=party.name)
        _require_dispatcher(step, actor, [])
        fresh = [position for position in _open_to(step, order, party) if position.number not in rungs]
        _summon(step, party, fresh)
        rungs |= {position.number: position.rung_of(party.id) for position in fresh}
        numbers = numbers or [position.number for position in fresh]
    eta = None if order.span is None else int(order.span.total_seconds() // 60)
    for ask_id in dict.fromkeys(rungs[number].ask for number in numbers):
        ask = mission.asks[ask_id or 0]
        slots = [slot for slot in mission.slots(ask) if slot.ladder.number in numbers]
        letters = () if order.units and not order.positions else tuple(slot.letter for slot in slots)
        answer = Answer("yes" if order.agrees else "no", letters=letters, units=order.units, eta=eta)
        Answering(step, actor, ask, Respond(ask.id, answer, clicked=True)).run()
    step.owes_status = True


def _drop(step: Step, actor: Actor, order: Order) -> None:
    mission = step.mission
    live = [p for p in mission.positions if p.is_wanted or (p.holder and p.holder.is_working)]
    wanted = [position for position in live if position.is_wanted]
    positions = pick(step, order, live if order.positions or order.units else wanted, "refused.nothing_open")
    if len(positions) == len(live) and not mission.held:
        ending.call_off(step)
    else:
        orders.dismiss(step, positions)


def _release(step: Step, actor: Actor, order: Order) -> None:
    mission = step.mission
    everything = not (order.units or order.positions or order.text)
    if everything and not mission.held:
        ending.call_off(step)
        return
    slots = [s for s in mission.held if s.rung.is_working] if everything else pick_working(step, order)
    wanted = [position for position in mission.positions if position.is_wanted and everything]
    if not (slots or wanted):
        raise Refusal("refused.nobody_working")
    homeward.release(step, order, slots)
    for position in wanted:
        ladder.drop(position)
    if everything:
        teams.withdraw_all(step)
        step.log("released_all")


def _open_to(step: Step, order: Order, party: Party) -> list[Ladder]:
    """The positions for which a named agency is wanted: exhausted ones before those still climbing."""
    wanted = [position for position in step.mission.positions if position.is_wanted]
    unfilled = [position for position in wanted if position.exhausted_at]
    likely = wanted if order.positions else unfilled or wanted
    if not order.positions and len({position.title for position in likely}) == 1:
        likely = likely[:1]
    return pick(step, Order(order.word, positions=order.positions), likely, "refused.nothing_open")


def _summon(step: Step, party: Party, positions: list[Ladder]) -> None:
    search.check_summons(step, party, positions)
    if (drawn := pool.seats(step.mission, positions, party.id)) is None:
        raise Refusal("refused.off_the_card", party=party.name, number=positions[0].number)
    for position in drawn:
        pool.draw(step.mission, position, party.id)
    step.log("summoned", party=party.name, resources=[position.title for position in positions])
    ladder.summon(step, positions, party)


def _agency(step: Step, text: str, positions: list[Ladder]) -> Party:
    """Looks among the agencies on some positions first, and then through the whole directory."""
    directory = step.world.directory
    ids = dict.fromkeys(rung.party.id for position in positions for rung in position.rungs)
    near = [directory.agencies[each] for each in ids if each in directory.agencies]
    found = find_agencies(near, text) or find_agencies(directory.agencies.values(), text)
    if len(found) != 1:
        raise Refusal("refused.which_agency", typed=text, agencies=found)
    return party_of(directory, found[0].id)


def _require_dispatcher(step: Step, actor: Actor, rungs: list[Rung]) -> None:
    """Regional dispatch and the coordinators; or a county's dispatchers, for the agencies that they serve."""
    is_their_center = bool(rungs and actor.centers) and all(speaks_for(actor, step.mission, r) for r in rungs)
    if not (is_their_center or oversees(actor, step.mission, step.world)):
        raise Refusal("refused.dispatch_only")


_DIRECTORS_ONLY: dict[str, Handler] = {
    "upgrade": _upgrade,
    "add": _add,
    "relief": _relief,
    "ask": _ask,
    "drop": _drop,
    "release": _release,
    "activate": gates.activate,
    "extend": limits.propose,
}
FILINGS: dict[str, Handler] = {
    "papers": filing.offer,
    "contacts": filing.offer,
    "estimate": filing.estimate,
    "roster": filing.roster,
    "hours": filing.hours,
}
_OTHERS: dict[str, Handler] = {
    **FILINGS,
    "waive": papers.waive,
    "override": papers.override,
    "skip": _skip,
    "secret": secrecy.obey,
    "heard": _heard,
    "deviate": deviations.propose,
    "deviation report": deviations.report,
    "tell": tracking.tell_team,
    "assembly": tracking.set_assembly,
    "crew": tracking.hand_over,
    "replace": homeward.replace_unit,
    "sitrep": sitreps.take,
    **dict.fromkeys(tracking.REPORTS, tracking.report),
    **dict.fromkeys(tracking.NOTES, tracking.note),
}
WORDS = frozenset(_DIRECTORS_ONLY | _OTHERS)
