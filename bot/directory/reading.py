"""Reads a directory from people's files: all of it, or every reason why not.

A table among the files replaces that table. Forms, grid cards and the national registry only add to theirs.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from bot.directory import geojson
from bot.directory.box_areas import BoxArea
from bot.directory.changes import Entry, describe, identity, in_order
from bot.directory.columns import local_aid_table, tables_for
from bot.directory.entries.agencies import (
    note_unsaid,
    read_agencies,
    refuse_twins,
    with_centers,
    with_known_fdids,
    without_superseded,
)
from bot.directory.entries.areas import read_areas
from bot.directory.entries.box_areas import read_box_areas
from bot.directory.entries.cards import read_cards, split_into_cards
from bot.directory.entries.contacts import read_contacts
from bot.directory.entries.grids import grids_as_rows
from bot.directory.entries.inventory import read_inventory
from bot.directory.entries.names import AgencyNames, place_key
from bot.directory.entries.page_words import read_page_words
from bot.directory.entries.registry import with_registry
from bot.directory.entries.rotations import People, read_rotations
from bot.directory.entries.task_forces import ForceNames, read_running_cards, read_task_forces
from bot.directory.model import (
    REGIONAL_DISPATCH,
    Agency,
    Card,
    Directory,
    PageWord,
    RunningCard,
    TaskForce,
    Turn,
)
from bot.directory.report import Report, Unreadable, listed
from bot.directory.sheets import files
from bot.directory.sheets.card_grids import Grid, find_grids
from bot.directory.sheets.card_words import Headings
from bot.directory.sheets.form import read_form
from bot.directory.sheets.grid import Sheet
from bot.directory.sheets.rows import Row
from bot.directory.sheets.tables import Header, find_header, read_table
from bot.plans import Area, Plan

_E = TypeVar("_E", bound=Entry)

Track = Callable[[Sequence[Any], str], Iterable[Any]]  # yields the items, and shows how far it has got


@dataclass
class Found:
    tables: dict[str, list[Row]] = field(default_factory=dict)
    forms: list[list[Row]] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    layers: list[geojson.Layer] = field(default_factory=list)
    box_property: str = ""  # of the layers, if somebody has named it


def read_directory(
    paths: Sequence[Path],
    plan: Plan,
    current: Directory | None = None,
    *,
    add: bool = False,
    box_property: str = "",
    report: Report | None = None,
    track: Track = lambda items, label: items,
) -> Directory:
    """Tables that are not among the files are kept from `current`; with `add`, so are such entries."""
    current, report = current or Directory(), report or Report()
    found = replace(_find_tables(paths, plan, report, track), box_property=box_property)
    return read_found(found, plan, current, add, report, track)


def read_found(
    found: Found,
    plan: Plan,
    current: Directory,
    add: bool,
    report: Report,
    track: Track = lambda items, label: items,
) -> Directory:
    """Rows are read alike whether they came from a file or were typed into the console."""
    if "agencies" not in found.tables and not current.agencies:
        report.stop_on_problems()  # every name would be unknown, for that one reason

    def rows(table: str) -> Iterable[Row]:
        return track(found.tables[table], f"Reading {table}") if table in found.tables else ()

    def kept(table: str, read: Iterable[_E]) -> list[_E]:
        if table in found.tables and not add:
            return []
        replaced = set(map(identity, read))
        return [entry for entry in current.tables()[table] if identity(entry) not in replaced]

    areas = read_areas(rows("areas"), plan)
    areas += kept("areas", areas)
    plan = plan.with_areas(areas)
    before = AgencyNames(current.agencies.values())
    with_rows = read_agencies(rows("agencies"), plan, before)
    note_unsaid(with_rows, report)
    if add:
        with_rows = with_known_fdids(with_rows, before)
    agencies = [agency for _, agency in with_rows]
    old_agencies = kept("agencies", agencies)
    if with_rows:
        old_agencies = without_superseded(old_agencies, agencies)
        refuse_twins(with_rows if old_agencies else (), AgencyNames(old_agencies))
        agencies = with_centers(with_rows, AgencyNames([*old_agencies, *agencies]))
    agencies += old_agencies
    if "registry" in found.tables:
        agencies = with_registry(agencies, rows("registry"), plan, report)
    names = AgencyNames(agencies)
    contacts = read_contacts(rows("contacts"), plan, names)
    grids = grids_as_rows(found.grids, tables_for(plan)["cards"], plan, names, report)
    cards = read_cards([*split_into_cards(rows("cards"), names), *found.forms, *grids], plan, names)
    inventory = read_inventory(rows("inventory"), plan, names)
    old = kept("contacts", contacts), kept("cards", cards), kept("inventory", inventory)
    people = People([*contacts, *old[0]] if "rotations" in found.tables or current.rotations else ())
    turns = read_rotations(rows("rotations"), plan, names, people)
    old_turns = [_renamed(turn, people, report) for turn in kept("rotations", turns)]
    forces = read_task_forces(rows("task_forces"), plan, names)
    old_forces = kept("task_forces", forces)
    force_names = ForceNames([*forces, *old_forces])
    running = read_running_cards(rows("running_cards"), plan, names, force_names)
    old_running = [_relisted(card, force_names, report) for card in kept("running_cards", running)]
    if found.layers:
        report.stop_on_problems()  # a card that was refused would seem to be missing from them
    mapped: list[Card | BoxArea] = [*cards, *old[1], *current.box_areas] if found.layers else []
    boxes = [(each.requester, each.box) for each in mapped if each.requester in names.agencies]
    box_areas = read_box_areas(found.layers, boxes, names, found.box_property, report)
    old_areas = kept("box_areas", box_areas)
    page_words = read_page_words(rows("page_words"))
    _check_kept(
        chain(old_agencies, *old, old_turns, old_forces, old_running, old_areas), current, names, report
    )
    report.tables = set(found.tables)
    report.stop_on_problems()
    return Directory(
        in_order(agencies),
        in_order([*contacts, *old[0]]),
        in_order([*cards, *old[1]]),
        in_order([*inventory, *old[2]]),
        in_order([*turns, *old_turns]),
        task_forces=in_order([*forces, *old_forces]),
        running_cards=in_order([*running, *old_running]),
        areas=in_order(areas),
        box_areas=in_order([*box_areas, *old_areas]),
        page_words=in_order([*page_words, *kept("page_words", page_words)]),
    )


def _find_tables(paths: Sequence[Path], plan: Plan, report: Report, track: Track) -> Found:
    tables, local_aid = tables_for(plan), local_aid_table(plan)
    own_tables = [name.replace("_", " ") for name in tables if name not in ("registry", "page_words")]
    found, headings = Found(), Headings(plan)

    def is_heading(text: str) -> bool:
        return any(table.key_of(text) for table in tables.values()) or headings.names_a_kind(text)

    def read(path: Path, label: str) -> None:
        if geojson.is_geojson(data := files.contents(path), path.name):
            found.layers.append(geojson.read_layer(data, label, plan.bounds, report))
            found.tables["box_areas"] = []
            return
        passed_over, recognized, has_cards = [], False, False
        doubtful: list[tuple[Sheet, Header]] = []
        for sheet in files.read(data, path.stem, label, is_heading, report):
            if (form := read_form(sheet, tables["cards"], local_aid, report)) is not None:
                found.forms += [form] if form else []
            elif grids := find_grids(sheet, tables, headings):
                found.grids += grids
                has_cards = True
            elif header := find_header(sheet, tables.values()):
                if header.missing and header.table.name not in sheet.name.casefold():
                    doubtful.append((sheet, header))
                elif (rows := read_table(sheet, header, report)) is not None:
                    found.tables.setdefault(header.table.name, []).extend(rows)
            else:
                passed_over += [sheet.label] if any(map(any, sheet.rows)) else []
                continue
            recognized = True
        for sheet, header in doubtful:
            if has_cards:  # a book of cards often has an index, or a list of phones
                report.note(f"{sheet.label} was left out: it is no card, and {header.lack}.")
            else:
                read_table(sheet, header, report)
        why = f"has no headings of {listed(own_tables, 'or')}"
        if not recognized and (path in paths or path.suffix.lower() != ".txt"):
            raise Unreadable(f"{why}. `runcard init` writes a workbook that shows them")
        for sheet_label in passed_over:
            report.note(f"{sheet_label} was left out: it {why}.")

    every = files.find(paths, report)
    namesakes = Counter(path.name for path in every)
    for path in track(every, "Opening files"):
        label = path.name if namesakes[path.name] == 1 and path.exists() else str(path)
        try:
            read(path, label)
        except Unreadable as why:
            report.problem(f"{label} {why}.", label)
    return found


def _renamed(turn: Turn, people: People, report: Report) -> Turn:
    """A turn that is kept must still name one of the contacts, however that is now spelled."""
    try:
        if turn.role != REGIONAL_DISPATCH:
            return replace(turn, holder=people.find(turn.holder, turn.agency, turn.area))
    except Unreadable as why:
        report.problem(
            f'"{turn.holder}" has a turn in the rotations, but {why}. Import the rotations with the contacts.'
        )
    return turn


def _relisted(card: RunningCard, forces: ForceNames, report: Report) -> RunningCard:
    """A running card that is kept must still name task forces of its kind."""
    names = []
    for name in card.forces:
        try:
            names.append(forces.find(name, card.kind))
        except Unreadable as why:
            stop = "" if str(why).endswith("?") else "."
            report.problem(
                f'"{name}" is on a running card, but {why}{stop} Import the cards with the task forces.'
            )
    return replace(card, forces=tuple(names))


def _check_kept(kept: Iterable[Entry], current: Directory, names: AgencyNames, report: Report) -> None:
    """What is kept points at agencies by ID, and must not come to point at nothing or at another one."""
    lost = {}
    for id, old in current.agencies.items():
        new = names.agencies.get(id)
        if new and (new.name, new.kind) == (old.name, old.kind):
            continue
        namesakes = [agency.id for agency in names.called(old.name) if agency.area == old.area]
        if namesakes and id not in namesakes:
            lost[id] = f"has a new ID, {namesakes[0]}"
        elif new is None:
            lost[id] = "is no longer among the agencies"
        elif new.area != old.area and place_key(new.name) != place_key(old.name):
            lost[id] = f"has given its ID to {new.name}"
        elif (new.kind == "department") != (old.kind == "department"):
            lost[id] = f"has become a {new.kind}"
    users: dict[str, list[str]] = defaultdict(list)
    for entry in kept if lost else ():
        for id in lost.keys() & set(agencies_in(entry)):
            users[id].append(f'"{describe(entry, current.name_of)}"')
    for id, entries in sorted(users.items()):
        report.problem(
            f"{current.name_of(id)} ({id}) {lost[id]}, but is still named by {listed(entries, most=4)}. "
            "Put it back, or import the contacts, cards and inventory together with the agencies."
        )


def agencies_in(entry: Entry) -> Iterator[str]:
    if isinstance(entry, Agency):
        yield entry.center
    elif isinstance(entry, Card):
        yield from (entry.requester, entry.dispatch)
        yield from (id for row in (*entry.own, *entry.rows) for id in (*row.agencies, row.center))
        yield from (id for aid in entry.local_aid for id in aid.agencies)
    elif isinstance(entry, TaskForce):
        yield from (member.agency for member in entry.members)
    elif isinstance(entry, RunningCard):
        yield from entry.local_aid
    elif isinstance(entry, Turn) and entry.role == REGIONAL_DISPATCH:
        yield entry.holder
    elif isinstance(entry, BoxArea):
        yield entry.requester
    elif not isinstance(entry, Area | PageWord):
        yield entry.agency
