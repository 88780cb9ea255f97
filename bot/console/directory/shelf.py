"""The directory as one person's pages see it: their part of it, each entry's address, and a line on each."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from aiohttp import web

from bot.console.site import Refused, Visit
from bot.directory.changes import NOUNS, Entry, describe, identity, post_area
from bot.directory.columns import tables_for
from bot.directory.model import Agency, Card, Contact, RunningCard, Stock, TaskForce, Turn
from bot.directory.report import counted
from bot.directory.rotations import area_title
from bot.directory.writing import Chosen, shown_phone
from bot.flows.model.effects import World
from bot.flows.upkeep.keepers import Keeper

# Those that have a form. Areas come only from files.
TABLES = ("agencies", "contacts", "cards", "inventory", "rotations", "task_forces", "running_cards")
TABLE = f"{{table:{'|'.join(TABLES)}}}"  # in a route

Placed = tuple[Any, int]  # an entry, and its place among its namesakes


@dataclass(frozen=True)
class Line:
    path: str  # under /console
    title: str
    details: list[str]
    warning: str = ""


def as_it_stands(world: World, table: str) -> Iterable[Any]:
    """With what has been changed by text, so that a form shows what a page would go by."""
    return world.directory.inventory_now() if table == "inventory" else world.directory.tables()[table]


def path_of(table: str, entry: Entry, nth: int = 0) -> str:
    """Namesakes are told apart by their place."""
    reference = urlsafe_b64encode(json.dumps([nth, *identity(entry)], separators=(",", ":")).encode())
    return f"/directory/{table}/{reference.decode().rstrip('=')}"


def overview_of(agency: Agency) -> str:
    return f"{path_of('agencies', agency)}/all"


def find(world: World, table: str, reference: str) -> Any:
    """The entry that an address names, if it is still listed."""
    try:
        nth, *key = json.loads(urlsafe_b64decode(reference + "=="))
        wanted = tuple(key)
        return [entry for entry in as_it_stands(world, table) if identity(entry) == wanted][nth]
    except (ValueError, TypeError, IndexError, RecursionError):
        return None


class Shelf:
    def __init__(self, visit: Visit) -> None:
        self.visit, self.world, self.keeper = visit, visit.world, Keeper(visit.actor, visit.world)
        self.directory, self.plan = visit.world.directory, visit.world.plan
        if not self.keeper:
            raise Refused(
                403,
                "Chiefs, coordinators and administrators keep the directory. Ask your chief for the change.",
            )
        self.tables = [name for name in TABLES if name in tables_for(self.plan)]

    @property
    def table(self) -> str:
        """The one in the address."""
        if (table := self.visit.request.match_info["table"]) not in self.tables:
            raise web.HTTPNotFound
        return table

    @property
    def has_a_map(self) -> bool:
        return any(map(self.keeper.keeps, self.directory.box_areas))

    def named(self, table: str) -> Any:
        """The entry in the address, or None if it is gone."""
        entry = find(self.world, table, self.visit.request.match_info["entry"])
        if entry and not self.keeper.keeps(entry):
            raise Refused(403, "That is not yours to change. Ask its own chief or coordinator.")
        return entry

    def kept(self, table: str, is_wanted: Chosen = lambda entry: True) -> list[Placed]:
        """`is_wanted` must choose namesakes alike."""
        seen, found = Counter[tuple[str, ...]](), []
        for entry in filter(is_wanted, as_it_stands(self.world, table)):
            seen[key := identity(entry)] += 1
            found += [(entry, seen[key] - 1)] * self.keeper.keeps(entry)
        return found

    def line(self, table: str, entry: Entry, nth: int = 0, with_agency: bool = True) -> Line:
        path = overview_of(entry) if isinstance(entry, Agency) else path_of(table, entry, nth)
        title, agency, *details = self.words(entry)
        details = [self.directory.name_of(agency) * with_agency, *details]
        return Line(path, title, list(filter(None, details)), self._warning(entry))

    def page(self, template: str, status: int = 200, **values: Any) -> web.Response:
        tables = [name for name in self.tables if self.keeper.areas or name not in TABLES[5:]]
        shared = {"shelf": self, "tables": tables, "nouns": NOUNS, "keeper": self.keeper, "plan": self.plan}
        return self.visit.page(f"directory/{template}", status, **shared | values)

    def words(self, entry: Entry) -> list[str]:
        """A title, its agency's id, and details."""
        match entry:
            case Agency():
                area = area_title(self.plan, self.plan.levels[0], entry.area) if entry.area else ""
                return [entry.name, "", area, "" if entry.kind == "department" else entry.kind]
            case Contact():
                area = post_area(entry.roles, entry.area, self.plan)
                phone = shown_phone(entry.mobile or entry.landline)
                return [entry.name, entry.agency, ", ".join(entry.roles), area, phone or entry.email]
            case Card():
                size = counted(len(entry.rows), "position")
                return [f"Box {entry.box}", entry.requester, entry.team or entry.incident, entry.covers, size]
            case Stock():
                return [entry.resource, entry.agency, f"{entry.available} of {entry.total} available"]
            case Turn():
                until = f" until {entry.ends:%Y-%m-%d %H:%M}" if entry.ends else ""
                holder, when = self.directory.name_of(entry.holder), f"{entry.starts:%Y-%m-%d %H:%M}{until}"
                return [
                    holder,
                    entry.agency,
                    entry.role,
                    post_area([entry.role], entry.area, self.plan),
                    when,
                ]
            case TaskForce():
                return [entry.name, "", entry.kind, counted(len(entry.members), "unit")]
            case RunningCard():
                return [describe(entry, self.directory.name_of), "", f"{entry.forces[0]} is first due"]
            case _:
                return [describe(entry, self.directory.name_of), ""]

    def _warning(self, entry: Entry) -> str:
        if isinstance(entry, Agency) and entry.kind == "department":
            if not entry.opted_in:
                return "not opted in"
            if not self.directory.duty_officers(entry.id):
                return "nobody to page"
            return "" if entry.in_service else "out of service"
        if isinstance(entry, Contact) and entry.mobile and not self.world.takes_texts(entry.mobile):
            return "texted STOP"
        return ""
