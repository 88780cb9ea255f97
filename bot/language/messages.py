"""The wordings of commands that carry a person's own words, which may hold anything."""

import re
from collections.abc import Sequence

from bot.language.arguments import Arguments
from bot.language.forms import (
    Form,
    Piece,
    Readings,
    Syntax,
    either,
    first_fit,
    maybe,
    row,
    says,
    shape,
    shared,
)
from bot.language.pieces import ABOUT, POSITIONS, POSITIONS_BEFORE_FIGURE, UNITS, message, reason
from bot.language.signatures import without_device
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import INCIDENT, STREET

_TEAM = "(?:the )?(?:team|everyone|all units)"
_TELL = f"tell {_TEAM}(?= ?[:,-]), tell (?:the )?team(?! leader), tell all(?= ?:), tell(?! (?:me|us)\\b)"
# How some requests and some talk begin. A lost request is worse than a line missing from the log.
_OTHER_SENSE = re.compile(
    r"\W*(?P<box>box \S{1,12} )?(?P<word>log|injur(?:y|ed)|damaged?) "
    + any_of(f"""
        (?<=log )(?:cabin|home|house|truck|pile|yard) (?:on )?(?:{INCIDENT}|{STREET}),
        (?<=log )(?:in|on|off|out)\\W*$, (?<=injury )(?:accident|crash|wreck|collision|mva|mvc),
        (?<=damage )assessment, (?(box).*[;.,\\n] ?go\\W*$|(?!))
    """),
    re.DOTALL,
)
_SOMEONE_HURT = r"(?:firefighter|ff|crew ?member) (?:is )?(?:injured|hurt)(?!(?s:.*)\b(?:box|need|go)\b)"
_STOPPING = re.compile(
    r"\W{0,3}(?:(?:please|you can|we can) )?"
    + any_of(
        r"""
        cancel, stand (?:\w{1,12} ){0,2}down, abort, scratch,
        turn (?:\w{1,12} ){0,2}(?:around|back)(?!,? (?:at|and|go to|use|come|take)\b)
    """
    )
)
_SENDING_HOME = re.compile(
    r"\b(?:every(?:one|body)|all (?:units|crews|companies)|y'?all|you (?:all|guys)) (?:can|may) (?:all )?"
    r"(?:(?:go|head)(?: on| back)? home|go (?:back )?in service|stand down|return to quarters)"
)
_WANTING = re.compile(
    r"\b(?:needs?|want|request(?:ing)?|send|dispatch|notify|call|page|start|find|"
    r"get (?:me|us|an?|\d+|the|some)|"
    r"(?:can|could) (?:i|we) (?:get|have)|give (?:me|us)|more|another|additional|release|cancel)\b"
    r"(?! (?:you|them|(?:all |the )?(?:incoming )?(?:units|crews)|everyone|everybody|to)\b)"
)
_ASKING = re.compile(
    r"(?:^|[,.;!] |\b(?:we|i) )(?:need|request(?:ing)?)\b(?! (?:to|it|cover|back ?fill|\w+ min))"
    r"|\b(?:send|get|give) (?:me|us)\b(?! \w+ min| a (?:min|sec|few))"
    r"|\b(?:can|could) (?:i|we) (?:get|have)\b|^send\b(?! (?:the|your|that) )"
)
_LEADING_NUMBER = re.compile(r"\W{0,3}(?:(?i:mission|re)\W{1,3})?(\d\d-\d{4})\b(?!-)")
_NUMBERED = maybe(ABOUT)
_OPENING, _BY_A_UNIT = shared(_NUMBERED), shared(row(_NUMBERED, maybe(UNITS)))
# Three words or more: not "sitrep please", nor a promise of one.
_A_REPORT = shape(
    r"(?!(?:please|pls|to follow|coming|is|was|will|when|in \d|on|for)\b)(?=\S+\s+\S+\s+\S)(?![\s\S]*\?\W*$)"
)
# A crew's "deviate to Route 9" is a direction, and goes to dispatch as it is.
_DETOUR = any_of(
    "from, around, off, on, onto, at, via, if, when, as, left, right, north, south, east, west, the, your"
)
_FOR_A_POSITION = r"[^:;\n]{1,80} for #?\d\d?(?: ?:|$)"  # so North Collier is a department
_DEVIATION = re.compile(
    rf"(?:to (?=(?:district|dist)\b|[^:;\n]*\b(?:task force|tf)\b))?"
    rf"(?!to\b|(?!{_FOR_A_POSITION}){_DETOUR}|because\b)"
    r"(?P<subject>(?:[\w.'/#-]{1,30} ){0,6}?[\w.'/#-]{1,30}?)"
    r"(?: for (?:positions? )?(?P<positions>#?\d\d?(?:(?:, ?| and )#?\d\d?){0,9}))?"
    r"(?:(?: ?[:;\n]|,? because\b|, | - )\s?(?:(?:reason:?|because) )?(?P<why>.*\w.*)|[\s.:;!]*)",
    re.DOTALL,
)


