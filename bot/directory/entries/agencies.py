"""The agencies table."""

import re
from collections.abc import Container, Iterable
from dataclasses import replace

from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Areas, Choices, name_key
from bot.directory.model import Agency, Kind
from bot.directory.report import Report, Unreadable, counted, listed
from bot.directory.sheets.rows import Row
from bot.plans import Plan

_KINDS: dict[Kind, str] = {
    "department": "fire department, fire, agency, fire rescue, fire district, volunteer fire department, ems",
    "county dispatch": "county dispatch center, county dispatch coordinating center, psap",
    "regional dispatch": "regional dispatch center, regional dispatch coordinating center",
}
_kind = Choices[Kind](
    "a kind of agency",
    {name: kind for kind, others in _KINDS.items() for name in (kind, *others.split(", "))},
)
_NEARBY = 2  # degrees: a neighbor across the state line may take part


def new_id(wanted: str, taken: Container[str]) -> str:
    """`taken` holds IDs in lower case."""
    stem = re.sub(r"\W+", "-", wanted).strip("-").upper() or "AGENCY"
    id, n = stem, 1
    while id.casefold() in taken:
        n += 1
        id = f"{stem}-{n}"
    return id


def read_agencies(rows: Iterable[Row], plan: Plan, before: AgencyNames) -> list[tuple[Row, Agency]]:
    """Without their dispatch centers, which can only be looked up once all are known."""
    areas = Areas(plan)
    read = [(row, _agency(row, plan, areas)) for row in rows if row.require("name")]
    ids: dict[str, Row] = {}
    names: dict[tuple[str, str, str], Row] = {}
    for row, agency in read:
        if agency.id and (first := ids.setdefault(agency.id.casefold(), row)) is not row:
            row.refuse("id", f"is also the ID at {first.place}")
        elif (first := names.setdefault((name_key(agency.name), agency.area, agency.fdid), row)) is not row:
            row.refuse("name", f"is already listed at {first.place}")
    taken = {*ids, *(id.casefold() for id in before.agencies)}
    for index, (row, agency) in enumerate(read):
        if not agency.id:  # it keeps the one it had, which its contacts and open missions hold
            same = [old.id for old in before.called(agency.name) if old.area == agency.area]
            free = len(same) == 1 and ids.setdefault(same[0].casefold(), row) is row
            id = same[0] if free else new_id(agency.fdid or agency.name, taken)
            taken.add(id.casefold())
            read[index] = row, replace(agency, id=id)
    return read


def note_unsaid(read: Iterable[tuple[Row, Agency]], report: Report) -> None:
    """An Opted In that is empty or missing means no, which a first list of departments seldom intends."""
    if names := [each.name for row, each in read if each.kind == "department" and not row.has("opted_in")]:
        report.note(
            f"{counted(len(names), 'department')} will NOT be paged, because Opted In is empty or missing: "
            f'{listed(names)}. Put yes in a column "Opted In" for each that takes part, and load it again.'
        )


def with_known_fdids(read: Iterable[tuple[Row, Agency]], before: AgencyNames) -> list[tuple[Row, Agency]]:
    """An agency listed with no FDID keeps the one known for its name and area."""

    def known(new: Agency) -> str:
        fdids = {old.fdid for old in before.called(new.name) if old.area == new.area}
        return fdids.pop() if len(fdids) == 1 else ""

    return [(row, agency if agency.fdid else replace(agency, fdid=known(agency))) for row, agency in read]


def without_superseded(kept: Iterable[Agency], read: Iterable[Agency]) -> list[Agency]:
    """A department that is still as the registry gave it makes way for its own row."""
    listed = {(name_key(agency.name), agency.area, agency.fdid) for agency in read}
    return [
        old
        for old in kept
        if (name_key(old.name), old.area, old.fdid) not in listed
        or old != Agency(old.fdid or new_id(old.name, ()), old.name, area=old.area, fdid=old.fdid)
    ]


def refuse_twins(read: Iterable[tuple[Row, Agency]], kept: AgencyNames) -> None:
    """An agency that is added must not be one that is kept under another ID."""
    for row, new in read:
        twins = [old for old in kept.called(new.name) if (old.area, old.fdid) == (new.area, new.fdid)]
        twins += [old for old in kept.matches(new.id) if old.id.casefold() == new.id.casefold()]
        if twins:
            row.refuse("id", f"conflicts with {twins[0].name}, already listed with the ID {twins[0].id}")


def with_centers(read: Iterable[tuple[Row, Agency]], names: AgencyNames) -> list[Agency]:
    return [
        replace(agency, center=center) if (center := row.get("center", names.center, "")) else agency
        for row, agency in read
    ]


def _agency(row: Row, plan: Plan, areas: Areas) -> Agency:
    def offer(text: str) -> tuple[str, ...]:
        if text.casefold() in ("all", "any", "statewide"):
            return ()
        return tuple(sorted({areas.local(part) for part in values.parts(text)}))

    def wait(text: str) -> int:
        most = max(rules.waits.longest_wait for rules in plan.deployments.values()).total_seconds() / 60
        if (minutes := values.minutes(text)) > most:
            raise Unreadable(f"is over the plan's limit of {most:g} minutes, which is its longest_wait")
        return minutes

    always = row.get("wait", wait, 0)
    agency = Agency(
        id=row.text("id"),
        name=row.text("name"),
        kind=row.get("kind", _kind, "department"),
        area=row.get("area", areas.local, ""),
        opted_in=row.get("opted_in", values.yes_or_no, False),
        in_service=row.get("in_service", values.yes_or_no, True),
        slack_channel=row.get("slack_channel", values.slack_channel, ""),
        location=_location(row, plan),
        fdid=row.get("fdid", values.fdid, ""),
        offers_to=row.get("offers_to", offer, ()),
        short_name=row.get("short_name", values.plain, ""),
        day_wait=row.get("day_wait", wait, always),
        night_wait=row.get("night_wait", wait, always),
    )
    if agency.id and not row.has("id"):
        row.refuse("id", "would be taken for an empty cell on a card. Choose another ID")
    if agency.opted_in:
        row.require(
            "area", "must be filled in for an agency that has opted in, or its coordinators are not told"
        )
    elif len(row.cells) == 1:
        row.refuse(
            "name", f"stands alone in its row. Give its {plan.levels[0]}, or delete the row if it is a remark"
        )
    return agency


def _location(row: Row, plan: Plan) -> tuple[float, float] | None:
    key = "location"
    point: tuple[float, float] | None = None
    if row.has("latitude") or row.has("longitude"):
        key = "longitude"
        north, east = (
            row.get(half, values.degrees, None) if row.require(half) else None for half in ("latitude", key)
        )
        if north is not None and east is not None:
            point = north, east
    else:
        point = row.get(key, values.point, None)
    if point is None:
        return None
    north, east = point
    edges = plan.bounds
    if (
        abs(north) > 90
        or abs(east) > 180
        or (
            edges
            and not (
                edges.south - _NEARBY <= north <= edges.north + _NEARBY
                and edges.west - _NEARBY <= east <= edges.east + _NEARBY
            )
        )
    ):
        row.refuse(
            key, f"is not in or near {plan.state}. Latitude comes first, and a longitude west is negative"
        )
    return round(north, 6), round(east, 6)
