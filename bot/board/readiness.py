"""How the area would do tonight, going by its directory and by how its missions went."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import timedelta
from statistics import median
from typing import Any, Self
from zoneinfo import ZoneInfo

from bot.board.phones import Delivery, Heard, Phones
from bot.board.pictures import Turn, turns
from bot.board.scope import Scope
from bot.directory.checks import audit
from bot.directory.model import Directory
from bot.flows.model.effects import World
from bot.flows.model.rungs import State
from bot.flows.model.state import Mission
from bot.plans import Plan
from store.database import Record

LOOKING_BACK = timedelta(days=90)

_ANSWERS = (State.HOLDING, State.DECLINED, State.OFFERED)


@dataclass(frozen=True)
class Cases:
    """Some tries, and the seconds that each took; none for one that did not succeed."""

    seconds: tuple[float | None, ...]

    @property
    def count(self) -> int:
        return len(self.seconds)

    @property
    def successes(self) -> list[float]:
        return [each for each in self.seconds if each is not None]

    @property
    def rate(self) -> float:
        return len(self.successes) / self.count if self.count else 1

    @property
    def median(self) -> float:
        return median(self.successes) if self.successes else 0


@dataclass(frozen=True)
class History:
    """What one mission adds to the figures. Whatever was cut short or is still under way adds nothing."""

    drill: bool
    card: tuple[str, str]  # the requester and the box
    pages: list[tuple[str, float | None]]
    positions: list[tuple[tuple[int, str], float | None]]  # of the first alarm
    filled: list[float | None]
    deliveries: list[Delivery]

    @classmethod
    def of(cls, mission: Mission, log: Sequence[Record]) -> Self:
        taken = turns(mission, log)
        pages: dict[tuple[str, object], list[Turn]] = defaultdict(list)
        for turn in taken:
            is_late_yes = turn.start == turn.end and any(
                t.state not in _ANSWERS and (t.position, t.agency) == (turn.position, turn.agency)
                for t in taken
            )
            if turn.state not in (State.ASKING, State.SPARE) and not is_late_yes:
                pages[turn.agency, turn.start].append(turn)
        rows = mission.card.rows if mission.card else ()
        first_alarm = mission.positions[: sum(row.level == min(r.level for r in rows) for row in rows)]
        ran_out = {number for entry in log if entry.kind == "unfilled" for number in entry.facts["positions"]}
        positions = []
        for position in first_alarm:
            own = [turn for turn in taken if turn.position == position.number]
            held = [(t.end - own[0].start).total_seconds() for t in own if t.end and t.state is State.HOLDING]
            if held or position.number in ran_out:
                positions.append(((position.number, position.title), min(held, default=None)))
        times = [seconds for _, seconds in positions if seconds is not None]
        is_short, is_full = len(times) < len(positions), bool(times) and len(times) == len(first_alarm)
        return cls(
            mission.drill,
            (mission.requester.id, mission.box),
            [(agency, _time_to_answer(page)) for (agency, _), page in pages.items()],
            positions,
            [None] if is_short else [max(times)] if is_full else [],
            [
                (
                    entry.at,
                    entry.facts["name"],
                    entry.facts["by"],
                    entry.facts["reason"] or "failed" if entry.kind == "undelivered" else "",
                )
                for entry in log
                if entry.kind in ("undelivered", "delivery")
                and entry.facts["progress"] in ("failed", "delivered")
            ],
        )


def _time_to_answer(page: list[Turn]) -> float | None:
    return min(
        ((t.end - t.start).total_seconds() for t in page if t.end and t.state in _ANSWERS), default=None
    )


def report(world: World, scope: Scope, histories: list[History], heard: Heard) -> dict[str, object]:
    """Slow for a whole state, and so run in a thread."""
    directory, now = world.directory, world.now
    own = {id for id, agency in directory.agencies.items() if scope.holds(agency.area)}
    ours = copy(directory)  # with all that people have changed by text
    ours.cards = tuple(card for card in directory.cards if card.requester in own)
    ours.box_areas = tuple(area for area in directory.box_areas if area.requester in own)
    counted_on = own | _on_cards(ours, world.plan, own)
    agencies = {id: agency for id, agency in directory.agencies.items() if id in counted_on}
    people = [
        c for c in directory.contacts if scope.everything or c.agency in agencies or c.area in scope.home
    ]
    names = dict.fromkeys(each.name for listing in (people, agencies.values()) for each in listing)
    phones = Phones(world, (each for history in histories for each in history.deliveries), heard)
    today = now.astimezone(ZoneInfo(world.plan.timezone)).date()
    out = [(agency.name, "", None) for agency in agencies.values() if not agency.in_service]
    return {
        "findings": audit(ours, world.plan, today, phones.doubts(agencies)),
        "out": out
        + [
            (agencies[f.key[1]].name, f.key[2], f.until)
            for f in world.standing.under(now, "out")
            if f.key[1] in agencies
        ],
        "unsubscribed": sorted({person.name for person in people if phones.has_unsubscribed(person)}),
        "missed": {person.name: at for person in people if (at := phones.missed_test(person))},
        "failed": [(name, failure) for name in names for failure in phones.failures(name)],
        "figures": {
            drill: _figures([h for h in histories if h.drill == drill], directory, counted_on, own)
            for drill in (False, True)
        },
        "days": LOOKING_BACK.days,
    }


def _on_cards(directory: Directory, plan: Plan, requesters: set[str]) -> set[str]:
    """The agencies that run cards and running cards name, wherever they are."""
    areas = {plan.area_at(plan.card_level, directory.agencies[id].area) for id in requesters}
    forces = {name for card in directory.running_cards if card.area in areas for name in card.forces}
    members = (
        each for force in directory.task_forces.values() if force.name in forces for each in force.members
    )
    listed = {id for card in directory.cards for row in card.rows for id in row.agencies}
    return listed | {member.agency for member in members}


def _figures(
    histories: list[History], directory: Directory, agencies: set[str], own: set[str]
) -> dict[str, object]:
    """The weakest first."""
    pages = _grouped(page for history in histories for page in history.pages if page[0] in agencies)
    uses: dict[tuple[str, str], list[History]] = defaultdict(list)
    for history in histories:
        if history.positions and history.card[0] in own:
            uses[history.card].append(history)
    cards = [
        {
            "box": box,
            "requester": directory.name_of(requester),
            "filled": Cases(tuple(seconds for history in used for seconds in history.filled)),
            "weakest": _grouped(position for history in used for position in history.positions)[0],
        }
        for (requester, box), used in sorted(uses.items())
    ]
    return {"agencies": [(directory.name_of(id), cases) for id, cases in pages], "cards": cards}


def _grouped(tries: Iterable[tuple[Any, float | None]]) -> list[tuple[Any, Cases]]:
    groups: dict[Any, list[float | None]] = defaultdict(list)
    for key, seconds in tries:
        groups[key].append(seconds)
    cases = [(key, Cases(tuple(seconds))) for key, seconds in groups.items()]
    return sorted(cases, key=lambda each: (each[1].rate, -each[1].median, each[0]))
