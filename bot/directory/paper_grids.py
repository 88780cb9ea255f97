"""A card laid out again as the grid that it came from."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

from bot.directory.model import Card, CardRow, Directory
from bot.directory.naming import short_name
from bot.directory.sheets.card_words import speaks_of_cover


def grid_of(card: Card, directory: Directory) -> dict[str, Any]:
    """Its columns, each level's cells, and the notes at its foot."""
    cells: dict[tuple[int, str], list[dict[str, Any]]] = defaultdict(list)
    rows = [replace(row, column=row.column or _heading(row)) for row in (*card.own, *card.rows)]
    for row, count in Counter(rows).items():
        text = _entry(row, short_name(directory, row.agencies[0])) + f" x{count}" * (count > 1)
        cells[row.level, row.column].append({"text": text, "is_note": False})
    notes = [note for note in card.notes if note.level is not None]
    for note in notes:
        cells[note.level or 0, note.column or "Notes"].append({"text": note.text, "is_note": True})
    columns = list(dict.fromkeys([*card.columns, *(column for _, column in cells)]))
    return {
        "columns": columns,
        "levels": [
            {"name": each.name, "is_own": each.is_own, "cells": [cells[each.number, c] for c in columns]}
            for each in card.levels
        ],
        "notes": [note.text for note in card.notes if note.level is None],
    }


def _heading(row: CardRow) -> str:
    return "Change of Quarters" if row.destination.is_cover else row.resource


def _entry(row: CardRow, town: str) -> str:
    """The town, and whatever its column's heading does not say."""
    heading, to = row.column.casefold(), row.destination
    is_plain = row.resource.casefold() in heading or (row.resource == "Ambulance" and "ems" in heading)
    text = " ".join(filter(None, [town, row.unit]))
    text = (f"({text})" if to.from_cover else text) + ("" if is_plain else f" ({row.resource})")
    if to.is_cover and not (to.station.casefold() in heading and (to.station or speaks_of_cover(heading))):
        return f"{text} to cover {to.station}".rstrip()
    return text
