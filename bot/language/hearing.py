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

_ALL_BUT_CERTAIN, _SURE, _NEARLY_SURE, _LIKELY = 0.97, 0.9, 0.7, 0.5
_POSSIBLE, _DOUBT = 0.3, 0.05
_SIGNS = 2
_MANY_STRAYS = 4
_PARTICULARS = ("unit", "resource", "code", "box", "people", "arrival")
_REVOCABLE = ("no", "wait", "offer")
_AGAINST_A_YES = ("doubt", "astray", "instead", "skip", "deny", "no", "unable", "only")
# The limits that are often no condition: "first time out", "we need the practice".
_MAY_BE_TALK = re.compile(r"first|needs?|when|(?:have|has|got) to|finish\w*|clearing")

_SETS_TERMS = re.compile(
    r"(?:if|unless|until|once|after|when|then|first|(?:as|so) (?:long|soon)|soon as|assum|provid|only|cover"
    r"|back ?fill|move|need|must|kidding|jk|wrong|sa(?:y|id)s?\b|reply|typed?|text)"
)
_WE = re.compile(r"(?:on )?(?:we|our)\b")
_STAYS = re.compile(r"\b(?:stay(?:s|ing)?|remain(?:s|ing)?|hold(?:s|ing)|keeping)\b")


@dataclass(frozen=True)
class Page:
    """What the sender has been asked."""

    agency: str = ""
    codes: Collection[str] = ()
    asks_for: Callable[[str], bool] = lambda _: True  # a unit such as T11, or a kind such as "tanker"
    positions: int = 1


def stance(tokens: list[Token], page: Page) -> Stance | None:
    return weigh(tokens, page, leanings.model("answers"))


def weigh(tokens: list[Token], page: Page, model: leanings.Model) -> Stance | None:
    """Talk before a plain yes is no part of it: "Never fails, just sat down. T11 is responding"."""
    chances = model.chances(clues(tokens, page))
    whole = _decide(tokens, page, chances)
    if whole == "yes" or chances["yes"] < _POSSIBLE or not (rest := _after_the_talk(tokens, page)):
        return whole
    return "yes" if _decide(rest, page, model.chances(clues(rest, page))) == "yes" else whole


def _after_the_talk(tokens: list[Token], page: Page) -> list[Token]:
    """From the words that say it goes, if nothing before them sets terms or speaks against what was asked."""
    said = stances.in_context(_marked(tokens, page))
    parts = [[token for token in part if token.kind != "but"] for part in stances.parts_of(said)]
    goes = next((part for part in parts if part and (_says_it_goes(part) or _is_a_plain_yes(part))), None)
    talk = [token for token in said if goes and token.start < goes[0].start]
    is_against = any(
        of(part, "unit", "resource") and of(part, *_AGAINST_A_YES, "busy", "not") for part in parts
    )
    has_terms = of(talk, "instead", "letter", "code", "arrival") or any(
        _SETS_TERMS.match(token.plain) for token in talk if not (token.is_asked and token.plain == "need")
    )
    if not talk or is_against or has_terms or (page.positions > 1 and of(talk, "busy", "not", "no", "other")):
        return []
    return tokens[len(talk) :]


def _is_a_plain_yes(part: list[Token]) -> bool:
    kinds = {token.kind for token in part} - {"filler", "talk"}
    is_ours = of(part, "willing", "going") and any(_WE.match(token.plain) for token in part)
    is_sure = is_ours or (of(part, "yes") and len(kinds) > 1)
    return bool(is_sure and kinds <= {"yes", "willing", "going", *_PARTICULARS} and not part[0].is_asked)


def without_asides(tokens: list[Token], page: Page) -> list[Token]:
    """Once what was asked for is said to be going, "E11 stays for coverage" is no part of the answer."""
    parts = stances.parts_of(stances.in_context(_marked(tokens, page)))
    if not any(map(_says_it_goes, parts)):
        return tokens
    asides = {token.start for part in parts if _keeps_another(part) for token in part}
    return [token._replace(kind="aside") if token.start in asides else token for token in tokens]


def _says_it_goes(part: list[Token]) -> bool:
    is_unqualified = not of(part, *_AGAINST_A_YES, "not", "busy", "limit", "other") and not part[0].is_asked
    return bool(is_unqualified and of(part, "unit", "resource") and of(part, "willing", "going"))


def _keeps_another(part: list[Token]) -> bool:
    words = " ".join(token.plain for token in part)
    is_of_another = of(part, "other") and not of(part, "unit", "resource") and not part[0].is_asked
    has_terms = any(token.plain != "coverage" for token in of(part, "limit"))
    return bool(is_of_another and _STAYS.search(words) and not has_terms)


