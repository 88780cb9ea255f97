"""The US Fire Administration's registry. It adds departments and FDIDs, and changes nothing else."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from bot.directory.entries import values
from bot.directory.entries.agencies import new_id
from bot.directory.entries.names import Areas, name_key, place_key
from bot.directory.model import Agency
from bot.directory.report import Report, Unreadable, counted, quoted
from bot.directory.sheets.rows import Row
from bot.plans import Plan


def with_registry(
    agencies: Iterable[Agency], rows: Iterable[Row], plan: Plan, report: Report
) -> list[Agency]:
    result = {agency.id: agency for agency in agencies}
    taken = {id.casefold() for id in result}
    fdids = {agency.fdid for agency in result.values()} - {""}
    alike: dict[str, list[str]] = defaultdict(list)
    for agency in result.values():
        if agency.kind == "department":
            alike[place_key(agency.name)].append(agency.id)
    for row, found in _departments(rows, plan, report):
        if found.fdid in fdids:
            continue
        near = [result[id] for id in alike[place_key(found.name)] if found.area in ("", result[id].area)]
        near = [agency for agency in near if not (agency.fdid and found.fdid)]
        if same := [agency for agency in near if name_key(agency.name) == name_key(found.name)]:
            result[same[0].id] = replace(same[0], fdid=same[0].fdid or found.fdid)
        elif near:
            report.note(
                f"{row.place}: left out {quoted(found.name)} (FDID {found.fdid or 'none'}), which may be "
                f"{quoted(near[0].name)}. Give that agency its FDID to settle it."
            )
        else:
            id = new_id(found.fdid or found.name, taken)
            taken.add(id.casefold())
            result[id] = replace(found, id=id)
    return list(result.values())


def _departments(rows: Iterable[Row], plan: Plan, report: Report) -> list[tuple[Row, Agency]]:
    """This state's, each once however many stations it has."""
    areas = Areas(plan)
    departments: dict[tuple[str, str, str], tuple[Row, Agency]] = {}
    elsewhere: Counter[str] = Counter()
    for row in rows:
        if not plan.postal_code:
            report.problem(
                f"{row.source.sheet} is the national registry, and the plan has no postal_code to pick by."
            )
        elif len(state := row.cells.get("state", "")) != 2:
            report.note(f"{row.place}: left out, because {quoted(state)} is no state's postal code.")
        elif state.upper() != plan.postal_code.upper():
            elsewhere[row.source.sheet] += 1
        elif row.require("name"):
            area = _area(row, areas)
            agency = Agency("", row.text("name"), area=area, fdid=row.get("fdid", values.fdid, ""))
            if area or agency.fdid:
                departments.setdefault((agency.fdid, name_key(agency.name), area), (row, agency))
            else:
                report.note(
                    f"{row.place}: left out {quoted(agency.name)}, with no FDID or known {plan.levels[0]}."
                )
    for sheet, count in elsewhere.items():
        report.note(f"{sheet}: left out {counted(count, 'row')} from outside {plan.state}.")
    for row, agency in departments.values():
        if not agency.area:
            where = f"{quoted(row.text('area'))} is not a {plan.levels[0]} of {plan.state}"
            report.note(f"{row.place}: {where}, so {quoted(agency.name)} has none.")
    return list(departments.values())


def _area(row: Row, areas: Areas) -> str:
    """Nobody can be asked to mend the government's file. A village's town is in its department's name."""
    is_postal = row.source.table.headings["area"] == "HQ city"
    for text in (row.text("area"), *([place_key(row.text("name"))] if is_postal else [])):
        with suppress(Unreadable):
            return areas.local(text)
    return ""
