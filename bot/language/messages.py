"""Commands that carry a person's own words. Those may hold anything, and none of them is interpreted."""

import re

from bot.language.forms import Form, Piece, either, maybe, row, says, shape
from bot.language.pieces import ABOUT, UNITS, message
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
_NUMBERED = maybe(ABOUT)


def _entry(word: OrderWord, phrases: str, words: Piece) -> Form:
    unit = row(UNITS, _NUMBERED, shape(r"(?=.)(?<=: )|(?<=:)|(?<=:\n)"))
    return Form(word, row(_NUMBERED, maybe(UNITS), says(phrases), _NUMBERED, either(row(unit, words), words)))


_FORMS = [
    Form("tell", row(_NUMBERED, says(f"{_TELL}, team(?= ?:)"), _NUMBERED, message)),
    _entry("log", "log", message),
    _entry("injury", "injury, injured", maybe(message)),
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
