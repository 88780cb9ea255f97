"""One entry typed, removed or put back: the swaps that do it, or every reason why not.

Typed cells go through the import's own readers. `require_whole` then asks what an import asks of the entries
that it keeps: that none is listed twice, and that none names what is not there.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from bot.directory.box_areas import BoxArea
from bot.directory.changes import Entry, Swap, describe, identity, swaps_between
from bot.directory.columns import tables_for
from bot.directory.entries.names import AgencyNames, name_key
from bot.directory.entries.rotations import People
from bot.directory.model import (
    ADMINISTRATOR,
    REGIONAL_DISPATCH,
    Agency,
    Card,
    Contact,
    Directory,
    RunningCard,
    TaskForce,
    Turn,
)
from bot.directory.reading import Found, agencies_in, read_found
from bot.directory.report import Report, Unreadable, listed, quoted
from bot.directory.sheets.grid import tidy
from bot.directory.sheets.rows import Row, Source
from bot.directory.writing import Cells, area_rows, rows_for
from bot.errors import RuncardError
from bot.plans import Plan

# Besides agencies and areas, what a table's rows may name.
_NAMES = {"rotations": "contacts", "running_cards": "task_forces"}


@dataclass(frozen=True)
class Mistake:
    text: str
    row: int = 0  # from 1, if it is about one cell
    column: str = ""  # a key


class Refused(RuncardError):
    def __init__(self, *mistakes: Mistake | str) -> None:
        self.mistakes = [Mistake(each) if isinstance(each, str) else each for each in dict.fromkeys(mistakes)]
        super().__init__(" ".join(mistake.text for mistake in self.mistakes))


@dataclass(slots=True)
class _Typed(Row):
    mistakes: list[Mistake] = field(default_factory=list)

    def refuse(self, key: str, why: str) -> None:
        what = quoted(self.cells[key]) if key in self.cells else "This"
        self.mistakes.append(Mistake(f"{what} {why}{'' if why.endswith('?') else '.'}", self.number, key))


def typed(directory: Directory, plan: Plan, table: str, rows: Sequence[Cells], old: Any = None) -> list[Swap]:
    """Adds the entry that these rows describe, or puts it in the place of `old`. Raises `Refused`."""
    if isinstance(old, Agency):
        rows = [row | {"id": old.id} for row in rows]  # open missions hold it
    new, *more = _read(directory, plan, table, rows, old)
    if old:
        with suppress(Refused):  # an entry from an older plan may not read at all
            named = _named_by(old, directory)
            [unedited, *_] = _read(named, plan, table, rows_for(old, names_in(named)), old)
            # What no cell holds reads alike both times, and so is kept.
            new = replace(old, **{name: getattr(new, name) for name in Swap(table, unedited, new).fields})
    swaps = [Swap(table, old, new)] * (new != old) + [Swap(table, None, entry) for entry in more]
    if isinstance(old, Contact) and new.name != old.name:
        swaps += (Swap("rotations", t, replace(t, holder=new.name)) for t in turns_held(directory, old))
    if isinstance(old, Card) and identity(new) != identity(old):
        for area in (area for area in directory.box_areas if identity(area) == identity(old)):
            swaps.append(Swap("box_areas", area, replace(area, requester=new.requester, box=new.box)))
    if isinstance(old, TaskForce) and new.name != old.name:
        for card in (card for card in directory.running_cards if old.name in card.forces):
            forces = tuple(new.name if name == old.name else name for name in card.forces)
            swaps.append(Swap("running_cards", card, replace(card, forces=forces)))
    return swaps


def placed(directory: Directory, plan: Plan, rows: Sequence[Cells]) -> list[Swap]:
    """Puts local areas into districts, as these rows of the areas table would. Raises `Refused`."""
    local, before = plan.levels[0], area_rows(directory, plan)
    moved = {name_key(row[local]) for row in rows}
    kept = (row | {local: ""} if name_key(row[local]) in moved else row for row in before)
    areas = _imported(Directory(), plan, "areas", [*rows, *kept]).map
    return swaps_between(Directory(areas=directory.map), Directory(areas=areas))


def removed(directory: Directory, table: str, entry: Entry) -> list[Swap]:
    """With what belongs to it alone: a contact's turns, and an agency's people, cards and inventory."""
    swaps = [Swap(table, entry, None)]
    if isinstance(entry, Contact):
        swaps += (Swap("rotations", turn, None) for turn in turns_held(directory, entry))
    if isinstance(entry, Agency):
        for name, entries in directory.tables().items():
            swaps += (Swap(name, each, None) for each in entries if owner_of(each) == entry.id)
    return swaps


def undone(directory: Directory, swaps: Iterable[Swap]) -> list[Swap]:
    """Takes swaps back, and leaves what has since been changed in other fields. Raises `Refused`."""
    find, back = Finder(directory), []
    for swap in swaps:
        if swap.after is None:
            back.append(Swap(swap.table, None, swap.before))
            continue
        now = closest(swap.after, find(swap.table, swap.after))
        if now is None or any(getattr(now, name) != getattr(swap.after, name) for name in swap.fields):
            what = describe(swap.after, directory.name_of)
            raise Refused(f"{what} has been changed or removed since. Undo that first, or edit it.")
        fields = {name: getattr(swap.before, name) for name in swap.fields} if swap.before else {}
        back.append(Swap(swap.table, now, replace(now, **fields) if swap.before else None))
    return back


def require_whole(directory: Directory, swaps: Sequence[Swap]) -> None:
    """Raises `Refused` unless the directory would still import after these swaps."""
    gone = {swap.before for swap in swaps}

    def after(table: str) -> Iterator[Any]:
        yield from (entry for entry in directory.tables()[table] if entry not in gone)
        yield from (swap.after for swap in swaps if swap.after and swap.table == table)

    touched = {swap.table for swap in swaps}
    faults = [*_twins(directory, swaps), *_lost_agencies(directory, swaps, after)]
    if touched & {"contacts", "rotations"} and (directory.rotations or "rotations" in touched):
        faults += _lost_holders(swaps, after)
    if touched & {"task_forces", "running_cards"}:
        kinds = {force.name: force.kind for force in after("task_forces")}
        card: RunningCard
        for card in after("running_cards"):
            lost = (name for name in card.forces if kinds.get(name) != card.kind)
            faults += (f"The {describe(card, directory.name_of)} still calls {name}." for name in lost)
    if faults:
        raise Refused(*faults)


def require_an_administrator(directory: Directory, swaps: Sequence[Swap]) -> None:
    """Or nobody could put the mistake right without a terminal."""
    gone, were = {swap.before for swap in swaps}, directory.holders(ADMINISTRATOR)
    left = [each for each in were if each not in gone]
    left += [s.after for s in swaps if isinstance(s.after, Contact) and ADMINISTRATOR in s.after.roles]
    could, can = (any(each.mobile or each.slack_user for each in some) for some in (were, left))
    if could and not can:
        raise Refused("That would leave no administrator with a mobile or a Slack user. List another first.")


class Finder:
    """The entries of a table that share one's identity."""

    def __init__(self, directory: Directory) -> None:
        self._tables = directory.tables()
        self._indexes: dict[str, dict[tuple[str, ...], list[Entry]]] = {}

    def __call__(self, table: str, entry: Entry) -> list[Entry]:
        return self.known_as(table, identity(entry))

    def known_as(self, table: str, key: tuple[str, ...]) -> list[Entry]:
        if table not in self._indexes:
            index = self._indexes[table] = {}
            for each in self._tables[table]:
                index.setdefault(identity(each), []).append(each)
        return self._indexes[table].get(key, [])


