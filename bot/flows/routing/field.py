"""Plain words once wheels are rolling: a unit's progress or breakdown, and a new staging area or channel.

Whatever else is said there goes to the other side as it was typed. A function that returns False has left
the text for others to take.
"""

import re
from dataclasses import replace
from datetime import timedelta

from bot.flows import commands
from bot.flows.answering.units import arrival, as_held
from bot.flows.asking import crews
from bot.flows.commands.rows import OnMission
from bot.flows.lookup import Asked, Incoming, named, one_of
from bot.flows.model import inputs
from bot.flows.model.rungs import STAGES, Purpose, Slot
from bot.flows.model.state import Mission
from bot.flows.permissions import UNIT, led_by, own_units
from bot.flows.routing import command_words, remarks
from bot.flows.step import words
from bot.language import boxes, cautions
from bot.language.arguments import Arguments, Quoted, UnitsAndTime
from bot.language.emergencies import is_emergency
from bot.language.messages import asks_outright, sounds_like_stopping
from bot.language.redirections import read_redirection
from bot.language.reports import Report, read_report
from bot.language.revisions import read_revision
from bot.language.tidying import fold
from bot.language.utterances import Answer, Request, Unclear

_FOR_THE_CHIEF = re.compile(r"\btell (?:the )?(?:chief|command|ic|dispatch|staging|them)\b")
_STANDS_DOWN = ("recall", "release")
_WISHES = (
    "add",
    "ask",
    "ask next",
    "drop",
    "extend",
    "release",
    "relief",
    "tell",
    "upgrade",
)  # which the chief may grant


def report(text: Incoming) -> bool:
    out = {m.id: slots for m in text.missions if m.is_open and (slots := _out_on(text, m))}
    missions = [mission for mission in text.missions if mission.id in out]
    changes = [(m, ask) for m, ask in text.questions("acknowledgement") if ask.purpose is Purpose.CONFIRM]
    if not (missions or changes) or text.incidents:
        return False
    typed, held = text.received.text, [slot for slots in out.values() for slot in slots]
    staging = " ".join(mission.fields.get("staging", "") for mission in missions)
    told = read_report(typed, " ".join(slot.rung.party.name for slot in held), staging)
    units = as_held(told.units, held)
    is_of_another = all(slot.rung.unit for slot in held) and not set(units) <= {s.rung.unit for s in held}
    if is_emergency(typed) and not told.trouble:
        told = replace(told, progress=tuple(s for s in told.progress if s in ("staged", "home")))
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


def revision(text: Incoming) -> bool:
    """A new ETA or head count. Where it could be for a page, or for either of two units, it is left."""
    typed = text.received.text
    out = [(m, s) for m in text.missions if m.is_open for s in _out_on(text, m) if s.rung.is_working]
    if not out or text.incidents or is_emergency(typed) or not (said := read_revision(typed)):
        return False
    units = as_held(said.units, [slot for _, slot in out])
    is_asked = text.unanswered_pages() or text.questions("acknowledgement") or text.questions("decision")
    if not set(units) <= {slot.rung.unit for _, slot in out} or (is_asked and not units):
        return False
    meant = [(mission, slot) for mission, slot in out if not units or slot.rung.unit in units]
    if said.eta is not None or said.arrival:
        meant = [(mission, slot) for mission, slot in meant if slot.rung.stage != "staged"]
    if len({(mission.id, slot.rung.party.id) for mission, slot in meant}) != 1:
        return False
    if said.people and meant[1:]:
        remarks.pass_on(text, quiet=False)
        return True
    mission, zone = meant[0][0], text.world.plan.zone_of(meant[0][1].rung.party.area)
    eta = arrival(Answer("yes", eta=said.eta, arrival=said.arrival), text.now, zone)
    text.instruct(mission, inputs.Revise(tuple(slot.ladder.number for _, slot in meant), eta, said.people))
    if said.says_more:
        text.instruct(mission, inputs.Note(typed, quiet=True))
    return True


