"""Latitude and longitude: decimal degrees, DD-MM.mmm, and degrees, minutes and seconds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from bot.language.places.points import Mention, PlaceError, Point, attempt
from bot.language.places.streets import MEASURE

_FLAGS = re.ASCII | re.IGNORECASE | re.VERBOSE

_FRACTION = r"(?:\.\d{1,20})?"
_DEGREES = r"[ ]?(?:°|\*|deg(?:rees?|\.)?|d(?=[ ]?\d))"
_MINUTES = r"[ ]?(?:'(?!')|min(?:utes?)?|m(?![a-z]{2}))"
_SECONDS = r"""(?:[ ]?(?:"|''|sec(?:onds?)?)|s(?=[ ]?[nsew]\b))"""
_TO_MINUTES = rf"\d{{1,3}} (?:{_DEGREES}[ ]?|[ :-]) \d{{1,2}}"
_SIXTIETHS = rf"\d{{1,2}}{_FRACTION}"
_PACKED = rf"(?:\d{{4,5}}\.\d{{1,20}}|\d{{6,7}}{_FRACTION})"

# Both angles take the same form, or "Hwy 27 28.29, -81.36" would begin at 27 degrees 28.29 minutes.
_FORMS = (
    rf"\d{{1,3}}{_FRACTION} (?:{_DEGREES})?",
    rf"{_TO_MINUTES}{_FRACTION} (?:{_MINUTES})?",
    rf"{_TO_MINUTES} (?:{_MINUTES}[ ]?|[ :-]) {_SIXTIETHS} {_SECONDS}?",
    # Where every part is marked, either angle may stop short.
    rf"\d{{1,3}}{_FRACTION}{_DEGREES} (?:[ ]?{_SIXTIETHS}{_MINUTES} (?:[ ]?{_SIXTIETHS}{_SECONDS})?)?",
    # Packed, as aircraft give them: 2817.400N 08121.600W and 281724N 0812136W.
    rf"{_PACKED}(?=[nsew]) | (?<=[nsew]){_PACKED}",
)
_SIDE = r"(?:north|south|east|west|[nsew])(?![a-z])"
_AXIS = r"(?:lat(?:itude)?|long(?:itude)?|lon|lng)"
_WEST = r"(?:west|w)(?![a-z])"
_SIGN = r"[+-]|minus[ ]|negative[ ]"


def _pair(form: str, *, side_first: bool) -> re.Pattern[str]:
    # A dash with a space after it is punctuation before the pair, and a minus within it.
    one = rf"(?P<sign1>{_SIGN})? (?P<angle1>{form}) (?!\.?\d)"
    two = rf"(?P<sign2>{_SIGN}|-[ ])? (?P<angle2>{form}) (?!\.?\d)"
    if side_first:
        one, two = rf"(?P<side1>{_SIDE})[ ]? {one}", rf"(?P<side2>{_SIDE})[ ]? {two}"
    else:
        # Unless it is needed or agrees, a last side starts the next phrase: "south of the barn".
        one += rf"(?:[ ]?(?P<side1>{_SIDE}))?"
        needed = rf"(?(side1)|(?!)) (?(sign2)(?!)) {_SIDE}"  # the first angle has a side, and this no sign
        two += rf"(?:[ ]?(?P<side2>{_WEST}|{needed}))?"
    return re.compile(
        rf"""
        (?<![a-z\d$]) (?<!\d[.:-]) (?<!(?<![a-z-])-)
        (?:(?P<axis1>{_AXIS})[ .:=]{{0,3}})? {one}
        (?P<between>[ ]?[,/;]\s? | [ ](?:by|and|x)[ ] | \s? | [ ]?-[ ]?(?=[a-z]))
        (?(axis1)(?P<axis2>{_AXIS})[ .:=]{{0,3}}) {two}
        (?![a-z\d])
        """,
        _FLAGS,
    )


_PAIRS = [_pair(form, side_first=side_first) for form in _FORMS for side_first in (True, False)]
LABEL = rf"(?:{_AXIS}(?:[ /,&-]{{0,3}}{_AXIS})?|gps|coords?|coordinates)"
_AFTER_LABEL = re.compile(rf"\b{LABEL}[ .:=(]{{0,3}}\Z", _FLAGS)
_AFTER_OTHER_LABEL = re.compile(
    r"\b(?:m\.?[mp]|miles?|(?:mile)?(?:marker|post)s?|exits?|radio|freq[a-z]*|channels?)[ .:#]{0,3}\Z",
    _FLAGS,
)
_OTHER_UNIT = re.compile(rf"[ ]?(?:{MEASURE}|[mk]hz)", _FLAGS)


@dataclass(frozen=True)
class _Angle:
    parts: tuple[str, ...]  # degrees, then any minutes and seconds
    negative: bool
    side: str  # n, s, e, w or nothing
    axis: str  # "la" or "lo", from its label
    marked: bool  # with a degree sign

    @property
    def decimals(self) -> int:
        return len(self.parts[-1].partition(".")[2])

    @property
    def axes(self) -> set[str]:
        return {self.axis, {"n": "la", "s": "la", "e": "lo", "w": "lo", "": ""}[self.side]} - {""}

    def degrees(self) -> float:
        for name, part in zip(("minutes", "seconds"), self.parts[1:], strict=False):
            if float(part) >= 60:
                raise PlaceError(f"the coordinates have 60 or more {name}")
        if any("." in part for part in self.parts[:-1]):
            raise PlaceError("the coordinates have decimals before their last part")
        if self.negative and self.side in ("n", "e"):
            raise PlaceError(f"the coordinates have both a minus and {self.side.upper()}")
        size = round(sum(float(part) / 60**place for place, part in enumerate(self.parts)), 12)
        return -size if self.negative or self.side in ("s", "w") else size


def mentions(text: str) -> Iterator[Mention]:
    """Every pair among other words, faulty or not."""
    longest: dict[int, re.Match[str]] = {}
    for pattern in _PAIRS:
        position = 0
        while match := pattern.search(text, position):
            position = match.start() + 1
            if _meant(match):
                longest[match.start()] = max(longest.get(match.start(), match), match, key=re.Match.end)
    taken: set[int] = set()
    for match in sorted(longest.values(), key=_likelihood, reverse=True):
        if taken.isdisjoint(stretch := range(*match.span())):
            taken.update(stretch)
            yield Mention(*match.span(), "coordinates", attempt(partial(_read, match)))


def whole(text: str, *, sure: bool = False) -> Point | None:
    """The pair that is all of the text. Bare whole numbers count only where one is `sure` to be."""
    for pattern in _PAIRS:
        if (match := pattern.fullmatch(text)) and (
            sure or _signposted(match) or all(angle.decimals for angle in _angles(match))
        ):
            return _read(match)
    return None


def _angles(match: re.Match[str]) -> tuple[_Angle, _Angle]:
    def angle(n: int) -> _Angle:
        typed = match[f"angle{n}"]
        packed = re.fullmatch(r"(\d{2,3})(\d\d\.\d+)|(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)", typed)
        return _Angle(
            parts=tuple(filter(None, packed.groups()) if packed else re.findall(r"\d+(?:\.\d+)?", typed)),
            negative=match[f"sign{n}"] not in (None, "+"),
            side=(match[f"side{n}"] or "")[:1].lower(),
            axis=(match[f"axis{n}"] or "")[:2].lower().replace("ln", "lo"),
            marked=bool(re.search(_DEGREES, typed, _FLAGS)),
        )

    return angle(1), angle(2)


def _signposted(match: re.Match[str]) -> bool:
    """Whether more than its digits says that this is a pair. The dash in 55.5-56.5 is no minus."""
    one, two = _angles(match)
    dash = (match["between"], match["sign2"]) in (("", "-"), ("", "- "), (" ", "- "))
    minus = one.negative or (two.negative and not dash)
    return minus or bool(one.axes and two.axes) or (one.marked and two.marked)


def _meant(match: re.Match[str]) -> bool:
    """Whether coordinates were meant, and not highways, mile markers, times or radio frequencies."""
    if not re.search(r"[^\d\s,]", match[0]):
        return False  # a row of whole numbers
    one, two = angles = _angles(match)
    before = match.string[max(match.start() - 24, 0) : match.start()]
    decimals = min(one.decimals, two.decimals)
    if one.axis or (one.marked and two.marked and (decimals or one.side or len(one.parts) > 1)):
        return True
    if _AFTER_LABEL.search(before) and (decimals or _signposted(match)):
        return True
    if decimals < 4 and (_AFTER_OTHER_LABEL.search(before) or _OTHER_UNIT.match(match.string, match.end())):
        return False
    if _signposted(match):
        if min(len(angle.parts[0].partition(".")[0]) for angle in angles) < 2:
            return decimals >= 3  # "2.5 N 1.5 W" is miles from town
        sexagesimal = len(one.parts) == 3 or (len(one.parts) == 2 and one.axes != two.axes)
        return decimals > 0 or sexagesimal or (two.negative and len(one.parts) == 1 and one.decimals >= 3)
    needed = 2 if match["between"].strip() == "," or len(one.parts) > 1 else 3
    return decimals >= needed and isinstance(attempt(partial(_read, match)), Point)


def _likelihood(match: re.Match[str]) -> tuple[bool, bool, int]:
    """Where readings overlap, as in "US 27 N 28.29 W 81.36", the pair is the one in our hemispheres."""
    one, two = _angles(match)
    point = attempt(partial(_read, match))
    ours = isinstance(point, Point) and point.longitude < 0 < point.latitude
    return ours, bool(one.decimals) == bool(two.decimals), len(match[0])


def _read(match: re.Match[str]) -> Point:
    one, two = _angles(match)
    if one.axes == {"lo"} and two.axes == {"la"}:
        one, two = two, one
    if "lo" in one.axes or "la" in two.axes:
        raise PlaceError("the coordinates need one latitude (N or S) and one longitude (E or W)")
    return Point.at(one.degrees(), two.degrees())
