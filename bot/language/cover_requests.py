"""A request for cover, in a chief's own words: which station, and with what.

The stations, the lists of resources and the words for cover are each masked by a capital letter, so that a
few patterns can say how they stand to one another. What they take is cut out, and the rest is read as usual.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from bot.language import go, needs, stations
from bot.language.arguments import Cover
from bot.language.passages import Passage
from bot.language.shares import FOR_THE_FIRE, with_each_share_named
from bot.language.tidying import any_of, fold, tidy
from bot.language.vocabulary import ADDRESS, COURTESY, INCIDENT


@dataclass(frozen=True)
class CoverRequest:
    covers: tuple[Cover, ...]
    rest: str  # the text without them, and without its GO
    go: bool = False
    is_sure: bool = True  # of which resources are the cover's, and which the fire's
    is_plain: bool = False  # worded as a command, with nothing left to guess


_WORDS = {"C": stations.SURE, "L": stations.LIKELY, "W": stations.WITH_A_STATION, "D": stations.DONE}
_CUE = r"(?:C+|L+|W+)(?:[ /]+(?:and |to )?(?:C+|L+|W+))?"
_AT = r"(?: (?:needed|requested|please|over))?(?:[:,]| -)? (?:(?:at|to|for|in|into|of|on|@) )?"
_ENDS = r"(?=$|[,.;:!?\n)]| ?[-&/+] | (?:R|D|w/|x\d)| " + any_of(f"""
    (?:with|w) R, and, for, until, till?, tonight, while, now, asap, go, we, our,
    all, since, because, {COURTESY}
""") + ")"  # fmt: skip
_BARE = rf"#?{stations.FIGURE}{_ENDS}"
_STATIONS = rf"(?P<stations>(?:S+|{_BARE}|us{_ENDS})(?:(?:,? and | ?[,&+/] ?)(?:S+|{_BARE}))*)"
_NAMED = r"(?P<stations>S+(?:(?:,? and | ?[,&+/] ?)S+)*)"
_LIST = r"(?P<list>R+)(?: each| apiece)?"
_WITH = rf"(?:(?:[,:]| -)? (?:(?:with|w/|w|using|need|send) ?)?{_LIST})?"
_TO = any_of("""
    to, for, 4, as, on, an?, is, are, be, needed, requested, that can, who can, come, go, over, please,
    sent, here, just, up, (?:come|go|over|up) and
