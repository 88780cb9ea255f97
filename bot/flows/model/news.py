"""What a mission remembers so that it buzzes no phone twice for the same news."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.flows.model.rungs import Stage


@dataclass(slots=True)
class News:
    untold: list[int] = field(default_factory=list)  # positions whose routine steps the chief has yet to hear
    reached: Stage = "committed"  # by every working unit, when that was last looked at
    promised: dict[str, datetime] = field(default_factory=dict)  # the ETA that a later one is held against
    texted: list[str] = field(default_factory=list)  # those only informed who have had their one text
    alarmed: list[str] = field(default_factory=list)  # and who are owed the text that a shortage is mended
    spared: list[str] = field(default_factory=list)  # or whose last notice went by another way alone
