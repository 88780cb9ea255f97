"""A mission: everything that the rules need to know of one request, from its draft onward."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from string import ascii_uppercase
from typing import Any, Literal, NamedTuple

from bot.directory.model import Card, Contact
from bot.flows.people import Address, Center, Party
from bot.flows.rungs import Ladder, Purpose, Rung, State
from bot.plans import Deployment, Field

Status = Literal["draft", "pending", "filling", "filled", "short", "cancelled", "closed"]


class Progress(StrEnum):
    """How far one message has come."""

    QUEUED = "queued"
    DELAYED = "delayed"  # the provider is out; it is being retried
    ACCEPTED = "accepted"
    DELIVERED = "delivered"
    FAILED = "failed"


@dataclass(slots=True)
class Route:
    """One way in which an ask went out."""

    leg: Literal["own", "center", "dispatch"]
    holder: str  # the person or center at the far end
    name: str
    address: Address
    tag: str
    progress: Progress = Progress.QUEUED

    @property
    def is_working(self) -> bool:
        return self.progress not in (Progress.FAILED, Progress.DELAYED)


@dataclass(slots=True)
class Ask:
    """One page or question to one party, about one or more ladders, under one reply code."""

    id: int
    purpose: Purpose
    party: Party
    ladders: list[int]
    busy: str = ""  # another mission on which the party has units
    routes: list[Route] = field(default_factory=list)
    deadline: datetime | None = None  # none until a provider has taken it
    press_at: datetime | None = None  # half-way there
    pressing: bool = False
    heard: bool = False  # somebody has answered, if only with WAIT
    extended: bool = False
    nudged: bool = False  # a "copy" has been met with "yes or no?"
    ended_at: datetime | None = None

    @property
    def tag(self) -> str:
        return f"ask:{self.id}"

    def went_to(self, keys: set[str]) -> bool:
        return any(route.holder in keys for route in self.routes)


class Slot(NamedTuple):
    """One ladder as it appears on one ask."""

    letter: str
    ladder: Ladder
    rung: Rung


@dataclass(slots=True)
class Draft:
    """What matters only until GO."""

    idle_at: datetime  # when it goes to dispatch; after that, when it lapses
    handed_over: bool = False
    early_go_at: datetime | None = None  # a GO that overtook the first half of its own text
    queried: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Extension:
    """A longer time limit that waits for every agency's consent."""

    until: datetime
    consents: dict[str, int] = field(default_factory=dict)  # the ladder that asks each agency
    flagged: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Errand:
    """Upkeep that needs answers. It has a mission's ladders and codes, but is never opened or numbered."""

    kind: Literal["card", "inventory", "test", "schedule"]
    subject: str  # by which a later command finds it
    facts: dict[str, Any]
    due: datetime | None = None


