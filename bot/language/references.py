"""A resource that is named first and asked for later: "we have 2 engines and need 3 more"."""

import re
from itertools import islice
from typing import NamedTuple

from bot.language.intent import Intent, Intents
from bot.language.list_shapes import PLUS
from bot.language.needs import Item, Lists
from bot.language.numerals import NUMBER_WORD
from bot.language.passages import Passage

_REFERS_BACK = re.compile(
    rf"\b(?:(?P<count>\d\d?(?= more| of yours)|[2-9]|{NUMBER_WORD})(?: more| of yours)?"
    r"|(?P<one>another(?: one)?|yours|theirs|(?:some|any)(?:body|one)'?s)|it|them|em)\b"
    r"(?= ?(?:$|[^a-z\d ])| \d\d| (?:at|to|on|for|from|now|asap|please|out|over|here|my way|right|and)\b)"
)
_IF_YOU_HAVE = re.compile(
    r"\b(?:you|u|y'?all|anyone|anybody)(?: guys)?(?:'ve| have)? (?:have|has|got) $|if there(?:'?s| is) $"
)


class Reference(NamedTuple):
    needs: str
    start: int
    end: int


def find(
    text: Passage, intents: Intents, lists: Lists, spoken_of: list[tuple[Item, Intent]]
) -> Reference | None:
    """It is to one of the last two that were named."""
    found = (_to(item, intent, text, intents, lists) for item, intent in spoken_of[:-3:-1])
    return next(filter(None, found), None)


def _to(item: Item, intent: Intent, text: Passage, intents: Intents, lists: Lists) -> Reference | None:
    plain = text.whole_plain
    is_on_offer = _IF_YOU_HAVE.search(plain, max(0, item.start - 20), item.start)
    for found in islice(_REFERS_BACK.finditer(plain, item.end, text.end), 5):
        count = found["count"] or ("1" if found["one"] else item.tally)
        is_ours = intent is Intent.TOLD and not (found["count"] or found["one"] or is_on_offer)
        lead = intents.of(*found.span())
        if count and not is_ours and lead.intent is Intent.ASKED and lead.start < found.start():
            joint = PLUS.match(plain, found.end())
            end = more[-1].end if joint and (more := lists.at(joint.end())) else found.end()
            return Reference(f"{count} {item.name}{text.whole_typed[found.end() : end]}", lead.start, end)
    return None
