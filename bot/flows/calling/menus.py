"""What a caller has open, one thing at a time and the most pressing first."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal
from zlib import crc32

from bot.directory.model import Card
from bot.flows.asking import reach
from bot.flows.lookup import Asked, Incoming, current
from bot.flows.model.covers import by_destination
from bot.flows.model.effects import Words
from bot.flows.model.inputs import Respond
from bot.flows.model.positions import ARRIVED, on_card, on_page
from bot.flows.model.rungs import STAGES, Purpose, Slot
from bot.flows.model.state import Mission
from bot.flows.opening import choices
from bot.flows.permissions import is_in_command, own_units, served_by
from bot.flows.step import Step, words
from bot.flows.underway.orders import orders_for
from bot.language.utterances import Answer

REQUEST, REST = "request", "rest"
UNABLE = "7"
_PRESSING = (Purpose.EMERGENCY, Purpose.CONFIRM)
# No report is 1 or 2, so that a second press meant for a page reports nothing.
_REPORTS = {"enroute": "3", "staged": "4", "home": "5", "assembled": "6"}


@dataclass(frozen=True)
class Menu:
    """Its name changes with what it says, so that a key counts only for what the caller heard."""

    name: str
    kind: Literal["ask", "draft", "unit", "request", "rest"]
    prompt: Words
    mission: Mission | None = None
    body: Words | None = None
    keys: Mapping[str, str | Respond] = field(default_factory=dict)  # and the text or answer that each is
    takes_a_number: bool = False  # and not one key
    takes_the_code: bool = False  # which was texted, in place of the key that sends


def agenda(line: Incoming, needs_go_code: bool) -> list[Menu]:
    """The last is always there."""
    questions = [*line.questions("decision"), *line.questions("acknowledgement")]
    pressing = [each for each in questions if each[1].purpose in _PRESSING]
    notices = [each for each in questions if each[1].purpose is Purpose.NOTICE]
    others = [each for each in questions if each[1].purpose not in (*_PRESSING, Purpose.NOTICE)]
    return [
        *map(_ask, [*_pages(line), *pressing]),
        *([_draft(line, line.draft, needs_go_code)] if line.draft else []),
        *map(_ask, others),
        *_units(line),
        *([_request(line)] if not line.draft and (line.sender.chief_of or line.sender.centers) else []),
        *map(_ask, [*notices, *_upkeep(line)]),
        Menu(REST, "rest", words("call.rest")),
    ]


def needless_pages(line: Incoming) -> list[Mission]:
    """Those that paged the caller lately, and no longer want an answer."""
    wanting = {mission.id for mission, _ in _pages(line)}
    paged = {mission.id: mission for mission, _ in line.unanswered_pages() if not line.has_units_on(mission)}
    return [mission for mission in paged.values() if mission.id not in wanting]


def cards_for(line: Incoming) -> list[Card]:
    """Those that the caller may ask for."""
    served = [agency.id for agency in served_by(line.sender, line.world)]
    agencies = line.sender.chief_of or ([line.draft.requester.id] if line.draft else served)
    return [card for agency in agencies for card in line.world.directory.cards_of(agency)]


def _pages(line: Incoming) -> list[Asked]:
    """People often ring back after the wait has run out, and a late yes may still be wanted."""
    wanted = [
        (mission, ask)
        for mission, ask in line.unanswered_pages()
        if mission.is_open and any(slot.ladder.is_wanted for slot in mission.slots(ask))
    ]
    return sorted(wanted, key=lambda page: (page[0].drill, page[1].ended_at is not None))


def _upkeep(line: Incoming) -> list[Asked]:
    waiting = {
        (job.id, ask.ladders[0]): (job, ask)
        for job in line.context.upkeep
        for ask in job.asks
        if ask.went_to(line.sender.keys) and not job.ladders[ask.ladders[0]].verdict
    }
    return list(waiting.values())


def _ask(asked: Asked) -> Menu:
    mission, ask = asked
    keys = {"1": Respond(ask.id, Answer("yes")), "2": Respond(ask.id, Answer("no"))}
    prompt = words(f"keys.{ask.purpose}", several=len(ask.ladders) > 1)
    body = reach.question(mission, ask).given(is_shared=ask.purpose is Purpose.POSITION)
    return Menu(f"ask {mission.id} {ask.id}", "ask", prompt, mission, body, keys)


def _draft(line: Incoming, mission: Mission, needs_go_code: bool) -> Menu:
    draft = mission.draft
    assert draft is not None
    said = (mission.fields, mission.remarks, mission.needs, mission.drill, draft.alarm, draft.choices)
    name, keys = f"draft {mission.id} {crc32(repr(said).encode())}", {"2": "DISREGARD"}
    if draft.choices:
        step, keys = "choose", {str(number): str(number) for number in range(1, len(draft.choices) + 1)}
    elif mission.question and mission.blocked_by == [mission.question]:
        step, keys = "question", {"1": "YES", "2": "NO"}
    elif mission.blocked_by:
        step = "lacking"
    elif needs_go_code:
        way = line.sender.way_back
        step = "code" if line.is_text(way) and line.world.takes_texts(way.to) else "no code"
    else:
        step, keys = "send", keys | {"1": "GO"}
    if step in ("send", "code") and any(key.startswith("open ") for key in draft.queried):
        keys |= {"3": "SAME"} | ({"1": "NEW"} if step == "send" else {})
    prompt = words(
        "call.draft",
        step=step,
        has_boxes=bool(cards_for(line)),
        may_be_open=keys.get("3") == "SAME",
        uncounted=choices.uncounted_in(draft.choices),
    )
    is_long = step == "code" or (step == "choose" and draft.choices[0].kind not in ("real", "drill"))
    return Menu(
        name, "draft", prompt, mission, keys=keys, takes_a_number=is_long, takes_the_code=step == "code"
    )


def _units(line: Incoming) -> Iterator[Menu]:
    """One for each unit, since whoever rings may know of only one."""
    for mission in current(mission for mission in line.missions if mission.is_open):
        for slot in own_units(line.sender, mission):
            if slot.rung.stage != "home":
                yield _unit(line, mission, slot)


def _unit(line: Incoming, mission: Mission, slot: Slot) -> Menu:
    rung, number, lines = slot.rung, slot.ladder.number, on_page(mission, [slot])
    stages = [stage for stage in _REPORTS if rung.ordered and STAGES.index(stage) > STAGES.index(rung.stage)]
    stages = [stage for stage in stages if stage != "assembled" or mission.assembly_of(number)]
    stages = [stage for stage in stages if stage != "home" or rung.stage in ("staged", "released")]
    keys: dict[str, str | Respond] = {_REPORTS[s]: f"{mission.number} {s.upper()} #{number}" for s in stages}
    if rung.is_working and rung.stage != "staged":
        keys[UNABLE] = Respond(mission.ask_of(rung).id, Answer("unable", letters=(slot.letter,)))
    spoken = {_REPORTS[s]: ARRIVED[slot.ladder.destination.kind] if s == "staged" else s for s in stages}
    prompt = words("call.unit", lines=lines, keys=spoken, may_fail=UNABLE in keys)
    if rung.ordered and rung.is_working:
        ordered = [each for each in mission.holdings()[rung.party.id] if each.rung.ordered]
        ordered = next(group for group in by_destination(ordered) if slot in group)
        body = orders_for(Step(mission, line.world, line.sender), ordered, rung.by)
    else:
        body = words("call.no_orders", lines=lines, is_released=not rung.is_working)
    return Menu(f"unit {mission.id} {number}", "unit", prompt, mission, body, keys)


def _request(line: Incoming) -> Menu:
    run = [mission for mission in current(line.open) if is_in_command(line.sender, mission)][-1:]
    cards = cards_for(line) if line.world.plan.default_deployment.goes_by_boxes else []
    has_letters = any(char.isalpha() for card in cards for char in card.box)
    prompt = words(
        "call.request", has_boxes=bool(cards), has_letters=has_letters, is_chief=bool(line.sender.chief_of)
    )
    body = words("status", lines=on_card(run[0])) if run else None
    return Menu(REQUEST, "request", prompt, next(iter(run), None), body, takes_a_number=bool(cards))