def closest(entry: Entry, among: Iterable[Entry]) -> Entry | None:
    return min(among, key=lambda other: len(Swap("", entry, other).fields), default=None)


def names_in(directory: Directory) -> AgencyNames:
    return AgencyNames(directory.agencies.values())


def owner_of(entry: Entry) -> str:
    """The id of the agency that an entry belongs to, if any."""
    return entry.requester if isinstance(entry, Card | BoxArea) else getattr(entry, "agency", "")


def turns_held(directory: Directory, contact: Contact) -> list[Turn]:
    """As they are listed, with open ends. One that a namesake holds too is left out."""
    named = (turn for turn in directory.rotations if turn.holder == contact.name)
    return [turn for turn in named if directory.holders_of(turn) == [contact]]


def _named_by(entry: Entry, directory: Directory) -> Directory:
    """Just enough of a directory to read an entry of it again."""
    holders = directory.holders_of(entry) if isinstance(entry, Turn) else ()
    ids = {*agencies_in(entry), *(holder.agency for holder in holders)} & directory.agencies.keys()
    agencies = [directory.agencies[id] for id in ids]
    return Directory(agencies, holders, task_forces=directory.task_forces.values(), areas=directory.map)


def _read(directory: Directory, plan: Plan, table: str, rows: Sequence[Cells], old: Any) -> list[Any]:
    """The entries that the rows add to just those that they may name."""
    tables = directory.tables()
    known: dict[str, Any] = {name: tables[name] for name in ("areas", _NAMES.get(table, "areas"))}
    known["agencies"] = [each for each in directory.agencies.values() if each is not old]
    read = _imported(Directory(**known), plan, table, rows).tables()
    before, after = ({id(each): each for each in side} for side in (known.get(table, ()), read[table]))
    for key in before.keys() - after.keys():  # an import would have replaced it
        raise Refused(_listed_already(before[key], directory))
    return [entry for key, entry in after.items() if key not in before]


