"""What an agency means by its reply to a page, weighed from the phrases in it.

A yes commits a unit, so it must be said outright, of the agency itself, with no doubt, limit or refusal
beside it. One that falls short is an offer for the chief to judge, or is only likely and gets a question.
"""

import re
from itertools import groupby, pairwise
from typing import Literal

from bot.language.tokens import Token, of

Stance = Literal["yes", "no", "wait", "offer", "likely yes", "likely no"]

_FOR = ("yes", "willing", "going")
_AGAINST = ("no", "unable", "busy")
_PARTICULARS = ("unit", "resource", "people", "arrival")
_PADDING = ("filler", "talk", "all", "copy", "ack", "approve")
_REACH = 5  # how many tokens a "not" looks ahead, or a verb looks back for its subject
_MOST_STRAYS = 3  # in a yes that names no code, box, unit, crew or time
_HELPING_VERBS = ("is", "are", "will", "be", "has", "have", "already", "can", "was", "also", "which")
_LEADS_TO_A_NOUN = ("a", "an", "the", "my", "to", "for", "into", "you")
_SPEAKS_OF_TIME = ("should", "probably", "hopefully", "maybe", "think", "guess", "likely", "might", "or")
_REGRET = re.compile(
    r"\b(?:sorry|unfortunately)\b|(?:unit|resource) (?:(?:is|will|has|does) )?"
    r"(?:not|(?:(?<=is )(?:at|in|over at|up in)|needs|(?<=has )an?)(?: the| an?)? stray)"
)
_PATIENCE = re.compile(
    r"(?:hang|hold) (?:on|tight)|give (?:me|us) (?:about |like )?(?:\d\d|\w+ty|fifteen|ten)\b.*"
)
_NEEDS_COVER = re.compile(r"cover|back ?fill|move[ -]?up")
_IN_RETURN = re.compile(r" and (?:\w+ ){1,2}(?:will|can|goes|rolls|is yours|got it)\b")
_IS_OUT = re.compile(r"(?:is|are|went|still) (?:down|dead|out)")
_OURS = re.compile(
    r"\b(?:we|it|she|they|ours|both|all|every\w+|truck|rig|unit|crew|driver|guy|pump|tank|\d+)s?$"
)
_HOW_TO_GET_THERE = re.compile(
    r"\b(?:where|channel|tac|talkgroup|freq\w*|address|staging|stage|directions|route|gate|entrance|report to"
    r"|command|ic|contact|fill site|hydrants?|cross street|(?:drop|dump|portable) tank|anything else)\b"
)


def weigh(scanned: list[Token]) -> Stance | None:
    tokens = in_context(scanned)
    said = [token for token in tokens if not token.is_asked]
    refusals = of(said, *_AGAINST)
    if of(said, "wait") and not of(said, "no", "unable") and not _is_patience(said):
        return "wait"
    if _proposes(tokens):
        return "offer"
    if refusals:
        return _against(said)
    if of(said, *_FOR, "could"):
        return _in_favor(tokens, said)
    if of(said, "mustering"):
        return "wait"
    if _is_a_roll_call(said):
        return _in_favor(tokens, said)
    if of(said, "unit", "resource") and not of(said, "doubt", "astray") and _is_regretted(said):
        return "no"
    if [token.plain for token in said if token.plain != "chief"] == ["sorry"]:
        return "likely no"
    limits = of(said, "limit")
    if (
        limits
        and (of(said, "only", "arrival") or _NEEDS_COVER.match(limits[-1].plain))
        and not of(said, "doubt")
    ):  # "only if you cover us"
        return "offer"
    return (
        "likely yes"
        if of(said, "unit", "arrival") and not of(tokens, "stray", "doubt", "astray", "not")
        else None
    )


def put_forward(tokens: list[Token]) -> list[Token]:
    """An offer without the units that it rules out, as in "T11 is down" and "E11, not T11"."""
    words = [token for token in tokens if token.kind not in _PADDING]
    ruled_out = {
        unit
        for pair in pairwise(words)
        for unit, other in (pair, pair[::-1])
        if unit.kind in ("unit", "resource")
        and other.kind in (*_AGAINST, "not")
        and unit.clause == other.clause
    }
    return [token for token in tokens if token not in ruled_out]


def _is_patience(said: list[Token]) -> bool:
    """After "we are on the way", "hang tight" and "give us 30 minutes" ask for no time to decide."""
    waits, verbs = of(said, "wait"), of(said, "willing", "going")
    is_after = (
        bool(verbs) and verbs[0].start < waits[0].start and not of(said, "but", "doubt", "limit", "busy")
    )
    return is_after and all(_PATIENCE.fullmatch(token.plain) for token in waits)


