"""Lists of resources, such as "2 engines, 1 water tender", wherever they stand in a text.

Whether a list is asked for or only spoken of is not decided here.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.numerals import NUMBER_WORD, number
from bot.language.resource_names import DOUBTFUL, names_with, singular
from bot.language.tidying import any_of, fold, word_set
from bot.language.vocabulary import INCIDENT, JOINING, STREET, TALK
from bot.language.whereabouts import ADDRESS
from bot.language.word_kinds import MEASURES, Kind, kind_of, looks_like_a_verb

_TYPE = r"(?:type[ -]?(?:\d|i{1,3}|iv|vi{0,2})\b|t-?[1-7](?= (?:eng|brush|tender|tanker)))"
_WILDLAND = re.compile(r"type[ -]?(?:[5-7]|vi{0,2})")  # as the forest services type their engines
_SORT = any_of(f"""
    {_TYPE}, fire, water, brush, woods, wildland, structural, structure, aerial, tower, heavy, light, air,
    als, bls, ems, foam, 4x4, rescue, engine, tanker, tender, hand, dive, swift ?water, haz-?mat, technical,
    forestry, forest, natural, disaster, ambulance
""")
_KIND = any_of("""
    engines?, pumpers?, tankers?, tenders?, trucks?, ladders?, aerials?, towers?, quints?, platforms?, brush,
    brushes, squads?, rescues?, ambulances?, medics?, boats?, dozers?, bulldozers?, tractors?, plows?,
    helicopters?, haz-?mat, strike teams?, task ?forces?, leaders?, hand crews?, dive teams?, (?<=[a-z] )tfs?
""")
_TEAM = any_of("strike ?teams?, task ?forces?, tfs?, s/t, st(?= to |,|$), strike tm, stk team")
_GROUP = any_of("""
    trucks?, units?, compan(?:y|ies), cos?, crews?, teams?, rigs?, apparatus, devices?, response, helo,
    helicopters?
