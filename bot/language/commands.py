"""Command words, and the words that Twilio keeps for itself. Each must be the whole text."""

import re
from typing import Literal, NamedTuple

from bot.language import boxes
from bot.language.signatures import unsigned
from bot.language.tidying import any_of, fold
from bot.language.utterances import Order, OrderWord, Reserved
from bot.language.vocabulary import COURTESY


class _Command(NamedTuple):
    word: OrderWord
    wordings: str
    takes_number: bool = True  # a box or mission number may stand before or after it
    harmless: bool = False  # it changes nothing, so it still counts with a question mark


_ONE = "(?: incident| one| fire| call)?"

# A new command is a line here and its name in OrderWord.
_COMMANDS = [
    _Command("status", "status, (?:status |any )?updates?, (?:what's|what is) the status", harmless=True),
    _Command("disregard", "disregard, call (?:it )?off, cancel(?= (?!please)[#\\w])"),
    _Command("menu", "menu, commands", takes_number=False, harmless=True),
    _Command("new", f"(?:it's )?(?:a )?(?:new|different|separate){_ONE}", takes_number=False),
    _Command("same", f"(?:it's )?(?:the )?same{_ONE}", takes_number=False),
]

# YES is Twilio's too, but to us it is always an answer.
_RESERVED: dict[Literal["opt out", "opt in", "help"], tuple[str, ...]] = {
    "opt out": ("stop", "stopall", "unsubscribe", "cancel", "end", "quit", "revoke", "optout"),
    "opt in": ("start", "unstop"),
    "help": ("help", "info"),
}

_GAP = r"[\s,.:;!?*_`\"#\N{EM DASH}-]"
_POLITE = rf"(?:{COURTESY}|{any_of('ok, okay, yes, you can')}|no(?=[,.]| same| new))"
_NOT_NEEDED = any_of("""
    (?:the )?fire(?: is|'s)? (?:out|under control|contained), under control, false alarm, no longer needed,
    not needed, we (?:can handle|have|got) it, all units
""")
_BEFORE = rf"{_GAP}{{0,3}}(?:{_POLITE}{_GAP}{{1,3}}){{0,3}}"
_AFTER = rf"(?:{_GAP}{{1,3}}(?:{COURTESY}|{_NOT_NEEDED})){{0,3}}{_GAP}*"
_NOUN = any_of("mission, request, mutual aid(?: request)?, box")
_NOT_A_UNIT = r"(?=\d|[a-z]{1,2}-?\d{3}|[a-z]{2}-\d)"  # DISREGARD E51 calls off no mission
_ABOUT = (
    rf"(?:(?:of|on|for) )?(?:(?:the|my|our) )?(?:(?:{boxes.LABEL}|{_NOUN}[ :#]{{1,3}}|{_NOT_A_UNIT})"
    rf"(?P<about>{boxes.NUMBER}(?: [a-z]\b)?|{boxes.NAMED})|{_NOUN})"
)


def _forms(command: _Command) -> list[re.Pattern[str]]:
    word = any_of(command.wordings)
    numbered = (
        [rf"{word}{_GAP}{{0,3}}{_ABOUT}", rf"{_ABOUT}{_GAP}{{1,3}}{word}"] if command.takes_number else []
    )
    return [re.compile(_BEFORE + form + _AFTER) for form in (word, *numbered)]


_FORMS = [(command, form) for command in _COMMANDS for form in _forms(command)]


def read_reserved(text: str) -> Reserved | None:
    """Whether Twilio ignores a full stop is not known. Taking it that it does costs only a voice call."""
    word = fold(text).rstrip(".! ")
    effect = next((effect for effect, words in _RESERVED.items() if word in words), None)
    return Reserved(effect, word.upper()) if effect else None


def read_order(text: str) -> Order | None:
    plain = fold(unsigned(text))
    if set(plain) == {"?"}:
        return Order("menu")
    for command, form in _FORMS:
        if (found := form.fullmatch(plain)) and (command.harmless or "?" not in plain):
            return Order(command.word, boxes.normal(found.groupdict().get("about") or ""))
    return None
