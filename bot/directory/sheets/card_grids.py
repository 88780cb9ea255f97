"""Takes a sheet apart into grid cards: a head of labels, levels down, kinds across, and a foot.

It says only where things are. What the cells ask for is read in `entries/grids.py`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from bot.directory import levels
from bot.directory.columns import Table
from bot.directory.destinations import Destination
from bot.directory.sheets.card_heads import Cell, Head, Line, own
from bot.directory.sheets.card_tables import GridTable, Layout
from bot.directory.sheets.card_words import LEVELS, Headings, label_key, level_and_where, section_in, where_in
from bot.directory.sheets.grid import Merged, Sheet
from bot.directory.sheets.tables import find_header

_DEPTH = 60  # rows in which to look for the first table
_NOT_PER_CARD = ("staging", "instructions", "dispatch", "team")  # among the kinds, these differ by level
_WHERE_TO = re.compile(r"(?i)(?:assign\w*|destination|duty|role|where|go(?:es)?|report\w*|respon\w*|to|\W)*")


class Tier(NamedTuple):
    """One row of a level."""

    level: Cell  # its text ends in `levels.LOCAL` if it stands among the department's own
    cells: list[tuple[str, Cell]]  # each with its heading
    where: Destination | None = None  # if the row says so, and not the headings
    lone: Cell | None = None  # the name of a card's only row of cover, which may be for any of its levels


@dataclass
class Grid:
    sheet: Sheet
    head: Head
    tiers: list[Tier] = field(default_factory=list)
    columns: dict[str, None] = field(default_factory=dict)  # in order
    faults: list[tuple[Cell, str]] = field(default_factory=list)  # what is out of place, and how


def find_grids(sheet: Sheet, tables: Mapping[str, Table], headings: Headings) -> list[Grid]:
    """None of them if the sheet is something else."""
    cards = tables["cards"]
    top = Layout(sheet.rows[:_DEPTH], cards, headings)
    if not top.tables or _is_a_table(sheet, top, tables):
        return []
    layout = Layout(sheet.rows, cards, headings)
    grids, end = [Grid(sheet, Head(cards))], 0
    for table in layout.tables:
        between, is_own = _above(layout, table, end)
        if end:
            start = grids[-1].head.next_card_in(between)
            _read_foot(grids[-1], between[:start])
            if between := between[start:]:
                _begin_another(grids)
        grids[-1].head.read(between)
        _read_table(layout, table, grids, is_own)
        end = table.end
    _read_foot(grids[-1], layout.lines[end:])
    return grids


def _is_a_table(sheet: Sheet, layout: Layout, tables: Mapping[str, Table]) -> bool:
    """A table's rows may hold kinds and ordinals too. Under its headings, a grid must speak of alarms."""
    header, first = find_header(sheet, tables.values()), layout.tables[0]
    if not header or header.missing or header.row > own(layout.lines[first.start - 1])[0].row:
        return False
    cells = [line[first.level] for line in layout.lines[first.top : first.end] if first.level in line]
    column = [cell.text for cell in cells if cell.text in sheet.rows[cell.row]]  # turning one adds a heading
    is_sure = any(
        LEVELS.fullmatch(text) or re.search(r"(?i)\b(?:alarm|box|still)\b", text) for text in column
    )
    return header.table is layout.cards or not is_sure


def _above(layout: Layout, table: GridTable, start: int) -> tuple[list[Line], bool]:
    """The lines over a table, without its title; and whether that makes its levels the department's own."""
    lines, is_own = [], False
    for at in range(start, table.top):
        cells = own(layout.lines[at])
        if layout.section(at) or (at + 1 == table.top and layout.is_title(at)):
            is_own = section_in(cells.pop(0).text) == "own"
        lines += [{cell.column: cell for cell in cells}] * bool(cells)
    return lines, is_own


def _read_foot(grid: Grid, lines: list[Line]) -> None:
    """A level that has been cut off from its table must not be lost as a note."""
    grid.head.read(lines, is_foot=True)
    for first, *rest in map(own, lines):
        if rest and levels.alarm_in(first.text) > 1 and re.search(r"(?i)\d[a-z]{2}|alarm", first.text):
            grid.faults.append((first, "looks like a level, but is below its table. Move it up"))


def _begin_another(grids: list[Grid]) -> None:
    grids.append(Grid(grids[-1].sheet, Head(grids[-1].head.cards, above=grids[-1].head)))


