"""GO, which sends the pages. Where it is in doubt it is no GO, and the chief gets a read-back."""

import re

from bot.language import sentences
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import COURTESY, INCIDENT, LANDMARK, POINT, RANK, STREET, TALK, TASK

_GO = re.compile(rf"(?<![\w'])(?<!\w-)go(?:\W{{1,3}}(?:go|now|{COURTESY})){{0,4}}[ .!*`\"]*$")
_PARTED = re.compile(r"(?:^|[\n,.;:!|/\N{EM DASH}-])[ *`\"]{0,2}$")
_HELD_BACK = re.compile(
    rf"\b{any_of('no, not, dont, never, wait, hold, say, text, type')}\W{{0,3}}$|n't\W{{0,3}}$"
    rf"|\b{any_of('if, when, once, unless')}[^.;!\n]*$"
)
_LEADS_ON = any_of("n, and, or, to, a, the, for, on, of, can, will, may, must, let, let's, gotta")
_PART_OF_A_PHRASE = re.compile(rf"(?:&|\b(?:{TALK}|{_LEADS_ON}))'? $")
_AGREES = any_of("ok, okay, yes, yeah, yep, correct")
_ENDS_A_VALUE = re.compile(
    rf"(?:\d|{POINT}|\b(?:{STREET}|{LANDMARK}|{INCIDENT}|{TASK}|{COURTESY}|{RANK}\.? \w+|{_AGREES})) $"
)
_OBJECTS = re.compile(r"n't\b|\b" + any_of("no, not, dont, never, wait, hold, wrong, until, but"))


def starts_at(text: Passage) -> int | None:
    """Where a closing GO starts, if it is meant as the command."""
    found = _GO.search(text.plain)
    if not found:
        return None
    before = text[: found.start()][-60:]
    if before.has(_HELD_BACK):
        return None
    if before.has(_PARTED) or not before.stripped():
        return found.start()
    shouted = text.typed[found.start() :].startswith("GO")
    meant = not before.has(_PART_OF_A_PHRASE) and (shouted or before.has(_ENDS_A_VALUE))
    return found.start() if meant else None


def stands_after(before: Passage, loose: list[Passage]) -> bool:
    """Whether a GO holds after words that give no field: "That works. GO" and "Heritage Park GO" do."""
    if any(words.has(_OBJECTS) for words in loose):
        return False
    return before.has(_PARTED) or all(map(sentences.is_name, loose))
