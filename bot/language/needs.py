"""Lists of resources, such as "2 engines, 1 water tender".

Only the plan knows what can be sent. The words here tell a resource from talk; any other name needs a count.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.numerals import NUMBER_WORD, number
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import COURTESY, INCIDENT, JOINING, LANDMARK, STATE, STREET, TALK

_TYPE = r"type[ -]?(?:\d|i{1,3}|iv|vi{0,2})\b"
_SORT = any_of(f"""
    {_TYPE}, fire, water, brush, woods, wildland, structural, structure, aerial, tower, heavy, light, air,
    als, bls, ems, foam, 4x4, rescue, engine, tanker, tender, hand, dive, swift ?water, haz-?mat, technical,
    forestry, forest, natural, disaster, ambulance
""")
STAND_IN = "qz"  # with two more letters, it stands for a name that only the plan knows
_KIND = any_of(f"""
    engines?, pumpers?, tankers?, tenders?, trucks?, ladders?, aerials?, towers?, quints?, platforms?, brush,
    brushes, squads?, rescues?, ambulances?, medics?, boats?, dozers?, bulldozers?, tractors?, plows?,
    helicopters?, haz-?mat, strike teams?, task ?forces?, leaders?, hand crews?, dive teams?,
    (?<=[a-z] )tfs?, {STAND_IN}[a-z][a-z]
""")
_GROUP = any_of(
    "strike teams?, task ?forces?, tfs?, trucks?, units?, compan(?:y|ies), crews?, teams?, leaders?"
)
RESOURCE = rf"(?:{_SORT} ){{0,3}}{_KIND}(?: {_GROUP}(?! fire)){{0,2}}(?: of {_KIND})?(?: {_TYPE})?"

_MORE = any_of("more, additional, extra")
_NO_RESOURCE = any_of("""
    sec(?:ond)?s?, min(?:ute)?s?, moments?, h, hours?, hrs?, days?, weeks?, miles?, feet, ft, acres?,
    gallons?, story, alarms?, things?, times?, know, talk, get, see, call, patients?, victims?, box, go, asap,
    stat, stag(?:e|ing), stg, loc(?:ation)?, address, officer, radio, mission, channel, incident, eta, chief:
