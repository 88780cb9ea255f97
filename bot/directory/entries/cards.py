"""Run cards, from a table with a row for each position or from forms."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import TypeVar

from bot.directory import levels
from bot.directory.columns import RUNGS
from bot.directory.destinations import STAGING, read_destination
from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Areas, Resources
from bot.directory.report import Unreadable, listed, quoted
from bot.directory.run_cards import Card, CardNote, CardRow, LocalAid
from bot.directory.sheets.rows import Row
from bot.plans import Plan

_T = TypeVar("_T")
_MOST_POSITIONS = 200


def split_into_cards(rows: Iterable[Row], names: AgencyNames) -> Iterator[list[Row]]:
    """A row without its box belongs to the card above. One without its requester goes by its box."""
    keyed = [(row, row.get("box", values.box, "").casefold(), _requester(row, names)) for row in rows]
    owners: dict[tuple[str, str], set[str]] = defaultdict(set)
    for row, box, requester in keyed:
        if requester:
            owners[row.source.sheet, box or row.cells.get("box", "")].add(requester)
    cards: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
    above = ("", "", "")
    for row, box, requester in keyed:
        sheet, box = row.source.sheet, box or row.cells.get("box", "")
        if not (sheet == above[0] and box in ("", above[1]) and requester in ("", above[2])):
            if not requester and len(owners[sheet, box]) == 1:
                [requester] = owners[sheet, box]
            above = sheet, box, requester
        cards[above].append(row)
    yield from cards.values()


def _requester(row: Row, names: AgencyNames) -> str:
    return row.get("requester", names.department, "") or row.cells.get("requester", "")


def read_cards(groups: Iterable[list[Row]], plan: Plan, names: AgencyNames) -> list[Card]:
    reader = _Reader(plan, names)
    seen: dict[tuple[str, str], Row] = {}
    cards = []
    for rows in groups:
        card = reader.card(rows)
        if card.box and card.requester:
            row = _row_with(rows, "box")
            if (first := seen.setdefault((card.requester, card.box.casefold()), row)) is not row:
                row.refuse("box", f"is already a card of this department, at {first.place}")
            cards.append(card)
    return cards


def _row_with(rows: list[Row], key: str) -> Row:
    """Where a card has a field, or else should have it."""
    return max(rows, key=lambda row: (key in row.cells, key in row.source.headings))


def once(rows: list[Row], key: str, parse: Callable[[str], _T], default: _T) -> _T:
    """A heading, which may be on any or all of a card's rows, but must not differ between them."""
    given = [(row, value) for row in rows if key in row.cells and (value := row.get(key, parse, default))]
    for row, value in given[1:]:
        if str(value).casefold() != str(given[0][1]).casefold():
            first = given[0][0]
            row.refuse(key, f"differs from {quoted(first.cells[key])} in row {first.number} of the same card")
    return given[0][1] if given else default


def _line(text: str) -> str:
    return text.replace("\n", " ")


def _is_ordinal(name: str) -> bool:
    with suppress(Unreadable):
        return bool(values.ordinal(name)) and not levels.is_box(name)
    return False


def _level(text: str, is_grid: bool) -> str:
    """A number or a name. In a table, "about 2" is likelier to be a spoiled number."""
    name = re.sub(r"(?i) ?\(local\)$", levels.LOCAL, values.plain(text))
    is_a_name = is_grid or re.fullmatch(r"(?i)(?!nan$|inf$)[a-z][a-z /&()-]{1,59}", name)
    if not (is_a_name or _is_ordinal(name) or levels.is_a_level(name)):
        raise Unreadable(
            "should be 1 for the first, 2 for the second and so on, or a name such as Full Still"
        )
    return name


