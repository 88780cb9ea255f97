"""The pages under /console, from which a signed-in person acts. Each module mounts its own routes."""

from aiohttp import web

from bot.board.entrance import Entrance
from bot.console import account, acts, desk, directory, first_hour, history, joining, request, stations
from bot.console.site import Console
from bot.engine.inputs import Inputs
from bot.settings import Settings

# Their tabs stand in this order.
_MODULES = (desk, request, history, directory, joining, first_hour, acts, account, stations)


def mount(site: web.Application, inputs: Inputs, entrance: Entrance, settings: Settings) -> None:
    console = Console(inputs, entrance, settings)
    for module in _MODULES:
        module.mount(console)
    site.add_subapp("/console", console.app)
