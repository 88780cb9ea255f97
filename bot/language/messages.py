"""Commands that carry a person's own words. Those may hold anything, and none of them is interpreted."""

import re

from bot.language.forms import Form, Piece, Readings, either, maybe, row, says, shape
from bot.language.pieces import ABOUT, POSITIONS, UNITS, message, reason
from bot.language.signatures import without_device
from bot.language.tidying import any_of, fold
from bot.language.utterances import Order, OrderWord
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
    + any_of("cancel, stand (?:\\w{1,12} ){0,2}down, abort, scratch, turn (?:\\w{1,12} ){0,2}(?:around|back)")
)
_NUMBERED = maybe(ABOUT)
# Three words or more: not "sitrep please", nor a promise of one.
_A_REPORT = shape(
    r"(?!(?:please|pls|to follow|coming|is|was|will|when|in \d|on|for)\b)(?=\S+\s+\S+\s+\S)(?![\s\S]*\?\W*$)"
)
# A crew's "deviate to Route 9" is a direction, and goes to dispatch as it is.
_DETOUR = any_of(
    "from, around, off, on, onto, at, via, if, when, as, left, right, north, south, east, west, the, your"
)
_DEVIATION = re.compile(
    rf"(?:to (?=(?:district|dist)\b|[^:;\n]*\b(?:task force|tf)\b))?(?!to\b|{_DETOUR}|because\b)"
    r"(?P<subject>(?:[\w.'/#-]{1,30} ){0,6}?[\w.'/#-]{1,30}?)"
    r"(?: for (?:positions? )?(?P<positions>#?\d\d?(?:(?:, ?| and )#?\d\d?){0,9}))?"
    r"(?:(?: ?[:;\n]|,? because\b|, | - )\s?(?:(?:reason:?|because) )?(?P<why>.*\w.*)|[\s.:;!]*)",
    re.DOTALL,
)


def _entry(word: OrderWord, phrases: str, words: Piece) -> Form:
    unit = row(UNITS, _NUMBERED, shape(r"(?=.)(?<=: )|(?<=:)|(?<=:\n)"))
    return Form(word, row(_NUMBERED, maybe(UNITS), says(phrases), _NUMBERED, either(row(unit, words), words)))


def _deviation(typed: str, plain: str, at: int) -> Readings:
    """What is to change, and then why. Without a reason, only a few plain words are taken for a command."""
    if found := _DEVIATION.fullmatch(plain, at):
        subject, reason = (
            typed[slice(*found.span(name))] if found[name] else "" for name in ("subject", "why")
        )
        positions = tuple(dict.fromkeys(map(int, re.findall(r"\d+", found["positions"] or ""))))
        yield len(typed), {"text": subject, "positions": positions, "reason": reason.strip()}


def _filing(word: OrderWord, phrases: str, opening: str = "") -> Form:
    """With a unit or a position. What follows must open as that filing does, or it is only talk."""
    unit = maybe(UNITS, row(shape(r"(?=#|pos)"), POSITIONS))
    words = row(shape(rf"(?={opening})"), message) if opening else maybe(message)
    return Form(word, row(_NUMBERED, maybe(UNITS), says(phrases), _NUMBERED, maybe(says("for")), unit, words))


_FORMS = [
    Form("papers", row(_NUMBERED, says("papers, paperwork, forms?"), _NUMBERED), harmless=True),
    _filing("roster", "(?:crew )?roster"),
    _filing("contacts", "emergency contacts?, contacts, next of kin"),
    _filing("estimate", "(?:cost )?estimate, rtar", r"(?s:.*(?:\$|hourly|transport|/ ?hr?\b))"),
    _filing("hours", "hours", r"(?:on |worked )?(?:\.?\d|today|yesterday)"),
    Form("waive", row(_NUMBERED, says("waive"), _NUMBERED, maybe(message))),
    Form("override", row(_NUMBERED, says("override"), _NUMBERED, maybe(message))),
    Form("deviation report", row(_NUMBERED, says("deviation report"), _NUMBERED, maybe(message))),
    Form("deviate", row(_NUMBERED, says("deviate"), _NUMBERED, _deviation)),
    Form("tell", row(_NUMBERED, says(f"{_TELL}, team(?= ?:)"), _NUMBERED, message)),
    _entry("log", "log", message),
    Form("sitrep", row(_NUMBERED, says("sitrep, sit rep, situation report"), _NUMBERED, _A_REPORT, message)),
    Form("replace", row(_NUMBERED, says("replace"), _NUMBERED, either(UNITS, POSITIONS), maybe(reason))),
    _entry("injury", f"injury, injured, {_SOMEONE_HURT}", maybe(message)),
    _entry("damage", "damage, damaged", maybe(message)),
]


def read_message(text: str) -> Order | None:
    typed = without_device(text)
    plain = fold(typed)
    other = _OTHER_SENSE.match(plain)
    shouted = other and typed[other.start("word") : other.end("word")].isupper() and not typed.isupper()
    if other and not shouted:
        return None
    return next(filter(None, (form.read(typed, plain) for form in _FORMS)), None)


def sounds_like_stopping(text: str) -> bool:
    """Too vague to stand anyone down on, and too grave to pass over in silence."""
    return bool(_STOPPING.match(fold(text)))
