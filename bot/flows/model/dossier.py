"""What an agency has filed for a mission, and what it has been excused.

Emergency contacts are never here: the state knows only whether each member has one on file.
"""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from bot.language import places
from bot.plans.deployment import PaperName

if TYPE_CHECKING:
    from bot.flows.model.state import Mission, Slot

CONTACTS = "emergency contacts"  # their kind, among the secrets


def contact_key(agency: str, name: str) -> str:
    return f"{agency}: {name.casefold()}"


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    role: str = ""
    cell: str = ""
    has_contact: bool = False

    @property
    def key(self) -> str:
        return self.name.casefold()


@dataclass(frozen=True, slots=True)
class Estimate:
    """In dollars, as decimal text."""

    hourly: str
    transport: str


@dataclass(slots=True)
class Dossier:
    estimate: Estimate | None = None
    estimated: list[int] = field(default_factory=list)  # the positions that it covers
    crews: dict[int, list[Member]] = field(default_factory=dict)  # by position
    overridden: dict[int, list[PaperName]] = field(default_factory=dict)
    asked: list[int] = field(default_factory=list)  # positions
    chase_at: datetime | None = None
    chases: int = 0

    def keep_only(self, positions: set[int]) -> None:
        """What was filed or excused for a unit that has dropped out does not pass to the next."""
        self.asked, self.estimated = (
            [n for n in each if n in positions] for each in (self.asked, self.estimated)
        )
        self.crews = {n: crew for n, crew in self.crews.items() if n in positions}
        self.overridden = {n: papers for n, papers in self.overridden.items() if n in positions}

    def lacks(self, paper: PaperName, position: int) -> bool:
        crew = self.crews.get(position, [])
        return {
            "estimate": position not in self.estimated,
            "roster": not crew,
            "contacts": not (crew and all(member.has_contact for member in crew)),
        }.get(paper, False)


@dataclass(frozen=True)
class Owing:
    """Which of a mission's papers are not in."""

    mission: "Mission"

    @property
    def grid(self) -> bool:
        """Whether the request lacks the grid that an activation order must give."""
        mission = self.mission
        return bool(mission.rules.activation_order) and not places.point_in(
            mission.fields.get("location", "")
        )

    def owed(self, slots: "list[Slot]") -> list[PaperName]:
        return [
            paper for paper in self.mission.rules.papers if any(self._lacks(paper, slot) for slot in slots)
        ]

    def awaited(self, slots: "list[Slot]") -> list[PaperName]:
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
                found.setdefault(", ".join(papers[name].title for name in awaited), []).append(
                    slot.ladder.title
                )
        return found

    def _lacks(self, paper: PaperName, slot: "Slot") -> bool:
        """The request and the contacts are of no use afterward."""
        if paper == "request":
            return self.mission.is_open and bool(self.mission.missing or self.grid)
        return self._of(slot).lacks(paper, slot.ladder.number) and (
            paper != "contacts" or slot.rung.is_working
        )

    def _is_excused(self, paper: PaperName, slot: "Slot") -> bool:
        return paper in (*self.mission.waived_papers, *self._of(slot).overridden.get(slot.ladder.number, ()))

    def _of(self, slot: "Slot") -> Dossier:
        return self.mission.dossiers.get(slot.rung.party.id) or Dossier()
