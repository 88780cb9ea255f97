"""The table of questions. A question is a ladder that is not a position, and its purpose names its row."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from bot.flows.answering import offers
from bot.flows.asking import ladder, stand_ins
from bot.flows.asking.reach import settled
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Words
from bot.flows.model.inputs import Respond
from bot.flows.model.people import Actor, Party
from bot.flows.model.rungs import Ladder, Purpose, Rung
from bot.flows.model.state import Mission
from bot.flows.opening import gates, requests, stripped
from bot.flows.recipients import (
    alert_dispatch,
    center_parties,
    dispatch_ladder,
    tell_asked,
    tell_chief,
    tell_coordinator,
)
from bot.flows.resuming import holds
from bot.flows.step import How, Refusal, Step, words
from bot.flows.telling import handoff
from bot.flows.underway import ending, lingering
from bot.language.utterances import Answer
from bot.log import events

ANOTHER_ROUND = "approvals"  # the timer

_Action = Callable[[Step, Ladder], object]


def _nothing(*_: object) -> None: ...


@dataclass(frozen=True)
class Question:
    """Its words are the template named for its purpose, unless whoever raises it gives another."""

    asks: Callable[[Step, Ladder], Iterable[Party]] = lambda _step, _question: ()  # after any given with it
    check: Callable[[Step, Actor, Ladder, Answer], None] = _nothing  # may refuse a yes, which leaves it open
    yes: _Action = _nothing
    no: _Action = _nothing
    silence: _Action = _nothing  # of the whole ladder; a late answer is still taken
    rounds: int = 1  # how often the whole ladder is tried
    pause: Callable[[Mission, int], timedelta] = lambda mission, _: mission.rules.waits.chase  # after a round
    is_moot: Callable[[Mission, Ladder], object] = _nothing  # events have overtaken it
    announces: bool = True  # the others who were asked hear of a decision


def _alerting(*tells: Callable[[Step, Words], None]) -> _Action:
    def alert(step: Step, question: Ladder) -> None:
        for tell in tells:
            tell(step, words("question.unanswered", title=question.title, about=question.facts))

    return alert


def _is_made_good(mission: Mission, shortfall: Ladder) -> bool:
    positions = (mission.positions[number - 1] for number in shortfall.facts["positions"])
    return mission.is_over or not any(p.exhausted_at and p.is_wanted for p in positions)


def _is_past_caring(mission: Mission, notice: Ladder) -> bool:
    """A time limit is no news once every unit is released."""
    return set(notice.facts["happened"]) <= {"nearing limit", "expired"} and mission.is_winding_down


_alert_center = partial(alert_dispatch, or_coordinator=False)

ROWS = {
    Purpose.NOTICE: Question(silence=_alerting(_alert_center), is_moot=_is_past_caring),
    Purpose.CONSENT: Question(),  # whoever raised it reads its verdict
    Purpose.CONFIRM: Question(
        asks=lambda step, _: dispatch_ladder(step), silence=_alerting(_alert_center, tell_chief)
    ),
    Purpose.SHORTFALL: Question(asks=lambda step, _: center_parties(step), is_moot=_is_made_good),
    Purpose.HANDOVER: Question(
        asks=lambda step, _: dispatch_ladder(step),
        check=requests.check_for_dispatch,
        yes=lambda step, _: requests.go(step),
        no=lambda step, _: ending.call_off(step),
        silence=lambda step, _: tell_chief(step, words("draft.nobody_took")),
        is_moot=lambda mission, _: not mission.is_draft,
    ),
    Purpose.OFFER: Question(
        asks=offers.deciders,
        yes=offers.take,
        no=offers.leave,
        silence=offers.lapse,
        rounds=offers.ROUNDS,
        is_moot=lambda mission, offer: not offers.standing(mission, offer),
    ),
    Purpose.STAND_IN: Question(  # on silence, dispatch has the shortfall
        check=stand_ins.check,
        yes=stand_ins.page,
        is_moot=lambda mission, offer: not stand_ins.standing(mission, offer),
        announces=False,
    ),
    Purpose.GATE: Question(
        asks=gates.approvers,
        check=gates.take_values,
        yes=gates.approve,
        no=gates.deny,
        silence=_alerting(_alert_center, tell_chief, tell_coordinator),
        rounds=3,
    ),
    Purpose.HOLD: Question(
        asks=holds.deciders,
        yes=holds.lift,
        no=lambda step, _: ending.call_off(step),
        rounds=12,
        pause=lambda _, rounds: timedelta(minutes=5) * 2**rounds,
        is_moot=lambda mission, _: not (mission.hold and mission.is_open),
    ),
    Purpose.CLOSING: Question(
        asks=lingering.deciders,
        yes=lingering.close,
        no=lingering.keep_open,
        is_moot=lambda mission, _: not (mission.is_open and mission.out),
    ),
    Purpose.COVER: Question(
        check=stripped.check, yes=stripped.accept, is_moot=stripped.is_moot, announces=False
    ),
    Purpose.UNREAD: Question(yes=handoff.taken, silence=handoff.not_taken, rounds=3),
    Purpose.EMERGENCY: Question(
        yes=handoff.taken,
        silence=handoff.not_taken,
        rounds=12,
        pause=lambda _, rounds: timedelta(seconds=15) * 2**rounds,  # the last begins some 17 hours on
    ),
    Purpose.TROUBLE: Question(rounds=12, pause=lambda _, rounds: timedelta(minutes=1) * 2**rounds),
    Purpose.INTENT: Question(
        yes=lambda step, _: ending.call_off(step), silence=_alerting(alert_dispatch), announces=False
    ),
}


def would_ask(step: Step, question: Ladder) -> Iterable[Party]:
    """As things stand now, after any that were given with it."""
    return ROWS[question.purpose].asks(step, question)


def add_rungs(step: Step) -> None:
    """To the questions that have just been raised."""
    while step.raised:
        question = step.raised.pop()
        given = {rung.party.id for rung in question.rungs}
        parties = {party.id: party for party in would_ask(step, question)}
        question.rungs += [Rung(party) for party in parties.values() if party.id not in given]


def respond(step: Step, actor: Actor, ask: Ask, command: Respond) -> None:
    question, row, answer = step.mission.ladders[ask.ladders[0]], ROWS[ask.purpose], command.answer
    wants, agrees = ask.purpose.wants, ask.purpose.agreement_in(answer.verdict)
    if answer.remark:
        step.log(events.Note(answer.remark))
    if question.verdict:
        step.reply(settled(question))
    elif answer.verdict == "skip" or (agrees is False and wants == "acknowledgement"):
        ladder.lapse(step, ask, events.Skipped)  # somebody still has to take it
        if not command.clicked:
            step.reply(words("question.passed_on"))
    elif agrees is None:
        raise Refusal("question.again", wants=wants)
    else:
        if agrees:
            row.check(step, actor, question, answer)
        ladder.settle(step, actor, ask, agrees)
        (row.yes if agrees else row.no)(step, question)
        if wants == "decision" and row.announces:
            _announce(step, question)
        hears_the_outcome = step.logged(events.Committed) and step.mission.chief.key in actor.keys
        is_answered = step.replied or (hears_the_outcome and step.is_text(actor.via))
        if not (is_answered or command.clicked or answer.every):
            step.reply(settled(question), insist=False)


def review(step: Step) -> None:
    """Drops the questions that events have overtaken."""
    for question in step.mission.ladders:
        row = ROWS.get(question.purpose)
        if row and not question.verdict and row.is_moot(step.mission, question):
            ladder.drop(question)
            if question.purpose is Purpose.OFFER:
                question.facts = question.facts | {"taken_by": offers.takers(step.mission, question)}
            if question.purpose.wants == "decision" and question.purpose is not Purpose.COVER:
                _announce(step, question)


def ran_out(step: Step, question: Ladder) -> None:
    row = ROWS[question.purpose]
    step.record(events.Unanswered(question.title, question.facts))
    row.silence(step, question)
    if row.rounds > 1:
        question.facts["rounds"] = question.facts.get("rounds", 0) + 1
        if _has_another_round(question):
            timers, due = step.mission.timers, step.now + row.pause(step.mission, question.facts["rounds"])
            timers[ANOTHER_ROUND] = min(due, timers.get(ANOTHER_ROUND, due))


def ask_again(step: Step) -> None:
    for question in step.mission.ladders:
        if question.is_wanted and question.exhausted_at and _has_another_round(question):
            ladder.start_over(question)


def _has_another_round(question: Ladder) -> bool:
    rounds = question.facts.get("rounds", 0)
    return bool(question.rungs and rounds) and rounds < ROWS[question.purpose].rounds


def _announce(step: Step, question: Ladder) -> None:
    for ask in (step.mission.ask_of(rung) for rung in question.rungs if rung.ask is not None):
        how = How(insist=False, sequel_to=(ask.tag,))
        tell_asked(step, [ask], settled(question), but_actor=True, and_center=False, **how)