def more_hands(text: Incoming) -> bool:
    """ "Got 3 now", from an agency whose one yes fell short of the minimum crew, is a second yes."""
    pages, typed = text.holdings(), text.received.text
    slots = [s for m, ask in pages for s in m.slots(ask) if s.rung.is_working or s.rung.terms]
    if len(slots) != 1 or text.incidents or text.unanswered_pages():
        return False
    (mission, ask), (_, position, rung) = pages[0], slots[0]
    is_short = 0 < (rung.people or 0) < crews.minimum(mission, position, text.world.plan)
    if rung.is_working or not is_short or not (said := read_revision(typed, is_of_the_crew=True)):
        return False
    if said.says_more or not said.people or not set(as_held(said.units, slots)) <= {rung.unit}:
        return False
    yes = Answer("yes", letters=(slots[0].letter,), people=said.people, eta=said.eta, arrival=said.arrival)
    text.instruct(mission, inputs.Respond(ask.id, yes, text=typed))
    return True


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


def command(text: Incoming, args: Arguments) -> bool:
    """A unit's words that happen to read as a command for something else."""
    if isinstance(args, UnitsAndTime) and args.word == "home" and _turned_back(text, args):
        return True
    missions = [mission for mission in text.missions if mission.is_open and _out_on(text, mission)]
    if not missions or text.incidents:
        return False
    slots, row = (
        [slot for mission in missions for slot in _out_on(text, mission)],
        commands.BY_WORD[args.word],
    )
    if args.word == "in" and len(text.received.text) > len("in"):
        return _back_in_service(text, slots)
    is_a_leader = any(led_by(text.sender, mission) for mission in missions)
    is_anothers = isinstance(row, OnMission) and UNIT not in row.who and not is_a_leader
    if is_anothers and args.word == "tell" and _FOR_THE_CHIEF.search(fold(text.received.text)):
        remarks.pass_on(text, quiet=False)
        return True
    is_out = args.word == "out" and any(slot.rung.is_working for slot in slots)
    if (is_anothers and args.word in _WISHES) or (is_out and not text.unanswered_pages()):
        remarks.pass_on(text, quiet=True)
    return False


def _turned_back(text: Incoming, args: UnitsAndTime) -> bool:
    """HOME answers a stand-down, which left no position to report on. True if it means no more."""
    meant = [mission for mission in text.missions if args.about in ("", mission.number, mission.box)]
    out = [slot.rung for mission in meant if mission.is_open for slot in _out_on(text, mission)]
    if text.sender.centers or (not args.units and any(r.stage in ("staged", "released") for r in out)):
        return False  # it may be of another unit, and a stand-down must not pass for heard
    is_answered = False
    for mission, ask in text.questions("acknowledgement"):
        question = mission.ladders[ask.ladders[0]]
        if mission in meant and question.title == "recall" and ask.party.id == question.facts["agency"]:
            recalled = {name.split()[-1] for name in question.facts["released"]}
            if not (args.units and out) or recalled.intersection(args.units):
                text.instruct(mission, inputs.Respond(ask.id, Answer("ack")))
                is_answered = True
    return is_answered and not any(rung.unit in args.units for rung in out)


def _back_in_service(text: Incoming, slots: list[Slot]) -> bool:
    """From a released unit it is HOME, as well as IN."""
    if any(slot.rung.stage != "released" for slot in slots):
        return False
    command_words.route(text, UnitsAndTime("home"))
    return not text.world.directory.is_out(slots[0].rung.party.id, slots[0].ladder.title)


def talk(text: Incoming) -> bool:
    """Units and places come up all the time on a fireground. Such words ask for aid only if they say so."""
    said = text.received.utterance
    if not (isinstance(said, Request) and text.is_in_the_field) or said.drill or said.alarm:
        return False
    is_a_chiefs = bool(text.sender.chief_of or text.sender.centers)
    is_asking = "needs" in said.fields and (said.terse or asks_outright(text.received.text))
    is_a_detail = bool(text.open) and not said.fields.keys() & {"needs", "incident"}
    if is_a_chiefs and (is_asking or is_a_detail or said.fields.keys() >= {"incident", "location"}):
        return False
    remarks.pass_on(text, quiet=False)
    return True


