"""A departure from a running card: who may make one, what it does, and the written report that it owes."""

from datetime import timedelta
from typing import Any

from bot.directory.entries.names import force_key
from bot.directory.model import Contact, TaskForce
from bot.flows.asking import ladder, search
from bot.flows.lookup import Incoming, one_of
from bot.flows.model.people import Actor, party_of
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.model.teams import COMING, UNDECIDED, Deviation, TeamTurn, Turnout, is_filled
from bot.flows.permissions import in_role, may_deviate
from bot.flows.picking import agency_named
from bot.flows.recipients import role_ladder
from bot.flows.running_cards import teams
from bot.flows.step import Forbidden, Refusal, Step, words
from bot.language.arguments import Quoted, Reasoned
from bot.language.writing import repeatable
from bot.log import Departure, team_events
from bot.plans import RunningCards

_LAST_CALL = timedelta(days=1)  # before the report is due
_SHORT = ("", "short", "partial")


def propose(step: Step, actor: Actor, args: Reasoned) -> None:
    """Departs from the running card's order, or asks an authorizer for leave to."""
    mission, rules = step.mission, step.world.plan.running_cards
    if not (rules and mission.team_turns):
        raise Refusal("deviation.no_card")
    authorizer, proposer = (in_role(actor, roles) for roles in (rules.authorizers, rules.proposers))
    if not ((by := authorizer or proposer) and may_deviate(actor, mission, step.world)):
        raise Forbidden("deviation.not_yours", rules=rules)
    deviation = _meant(step, args, by)
    _check(step, deviation)
    if not deviation.reason:
        raise Refusal("deviation.why", typed=args.text, numbers=args.positions)
    waiting = [each for each in mission.deviations if each.question is not None]
    if not authorizer and any((e.what, e.subject) == (deviation.what, deviation.subject) for e in waiting):
        raise Refusal("deviation.asked_already")
    mission.deviations.append(deviation)
    mission.informed += [by.key] if by.key not in mission.informed else []
    if authorizer:
        _make(step, deviation, rules, by.name)
    else:
        parties = role_ladder(step, rules.authorizers, mission.requester.area)
        question = ladder.raise_question(step, Purpose.CONSENT, "deviation", parties, **_facts(deviation))
        deviation.question = question.id
        step.log(team_events.DeviationAsked(_departure(deviation)))
        step.reply(words("deviation.asking", rules=rules))


def review(step: Step) -> None:
    """Follows each authorizer's answer."""
    for deviation in step.mission.deviations:
        if deviation.question is not None:
            _follow(step, deviation, deviation.question)


def chase(step: Step) -> None:
    for deviation in step.mission.deviations:
        if deviation.reminders and deviation.reminders[0] <= step.now:
            _chase(step, deviation)


def missions_owed(text: Incoming, args: Quoted, opened: list[Mission]) -> list[Mission]:
    owed = [mission for mission in opened if mission.reports_owed_by(text.sender.keys)]
    return one_of(owed or opened[-1:], args.word)


def report(step: Step, actor: Actor, args: Quoted) -> None:
    """Files the written report on all of the sender's deviations on a mission."""
    owed = step.mission.reports_owed_by(actor.keys)
    if not owed:
        raise Refusal("deviation.none_owed")
    if not args.text:
        raise Refusal("deviation.empty_report")
    for deviation in owed:
        deviation.report_due, deviation.reminders = None, []
    step.log(team_events.DeviationReport(text=args.text))
    filed = words("deviation.report", who=actor.name, text=args.text, about=list(map(_facts, owed)))
    readers = [person for person in _authorizers(step) if person.key not in actor.keys]
    for person in readers:
        step.tell(person, filed)
        step.mail(person, filed)
    step.reply(words("deviation.filed", readers=[person.name for person in readers]))


def _authorizers(step: Step) -> list[Contact]:
    """The first holder of each such role, for the area that asked."""
    rules = step.world.plan.running_cards
    ladders = (
        role_ladder(step, [role], step.mission.requester.area)
        for role in (rules.authorizers if rules else ())
    )
    return list({p.key: p for parties in ladders for party in parties[:1] for p in party.people}.values())


def _meant(step: Step, args: Reasoned, by: Contact) -> Deviation:
    mission, directory = step.mission, step.world.directory
    if args.positions:
        agency = agency_named(directory, args.text)
        return Deviation("unit", agency.id, agency.name, args.reason, by, list(args.positions))
    standing_by = (turn for turn in mission.team_turns if turn.state is Turnout.SHORT)
    short = [turn.force.name for turn in standing_by if any(map(is_filled, mission.positions_of(turn)))]
    if args.text.casefold() in _SHORT:
        names = short
    else:
        kinds = ["", *mission.running_cards]  # "District 6" will do for "District 6 Structural"
        keys = {force_key(f"{args.text} {kind}") for kind in kinds}
        names = [name for name in _forces(step) if force_key(name) in keys]
    if len(names) != 1:
        others = [force.name for kind in mission.running_cards for force in teams.yet_to_ask(step, kind)]
        raise Refusal("deviation.which", short=short, others=others, reason=repeatable(args.reason))
    return Deviation("short" if _undecided(step, names[0]) else "team", names[0], names[0], args.reason, by)


