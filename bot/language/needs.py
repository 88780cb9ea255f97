"""Lists of resources, such as "2 engines, 1 water tender", wherever they stand in a text.

Whether a list is asked for or only spoken of is not decided here.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from bot.language import list_shapes as shapes
from bot.language.numerals import number
from bot.language.resource_names import DOUBTFUL, LONGEST, is_common, names_with, singular
from bot.language.tidying import fold
from bot.language.vocabulary import ADDRESS
from bot.language.word_kinds import Kind, kind_of, looks_like_a_verb

_MADE_OF = " made up of "


class Item(NamedTuple):
    start: int
    end: int
    tally: int | None  # None for "some engines"
    name: str  # as a plan would spell it; as typed if it is unknown
    counted: bool = True
    known: bool = True
    doubtful: bool = False  # the name has other meanings

    @property
    def is_common(self) -> bool:
        """Whether it is a resource only when something asks for it."""
        return self.known and is_common(self.name)


class Lists:
    """The lists in one text. `own` are a plan's names for its resources."""

    def __init__(self, typed: str, plain: str, own: tuple[str, ...] = ()) -> None:
        self._typed, self._plain, self._names = typed, plain, names_with(own)
        tokens = list(shapes.TOKEN.finditer(plain))
        self._words = [token[0] for token in tokens]
        self._starts, self._ends = [token.start() for token in tokens], [token.end() for token in tokens]

    def __iter__(self) -> Iterator[list[Item]]:
        end = 0
        for start in self._starts:
            is_a_word = start >= end and not shapes.IN_A_WORD.match(self._plain, start)
            if is_a_word and (listed := self.at(start)):
                end = listed[-1].end if listed[0].known and not listed[0].is_common else end
                yield listed

    def at(self, start: int) -> list[Item]:
        """The list that starts here, if one does."""
        item = self._known(start) or self._unknown_team(start)
        if not item and (item := self._unknown(start)) and self._plain.startswith(("a ", "an"), start):
            item = item if self._is_equipment(item) else None  # "a minute", "a hand"
        listed = [self._with_members(item)] if item else []
        while listed and (item := self._following(listed[-1].end)):
            last = listed[-1]
            is_again = item.name == last.name or (not item.counted and last.name.endswith(f" {item.name}"))
            if is_again and (not item.counted or item.tally == last.tally):  # said twice
                listed[-1] = last._replace(end=item.end)
            else:
                listed.append(self._with_members(item))
        return listed

    def _with_members(self, team: Item) -> Item:
        """A task force of the asker's own mix is one item: "task force of 2 engines and 1 tanker"."""
        if team.name.lower().endswith("strike team"):
            return self._with_its_five(team)
        joint = shapes.MEMBERS_FOLLOW.match(self._plain, team.end)
        if not (joint and team.name.lower().endswith("task force")):
            return team
        if joint["weak"] and team.name.lower() != "task force":  # the plan's own, and something more
            return team
        members = self.at(joint.end())
        if not (members and members[0].known and members[0].counted and all(m.tally for m in members)):
            return team
        end = members[-1].end + ("(" in joint[0] and self._plain.startswith(")", members[-1].end))
        mix = ", ".join(f"{member.tally} {member.name}" for member in members)
        return team._replace(end=end, name=f"{team.name}{_MADE_OF}{mix}", counted=True)

    def _with_its_five(self, team: Item) -> Item:
        if team.tally == 5 and self._plain.endswith("team", 0, team.end):  # "a 5 engine strike team"
            return team._replace(tally=1)
        joint = shapes.ITS_FIVE.match(self._plain, team.end)
        if not (joint and team.tally == 1 and (five := self._known(joint.end()))):
            return team
        name = f"{self._names.as_a_sort(five.name)} strike team"
        leader = shapes.ITS_LEADER.match(self._plain, five.end)
        is_its_own = leader and team.name.lower() in ("strike team", name, f"{five.name} strike team".lower())
        return team._replace(end=leader.end(), name=name) if leader and is_its_own else team

    def _following(self, end: int) -> Item | None:
        if not (joint := shapes.JOINT.match(self._plain, end)):
            return None
        start = joint.end()
        if item := self._known(start, in_a_list=True) or self._unknown_team(start):
            if item.is_common and ((joint["sure"] or "").strip().startswith("w") or joint[0] == " "):
                return None  # "an engine with 4 firefighters"
            if item.is_common and not (item.counted or joint["sure"]):
                return None
            if not joint["sure"] and shapes.IS_TOLD_OF.match(self._plain, item.end):
                return None
            is_plain = shapes.STANDS_ALONE.match(self._plain, item.end) and not item.doubtful
            is_joined = joint["sure"] and not joint["sure"].strip().startswith("w")
            goes_on = self._plain[item.end : item.end + 1] == "," and item.name not in ("chief", "kitchen")
            goes_on |= item.name in ("rescue", "truck", "brush") and bool(
                re.match(shapes.ENDS, self._plain[item.end :][:9])
            )
            return item if item.counted or is_plain or is_joined or (goes_on and joint["mark"]) else None
        item = self._unknown(start, needs_a_count=False)
        if item and is_common(singular(fold(item.name))) and not joint["sure"]:
            return None  # "2 engines, 3 firefighters trapped"
        if not item or (joint["sure"] or "").strip().startswith("w") or not (item.counted or joint[0] != " "):
            return None
        if not (joint["sure"] or joint["mark"] or (item.tally == 1 and self._plain[item.end :][:1] in ".,;")):
            return None
        after = shapes.JOINT.match(self._plain, item.end)
        is_between = after and after[0] != " " and (last := self._known(after.end())) and last.counted
        is_named = item.name != item.name.lower() and self._typed != self._typed.upper()
        is_a_thing = all(kind_of(word) is Kind.THING for word in fold(item.name).split()[-1:])
        is_likely = item.counted and (joint["sure"] or not (is_named or is_a_thing or (item.tally or 0) > 9))
        return item if is_likely or (is_between and not is_named) or self._is_equipment(item) else None

    def _is_equipment(self, item: Item) -> bool:
        return item.counted and bool(re.search(rf"\b{shapes.EQUIPMENT}$", fold(item.name)))

    def _count(self, start: int) -> tuple[int | None, int, bool]:
        """How many, where the name starts, and whether a count was given."""
        if (found := shapes.COUNT.match(self._plain, start)) and not shapes.A_SIZE.match(self._plain, start):
            if found["number"]:
                return _value(found["number"]), found.end(), True
            return None if found["some"] else number(found.lastgroup or "one"), found.end(), True
        if found := shapes.MISHEARD.match(self._plain, start):
            return shapes.SOUNDS_LIKE[found[1]], found.end(), True
        return 1, start, False

    def _name(self, start: int, in_a_list: bool = False) -> tuple[int, str, str]:
        """Where the known name that starts here ends, the name, and its letters alone."""
        first = bisect_left(self._starts, start)
        words = self._words[first : first + LONGEST]
        if shapes.AS_A_FORM_HAS_IT.match(self._typed, start):
            words = words[:3]
        taken, name, key = self._names.longest(words, in_a_list)
        if not taken and (team := shapes.A_STRIKE_TEAM.match(self._plain, start)):
            return team.end(), "strike team", "striketeam"
        return (self._ends[first + taken - 1] if taken else start), name, key

    def _known(self, start: int, in_a_list: bool = False) -> Item | None:
        plain = self._plain
        if team := shapes.TEAM_ID.match(plain, start):
            return Item(start, team.end(), 1, self._typed[start : team.end()], counted=False, doubtful=True)
        if (short := shapes.SHORTHAND.match(plain, start)) and self._is_shorthand(short):
            count, letters = short["count"] or short["times"], short["name"] or short["named"]
            return Item(start, short.end(), int(count), shapes.LETTERS[letters])
        tally, at, counted = self._count(start)
        before = shapes.BEFORE.match(plain, at)
        assert before
        end, name, key = self._name(at, in_a_list and not counted)  # a name may start with a grade
        if not name or (before["type"] and self._name(before.end())[1]):
            if before.end() > at or in_a_list:  # or it would be the same again
                end, name, key = self._name(before.end())
            if before["grade"]:
                graded = shapes.GRADED.match(plain, before.end())
                if graded and graded.end() >= end:
                    end, name = len(plain[: graded.end()].rstrip()), "ambulance"
                name, key = f"{before['grade'][0].upper()}LS {name}", "graded"
        if name and (initials := shapes.ITS_INITIALS.match(self._typed, end)):
            end = initials.end() if initials[1] == self._typed[at].upper() else end
        if (
            not name
            or (after := shapes.AFTER.match(plain, end)) is None
            or shapes.ANOTHER_THING.match(plain, end)
        ):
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
        if members := shapes.MAKE_UP.match(plain, end):
            name, end = name + self._typed[end : members.end()], members.end()
        elif name.lower() in ("strike team", "task force") and (of := shapes.OF.match(plain, end)):
            last, unit, _ = self._name(of.end())
            is_its_kind = bool(unit and not is_common(unit) and shapes.ASKED_FOR.match(plain, last))
            is_its_kind = is_its_kind and not (
                unit.endswith("eader") or shapes.UNIT_NUMBER.match(plain, last)
            )
            if unit and (of["of"] or plain[last - 1] == "s" or "(" in of[0] or is_its_kind):
                name, grade = f"{self._names.as_a_sort(unit)} {name}", of["type"] or grade
                end, counted = last + ("(" in of[0] and plain.startswith(")", last)), True
                if name.startswith("ambulance") and (graded := shapes.AFTER.match(plain, end)):
                    name, end = (
                        f"{(graded['grade'] or '').upper()} {name}".strip(),
                        graded.end() if graded["grade"] else end,
                    )
            elif other := shapes.OTHER.match(plain, end):  # and so not the usual one
                return Item(start, other.end(), tally, self._typed[at : other.end()], True, known=False)
        last_word = self._words[bisect_left(self._ends, end)]
        is_plural = singular(last_word) != last_word and not name.endswith(last_word.upper())  # "... - IMS"
        is_numbered = counted and plain[start:at].strip() not in ("a", "an", "")  # "(1) tender (2) engines"
        times = shapes.TIMES.match(plain, end) or shapes.NUMBER_BESIDE.match(plain, end)
        if not is_numbered and times and (times.re is shapes.TIMES or re.search("[,)]| - ", plain[at:end])):
            tally, counted, end = _value(next(filter(None, times.groups()))), True, times.end()
        elif key == "diver":  # however many, they come as one team
            tally = 1
        elif is_plural and not counted:
            tally = None
        elif not is_plural and (
            self._is_a_unit(start, end, counted) or (tally != 1 and shapes.MISHEARD.match(plain, start))
        ):
            return None
        is_vague = is_doubtful and not is_plural and not plain[start].isdecimal()
        if (shapes.NAMES_SOMETHING if is_vague or not counted else shapes.NAMES_A_STREET).match(plain, end):
            return None
        if is_common(name) and not shapes.ASKED_FOR.match(plain, end):
            return None
        grade = re.sub(r"^t-?(?=\d)", "type ", grade.strip(" ,()-\N{EM DASH}"))
        if name.lower() == "engine" and shapes.WILDLAND.fullmatch(grade):
            name, grade = "brush truck", ""
        return Item(start, end, tally, f"{grade} {name}".strip(), counted, True, is_doubtful)

    def _is_shorthand(self, found: re.Match[str]) -> bool:
        """Tells "2E 1L" and "need 2E" from "apt 2E" and "2 E Vine St"."""
        before = self._plain[max(0, found.start() - 9) : found.start()]
        joint = shapes.JOINT.match(self._plain, found.end())
        has_another = joint and shapes.SHORTHAND.match(self._plain, joint.end())
        is_sent = not before and self._plain[found.end() :][:4] in ("", " to ")
        is_sent |= not before and self._plain.startswith(" @", found.end())
        is_plain = found["times"] or len(found["name"]) > 1
        if not is_plain and " " in found[0] and not shapes.STANDS_ALONE.match(self._plain, found.end()):
            return False
        return bool(is_plain or has_another or is_sent or shapes.BEFORE_SHORTHAND.search(before))

    def _is_a_unit(self, start: int, end: int, counted: bool) -> bool:
        """Tells "engine 51" from "engine 1400 Oak St" and "engine 2 tankers"."""
        if (
            counted
            or self._plain.endswith("the ", 0, start)
            or not (found := shapes.UNIT_NUMBER.match(self._plain, end))
        ):
            return False
        opens = not self._plain[max(0, start - 2) : start].strip(" .;\n")
        is_an_address = (len(found[0]) > 3 or not opens) and ADDRESS.match(self._plain, end + 1)
        following = self._name(self._count(end + 1)[1])
        return not (is_an_address or (following[1] and self._plain[following[0] - 1] == "s"))

    def _unknown_team(self, start: int) -> Item | None:
        """A "foam strike team" is not the plan's plain strike team."""
        tally, at, counted = self._count(start)
        found = shapes.SORT_OF_TEAM.match(self._plain, at)
        if not found or not all(re.fullmatch(shapes.SORT, word) for word in found[1].split()):
            return None
        return Item(start, found.end(), tally, self._typed[at : found.end()], counted)

    def _unknown(self, start: int, needs_a_count: bool = True) -> Item | None:
        """A count and a few words that are no talk, no place and no incident."""
        plain = self._plain
        tally, at, counted = self._count(start)
        if (
            ADDRESS.match(plain, start)
            or shapes.MISHEARD.match(plain, start)
            or (needs_a_count and not counted)
        ):
            return None
        before = shapes.BEFORE.match(plain, at)
        assert before
        at, end, words = before.start("type") if before["type"] else before.end(), before.end(), 0
        while (
            words < 4
            and (word := shapes.UNKNOWN_WORD.match(plain, end))
            and word[1] not in shapes.NO_RESOURCE
        ):
            if kind_of(word[1]) not in (Kind.NAME, Kind.THING) and word[1] not in shapes.PEOPLE:
                break
            if words and looks_like_a_verb(word[1]):
                break
            end, words = word.end(), words + 1
        if words and shapes.NAMES_SOMETHING.match(plain, end):  # the last is the incident's sort: house fire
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
    if not (found := shapes.MAKE_UP.search(fold(name))):
        return name, []
    members = re.findall(rf"\b{shapes.MEMBER}", found[0])
    return name[: found.start()], [(_value(count), what) for count, what in members]


def mix(name: str, own: tuple[str, ...]) -> tuple[str, list[tuple[int | None, str]]]:
    """A task force's name, and the members that its asker gave it, if any."""
    head, _, members = name.partition(_MADE_OF)
    return head, items(members, own)


def team_id(name: str) -> str:
    """Of "team EST-401", or "EST-401" by itself."""
    found = shapes.TEAM_ID.fullmatch(fold(name))
    return found[1] or found[2] if found else ""


def list_end(plain: str, start: int, own: tuple[str, ...] = ()) -> int:
    """Where the list that starts here ends, which is here if there is none."""
    return max((item.end for item in Lists(plain, plain, own).at(start)), default=start)


def _value(count: str) -> int:
    return number(count.replace(",", ""))