""")
_SHAPES = [
    re.compile(each)
    for each in (
        rf"(?<![CLW]){_CUE}{_AT}{_STATIONS} (?:with|w/|w) ?{_LIST}",
        rf"(?<!R){_LIST}(?:,? {_TO}){{0,4}}[,:]? {_CUE}{_AT}{_STATIONS}",
        rf"(?<![CLW]){_CUE}(?:[:,]| with| of| -)? {_LIST}(?: up)?,? (?:to|at|for|in|into|@) {_STATIONS}",
        rf"\bmove {_LIST} (?:up|over|in) (?:to|at|into) {_STATIONS}",
        rf"(?<!R){_LIST},? (?:(?:to|at|for|in|@) ){{0,2}}{_STATIONS}(?:,? {_TO}){{0,3}},? {_CUE}{_ENDS}",
        rf"(?<![CLW]){_CUE}{_AT}{_STATIONS}{_WITH}",
        rf"(?<!S){_NAMED} (?:needs?|could use) (?:an? |some )?(?:{_LIST} (?:to|for) )?(?:C+|L+){_ENDS}",
        rf"(?:(?<=need |want |like )|(?<=get )){_STATIONS} D+(?: (?:by|with) {_LIST})?",
        rf"(?<!S){_NAMED} (?:is|are) (?:empty|uncovered|unstaffed)\W+(?:\w+ ){{1,3}}{_LIST}(?: over)? there",
        rf"(?<=X),? (?:and |& )?{_STATIONS} (?:with|w/) ?{_LIST}",  # "... and 55 with a ladder"
        rf"(?<=X),? (?:and |& )?{_LIST} (?:to|at|for) {_STATIONS}",
    )
]
# With no word for cover, but one for why it is wanted.
_SENT_TO = re.compile(rf"(?<!R){_LIST} (?:over )?(?:to|in|at|for) {_NAMED}")
_EMPTIED = re.compile(
    r"\b(?:stripped|uncovered|unstaffed|(?:we're|we are|all) out\b"
    r"|(?:is|are) empty|all (?:committed|tied up))"
)
# The command, with a name that is not plainly a station's.
_BY_NAME = re.compile(
    rf"(?:\d\d-\d{{4}}\W{{1,3}})?(?P<whole>L{{5}} (?P<name>[^A-Z,.;\n]{{3,40}}) with {_LIST})"
)
_FIREGROUND = re.compile(
    r"^(?:the|an?|that|this|it|them|both|all|each|his|her|their)\b|\b"
    + any_of("""
        exposures?, rear, front, back, sides?, flanks?, head, heel, roof, floor, attic, basement, division,
        sector, lz, landing zone, hydrants?, alpha, bravo, charlie, delta, fire, scene, structures?, homes,
        houses, barn, rit, crews?, perimeter, line, road, fill site, spill
    """)
)
# With no station beside it, the word must close its clause, or name a place that nothing else could mean.
_ALONE = re.compile(rf"(?<![CL])(?:C+|L+(?: it| there| us)?(?:{_ENDS}|(?= needed| requested)))")
_PLACE = re.compile(r" (?:(?:to|at|for|in) )?(?P<name>(?!R)[^,.;:!?\n]{3,50}?)" + _ENDS)
_ONE_LIST = re.compile(rf"(?<!R){_LIST}")
_LIST_BEFORE = re.compile(rf"(?<!R){_LIST}(?:,? {_TO}){{0,4}},? $")
_SOMEBODY = re.compile(
    r"\b(?:some(?:one|body)|crew|company|one|unit|(?:need|request(?:ing)?)(?: an?)?) (?:to )?$"
)
_IS_WANTED = re.compile(r"\b(?:need\w*|request\w*|want|send|get|use|like)(?: (?:me|us|an?|some|for))* $")

_ASKING = any_of(f"""
    {COURTESY}, ok, okay, hey, and, &, also, plus, so, then, now, we, i, we'll, i'll, we're, i'm, we'd, i'd,
    am, are, will, would, going to, gonna, just, still, really, do, needs?, needing, request(?:ing)?, want,
    like, send, get, give, have, put, start, page, tone(?: out)?, dispatch, find, add,
    set up, use, looking for, let's, go ahead and, can (?:i|we|you|u)(?: have)?, could (?:i|we|you|u),
    (?:can|could)(?= use| some| any), may i have, me, us, an?, some, some(?:one|body), any(?:one|body), one,
    another, more, crew, company, unit, to, for, come
