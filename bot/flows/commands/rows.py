"""What a row in the table of commands says."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

from bot.flows.lookup import Incoming, run_by_sender
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.flows.permissions import Part, Post, require_part, require_post
from bot.flows.step import Refusal, Step
from bot.language.arguments import Arguments
from bot.language.forms import Form
from bot.plans import Deployment

_A = TypeVar("_A", bound=Arguments)


class Phase(Enum):
    OPEN = "while it is open"
    FILING = "until its papers close"
    EVER = "even after it has ended"

    def holds_for(self, mission: Mission) -> bool:
        if self is Phase.OPEN:
            return mission.is_open
        return mission.opened_at is not None and not (self is Phase.FILING and mission.papers_closed)


@dataclass(frozen=True)
class Command(Generic[_A]):
    word: str
    forms: Sequence[Form]  # how it may be worded
    takes: type[_A]


@dataclass(frozen=True)
class OnMission(Command[_A]):
    """A command that is given to a mission. The first line of its handler's docstring is in the manual."""

    handler: Callable[[Step, Actor, _A], None]
    who: Mapping[Part, str]  # may give it, each with what MENU shows them; the first words the refusal
    phase: Phase = Phase.OPEN
    finds: Callable[[Incoming, _A, list[Mission]], list[Mission]] = run_by_sender
    under: Callable[[Deployment], object] = bool  # the rules under which it means anything

    def obey(self, step: Step, actor: Actor, args: _A) -> None:
        if not self.phase.holds_for(step.mission):
            raise Refusal("request.over")
        require_part(actor, step.mission, step.world, *self.who)
        self.handler(step, actor, args)


@dataclass(frozen=True)
class OnText(Command[_A]):
    """One that is about no mission, or about several. Its handler has all that the sender has open."""

    handler: Callable[[Incoming, _A], None]
    who: Mapping[Part | Post, str]  # a part is checked by the mission that the handler instructs
    in_threads: bool = False  # between dispatchers, "out" and "who?" are conversation

    def obey(self, text: Incoming, args: _A) -> None:
        require_post(
            text.sender, text.world, self.word, *(each for each in self.who if isinstance(each, Post))
        )
        self.handler(text, args)
