"""A text as the rules meet it, and which missions it could be about."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.flows.model import indexes
from bot.flows.model.commands import Spoken
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.naming import find_cards
from bot.language.utterances import Answer, Noise, Request, Utterance


@dataclass(frozen=True)
class Heard:
    actor: Actor
    text: str
    utterance: Utterance
    addressed: bool = True  # false in a thread, where people also talk among themselves


@dataclass(frozen=True)
class Context:
    """What the engine found for a text."""

    new_id: str = ""  # for a mission that the text may start
    missions: list[Mission] = field(default_factory=list)  # oldest first
    thread: Mission | None = None  # the one in whose thread it was typed
    coded: list[tuple[Mission, int]] = field(default_factory=list)  # the asks that its code names
    codes: Mapping[tuple[str, int], str] = field(default_factory=dict)  # the sender's, by mission and ask
    unsent: frozenset[tuple[str, str]] = frozenset()  # mission and tag of the sender's pages that never left
    errands: list[Mission] = field(default_factory=list)


@dataclass(frozen=True)
class Instruction:
    mission: Mission
    command: Spoken
    is_new: bool = False


def interests(heard: Heard, world: World) -> set[str]:
    """The links worth following. A full request or a coded answer needs few, however many are open."""
    actor, said = heard.actor, heard.utterance
    if isinstance(said, Noise) or (isinstance(said, Answer) and said.code):
        return set()
    drafts = {indexes.draft_key(key) for key in actor.keys}
    if isinstance(said, Request) and said.fields.keys() >= {"box", "incident"} and not said.mission:
        cards = find_cards(world.directory, actor.chief_of, said.fields["box"])
        return drafts | {indexes.box_key(card.requester, card.box) for card in cards}
    return drafts | indexes.involved_keys(actor) | indexes.directing_keys(actor, world.plan)
