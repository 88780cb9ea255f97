"""A ladder's state, and the only moves that a rung may make.

A ladder asks one party at a time. It asks the first rung that is WAITING or SPARE, and at most one rung
is ever HOLDING. A rung that has lapsed or declined can still say yes: it takes the ladder if nobody holds
it, makes an offer if the ladder ran out long ago, and otherwise becomes SPARE, to be asked again should
the holder drop out.
"""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, Literal, NamedTuple, get_args

from bot.directory.destinations import STAGING, Destination
from bot.directory.model import Contact
from bot.flows.model.people import Party


class State(StrEnum):
    WAITING = "waiting"  # its turn has not come
    PASSED = "passed"  # it may not be asked
    ASKING = "asking"
    SILENT = "silent"  # its wait ran out, or dispatch skipped it
    UNREACHED = "unreached"  # every route to it failed
    DECLINED = "declined"
    SPARE = "spare"  # stood down without having said no
    OFFERED = "offered"  # its late yes, or its yes on terms, awaits the chief or dispatch
    REFUSED = "refused"  # and was not taken up
    HOLDING = "holding"


_LATE_ANSWERS = {State.HOLDING, State.OFFERED, State.SPARE, State.DECLINED}

# A dispatcher can have an agency asked again, however its last turn ended.
_AGAIN = _LATE_ANSWERS | {State.ASKING}

MOVES: dict[State, set[State]] = {
    State.WAITING: {State.ASKING, State.PASSED},
    State.PASSED: {State.ASKING},
    State.ASKING: _LATE_ANSWERS | {State.SILENT, State.UNREACHED},
    State.SILENT: _AGAIN,
    State.UNREACHED: _AGAIN,
    State.DECLINED: _AGAIN - {State.DECLINED},
    State.REFUSED: _AGAIN,
    State.SPARE: _AGAIN - {State.SPARE} | {State.PASSED},
    State.OFFERED: {State.HOLDING, State.DECLINED, State.SPARE, State.REFUSED},
    State.HOLDING: {State.DECLINED, State.SPARE},
}

UNANSWERED = frozenset({State.ASKING, State.SILENT, State.UNREACHED, State.SPARE})
SAID_YES = frozenset({State.HOLDING, State.OFFERED})
NO_YES = (State.DECLINED, State.SILENT, State.UNREACHED)

Stage = Literal["committed", "assembled", "enroute", "staged", "released", "home"]
STAGES: tuple[Stage, ...] = get_args(Stage)


class Purpose(StrEnum):
    POSITION = "position"  # a place on the run card
    NOTICE = "notice"  # a coordinator must acknowledge
    CONFIRM = "confirm"  # a unit under orders must acknowledge a change
    HANDOVER = "handover"  # dispatch decides on a draft that was left alone
    OFFER = "offer"  # the chief or dispatch decides on a late yes, or on one with terms
    STAND_IN = "stand_in"  # the chief decides whom to page in place of a grid card's department
    GATE = "gate"  # an approval that the plan requires
    INTENT = "intent"  # did the chief's CANCEL mean the mission?
    SHORTFALL = "shortfall"  # dispatch must take up an exhausted ladder
    CONSENT = "consent"  # an agency agrees to something, or does not
    CLOSING = "closing"  # is a unit that never reported home still out?
    HOLD = "hold"  # may a mission carry on after a restore or a long time down?
    UNREAD = "unread"  # a person must take words that the bot cannot act on
    EMERGENCY = "emergency"  # somebody may be hurt or in danger
    COVER = "cover"  # does a chief whose department is below its minimum want cover?
    TROUBLE = "own_trouble"  # the bot cannot do its job

    @property
    def wants(self) -> Literal["answer", "acknowledgement", "decision"]:
        if self is Purpose.POSITION:
            return "answer"
        told = (Purpose.NOTICE, Purpose.CONFIRM, Purpose.SHORTFALL, Purpose.UNREAD, Purpose.EMERGENCY)
        return "acknowledgement" if self in (*told, Purpose.TROUBLE) else "decision"

    def agreement_in(self, verdict: str) -> bool | None:
        """What an answer says to a question with this purpose. "Copy" decides nothing."""
        if verdict in ("yes", "approve") or (verdict in ("ack", "copy") and self.wants == "acknowledgement"):
            return True
        return False if verdict in ("no", "deny", "unable") else None


@dataclass(frozen=True, slots=True)
class Transfer:
    """A unit that is working on another mission, and is asked to move to this one."""

    mission: str  # its id
    number: str
    position: int
    agency: str
    resource: str
    unit: str
    ask: int = -1  # the page that puts this to its agency