""")
RESOURCE = (
    rf"(?:{_SORT} ){{0,3}}{_KIND}(?: (?:{_TEAM}|{_GROUP}|leaders?)(?! fire)){{0,2}}"
    rf"(?: of {_KIND})?(?: {_TYPE})?"
)

_TOKEN = re.compile(r"\d+|[a-z]+(?:'s)?|\S|\n")
_NUMBER = rf"(?:\d{{1,3}}(?:,\d{{3}}){{1,3}}|\d{{1,40}}|{NUMBER_WORD})"
_COUNT = re.compile(
    rf"(?:another |an (?:additional|extra) )?(?:{_NUMBER}(?: or | to |(?<!\d\d)-(?=\d )))?\(?"
    rf"(?P<number>{_NUMBER})\)?"
    r"(?: \(\d{1,3}\))?(?: ?[x\u00d7](?![a-z]) ?| - |[ -]|(?=[a-z]{3}))"
    r"|(?P<two>(?:a )?(?:couple|pair)(?: of)? )|(?P<six>(?:a )?half (?:a )?dozen )|(?P<twelve>a dozen )|"
    r"(?P<one>(?:an?|another) (?!l s\b))"
    r"|(?P<some>(?:a few|some|several|multiple|a bunch of|lots of) )"
)
_A_SIZE = re.compile(r"\d{2,4} ?(?:gal|ft|foot)")
_SOUNDS_LIKE = {"to": 2, "too": 2, "for": 4, "fore": 4, "won": 1, "tree": 3, "ate": 8}
_MISHEARD = re.compile(
    rf"(?:^|(?<=need )|(?<=send )|(?<= me )|(?<= us )|(?<=and ))({'|'.join(_SOUNDS_LIKE)}) "
)
# These change nothing about what is sent.
_HARMLESS = any_of(r"""
    each, ea, your, \w{3,8}est, ground, spare, county, volunteer, more, additional, addl, add'l, extra,
    other, staffed, manned, full, big, large, closest, nearest, available, mutual aid, fresh, good, of your,
    class a, 4x4, 4wd, damn, f\w{0,3}k\w{0,3}, freaking, \d{2,4} ?(?:gal|gallon|ft|foot|')
""")
_GRADE = any_of("als, bls")
_SAID_GRADE = any_of(r"[ab]\.? ?l\.? ?s\.?, (?:advanced|basic) life support")
_BEFORE = re.compile(rf"(?:{_HARMLESS} ?){{0,3}}(?P<type>{_TYPE} )?(?P<grade>{_SAID_GRADE} ?)?")
_GRADED = re.compile(any_of("(?:transport |rescue )?(?:units?|trucks?|rigs?), transports?, rescues?") + "|")
_AFTER = re.compile(
    rf"(?: (?P<team>{_TEAM})(?P<leader> leaders?)?| {_GROUP}(?! fire| \d{{1,2}}\b(?! [a-z]))){{0,2}}"
    rf"(?P<type>,? \(?{_TYPE}\)?)?(?:,? \(?(?P<grade>{_GRADE})\)?(?! (?:unit|amb|res|med)))?"
)
_OF = re.compile(rf"(?:(?P<of> of (?:(?:5|five) )?)| \(| - |,? )(?P<type>{_TYPE} )?")
_TIMES = re.compile(
    rf" ?[x\u00d7] ?({_NUMBER})\b| ?\((\d{{1,6}})\)|[ ,.!-]{{1,4}}({_NUMBER}) of (?:them|em|'em)\b"
    rf"|(?<=s)[.,] ([2-9]|{NUMBER_WORD})(?=$|[.,!])"
    rf"|(?:(?<=s),? (?=\d\b)| ?[:=] ?| - )(\d\d?)(?!,\d{{3}})"
    rf"(?= ?(?:$|[,;.\n])| (?:to|at|please|and(?! \d\d))\b)"
)
_TEAM_ID = re.compile(
    r"(?:team|package|mrp) #?([a-z]{1,6}-?\d[\w-]{0,12}|\d[\w-]{2,12})"
    r"|([a-z]{1,4}-\d{3}-[a-z]{2,4}|(?!hwy|rte|box)[a-z]{3}-\d{3})\b"
)
_ENDS = rf"(?= ?(?:$|[^\w ])| (?:{JOINING}|please|asap|now|go|x ?\d|\d))"
_MEMBER = rf"({_NUMBER})(?: ?x)?((?: ?{_GRADE})?(?: (?:ambulances?|medics?|units?))?)"
_MORE_MEMBERS = rf"(?:(?:,? and |, ?| ?[&+/] ?)(?={_NUMBER} ?{_GRADE}){_MEMBER}){{0,4}}"
_MAKE_UP = re.compile(
    rf"(?:(?<=team)|(?<=teams)|(?<=force)|(?<=forces))"
    rf"(?: of | with |: ?| ?\(|, (?={_NUMBER} {_GRADE}{_ENDS}))"
    rf"{_MEMBER}{_MORE_MEMBERS}(?:\)|{_ENDS})"
)
_JOINT = re.compile(
    r"(?P<sure>[,;]?\s(?:and|adn|nad|amd|nd|an(?= a |\s\d)|plus|n|with|w/|as well as|along with)(?: also)?\s"
    r"| ?[&+] ?)|"
    r"(?P<mark> ?[,;/\n]\s?(?:[-*] ?)?)| "
)
_EQUIPMENT = any_of("trailers?, tenders?, trucks?, units?, teams?, boats?, pumps?, vehicles?, bus, tech")
_ANOTHER_THING = re.compile(
    rf" (?!fire){any_of('trailers?, boats?, pumps?, vehicles?, dogs?, techs?')}(?! fire)"
)
_UNKNOWN_WORD = re.compile(rf" ?(?!{INCIDENT}(?! {_EQUIPMENT})|x ?\d)([a-z][a-z/'-]{{1,24}})(?![\w/'-])")
_SORT_OF_TEAM = re.compile(rf"((?:[a-z]{{2,15}} ){{1,2}}){_TEAM}")
_NO_RESOURCE = MEASURES | word_set("""
    sec secs seconds moment h day days week weeks things times talk box stage staging stg loc location address
    radio mission channel incident hand favor note update
""")
_PEOPLE = word_set(
    "firefighters ffs personnel officer officers chief chiefs crew crews units bus command post"
)
_LETTERS = {"e": "engine", "l": "ladder", "r": "rescue", "a": "ambulance", "t": "tanker"}
_LETTERS |= {"bt": "brush truck", "br": "brush truck", "wt": "tanker"}
_LETTER = "|".join(_LETTERS)
_SHORTHAND = re.compile(
    rf"(?P<count>[1-9]) ?(?P<name>{_LETTER})\b(?![/.'-]\w| [a-z]+ {STREET})|(?P<named>{_LETTER}) ?x ?"
    rf"(?P<times>[1-9])\b"
)
_BEFORE_SHORTHAND = re.compile(r"(?:need|send|req|\b\d ?[a-z]{1,2}|eng\w*)\W{1,3}$")
_IN_A_WORD = re.compile(r"(?<=[\w'-])(?<!need)(?<!send)")
_UNIT_NUMBER = re.compile(r"[ #-]{0,2}\d{1,4}\b")
_NAMES_SOMETHING = re.compile(rf" (?:{STREET}(?!\.? ?\d)|(?:on )?(?!haz){INCIDENT})")
_NAMES_A_STREET = re.compile(rf"(?: (?:creek|hill|run|house|ridge|hollow))? {STREET}(?!\.? ?\d| cloud)")
_STANDS_ALONE = re.compile(rf"{_ENDS}| {TALK}")


class Item(NamedTuple):
    start: int
    end: int
    tally: int | None  # None for "some engines"
    name: str  # as a plan would spell it; as typed if it is unknown
    counted: bool = True
    known: bool = True
    doubtful: bool = False  # the name has other meanings


class Lists:
    """The lists in one text. `own` are a plan's names for its resources."""

    def __init__(self, typed: str, plain: str, own: tuple[str, ...] = ()) -> None:
        self._typed, self._plain, self._names = typed, plain, names_with(own)
        tokens = list(_TOKEN.finditer(plain))
        self._words = [token[0] for token in tokens]
        self._starts, self._ends = [token.start() for token in tokens], [token.end() for token in tokens]

    def __iter__(self) -> Iterator[list[Item]]:
        end = 0
        for start in self._starts:
            is_a_word = start >= end and not _IN_A_WORD.match(self._plain, start)
            if is_a_word and (listed := self.at(start)):
                end = listed[-1].end if listed[0].known else end
                yield listed

    def at(self, start: int) -> list[Item]:
        """The list that starts here, if one does."""
        item = self._known(start) or self._unknown_team(start)
        if not item and (item := self._unknown(start)) and self._plain.startswith(("a ", "an"), start):
            item = item if self._is_equipment(item) else None  # "a minute", "a hand"
        listed = [item] if item else []
        while listed and (item := self._following(listed[-1].end)):
            last = listed[-1]
            if item.name == last.name and (not item.counted or item.tally == last.tally):  # said twice
                listed[-1] = last._replace(end=item.end)
            else:
                listed.append(item)
        return listed

    def _following(self, end: int) -> Item | None:
        if not (joint := _JOINT.match(self._plain, end)):
            return None
        start = joint.end()
        if item := self._known(start) or self._unknown_team(start):
            is_plain = _STANDS_ALONE.match(self._plain, item.end) and not item.doubtful
            is_joined = joint["sure"] and not joint["sure"].strip().startswith("w")
            goes_on = self._plain[item.end : item.end + 1] == "," and item.name not in ("chief", "kitchen")
            goes_on |= item.name in ("rescue", "truck", "brush") and bool(
                re.match(_ENDS, self._plain[item.end :][:9])
            )
            return item if item.counted or is_plain or is_joined or (goes_on and joint["mark"]) else None
        item = self._unknown(start, needs_a_count=False)
        if not item or (joint["sure"] or "").strip().startswith("w") or not (item.counted or joint[0] != " "):
            return None
        if not (joint["sure"] or joint["mark"] or (item.tally == 1 and self._plain[item.end :][:1] in ".,;")):
            return None
        after = _JOINT.match(self._plain, item.end)
        is_between = after and after[0] != " " and (last := self._known(after.end())) and last.counted
        is_named = item.name != item.name.lower() and self._typed != self._typed.upper()
        is_a_thing = all(kind_of(word) is Kind.THING for word in fold(item.name).split()[-1:])
        is_likely = item.counted and (joint["sure"] or not (is_named or is_a_thing or (item.tally or 0) > 9))
        return item if is_likely or (is_between and not is_named) or self._is_equipment(item) else None

    def _is_equipment(self, item: Item) -> bool:
        return item.counted and bool(re.search(rf"\b{_EQUIPMENT}$", fold(item.name)))

    def _count(self, start: int) -> tuple[int | None, int, bool]:
        """How many, where the name starts, and whether a count was given."""
        if (found := _COUNT.match(self._plain, start)) and not _A_SIZE.match(self._plain, start):
            if found["number"]:
                return _value(found["number"]), found.end(), True
            return None if found["some"] else number(found.lastgroup or "one"), found.end(), True
        if found := _MISHEARD.match(self._plain, start):
            return _SOUNDS_LIKE[found[1]], found.end(), True
        return 1, start, False

    def _name(self, start: int) -> tuple[int, str, str]:
        """Where the known name that starts here ends, the name, and its letters alone."""
        first = bisect_left(self._starts, start)
        taken, name, key = self._names.longest(self._words[first : first + 9])
        return (self._ends[first + taken - 1] if taken else start), name, key

    def _known(self, start: int) -> Item | None:
        plain = self._plain
        if team := _TEAM_ID.match(plain, start):
            return Item(start, team.end(), 1, self._typed[start : team.end()], counted=False, doubtful=True)
        if (short := _SHORTHAND.match(plain, start)) and self._is_shorthand(short):
            count, letters = short["count"] or short["times"], short["name"] or short["named"]
            return Item(start, short.end(), int(count), _LETTERS[letters])
        tally, at, counted = self._count(start)
        before = _BEFORE.match(plain, at)
        assert before
        end, name, key = self._name(at)  # a plan's name may start with a grade or the like
        if not name or (before["type"] and self._name(before.end())[1]):
            end, name, key = self._name(before.end())
            if before["grade"]:
                graded = _GRADED.match(plain, before.end())
                if graded and graded.end() >= end:
                    end, name = len(plain[: graded.end()].rstrip()), "ambulance"
                name, key = f"{before['grade'][0].upper()}LS {name}", "graded"
        if not name or (after := _AFTER.match(plain, end)) is None or _ANOTHER_THING.match(plain, end):
            return None
        grade = (before["type"] if end > before.end() else "") or after["type"] or ""
        if after["grade"] and key != "graded":
            is_ambulance = self._names.as_a_sort(name) in ("ambulance", "rescue")
            name = f"{after['grade'].upper()} {name}" if is_ambulance else name
        if after["team"]:
            name = self._names.as_a_sort(name) + (
                " strike team" if after["team"][0] == "s" else " task force"
            )
            name = "strike team leader" if after["leader"] else name
        is_anothers = after["grade"] and name[1:3] != "LS"  # "engine, ALS" is two things
        is_doubtful = key in DOUBTFUL and after.end() == end
        end = end if is_anothers else after.end()
        if members := _MAKE_UP.match(plain, end):
            name, end = name + self._typed[end : members.end()], members.end()
        elif name.lower() in ("strike team", "task force") and (of := _OF.match(plain, end)):
            last, unit, _ = self._name(of.end())
            if unit and (of["of"] or plain[last - 1] == "s" or "(" in of[0]):
                name, grade = f"{self._names.as_a_sort(unit)} {name}", of["type"] or grade
                end, counted = last + ("(" in of[0] and plain.startswith(")", last)), True
        last_word = self._words[bisect_left(self._ends, end)]
        is_plural = singular(last_word) != last_word
        is_numbered = counted and plain[start:at].strip() not in ("a", "an", "")  # "(1) tender (2) engines"
        if not is_numbered and (times := _TIMES.match(plain, end)):
            tally, counted, end = _value(next(filter(None, times.groups()))), True, times.end()
        elif is_plural and not counted:
            tally = None
        elif not is_plural and (
            self._is_a_unit(start, end, counted) or (tally != 1 and _MISHEARD.match(plain, start))
        ):
            return None
        is_vague = is_doubtful and not is_plural and not plain[start].isdecimal()
        if (_NAMES_SOMETHING if is_vague or not counted else _NAMES_A_STREET).match(plain, end):
            return None
        grade = re.sub(r"^t-?(?=\d)", "type ", grade.strip(" ,()"))
        if name.lower() == "engine" and _WILDLAND.fullmatch(grade):
            name, grade = "brush truck", ""
        return Item(start, end, tally, f"{grade} {name}".strip(), counted, True, is_doubtful)

    def _is_shorthand(self, found: re.Match[str]) -> bool:
        """Tells "2E 1L" and "need 2E" from "apt 2E" and "2 E Vine St"."""
        before = self._plain[max(0, found.start() - 9) : found.start()]
        joint = _JOINT.match(self._plain, found.end())
        has_another = joint and _SHORTHAND.match(self._plain, joint.end())
        is_sent = not before and self._plain.startswith((" to ", " @"), found.end())
        is_plain = found["times"] or len(found["name"]) > 1
        if not is_plain and " " in found[0] and not _STANDS_ALONE.match(self._plain, found.end()):
            return False
        return bool(is_plain or has_another or is_sent or _BEFORE_SHORTHAND.search(before))

    def _is_a_unit(self, start: int, end: int, counted: bool) -> bool:
        """Tells "engine 51" from "engine 1400 Oak St" and "engine 2 tankers"."""
        if (
            counted
            or self._plain.endswith("the ", 0, start)
            or not (found := _UNIT_NUMBER.match(self._plain, end))
        ):
            return False
        opens = not self._plain[max(0, start - 2) : start].strip(" .;\n")
        is_an_address = (len(found[0]) > 3 or not opens) and ADDRESS.match(self._plain, end + 1)
        following = self._name(self._count(end + 1)[1])
        return not (is_an_address or (following[1] and self._plain[following[0] - 1] == "s"))

    def _unknown_team(self, start: int) -> Item | None:
        """A "foam strike team" is not the plan's plain strike team."""
        tally, at, counted = self._count(start)
        found = _SORT_OF_TEAM.match(self._plain, at)
        if not found or not all(re.fullmatch(_SORT, word) for word in found[1].split()):
            return None
        return Item(start, found.end(), tally, self._typed[at : found.end()], counted)

    def _unknown(self, start: int, needs_a_count: bool = True) -> Item | None:
        """A count and a few words that are no talk, no place and no incident."""
        plain = self._plain
        tally, at, counted = self._count(start)
        if ADDRESS.match(plain, start) or _MISHEARD.match(plain, start) or (needs_a_count and not counted):
            return None
        before = _BEFORE.match(plain, at)
        assert before
        at, end, words = before.start("type") if before["type"] else before.end(), before.end(), 0
        while words < 4 and (word := _UNKNOWN_WORD.match(plain, end)) and word[1] not in _NO_RESOURCE:
            if kind_of(word[1]) not in (Kind.NAME, Kind.THING) and word[1] not in _PEOPLE:
                break
            if words and looks_like_a_verb(word[1]):
                break
            end, words = word.end(), words + 1
        if words and _NAMES_SOMETHING.match(plain, end):  # the last is the incident's sort: house fire
            end, words = plain.rfind(" ", 0, end), words - 1
        if not words:
            return None
        return Item(start, end, tally, self._typed[at:end], counted, known=False)


def items(text: str, own: tuple[str, ...] = ()) -> list[tuple[int | None, str]]:
    """How many of what. Words that fit no item are taken for one of that name."""
    plain, at = fold(text), 0
    lists, found = Lists(text, plain, own), []
    while rest := re.compile(r"[^\s,.;].*?(?=, \w|[\s,.;]*$)", re.DOTALL).search(plain, at):
        listed = lists.at(rest.start())
        found += [(item.tally, item.name) for item in listed] or [(1, text[rest.start() : rest.end()])]
        at = listed[-1].end if listed else rest.end()
    return found


def make_up(name: str) -> tuple[str, list[tuple[int, str]]]:
    """A team's name, and how many of what it is to have, if that follows: "strike team of 4 ALS"."""
    if not (found := _MAKE_UP.search(fold(name))):
        return name, []
    members = re.findall(rf"\b{_MEMBER}", found[0])
    return name[: found.start()], [(_value(count), what) for count, what in members]


def team_id(name: str) -> str:
    """Of "team EST-401", or "EST-401" by itself."""
    found = _TEAM_ID.fullmatch(fold(name))
    return found[1] or found[2] if found else ""


def list_end(plain: str, start: int, own: tuple[str, ...] = ()) -> int:
    """Where the list that starts here ends, which is here if there is none."""
    return max((item.end for item in Lists(plain, plain, own).at(start)), default=start)


def _value(count: str) -> int:
    return number(count.replace(",", ""))
