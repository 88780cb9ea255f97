"""The messages since a script's last action, and which of them it has accounted for."""

import re
from collections.abc import Callable

from bot.drill.standins.record import Entry, Record
from bot.drill.wording import find

MEDIA = {
    "text": "texts",
    "call": "calls",
    "speech": "calls",
    "mail": "mail",
    "post": "slack",
    "form": "slack",
}


class Arrivals:
    def __init__(self, record: Record) -> None:
        self.ignored: set[str] = set()  # addresses, and the values of MEDIA
        self._record = record
        self._start = 0
        self._read_to: dict[Entry, int] = {}

    def since(self) -> list[Entry]:
        return [entry for entry in self._record.entries[self._start :] if not entry.by]

    def claim(self, fits: Callable[[Entry], bool], expected: str) -> re.Match[str] | None:
        """Takes the first message that reads as expected."""
        theirs = [entry for entry in self.since() if fits(entry) and not entry.lost]
        claimed = [entry for entry in theirs if entry in self._read_to]
        if any(entry.kind == "post" for entry in theirs):
            # The bot merges posts that come close together, so one post may answer for several lines.
            candidates = [entry for entry in theirs if entry not in claimed] + claimed
        else:
            candidates = theirs[theirs.index(claimed[-1]) + 1 :] if claimed else theirs
        for entry in candidates:
            if found := find(expected, entry.text, self._read_to.get(entry, 0)):
                self._read_to[entry] = found.end()
                return found
        return None

    def is_claimed(self, entry: Entry) -> bool:
        return entry in self._read_to

    def close(self) -> list[Entry]:
        """Starts afresh, and returns what arrived that nobody expected."""
        unexpected = [
            entry
            for entry in self.since()
            if entry.kind in MEDIA
            and not (entry.lost or entry in self._read_to)
            and not self.ignored & {entry.address, MEDIA[entry.kind]}
        ]
        self._start, self._read_to = len(self._record.entries), {}
        return unexpected
