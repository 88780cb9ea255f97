"""The details of an open mission: those marked "to follow", and corrections."""

from bot.directory.destinations import cover_of
from bot.flows.model.covers import on_cover
from bot.flows.model.inputs import Amend
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.opening import kinds
from bot.flows.recipients import alert_dispatch, tell_chief, tell_units
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import moving, orders
from bot.language import places
from bot.language.code_words import HIDDEN
from bot.log import events
from bot.plans import Field, Plan

_CHASES = 3
_DESTINATIONS: tuple[Field, ...] = ("location", "staging")


def amend(step: Step, actor: Actor, command: Amend) -> None:
    mission, request = step.mission, command.request
    if not mission.is_open:
        raise Refusal("request.over")
    before = mission.report_at, mission.assembly
    vetted, troubles = kinds.vet(step, actor, request.fields)
    fixed = ("box", "needs", "agency")
    given = {
        name: value
        for name, value in vetted.items()
        if name not in fixed and value != mission.fields.get(name)
    }
    # Words picked out of a sentence may fill a gap, but only a plain correction turns units around.
    changes: dict[Field, str] = {
        name: value
        for name, value in given.items()
        if request.terse or name in mission.rules.fields or not mission.fields.get(name)
    }
    if mission.report_at != before[0]:
        _reschedule(step)
    if request.loose or changes != given:
        step.log(events.Note(text=command.text))
    if changes:
        redirects = (
            any(mission.fields.get(name) for name in _DESTINATIONS if name in changes)
            or (mission.report_at, mission.assembly) != before
        )
        mission.fields |= changes
        note_doubts(step)
        step.log(events.Amended(fields=changes))
        if mission.is_cover and "location" in changes:
            moving.restation(step, on_cover(mission.positions), cover_of(changes["location"]))
        unshown = [name for name, extra in mission.rules.fields.items() if not extra.in_orders]
        if passed_on := [name for name in changes if name not in (*unshown, "chief")]:
            orders.update(step, passed_on, redirects)
        if not mission.missing:
            mission.chase_at = None
        said = words(
            "details.taken",
            changed=list(changes),
            doubts=list(doubts_about(changes, step.world.plan).values()),
        )
        tell_chief(step, said)
        if not step.replied:
            step.reply(said)
    if troubles:
        step.reply(words("details.refused", troubles=troubles))
    elif not (changes or command.remarks) or changes != given:
        step.reply(words("details.unchanged", unsure={n: v for n, v in given.items() if n not in changes}))
    if command.remarks:
        _pass_on(step, actor, command.remarks)


def remark(mission: Mission, said: str) -> None:
    mission.remarks = "; ".join(dict.fromkeys(filter(None, f"{mission.remarks}; {said}".split("; "))))


def _pass_on(step: Step, actor: Actor, said: str) -> None:
    """Units under orders hear it now. The others read it on their page or in their orders."""
    remark(step.mission, said)
    step.log(events.Note(said, relayed=True))
    slots = step.mission.concerned(step.mission.under_orders, said)
    tell_units(step, slots, words("team_message", who=actor.name, text=said), but_actor=True)
    step.reply(words("details.remarked", said=said))


def _reschedule(step: Step) -> None:
    """All that was timed from the old time to report is timed from the new one."""
    mission = step.mission
    assert mission.report_at is not None
    mission.timers.pop("reminder", None)
    if not any(slot.rung.stage == "staged" for slot in mission.held):
        mission.ends_at, mission.warned = mission.report_at + mission.rules.time_limit, False
    for slot in mission.held:
        if slot.rung.ordered and not slot.ladder.relieves:
            orders.expect_next(step, slot)


def chase(step: Step) -> None:
    """Has dispatch get what the chief left out, and reminds it twice."""
    mission = step.mission
    mission.chase_at = None
    if mission.missing:
        mission.chases += 1
        alert_dispatch(step, words("details.chase"))
        if mission.chases < _CHASES:
            mission.chase_at = step.now + mission.rules.waits.chase


def note_doubts(step: Step) -> None:
    """A point that the chief stands by still goes out as typed, but no map leads a crew to it."""
    fields = step.mission.fields
    doubts = doubts_about(fields, step.world.plan).values()
    step.mission.unmapped = [fields[str(doubt["field"])] for doubt in doubts]


def doubts_about(fields: dict[Field, str], plan: Plan) -> dict[str, dict[str, object]]:
    """The places that a map would misplace, each under a key that changes with the place."""
    doubts: dict[str, dict[str, object]] = {}
    for name in _DESTINATIONS:
        typed = fields.get(name, "")
        if HIDDEN in typed:
            doubts[f"{name} {typed}"] = {"kind": "withheld", "field": name}
        try:
            point = places.find(typed)
        except places.PlaceError as error:
            doubts[f"{name} {typed}"] = {"kind": "unreadable", "field": name, "reason": str(error)}
        else:
            if point and plan.bounds and (kind := places.doubt(point, plan.bounds)):
                doubts[f"{name} {typed}"] = {"kind": kind, "field": name, "state": plan.state}
    return doubts
