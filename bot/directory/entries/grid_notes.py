"""What a grid card's notes say of cover. Left unread, they would have a cover unit sent to the fire."""

import re
from collections.abc import Iterable, Iterator

from bot.directory.destinations import Destination
from bot.directory.entries.names import AgencyNames
from bot.directory.sheets.card_words import COVER, MOVES_UP, speaks_of_cover, where_in

_FOOTNOTE = re.compile(r"([*†‡]+)((?:\bsta\.|[^*†‡.;\n])+)", re.IGNORECASE)
_HEDGED = re.compile(r"\b(?:no|not|never|if|unless|only|when|may)\b|n't", re.IGNORECASE)
_DEFINES = re.compile(r"^\W*(?:denotes|indicates|means|marks)?", re.IGNORECASE)
# Not "Brook covers the north side".
_IS_TO_COVER = re.compile(
    rf"(?:\W+(?:is|are|will|goes|go|to|on|for|the|engine|truck|ladder)){{0,5}}\W+{COVER}"
    r"(?= ?(?:$|[,.)])|(?: \w+){0,2} (?:sta|stn|station|hq|headquarters|quarters|firehouse)s?(?![a-z]))",
    re.IGNORECASE,
)
_LONGEST_NAME = 4  # words


def marks_in(notes: Iterable[str], has_cover: bool) -> dict[str, Destination]:
    """The stars whose footnote says, with no condition, that the unit covers or moves up from cover.

    On a card that `has_cover` in a column, "cover company" could mean either.
    """
    marks = {}
    for mark, text in (found for note in notes for found in _FOOTNOTE.findall(note)):
        where = where_in(_DEFINES.sub("", text))
        if re.search(MOVES_UP, text, re.IGNORECASE) and not _HEDGED.search(text):
            marks[mark] = Destination(from_cover=True)
        elif where and speaks_of_cover(text) and not has_cover:
            marks[mark] = where
    return marks


def marks_about_cover(note: str) -> set[str]:
    """Whether or not `marks_in` can tell what they mean."""
    return {
        mark for mark, text in _FOOTNOTE.findall(note) if speaks_of_cover(text) and not _HEDGED.search(text)
    }


def said_to_cover(note: str, names: AgencyNames) -> Iterator[str]:
    """The ids of the departments, as in "Brook goes to cover Station 3"."""
    for sentence in re.split(r"[.;\n](?= ?[A-Z*])", note):
        for found in _IS_TO_COVER.finditer(sentence):
            before = sentence[: found.start()]
            words = re.findall(r"[\w'.]+", before)[-_LONGEST_NAME:]
            meant = next(filter(None, (names.meant(" ".join(words[n:])) for n in range(len(words)))), ())
            if len(meant) == 1 and not _HEDGED.search(before):
                yield meant[0].id