def clues(tokens: list[Token], page: Page) -> list[str]:
    strays = min(len(of(tokens, "stray")), _MANY_STRAYS)
    return [*leanings.clues_in(_marked(tokens, page), [str(stances.weigh(tokens))]), f"strays {strays}"]


def _decide(tokens: list[Token], page: Page, chances: Mapping[str, float]) -> Stance | None:
    ruled, likeliest = stances.weigh(tokens), max(chances, key=chances.__getitem__)
    is_likely = chances[likeliest] >= _LIKELY
    if ruled == "yes":
        if likeliest == "yes":  # "yes, I'm up" has less behind it than "yes, T11"
            is_likely = chances["yes"] >= _enough_for(tokens)
        return cast(Stance, likeliest) if is_likely and likeliest not in ("no", "none") else "likely yes"
    if likeliest == "yes" and (is_likely or ruled not in _REVOCABLE):
        needed = _SURE if ruled in _REVOCABLE else _NEARLY_SURE
        if chances["yes"] >= needed and _may_be_yes(_marked(tokens, page), page, chances["yes"]):
            return "yes"
        return "offer" if ruled == "offer" else "likely yes"
    agrees = of(stances.in_context(tokens), "yes", "willing", "going")
    if "no" in (likeliest, ruled) and agrees and not of(tokens, "no", "unable"):
        return "likely no"  # "Yes. T11. E11 stays home."
    is_unsure = chances["no"] < _NEARLY_SURE or ruled == "likely yes"
    if likeliest == "no" and is_unsure and not of(stances.in_context(tokens), "no", "unable", "busy"):
        return ruled or "likely no"  # a wrong no loses a unit
    if (
        ruled == "no"
        and chances["no"] < _LIKELY
        and chances["yes"] > _DOUBT
        and not of(tokens, "no", "unable")
    ):
        return "likely no"
    if likeliest in _REVOCABLE and (is_likely or likeliest == ruled):
        return cast(Stance, likeliest)
    return None if ruled in _REVOCABLE and chances["none"] >= _NEARLY_SURE else ruled


def _enough_for(tokens: list[Token]) -> float:
    """How sure the model must be of a yes that the rules heard. benchmarks.reading.folds tries these."""
    if of(tokens, *_PARTICULARS):
        return _LIKELY
    if not of(tokens, "willing", "going"):
        return _ALL_BUT_CERTAIN
    return _SURE if of(tokens, "stray") else _LIKELY


def _may_be_yes(tokens: list[Token], page: Page, chance: float) -> bool:
    """Whether two things in it say that a unit is going, and nothing says otherwise."""
    said = stances.in_context(tokens)
    if any(token.is_asked for token in said) or stances.is_a_bargain(said):
        return False  # the question may be a condition
    agreeing = of(said, "yes", "willing", "going", "approve")
    signs = len(agreeing) + len({token.kind for token in of(said, *_PARTICULARS)})
    is_ours = any(_WE.match(token.plain) for token in said) and of(said, "willing", "going")
    signs += bool(is_ours and chance >= _ALL_BUT_CERTAIN)
    is_a_roll_call = of(said, "unit", "code") and of(said, "people", "arrival")
    if signs < _SIGNS or not (agreeing or is_a_roll_call):
        return False
    if of(said, *_AGAINST_A_YES) or not all(_MAY_BE_TALK.fullmatch(t.plain) for t in of(said, "limit")):
        return False
    if any(not agreeing or wait.start > agreeing[-1].start for wait in of(said, "wait")):
        return False
    if page.positions > 1 and of(said, "busy", "not", "limit", "but"):
        return False  # it may be a yes for only some
    parts = stances.parts_of(said)
    goes_at = max((at for at, part in enumerate(parts) if _says_it_goes(part)), default=0)
    return all(  # "Couldn't sleep anyway. Taking the tanker."
        not of(part, "unit", "resource") and (of(part, "other") or (at < goes_at and not of(part, "busy")))
        for at, part in enumerate(parts)
        if of(part, "busy", "not")
    )


def _marked(tokens: list[Token], page: Page) -> list[Token]:
    """A unit of a kind that was not asked for is an "other"."""
    return [token._replace(kind="other") if _is_other(token, page) else token for token in tokens]


def _is_other(token: Token, page: Page) -> bool:
    if token.kind == "unit":
        return not any(map(page.asks_for, apparatus.names(token.plain)))
    return token.kind == "resource" and not page.asks_for(apparatus.counted(token.plain)[1])
