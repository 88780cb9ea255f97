"""The events of running cards."""

from datetime import datetime

from bot.log import Departure, Event
from bot.log.events import OfPositions


class Called(Event, kind="called"):
    teams: list[str]


class Mustered(OfPositions, kind="mustered"):
    team: str
    team_kind: str
    area: str
    due: int
    leaders: list[int]
    posts: list[dict[str, object]]


class PassedOver(Event, kind="passed_over"):
    team: str
    other: str  # the number of the mission that it is on


class Stretched(Event, kind="stretched"):
    party: str
    lacks: list[str]


class TeamShort(Event, kind="team_short"):
    team: str
    lacks: list[str]


class TeamComplete(Event, kind="team_complete"):
    team: str


class Partial(Event, kind="partial"):
    team: str
    coming: list[str]
    lacks: list[str]
    following: list[str]


class Disbanded(Event, kind="disbanded"):
    team: str
    why: str
    positions: list[int]


class CardExhausted(Event, kind="card_exhausted"):
    team: str


class DeviationAsked(Event, kind="deviation_asked"):
    departure: Departure


class Deviated(Event, kind="deviated"):
    departure: Departure
    authorizer: str
    report_due: datetime


class DeviationReport(Event, kind="deviation_report"):
    text: str


class ReportChased(Event, kind="report_chased"):
    by: str
    late: bool
