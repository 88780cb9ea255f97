"""The log in words."""

from collections.abc import Iterator
from typing import Any

import structlog

from bot.paperwork.log import Entry, Log
from message_templates import Catalog

_RECEIPTS = ("accepted", "delivered")


class Narrator:
    def __init__(self, log: Log, catalog: Catalog) -> None:
        self._log, self._catalog = log, catalog
        self._told: dict[Entry, str] = {}

    def say(self, template: str, **values: Any) -> str:
        return self._catalog.say("paper", template, {**values, "mission": self._log.heading})

    def tell(self, entry: Entry) -> str:
        """Through its `log.<kind>` template. An entry that has none, or no longer fits it, is still shown."""
        if entry not in self._told:
            try:
                text = self.say(f"log.{entry.kind}", **{**entry.facts, "who": entry.who, "now": entry.at})
            except Exception as error:
                structlog.get_logger().warning("entry not worded", kind=entry.kind, reason=repr(error))
                text = self.say("unworded", kind=entry.kind, facts=entry.facts)
            self._told[entry] = text
        return self._told[entry]


def with_receipts(log: Log) -> Iterator[tuple[Entry, list[Entry]]]:
    """Every entry but the providers' receipts, each with the best receipt for each message that it sent.

    A message that failed or was delayed is an entry in its own right.
    """
    receipts: dict[Entry, dict[tuple[str, str], Entry]] = {}
    senders: dict[str, list[Entry]] = {}  # by the tag on their messages
    for entry in log.entries:
        facts = entry.facts
        if entry.kind == "delivery" and facts["progress"] in _RECEIPTS:
            for sender in senders.get(facts["tag"], ()):
                way = facts["by"], facts["name"]
                best = receipts[sender].setdefault(way, entry)
                if _RECEIPTS.index(facts["progress"]) > _RECEIPTS.index(best.facts["progress"]):
                    receipts[sender][way] = entry
            continue
        receipts[entry] = {}
        if entry.kind == "asked":
            for tag in {facts["ask"], *facts.get("tags", ())}:
                senders.setdefault(tag, []).append(entry)  # several pages may share a Slack post
        elif entry.kind == "ordered":
            senders[f"orders:{facts['agency']}"] = [entry]
    for entry, best_of in receipts.items():
        yield entry, list(best_of.values())
