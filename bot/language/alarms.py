"""Alarm levels, with the word "alarm" or, beside a box, without it."""

import re
from collections.abc import Iterator

from bot.language import near_spellings
from bot.language.boxes import Mention
from bot.language.tidying import any_of
from bot.language.vocabulary import INCIDENT, STREET

_LEVELS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "two": 2, "three": 3}
_LEVELS |= {"both": 2, "double": 2, "segunda": 2, "all": 9, "everything": 9}
_LEVELS |= {"sixth": 6, "seventh": 7, "eighth": 8, "ninth": 9, "tenth": 10, "10th": 10, "four": 4, "five": 5}
_ALARM = re.compile(
    r"\b(?:(?:thru|through) the )?(?:x?(?P<level>[a-z]{3,7}|[1-9](?:st|nd|rd|th|d)?|10th)[ -]?"
    r"(?:al[ar]{0,3}m{1,3}[sa]?|alar[a-z]?|(?:a )?larm|alam[a-z]?)"
    r"|(?:alarm|alm)(?: level)?[ :#=-]{1,3}(?P<after>[1-9]|two|three|second|2nd|third|3rd)"
    r"(?![\w-]| \w+ (?:st|rd)))(?: assignment| response| level)?\b"
)
_ORDINAL = "second|2nd|third|3rd"
HIGHER = (
    "[4-9]th|10th|fourth|fifth|sixth|seventh|eighth|ninth|tenth"  # which alone are likelier to be streets
)
_BEFORE_A_BOX = re.compile(rf"\b(?P<level>{_ORDINAL}|everything(?= on)) (?:(?:on|for) (?:the )?)?$")
_AFTER_A_BOX = re.compile(
    r"(?:[,.]? \(?| ?[/-] ?)(?:(?:1st|first) (?=and))?"
    r"(?:(?:go |up |straight |upgraded? |taken |raised )?(?:to|and|with|plus|through|thru|make it) "
    r"(?:a |the )?)?"
    rf"(?P<level>{_ORDINAL}|(?<=to the )(?:{HIGHER}|1st|first)|(?:{HIGHER})(?= level))"
    r"(?: level|\))?"
    rf"(?=$|[,.;!/\n]| (?:at|to|for|@|\d|we|i|it|please|too|now|go)\b| @| \d| - "
    rf"| {INCIDENT}| \w+ fire\b(?<!floor fire))"
)
_LEVEL_OF_A_BOX = re.compile(
    r"[,.]? (?:(?:at |to )?level (?P<after>[2-5]|two|three|four|five)\b(?! of| stag)"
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

# Cards name their levels as they like. These are the usual names, and any other needs "level" after it.
NAMED = any_of("""
    (?:full |upgraded )?still(?: and box)?, (?:full |mabas )?box, working(?: fire| still)?, general,
    all hands, code (?:\\d|red), task force
""")
_LEVEL = "(?: alarm level| level| alarm| assignment)"
_NAMED_AFTER_A_BOX = re.compile(
    rf",? (?:(?:up |upgraded? )?to (?:an? |the )?(?P<led>{NAMED})"
    rf"(?:{_LEVEL}|(?= ?(?:$|[^\w ])| (?:at|for|\d)))"
    rf"|(?:up )?to (?:the )?(?!(?:{_ORDINAL}|{HIGHER}|1st|first)\b)"
    r"(?P<any>[a-z]+(?: [a-z]+| \d)??) (?:alarm )?level\b(?! of)"
    rf"|(?:at (?:the )?)?(?P<bare>{NAMED}(?={_LEVEL})|full still|all hands){_LEVEL}?)"
)
_NAMED_BEFORE_A_BOX = re.compile(
    rf"\b(?P<bare>(?:still|general)(?= alarm)|full still|all hands){_LEVEL}? (?:on|for) $"
)


def find_named(plain: str, boxes: list[Mention]) -> tuple[int, int, str] | None:
    """Where a level's name starts and ends beside the box, and the name."""
    for box in boxes[:2]:
        before = _NAMED_BEFORE_A_BOX.search(plain, max(0, box.start - 30), box.start)
        if found := _NAMED_AFTER_A_BOX.match(plain, box.end) or before:
            name = found[found.lastgroup or 0]
            # "A working fire" says what is burning, too, and so stays in the text.
            return found.start(), found.start() if found[0].endswith("fire") else found.end(), name
    return None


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
        if level := _LEVELS.get(meant) or (int(word[0]) if word[0].isdecimal() else 0):
            yield found.start(), found.end(), level
