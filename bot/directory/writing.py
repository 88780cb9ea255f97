"""Writes the directory as tables that import to the same directory."""

import csv
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import Any

import phonenumbers

from bot.directory import geojson
from bot.directory.changes import Entry
from bot.directory.columns import DUE, RUNGS, Column, tables_for
from bot.directory.destinations import STAGING
from bot.directory.entries.names import AgencyNames
from bot.directory.model import (
    REGIONAL_DISPATCH,
    Agency,
    Card,
    CardRow,
    Contact,
    Directory,
    PageWord,
    RunningCard,
    Stock,
    TaskForce,
    Turn,
)
from bot.directory.sheets.grid import as_text
from bot.plans import Plan

Cells = dict[str, str]  # by column key
Chosen = Callable[[Entry], bool]

MAP = "boxes.geojson"


def export_csv(directory: Directory, plan: Plan, folder: Path, only: Chosen | None = None) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for name, columns, rows in as_tables(directory, plan, only):
        path = folder / f"{name}.csv"
        draft = folder / f".{name}.csv"  # half a table would import as if the rest had been removed
        with draft.open("w", encoding="utf-8", newline="") as stream:
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerow(column.heading for column in columns)
            writer.writerows([as_text(row.get(column.key, "")) for column in columns] for row in rows)
        paths.append(draft.replace(path))
    return paths + export_map(directory, folder, only)


def export_map(directory: Directory, folder: Path, only: Chosen | None = None) -> list[Path]:
    """Nothing, if there are no box areas."""
    if not (areas := list(filter(only, directory.box_areas))):
        return []
    names, draft = AgencyNames(directory.agencies.values()), folder / f".{MAP}"
    draft.write_text(geojson.written((a, names.written(a.requester)) for a in areas), "utf-8")
    return [draft.replace(folder / MAP)]


def as_tables(
    directory: Directory, plan: Plan, only: Chosen | None = None
) -> Iterator[tuple[str, list[Column], list[Cells]]]:
    """Each table's name, columns and rows, sorted by its first columns."""
    names = AgencyNames(directory.agencies.values())
    if only:  # a plan's areas go whole, since other rows need them
        chosen: dict[str, Any] = {name: filter(only, rows) for name, rows in directory.tables().items()}
        chosen["areas"] = directory.map
        directory = Directory(**chosen)
    cards = sorted(directory.cards, key=lambda card: (card.box, card.requester))
    tables = {
        "agencies": _sorted(_agency(agency, names) for agency in directory.agencies.values()),
        "contacts": _sorted(_contact(contact, names) for contact in directory.contacts),
        "cards": [row for card in cards for row in _card(card, names)],
        "inventory": _sorted(_stock(stock, names) for stock in directory.inventory),
        "rotations": _sorted(_turn(turn, names) for turn in directory.rotations),
        "task_forces": [row for force in directory.task_forces.values() for row in _force(force, names)],
        "running_cards": [_running_card(card, names) for card in directory.running_cards],
    }
    if plan.leaves_areas_open:
        tables["areas"] = area_rows(directory, plan)
    if directory.page_words:
        tables["page_words"] = _sorted(map(_page_word, directory.page_words))
    unused = RUNGS[max([3, *(len(row.agencies) for card in cards for row in card.rows)]) :]
    unused += DUE[max([5, *(len(card.forces) for card in directory.running_cards)]) :]
    for name, layout in tables_for(plan).items():
        if name in tables:
            yield name, [c for c in layout.columns if c.written and c.key not in unused], tables[name]


def rows_for(entry: Entry, names: AgencyNames) -> list[Cells]:
    """One entry as the export writes it. An area has no row of its own."""
    match entry:
        case Agency():
            return [_agency(entry, names)]
        case Contact():
            return [_contact(entry, names)]
        case Card():
            return list(_card(entry, names))
        case Stock():
            return [_stock(entry, names)]
        case Turn():
            return [_turn(entry, names)]
        case TaskForce():
            return list(_force(entry, names))
        case RunningCard():
            return [_running_card(entry, names)]
        case PageWord():
            return [_page_word(entry)]
        case _:
            return []


def shown_phone(e164: str) -> str:
    """As people write it, and as a spreadsheet leaves alone."""
    if not e164:
        return ""
    if e164.startswith("+1"):
        return f"({e164[2:5]}) {e164[5:8]}-{e164[8:]}"
    return phonenumbers.format_number(phonenumbers.parse(e164), phonenumbers.PhoneNumberFormat.INTERNATIONAL)


def _sorted(rows: Iterator[Cells]) -> list[Cells]:
    return sorted(rows, key=lambda row: list(row.values()))


def _day(day: date | None) -> str:
    return day.isoformat() if day else ""


def area_rows(directory: Directory, plan: Plan) -> list[Cells]:
    """A row for each local area, and for each district with none. Borders stand on a district's first row."""
    whole, (local, district, *_) = directory.completing(plan), plan.levels
    rows = []
    for area in (each for each in directory.map if each.level == district):
        cells = {district: area.name}
        for level, above in pairwise(plan.levels[1:]):
            cells[above] = whole.parent_of(level, cells[level])
        members = whole.areas[district][area.name] or ("",)
        rows += [{local: name, **cells} for name in members]
        rows[-len(members)]["borders"] = "; ".join(area.borders)
    return rows


