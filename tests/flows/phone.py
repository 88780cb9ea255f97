"""One person's texts, played through routing and the pure flows, with no database and no network."""

from dataclasses import replace

from bot.drill.stage import START
from bot.engine.wording import Wording, asks_in, catalog
from bot.flows import timers
from bot.flows.commands import understand
from bot.flows.decide import decide
from bot.flows.lookup import Context, Received
from bot.flows.model import inputs
from bot.flows.model.effects import World
from bot.flows.model.people import Address, identify
from bot.flows.routing import Routing
from bot.flows.routing.forwarded import as_page
from tests.flows.tabletop import CHANNELS, region

OSCEOLA = "+14075550100"


class Phone:
    def __init__(self, number=OSCEOLA, state="florida"):
        self.plan, self.directory = region(state)
        self.world = World(START, self.plan, self.directory, CHANNELS)
        self.actor = identify(self.directory, number, Address("sms", number))
        self.missions, self.sent = {}, []

    @property
    def opened(self):
        return [mission for mission in self.missions.values() if mission.opened_at]

    def texts(self, *texts):
        """Sends each, and returns the replies to the last."""
        for text in texts:
            before = len(self.sent)
            self._send(text)
        return "\n".join(words for to, words in self.sent[before:] if to == self.actor.via)

    def _send(self, text):
        cards = [card for agency in self.actor.chief_of for card in self.directory.cards_of(agency)]
        said = as_page(text, self.actor, self.world)
        said = said or understand(text, self.plan, tuple(card.box for card in cards))
        live = [mission for mission in self.missions.values() if not mission.is_over]
        context = Context(f"m{len(self.missions)}", live)
        routing = Routing(Received(self.actor, text, said), context, self.world)
        routing.run()
        for each in routing.instructions:
            mission = self._decide(self.missions.get(each.mission.id, each.mission), each.command, self.actor)
            if (due := timers.deadline(mission)) and due <= START:
                self._decide(mission, inputs.Tick(), None)
        self._word(routing.messages, None)

    def _decide(self, mission, command, actor):
        decision = decide(mission, command, replace(self.world, rivals=tuple(self.opened)), actor)
        mission = self.missions[mission.id] = decision.mission
        if mission.opened_at and not mission.number:
            mission.number = f"26-{len(self.opened):04}"
        self._word(decision.messages, mission)
        return mission

    def _word(self, messages, mission):
        codes = {(message.holder, ask): str(100 + ask) for message in messages for ask in asks_in(message)}
        wording = Wording(catalog(), mission, codes, directory=self.directory)
        for message in messages:
            said = [
                str(each.get("blocks") or each["text"]).replace("\\n", "\n")
                for each in wording.payloads(message)
            ]
            self.sent.append((message.to, "\n".join(said)))
