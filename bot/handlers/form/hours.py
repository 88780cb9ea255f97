"""The hours page: a box for each thing that may be claimed of a unit. See `bot.paperwork.claimed`."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from bot.flows.model.inputs import Claim
from bot.handlers.form.copies import Copy
from bot.language import papers
from bot.paperwork.claimed import Path, as_facts
from bot.paperwork.claims import ordered_units
from bot.paperwork.log import Log
from bot.paperwork.payroll import Person, added, id_of, people_of, replaced_by
from bot.paperwork.rates import Schedule
from bot.paperwork.timesheets import LEGS, STEPS, Timesheet

_DAILY = ("worked", "travel", *LEGS)


class _Box(NamedTuple):
    name: str
    path: Path
    now: str  # as the page writes it
    read: Callable[[str], str] = str
    fault: str = ""


class Sheet:
    """One unit's part of the page."""

    def __init__(self, log: Log, times: Timesheet, schedule: Schedule | None, now: datetime) -> None:
        self.times, self.unit, self._claimed, self._now = times, times.unit, times.claimed, now
        self._rates = schedule.rates if schedule else {}
        self._began = log.entries.index(self.unit.committed)
        self.key = f"{self.unit.position.number}-{self._began}"  # stays the same when another unit is ordered

    def people(self, copy: Copy | None = None) -> list[Person]:
        """Those who are known, and any whom a copy adds."""
        known, used = people_of(self.times), copy.values | (copy.shown or {}) if copy else {}
        pattern = re.compile(rf"{self.key}\.((?:crew|backfill)-[0-9a-z]{{1,20}})\..*")
        ids = dict.fromkeys(found[1] for name in used if used[name] and (found := pattern.fullmatch(name)))
        return known + [added(id) for id in ids if all(person.id != id for person in known)]

    def written(self, moment: datetime | None) -> str:
        local = moment.astimezone(self.times.zone) if moment else None
        return f"{local.month}/{local.day} {local:%H:%M}" if local else ""

    def boxes(self) -> Iterator[_Box]:
        yield from self._own_boxes()
        for person in self.people():
            yield from self._boxes_of(person)

    def take(self, copy: Copy) -> Claim | None:
        changes = _take(copy, self._own_boxes())
        for person in self.people(copy):
            changes |= self._take_person(copy, person)
            if (replaces := changes.get(("people", person.id, "replaces"))) is not None:
                changes["people", person.id, "replaces_id"] = id_of(self.times, replaces)
        if code := changes.get(("code",)):
            changes["equipment",] = self._rates[code].equipment
        elif code == "":
            changes["equipment",] = ""
        self._check_days(copy, changes)
        self._check_times(copy, changes)
        unit = self.unit
        whose = {"agency": unit.agency, "party": unit.committed.facts["party"], "committed": self._began}
        which = {
            "units": [unit.name],
            "positions": [unit.position.number],
            "resources": [unit.resource],
        }
        return Claim(as_facts(changes) | whose | which) if changes else None

    def _box(self, name: str, path: Path, read: Callable[[str], str] = str, fault: str = "") -> _Box:
        return _Box(f"{self.key}.{name}", path, self._claimed.get(*path), read, fault)

    def _own_boxes(self) -> Iterator[_Box]:
        code = self._box("code", ("code",), lambda typed: typed if typed in self._rates else "", "code")
        rate = self._rates.get(code.now)
        yield code if rate and rate.equipment == self._claimed.get("equipment") else code._replace(now="")
        yield self._box("pay", ("pay",), papers.rate, "pay")
        yield self._box("miles", ("miles",), papers.miles, "miles")
        yield self._box("backfill_approval", ("backfill_approval",))
        for about in ("crew", *map(str, self.times.days)):
            yield self._box(f"{about}.confirmed", ("confirmed", about))
        for step in STEPS:
            box = self._box(step, ("times", step), self._reader_of(step), "time")
            yield box._replace(now=self.written(self.times.given.get(step)))
        for day in map(str, self.times.days):
            yield from (self._box(f"{day}.{kind}", (kind, day), papers.hours, "hours") for kind in _DAILY)

    def _boxes_of(self, person: Person) -> Iterator[_Box]:
        id, theirs = person.id, ("people", person.id)
        if person.is_added:
            yield self._box(f"{id}.name", (*theirs, "name"))
            replaces = self._box(f"{id}.replaces", (*theirs, "replaces"))
            yield replaces._replace(now=replaced_by(self.times, person))
        yield self._box(f"{id}.confirmed", ("confirmed", id))
        for name in ("pay", "overtime_pay"):
            yield self._box(f"{id}.{name}", (*theirs, name), papers.rate, "pay")
        for day in map(str, self.times.days):
            for kind in ("hours", "overtime"):
                yield self._box(f"{id}.{day}.{kind}", (*theirs, kind, day), papers.hours, "hours")

    def _take_person(self, copy: Copy, person: Person) -> dict[Path, str]:
        """Somebody who was added here needs a name, and goes when it is emptied."""
        name, *rest = boxes = list(self._boxes_of(person))
        changed = [box for box in boxes if copy.is_changed(box.name)]
        if not (person.is_added and changed):
            return _take(copy, boxes)
        if not copy.typed(name.name) and not any(copy.typed(box.name) for box in changed):
            for box in rest:
                copy.use(box.name)
            return {box.path: "" for box in boxes if box.now} if _take(copy, [name]) else {}
        if not copy.typed(name.name) or (copy.was(name.name) and not name.now):
            copy.hold(name.name, "taken_off" if copy.typed(name.name) else "needed")
        elif (named := _take(copy, [name])) or name.now:
            return named | _take(copy, rest)
        for box in rest:
            if copy.typed(box.name) or box in changed:
                copy.hold(box.name)
        return {}

    def _check_days(self, copy: Copy, changes: dict[Path, str]) -> None:
        for day in map(str, self.times.days):
            hours = {k: Decimal(changes.get((k, day), self._claimed.get(k, day)) or 0) for k in _DAILY}
            if hours["worked"] + (hours["travel"] or hours["out"] + hours["back"]) > 24:
                for kind in [kind for kind in _DAILY if changes.get((kind, day))]:
                    copy.hold(f"{self.key}.{day}.{kind}", "day")
                    del changes[kind, day]

    def _check_times(self, copy: Copy, changes: dict[Path, str]) -> None:
        """They must run in order, from the unit's orders until now."""
        typed = {step: changes["times", step] for step in STEPS if ("times", step) in changes}
        given = {step: self._moment(step, text) for step, text in typed.items()}
        times = self.times.times | {step: at or self.times.logged[step] for step, at in given.items()}
        order = [self.unit.at("ordered"), *(times[step] for step in STEPS), self._now]
        minutes = [at and at.replace(second=0, microsecond=0) for at in order]
        for index, step in enumerate(STEPS, 1):
            if at := given.get(step):
                earliest, latest = max(filter(None, minutes[:index])), min(filter(None, minutes[index + 1 :]))
                changes["times", step] = at.isoformat()
                if not earliest <= at <= latest:
                    kind, limit = ("too_early", earliest) if at < earliest else ("too_late", latest)
                    copy.hold(f"{self.key}.{step}", kind, self.written(limit))
                    del changes["times", step]

    def _reader_of(self, step: str) -> Callable[[str], str]:
        return lambda typed: self.written(self._moment(step, typed))

    def _moment(self, step: str, typed: str) -> datetime | None:
        """A time with no date is near the log's own, or else near the other end of its trip."""
        index, times = STEPS.index(step), self.times.times
        near = times[step] or times[STEPS[index ^ 1]] or (self._now if index > 1 else None)
        return papers.moment_in(typed, (near or self.unit.steps["ordered"].at).astimezone(self.times.zone))


def sheets_of(log: Log, agency: str, schedule: Schedule | None, now: datetime) -> list[Sheet]:
    units = (unit for unit in ordered_units(log) if unit.agency == agency)
    return [Sheet(log, Timesheet(log, unit, now), schedule, now) for unit in units]


def opened(sheets: list[Sheet]) -> Copy:
    return Copy.of({box.name: box.now for sheet in sheets for box in sheet.boxes()})


def _take(copy: Copy, boxes: Iterable[_Box]) -> dict[Path, str]:
    taken = {b.path: copy.take(b.name, b.now, b.read, b.fault) for b in boxes}
    return {path: value for path, value in taken.items() if value is not None}
