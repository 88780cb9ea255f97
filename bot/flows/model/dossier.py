"""What an agency has filed for a mission, and what it has been excused.

Emergency contacts are never here: the state knows only whether each member has one on file.
"""

from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from itertools import count
from typing import Protocol

from bot.flows.model.rungs import Slot
from bot.language import places
from bot.plans import Deployment, Field
from bot.plans.deployment import PaperName

CONTACTS = "emergency contacts"  # their kind, among the secrets
TYPING = "unsaved typing"  # and that of what was typed under a link that had lapsed

_USUAL = {"hourly": (10, 1_500), "transport": (10, 10_000)}  # dollars: the least, and the most for one unit


def contact_key(agency: str, member_id: str) -> str:
    return f"{agency}: {member_id}"


@dataclass(frozen=True, slots=True)
class Member:
    id: str  # within the agency's dossier. Their contact and their pay hang on it, whatever they are called
    name: str
    role: str = ""
    cell: str = ""
    has_contact: bool = False
    filed_as: str = ""  # the id under which their contact is kept, if it is not their own

    @property
    def contact_id(self) -> str:
        return self.filed_as or self.id


@dataclass(frozen=True, slots=True)
class Estimate:
    """In dollars, as decimal text. A cost that has not been given is empty."""

    hourly: str = ""
    transport: str = ""
    is_confirmed: bool = False  # its author was asked, and stands by these figures

    @property
    def is_whole(self) -> bool:
        return bool(self.hourly and self.transport)


@dataclass(slots=True)
class Dossier:
    estimate: Estimate | None = None
    estimated: list[int] = field(default_factory=list)  # the positions that it covers
    crews: dict[int, list[Member]] = field(default_factory=dict)  # by position
    former: list[Member] = field(default_factory=list)  # so that one who is put back has their contact
    overridden: dict[int, list[PaperName]] = field(default_factory=dict)
    asked: list[int] = field(default_factory=list)  # positions
    chase_at: datetime | None = None
    chases: int = 0

    @property
    def members(self) -> list[Member]:
        return [member for crew in self.crews.values() for member in crew]

    @property
    def odd_costs(self) -> list[str]:
        """Those of the estimate that look like a slip, such as a lost decimal point."""
        costs = {name: Decimal(getattr(self.estimate, name, "") or 0) for name in _USUAL}
        units = max(len(self.estimated), 1)
        return [n for n, (low, high) in _USUAL.items() if costs[n] and not low <= costs[n] <= high * units]

    @property
    def doubted_costs(self) -> list[str]:
        return [] if self.estimate and self.estimate.is_confirmed else self.odd_costs

    def position_of(self, member_id: str) -> int | None:
        return next((n for n, crew in self.crews.items() if any(m.id == member_id for m in crew)), None)

    def newcomer(self, name: str) -> Member:
        """Somebody to place: the one of that name who was taken off, or else a new one."""
        if returning := [member for member in self.former if member.name.casefold() == name.casefold()]:
            return replace(returning[-1], name=name)
        taken = {member.id for member in self.members + self.former}
        return Member(next(id for n in count(1) if (id := f"p{n}") not in taken), name)

    def place(self, member: Member, position: int) -> None:
        """Puts somebody on a crew as they now are, and off any other."""
        if self.position_of(member.id) == position:
            self.crews[position] = [member if each.id == member.id else each for each in self.crews[position]]
        else:
            self.take_off(member.id)
            self.crews.setdefault(position, []).append(member)
            self.former = [each for each in self.former if each.id != member.id]

    def take_off(self, member_id: str) -> None:
        self.former += [member for member in self.members if member.id == member_id]
        self.crews = {n: [m for m in crew if m.id != member_id] for n, crew in self.crews.items()}

    def follow(self, before: "Dossier") -> None:
        """Somebody who was on two units, and is now off one, keeps on the other what was given for them.

        A surname alone, or two different cells, may well be two people.
        """
        for index, left in enumerate(self.former):
            namesakes = [each for each in self.members if each.name.casefold() == left.name.casefold()]
            if not (before.position_of(left.id) and len(namesakes) == 1 and " " in left.name):
                continue
            stays = replace(
                namesakes[0], role=namesakes[0].role or left.role, cell=namesakes[0].cell or left.cell
            )
            if left.cell not in ("", stays.cell):
                continue
            if left.has_contact and not stays.has_contact:
                self.former[index] = replace(left, has_contact=False, filed_as=stays.contact_id)
                stays = replace(stays, has_contact=True, filed_as=left.contact_id)
            self.place(stays, self.position_of(stays.id) or 0)

    def keep_only(self, positions: set[int]) -> None:
        """What was filed or excused for a unit that has dropped out does not pass to the next."""
        self.asked, self.estimated = (
            [n for n in each if n in positions] for each in (self.asked, self.estimated)
        )
        self.former += [member for n, crew in self.crews.items() if n not in positions for member in crew]
        self.crews = {n: crew for n, crew in self.crews.items() if n in positions}
        self.overridden = {n: papers for n, papers in self.overridden.items() if n in positions}

    def renumber(self, old: int, new: int) -> None:
        """What was filed for a unit goes with it to another position."""
        self.asked, self.estimated = (
            [new if n == old else n for n in ns] for ns in (self.asked, self.estimated)
        )
        self.crews = {new if n == old else n: crew for n, crew in self.crews.items()}
        self.overridden = {new if n == old else n: papers for n, papers in self.overridden.items()}

    def lacks(self, paper: PaperName, position: int) -> bool:
        crew = self.crews.get(position, [])
        return {
            "estimate": not (position in self.estimated and self.estimate and self.estimate.is_whole),
            "roster": not crew,
            "contacts": not (crew and all(member.has_contact for member in crew)),
        }.get(paper, False)


