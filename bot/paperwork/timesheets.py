"""A unit's time, by local day: its travel from the log, and the hours that its agency says it worked.

Time at the incident is never taken for time worked, since standby cannot be claimed. None is a time that is
missing.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal
from zoneinfo import ZoneInfo

from bot.paperwork.log import Log
from bot.paperwork.units import Unit

Hours = dict[date, Decimal | None]
Kind = Literal["travel", "worked"]


def to_hundredths(number: Decimal) -> Decimal:
    return number.quantize(Decimal("0.01"), ROUND_HALF_UP)


@dataclass
class Claimed:
    """The latest that an agency has said of one unit."""

    code: str = ""
    equipment: str = ""  # what the code stood for when it was chosen
    miles: str = ""
    pay: str = ""  # for the whole crew, by the hour
    worked: dict[str, str] = field(default_factory=dict)  # by ISO date
    travel: dict[str, str] = field(default_factory=dict)

    @staticmethod
    def of(unit: Unit) -> "Claimed":
        claimed = Claimed()
        for facts in (entry.facts for entry in unit.claims):
            for name in facts.keys() & {"code", "equipment", "miles", "pay"}:
                setattr(claimed, name, facts[name])
            claimed.worked |= facts.get("worked", {})
            claimed.travel |= facts.get("travel", {})
        return claimed

    def hours(self, kind: Kind) -> Hours:
        given = self.worked if kind == "worked" else self.travel
        return {date.fromisoformat(day): Decimal(hours) for day, hours in given.items()}


class Timesheet:
    """For a unit that has had its orders."""

    def __init__(self, log: Log, unit: Unit, now: datetime | None = None) -> None:
        self.unit, self.claimed = unit, Claimed.of(unit)
        self._zone = ZoneInfo(log.heading.zone)
        self._left, self._arrived, self._home = unit.at("enroute"), unit.at("staged"), unit.at("home")
        self._ended = unit.ending.at if unit.ending else None
        self._joined = unit.at("reassigned")  # it was out already, and is on this mission from that minute
        self._left = self._left or self._joined
        if unit.reassigned_to:  # its way home belongs to the other mission
            self._home = self._ended
        self._start = self._joined or self._left or self._arrived or unit.steps["ordered"].at
        self._end = self._home or self._ended or max(log.latest, now or log.latest)
        self._turned_back = not self._arrived and bool(unit.ending) and not unit.at("released")

    @property
    def days(self) -> list[date]:
        return sorted({*self._split(self._start, self._end), *self.hours("travel"), *self.hours("worked")})

    @property
    def logged_travel(self) -> Hours:
        """Out from ENROUTE to STAGED, and back from the release to HOME."""
        there = self._arrived or (self._ended if self._turned_back else None)
        released = self._ended if self._ended != self._home or self.unit.at("released") else None
        legs = [
            self._split(self._left, there) if self._left and there else {self._day(self._start): None},
            self._split(released, self._home) if released and self._home else {self._day(self._end): None},
        ]
        travel: Hours = {}
        for day, spent in (each for leg in legs for each in leg.items()):
            before = travel.get(day, Decimal(0))
            travel[day] = None if before is None or spent is None else before + spent
        return {day: spent for day, spent in travel.items() if spent != 0}

    @property
    def time_out(self) -> Hours:
        """Every hour from leaving until home, as far as the log shows them."""
        out: Hours = dict(self._split(self._start, self._end))
        out |= {} if self._left else {self._day(self._start): None}
        return out | ({} if self._home else {self._day(self._end): None})

    def hours(self, kind: Kind) -> Hours:
        if kind == "travel":
            return self.logged_travel | self.claimed.hours(kind)
        there = self._split(self._joined or self._arrived or self._start, self._ended or self._end)
        return dict.fromkeys(() if self._turned_back else there) | self.claimed.hours(kind)

    def lines(self) -> Iterator[tuple[date, Kind, Decimal | None]]:
        kinds: dict[Kind, Hours] = {"travel": self.hours("travel"), "worked": self.hours("worked")}
        for day in self.days:
            yield from ((day, kind, hours[day]) for kind, hours in kinds.items() if day in hours)

    def _day(self, moment: datetime) -> date:
        return moment.astimezone(self._zone).date()

    def _split(self, start: datetime, end: datetime) -> dict[date, Decimal]:
        """In whole minutes, as the forms show them; and in UTC, for the nights when the clocks change."""
        start, end = (moment.astimezone(UTC).replace(second=0, microsecond=0) for moment in (start, end))
        spent: dict[date, Decimal] = {}
        day = self._day(start)
        while start < end or not spent:
            midnight = datetime.combine(day + timedelta(days=1), time(), self._zone).astimezone(UTC)
            minutes = max(min(end, midnight) - start, timedelta()) // timedelta(minutes=1)
            spent[day] = to_hundredths(Decimal(minutes) / 60)
            start, day = midnight, day + timedelta(days=1)
        return spent
