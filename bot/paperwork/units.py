"""Replays the log into the positions that were wanted, the pages that went out and the units that came."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.directory.destinations import STAGING, Destination, from_label
from bot.paperwork.log import Entry, Log

PERIOD = timedelta(hours=12)

_ANSWERS = ("committed", "offered", "too_late", "declined")
_LAPSES = ("silent", "skipped", "unreached", "stood_down")
_FOR_EVERY_UNIT = ("amended", "assembly", "team_message", "extended", "expired", "called_off")
_DESK_WORK = ("papers_asked", "papers_chased", "estimated")  # no part of a unit's own log
_ENDINGS = ("released", "home", "gave_back", "called_off")


@dataclass
class Position:
    number: int
    resource: str
    wanted: Entry
    destination: Destination = STAGING
    moved_to: int = 0  # the position for which its unit left this one


@dataclass
class Page:
    """One agency's turn at one or more positions."""

    asked: Entry
    answers: list[Entry] = field(default_factory=list)
    lapse: Entry | None = None


@dataclass
class Unit:
    """One agency's hold on one position, from its yes until it is home or has given the position back."""

    position: Position
    page: Page | None
    committed: Entry
    name: str = ""
    eta: datetime | None = None
    crew_phone: str = ""
    earlier: Position | None = None  # the cover position from which it was moved up
    is_alike: bool = False  # its agency has another of the same kind that no name tells apart
    rosters: list[Entry] = field(default_factory=list)
    claims: list[Entry] = field(default_factory=list)  # of hours and costs
    steps: dict[str, Entry] = field(default_factory=dict)  # the first entry of each kind, or stage
    entries: list[Entry] = field(default_factory=list)

    @property
    def agency(self) -> str:
        return str(self.committed.facts["agency"])

    @property
    def crew(self) -> list[dict[str, str]]:
        """Each one's id, name, role and cell."""
        return list(self.rosters[-1].facts["crew"]) if self.rosters else []

    @property
    def mark(self) -> str:
        """What tells it from its agency's others: its name, or else its position's number."""
        return f"{self.name} #{self.position.number}".strip() if self.is_alike else self.name

    @property
    def resource(self) -> str:
        """What came, which is a substitute if one was accepted."""
        said = [e for e in (self.committed, *self.entries) if e.kind in ("committed", "updated")][-1]
        number = (self.earlier or self.position).number
        if number not in said.positions:
            return self.position.resource
        sent = from_label(said.facts["resources"][said.positions.index(number)])[0]
        return self.position.resource if sent == (self.earlier or self.position).resource else sent

    @property
    def title(self) -> str:
        return f"{self.resource} {self.mark}".strip()

    @property
    def is_out(self) -> bool:
        return not self.steps.keys() & {"home", "gave_back", "called_off"}

    @property
    def ending(self) -> Entry | None:
        """What took it off the mission."""
        return next((entry for step, entry in self.steps.items() if step in _ENDINGS), None)

    @property
    def reassigned_to(self) -> str:
        """The number of the mission for which it left this one."""
        return str(self.ending.facts.get("reassigned_to", "")) if self.ending else ""

    def at(self, step: str) -> datetime | None:
        return self.steps[step].at if step in self.steps else None

    def take(self, entry: Entry) -> None:
        facts = entry.facts
        self.entries.append(entry)
        self.steps.setdefault(facts["stage"] if entry.kind == "reported" else entry.kind, entry)
        self.name = dict(zip(entry.positions, facts.get("units", ()), strict=False)).get(
            self.position.number, self.name
        )
        if entry.kind in ("committed", "updated", "reported") and facts.get("eta"):
            self.eta = datetime.fromisoformat(facts["eta"])
        if entry.kind == "handed_to_crew":
            self.crew_phone = facts["phone"]


