"""Each call as the command that a dispatcher would have typed. The flows decide; this only translates."""

from dataclasses import dataclass, replace
from datetime import timedelta

from bot.board.scope import Footprint, Scope
from bot.engine import commanding
from bot.engine.records import revive
from bot.engine.work import Work
from bot.flows.model.effects import Decision, Words
from bot.flows.model.inputs import Describe, Input
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.opening.requests import new_draft
from bot.flows.permissions import served_by
from bot.handlers.api.models import NewMission, PageAnswer, Problem, Refused, Report, Result, Typed
from bot.language.arguments import Heard, UnitsAndTime
from bot.language.plan_words import KIND, MODE
from bot.language.privacy import redact_fields
from bot.language.utterances import Request
from bot.log import events
from bot.plans import BUILT_IN, Plan
from bot.published import MissionView
from message_templates import Catalog
from store import missions

Reply = tuple[int, Result | Problem]


@dataclass(frozen=True)
class Call:
    work: Work
    actor: Actor
    catalog: Catalog
    number: str = ""  # of the mission in the path

    async def decide(self, mission: Mission, command: Input) -> tuple[Decision, list[Words]]:
        """The decision, and apart from it what it says to the caller."""
        decision = await self.work.decide(mission, command, self.actor)
        said = [message.words for message in decision.messages if message.to.channel == "api"]
        return replace(decision, messages=[m for m in decision.messages if m.to.channel != "api"]), said

    async def mission(self) -> Mission:
        work = self.work
        found = revive(filter(None, [await missions.numbered(work.tx, self.number)]))
        return (await work.load([visible(found, Scope.of(self.actor, work.world)).id]))[0]

    def say(self, mission: Mission, said: list[Words]) -> list[str]:
        common = {"mission": mission, "code": "", "reader": self.actor.key}
        return [self.catalog.say("api", each.template, {**common, **each.values}) for each in said]

    def result(self, mission: Mission, said: list[Words]) -> Result:
        return Result(mission=MissionView.of(mission), replies=self.say(mission, said))

    def agency(self, named: str) -> str:
        """A program gives an exact name. Only people get the benefit of a near one."""
        departments, wanted = self.work.world.directory.of_kind("department"), named.casefold()
        found = [a for a in departments if a.id.casefold() == wanted] or [
            a for a in departments if a.name.casefold() == wanted
        ]
        if len(found) != 1:
            raise Refused(422, f'"{named}" is not the ID or the name of one department.', "agency")
        return found[0].id


async def open_mission(call: Call, body: NewMission) -> Reply:
    """Pages, or else raises and so leaves nothing behind: a program cannot be chased about a draft."""
    work, agency = call.work, call.agency(body.agency)
    if all(each.id != agency for each in served_by(call.actor, work.world)):
        raise Refused(403, f'This token\'s center does not dispatch for "{body.agency}".', "agency")
    _check_names(body, work.world.plan)
    fields = body.model_dump(include={*BUILT_IN, KIND, MODE}, exclude_none=True) | body.details
    draft = new_draft(work.new_id(), work.world, call.actor, agency, body.drill)
    decision, said = await call.decide(
        draft, Describe(Request(redact_fields(fields), go=True, drill=body.drill))
    )
    if not fields.get("location") and "location" in decision.mission.rules.blocking:
        raise Refused(422, "The incident's location is needed.", "location")  # a chief may send it later
    if decision.mission.is_draft:
        read_back = next(each for each in said if each.template == "read_back")
        wrong = [_path(name) for name in _at_fault(read_back) or decision.mission.blocked_by]
        if wrong or not body.confirm:
            doubted = [doubt.get("field", "location") for doubt in read_back.values["doubts"]]
            raise Refused(
                422 if wrong else 409, call.say(decision.mission, [read_back])[0], *(wrong or doubted)
            )
        await work.write(None, decision)
        before = decision.mission
        decision, said = await call.decide(before, Describe(Request(go=True)))
        await work.write(before, decision)
    elif decision.mission.opened_at:
        await work.write(None, decision)
    else:  # the same box at the same place is open already
        return 200, call.result(
            next(each.values["mission"] for each in said if "mission" in each.values), said
        )
    return 201, call.result(decision.mission, said)


