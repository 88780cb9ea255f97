"""Decides which mission a text is about and what it asks of it. Where that is in doubt, it asks."""

from dataclasses import replace
from typing import assert_never

from bot.flows.commands import understand
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.state import Mission
from bot.flows.permissions import is_in_command
from bot.flows.resuming import holds
from bot.flows.routing import (
    answers,
    by_sender,
    command_words,
    cover,
    edits,
    emergencies,
    field,
    forwarded,
    implied,
    offers,
    own_words,
    remarks,
    requests,
)
from bot.flows.step import Refusal
from bot.language.arguments import Arguments
from bot.language.utterances import Answer, Noise, Remark, Request, Reserved, Unclear
from bot.language.writing import repeatable


class Routing(Incoming):
    """Ends with `instructions` for missions, and `messages` and `facts` that concern none."""

    def run(self) -> None:
        try:
            self._route()
        except Refusal as refusal:
            if refusal.said.template == "several_missions":
                refusal.said = refusal.said.given(again=self._numbered(refusal.said.values["missions"][-1]))
            self.refuse(refusal)
        holds.demand_numbers(self)
        field.carry_along(self)
        emergencies.route(self)
        field.join_reason(self)

    def _route(self) -> None:
        if edits.take(self) or forwarded.take(self):
            return
        implied.spell_out(self)
        if any(take(self) for take in (offers.take, own_words.take, cover.take, by_sender.route)):
            return
        match said := self.received.utterance:
            case Request():
                requests.route(self, said)
            case Answer():
                answers.route(self, said)
            case Arguments():
                command_words.route(self, said)
            case Reserved():
                command_words.route_reserved(self, said)
            case Unclear() | Remark():
                remarks.route(self, could_fill=isinstance(said, Remark))
            case Noise():
                pass
            case _:
                assert_never(said)

    def _numbered(self, mission: Mission) -> str:
        """The text with a mission's number in front, if it then says the same about that mission."""
        again, said = f"{mission.number} {repeatable(self.received.text)}", self.received.utterance
        read = understand(again, self.world.plan)
        if isinstance(said, Arguments):
            return again if read == replace(said, about=mission.number) else ""
        return again if isinstance(read, Request) and read.mission and read.fields else ""

    @property
    def is_idle(self) -> bool:
        """Whether this could be one turn of an endless exchange with an auto-responder."""
        acted = any(
            not isinstance(each.command, inputs.Note | inputs.Emergency) for each in self.instructions
        )
        return not acted and not isinstance(self.received.utterance, Arguments)

    @property
    def is_on_a_live_mission(self) -> bool:
        """As its chief, or with a unit out."""
        return bool(self.holdings()) or any(is_in_command(self.sender, mission) for mission in self.open)
