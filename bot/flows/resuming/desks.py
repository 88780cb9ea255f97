"""A center's screen has opened. It is given whatever it would have been asked, had it been there before."""

from collections.abc import Callable, Iterable

from bot.flows.asking import ladder, reach
from bot.flows.model.people import Center, Party
from bot.flows.model.rungs import Ladder, Purpose, Rung
from bot.flows.model.state import Mission
from bot.flows.step import Step

_FOR_ANY_CENTER = (Purpose.UNREAD, Purpose.EMERGENCY, Purpose.TROUBLE)

Askers = Callable[[Step, Ladder], Iterable[Party]]


def concerns(mission: Mission, center: str) -> bool:
    is_waiting = any(each.is_wanted for each in mission.ladders) and not (mission.upkeep or mission.retired)
    centers = [*mission.centers, *(ask.party.center for ask in mission.asks)]
    return is_waiting and any(each and each.id == center for each in centers)


def catch_up(step: Step, center: Center, would_ask: Askers) -> None:
    """No ladder is slowed by it: the screen joins the asks that have been made."""
    mission = step.mission
    is_dispatch = bool(mission.dispatch and mission.dispatch.id == center.id)
    for ask in mission.asks:
        is_unsettled = ask.purpose is not Purpose.POSITION and mission.ladders[ask.ladders[0]].is_wanted
        if _is_of(ask.party, center) and (ask.ended_at is None or is_unsettled):
            reach.show(step, ask, center)
        if is_dispatch and reach.needs_radio(ask) and any(route.leg == "dispatch" for route in ask.routes):
            reach.show(step, ask, center, by_radio=True)
    if any(each.id == center.id for each in mission.centers):
        for question in mission.ladders:
            if question.is_wanted and question.purpose is not Purpose.POSITION:
                _join(step, center, question, list(would_ask(step, question)))


def _join(step: Step, center: Center, question: Ladder, parties: list[Party]) -> None:
    """For a center that was left off a question's ladder because it could not be reached."""
    place = next((index for index, party in enumerate(parties) if _is_of(party, center)), None)
    is_meant = place is not None or question.purpose in _FOR_ANY_CENTER
    is_on_it = any(rung.party.id == center.id for rung in question.rungs)
    if is_on_it or not is_meant:
        return
    party = Party(center.id, center.name, center=center)
    asks = [step.mission.ask_of(rung) for rung in question.rungs if rung.ask is not None]
    from_there = {each.id for each in parties[place:]} if place is not None else None
    if not asks:
        ladder.summon(step, [question], party)
    elif from_there is None or question.exhausted_at or any(ask.party.id in from_there for ask in asks):
        reach.show(step, asks[-1], center)
    else:  # its turn is yet to come
        ids = [rung.party.id for rung in question.rungs]
        before = next((index for index, each in enumerate(ids) if each in from_there), len(ids))
        question.rungs.insert(before, Rung(party))


def _is_of(party: Party, center: Center) -> bool:
    return bool(party.center and party.center.id == center.id)
