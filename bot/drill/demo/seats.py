"""Whom a visitor can be at the console: a dispatcher, the chief or a coordinator."""

from dataclasses import dataclass

from bot.board.access import LINK_LIFE, Seal
from bot.directory.model import Agency, Contact, Directory
from bot.drill.stage import Stage
from store import tokens


@dataclass(frozen=True)
class Seat:
    title: str
    name: str
    center: str = ""
    phone: str = ""


def seats(stage: Stage, chief: Contact) -> dict[str, Seat]:
    directory, plan = stage.directory, stage.plan
    home, role = directory.agencies.get(chief.agency), plan.default_deployment.coordinator
    coordinators = directory.holders(role, plan.area_of(role, home.area if home else ""))
    found = {
        key: Seat(title, center.name, center=center.id)
        for key, title, centers in (
            ("dispatcher", "Dispatcher", _regional(directory, chief)),
            ("county", "County dispatcher", directory.of_kind("county dispatch")),
        )
        for center in centers[:1]
    }
    people = {"chief": [chief], "coordinator": [each for each in coordinators if each.mobile]}
    return found | {
        key: Seat(key.title(), person.name, phone=person.mobile)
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


def _regional(directory: Directory, chief: Contact) -> list[Agency]:
    named = [directory.agencies[card.dispatch] for card in directory.cards_of(chief.agency) if card.dispatch]
    return named or directory.of_kind("regional dispatch")
