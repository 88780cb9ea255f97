"""A plan's own names for resources, which the fixed grammar would take for something else.

"NEED 1 rope rescue team, 1 safety officer" holds an incident's type and a field's label. So within a list
each such name gives way to a word that the grammar knows for a resource, and is put back afterward.
"""

import re
from functools import lru_cache
from itertools import product
from string import ascii_lowercase

from bot.language.needs import JOINT, RESOURCE, STAND_IN
from bot.language.numerals import NUMBER_WORD
from bot.language.tidying import fold

_LEAD = re.compile(r"\b(?:needs?|request(?:ing)?|add)[:,]?\s")
_COUNT = rf"(?:(?:\d{{1,3}}|{NUMBER_WORD}|an?|another)(?: ?x)? (?:more |additional )?)"
_COUNTED = re.compile(rf"\d|{NUMBER_WORD} ")


class Masked:
    def __init__(self, text: str, names: tuple[str, ...], is_a_list: bool = False) -> None:
        self._typed: dict[str, str] = {}
        plain, (first, later) = fold(text), _items(names)
        spans = []
        for at in [0] if is_a_list else [lead.end() for lead in _LEAD.finditer(plain)]:
            item = first
            while found := item.match(plain, at):
                # One word with no count may be talk, as in "need a chief to call me".
                if found["own"] and (not found["own"].isalpha() or _COUNTED.match(found[0])):
                    spans.append(found.span("own"))
                if not (joint := JOINT.match(plain, found.end())):
                    break
                item, at = later, joint.end()
        for (start, end), letters in zip(
            sorted(set(spans))[::-1], product(ascii_lowercase, repeat=2), strict=False
        ):
            self._typed[word := STAND_IN + "".join(letters)] = text[start:end]
            text = text[:start] + word + text[end:]
        self.text = text

    def __bool__(self) -> bool:
        return bool(self._typed)

    def restore(self, text: str) -> str:
        return re.sub(rf"{STAND_IN}[a-z]{{2}}", lambda word: self._typed.get(word[0], word[0]), text)


@lru_cache(maxsize=8)
def _items(names: tuple[str, ...]) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A list's first item, and a later one. That needs its count: "2 engines, rope rescue at" is no list."""
    awkward = sorted(
        (name for name in map(fold, names) if not re.fullmatch(RESOURCE, name)), key=len, reverse=True
    )
    own = (
        "|".join(r"\W{0,3}".join(f"{word}s?" for word in re.findall(r"\w+", name)) for name in awkward)
        or "(?!)"
    )
    # "1 ambulance" is no part of "1 ambulance strike team".
    item = rf"(?:type[ -]?\w{{1,3}} )?(?P<own>{own})\b(?! (?:strike|task|team|unit|truck|leader))"
    return (
        re.compile(rf"{_COUNT}?(?:{item}|{RESOURCE})"),
        re.compile(rf"{_COUNT}{item}|{_COUNT}?{RESOURCE}"),
    )