def _read_table(layout: Layout, table: GridTable, grids: list[Grid], is_own: bool) -> None:
    """With a column such as Box #, it holds many cards."""
    marks = _column_of_wheres(layout, table)
    headings = {column: heading for column, heading in table.headings.items() if column != marks}
    labels = {
        column: heading
        for column, heading in headings.items()
        if (key := label_key(heading, layout.cards)) and (column < table.level or key not in _NOT_PER_CARD)
    }
    columns = dict.fromkeys(heading for column, heading in headings.items() if column not in labels)
    grids[-1].faults += _repeated_kinds(layout, table)
    named: list[Cell] = []
    where = None
    for at in range(table.start, table.end):
        line, first = dict(layout.lines[at]), own(layout.lines[at])[0]
        if section := layout.section(at) or (first.column < table.level and section_in(first.text)):
            is_own = section == "own"
            line = {column: cell for column, cell in line.items() if cell.text != first.text}
        elif layout.is_aside(at, table, alarm=0):
            if layout.is_unnamed_level(at, table):
                grids[-1].faults.append(
                    (first, "is no level's name, but has units beside it. Name the level")
                )
            grids[-1].head.read([line], is_foot=True)
            continue
        fields = [(labels[column], line.pop(column)) for column in labels if column in line]
        if grids[-1].head.differs_from(fields):
            _begin_another(grids)
            named, where = [], None
        grid = grids[-1]
        grid.head.take(fields)
        grid.columns |= columns
        name, mark = line.pop(table.level, None), line.pop(marks, None)
        is_over_levels = 0 <= marks < table.level
        if name and not is_over_levels:
            text, where = level_and_where(name.text)
            name = name._replace(text=text) if text else None if named else name
        if mark:
            named = [] if is_over_levels and name and where != where_in(mark.text) else named
            where = where_in(mark.text)
        elif marks > table.level + 1:
            where = None  # only beside the levels does it hold for the rows below
        if name:
            is_own &= not levels.is_box(name.text)
            name = name._replace(text=" ".join(name.text.split()) + levels.LOCAL * is_own)
            earlier = [levels.identity(each.text) for each in named]
            if levels.identity(name.text) in set(earlier) - set(earlier[-1:]):
                grid.faults.append((name, "is listed twice. Give each level one name, and each card its box"))
            named.append(name)
        cells = [
            (table.headings.get(c, ""), cell) for c, cell in line.items() if _counts(layout, table, at, c)
        ]
        if lone := first if named and layout.is_the_only_cover_row(at, table) else None:
            cells = [(heading, cell) for heading, cell in cells if not isinstance(cell.text, Merged)]
        if cells or name:
            grid.tiers.append(Tier(named[-1] if named else first._replace(text=""), cells, where, lone))


def _column_of_wheres(layout: Layout, table: GridTable) -> int:
    """The one that says Scene or Cover for each row. If there is none, -1."""
    rows = [n for n in range(table.start, table.end) if not layout.is_aside(n, table, alarm=0)]
    has_cover = any(layout.headings.read(text).destination.is_cover for text in table.headings.values())
    for column, heading in table.headings.items():
        said = [where_in(layout.lines[n][column].text) for n in rows if column in layout.lines[n]]
        covers = {where.is_cover for where in said if where}
        # Stations alone may be for the cover beside them, or be where Rehab is.
        is_sure = False in covers or (not has_cover and _WHERE_TO.fullmatch(heading))
        if all(said) and True in covers and is_sure:
            return column
    return -1


def _repeated_kinds(layout: Layout, table: GridTable) -> list[tuple[Cell, str]]:
    """Engines, Trucks, Engines, Trucks: the second pair may be cover."""
    runs = [text for text, _ in groupby(table.headings.values())]
    twice = [text for n, text in enumerate(runs) if text in runs[:n]]
    kinds = [h for h in map(layout.headings.read, twice) if h.is_known and h.resource]
    top = own(layout.lines[table.start - 1])[0]
    why = 'heads two columns. Say where each goes, as in "Engines to Scene" and "Engines to Cover"'
    return [(top._replace(text=h.text), why) for h in kinds if not h.destination.is_cover][:1]


def _counts(layout: Layout, table: GridTable, at: int, column: int) -> bool:
    """A cell that is merged downwards counts once. One that is merged across counts for each kind."""
    line = layout.lines[at]
    if not isinstance(line[column].text, Merged):
        return True
    is_across = any(c.text == line[column].text and table.level < c.column < column for c in own(line))
    is_the_same = column - 1 in line and line[column - 1].text == line[column].text
    return is_across and is_the_same and table.headings.get(column - 1) != table.headings.get(column)
