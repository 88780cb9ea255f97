"""Which of a request's clauses hold its places."""

from dataclasses import dataclass
from typing import NamedTuple

from bot.language import sentences, staging, whereabouts
from bot.language.labels import Mark
from bot.language.passages import Passage
from bot.language.whereabouts import Spot, Sure
from bot.plans import Field


@dataclass
class Clause:
    words: Passage
    soft: bool  # only a comma or the like parts it from the clause before
    after: Field | None = None  # the labelled value that it follows
    leads_to: Mark | None = None  # the mark that it runs into, with no punctuation between


class Expects(NamedTuple):
    """What else the text holds. The more of it, the less a place must look like one."""

    asks: bool  # for help of any kind
    names_what: bool  # to send
    has_incident: bool


class Placed(NamedTuple):
    place: Passage | None
    clauses: list[Clause]  # that are left
    whole: list[Passage]  # words that go along uncut


def take_meeting(clauses: list[Clause]) -> tuple[list[Clause], Passage | None]:
    """The clauses without the place where units are to meet, and that place."""
    for at, clause in enumerate(clauses):
        meeting = staging.find_meeting(clause.words, follows_an_officer=clause.after == "officer")
        if meeting and (parts := staging.place_and_rest(meeting.after)):
            is_someones = sentences.is_officer(meeting.after)
            rest = [Clause(words, soft=False) for words in (meeting.before, parts[1]) if words]
            if not is_someones:
                return [*clauses[:at], *rest, *clauses[at + 1 :]], parts[0]
    return clauses, None


def take_place(clauses: list[Clause], expects: Expects) -> Placed:
    """The likeliest place, with the clauses on either side that are more of it."""
    if any(sentences.is_incident(clause.words) for clause in clauses):
        expects = expects._replace(has_incident=True)
    spots = [_spot(clause.words, expects) for clause in clauses]
    if not any(spots):
        return Placed(None, clauses, [])
    placed = [(at, spot) for at, spot in enumerate(spots) if spot and spot.sure >= Sure.STREET]
    if placed[1:] and sentences.corrects(placed[1][1].words.between(0, placed[1][1].words.start)):
        wrong = placed[0][0]
        others = clauses[:wrong] + clauses[wrong + 1 :]
        return Placed(None, clauses, []) if placed[2:] else take_place(others, expects)
    first = last = max(range(len(spots)), key=lambda at: _weight(spots[at], clauses[at].words))
    start = end = spots[first]
    assert start and end
    while first and (earlier := sentences.leads_on(clauses[first - 1].words, spots[first - 1], start)):
        first, start = first - 1, earlier
    for clause, spot in zip(clauses[last + 1 :], spots[last + 1 :], strict=True):
        if not (later := sentences.goes_on(end, clause.words, spot, clause.soft)):
            break
        last, end = last + 1, later
    head, tail = clauses[first].words, clauses[last].words
    before = Clause(head.between(head.start, start.words.start).trimmed(), soft=False)
    after = Clause(tail.between(end.words.end, tail.end).stripped(), False, None, clauses[last].leads_to)
    rest, whole = [each for each in (before, after) if each.words], []
    if rest and not sentences.is_cut_cleanly(before.words, start.words.through(end.words), after.words):
        # The cut may have gone through the place or through a warning, so the words go along whole.
        rest, whole = [], [(head if before.words else tail).through(tail if after.words else head)]
    return Placed(start.place.through(end.place), [*clauses[:first], *rest, *clauses[last + 1 :]], whole)


def _weight(spot: Spot | None, clause: Passage) -> int:
    """Where units are sent to, straight after they are named, outweighs any other place but an address."""
    if not spot:
        return 0
    if spot.place.plain in ("the intersection", "the corner"):  # its name is still to come
        return 1
    is_sent_there = spot.sure >= Sure.NAME and sentences.is_a_destination(clause, spot)
    is_led, is_named = spot.words.start < spot.place.start, not spot.place.typed.islower()
    tie_break = 2 * is_named + is_led if spot.sure <= Sure.NAME else 0
    return max(4 * spot.sure + tie_break, 4 * Sure.STREET + 1 if is_sent_there else 0)


def _spot(words: Passage, expects: Expects) -> Spot | None:
    if sentences.is_about_staging(words) or sentences.is_filler(words):
        return None
    if not (spot := whereabouts.find(words)):
        return None
    if expects.asks:
        return spot if spot.sure >= Sure.NAME or expects.names_what else None
    # With nothing asked for, a place in a sentence is only news.
    before, after = words.between(words.start, spot.words.start), words.between(spot.words.end, words.end)
    has_incident = expects.has_incident or sentences.is_incident(before) or sentences.is_incident(after)
    is_alone = all(sentences.is_incident(each) or sentences.is_aside(each) for each in (before, after))
    is_sure = spot.sure >= (Sure.NAME if has_incident else Sure.ADDRESS) or sentences.is_a_route(spot.place)
    return spot if is_alone and is_sure and not sentences.is_talk(spot.place) else None
