"""Several people's texts on several missions, played through routing and the pure flows."""

import re
from collections import defaultdict

from bot.drill.stage import START
from bot.engine.records import freeze, revive
from bot.engine.wording import Wording, asks_in, catalog
from bot.flows import timers
from bot.flows.commands import understand
from bot.flows.decide import decide
from bot.flows.lookup import Context, Received
from bot.flows.model import indexes, inputs
from bot.flows.model.asks import Progress
from bot.flows.model.effects import World
from bot.flows.model.people import Address, identify
from bot.flows.routing import Routing
from bot.language.utterances import Answer
from tests.flows.tabletop import CHANNELS


class Everyone:
    def __init__(self, plan, directory):
        self.plan, self.directory, self.now = plan, directory, START
        self.missions, self.heard, self.last, self._codes = {}, defaultdict(list), defaultdict(list), {}

    @property
    def opened(self):
        return [mission for mission in self.missions.values() if mission.opened_at]

    def phone(self, name):
        """A Slack channel is its own address."""
        if name.isupper():
            return name
        (contact,) = (each for each in self.directory.contacts if name in each.name)
        return contact.mobile

    def to(self, name):
        """What the last text or wait brought them."""
        return "\n".join(self.last[self.phone(name)])

    def ever_to(self, name):
        return "\n".join(self.heard[self.phone(name)])

    def text(self, name, typed):
        """Returns the reply. {code} is the last that its sender was given."""
        phone = self.phone(name)
        codes = re.findall(r"(?:YES|ACK|APPROVE) (\d{3})", self.ever_to(name))
        typed, self.last = typed.replace("{code}", "".join(codes[-1:])), defaultdict(list)
        actor = identify(self.directory, phone, Address("sms", phone))
        cards = [card for agency in actor.chief_of for card in self.directory.cards_of(agency)]
        said = understand(typed, self.plan, tuple(card.box for card in cards))
        own = {key[1:]: code for key, code in self._codes.items() if key[0] in actor.keys}
        coded = [key for key, code in own.items() if isinstance(said, Answer) and said.code == code]
        live = [m for m in self.missions.values() if not (m.retired if m.opened_at else m.is_over)]
        context = Context(
            f"{len(self.missions):x}", live, coded=[(self.missions[id], ask) for id, ask in coded], codes=own
        )
        routing = Routing(Received(actor, typed, said), context, self._world())
        routing.run()
        for each in routing.instructions:
            self._decide(self.missions.get(each.mission.id, each.mission), each.command, actor)
        self._word(routing.messages, None)
        return self.to(name)

    def wait(self, span):
        """Every text is delivered first, so that its wait runs."""
        until, self.last = self.now + span, defaultdict(list)
        while True:
            for mission in self.opened:
                routes = [r for ask in mission.open_asks for r in ask.routes if r.progress is Progress.QUEUED]
                sent = (inputs.Delivery(Progress.DELIVERED, r.address, r.tag, r.holder) for r in routes)
                if routes:
                    self._decide(mission, inputs.Deliveries(tuple(sent)))
            due = [(at, m.id) for m in self.opened if (at := timers.deadline(m)) and at <= until]
            self.now = min(due)[0] if due else until
            if not due:
                return
            self._decide(self.missions[min(due)[1]], inputs.Tick())

    def _world(self, mission=None):
        others, elsewhere = [m for m in self.opened if mission and m.id != mission.id], {}
        for other in others:
            for key, weight in indexes.links(other, self.plan).items():
                elsewhere[key] = other.number, elsewhere.get(key, ("", 0))[1] + weight
        return World(self.now, self.plan, self.directory, CHANNELS, elsewhere=elsewhere, rivals=tuple(others))

    def _decide(self, mission, command, actor=None):
        decision = decide(mission, command, self._world(mission), actor)
        mission = self.missions[mission.id] = decision.mission
        if mission.opened_at and not mission.number:
            mission.number = f"26-{len(self.opened):04}"
        assert revive([freeze(mission)]) == [mission], "the state does not survive storage"
        self._word(decision.messages, mission)
        for transfer in decision.transfers:
            self._decide(self.missions[transfer.mission], inputs.Reassigned(transfer, mission.number))
        for other in decision.set_off:
            self._decide(other, inputs.Tick())

    def _word(self, messages, mission):
        codes = {}
        for message in messages:
            for ask in asks_in(message):
                key = message.holder, mission.id, ask
                codes[message.holder, ask] = self._codes.setdefault(key, str(600 + len(self._codes)))
            for payload in Wording(catalog(), mission, codes).payloads(message):
                said = str(payload.get("blocks") or payload["text"]).replace("\\n", "\n")
                self.heard[message.to.to].append(said)
                self.last[message.to.to].append(said)
