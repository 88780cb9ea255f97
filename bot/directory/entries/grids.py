"""A grid card as rows of the cards table, so that there is one way to read and check a card."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

from bot.directory import levels
from bot.directory.columns import Table
from bot.directory.destinations import STAGING, Destination, cover_of
from bot.directory.entries import values
from bot.directory.entries.grid_cells import Cells, Due
from bot.directory.entries.grid_doubts import odd_levels, unmarked_moves
from bot.directory.entries.grid_notes import marks_about_cover, marks_in, said_to_cover
from bot.directory.entries.names import AgencyNames
from bot.directory.report import Report, Unreadable, listed, quoted
from bot.directory.sheets.card_grids import Grid, Tier
from bot.directory.sheets.card_heads import BOX_IN_A_TITLE, Cell
from bot.directory.sheets.card_words import Heading, Headings, speaks_of_cover, where_in
from bot.directory.sheets.rows import Row, Source
from bot.directory.sheets.tables import DITTO
from bot.plans import Plan

_USUAL_COVER = "Engine"
_ANY_COVER = Heading("Cover", destination=cover_of())
_CARD_WORDS = re.compile(
    r"(?i)\b(?:mabas |mutual aid |(?:\d+|ten)[ -]alarm )?"
    r"(?:(?:box(?: alarm)?|run(?:ning)?|alarm) )?cards?\b(?: for\b)?"
)
_INCIDENT = re.compile(
    r"(?i)(?:\w+ ){0,2}(?:structure|structural|brush|grass|wildland|vehicle|ems|mci|haz-?mat|dive|water"
    r"|life safety|technical|trench|high[ -]rise)(?: fires?| rescue| incidents?)?(?: \(.*\))?"
    r"|(?:\w+ ){0,2}(?:commercial|residential|building|house|dwelling|chimney|barn|rural|field) fires?"
    r"(?: \(.*\))?"
)
_CONDITION = re.compile(
    r"(?i)\b(?:alt(?:ernate)?s?|back-?ups?|(?:week)?days?|(?:day|night)time|nights?|weekends?)\b"
)


class _Entry(NamedTuple):
    heading: Heading
    cell: Cell
    said: Due | str  # a position or a note


def _with_stations(row: list[_Entry]) -> list[_Entry]:
    """A column of stations says where the row's cover goes: one for all, or one for each."""
    named = [each for each in row if each.heading.holds_stations and isinstance(each.said, str)]
    stations = [line for each in named for line in each.cell.text.splitlines()]
    covers = {
        n: e.said for n, e in enumerate(row) if isinstance(e.said, Due) and e.said.destination == cover_of()
    }
    if not covers or len(stations) not in (1, len(covers)):
        return row
    placed = {
        n: replace(due, destination=cover_of(to)) for (n, due), to in zip(covers.items(), cycle(stations))
    }
    return [each._replace(said=placed.get(n, each.said)) for n, each in enumerate(row) if each not in named]


def grids_as_rows(
    grids: Iterable[Grid], cards: Table, plan: Plan, names: AgencyNames, report: Report
) -> Iterator[list[Row]]:
    """A blank form is no card."""
    headings = Headings(plan)
    for grid in grids:
        is_blank = not (any(tier.cells for tier in grid.tiers) or "box" in grid.head.fields)
        if not is_blank and (rows := _Reader(grid, cards, headings, plan, names, report).rows()):
            yield rows


