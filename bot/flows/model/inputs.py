"""What can happen to a mission."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from bot.directory.model import Contact
from bot.flows.model.asks import Progress
from bot.flows.model.dossier import Dossier
from bot.flows.model.effects import Priority, Words
from bot.flows.model.lasting import Missed
from bot.flows.model.origins import Spot
from bot.flows.model.people import Address, Center
from bot.flows.model.rungs import Transfer
from bot.language.arguments import Arguments
from bot.language.utterances import Answer, Request
from bot.plans.renaming import Fit


@dataclass(frozen=True)
class Describe:
    """Adds to a draft or corrects it, and with GO sends it."""

    request: Request
    replaces: str = ""  # the box of an unsent draft that this one pushed aside
    answer: str = ""  # the kind of choice that was made, if it answers the read-back's question
    parts: tuple[str, ...] = ()  # of a text in numbered parts; empty ones have yet to come


@dataclass(frozen=True)
class Forward(Describe):
    """A dispatch page, which begins a draft or brings a mission up to date."""

    text: str = ""  # as it came


@dataclass(frozen=True)
class Amend:
    """Supplies or corrects the details of an open mission."""

    request: Request
    text: str
    remarks: str = ""  # more words for its pages and orders


@dataclass(frozen=True)
class Respond:
    ask: int
    answer: Answer
    clicked: bool = False  # a button speaks for its own position and leaves the others open
    text: str = ""  # as it was typed, if it was


@dataclass(frozen=True)
class Revise:
    """A new arrival time or head count for the sender's own units."""

    positions: tuple[int, ...]
    eta: datetime | None
    people: int | None
    text: str = ""  # as typed, if it says more


@dataclass(frozen=True)
class Query:
    """Asks the sender whether they meant what they most likely did."""

    ask: int
    likely: str  # a verdict
    text: str = ""  # for the thread


@dataclass(frozen=True)
class Unlisted:
    """A phone that is not in the directory has answered with a page's code."""

    ask: int
    text: str


@dataclass(frozen=True)
class Note:
    """Words that are no command. A unit's go to the chief, the chief's to the units, and all to dispatch."""

    text: str
    ask: int | None = None  # an open page that they might have been meant to answer
    quiet: bool = False  # the sender needs no reply
    log_only: bool = False
    needs_a_person: bool = False  # at dispatch, whoever sent them; they go to no unit
    hint: Words | None = None  # for the sender, with word of who has them
    is_aside: bool = False  # said beside an order that was carried out, so they may need no reader


@dataclass(frozen=True)
class Emergency:
    """Words that may say that somebody is hurt or in danger."""

    text: str
    minutes_ago: int = 0  # if they were missed, and found later


@dataclass(frozen=True)
class Status:
    repeat: bool = False  # the request was sent again


@dataclass(frozen=True)
class CallOff:
    quiet: bool = False


@dataclass(frozen=True)
class Begin:
    """Starts a piece of upkeep, or takes it up again."""


@dataclass(frozen=True)
class Rule:
    """Decides a piece of upkeep, by somebody who may though they were not asked."""

    agrees: bool


@dataclass(frozen=True)
class File:
    """An agency's dossier as a save of its form leaves it. The form makes it while it holds the mission."""

    agency: str
    dossier: Dossier
    contacts: int = 0  # how many came with it


@dataclass(frozen=True)
class Claim:
    """A unit's hours and costs, from its agency's form. Only the log keeps them."""

    facts: dict[str, object]


@dataclass(frozen=True)
class Escalate:
    """Some unfilled positions have become a request of another kind."""

    positions: tuple[int, ...]
    kind: str


@dataclass(frozen=True)
class AskForTransfer:
    """Asks for a unit that is working on another mission."""

    transfer: Transfer


@dataclass(frozen=True)
class CallUp:
    """Adds a position for a unit that the requester has on cover under another mission, and asks for it."""

    transfer: Transfer
    to: str  # as in a MOVE


@dataclass(frozen=True)
class Reassigned:
    """One of this mission's units has had its orders for another."""

    transfer: Transfer
    to: str


@dataclass(frozen=True)
class OptedOut:
    """The chief sent one of the words that unsubscribe a phone."""

    word: str


@dataclass(frozen=True)
class Delivery:
    """A provider's word on one message."""

    progress: Progress
    address: Address
    tag: str = ""
    holder: str = ""
    name: str = ""
    reason: str = ""
    text: str = ""
    priority: Priority = Priority.NOTICE
    insist: bool = False
    needs_mending: bool = False  # it is delayed, and waiting will not cure that


@dataclass(frozen=True)
class Deliveries:
    """Several that came together, for which the mission need settle only once."""

    reports: tuple[Delivery, ...]


@dataclass(frozen=True)
class Outlook:
    """When a trouble of the bot's own is to count as over, if that is in sight."""

    over_at: datetime | None


@dataclass(frozen=True)
class Located:
    """Where a geocoder finds a mission's address. It may know several of that name."""

    spots: tuple[Spot, ...]


@dataclass(frozen=True)
class Refit:
    """The plan or the directory has changed."""

    names: Fit
    heirs: dict[Contact, Contact | None]


@dataclass(frozen=True)
class Gap:
    """Time has been lost, by a restore or because the bot was down."""

    since: datetime
    is_restored: bool
    holds_all: bool  # and not only missions on which something was under way
    missed: tuple[Missed, ...] = ()
    unordered: tuple[str, ...] = ()


@dataclass(frozen=True)
class DeskOpened:
    """A center that had no screen open now has one."""

    center: Center


@dataclass(frozen=True)
class Tick:
    """Time has passed. Whatever is due happens, once."""

    # By tag: when its latest message was written, and when that left. One that still queues leaves now.
    departures: Mapping[str, tuple[datetime, datetime]] = field(default_factory=dict)


# By a person: one who directs the mission, or anyone.
Directing = Describe | Amend | CallOff | Escalate | AskForTransfer | CallUp | OptedOut
ForUpkeep = Begin | Rule
Filing = File | Claim
Spoken = (
    Directing
    | Arguments
    | Respond
    | Revise
    | Query
    | Unlisted
    | Note
    | Emergency
    | Status
    | Filing
    | ForUpkeep
)
Input = Spoken | Delivery | Deliveries | Tick | Reassigned | Outlook | Located | Refit | Gap | DeskOpened
