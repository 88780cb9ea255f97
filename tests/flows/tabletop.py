"""One mission played on the pure flows, with no database and no network."""

from dataclasses import dataclass, fields
from functools import cache

from bot.channels import registry
from bot.directory.reading import read_directory
from bot.directory.standing import Standing
from bot.drill.stage import START, sample_for
from bot.engine.records import freeze, revive
from bot.engine.wording import Wording, asks_in, catalog
from bot.flows import timers
from bot.flows.commands import BY_WORD, understand
from bot.flows.decide import decide
from bot.flows.model import inputs
from bot.flows.model.asks import Progress
from bot.flows.model.effects import Message, World
from bot.flows.model.people import Address, identify
from bot.flows.opening.requests import new_draft
from bot.plans import load_plan

CHANNELS = registry.for_flows({"sms", "voice", "slack", "email"})


def command(word, **details):
    """With as many of the details as that command takes."""
    takes = BY_WORD[word].takes
    return takes(word, **{each.name: details[each.name] for each in fields(takes) if each.name in details})


@cache
def region(state):
    plan = load_plan(state)
    return plan, read_directory([sample_for(state)], plan)


@dataclass
class Said:
    message: Message
    text: str


class Tabletop:
    def __init__(self, chief, request, state="florida", plan=None):
        self.plan, self.directory = region(state)
        self.plan = plan or self.plan
        self.now, self.standing = START, Standing()
        self.chief = self.person(chief)
        self.mission = new_draft("m", self.world, self.chief, self.chief.chief_of[0], drill=False)
        self.do(inputs.Describe(understand(request, self.plan)), self.chief)

    @property
    def world(self):
        return World(self.now, self.plan, self.directory, CHANNELS, self.standing)

    def person(self, phone):
        return identify(self.world.directory, phone, Address("sms", phone))

    def dispatcher(self, channel):
        return identify(self.world.directory, "U0DISPATCH", Address("slack", channel, "1.0"), channel)

    def do(self, given, actor=None):
        """Decides, and words every message as the engine would, so that a broken template fails here."""
        self.before, untouched = self.mission, freeze(self.mission)
        decision = decide(self.mission, given, self.world, actor)
        assert freeze(self.mission) == untouched, "decide changed its argument"
        self.mission, self.events = decision.mission, decision.events
        self.mission.number = "26-0001" if self.mission.opened_at else ""
        assert revive([freeze(self.mission)]) == [self.mission], "the state does not survive storage"
        self.standing = self.standing.changed(decision.facts)
        codes = {(m.holder, ask): str(100 + ask) for m in decision.messages for ask in asks_in(m)}
        wording = Wording(catalog(), self.mission, codes, directory=self.directory)
        self.said = [Said(m, payload["text"]) for m in decision.messages for payload in wording.payloads(m)]

    def waiting_routes(self):
        routes = (route for ask in self.mission.open_asks for route in ask.routes)
        return [route for route in routes if route.progress in (Progress.QUEUED, Progress.DELAYED)]

    def report(self, route, progress):
        self.do(inputs.Delivery(progress, route.address, route.tag, route.holder, route.name))

    @property
    def deadline(self):
        return timers.deadline(self.mission)
