"""The Massachusetts sample on the tabletop, with people by name."""

from dataclasses import replace
from datetime import timedelta

from bot.flows.commands import understand
from bot.flows.model import inputs
from bot.flows.model.asks import Progress
from bot.flows.model.rungs import Purpose
from bot.language.utterances import Answer
from tests.flows.tabletop import CHANNELS, Tabletop, region

FIRE = "mill fire at 14 Oak St; report to High School; IC Chief Doe"


def phone_of(name):
    [contact] = [c for c in region("massachusetts")[1].contacts if name in c.name and c.mobile]
    return contact.mobile


class Mobilization(Tabletop):
    def __init__(self, request, chief="Framingham Fire Chief", plan=None):
        self.history = []
        super().__init__(phone_of(chief), request, "massachusetts", plan)

    @property
    def world(self):
        return replace(super().world, channels=CHANNELS | {"paper"})

    def do(self, command, actor=None):
        super().do(command, actor)
        self.history += [(self.now, event) for event in self.events]

    def answer(self, verdict, *towns, letters="", page=-1):
        """Each town's answer to its latest page."""
        for town in towns:
            asks = [a for a in self.mission.asks if a.purpose is Purpose.POSITION and town in a.party.name]
            answer = Answer(verdict, "123", tuple(letters))
            self.do(inputs.Respond(asks[page].id, answer), self.person(phone_of(f"{town} Shift")))

    def decide(self, name, verdict):
        actor = self.person(phone_of(name))
        ask = [a for a in self.mission.asks if a.purpose.wants == "decision" and a.went_to(actor.keys)][-1]
        self.do(inputs.Respond(ask.id, Answer(verdict, "123")), actor)

    def order(self, name, text):
        self.do(understand(text, self.plan), self.person(phone_of(name)))

    def wait(self, minutes):
        end = self.now + timedelta(minutes=minutes)
        while True:
            while routes := self.waiting_routes():
                self.report(routes[0], Progress.ACCEPTED)
            if not self.deadline or self.deadline > end:
                break
            self.now = self.deadline
            self.do(inputs.Tick())
        self.now = end

    def told(self, name):
        return "\n".join(said.text for said in self.said if said.message.to.to == phone_of(name))

    @property
    def asking(self):
        """The resources for which each town is being asked."""
        found = {}
        for position in self.mission.positions:
            for rung in position.rungs_in("asking"):
                found.setdefault(rung.party.area, []).append(position.title)
        return found

    @property
    def moving(self):
        return {
            slot.rung.party.area for slot in self.mission.held if slot.rung.ordered and slot.rung.is_working
        }

    @property
    def teams(self):
        return [(muster.force.name, muster.state) for muster in self.mission.team_turns]
