"""The one way to find a sender's missions: which to load for a text, and what is open in them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta

from bot.directory.naming import bare, find_cards
from bot.flows.model import indexes, inputs
from bot.flows.model.asks import Ask
from bot.flows.model.claiming import deployed
from bot.flows.model.effects import World
from bot.flows.model.inputs import Spoken
from bot.flows.model.people import Actor
from bot.flows.model.rungs import UNANSWERED, Purpose, State
from bot.flows.model.state import Mission
from bot.flows.model.vehicles import is_same
from bot.flows.permissions import (
    OFFICERS,
    agencies_of,
    is_coordinator,
    is_in_command,
    is_officer_of,
    may_direct,
    own_units,
    speaks_for,
)
from bot.flows.step import Ambiguous, Outgoing, words
from bot.language.arguments import Arguments, Picked
from bot.language.messages import leading_number
from bot.language.utterances import Answer, DispatchPage, Noise, Remark, Request, Utterance

LAPSED_LATELY = timedelta(minutes=30)
BY_NUMBER = ("approve", "deny", "ack")  # the answers in which a mission's number does for the code

_OF_AN_INCIDENT = ("amend", "add", "upgrade", "assembly")
_FILINGS = ("papers", "roster", "estimate", "hours")

Asked = tuple[Mission, Ask]


@dataclass(frozen=True)
class Received:
    actor: Actor
    text: str
    utterance: Utterance
    addressed: bool = True  # false in a thread, where people also talk among themselves
    before: "Received | None" = None  # if this is an edit, what it replaces
    is_cut: bool = False  # it was too long, and what it asks for may lie in the part that is gone

    @property
    def number(self) -> str:
        """A mission's number at the head of the text or in place of a code, which decides the mission."""
        if isinstance(said := self.utterance, Answer) and said.verdict in BY_NUMBER and said.box:
            return said.box
        return "" if isinstance(said, DispatchPage) else leading_number(self.text)


@dataclass(frozen=True)
class Context:
    """What the engine found for a text."""

    new_id: str = ""  # for a mission that the text may start
    missions: list[Mission] = field(default_factory=list)  # oldest first
    thread: Mission | None = None  # the one in whose thread it was typed
    coded: list[tuple[Mission, int]] = field(default_factory=list)  # the asks that its code names
    codes: Mapping[tuple[str, int], str] = field(default_factory=dict)  # the sender's, by mission and ask
    unsent: frozenset[tuple[str, str]] = frozenset()  # mission and tag of the sender's pages that never left
    upkeep: list[Mission] = field(default_factory=list)


@dataclass(frozen=True)
class Instruction:
    mission: Mission
    command: Spoken
    is_new: bool = False


class OnlyTalk(Exception):
    """Raised by a command's handler where, from this sender at this time, its words are only words."""

    def __init__(self, could_fill: bool = False) -> None:
        self.could_fill = could_fill  # they may be what a read-back asked for