@dataclass(slots=True)
class Mission:
    id: str
    rules: Deployment
    zone: str
    requester: Party
    chief: Contact
    reply_to: Address
    dispatch: Center | None
    draft: Draft | None
    author: str = ""  # whose draft it is: the chief, or a dispatcher who took the chief's call
    backups: list[Center] = field(default_factory=list)
    drill: bool = False
    errand: Errand | None = None
    number: str = ""
    card: Card | None = None
    fields: dict[Field, str] = field(default_factory=dict)
    needs: list[str] = field(default_factory=list)  # one resource for each position asked for without a card
    remarks: str = ""
    assembly: str = ""
    level: int = 0  # the last alarm level that was paged
    first_location: str = ""  # a later correction does not make a repeat of this request new
    opened_at: datetime | None = None
    ends_at: datetime | None = None
    warned: bool = False
    extension: Extension | None = None
    expired: bool = False
    closed: bool = False
    remind_at: datetime | None = None  # of the after-action report
    called_off: bool = False
    retired: bool = False  # nothing more can happen to it
    retire_at: datetime | None = None
    chase_at: datetime | None = None
    chases: int = 0
    reported: Status = "draft"
    informed: list[str] = field(default_factory=list)  # people
    briefed: dict[str, str] = field(default_factory=dict)  # the roster that each leader last had
    announced: dict[str, list[datetime]] = field(default_factory=dict)  # when each webhook was sent a notice
    sending_areas: list[str] = field(default_factory=list)
    ladders: list[Ladder] = field(default_factory=list)
    asks: list[Ask] = field(default_factory=list)

    @property
    def box(self) -> str:
        return self.card.box if self.card else ""

    @property
    def asked_for(self) -> str:
        """Equal for two requests for the same things."""
        return self.box or "+".join(sorted(self.needs))

    @property
    def is_over(self) -> bool:
        return self.called_off or self.closed or self.retired

    @property
    def is_draft(self) -> bool:
        return self.draft is not None and not self.is_over

    @property
    def is_open(self) -> bool:
        return self.opened_at is not None and not self.is_over

    @property
    def positions(self) -> list[Ladder]:
        return self.ladders_for(Purpose.POSITION)

    @property
    def open_asks(self) -> list[Ask]:
        return [ask for ask in self.asks if ask.ended_at is None]

    @property
    def missing(self) -> list[Field]:
        required: list[Field] = [name for name in self.rules.required if name != "box" or not self.needs]
        required += ["chief"] if self.author != self.chief.key else []
        return [name for name in required if not self.fields.get(name)]

    @property
    def blocked_by(self) -> list[Field]:
        return [name for name in self.missing if name in (*self.rules.blocking, "chief")]

    @property
    def status(self) -> Status:
        if self.called_off:
            return "cancelled"
        if self.closed:
            return "closed"
        if self.draft:
            return "draft"
        if self.gate_on("pages"):
            return "pending"
        unheld = [position for position in self.positions if position.is_wanted]
        if not unheld:
            return "filled"
        return "short" if all(position.exhausted_at for position in unheld) else "filling"

    def ladders_for(self, purpose: Purpose) -> list[Ladder]:
        return [ladder for ladder in self.ladders if ladder.purpose is purpose]

    def gate_on(self, what: Literal["pages", "orders"]) -> str:
        """The name of the first gate that still holds pages, or orders, back."""
        passed = {gate.facts["gate"] for gate in self.ladders_for(Purpose.GATE) if gate.verdict == "yes"}
        shut = (g.name for g in self.rules.gates if g.name not in passed and g.holds in ("pages", what))
        return next(shut, "")

    def slots(self, ask: Ask) -> list[Slot]:
        ladders = (self.ladders[index] for index in ask.ladders)
        return [
            Slot(letter, ladder, ladder.rung_of(ask.party.id))
            for letter, ladder in zip(ascii_uppercase, ladders, strict=False)
        ]

    def slot_of(self, ladder: Ladder, rung: Rung) -> Slot:
        return next(slot for slot in self.slots(self.ask_of(rung)) if slot.ladder is ladder)

    def ask_of(self, rung: Rung) -> Ask:
        assert rung.ask is not None
        return self.asks[rung.ask]

    def still_asking(self, ask: Ask) -> list[Slot]:
        return [s for s in self.slots(ask) if s.rung.state is State.ASKING and s.rung.ask == ask.id]

    def holdings(self) -> dict[str, list[Slot]]:
        """The positions on which each agency is working, by its id."""
        held: dict[str, list[Slot]] = {}
        for slot in self.held:
            if slot.rung.is_working:
                held.setdefault(slot.rung.party.id, []).append(slot)
        return held

    @property
    def held(self) -> list[Slot]:
        """Every position that has had its unit, released and home ones too."""
        return [self.slot_of(position, rung) for position in self.positions if (rung := position.holder)]

    @property
    def centers(self) -> list[Center]:
        return [*filter(None, [self.dispatch]), *self.backups]