def _check_positions(rows: list[Row], positions: list[CardRow], is_named: bool) -> None:
    box = _row_with(rows, "box")
    starts = sum("requester" in row.cells for row in rows)
    if not positions:
        box.refuse("box", "asks no other department for aid" if is_named else "has no resources")
    elif len(positions) > _MOST_POSITIONS:
        box.refuse("box", f"has more than the limit of {_MOST_POSITIONS} positions")
    elif all(position.level > 1 for position in positions) and not is_named:
        box.refuse("box", "has no resources at the first alarm level")
    elif 1 < starts < len(rows) and positions == positions[: len(positions) // starts] * starts:
        box.refuse("box", f"is listed {starts} times over. Delete the copies")


class _Reader:
    def __init__(self, plan: Plan, names: AgencyNames) -> None:
        self.names, self.areas, self.resources = names, Areas(plan), Resources(plan)

    def card(self, rows: list[Row]) -> Card:
        for key in ("box", "requester"):
            _row_with(rows, key).require(key, "must be filled in, at least on a card's first row")
        return replace(
            self._body(rows),
            box=once(rows, "box", values.box, ""),
            requester=once(rows, "requester", self.names.department, ""),
            team=once(rows, "team", _line, ""),
            team_id=once(rows, "team_id", _line, ""),
            effective=once(rows, "effective", values.day, None),
            dispatch=once(rows, "dispatch", self.names.center, ""),
            staging=once(rows, "staging", _line, ""),
            instructions=once(rows, "instructions", str, ""),
            resource_id=once(rows, "resource_id", _line, ""),
            region=once(rows, "region", _line, ""),
            response_areas=once(rows, "response_areas", self._areas, ()),
            covers=once(rows, "covers", _line, ""),
            incident=once(rows, "incident", _line, ""),
            division=once(rows, "division", _line, ""),
            columns=tuple(values.parts(once(rows, "columns", _line, ""), ";")),
            authorized_by=once(rows, "authorized_by", _line, ""),
            signature=once(rows, "signature", _line, ""),
            reviewed=once(rows, "reviewed", values.day, None),
            local_aid=tuple(dict.fromkeys(aid for row in rows if (aid := self._local_aid(row)))),
        )

    def _areas(self, text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(self.areas.local, values.parts(text, ";,/&\n"))))

    def _body(self, rows: list[Row]) -> Card:
        """A card with only its levels, positions and notes. A level lasts until the next one is given."""
        is_grid = any(row.has("column") for row in rows)
        given = [row.get("level", partial(_level, is_grid=is_grid), "") for row in rows]
        is_named = is_grid or not all(map(_is_ordinal, filter(None, given)))
        named = levels.numbered(filter(None, given)) if is_named else {}
        requester = once(rows, "requester", self.names.department, "")
        own: list[CardRow] = []
        positions: list[CardRow] = []
        notes, level = [], None if named else 1
        for row, name in zip(rows, given, strict=True):
            if name:
                level = named[levels.identity(name)].number if named else values.ordinal(name)
            elif level is None and row.has("resource"):
                row.refuse("level", "must name this position's level")
            for position in self._positions(row, 1 if level is None else level):
                is_own = named and (position.level < 1 or position.agencies == (requester,))
                (own if is_own else positions).append(position)
            if note := row.get("note", _line, ""):
                notes.append(CardNote(note, level if name else None, row.get("column", _line, "")))
        _check_positions(rows, positions, bool(named))
        if others := [
            self.names.written(r.agencies[0]) for r in own if r.agencies[:1] not in ((), (requester,))
        ]:
            place, theirs = (
                _row_with(rows, "box"),
                listed(each.name for each in named.values() if each.is_own),
            )
            place.source.report.note(
                f"{place.place}: on the department's own levels ({theirs}), "
                f"Runcard does not page {listed(dict.fromkeys(others))}."
            )
        if named:  # one order whatever the file's, so that an export imports as it was
            own.sort(key=lambda row: row.level)
            positions.sort(key=lambda row: row.level)
            notes.sort(key=lambda note: inf if note.level is None else note.level)
        return Card(
            "", "", tuple(positions), levels=tuple(named.values()), own=tuple(own), notes=tuple(notes)
        )

    def _positions(self, row: Row, level: int) -> list[CardRow]:
        if not row.has("resource") and row.cells.keys().isdisjoint(RUNGS):
            return []
        resource = row.get("resource", self.resources, "") if row.require("resource") else ""
        row.require("primary")
        alternates = [row.get(rung, self.names.department, "") for rung in RUNGS[1:]]
        center = row.get("center", self.names.center, "")
        destination = row.get("destination", read_destination, None) or STAGING
        column, unit = row.get("column", _line, ""), row.get("unit", _line, "")
        ladders = ((primary, *alternates) for primary in row.get("primary", self._all_due, None) or [""])
        rest = center, level, destination, column, unit, row.get("crew", values.crew, 0)
        positions = [CardRow(resource, tuple(dict.fromkeys(filter(None, ids))), *rest) for ids in ladders]
        return positions * row.get("quantity", values.ordinal, 1)

    def _all_due(self, text: str) -> list[str]:
        """Several departments in one cell each owe a unit."""
        for separators in ("\n", ";\n", ";,&\n"):
            if not self.names.meant(text) and all(map(self.names.meant, values.parts(text, separators))):
                return list(map(self.names.department, values.parts(text, separators)))
        return [self.names.department(text)]

    def _local_aid(self, row: Row) -> LocalAid | None:
        agencies, unlisted = row.get("aid_agencies", self._neighbors, None) or ((), ())
        area = "; ".join(row.get("aid_area", self._areas, ()))
        aid = LocalAid(area, agencies, unlisted, row.get("aid_details", _line, ""))
        return aid if aid != LocalAid() else None

    def _neighbors(self, text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """They are never paged, so they need not be in the directory. A likely misspelling is refused."""
        ids: list[str] = []
        unlisted: list[str] = []
        for part in [text] if self.names.matches(text) else values.parts(text, ";\n"):
            for name in [part] if self.names.matches(part) else values.parts(part, ","):
                if self.names.matches(name):
                    ids.append(self.names.any(name))
                elif near := self.names.resembling(name):
                    raise Unreadable(
                        f"names {quoted(name)}, which is not listed. Did you mean {quoted(near.name)}?"
                    )
                else:
                    unlisted.append(name)
        return tuple(ids), tuple(unlisted)