class Response:
    def __init__(self, log: Log) -> None:
        self.log = log
        self.positions: dict[int, Position] = {}
        self.pages: list[Page] = []
        self.units: list[Unit] = []
        self._holders: dict[int, Unit] = {}
        for entry in log.entries:
            self._replay(entry)
        self.units.sort(key=lambda unit: unit.position.number)
        alike = Counter((unit.agency, unit.title) for unit in self.units)
        for unit in self.units:
            unit.is_alike = alike[unit.agency, unit.title] > 1

    def periods(self, unit: Unit) -> Iterator[tuple[int, datetime, list[Entry]]]:
        """The number, start and entries of each operational period in which a unit was on the mission."""
        start, entries = self.log.opened.at, self._with_remarks(unit.entries, unit.crew_phone)
        end = entries[-1].at if unit.ending else self.log.latest
        for index in range((unit.committed.at - start) // PERIOD, (end - start) // PERIOD + 1):
            yield index + 1, start + index * PERIOD, [e for e in entries if (e.at - start) // PERIOD == index]

    def remarks_with(self, entries: list[Entry], phone: str = "") -> list[Entry]:
        """What was said in the same message as one of these entries, or from this phone."""
        messages = {(entry.at, entry.facts.get("sender")) for entry in entries if entry.who}
        return [
            note
            for note in self.log.every("note")
            if (note.at, note.facts.get("sender")) in messages or note.facts.get("sender") == phone
        ]

    def _with_remarks(self, entries: list[Entry], phone: str) -> list[Entry]:
        kept = {*entries, *self.remarks_with(entries, phone)}
        return [entry for entry in self.log.entries if entry in kept]

    def _replay(self, entry: Entry) -> None:
        if entry.kind in ("opened", "added", "mustered"):
            resources = entry.facts["resources"]
            for number, label in zip(entry.positions or range(1, len(resources) + 1), resources, strict=True):
                resource, destination = from_label(label)
                self.positions[number] = Position(number, resource, entry, destination)
        elif entry.kind == "moved":
            self._move(entry)
        elif entry.kind == "asked" and entry.positions:
            self.pages.append(Page(entry))
        elif entry.kind == "disbanded":  # its units never had orders
            for number in self._holders.keys() & set(entry.positions):
                self.units.remove(self._holders.pop(number))
        elif entry.kind in _FOR_EVERY_UNIT and not entry.positions:
            for unit in self._holders.values():
                is_the_fires = entry.kind in ("amended", "assembly") and unit.position.destination.is_cover
                if unit.is_out and not is_the_fires:
                    unit.take(entry)
        elif entry.kind in ("rostered", "claimed"):
            self._file(entry)
        elif entry.kind not in _DESK_WORK:
            for number in entry.positions:
                self._concern(number, entry)

    def _move(self, entry: Entry) -> None:
        """It is still one unit, with one log and one claim. It has yet to arrive where it is now going."""
        unit = self._holders[entry.facts["to"]] = self._holders.pop(entry.positions[0])
        unit.take(entry)
        unit.earlier, unit.position = unit.position, self.positions[entry.facts["to"]]
        unit.earlier.moved_to = unit.position.number
        if arrival := unit.steps.pop("staged", None):
            unit.steps["covered"] = arrival

    def _file(self, entry: Entry) -> None:
        """These may come long after, even for a unit that has given its position back."""
        facts, number = entry.facts, entry.positions[0]
        theirs = [
            u for u in reversed(self.units) if (u.agency, u.position.number) == (facts["agency"], number)
        ]
        unit = next((unit for unit in theirs if unit.name == facts["units"][0]), theirs[0])
        if "committed" in facts:  # the form says which entry began the unit that it means
            unit = next(unit for unit in theirs if unit.committed is self.log.entries[facts["committed"]])
        (unit.rosters if entry.kind == "rostered" else unit.claims).append(entry)

    def _concern(self, number: int, entry: Entry) -> None:
        agency = entry.facts.get("agency")
        if entry.kind == "restationed":
            self.positions[number].destination = from_label(
                entry.facts["resources"][entry.positions.index(number)]
            )[1]
        theirs = (p for p in reversed(self.pages) if p.asked.facts["agency"] == agency)
        page = next((page for page in theirs if number in page.asked.positions), None)
        if page and entry.kind in _ANSWERS and entry not in page.answers:
            page.answers.append(entry)
        if page and entry.kind in _LAPSES:
            page.lapse = page.lapse or entry
        if entry.kind == "committed":
            self._holders[number] = Unit(self.positions[number], page, entry)
            self.units.append(self._holders[number])
        if (unit := self._holders.get(number)) and agency in (None, unit.agency):
            unit.take(entry)
            if entry.kind == "gave_back":
                del self._holders[number]
