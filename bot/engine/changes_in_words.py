"""Changes by text, in words; and how each stands to a directory that is being imported."""

from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from bot.directory.model import Directory
from bot.directory.report import listed
from bot.directory.roster import Roster, counts_of
from bot.directory.rotations import area_title
from bot.directory.standing import Fact, Standing
from bot.flows.model.people import first_in_order
from bot.plans import Plan

# The tables that speak of the same thing as each kind of fact.
_TABLES = {
    "out": {"agencies"},
    "in": {"agencies"},
    "serve": {"agencies"},
    "oncall": {"contacts", "rotations"},
    "inventory": {"inventory"},
}
WAYS = {
    "sms": "by text",
    "voice": "by phone",
    "slack": "in Slack",
    "console": "in the console",
    "command line": "by import",
}
_COUNTS = "{total} total, {available} available, {emac} EMAC"


class Override(NamedTuple):
    fact: Fact
    files_say: str  # empty where they agree, or no longer list the agency


def overrides(
    standing: Standing, files: Directory, tables: set[str], plan: Plan, now: datetime
) -> list[Override]:
    """The changes in force on which these tables bear."""
    with_texts, without = Roster(files, standing, now, plan), Roster(files, Standing(), now, plan)
    facts = (fact for kind, about in _TABLES.items() if about & tables for fact in standing.under(now, kind))
    return [
        Override(fact, _files_say(fact, without) if fact.key[1] in files.agencies else "")
        for fact in facts
        if fact.key[0] != "oncall" or not _has_ended(fact, with_texts, now)
    ]


def _has_ended(oncall: Fact, roster: Roster, now: datetime) -> bool:
    assert oncall.value is not None
    ends = roster.hand_over(oncall.key[1], after=datetime.fromisoformat(oncall.value["since"]))
    return ends is not None and ends <= now


def _files_say(fact: Fact, files: Roster) -> str:
    agency, value = files.agencies[fact.key[1]], fact.value or {}
    match fact.key[0]:
        case "out":
            return "in service" if agency.in_service else ""
        case "in":
            return "" if agency.in_service else "out of service"
        case "serve":
            return "" if set(agency.offers_to) == set(value["areas"]) else _offer(agency.offers_to)
        case "oncall":
            first = first_in_order(files.duty_officers(agency.id))
            if not any(contact.agency == agency.id for contact in files.contacts_at(value["key"])):
                return ""  # they have left, which ends it
            return "" if {c.key for c in first} == {value["key"]} else listed(c.name for c in first)
        case _:
            lines = [counts_of(line) for line in files.stock_of(agency.id) if line.resource == fact.key[2]]
            return "" if value["counts"] in lines else _COUNTS.format(**lines[0]) if lines else "none"


def _offer(areas: tuple[str, ...]) -> str:
    return f"offers aid only to {listed(areas)}" if areas else "offers aid everywhere"


def describe(fact: Fact, directory: Directory, plan: Plan) -> str:
    """Empty for a fact that is not about the directory."""
    value, name = fact.value, directory.name_of
    until = f" until {local_time(fact.until, plan)}" if fact.until else ""
    match fact.key:
        case ("out", agency, kind):
            what = f"{name(agency)} is {'back in' if value is None else 'out of'} service"
            return what + (f" for {kind}" if kind else "") + until
        case ("in" | "serve" | "oncall" | "inventory" as kind, agency, *resource) if value is None:
            what = {"in": "service status", "serve": "offer", "oncall": "first duty officer"}.get(kind, "")
            return f"{name(agency)} goes by the files again for its {what or resource[0] + ' count'}"
        case ("in", agency):
            return f"{name(agency)} is in service"
        case ("serve", agency) if value:
            return f"{name(agency)} {_offer(value['areas'])}"
        case ("oncall", agency) if value:
            return f"{value['name']} is on call for {name(agency)}"
        case ("inventory", agency, resource) if value:
            counts = _COUNTS.format(**value["counts"])
            return f"{name(agency)} lists {resource} as {counts}, as {value['asked_by']} asked"
        case ("card", requester, box):
            return f"Box {box.upper()} of {name(requester)} is sent for approval"
        case ("card", requester, box, agency) if value:
            verb = "approves" if value["agrees"] else "refuses"
            return f"{name(agency)} {verb} Box {box.upper()} of {name(requester)}"
        case ("declaration", level, area):
            if value is None:
                return f"The declaration for {area_title(plan, level, area)} is lifted"
            whose = f"A {value['by']}" if value.get("by") else "An"
            return f"{whose} emergency is declared for {area_title(plan, level, area)}{until}"
        case ("test", level, area):
            return f"The phone test is {'off' if value is None else 'on'} for {area_title(plan, level, area)}"
        case ("unsubscribed", phone):
            return f"{phone} takes {'texts again' if value is None else 'no texts'}"
        case ("import",) if value:
            counts = "{add:,} added, {change:,} changed, {remove:,} removed".format(**value)
            return f"Imported {listed(value['files'])}: {counts}"
        case _:
            return ""


def signed(what: str, who: str, channel: str, at: datetime, plan: Plan) -> str:
    return f"{local_time(at, plan)}  {what} ({', '.join(filter(None, [who, WAYS.get(channel, channel)]))})"


def local_time(at: datetime, plan: Plan) -> str:
    return f"{at.astimezone(ZoneInfo(plan.timezone)):%Y-%m-%d %H:%M %Z}"
