"""Positions as templates see them: small frozen copies, so that a change is easy to detect."""

from dataclasses import dataclass
from datetime import datetime

from bot.flows.rungs import Ladder, State
from bot.flows.state import Ask, Mission, Progress, Slot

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
    before: tuple[tuple[str, str], ...] = ()  # the agencies already tried, and how each ended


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
            )
        )
    return tuple(lines)


def on_card(mission: Mission) -> tuple[Line, ...]:
    """Every position: who holds it or is being asked."""
    return tuple(_position(mission, position) for position in mission.positions)


def _position(mission: Mission, position: Ladder) -> Line:
    tried = position.rungs_in(State.PASSED, State.SILENT, State.UNREACHED, State.DECLINED, State.OFFERED)
    before = tuple((rung.party.name, str(rung.state)) for rung in tried)
    if rung := position.holder:
        return Line(position.title, "committed", "", rung.party.name, rung.unit, rung.eta)
    if rung := position.asking:
        ask = mission.ask_of(rung)
        name = rung.party.name
        return Line(
            position.title, "asking", "", name, until=ask.deadline, reach=reach_of(ask), before=before
        )
    if mission.called_off:
        return Line(position.title, "released")
    return Line(position.title, "unfilled" if position.exhausted_at else "asking", before=before)
