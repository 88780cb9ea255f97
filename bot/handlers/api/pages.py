"""A page that a dispatch system posts. It pages nobody: it is put to a person as a draft."""

from typing import Literal

from bot.engine.intake import LONGEST_TEXT
from bot.flows.lookup import Context, Received, mission_links
from bot.flows.model.state import Mission
from bot.flows.routing import Routing, forwarded
from bot.handlers.api.acts import Call
from bot.handlers.api.models import PageResult, Refused
from bot.language.privacy import redact
from bot.language.utterances import DispatchPage, Remark

_MOST_READ = 6000  # characters; what follows is a call's long log

Status = Literal["draft", "updated", "repeated", "passed on"]


async def take_page(call: Call, text: str) -> tuple[int, PageResult]:
    work, text = call.work, redact(text.strip()[:_MOST_READ])
    if not text:
        raise Refused(422, "There is no text in that page.", "body")
    page = forwarded.as_posted(text, call.actor, work.world)
    received = Received(call.actor, text[:LONGEST_TEXT], page or Remark())
    routing = Routing(
        received, Context(work.new_id(), await work.linked(mission_links(received, work.world))), work.world
    )
    forwarded.post(routing)
    (given,) = routing.instructions
    decision, said = await call.decide(given.mission, given.command)
    await work.write(None if given.is_new else given.mission, decision)
    mission = next((each.values["mission"] for each in said if "mission" in each.values), decision.mission)
    status: Status = "updated" if decision.events and not given.is_new else "repeated"
    if mission.is_blank:
        status = "passed on"
    elif given.is_new and mission.is_draft:
        status = "draft"
    return 202 if status in ("draft", "passed on") else 200, _result(status, mission, page)


def _result(status: Status, mission: Mission, page: DispatchPage | None) -> PageResult:
    return PageResult(
        status=status,
        incident_number=page.number if page and not page.number.startswith(forwarded.UNNUMBERED) else None,
        mission=mission.number or None,
        agency=mission.requester.name if mission.requester.id and not mission.is_blank else None,
        **{name: mission.fields.get(name) for name in ("box", "incident", "location", "channel")},
        needed=mission.blocked_by if mission.is_draft else [],
    )
