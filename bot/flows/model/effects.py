"""What a flow may know of the world, and what it may ask to have done. All plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from functools import cached_property
from typing import Any, Literal

from bot.directory.changes import Swap
from bot.directory.model import Directory
from bot.directory.roster import Roster
from bot.directory.standing import Fact, Standing
from bot.flows.model.channels import DESK, Channels
from bot.flows.model.people import Address, Center
from bot.flows.model.rungs import Transfer
from bot.flows.model.state import Mission
from bot.log import LogEntry
from bot.plans import Plan

TIMED = "timed:"  # begins the tag of a message that matters only for when it left


@dataclass(frozen=True)
class World:
    now: datetime
    plan: Plan
    imported: Directory
    channels: Channels
    standing: Standing = field(default_factory=Standing)
    elsewhere: Mapping[str, tuple[str, int]] = field(default_factory=dict)  # see `Step.elsewhere`
    rivals: tuple[Mission, ...] = ()  # for a draft: open missions on the same box
    dispatch_phone: str = ""
    secrets: frozenset[str] = frozenset()  # of every live mission
    restored_at: datetime | None = None  # if lately: people may still hold codes and buttons that were lost
    desks: frozenset[str] = frozenset()  # the centers that have a screen open
    entropy: int = 0  # random, and new for each decision

    def __post_init__(self) -> None:
        object.__setattr__(self, "plan", self.imported.completing(self.plan))

    @cached_property
    def directory(self) -> Roster:
        return Roster(self.imported, self.standing, self.now, self.plan)

    def is_declared(self, local_area: str) -> bool:
        """Whether a state or national emergency has been recorded for an area, or for one that holds it."""
        covering = {("", ""), *((level, self.plan.area_at(level, local_area)) for level in self.plan.levels)}
        return any(self.standing.get(self.now, "declaration", *area) for area in covering)

    def screens_of(self, center: Center | None) -> list[Address]:
        """Where a center's dispatchers are looking: its Slack channel, and its console while that is open."""
        if center is None:
            return []
        slack = [Address("slack", center.channel)] if center.channel and "slack" in self.channels else []
        return slack + ([Address(DESK, center.id)] if center.id in self.desks else [])

    def takes_texts(self, phone: str) -> bool:
        return not self.standing.get(self.now, "unsubscribed", phone)


class Priority(IntEnum):
    ORDERS = 0  # and stand-downs
    PAGE = 1  # and whatever a person is waiting to read
    NOTICE = 2
    UPKEEP = 3


# A decision makes hundreds of the next four, and frozen ones take several times as long to make.
@dataclass(slots=True)
class Words:
    template: str
    values: Mapping[str, Any] = field(default_factory=dict)
    ask: int | None = None  # the template gets the reader's code for this ask
    trim: str = ""  # left out if a text then fits one segment, and shortened if it would run past two

    def given(self, **more: Any) -> "Words":
        return Words(self.template, {**self.values, **more}, self.ask, self.trim)


@dataclass(slots=True)
class Button:
    """Answers an ask, or else does what typing its command would."""

    label: str  # a template
    verdict: str = "say"
    ask: int = 0
    letter: str = ""
    command: str = ""
    name: str = ""  # for the label
    grave: bool = False  # Slack asks "are you sure?"


@dataclass(slots=True)
class Block:
    style: Literal["header", "section", "context"]
    words: Words
    buttons: tuple[Button, ...] = ()


@dataclass(slots=True)
class Message:
    to: Address
    words: Words
    priority: Priority = Priority.NOTICE
    holder: str = ""  # the person or center that it is for
    name: str = ""
    tag: str = ""  # by which it is withdrawn, followed up, or edited
    sequel_to: tuple[str, ...] = ()  # pointless unless one of these tags went out to the same holder
    insist: bool = True  # if it fails, find another way
    prompts: bool = False  # a call that takes a key
    batch: str = ""  # waiting messages with the same batch and address may be merged
    blocks: tuple[Block, ...] = ()
    live: bool = False  # a Slack post that replaces the last one with its tag
    edit: bool = False  # and there was one
    under: str = ""  # the tag of the Slack post in whose thread it goes
    broadcast: bool = False
    notifies: bool = False  # a post that makes a sound for everyone in its channel
    reveals: bool = False  # it may show the mission's secrets
    contact_card: bool = False  # a text that carries the bot's own number


Posts = Mapping[tuple[str, str], Message]  # a mission's live ones, by channel and tag


@dataclass(frozen=True, slots=True)
class Withdrawal:
    tag: str
    calls_only: bool = False


@dataclass(frozen=True, slots=True)
class Edit:
    """A change to the directory, which has been checked."""

    swaps: tuple[Swap, ...]
    who: str
    channel: str


RefusalKind = Literal["conflict", "forbidden", "ambiguous"]


@dataclass(frozen=True, slots=True)
class Decision:
    mission: Mission
    events: list[LogEntry]
    messages: list[Message]
    withdrawals: list[Withdrawal]
    facts: list[Fact]
    consulted: set[str]  # links; it stands only if `World.elsewhere` was complete for these
    refusals: list[tuple[RefusalKind, Words]]  # each is among the messages too
    set_off: list[Mission]  # new upkeep
    transfers: list[Transfer]  # units that it takes from other missions
    edits: list[Edit]
    posts: Posts | None = None  # as they now stand, if that was worked out
