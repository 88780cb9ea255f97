"""Finds what a message tells its reader to type, as a reader would, and the templates that may do so."""

import re
from dataclasses import dataclass

from bot.engine.wording import catalog
from bot.flows.commands import ROWS

_ANSWERS = ("YES", "NO", "WAIT", "ACK", "APPROVE", "DENY", "UNABLE", "GO", "START", "CODE WORD")
_PHRASES = ("IN QUARTERS", "ON SCENE", "RELEASE COVER")
_WORDS = sorted({*_ANSWERS, *_PHRASES, *(row.word.upper() for row in ROWS)}, key=len, reverse=True)
_WORD = rf"\b(?:{'|'.join(_WORDS)})\b"
_NUMBER = r"(?:\d\d-\d{4} )?"
_ARGUMENT = r"(?:ALL|ON|OFF|NOW|ETA|#?[A-Z]{0,4}\d[\d-]*|[A-Z])\b"
_COMMAND = re.compile(rf"(?:/runcard )?{_NUMBER}{_WORD}(?: {_ARGUMENT})*")

# A hint is a command after one of these words, or before one of the next, or all that follows the last.
_BIDS = r"\b(?i:reply|(?<!that )(?<!your )text|type|use|enter|test with)\b"
_DOES = r" (?:there )?(?:lists|pages|drops|says|calls off)\b"
_SHOWS = r"\b(?:like|[Tt]ext|text only|enter): "

_EXAMPLE = re.compile(rf"{_SHOWS}(.+?)\.?$")
_OR = re.compile(rf"(?:,? or (?:for [a-z ]+, )?|, )(?={_NUMBER}(?:{_WORD}|FOR))")

# What the reader makes of a hint that leaves them words to supply, or to take from another line.
_FILLED_IN = {
    r"(YES|NO) and code (\d+)": r"\1 \2",
    r"(UNABLE \d+) and its letter": r"\1 A",
    r"(YES \d+(?: [A-Z])*) with another unit": r"\1 T99",
    r"(ETA \d+) with the minutes left": r"\1",
    r"Text (.*SITREP) and then .*": r"Text: \1 14 transports today, and all units are at staging",
    r"Text this with the grid after it: (.*)": r"Text: \1, 17R MM 55 30",
    r"Text the (?:incident type, )?location, then": "Text: house fire; location: 14 Oak St\nThen",
    r"(BOX \S+) and the place": r"\1 at 14 Oak St",
    r"any two words": "Orange Possum",
    r"It could be\n(.*) \(": r"Text: \1\n",
    # Codes
    r"(?s)(YES|UNABLE|APPROVE or DENY) with the code(.*?\n)(\d+):": r"\1 \3\2",
    r"(?s)Reply again with its code(.*?\n)(\d+):": r"Reply YES \2\1",
    r"APPROVE or DENY (\d+)": r"APPROVE \1 or DENY \1",
    r"(?s)(Reply with the number.*)By text, GO needs.*": r"\1",
    r"(?s)(eply) GO\b(.*)By text, GO needs this request's code: (GO \d+)": r"\1 \3\2",
    r"By text, GO needs this request's code: ": "Text: ",
    # Numbered choices
    r"(?m)^(\d)\) .*(?=(?:\n\d\).*)*\nReply with the number)": r"Text: \1",
    r"(How many .*)Reply with the number": r"\1Text: 2\n",
    # An approval that takes more
    r"(?s)(.*)(APPROVE \d+(?:;[^\n]*)?)(.*yourself, )add: ": r"\1\2\3text: \2; ",
    r"(like: .*\n)Reply (APPROVE \d+) to page it once": r"\1Then reply \2 once",
    r"APPROVE \d+ (?:with the|to page it once)": "",
    # Patterns, which name no one thing to type
    r"(?:YES or NO and|DENY with) (?:its|the) code|SERVE and every|LIFT and its|OUT for each": "",
}
# Hints that are for somebody else.
_FOR_OTHERS = {"A coordinator": "coordinator", "The chief asks": "chief", "Ask them to": "chief"}

_WHAT_FOR = re.compile(r" (?:alone )?(?:for (?:what|the|your)|to call) .*|, (?:all or|in place) .*| \(.*")
_A_PATTERN = re.compile(r"\b(?:an?|and|with|your|or|its|name)\b|^(?:YES|SNAP$)")


@dataclass(frozen=True)
class Hint:
    text: str
    after: str = ""  # the hint that is to be typed before it
    by: str = ""  # who is to type it, if not the reader


def hints_in(message: str) -> list[Hint]:
    for told, typed in _FILLED_IN.items():
        message = re.sub(told, typed, message)
    found: list[Hint] = []
    for sentence in _sentences(message):
        by = next((who for opening, who in _FOR_OTHERS.items() if sentence.startswith(opening)), "")
        for at, text in _bidden(sentence):
            is_next = found and re.search(r"\b[Tt]hen(?: reply)? $", sentence[:at])
            found.append(Hint(text, found[-1].text if is_next else "", by))
    return list(dict.fromkeys(found))


def _sentences(message: str) -> list[str]:
    return re.split(r"\n|(?<=[.?])(?<!\b[A-Z][a-z]\.)(?<![A-Z]\.[A-Z]\.) (?=[A-Z]|\d\d-)", message)


def _bidden(sentence: str) -> list[tuple[int, str]]:
    example = _EXAMPLE.search(sentence)
    plain = sentence[: example.start()] + " like" if example else sentence
    bid = re.search(_BIDS, plain)
    words = [
        (each.start(), each[0])
        for each in _COMMAND.finditer(plain)
        if (bid and each.start() > bid.start()) or re.match(_DOES, plain[each.end() :])
    ]
    return words + [(example.start(), each) for each in _OR.split(example[1])] if example else words


def on_menu(line: str) -> list[str]:
    """The commands that a line of MENU gives whole, and not as a pattern such as "WHO and an agency"."""
    line = line.replace("ON, OFF or NOW", "ON; TEST OFF; TEST NOW").replace("LOG, INJURY or", "LOG or")
    items = (_WHAT_FOR.sub("", each) for each in re.split(r"; |, (?:or )?(?=[A-Z]{2})", line))
    return [
        each for each in items if re.match(rf"{_WORD}|BOX|NEED|TEAM", each) and not _A_PATTERN.search(each)
    ]


def hinting_templates() -> set[str]:
    """By their sources. Calls and mail are left out, since nobody types back to either."""
    hinting = re.compile(rf"{_SHOWS}|{_BIDS}[^.\n]{{0,80}}{_WORD}|{_WORD}{_DOES}|Reply (?:again )?with")
    return {
        name
        for (channel, name), source in catalog().templates.items()
        if channel in ("text", "slack") and hinting.search(re.sub(r"{%.*?%}|{{[^A-Z]*?}}", "", source))
    }