class _Mission(Protocol):
    """As much of a mission as bears on its papers."""

    rules: Deployment
    fields: dict[Field, str]
    dossiers: dict[str, Dossier]
    waived_papers: list[PaperName]

    @property
    def is_open(self) -> bool: ...
    @property
    def missing(self) -> list[Field]: ...
    @property
    def held(self) -> list[Slot]: ...


@dataclass(frozen=True)
class Owing:
    """Which of a mission's papers are not in."""

    mission: _Mission

    @property
    def grid(self) -> bool:
        """Whether the request lacks the grid that an activation order must give."""
        mission = self.mission
        return bool(mission.rules.activation_order) and not places.point_in(
            mission.fields.get("location", "")
        )

    def owed(self, slots: list[Slot]) -> list[PaperName]:
        return [
            paper for paper in self.mission.rules.papers if any(self._lacks(paper, slot) for slot in slots)
        ]

    def awaited(self, slots: list[Slot]) -> list[PaperName]:
        """Those that hold back orders."""
        waiting = [slot for slot in slots if slot.rung.is_working and not slot.rung.ordered]
        return [
            paper
            for paper in self.mission.rules.papers
            if any(self._lacks(paper, slot) and not self._is_excused(paper, slot) for slot in waiting)
        ]

    @property
    def waits(self) -> dict[str, list[str]]:
        """The resources that wait for papers alone, under the titles of those."""
        papers, found = self.mission.rules.papers, dict[str, list[str]]()
        for slot in self.mission.held if papers else ():
            if not slot.ladder.gates and (awaited := self.awaited([slot])):
                found.setdefault(", ".join(papers[name].title for name in awaited), []).append(slot.resource)
        return found

    def _lacks(self, paper: PaperName, slot: Slot) -> bool:
        """The request and the contacts are of no use afterward."""
        if paper == "request":
            return self.mission.is_open and bool(self.mission.missing or self.grid)
        return self._of(slot).lacks(paper, slot.ladder.number) and (
            paper != "contacts" or slot.rung.is_working
        )

    def _is_excused(self, paper: PaperName, slot: Slot) -> bool:
        return paper in (*self.mission.waived_papers, *self._of(slot).overridden.get(slot.ladder.number, ()))

    def _of(self, slot: Slot) -> Dossier:
        return self.mission.dossiers.get(slot.rung.party.id) or Dossier()
