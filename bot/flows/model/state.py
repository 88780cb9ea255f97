"""A mission: everything that the rules need to know of one request, from its draft onward."""

from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter
from string import ascii_uppercase
from typing import Any, Literal

from bot.directory.model import Card, Contact, TaskForce
from bot.flows.model.asks import Ask
from bot.flows.model.covers import Covering, Covers
from bot.flows.model.dossier import Dossier, Owing
from bot.flows.model.lasting import Hold, Lasting
from bot.flows.model.news import News
from bot.flows.model.origins import Forwarded, Spot
from bot.flows.model.people import Address, Center, Party
from bot.flows.model.rungs import Ladder, Purpose, Rung, Slot, State
from bot.flows.model.teams import Deviation, Teams, TeamTurn
from bot.flows.model.troubles import Trouble
from bot.plans import BUILT_IN, Deployment, Field, Plan
from bot.plans.deployment import PaperName

Status = Literal["draft", "pending", "filling", "filled", "short", "cancelled", "closed"]


@dataclass(frozen=True, slots=True)
class Choice:
    """A numbered answer to a read-back's question."""

    kind: str  # a field, or what else it decides
    value: str = ""


@dataclass(slots=True)
class Draft:
    """What matters only until GO."""

    idle_at: datetime  # when it goes to dispatch; after that, when it lapses
    handed_over: bool = False
    early_go_at: datetime | None = None  # a GO that overtook the first half of its own text
    asked: dict[str, str] = field(default_factory=dict)  # the kind and mode that were named
    hints: list[tuple[str, str]] = field(default_factory=list)  # and those that may have been meant
    queried: list[str] = field(default_factory=list)
    alarm: int = 0  # the card is wanted up to this level
    level: str = ""  # and how that was said: "2", "working fire"
    adds: bool = False  # it asks for more, and so repeats nothing
    unknown: list[str] = field(default_factory=list)  # resources that a person will have to find
    choices: list[Choice] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)
    is_proposed: bool = False  # its card came from its place


@dataclass(slots=True)
class Extension:
    """A longer time limit that waits for every agency's consent."""

    until: datetime
    consents: dict[str, int] = field(default_factory=dict)  # the ladder that asks each agency
    flagged: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Advice:
    """What the chief has said to incoming units. Those that get their orders soon after hear it too."""

    at: datetime
    who: str
    text: str


@dataclass(slots=True)
class Upkeep:
    """Upkeep that needs answers. It has a mission's ladders and codes, but is never opened or numbered."""

    kind: Literal["card", "inventory", "test", "schedule", "level", "join"]
    subject: str  # by which a later command finds it
    facts: dict[str, Any]
    due: datetime | None = None