def _forces(step: Step) -> dict[str, TaskForce]:
    """Those of the kinds that the mission wants, each as the mission has it."""
    cards = step.mission.running_cards
    listed = [force for force in step.world.directory.task_forces.values() if force.kind in cards]
    return {force.name: force for force in (*listed, *(force for card in cards.values() for force in card))}


def _undecided(step: Step, name: str) -> TeamTurn | None:
    return next((m for m in step.mission.team_turns if m.force.name == name and m.state in UNDECIDED), None)


def _check(step: Step, deviation: Deviation) -> None:
    """Refuses what cannot be done as things now stand."""
    mission = step.mission
    if deviation.what == "short":
        turn = _undecided(step, deviation.subject)
        if not (turn and turn.state is Turnout.SHORT):
            raise Refusal("deviation.not_short", name=deviation.name)
        if not any(map(is_filled, mission.positions_of(turn))):
            raise Refusal("deviation.nobody", name=deviation.name)
    elif deviation.what == "team":
        is_asked = any(
            m.force.name == deviation.subject and m.state in (*COMING, *UNDECIDED) for m in mission.team_turns
        )
        if is_asked or deviation.subject not in _forces(step):
            raise Refusal("deviation.on_already", name=deviation.name)
    else:
        wanted = {position.number: position for position in mission.positions if position.is_wanted}
        if unknown := [number for number in deviation.positions if number not in wanted]:
            raise Refusal("deviation.not_open", number=unknown[0])
        party = party_of(step.world.directory, deviation.subject)
        search.check_summons(step, party, [wanted[number] for number in deviation.positions])


def _follow(step: Step, deviation: Deviation, asked: int) -> None:
    question, rules = step.mission.ladders[asked], step.world.plan.running_cards
    try:
        _check(step, deviation)
    except Refusal:
        ladder.drop(question)
        is_possible = False
    else:
        is_possible = step.mission.is_open
    if not (question.verdict or question.exhausted_at):
        return
    deviation.question = None
    if question.verdict == "yes" and question.holder and is_possible and rules:
        _make(step, deviation, rules, question.holder.by_name)
    else:
        outcome = question.verdict or "unanswered"
        ladder.drop(question)  # a yes that comes later might be about another state of things
        step.tell(deviation.by, words("deviation.not_made", outcome=outcome, **_facts(deviation)))


def _make(step: Step, deviation: Deviation, rules: RunningCards, authorizer: str) -> None:
    mission = step.mission
    due = deviation.report_due = step.now + rules.report_within
    times = {step.now + rules.report_within / 7 * 3, due - _LAST_CALL, due}
    deviation.reminders = sorted(time for time in times if time > step.now)
    step.log(team_events.Deviated(_departure(deviation), authorizer=authorizer, report_due=due))
    step.tell(deviation.by, words("deviation.made", due=due, authorizer=authorizer, **_facts(deviation)))
    if deviation.what == "unit":
        positions = [mission.positions[number - 1] for number in deviation.positions]
        ladder.summon(step, positions, teams.party_for(step, deviation.subject))
    elif turn := _undecided(step, deviation.subject):
        teams.send(step, turn)
    else:
        force = _forces(step)[deviation.subject]
        number = teams.open_call(step, force.kind)
        for other in mission.team_turns:
            if other.call == number and other.state is Turnout.MUSTERING:
                teams.disband(step, other, Turnout.WITHDRAWN)
        teams.give_turn(step, force, number)


def _chase(step: Step, deviation: Deviation) -> None:
    """The writer is reminded. Once it is late, so are those who authorize deviations."""
    deviation.reminders = [time for time in deviation.reminders if time > step.now]
    is_late = not deviation.reminders
    facts = {"due": deviation.report_due, "late": is_late, **_facts(deviation)}
    step.record(team_events.ReportChased(by=deviation.by.name, late=is_late))
    for person in {p.key: p for p in [*(_authorizers(step) if is_late else ()), deviation.by]}.values():
        said = words("deviation.chase", is_theirs=person.key == deviation.by.key, **facts)
        step.tell(person, said)
        step.mail(person, said)


def _departure(deviation: Deviation) -> Departure:
    return Departure(deviation.what, deviation.name, deviation.positions, deviation.reason, deviation.by.name)


def _facts(deviation: Deviation) -> dict[str, Any]:
    return _departure(deviation).as_json()
