"""Something that keeps the bot from doing its job."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

OVER = "trouble"  # the timer that ends one


@dataclass(slots=True)
class Trouble:
    key: str
    template: str
    values: dict[str, Any]
    since: datetime
    broken: str = ""  # a channel that is used only for somebody who has no other
    is_urgent: bool = False  # pages are waiting, so phones ring at once and each rung has a minute
    is_passing: bool = False  # it happened once and has no end to announce; its key is free after an hour
    is_over: bool = False
