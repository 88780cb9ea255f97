"""A committed unit's new arrival time or head count: "ETA 50", "E24 is down to a crew of 2"."""

import re
from dataclasses import dataclass
from itertools import groupby, takewhile

from bot.language.reports import read_report
from bot.language.shorthand import spell
from bot.language.signatures import unsigned
from bot.language.tidying import tidy
from bot.language.tokens import Lexicon, Token, arrival_in, head_counts, of, units_in

_LEXICON = Lexicon(
    {
        "filler": """
            we, i, our, my, is, are, am, has, have, got, will, be, now, new, updated?, revised, correction,
            make that, only, just, an?, the, and, sorry, chief, fyi, out, to staging, (?:down|up) to
        """,
        "delay": """
            (?:running |a (?:bit|little) )+(?:late|behind), delayed, (?:stuck in |held up in |heavy )?traffic
        """,
    }
)
_OF_A_REVISION = {"filler", "delay", "unit", "people", "arrival"}
_BARE_COUNT = re.compile(r"\b(?:down|up) to (?=[1-9]\s*(?:$|[,.;]|now\b))")
_MORE_HANDS = re.compile(r"^(?:yes\W+)?(.*?)\b(?:got|ha(?:ve|s)) (?=[1-9]\s*(?:$|[,.;!]|now\b))")
# On a fireground "10 minutes" and "we have 2 people" may be about anything.
_OF_THE_TIME = re.compile(r"\beta\b|\bmin\w* out\b")
_OF_THE_CREW = re.compile(r"\b(?:crew|staff\w*|head ?count|down to|only\b.*\b(?:on ?board|aboard))\b")


@dataclass(frozen=True)
class Revision:
    units: tuple[str, ...]
    people: int | None
    eta: int | None
    arrival: tuple[int, int] | None
    says_more: bool


def read_revision(text: str, is_of_the_crew: bool = False) -> Revision | None:
    """It must open the text, since after other words it may be somebody else's time.

    `is_of_the_crew`: a head count is awaited, so any count of people is one.
    """
    plain = _BARE_COUNT.sub("crew of ", spell(unsigned(tidy(text))).plain)
    if is_of_the_crew:
        plain = _MORE_HANDS.sub(r"\1crew of ", plain)
    clauses = (list(group) for _, group in groupby(_LEXICON.scan(plain), lambda token: token.clause))
    tokens = [token for clause in takewhile(_is_plain, clauses) for token in clause]
    if not of(tokens, "people", "arrival") or "?" in plain:
        return None
    said, rest = plain[: tokens[-1].end], plain[tokens[-1].end :].strip(" ,.;:!-\n")
    counts, (eta, arrival) = head_counts(tokens), arrival_in(tokens)
    has_a_time, other = eta is not None or arrival is not None, read_report(rest) if rest else None
    doubts = (
        is_of_the_crew and re.search(r"\bwill\b", said),  # they are not there yet
        other and (other.trouble or other.progress),
        counts and (len(counts) > 1 or not counts[0] or not (is_of_the_crew or _OF_THE_CREW.search(said))),
        of(tokens, "arrival") and not (has_a_time and _OF_THE_TIME.search(said)),
        len(of(tokens, "arrival")) > 1,
    )
    if any(doubts):
        return None
    says_more = bool(rest or of(tokens, "delay"))
    return Revision(units_in(tokens), max(counts, default=None), eta, arrival, says_more)


def _is_plain(clause: list[Token]) -> bool:
    return all(token.kind in _OF_A_REVISION and not token.is_asked for token in clause)
