"""Where a request's incident is, where units are to gather, and what is happening, as the tagger hears it.

A crew can read past a few words too many but cannot guess one that is missing, so a place takes in any word
beside it that might well belong to it.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby, product
from typing import NamedTuple

from bot.language import tagger
from bot.language.passages import Passage
from bot.language.tagger import Role
from bot.language.vocabulary import ADDRESS, COURTESY, INCIDENT, POINT, STATE
from bot.language.word_kinds import Kind, kind_of, looks_like_a_verb

EXACT = re.compile(f"{ADDRESS.pattern}|{POINT}+")
_PLACES: tuple[Role, ...] = ("location", "staging")
LIKELY = 0.5
POSSIBLE = 0.3  # enough for staging, which no other words would be taken for
PLAUSIBLE = 0.03  # enough when help is asked for and no other place is named
_MIGHT_BELONG = 0.07
_CROSSES = 0.4  # a place goes on past one of these stops only if it is this likely
_NOUNS = (Kind.NAME, Kind.THING, Kind.LANDMARK)
_STOPS = (".", ",", ";", "!", "?", "\n")
# These only lead to the place, where "behind" and "north of" are part of it.
_LEADS_IN = re.compile(
    r"(?:(?:out|over|up|down|just|located|and)(?: here)? )?(?:(?:at|on|in|near|to|towards?|into|for) |@ ?)"
    rf"|(?:{COURTESY}|asap|now) |(?:[a-z]+ )?{INCIDENT} at "
    rf"|(?:grid|usng|gps|coords|coordinates) (?={POINT})"
)
_ONLY_A_STATE = re.compile(STATE)  # "staging is full"
_OPENING = re.compile(r'(?:<!?|["#])$')
_LEADS_ON = re.compile(r" (?:at|in|to|of|by|is|a|an|off|near|from)$")


class Phrase(NamedTuple):
    words: Passage
    chance: float  # of its likeliest word
    weight: float  # the chances of all its words


class Whereabouts:
    def __init__(self, text: Passage) -> None:
        self._text = text
        self._words = tagger.words_in(text)
        self._chances = tagger.chances(text, self._words)
        self._found: dict[tuple[Role, float], list[Phrase]] = {}
        self._keep_addresses_whole()

    def _keep_addresses_whole(self) -> None:
        """No guess parts a street from its number, or takes a grid for anything but a place."""
        starts = [word.start for word in self._words]
        for found in EXACT.finditer(self._text.whole_plain, self._text.start, self._text.end):
            inside = range(bisect_left(starts, found.start()), bisect_left(starts, found.end()))
            role = max(_PLACES, key=lambda role: sum(self._chances[role][at] for at in inside))
            if inside and (POINT in found[0] or self._chances[role][inside[0]] >= POSSIBLE):
                for each, at in product(tagger.ROLES, inside):
                    self._chances[each][at] = max(LIKELY, self._chances[role][at]) if each == role else 0

    def phrases(self, role: Role, at_least: float = LIKELY) -> list[Phrase]:
        """Those that may have a role, in order."""
        if (role, at_least) not in self._found:
            self._found[role, at_least] = list(self._phrases(role, at_least))
        return self._found[role, at_least]

    def _phrases(self, role: Role, at_least: float) -> Iterator[Phrase]:
        chances = self._chances[role]
        rivals = [self._chances[other] for other in tagger.ROLES if other != role]
        floor = min(at_least, _MIGHT_BELONG) if role in _PLACES else LIKELY

        def belongs(at: int) -> bool:
            plain, chance = self._words[at].plain, chances[at]
            if chance < (min(at_least, _CROSSES) if plain in _STOPS else floor) or plain == tagger.TAKEN:
                return False
            return all(each[at] < max(LIKELY, chance) for each in rivals)

        for is_inside, group in groupby(range(len(chances)), belongs):
            run = list(group)
            chance = max(chances[at] for at in run)
            words = self._tidied(role, run[0], run[-1]) if is_inside and chance >= at_least else None
            if words and (role == "lead" or not _ONLY_A_STATE.fullmatch(words.plain)):
                yield Phrase(words, chance, sum(chances[at] for at in run))

    def _with_its_building(self, first: int) -> int:
        """Where a place starts if only a few nouns open its clause: "boat storage on | Big Bass Rd"."""
        end = first - (first > 0 and self._words[first - 1].plain in ("on", "off"))
        for at in range(end - 1, max(-1, end - 5), -1):
            plain = self._words[at].plain
            if plain in (*_STOPS, tagger.TAKEN):
                return at + 1 if at + 1 < end else first
            is_a_noun = plain.isalpha() and kind_of(plain) in _NOUNS and not looks_like_a_verb(plain)
            if not is_a_noun or any(self._chances[role][at] > POSSIBLE for role in ("incident", "lead")):
                return first
        return 0 if 0 < end < 4 else first

    def _tidied(self, role: Role, first: int, last: int) -> Passage:
        first = self._with_its_building(first) if role == "location" else first
        words = self._text.between(self._words[first].start, self._words[last].end).stripped()
        if role == "lead":
            return words
        words = words.after(_LEADS_IN)
        opened = _OPENING.search(words.whole_plain, max(0, words.start - 2), words.start)
        words = words.between(opened.start(), words.end) if opened else words
        for opening, closing in ("()", '""'):  # a bracket is kept with its partner
            if words.plain.count(opening) % 2 and words.whole_plain.startswith(closing, words.end):
                words = words.between(words.start, words.end + 1)
        return (words if words.typed[-1:].isupper() else words.before(_LEADS_ON)).trimmed()
