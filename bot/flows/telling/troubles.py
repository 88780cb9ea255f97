"""A trouble of the bot's own is a ladder, on a blank mission that stands for as long as the trouble does.

Its words are a template that says what to do. That name with `.over` after it announces the end.
"""

from dataclasses import replace
from datetime import timedelta
from itertools import groupby

from bot.directory.model import ADMINISTRATOR, Contact
from bot.flows.asking import ladder
from bot.flows.model.effects import Priority, Words
from bot.flows.model.inputs import Outlook
from bot.flows.model.people import Party, first_in_order
from bot.flows.model.rungs import Purpose
from bot.flows.model.troubles import OVER
from bot.flows.recipients import center_parties, people_asked, role_ladder
from bot.flows.step import Step, words

_AFTERLIFE = timedelta(minutes=10)  # in which a late acknowledgement is still understood


def take(step: Step, outlook: Outlook) -> None:
    mission = step.mission
    if not mission.ladders:
        _sound(step)
    if outlook.over_at is None:
        mission.timers.pop(OVER, None)
    elif outlook.over_at > step.now:
        mission.timers[OVER] = outlook.over_at
    else:
        end(step)


def end(step: Step) -> None:
    """The first rung hears of it even if the trouble kept them from hearing of anything else."""
    mission, trouble = step.mission, step.mission.trouble
    assert trouble is not None
    trouble.is_over, mission.retire_at = True, step.now + _AFTERLIFE
    mission.timers.clear()
    question = mission.ladders[0]
    ladder.drop(question)
    if trouble.is_passing:
        return
    said = words("own_trouble.over", since=trouble.since, until=step.now, **question.facts)
    first = [rung.party for rung in question.rungs[:1]]
    for person in dict.fromkeys(replace(p, order=1) for p in [*_people(first), *people_asked(mission.asks)]):
        step.tell(person, said, priority=Priority.PAGE, insist=False)
    posts = {r.address: r for ask in mission.asks for r in ask.routes if r.leg == "center"}
    for address, route in posts.items():
        if not step.rings(address):
            step.send(address, said, holder=route.holder, name=route.name, insist=False)
    _mail(step, first, said)


def _sound(step: Step) -> None:
    trouble = step.mission.trouble
    assert trouble is not None
    parties = _parties(step)
    ladder.raise_question(step, Purpose.TROUBLE, first=parties, what=trouble.template, told=trouble.values)
    if trouble.broken != "email":
        _mail(step, parties[:1], Words(trouble.template, trouble.values))


def _parties(step: Step) -> list[Party]:
    """Dispatch and the administrator together; then other centers, administrators and the coordinators."""
    mission, directory = step.mission, step.world.directory
    roles = dict.fromkeys([mission.rules.coordinator, *step.world.plan.coordinators])
    coordinators = role_ladder(step, roles, mission.requester.area) if mission.requester.area else []
    holders = directory.holders(ADMINISTRATOR) or (
        [] if coordinators else directory.holders(mission.rules.coordinator)
    )
    tiers = (tuple(people) for _, people in groupby(holders, lambda person: person.order))
    menders = [Party(f"mender {n}", people[0].name, people=people) for n, people in enumerate(tiers)]
    behind, centers = [*menders, *coordinators], center_parties(step)
    if not (centers and behind):
        return centers or behind
    people = {p.key: replace(p, order=1) for p in _people([centers[0], behind[0]])}
    return [replace(centers[0], people=tuple(people.values())), *centers[1:], *behind[1:]]


def _people(parties: list[Party]) -> list[Contact]:
    return [person for party in parties for person in first_in_order(list(party.people))]


def _mail(step: Step, parties: list[Party], said: Words) -> None:
    for person in _people(parties):
        step.mail(person, said)
