"""Whom a visitor can be at the console: a dispatcher, the chief or a coordinator."""

from dataclasses import dataclass

from bot.board.access import LINK_LIFE, Seal
from bot.directory.model import Agency, Contact, Kind
from bot.drill.stage import Stage
from store import tokens

_TITLES = {
    "dispatcher": "Dispatcher",
    "county": "County dispatcher",
    "chief": "Chief",
    "coordinator": "Coordinator",
}


@dataclass(frozen=True)
class Seat:
    title: str
    name: str
    center: str = ""
    phone: str = ""


def seats(stage: Stage, chief: Contact) -> dict[str, Seat]:
    directory, plan = stage.directory, stage.directory.completing(stage.plan)
    home, role = directory.agencies.get(chief.agency), plan.default_deployment.coordinator
    region = plan.area_of(role, home.area if home else "")
    coordinators = directory.holders(role, region)

    def nearest(kind: Kind) -> list[Agency]:
        return sorted(directory.of_kind(kind), key=lambda each: plan.area_of(role, each.area) != region)[:1]

    centers = {"dispatcher": nearest("regional dispatch"), "county": nearest("county dispatch")}
    found = {key: Seat(_TITLES[key], each.name, center=each.id) for key in centers for each in centers[key]}
    people = {"chief": [chief], "coordinator": [each for each in coordinators if each.mobile]}
    return found | {
        key: Seat(_TITLES[key], person.name, phone=person.mobile)
        for key, some in people.items()
        for person in some[:1]
    }


async def way_to(stage: Stage, seat: Seat) -> str:
    """The address that a desk would have bookmarked, or that BOARD would have sent."""
    assert stage.bot is not None
    database = stage.bot.engine.database
    if not seat.center:
        seal = Seal(await tokens.signing_key(database))
        return f"/console/in/{seal.close('entry', seat.phone, stage.now() + LINK_LIFE)}"
    async with database.transaction() as tx:
        token = f"demo-desk-{seat.center.encode().hex()}"
        await tokens.add(tx, f"demo desk {seat.center}", "desk", token, seat.center, stage.now())
    return f"/console/desks/at/{token}"
