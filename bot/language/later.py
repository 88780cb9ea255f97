"""A later time to report, where it is given without its label: "report to the school tomorrow at 0700"."""

import re
from collections.abc import Callable
from itertools import islice

from bot.language.tidying import fold
from bot.language.utterances import Request, Utterance
from bot.plans import Field

_CLOCK = r"(?:(?:[01]\d|2[0-3])[0-5]\d|\d\d?:\d\d)(?: ?(?:h|hrs?|hours|[ap]m))?|\d\d? ?[ap]m"
_AT = rf"(?:at |by |@ ?)?(?:{_CLOCK})"
_WEEKDAY = r"(?:mon|tues|wednes|thurs|fri|satur|sun)day"
_DAY = rf"(?:tomorrow|today|tonight|(?:on )?{_WEEKDAY}|(?:on )?(?:0?[1-9]|1[0-2])/[0-3]?\d)"
_PART = r" (?:morning|afternoon|evening|night)"
_WHEN = re.compile(
    r"(?:(?:^|(?<=[;\n])) ?(?P<alone>)|,? )"
    r"(?:(?:needed|wanted|(?:to )?(?:report|arrive)|starting|be there) )?"
    rf"(?:for |by )?(?P<when>{_DAY}(?:{_PART})?,? {_AT}|{_AT},? {_DAY}(?:{_PART})?"
    rf"|(?:tomorrow|(?:on |(?<=for )){_WEEKDAY})(?:{_PART})?|in (?:[3-9]|\d\d) (?:hours|hrs))"
    r"(?=\s*(?:$|[;\n,.])| (?:for|to|need|box|go)\b)"
)
_WHEN_OR_CLOCK = re.compile(_WHEN.pattern.replace("(?P<when>", f"(?P<when>at (?:{_CLOCK})|"))
_MOST = 3  # times that are tried, since each means reading the text again
_BARE = re.compile(rf"(?:^|; |\b(?:at|by) |\b(?=tomorrow))((?:tomorrow (?:at )?)?(?:{_CLOCK}))(?=$|;)")


def lift(
    field: Field, lifted: dict[Field, str], text: str, read: Callable[[str], Utterance], is_due: bool
) -> tuple[dict[Field, str], str]:
    """Moves the time to its field. It must follow what is wanted or where to report, and name a day
    unless one `is_due` in this mode.

    "Landfall tomorrow at 0700" says when the storm is due, and no unit waits for that.
    """
    if field in lifted:
        return lifted, text
    staging, when = lifted.get("staging", ""), _WHEN_OR_CLOCK if is_due else _WHEN
    if found := when.search(fold(staging)):
        return lifted | {field: _time(staging, found), "staging": _without(staging, found)}, text
    for found in islice(when.finditer(plain := fold(text)), _MOST):
        if isinstance(request := read(rest := _without(text, found)), Request):
            heads = [fold(request.fields.get(name, "")) for name in ("box", "needs", "staging")]
            follows = plain[: found.start()].endswith(tuple(filter(None, heads)))
            if follows or (any(heads) and found["alone"] is not None):
                return lifted | {field: _time(text, found)}, rest
    return lifted, text


def bare_clock(words: str) -> str:
    """A time of day that ends some words. It may be a road's number or a forecast, so it is only queried."""
    return found[1] if (found := _BARE.search(fold(words))) else ""


def _time(text: str, found: re.Match[str]) -> str:
    return re.sub(r"(?i)\bby ", "", text[slice(*found.span("when"))])


def _without(text: str, found: re.Match[str]) -> str:
    return text[: found.start()] + text[found.end() :]
