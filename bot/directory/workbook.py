"""The directory as one Excel workbook with drop-downs: empty to fill in, or full to edit."""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from bot.directory.columns import DUE, RUNGS, Column
from bot.directory.entries.rotations import posts_of
from bot.directory.model import ROLES, Directory, Kind
from bot.directory.sheets.grid import as_text, tidy
from bot.directory.sheets.limits import MAX_ROWS
from bot.directory.writing import Cells, Chosen, as_tables
from bot.plans import Plan

_TEXT = "@"  # the format in which Excel leaves 0510, 12-3 and phone numbers as typed
_AGENCY_COLUMNS = {"center", "agency", "requester", "dispatch", *RUNGS}
_WIDE = {
    "name",
    "covers",
    "instructions",
    "staging",
    "team",
    "email",
    "holder",
    "roles",
    "aid_agencies",
    "local_aid",
    *DUE,
    *_AGENCY_COLUMNS,
}
HINTS = {
    "id": "A short code that never changes. Leave it empty to have one made.",
    "opted_in": "Only an agency that has opted in is paged.",
    "slack_channel": "For a dispatch center: its channel's ID, such as C024BE91L.",
    "location": "Latitude, longitude: 28.29, -81.36",
    "offers_to": "Leave empty to offer aid everywhere. Separate several with ;",
    "short_name": "What texts call it. Leave it empty for its place, such as Apopka.",
    "day_wait": "Minutes that it has to answer a page by day. Leave it empty for the plan's wait.",
    "night_wait": "The same by night. Volunteers who must tone out may need 8 or 10.",
    "roles": "Separate several with ;",
    "order": "1 is asked first, then 2.",
    "mobile": "With its area code. Pages go here.",
    "slack_user": "The member ID, such as U024BE7LH.",
    "box": "One row for each position. Repeat the box number on each.",
    "level": "1 is sent at once. Higher levels wait for UPGRADE. Or a name: Still, Box, 2nd.",
    "incident": "The type of incident that the card is kept for, such as Structure Fire.",
    "columns": "For a card that is printed as a grid: its headings, separated by ;",
    "column": "The heading that this row is printed under.",
    "unit": "The company that the card names, such as E-2. It is printed only.",
    "note": "Shown to dispatch when this row's level is struck. With no level, when the box is.",
    "destination": "Empty for staging. Or: scene, cover Station 54, staging from cover.",
    "minimum": "With fewer than this at home, the agency's chief is offered cover.",
    "aid_agencies": "Called before this card is used. Separate several with ;",
    "starts": "Local time: 2026-11-01 07:00. Or a whole day, or a month: November 2026",
    "ends": "A day with no time is included. Leave it empty to run until the post's next turn.",
    "holder": "A name from Contacts, or for regional dispatch a center's name.",
    "available": "How many the agency would send.",
    "alternate": "Yes for a unit that is asked only when another cannot go.",
    "crew": "How many people ride it, with the officer.",
    "part": "For a card that covers only a part, such as North. List its communities beside it.",
    "modes": "Leave empty unless the card is kept for some types of activation. Separate several with ;",
}


def write_workbook(directory: Directory, plan: Plan, path: Path, only: Chosen | None = None) -> None:
    book = Workbook()
    lists = book.worksheets[0]
    choices = _write_lists(lists, directory.completing(plan))
    for name, columns, rows in as_tables(directory, plan, only):
        sheet = book.create_sheet(name.replace("_", " ").title(), index=len(book.worksheets) - 1)
        _write_table(sheet, columns, rows)
        for number, column in enumerate(columns, 1):
            source = choices.get(f"{name}.{column.key}") or choices.get(column.key)
            _guide(sheet, get_column_letter(number), source, HINTS.get(column.key))
    book.active = 0
    path.parent.mkdir(parents=True, exist_ok=True)
    book.save(path)


def _write_lists(sheet: Worksheet, plan: Plan) -> dict[str, str]:
    """Fills the sheet behind the drop-downs, and returns each list's range by column key."""
    sheet.title, sheet.sheet_state = "Lists", "veryHidden"
    local = sorted(plan.area_names(plan.levels[0]))
    lists: dict[tuple[str, ...], Sequence[str]] = {
        ("kind",): get_args(Kind),
        ("opted_in", "in_service", "alternate"): ("yes", "no"),
        ("page_words.kind",): ("label", "code"),
        ("task_forces.kind", "running_cards.kind"): list(plan.teams),
        ("task_forces.area", "running_cards.area"): plan.area_names(plan.card_level),
        ("agencies.area", "offers_to", "aid_area", "response_areas"): local,
        ("contacts.area", "rotations.area"): [
            *local,
            *(name for level in plan.levels[1:] for name in plan.area_names(level)),
        ],
        **{(f"areas.{level}",): plan.area_names(level) for level in plan.levels if plan.leaves_areas_open},
        ("roles",): [*ROLES, *plan.roles],
        ("role",): posts_of(plan),
        ("resource",): list(plan.resources),
    }
    ranges = dict.fromkeys(_AGENCY_COLUMNS, f"Agencies!$B$2:$B${MAX_ROWS}")
    ranges["holder"] = f"Contacts!$A$2:$A${MAX_ROWS}"
    ranges |= dict.fromkeys(DUE, f"'Task Forces'!$A$2:$A${MAX_ROWS}")
    for column, (keys, options) in enumerate(lists.items(), 1):
        for row, option in enumerate(options, 1):
            _put(sheet, row, column, option)
        if options:
            letter = get_column_letter(column)
            ranges |= dict.fromkeys(keys, f"Lists!${letter}$1:${letter}${len(options)}")
    return ranges


def _write_table(sheet: Worksheet, columns: list[Column], rows: list[Cells]) -> None:
    sheet.freeze_panes = "A2"
    for number, column in enumerate(columns, 1):
        heading = sheet.cell(1, number, column.heading)
        heading.font = Font(bold=True, color="FFFFFF")
        heading.fill = PatternFill("solid", fgColor="9B1C1C" if column.required else "44546A")
        heading.alignment = Alignment(vertical="center")
        dimension = sheet.column_dimensions[get_column_letter(number)]
        dimension.width = max(36 if column.key in _WIDE else 17, len(column.heading) + 4)
        dimension.number_format = _TEXT
        for row, cells in enumerate(rows, 2):
            if text := cells.get(column.key):
                _put(sheet, row, number, text)


def _put(sheet: Worksheet, row: int, column: int, text: str) -> None:
    cell = sheet.cell(row, column, text if tidy(text) == text else as_text(text))
    cell.data_type, cell.number_format = "s", _TEXT  # or text that starts with = would be a formula


def _guide(sheet: Worksheet, letter: str, source: str | None, hint: str | None) -> None:
    """Drop-downs suggest and do not forbid: a cell may hold several roles, or a ditto."""
    if source or hint:
        rule = DataValidation(
            type="list" if source else None,
            formula1=source,
            allow_blank=True,
            prompt=hint,
            showInputMessage=True,
        )
        rule.add(f"{letter}2:{letter}{MAX_ROWS}")
        sheet.add_data_validation(rule)
