"""What stands above and below a grid card's table: labelled fields, titles and notes."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from bot.directory.columns import Table
from bot.directory.sheets.card_words import FOOT, label_key
from bot.directory.sheets.grid import Merged

BOX_IN_A_TITLE = re.compile(
    r"\b(?:(?:run(?:ning)? |mabas )?(?:box(?: alarm)?(?: card)?|card))[ _-]*(?:#|no\b\.?|number)?[ :]*"
    r"(?P<box>(?:[a-z]{1,3}-?)?\d[a-z\d]*(?:-[a-z\d]{1,4}\b)*)",
    re.IGNORECASE,
)
_LONGEST_TITLE, _LONGEST_LABEL = 12, 4  # words
_AN_AREA = re.compile(r"(?:village|town|city|district|zone) ?(?:[-\u2013—,] |\()(?!name|or\b)[^:]+", re.I)


class Cell(NamedTuple):
    text: str
    row: int
    column: int


Line = dict[int, Cell]  # by column; only those with text


def own(line: Line) -> list[Cell]:
    """From the left, with a merged cell once."""
    return [cell for _, cell in sorted(line.items()) if not isinstance(cell.text, Merged)]


def label_in(text: str, cards: Table) -> tuple[str, str] | None:
    """The field that a cell names, and its value if that is there too: "Box: 21", "Box 21"."""
    if _AN_AREA.fullmatch(text):  # "Village (hydrants)" only starts as a label does
        return None
    if not re.search(r"\d|:.", text) and (key := label_key(text, cards)):
        return key, ""
    for separator in ":\n":
        label, _, value = text.partition(separator)
        if value.strip() and not re.search(r"\d", label) and (key := label_key(label, cards)):
            return key, value.strip()
    return ("box", found["box"]) if (found := BOX_IN_A_TITLE.fullmatch(text)) else None


@dataclass
class Head:
    cards: Table
    above: "Head | None" = None  # of the card before it on the sheet
    fields: dict[str, tuple[str, Cell]] = field(default_factory=dict)  # by key: the label, and the value
    titles: list[Cell] = field(default_factory=list)
    notes: list[Cell] = field(default_factory=list)

    def take(self, fields: list[tuple[str, Cell]]) -> None:
        """What is not known, or is given again otherwise, is a note."""
        for label, cell in fields:
            key = label_key(label, self.cards)
            if not key or self.fields.setdefault(key, (label, cell))[1].text != cell.text:
                self.keep(label, cell)

    def keep(self, label: str, cell: Cell) -> None:
        self.notes.append(cell._replace(text=f"{label.rstrip(':')}: {cell.text}"))

    def differs_from(self, fields: list[tuple[str, Cell]]) -> bool:
        """Whether they are another card's."""
        given = {label_key(label, self.cards): cell.text for label, cell in fields}
        known = {key: self.fields[key][1].text for key in ("box", "requester") if key in self.fields}
        return any(given.get(key, text) != text for key, text in known.items())

    def next_card_in(self, lines: list[Line]) -> int:
        """Where another card's head starts among the lines between two tables. Past them all if none does."""
        rows = list(map(self._cells, lines))
        keys = list(map(self._keys_in, rows))
        if not any("box" in each for each in keys):
            return len(lines)
        titles, again = {cell.text for cell in self.titles}, {"box", "requester", *self.fields}
        start = next(n for n, row in enumerate(rows) if keys[n] & again or row[0].text in titles)
        if rows[start][0].text in titles:
            return start
        # It has as many titles over its first field as this card.
        firsts = [cell for cell in self.titles if BOX_IN_A_TITLE.search(cell.text)]
        first = min((cell.row for cell in [*firsts, *(cell for _, cell in self.fields.values())]), default=0)
        for _ in {cell.row for cell in self.titles if cell.row < first}:
            if start and len(rows[start - 1]) == 1 and not FOOT.match(rows[start - 1][0].text):
                start -= 1
        return start

    def _cells(self, line: Line) -> list[Cell]:
        return [cell._replace(text=text) for cell in own(line) for text in self._fields_in(cell.text)]

    def _fields_in(self, text: str) -> list[str]:
        """A whole head may be typed into one cell: "Department: Lakeside  Box: 410"."""
        keys: dict[int, str] = {}  # by where each label starts
        for found in re.finditer(r"[^:\n]+:", text):
            starts = [found.start() + word.start() for word in re.finditer(r"[^ ,;]+", found[0])]
            is_a_value = text[: found.start()].endswith(":")  # its first word, at least
            for start in starts[is_a_value:][-_LONGEST_LABEL:]:
                label = text[start : found.end() - 1]
                if not re.search(r"[\d,;]", label) and (key := label_key(label, self.cards)):
                    keys[start] = key
                    break
        if len(keys) < 2 or 0 not in keys or "box" not in keys.values():
            return [text]
        return [text[start:end].strip(" ,;|\n-") for start, end in pairwise([*keys, len(text)])]

    def _keys_in(self, cells: list[Cell]) -> set[str]:
        first = cells[0].text
        is_title = len(first.split()) <= _LONGEST_TITLE and not (FOOT.match(first) or first.endswith("."))
        labelled = {found[0] for cell in cells if (found := label_in(cell.text, self.cards))}
        return labelled or ({"box"} if is_title and BOX_IN_A_TITLE.search(first) else set())

    def read(self, lines: list[Line], is_foot: bool = False) -> None:
        """A label's value is in its own cell, beside it or below it."""
        rows = list(map(self._cells, lines))[::-1]
        while rows:
            cells = rows.pop()
            if rows and self._stands_over(cells, rows[-1]):
                self._read_below(cells, rows.pop())
            else:
                self._read_across(cells, is_foot)

    def _is_label(self, cell: Cell) -> bool:
        """One that has yet to be given its value."""
        found = label_in(cell.text, self.cards)
        return bool(found and not found[1])

    def _is_value_of(self, label: Cell, beside: Cell) -> bool:
        """In "Area:, Village" the colon says which of the two is the label."""
        is_pointed_at = label.text.endswith(":") and ":" not in beside.text
        return (
            is_pointed_at or not label_in(beside.text, self.cards) or bool(BOX_IN_A_TITLE.match(beside.text))
        )

    def _stands_over(self, cells: list[Cell], below: list[Cell]) -> bool:
        if any(map(_is_a_choice, cells)):
            return not FOOT.match(below[0].text)
        # "Box 21" and "District" may be values. Other labels start a row of their own.
        labels = [c for c in below if label_in(c.text, self.cards) and not BOX_IN_A_TITLE.fullmatch(c.text)]
        if below[0] in labels or any(":" in cell.text for cell in labels):
            return False
        if not any(map(self._is_label, cells)):
            return len(cells) == 1 == len(below) and _is_a_caption(cells[0])
        beside = [*cells[1:], None]
        if any(
            self._is_label(a) and (not b or (self._is_label(b) and not self._is_value_of(a, b)))
            for a, b in zip(cells, beside, strict=True)
        ):
            return True
        is_aligned = len(below) > 1 and {c.column for c in below} <= {c.column for c in cells}
        return is_aligned and not (cells[0].text.endswith(":") or below[0].text.endswith(":"))

    def _read_below(self, labels: list[Cell], values: list[Cell]) -> None:
        ends = [*(label.column for label in labels[1:]), values[-1].column + 1]
        for label, end in zip(labels, ends, strict=True):
            under = [cell for cell in values if label.column <= cell.column < end]
            if under and (self._is_label(label) or not label_in(label.text, self.cards)):
                self.take([(label.text, under[0]._replace(text=" ".join(cell.text for cell in under)))])
                values = [cell for cell in values if cell not in under]
            elif not _is_a_choice(label):
                self._read_across([label], is_foot=False)
        self._read_across(values, is_foot=False)

    def _read_across(self, cells: list[Cell], is_foot: bool) -> None:
        rest, whole = [], len(cells)
        while cells:
            cell, *cells = cells
            key, value = label_in(cell.text, self.cards) or ("", "")
            if value:
                self.take([(self.cards.headings[key], cell._replace(text=value))])
            elif key and cells and self._is_value_of(cell, cells[0]):
                self.take([(cell.text, cells.pop(0))])
            elif not key:
                rest.append(cell)
        if not rest:
            return
        first, *more = rest
        is_labelled = ":" in first.text and not BOX_IN_A_TITLE.search(first.text)
        if len(rest) < whole and not len(rest) % 2:  # among labels and values, these are too
            self.take([(label.text, value) for label, value in zip(rest[::2], rest[1::2], strict=True)])
        elif not (is_foot or is_labelled or FOOT.match(first.text)):
            self.titles += rest
        elif more:
            self.keep(first.text, first._replace(text="; ".join(cell.text for cell in more)))
        elif not _is_a_caption(first):
            self.notes.append(first)


def _is_a_caption(cell: Cell) -> bool:
    """Such as INFORMATION, alone over its text."""
    return bool(FOOT.fullmatch(cell.text.rstrip(":"))) and cell.text[0].isalpha()


def _is_a_choice(cell: Cell) -> bool:
    """Of another division, at the foot."""
    return cell.text.casefold().rstrip(":").endswith("choice")
