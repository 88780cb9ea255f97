"""Run cards on paper, with their phone numbers: what dispatch works from when the bot is down."""

import json
import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import Any

import typst

from bot.directory.checklist import places_using, title_of
from bot.directory.destinations import STAGING
from bot.directory.model import (
    CHIEF,
    DISPATCHER,
    Card,
    Consent,
    Contact,
    Directory,
    Member,
    RunningCard,
    TaskForce,
)
from bot.directory.paper_grids import grid_of
from bot.directory.report import listed
from bot.directory.rotations import area_title
from bot.directory.writing import shown_phone
from bot.plans import Plan


def print_cards(directory: Directory, plan: Plan, folder: Path, today: date) -> Iterator[Path]:
    """Writes a PDF for each card, and yields its path."""
    folder.mkdir(parents=True, exist_ok=True)
    plan, compilers, taken = directory.completing(plan), cache(_compiler), set[str]()
    sheets = chain(
        (
            (
                f"{directory.name_of(card.requester)[:50]} box {card.box}",
                "grid-card" if card.is_grid else "card",
                card_facts(card, directory, plan, today),
            )
            for card in directory.cards
        ),
        (
            (_file_title(card, plan), "running-card", running_card_facts(card, directory, plan, today))
            for card in directory.running_cards
        ),
    )
    for title, template, facts in sheets:
        stem = re.sub(r"[\W_]+", "-", title).strip("-").lower()
        name, copies = stem, 1
        while name in taken:
            copies += 1
            name = f"{stem}_{copies}"
        taken.add(name)
        path = folder / f"{name}.pdf"
        # The facts go in as data, never as markup, so nothing that was typed can act on the page.
        pdf = compilers(template).compile(format="pdf", sys_inputs={"card": json.dumps(facts)})
        assert isinstance(pdf, bytes)
        path.write_bytes(pdf)
        yield path


def _compiler(template: str) -> typst.Compiler:
    return typst.Compiler(str(files("message_templates") / "paper" / f"{template}.typ"))


def _file_title(card: RunningCard, plan: Plan) -> str:
    return f"{plan.card_level} {card.area} {card.part[:50]} {card.kind} running card {' '.join(card.modes)}"


def card_facts(card: Card, directory: Directory, plan: Plan, today: date) -> dict[str, Any]:
    plan = directory.completing(plan)
    requester, answers = directory.agencies[card.requester], directory.answers(card)

    def centers(named: str, agencies: Iterable[str]) -> list[dict[str, Any]]:
        ids = dict.fromkeys(named or directory.agencies[id].center for id in agencies)
        return [_center(directory, id) for id in ids if id]

    sending = [directory.agencies[id].area for row in card.rows for id in row.agencies]
    region = plan.area_of(plan.default_deployment.coordinator, requester.area)
    dispatch = directory.regional_centers(region, card.dispatch)
    return {
        "plan": plan.name,
        "printed": today.isoformat(),
        "area_word": plan.levels[0].title(),
        "box": card.box,
        "requester": {"name": requester.name, "phones": _phones(directory.staff(requester.id, CHIEF))},
        "dispatch": _center(directory, dispatch[0]) if dispatch else None,
        "team": card.team,
        "team_id": card.team_id,
        "resource_id": card.resource_id,
        "region": card.region,
        "response_areas": "; ".join(card.response_areas),
        "covers": card.covers,
        "effective": str(card.effective or ""),
        "reviewed": str(card.reviewed or ""),
        "authorized_by": card.authorized_by,
        "signature": card.signature,
        "staging": card.staging,
        "instructions": card.instructions,
        "incident": card.incident,
        "division": card.division,
        "grid": grid_of(card, directory) if card.is_grid else None,
        "departments": [
            _sender(directory, id, "", answers.get(id), [requester.area])
            for id in sorted({row.agencies[0] for row in card.rows}, key=directory.name_of)
        ],
        "notes": [note.text for note in card.notes],
        "local_aid": [
            [aid.area, "; ".join([*map(directory.name_of, aid.agencies), *aid.unlisted]), aid.details]
            for aid in card.local_aid
        ],
        "positions": [
            {
                "resource": row.resource,
                "level": row.level,
                "level_name": card.level_name(row.level) or f"Alarm {row.level}",
                "destination": str(row.destination) if row.destination != STAGING else "",
                "senders": [
                    _sender(directory, id, row.resource, answers.get(id), [requester.area])
                    for id in row.agencies
                ],
                "centers": centers(row.center, row.agencies),
            }
            for row in card.rows
        ],
        "notify": _notified(requester.area, sending, directory, plan),
    }


