"""Command words, and the words that Twilio keeps for itself. Each must be the whole text."""

import re
from typing import Literal

from bot.language import boxes
from bot.language.signatures import unsigned
from bot.language.tidying import any_of, fold
from bot.language.utterances import Order, OrderWord, Reserved
from bot.language.vocabulary import COURTESY

# A new command is a line here and its name in OrderWord. Any of them may come with a box or mission number.
_WORDINGS: dict[OrderWord, str] = {
    "status": "status, status update, (?:what's|what is) the status, sitrep",
    "disregard": "disregard, call (?:it )?off, cancel(?! ?(?:$|[^\\w\\s#]|please))",
    "menu": "menu, commands",
    "new": "(?:it's )?(?:a )?new(?: incident| one| fire| call)?, (?:different|separate) (?:incident|one|fire)",
    "same": "(?:it's )?(?:the )?same(?: incident| one| fire| call)?",
}
_MAY_BE_ASKED = ("status", "menu")

# YES is Twilio's too, but to us it is always an answer.
_RESERVED: dict[Literal["opt out", "opt in", "help"], tuple[str, ...]] = {
    "opt out": ("stop", "stopall", "unsubscribe", "cancel", "end", "quit", "revoke", "optout"),
    "opt in": ("start", "unstop"),
    "help": ("help", "info"),
}

_GAP = r"[\s,.:;!?*_`\"#\N{EM DASH}-]"
_BEFORE = rf"(?:(?:{COURTESY}|{any_of('ok, okay, yes, you can')}|no(?=[,.]| same| new)){_GAP}{{1,3}}){{0,3}}"
_NOT_NEEDED = any_of("""
    (?:the )?fire(?: is|'s)? (?:out|under control|contained), under control, false alarm, no longer needed,
    not needed, we (?:can handle|have|got) it, all units
""")
_AFTER = rf"(?:{_GAP}{{1,3}}(?:{COURTESY}|{_NOT_NEEDED})){{0,3}}"
_NOUN = any_of("mission, request, mutual aid(?: request)?, box")
_ABOUT = (
    rf"(?:(?:of|on|for) )?(?:(?:the|my|our) )?"
    rf"(?:(?:{boxes.LABEL}|{_NOUN}[ :#]{{1,3}}|(?=\d|[a-z]{{1,2}}-?\d{{3}}|[a-z]{{2}}-\d))"
    rf"(?P<about>{boxes.NUMBER}(?: [a-z]\b)?|[a-z]{{2,15}} \d{{1,3}}-\d{{1,3}})|{_NOUN})"
)
_FORMS = [
    (word, re.compile(rf"{_GAP}{{0,3}}{_BEFORE}{form}{_AFTER}{_GAP}*"))
    for word, wordings in _WORDINGS.items()
    for form in (
        rf"{any_of(wordings)}(?:{_GAP}{{0,3}}{_ABOUT})?",
        rf"{_ABOUT}{_GAP}{{1,3}}{any_of(wordings)}",
    )
]


def read_reserved(text: str) -> Reserved | None:
    """Whether Twilio ignores a full stop is not known. Taking it that it does costs only a voice call."""
    word = fold(text).rstrip(".! ")
    return next(
        (Reserved(effect, word.upper()) for effect, words in _RESERVED.items() if word in words), None
    )


def read_order(text: str) -> Order | None:
    plain = fold(unsigned(text))
    if set(plain) == {"?"}:
        return Order("menu")
    for word, form in _FORMS:
        if (found := form.fullmatch(plain)) and (word in _MAY_BE_ASKED or "?" not in plain):
            return Order(word, boxes.normal(found["about"] or ""))
    return None
