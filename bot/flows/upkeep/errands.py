"""Upkeep that needs answers."""

from bot.flows.commands import Command
from bot.flows.effects import Decision, World
from bot.flows.people import Actor
from bot.flows.state import Mission


def decide(mission: Mission, command: Command, world: World, actor: Actor | None) -> Decision:
    raise NotImplementedError
