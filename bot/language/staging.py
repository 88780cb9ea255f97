"""Where units are to gather, in the words that people use for it besides its label."""

import re
from typing import NamedTuple

from bot.language import whereabouts
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import RANK

_WHO = any_of("""
    them, em, 'em, they, it, units, crews?, everyone, everybody, apparatus, companies, trucks, resources,
    y'all, guys, all
""")
_BIDS = (
    rf"(?:(?:and|then|have|tell|all|responding|incoming|the) ){{0,3}}{_WHO} "
    r"(?:(?:can|should|will|are|need) )?(?:to )?"
)
_GATHERS = any_of(
    "meet, assemble, muster, rally, rendezvous, gather, check in, line up, pull in, pull up, stage"
)
# These are as often nouns, so they count only where a verb would stand.
_STOPS = any_of("park, base, hold, wait, set up, sit, stop, stand ?by, report, rpt")
_WITH_WHOM = (
    rf"(?: (?:up|with|me|us|them|em|over|there|first|out|short|way|well|back|{RANK}(?: \w+)?)){{0,3}}"
)
_AT = r"(?: (?:at|on|in|by)\b| ?[@:]|(?= (?:behind|across|next to|outside|near)\b))"
_MEETING = re.compile(
    rf"\b(?:{_BIDS}|(?:i|we)(?:'ll| will) )?(?:{_GATHERS}{_WITH_WHOM}{_AT}|(?:report|rpt) to\b:?)"
    rf"|(?:^|\b{_BIDS}|\b(?:and|then) |\b(?=base ?@|report at)){_STOPS}{_WITH_WHOM}{_AT}"
    rf"|\b{_BIDS}(?:come|go|goes|head|proceed)(?: in| straight)? to\b"
    rf"|\bsend {_WHO} to(?= .{{3,60}} first\b)"
    rf"|\b(?:direct {_WHO} to|(?:keep|hold|put|park|have|want) {_WHO} at)\b"
    r"|\b(?:meeting|assembly|rendezvous|check-?in) (?:place|point|spot|area|location)(?: is| will be|:)?"
    r"(?: at)?"
)
_ONLY_LINKS = re.compile(r"(?:(?:is |are )?(?:going to|gonna|will|to|should) be )(?:at |@ ?)?")


class Meeting(NamedTuple):
    before: Passage
    after: Passage


def find_meeting(clause: Passage, *, follows_an_officer: bool) -> Meeting | None:
    """As in "have them wait at the boat ramp"."""
    found = _MEETING.search(clause.plain) or (follows_an_officer and re.match("at (?![(\\d])", clause.plain))
    if not found or not clause[found.end() :].stripped():
        return None
    return Meeting(clause[: found.start()].trimmed(), clause[found.end() :].stripped())


def place_and_rest(words: Passage) -> tuple[Passage, Passage] | None:
    """The place that these words open with, and what runs on. Where it ends in doubt, they overlap."""
    words = words.after(_ONLY_LINKS)
    if not (ends := whereabouts.ends_of_first(words)):
        return None
    surely, at_most = ends
    return words[:at_most].trimmed(), words[surely:].stripped()
