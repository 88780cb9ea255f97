"""A unit's time, by local day: its travel from the log, and the hours that its agency says it worked.

Time at the incident is never taken for time worked, since standby cannot be claimed. None is a time that is
missing.
"""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal
from zoneinfo import ZoneInfo

from bot.paperwork.claimed import Claimed, Doubt
from bot.paperwork.log import Log
from bot.paperwork.units import Unit

Hours = dict[date, Decimal | None]
Kind = Literal["travel", "worked"]
Leg = Literal["out", "back"]

LEGS: tuple[Leg, ...] = ("out", "back")
STEPS = ("enroute", "staged", "released", "home")  # whose times the agency may supply or correct


def to_hundredths(number: Decimal) -> Decimal:
    return number.quantize(Decimal("0.01"), ROUND_HALF_UP)


class Timesheet:
    """For a unit that has had its orders."""

    def __init__(self, log: Log, unit: Unit, now: datetime | None = None) -> None:
        self.unit, self.claimed, self.zone = unit, Claimed(unit.claims), ZoneInfo(log.heading.zone)
        rosters = (entry.facts for entry in log.every("rostered") if entry.facts["agency"] == unit.agency)
        self.names = {each["id"]: each["name"] for roster in rosters for each in roster["crew"]}  # the latest
        self._joined = unit.at("reassigned")  # it was out already, and is on this mission from that minute
        self.logged = {
            "enroute": unit.at("enroute") or self._joined,
            "staged": unit.at("covered") or unit.at("staged"),
            "released": unit.at("released") or unit.at("gave_back") or unit.at("called_off"),
            "home": unit.at("home"),
        }
        self.given = {
            step: datetime.fromisoformat(self.claimed.get("times", step))
            for step in self.claimed.under("times")
        }
        self.times = self.logged | self.given
        self._left, self._arrived, self._released, self._home = (self.times[step] for step in STEPS)
        self._ended = self._released or self._home
        if unit.reassigned_to:  # its way home belongs to the other mission
            self._home = self._ended
        self._start = self._joined or self._left or self._arrived or unit.steps["ordered"].at
        self._end = self._home or self._ended or max(log.latest, now or log.latest)
        self._turned_back = not self._arrived and bool(unit.ending) and not unit.at("released")

    @property
    def days(self) -> list[date]:
        """Those on which it was out, and any other for which hours have been given."""
        claimed = self.claimed
        paths = [("people", id, kind) for id in claimed.under("people") for kind in ("hours", "overtime")]
        given = (claimed.hours(*path) for path in (("worked",), ("travel",), ("out",), ("back",), *paths))
        return sorted(set(self._split(self._start, self._end)).union(*given))

    def leg(self, leg: Leg) -> Hours:
        """By the times alone: out from ENROUTE to STAGED, and back from the release to HOME."""
        there = self._arrived or (self._ended if self._turned_back else None)
        start, end = (self._left, there) if leg == "out" else (self._released, self._home)
        if start and end:
            return dict(self._split(start, end))
        return {self.day(self._start if leg == "out" else self._end): None}

    def legs_on(self, day: date) -> list[Leg]:
        """Those that the agency may correct. There is no way home before the unit has been let go."""
        is_back = day in self.claimed.hours("back") or bool(self._ended and day in self.leg("back"))
        is_out = day in self.claimed.hours("out") or day in self.leg("out") or not is_back
        return [leg for leg, is_on in zip(LEGS, (is_out, is_back), strict=True) if is_on]

    def is_still_out_on(self, day: date) -> bool:
        """Whether all that a day's travel lacks is a way home that has not begun."""
        return not self._ended and (self.leg("out") | self.claimed.hours("out")).get(day, 0) is not None

    def is_travel_given(self, day: date) -> bool:
        by_hours = any(day in self.claimed.hours(kind) for kind in ("travel", *LEGS))
        return by_hours or any(self.day(moment) == day for moment in self.given.values())

    @property
    def time_out(self) -> Hours:
        """Every hour from leaving until home, as far as they are known."""
        out: Hours = dict(self._split(self._start, self._end))
        out |= {} if self._left else {self.day(self._start): None}
        return out | ({} if self._home else {self.day(self._end): None})

    def doubt_on(self, day: date) -> Doubt | None:
        """Of the most hours that the unit, or any of its crew, is said to have had."""
        crew = [id for id in self.claimed.under("people") if not id.startswith("backfill-")]
        own = (self.claimed.number("people", id, k, str(day)) for id in crew for k in ("hours", "overtime"))
        units = sum(filter(None, (self.hours("travel").get(day), self.hours("worked").get(day))), Decimal(0))
        most = max([units, *filter(None, own)])
        return self.claimed.doubt(str(day), f"{most:.2f}", ("too_many",) * self._is_beyond(day, most))

    def notes_on(self, day: date, hours: Decimal) -> tuple[str, ...]:
        if not (self._is_beyond(day, hours) and (doubt := self.doubt_on(day))):
            return ()
        return ("hours_confirmed",) if doubt.is_confirmed else doubt.reasons

    def _is_beyond(self, day: date, hours: Decimal) -> bool:
        """Whether that is more than the unit was out. Each leg's rounding may add a hundredth."""
        out = self.time_out.get(day, Decimal(0))
        return out is not None and hours > out + Decimal("0.01")

    def hours(self, kind: Kind) -> Hours:
        if kind == "worked":
            there = self._split(self._joined or self._arrived or self._start, self._ended or self._end)
            return dict.fromkeys(() if self._turned_back else there) | self.claimed.hours(kind)
        travel: Hours = {}
        for leg in LEGS:
            for day, spent in (self.leg(leg) | self.claimed.hours(leg)).items():
                before = travel.get(day, Decimal(0))
                travel[day] = None if before is None or spent is None else before + spent
        return {day: spent for day, spent in travel.items() if spent != 0} | self.claimed.hours(kind)

    def lines(self) -> Iterator[tuple[date, Kind, Decimal | None]]:
        kinds: dict[Kind, Hours] = {"travel": self.hours("travel"), "worked": self.hours("worked")}
        for day in self.days:
            yield from ((day, kind, hours[day]) for kind, hours in kinds.items() if day in hours)

    def day(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def _split(self, start: datetime, end: datetime) -> dict[date, Decimal]:
        """In whole minutes, as the forms show them; and in UTC, for the nights when the clocks change."""
        start, end = (moment.astimezone(UTC).replace(second=0, microsecond=0) for moment in (start, end))
        spent: dict[date, Decimal] = {}
        day = self.day(start)
        while start < end or not spent:
            midnight = datetime.combine(day + timedelta(days=1), time(), self.zone).astimezone(UTC)
            minutes = max(min(end, midnight) - start, timedelta()) // timedelta(minutes=1)
            spent[day] = to_hundredths(Decimal(minutes) / 60)
            start, day = midnight, day + timedelta(days=1)
        return spent
