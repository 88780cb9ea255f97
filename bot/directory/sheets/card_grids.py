"""Takes a sheet apart into grid cards: a head of labels, levels down, kinds across, and a foot.

It says only where things are. What the cells ask for is read in `entries/grids.py`.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from bot.directory import levels
from bot.directory.columns import Table
from bot.directory.sheets.card_heads import Cell, Head, own
from bot.directory.sheets.card_tables import GridTable, Layout
from bot.directory.sheets.card_words import Headings, label_key, section_in
from bot.directory.sheets.grid import Merged, Sheet

_DEPTH = 60  # rows in which to look for the first table
_NOT_PER_CARD = ("staging", "instructions", "dispatch", "team")  # among the kinds, these differ by level


class Tier(NamedTuple):
    """One row of a level."""

    level: Cell  # its text ends in `levels.LOCAL` if it stands among the department's own
    cells: list[tuple[str, Cell]]  # each with its heading


@dataclass
class Grid:
    sheet: Sheet
    head: Head
    tiers: list[Tier] = field(default_factory=list)
    columns: dict[str, None] = field(default_factory=dict)  # in order
    repeated: list[Cell] = field(default_factory=list)  # levels that one table lists twice


def find_grids(sheet: Sheet, cards: Table, headings: Headings) -> list[Grid]:
    """None of them if the sheet is something else."""
    if not Layout(sheet.rows[:_DEPTH], cards, headings).tables:
        return []
    layout = Layout(sheet.rows, cards, headings)
    grids, end = [Grid(sheet, Head(cards))], 0
    for table in layout.tables:
        titles = [at for at in range(end, table.top) if layout.section(at) or at + 1 == table.top]
        titles = [at for at in titles if layout.is_title(at)]
        between = [layout.lines[at] for at in range(end, table.top) if at not in titles]
        if end:
            start = grids[-1].head.next_card_in(between)
            grids[-1].head.read(between[:start], is_foot=True)
            if between := between[start:]:
                _begin_another(grids)
        grids[-1].head.read(between)
        _read_table(layout, table, grids, is_own=bool(titles) and layout.section(titles[-1]) == "own")
        end = table.end
    grids[-1].head.read(layout.lines[end:], is_foot=True)
    return grids


def _begin_another(grids: list[Grid]) -> None:
    grids.append(Grid(grids[-1].sheet, Head(grids[-1].head.cards, above=grids[-1].head)))


def _read_table(layout: Layout, table: GridTable, grids: list[Grid], is_own: bool) -> None:
    """With a column such as Box #, it holds many cards."""
    labels = {
        column: heading
        for column, heading in table.headings.items()
        if (key := label_key(heading, layout.cards)) and (column < table.level or key not in _NOT_PER_CARD)
    }
    columns = dict.fromkeys(heading for column, heading in table.headings.items() if column not in labels)
    named: list[Cell] = []
    for at in range(table.start, table.end):
        line, first = dict(layout.lines[at]), own(layout.lines[at])[0]
        if section := layout.section(at) or (first.column < table.level and section_in(first.text)):
            is_own = section == "own"
            line = {column: cell for column, cell in line.items() if cell.text != first.text}
        elif layout.is_aside(at, table.level, alarm=0):
            grids[-1].head.read([line], is_foot=True)
            continue
        fields = [(labels[column], line.pop(column)) for column in labels if column in line]
        if grids[-1].head.differs_from(fields):
            _begin_another(grids)
            named = []
        grid = grids[-1]
        grid.head.take(fields)
        grid.columns |= columns
        if name := line.pop(table.level, None):
            is_own &= not levels.is_box(name.text)
            name = name._replace(text=" ".join(name.text.split()) + levels.LOCAL * is_own)
            earlier = [levels.identity(each.text) for each in named]
            if levels.identity(name.text) in set(earlier) - set(earlier[-1:]):
                grid.repeated.append(name)
            named.append(name)
        cells = [
            (table.headings.get(c, ""), cell) for c, cell in line.items() if _counts(layout, table, at, c)
        ]
        if cells or name:
            grid.tiers.append(Tier(named[-1] if named else first._replace(text=""), cells))


def _counts(layout: Layout, table: GridTable, at: int, column: int) -> bool:
    """A cell that is merged downwards counts once. One that is merged across counts for each kind."""
    line = layout.lines[at]
    if not isinstance(line[column].text, Merged):
        return True
    is_across = any(c.text == line[column].text and table.level < c.column < column for c in own(line))
    is_the_same = column - 1 in line and line[column - 1].text == line[column].text
    return is_across and is_the_same and table.headings.get(column - 1) != table.headings.get(column)