""")
_WORD = (
    rf"(?!{TALK}|{STATE}|{JOINING}|{COURTESY}|{_MORE}|{_NO_RESOURCE}|{STREET}|{INCIDENT}|x ?\d)"
    rf"(?!(?!{_KIND}){LANDMARK})[a-z][a-z/'-]{{1,24}}(?![\w/'-])"
)
_LABEL = any_of("go, asap, now, stag(?:e|ing), stg, loc(?:ation)?, officer, mission, incident")
_ENDS = rf"(?= ?(?:$|[^\w ])| (?:{JOINING}|{COURTESY}|{_LABEL}|x ?\d|\d))"
_UNKNOWN = rf"(?:{_TYPE} )?(?! )(?: ?{_WORD}){{1,4}}{_ENDS}"
_NUMBER = rf"(?:\d{{1,3}}(?:,\d{{3}}){{1,3}}|\d{{1,40}}|{NUMBER_WORD})"
_COUNT = rf"(?:another )?(?P<count>{_NUMBER})(?: ?[x\u00d7] ?| )(?:{_MORE} )?"
_ONE = rf"(?:(?:an?|another) )?(?:{_MORE} )?"
_TIMES = rf"(?: ?[x\u00d7] ?(?P<count>{_NUMBER})\b| \((?P<bracketed>\d{{1,6}})\))"
_NO_UNIT = rf"(?![ -]?\d{{1,4}}(?:$|[^\w ]| (?:{JOINING}|{TALK})))"  # engine 51

_COUNTED = rf"{_COUNT}(?P<name>{_UNKNOWN}|{RESOURCE})"
_MULTIPLIED = rf"(?P<name>{RESOURCE}|{_UNKNOWN}){_TIMES}"
_TEAM_ID = re.compile(
    r"(?:team|package|mrp) #?([a-z]{1,6}-?\d[\w-]{0,12}|\d[\w-]{2,12})"
    r"|([a-z]{1,4}-\d{3}-[a-z]{2,4}|[a-z]{3}-\d{3})\b"
)
_GRADE = any_of("als, bls")
_MEMBER = rf"({_NUMBER})(?: ?x)?((?: ?{_GRADE})?(?: (?:ambulances?|medics?|units?))?)"
_MORE_MEMBERS = rf"(?:(?:,? and |, ?| ?[&+/] ?)(?={_NUMBER} ?{_GRADE}){_MEMBER}){{0,4}}"
_MAKE_UP = re.compile(
    rf"(?:(?<=team)|(?<=teams)|(?<=force)|(?<=forces))"
    rf"(?: of | with |: ?| ?\(|, (?={_NUMBER} {_GRADE}{_ENDS}))"
    rf"{_MEMBER}{_MORE_MEMBERS}(?:\)|{_ENDS})"
)
_FIRST = [
    re.compile(form)
    for form in (
        _COUNTED,
        _MULTIPLIED,
        rf"{_ONE}(?P<name>{RESOURCE}){_NO_UNIT}(?! fire\b| {TALK})",
        rf"(?P<name>{_TEAM_ID.pattern})",
        rf"{_COUNT}(?P<name>{_WORD})(?=(?: [a-z]{{1,12}})? {INCIDENT})",
    )
]
_LATER = [
    *_FIRST[:2],
    _FIRST[3],
    re.compile(rf"{_ONE}(?!(?!haz){INCIDENT})(?P<name>{RESOURCE}){_NO_UNIT}(?! (?:on )?{INCIDENT}| {TALK})"),
    # An unknown name without a count is an item only where a list must go on.
    re.compile(
        rf"(?:(?<=and )(?:an?|another) |(?=[a-z ]{{2,40}}(?:,| and) (?:{_NUMBER}|an?) {RESOURCE}(?! fire)))"
        rf"(?P<name>{_UNKNOWN})"
    ),
]
JOINT = re.compile(r"(?:[,;]?\s(?:and|plus)(?: also)?\s| ?[,;&+/\n]\s?| (?=\d))")
_NO_ITEM = re.compile(
    rf"\d{{1,6}} (?:[\w.']{{1,20}} ){{1,3}}{STREET}|\d{{1,6}} (?:\w{{1,12}} )?(?!haz){_KIND} fire\b"
)

_NEED = re.compile(
    r"\b(?:(?:i|we)(?: are| am|'re|'m)? )?(?:need|request(?:ing)?|(?<![\w'] )needs|(?:send|get) (?:me|us))"
    r"(?: mutual aid)?[:,]?\s"
)
_HELD_BACK = re.compile(
    r"(?:n't|'ll|\b"
    + any_of("""
        no, not, dont, never, longer, may, might, could, would, will, probably, if, when, unless, do, did,
        you, they, who, cancel, disregard, (?:mission|task|assignment)(?::| is)?
    """)
    + r")(?: (?:really|still|also|the|my|to))? $"
)


class _Item(NamedTuple):
    tally: int
    name: slice
    end: int


def items(text: str) -> list[tuple[int, str]]:
    """How many of what, by the names as typed. Words that fit no item come last, as one of that name."""
    listed = list(_items(fold(text), 0))
    rest = text[listed[-1].end if listed else 0 :].strip(" \n,.;")
    return [(item.tally, text[item.name]) for item in listed] + ([(1, rest)] if rest else [])


def make_up(name: str) -> tuple[str, list[tuple[int, str]]]:
    """A team's name, and how many of what it is to have, if that follows: "strike team of 4 ALS"."""
    if not (found := _MAKE_UP.search(fold(name))):
        return name, []
    members = re.findall(rf"\b{_MEMBER}", found[0])
    return name[: found.start()], [(number(count.replace(",", "")), what) for count, what in members]


def team_id(name: str) -> str:
    """Of "team EST-401", or "EST-401" by itself."""
    found = _TEAM_ID.fullmatch(fold(name))
    return found[1] or found[2] if found else ""


def list_end(plain: str, start: int) -> int:
    """Where the list that starts here ends, which is here if there is none."""
    return max((item.end for item in _items(plain, start)), default=start)


def find(plain: str) -> tuple[int, int, int] | None:
    """Where the first NEED starts, and where its list starts and ends."""
    for found in _NEED.finditer(plain):
        held_back = _HELD_BACK.search(plain, max(0, found.start() - 24), found.start())
        if not held_back and (end := list_end(plain, found.end())) > found.end():
            return found.start(), found.end(), end
    return None


def _items(plain: str, start: int) -> Iterator[_Item]:
    forms = _FIRST
    while found := next(filter(None, (form.match(plain, start) for form in forms)), None):
        if forms is _LATER and _NO_ITEM.match(plain, start):
            return
        count = found.groupdict().get("count") or found.groupdict().get("bracketed") or "1"
        name, end = slice(*found.span("name")), found.end()
        if name.stop == end and (members := _MAKE_UP.match(plain, end)):
            name, end = slice(name.start, members.end()), members.end()
        yield _Item(number(count.replace(",", "")), name, end)
        if not (joint := JOINT.match(plain, end)):
            return
        forms, start = _LATER, joint.end()
