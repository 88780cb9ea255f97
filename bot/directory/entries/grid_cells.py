"""What one cell of a grid card asks for.

A line is a position only if every word of it is accounted for: a department, and beside it at most a kind, a
count, a company and a station. Anything else is prose, and pages nobody. But what looks like a name and is
not in the directory is refused, because as a note it would be a unit that is never called.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from bot.directory.destinations import STAGING, Destination, cover_of
from bot.directory.entries.grid_lists import parts_of, sharing_cover, unit_by_unit
from bot.directory.entries.names import AgencyNames
from bot.directory.report import Unreadable, quoted
from bot.directory.sheets.card_words import COVER, MOVES_UP, STATION, Heading, kind_named, where_in
from bot.language.tidying import any_of
from bot.plans import Plan

_MOST_WORDS = 14  # in a position
_NOTHING = re.compile(r"[\W_]*|n/?a|none|tbd|nil|blank", re.IGNORECASE)
_BULLET = re.compile(r"^(?:[-•·] ?|\d[.)] )")
_STAR = re.compile(r"[*†‡]+")
_MOVES_UP = re.compile(MOVES_UP, re.IGNORECASE)
_FOR_THE_FIRE = re.compile(r"\b(?:to|at|on) (?:the )?(?:scene|fire|staging)", re.IGNORECASE)
_LEADS = re.compile(r"\b(?:to|at|for)\s*$", re.IGNORECASE)
_TO_A_TOWN = re.compile(
    rf"(?:\b(?P<covers>(?:to )?{COVER})(?: at| for)?|\bto|\bat|@) (?P<town>[^|()\d]+?)(?:'s)?"
    rf"(?: (?P<station>{STATION})| (?P<any>station|quarters))?(?= *(?:$|[()]))",
    re.IGNORECASE,
)
_PROSE = re.compile(
    r"[:?!]|\d{3}-\d{4}|\b"
    + any_of(r"""
        if, unless, when, only, or, as, per, all, any, each, every, not, no, see, call\w*, notif\w+, contact,
        request\w*, page, tone, send, use, ask, check, advise, recall, need\w*, availab\w+, respond\w*, via,
        by, div(?:ision)?s?, mabas, task force, team, nearest, closest, next, duty, personnel, command,
        dispatch\w*, days?, nights?, weekends?, weekdays?, daytime, backup, alt(?:ernate)?, notes?, ic, is,
        will, must, should, with, from, after, before, until, except, same, tbd, optional, consider, chiefs,
        engines, trucks, tenders, tankers, ambulances, units, companies, to be, local, own, routine, normal
    """),
    re.IGNORECASE,
)
_RUNS_ON = re.compile(
    r"(?:\b(?:call|notify|contact|use|ask|send|to|from|or|the|of|by|with|via|if|then|for)|:)$", re.IGNORECASE
)
_QUALIFIES = re.compile(
    r"\(?(?:if|unless|when|only|or|as|on request|upon|after|before|except|per)\b", re.IGNORECASE
)
_TO_STATION = re.compile(
    rf"(?:-*>|→|=>)\s*(?P<pointed>[\w .#-]{{1,30}})"
    rf"|(?P<led>(?:\b(?:to )?{COVER}(?: at| for)?|\bto|\bat|@) ?)?(?:\b(?P<named>{STATION}))"
    rf"|\b(?:to )?{COVER}(?: (?P<company>(?:[a-z]+[ -]?)?\d+\b))?",
    re.IGNORECASE,
)
# Not "Needham 1", which is a company.
_COUNT = re.compile(
    r"\bx ?([1-9])\b|\b([1-9]) ?x\b|\(([1-9])\)|^([1-9])\b|(?<=[(|:-]) ?([1-9])(?= [a-z])", re.I
)
_COMPANY = re.compile(r"(?:\b(?P<kind>[a-z]+)[ .-]?)?#?(?<!\d)(?P<number>\d{1,4}[a-z]?)\b", re.IGNORECASE)
_GRADE = re.compile(r"\b[AB]LS\b", re.IGNORECASE)
_TASK = re.compile(
    r"\b"
    + any_of(r"""
        rit, ric, fast, (?:incident )?safety(?: officer)?, iso, rehab, accountability, staging officer,
        water supply, 4x4, 4wd, \d{3}\d? ?gal\w*, \d[ -](?:man|person)
    """),
    re.IGNORECASE,
)
_IDLE = re.compile(r"\bw/|\b(?:to (?:the )?)?(?:scene|staging)\b|[|()\[\],:\u2013—-]", re.IGNORECASE)
_STATION_FIRST = re.compile(rf"(?P<station>(?:to )?(?:{STATION})) ?[:-] ?(?P<rest>.+)", re.IGNORECASE)
_STATION_ALONE = re.compile(
    rf"\(?(?:(?:to|at|covers?|>) ?)?({STATION}|(?:e|l|eng|engine|ladder|truck)?[ #-]?\d{{1,3}})\)?:?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Due:
    agency: str  # an id
    resource: str  # empty if neither the cell nor its column says
    destination: Destination
    unit: str = ""
    count: int = 1


@dataclass(frozen=True)
class Cells:
    """Of one card."""

    plan: Plan
    names: AgencyNames
    requester: str  # as the card names it
    marks: dict[str, Destination]  # where the footnotes send a starred unit

    def read(self, text: str, heading: Heading, is_paged: bool) -> list[Due | str]:
        """Its positions and its notes. Where nothing `is_paged`, nothing is refused."""
        if heading.holds_notes:
            return [] if _NOTHING.fullmatch(text) else [text]
        if heading.holds_stations and not self._dues(text.partition("\n")[0], heading):
            return [text]
        is_strict = is_paged and bool(heading.resource or heading.destination.is_cover)
        found: list[Due | str] = []
        under = heading
        for line in (each for raw in self._lines(text, heading) for each in self._captioned(raw, heading)):
            if heading.destination.is_cover and (station := _station_alone(line)):
                under = _place(found, cover_of(station), under, is_caption=line.endswith(":"))
            elif captioned := self._under(line, under):
                under = captioned
            else:
                found += self._line(line, under, is_strict)
        if is_paged:
            self._refuse_a_guess(found, heading)
        return found

    def _under(self, line: str, heading: Heading) -> Heading | None:
        """A caption such as "Cover:" or "Trucks:" holds for the towns that follow it."""
        if not line.endswith(":"):
            return None
        if (where := where_in(line)) and not _station_alone(line):
            return replace(heading, destination=where)
        return replace(heading, resource=kind) if (kind := kind_named(line, self.plan)) else None

    def _captioned(self, line: str, heading: Heading) -> Iterator[str]:
        """Each caption on a line of its own. Prose is left whole."""
        if ":" not in line[:-1] or not self._dues(line, heading):
            yield line
            return
        for piece in re.split(r"[,;] ?(?=[^,;:]+:)", line):
            caption, colon, rest = piece.partition(":")
            yield from [caption + colon, rest.strip()] if self._under(caption + colon, heading) else [piece]

    def _refuse_a_guess(self, found: list[Due | str], heading: Heading) -> None:
        """If a heading is no kind and its cells name their own, it says where they go. That may be cover."""
        if heading.is_known or not heading.resource or self.plan.kind_of(heading.resource):
            return
        if _TASK.search(heading.text) or _FOR_THE_FIRE.search(heading.text):
            return
        for due in (each for each in found if isinstance(each, Due) and each.destination == STAGING):
            if heading.resource not in due.resource:
                raise Unreadable(
                    f"asks for {quoted(due.resource)}, but its heading does not say where that goes. "
                    'Head the column "Change of Quarters" for cover, or "Special Equipment" for the fire'
                )

    def _lines(self, text: str, heading: Heading) -> list[str]:
        """A line break may only be where the cell was too narrow."""
        lines: list[str] = []
        for line in text.splitlines():
            if heading.destination.is_cover and (led := _STATION_FIRST.fullmatch(line)):
                lines += [f"{led['station']}:", led["rest"]]
            elif lines and self._continues(lines[-1], line, heading):
                lines[-1] += f" {line}"
            elif not _NOTHING.fullmatch(line):
                lines.append(_BULLET.sub("", line))
        return lines

    def _continues(self, last: str, line: str, heading: Heading) -> bool:
        if heading.destination.is_cover and (_station_alone(last) or _station_alone(line)):
            return False
        is_open = last.count("(") > last.count(")") or re.match(r"(?i)(?:if|note)\b.*:", last)
        was_due, is_due = self._dues(last, heading), self._dues(line, heading)
        if (is_due and self._under(last, heading)) or (was_due and self._under(line, heading)):
            return False
        if is_open or _RUNS_ON.search(last) or _QUALIFIES.match(line):
            return True
        if len(self._dues(f"{last} {line}", heading)) == 1:
            return not (was_due and is_due)
        is_a_remark = line.startswith("(") and not self._looks_like_a_name(line)
        return not is_due and (is_a_remark if was_due else line[0].islower())

    def _line(self, line: str, heading: Heading, is_strict: bool) -> list[Due | str]:
        if dues := self._dues(line, heading):
            if all(due.resource or due.destination.is_cover for due in dues) or not heading.text:
                starred = (part for part in parts_of(line) if set(_STAR.findall(part)) - self.marks.keys())
                return [*dues, *(f"{part} is due as listed. See its footnote" for part in starred)]
            return [line]
        parts = parts_of(line)
        unknown = [part for part in parts if not self._due(part, heading)]
        if all(self._is_set_apart(part, heading) for part in unknown):
            return (
                [each for part in parts for each in self._line(part, heading, False)] if parts[1:] else [line]
            )
        if not all(map(self._looks_like_a_name, unknown)):
            return [line]
        names = map(_name_in, unknown if is_strict else ())
        # Under a heading that is no known kind, only a near miss is surely meant for a department.
        for name in (each for each in names if heading.is_known or self.names.resembling(each, 85)):
            try:
                self.names.department(name)
            except Unreadable as why:
                subject = "" if name == line else f"names {quoted(name)}, which "
                raise Unreadable(f"{subject}{why}") from None
        return [line]

    def _is_set_apart(self, part: str, heading: Heading) -> bool:
        """A town with words in brackets, or a starred one that is not listed, spoils no other on its line."""
        if _STAR.search(part) and self._looks_like_a_name(part):
            return not self.names.meant(_name_in(part))[1:] and not self.names.resembling(_name_in(part))
        return part.endswith(")") and not part.startswith("(") and bool(self._due(_name_in(part), heading))

    def _looks_like_a_name(self, part: str) -> bool:
        name = _name_in(part)
        words = [word for word in name.split() if word not in ("of", "the", "de", "du", "la")]
        if (
            not words
            or _PROSE.search(_MOVES_UP.sub("", part))
            or kind_named(name, self.plan)
            or len(words) > 6
        ):
            return False
        is_capitalized = all(word[0].isupper() for word in words) or (name.islower() and len(words) < 3)
        return len(name) > 2 and (is_capitalized or bool(self.names.resembling(name, 85)))

    def _dues(self, line: str, heading: Heading) -> list[Due]:
        if due := self._due(line, heading):
            return [due]
        for parts in (sharing_cover(line), unit_by_unit(line, self.plan)):
            if all(dues := [self._due(part, heading) for part in parts]):
                return [due for due in dues if due]
        return []

    def _due(self, text: str, heading: Heading) -> Due | None:
        marked = next(filter(None, map(self.marks.get, _STAR.findall(text))), STAGING)
        if heading.destination.is_cover and _FOR_THE_FIRE.search(text):
            heading = replace(heading, destination=STAGING)
        elif marked.is_cover and not heading.destination.station:
            heading = replace(heading, destination=marked)
        is_moved = marked.from_cover
        if not heading.destination.is_cover and _MOVES_UP.search(text):
            text, is_moved = _MOVES_UP.sub(" ", text), True
        text = _STAR.sub("", text).strip(" .")
        words = list(re.finditer(r"[\w'\u2019.]+", text))
        if len(words) > _MOST_WORDS:
            return None
        spans = [(a.start(), b.end()) for n, a in enumerate(words) for b in words[n:]]
        spans += [
            (start, end + 1) for start, end in spans if "(" in text[start:end] and text[end : end + 1] == ")"
        ]
        for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
            name, meant = text[start:end], self.names.meant(text[start:end])
            if len(meant) != 1 or meant[0].kind != "department" or name.count("(") != name.count(")"):
                continue
            before, after = text[:start], text[end:]
            if _LEADS.search(before):
                continue  # it is where the unit goes
            # Brackets around a town mark the unit that it has on cover. After a kind, they only name it.
            moves = (is_moved or before.strip() in ("(", "[")) and not heading.destination.is_cover
            if due := self._described(meant[0].id, f"{before}|{after}", heading):
                return replace(due, destination=Destination(from_cover=True)) if moves else due
        return None

    def _described(self, agency: str, rest: str, heading: Heading) -> Due | None:
        """`rest` is what stands around the department's name, which a bar replaces."""
        destination, count, unit, kind = heading.destination, 1, "", ""
        numbers_stations = destination.is_cover and re.search(r"(?i)\bsta", heading.text)
        if towns := self._towns_station(rest, destination):
            destination, rest = towns
        elif to := _TO_STATION.search(rest):
            if to["named"] and not (to["led"] or destination.is_cover):
                unit = to["named"]  # the station that it comes from
            else:
                destination = cover_of(to["pointed"] or to["named"] or to["company"] or destination.station)
            rest = rest.replace(to[0], " ", 1)
        elif numbers_stations and (to := re.search(r"\((\d+)\)|#(\d+)", rest)):
            destination, rest = cover_of(to[1] or to[2]), rest.replace(to[0], " ", 1)
        task, grade = _TASK.search(rest), _GRADE.search(rest)
        rest = _GRADE.sub(" ", _TASK.sub(" ", rest, 1), 1)
        if counted := _COUNT.search(rest):
            count, rest = int(counted[counted.lastindex or 0]), rest.replace(counted[0], " ", 1)
        if company := _COMPANY.search(rest):
            kind = kind_named(company["kind"] or "", self.plan)
            if company["kind"] and not kind and company["kind"].upper() not in self.plan.prefixes:
                return None
            unit, rest = company[0], rest.replace(company[0], " ", 1)
            kind = "" if heading.resource and len(company["kind"] or "") < 3 else kind
        left = _IDLE.sub(" ", rest).strip(" .")
        if left and not (kind := kind_named(left, self.plan)):
            return None
        resource = kind or heading.resource or ("Ambulance" if grade else "")
        resource = f"{grade[0].upper()} {resource}" if grade else resource
        if task:
            said = task[0].upper() if len(task[0]) < 5 else task[0].title()
            resource = f"{resource} ({said})" if resource else said
        return Due(agency, resource, destination, unit, count)

    def _towns_station(self, rest: str, usual: Destination) -> tuple[Destination, str] | None:
        """As in "to Lakeside Sta 1", and what else is said. Only another town's station keeps its town."""
        to = _TO_A_TOWN.search(rest)
        if not (to and (usual.is_cover or to["covers"] or to["station"] or to["any"])):
            return None
        if len(meant := self.names.meant(to["town"])) != 1:
            return None
        station = cover_of(to["station"] or "").station
        if meant != self.names.meant(self.requester):
            station = f"{to['town']} {station}"
        return cover_of(station or usual.station), rest.replace(to[0], " ", 1)


def _name_in(part: str) -> str:
    bare = _MOVES_UP.sub("", _STAR.sub("", part)).strip()
    bare = bare[1:-1] if re.fullmatch(r"\([^()]*\)", bare) else re.sub(r"\(.*?\)", " ", bare)
    bare = re.sub(
        r"(?i)\b(?:eng(?:ine)?|ladder|truck|[a-z]{1,2})?[ -]?\d+\w?\b", " ", _TO_STATION.sub(" ", bare)
    )
    return " ".join(bare.split()).strip(" .-#")


def _station_alone(line: str) -> str:
    """Under a covering town, a company's number is the company that it covers."""
    return found[1] if (found := _STATION_ALONE.fullmatch(line)) else ""


def _place(found: list[Due | str], station: Destination, heading: Heading, is_caption: bool) -> Heading:
    """A station on a line of its own is for the towns above it that have none, or else for those below."""
    waiting = [n for n, due in enumerate(found) if isinstance(due, Due) and due.destination == cover_of()]
    if is_caption or not waiting:
        return replace(heading, destination=station)
    for n in waiting:
        due = found[n]
        assert isinstance(due, Due)
        found[n] = replace(due, destination=station)
    return heading
