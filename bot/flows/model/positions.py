"""Positions as templates see them: small copies, so that a change is easy to detect."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.directory.destinations import STAGING, Destination, from_label
from bot.flows.model.asks import Ask, Progress
from bot.flows.model.rungs import NO_YES, STAGES, Ladder, Rung, Slot, State, Transfer
from bot.flows.model.state import Mission
from bot.log import Positions, Units, events

ARRIVED = {"staging": "staged", "scene": "on scene", "cover": "in quarters"}
_TRIED = (State.PASSED, State.OFFERED, *NO_YES)
_AS_A_TEXT = {
    Progress.ACCEPTED: "sent",
    Progress.DELIVERED: "delivered",
    Progress.FAILED: "text failed",
    Progress.DELAYED: "stuck",
}
_AS_A_CALL = _AS_A_TEXT | dict.fromkeys((Progress.ACCEPTED, Progress.DELIVERED), "called")
_SHOWN = {"voice": _AS_A_CALL | {Progress.FAILED: "call failed"}, "slack": {}}


@dataclass(slots=True)  # a frozen one takes several times as long to make
class PositionView:
    resource: str  # with its destination, unless that is staging
    state: str
    letter: str = ""  # empty on a page for one position
    agency: str = ""
    unit: str = ""
    eta: datetime | None = None
    by: str = ""
    until: datetime | None = None
    reach: tuple[str, ...] = ()
    number: int = 0
    report_at: datetime | None = None
    relieves: int = 0
    flagged: bool = False  # its agency has not agreed to an extension
    also: tuple[str, ...] = ()  # other agencies being asked at the same time
    before: tuple[tuple[str, str], ...] = ()  # the agencies already tried, and how each ended
    team: str = ""  # the task force that it belongs to
    aside: bool = False  # that one is short, and only stands by
    transfer: Transfer | None = None
    mark: str = ""  # see `mark_of`
    people: int | None = None
    terms: str = ""
    is_stood_down: bool = False
    destination: Destination = STAGING
    moved_to: int = 0
    note: str = ""  # for this position alone
    least_crew: int = 0
    is_slow: bool = False  # see `Ask.is_slow`
    wait: timedelta | None = None  # its agency's own
    in_place_of: str = ""  # what was asked for, if `resource` is a substitute
    given_back: tuple[str, ...] = ()  # the agencies that held it, and dropped out
    let_go: str = ""  # released, home or stood down, if its unit is

    @property
    def progress(self) -> str:
        if self.state == "staged":
            return ARRIVED[self.destination.kind]
        return "stood down" if self.is_stood_down else self.state

    @property
    def plainly(self) -> str:
        """Its resource and unit, for words that say the destination themselves."""
        return f"{from_label(self.resource)[0]} {self.unit or self.mark}".rstrip()

    @property
    def in_full(self) -> str:
        return self.destination.label(self.plainly)

    @property
    def name(self) -> str:
        return self.unit or f"{self.resource} {self.mark}".rstrip()

    @property
    def outlook(self) -> tuple[object, ...]:
        """Equal for units that can share a line of a roster."""
        return self.agency, self.progress, self.eta, self.report_at

    @property
    def is_held(self) -> bool:
        return bool(self.agency) and self.state in STAGES and not self.aside

    @property
    def is_committed(self) -> bool:
        return self.is_held and not self.let_go

    @property
    def is_dropped(self) -> bool:
        return self.aside or (self.state == "released" and not self.agency)


def reach_of(ask: Ask) -> tuple[str, ...]:
    shown = (_SHOWN.get(r.address.channel, _AS_A_TEXT).get(r.progress) for r in ask.routes if r.leg == "own")
    return tuple(dict.fromkeys(filter(None, shown)))


def slots_of(mission: Mission, agency: str) -> list[Slot]:
    """An agency's units that are on the mission, or have been."""
    return [s for s in mission.held if s.rung.party.id == agency and (s.rung.is_working or s.rung.ordered)]


def mark_of(mission: Mission, ladder: Ladder, rung: Rung) -> str:
    """Its position's number, if its agency has two such without names and files papers for each."""
    if rung.unit or not mission.rules.papers or ladder.holder is not rung:
        return ""
    theirs = slots_of(mission, rung.party.id)
    return f"#{ladder.number}" * (sum(not s.rung.unit and s.ladder.title == ladder.title for s in theirs) > 1)


