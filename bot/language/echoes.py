"""Our own texts, forwarded or pasted back. They hold boxes, places and answers, and must do nothing."""

import re

from bot.language.tidying import any_of, fold

_ANSWER_FORM = re.compile(r"\b(?:yes|no|ack|approve|deny) (\d{3,5})\b")
_ASKED_FOR = any_of("yes, no, wait, unable, ack, approve, deny, go, new, same, skip")
_PROMPT = re.compile(rf"\breply:? \W?{_ASKED_FOR}")
# Said to a phone, and so in small letters: "Reply yes 482 tanker 11".
_DICTATED = re.compile(r"\A(?:[Hh]ey \w+,? )?[Rr]eply (?=(?:yes|no) \d{3,5},? (?!(?:or|to|if|for)\b)\w)")
_FORWARD = re.compile(r"\W{0,12}(?:fwd?:|(?:begin )?forwarded message)|>")

# These are matched as we write them. A chief who types MUTUAL AID in capitals types BOX in them too.
_TAG = any_of("""
    ORDERS, UNFILLED, FILLED, SHORT, SENT, PAGING, CALLED OFF, NOTICE, NOTE, NOTED, UPDATE, OFFER, OFFERED,
    TO FOLLOW, TIME LIMIT, NO ANSWER, VALID, APPROVAL
""")
# People type some of these too, so they count only in our exact heading.
_WORD_TAG = any_of("RELEASED, CLOSED, TEAM, MESSAGE, CHECK, OVERDUE, EXTENSION, RELIEF, INJURY, DAMAGE")
_MISSION = r"Mission \d\d-\d{4}"
_HEADING = rf"\b{_WORD_TAG} (?:Box (?:[A-Z]{{1,15}} )?[\w./-]{{1,20}}(?: [A-Z])?|{_MISSION})[:,]"
_OPENING = re.compile(rf"\W{{0,3}}{_HEADING}")
_MARKERS = [
    _HEADING,
    rf"\b{_TAG}.{{0,30}}\b(?:Box \w|{_MISSION})",
    rf"\b(?:MUTUAL AID|STATUS) (?:Box [\w ,-]{{1,40}}|{_MISSION}[\w ,-]{{0,30}}):\s",
    r"\b(?:READ-BACK|DO NOT RESPOND|NOT SENT:|NOT VALID:|USE THE RADIO:|NOTICE:)",
    r"\b(?:Nothing changed|Nobody was paged|You can text:|Committed to (?:Box|Mission))",
    r"\b(?:[Tt]ext|Reply|number,|it|thread,?)(?: \w{1,7}){0,2} (?:like|only): ",  # an example of what to text
    r"\blike: (?:\d\d-\d{4} )?[A-Z]{2}",  # an example of a command
    r"\b(?:Box|Mission) [^\n]{1,80}:\n[^\n]{1,60}: "
    r"(?:committed|said no|stood down|waiting|no answer|offer|not |passed)",
]
_OURS = re.compile("|".join(_MARKERS))


def is_echo(text: str) -> bool:
    plain = fold(_DICTATED.sub("", text))
    return bool(_PROMPT.search(plain) or _FORWARD.match(plain) or _OURS.search(text))


def opens_as_ours(text: str) -> bool:
    """Tells our "INJURY Box 5-001: ..." from a report that only quotes us."""
    return bool(_OPENING.match(text))


def code_in(text: str) -> str:
    """The code that an echo asks for, if it asks for just one."""
    codes = set(_ANSWER_FORM.findall(fold(text)))
    return codes.pop() if len(codes) == 1 else ""
