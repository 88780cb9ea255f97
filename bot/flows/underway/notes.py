"""Words that are no command. Each reaches the people whom it is for, as it was typed."""

import re
from datetime import timedelta

from bot.flows.model import inputs
from bot.flows.model.covers import by_destination
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Actor
from bot.flows.model.positions import on_page
from bot.flows.model.rungs import Slot, by_agency
from bot.flows.model.state import Advice, Mission
from bot.flows.model.vehicles import is_same
from bot.flows.permissions import is_in_command, own_units
from bot.flows.recipients import pass_to_dispatch, tell_chief, tell_units
from bot.flows.step import Step, words
from bot.flows.telling import handoff
from bot.language import apparatus
from bot.language.cautions import warns
from bot.language.chatter import is_chatter
from bot.language.emergencies import is_emergency
from bot.language.messages import wants_something
from bot.language.tidying import fold
from bot.log import events

_ADVICE_HOLDS = timedelta(hours=1)
_MOST_ADVICE = 3


def take(step: Step, actor: Actor, note: inputs.Note) -> None:
    if note.log_only or (is_chatter(note.text) and not step.mission.is_blank):
        step.log(events.Note(note.text))
        said = words("note.chatter")
    elif note.needs_a_person or (note.ask is not None and not own_units(actor, step.mission)):
        step.log(events.Note(note.text, relayed=True))
        said = words("handoff.passed", to=handoff.hand_over(step, note.text), agencies=0, hint=note.hint)
    else:
        said = relay(step, actor, note.text, note.is_aside)
    if note.ask is not None:
        ask = step.mission.asks[note.ask]
        lines = on_page(step.mission, step.mission.slots(ask), ask)
        said = Words("page.yes_or_no", {"lines": lines, "passed_on": not is_chatter(note.text)}, ask.id)
    if not note.quiet:
        step.reply(said, insist=False)


def relay(step: Step, actor: Actor, text: str, is_aside: bool = False) -> Words:
    """Passes words on, and returns what to tell their sender."""
    mission = step.mission
    step.log(events.Note(text, relayed=True))
    units = [] if is_in_command(actor, mission) else own_units(actor, mission)
    said = words("note.relayed", who=actor.name, text=text, units=[s.rung.unit or s.resource for s in units])
    if units:
        tell_chief(step, said)
        pass_to_dispatch(step, said)
        return words("note.taken", coming=_is_coming(step, actor))
    agencies = _advise(step, actor, text)
    if (agencies or is_aside) and not wants_something(text):
        pass_to_dispatch(step, said)
        return words("note.sent_on", agencies=agencies)
    return words("handoff.passed", to=handoff.hand_over(step, text), agencies=agencies, hint=None)


def take_emergency(step: Step, actor: Actor, emergency: inputs.Emergency) -> None:
    step.log(events.Note(emergency.text))
    if not emergency.minutes_ago:
        _advise(step, actor, emergency.text)
    if to := handoff.sound_alarm(step, emergency.text, emergency.minutes_ago):
        said = words("emergency.passed", to=to, coming=_is_coming(step, actor))
        step.reply(said, priority=Priority.ORDERS, insist=False)


def catch_up(step: Step) -> None:
    """A unit that has just had its orders hears what the chief has lately told the others."""
    lately = [each for each in step.mission.advice if step.now - each.at <= _ADVICE_HOLDS]
    ordered = {number for event in step.logged(events.Ordered) for number in event.of.positions}
    if lately and (slots := [slot for slot in step.mission.under_orders if slot.ladder.number in ordered]):
        for group in by_destination(slots):
            if theirs := [each for each in lately if step.mission.concerned(group, each.text)]:
                tell_units(step, group, words("note.earlier", advice=theirs))


def _is_coming(step: Step, actor: Actor) -> bool:
    return any(
        slot.rung.is_working and slot.rung.stage != "staged" for slot in own_units(actor, step.mission)
    )


def _called(mission: Mission, text: str) -> list[Slot]:
    """As on the radio, "T11, use the north gate" is for T11 alone. A warning is for everybody."""
    name, mark, _ = text.replace(":", ",").partition(",")
    if not mark or warns(text) or is_emergency(text):
        return []
    units = apparatus.names(plain) if re.fullmatch(apparatus.UNIT, plain := fold(name).strip()) else []
    return [s for s in mission.under_orders if any(is_same(s.ladder, s.rung.unit, unit) for unit in units)]


def _advise(step: Step, actor: Actor, text: str) -> int:
    """The chief's words go to the units under orders. Returns to how many agencies."""
    mission = step.mission
    if not (mission.is_open and is_in_command(actor, mission)):
        return 0
    if called := _called(mission, text):
        tell_units(step, called, words("team_message", who=actor.name, text=text), but_actor=True)
        return len(by_agency(called))
    slots = mission.concerned(mission.under_orders, text)
    if text not in [each.text for each in mission.advice if step.now - each.at <= mission.rules.waits.answer]:
        tell_units(step, slots, words("team_message", who=actor.name, text=text), but_actor=True)
    if not (wants_something(text) or "?" in text):
        earlier = [each for each in mission.advice if each.text != text]
        mission.advice = [*earlier, Advice(step.now, actor.name, text)][-_MOST_ADVICE:]
    return len(by_agency(slots))
