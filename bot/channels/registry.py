"""Finds the channels: each module of this package lists its own in `CHANNELS`."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules

import bot.channels
from bot.channels.base import Adapter, Channel, Setup
from bot.errors import RuncardError
from bot.flows.model.channels import Channels
from bot.settings import Settings
from store import formats


def discover() -> dict[str, Channel]:
    """By name, in order of rank."""
    modules = (import_module(f"bot.channels.{each.name}") for each in iter_modules(bot.channels.__path__))
    listed = [channel for module in modules for channel in getattr(module, "CHANNELS", ())]
    found: dict[str, Channel] = {}
    for channel in sorted(listed, key=lambda channel: (channel.rank, channel.name)):
        if found.setdefault(channel.name, channel) is not channel:
            raise ValueError(f"Two modules of bot/channels register a channel named {channel.name!r}.")
        formats.MESSAGE_FIELDS.update(channel.fields)
    return found


REGISTERED = discover()


def for_flows(set_up: Iterable[str]) -> Channels:
    return Channels({name: channel.traits for name, channel in REGISTERED.items()}, set_up)


def require_settings(settings: Settings) -> None:
    """Half a vendor's settings would lose pages quietly, so `serve` refuses them."""
    settings.require_a_way_in()
    needed = {name: value for each in REGISTERED.values() for name, value in each.requires(settings).items()}
    if missing := [name for name, value in needed.items() if not value]:
        raise RuncardError(f"Some settings are missing. Set {', '.join(missing)} in the environment or .env.")


async def connect(setup: Setup) -> dict[str, Adapter]:
    """The channels that this installation has."""
    for name, channel in REGISTERED.items():
        if channel.connect and (adapter := await channel.connect(setup)):
            setup.adapters[name] = adapter
    return setup.adapters