def in_context(tokens: list[Token]) -> list[Token]:
    """Gives each token the kind that its neighbours leave it."""
    result: list[Token] = []
    for _, group in groupby(tokens, lambda token: token.clause):
        clause = list(group)
        for at, token in enumerate(clause):
            before, after = clause[max(0, at - _REACH) : at], clause[at + 1 : at + 1 + _REACH]
            clause[at] = token._replace(kind=_kind(token, before, after))
        result += clause
    return result


def _kind(token: Token, before: list[Token], after: list[Token]) -> str:
    following = next((each.kind for each in after if each.kind not in _PADDING), "")
    if token.kind in _AGAINST and _is_supposed(before):  # "if you cannot find anyone closer"
        return "talk"
    if token.plain == "no" and after and after[0].kind in ("stray", "talk") and _is_a_noun(after[0]):
        return "not"  # "no hydrants"
    subject = next((each for each in reversed(before) if each.plain not in _HELPING_VERBS), None)
    if token.plain in ("out", "down") and of(before[-3:], *_FOR) and of(before[-1:], "unit", "resource"):
        return "talk"  # "pulling the tanker out"
    if token.kind == "busy" and subject and _IS_OUT.fullmatch(token.plain):
        return "busy" if subject.kind in ("unit", "resource") or _OURS.search(subject.plain) else "astray"
    if token.kind in (*_FOR, "could"):
        leading = next((each for each in reversed(before) if each.kind not in (*_PADDING, "doubt")), None)
        if (
            leading
            and leading.kind in ("not", "unable")
            and token.kind != "yes"
            and not _is_supposed(before[:-1])
        ):
            return "no"
        if (
            leading
            and leading.kind in _AGAINST
            and leading is before[-1]
            and leading.plain not in ("no", "negative")
        ):
            return "talk"  # "no driver available"
        is_anothers = subject and subject.kind == "stray" and not _is_with_us(token, before, after)
        if token.kind != "yes" and (is_anothers or _is_had_by_another(before)):
            return "could"  # "Ocoee is responding"
    if token.kind == "doubt" and token.plain in _SPEAKS_OF_TIME:
        is_of_arriving = following in ("going", "stray") and bool(of(after[:3], "arrival"))
        return "talk" if following in ("arrival", "people") or is_of_arriving else "doubt"
    if token.plain == "then" and not before and of(after, *_FOR):  # "Then the tanker is on the way"
        return "limit"
    if token.kind == "only" and token.plain == "just" and following not in ("letter", "unit", "resource"):
        return "talk"
    return token.kind


def _is_with_us(verb: Token, before: list[Token], after: list[Token]) -> bool:
    """Whether a name before a verb is one of the crew's: "Ruiz is taking T11", "me and Ruiz are going"."""
    words = {word for token in (*before, verb) for word in token.plain.split()}
    return bool(of(before + after, "unit") or words & {"me", "we", "us"})


def _is_had_by_another(before: list[Token]) -> bool:
    """ "Ocoee has a tanker going", "Ocoee's tanker is responding"."""
    return any(
        a.kind == "stray" and (b.plain == "has" or (a.plain.endswith("'s") and b.kind == "resource"))
        for a, b in pairwise(before)
    )


def is_a_bargain(said: list[Token]) -> bool:
    """ "Guarantee fuel and we will send it" has a condition, and no word for one."""
    return any(
        part[0].kind == "stray" and _IN_RETURN.search(" ".join(token.plain for token in part))
        for part in parts_of(said)
    )


def _is_supposed(before: list[Token]) -> bool:
    """Whether an "if" has just begun, with no more than its subject since."""
    opener = next(
        (each for each in reversed(before) if each.plain not in ("you", "they", "there is", "still")), None
    )
    return opener is not None and opener.plain == "if"


def _is_a_noun(token: Token) -> bool:
    return token.kind == "stray" or token.plain in ("eta", "page", "water", "fire", "staging", "call", "box")


def parts_of(tokens: list[Token]) -> list[list[Token]]:
    """Clauses, cut again at each "but" and "unless"."""
    parts: list[list[Token]] = []
    for token in tokens:
        if (
            not parts
            or token.clause != parts[-1][-1].clause
            or token.kind == "but"
            or token.plain == "unless"
        ):
            parts.append([])
        parts[-1].append(token)
    return parts


def _proposes(tokens: list[Token]) -> bool:
    """Whether it puts something forward in place of what was asked: another unit, or another time."""
    if of(tokens, "instead") and of(tokens, "unit", "resource") and not of(tokens, "no")[1:]:
        return True
    if not of(tokens, *_AGAINST):
        return False
    if tokens[0].kind == "yes" and of(tokens, "but") and of(tokens, "arrival") and not of(tokens, "busy"):
        return True  # "yes, but not for an hour"
    for part in parts_of(tokens):
        last = max((at for at, token in enumerate(part) if token.kind in _AGAINST), default=-1)
        rest = part[last + 1 :]
        if last >= 0 and not of(rest, "willing", "going", "could"):
            if any(token.plain.startswith("until ") for token in rest) or (
                of(rest, "arrival") and any(token.plain in ("until", "for") for token in rest)
            ):
                return True
            continue
        is_put_forward = (
            of(rest, "willing", "going", "could", "but") or part[0].is_asked or part[0].plain == "unless"
        )
        if is_put_forward and of(rest, "unit", "resource", "arrival") and not of(rest, "not"):
            return not any(token.plain == "they" for token in rest)
        if of(rest, "willing", "going", "could") and of(rest, "limit", "people"):
            return True
    return False


