"""The demo follows its sample's first drill: the same first text, and people in their order there."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.directory.model import Contact
from bot.drill.cast import Cast
from bot.drill.script import Step, read_script
from bot.errors import RuncardError

_REQUEST = re.compile(r"\b(BOX|NEED)\b.* at .*;")  # what to send, where, and more


@dataclass(frozen=True)
class Opening:
    chief: Contact
    requests: list[str]  # the first drill's, then those with which the chief opens the others
    people: list[Contact]
    channels: list[str]


def opening_of(sample: Path, cast: Cast) -> Opening:
    drills = [read_script(path).steps for path in sorted(sample.glob("*.drill"))]
    if not (drills and (first := _first_text(drills[0]))):
        raise RuncardError(
            f"The demo opens with a drill's first text. Add a drill with a request to {sample}."
        )
    chief, steps = cast.person(first["who"]), drills[0]
    others = [text for text in map(_first_text, drills[1:]) if text.get("who") == first["who"]]
    texts = [first["text"], *(each["text"] for each in others if _REQUEST.search(each["text"]))]
    requests: dict[str, str] = {}
    for text in texts:  # one of each kind, and without its GO: the read-back is worth seeing
        requests.setdefault(text.partition(" at ")[0].casefold(), re.sub(r"(?i)[;,. ]+GO$", "", text))
    named = [step.arguments for step in steps if step.verb in ("text", "expect")]
    places = [step.arguments.get("where", "") for step in steps]
    return Opening(
        chief,
        list(requests.values()),
        [cast.person(each["who"]) for each in named],
        [cast.channel(place) for place in places if place.startswith("#")],
    )


def _first_text(steps: Sequence[Step]) -> dict[str, str]:
    return next((step.arguments for step in steps if step.verb == "text" and "text" in step.arguments), {})
