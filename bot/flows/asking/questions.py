"""Ladders that are not positions: what settles each of them, and what follows."""

from dataclasses import replace

from bot.flows.asking import ladder, reach
from bot.flows.model.commands import Respond
from bot.flows.model.effects import Words
from bot.flows.model.people import Actor
from bot.flows.model.rungs import Ladder, Purpose, State
from bot.flows.model.state import Ask, Slot
from bot.flows.opening import gates, requests
from bot.flows.parties import alert_dispatch, tell_asked, tell_coordinator
from bot.flows.step import Step, words
from bot.flows.underway import ending, orders
from bot.flows.underway.picking import Refusal

_YES = {"acknowledgement": {"ack", "copy", "yes", "approve"}, "decision": {"approve", "yes"}}
_NO = {"no", "deny", "unable"}


def respond(step: Step, actor: Actor, ask: Ask, command: Respond) -> None:
    _, question, rung = step.mission.slots(ask)[0]
    verdict, wants = command.answer.verdict, ask.purpose.wants
    if command.answer.remark:
        step.log("note", text=command.answer.remark)
    if question.verdict:
        step.reply(_settled(question))
    elif verdict == "skip" or (verdict in _NO and wants == "acknowledgement"):
        ladder.lapse(step, ask, State.SILENT, "skipped")  # somebody still has to take it
        if not command.clicked:
            step.reply(words("question.passed_on"))
    elif verdict not in _YES[wants] | _NO:
        step.reply(Words("question.again", {"wants": wants}, ask.id))
    elif verdict in _NO or _may_agree(step, actor, ask, command):
        reach.hear(step, ask)
        rung.by, rung.by_name = actor.key, actor.name
        ladder.take(step, question, rung)
        question.verdict = "no" if verdict in _NO else "yes"
        step.log("settled", title=question.title, verdict=question.verdict, about=question.facts)
        _follow(step, question, agreed=question.verdict == "yes")
        if wants == "decision" and ask.purpose is not Purpose.INTENT:
            announce(step, question)
        if not (step.replied or command.clicked or command.answer.every):
            step.reply(_settled(question), insist=False)


def _may_agree(step: Step, actor: Actor, ask: Ask, command: Respond) -> bool:
    """If not, the actor is told what is lacking, and the question stays open."""
    if ask.purpose is Purpose.GATE:
        try:
            gates.take_values(step, actor, step.mission.ladders[ask.ladders[0]], command.answer.values)
        except Refusal as refusal:
            step.reply(replace(refusal.said, ask=ask.id))
            return False
    return ask.purpose is not Purpose.HANDOVER or requests.may_go(step)


def announce(step: Step, question: Ladder) -> None:
    """Tells the others who were asked for a decision that it has been made."""
    for rung in question.rungs:
        if rung.ask is not None:
            ask = step.mission.ask_of(rung)
            said = _settled(question)
            tell_asked(
                step, [ask], said, but_actor=True, and_center=False, insist=False, sequel_to=(ask.tag,)
            )


def review(step: Step) -> None:
    """Drops the questions that events have overtaken."""
    mission = step.mission
    for question in mission.ladders:
        if not question.verdict and _is_overtaken(step, question):
            ladder.drop(question)
            if question.purpose.wants == "decision":
                announce(step, question)


def _is_overtaken(step: Step, question: Ladder) -> bool:
    mission = step.mission
    match question.purpose:
        case Purpose.HANDOVER:
            return not mission.is_draft
        case Purpose.OFFER:
            return not _offered(step, question)
        case Purpose.SHORTFALL:
            positions = (mission.positions[number - 1] for number in question.facts["positions"])
            return mission.is_over or not any(p.exhausted_at and p.is_wanted for p in positions)
        case _:
            return False


def ran_out(step: Step, question: Ladder) -> None:
    """Nobody on a question's ladder answered. A late answer is still taken, except to an offer."""
    step.record("unanswered", title=question.title, about=question.facts)
    if question.purpose is Purpose.OFFER:
        _follow(step, question, agreed=False)
        ladder.drop(question)
    elif question.purpose is Purpose.HANDOVER:
        step.tell_chief(words("draft.nobody_took"))
    elif question.purpose not in (Purpose.SHORTFALL, Purpose.CONSENT):
        said = words("question.unanswered", title=question.title, about=question.facts)
        alert_dispatch(step, said, or_coordinator=question.purpose is Purpose.INTENT)
        if question.purpose in (Purpose.GATE, Purpose.CONFIRM):
            step.tell_chief(said)
        if question.purpose is Purpose.GATE:
            tell_coordinator(step, said)
            gates.ask_again_later(step, question)


def _follow(step: Step, question: Ladder, agreed: bool) -> None:
    match question.purpose, agreed:
        case Purpose.HANDOVER, True:
            requests.go(step)
        case Purpose.GATE, _:
            gates.follow(step, question, agreed)
        case (Purpose.HANDOVER, False) | (Purpose.INTENT, True):
            ending.call_off(step)
        case Purpose.OFFER, True:
            slots = _offered(step, question)
            for _, position, rung in slots:
                ladder.take(step, position, rung)
            step.log("committed", **orders.facts_of(step.mission, slots))
        case Purpose.OFFER, False:
            for slot in _offered(step, question):
                slot.rung.move(State.REFUSED)


def _offered(step: Step, offer: Ladder) -> list[Slot]:
    mission = step.mission
    positions = (mission.positions[number - 1] for number in offer.facts["positions"])
    slots = (mission.slot_of(position, position.rung_of(offer.facts["agency"])) for position in positions)
    return [slot for slot in slots if slot.rung.state is State.OFFERED]


def _settled(question: Ladder) -> Words:
    by = question.holder.by_name if question.holder else ""
    return words(
        "question.settled", title=question.title, verdict=question.verdict, by=by, about=question.facts
    )
