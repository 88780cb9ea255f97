"""Ways in by which nothing is sent: the API and the agencies' form, which answer in their responses."""

from bot.channels.base import Channel

CHANNELS = [Channel(name="api", rank=90, connect=None), Channel(name="web", rank=90, connect=None)]
