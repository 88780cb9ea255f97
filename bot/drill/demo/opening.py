"""The demo follows its sample's first drill: the same first text, and people in their order there."""

import re
from dataclasses import dataclass
from pathlib import Path

from bot.directory.model import Contact
from bot.drill.cast import Cast
from bot.drill.script import read_script
from bot.errors import RuncardError


@dataclass(frozen=True)
class Opening:
    chief: Contact
    text: str
    people: list[Contact]
    channels: list[str]


def opening_of(sample: Path, cast: Cast) -> Opening:
    steps = [step for path in sorted(sample.glob("*.drill"))[:1] for step in read_script(path).steps]
    first = next((step.arguments for step in steps if step.verb == "text" and "text" in step.arguments), None)
    if first is None:
        raise RuncardError(
            f"The demo opens with a drill's first text. Add a drill with a request to {sample}."
        )
    named = [step.arguments for step in steps if step.verb in ("text", "expect")]
    places = [step.arguments.get("where", "") for step in steps]
    return Opening(
        cast.person(first["who"]),
        re.sub(r"[;,. ]+GO$", "", first["text"]),  # the read-back is worth seeing
        [cast.person(each["who"]) for each in named],
        [cast.channel(place) for place in places if place.startswith("#")],
    )