def carry_along(text: Incoming) -> None:
    """Comes after the rest of routing. What a chief says beside a request or a detail reaches the units."""
    said, taken = text.received.utterance, [each.command for each in text.instructions]
    if not (text.received.addressed and text.open and text.is_in_the_field):
        return
    if text.is_all_taken and not cautions.warns(text.received.text):
        return
    if text.draft:
        _beside_a_draft(text, text.draft)
    if not isinstance(said, Request):
        return
    is_elsewhere = "needs" in said.fields and any(map(str.isdecimal, said.fields.get("location", "")))
    is_another_fire = said.go or is_elsewhere or "box" in said.fields or "incident" in said.fields
    is_told = any(isinstance(each, inputs.Note | Quoted) for each in taken)
    if (said.loose or not said.terse) and not (is_another_fire or is_told or text.draft or said.drill):
        remarks.pass_on(text, quiet=True)


def join_reason(text: Incoming) -> None:
    """Comes last, once a unit's words have proved no emergency. They and its news make one text."""
    match [each.command for each in text.instructions]:
        case [inputs.Note(text=why), inputs.Respond(answer=Answer(verdict="unable")) as given]:
            joined = replace(given, answer=replace(given.answer, remark=why), text=why)
            text.instructions = [replace(text.instructions[1], command=joined)]
        case [inputs.Revise() as revised, inputs.Note(text=why)]:
            text.instructions = [replace(text.instructions[0], command=replace(revised, text=why))]


def _beside_a_draft(text: Incoming, draft: Mission) -> None:
    """Words that the draft took may have been meant for the units that are out. In doubt both get them."""
    said, typed = text.received.utterance, text.received.text
    if not text.instructions or any(each.mission.id != draft.id for each in text.instructions):
        return
    if isinstance(said, Request) and (said.go or said.drill or said.fields.keys() & {"box", "needs"}):
        return
    is_loose = any(
        isinstance(each, inputs.Note)
        or (isinstance(each, inputs.Describe) and each.request.loose and not each.request.fields)
        for each in (given.command for given in text.instructions)
    )
    if cautions.warns(typed) or (is_loose and not draft.drill and not sounds_like_stopping(typed)):
        remarks.pass_on(text, quiet=True)


def _out_on(text: Incoming, mission: Mission) -> list[Slot]:
    return [slot for slot in own_units(text.sender, mission) if slot.rung.stage != "home"]


def redirection(text: Incoming) -> bool:
    if not text.incidents or text.draft:
        return False
    said, typed = text.received.utterance, text.received.text
    given = said.fields if isinstance(said, Request) else {}
    is_another_fire = given.keys() & {"box", "agency"} or given.keys() >= {"incident", "location"}
    is_another_fire = is_another_fire or ("needs" in given and asks_outright(typed))
    change = read_redirection(typed)
    if (
        given.get("radio_id", "").casefold() == change.fields.get("channel", "").casefold()
    ):  # "radio is TAC 6"
        given = {name: value for name, value in given.items() if name != "radio_id"}
    is_labelled = (
        isinstance(said, Request) and said.terse and (":" in typed or given.keys() - {"staging", "channel"})
    )
    if is_another_fire or is_labelled:
        return False
    number = next((found for *_, found in boxes.find_missions(fold(typed))), "")
    if not (change.fields and (missions := one_of(named(text.open, number), "amend"))):
        return False
    mission = missions[0]
    gaps = {name: given[name] for name in ("officer", "radio_id") if name in given and not mission.has(name)}
    gaps = {} if "channel" in change.fields else gaps  # "radio traffic" is nobody's radio ID
    text.instruct(mission, inputs.Amend(Request(gaps | change.fields), typed))
    if change.says_more:
        text.instruct(mission, inputs.Note(typed, quiet=True))
    return True