@dataclass(slots=True)
class Rung:
    party: Party
    state: State = State.WAITING
    ask: int | None = None  # the latest that included it
    by: str = ""  # who answered
    by_name: str = ""
    unit: str = ""
    eta: datetime | None = None
    people: int | None = None  # aboard
    terms: str = ""  # of its offer, as typed
    instead: str = ""  # the kind of unit that it sends, if that is not what was asked for
    gave_back: bool = False  # its no came after it had held the position
    ordered: bool = False  # it has been sent its orders
    leave_by: datetime | None = None  # under those orders, unless it has a time to report
    told: bool = False  # it has heard how this ended
    stage: Stage = "committed"
    crew: Contact | None = None  # the phone in the cab, once the duty officer has handed over
    former: list[Contact] = field(default_factory=list)  # officers' phones that have left the directory
    due_at: datetime | None = None  # by when it should have reported its next stage
    chased: bool = False
    left_for: str = ""  # the mission to which it was reassigned
    pooled: bool = False  # it is one of its team's shared alternates

    @property
    def is_working(self) -> bool:
        return self.state is State.HOLDING and self.stage not in ("released", "home")

    @property
    def in_the_field(self) -> list[Contact]:
        """The phones that are heard for this unit, though they hold no post."""
        return [*filter(None, [self.crew]), *self.former]

    @property
    def is_stood_down(self) -> bool:
        """It was released before it had orders, and so never went."""
        return self.state is State.HOLDING and self.stage == "home" and not (self.ordered or self.left_for)

    def move(self, to: State) -> None:
        if to not in MOVES[self.state]:
            raise AssertionError(f"a rung cannot go from {self.state} to {to}")
        self.gave_back = self.state is State.HOLDING and to is State.DECLINED
        self.state = to
        if to not in SAID_YES:
            self.former, self.instead = [], ""
            self.unit, self.eta, self.people, self.terms, self.ordered = "", None, None, "", False
            self.stage, self.crew, self.due_at, self.chased = "committed", None, None, False


@dataclass(slots=True)
class Ladder:
    id: int
    purpose: Purpose
    rungs: list[Rung]
    title: str = ""  # a position's resource, or the template of a question
    facts: dict[str, Any] = field(default_factory=dict)  # what a question is about
    kind: str = ""  # of a position's resource
    prefixes: tuple[str, ...] = ()  # how units that fit a position are designated
    exhausted_at: datetime | None = None
    verdict: Literal["", "yes", "no", "moot"] = ""  # how a question was settled; a position can only be moot
    number: int = 0  # of a position, from 1
    gates: list[str] = field(default_factory=list)  # that it has yet to pass, in order
    leads: bool = False
    searches: bool = False  # when its rungs run out, it finds more in the inventory
    relieves: int = 0  # the number of the position that it takes over
    report_at: datetime | None = None  # at staging, if not at once
    team_turn: int = 0  # the number of the task force's turn that it belongs to, from 1
    optional: bool = False  # its team is complete without it
    transfer: Transfer | None = None
    destination: Destination = STAGING
    least_crew: int = 0  # a yes with fewer is an offer
    beside: list[str] = field(default_factory=list)  # parties that are waited for while it climbs on
    moved_to: int = 0  # the number of the position for which its unit left this one, which was cover

    @property
    def label(self) -> str:
        return self.destination.label(self.title)

    def sent_by(self, rung: Rung) -> str:
        """What is really coming. A substitute counts only once it has been accepted."""
        return (rung.state is State.HOLDING and rung.instead) or self.title

    def kind_from(self, rung: Rung) -> str:
        """The kind of unit that its agency is left without."""
        return rung.instead or self.kind

    def transfer_of(self, rung: Rung) -> Transfer | None:
        """None if the agency has answered that page with some other unit."""
        transfer = self.transfer
        if transfer is None or rung.ask != transfer.ask:
            return None
        return transfer if not (transfer.unit and rung.unit) or transfer.unit == rung.unit else None

    @property
    def pending_transfer(self) -> Transfer | None:
        live = (rung for rung in self.rungs if rung.state is State.ASKING or rung.is_working)
        return next(filter(None, map(self.transfer_of, live)), None)

    def rungs_in(self, *states: State) -> list[Rung]:
        return [rung for rung in self.rungs if rung.state in states]

    def rung_of(self, party_id: str) -> Rung:
        for rung in self.rungs:
            if rung.party.id == party_id:
                return rung
        raise KeyError(party_id)

    def _first(self, state: State) -> Rung | None:
        for rung in self.rungs:
            if rung.state is state:
                return rung
        return None

    def calls_on(self, party_id: str) -> bool:
        """Whether an agency is being asked for this position, or is working in it."""
        return any(r.party.id == party_id and (r.is_working or r.state is State.ASKING) for r in self.rungs)

    @property
    def holder(self) -> Rung | None:
        return self._first(State.HOLDING)

    @property
    def asking(self) -> Rung | None:
        return self._first(State.ASKING)

    @property
    def is_wanted(self) -> bool:
        return not (self.verdict or self.holder)

    @property
    def is_wide(self) -> bool:
        """A search that has twice had no yes casts wider."""
        return self.searches and len(self.rungs_in(*NO_YES)) >= 2 and not self.pending_transfer

    @property
    def width(self) -> int:
        """How many parties it asks at once."""
        waited_for = sum(self.rung_of(party).state is State.ASKING for party in self.beside)
        return max(3 if self.is_wide else 1, waited_for + 1)

    @property
    def must_climb(self) -> bool:
        return self.is_wanted and not self.exhausted_at and len(self.rungs_in(State.ASKING)) < self.width


class Slot(NamedTuple):
    """One ladder as it appears on one ask."""

    letter: str
    ladder: Ladder
    rung: Rung

    @property
    def resource(self) -> str:
        return self.ladder.sent_by(self.rung)

    @property
    def kind(self) -> str:
        return self.ladder.kind_from(self.rung)

    @property
    def label(self) -> str:
        return self.ladder.destination.label(self.resource)

    @property
    def typed(self) -> str:
        """How a command names it."""
        return self.rung.unit or f"#{self.ladder.number}"


def by_agency(slots: list[Slot]) -> list[list[Slot]]:
    groups: dict[str, list[Slot]] = {}
    for slot in slots:
        groups.setdefault(slot.rung.party.id, []).append(slot)
    return list(groups.values())
