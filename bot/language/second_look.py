"""A second opinion on whether a sentence asks for what it names. It can only turn a request into a question.

The rules go by the words beside a box or a resource. This small linear model weighs the whole text.
"""

import re
from itertools import pairwise

from bot.language import leanings
from bot.language.apparatus import RESOURCE

_NAMED = re.compile(rf"\b(?:(?:box )?\d-?\d{{3}}\b(?! \w+ (?:st|rd|ave))|{RESOURCE}\b)")
_WORD = re.compile(r"[a-z']+|\d+|[?<]")
_STEM = 5  # letters
_NEAR = 4  # words
_FEWEST = 9  # words: the rules know shorter texts well
_DOUBTFUL = 0.88


def doubts(plain: str) -> bool:
    """Never of a text in clauses with semicolons, as the manual has them."""
    if ";" in plain or plain.count(" ") + 1 < _FEWEST:
        return False
    return leanings.model("askings").chances(clues(plain))["nobody"] >= _DOUBTFUL


def clues(plain: str) -> list[str]:
    found = _WORD.findall(_NAMED.sub(" < ", plain))
    words = ["0" if word.isdecimal() else word.replace("'", "")[:_STEM] for word in found]
    first = words.index("<") if "<" in words else 0
    each = [
        "any",
        *(f"word {word}" for word in words),
        *(f"words {a} {b}" for a, b in pairwise(["^", *words, "$"])),
        *(f"before {word}" for word in words[:first]),
        *(f"near {word}" for word in words[max(0, first - _NEAR) : first]),
    ]
    return list(dict.fromkeys(each))
