"""What a grid card may mean in another way than it is read. The import says which way it took."""

import re
from collections.abc import Iterable, Iterator, Mapping

from bot.directory import levels
from bot.directory.destinations import STAGING
from bot.directory.entries.grid_cells import Due
from bot.directory.entries.names import AgencyNames
from bot.directory.report import quoted
from bot.directory.sheets.card_grids import Tier
from bot.directory.sheets.card_heads import Cell


def odd_levels(
    tiers: Iterable[Tier], numbered: Mapping[tuple[bool, str], levels.Level]
) -> Iterator[tuple[Cell, str]]:
    """A name that we do not know may be the card's own word for cover."""
    for cell in dict.fromkeys(tier.level for tier in tiers if tier.cells and tier.level.text):
        is_usual = levels.is_a_level(cell.text) or re.search(r"(?i)alarm|level", cell.text)
        if not is_usual and numbered[levels.identity(cell.text)].number > 1:
            yield (
                cell,
                f'{quoted(cell.text)} is taken for an alarm level. If its units cover, call it "Cover"',
            )


def unmarked_moves(dues: Iterable[tuple[Cell, Due]], names: AgencyNames) -> Iterator[tuple[Cell, str]]:
    """A town that covers, and is later due at the fire with the same kind, may owe one unit or two."""
    covering: dict[tuple[str, str], Cell] = {}
    for cell, due in dues:
        key = due.agency, due.resource
        if due.destination.is_cover:
            covering[key] = cell
        elif (cover := covering.pop(key, None)) and cover.row != cell.row and due.destination == STAGING:
            what = f"{names.written(due.agency)} is asked for another {due.resource} if it has one free"
            yield cell, f"{what}. To move up the one on cover, put the town in brackets"
