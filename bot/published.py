"""A mission, its log and a notice, as they are shown to people and programs outside the conversation."""

import re
from collections.abc import Iterable
from datetime import datetime
from hashlib import sha256
from typing import Any, Self

import structlog
from jinja2 import TemplateError
from pydantic import BaseModel, Field

from bot.flows.filings.readers import without_papers, without_words
from bot.flows.model.positions import on_card
from bot.flows.model.state import Mission, Status
from bot.language import places
from message_templates import Catalog
from store.database import Record


class Rung(BaseModel):
    agency_id: str
    agency: str
    state: str = Field(description="Such as waiting, asking, declined, silent or holding.")


class Position(BaseModel):
    number: int
    resource: str
    destination: str = Field(description="staging, scene or cover.")
    station: str | None = Field(description="The one to cover, if the request says which.")
    status: str = Field(
        description="asking, unfilled, committed, assembled, enroute, staged, released or home."
    )
    agency: str | None = Field(description="Who holds it, or is being asked.")
    unit: str | None
    has_orders: bool = Field(description="False for a unit that must not move yet, or was stood down first.")
    eta: datetime | None
    answer_by: datetime | None
    waiting_for: str | None = Field(description="The approval that holds back its page or its orders.")
    ladder: list[Rung]


class Point(BaseModel):
    latitude: float
    longitude: float
    usng: str


class MissionView(BaseModel):
    id: str = Field(examples=["26-0001"])
    box: str | None = Field(description="Null for a request without a card.")
    kind: str = Field(description="Which of the plan's deployments it is.")
    mode: str | None
    requester: str
    area: str
    status: Status
    drill: bool
    opened_at: datetime
    incident: str | None
    location: str | None
    point: Point | None = Field(description="If the location holds a grid, coordinates or a map link.")
    staging: str | None
    details: dict[str, str] = Field(description="The plan's own fields.")
    to_follow: list[str] = Field(description="The details that the plan requires and nobody has given yet.")
    positions: list[Position]

    @classmethod
    def of(cls, mission: Mission) -> Self:
        assert mission.opened_at is not None
        point = places.point_in(mission.fields.get("location", ""))
        return cls(
            id=mission.number,
            box=mission.box or None,
            kind=mission.kind,
            mode=mission.rules.mode or None,
            requester=mission.requester.name,
            area=mission.requester.area,
            status=mission.status,
            drill=mission.drill,
            opened_at=mission.opened_at,
            incident=mission.fields.get("incident"),
            location=mission.fields.get("location"),
            point=Point.model_validate(point, from_attributes=True) if point else None,
            staging=mission.fields.get("staging"),
            details={name: mission.fields[name] for name in mission.extras},
            to_follow=list(mission.missing),
            positions=[
                Position(
                    number=line.number,
                    resource=position.title,
                    destination=position.destination.kind,
                    station=position.destination.station or None,
                    status=line.state,
                    agency=line.agency or None,
                    unit=line.unit or None,
                    has_orders=bool(position.holder and position.holder.ordered),
                    eta=line.eta,
                    answer_by=line.until,
                    waiting_for=(
                        mission.is_open and not position.verdict and mission.gate_on("orders", position)
                    )
                    or None,
                    ladder=[
                        Rung(agency_id=r.party.id, agency=r.party.name, state=r.state) for r in position.rungs
                    ],
                )
                for line, position in zip(on_card(mission), mission.positions, strict=True)
            ],
        )


class Entry(BaseModel):
    at: datetime
    kind: str
    who: str
    channel: str
    text: str


def entry_text(mission: Mission, kind: str, who: str, facts: dict[str, Any], catalog: Catalog) -> str:
    values = {**without_papers(kind, facts), "mission": mission, "who": who}
    try:
        return catalog.say("text", f"log.{kind}", values)
    except (TemplateError, LookupError):  # one line that has lost its wording must not hide the rest
        structlog.get_logger().exception("log entry has no words", kind=kind)
        return kind.replace("_", " ").capitalize()


def entries(
    mission: Mission, rows: Iterable[Record], codes: set[str], catalog: Catalog, on_a_wall: bool = False
) -> list[Entry]:
    """The log in words. Agencies' papers are left out, and a reply code in a note is blanked."""
    said = []
    for row in rows:
        facts = dict(without_words(row.facts)) if on_a_wall else row.facts
        text = entry_text(mission, row.kind, row.who, facts, catalog)
        if row.kind == "note":
            text = re.sub(r"\d+", lambda digits: "***" if digits[0] in codes else digits[0], text)
        said.append(Entry(at=row.at, kind=row.kind, who=row.who, channel=row.channel, text=text))
    return said


class Reference(BaseModel):
    id: str
    sent: datetime


class Notice(BaseModel):
    """What a webhook is sent."""

    id: str = Field(description="The same on every retry.")
    sent: datetime
    first: Reference | None = Field(
        description="This webhook's first notice of the mission, unless this is it."
    )
    happened: list[str] = Field(examples=[["activated"], ["filled"], ["called off"]])
    headline: str
    text: str
    mission: MissionView

    @classmethod
    def of(cls, mission: Mission, url: str, happened: Iterable[str], headline: str, text: str) -> Self:
        times = mission.announced[url]
        series = f"{mission.number}-{sha256(f'{mission.id} {url}'.encode()).hexdigest()[:16]}"
        return cls(
            id=f"{series}-{len(times)}",
            sent=times[-1],
            first=Reference(id=f"{series}-1", sent=times[0]) if times[1:] else None,
            happened=list(happened),
            headline=headline,
            text=text,
            mission=MissionView.of(mission),
        )
