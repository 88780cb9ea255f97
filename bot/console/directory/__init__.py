"""The directory's pages: finding an entry, changing it, the history, and spreadsheets in and out."""

from bot.console.directory import entries, history, lists, spreadsheets
from bot.console.site import Console, Tab
from bot.flows.upkeep.keepers import Keeper


def mount(console: Console) -> None:
    console.tabs.append(Tab("Directory", "/directory", lambda visit: bool(Keeper(visit.actor, visit.world))))
    for module in (history, spreadsheets, lists, entries):  # fixed paths before those that name a table
        module.mount(console)
