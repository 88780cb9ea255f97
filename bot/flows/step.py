"""The scratch pad of one decision: it collects events and messages while the rules run."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from bot.directory.model import Contact
from bot.flows.model.effects import Event, Message, Priority, Withdrawal, Words, World
from bot.flows.model.people import Actor, Address
from bot.flows.model.rungs import Transfer
from bot.flows.model.standing import Fact, Key
from bot.flows.model.state import Mission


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

    def establish(self, key: Key, value: dict[str, Any] | None, until: datetime | None = None) -> None:
        """Sets or clears a standing fact, in the actor's name."""
        who, channel = (self.actor.signature, self.actor.channel) if self.actor else ("", "")
        self.facts.append(fact := Fact(key, value, until, who, channel))
        self.world = replace(self.world, standing=self.world.standing.changed([fact]))

    def ways_to(self, person: Contact) -> list[Address]:
        """In the order in which a page tries them."""
        textable = person.mobile if self.world.takes_texts(person.mobile) else ""
        ways = [
            Address("sms", textable),
            Address("voice", person.mobile),
            Address("voice", person.landline),
            Address("slack", person.slack_user),
        ]
        return [way for way in dict.fromkeys(ways) if way.to and way.channel in self.world.channels]

    def send(self, to: Address, what: Words, **how: Any) -> None:
        if to.to and (to.channel in self.world.channels or to.channel == "call"):
            self.messages.append(Message(to, what, **how))

    def reply(self, what: Words, **how: Any) -> None:
        """Answers the actor where they spoke."""
        if actor := self.actor:
            self.replied = True
            via = actor.via
            if via.channel == "sms" and not self.world.takes_texts(via.to):
                via = Address("voice", via.to)
            self.send(via, what, **{"priority": Priority.PAGE, "holder": actor.key, "name": actor.name} | how)

    def tell(self, person: Contact, what: Words, **how: Any) -> None:
        """By text, or else in Slack, or else by phone; and also where they spoke, if they just did."""
        how |= {"holder": person.key, "name": person.name}
        way = min(self.ways_to(person), key=lambda way: way.channel == "voice", default=None)
        if self.actor and person.key in self.actor.keys:
            how["sequel_to"] = ()
            self.reply(what, **how)
            if self.actor.via.channel == "sms" or way is None or way.channel != "sms":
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
        self.first_new_ask = len(mission.asks)
        self.events: list[Event] = []
        self.withdrawals: list[Withdrawal] = []
        self.transfers: list[Transfer] = []
        self.consulted: set[str] = set()

    def elsewhere(self, link: str) -> tuple[str, int]:
        """The number of another mission that has this link, and the weight of all that do.

        Only deciding tells which links matter, so the engine looks them up afterward and decides again if
        any turn out to exist.
        """
        self.consulted.add(link)
        return self.world.elsewhere.get(link, ("", 0))

    def log(self, kind: str, **facts: Any) -> None:
        """Something that the actor did."""
        if actor := self.actor:
            self.events.append(Event(kind, facts | {"sender": actor.sender}, actor.signature, actor.channel))
        else:
            self.record(kind, **facts)

    def record(self, kind: str, **facts: Any) -> None:
        """Something that the bot did."""
        self.events.append(Event(kind, facts))

    def logged(self, *kinds: str) -> list[dict[str, Any]]:
        return [event.facts for event in self.events if event.kind in kinds]

    def withdraw(self, tag: str, calls_only: bool = False) -> None:
        self.withdrawals.append(Withdrawal(tag, calls_only))
        self.messages = [
            message
            for message in self.messages
            if message.tag != tag or (calls_only and message.to.channel != "voice")
        ]

    def tell_chief(self, what: Words, **how: Any) -> None:
        """Where they asked, and by text too."""
        chief, asked_at = self.mission.chief, self.mission.reply_to
        how = {"priority": Priority.PAGE} | how
        spoke_there = self.actor and chief.key in self.actor.keys and self.actor.via.channel == "slack"
        if asked_at.channel == "slack" and not spoke_there:
            self.send(asked_at, what, holder=chief.key, name=chief.name, **how)
            chief = replace(chief, slack_user="", landline="")
        self.tell(chief, what, **how)