@dataclass(slots=True)
class Mission(Teams, Lasting, Covers):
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
    kind: str = ""  # the name of its deployment
    drill: bool = False
    spans_zones: bool = False  # somebody who was asked keeps another time
    upkeep: Upkeep | None = None
    trouble: Trouble | None = None
    number: str = ""
    card: Card | None = None
    fields: dict[Field, str] = field(default_factory=dict)
    secrets: dict[Field, str] = field(default_factory=dict)  # see `secrecy`
    confided: list[str] = field(default_factory=list)  # the people who have been sent them
    waived: list[Field] = field(default_factory=list)  # because all that it needs is specialized
    needs: list[str] = field(default_factory=list)  # one resource for each position asked for without a card
    covers: list[Covering] = field(default_factory=list)  # the last of those needs, with their stations
    is_cover: bool = False  # and nothing else: it has no incident, and its location is the station
    remarks: str = ""
    assembly: str = ""
    level: int = 0  # the last alarm level that was paged
    first_location: str = ""  # a later correction does not make a repeat of this request new
    unmapped: list[str] = field(default_factory=list)  # places, as typed, whose points are in doubt
    forwarded: Forwarded | None = None
    spot: Spot | None = None
    opened_at: datetime | None = None
    ends_at: datetime | None = None
    report_at: datetime | None = None  # at staging, if not as soon as may be
    timers: dict[str, datetime] = field(default_factory=dict)
    recurring: dict[str, datetime] = field(default_factory=dict)  # the next periodic notices, by interval
    passed: list[str] = field(default_factory=list)  # gates
    dossiers: dict[str, Dossier] = field(default_factory=dict)  # by agency
    waived_papers: list[PaperName] = field(default_factory=list)
    papers_closed: bool = False  # nothing more is taken or chased
    warned: bool = False
    extension: Extension | None = None
    expired: bool = False
    hold: Hold | None = None
    closed: bool = False
    remind_at: datetime | None = None  # of the after-action report
    called_off: bool = False
    retired: bool = False  # nothing more can happen to it
    retire_at: datetime | None = None
    chase_at: datetime | None = None
    chases: int = 0
    reported: Status = "draft"
    outcomes: list[str] = field(default_factory=list)  # that have been told: filled, short or unfilled
    held_as_told: int | None = None  # how many units the last of them counted
    informed: list[str] = field(default_factory=list)  # people
    news: News = field(default_factory=News)
    briefed: dict[str, str] = field(default_factory=dict)  # the roster that each leader last had
    announced: dict[str, list[datetime]] = field(default_factory=dict)  # when each webhook was sent a notice
    teams_asked: list[str] = field(default_factory=list)  # the titles of those asked for by name
    sending_areas: list[str] = field(default_factory=list)
    running_cards: dict[str, tuple[TaskForce, ...]] = field(default_factory=dict)  # by kind of team
    team_turns: list[TeamTurn] = field(default_factory=list)
    deviations: list[Deviation] = field(default_factory=list)
    asked_last: list[str] = field(default_factory=list)  # agencies that failed the mission before this one
    advice: list[Advice] = field(default_factory=list)
    ladders: list[Ladder] = field(default_factory=list)
    asks: list[Ask] = field(default_factory=list)

    # The released names of two fields, which an installation's own wording may use.
    errand = property(attrgetter("upkeep"))
    musters = property(attrgetter("team_turns"))

    @property
    def box(self) -> str:
        return self.card.box if self.card else ""

    @property
    def asked_for(self) -> str:
        """Equal for two requests for the same things."""
        what = self.box or "+".join(sorted(self.needs_in_words))
        return what and f"{self.kind}:{self.rules.mode}:{what}"

    @property
    def is_over(self) -> bool:
        return self.called_off or self.closed or self.retired

    @property
    def is_draft(self) -> bool:
        return self.draft is not None and not self.is_over

    @property
    def is_posted(self) -> bool:
        return bool(self.forwarded and self.forwarded.is_posted)

    @property
    def is_blank(self) -> bool:
        """It is no request. It carries the ladder for a trouble, or for words from somebody on no mission."""
        return not (self.opened_at or self.draft or self.upkeep)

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
        if self.is_cover:
            required = [n for n in required if n == "box" or (n in self.rules.blocking and n not in BUILT_IN)]
        required += ["chief"] if self.author != self.chief.key else []
        whose = ["agency"] if self.draft and not self.requester.id else []
        return whose + [name for name in required if name not in self.waived and not self.has(name)]

    def has(self, name: Field) -> bool:
        """Whether a field is given, and as the plan demands."""
        demanded = extra.must_be if (extra := self.rules.fields.get(name)) else ""
        return bool(self.fields.get(name)) and demanded in ("", self.fields[name])

    @property
    def question(self) -> Field:
        """The field that a bare YES or NO from the chief would answer."""
        asks = (name for name, extra in self.rules.fields.items() if extra.question)
        return next((name for name in asks if name in self.blocked_by), "")

    @property
    def blocked_by(self) -> list[Field]:
        """With somewhere to go, units do not wait for the kind of incident or for its address."""
        blocking = {*self.rules.blocking, "agency", "chief"}
        is_staged = self.fields.get("staging", "") not in ("", self.card and self.card.staging)
        if "location" in self.rules.required and (self.fields.get("location") or is_staged):
            blocking -= {"incident", "location"}
        return [name for name in self.missing if name in blocking]

    @property
    def status(self) -> Status:
        if self.called_off:
            return "cancelled"
        if self.closed:
            return "closed"
        if self.draft:
            return "draft"
        if self.gate_on("pages") and not any(ask.purpose is Purpose.POSITION for ask in self.asks):
            return "pending"
        unheld = [
            position for position in self.positions if position.is_wanted and not self.is_aside(position)
        ]
        if not (unheld or self.unmet_calls):
            return "filled"
        return "short" if all(position.exhausted_at for position in unheld) else "filling"

    def ladders_for(self, purpose: Purpose) -> list[Ladder]:
        return [ladder for ladder in self.ladders if ladder.purpose is purpose]

    def gate_on(self, what: Literal["pages", "orders"], position: Ladder | None = None) -> str:
        """The gate at which a position waits, if one holds back its pages or its orders.

        With no position, the gate that holds back the whole mission.
        """
        if position is None:
            live = [p for p in self.positions if not p.verdict]
            gates = [self.gate_on(what, each) for each in live]
            return gates[0] if gates and all(gates) else ""
        is_shut = any(self.rules.gate(name).holds in ("pages", what) for name in position.gates)
        return position.gates[0] if is_shut else ""

    @property
    def waits(self) -> dict[str, list[str]]:
        """The resources that wait at each gate, other than for the rest of their team."""
        found: dict[str, list[str]] = {}
        for position in self.positions:
            if position.gates and (position.is_wanted or (position.holder and position.holder.is_working)):
                found.setdefault(position.gates[0], []).append(position.label)
        found = {
            gate: held for gate, held in found.items() if self.rules.gate(gate).when != "incomplete team"
        }
        return found | self.owing.waits

    @property
    def owing(self) -> Owing:
        return Owing(self)

    @property
    def work_gate(self) -> str:
        """What units at staging must wait for before they go to work."""
        return next((g.name for g in self.rules.gates if g.holds == "work" and g.name not in self.passed), "")

    def lacks(self, gate: str) -> list[Field]:
        """What the approver of a gate must type in, because nobody has given it and the bot issues none."""
        issued = {name for name, extra in self.rules.fields.items() if extra.issued_as or extra.secret}
        return [name for name in self.rules.gate(gate).gives if not (self.fields.get(name) or name in issued)]

    def approver_of(self, gate: str) -> str:
        """Who is being asked to open a gate."""
        asked = (q.asking for q in self.ladders_for(Purpose.GATE) if q.facts["gate"] == gate)
        return next((rung.party.name for rung in asked if rung), "")

    @property
    def extras(self) -> list[Field]:
        """The plan's own fields that have a value."""
        return [name for name in self.rules.fields if self.fields.get(name) and name not in BUILT_IN]

    def shown(self, where: Literal["in_pages", "in_orders"]) -> list[Field]:
        """The time to report and the assembly point are left out: orders say them in their own words."""
        fields = self.rules.fields
        return [
            name
            for name in self.extras
            if getattr(fields[name], where) and not (fields[name].is_report_time or fields[name].is_assembly)
        ]

    @property
    def details(self) -> list[Field]:
        """Every field that a person may read back, in the order in which they are shown."""
        return ["incident", "location", "staging", "officer", "radio_id", "task", "channel", *self.extras]

    def overseers(self, plan: Plan) -> set[tuple[str, str]]:
        """The roles, each with its area, that may steer this mission. One that reaches far has more."""
        areas = [self.requester.area, *(self.sending_areas if self.rules.search != "region" else ())]
        return {
            (role, plan.area_of(role, area))
            for role in (*plan.coordinators, *self.rules.directors)
            for area in areas
        } | (plan.authorizers if self.team_turns else set())

    def slots(self, ask: Ask) -> list[Slot]:
        ladders = (self.ladders[index] for index in ask.ladders)
        return [
            Slot(letter, ladder, ladder.rung_of(ask.party.id))
            for letter, ladder in zip(ascii_uppercase, ladders, strict=False)
        ]

    def slot_of(self, ladder: Ladder, rung: Rung) -> Slot:
        return Slot(ascii_uppercase[self.ask_of(rung).ladders.index(ladder.id)], ladder, rung)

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
    def under_orders(self) -> list[Slot]:
        return [slot for slot in self.held if slot.rung.ordered and slot.rung.is_working]

    @property
    def centers(self) -> list[Center]:
        return [*filter(None, [self.dispatch]), *self.backups]