def quoting(phrases: str, *pieces: Piece, harmless: bool = False) -> list[Form]:
    """One of the phrases and then the pieces, of which the last is usually `message`."""
    return [Form(row(_OPENING, says(phrases), _NUMBERED, *pieces), harmless, quotes=True)]


def _by_a_unit(phrases: str, *pieces: Piece) -> list[Form]:
    return [Form(row(_BY_A_UNIT, says(phrases), _NUMBERED, *pieces), quotes=True)]


def _entry(phrases: str, words: Piece) -> list[Form]:
    unit = row(UNITS, _NUMBERED, shape(r"(?=.)(?<=: )|(?<=:)|(?<=:\n)"))
    return _by_a_unit(phrases, either(row(unit, words), words))


def _deviation(typed: str, plain: str, at: int) -> Readings:
    """What is to change, and then why. Without a reason, only a few plain words are taken for a command."""
    if found := _DEVIATION.fullmatch(plain, at):
        subject, reason = (
            typed[slice(*found.span(name))] if found[name] else "" for name in ("subject", "why")
        )
        positions = tuple(dict.fromkeys(map(int, re.findall(r"\d+", found["positions"] or ""))))
        yield len(typed), {"text": subject, "positions": positions, "reason": reason.strip()}


def _filing(phrases: str, opening: str = "") -> list[Form]:
    """With a unit or a position. What follows must open as that filing does, or it is only talk."""
    unit = maybe(UNITS, row(shape(r"(?=#|pos)"), POSITIONS_BEFORE_FIGURE))
    words = row(shape(rf"(?={opening})"), message) if opening else maybe(message)
    return _by_a_unit(phrases, maybe(says("for")), unit, words)


PAPERS = quoting("papers, paperwork, forms?", harmless=True)
ROSTER = _filing("(?:crew )?roster")
CONTACTS = _filing("emergency contacts?, contacts, next of kin")
ESTIMATE = _filing(
    "(?:cost )?estimate, rtar",
    r"(?!\d\d?[,:]? [$\d])(?s:.*(?:\$|hourly|transport|(?:/ ?|per )h(?:r|our)?\b))",
)
HOURS = _filing("hours", r"(?:on |worked )?(?:\.?\d|today|yesterday)")
DEVIATE = quoting("deviate", _deviation)
TELL = quoting(f"{_TELL}, team(?= ?:)", message)
LOG = _entry("log", message)
SITREP = quoting("sitrep, sit rep, situation report", _A_REPORT, message)
REPLACE = quoting("replace", either(UNITS, POSITIONS), maybe(reason))
INJURY = _entry(f"injury, injured, {_SOMEONE_HURT}", maybe(message))
DAMAGE = _entry("damage, damaged", maybe(message))


def read_message(text: str, commands: Sequence[Syntax]) -> Arguments | None:
    typed = without_device(text)
    plain = fold(typed)
    other = _OTHER_SENSE.match(plain)
    shouted = other and typed[other.start("word") : other.end("word")].isupper() and not typed.isupper()
    if other and not shouted:
        return None
    return first_fit(commands, typed, plain, quotes=True)


def sounds_like_stopping(text: str) -> bool:
    """Too vague to stand anyone down on, and too grave to pass over in silence."""
    return bool(_STOPPING.match(plain := fold(text)) or _SENDING_HOME.search(plain))


def wants_something(text: str) -> bool:
    """Whether it may ask for something to be sent or done, other than by the units that are coming."""
    return bool(_WANTING.search(fold(text)))


def asks_outright(text: str) -> bool:
    """Whether the units that it names are wanted, rather than offered or spoken of."""
    return bool(_ASKING.search(fold(text)))


def leading_number(text: str) -> str:
    return found[1] if (found := _LEADING_NUMBER.match(text)) else ""
