"""What the form templates are given: the whole mission, as text that is ready to set.

A fact that the log does not hold is an empty string.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from bot.paperwork import teams
from bot.paperwork.log import Entry, Log
from bot.paperwork.papers import Papers
from bot.paperwork.timeline import Narrator, with_receipts
from bot.paperwork.units import PERIOD, Page, Position, Response, Unit
from bot.plans import BUILT_IN
from bot.plans.model import type_of

Json = dict[str, Any]

_STEPS = ("committed", "ordered", "enroute", "staged", "released", "home", "gave_back", "called_off")
_MISHAPS = ("injury", "damage")
_TROUBLES = (
    *("waived", "overridden"),
    *("unfilled", "short", "gave_back", "disputed", "unreached", "stuck", "undelivered", "overdue"),
    *("unanswered", "nobody_listed", "flagged", "expired", "called_off"),
)


class Facts:
    def __init__(self, log: Log, narrator: Narrator) -> None:
        self._log, self._narrator, self._response = log, narrator, Response(log)

    def gather(self, contacts: Mapping[str, Mapping[str, str]] | None = None) -> Json:
        log, response, heading = self._log, self._response, self._log.heading
        mishaps = [entry for entry in log.every("activity") if entry.facts["what"] in _MISHAPS]
        papers = Papers(log, response, self._narrator, self._when)
        return ({} if contacts is None else {"contacts": papers.contacts(contacts)}) | {
            "number": heading.number,
            "requester": heading.requester.name,
            "area": heading.requester.area,
            "box": heading.box,
            "team": heading.card.team if heading.card else "",
            "drill": heading.drill,
            "zone": heading.zone,
            "as_of": self._when(log.latest),
            "deployment": {
                "name": heading.kind,
                "title": heading.rules.title,
                "mode": heading.rules.mode,
                "orders_note": heading.rules.orders_note,
            },
            "request": self._request(),
            "papers": papers.gather(),
            "outcome": self._outcome(),
            "timeline": [self._line(entry, receipts) for entry, receipts in with_receipts(log)],
            "positions": [self._position(position) for position in response.positions.values()],
            "pages": [self._page(page) for page in response.pages],
            "units": [self._unit(unit) for unit in response.units],
            "mishaps": [self._line(entry) for entry in mishaps],
            "troubles": [self._line(entry) for entry in log.every(*_TROUBLES)],
            **teams.gather(log, response, self._narrator, self._line),
        }

    def _request(self) -> Json:
        opened, fields = self._log.opened, self._log.fields
        first = opened.facts["fields"]
        return self._line(opened) | {
            "chief": opened.facts["chief"],
            "phone": self._phone_of(opened),
            "remarks": opened.facts["remarks"],
            "fields": fields,
            "extras": [
                {"name": name, "title": extra.title, "value": fields[name]}
                for name, extra in self._log.heading.rules.fields.items()
                if fields.get(name) and name not in BUILT_IN
            ],
            "first_given": {name: first[name] for name in first if first[name] != fields[name]},
        }

    def _outcome(self) -> Json:
        log, start = self._log, self._log.opened.at
        end, filled = log.first("closed", "called_off"), log.first("filled")
        ended = end.at if end else None
        review_by = end.facts.get("review_by") if end else None
        return {
            "ending": end.kind if end else "",
            "ended": self._when(ended),
            "lasted": _span(start, ended),
            "review_by": self._date(datetime.fromisoformat(review_by)) if review_by else "",
            "to_first_yes": _span(start, _first(self._response.units, "committed")),
            "to_fill": _span(start, filled.at if filled else None),
            "to_first_staged": _span(
                start,
                _first((u for u in self._response.units if not u.position.destination.is_cover), "staged"),
            ),
        }

    def _position(self, position: Position) -> Json:
        log, wanted = self._log, position.wanted
        report_at = wanted.facts.get("report_at")
        gaps = [
            "unfilled" if entry.kind == "unfilled" else "dropped"
            for entry in log.every("unfilled", "dropped", "disbanded", "forgone")
            if position.number in entry.positions
        ]
        held = [u for u in self._response.units if u.position is position and not u.at("gave_back")]
        return {
            "order": self._order(position),
            "resource": position.resource,
            "type": type_of(position.resource),
            "requested": self._when(wanted.at),
            "by": wanted.who or wanted.facts.get("team", ""),
            "report_at": self._when(datetime.fromisoformat(report_at)) if report_at else "",
            "assignment": _assignment(position),
            "moved_to": f"{log.heading.number}-{position.moved_to}" if position.moved_to else "",
            "state": "held" if held else "dropped" if position.moved_to else gaps[-1] if gaps else "open",
            "to_fill": _span(wanted.at, (held[0].at("moved") or held[0].committed.at) if held else None),
        }

    def _page(self, page: Page) -> Json:
        asked = page.asked
        units = [unit for unit in self._response.units if unit.page is page]
        ends = page.answers or ([page.lapse] if page.lapse else [])
        return {
            "agency": asked.facts["party"],
            "resources": self._narrator.say("resources", resources=asked.facts["resources"]),
            "paged": self._when(asked.at),
            "answers": list(dict.fromkeys(entry.kind for entry in ends)),
            "said": [note.facts["text"] for note in self._response.remarks_with(page.answers)],
            "to_answer": _span(asked.at, page.answers[0].at if page.answers else None),
            "to_enroute": _span(asked.at, _first(units, "enroute")),
            "to_staged": _span(asked.at, _first(units, "staged")),
        }

    def _unit(self, unit: Unit) -> Json:
        ending, card, wanted = unit.ending, self._log.heading.card, unit.position.wanted
        return {
            "order": self._order(unit.position),
            "resource": unit.resource,
            "type": type_of(unit.resource),
            "name": unit.name,
            "mark": unit.mark,
            "team": card.team if card and wanted.kind == "opened" else wanted.facts.get("team", ""),
            "agency": unit.committed.facts["party"],
            "answered_by": unit.committed.who,
            "answered_from": self._phone_of(unit.committed),
            "crew_phone": self._narrator.say("phone", number=unit.crew_phone),
            "crew": unit.crew,
            "staging": self._staging_of(unit),
            "is_for_staging": unit.position.destination.kind == "staging",
            "moved": self._when(unit.at("moved")),
            "assignment": "; then ".join(
                _assignment(each) or "Incident" for each in (unit.earlier, unit.position) if each
            )
            if unit.earlier
            else _assignment(unit.position),
            "eta": self._when(unit.eta),
            **{step: self._when(unit.at(step)) for step in _STEPS},
            "ending": self._line(ending) if ending else None,
            "time_out": _span(unit.at("enroute"), unit.at("home")),
            "mishaps": [
                self._line(_for(unit, entry))
                for entry in unit.entries
                if entry.kind == "activity" and entry.facts["what"] in _MISHAPS
            ],
            "periods": [
                {
                    "number": number,
                    "from": self._when(start),
                    "to": self._when(start + PERIOD),
                    "lines": [self._line(_for(unit, entry)) for entry in entries],
                }
                for number, start, entries in self._response.periods(unit)
            ],
        }

    def _staging_of(self, unit: Unit) -> str:
        """Where it checked in: its station, the scene, or where staging then was."""
        if (where := unit.position.destination).kind != "staging":
            return where.station if where.is_cover else "Scene"
        if not (staged := unit.steps.get("staged")):
            return ""
        earlier = replace(self._log, entries=self._log.entries[: self._log.entries.index(staged)])
        return earlier.fields.get("staging", "")

    def _line(self, entry: Entry, receipts: Iterable[Entry] = ()) -> Json:
        say = self._narrator.say
        return {
            "date": self._date(entry.at),
            "time": f"{self._log.local(entry.at):%H:%M:%S}",
            "when": self._when(entry.at),
            "kind": entry.kind,
            "text": self._narrator.tell(entry),
            "who": entry.who,
            "how": say("how", by=entry.channel) if entry.channel else "",
            "receipts": [say("receipt", **receipt.facts, at=receipt.at) for receipt in receipts],
        }

    def _order(self, position: Position) -> str:
        return f"{self._log.heading.number}-{position.number}"

    def _phone_of(self, entry: Entry) -> str:
        sender = entry.facts.get("sender", "")
        return self._narrator.say("phone", number=sender) if sender.startswith("+") else ""

    def _date(self, moment: datetime) -> str:
        return f"{self._log.local(moment):%m/%d/%Y}"

    def _when(self, moment: datetime | None) -> str:
        return f"{self._log.local(moment):%m/%d/%Y %H:%M}" if moment else ""


def _for(unit: Unit, entry: Entry) -> Entry:
    """An entry about several of an agency's units, as it reads in the log of one."""
    if len(entry.positions) < 2:
        return entry
    is_earlier = unit.earlier and unit.position.number not in entry.positions
    index = entry.positions.index((unit.earlier if unit.earlier and is_earlier else unit.position).number)
    own = {name: [entry.facts[name][index]] for name in ("resources", "units") if entry.facts.get(name)}
    return replace(entry, facts={**entry.facts, **own, "positions": [unit.position.number]})


def _assignment(position: Position) -> str:
    """Empty for staging, where a unit is given one."""
    where = position.destination
    return f"Cover {where.station}".rstrip() if where.is_cover else "Scene" * (where.kind == "scene")


def _first(units: Iterable[Unit], step: str) -> datetime | None:
    return min(filter(None, (unit.at(step) for unit in units)), default=None)


def _span(start: datetime | None, end: datetime | None) -> str:
    """Hours, minutes and seconds."""
    if start is None or end is None:
        return ""
    minutes, seconds = divmod(round((end - start).total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
