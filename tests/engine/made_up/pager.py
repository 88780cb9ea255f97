"""A made-up channel, which beeps a person's mobile ahead of any text. This file is all there is to it."""

from bot.channels.base import Accepted, Channel, as_text
from bot.flows.model.channels import Traits

provider = {"key": "secret", "answer": Accepted(), "beeps": []}


class Pagers:
    timeout = 4.0
    most_at_once = 8
    most_merged = 0

    async def send(self, message):
        provider["beeps"].append((message.to, message.payload["tone"], message.payload["text"]))
        return provider["answer"]

    def cost(self, message):
        return 0


async def connect(setup):
    return Pagers()


def compose(wording, message):
    return [{**payload, "tone": message.priority.name} for payload in as_text(wording, message)]


async def check(checkup):
    yield "ok", "The terminal answers."


CHANNELS = [
    Channel(
        name="pager",
        rank=5,
        connect=connect,
        traits=Traits(addresses=lambda person: [person.mobile], is_text=True, falls_back_to="sms"),
        compose=compose,
        fields=("tone",),
        requires=lambda settings: {"PAGER_KEY": provider["key"]},
        check=check,
    )
]
