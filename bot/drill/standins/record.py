"""One record of all that passed between the bot and the outside."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

Json = dict[str, Any]

Kind = Literal[
    "text",
    "call",
    "dial",  # somebody rings the bot
    "key",
    "words",  # said on a call
    "speech",  # what a call says back after a key
    "mail",
    "post",
    "edit",
    "command",
    "click",
    "form",
    "refusal",  # turned away by a fault, an opt-out or a rate limit
    "breach",  # turned away because no real vendor would take it: always the bot's fault
]


@dataclass(eq=False)
class Entry:
    at: datetime
    kind: Kind
    address: str  # the person's end: a phone number, a mailbox or a Slack channel
    text: str  # as a person would read or hear it
    by: str = ""  # the phone or Slack user it came from; empty if the bot sent it
    id: str = ""  # Twilio's sid or Slack's ts
    fields: Json = field(default_factory=dict)  # as they were on the wire
    lost: bool = False  # accepted by the vendor, but it will never arrive


class Record:
    def __init__(self, now: Callable[[], datetime]) -> None:
        self.entries: list[Entry] = []
        self._now = now
        self._changed = asyncio.Event()

    def add(self, kind: Kind, address: str, text: str, **more: Any) -> Entry:
        entry = Entry(self._now(), kind, address, text, **more)
        self.entries.append(entry)
        self.touch()
        return entry

    def sent(self, kind: Kind, *addresses: str) -> list[Entry]:
        """What the bot has sent of one kind, to these addresses or to any."""
        return [
            entry
            for entry in self.entries
            if entry.kind == kind and not entry.by and (not addresses or entry.address in addresses)
        ]

    def touch(self) -> None:
        """Wakes whoever is watching the stand-ins."""
        self._changed.set()
        self._changed = asyncio.Event()

    def next_change(self) -> asyncio.Event:
        """Set by the first change after this call."""
        return self._changed
