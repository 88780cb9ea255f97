"""What a reply to a page means, once the rules and the model have both been heard.

The model may find a no, a wait or an offer by itself, since each can be taken back. For a yes it needs the
rules' consent: either they heard one too, or it is nearly sure and they heard nothing against it.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import cast

from bot.language import apparatus, leanings, stances
from bot.language.stances import Stance
from bot.language.tokens import Token, of

_SURE, _NEARLY_SURE, _LIKELY = 0.9, 0.7, 0.5
_SIGNS = 2
_PARTICULARS = ("unit", "resource", "code", "box", "people", "arrival")
_REVOCABLE = ("no", "wait", "offer")
_AGAINST_A_YES = ("doubt", "astray", "instead", "skip", "deny", "no", "unable", "only")
_CONDITION = re.compile(
    r"if|un(?:less|til)|except|provid|[as]\w long|cond|contin|subject|pending|cover|back ?fill"
)


@dataclass(frozen=True)
class Page:
    """What the sender has been asked."""

    agency: str = ""
    codes: Collection[str] = ()
    asks_for: Callable[[str], bool] = lambda _: True  # a unit such as T11, or a kind such as "tanker"
    positions: int = 1


def stance(tokens: list[Token], page: Page) -> Stance | None:
    return _decide(tokens, page, leanings.model("answers").chances(clues(tokens, page)))


def clues(tokens: list[Token], page: Page) -> list[str]:
    return leanings.clues_in(_marked(tokens, page), [str(stances.weigh(tokens))])


def _decide(tokens: list[Token], page: Page, chances: Mapping[str, float]) -> Stance | None:
    ruled, likeliest = stances.weigh(tokens), max(chances, key=chances.__getitem__)
    is_likely = chances[likeliest] >= _LIKELY
    if ruled == "yes":
        if likeliest == "yes":  # "yes, I'm up" has less behind it than "yes, T11"
            is_likely = chances["yes"] >= (
                _LIKELY if of(tokens, *_PARTICULARS, "willing", "going") else _SURE
            )
        return cast(Stance, likeliest) if is_likely and likeliest not in ("no", "none") else "likely yes"
    if likeliest == "yes" and (is_likely or ruled not in _REVOCABLE):
        needed = _SURE if ruled in _REVOCABLE else _NEARLY_SURE
        if chances["yes"] >= needed and _may_be_yes(_marked(tokens, page), page):
            return "yes"
        return "offer" if ruled == "offer" else "likely yes"
    if likeliest in _REVOCABLE and (is_likely or likeliest == ruled):
        return cast(Stance, likeliest)
    return None if ruled in _REVOCABLE and chances["none"] >= _NEARLY_SURE else ruled


def _may_be_yes(tokens: list[Token], page: Page) -> bool:
    """Whether two things in it say that a unit is going, and nothing says otherwise."""
    said = stances.in_context(tokens)
    if any(token.is_asked for token in said):
        return False  # the question may be a condition
    agreeing = of(said, "yes", "willing", "going")
    signs = len(agreeing) + len({token.kind for token in of(said, *_PARTICULARS)})
    if signs < _SIGNS or not (agreeing or of(said, "people", "arrival")):
        return False
    if of(said, *_AGAINST_A_YES) or any(_CONDITION.match(token.plain) for token in of(said, "limit")):
        return False
    if any(not agreeing or wait.start > agreeing[-1].start for wait in of(said, "wait")):
        return False
    if page.positions > 1 and of(said, "busy", "not", "limit", "but"):
        return False  # it may be a yes for only some
    denials = (part for part in stances.parts_of(said) if of(part, "busy", "not"))
    return all(of(part, "other") and not of(part, "unit", "resource") for part in denials)


def _marked(tokens: list[Token], page: Page) -> list[Token]:
    """A unit of a kind that was not asked for is an "other"."""
    return [token._replace(kind="other") if _is_other(token, page) else token for token in tokens]


def _is_other(token: Token, page: Page) -> bool:
    if token.kind == "unit":
        return not any(map(page.asks_for, apparatus.names(token.plain)))
    return token.kind == "resource" and not page.asks_for(apparatus.counted(token.plain)[1])
