"""The papers page: an estimate, and a row of boxes for each person, named POSITION.ROW.BOX.

A row stands for the person whom it showed, wherever they are by now and whatever they are called.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bot.flows.model.copying import copied
from bot.flows.model.dossier import Dossier, Estimate, Member, contact_key
from bot.flows.model.inputs import File
from bot.handlers.form.copies import LONGEST, Boxes, Copy, plain
from bot.language import papers

MOST_PEOPLE = 90  # on one unit, which may be a whole task force

Contacts = Mapping[str, Mapping[str, Any]]  # by their keys among the secrets
Units = Mapping[int, str]  # the name, if it has one, of the unit in each of an agency's positions

_COSTS = {"hourly": papers.rate, "transport": papers.amount}
_PERSON = ("name", "role", "cell")
_CONTACT = ("contact", "relationship", "phone", "phone2")
_ROW = re.compile(r"(([0-9]{1,4})\.([0-9]{1,2})\.)\w+")


def opened(agency: str, dossier: Dossier, units: Units, contacts: Contacts) -> Copy:
    """The form as it stands. Emergency contacts are never shown again."""
    estimate = dossier.estimate or Estimate()
    boxes = {"hourly": estimate.hourly, "transport": estimate.transport}
    boxes["confirmed"] = figures(estimate) * estimate.is_confirmed
    unseen = {f"unit.{position}": name or "#" for position, name in units.items()}
    for position, crew in dossier.crews.items():
        for row, member in enumerate(crew, 1):
            at, contact = f"{position}.{row}.", contacts.get(contact_key(agency, member.contact_id), {})
            boxes |= {at + name: value for name, value in _written(member).items()}
            unseen |= {at + "id": member.id, at + "edition": _edition(contact)}
    return Copy.of(boxes, unseen)


def figures(estimate: Estimate) -> str:
    """What is confirmed, so that an answer never stands for figures that its author did not see."""
    return f"{estimate.hourly}/{estimate.transport}"


def rows(copy: Copy, position: int) -> int:
    """How many of a unit's rows are in use."""
    return max((row for number, row in _rows(copy).values() if number == position), default=0)


