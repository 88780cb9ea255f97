"""What differs between two directories."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import zip_longest
from typing import Any, Literal, TypeVar

from bot.directory.box_areas import BoxArea
from bot.directory.destinations import STAGING
from bot.directory.entries.names import force_key
from bot.directory.model import (
    Agency,
    Card,
    CardRow,
    Contact,
    Directory,
    LocalAid,
    Member,
    PageWord,
    RunningCard,
    Stock,
    TaskForce,
    Turn,
)
from bot.directory.rotations import area_title, level_of
from bot.directory.run_cards import CardNote
from bot.language.dispatch.glossary import key_of
from bot.plans import Area, Plan

Entry = Area | Agency | Contact | Card | Stock | Turn | TaskForce | RunningCard | BoxArea | PageWord
Verb = Literal["add", "change", "remove"]

NOUNS = {
    "agencies": ("agency", "agencies"),
    "contacts": ("contact", "contacts"),
    "cards": ("card", "cards"),
    "inventory": ("inventory line", "inventory lines"),
    "areas": ("area", "areas"),
    "rotations": ("rotation turn", "rotation turns"),
    "task_forces": ("task force", "task forces"),
    "running_cards": ("running card", "running cards"),
    "box_areas": ("box area", "box areas"),
    "page_words": ("page word", "page words"),
}

_E = TypeVar("_E", bound=Entry)

_HOLDS_IDS = {"agency", "agencies", "center", "dispatch", "requester", "local_aid"}


@dataclass(frozen=True, slots=True)
class Change:
    verb: Verb
    table: str
    subject: str
    details: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Swap:
    """One entry for another. Nothing before is an addition, and nothing after a removal."""

    table: str
    before: Entry | None
    after: Entry | None

    @property
    def sides(self) -> list[Entry]:
        return [entry for entry in (self.before, self.after) if entry]

    @property
    def fields(self) -> list[str]:
        """Those that it changes."""
        names = [field.name for field in fields(self.sides[0])]
        if not (self.before and self.after):
            return names
        return [name for name in names if getattr(self.before, name) != getattr(self.after, name)]

    def told(self, old: Directory, new: Directory, plan: Plan | None = None) -> Change:
        """Each side's agencies are named as its own directory names them."""
        subject = describe(self.sides[-1], (new if self.after else old).name_of, plan)
        if self.before and self.after:
            details = tuple(_differences(self.before, self.after, old, new))
            return Change("change", self.table, subject, details)
        return Change("add" if self.after else "remove", self.table, subject)


def identity(entry: Entry) -> tuple[str, ...]:
    """What makes an entry the same one after an edit. Only contacts and turns can share one."""
    match entry:
        case Area():
            return entry.level, entry.name.casefold()
        case Agency():
            return (entry.id,)
        case Contact():
            return entry.agency, entry.area, entry.name.casefold()
        case Card() | BoxArea():
            return entry.requester, entry.box.casefold()
        case PageWord():
            return "label" if entry.is_label else "code", key_of(entry.text)
        case Stock():
            return entry.agency, entry.resource.casefold()
        case Turn():
            return *entry.post, f"{entry.order:02}", entry.starts.isoformat()
        case TaskForce():
            return (force_key(entry.name),)
        case RunningCard():
            return entry.area, entry.part.casefold(), entry.kind, *entry.modes


def rank(entry: Entry) -> Any:
    """One order whatever the files' own, so that an export and its import behave alike."""
    match entry:
        case Agency():
            return entry.name.casefold(), entry.id
        case Contact():
            return entry
        case Turn():
            return identity(entry), entry.holder, str(entry.ends)
        case _:
            return identity(entry)


def in_order(entries: Iterable[_E]) -> list[_E]:
    return sorted(entries, key=rank)


def describe(entry: Entry, name: Callable[[str], str], plan: Plan | None = None) -> str:
    """Only the plan can tell that an area "3" is a region."""
    match entry:
        case Area():
            return f"{entry.level.title()} {entry.name}"
        case Agency():
            return f"{entry.name} ({entry.id})"
        case Contact():
            return ", ".join(
                filter(None, [entry.name, name(entry.agency), post_area(entry.roles, entry.area, plan)])
            )
        case Card():
            return f"Box {entry.box} of {name(entry.requester)}"
        case BoxArea():
            return f"Area of box {entry.box} of {name(entry.requester)}"
        case PageWord():
            return f"{entry.text}{':' * entry.is_label} ({entry.means})"
        case Stock():
            return f"{entry.resource} of {name(entry.agency)}"
        case Turn():
            post = ", ".join(
                filter(None, [entry.role, name(entry.agency), post_area([entry.role], entry.area, plan)])
            )
            return f"{name(entry.holder)} as {post} from {entry.starts:%Y-%m-%d %H:%M}"
        case TaskForce():
            return entry.name
        case RunningCard():
            where = " ".join(filter(None, [entry.area, entry.part]))
            return f"{entry.kind} card of {where}" + "".join(f", {mode}" for mode in entry.modes)


