"""Code words: two words that carry over a radio, and that can be found in any text and taken out.

One word could be a street's name, and hiding it would send an engine to the wrong place. Two such as these
are never side by side by chance.
"""

import re
from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from bot.language.list_shapes import RESOURCE
from bot.language.tidying import any_of, fold, tidy
from bot.language.vocabulary import COURTESY, INCIDENT, JOINING, LANDMARK, NO_NAME, STATE, STREET, TALK, TASK

HIDDEN = "(withheld)"

# Two or three syllables each. None is a number, a letter of the radio alphabet or a word of the trade.
_FIRST = """
    ancient atomic bashful bouncy cheerful chilly clever clumsy cosmic crispy curly dizzy eager electric
    fancy fearless fluffy frozen fuzzy gentle giant graceful grumpy honest hungry jolly jumbo lazy lucky magic
    mellow mighty modern nimble noisy plastic playful polite purple quirky royal rubber rusty salty shiny
    simple sleepy spicy sticky thirsty tiny toasted velvet wooden woolly zesty
""".split()  # noqa: SIM905
_SECOND = """
    acorn almond anchor anvil bagel balloon banana banjo biscuit blanket button cabbage cactus camel carrot
    coconut cookie cricket dolphin donkey fiddle giraffe gorilla guitar hamster kangaroo kettle lemon lobster
    magnet mango mitten monkey muffin mustard napkin noodle octopus onion ostrich pancake panda peanut pencil
    penguin piano pickle popcorn potato pretzel pumpkin radish sandal sausage teapot tomato trombone turnip
    umbrella violin waffle walrus zebra zipper
""".split()  # noqa: SIM905
COUNT = len(_FIRST) * len(_SECOND)

_OURS = any_of("""
    aid, code, orders, reply, go, sent, limit, dept, county, district, yes, no, ack, number, received, copy,
    given, missing, working, lost
""")
_ORDINARY = re.compile(
    "|".join([TALK, STATE, JOINING, NO_NAME, COURTESY, STREET, LANDMARK, INCIDENT, TASK, RESOURCE, _OURS])
)
_PAIR = r"[a-z]{3,15}[ -][a-z]{3,15}"

_T = TypeVar("_T")


def drawn(index: int) -> str:
    first, second = divmod(index % COUNT, len(_SECOND))
    return f"{_FIRST[first]} {_SECOND[second]}".upper()


def spelled(typed: str) -> str:
    """As a code word is kept and shown."""
    return " ".join(re.findall(r"[a-z]+", fold(tidy(typed)))).upper()


def is_talk(typed: str) -> bool:
    return any(_ORDINARY.fullmatch(word) for word in fold(tidy(typed)).replace("-", " ").split())


def is_fit(typed: str) -> bool:
    return bool(re.fullmatch(_PAIR, fold(tidy(typed)).strip("\"'"))) and not is_talk(typed)


class Veil:
    """Hides some code words however they are spaced or capitalized, and any other that follows a label."""

    def __init__(self, code_words: Iterable[str], labels: Iterable[str] = ()) -> None:
        known = sorted(r"[\W_]{0,6}".join(word.split()) for word in code_words)
        self._known = re.compile("|".join(known), re.IGNORECASE) if known else None
        label = "|".join(map(re.escape, labels))
        behind = rf"(\b(?:{label})\b(?: is| was| will be)?\W{{1,4}})({_PAIR})\b"
        self._labelled = re.compile(behind, re.IGNORECASE) if label else None

    def __bool__(self) -> bool:
        return bool(self._known or self._labelled)

    def text(self, text: str) -> str:
        if self._known:
            text = self._known.sub(HIDDEN, text)
        if self._labelled:
            text = self._labelled.sub(lambda at: at[1] + HIDDEN if is_fit(at[2]) else at[0], text)
        return text

    def over(self, value: _T) -> _T:
        """The same value with every string in it veiled, however deep."""
        veiled: Any = value
        if type(value) is str:
            veiled = self.text(veiled)
        elif isinstance(value, dict):
            veiled = {key: self.over(each) for key, each in value.items()}
        elif isinstance(value, list | tuple):
            veiled = type(value)(map(self.over, value))
        elif is_dataclass(value) and not isinstance(value, type):
            veiled = replace(value, **{f.name: self.over(getattr(value, f.name)) for f in fields(value)})
        return veiled  # type: ignore[no-any-return]
