"""Finds the tables of grid cards on a sheet: each one's headings, and how far down it goes."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from bot.directory import levels
from bot.directory.columns import Table
from bot.directory.sheets import card_words as words
from bot.directory.sheets.card_heads import Cell, Line, label_in, own
from bot.directory.sheets.card_words import Headings

_SOUNDS_LIKE_A_LEVEL = re.compile(r"(?:\w+ ){0,2}(?:alarm|level)(?: \w+)?", re.IGNORECASE)
_BOX_NUMBER = re.compile(r"[A-Z]{0,3}-?\d[\w-]*")
_SPANS = re.compile(rf"\b(?:{words.COVER}|fire|scene|staging)", re.IGNORECASE)
_LONGEST_LEVEL = 4  # words
_FIRST_LEVELS = 8  # rows in which a table with no heading for its levels must show one


class GridTable(NamedTuple):
    top: int  # lines: of its headings, its first row, and the first below it
    start: int
    end: int
    level: int  # the column
    headings: dict[int, str]


class Layout:
    """A sheet's lines, without the blank ones, and its tables among them."""

    def __init__(self, rows: list[list[str]], cards: Table, headings: Headings) -> None:
        self.cards, self.headings, self._is_kind = cards, headings, headings.names_a_kind
        lines = ({c: Cell(text, r, c) for c, text in enumerate(row) if text} for r, row in enumerate(rows))
        self.lines = list(self._upright([line for line in lines if own(line)]))
        found: list[GridTable] = []
        for at in range(len(self.lines)):
            if at < (found[-1].start if found else 0):
                continue
            if table := self._headed_at(at) or (self._begun_again(found[-1], at) if found else None):
                found.append(table)
        limits = [*(table.top for table in found[1:]), len(self.lines)]
        self.tables = [
            t._replace(end=self._end(t._replace(end=n))) for t, n in zip(found, limits, strict=False)
        ]

    def _upright(self, lines: list[Line]) -> Iterator[Line]:
        """A table with its levels across and its kinds down is turned."""
        at = 0
        while at < len(lines):
            top, end = lines[at], at + 1
            named = [cell for cell in own(top) if levels.is_a_level(cell.text)]
            corner = own(lines[end])[0] if end < len(lines) else None
            if corner and named[1:] and corner.column < named[0].column and self._is_kind(corner.text):
                while end < len(lines) and not self._is_apart(lines[end], corner.column):
                    end += 1
                block = [top | {corner.column: corner._replace(text="Alarm")}, *lines[at + 1 : end]]
                for column in sorted({column for line in block for column in line}):
                    turned = {
                        n: line[column]._replace(column=n) for n, line in enumerate(block) if column in line
                    }
                    yield from [turned] if own(turned) else []
            else:
                yield top
            at = end

    def _headed_at(self, at: int) -> GridTable | None:
        """Its headings may take two rows: "To cover" over the kinds, or under each."""
        line = self.lines[at]
        kinds = [cell for cell in line.values() if self._is_kind(cell.text)]
        if self._gives_a_box(line):
            return None  # though "Box Alarm #" may head levels, and the "Fire Chief" who signs is a kind
        first, *rest = own(line)
        is_a_corner = words.LEVELS.fullmatch(first.text) and not levels.is_a_level(first.text)
        if not kinds and is_a_corner and self._heads_levels(first, at + 1):
            # Its kinds may all be unknown to the plan.
            kinds = rest[:1] * (not any(self.cards.key_of(c.text) or words.is_band(c.text) for c in rest))
        if not kinds or any(self.cards.key_of(cell.text) == "primary" for cell in line.values()):
            return None
        below = self.lines[at + 1] if at + 1 < len(self.lines) else {}
        kinds_below = [self._is_kind(cell.text) for cell in own(below)]
        if all(words.is_band(cell.text) for cell in kinds) and sum(kinds_below) > 1:
            return None  # it is the upper of two
        upper = self._band(at - 1) or self._wordy_band(at - 1, kinds)
        lower = below if all(kinds_below) else self._band(at + 1)
        start = at + 1 + bool(lower)
        named = [cell for row in (line, upper) for cell in row.values() if words.LEVELS.fullmatch(cell.text)]
        sure = [cell for cell in named if self._heads_levels(cell, start)]
        if not (kinds[1:] or sure):
            return None
        level = (sure or named)[0].column if named else self._unheaded_levels(line, start, kinds[0].column)
        if level is None:
            return None
        return GridTable(at - bool(upper), start, start, level, _headings(upper, line, lower, level))

    def _begun_again(self, table: GridTable, at: int) -> GridTable | None:
        """Under a title such as COVER, the levels may start over with the same headings."""
        title, *rest = own(self.lines[at])
        if rest or not words.where_in(title.text) or at + 1 == len(self.lines):
            return None
        *before, _, after = (
            levels.alarm_in(line[table.level].text) if table.level in line else 0
            for line in self.lines[table.start : at + 2]
        )
        if not after or (before and after > max(before)):
            return None
        was = own(self.lines[table.top])[0].text if not own(self.lines[table.top])[1:] else ""
        headings = {c: f"{title.text} {text.removeprefix(was).strip()}" for c, text in table.headings.items()}
        return GridTable(at, at + 1, at + 1, table.level, headings)

    def _gives_a_box(self, line: Line) -> bool:
        return any(
            _BOX_NUMBER.fullmatch(value.text) and label_in(label.text, self.cards) == ("box", "")
            for label, value in pairwise(own(line))
        )

    def _heads_levels(self, heading: Cell, start: int) -> bool:
        """A list of people may have a Level and a Chief too."""
        rows = self.lines[start : start + _FIRST_LEVELS]
        texts = [row[heading.column].text for row in rows if heading.column in row]
        is_sure = "alarm" in heading.text.casefold()
        return any(levels.is_a_level(text) and (is_sure or not text.isdecimal()) for text in texts)

    def _band(self, at: int) -> Line:
        cells = own(self.lines[at]) if 0 <= at < len(self.lines) else []
        is_band = cells and all(words.is_band(cell.text) for cell in cells)
        return self.lines[at] if is_band and not label_in(cells[0].text, self.cards) else {}

    def _wordy_band(self, at: int, kinds: list[Cell]) -> Line:
        """One that stands over the kinds and speaks of cover in words of its own, put into ours."""
        cells = own(self.lines[at]) if at >= 0 else []
        covers = [words.speaks_of_cover(cell.text) for cell in cells]
        if not any(covers) or any(c.column < kinds[0].column or label_in(c.text, self.cards) for c in cells):
            return {}
        before = [kind.text for kind in kinds if kind.column < cells[0].column]
        if len(cells) == 1 and not any(kind.text in before for kind in kinds[len(before) :]):
            return {}  # only a remark, unless the kinds start again under it
        band = {}
        for cell, is_cover in zip(cells, covers, strict=True):
            station = re.search(words.STATION, cell.text, re.IGNORECASE)
            text = f"Cover {station[0] if station else ''}".strip() if is_cover else "Scene"
            band[cell.column] = cell._replace(text=text)
        return band

    def _unheaded_levels(self, line: Line, start: int, first_kind: int) -> int | None:
        """The column that holds levels. Under some other heading, 1 and 2 may only count the rows."""
        for column in reversed(range(first_kind)):
            if column in line and levels.is_a_level(line[column].text):
                return None
            texts = (row[column].text for row in self.lines[start : start + _FIRST_LEVELS] if column in row)
            if any(levels.is_a_level(text) and not (text.isdecimal() and column in line) for text in texts):
                return column
        return None

    def _end(self, table: GridTable) -> int:
        """Words may stand between its rows, as long as a higher alarm follows them."""
        end, limit, alarm, is_broken = table.start, table.end, 0, False
        for at in range(table.start, limit):
            line = self.lines[at]
            name = line[table.level].text if table.level in line else ""
            if self._opens_a_card(line) or (at + 1 == limit < len(self.lines) and self.is_title(at)):
                break
            if self.is_aside(at, table, alarm):
                is_broken = True
            elif not is_broken or (name and (not alarm or levels.alarm_in(name) > alarm)):
                end, alarm, is_broken = at + 1, max(alarm, levels.alarm_in(name)), False
            elif name:
                break
        return end

    def is_aside(self, at: int, table: GridTable, alarm: int) -> bool:
        """Whether a line is no row of its table. Below the numbered levels, "Rehab" is no level."""
        line, level = self.lines[at], table.level
        if self._is_apart(line, level):
            return True
        name = line[level].text if level in line else ""
        if not name or levels.is_a_level(name) or _SOUNDS_LIKE_A_LEVEL.fullmatch(name) or self.section(at):
            return False
        if words.speaks_of_cover(name) and self._is_a_cover_row(at, table):
            return False
        following = self.lines[at + 1] if at + 1 < len(self.lines) else {level: line[level]}
        if len(name.split()) > _LONGEST_LEVEL or (len(own(line)) == 1 and level in following):
            return True
        later = (each[level].text for each in self.lines[at + 1 : at + _FIRST_LEVELS] if level in each)
        return alarm > 1 and levels.alarm_in(next(later, "")) <= alarm

    def is_unnamed_level(self, at: int, table: GridTable) -> bool:
        """Whether an aside is filled in like a row, so that as a note its units would be lost."""
        first, *rest = own(self.lines[at])
        is_filled = any(self._is_kind(table.headings.get(cell.column, "")) for cell in rest)
        return is_filled and first.column == table.level and not self._is_apart(self.lines[at], table.level)

    def _is_a_cover_row(self, at: int, table: GridTable) -> bool:
        """It names its level, is filled in, or has its like under other levels. Else it may be a title."""
        name = self.lines[at][table.level].text
        if words.where_in(name):
            return self.is_unnamed_level(at, table) or not self.is_the_only_cover_row(at, table)
        return levels.is_a_level(words.level_and_where(name)[0])

    def is_the_only_cover_row(self, at: int, table: GridTable) -> bool:
        name = self.lines[at][table.level].text if table.level in self.lines[at] else ""
        others = (self.lines[n].get(table.level) for n in range(table.start, table.end) if n != at)
        is_cover = words.speaks_of_cover(name) and words.where_in(name)
        return bool(is_cover) and not any(cell and _letters(cell.text) == _letters(name) for cell in others)

    def _is_apart(self, line: Line, level: int) -> bool:
        first, *rest = own(line)
        is_outside = min(line) <= level and not (rest and levels.is_a_level(first.text))  # it may be starred
        is_foot = words.FOOT.match(first.text) and (is_outside or "choice" in first.text.casefold())
        is_label = is_outside and label_in(first.text, self.cards) and not levels.is_a_level(first.text)
        return bool(is_foot or is_label) or self._opens_a_card(line)

    def _opens_a_card(self, line: Line) -> bool:
        """Box is a label if a number follows it, and otherwise a level."""
        cells = own(line)
        for cell, after in pairwise([*cells, None]):
            assert cell is not None
            key, _ = label_in(cell.text, self.cards) or ("", "")
            is_level = levels.is_a_level(cell.text) and not re.search(r"(?i)#|\bno\b", cell.text)
            if key == "requester" and cell is cells[0]:
                return True
            is_numbered = (
                after and _BOX_NUMBER.fullmatch(after.text) and (after.text[0].isdigit() or not cells[2:])
            )
            if key == "box" and (is_numbered or not is_level):
                return True
        return False

    def section(self, at: int) -> str:
        """Whose levels follow, "own" or "aid", if that is all that a line says."""
        first, *rest = own(self.lines[at])
        # "MABAS Box" may also be a level, with its departments on the rows below.
        if rest or (
            at + 1 < len(self.lines) and min(self.lines[at + 1]) > first.column and levels.is_box(first.text)
        ):
            return ""
        return words.section_in(first.text)

    def is_title(self, at: int) -> bool:
        """Alone over a table, "Box Alarm" is its title, but "5th" is the last level of the one before."""
        first, *rest = own(self.lines[at])
        return bool(
            words.section_in(first.text) or (not rest and re.fullmatch(r"(?i)box alarms?:?", first.text))
        )


def _letters(text: str) -> str:
    return re.sub(r"[\W\d]", "", text).casefold()


def _headings(upper: Line, line: Line, lower: Line, level: int) -> dict[int, str]:
    """In a CSV file, a heading that was merged across columns stands in the first of them only."""
    headings, above, text = {}, "", ""
    for column in range(max([*upper, *line, *lower]) + 1):
        if column in upper and not words.LEVELS.fullmatch(upper[column].text):
            above = upper[column].text
        if column in line or column in upper or column == level:
            text = line[column].text if column in line and column != level else ""
        if column != level:
            parts = [above, text, lower[column].text if column in lower else ""]
            headings[column] = " ".join(dict.fromkeys(filter(None, parts)))
        if not _SPANS.search(above):
            above = ""  # it was the first line of one heading
    return headings
