"""The JSON API for computer-aided dispatch, under /api."""

from bot.handlers.api.server import mount

__all__ = ["mount"]
