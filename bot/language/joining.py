"""A wish to be listed, in the sender's own words."""

import re
from dataclasses import dataclass

from bot.language.gsm import fold

_LONGEST = 300  # characters
_LONGEST_NAME = 40

_ASKS = re.compile(
    r"(?i)^\W*(?:(?:hi|hello|hey|please|pls|yes|ok)\W+)*"
    r"(?:join(?:ing)?|jion|enroll?|register|subscribe|sign[ -]?up)\b"
    r"|\b(?:(?:like|wants?|need|wish|trying|asking|request(?:ing)?) to|wanna|(?:can|may|do) i|let me|please)"
    r" (?:join|sign up|enroll?|register|be (?:added|listed|signed up))\b"
    r"|\b(?:sign me up|(?:add|enroll?|register|list) me|add (?:my|this) (?:number|phone|cell)|put me on)\b"
)
_END = r"(?=\s*(?:[;,\n(]|\.\s*$|(?<=\w{5})\.\s|$)| (?:with|from|of|at|as|and|for|role)\b)"
_NAME = re.compile(
    r"(?i)\b(?:(?:my )?name(?: is|'s|d\b| ?[:=-]|\b)|this is|it's|call me)"
    rf"\s*(?P<name>[^;,\n]+?){_END}"
    rf"|\b(?:i am|i'?m) (?!(?:an?|the|with|from|at|on|trying|asking|new)\b)(?P<self>[^;,\n]+?){_END}"
)
_RANK = r"(?:assistant|asst\.?|deputy|battalion|batt\.?|district|division) chief"
_ROLE = re.compile(
    r"(?i)(?P<label>\b(?:as|role ?[:=]?|i am|i'?m) +(?:an? |the |their |its )?(?:new )?)?\b(?:"
    r"(?P<officer>duty(?: off?icer| chief)?|shift (?:commander|officer)|on[ -]call(?: officer)?|officer"
    rf"|{_RANK}|firefighter|member|(?(label)(?:captain|lieutenant|volunteer)|(?!)))"
    r"|(?P<chief>(?:fire )?ch(?:ie|ei)f)|(?P<dispatcher>dispatcher|(?(label)dispatch|(?!)))"
    r"|(?P<other>(?:(?:county|regional|state) )?coordinator|admin(?:istrator)?))\b"
)
_APART = re.compile(
    r"(?i)[;,:\n!?]|(?<=\w{4})\.(?:\s|$)| - "
    r"|\b(?:hi|hello|hey|please|pls|thanks?(?: you)?|i'?d|i would|i am|i'?m|i|how|as an?|as|with|from|for|to"
    r"|me|runcard|agency|(?:the )?(?:paging |page |call )?(?:list|pages|texts|alerts))\b"
)


@dataclass(frozen=True)
class Joining:
    pieces: tuple[str, ...] = ()  # one of which names the agency; what is left may be the sender's name
    role: str = ""  # chief, officer, dispatcher, or other
    name: str = ""
    is_formal: bool = False  # it labels a role or a name, which "join Apopka at the gate" does not


def read_joining(text: str) -> Joining | None:
    text = fold(text[:_LONGEST])
    if not _ASKS.search(text):
        return None
    text, name, role = _ASKS.sub(";", text), "", ""
    if named := _NAME.search(text):
        name, text = named["name"] or named["self"], _without(text, named)
    # "Chief Doe" is a name, unless nothing else says what they are.
    if found := max(_ROLE.finditer(text), key=lambda each: bool(each["label"]), default=None):
        role, text = found.lastgroup or "", _without(text, found)
    elif found := _ROLE.match(name):
        role = found.lastgroup or ""
    is_formal = (found and found.string != name and found["label"]) or (named and "name" in named[0].lower())
    pieces = (piece.strip(" .-\"'") for piece in _APART.split(text))
    return Joining(tuple(filter(None, pieces)), role, plain_name(name), bool(is_formal))


def plain_name(typed: str) -> str:
    """A stranger's words are put before a chief, so they may hold no link, phone or reply code."""
    kept = re.sub(r"\S*(?://|@|www\.)\S*|\d{3,}|[^\w .'-]|_", " ", typed)
    kept = re.sub(r"\.(?=\w\w)", ". ", kept)
    return " ".join(kept.split())[:_LONGEST_NAME].strip(" .-'")


def _without(text: str, found: re.Match[str]) -> str:
    return f"{text[: found.start()]};{text[found.end() :]}"