def running_card_facts(card: RunningCard, directory: Directory, plan: Plan, today: date) -> dict[str, Any]:
    plan = directory.completing(plan)
    places = [p for p in plan.area_names(plan.levels[0]) if plan.area_at(plan.card_level, p) == card.area]
    forces = [directory.task_forces[name] for name in card.forces]
    modes = next(iter(plan.deployments.values())).modes

    def center(place: str) -> dict[str, Any] | None:
        ids = directory.regional_centers(plan.area_of(plan.default_deployment.coordinator, place))
        return _center(directory, ids[0]) if ids else None

    def home(force: TaskForce) -> str:
        return next((directory.agencies[member.agency].area for member in force.members), "")

    def unit(member: Member, force: TaskForce) -> dict[str, Any]:
        optional = plan.teams[force.kind].optional if force.kind in plan.teams else {}
        return _sender(directory, member.agency, member.resource, None, card.covers or places) | {
            "resource": member.resource,
            "apparatus": member.apparatus,
            "is_alternate": member.is_alternate,
            "is_optional": plan.kind_of(member.resource) in optional,
        }

    return {
        "plan": plan.name,
        "printed": today.isoformat(),
        "title": title_of(card, plan),
        "kind": card.kind,
        "where": f"{area_title(plan, plan.card_level, card.area)} {card.part}".strip(),
        "covers": places_using(card, directory, plan),
        "modes": card.modes,
        "goes_short": [
            n for n, mode in modes.items() if mode.first_due_goes_short and n in (card.modes or modes)
        ],
        "local_aid": [directory.name_of(id) for id in card.local_aid],
        "reviewed": str(card.reviewed or ""),
        "dispatch": center(places[0]) if places else None,
        "forces": [
            {
                "name": force.name,
                "dispatch": center(home(force)),
                "members": [unit(m, force) for m in sorted(force.members, key=lambda m: m.is_alternate)],
            }
            for force in forces
        ],
        "notify": _notified(next(iter(places), ""), map(home, forces), directory, plan, card.kind),
    }


def _sender(
    directory: Directory, id: str, resource: str, answer: Consent | None, to: Iterable[str]
) -> dict[str, Any]:
    agency = directory.agencies[id]
    warnings = {
        "Refused this card": answer == "refused",
        "Not opted in": not agency.opted_in and answer != "approved",
        # An OUT by text is over long before the paper is replaced.
        "Out when printed: ask" if agency.in_service else "Out of service": directory.is_out(id, resource),
        f"Offers aid only to {listed(agency.offers_to)}": not all(map(agency.serves, to)),
    }
    return {
        "name": agency.name,
        "phones": _phones(directory.duty_officers(id)),
        "warnings": [text for text, holds in warnings.items() if holds],
    }


def _center(directory: Directory, id: str) -> dict[str, Any]:
    return {"name": directory.name_of(id), "phones": _phones(directory.staff(id, DISPATCHER))}


def _notified(
    requesting: str, sending: Iterable[str], directory: Directory, plan: Plan, team: str = ""
) -> list[dict[str, Any]]:
    told = plan.posts_told(requesting, list(sending), team)
    posts = [(role, area) for role, area in told if area or plan.is_state_office(role)]
    return [
        {
            "role": role[0].upper() + role[1:],
            "area": f"{plan.roles[role]} {area}" if area.isdecimal() else area,
            "phones": _phones(directory.holders(role, area), or_email=True),
        }
        for role, area in posts
    ]


def _phones(contacts: Iterable[Contact], or_email: bool = False) -> list[dict[str, str]]:
    return [
        {"number": number, "who": contact.name}
        for contact in contacts
        for number in [shown_phone(phone) for phone in (contact.mobile, contact.landline) if phone]
        or [contact.email] * (or_email and bool(contact.email))
    ]
