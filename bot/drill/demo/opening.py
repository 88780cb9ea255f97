"""The demo follows its sample's first drill: the same first text, and people in their order there."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.directory.model import Contact
from bot.drill.cast import Cast
from bot.drill.script import Step, read_script
from bot.errors import RuncardError

YOUR_PHONE = "+14075550101"  # where nobody is listed yet

_REQUEST = re.compile(r"\b(BOX|NEED)\b")
_GO = re.compile(r"[;,. ]+GO$", re.IGNORECASE)


@dataclass(frozen=True)
class Opening:
    chief: Contact
    requests: list[str]  # the first drill's, then those with which the chief opens the others
    people: list[Contact]
    channels: list[str]


def empty_opening() -> Opening:
    return Opening(Contact("", mobile=YOUR_PHONE), [], [], [])


def opening_of(sample: Path, cast: Cast) -> Opening:
    steps, *others = [read_script(path).steps for path in sorted(sample.glob("*.drill"))] or [()]
    if not (first := next(_texts(steps), None)):
        raise RuncardError(
            f"The demo opens with a drill's first text. Add a drill with a request to {sample}."
        )
    requests: dict[str, str] = {}
    for text in filter(None, [first["text"], *(_request_in(drill, first["who"]) for drill in others)]):
        # One of each kind, and without its GO: the read-back is worth seeing.
        requests.setdefault(text.partition(" at ")[0].casefold(), _GO.sub("", text))
    named = [step.arguments for step in steps if step.verb in ("text", "expect")]
    places = [step.arguments.get("where", "") for step in steps]
    return Opening(
        cast.person(first["who"]),
        list(requests.values()),
        [cast.person(each["who"]) for each in named],
        [cast.channel(place) for place in places if place.startswith("#")],
    )


def _texts(steps: Sequence[Step]) -> Iterator[dict[str, str]]:
    return (step.arguments for step in steps if step.verb == "text" and "text" in step.arguments)


def _request_in(steps: Sequence[Step], chief: str) -> str:
    """The chief's request that opens a drill, unless the next thing that happens is its correction."""
    texts = _texts(steps)
    first, second = next(texts, {}), next(texts, {})
    is_corrected = second.get("who") == chief and second["text"] != "GO"
    is_sound = first.get("who") == chief and _REQUEST.search(first["text"]) and not is_corrected
    return first["text"] if is_sound else ""
