"""A phone as the page shows it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from bot.drill.demo.replies import Conversation
from bot.drill.standins.phones import Call
from bot.drill.standins.record import Entry, Json

KINDS = ("text", "call", "dial", "key", "words", "speech")  # of entry that belong to a phone


@dataclass(frozen=True)
class Phone:
    number: str
    name: str
    detail: str
    shelf: Literal["chief", "agencies", "officials"]
    entries: list[Entry]
    conversation: Conversation
    calls: list[Call]  # oldest first
    failing: bool

    @property
    def call(self) -> Call | None:
        """The one in hand, or else the first that is ringing."""
        live = [call for call in self.calls if call.status != "over"]
        return min(live, key=lambda call: call.status == "ringing", default=None)

    @property
    def is_on_call(self) -> bool:
        """And not only waiting for dispatch to pick up."""
        return bool(self.call and self.call.answered and self.call.speech.verb in ("Gather", "Record"))

    @property
    def is_rung(self) -> bool:
        """For something that is still wanted."""
        return bool(self.call and not self.call.answered and not self.conversation.has_outlived(self.call))

    def shown(self, time: Callable[[datetime], str]) -> Json:
        talk, call = self.conversation, self.call
        is_asked = bool(talk.owed or talk.choices or talk.lacks_details)
        answered = {call.sid for call in self.calls if call.answered}
        return {
            "id": self.number,
            "name": self.name,
            "detail": self.detail,
            "shelf": self.shelf,
            "count": len(self.entries),
            "latest": self.entries[-1].at.timestamp() if self.entries else 0,
            "urgency": 2 if self.is_on_call or self.is_rung else int(is_asked),
            "messages": [
                {
                    "kind": entry.kind,
                    "text": "" if entry.kind == "call" and entry.id not in answered else entry.text,
                    "media": entry.fields.get("MediaUrl", ""),
                    "mine": bool(entry.by),
                    "lost": entry.lost,
                    "time": time(entry.at),
                }
                for entry in self.entries
            ],
            "replies": talk.replies,
            "reports": talk.reports,
            "call": call and _shown(call),
            "failing": self.failing,
        }


def _shown(call: Call) -> Json:
    speech = call.speech
    heard = {"said": speech.said, "keys": _keys(call), "hears": speech.hears, "number": speech.takes_a_number}
    return {"sid": call.sid, "status": call.status, **heard}


def _keys(call: Call) -> list[str]:
    """Those that it names. A number is typed instead."""
    if call.speech.verb != "Gather" or call.speech.takes_a_number:
        return []
    named = re.findall(r"\b(?:press|or) (\d\b|\*)", call.speech.said.replace(" star ", " * "), re.IGNORECASE)
    return sorted(set(named or "123456789"), key="1234567890*".index)