def on_page(mission: Mission, slots: list[Slot], ask: Ask | None = None) -> tuple[PositionView, ...]:
    """Positions as one agency knows them. Letters mean something only within one page."""
    pages = {ask.id} if ask else {slot.rung.ask for slot in slots}
    lines = []
    for letter, ladder, rung in slots:
        page = ask or mission.ask_of(rung)
        lettered = len(pages) == 1 and len(page.ladders) > 1
        asking = rung.state is State.ASKING
        lines.append(
            PositionView(
                ladder.destination.label(ladder.sent_by(rung)),
                rung.state,
                letter if lettered else "",
                rung.party.name,
                rung.unit,
                rung.eta,
                rung.by_name,
                page.deadline if asking else None,
                reach_of(page) if asking else (),
                ladder.number,
                ladder.report_at,
                ladder.relieves,
                team=mission.team_of(ladder),
                transfer=ladder.transfer_of(rung),
                mark=mark_of(mission, ladder, rung),
                people=rung.people,
                terms=rung.terms,
                destination=ladder.destination,
                note=ladder.facts.get("note", ""),
                least_crew=ladder.least_crew,
                in_place_of=_in_place_of(ladder, rung),
                given_back=(rung.party.name,) * rung.gave_back,
                let_go=_let_go(rung),
            )
        )
    return tuple(lines)


def on_card(mission: Mission) -> tuple[PositionView, ...]:
    """Every position: who holds it or is being asked."""
    return tuple(_position(mission, position) for position in mission.positions)


def _position(mission: Mission, position: Ladder) -> PositionView:
    line = PositionView(
        position.label,
        "released",
        number=position.number,
        report_at=position.report_at,
        relieves=position.relieves,
        team=mission.team_of(position),
        destination=position.destination,
        moved_to=position.moved_to,
    )
    if mission.is_forgone(position):
        return line
    line.aside = mission.is_aside(position)
    if rung := position.holder:
        line.state = "released" if rung.left_for else rung.stage
        line.agency, line.unit, line.eta = rung.party.name, rung.unit, rung.eta
        line.people, line.is_stood_down = rung.people, rung.is_stood_down
        line.in_place_of, line.let_go = _in_place_of(position, rung), _let_go(rung)
        if line.in_place_of:
            line.resource = position.destination.label(rung.instead)
        if mission.extension:
            line.flagged = rung.is_working and rung.party.id in mission.extension.flagged
    elif not (mission.called_off or position.verdict):
        tried, asking = position.rungs_in(*_TRIED), position.rungs_in(State.ASKING)
        line.before = tuple((rung.party.name, str(rung.state)) for rung in tried)
        line.given_back = tuple(rung.party.name for rung in tried if rung.gave_back)
        line.state = "unfilled" if position.exhausted_at and not asking else "asking"
        if asking:
            ask = mission.ask_of(asking[0])
            line.agency, line.also = asking[0].party.name, tuple(rung.party.name for rung in asking[1:])
            line.until, line.reach = ask.deadline, reach_of(ask)
            line.is_slow, line.wait = ask.is_slow, ask.wait
    return line


def _in_place_of(position: Ladder, rung: Rung) -> str:
    return position.title if rung.instead and rung.state is State.HOLDING else ""


def _let_go(rung: Rung) -> str:
    if rung.state is not State.HOLDING or rung.is_working:
        return ""
    return "stood down" if rung.is_stood_down else "released" if rung.left_for else rung.stage


def numbered(positions: list[Ladder]) -> Positions:
    """For the log. A ladder that is no position adds nothing."""
    return Positions([p.number for p in positions if p.number], [p.label for p in positions if p.number])


def units_in(slots: list[Slot]) -> Units:
    """One agency's positions, for the log."""
    return Units(
        [slot.ladder.number for slot in slots],
        [slot.label for slot in slots],
        slots[0].rung.party.id,
        slots[0].rung.party.name,
        [slot.rung.unit for slot in slots],
        max(filter(None, (slot.rung.eta for slot in slots)), default=None),
        [asked for slot in slots if (asked := _in_place_of(slot.ladder, slot.rung))] or None,
    )


def activity(what: str, text: str, slots: list[Slot]) -> events.Activity:
    """A line for the activity logs of some units."""
    return events.Activity(what, text, [s.ladder.number for s in slots], [s.rung.unit for s in slots])
