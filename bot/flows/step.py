"""The scratch pad of one decision: it collects events and messages while the rules run."""

from dataclasses import replace
from datetime import datetime
from typing import Any, TypedDict, TypeVar, Unpack

from bot.directory.model import Contact
from bot.directory.standing import Fact, Key
from bot.flows.model.channels import DESK
from bot.flows.model.effects import (
    Block,
    Decision,
    Edit,
    Message,
    Priority,
    RefusalKind,
    Withdrawal,
    Words,
    World,
)
from bot.flows.model.people import CALL, CALLER, Actor, Address
from bot.flows.model.rungs import Ladder, Transfer
from bot.flows.model.state import Mission
from bot.log import Event, LogEntry

_E = TypeVar("_E", bound=Event)


class How(TypedDict, total=False):
    """The fields of a `Message` that its sender may set."""

    priority: Priority
    holder: str
    name: str
    tag: str
    sequel_to: tuple[str, ...]
    insist: bool
    prompts: bool
    batch: str
    blocks: tuple[Block, ...]
    under: str
    broadcast: bool
    contact_card: bool


class Refusal(Exception):
    """Ends a command that cannot be carried out. Its words go back to whoever gave it."""

    kind: RefusalKind = "conflict"

    def __init__(self, template: str, **values: Any) -> None:
        self.said = words(template, **values)


class Forbidden(Refusal):
    kind = "forbidden"


class Ambiguous(Refusal):
    kind = "ambiguous"


def words(template: str, **values: Any) -> Words:
    return Words(template, values)


class Outgoing:
    """Messages to people, by the best way that each of them has."""

    def __init__(self, world: World, actor: Actor | None = None) -> None:
        self.world = world
        self.now = world.now
        self.actor = actor
        self.messages: list[Message] = []
        self.facts: list[Fact] = []
        self.replied = False
        self.refusals: list[tuple[RefusalKind, Words]] = []

    def establish(self, key: Key, value: dict[str, Any] | None, until: datetime | None = None) -> None:
        """Sets or clears a standing fact, in the actor's name."""
        who, channel = (self.actor.signature, self.actor.channel) if self.actor else ("", "")
        self.facts.append(fact := Fact(key, value, until, who, channel))
        self.world = replace(self.world, standing=self.world.standing.changed([fact]))

    def ways_to(self, person: Contact) -> list[Address]:
        """In the order in which a page tries them."""
        return self.world.channels.ways_to(person, self.world.takes_texts)

    def rings(self, address: Address) -> bool:
        return self.world.channels[address.channel].rings

    def is_text(self, address: Address) -> bool:
        return self.world.channels[address.channel].is_text

    def can_reach(self, to: Address) -> bool:
        if self.world.channels[to.channel].answers_in_place:
            return self.actor is not None and to == self.actor.via
        return to.channel in self.world.channels or to.channel in (CALL, CALLER, DESK)

    def send(self, to: Address, what: Words, **how: Unpack[How]) -> None:
        if to.to and self.can_reach(to):
            if "party" in what.values and self._serves_several(to):
                what = replace(what, values={**what.values, "is_shared": True})
            self.messages.append(Message(to, what, **how))

    def _serves_several(self, phone: Address) -> bool:
        return len({contact.agency for contact in self.world.directory.contacts_at(phone.to)} - {""}) > 1

    def reply(self, what: Words, **how: Unpack[How]) -> None:
        """Answers the actor where they spoke."""
        if actor := self.actor:
            self.replied = True
            via, traits = actor.via, self.world.channels[actor.via.channel]
            if traits.takes_stop and not self.world.takes_texts(via.to):
                via = Address(traits.falls_back_to, via.to)
            self.send(via, what, **How(priority=Priority.PAGE, holder=actor.key, name=actor.name) | how)

    def reply_privately(self, what: Words) -> None:
        """A link is a key, so it goes to the actor alone, never into a channel nor by another way."""
        assert self.actor is not None
        actor = self.actor
        private = Address(actor.via.channel, actor.sender, respond_url=actor.via.respond_url)
        if private.channel == CALLER:
            private = actor.way_back
            self.reply(words("call.texted"))
        self.send(private, what, priority=Priority.PAGE, holder=actor.key, name=actor.name, insist=False)

    def refuse(self, refusal: Refusal, ask: int | None = None) -> None:
        """With `ask`, its words may show that one's code."""
        self.refusals.append((refusal.kind, said := replace(refusal.said, ask=ask)))
        self.reply(said)

    def tell(self, person: Contact, what: Words, **how: Unpack[How]) -> None:
        """By text, or else in Slack, or else by phone; and also where they spoke, if they just did."""
        how |= {"holder": person.key, "name": person.name}
        way = min(self.ways_to(person), key=self.rings, default=None)
        if self.actor and person.key in self.actor.keys:
            how["sequel_to"] = ()
            self.reply(what, **how)
            if self.is_text(self.actor.via) or way is None or not self.is_text(way):
                return
            how["insist"] = False  # they have it already; the text is to keep
        if way:
            self.send(way, what, **how)

    def mail(self, person: Contact, what: Words) -> None:
        self.send(Address("email", person.email), what, holder=person.key, name=person.name, insist=False)


class Step(Outgoing):
    def __init__(self, mission: Mission, world: World, actor: Actor | None) -> None:
        super().__init__(world, actor)
        self.mission = mission
        self.clicked = False  # the actor pressed a button, and sees the post change
        self.owes_status = False  # the actor is to be told where things stand once the step has settled
        self.new_areas: list[str] = []  # the local areas that have just had their first page
        self.due_again: list[str] = []  # the intervals of the periodic notices that have come round
        self.first_new_ask = len(mission.asks)
        self.events: list[LogEntry] = []
        self.withdrawals: list[Withdrawal] = []
        self.transfers: list[Transfer] = []
        self.edits: list[Edit] = []
        self.consulted: set[str] = set()
        self.set_off: list[Mission] = []  # new upkeep
        self.raised: list[Ladder] = []  # questions that have yet to be given their rungs

    def elsewhere(self, link: str) -> tuple[str, int]:
        """The number of another mission that has this link, and the weight of all that do.

        Only deciding tells which links matter, so the engine looks them up afterward and decides again if
        any turn out to exist.
        """
        self.consulted.add(link)
        return self.world.elsewhere.get(link, ("", 0))

    def log(self, event: Event) -> None:
        """Something that the actor did."""
        if actor := self.actor:
            self.events.append(LogEntry(event, actor.signature, actor.channel, actor.sender))
        else:
            self.record(event)

    def record(self, event: Event) -> None:
        """Something that the bot did."""
        self.events.append(LogEntry(event))

    def logged(self, *kinds: type[_E]) -> list[_E]:
        return [entry.event for entry in self.events if isinstance(entry.event, kinds)]

    def entries(self, *kinds: type[Event]) -> list[LogEntry]:
        return [entry for entry in self.events if isinstance(entry.event, kinds)]

    def withdraw(self, tag: str, calls_only: bool = False) -> None:
        self.withdrawals.append(Withdrawal(tag, calls_only))
        self.messages = [
            message
            for message in self.messages
            if message.tag != tag or (calls_only and not self.rings(message.to))
        ]

    def decision(self, posts: list[Message]) -> Decision:
        """`posts` are the changes to Slack's live posts, which go first."""
        return Decision(
            self.mission,
            self.events,
            posts + self.messages,
            self.withdrawals,
            self.facts,
            self.consulted,
            self.refusals,
            self.set_off,
            self.transfers,
            self.edits,
        )