def _agency(agency: Agency, names: AgencyNames) -> Cells:
    return {
        "id": agency.id,
        "name": agency.name,
        "kind": agency.kind,
        "area": agency.area,
        "center": names.written(agency.center),
        "opted_in": "yes" if agency.opted_in else "no",
        "slack_channel": agency.slack_channel,
        "location": ", ".join(f"{half:f}".rstrip("0").rstrip(".") for half in agency.location or ()),
        "in_service": "yes" if agency.in_service else "no",
        "fdid": agency.fdid,
        "offers_to": "; ".join(agency.offers_to),
        "short_name": agency.short_name,
        "day_wait": str(agency.day_wait or ""),
        "night_wait": str(agency.night_wait or ""),
    }


def _contact(contact: Contact, names: AgencyNames) -> Cells:
    return {
        "name": contact.name,
        "agency": names.written(contact.agency),
        "roles": "; ".join(contact.roles),
        "area": contact.area,
        "order": str(contact.order),
        "mobile": shown_phone(contact.mobile),
        "landline": shown_phone(contact.landline),
        "email": contact.email,
        "slack_user": contact.slack_user,
        "webhook": contact.webhook,
        "webhook_format": contact.webhook_format if contact.webhook else "",
    }


def _card(card: Card, names: AgencyNames) -> Iterator[Cells]:
    """Its positions and its local mutual aid run down the same rows, side by side."""
    heading = {
        "team": card.team,
        "team_id": card.team_id,
        "effective": _day(card.effective),
        "dispatch": names.written(card.dispatch),
        "staging": card.staging,
        "instructions": card.instructions,
        "reviewed": _day(card.reviewed),
        "resource_id": card.resource_id,
        "region": card.region,
        "response_areas": "; ".join(card.response_areas),
        "covers": card.covers,
        "incident": card.incident,
        "division": card.division,
        "columns": "; ".join(card.columns),
        "authorized_by": card.authorized_by,
        "signature": card.signature,
    }
    for line, aid in zip_longest(_lines(card, names), card.local_aid):
        cells = {"box": card.box, "requester": names.written(card.requester), **heading, **(line or {})}
        if aid:
            cells |= {"aid_area": aid.area, "aid_details": aid.details}
            cells["aid_agencies"] = "; ".join([*map(names.written, aid.agencies), *aid.unlisted])
        yield cells
        heading = {}


def _lines(card: Card, names: AgencyNames) -> Iterator[Cells]:
    """Level by level, if they have names. A level with nothing on it has a row too."""
    if not card.levels:
        yield from (_position(row, names) | {"level": str(row.level)} for row in card.rows)
        yield from ({"note": n.text, "level": str(n.level or ""), "column": n.column} for n in card.notes)
        return
    for level in card.levels:
        lines = [_position(row, names) for row in (*card.own, *card.rows) if row.level == level.number]
        lines += [{"note": n.text, "column": n.column} for n in card.notes if n.level == level.number]
        yield from (line | {"level": str(level)} for line in lines or [{}])
    yield from ({"note": note.text} for note in card.notes if note.level is None)


def _position(row: CardRow, names: AgencyNames) -> Cells:
    return dict(zip(RUNGS, map(names.written, row.agencies), strict=False)) | {
        "resource": row.resource,
        "center": names.written(row.center),
        "destination": str(row.destination) if row.destination != STAGING else "",
        "column": row.column,
        "unit": row.unit,
        "crew": str(row.crew or ""),
    }


def _force(force: TaskForce, names: AgencyNames) -> Iterator[Cells]:
    heading = {"name": force.name, "kind": force.kind, "area": force.area, "reviewed": _day(force.reviewed)}
    for member in force.members:
        yield heading | {
            "resource": member.resource,
            "agency": names.written(member.agency),
            "alternate": "yes" if member.is_alternate else "no",
            "crew": str(member.crew or ""),
            "apparatus": member.apparatus,
        }


def _running_card(card: RunningCard, names: AgencyNames) -> Cells:
    return dict(zip(DUE, card.forces, strict=False)) | {
        "area": card.area,
        "part": card.part,
        "covers": "; ".join(card.covers),
        "kind": card.kind,
        "modes": "; ".join(card.modes),
        "local_aid": "; ".join(map(names.written, card.local_aid)),
        "reviewed": _day(card.reviewed),
    }


def _page_word(word: PageWord) -> Cells:
    return {"kind": "label" if word.is_label else "code", "text": word.text, "means": word.means}


def _stock(stock: Stock, names: AgencyNames) -> Cells:
    return {
        "agency": names.written(stock.agency),
        "resource": stock.resource,
        "total": str(stock.total),
        "available": str(stock.available),
        "emac": str(stock.emac),
        "minimum": str(stock.minimum or ""),
    }


def _turn(turn: Turn, names: AgencyNames) -> Cells:
    """An end at midnight is written as the day before, since a spreadsheet drops a time of 00:00."""
    ends = f"{turn.ends:%Y-%m-%d %H:%M}" if turn.ends else ""
    if turn.ends and turn.ends.time() == time():
        ends = f"{turn.ends - timedelta(days=1):%Y-%m-%d}" + (
            "" if turn.starts.time() == time() else " 24:00"
        )
    return {
        "role": turn.role,
        "agency": names.written(turn.agency),
        "area": turn.area,
        "order": str(turn.order),
        "starts": f"{turn.starts:%Y-%m-%d %H:%M}".removesuffix(" 00:00"),
        "ends": ends,
        "holder": names.written(turn.holder) if turn.role == REGIONAL_DISPATCH else turn.holder,
    }
