"""Alarm levels, with the word "alarm" or, beside a box, without it."""

import re
from collections.abc import Iterator

from bot.language import near_spellings
from bot.language.boxes import Mention
from bot.language.tidying import any_of
from bot.language.vocabulary import STREET

_LEVELS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "two": 2, "three": 3}
_LEVELS |= {"both": 2, "double": 2, "segunda": 2, "all": 9, "everything": 9}
_ALARM = re.compile(
    r"\b(?:x?(?P<level>[a-z]{3,7}|[1-9](?:st|nd|rd|th|d)?)[ -]?"
    r"(?:al[ar]{0,3}m{1,3}[sa]?|alar[a-z]?|(?:a )?larm|alam[a-z]?)"
    r"|(?:alarm|alm)(?: level)?[ :#=-]{1,3}(?P<after>[1-9]|two|three|second|2nd|third|3rd)"
    r"(?![\w-]| \w+ (?:st|rd)))(?: assignment| response| level)?\b"
)
_ORDINAL = "second|2nd|third|3rd"
_BEFORE_A_BOX = re.compile(rf"\b(?P<level>{_ORDINAL}|everything(?= on)) (?:(?:on|for) (?:the )?)?$")
_AFTER_A_BOX = re.compile(
    r"(?:[,.]? \(?| ?[/-] ?)(?:(?:1st|first) (?=and))?"
    r"(?:(?:go |up |straight |upgraded? )?(?:to|and|with|plus|through|thru|make it) "
    r"(?:a |the )?)?"
    rf"(?P<level>{_ORDINAL})(?: level|\))?"
    r"(?=$|[,.;!/\n]| (?:at|to|for|@|\d|we|i|it|please|too|now)\b| @| \d)"
)
_LEVEL_OF_A_BOX = re.compile(
    r"[,.]? (?:(?:at |to )?level (?P<after>[23]|two|three)\b(?! of)|(?P<level>both|all) levels\b)"
)
# With a box in the text, a verb of raising is enough: "bump it to a 2nd", "strike the second".
_RAISES = any_of(
    "upgrade[ds]?, upgrading, bump(?:ed)?, raise, escalate, (?<!to )go, straight, take(?= it| this)"
)
_STRIKES = any_of(
    "make (?:it|that|this), strike, transmit, fill(?: out)?, including, all the way (?:to|through|thru)"
)
_SENDS = rf"(?:send|need|want|give me|ahead with)(?= the (?:{_ORDINAL})(?: too| as well)?(?:$|[,.;!]))"
_OF_SOMETHING = any_of(
    f"{STREET}, floor, flr?, stor(?:y|ey), level, deck, gate, entrance, door, and [a-z]+ {STREET}"
)
_RAISED = re.compile(
    rf"\b(?:{_RAISES}(?: it| this| that| us| (?:box )?[\d-]{{3,9}})?(?: up| straight| right)? to"
    rf"|{_STRIKES}|{_SENDS}) (?:a |the )?(?P<level>{_ORDINAL})\b(?![ -]{_OF_SOMETHING})"
)


def find_alarms(plain: str, boxes: list[Mention]) -> Iterator[tuple[int, int, int]]:
    """Where each starts and ends, and its level."""
    named = list(_ALARM.finditer(plain))
    for box in boxes[:2]:
        before = _BEFORE_A_BOX.search(plain, max(0, box.start - 15), box.start)
        after = _AFTER_A_BOX.match(plain, box.end) or _LEVEL_OF_A_BOX.match(plain, box.end)
        named += filter(None, [before or after])
    raised = _RAISED.search(plain) if boxes else None
    if raised and not any(each.start() < raised.end() <= each.end() for each in named):
        named.append(raised)
    for found in named:
        word = found["level"] or found["after"]
        meant = near_spellings.meant(word, ("first", "second", "third", "fourth"))
        if level := int(word[0]) if word[0].isdecimal() else _LEVELS.get(meant, 0):
            yield found.start(), found.end(), level
