"""Who is coming and how to ring them, for a team's leader and the staging officer."""

from dataclasses import replace

from bot.directory.model import Contact
from bot.flows.model.covers import at_the_incident
from bot.flows.model.positions import PositionView, mark_of, on_card
from bot.flows.model.rungs import Slot
from bot.flows.model.state import Mission
from bot.flows.recipients import has_twin, people_asked, staging_officer
from bot.flows.step import Step, words
from bot.log import events

TIMER = "roster"
_EVERY_TEAM = 0


def brief(step: Step, is_overdue: bool = False) -> None:
    """One roster, once the team is settled. A team that is slow to fill, or on the move, gets it so far."""
    mission = step.mission
    coming = at_the_incident(mission.under_orders) if mission.is_open else []
    is_saved_up = False
    for person, led in _readers(mission, coming):
        team = [slot for slot in coming if led & {_EVERY_TEAM, slot.ladder.team_turn}]
        roster = roster_of(mission, team)
        summary = "; ".join(f"{line.number} {line.agency} {line.unit} {phone}" for line, phone in roster)
        had = mission.briefed.get(person.key)
        is_news = had is None or not set(summary.split("; ")) <= set(had.split("; "))
        has_lost = had not in (None, summary) and step.logged(events.GaveBack)
        filling = mission.status == "filling" and any(
            p.is_wanted and not p.exhausted_at and led & {_EVERY_TEAM, p.team_turn} for p in mission.positions
        )
        is_moving = had is None and any(slot.rung.stage in ("enroute", "staged") for slot in team)
        if has_lost or (is_news and (not filling or is_moving or is_overdue)):
            mission.briefed[person.key] = summary
            others = [(line, phone) for line, phone in roster if phone != person.mobile]
            said = words("roster", roster=others or roster, filling=filling, has_twin=has_twin(step))
            step.tell(person, said, insist=False)
        else:
            is_saved_up |= is_news
    if is_saved_up:
        mission.timers.setdefault(TIMER, step.now + mission.rules.waits.straggler)
    else:
        mission.timers.pop(TIMER, None)


def brief_so_far(step: Step) -> None:
    brief(step, is_overdue=True)


def roster_of(mission: Mission, slots: list[Slot]) -> list[tuple[PositionView, str]]:
    phones = [next((p.mobile or p.landline for p in _phones(mission, slot)), "") for slot in slots]
    return list(zip(lines_of(mission, slots), phones, strict=True))


def lines_of(mission: Mission, slots: list[Slot]) -> list[PositionView]:
    card = on_card(mission)
    return [replace(card[s.ladder.number - 1], mark=mark_of(mission, s.ladder, s.rung)) for s in slots]


def _readers(mission: Mission, coming: list[Slot]) -> list[tuple[Contact, set[int]]]:
    """Each with the teams that concern them."""
    readers: dict[str, tuple[Contact, set[int]]] = {}
    for slot in coming:
        turn = slot.ladder.team_turn
        team = [s for s in coming if turn in (_EVERY_TEAM, s.ladder.team_turn)] if slot.ladder.leads else []
        if len({each.rung.party.id for each in team}) > 1:  # a convoy
            for person in _phones(mission, slot):
                readers.setdefault(person.key, (person, set()))[1].add(turn)
    if coming and (officer := staging_officer(mission)):
        readers[officer.key] = officer, {_EVERY_TEAM}
    return list(readers.values())


def _phones(mission: Mission, slot: Slot) -> list[Contact]:
    """Who to ring about a unit: its crew, or else whoever said yes, or else whoever was paged."""
    asked = people_asked([mission.ask_of(slot.rung)])
    return [slot.rung.crew] if slot.rung.crew else [p for p in asked if p.key == slot.rung.by] or asked[:1]
