"""The areas table: which district each town or county is in, where the plan leaves that open."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from bot.directory.entries import values
from bot.directory.entries.names import Areas, name_key
from bot.directory.report import quoted
from bot.directory.sheets.rows import Row
from bot.plans import Area, Plan


def read_areas(rows: Iterable[Row], plan: Plan) -> list[Area]:
    """A row names an area and those that hold it. What the plan itself says may be repeated, not changed."""
    known, spelled = Areas(plan), dict[tuple[str, str], str]()

    def named(level: str, text: str) -> str:
        name = known.at(level, text)
        return spelled.setdefault((level, name_key(name)), name)

    def borders(text: str) -> list[str]:
        return [named(plan.levels[1], part) for part in values.parts(text, ";,/&\n")]

    found: dict[tuple[str, str], Area] = {}
    said_at: dict[tuple[str, str], str] = {}
    for row in rows:
        names = {level: row.get(level, partial(named, level), "") for level in plan.levels}
        if not row.require(plan.levels[1]):
            continue
        for (level, name), (above, within) in pairwise([*names.items(), ("", "")]):
            if not name:
                continue
            area = found.setdefault((level, name), Area(level, name))
            fixed = plan.parent_of(level, name)
            if within and (earlier := fixed or area.within) not in ("", within):
                source = "the plan" if fixed else said_at[level, name]
                row.refuse(above, f"is not the {above} of {quoted(name)}: {source} puts it in {earlier}")
            elif within and not earlier:
                found[level, name], said_at[level, name] = replace(area, within=within), row.place
        if district := found.get((plan.levels[1], names[plan.levels[1]])):
            beside = {*district.borders, *row.get("borders", borders, list[str]())} - {district.name}
            found[district.level, district.name] = replace(district, borders=tuple(sorted(beside)))
    return [area for area in found.values() if area.within or area.level == plan.levels[1]]
