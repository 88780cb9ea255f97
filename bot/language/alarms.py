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
    r"(?:(?:go |up |straight |upgraded? |taken |raised )?(?:to|and|with|plus|through|thru|make it) "
    r"(?:a |the )?)?"
    rf"(?P<level>{_ORDINAL})(?: level|\))?"
    r"(?=$|[,.;!/\n]| (?:at|to|for|@|\d|we|i|it|please|too|now)\b| @| \d)"
)
_LEVEL_OF_A_BOX = re.compile(
    r"[,.]? (?:(?:at |to )?level (?P<after>[23]|two|three)\b(?! of| stag)"
    rf"|(?P<short>[23])a\b(?! {STREET}(?! [a-z]))|(?P<level>both|all) levels\b)"
)
# With a box in the text, a verb is enough. After an everyday one, "the second" may be a driveway or a house.
_IT = r"(?: it| this| that| us| (?:box )?[\d-]{3,9})?(?: up| straight| right)?"
_RAISES = any_of(f"(?:upgrad(?:e[ds]?|ing)|bump(?:ed)?|escalate){_IT} to, strike, transmit")
_MAY_RAISE = any_of(f"""
    (?:raise|(?<!to )go|straight|take){_IT} to, make (?:it|that|this), fill(?: out)?, including,
    all the way (?:to|through|thru), (?:send|need|want|give me|ahead with)(?= the)
""")
_OF_SOMETHING = any_of(f"{STREET}, floor, flr?, stor(?:y|ey), and [a-z]+ {STREET}")
_RAISED = re.compile(
    rf"\b(?:(?P<surely>{_RAISES})|{_MAY_RAISE}) (?:a |the )?(?P<level>{_ORDINAL})\b"
    rf"(?(surely)(?![ -]{_OF_SOMETHING})|(?=$|[,.;!\n]| \d| (?:at|for|please|too|as well|now|we|i)\b))"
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
        word = found["level"] or found[found.lastgroup or 0]
        meant = near_spellings.meant(word, ("first", "second", "third", "fourth"))
        if level := int(word[0]) if word[0].isdecimal() else _LEVELS.get(meant, 0):
            yield found.start(), found.end(), level