class Save:
    """Makes the dossier, the new contacts and the page that one save leaves."""

    def __init__(self, copy: Copy, agency: str, dossier: Dossier, units: Units, contacts: Contacts) -> None:
        self._copy, self._agency, self._units, self._on_file = copy, agency, units, contacts
        self._before, self._dossier = dossier, copied(dossier)
        self.contacts: dict[str, dict[str, Any]] = {}
        self._rows = {at: position for at, (position, _) in _rows(copy).items()}
        self._shown = {at: copy.was(at + "id") for at in self._rows if copy.was(at + "id")}
        self._placed: dict[str, str] = {}  # the id of each row's person

    @property
    def command(self) -> File:
        return File(self._agency, self._dossier, len(self.contacts))

    def take_estimate(self) -> None:
        """It covers the units that its author saw, if they also saw or gave the figures that now stand."""
        copy, dossier = self._copy, self._dossier
        before = dossier.estimate or Estimate()
        costs = {name: getattr(before, name) for name in _COSTS}
        for name, now in costs.items():
            if (value := copy.take(name, now, _COSTS[name], "dollars")) is not None:
                costs[name] = value
        after, answer = Estimate(costs["hourly"], costs["transport"]), copy.use("confirmed")
        confirmed = answer if copy.is_changed("confirmed") else figures(before) * before.is_confirmed
        after = replace(after, is_confirmed=confirmed == figures(after))
        dossier.estimate = after if any(costs.values()) else None
        if not dossier.estimate:
            dossier.estimated = []
        elif all(_COSTS[name](copy.typed(name)) == cost for name, cost in costs.items()):
            dossier.estimated += [n for n in self._units if n not in dossier.estimated and self._saw(n)]

    def take_crews(self, with_contacts: bool) -> None:
        moved = self._follow_names()
        for at in sorted(self._rows, key=lambda at: bool(self._copy.typed(at + "name"))):  # removals first
            if self._rows[at] not in self._units:
                continue
            if member := self._person(at, at in moved):
                self._placed[at] = member.id
                position = None if at in moved else self._dossier.position_of(member.id)
                member = self._with_contact(at, member) if with_contacts else member
                self._dossier.place(member, position or self._rows[at])
        order = {id: index for index, id in enumerate(self._placed.values())}
        for position in {self._rows[at] for at in moved}:
            self._dossier.crews.get(position, []).sort(key=lambda each: order.get(each.id, len(order)))
        self._dossier.follow(self._before)

    def page(self) -> Copy:
        """A held box goes to its person's new row, or to a spare one."""
        self._copy.use("positions")
        fresh = opened(self._agency, self._dossier, self._units, {**self._on_file, **self.contacts})
        by_id = {fresh.was(at + "id"): at for at in _rows(fresh)}
        new_rows = {at: by_id[id] for at, id in self._placed.items() if id in by_id}
        used = {position: rows(fresh, position) for position in self._rows.values()}
        for at, position in self._rows.items():
            is_unsaved = any(name.startswith(at) for name in (*self._copy.faults, *self._copy.strays))
            if is_unsaved and at not in new_rows:
                used[position] += 1
                new_rows[at] = f"{position}.{used[position]}."

        def rename(name: str) -> str:
            at = name[: name.rfind(".") + 1]
            return new_rows.get(at, at) + name.removeprefix(at)

        return self._copy.carry_to(fresh, rename)

    def _saw(self, position: int) -> bool:
        """Whether the page had the unit that is now in a position."""
        if self._copy.shown is None:
            return str(position) in re.findall(r"\d+", self._copy.typed("positions"))
        return self._copy.was(f"unit.{position}") in ("#", self._units[position] or "#")

    def _follow_names(self) -> set[str]:
        """A name that is typed out of one row and into another takes its person along, contact and all."""
        copy, before = self._copy, dict(self._copy.shown or {})
        renamed = [at for at in self._rows if _name(copy.typed(at + "name")) != _name(copy.was(at + "name"))]
        left = {_name(copy.was(at + "name")): at for at in renamed if at in self._shown}
        origins = {at: left.pop(name) for at in renamed if (name := _name(copy.typed(at + "name"))) in left}
        for at in origins.keys() & self._shown.keys() - set(origins.values()):  # typed over, and not again
            self._dossier.take_off(self._shown[at])
        for at, origin in (dict.fromkeys(origins.values(), "") | origins).items():
            assert copy.shown is not None
            for name in (at + "role", at + "cell") if not copy.typed(at + "name") else ():
                copy.values[name] = copy.changes.get(name, "")  # the rest went with them
            for box in (*_PERSON, "id", "edition"):
                copy.shown[at + box] = before.get(origin + box, "") if origin else ""
        return set(origins)

    def _person(self, at: str, is_moved: bool) -> Member | None:
        """As the row's boxes leave them. None if it is empty, is held whole, or takes them off."""
        copy, id, typed = self._copy, self._copy.was(at + "id"), self._copy.typed(at + "name")
        member = next((member for member in self._dossier.members if member.id == id), None)
        if not (is_moved or any(copy.is_changed(at + box) for box in (*_PERSON, *_CONTACT))):
            return member
        if not typed:
            return self._emptied(at, member)
        position = self._dossier.position_of(id) or self._rows[at]
        others = (each for each in self._dossier.crews.get(position, ()) if each is not member)
        namesake = next((each for each in others if _name(each.name) == _name(typed)), None)
        if id and not member:
            self._hold_row(at, "taken_off")
        elif member:
            if namesake and copy.is_changed(at + "name"):
                copy.hold(at + "name", "twice")
            elif name := copy.take(at + "name", member.name):
                member = replace(member, name=name)
            return self._with_details(at, member)
        elif len(typed) > LONGEST:
            self._hold_row(at, "long")
        elif copy.shown is not None and not self._saw(self._rows[at]):
            self._hold_row(at, "other_unit", self._units[self._rows[at]])
        elif namesake and namesake.id in (*self._shown.values(), *self._placed.values()):
            self._hold_row(at, "twice")
        elif not namesake and len(self._dossier.crews.get(self._rows[at], ())) >= MOST_PEOPLE:
            self._hold_row(at, "full")
        else:  # a namesake who is in no other row is the same person, whom somebody else has added too
            copy.use(at + "name")
            return self._with_details(
                at, namesake or replace(self._dossier.newcomer(typed), role="", cell="")
            )
        return None

    def _emptied(self, at: str, member: Member | None) -> Member | None:
        copy, boxes = self._copy, [at + box for box in (*_PERSON, *_CONTACT)]
        if any(copy.is_changed(name) and copy.typed(name) for name in boxes):
            self._hold_row(at, "needed")
            return member
        for name in boxes:
            copy.use(name)
        if member and copy.take(at + "name", member.name) is None:
            return member
        if member:
            self._dossier.take_off(member.id)
        return None

    def _with_details(self, at: str, member: Member) -> Member:
        now = _written(member)
        role, cell = self._copy.take(at + "role", now["role"]), self._phone(at + "cell", now["cell"])
        return replace(
            member, role=member.role if role is None else role, cell=member.cell if cell is None else cell
        )

    def _with_contact(self, at: str, member: Member) -> Member:
        """A new name is a new contact. Without one, the boxes amend the contact on file."""
        copy, key = self._copy, contact_key(self._agency, member.contact_id)
        boxes = [at + box for box in _CONTACT if copy.typed(at + box)]
        if not boxes or any(name in copy.faults for name in boxes):
            return member
        on_file = self._on_file.get(key, {})
        given = {"name": copy.take(at + "contact", ""), "relationship": copy.take(at + "relationship", "")}
        given |= {box: self._phone(at + box, "") for box in ("phone", "phone2")}
        kept = {} if copy.typed(at + "contact") else on_file
        contact = {name: value or kept.get(name, "") for name, value in given.items()}
        is_same = all(on_file.get(name, "") == value for name, value in contact.items())
        if lacking := [box for box, name in (("contact", "name"), ("phone", "phone")) if not contact[name]]:
            for name in boxes:
                copy.hold(name)
            for box in lacking:
                copy.hold(at + box, "needed")
        elif not is_same and self._is_overtaken(at, member, on_file):
            for name in boxes:
                copy.hold(name, "contact_changed" * (name == boxes[0]))
        elif not (is_same and on_file.get("given_for", member.name) == member.name):
            edition = int(_edition(on_file)) + 1
            self.contacts[key] = contact | {"given_for": member.name, "edition": edition}
            return replace(member, has_contact=True)
        return member

    def _is_overtaken(self, at: str, member: Member, on_file: Mapping[str, Any]) -> bool:
        """Whether somebody else has given a contact since the page was opened."""
        is_known = self._copy.shown is not None and self._dossier.position_of(member.id) is not None
        return is_known and _edition(on_file) != (self._copy.was(at + "edition") or "0")

    def _phone(self, name: str, now: str) -> str | None:
        """The number is taken even from among other words, which are then named."""
        written = self._copy.take(
            name, now, lambda typed: papers.phone_as_written(papers.split_phone(typed)[0]), "phone"
        )
        number, rest = papers.split_phone(self._copy.typed(name))
        if number and re.search(r"\w", rest):
            self._copy.hold(name, "rest", papers.phone_as_written(number))
        return written and number

    def _hold_row(self, at: str, kind: str, detail: str = "") -> None:
        self._copy.hold(at + "name", kind, detail)
        for name in (at + box for box in (*_PERSON, *_CONTACT)):
            if self._copy.typed(name) or self._copy.is_changed(name):
                self._copy.hold(name)


def _rows(copy: Copy) -> dict[str, tuple[int, int]]:
    """The position and number of each row in use, in order, by the start of its boxes' names."""
    used = (
        _ROW.fullmatch(name) for name, value in [*copy.values.items(), *(copy.shown or {}).items()] if value
    )
    found = {match[1]: (int(match[2]), int(match[3])) for match in used if match}
    return dict(sorted(found.items(), key=lambda row: row[1]))


def _written(member: Member) -> Boxes:
    return {"name": member.name, "role": member.role, "cell": papers.phone_as_written(member.cell)}


def _edition(contact: Mapping[str, Any]) -> str:
    """How many times it has been given."""
    return str(contact.get("edition", int(bool(contact))))


def _name(typed: str) -> str:
    return plain(typed).casefold()
