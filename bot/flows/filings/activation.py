"""What an activation order says besides the request's own details. The text and the PDF both read this."""

from typing import Any

from bot.flows.model.rungs import Slot
from bot.flows.recipients import holders_of
from bot.flows.step import Step
from bot.language.phones import phone_in


def order_for(step: Step, slots: list[Slot]) -> dict[str, Any] | None:
    """For one agency's units. Nothing for cover, or under rules that have no activation order."""
    mission, plan, party = step.mission, step.world.plan, slots[0].rung.party
    if not (rules := mission.rules.activation_order) or slots[0].ladder.destination.is_cover:
        return None
    assert mission.ends_at is not None and slots[0].rung.leave_by is not None
    number, chief = mission.fields.get(rules.number) or mission.number, mission.chief
    has_leader = any(position.leads and not position.verdict for position in mission.positions)
    coordinators = {
        person.name: person.mobile or person.landline
        for role in plan.coordinators
        for area in (mission.requester.area, party.area)
        for person in holders_of(step.world, role, area)
    }
    return {
        "number": number,
        "area": party.area,
        "markings": [rules.marked(number, party.id, slot.rung.unit) for slot in slots],
        "leave_by": slots[0].rung.leave_by.isoformat(),
        "until": mission.ends_at.isoformat(),
        # The requester answers for a staging area whose manager has no phone on record.
        "contact": []
        if phone_in(mission.fields.get("officer", ""))
        else [chief.name, chief.mobile or chief.landline],
        "has_book": not has_leader or any(slot.ladder.leads for slot in slots),
        "coordinators": coordinators,
    }
