"""The facts for the forms that go before and with a deployment: estimates, rosters, orders, daily reports."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from bot.flows.model.dossier import contact_key
from bot.language import places
from bot.language.papers import is_same_name
from bot.paperwork.log import Entry, Log
from bot.paperwork.timeline import Narrator
from bot.paperwork.units import Response, Unit

Json = dict[str, Any]

# How the parts of a daily report may be labelled. What has no label is the day's summary.
_PARTS = re.compile(
    r"(?i)(?:^|(?<=[;.\n]))\s*(?:(?P<area>area(?: of operations)?)|(?P<objectives>objectives?)"
    r"|(?P<recommendations>recommend(?:ations?)?)|(?P<demobilization>demob\w*(?: plan)?)"
    r"|summary|situation) ?:"
)


class Papers:
    def __init__(
        self, log: Log, response: Response, narrator: Narrator, when: Callable[[datetime | None], str]
    ) -> None:
        self._log, self._units, self._narrator, self._when = log, response.units, narrator, when

    def gather(self) -> Json:
        log, rules = self._log, self._log.heading.rules
        agencies = dict.fromkeys(unit.agency for unit in self._units if self._counts(unit))
        point = places.point_in(log.fields.get("location", ""))
        order = rules.activation_order
        return {
            "number": (order and log.fields.get(order.number)) or log.heading.number,
            "grid": point.kilometer if point else "",
            "duration": log.fields.get(order.duration, "") if order else "",
            "portal": log.fields.get(rules.billing.portal_to_portal, "") if rules.billing else "",
            "report_at": self._when(log.heading.report_at),
            "bring": order.bring if order else (),
            "conduct": order.conduct if order else (),
            "approvals": [self._said(entry) for entry in log.every("approved")],
            "excuses": [self._said(entry) for entry in log.every("waived", "overridden")],
            "agencies": [self._agency([u for u in self._units if u.agency == each]) for each in agencies],
            "reports": [self._report(e) for e in log.every("activity") if e.facts["what"] == "sitrep"],
        }

    def contacts(self, kept: Mapping[str, Mapping[str, str]]) -> Json:
        """For Form 3 alone."""
        erased = self._log.first("contacts_erased")
        rows = [
            {"member": member["name"], "agency": unit.agency, "unit": unit.name or unit.title}
            | self._contact(kept, unit.agency, member)
            for unit in self._units
            if self._counts(unit)
            for member in unit.crew
        ]
        return {"rows": rows, "erased": self._when(erased.at if erased else None)}

    def _agency(self, units: list[Unit]) -> Json:
        first, units = units[0], [unit for unit in units if self._counts(unit)]
        theirs = [e for e in self._log.every("estimated", "rostered") if e.facts["agency"] == first.agency]
        estimate = next((e for e in reversed(theirs) if e.kind == "estimated"), None)
        roster = next((e for e in reversed(theirs) if e.kind == "rostered"), None)
        ordered = next((unit.steps["ordered"] for unit in units if unit.at("ordered")), None)
        return {
            "id": first.agency,
            "name": first.committed.facts["party"],
            "is_withheld": first.agency in self._log.withheld,
            "contact": first.committed.who,
            "phone": self._phone(first.committed.facts.get("sender", "")),
            "estimate": estimate
            and self._said(estimate)
            | {n: estimate.facts[n] for n in ("hourly", "transport")}
            | {"doubted": estimate.facts.get("doubted") or []},
            "roster": roster and self._said(roster),
            "order": self._order(ordered) if ordered and "order" in ordered.facts else None,
            "units": [self._unit(unit, estimate) for unit in units],
        }

    def _order(self, ordered: Entry) -> Json:
        order = ordered.facts["order"]
        name, phone = order["contact"] or ("", "")
        return {
            "issued": self._when(ordered.at),
            "area": order["area"],
            "until": self._when(datetime.fromisoformat(order["until"])),
            "contact": f"{name}, {self._phone(phone)}" if name else "",
            "coordinators": [[name, self._phone(phone)] for name, phone in order["coordinators"].items()],
        }

    def _unit(self, unit: Unit, estimate: Entry | None) -> Json:
        rules, ordered = self._log.heading.rules.activation_order, unit.steps.get("ordered")
        order = ordered.facts.get("order") if ordered else None
        is_whole = estimate and estimate.facts["hourly"] and estimate.facts["transport"]
        return {
            "resource": unit.resource,
            "name": unit.mark,
            "marking": rules.marked(order["number"], unit.agency, unit.name) if rules and order else "",
            "leave_by": self._when(datetime.fromisoformat(order["leave_by"])) if order else "",
            "is_estimated": bool(is_whole and estimate and unit.position.number in estimate.positions),
            "is_ordered": bool(ordered),
            "gave_back": self._when(unit.at("gave_back")),
            "committed": self._when(unit.committed.at),
            "eta": self._when(unit.eta),
            "left": self._when(unit.at("reassigned") or unit.at("enroute")),
            "home": self._when(unit.at("home")),
            "phone": self._phone(unit.crew_phone),
            "crew": [member | {"cell": self._phone(member["cell"])} for member in unit.crew],
        }

    def _report(self, entry: Entry) -> Json:
        parts = dict.fromkeys(("summary", *_PARTS.groupindex), "")
        text, name, start = entry.facts["text"], "summary", 0
        for label in [*_PARTS.finditer(text), None]:
            said = text[start : label.start() if label else None].strip(" ;\n")
            parts[name] = f"{parts[name]} {said}".strip()
            name, start = (label.lastgroup or "summary", label.end()) if label else (name, start)
        out = [
            unit
            for unit in self._units
            if (ordered := unit.at("ordered"))
            and ordered <= entry.at
            and not (unit.ending and unit.ending.at < entry.at)
        ]
        assets = [
            {
                "resource": unit.resource,
                "name": unit.name,
                "agency": unit.committed.facts["party"],
                "is_there": bool((staged := unit.at("staged")) and staged <= entry.at),
            }
            for unit in out
        ]
        return self._said(entry) | parts | {"assets": assets}

    def _contact(self, kept: Mapping[str, Mapping[str, str]], agency: str, member: Mapping[str, str]) -> Json:
        filed_as = member.get("filed_as", member["id"])
        contact = kept.get(contact_key(agency, filed_as), {})
        named = {name: contact.get(name, "") for name in ("name", "relationship")}
        named["given_for"] = given_for(contact, filed_as, member["name"])
        return named | {name: self._phone(contact.get(name, "")) for name in ("phone", "phone2")}

    def _counts(self, unit: Unit) -> bool:
        """One that gave its position back before it had orders was never deployed."""
        return bool(unit.at("ordered") or not unit.at("gave_back"))

    def _said(self, entry: Entry) -> Json:
        return {"when": self._when(entry.at), "who": entry.who, "text": self._narrator.tell(entry)}

    def _phone(self, number: str) -> str:
        number, *extension = number.split(" ", 1)
        return " ".join([self._narrator.say("phone", number=number), *extension]) if number[:1] == "+" else ""


def given_for(contact: Mapping[str, str], member_id: str, name: str) -> str:
    """The name that a member had when their contact was given, if it may have been another person's."""
    then = contact.get("given_for", member_id)  # in the oldest, the id is the name
    return then if contact and not is_same_name(then, name) else ""
