"""Words that a person must take: a text that the bot cannot act on, and a call for help.

Each is a ladder that climbs until somebody acknowledges it. More from the same sender joins the ladder that
is climbing, so that ten texts do not make ten phones ring ten times.
"""

import re
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

from bot.directory.model import ADMINISTRATOR
from bot.flows.asking import ladder
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Address, Party, first_in_order
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission
from bot.flows.permissions import own_units
from bot.flows.recipients import center_parties, role_ladder, tell_asked
from bot.flows.step import How, Step, words
from bot.flows.telling.housekeeping import number_to_call

_MOST_SHOWN = 4  # texts on one ladder: the first, and the latest of the rest
_AFTERLIFE = timedelta(minutes=10)  # of a blank mission, once nothing more is asked on it


def hand_over(step: Step, text: str, why: str = "handoff.unread") -> str:
    """Puts the actor's words before their dispatch center, then the coordinators. Returns who is asked.

    `why` is the template that tells them what it is.
    """
    return _raise(step, Purpose.UNREAD, text, why, _others(step, _helpers(step)))


def sound_alarm(step: Step, text: str, minutes_ago: int = 0) -> str:
    """Texts and rings the chief and dispatch together, and then those behind them. Returns who is asked."""
    chief, helpers = step.mission.chief, _others(step, _helpers(step))
    for party in _others(step, [Party("requester", chief.name, people=(chief,))]):
        if helpers:
            people = (chief, *(person for person in helpers[0].people if person.key != chief.key))
            helpers[0] = replace(helpers[0], name=f"{chief.name} and {helpers[0].name}", people=people)
        else:
            helpers = [party]
    facts = {"minutes_ago": minutes_ago, "callers": _callers(step, text)}
    return _raise(step, Purpose.EMERGENCY, text, "handoff.emergency", helpers, **facts)


def taken(step: Step, question: Ladder) -> None:
    """The sender hears who has it. So does everyone who was asked, with the words if they are urgent."""
    assert question.holder is not None
    by, is_urgent = question.holder.by_name, question.purpose is Purpose.EMERGENCY
    _tell_sender(step, question, words("handoff.taken", by=by, **question.facts))
    said = words("handoff.settled", by=by, urgent=is_urgent, **question.facts)
    for ask in _asks(step.mission, question):
        how = How(insist=False, sequel_to=() if is_urgent else (ask.tag,))
        tell_asked(step, [ask], said, but_actor=True, and_center=False, **how)
    if step.mission.is_blank and all(each.verdict for each in step.mission.ladders):
        step.mission.retire_at = step.now + _AFTERLIFE


def not_taken(step: Step, question: Ladder) -> None:
    """The first time that the whole ladder is silent, the sender is told to find another way."""
    if "rounds" not in question.facts:
        values = {"phone": number_to_call(step.world), "urgent": question.purpose is Purpose.EMERGENCY}
        _tell_sender(step, question, words("handoff.not_taken", **values, trying=bool(question.rungs)))


def _callers(step: Step, text: str) -> list[list[Any]]:
    """The position and page of each unit that a call may be for: those named, or else all of the sender's."""
    named = set(re.findall(r"\w+", text.upper()))
    own = own_units(step.actor, step.mission) if step.actor else []
    slots = [slot for slot in step.mission.held if slot.rung.unit in named] or own
    return [[slot.ladder.number, slot.rung.ask] for slot in slots if slot.rung.stage != "home"]


def _raise(step: Step, purpose: Purpose, text: str, why: str, parties: list[Party], **facts: Any) -> str:
    mission, actor = step.mission, step.actor
    assert actor is not None
    for question in mission.ladders_for(purpose):
        if question.facts["key"] == actor.key and (rung := question.asking):
            _add_to(step, question, text)
            if "callers" in facts:
                known = question.facts.get("callers", [])
                question.facts["callers"] = known + [each for each in facts["callers"] if each not in known]
            return rung.party.name
    agencies = [step.world.directory.name_of(each.agency) for each in actor.contacts if each.agency]
    ladder.raise_question(
        step,
        purpose,
        first=parties,
        why=why,
        texts=[text],
        key=actor.key,
        who=actor.name,
        agency=next(iter(agencies), ""),
        phone=next((each.mobile or each.landline for each in actor.contacts), ""),
        via=asdict(actor.way_back),
        **facts,
    )
    return parties[0].name if parties else ""


def _add_to(step: Step, question: Ladder, text: str) -> None:
    first, *rest = texts = question.facts["texts"]
    if text not in texts:
        question.facts["texts"] = [first, *[*rest, text][1 - _MOST_SHOWN :]]
        said = words("handoff.more", text=text, **question.facts)
        for ask in _asks(step.mission, question):
            tell_asked(step, [ask], said, priority=Priority.PAGE, insist=False)


def _asks(mission: Mission, question: Ladder) -> list[Ask]:
    return [mission.ask_of(rung) for rung in question.rungs if rung.ask is not None]


def _helpers(step: Step) -> list[Party]:
    """Dispatch, each coordinator over the area from the nearest up, and at last the administrator."""
    mission, plan = step.mission, step.world.plan
    roles = dict.fromkeys([mission.rules.coordinator, *plan.coordinators])
    menders = tuple(first_in_order(step.world.directory.holders(ADMINISTRATOR)))
    last = [Party(ADMINISTRATOR, menders[0].name, people=menders)] if menders else []
    return [*center_parties(step), *role_ladder(step, roles, mission.requester.area), *last]


def _others(step: Step, parties: list[Party]) -> list[Party]:
    """Without the sender, and without any party of which that leaves nobody to reach."""
    keys = step.actor.keys if step.actor else set()
    left = []
    for party in parties:
        people = tuple(person for person in party.people if person.key not in keys and step.ways_to(person))
        if people or step.world.screens_of(party.center):
            left.append(replace(party, people=people))
    return left


def _tell_sender(step: Step, question: Ladder, said: Words) -> None:
    facts = question.facts
    how = How(priority=Priority.PAGE, holder=facts["key"], name=facts["who"], insist=False)
    via = Address(**facts["via"])
    if not step.world.channels[via.channel].answers_in_place:
        step.send(via, said, **how)
    else:  # that answer has long been given
        for person in step.world.directory.contacts_at(via.to)[:1]:
            step.tell(person, said, **how)
