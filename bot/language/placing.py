"""Which of the tagger's phrases a request keeps, and how the words around them are carried along."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from bot.language import sentences
from bot.language.labels import Mark
from bot.language.passages import Passage
from bot.language.tagger import Role
from bot.language.tidying import any_of
from bot.language.vocabulary import POINT, STREET
from bot.language.whereabouts import EXACT, LIKELY, PLAUSIBLE, POSSIBLE, Phrase, Whereabouts
from bot.plans import Field

_ENDS_PLAINLY = re.compile(rf"(?:{POINT}|\b{STREET})\.?$")
_NEW_CLAUSE = re.compile(
    any_of("""
        i, i'm, we, we're, it's, there's, they, with, for, no, please, hurry, right now, if, so, but,
        and (?:i|we)
    """)
)
_SAYS_WHAT_IT_DOES = re.compile(
    any_of("is, are, was, has, have, needs, requires, and, where, which, that, to, in, on")
)
_ONLY_POINTS = re.compile(r"(?:^| )(?:(?:out|over|here) )?(?:at|@)$")
_LEADS_ON = re.compile(r"\b" + any_of("on, in, to, of, from, the, inside, into, near, by, is") + "$")
_PARTS_THEM = re.compile(r"[;:]|\b(?:stag|stg|not\b)")
_BRIEF = 6  # words
_NEAR = 24  # characters between two phrases of one place


@dataclass
class Clause:
    words: Passage
    soft: bool  # only a comma or the like parts it from the clause before
    after: Field | None = None  # the labelled value that it follows
    leads_to: Mark | None = None  # the mark that it runs into, with no punctuation between


Cut = tuple[Role, Passage]


def best(heard: Whereabouts, role: Role, clauses: list[Clause], at_least: float = 0) -> Passage | None:
    """The likeliest phrase of a role in these clauses, with any other that is more of the same place."""
    found = list(
        _within(heard.phrases(role, at_least or (POSSIBLE if role == "staging" else LIKELY)), clauses)
    )
    if not found:
        return None
    joined = [found[0]]
    for phrase in found[1:]:
        last = joined[-1]
        between = last.words.between(last.words.end, phrase.words.start)
        if sentences.corrects(between):
            joined[-1] = phrase
        elif len(between) <= _NEAR and not between.has(_PARTS_THEM):
            joined[-1] = Phrase(last.words.through(phrase.words), last.chance, last.weight + phrase.weight)
        else:
            joined.append(phrase)
    return max(joined, key=lambda each: each.chance + each.weight / 20 + each.words.has(EXACT)).words


def location(heard: Whereabouts, clauses: list[Clause], *, is_needed: bool) -> Passage | None:
    """With something to send, a doubtful place is better than none: the chief sees it before GO."""
    return best(heard, "location", clauses) or (
        best(heard, "location", clauses, PLAUSIBLE) if is_needed else None
    )


def incident(
    heard: Whereabouts, clauses: list[Clause], cuts: list[Cut], *, is_expected: bool, asks: bool
) -> Passage | None:
    """A few words that name a kind of incident are kept whole. In a sentence, the tagger finds it."""
    pieces = [
        (
            sentences.without_filler(words.before(sentences.LEADS_TO_A_PLACE)),
            words,
            after and after[1].end >= clause.words.end,
        )
        for clause in clauses
        for _, words, after in _pieces(clause.words, cuts)
    ]
    brief = [each for each in pieces if each[0].plain.count(" ") < _BRIEF]
    named = [words for words, *_ in brief if sentences.is_incident(words, is_expected=is_expected)]
    if asks:
        named += [phrase.words for phrase in _within(heard.phrases("incident"), clauses)]
        named += [
            words
            for words, whole, only_a_place_follows in brief
            if only_a_place_follows and whole.has(_ONLY_POINTS) and sentences.could_be_incident(words)
        ]
    return next(iter(named), None)


def stands_alone(place: Passage, clauses: list[Clause], *, has_incident: bool) -> bool:
    """With nothing asked for, a place in a sentence is only news."""
    own = [clause.words for clause in clauses if _overlap(clause.words, place)]
    before = place.between(own[0].start, place.start).stripped().before(sentences.LEADS_TO_A_PLACE)
    beside = (before, place.between(place.end, own[-1].end))
    has_incident |= any(map(sentences.is_incident, [*beside, *(clause.words for clause in clauses)]))
    is_alone = all(sentences.is_incident(each) or sentences.is_aside(each) for each in beside)
    is_sure = has_incident or place.has(EXACT) or sentences.is_a_route(place)
    return is_alone and is_sure and not sentences.is_talk(place)


def left_over(clauses: list[Clause], cuts: list[Cut]) -> list[Clause]:
    """The clauses without these phrases. Words that would be a shred without a phrase keep it."""
    return [left for clause in clauses for left in _around(clause, cuts)]


def _pieces(whole: Passage, cuts: list[Cut]) -> Iterator[tuple[Cut | None, Passage, Cut | None]]:
    """The words between the cuts in a clause, with the cut on either side."""
    inside = sorted((cut for cut in cuts if _overlap(cut[1], whole)), key=lambda cut: cut[1].start)
    for before, after in zip([None, *inside], [*inside, None], strict=True):
        start, end = before[1].end if before else whole.start, after[1].start if after else whole.end
        start += bool(before) and whole.whole_plain.startswith(('"', ")"), start)
        end -= bool(after) and whole.whole_plain.endswith(('"', "("), 0, end)
        yield before, whole.between(start, end).stripped(), after


def _around(clause: Clause, cuts: list[Cut]) -> Iterator[Clause]:
    whole = clause.words
    for before, words, after in _pieces(whole, cuts):
        if not (before or after):
            yield clause
            continue
        if sentences.is_filler(words) or sentences.is_a_shred(words.before(sentences.LEADS_TO_A_PLACE)):
            continue
        start, end = words.start, words.end
        if before and not _starts_afresh(words, before):
            start = max(whole.start, before[1].start)
        if after and not _ends_by_itself(words, after):
            end = min(whole.end, after[1].end)
        elif after:
            end = words.before(_ONLY_POINTS).trimmed().end
        yield Clause(whole.between(start, end), False, None, None if after else clause.leads_to)


def _starts_afresh(words: Passage, before: Cut) -> bool:
    if _NEW_CLAUSE.match(words.plain):
        return True
    return before[1].has(_ENDS_PLAINLY) and not _SAYS_WHAT_IT_DOES.match(words.plain)


def _ends_by_itself(words: Passage, after: Cut) -> bool:
    role, phrase = after
    if role == "lead" or (words.has(_ONLY_POINTS) and phrase.has(_ENDS_PLAINLY)):
        return True
    return bool(EXACT.match(phrase.plain)) and not words.has(_LEADS_ON)


def _within(phrases: list[Phrase], clauses: list[Clause]) -> Iterator[Phrase]:
    """As much of each phrase as no label has claimed."""
    if not clauses:
        return
    first = bisect_right(phrases, clauses[0].words.start, key=lambda phrase: phrase.words.end)
    for phrase in phrases[
        first : bisect_left(phrases, clauses[-1].words.end, key=lambda each: each.words.start)
    ]:
        at = bisect_right(clauses, phrase.words.start, key=lambda clause: clause.words.end)
        last = bisect_left(clauses, phrase.words.end, key=lambda clause: clause.words.start)
        if own := [clause.words for clause in clauses[at:last]]:
            start, end = max(phrase.words.start, own[0].start), min(phrase.words.end, own[-1].end)
            yield phrase._replace(words=phrase.words.between(start, end))


def _overlap(one: Passage, other: Passage) -> bool:
    return one.start < other.end and other.start < one.end