def post_area(roles: Iterable[str], area: str, plan: Plan | None) -> str:
    level = next(filter(None, (level_of(role, plan) for role in roles)), "") if plan else ""
    return area_title(plan, level, area) if plan and level and area else area


def compare(old: Directory, new: Directory) -> list[Change]:
    return [swap.told(old, new) for swap in swaps_between(old, new)]


def swaps_between(old: Directory, new: Directory) -> list[Swap]:
    """The order of rows is no change, except within a card."""
    swaps: list[Swap] = []
    for (table, before), after in zip(old.tables().items(), new.tables().values(), strict=True):
        was, now = set(before), set(after)
        gone = [entry for entry in before if entry not in now]
        come = [entry for entry in after if entry not in was]
        pairs, gone, come = _paired(gone, come, identity)
        if table == "contacts":  # the same phone at the same post under another name
            renamed, gone, come = _paired(gone, come, lambda c: (c.agency, c.area, c.key))
            pairs += renamed
        swaps += (Swap(table, None, entry) for entry in come)
        swaps += (Swap(table, *pair) for pair in pairs)
        swaps += (Swap(table, entry, None) for entry in gone)
    return swaps


def swapped(directory: Directory, swaps: Iterable[Swap]) -> Directory:
    """Making a swap twice is as making it once."""
    is_there: dict[str, dict[Entry, bool]] = defaultdict(dict)
    for swap in swaps:
        is_there[swap.table] |= {entry: entry is swap.after for entry in swap.sides}
    tables: dict[str, Any] = directory.tables()
    for table, touched in is_there.items():
        tables[table] = [entry for entry in tables[table] if entry not in touched]
        for entry in filter(touched.get, touched):
            insort(tables[table], entry, key=rank)
    return Directory(**tables) if is_there else directory


def _paired(
    gone: list[Any], come: list[Any], key: Callable[[Any], tuple[str, ...]]
) -> tuple[list[tuple[Any, Any]], list[Any], list[Any]]:
    """The old and new entries that share a key, then the old and the new that are left."""
    waiting = defaultdict(list)
    for entry in gone:
        waiting[key(entry)].append(entry)
    pairs, added = [], []
    for entry in come:
        if earlier := waiting.get(key(entry)):
            pairs.append((earlier.pop(0), entry))
        else:
            added.append(entry)
    return pairs, [entry for entries in waiting.values() for entry in entries], added


def _differences(earlier: Entry, later: Entry, old: Directory, new: Directory) -> Iterator[str]:
    for field in fields(earlier):
        was, now = getattr(earlier, field.name), getattr(later, field.name)
        pairs = [(field.name.replace("_", " "), was, now)]
        if field.name in ("rows", "members"):
            pairs = [(f"position {n}", *pair) for n, pair in enumerate(zip_longest(was, now), 1)]
        elif field.name in ("own", "notes"):
            pairs = [(f"{field.name} {n}", *pair) for n, pair in enumerate(zip_longest(was, now), 1)]
        elif field.name == "polygons" and was != now:
            yield "its outline"
            continue
        is_id = field.name in _HOLDS_IDS
        for label, was, now in pairs:
            if was != now:
                yield f"{label}: {_shown(was, old, is_id)} -> {_shown(now, new, is_id)}"


def _shown(value: object, directory: Directory, is_id: bool = False) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case None | "" | ():
            return "(none)"
        case CardRow():
            center = f", through {directory.name_of(value.center)}" if value.center else ""
            crew = f", crew of {value.crew}" if value.crew else ""
            level = f", alarm {value.level}" if value.level > 1 else ""
            where = f", to {value.destination}" if value.destination != STAGING else ""
            agencies = _shown(value.agencies, directory, True)
            return f"{value.resource} from {agencies}{center}{level}{where}{crew}"
        case CardNote():
            return ": ".join(filter(None, [value.column, value.text]))
        case Member():
            extras = [f"crew of {value.crew}" if value.crew else "", value.apparatus]
            unit = (
                f"{'alternate ' * value.is_alternate}{value.resource} from {directory.name_of(value.agency)}"
            )
            return ", ".join(filter(None, [unit, *extras]))
        case LocalAid():
            names = [value.area, *map(directory.name_of, value.agencies), *value.unlisted, value.details]
            return " / ".join(filter(None, names))
        case tuple():
            return ", ".join(_shown(item, directory, is_id) for item in value)
        case _:
            return directory.name_of(str(value)) if is_id else " ".join(str(value).split())
