"""The geometry of a mission's two pictures: its ladders in time, and its agencies on the ground."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.directory.box_areas import METERS_A_DEGREE
from bot.directory.model import Directory
from bot.flows.model.rungs import State
from bot.flows.model.state import Mission
from bot.language import places
from store.database import Record

# The kinds of log entry that end an agency's turn, and the state in which each leaves its rung.
ENDINGS = {
    "committed": State.HOLDING,
    "declined": State.DECLINED,
    "silent": State.SILENT,
    "skipped": State.SILENT,
    "unreached": State.UNREACHED,
    "offered": State.OFFERED,
}
_RINGS = [step * 10**power for power in range(4) for step in (1, 2, 3, 4, 5, 8)] + [15]  # miles
_METERS_A_MILE = 1609.344
_MOST_LABELLED = 12  # box areas
_LABELS_APART = 17
_APART = 13  # the width of a mark


@dataclass(frozen=True)
class Turn:
    """One agency being asked for one position."""

    position: int
    agency: str
    party: str
    start: datetime
    end: datetime | None = None
    state: State = State.ASKING
    gave_back: bool = False  # later


def turns(mission: Mission, log: Sequence[Record]) -> list[Turn]:
    found: list[Turn] = []
    asking: dict[tuple[int, str], int] = {}
    for entry in log:
        agency, ending = entry.facts.get("agency", ""), ENDINGS.get(entry.kind)
        for position in entry.facts.get("positions", ()) if ending or entry.kind == "asked" else ():
            if entry.kind == "asked":
                asking[position, agency] = len(found)
                found.append(Turn(position, agency, entry.facts["party"], entry.at))
            elif ending and (index := asking.pop((position, agency), None)) is not None:
                found[index] = replace(found[index], end=entry.at, state=ending)
            elif ending is State.HOLDING:  # a late yes, after its turn
                found.append(Turn(position, agency, entry.facts["party"], entry.at, entry.at, ending))
        for position in entry.facts["positions"] if entry.kind == "gave_back" else ():
            theirs = [i for i, t in enumerate(found) if (t.position, t.agency) == (position, agency)]
            for index in theirs[-1:]:
                found[index] = replace(found[index], gave_back=True)
    for (position, agency), index in asking.items():
        rung = mission.positions[position - 1].rung_of(agency)
        if rung.state is not State.ASKING:
            ended = mission.ask_of(rung).ended_at or log[-1].at
            found[index] = replace(found[index], end=ended, state=State.SPARE)
    return sorted(found, key=lambda turn: turn.position)


def timeline(mission: Mission, log: Sequence[Record]) -> dict[str, object]:
    """Bars as percentages of the width. A turn that is under way runs to its deadline.

    Each position starts at the left, so that a relief paged ten hours on does not squeeze the first alarm.
    """
    if not (taken := turns(mission, log)):
        return {}
    deadlines = {ask.party.id: ask.deadline for ask in mission.open_asks}
    ends = [turn.end or deadlines.get(turn.agency) or log[-1].at for turn in taken]
    starts = {turn.position: turn.start for turn in reversed(taken)}
    longest = max(end - starts[turn.position] for turn, end in zip(taken, ends, strict=True))
    half = max(1, math.ceil(longest / timedelta(minutes=2)))
    span = timedelta(minutes=2 * half)
    bars = [
        {
            "turn": turn,
            "x": min(100 * (turn.start - starts[turn.position]) / span, 99),
            "width": max(100 * (end - turn.start) / span, 1),
        }
        for turn, end in zip(taken, ends, strict=True)
    ]
    return {"bars": bars, "ticks": [0, half, 2 * half]}


def plot(mission: Mission, directory: Directory) -> dict[str, object]:
    """Agencies that are coming or being asked, around the incident. North is up; the outer ring is at 100."""
    point = places.point_in(location := mission.fields.get("location", ""))
    found = mission.spot if mission.spot and mission.spot.location == location else None
    exact = point or found
    requester = directory.agencies.get(mission.requester.id)
    middle = (exact.latitude, exact.longitude) if exact else requester and requester.location
    rungs = [
        r for state in (State.ASKING, State.HOLDING) for p in mission.positions for r in p.rungs_in(state)
    ]
    latest = {rung.party.id: rung for rung in rungs if not rung.is_stood_down}
    spots = {
        id: agency.location for id in latest if (agency := directory.agencies.get(id)) and agency.location
    }
    if not (middle and spots):
        return {}
    miles = {id: places.miles_between(middle, spot) for id, spot in spots.items()}
    ring = min(ring for ring in _RINGS if 2 * ring >= max(miles.values()))
    marks: list[dict[str, object]] = []
    taken = [0j]
    for id in sorted(spots, key=miles.__getitem__):
        north, east = spots[id][0] - middle[0], (spots[id][1] - middle[1]) * math.cos(math.radians(middle[0]))
        bearing, reach = math.atan2(east, north), 50 * miles[id] / ring
        taken.append(at := _clear_of(taken, complex(math.sin(bearing), -math.cos(bearing)) * reach))
        where = {"x": at.real, "y": at.imag}
        marks.append(
            {"rung": latest[id], "miles": miles[id], "eighth": round(bearing / math.tau * 8) % 8, **where}
        )
    unplaced = [rung.party.name for id, rung in latest.items() if id not in spots]
    return {
        "marks": marks,
        "ring": ring,
        "is_exact": exact is not None,
        "geocoded": found.address if found else "",
        "unplaced": unplaced,
        "areas": _areas(mission, directory, middle, 2 * ring),
    }


def _areas(
    mission: Mission, directory: Directory, middle: tuple[float, float], miles: int
) -> list[dict[str, object]]:
    """The requester's box areas as far as the outer ring. The mission's own is last, and so on top."""
    if mission.requester.id not in directory.box_map.requesters:
        return []
    meters, own = miles * _METERS_A_MILE, mission.card and directory.box_map.area_of(mission.card)
    north = 100 * METERS_A_DEGREE / meters
    east = north * math.cos(math.radians(middle[0]))

    def placed(corner: tuple[float, float]) -> tuple[float, float]:
        return round((corner[0] - middle[1]) * east, 1), round((middle[0] - corner[1]) * north, 1)

    shown = sorted(
        directory.box_map.outlines(mission.requester.id, *middle, meters), key=lambda o: o[0] is own
    )
    areas, taken = list[dict[str, object]](), [0j]
    for area, rings, spot in shown:
        at = complex(*placed(spot))
        has_room = len(shown) <= _MOST_LABELLED and all(abs(at - other) >= _LABELS_APART for other in taken)
        taken += [at] * has_room
        path = "".join("M" + " ".join("{},{}".format(*placed(c)) for c in ring) + "Z" for ring in rings)
        label = placed(spot) if has_room else None
        areas.append({"box": area.box, "is_own": area is own, "path": path, "label": label})
    return areas


def _clear_of(taken: list[complex], wanted: complex) -> complex:
    """The nearest place at which a mark hides no other. The list beside the plot has the true distance."""
    around = (wanted + cmath.rect(r, turn * math.tau / 12) for r in range(0, 40, 2) for turn in range(12))
    return next((at for at in around if all(abs(at - other) >= _APART for other in taken)), wanted)
