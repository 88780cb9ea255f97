"""Decides which mission a text is about and what it asks of it. Where that is in doubt, it asks."""

from typing import assert_never

from bot.flows.model import commands
from bot.flows.routing import answers, orders, remarks, requests
from bot.flows.routing.inquiry import Inquiry
from bot.language.utterances import Answer, Noise, Order, Remark, Request, Reserved, Unclear


class Routing(Inquiry):
    """Ends with `instructions` for missions, and `messages` and `facts` that concern none."""

    def run(self) -> None:
        match said := self.heard.utterance:
            case Request():
                requests.route(self, said)
            case Answer():
                answers.route(self, said)
            case Order():
                orders.route(self, said)
            case Reserved():
                orders.route_reserved(self, said)
            case Unclear() | Remark():
                remarks.route(self, could_fill=isinstance(said, Remark))
            case Noise():
                pass
            case _:
                assert_never(said)

    @property
    def is_idle(self) -> bool:
        """Whether this could be one turn of an endless exchange with an auto-responder."""
        acted = any(not isinstance(each.command, commands.Note) for each in self.instructions)
        return not acted and not isinstance(self.heard.utterance, Order)
