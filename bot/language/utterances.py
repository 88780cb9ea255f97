"""What a text can mean. The grammar knows nothing of who sent it or of what is open."""

from dataclasses import dataclass, field
from typing import Literal

from bot.language.arguments import Arguments, Cover
from bot.plans import Field

Verdict = Literal["yes", "no", "wait", "offer", "unable", "skip", "copy", "ack", "approve", "deny"]


DRILL = "drill"  # among a request's hints


@dataclass(frozen=True)
class Known:
    """What a dispatcher would know before she listens."""

    resources: tuple[str, ...] = ()  # the plan's names for them
    boxes: tuple[str, ...] = ()  # the sender's
    expecting: bool = False  # from a chief with nothing under way, so trouble at a place is a request


NOTHING_KNOWN = Known()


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
    alarm: int = 0  # the box is wanted up to this level
    adds: bool = False  # its resources are wanted besides those asked for before
    pleads: bool = False  # it wants help, and does not say plainly what
    likely: str = ""  # resources that it names, and may want
    level: str = ""  # the name of the level that is wanted, if it was not given by number
    covers: tuple[Cover, ...] = ()  # only routing hears these, since it depends on who speaks


@dataclass(frozen=True)
class DispatchPage(Request):
    """A request that a dispatch system wrote."""

    number: str = ""  # that system's own for the incident
    agencies: tuple[str, ...] = ()  # that it names, one of which may be the requester
    unexplained: str = ""  # its call type, if that is a code that no glossary has
    is_type_guessed: bool = False  # from its notes
    no_call: str = ""  # the words that make it a cancellation, a closing report or a notice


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
    more_people: tuple[int, ...] = ()  # on the units after the first
    # For each count, the units named since the count before it.
    counted: tuple[tuple[str, ...], ...] = field(default=(), compare=False)
    is_count_for_each: bool = False
    minutes: int | None = None  # how long a wait it asks for
    says_more: bool = False  # than its details hold, so the chief must have the words

    @property
    def head_counts(self) -> tuple[int, ...]:
        return (self.people, *self.more_people) if self.people else ()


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


Utterance = Request | Answer | Arguments | Reserved | Noise | Unclear | Remark
