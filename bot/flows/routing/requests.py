"""A request's words may start a draft, correct one, or add to a mission that is open."""

from dataclasses import replace

from bot.directory.naming import bare
from bot.flows.lookup import Incoming, named, one_of
from bot.flows.model import inputs
from bot.flows.model.rungs import NO_YES, Ladder
from bot.flows.model.state import Mission
from bot.flows.opening import repeats
from bot.flows.opening.requests import IDENTITY, new_draft
from bot.flows.routing import drafts, own_words, remarks
from bot.flows.step import words
from bot.language.arguments import Add
from bot.language.plan_words import KIND, MODE
from bot.language.utterances import Request
from bot.plans import Field


def route(text: Incoming, request: Request) -> None:
    fields, draft = request.fields, text.draft
    stands_alone = _is_whole(request) or fields.keys() >= {"incident", "location"}
    if request.mission and stands_alone and not named(text.open, request.mission):
        # The number is mistyped or another system's. Either way the request is read back, not lost.
        text.reply(words("no_such_mission", about=request.mission))
        request = replace(request, mission="", go=False)
    if short := one_of(_escalated_by(text, request), "amend"):
        _escalate(text, short[0], request)
    elif about := one_of(_amended_by(text, request), "amend"):
        more = Add("add", text=fields["needs"]) if "needs" in fields else None
        text.instruct(about[0], more or inputs.Amend(request, text.received.text))
    elif request.mission:
        text.reply(words("no_such_mission", about=request.mission))
    elif not draft and repeats.take_as_change(text, request):
        return
    elif draft and draft.draft and draft.draft.adds and request == Request(go=True):
        if not repeats.decide_if_new(text, is_new=False):
            text.instruct(draft, inputs.Describe(request))
    elif draft and request.drill and not draft.drill:
        text.reply(words("draft.in_the_way", draft=draft))
    elif draft and not (text.is_mine(draft) and _starts_afresh(draft, request)):
        text.instruct(draft, inputs.Describe(request))
    elif not fields and not request.drill:
        _go_with_no_draft(text)
    elif text.sender.chief_of or "agency" in fields or (_is_whole(request) and text.received.addressed):
        if fields.keys() & {"box", "needs"} or not own_words.overhear(text):
            drafts.start(text, request)
    else:
        remarks.route(text, could_fill=False)


def answer_question(text: Incoming, agrees: bool) -> bool:
    """Takes a YES or NO to the plan's question, once the read-back has put it. False if it has not."""
    draft = text.draft
    if not (draft and draft.question and draft.blocked_by == [draft.question]):
        return False
    yes, no, *_ = draft.rules.fields[draft.question].choices
    text.instruct(draft, inputs.Describe(Request({draft.question: yes if agrees else no}, go=agrees)))
    return True


def _escalated_by(text: Incoming, request: Request) -> list[Mission]:
    """A deployment's name by itself sends what an open mission could not fill that way."""
    if text.draft or KIND not in request.fields or request.fields.keys() & {"needs", "incident", "location"}:
        return []
    meant = named(text.open, request.mission or request.fields.get("box", ""))
    return [m for m in meant if m.rules.escalates_to == request.fields[KIND] and _unfilled(m)]


def _escalate(text: Incoming, mission: Mission, request: Request) -> None:
    unfilled = _unfilled(mission)
    draft = new_draft(text.context.new_id, text.world, text.sender, mission.requester.id, mission.drill)
    draft.chief, draft.remarks = mission.chief, mission.remarks
    issued = [name for name, extra in mission.rules.fields.items() if extra.set_by or extra.issued_as]
    known = {name: value for name, value in mission.fields.items() if name not in ("box", *issued)}
    if mission.rules.mode in text.world.plan.deployments[request.fields[KIND]].modes:
        known[MODE] = mission.rules.mode
    known |= {} if draft.author == draft.chief.key else {"chief": known.get("chief", mission.chief.name)}
    given = {name: value for name, value in request.fields.items() if name != "box"}
    draft.needs = [position.title for position in unfilled]
    draft.asked_last = sorted({rung.party.id for position in unfilled for rung in position.rungs_in(*NO_YES)})
    known.pop("needs", None)
    text.instruct(
        mission, inputs.Escalate(tuple(position.number for position in unfilled), request.fields[KIND])
    )
    text.instruct(draft, inputs.Describe(Request(known | given, go=True)), is_new=True)


def _unfilled(mission: Mission) -> list[Ladder]:
    """Those for which nobody is left to ask, or whose kind of request is itself in question."""
    declared = {gate.name for gate in mission.rules.gates if gate.when in ("declaration", "not opted in")}
    wanted = (p for p in mission.positions if p.is_wanted and not p.destination.is_cover)
    return [p for p in wanted if (p.exhausted_at or declared & set(p.gates))]


def _amended_by(text: Incoming, request: Request) -> list[Mission]:
    """The open missions whose details this could be, if it is not the start of a request."""
    fields, thread = request.fields, text.context.thread
    if request.mission:
        return named(text.open, request.mission)
    if request.alarm:
        return []
    if not fields.keys() - {"box"} or request.drill or fields.keys() & {"agency", KIND, MODE}:
        return []
    if thread and fields.get("box", thread.box) == thread.box:
        # Between dispatchers, "maybe we send 2 engines" adds none.
        return text.open if (fields.keys() == {"needs"} and request.terse) or "needs" not in fields else []
    if fields.keys() & {"incident", "needs"} or fields.keys() >= {"box", "location"}:
        return []
    if "box" in fields:
        same_as_draft = text.draft and bare(text.draft.box) == bare(fields["box"])
        return [] if same_as_draft else named(text.open, fields["box"])
    if text.draft:
        return []
    lacking = [mission for mission in text.open if not any(mission.fields.get(name) for name in fields)]
    # With a GO at its end, a piece that fills no gap is the second half of a new request.
    return [] if request.go and not lacking else text.open


def _is_whole(request: Request) -> bool:
    given = request.fields.keys()
    return bool(given & {"box", "needs"} and given & {"incident", "location"})


def _starts_afresh(draft: Mission, request: Request) -> bool:
    """Other resources for another place are another request, not a correction."""
    if draft.drill and not request.drill:
        # A drill that was left lying must not turn the next real fire into one.
        is_left = bool(draft.draft and draft.draft.handed_over and request.fields.keys() & set(IDENTITY))
        return is_left or (_is_whole(request) and bool(draft.asked_for))
    if not _is_whole(request):
        return False

    def differs(*names: Field) -> bool:
        old, new = (
            bare("".join(each.get(name, "") for name in names)) for each in (draft.fields, request.fields)
        )
        return bool(old and new) and old != new

    return differs("agency") or (differs("location") and differs("box", "needs"))


def _go_with_no_draft(text: Incoming) -> None:
    if mine := [mission for mission in text.open if text.is_mine(mission)]:
        text.instruct(mine[-1], inputs.Status(repeat=True))
    else:
        text.expected("nothing_to_send")
