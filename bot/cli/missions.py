"""`runcard missions` and `runcard locate`."""

import asyncio
import json
import sys
from typing import Annotated

import typer

from bot.errors import RuncardError
from bot.settings import Settings

Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def missions(as_json: Json = False) -> None:
    """List missions, oldest first."""
    from bot.engine.records import summaries

    unreadable: dict[str, str] = {}
    listed = asyncio.run(summaries(Settings.load().database_url, unreadable.__setitem__))
    for number, reason in unreadable.items():
        print(f"Mission {number} is left out: {reason}. Run `runcard doctor`.", file=sys.stderr)
    if as_json:
        print(json.dumps([mission.model_dump() for mission in listed], indent=2))
        return
    if not (listed or unreadable):
        print("No missions yet.")
    for mission in listed:
        box = ("DRILL " if mission.drill else "") + (f"Box {mission.box}" if mission.box else "No card")
        print(f"{mission.id}  {box}  {mission.status}  {mission.requester}: {mission.incident}")
        for each in mission.positions:
            who = filter(None, [each.agency, each.unit, each.destination and f"({each.destination})"])
            print(f"    {each.resource:<22} {each.status:<10} {' '.join(who)}".rstrip())


def locate(
    text: Annotated[list[str], typer.Argument(help="A grid, coordinates or a map link.")],
    as_json: Json = False,
) -> None:
    """Give the national grid and the coordinates of a place."""
    from bot.language import places

    try:
        point = places.locate(" ".join(text))
    except places.PlaceError as error:
        raise RuncardError(f"That cannot be placed: {error}.") from None
    if as_json:
        print(json.dumps({"usng": point.usng, "latitude": point.latitude, "longitude": point.longitude}))
    else:
        print(f"{point.usng}\n{point.latitude:.6f}, {point.longitude:.6f}\n{point.ddm}\n{point.map_link}")