def _against(said: list[Token]) -> Stance | None:
    outright, reasons = of(said, "no", "unable"), of(said, "busy")
    if of(said, "yes") and (of(said, "code") or not (outright or of(said, "but"))):
        return None if of(said, "code") else "likely no"
    if of(said, *_AGAINST, "willing", "going")[-1].kind not in _AGAINST:  # "no, we can"
        return None
    if of(said, "willing", "going") and not of(said, "but") and not outright:
        return None
    if of(said, "astray") and not outright:
        return "likely no"
    if of(said, "wait") and said[-1].kind == "wait":  # "no wait"
        return None
    if any(token.plain == "yet" for token in said):
        return "wait" if reasons else None
    if of(said, "mustering") and not outright:
        return "wait"
    doubts = [token for token in of(said, "doubt") if token.start < (outright or reasons)[0].start]
    return "likely no" if doubts and not (outright and reasons) and len(of(said, *_AGAINST)) < 2 else "no"


def _in_favor(tokens: list[Token], said: list[Token]) -> Stance | None:
    is_firm = bool(of(said, *_FOR))
    if of(said, "mustering") and not of(said, "willing", "going", "code", "unit", "arrival"):
        return "wait"
    if of(said, "astray") and not of(said, "code", "unit", "resource", "people"):
        return None
    if of(said, "limit") or _has_a_catch(said):
        return "offer" if is_firm or not of(said, "doubt") else None
    if (
        of(said, "unit", "resource")
        and of(said, "not")
        and of(said, "instead", "arrival")
        and not of(said, "doubt")
    ):
        return "offer"
    if of(said, "doubt", "astray", "not", "instead", "skip", "deny") or is_a_bargain(said):
        return "likely yes"
    questions = [" ".join(token.plain for token in part) for part in parts_of(tokens) if part[0].is_asked]
    if not all(map(_HOW_TO_GET_THERE.search, questions)):
        return "likely yes"
    strays = of(said, "stray")
    if not is_firm:
        return "yes" if _is_a_roll_call(said) else "likely yes"
    verbs = of(said, "willing", "going")
    if of(said, "code", "box", "unit", "resource", "arrival") or (
        of(said, "people") and (verbs or len(strays) <= 1)
    ):
        return "yes"
    if not strays:
        return "yes" if verbs or all(token.plain != "this is" for token in said) else "likely yes"
    is_of_else = any(  # "sending prayers"
        verb.kind in _FOR and after.kind == "stray" and verb.clause == after.clause
        for verb, after in pairwise(token for token in said if token.plain not in _LEADS_TO_A_NOUN)
    )
    is_enough = len(of(said, *_FOR)) > 1 or (verbs and len(strays) <= _MOST_STRAYS and not is_of_else)
    return "yes" if is_enough else "likely yes"


def _is_a_roll_call(said: list[Token]) -> bool:
    """Whether it gives only what a yes would: "T11, 2 on board, 20 min", or "engine only"."""
    given = {token.kind for token in of(said, *_PARTICULARS)}
    if len(given | {token.kind for token in of(said, "code")}) > 1 and given & {"people", "arrival"}:
        return len(of(said, "stray")) <= bool(of(said, "unit", "code"))  # not "a tanker takes 2 people"
    bare = of(said, "unit", "resource", "code", "only", "copy")
    return bool(given & {"unit", "resource"}) and len(bare) == len(said) > 1


def _is_regretted(said: list[Token]) -> bool:
    """ "Sorry, the tanker is at the parade" and "the tender won't be back" refuse without saying no."""
    shape = " ".join(
        token.kind if token.kind in ("unit", "resource", "not", "stray") else token.plain for token in said
    )
    return bool(_REGRET.search(shape))


def _has_a_catch(said: list[Token]) -> bool:
    """Whether a "but" or an "only" brings in more than a time, or than the yes itself."""
    for at, token in enumerate(said):
        rest = [each.kind for each in said[at + 1 : at + 2 * _REACH] if each.kind not in _PADDING]
        if token.kind == "but" and not (rest and set(rest) <= {*_FOR, *_PARTICULARS, "code"}):
            return True
        beside = (
            said[max(0, at - 1) : at] + [each for each in said[at + 1 : at + 3] if each.kind != "talk"][:1]
        )
        if token.kind == "only" and not of(beside, "letter", "unit", "resource", "arrival", "people"):
            return True
    return False
