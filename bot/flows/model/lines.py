"""Positions as templates see them: small frozen copies, so that a change is easy to detect."""

from dataclasses import dataclass, replace
from datetime import datetime

from bot.flows.model.rungs import NO_YES, STAGES, Ladder, State, Transfer
from bot.flows.model.state import Ask, Mission, Progress, Slot

_SHOWN = {
    ("sms", Progress.ACCEPTED): "sent",
    ("sms", Progress.DELIVERED): "delivered",
    ("sms", Progress.FAILED): "text failed",
    ("sms", Progress.DELAYED): "stuck",
    ("voice", Progress.ACCEPTED): "called",
    ("voice", Progress.DELIVERED): "called",
    ("voice", Progress.FAILED): "call failed",
    ("voice", Progress.DELAYED): "stuck",
}


@dataclass(frozen=True, slots=True)
class Line:
    resource: str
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

    @property
    def is_held(self) -> bool:
        return bool(self.agency) and self.state in STAGES and not self.aside

    @property
    def is_dropped(self) -> bool:
        return self.aside or (self.state == "released" and not self.agency)


def reach_of(ask: Ask) -> tuple[str, ...]:
    shown = (_SHOWN.get((r.address.channel, r.progress)) for r in ask.routes if r.leg == "own")
    return tuple(dict.fromkeys(filter(None, shown)))


def on_page(mission: Mission, slots: list[Slot], ask: Ask | None = None) -> tuple[Line, ...]:
    """Positions as one agency knows them. Letters mean something only within one page."""
    pages = {ask.id} if ask else {slot.rung.ask for slot in slots}
    lines = []
    for letter, ladder, rung in slots:
        page = ask or mission.ask_of(rung)
        lettered = len(pages) == 1 and len(page.ladders) > 1
        asking = rung.state is State.ASKING
        lines.append(
            Line(
                ladder.title,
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
            )
        )
    return tuple(lines)


def on_card(mission: Mission) -> tuple[Line, ...]:
    """Every position: who holds it or is being asked."""
    return tuple(_position(mission, position) for position in mission.positions)


def _position(mission: Mission, position: Ladder) -> Line:
    line = Line(
        position.title,
        "released",
        number=position.number,
        report_at=position.report_at,
        relieves=position.relieves,
        team=mission.team_of(position),
    )
    if mission.is_forgone(position):
        return line
    line = replace(line, aside=mission.is_aside(position))
    if rung := position.holder:
        flagged = bool(mission.extension and rung.is_working and rung.party.id in mission.extension.flagged)
        return replace(
            line,
            state="released" if rung.left_for else rung.stage,
            agency=rung.party.name,
            unit=rung.unit,
            eta=rung.eta,
            flagged=flagged,
        )
    if mission.called_off or position.verdict:
        return line
    tried = position.rungs_in(State.PASSED, State.OFFERED, *NO_YES)
    line = replace(line, before=tuple((rung.party.name, str(rung.state)) for rung in tried))
    if rung := position.asking:
        ask, also = mission.ask_of(rung), tuple(r.party.name for r in position.rungs_in(State.ASKING)[1:])
        return replace(
            line, state="asking", agency=rung.party.name, also=also, until=ask.deadline, reach=reach_of(ask)
        )
    return replace(line, state="unfilled" if position.exhausted_at else "asking")