def _check_names(body: NewMission, plan: Plan) -> None:
    """A text cannot name what the plan lacks, so the flows never look for that."""
    if body.kind and body.kind not in plan.deployments:
        raise Refused(422, f"The plan's deployments are: {', '.join(plan.deployments)}.", "kind")
    known = plan.deployments.get(body.kind or "", plan.default_deployment).fields
    for name in body.details.keys() - known.keys():
        raise Refused(422, f"The plan's own fields are: {', '.join(known) or 'none'}.", f"details.{name}")


def _at_fault(read_back: Words) -> list[str]:
    said = read_back.values
    troubles = [each.get("field", MODE if each["kind"] == "mode" else "needs") for each in said["troubles"]]
    return [name for name in ("box", "needs") if said.get(name)] + troubles


def _path(field: str) -> str:
    return field if field in NewMission.model_fields else f"details.{field}"


async def answer_page(call: Call, body: PageAnswer) -> Reply:
    return await _give(call, Heard("heard", text=call.agency(body.agency), agrees=body.answer == "yes"), body)


async def report_status(call: Call, body: Report) -> Reply:
    return await _give(call, UnitsAndTime(body.status), body)


async def give_command(call: Call, body: Typed) -> Reply:
    """A command that has no reply of its own is answered with its lines in the log."""
    command = commanding.Command(body.text, (await call.mission()).id)
    outcome = await commanding.give(call.work, call.actor, command)
    replies = [text for _, text in outcome.replies] or outcome.lines(call.catalog)
    if outcome.verdict == "done":
        return 200, Result(mission=MissionView.of(await call.mission()), replies=replies)
    at_fault = ["text"] if outcome.verdict == "ambiguous" else []
    return commanding.STATUS[outcome.verdict], Problem.of("\n".join(replies) or "Not understood.", *at_fault)


async def _give(call: Call, args: UnitsAndTime, body: PageAnswer | Report) -> Reply:
    """A refusal is returned, not raised: a yes that came too late must still be logged and stood down."""
    work = call.work
    mission = await call.mission()
    if beyond := [number for number in body.positions if number > len(mission.positions)]:
        raise Refused(422, f"Mission {mission.number} has no position {beyond[0]}.", "positions")
    args = replace(
        args,
        positions=tuple(dict.fromkeys(body.positions)),
        units=tuple(dict.fromkeys(unit.upper().replace(" ", "").replace("-", "") for unit in body.units)),
        span=None if body.eta_minutes is None else timedelta(minutes=body.eta_minutes),
    )
    decision, said = await call.decide(mission, args)
    await work.write(mission, decision)
    is_taken = any(isinstance(entry.event, events.Committed | events.Updated) for entry in decision.events)
    in_vain = [
        entry for entry in decision.events if isinstance(entry.event, events.TooLate | events.Disputed)
    ]
    if is_taken or not (decision.refusals or in_vain):
        return 200, call.result(decision.mission, said)
    why = [each for _, each in decision.refusals] or [Words(f"log.{e.kind}", e.facts) for e in in_vain]
    kind = decision.refusals[0][0] if decision.refusals else "conflict"
    at_fault = ["units" if body.units else "positions"] if kind == "ambiguous" else []
    return commanding.STATUS[kind], Problem.of(" ".join(call.say(decision.mission, why)), *at_fault)


def visible(found: list[Mission], scope: Scope) -> Mission:
    """Another area's mission is as good as none."""
    for mission in found:
        if scope.sees(Footprint.of(mission)):
            return mission
    raise Refused(404, "This token's area has no such mission.", "id")
