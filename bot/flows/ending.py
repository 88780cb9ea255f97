"""How a mission stops: called off, past its time limit, and at last retired."""

from datetime import timedelta

from bot.flows import ladder, orders
from bot.flows.commands import OptedOut
from bot.flows.parties import alert_dispatch
from bot.flows.people import Actor, Party
from bot.flows.rungs import Purpose, State
from bot.flows.step import Step, words

AFTERLIFE = timedelta(hours=12)  # for which STATUS still finds a mission that has ended


def call_off(step: Step, quiet: bool = False) -> None:
    mission = step.mission
    if mission.is_over:
        step.reply(words("request.over"))
        return
    was_draft = mission.is_draft
    mission.called_off = True
    mission.chase_at = None
    mission.retire_at = step.now + AFTERLIFE
    for question in mission.ladders:
        if question.purpose in (Purpose.NOTICE, Purpose.GATE, Purpose.INTENT):
            ladder.drop(question)
    if was_draft:
        step.log("discarded")
        if not quiet:
            step.tell_chief(words("draft.discarded", who=step.actor.name if step.actor else ""))
    else:
        step.log("called_off")
        orders.call_off(step)


def ask_intent(step: Step, actor: Actor, command: OptedOut) -> None:
    """A bare CANCEL may mean the mission, or only the texts. Do not guess."""
    if step.mission.is_over:
        return
    step.log("opted_out", word=command.word)
    chief = Party("requester", actor.name, people=actor.contacts[:1])
    ladder.raise_ladder(step, Purpose.INTENT, [chief], "intent", word=command.word, party=actor.name)
    alert_dispatch(step, words("intent.alert", word=command.word, who=actor.name, phone=actor.sender))


def expire(step: Step) -> None:
    mission = step.mission
    mission.expired = True
    mission.chase_at = None
    mission.retire_at = step.now + AFTERLIFE
    step.record("expired")
    for ask in mission.open_asks:
        if ask.purpose is Purpose.POSITION:
            ladder.lapse(step, ask, State.SILENT, "silent")


def retire(step: Step) -> None:
    mission = step.mission
    mission.retired, mission.retire_at = True, None
    for each in mission.ladders:
        if each.purpose is Purpose.POSITION:
            ladder.stand_down(each, State.ASKING, State.OFFERED)
        else:
            ladder.drop(each)
