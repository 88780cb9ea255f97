"""Alarm levels, with the word "alarm" or, beside a box, without it."""

import re
from collections.abc import Iterator

from bot.language import near_spellings
from bot.language.boxes import Mention

_LEVELS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "two": 2, "three": 3}
_LEVELS |= {"both": 2, "double": 2, "all": 9, "everything": 9}
_ALARM = re.compile(
    r"\b(?:(?P<level>[a-z]{3,7}|[1-9](?:st|nd|rd|th|d)?)[ -]?(?:al[ar]{0,3}ms?|alar[a-z]?|larm|alam[a-z]?)"
    r"|(?:alarm|alm)(?: level)?[ :#=-]{1,3}(?P<after>[1-9]|two|three|second|2nd|third|3rd)"
    r"(?![\w-]| \w+ (?:st|rd)))(?: assignment| response| level)?\b"
)
_ORDINAL = "second|2nd|third|3rd"
_BEFORE_A_BOX = re.compile(rf"\b(?P<level>{_ORDINAL}|everything(?= on)) (?:(?:on|for) )?$")
_AFTER_A_BOX = re.compile(
    r"(?:[,.]? | ?[/-] ?)(?:(?:go |up |straight |upgraded? )?(?:to|and|with|plus|through|thru|make it) "
    r"(?:a |the )?)?"
    rf"(?P<level>{_ORDINAL})(?=$|[,.;!/\n]| (?:at|to|for|@|\d|we|i|it|please|too|now)\b| @| \d)"
)


def find_alarms(plain: str, boxes: list[Mention]) -> Iterator[tuple[int, int, int]]:
    """Where each starts and ends, and its level."""
    named = list(_ALARM.finditer(plain))
    for box in boxes[:2]:
        before = _BEFORE_A_BOX.search(plain, max(0, box.start - 15), box.start)
        named += filter(None, [before or _AFTER_A_BOX.match(plain, box.end)])
    for found in named:
        word = found["level"] or found["after"]
        meant = near_spellings.meant(word, ("first", "second", "third", "fourth"))
        if level := int(word[0]) if word[0].isdecimal() else _LEVELS.get(meant, 0):
            yield found.start(), found.end(), level