class _Reader:
    def __init__(
        self, grid: Grid, cards: Table, headings: Headings, plan: Plan, names: AgencyNames, report: Report
    ) -> None:
        self.grid, self.cards, self.headings, self.names, self.report = grid, cards, headings, names, report
        self.has_cover = any(headings.read(text).destination.is_cover for text in grid.columns)
        marks = marks_in((cell.text for cell in grid.head.notes), self.has_cover)
        self.cells = Cells(plan, names, "", marks)
        self.told: set[tuple[int, str]] = set()  # prose is often merged across its row
        self.levels = levels.numbered(tier.level.text for tier in grid.tiers)
        self.above: dict[int, str] = {}  # by column, for dittos
        self.entries: list[_Entry] = []
        self.is_refused = False

    def rows(self) -> list[Row]:
        """None if a cell is refused: what the card then lacks is no further problem."""
        head = self._head()
        if requester := self.grid.head.fields.get("requester"):
            self.cells = replace(self.cells, requester=requester[1].text)
        for cell, why in self.grid.faults:
            self._refuse(cell, "level", "", why)
        body = [row for tier in self.grid.tiers for row in self._tier(tier)]
        self._check_cover()
        for cell, what in (
            *odd_levels(self.grid.tiers, self.levels),
            *unmarked_moves(self._dues(), self.names),
        ):
            self._tell(cell, what)
        foot = [self._row(cell, "note") for cell in self.grid.head.notes]
        return [] if self.is_refused else [*head, *body, *foot]

    def _dues(self) -> list[tuple[Cell, Due]]:
        return [(each.cell, each.said) for each in self.entries if isinstance(each.said, Due)]

    def _check_cover(self) -> None:
        """Words about cover that placed no unit must not pass in silence."""
        dues = [(cell.row, due) for cell, due in self._dues()]
        covers = {row for row, due in dues if due.destination.is_cover}
        only_fire = {due.agency for _, due in dues} - {
            due.agency for _, due in dues if due.destination.is_cover
        }
        only_fire -= {each.id for each in self.names.meant(self.cells.requester)}
        has_cover = covers or self.has_cover
        rows = [row for row, _ in dues]
        to_the_fire = (
            e.cell.text for e in self.entries if isinstance(e.said, Due) and e.said.destination == STAGING
        )
        unread = set(re.findall("[*†‡]+", " ".join(to_the_fire))) - self.cells.marks.keys()
        in_cells = [
            cell._replace(text=said)
            for heading, cell, said in self.entries
            if isinstance(said, str) and not heading.destination.is_cover
        ]
        for note in dict.fromkeys([*self.grid.head.titles, *in_cells, *self.grid.head.notes]):
            if not speaks_of_cover(note.text):
                continue
            is_a_title = note not in in_cells and min(rows, default=0) < note.row < max(rows, default=0)
            is_for_its_row = note.row in rows and note.row not in covers
            if sent := only_fire.intersection(said_to_cover(note.text, self.names)):
                why = f"has {self.names.written(min(sent))} cover, but the table sends it to the fire"
            elif unread & marks_about_cover(note.text):
                why = "does not say whether a starred unit covers, or moves up from cover"
            elif (is_a_title and not has_cover) or (
                where_in(note.text) and (is_for_its_row or not has_cover)
            ):
                why = "speaks of cover, but does not say which units"
            else:
                if not has_cover:
                    self._tell(note, f"{quoted(note.text)} speaks of cover, but every unit goes to the fire")
                continue
            self._refuse(note, "note", "", f'{why}. Put each unit that covers in a column headed "Cover"')

    def _row(self, cell: Cell, key: str, heading: str = "", /, **more: str) -> Row:
        source = Source(self.grid.sheet.label, self.cards, {key: heading}, self.report)
        return Row(
            source, cell.row + 1, {k: str(text) for k, text in {key: cell.text, **more}.items() if text}
        )

    def _refuse(self, cell: Cell, key: str, heading: str, why: str) -> None:
        self._row(cell, key, heading).refuse(key, why)
        self.is_refused = True

    def _tell(self, cell: Cell, what: str) -> None:
        self.report.note(f"{self.grid.sheet.label}, row {cell.row + 1}: {what}.")

    def _head(self) -> list[Row]:
        head, sheet = self.grid.head, self.grid.sheet
        if left := [quoted(text) for cell in head.titles for text in self._take_title(cell)]:
            self.report.note(f"{sheet.label}: left out {listed(left)}.")
        top = next((tier.level for tier in self.grid.tiers), Cell("", 0, 0))
        if "requester" not in head.fields and head.above and "requester" in head.above.fields:
            head.fields["requester"] = head.above.fields["requester"]
        named = BOX_IN_A_TITLE.search(sheet.name) or re.fullmatch(r"(?P<box>[A-Z]?\d[\w-]*)", sheet.name)
        if named and not head.above:
            head.fields.setdefault("box", ("", top._replace(text=named["box"])))
        for key, example in (("box", "Box Alarm #: 410"), ("requester", "Department Name: Lakeside")):
            if key not in head.fields:
                what = "box number" if key == "box" else "department that is among the agencies"
                why = f'begins a grid card that names no {what}. Add a cell above its table, like "{example}"'
                self.report.problem(f"{sheet.label}, row {top.row + 1} {why}.", sheet.label, top.row + 1)
                self.is_refused = True
        columns = [self.headings.read(text).text for text in self.grid.columns if text]
        rows = [self._row(top._replace(text="; ".join(columns)), "columns")]
        for key, (label, cell) in head.fields.items():
            if self._can_take(key, cell.text):
                rows.append(self._row(cell, key, label))
            else:
                head.keep(label, cell)
                self._tell(cell, f"kept {quoted(head.notes[-1].text)} as a note for dispatch")
        return rows

    def _can_take(self, key: str, text: str) -> bool:
        """A card is not refused for "Effective: Spring 2026"."""
        parsers = {"effective": values.day, "reviewed": values.day, "dispatch": self.names.center}
        with suppress(Unreadable):
            return key not in parsers or bool(parsers[key](text))
        return False

    def _take_title(self, cell: Cell) -> list[str]:
        """Such as "Lakeside Fire Dept - Box 410 - Structure Fire". Returns what is not taken."""
        fields, text = self.grid.head.fields, cell.text
        found: dict[str, str] = {}
        left = []
        if box := BOX_IN_A_TITLE.search(text):
            found["box"], text = box["box"], text.replace(box[0], "\n")
        for part in values.parts(re.sub(r" [-\u2013—|] ", "\n", _CARD_WORDS.sub("\n", text)), "\n:,"):
            if self.names.meant(part := part.strip(" -\u2013—")):
                key = "covers" if box and "requester" in found else "requester"
            elif _INCIDENT.fullmatch(part):
                key = "incident"
            elif box and part and not re.search(r"(?i)\b(?:div|mabas|mutual)", part):
                key = "covers"
            else:
                left += [part] * bool(part)
                continue
            if key == "requester" and key in found:
                left.append(part)
            else:
                found[key] = f"{found[key]}, {part}" if key in found else part
        new = found.keys() - fields.keys()
        fields |= {key: ("", cell._replace(text=found[key])) for key in new}
        left += [part for key, part in found.items() if key != "requester" and fields[key][1].text != part]
        return left if new else [cell.text]

    def _tier(self, tier: Tier) -> Iterator[Row]:
        level = tier.level.text
        if not level:
            column, cell = tier.cells[0]
            self._refuse(cell, "primary", column, "is on a row with no alarm level. Name its level")
            return
        if tier.lone and not self._places(tier, tier.lone):
            return
        yield self._row(tier.level, "level")
        is_paged = not self.levels[levels.identity(level)].is_own
        cells = [(self.headings.read(heading), cell) for heading, cell in tier.cells]
        if where := tier.where or self._all_cover():
            cells = [(h if h.destination != STAGING else replace(h, destination=where), c) for h, c in cells]
        found = [_Entry(h, cell, each) for h, cell in cells for each in self._read(cell, h, is_paged)]
        if is_paged:
            self.entries += found
            self._refuse_conditions(level, found)
        noted = set()
        for heading, cell, each in _with_stations(found):
            if isinstance(each, Due):
                yield self._position(each, heading, cell, level)
            elif each not in noted:  # prose is often merged across the row
                noted.add(each)
                yield self._row(
                    cell._replace(text=each), "note", heading.text, level=level, column=heading.text
                )

    def _places(self, tier: Tier, name: Cell) -> bool:
        """A card's only row of cover goes with the level above it. With no town on it, it is the foot's."""
        texts = [cell.text for _, cell in tier.cells]
        with suppress(Unreadable):  # it is refused when the row is read
            found = (each for text in texts for each in self.cells.read(text, _ANY_COVER, is_paged=True))
            if not any(isinstance(each, Due) for each in found):
                self.grid.head.notes.append(
                    name._replace(text=f"{name.text.rstrip(':')}: {'; '.join(texts)}")
                )
                return False
        advice = "If it is due on another level, move the row under that one"
        self._tell(name, f"{quoted(name.text)} is asked for with {quoted(tier.level.text)}. {advice}")
        return True

    def _all_cover(self) -> Destination | None:
        """A card whose type is Change of Quarters has no fire."""
        kind = self.grid.head.fields["incident"][1].text if "incident" in self.grid.head.fields else ""
        return where_in(kind) if speaks_of_cover(kind) else None

    def _refuse_conditions(self, level: str, row: list[_Entry]) -> None:
        """Everything on a level is paged, so a night's units would go with the day's."""
        labels = [e.said for e in row if isinstance(e.said, str) and _CONDITION.fullmatch(e.said)]
        for heading, cell, _ in (each for each in row if isinstance(each.said, Due)):
            if said := _CONDITION.search(" ".join([heading.text, level, *labels])):
                why = f"is due only on a condition, {quoted(said[0])}, which Runcard cannot judge"
                self._refuse(
                    cell, "primary", heading.text, f"{why}. Put it under Notes, or on a card of its own"
                )
                return

    def _read(self, cell: Cell, heading: Heading, is_paged: bool) -> list[Due | str]:
        # Under cover, a ditto is likelier to say that those units stay than to ask for as many again.
        if DITTO.fullmatch(cell.text) and (heading.holds_stations or not heading.destination.is_cover):
            cell = cell._replace(text=self.above.get(cell.column, cell.text))
        self.above[cell.column] = cell.text
        text = self._row(cell, "primary", heading.text).lines("primary")
        try:
            found = self.cells.read(text, heading, is_paged)
        except Unreadable as why:
            self._refuse(cell, "primary", heading.text, str(why))
            return []
        dues = [each for each in found if isinstance(each, Due)]
        if dues and not heading.text:
            self._refuse(cell, "primary", "(none)", "names a department, but no heading says what it sends")
        elif (
            dues and heading.resource and not (heading.is_known or self.cells.plan.kind_of(heading.resource))
        ):
            what = f"asks for {quoted(heading.resource)}, which the plan does not list"
            self.report.note(f"{self.grid.sheet.label}: column {quoted(heading.text)} {what}.")
        for note in (each for each in found if isinstance(each, str) and is_paged):
            is_told = (cell.row, note) in self.told or (dues and re.search("[*†‡]", note))
            self.told.add((cell.row, note))
            if not (heading.holds_notes or heading.holds_stations or is_told):
                self._tell(
                    cell,
                    f"{quoted(note)} under {quoted(heading.text)} pages nobody. It is a note for dispatch",
                )
        return found

    def _position(self, due: Due, heading: Heading, cell: Cell, level: str) -> Row:
        name = self.names.written(due.agency)
        if not due.resource and due.destination.is_cover:
            self._tell(
                cell, f"{name} covers with no kind of unit named, so it is asked for an {_USUAL_COVER}"
            )
        return self._row(
            cell._replace(text=name),
            "primary",
            heading.text,
            level=level,
            resource=due.resource or _USUAL_COVER,
            quantity=str(due.count),
            destination=str(due.destination) if due.destination != STAGING else "",
            column=heading.text,
            unit=due.unit,
        )