class Incoming(Outgoing):
    """A text with all that its sender has open. It collects the instructions and replies that follow."""

    def __init__(self, received: Received, context: Context, world: World) -> None:
        super().__init__(world, received.actor)
        self.received, self.context, self.sender = received, context, received.actor
        self.instructions: list[Instruction] = []
        self.is_all_taken = False  # whoever read it has passed on what else it says
        found = [context.thread] if context.thread else context.missions
        if received.number and not isinstance(received.utterance, Arguments | Request):  # which read it
            found = [mission for mission in found if mission.number == received.number]
        self.directed = [mission for mission in found if may_direct(self.sender, mission, world)]
        directed = {mission.id for mission in self.directed}
        self.missions = [m for m in found if m.id in directed or self._is_involved(m)]
        drafts = (m for m in self.directed if m.is_draft and not m.is_posted and self.is_mine(m))
        self.draft = next(
            (m for m in self.directed if m.is_draft and m is context.thread), next(drafts, None)
        )
        self.open = [mission for mission in self.directed if mission.is_open]
        self.incidents = [mission for mission in self.open if not mission.is_cover]

    def instruct(self, mission: Mission, command: inputs.Spoken, is_new: bool = False) -> None:
        self.instructions.append(Instruction(mission, command, is_new))

    def expected(self, template: str) -> None:
        if self.received.addressed:
            self.reply(
                words(template, is_chief=bool(self.sender.chief_of), example=self.example), insist=False
            )

    @property
    def example(self) -> str:
        """How this sender's request might start: with a box of their own, where the plan goes by boxes."""
        return self.example_for(self.sender.chief_of)

    def example_for(self, agencies: Iterable[str]) -> str:
        usual = self.world.plan.default_deployment
        cards = [card for agency in agencies for card in self.world.directory.cards_of(agency)]
        return f"BOX {cards[0].box}" if cards and usual.goes_by_boxes else usual.example

    @property
    def needs_a_number(self) -> bool:
        """Whether the sender's next command might miss this one's mission without it."""
        several = sum(mission.is_open for mission in self.missions) > 1
        return several or bool(self.received.number and not self.context.thread)

    def is_mine(self, mission: Mission) -> bool:
        return mission.author in self.sender.keys

    def has_units_on(self, mission: Mission) -> bool:
        return bool(own_units(self.sender, mission))

    @property
    def is_in_the_field(self) -> bool:
        """With a unit out, or in command of units that have their orders."""
        is_commanding = any(m.under_orders and is_in_command(self.sender, m) for m in self.open)
        out = (slot for m in self.missions if m.is_open for slot in own_units(self.sender, m))
        return is_commanding or any(slot.rung.stage != "home" for slot in out)

    def unanswered_pages(self) -> list[Asked]:
        return [
            (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose is Purpose.POSITION
            and (ask.ended_at is None or self.now - ask.ended_at <= LAPSED_LATELY)
            and (mission.id, ask.tag) not in self.context.unsent
            and any(
                rung.ask == ask.id and rung.state in UNANSWERED and not rung.by
                for _, _, rung in mission.slots(ask)
            )
        ]

    def own_pages(self) -> list[Asked]:
        """Every page that the sender or their agency was sent, answered or not."""
        return [
            (mission, ask)
            for mission in ([self.context.thread] if self.context.thread else self.context.missions)
            for ask in mission.asks
            if ask.purpose is Purpose.POSITION
            and (ask.went_to(self.sender.keys) or is_officer_of(self.sender, ask.party.id))
        ]

    def colleagues_pages(self) -> list[Asked]:
        """Those that others of the sender's agency are being asked now, as its chief may have heard."""
        return [(m, a) for m, a in self.own_pages() if m.still_asking(a) and not a.went_to(self.sender.keys)]

    def code_of(self, mission: Mission, ask: Ask) -> str:
        return self.context.codes.get((mission.id, ask.id), "")

    def holdings(self) -> list[Asked]:
        """The pages to which the sender's agency has said a yes that still stands."""
        said_yes = {
            (mission.id, rung.ask): (mission, mission.ask_of(rung))
            for mission in current(mission for mission in self.missions if mission.is_open)
            for position in mission.positions
            for rung in position.rungs
            if (rung.is_working or rung.state is State.OFFERED) and speaks_for(self.sender, mission, rung)
        }
        return list(said_yes.values())

    def questions(self, wants: str) -> list[Asked]:
        unsettled = {
            (mission.id, ask.ladders[0]): (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose.wants == wants and not mission.ladders[ask.ladders[0]].verdict
        }
        return list(unsettled.values())

    def listed(self, asks: list[Asked]) -> list[dict[str, object]]:
        """For a reply that shows each one's code."""
        return [{"mission": m, "ask": ask, "code": self.code_of(m, ask)} for m, ask in asks]

    def _asked(self) -> list[Asked]:
        return [(m, ask) for m in self.missions for ask in m.asks if ask.went_to(self.sender.keys)]

    def _is_involved(self, mission: Mission) -> bool:
        keys = self.sender.keys
        was_told = bool(keys.intersection(mission.informed)) or any(ask.went_to(keys) for ask in mission.asks)
        return was_told or self.has_units_on(mission)


def named(missions: list[Mission], about: str) -> list[Mission]:
    """Those with a mission or box number; all of them if none was given."""
    if not about:
        return missions
    return [m for m in missions if m.number == about] or [m for m in missions if bare(m.box) == bare(about)]


def current(missions: Iterable[Mission]) -> list[Mission]:
    """An expired mission is meant only when there is no other."""
    everything = list(missions)
    return [mission for mission in everything if not mission.expired] or everything


def one_of(missions: list[Mission], word: str) -> list[Mission]:
    """At most one: it asks rather than guess. Only a spent mission with no unit at work is ruled out."""
    missions = [mission for mission in missions if not mission.expired or mission.holdings()] or missions
    if word != "home":
        missions = [mission for mission in missions if not mission.is_winding_down] or missions
    if word in _OF_AN_INCIDENT:
        missions = [mission for mission in missions if not mission.is_cover] or missions
    if len(missions) > 1:
        raise Ambiguous("several_missions", missions=missions, word=word)
    return missions


def run_by_sender(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    """The mission that the sender runs, or else the one that they have units on."""
    run, served, rest = _candidates(text, args, opened)
    return one_of(run or served or rest, args.word)


def served_by_sender(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    """For a unit's report. It moves nobody, so the likeliest will do."""
    return one_of(_likeliest(text, args, opened), args.word)


def claimed_by_sender(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    """A mission that only paged the sender never stands before one on which they have papers or a claim."""
    theirs = [
        mission
        for mission in opened
        if is_coordinator(text.sender, mission, text.world)
        or any(speaks_for(text.sender, mission, slot.rung) for slot in mission.held + deployed(mission))
    ]
    return served_by_sender(text, args, theirs or opened)


def under_way(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    """For a unit's progress, which is only talk from an agency that has yet to say yes."""
    _, served, _ = _candidates(text, args, opened)
    if not (text.holdings() or served) and text.unanswered_pages():
        raise OnlyTalk
    return served_by_sender(text, args, opened)


def last_served(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    """For a mishap, which is better in the wrong log than held up by a question."""
    return _likeliest(text, args, opened)[-1:]


def _likeliest(text: Incoming, args: Arguments, opened: list[Mission]) -> list[Mission]:
    run, served, rest = _candidates(text, args, opened)
    missions = served or run or rest
    return current([mission for mission in missions if not mission.drill] or missions)


def _candidates(text: Incoming, args: Arguments, opened: list[Mission]) -> tuple[list[Mission], ...]:
    """Those that the sender runs, those that they have units out on, and what is left to try."""
    units = args.units if isinstance(args, Picked) else ()
    live = [mission for mission in opened if mission.is_open]
    out = ((m, slot) for m in live for slot in m.held if slot.rung.stage != "home")
    having = {m.id for m, slot in out for unit in units if is_same(slot.ladder, slot.rung.unit, unit)}
    live = [mission for mission in live if mission.id in having] or live
    run = [mission for mission in live if any(mission is each for each in text.directed)]
    served = [m for m in live if any(slot.rung.stage != "home" for slot in own_units(text.sender, m))]
    return run, served, live or opened[-1:]


def colleagues(actor: Actor, world: World) -> set[str]:
    """Whose pages somebody may answer besides their own: those of their agency's duty officers."""
    agencies = agencies_of(actor, world, *OFFICERS)
    return {
        person.key for agency in agencies for person in world.directory.duty_officers(agency.id)
    } - actor.keys


def mission_links(received: Received, world: World) -> set[str]:
    """The links worth following. A full request or a coded answer needs few, however many are open."""
    actor, said = received.actor, received.utterance
    if isinstance(said, Noise) or (isinstance(said, Answer) and said.code):
        return set()
    said = Remark() if received.before else said  # an edit may be of any that is open
    drafts = {indexes.draft_key(key) for key in actor.keys}
    if isinstance(said, DispatchPage):
        directed = () if "location" in said.fields else indexes.directing_keys(actor, world.plan)
        return drafts | {indexes.incident_key(said.number), *directed}
    if isinstance(said, Request) and said.fields.keys() >= {"box", "incident"} and not said.mission:
        cards = find_cards(world.directory, actor.chief_of, said.fields["box"])
        if cards or actor.centers:
            return drafts | {indexes.box_key(card.requester, card.box) for card in cards}
    keys = indexes.involved_keys(actor) | indexes.directing_keys(actor, world.plan)
    is_for_papers = isinstance(said, Arguments) and said.word == "papers"
    return drafts | keys | set(map(indexes.claimant_key, keys if is_for_papers else ()))


def filed_under(received: Received) -> str:
    """The number of the mission that a filing names. It may have retired, and so have no links."""
    said = received.utterance
    return said.about if isinstance(said, Arguments) and said.word in _FILINGS else ""


def upkeep_links(received: Received, missions: list[Mission]) -> set[str]:
    """The links of the upkeep that is worth loading. A yes or no that could be about a mission loads none."""
    actor = received.actor
    match received.utterance:
        case Arguments(word="card", about=box):
            return {indexes.upkeep_key(indexes.card_subject(box))}
        case Arguments(word="level"):
            return {indexes.upkeep_key(indexes.LEVEL)}
        case Arguments(word="inventory"):
            return {
                indexes.upkeep_key(indexes.inventory_subject(c.agency)) for c in actor.contacts if c.agency
            }
        case Answer(verdict=verdict) if verdict in ("ack", "approve", "deny") or all(
            m.is_blank for m in missions
        ):
            return set(map(indexes.upkeep_key, actor.keys))
        case _:
            return set()
