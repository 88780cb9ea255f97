"""Ways that need no provider: the console, the API and the agencies' form."""

from dataclasses import replace
from functools import partial

from bot.channels.base import Channel, Payload, Wording
from bot.flows.model.channels import DESK, Traits
from bot.flows.model.effects import Message


def _worded_as(folder: str, wording: Wording, message: Message) -> list[Payload]:
    return [{"text": wording.marked(folder, wording.say(folder, message.words, message))}]


_IN_PLACE = Traits(answers_in_place=True)

CHANNELS = [
    Channel(
        name="console", rank=90, connect=None, traits=replace(_IN_PLACE, is_private=lambda address: True)
    ),
    Channel(name="api", rank=90, connect=None, traits=_IN_PLACE, compose=partial(_worded_as, "text")),
    Channel(name="web", rank=90, connect=None),
    # A center's screens, which read their messages from the outbox.
    Channel(name=DESK, rank=90, connect=None, compose=partial(_worded_as, "console")),
]