""")
_LEAD = re.compile(rf"(?:\b{_ASKING} ?|[&+] )*$")
_NOT_ASKED = re.compile(
    r"n't\b|\b"
    + any_of("""
        no, not, never, dont, wont, cant, cannot, cancel, disregard, release, drop, if, unless, when, once,
        may, might, maybe, probably, possibly, who, who's, what, why, did, does, already, thanks for,
        thank you for, without, from, instead of, sent, got, had, has, was, were, doing, providing,
        stag(?:e|ing)(?= (?:\\w+ )?$), mission(?! \\d), task, tasking
    """)
    + r"|\b(?:we|i|they|he)(?:'ll| will| can| could|'ve| have| are going to)? $"
    r"|\b[a-z]{1,3}-?\d+ (?:\w+ ){0,2}$"
    r"|\b(?:will|can|is|are|our|my|own|the|their|on)(?: be| going to)? $"
)
_PUT_OFF = re.compile(
    r",? (?:(?:is|are|was|has|have|can|will)\b(?! needed| requested| (?:an? )?R)"
    r"|no longer|not needed|if\b|done\b)"
)
_IN_A_FIELD = re.compile(r"\b(?:incident|type|situation|mission|task)[\w ]{0,12}:[^,.;\n]*$")
_STAGES = re.compile(r"[;\n] ?staging\b")  # which cover has no need of
_BESIDES = re.compile(r"\b(?:and|also|plus)\b|[&+]")
_MORE = re.compile(r"\b(?:add|also|another|more|additional|second|2nd)\b")
_COMMAND = re.compile(
    r"(?:\d\d-\d{4}\W{1,3})?(?:please )?(?:cover|back[ -]?fill|(?:also )?add)\b(?![^;\n]*\?)"
)
_CUT = re.compile(
    r"(?i)[\s,.;:?!-]*\0[\0\s,.;:?!-]*(?:(?:needed|requested|please|with|and|too)\b[\0\s,.;:?!-]*)*"
)
_ANY_CUE = re.compile(rf"\b(?:{'|'.join(_WORDS.values())}|move\b)")


@dataclass(frozen=True)
class _Found:
    parts: list[tuple[int, int]]  # the first has the word for cover
    stations: list[str]
    listed: list[needs.Item]


def read_cover(text: str, resources: tuple[str, ...] = ()) -> CoverRequest | None:
    """None if it asks for no cover. `resources` are the plan's names for them."""
    if not (_ANY_CUE.search(plain := fold(text)) or _EMPTIED.search(plain)):
        return None
    whole = Passage.of(tidy(text))
    end = go.starts_at(whole)
    typed = whole[:end].typed.strip()
    reader = _Reader(with_each_share_named(typed, resources), resources)
    reader.has_guessed = reader.typed != typed
    if not (found := reader.beside_their_stations() or reader.by_name() or reader.scattered()):
        return None
    if not any(each.listed for each in found) and reader.is_the_incident:
        return None
    covers, rest = list[Cover](), list(reader.typed)
    for each in found:
        start, stop = reader.lead_of(each.parts[0][0]), each.parts[0][1]
        covers += _shared_out(each, reader.typed, bool(_MORE.search(reader.plain, start, stop)))
        for start, stop in each.parts:
            start = reader.lead_of(start)
            rest[start:stop] = "\0" * (stop - start)
    left = _CUT.sub("; ", "".join(rest)).strip("; ")
    is_plain = bool(_COMMAND.match(reader.plain)) and all(each.needs for each in covers)
    is_sure = not reader.has_guessed
    is_plain = is_plain and is_sure and not reader.is_named_loosely
    return CoverRequest(tuple(covers), left, end is not None, is_sure, is_plain)


def _shared_out(found: _Found, typed: str, is_more: bool) -> Iterator[Cover]:
    """Two engines for two stations are one each."""
    listed, places = found.listed, found.stations or [""]
    wanted = typed[listed[0].start : listed[-1].end] if listed else ""
    if len(listed) == 1 and listed[0].tally in (len(places), None):
        wanted = f"1 {listed[0].name}"
    return (Cover(station, wanted, is_more=is_more) for station in places)


