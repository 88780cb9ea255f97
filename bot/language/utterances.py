"""What a text can mean. The grammar knows nothing of who sent it or of what is open."""

from dataclasses import dataclass, field
from datetime import timedelta
from typing import Literal

from bot.plans import Field

Verdict = Literal["yes", "no", "wait", "offer", "unable", "skip", "copy", "ack", "approve", "deny"]
OrderWord = Literal[
    "status", "disregard", "menu", "new", "same", "board",
    # directing a mission
    "upgrade", "add", "skip", "ask", "heard", "drop", "tell", "release", "extend", "relief", "activate",
    "deviate", "deviation report", "replace", "reassign",
    "secret",  # by the plan's own name for it, such as CODE WORD
    # a unit's reports
    "assembly", "assembled", "enroute", "staged", "home", "crew", "sitrep", "log", "injury", "damage",
    # papers
    "papers", "estimate", "roster", "contacts", "hours", "waive", "override",
    # keeping the directory true
    "out", "in", "oncall", "who", "inventory", "card", "serve", "test", "declare", "lift",
    # the state's desk
    "level", "snap",
]  # fmt: skip


@dataclass(frozen=True)
class Request:
    """A request, a piece of one, or a correction. A bare GO is a request with nothing else in it."""

    fields: dict[Field, str] = field(default_factory=dict)  # as typed, without their labels
    go: bool = False
    drill: bool = False
    loose: str = ""  # words that belong to no field
    terse: bool = True  # each field stood behind its label, rather than being picked out of a sentence
    mission: str = ""  # a mission number, such as 26-0001
    hints: tuple[tuple[Field, str], ...] = ()  # a plan's words that stood where they could not be taken


@dataclass(frozen=True)
class Answer:
    """An answer to a page or a notice, plain enough to act on."""

    verdict: Verdict
    code: str = ""
    letters: tuple[str, ...] = ()  # positions, as lettered on the page
    units: tuple[str, ...] = ()  # upper case with no space: E51, TANKER5
    eta: int | None = None  # minutes from now
    arrival: tuple[int, int] | None = None  # or a time of day: hour and minute
    every: bool = False  # ACK ALL
    rolling: bool = False  # the yes was "responding", which a unit under orders says as it leaves
    remark: str = ""  # what else was said, for the thread
    values: dict[Field, str] = field(default_factory=dict)  # given with an approval
    box: str = ""  # a box or mission number, said in place of the code
    resources: tuple[tuple[int, str], ...] = ()  # kinds named without a unit: how many, or 0, and of what
    people: int | None = None
    minutes: int | None = None  # how long a wait it asks for


@dataclass(frozen=True)
class Order:
    """A command word, with what was said beside it."""

    word: OrderWord
    about: str = ""  # a mission or box number
    units: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()  # as the mission numbers them, from 1
    everyone: bool = False  # ALL, or the team
    text: str = ""  # a name, a place or a message, as typed
    route: str = ""  # the way home
    to: str = ""  # a second mission's number
    span: timedelta | None = None
    time: tuple[int, int] | None = None  # of day: hour and minute
    day: tuple[int, int, int] | None = None  # year, or 0 if none was given, month and day
    phone: str = ""  # E.164
    counts: dict[str, int] = field(default_factory=dict)
    agrees: bool | None = None
    reason: str = ""


@dataclass(frozen=True)
class Reserved:
    """One of the words on which Twilio itself acts, alone in a text."""

    effect: Literal["opt out", "opt in", "help"]
    word: str


@dataclass(frozen=True)
class Noise:
    """Nobody typed this: a phone's reaction, an auto-reply, a carrier's notice, or nothing at all."""

    kind: Literal["reaction", "auto-reply", "empty"]


@dataclass(frozen=True)
class Unclear:
    """It may be about a page, but it commits and declines nothing: a question, a condition, a forward."""

    code: str = ""
    likely: Literal["yes", "no", ""] = ""  # what to ask about


@dataclass(frozen=True)
class Remark:
    """Free text."""


Utterance = Request | Answer | Order | Reserved | Noise | Unclear | Remark
