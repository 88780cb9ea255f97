"""How long a wait an agency asks for."""

import re

from bot.language.numerals import NUMBER_WORD, number

_COUNT = rf"(?:\d\d? ?(?:-|to|or) ?)?(?P<count>\d\d?|{NUMBER_WORD})"  # of a range, the longer
_FORMS = [
    re.compile(form)
    for form in (
        rf"\b{_COUNT} ?(?:more )?(?:m|mins?|minutes?|mikes|(?P<hours>h|hrs?|hours?))\b(?! ago| out| away)",
        r"\b(?:(?:wait|standby)\W+(?:\d{3,5}\W+)?|(?:give (?:me|us)|need) )(?:for |about |like |another )?"
        rf"(?!one\b|10-4\b){_COUNT}\b(?! ?(?:sec|more (?!time)|guy|m[ae]n|people|driver))",
    )
]


def minutes_asked(plain: str) -> int | None:
    found = next(filter(None, (form.search(plain) for form in _FORMS)), None)
    return number(found["count"]) * (60 if found.groupdict().get("hours") else 1) if found else None
