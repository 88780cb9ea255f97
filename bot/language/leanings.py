"""Which way a text leans, by a small linear model: each clue in it adds its weights to each meaning.

The phrase lists know what they list. This weighs all the words at once, and so has an opinion on wordings
that nobody listed. `python -m benchmarks.reading.train` writes the weights, which ship with the package.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise

from bot.language.tokens import Token

_DETAILS = ("unit", "resource", "other", "people", "arrival", "code", "box")
_STEM = 5  # letters


@dataclass(frozen=True)
class Model:
    meanings: Sequence[str]
    weights: Mapping[str, Sequence[float]]  # of each clue, for each meaning

    def chances(self, clues: Iterable[str]) -> dict[str, float]:
        rows = [self.weights[clue] for clue in clues if clue in self.weights]
        scores = [math.fsum(row[at] for row in rows) for at in range(len(self.meanings))]
        odds = [math.exp(score - max(scores)) for score in scores]
        return {meaning: each / sum(odds) for meaning, each in zip(self.meanings, odds, strict=True)}


@cache
def model(name: str) -> Model:
    """Its file has a heading, and then a line for each clue."""
    lines = files("bot.language").joinpath("weights", f"{name}.tsv").read_text("utf-8").splitlines()
    heading, *rows = (line.split("\t") for line in lines)
    return Model(heading[1:], {clue: [float(each) for each in weights] for clue, *weights in rows})


def clues_in(tokens: Sequence[Token], findings: Iterable[str] = ()) -> list[str]:
    """Its words and the kinds of its phrases, alone and in pairs, and what the rules have found."""
    return list(dict.fromkeys(["any", *(f"found {each}" for each in findings), *_clues(tokens)]))


def _clues(tokens: Sequence[Token]) -> Iterator[str]:
    words = [word for token in tokens for word in _words(token)]
    kinds = [token.kind + "?" * token.is_asked for token in tokens if token.kind not in ("filler", "talk")]
    yield from (f"word {word}" for word in words)
    yield from (f"words {a} {b}" for a, b in pairwise(["^", *words, "$"]))
    yield from (f"kind {kind}" for kind in kinds)
    yield from (f"kinds {a} {b}" for a, b in pairwise(["^", *(k for k in kinds if k != "stray"), "$"]))
    present = sorted(set(kinds) - {"stray"})
    yield from (f"both {a} {b}" for at, a in enumerate(present) for b in present[at + 1 :])
    yield "all asked" if all(token.is_asked for token in tokens) else "some said"


def _words(token: Token) -> list[str]:
    if token.kind in _DETAILS:
        return ["<unit>" if token.kind == "resource" else f"<{token.kind}>"]
    return ["0" if word[0].isdigit() else word[:_STEM] for word in token.plain.split()]