def _imported(onto: Directory, plan: Plan, table: str, rows: Sequence[Cells]) -> Directory:
    report, mistakes, layout = Report(), list[Mistake](), tables_for(plan)[table]
    source = Source("the form", layout, {c.key: c.heading for c in layout.columns if c.written}, report)
    given: list[Row] = [
        _Typed(source, number, {key: text for key, cell in row.items() if (text := tidy(cell))}, mistakes)
        for number, row in enumerate(rows, 1)
    ]
    try:
        read = read_found(Found({table: given}), plan, onto, add=True, report=report)
    except RuncardError as error:
        raise Refused(*mistakes or map(str.strip, str(error).splitlines()[1:])) from None
    if mistakes:
        raise Refused(*mistakes)
    return read


def _listed_already(entry: Entry, directory: Directory) -> str:
    return f"{describe(entry, directory.name_of)} is already listed. Change that one instead."


def _twins(directory: Directory, swaps: Sequence[Swap]) -> Iterator[str]:
    """Only contacts and turns may share an identity, and then not a phone or a holder."""
    find, gone = Finder(directory), {swap.before for swap in swaps}
    for swap in swaps:
        if swap.after and not (swap.before and identity(swap.before) == identity(swap.after)):
            for other in find(swap.table, swap.after):
                marks = ("key", "roles", "holder")
                if other not in gone and all(
                    getattr(other, m, 0) == getattr(swap.after, m, 0) for m in marks
                ):
                    yield _listed_already(other, directory)


def _lost_agencies(directory: Directory, swaps: Sequence[Swap], after: Any) -> Iterator[str]:
    changed = [swap for swap in swaps if swap.table == "agencies"]
    was = {s.before.id: s.before for s in changed if isinstance(s.before, Agency)}
    now = {s.after.id: s.after for s in changed if isinstance(s.after, Agency)}
    lost = {
        id
        for id, old in was.items()
        if id not in now or (now[id].kind == "department") != (old.kind == "department")
    }
    for swap in swaps:
        for id in filter(None, agencies_in(swap.after) if swap.after else ()):
            if id not in directory.agencies and id not in now:
                yield f"{describe(swap.sides[-1], directory.name_of)} names {id}, which is no longer listed."
    users: dict[str, list[str]] = {}
    for table in directory.tables() if lost else ():
        for entry in after(table):
            for id in lost.intersection(agencies_in(entry)):
                users.setdefault(id, []).append(quoted(describe(entry, directory.name_of)))
    for id, entries in users.items():
        yield f"{was[id].name} is still named by {listed(entries, most=4)}. Change that first."


def _lost_holders(swaps: Sequence[Swap], after: Any) -> Iterator[str]:
    entries = [entry for swap in swaps for entry in swap.sides]
    names = {name_key(each.name) for each in entries if isinstance(each, Contact)}
    names |= {name_key(each.holder) for each in entries if isinstance(each, Turn)}
    turns = [t for t in after("rotations") if t.role != REGIONAL_DISPATCH and name_key(t.holder) in names]
    people = People(after("contacts") if turns else ())
    for holder, agency, area in dict.fromkeys((turn.holder, turn.agency, turn.area) for turn in turns):
        try:
            people.find(holder, agency, area)
        except Unreadable as why:
            yield f"{quoted(holder)} has a turn in the rotations, but then {why}."
