"""What on a mission is waiting for a person, rather than for the clock."""

from collections.abc import Iterator
from typing import Any

from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission


def needs(mission: Mission) -> Iterator[dict[str, Any]]:
    """Gravest first. Each has a `kind`, which the mission's tile puts into words."""
    lines = on_card(mission) if mission.is_open else ()
    unfilled = [line.resource for line in lines if line.state == "unfilled" and not line.aside]
    if unfilled := unfilled + (mission.unmet_calls if mission.is_open else []):
        yield {"kind": "unfilled", "names": unfilled}
    if stuck := {line.agency: None for line in lines if "stuck" in line.reach and not line.until}:
        yield {"kind": "stuck", "names": list(stuck)}
    for gate, held in mission.waits.items() if mission.is_open else ():
        if any(each.name == gate and each.approvers for each in mission.rules.gates):
            yield {"kind": "gate", "gate": gate, "names": held, "asked": mission.approver_of(gate)}
    for question in mission.ladders:
        # Shortfalls and gates are told above, and a notice has its own ladder to climb first.
        is_routine = question.purpose in (
            Purpose.POSITION,
            Purpose.SHORTFALL,
            Purpose.GATE,
            Purpose.COVER,
        ) or (question.purpose is Purpose.NOTICE and not question.exhausted_at)
        # A stand-down that nobody has acknowledged matters most once the mission has ended.
        is_live = mission.is_open or (question.purpose is Purpose.CONFIRM and not mission.retired)
        if is_live and question.is_wanted and not is_routine:
            yield {"kind": "question", "question": question}
    if not mission.is_open:
        return
    if late := {s.rung.party.name: None for s in mission.held if s.rung.is_working and s.rung.chased}:
        yield {"kind": "overdue", "names": list(late)}
    if mission.expired or mission.warned:
        yield {"kind": "limit"}
    if mission.missing:
        yield {"kind": "missing"}
