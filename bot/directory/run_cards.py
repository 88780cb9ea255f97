"""A run card: who is asked for each position of a box, level by level."""

from dataclasses import dataclass, replace
from datetime import date

from bot.directory.destinations import STAGING, Destination
from bot.directory.frozen import Frozen
from bot.directory.levels import Level, find_level


@dataclass(frozen=True, slots=True)
class CardRow(Frozen):
    resource: str
    agencies: tuple[str, ...]  # ids: the primary, then the alternates
    center: str = ""  # replaces those agencies' own county dispatch centers
    level: int = 1  # the alarm at which this position is asked for
    destination: Destination = STAGING
    column: str = ""  # the heading that it stands under, on a grid
    unit: str = ""  # the company that the card names, such as E-2
    crew: int = 0  # the fewest people that will do


@dataclass(frozen=True, slots=True)
class CardNote(Frozen):
    """Words on a card that page nobody. Dispatch is shown them."""

    text: str
    level: int | None = None  # none at the card's foot
    column: str = ""


@dataclass(frozen=True, slots=True)
class LocalAid(Frozen):
    """Neighbors that the requester calls before it uses the card."""

    area: str = ""
    agencies: tuple[str, ...] = ()  # ids
    unlisted: tuple[str, ...] = ()  # the names of those that are not in the directory
    details: str = ""


@dataclass(frozen=True, slots=True)
class Card(Frozen):
    box: str
    requester: str  # an id
    rows: tuple[CardRow, ...]
    team: str = ""
    team_id: str = ""
    effective: date | None = None
    dispatch: str = ""  # the id of the regional dispatch center
    staging: str = ""
    instructions: str = ""
    resource_id: str = ""
    region: str = ""  # where the units come from, as the card words it
    response_areas: tuple[str, ...] = ()  # the counties that send them
    covers: str = ""  # the response area, location or building
    authorized_by: str = ""
    signature: str = ""
    reviewed: date | None = None
    local_aid: tuple[LocalAid, ...] = ()
    incident: str = ""  # the type that it is kept for, such as Structure Fire
    division: str = ""
    levels: tuple[Level, ...] = ()  # in order, if they have names
    columns: tuple[str, ...] = ()  # the headings of its grid
    own: tuple[CardRow, ...] = ()  # never paged: the requester's units, and all on its own levels
    notes: tuple[CardNote, ...] = ()

    @property
    def is_grid(self) -> bool:
        """It has levels down and kinds across, and no alternates."""
        return bool(self.levels) and all(len(row.agencies) == 1 for row in self.rows)

    @property
    def first_level(self) -> int:
        """The first that asks for aid."""
        return min((row.level for row in self.rows), default=0)

    @property
    def defaults(self) -> dict[str, str]:
        """The fields of a request that it fills in, unless the chief does."""
        return {name: text for name, text in (("incident", self.incident), ("staging", self.staging)) if text}

    def level_called(self, said: str) -> int | None:
        """The number of the level that is meant by "2" or "working fire"."""
        return find_level(self.levels, said)

    def asking_from(self, level: int) -> "Card":
        """The card as if one of its own levels were the first to ask for aid, if that lists a neighbor."""
        aid = [row for row in self.own if row.level >= level and row.agencies != (self.requester,)]
        if level > 0 or not any(row.level == level for row in aid):
            return self
        up = 1 - level
        return replace(
            self,
            rows=tuple(replace(row, level=row.level + up) for row in (*aid, *self.rows)),
            own=tuple(replace(row, level=row.level + up) for row in self.own if row not in aid),
            levels=tuple(replace(each, number=each.number + up) for each in self.levels),
            notes=tuple(n if n.level is None else replace(n, level=n.level + up) for n in self.notes),
        )

    def labels(self, after: int, up_to: int) -> list[str]:
        """What some levels ask for, each with where it goes."""
        return [row.destination.label(row.resource) for row in self.rows if after < row.level <= up_to]

    def level_after(self, level: int) -> int | None:
        """The next that has anything to page, or to show to dispatch."""
        used = [*(row.level for row in self.rows), *(note.level or 0 for note in self.notes)]
        return min((each for each in used if each > level), default=None)

    def level_name(self, level: int) -> str:
        """Such as "2nd alarm" or "Working Fire". Empty if the card only numbers its levels."""
        return next((each.spoken for each in self.levels if each.number == level), "")

    def resources_at(self, level: int = 0) -> list[str]:
        """What has been asked for once an alarm level is struck. The first is always among them."""
        level = max(level, self.first_level)
        return [row.resource for row in self.rows if row.level <= level]
