"""A chief's answer to an offer of the bot's own: cover for the station, or another department after a no."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from bot.language.cautions import qualifies
from bot.language.emergencies import is_emergency
from bot.language.messages import wants_something
from bot.language.shorthand import phrases, spell
from bot.language.signatures import unsigned
from bot.language.tidying import fold, tidy
from bot.language.vocabulary import COURTESY

NEAREST, NEXT_LEVEL = "nearest", "next level"  # as a plan words them


@dataclass(frozen=True)
class Pick:
    verdict: Literal["yes", "no"]
    source: str = ""  # NEAREST, NEXT_LEVEL or a level's ordinal
    name: str = ""  # words that may be a department
    rest: str = ""  # what else the text says, as it was typed


_IDLE = re.compile(rf"\b(?:{COURTESY}|ok|just|then|now|instead|let's|go ahead and|(?:can|could) you)")
_PAGE = phrases("""
    page, send, get, try, call, ask, use, take, tone(?: out)?, pull, start, bring(?: in)?, give, find, grab,
    go with, (?:we|i) (?:will )?(?:take|want|need|could use)
""")
_FOR_US = rf"{_PAGE}(?: me| us)?"
# KIND stands for what is on offer: a resource, or cover.
_ONE = r"(?:(?:the|an?|one|that) )?(?:KIND|one|unit|company|department|dept|town)"
_IT = rf"(?:it|them|that|both|all|them (?:both|all)|some(?:one|body)|{_ONE})"
_WHOEVER = r"(?:(?:whoever|whatever|who|whichever)(?: is|'?s) |the )?"
_YES = r"(?:yes|sure|affirmative|absolutely|approved?)"
_NO = r"(?:no|negative|deny|denied)"
_TAKES = phrases(rf"""
    {_FOR_US} {_IT}(?: over| out| up)?, go ahead, do it, do that, sounds good, deal, agreed, accept(?:ed)?,
    (?:it|that) (?:works|will (?:do|work)|is fine|would (?:help|be (?:good|great))), have them come,
    KIND (?:us|it), both, all(?: of them)?
""")
_LEAVES = phrases(rf"""
    (?:skip|leave|forget) {_IT}, pass, decline, do not bother, no need, not (?:needed|necessary),
    (?:we |i )?(?:do not (?:want|need|send|page)|cannot use) {_IT}, no {_IT} needed, all set,
    (?:we are|i am) (?:fine|good|all set|all right|alright|covered), we (?:have|got) (?:enough|plenty),
    we (?:have|got) it covered, we (?:will|can) (?:manage|get by|make do|be fine),
    (?:we (?:will|can) )?(?:do|go) without(?: {_IT})?, too (?:long|late|slow|far)
""")
_LEAD = rf"(?:(?:{_YES}|{_NO}) )?"
_SOURCES = {
    NEAREST: re.compile(rf"{_LEAD}(?:{_FOR_US} )?{_WHOEVER}(?:next )?(?:closest|nearest)(?: {_ONE})?"),
    NEXT_LEVEL: re.compile(
        rf"{_LEAD}(?:{_FOR_US} )?(?:{_WHOEVER}next(?: {_ONE})?(?: due| up| in line| on the (?:card|box))*"
        rf"|{_IT} (?:off(?: of)?|from) the (?:next|(?P<level>[2-9][a-z]{{2}}|second|third|fourth|fifth))"
        r"(?: alarm| level){0,2})"
    ),
}
_TAKING = re.compile(rf"(?:(?:{_YES}|{_TAKES}) ){{1,3}}")
_LEAVING = re.compile(rf"(?:(?:{_NO}|{_LEAVES}) ){{1,3}}")
_NAMING = re.compile(
    rf"{_LEAD}(?:{_FOR_US} (?:{_ONE} from )?(?P<sent>.{{3,40}}?)(?: is)?(?: {_ONE})?"
    r"|(?P<liked>.{3,40}) (?:is (?:fine|good)|works|will do))"
)
_BY_NAME = re.compile(
    r"(?:(?P<takes>(?:yes )?(?:(?:we|i) will )?(?:take|accept|approve|go with)|yes to)"
    r"|deny|decline|reject|pass on|no to) (?:the offer (?:from|of) )?(?P<name>.{3,40}?)(?:'s?)?(?: offer)?"
)
_CLAUSE_ENDS = re.compile(r"[,.;!\n]| - |$")


def read_pick(text: str, kinds: Iterable[str]) -> Pick | None:
    """The whole text, or its first clauses where the rest only says why. `kinds` name what is on offer."""
    typed = unsigned(tidy(text))
    if "?" in typed and not re.match(r"(?:can|could) you\b", fold(typed)):
        return None
    kind = re.compile(rf"\b(?:{'|'.join(re.escape(fold(each)) for each in kinds)})s?\b")
    named = None
    for end in reversed([each.start() for each in _CLAUSE_ENDS.finditer(typed)][:4]):
        rest = typed[end:].lstrip(",.;!\n -")
        words = re.sub(r"[^\w']+", " ", _IDLE.sub(" ", spell(typed[:end]).plain))
        said = " ".join(kind.sub("KIND", words).split())
        # A bare yes or no before other words may answer somebody else.
        if rest and (re.fullmatch(f"{_YES}|{_NO}", said) or _is_more_than_a_reason(rest)):
            continue
        if pick := _pick_in(said, rest):
            return pick
        if found := _NAMING.fullmatch(said):
            named = Pick("yes", name=found["sent"] or found["liked"], rest=rest)
    return named


def read_by_name(text: str) -> Pick | None:
    """ "Take Apopka", "deny Ocoee's offer". Not "call" or "try", which commit to nothing."""
    plain = _IDLE.sub(" ", spell(unsigned(tidy(text))).plain)
    found = _BY_NAME.fullmatch(" ".join(re.sub(r"[.,!]", " ", plain).split()))
    if not found or "?" in plain:
        return None
    return Pick("yes" if found["takes"] else "no", name=found["name"])


def _is_more_than_a_reason(rest: str) -> bool:
    return qualifies(rest) or wants_something(rest) or is_emergency(rest)


def is_for_all(text: str) -> bool:
    return bool(re.search(r"\b(?:both|all(?! set| right))\b", fold(text)))


def _pick_in(said: str, rest: str) -> Pick | None:
    for source, wording in _SOURCES.items():
        if found := wording.fullmatch(said):
            return Pick("yes", found.groupdict().get("level") or source, rest=rest)
    if _TAKING.fullmatch(f"{said} "):
        return Pick("yes", rest=rest)
    return Pick("no", rest=rest) if _LEAVING.fullmatch(f"{said} ") else None
