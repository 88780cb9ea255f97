"""Every kind of JSON that is stored. Each document carries its version, and is upgraded as it is read."""

import json
from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any

from store import upgrades
from store.errors import Unreadable
from store.upgrades import VERSION, Document

STAMP = "format_version"  # a document without it is of version 1


@dataclass(frozen=True)
class Format:
    name: str
    fields: Set[str] | None = None  # none where a model checks them, or they differ from row to row

    def stamped(self, document: Mapping[str, Any]) -> Document:
        """As it is to be stored."""
        if unknown := self._unknown(document):
            raise ValueError(f"Add {unknown!r} to the fields of {self.name!r}: see store/formats.py.")
        return {STAMP: VERSION, **document}

    def upgrade(self, document: Any, kind: str = "") -> Document:
        """Turns what was stored into today's shape, in place, or raises `Unreadable`."""
        if not isinstance(document, dict):
            raise Unreadable(self.name, "it is damaged")
        version = document.pop(STAMP, 1)
        if type(version) is not int or version < 1:
            raise Unreadable(self.name, "its version is damaged")
        if version > VERSION:
            raise Unreadable(self.name, f"a newer Runcard wrote it (format {version}, not {VERSION})")
        for step in upgrades.UPGRADES if version < VERSION else ():
            if step.format == self.name and step.to > version:
                try:
                    step.change(document, kind)
                except (LookupError, TypeError, ValueError, AttributeError) as error:
                    reason = f"its upgrade to format {step.to} fails with {type(error).__name__}"
                    raise Unreadable(self.name, reason) from error
        if unknown := self._unknown(document):
            raise Unreadable(self.name, f"it has the unknown field {unknown}")
        return document

    def parse(self, text: str, kind: str = "") -> Document:
        try:
            document = json.loads(text)
        except ValueError:
            raise Unreadable(self.name, "it is damaged") from None
        # Version 1 kept two formats as bare lists, which have no room for a stamp.
        return self.upgrade({"items": document} if isinstance(document, list) else document, kind)

    def _unknown(self, document: Mapping[str, Any]) -> str:
        return "" if self.fields is None else min(document.keys() - self.fields, default="")


def _fields(*names: str) -> frozenset[str]:
    return frozenset(names)


MISSION = Format("mission")  # missions.state
DIRECTORY = Format("directory", _fields("items"))  # directory_entries.body, and both sides of a swap
LOG_ENTRY = Format("log entry")  # log.facts
STANDING_FACT = Format("standing fact")  # standing.value and standing_log.value
RATE_LIMITS = Format("rate limits")  # lanes.spent
SECRET = Format(  # secrets.value
    "secret",
    _fields("name", "relationship", "phone", "phone2", "given_for", "edition")  # an emergency contact
    | _fields("copies", "renewed"),  # typing that waits for a new link
)
FAILED_INPUT = Format("failed input", _fields("sender", "text", "error"))  # set_aside.facts
API_REPLY = Format("API reply", _fields("items"))  # inputs.spoken: the call's digest, a status and a body
# Those of any message, and of a live post. `bot.channels.registry` adds each channel's own.
MESSAGE_FIELDS = {"id", "written", "number", "name", "text", "priority", "insist", "asks", "digest"}
MESSAGE_FIELDS |= {"live", "shows", "under"}
MESSAGE_FIELDS |= {"refusal", "looks", "given_back", "queued"}  # what an earlier try met
MESSAGE = Format("message", MESSAGE_FIELDS)  # outbox.payload
