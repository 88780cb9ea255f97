"""The state of a ladder of whole teams, and of each departure from its order."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Literal

from bot.directory.model import Contact, TaskForce
from bot.flows.model.people import Party
from bot.flows.model.rungs import Ladder


class Turnout(StrEnum):
    MUSTERING = "mustering"
    SHORT = "short"  # it cannot be filled; its units stand by while the next is asked
    GOING = "going"  # complete, or allowed to go as it is
    FAILED = "failed"  # it stayed short, and is stood down
    SPARE = "spare"  # another filled the call first; it may be asked again
    WITHDRAWN = "withdrawn"  # a person did without it


COMING = (Turnout.MUSTERING, Turnout.GOING)
UNDECIDED = (Turnout.MUSTERING, Turnout.SHORT)


@dataclass(slots=True)
class TeamTurn:
    """One task force's turn: a rung of the running card."""

    force: TaskForce
    call: int  # which of the mission's wanted teams it would be, from 1; also its priority
    due: int  # its place on the card, from 1; 0 if it has none
    gate: str  # at which its orders wait until it is complete; empty if it may go short
    positions: list[int] = field(default_factory=list)  # numbers
    pool: dict[str, list[Party]] = field(default_factory=dict)  # by resource, once for each alternate unit
    state: Turnout = Turnout.MUSTERING
    assembly: str = ""  # its own leader's choice
    until: datetime | None = None  # when, being short, it is stood down
    is_partial: bool = False  # everyone has been told that it is going short
    question: int | None = None  # the ladder that asks the commander about another


@dataclass(slots=True)
class Deviation:
    what: Literal["short", "team", "unit"]  # let a team go short, ask one out of order, ask an outsider
    subject: str  # a task force's name, or a department's id
    name: str
    reason: str
    by: Contact
    positions: list[int] = field(default_factory=list)  # that an outsider is asked for
    question: int | None = None  # the ladder that seeks an authorizer, until it is settled
    report_due: datetime | None = None  # from when it is made until its report comes
    reminders: list[datetime] = field(default_factory=list)


class Teams(ABC):
    """What a mission can tell of its teams."""

    __slots__ = ()
    team_turns: list[TeamTurn]
    deviations: list[Deviation]
    assembly: str

    @property
    @abstractmethod
    def positions(self) -> list[Ladder]: ...

    def positions_of(self, turn: TeamTurn) -> list[Ladder]:
        positions = self.positions
        return [positions[number - 1] for number in turn.positions]

    def assembly_of(self, number: int) -> str:
        """Where the unit in a position is to assemble."""
        turn = self.positions[number - 1].team_turn
        return (self.team_turns[turn - 1].assembly if turn else "") or self.assembly

    def team_of(self, position: Ladder) -> str:
        return self.team_turns[position.team_turn - 1].force.name if position.team_turn else ""

    def is_disbanded(self, number: int) -> bool:
        """Whether the team of the position with this number has been stood down."""
        turn = self.positions[number - 1].team_turn
        return bool(turn) and self.team_turns[turn - 1].state not in (*COMING, Turnout.SHORT)

    def is_forgone(self, position: Ladder) -> bool:
        """Nobody is left to ask for it, and its team is complete without it."""
        if not (position.team_turn and position.is_wanted and position.exhausted_at):
            return False
        return all(
            gap is not position for gap in gaps(self.positions_of(self.team_turns[position.team_turn - 1]))
        )

    def is_aside(self, position: Ladder) -> bool:
        """It does not count: it is forgone, or its short team only stands by while another is asked."""
        if position.team_turn and (own := self.team_turns[position.team_turn - 1]).state is Turnout.SHORT:
            later = self.team_turns[position.team_turn :]
            if any(m.call == own.call and m.state in (*COMING, Turnout.SHORT) for m in later):
                return True
        return self.is_forgone(position)

    @property
    def unmet_calls(self) -> list[str]:
        """The kinds of team for which a running card has run out."""
        met = {turn.call for turn in self.team_turns if turn.state in COMING}
        failed = (
            m for m in self.team_turns if m.state in (Turnout.SHORT, Turnout.FAILED) and m.call not in met
        )
        return list({turn.call: turn.force.kind for turn in failed}.values())

    def reports_owed_by(self, keys: set[str]) -> list[Deviation]:
        return [each for each in self.deviations if each.report_due and each.by.key in keys]


def is_filled(position: Ladder) -> bool:
    """A unit that was released before it had orders never joined."""
    return bool(position.holder and (position.holder.is_working or position.holder.ordered))


def is_lost(position: Ladder) -> bool:
    return not is_filled(position) and (position.exhausted_at is not None or not position.is_wanted)


def gaps(positions: list[Ladder]) -> list[Ladder]:
    """What a team lacks to be complete. Any one of its leaders can lead it."""
    is_led = any(position.leads and is_filled(position) for position in positions)
    return [p for p in positions if not (p.optional or is_filled(p) or (p.leads and is_led))]


def lost_gaps(positions: list[Ladder]) -> list[Ladder]:
    """The gaps for which nobody is left to ask."""
    may_be_led = not all(is_lost(position) for position in positions if position.leads)
    return [p for p in gaps(positions) if is_lost(p) and not (p.leads and may_be_led)]
