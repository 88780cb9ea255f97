"""Run cards on paper, with their phone numbers: what dispatch works from when the bot is down."""

import json
import re
from collections.abc import Iterable, Iterator
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import Any

import typst

from bot.directory.model import CHIEF, DISPATCHER, Card, Contact, Directory
from bot.directory.report import listed
from bot.directory.writing import shown_phone
from bot.plans import Plan


def print_cards(directory: Directory, plan: Plan, folder: Path, today: date) -> Iterator[Path]:
    """Writes a PDF for each card, and yields its path."""
    folder.mkdir(parents=True, exist_ok=True)
    compiler = typst.Compiler(str(files("message_templates") / "paper" / "card.typ"))
    taken: set[str] = set()
    for card in directory.cards:
        stem = (
            re.sub(r"[\W_]+", "-", f"{directory.name_of(card.requester)[:50]} box {card.box}")
            .strip("-")
            .lower()
        )
        name, copies = stem, 1
        while name in taken:
            copies += 1
            name = f"{stem}_{copies}"
        taken.add(name)
        path = folder / f"{name}.pdf"
        # The facts go in as data, never as markup, so nothing that was typed can act on the page.
        pdf = compiler.compile(
            format="pdf", sys_inputs={"card": json.dumps(card_facts(card, directory, plan, today))}
        )
        assert isinstance(pdf, bytes)
        path.write_bytes(pdf)
        yield path


def card_facts(card: Card, directory: Directory, plan: Plan, today: date) -> dict[str, Any]:
    plan = directory.completing(plan)
    requester, answers = directory.agencies[card.requester], directory.answers(card)

    def sender(id: str, resource: str) -> dict[str, Any]:
        agency = directory.agencies[id]
        warnings = {
            "Refused this card": answers.get(id) == "refused",
            "Not opted in": not agency.opted_in and answers.get(id) != "approved",
            # An OUT by text is over long before the paper is replaced.
            "Out when printed: ask" if agency.in_service else "Out of service": directory.is_out(
                id, resource
            ),
            f"Offers aid only to {listed(agency.offers_to)}": not agency.serves(requester.area),
        }
        phones = _phones(directory.duty_officers(id))
        return {
            "name": agency.name,
            "phones": phones,
            "warnings": [text for text, holds in warnings.items() if holds],
        }

    def center(id: str) -> dict[str, Any]:
        return {"name": directory.name_of(id), "phones": _phones(directory.staff(id, DISPATCHER))}

    def centers(named: str, agencies: Iterable[str]) -> list[dict[str, Any]]:
        ids = dict.fromkeys(named or directory.agencies[id].center for id in agencies)
        return [center(id) for id in ids if id]

    region = plan.area_of(plan.default_deployment.coordinator, requester.area)
    dispatch = directory.regional_centers(region, card.dispatch)
    return {
        "plan": plan.name,
        "printed": today.isoformat(),
        "area_word": plan.levels[0].title(),
        "box": card.box,
        "requester": {"name": requester.name, "phones": _phones(directory.staff(requester.id, CHIEF))},
        "dispatch": center(dispatch[0]) if dispatch else None,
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
        "local_aid": [
            [aid.area, "; ".join([*map(directory.name_of, aid.agencies), *aid.unlisted]), aid.details]
            for aid in card.local_aid
        ],
        "positions": [
            {
                "resource": row.resource,
                "level": row.level,
                "senders": [sender(id, row.resource) for id in row.agencies],
                "centers": centers(row.center, row.agencies),
            }
            for row in card.rows
        ],
        "notify": _notified(card, directory, plan),
    }


def _notified(card: Card, directory: Directory, plan: Plan) -> list[dict[str, Any]]:
    sending = [directory.agencies[id].area for row in card.rows for id in row.agencies]
    told = plan.posts_told(directory.agencies[card.requester].area, sending)
    posts = [(role, area) for role, area in told if area or plan.is_state_office(role)]
    return [
        {
            "role": role.capitalize(),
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
