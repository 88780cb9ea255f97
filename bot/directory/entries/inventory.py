"""The inventory table."""

from collections.abc import Iterable

from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Resources, name_key
from bot.directory.model import Stock
from bot.directory.sheets.rows import Row
from bot.plans import Plan


def read_inventory(rows: Iterable[Row], plan: Plan, names: AgencyNames) -> list[Stock]:
    resources = Resources(plan)
    seen: dict[tuple[str, str], str] = {}
    inventory = []
    for row in rows:
        agency = row.get("agency", names.department, "") if row.require("agency") else ""
        resource = row.get("resource", resources, "") if row.require("resource") else ""
        available, emac = row.get("available", values.count, 0), row.get("emac", values.count, 0)
        total = row.get("total", values.count, None)
        minimum = row.get("minimum", values.count, 0)
        for key, count in (("available", available), ("emac", emac), ("minimum", minimum)):
            if total is not None and count > total:
                row.refuse(key, f"is more than the total of {total}")
        if agency and resource:
            if (key_of_stock := (agency, name_key(resource))) in seen:
                row.refuse("resource", f"is already listed for this agency at {seen[key_of_stock]}")
            seen[key_of_stock] = row.place
            total = max(total or 0, available, emac, minimum)
            inventory.append(Stock(agency, resource, total, available, emac, minimum))
    return inventory