class _Reader:
    def __init__(self, typed: str, own: tuple[str, ...]) -> None:
        self.typed, self.plain, self.has_guessed = typed, fold(typed), False
        self._masked, self.is_named_loosely = self.plain, False
        self._lists: dict[int, list[needs.Item]] = {}  # by where each starts
        for letter in "CSLWD":
            for start, end in list(self._stations() if letter == "S" else self._cues(letter)):
                self._mask(letter, start, end)
        # The lists are looked for in what is left, where "Station 54 engine" is no longer 54 engines.
        bare = re.sub("[A-Z]", ";", self._masked)
        for listed in needs.Lists(typed, bare, own):
            start, end = listed[0].start, listed[-1].end
            is_wanted = listed[0].known or re.search(r"S (?:with|w/) $", self._masked[:start])
            if is_wanted and self._masked[start:end] == self.plain[start:end]:
                self._lists[start] = listed
                self._mask("R", start, end)
        for found in list(re.finditer(r"(?<=[CL] )(?<!R)R+(?= (?:to|at|for|in) S|$|[,.;])", self._masked)):
            self._lists[found.start()] = [i._replace(tally=i.tally or 1) for i in self._lists[found.start()]]

    def _cues(self, letter: str) -> Iterator[tuple[int, int]]:
        spans = (found.span() for found in re.finditer(rf"\b{_WORDS[letter]}", self.plain))
        return (span for span in spans if self._masked[slice(*span)] == self.plain[slice(*span)])

    def _stations(self) -> Iterator[tuple[int, int]]:
        for found in stations.STATION.finditer(self._masked):
            more = stations.WHEREABOUTS.match(self._masked, found.end())
            is_the_fires = more and more[0].startswith(",") and re.search(r"\bbox\b", self.plain)
            yield found.start(), more.end() if more and not is_the_fires else found.end()

    def _mask(self, letter: str, start: int, end: int) -> None:
        self._masked = self._masked[:start] + letter * (end - start) + self._masked[end:]

    def lead_of(self, start: int) -> int:
        """Where the words that only ask for what follows begin."""
        found = _LEAD.search(self.plain, max(0, start - 60), start)
        return found.start() if found else start

    def _is_asked(self, start: int, end: int) -> bool:
        """Not a report, an offer, a maybe or a "no need"."""
        opens = list(re.finditer(r"^|[,.;:!?\n] ?| - | (?:but|so) ", self.plain[:start]))[-1].end()
        before = re.sub(r"^(?:(?:can|could|may) (?:i|we|you|u)(?: have)? )", "", self.plain[opens:start])
        is_had = re.search(r"\b(?:we|i)(?:'ve)? (?:have|got) (?:\w+ )?$", before)
        if _IN_A_FIELD.search(self.plain, 0, start):
            return False
        return not (is_had or _NOT_ASKED.search(before) or _PUT_OFF.match(self._masked, end))

    def beside_their_stations(self) -> list[_Found]:
        found = []
        is_emptied = _EMPTIED.search(self.plain) and not self._has_a_fire
        for shape in [*_SHAPES, _SENT_TO] if is_emptied else _SHAPES:
            for match in list(shape.finditer(self._masked)):
                if self._is_asked(*match.span()) and not self._is_staging(match):
                    found.append(self._taken(match))
                self._mask("X", *match.span())
        if len(found) == 1 and not found[0].listed:
            found = [self._with_the_only_list(found[0])]
        return sorted(found, key=lambda each: each.parts)

    def by_name(self) -> list[_Found]:
        match = _BY_NAME.match(self._masked)
        if not match or _FIREGROUND.search(match["name"]):
            return []
        self.is_named_loosely = True
        return [
            _Found(
                [match.span("whole")],
                [self.typed[slice(*match.span("name"))]],
                self._lists[match.start("list")],
            )
        ]

    def _is_staging(self, match: re.Match[str]) -> bool:
        """Units for a fire may be told to "stand by at Station 54". Then they are not asked for with it."""
        is_weak = not re.search("[CL]", match[0]) and "W" in match[0]
        if is_weak and not match["list"]:
            return not _SOMEBODY.search(self.plain[: match.start()])
        is_the_only_list = self._masked.count("R") == match[0].count("R")
        return is_weak and is_the_only_list and self._has_a_fire and not self._has_a_box

    @property
    def is_the_incident(self) -> bool:
        """In "need 1 engine; back-fill at 14 Oak St" one engine is wanted, and not a second for cover."""
        is_whole = "R" in self._masked and (ADDRESS.search(self.plain) or _STAGES.search(self.plain))
        return (
            bool(is_whole)
            and not self._has_a_box
            and not re.search(rf"\b(?:{INCIDENT}|burning|scene)", self.plain)
        )

    @property
    def _has_a_box(self) -> bool:
        return bool(re.search(r"\bbo?x\b|\balarm\b", self._masked))

    @property
    def _has_a_fire(self) -> bool:
        return self._has_a_box or bool(ADDRESS.search(self._masked))

    def _taken(self, match: re.Match[str]) -> _Found:
        start, listed = match.start(), self._lists[match.start("list")] if match["list"] else []
        is_added = self.plain[:start].endswith("add ")
        if listed[1:] and match.start("list") == start and (self._has_a_fire or is_added):
            # "2 tankers and an engine to cover 54", where the tankers may be for the fire
            listed, start, self.has_guessed = listed[-1:], listed[-1].start, not is_added
        at = match.start("stations")
        named = re.finditer(rf"S+|#?{stations.FIGURE}|us", match["stations"])
        places = [stations.station_named(self.typed[at + each.start() : at + each.end()]) for each in named]
        return _Found([(start, match.end())], places, listed)

    def _with_the_only_list(self, found: _Found) -> _Found:
        """ "Backfill 54. Need an engine." """
        lists = list(_ONE_LIST.finditer(self._masked))
        if len(lists) != 1 or not self._is_asked(*lists[0].span()):
            return found
        start, end = lists[0].span()
        is_apart = FOR_THE_FIRE.match(self.plain, end) or _BESIDES.search(self.plain, end, found.parts[0][0])
        if is_apart or self._has_a_fire or _STAGES.search(self.plain) or self.plain[:start].endswith("add "):
            return found
        return _Found([*found.parts, lists[0].span()], found.stations, self._lists[lists[0].start()])

    def scattered(self) -> list[_Found]:
        """The word stands apart from its station, or no station is named."""
        match = _ALONE.search(self._masked) or re.search(r"(?<!L)L+(?= R)", self._masked)
        if not match:
            return []
        before = _LIST_BEFORE.search(self._masked, 0, match.start())
        after = re.compile(rf"(?: with| w/)? {_LIST}").match(self._masked, match.end())
        start, end = (before or match).start(), (after if after and not before else match).end()
        if not self._is_asked(start, end):
            return []
        beside = before or after
        found = _Found([(start, end)], [], self._lists[beside.start("list")] if beside else [])
        named = [each for each in re.finditer("S+", self._masked) if not self._is_staged_at(each.start())]
        place = _PLACE.match(self._masked, end) if match[0][0] == "C" and not named else None
        if place and re.fullmatch(r"[A-Z\d].*[a-z].*", name := self.typed[slice(*place.span("name"))]):
            found.parts[0] = start, place.end()
            found.stations.append(name)
        elif len(named) == 1:
            found.stations.append(stations.station_named(self.typed[slice(*named[0].span())]))
            if re.match(r"$|[,.;!\n]", self._masked[named[0].end() :]):
                led = re.search(r"(?:\b(?:to|at|for|in) )?$", self.plain[: named[0].start()])
                found.parts.append(((led or named[0]).start(), named[0].end()))
        elif match[0][0] == "L" and not self._is_a_thing_wanted(start, match, bool(before)):
            return []
        self._mask("X", *found.parts[0])
        return [found if found.listed else self._with_the_only_list(found)]

    def _is_staged_at(self, start: int) -> bool:
        return bool(re.search(r"\b(?:stag(?:e|ing)|meet)\W+(?:\w+ )?$", self.plain[:start]))

    def _is_a_thing_wanted(self, start: int, match: re.Match[str], has_a_list: bool) -> bool:
        """ "Need cover" and "an engine for coverage" are. "Take cover" is not, nor "need 2 to cover it"."""
        if " " in match[0] and not match[0].endswith(" us"):
            return False
        is_all = not self.plain[:start].strip() and self._masked[match.end() : match.end() + 2] in (
            "",
            " R",
            ", ",
        )
        is_needed = self.plain.startswith((" needed", " requested"), match.end())
        is_a_verb = self.plain[: match.start()].endswith(" to ") and not match[0].endswith(" us")
        if has_a_list:
            return not (is_a_verb and self._has_a_fire)
        return bool(
            is_all
            or is_needed
            or _IS_WANTED.search(self.plain[:start])
            or (not is_a_verb and " " in match[0])
        )
