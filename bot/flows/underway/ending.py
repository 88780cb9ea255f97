"""How a mission stops: called off or closed, and at last retired."""

from datetime import timedelta

from bot.flows.asking import ladder
from bot.flows.filings import reports
from bot.flows.model.inputs import Escalate, OptedOut
from bot.flows.model.people import Actor, Address, Party
from bot.flows.model.positions import numbered
from bot.flows.model.rungs import Purpose, State
from bot.flows.recipients import BOARD, alert_dispatch, coordinator_ladder, tell_chief, tell_coordinator
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import orders
from bot.log import events

AFTERLIFE = timedelta(hours=12)  # for which STATUS still finds a mission that has ended
REVIEW_NOTICE = timedelta(days=14)


def call_off(step: Step, quiet: bool = False) -> None:
    mission = step.mission
    if mission.is_over:
        raise Refusal("request.over")
    was_draft = mission.is_draft
    mission.called_off = True
    _wind_up(step)
    if was_draft:
        step.log(events.Discarded())
        if not quiet:
            tell_chief(step, words("draft.discarded", who=step.actor.name if step.actor else ""))
    else:
        step.log(events.CalledOff())
        orders.call_off(step)
        reports.send(step)


def escalate(step: Step, command: Escalate) -> None:
    """Gives up positions to another request, so that no late yes here can fill them twice."""
    mission = step.mission
    positions = [mission.positions[number - 1] for number in command.positions]
    for position in positions:
        ladder.drop(position)
    step.log(events.Escalated(numbered(positions), command.kind))
    if all(position.verdict for position in mission.positions):
        mission.closed = True
        _wind_up(step)


def ask_intent(step: Step, actor: Actor, command: OptedOut) -> None:
    """A bare CANCEL may mean the mission, or only the texts. Do not guess."""
    if step.mission.is_over:
        return
    step.log(events.OptedOut(word=command.word))
    chief = Party("requester", actor.name, people=actor.contacts[:1])
    ladder.raise_question(step, Purpose.INTENT, first=[chief], word=command.word, party=actor.name)
    alert_dispatch(step, words("intent.alert", word=command.word, who=actor.name, phone=actor.sender))


def close_if_home(step: Step) -> None:
    """The mission closes when its last unit is home, and its paperwork follows."""
    mission = step.mission
    stages = [slot.rung.stage for slot in mission.held]
    in_play = any(p.rungs_in(State.ASKING, State.OFFERED) or p.must_climb for p in mission.positions)
    if not (mission.is_open and set(stages) == {"home"}) or in_play:
        return
    mission.closed = True
    _wind_up(step)
    review_by = step.now + within if (within := mission.rules.review_within) and not mission.drill else None
    step.record(
        events.Closed(reassigned=any(slot.rung.left_for for slot in mission.held), review_by=review_by)
    )
    mission.remind_at = review_by and review_by - REVIEW_NOTICE
    said = words("paperwork")
    if mission.dispatch and "slack" in step.world.channels:
        step.send(
            Address("paper", mission.dispatch.channel),
            said,
            name=mission.dispatch.name,
            under=BOARD,
            insist=False,
        )
    for party in coordinator_ladder(step)[:1] if "email" in step.world.channels else ():
        for person in party.people:
            step.send(Address("paper", person.email), said, holder=person.key, name=person.name, insist=False)
    reports.send(step)


def remind(step: Step) -> None:
    step.mission.remind_at = None
    said = words("review_due", days=REVIEW_NOTICE.days)
    tell_coordinator(step, said)
    step.tell(step.mission.chief, said)


def _wind_up(step: Step) -> None:
    mission = step.mission
    mission.chase_at, mission.extension = None, None
    mission.retire_at = step.now + AFTERLIFE
    if "erasure" in mission.timers:
        mission.timers["erasure"] = step.now + mission.rules.keep_contacts
    for question in mission.ladders:
        if question.purpose in (Purpose.NOTICE, Purpose.GATE, Purpose.INTENT, Purpose.CONSENT):
            ladder.drop(question)


def retire(step: Step) -> None:
    mission = step.mission
    mission.retired, mission.retire_at = True, None
    for each in mission.ladders:
        if each.purpose is Purpose.POSITION:
            ladder.stand_down(each, State.ASKING, State.OFFERED)
        else:
            ladder.drop(each)
