"""Alarm levels by the names that a card gives them.

A level's number is its place on the card. The first that may ask for aid is 1, and the department's own come
before it. So where Working Fire stands between the 1st alarm and the 2nd, the 2nd alarm is level 3.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from bot.directory.frozen import Frozen

LOCAL = " (local)"  # after a level's name, says that it is the department's own

_WORDS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_NUMBERS = {word: n for words in (_WORDS, _COUNTS, _NUMERALS) for n, word in enumerate(words, 1)}
_FILLER = re.compile(r"\b(?:alarms?|alm|level|mabas|assignment|response|no|the|an?)\b|(?<=\d)(?:-11|\.0)\b")
_NUMBERED = re.compile(
    r"(?:box (?!\d\d|[6-9]$))?(?:(?P<digits>\d\d?) ?(?:st|nd|rd|th|d)?|(?P<word>[a-z]+))(?: box)?"
)
_LEADING = re.compile(r"\d\d?(?:st|nd|rd|th) alarm\b", re.IGNORECASE)  # 2nd Alarm - Working Fire
_OWN = re.compile(r"\b(?:still|local|own|auto(?:matic)?[ -]aid)\b", re.IGNORECASE)
_USUAL = re.compile(
    r"(?:(?:full|upgraded|working|general|initial|local) )?(?:still|box|general|working|initial|local)"
    r"(?: fire| and box| box)?|all hands|code (?:\d|[a-z]+)|auto(?:matic)? aid|task force"
)


@dataclass(frozen=True, slots=True)
class Level(Frozen):
    number: int
    name: str

    @property
    def is_own(self) -> bool:
        return self.number < 1

    @property
    def spoken(self) -> str:
        """As it reads after "to the"."""
        if not alarm_in(self.name) or re.search("(?i)alarm|alm", self.name):
            return self.name
        if self.name.isdecimal():
            return f"{self.name}{ {'1': 'st', '2': 'nd', '3': 'rd'}.get(self.name, 'th') } alarm"
        return self.name if "level" in self.name.casefold() else f"{self.name} alarm"

    def __str__(self) -> str:
        """As `numbered` takes it."""
        return self.name + LOCAL * self.is_own


def _key(name: str) -> str:
    name = name.partition("(")[0].strip() or name
    plain = re.sub(r"[\W_]+", " ", _FILLER.sub(" ", name.casefold().replace("&", " and ")))
    return " ".join(plain.split())


def alarm_in(name: str) -> int:
    """The alarm that a name counts as: 1 for Box, 2 for "2nd", "Second Alarm" or "2-11", and 0 for Still."""
    key = _key(led[0] if (led := _LEADING.match(name)) else name)
    if not (found := _NUMBERED.fullmatch(key)):
        return 0
    return int(found["digits"]) if found["digits"] else _NUMBERS.get(found["word"], int(key == "box"))


def is_box(name: str) -> bool:
    return alarm_in(name) == 1 and "box" in _key(name)


def is_a_level(name: str) -> bool:
    """Whether a name can hardly be anything else."""
    return bool(alarm_in(name) or _USUAL.fullmatch(_key(name)))


def identity(name: str) -> tuple[bool, str]:
    """Equal for the spellings of one level."""
    bare = name.removesuffix(LOCAL)
    return bare != name, "box" if is_box(bare) else str(alarm_in(bare) or _key(bare) or bare)


def numbered(names: Iterable[str]) -> dict[tuple[bool, str], Level]:
    """A card's levels by `identity`, in order, from their names as the card lists them."""
    distinct: dict[tuple[bool, str], str] = {}
    for name in names:
        distinct.setdefault(identity(name), name)
    ordered = _in_order(list(distinct.values()))
    marked = [name for name in ordered if name.endswith(LOCAL)]
    ordered = [name for name in ordered if name not in marked]
    own = marked + ordered[: _count_own(ordered)]
    levels = {identity(name): Level(n, name.removesuffix(LOCAL)) for n, name in enumerate(own, 1 - len(own))}
    number = shift = 0
    for name in (name for name in ordered if name not in own):
        alarm = alarm_in(name)
        number = max(number + 1, alarm + shift)
        shift = number - alarm if alarm else shift
        levels[identity(name)] = Level(number, name)
    return levels


def _in_order(names: list[str]) -> list[str]:
    """Numbered ones go by their numbers. Any other stays behind the one that it follows."""
    places, alarm = {}, 0
    for name in names:
        places[name] = alarm = 0 if name.endswith(LOCAL) else alarm_in(name) or alarm
    return sorted(names, key=places.__getitem__)


def _count_own(names: list[str]) -> int:
    """All before Box, or else before the first alarm, or else those whose names say so."""
    firsts = [n for n, name in enumerate(names) if is_box(name)]
    firsts += [n for n, name in enumerate(names) if alarm_in(name) == 1]
    firsts += [n for n, name in enumerate(names) if not _OWN.search(name) or "box" in _key(name)]
    return next(iter(firsts), len(names))


def find_level(levels: tuple[Level, ...], said: str) -> int | None:
    """By its name or its alarm's number. An alarm that the card does not list counts on from those before."""
    alarm = alarm_in(said)
    listed = (each for each in levels if not (alarm and each.is_own))
    if named := [each.number for each in listed if identity(each.name) == identity(said)]:
        return named[0]
    if not alarm:
        return None
    return alarm + max([0, *(e.number - alarm_in(e.name) for e in levels if 0 < alarm_in(e.name) <= alarm)])
