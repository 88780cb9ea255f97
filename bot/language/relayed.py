"""A request as a dispatcher passes it on: "Lakeside is asking for box 410"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.tidying import any_of, fold, tidy


class Relayed(NamedTuple):
    name: str  # words that may be a department
    chief: str
    request: str  # as its chief would have typed it


_NAME = r"(?P<name>[a-z][a-z.' -]{1,40}?)"
_ASKS = any_of("""
    needs?, wants?, requests?, would like, (?:is |are )?(?:requesting|asking for|looking for|calling for)
""")
_SPEAKER = re.compile(
    rf"(?:chief (?P<chief>[a-z'-]+) (?:from|of|at|with) )?{_NAME}(?: command| ic)?"
    rf" {_ASKS}(?! to\b)(?: mabas)?"
)
_FOR = re.compile(rf" for {_NAME}(?= ?(?:$|[,.;\n])| at \d)")
_THEIR_STATION = re.compile(
    r"(?:(?<=cover )|(?<=fill )|(?<=\bat )|(?<=\bto )|(?<=\bfor ))"
    r"(?=(?P<name>(?:[a-z.-]+ ){0,2}?[a-z.-]+)(?P<its>(?:'s)? )(?:sta|station|firehouse|quarters)\b)"
)


def readings(text: str) -> Iterator[Relayed]:
    """The likeliest first. Only the directory can say which name is a department's."""
    typed = tidy(text)
    plain = fold(typed)
    if found := _SPEAKER.match(plain):
        chief = typed[slice(*found.span("chief"))] if found["chief"] else ""
        yield Relayed(found["name"], chief, re.sub(r"(?i)\btheir\b", "our", f"need{typed[found.end() :]}"))
    for found in _FOR.finditer(plain):
        yield Relayed(found["name"], "", typed[: found.start()] + typed[found.end() :])
    for found in _THEIR_STATION.finditer(plain):
        yield Relayed(found["name"], "", f"{typed[: found.start()]}our {typed[found.end('its') :]}")
