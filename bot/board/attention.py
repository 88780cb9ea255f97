"""What on a mission is waiting for a person, rather than for the clock."""

from collections.abc import Iterator
from typing import Any

from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Ladder, Purpose, by_agency
from bot.flows.model.state import Mission

# Each of these has a reason of its own, or a place of its own on the board.
_TOLD_ELSEWHERE = (Purpose.POSITION, Purpose.SHORTFALL, Purpose.GATE, Purpose.COVER, Purpose.EMERGENCY)


def needs(mission: Mission) -> Iterator[dict[str, Any]]:
    """Gravest first. Each has a `kind`, which needs.html puts into words."""
    if callers := calls_for_help(mission):
        yield {"kind": "help", "names": callers}
    if mission.is_open:
        yield from _of_positions(mission)
    for question in mission.ladders:
        if question.is_wanted and _still_matters(mission, question):
            yield {"kind": "question", "question": question}
    if not mission.is_open or mission.is_winding_down:
        return
    if late := {s.rung.party.name: None for s in mission.held if s.rung.is_working and s.rung.chased}:
        yield {"kind": "overdue", "names": list(late)}
    if mission.expired or mission.warned:
        yield {"kind": "limit"}
    if mission.missing:
        yield {"kind": "missing"}


def calls_for_help(mission: Mission) -> list[str]:
    """The agency behind each that nobody has acknowledged. A wall shows no words, and no person's name."""
    crews = {p.key: slot.rung.party.name for slot in mission.held for p in slot.rung.in_the_field}
    calls = [call.facts for call in mission.ladders_for(Purpose.EMERGENCY) if call.is_wanted]
    return list(dict.fromkeys(call["agency"] or crews.get(call["key"], "") for call in calls))


def in_trouble(mission: Mission) -> dict[int, Ladder]:
    """The latest call for help of each unit that is still out, acknowledged or not, by its position."""
    out = [[slot.ladder.number, slot.rung.ask] for slot in mission.held if slot.rung.stage != "home"]
    calls = mission.ladders_for(Purpose.EMERGENCY)
    return {unit[0]: call for call in calls for unit in call.facts.get("callers", ()) if unit in out}


def standing(mission: Mission) -> str:
    """Its status, unless "filled" would say that units are coming when they are not."""
    if mission.is_open and mission.is_released:
        return "released"
    return "papers" if mission.status == "filled" and mission.owing.waits else mission.status


def _of_positions(mission: Mission) -> Iterator[dict[str, Any]]:
    lines = on_card(mission)
    unfilled = [line.resource for line in lines if line.state == "unfilled" and not line.aside]
    if unfilled := unfilled + ([] if mission.is_released else mission.unmet_calls):
        yield {"kind": "unfilled", "names": unfilled}
    if stuck := {line.agency: None for line in lines if "stuck" in line.reach and not line.until}:
        yield {"kind": "stuck", "names": list(stuck)}
    for gate, held in mission.waits.items():
        if any(each.name == gate and each.approvers for each in mission.rules.gates):
            yield {"kind": "gate", "gate": gate, "names": held, "asked": mission.approver_of(gate)}
    owing = mission.owing
    for slots in by_agency([s for s in mission.held if not s.ladder.gates and owing.awaited([s])]):
        yield {
            "kind": "papers",
            "agency": slots[0].rung.party.name,
            "names": [slot.rung.unit or slot.resource for slot in slots],
            "papers": [mission.rules.papers[name].title for name in owing.awaited(slots)],
        }


def _still_matters(mission: Mission, question: Ladder) -> bool:
    match question.purpose:
        case Purpose.CONFIRM:  # a stand-down that nobody has acknowledged matters most after the end
            return not mission.retired
        case Purpose.NOTICE:  # it has its own ladder to climb first
            return bool(question.exhausted_at) and mission.is_open and not mission.is_released
        case Purpose.CONSENT:
            return mission.is_open and not mission.is_released
        case purpose:
            return mission.is_open and purpose not in _TOLD_ELSEWHERE
