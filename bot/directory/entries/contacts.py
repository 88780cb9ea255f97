"""The contacts table."""

import re
from collections.abc import Iterable
from functools import cache, partial

from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Areas, Choices
from bot.directory.model import ADMINISTRATOR, CHIEF, DISPATCHER, DUTY_OFFICER, ROLES, Contact, WebhookFormat
from bot.directory.report import Unreadable, listed
from bot.directory.sheets.rows import Row
from bot.plans import Plan

_OTHER_WORDS = {"fire chief": CHIEF, "duty": DUTY_OFFICER, "dispatch": DISPATCHER, "admin": ADMINISTRATOR}


def read_contacts(rows: Iterable[Row], plan: Plan, names: AgencyNames) -> list[Contact]:
    """A row that covers several areas gives a contact for each. A repeated row counts once."""
    areas = Areas(plan)
    known = (*ROLES, *plan.roles)
    role = Choices("a role", _OTHER_WORDS | {name: name for name in known})

    @cache
    def roles_in(text: str) -> tuple[str, ...]:
        text = re.sub(r"(?<=\d) ?(?:/|&|and) ?(?=\d)", " ", text)  # "ESF 4/9 desk" is one role
        given = {role(part) for part in values.parts(text.replace(" and ", ";"), ";,/&|+\n")}
        if not given:
            raise Unreadable("names no role")
        return tuple(name for name in dict.fromkeys(known) if name in given)

    contacts: list[Contact] = []
    for row in rows:
        roles: tuple[str, ...] = row.get("roles", roles_in, ()) if row.require("roles") else ()
        name = (
            row.text("name")
            or f"{row.text('first_name')} {row.text('last_name')}".strip()
            or row.text("title")
        )
        if not name:
            row.require("name")
        if posts := [role for role in roles if role in (CHIEF, DUTY_OFFICER, DISPATCHER)]:
            row.require("agency", f"must be filled in for a {posts[0]}")
        agency = row.get("agency", names.center if posts == [DISPATCHER] else names.any, "")
        mobile, landline = _phones(row)
        order = row.get("order", values.ordinal, 1)
        email, slack_user = row.get("email", values.email, ""), row.get("slack_user", values.slack_user, "")
        webhook = row.get("webhook", values.webhook, "")
        form: WebhookFormat = row.get("webhook_format", values.webhook_format, "json") if webhook else "json"
        contacts += (
            Contact(name, agency, roles, area, order, mobile, landline, email, slack_user, webhook, form)
            for area in _areas_covered(row, roles, plan, areas)
        )
    return list(dict.fromkeys(contacts))


def _phones(row: Row) -> tuple[str, str]:
    """A column headed only "Phone" is whichever of the two the sheet lacks."""
    mobile, landline, headings = "mobile", "landline", row.source.headings
    if row.has("phone"):
        if "mobile" not in headings:
            mobile, read_as = "phone", "read as mobiles, which are texted"
        elif "landline" not in headings:
            landline, read_as = "phone", "read as landlines"
        else:
            read_as = "left out"
        row.source.report.note(f'{row.source.sheet}: the numbers under "{headings["phone"]}" were {read_as}.')
    return row.get(mobile, values.phone, ""), row.get(landline, values.phone, "")


def _areas_covered(row: Row, roles: tuple[str, ...], plan: Plan, areas: Areas) -> list[str]:
    levels = sorted({level for role in roles if (level := plan.roles.get(role)) in plan.levels and level})
    if len(levels) > 1:
        row.refuse("roles", f"covers {listed(f'a {level}' for level in levels)}. Give each role its own row")
    elif levels:
        level = levels[0]
        key = f"area:{level}" if f"area:{level}" in row.source.headings and not row.has("area") else "area"
        if row.require(key, f"must name the {level} that this contact covers"):
            return row.get(key, lambda text: list(map(partial(areas.at, level), values.parts(text))), [])
    elif row.has("area") and roles and all(map(plan.is_state_office, roles)):
        whole = ("state", "statewide", "all", plan.state.casefold(), plan.postal_code.casefold())
        if row.text("area").casefold() not in whole:
            row.refuse("area", f"should be empty: the {roles[0]} covers the whole state")
    return [""]
