"""Plain words once wheels are rolling: a unit's progress or breakdown, and a new staging area or channel.

Each function returns False if the text is none of these.
"""

from dataclasses import replace
from datetime import timedelta

from bot.flows.answering.units import as_held
from bot.flows.lookup import Asked, Incoming, named, one_of
from bot.flows.model import inputs
from bot.flows.model.rungs import STAGES, Purpose, Slot
from bot.flows.model.state import Mission
from bot.flows.permissions import own_units
from bot.flows.routing import command_words
from bot.flows.step import words
from bot.language import boxes
from bot.language.arguments import Arguments, UnitsAndTime
from bot.language.emergencies import is_emergency
from bot.language.redirections import read_redirection
from bot.language.reports import Report, read_report
from bot.language.tidying import fold
from bot.language.utterances import Answer, Request, Unclear

_STANDS_DOWN = ("recall", "release")


def report(text: Incoming) -> bool:
    out = {m.id: slots for m in text.missions if m.is_open and (slots := _out_on(text, m))}
    missions = [mission for mission in text.missions if mission.id in out]
    changes = [(m, ask) for m, ask in text.questions("acknowledgement") if ask.purpose is Purpose.CONFIRM]
    if not (missions or changes) or text.open:
        return False
    typed, held = text.received.text, [slot for slots in out.values() for slot in slots]
    staging = " ".join(mission.fields.get("staging", "") for mission in missions)
    told = read_report(typed, " ".join(slot.rung.party.name for slot in held), staging)
    units = as_held(told.units, held)
    is_of_another = all(slot.rung.unit for slot in held) and not set(units) <= {s.rung.unit for s in held}
    if is_emergency(typed) and told.trouble != "out":
        return False
    if text.unanswered_pages() and not (units and held and not is_of_another):
        if told.progress == ("enroute",) and held and not units:
            return _enroute_or_yes(text)
        if not told.progress or is_of_another:
            return False
    acknowledged = _acknowledge(text, told, changes)
    if named_one := [m for m in missions if any(slot.rung.unit in units for slot in out[m.id])]:
        missions = named_one
    acted = bool(missions) and not is_of_another and _act(text, replace(told, units=units), missions)
    if acknowledged and not acted and told.says_more:
        text.instruct(changes[0][0], inputs.Note(typed, quiet=True))
    return acknowledged or acted


def _enroute_or_yes(text: Incoming) -> bool:
    """With one unit out and a page for another, "on our way" may be either."""
    said = text.received.utterance
    if isinstance(said, Unclear) and said.code:
        return False
    text.reply(words("enroute_or_yes", asked=text.listed(text.unanswered_pages())))
    return True


def _acknowledge(text: Incoming, report: Report, changes: list[Asked]) -> bool:
    """ "10-4, returning" answers a stand-down as well as ACK does."""
    if len(changes) != 1:
        return False
    mission, ask = changes[0]
    turns_back = {"returning", "home"} & set(report.progress)
    if report.copies or (turns_back and mission.ladders[ask.ladders[0]].title in _STANDS_DOWN):
        text.instruct(mission, inputs.Respond(ask.id, Answer("ack")))
        return True
    return False


def _act(text: Incoming, report: Report, missions: list[Mission]) -> bool:
    if not (report.trouble or report.progress):
        return False
    (mission,) = one_of(
        [m for m in missions if not m.drill] or missions, "unable" if report.trouble else "enroute"
    )
    slots = _out_on(text, mission)
    units = as_held(report.units, slots)
    slots = [slot for slot in slots if slot.rung.unit in units] or slots
    note = inputs.Note(text.received.text, quiet=True)
    if report.trouble:
        if not (working := [slot for slot in slots if slot.rung.is_working]):
            return False
        ask = mission.ask_of(working[0].rung)
        text.instruct(mission, note)
        if report.trouble == "out":
            text.instruct(mission, inputs.Respond(ask.id, Answer("unable", units=units)))
        else:
            text.instruct(mission, inputs.Query(ask.id, "unable"))
        return True
    if not (stage := _next_stage(report, slots)):
        return False
    span = None if report.eta is None else timedelta(minutes=report.eta)
    text.instruct(mission, UnitsAndTime(stage, units=units, span=span, time=report.arrival))
    if report.says_more:
        text.instruct(mission, note)
    return True


def _next_stage(report: Report, slots: list[Slot]) -> str:
    """The furthest that it claims, if that is news. A unit that has yet to arrive is not home."""
    now = min(STAGES.index(slot.rung.stage) for slot in slots)
    has_been = any(slot.rung.stage in ("staged", "released") for slot in slots)
    claimed = [s for s in STAGES if s in report.progress and (s != "home" or has_been)]
    has_a_time = report.eta is not None or report.arrival is not None
    is_news = claimed and (STAGES.index(claimed[-1]) > now or has_a_time or not report.says_more)
    return claimed[-1] if is_news else ""


def back_in_service(text: Incoming) -> bool:
    """ "Back in service" from a released unit is HOME, as well as IN."""
    said = text.received.utterance
    assert isinstance(said, Arguments)
    slots = [slot for mission in text.missions if mission.is_open for slot in _out_on(text, mission)]
    if (
        not slots
        or any(slot.rung.stage != "released" for slot in slots)
        or len(text.received.text) <= len("in")
    ):
        return False
    command_words.route(text, UnitsAndTime("home"))
    return not text.world.directory.is_out(slots[0].rung.party.id, slots[0].ladder.title)


def _out_on(text: Incoming, mission: Mission) -> list[Slot]:
    return [slot for slot in own_units(text.sender, mission) if slot.rung.stage != "home"]


def redirection(text: Incoming) -> bool:
    said, typed = text.received.utterance, text.received.text
    given = said.fields if isinstance(said, Request) else {}
    is_another_fire = given.keys() & {"box", "needs", "agency"} or given.keys() >= {"incident", "location"}
    is_labelled = (
        isinstance(said, Request) and said.terse and (":" in typed or given.keys() - {"staging", "channel"})
    )
    if not text.open or text.draft or is_another_fire or is_labelled:
        return False
    change = read_redirection(typed)
    number = next((found for *_, found in boxes.find_missions(fold(typed))), "")
    if not (change.fields and (missions := one_of(named(text.open, number), "amend"))):
        return False
    mission = missions[0]
    gaps = {name: given[name] for name in ("officer", "radio_id") if name in given and not mission.has(name)}
    text.instruct(mission, inputs.Amend(Request(gaps | change.fields), typed))
    if change.says_more:
        text.instruct(mission, inputs.Note(typed, quiet=True))
    return True
