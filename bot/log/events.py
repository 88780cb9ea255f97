"""The events of a request, its ladders and its units."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from bot.log import Event, Positions, Units, WayHome


class OfUnits(Event):
    of: Units


class OfPositions(Event):
    of: Positions


class _Lapse(Event):
    party: str
    agency: str
    of: Positions


class _Report(Event):
    progress: str
    name: str
    by: str
    tag: str
    reason: str


# The request
class Described(Event, kind="described"):
    fields: dict[str, str]
    remarks: str


class HandedOver(Event, kind="handed_over"): ...


class Discarded(Event, kind="discarded"): ...


class Opened(Event, kind="opened"):
    chief: str
    fields: dict[str, str]
    remarks: str
    deployment: str
    mode: str
    resources: list[str]


class Amended(Event, kind="amended"):
    fields: dict[str, str]


class Added(OfPositions, kind="added"):
    level: int | None = None
    report_at: datetime | None = None
    level_name: str | None = None


class CardNotes(Event, kind="card_notes"):
    notes: list[list[str]]  # each one's level, column and text
    own: list[str]  # the other departments on the requester's own levels


class Approved(Event, kind="approved"):
    gate: str


class Denied(Event, kind="denied"):
    gate: str
    resources: list[str]
    reason: str


class SecretIssued(Event, kind="secret_issued"):
    field: str
    again: bool


class SecretChecked(Event, kind="secret_checked"):
    field: str
    right: bool


class Note(Event, kind="note"):
    text: str
    relayed: bool | None = None  # dispatch got it in a message of its own


# Ladders
class Asked(Event, kind="asked"):
    party: str
    agency: str
    of: Positions
    ask: str
    tags: list[str]
    wants: str


class Summoned(Event, kind="summoned"):
    party: str
    resources: list[str]


class Passed(Event, kind="passed"):
    party: str
    resources: list[str]
    reason: str


class Silent(_Lapse, kind="silent"): ...


class Unreached(_Lapse, kind="unreached"): ...


class Skipped(_Lapse, kind="skipped"): ...


class Stuck(Event, kind="stuck"):
    party: str


class Delivery(_Report, kind="delivery"): ...


class Undelivered(_Report, kind="undelivered"): ...


class Settled(Event, kind="settled"):
    title: str
    verdict: str
    about: dict[str, Any]


class Unanswered(Event, kind="unanswered"):
    title: str
    about: dict[str, Any]


class Committed(OfUnits, kind="committed"): ...


class Updated(OfUnits, kind="updated"): ...


class Offered(OfUnits, kind="offered"): ...


class TooLate(OfUnits, kind="too_late"): ...


class Declined(OfUnits, kind="declined"): ...


class Disputed(OfUnits, kind="disputed"): ...


class GaveBack(OfUnits, kind="gave_back"): ...


class StoodDown(OfUnits, kind="stood_down"): ...


class AskedNext(OfPositions, kind="asked_next"): ...


class Waiting(Event, kind="waiting"):
    party: str
    until: datetime


class PageReceived(Event, kind="received"):
    party: str


class Unfilled(OfPositions, kind="unfilled"): ...


class Forgone(OfPositions, kind="forgone"): ...


class Dropped(OfPositions, kind="dropped"): ...


class Filled(Event, kind="filled"):
    held: int
    of: int


class Short(Event, kind="short"):
    held: int
    of: int


class Notified(Event, kind="notified"):
    people: list[str]
    happened: Sequence[str]


class NobodyListed(Event, kind="nobody_listed"):
    role: str
    area: str


class NotSignedOn(Event, kind="not_signed_on"):
    role: str
    asking: str


class Verification(Event, kind="verification"): ...


# Under way
class Ordered(OfUnits, kind="ordered"):
    order: dict[str, Any] | None = None


class Reminded(Event, kind="reminded"):
    parties: list[str]


class Reported(OfUnits, kind="reported"):
    stage: str
    unreleased: bool
    relieves: list[int]
    reached: str | None = None  # in place of "staged", for a unit that was not sent to staging


class Chased(OfUnits, kind="chased"): ...


class Overdue(OfUnits, kind="overdue"): ...


class HandedToCrew(OfUnits, kind="handed_to_crew"):
    phone: str


class Activity(Event, kind="activity"):
    what: str
    text: str
    positions: list[int]
    units: list[str]


class Assembly(Event, kind="assembly"):
    place: str
    positions: list[int] | None = None


class TeamMessage(Event, kind="team_message"):
    text: str
    positions: list[int] | None = None


class SitrepAsked(Event, kind="sitrep_asked"): ...


class SitrepOverdue(Event, kind="sitrep_overdue"): ...


class Reassigning(Event, kind="reassigning"):
    party: str
    unit: str
    source: str


class Reassigned(OfUnits, kind="reassigned"):
    source: str


class NearingLimit(Event, kind="nearing_limit"): ...


class ExtensionAsked(Event, kind="extension_asked"):
    until: datetime


class Flagged(Event, kind="flagged"):
    party: str
    agency: str


class Extended(Event, kind="extended"):
    until: datetime


class Expired(Event, kind="expired"): ...


class Held(Event, kind="held"):
    since: datetime
    restored: bool


class Missed(Event, kind="missed"):
    way: str
    name: str
    text: str
    sent: datetime


# The end
class Released(OfUnits, kind="released"):
    way: WayHome | None = None
    reassigned_to: str | None = None


class ReleasedAll(Event, kind="released_all"): ...


class Escalated(OfPositions, kind="escalated"):
    to: str


class OptedOut(Event, kind="opted_out"):
    word: str


class CalledOff(Event, kind="called_off"): ...


class Closed(Event, kind="closed"):
    reassigned: bool
    review_by: datetime | None


class Routed(Event, kind="routed"):
    people: list[str]
    unmailed: list[str]
