"""A chief's request, a piece of one, or a correction.

DRILL and GO are taken off first. The labels and box number then cut the text into stretches; a label takes
the first clause of its stretch, and the clauses left over are searched for an incident and a place.
"""

import re
from dataclasses import dataclass, field

from bot.language import sentences
from bot.language.labels import Mark, find_marks
from bot.language.passages import Passage
from bot.language.signatures import unsigned, without_device
from bot.language.tidying import any_of
from bot.language.utterances import Request
from bot.language.vocabulary import COURTESY, INCIDENT, LANDMARK, POINT, RANK, STREET, TALK, TASK
from bot.plans import Field

_DRILL = r"(?:this is (?:only |just )?a drill|drill(?: only)?)"
_OPENING_DRILL = re.compile(
    rf"(?:\W{{0,4}}{_DRILL}\b(?! (?:{STREET}|{any_of('rig, site, hall, field, tower, press')})))+[\])]?"
)
_DRILL_CLAUSE = re.compile(rf"\W?{_DRILL}\W?")

_GO = re.compile(rf"(?<![\w'])(?<!\w-)go(?:\W{{1,3}}(?:go|now|{COURTESY})){{0,4}}[ .!*`\"]*$")
_PARTED = re.compile(r"(?:^|[\n,.;:!|/\N{EM DASH}-])[ *`\"]{0,2}$")
_HELD_BACK = re.compile(r"\b" + any_of("no, not, don't, never, wait, hold, say, text, type") + r"\W{0,3}$")
_PART_OF_A_PHRASE = re.compile(
    rf"(?:&|\b(?:{TALK}|{any_of('n, and, or, to, a, the, for, on, of, can, will, may, must, let, let us, lets')}))'? $"
)
_ENDS_A_VALUE = re.compile(
    rf"(?:\d|{POINT}|\b(?:{STREET}|{LANDMARK}|{INCIDENT}|{TASK}|{COURTESY}|{RANK}\.? \w+|ok|okay|yes|correct)) $"
)
_NAMED_AS_OFFICER = re.compile(r" (?:is|as|will be) (?:the |our )?staging (?:officer|manager)$")
_TOLD_OF = re.compile(any_of("is, was, has, had, looks, filled, cancell?ed, cancel, closed, disregard, done"))


def read_request(text: str) -> Request | None:
    """The request in a text, or None if it holds nothing that can be taken for one."""
    signed = Passage.of(without_device(text))
    whole = signed[: len(unsigned(text))]
    if _go_starts(whole) is None:
        whole = signed  # with no GO before it, "BC Doe" at the end may be the staging officer
    body = whole.after(_OPENING_DRILL)
    go = _go_starts(body)
    draft = _Draft(drill=len(body) < len(whole), go=go is not None)
    draft.take(body[:go].stripped())
    return draft.request(asked="?" in whole.plain)


def _go_starts(text: Passage) -> int | None:
    """Where a closing GO starts, if it is meant as the command."""
    found = _GO.search(text.plain)
    if not found:
        return None
    before = text[: found.start()][-40:]
    if before.has(_HELD_BACK):
        return None
    if before.has(_PARTED) or not before.stripped():
        return found.start()
    shouted = text.typed[found.start() :].startswith("GO")
    meant = not before.has(_PART_OF_A_PHRASE) and (shouted or before.has(_ENDS_A_VALUE))
    return found.start() if meant else None


@dataclass
class _Clause:
    words: Passage
    soft: bool  # only a comma or the like parts it from the clause before
    after: Field | None  # the labelled value that it follows
    leads_to: Mark | None  # the mark that it runs into, with no punctuation between


@dataclass
class _Draft:
    """A request being read."""

    drill: bool
    go: bool
    box: str = ""
    mission: str = ""
    values: dict[Field, Passage] = field(default_factory=dict)
    loose: list[Passage] = field(default_factory=list)
    terse: bool = True
    mentioned: set[Field | None] = field(default_factory=set)  # marks that stand inside a sentence

    def take(self, body: Passage) -> None:
        marks = find_marks(body)
        free: list[_Clause] = []
        for mark, following in zip([None, *marks], [*marks, None], strict=True):
            stretch = body[mark.end if mark else 0 : following.start if following else None]
            clauses = [_Clause(words, soft, None, None) for words, soft in stretch.clauses()]
            if clauses and following and not body.whole_plain[clauses[-1].words.end : stretch.end].strip(" "):
                clauses[-1].leads_to = following
            if mark and mark.number:
                self._take_number(mark, body[mark.start : mark.end], stretch)
            elif mark:
                clauses = self._take_value(mark, body[mark.start : mark.end], clauses)
            free += clauses
        self._take_free(free)

    def request(self, *, asked: bool) -> Request | None:
        phone = self._phone()
        fields: dict[Field, str] = {"box": self.box} if self.box else {}
        fields |= {name: value.typed for name, value in self.values.items()}
        if phone:
            fields["officer"] += f" {phone.typed}"
        stated = set(fields) - self.mentioned
        if not stated and (fields or any(map(sentences.is_talk, self.loose))):
            return None
        if not stated and not (self.go or ((self.drill or self.mission) and not self.loose)):
            return None
        if asked and not (self.box in fields.values() or {"incident", "location"} <= stated):
            return None
        loose = "; ".join(words.typed for words in sorted(self.loose, key=lambda words: words.start))
        return Request(fields, self.go, self.drill, loose, self.terse and not (loose or asked), self.mission)

    def _take_number(self, mark: Mark, words: Passage, stretch: Passage) -> None:
        if _TOLD_OF.match(stretch.plain.lstrip(" ")):
            self.mentioned.add(mark.field)
        if (self.box if mark.field else self.mission) not in ("", mark.number):
            self._clash(words)
        elif mark.field:
            self.box = mark.number
        else:
            self.mission = mark.number

    def _take_value(self, mark: Mark, label: Passage, clauses: list[_Clause]) -> list[_Clause]:
        """Gives a label its value, and returns the clauses that are left."""
        name = mark.field
        if name is None or not clauses or not clauses[0].words.trimmed():
            return clauses
        fit = sentences.fit(mark, clauses[0].words.trimmed())
        if fit == "talk":
            clauses[0].words = label.through(clauses[0].words)
            return clauses
        taken = 1
        while (
            taken < len(clauses) and clauses[taken].soft and sentences.continues(name, clauses[taken].words)
        ):
            taken += 1
        value = clauses[0].words.through(clauses[taken - 1].words).trimmed()
        if name in self.values:
            self._clash(label.through(value))
        else:
            self.values[name] = value
        self.terse &= fit == "plain"
        if taken < len(clauses):
            clauses[taken].after = name
        return clauses[taken:]

    def _take_free(self, clauses: list[_Clause]) -> None:
        in_location = False
        for clause in clauses:
            words = clause.words
            if in_location and clause.soft and sentences.continues("location", words):
                self.values["location"] = self.values["location"].through(words.trimmed())
                continue
            in_location = False
            if _DRILL_CLAUSE.fullmatch(words.plain):
                self.drill = True
            elif not sentences.is_filler(words):
                picked = self._pick(clause)
                self.values |= picked
                self.terse = False
                in_location = "location" in picked and picked["location"].end == words.trimmed().end
                if not picked:
                    self._leave(clause)

    def _pick(self, clause: _Clause) -> dict[Field, Passage]:
        words = clause.words
        picked: dict[Field, Passage]
        if named := _NAMED_AS_OFFICER.search(words.plain):
            picked = {"officer": words[: named.start()]}
        elif sentences.is_officer(words):
            picked = {"officer": words.trimmed()} if clause.after == "staging" and clause.soft else {}
        else:
            expected = bool(self.box and "box" not in self.mentioned) or "incident" in self.values
            picked = sentences.pick(words, expected=expected)
        return {} if picked.keys() & self.values.keys() else picked

    def _leave(self, clause: _Clause) -> None:
        self.loose.append(clause.words)
        # "E51 staging at the school" and "don't cancel box 5-001" speak of a field; they do not give it.
        if clause.leads_to and (not clause.leads_to.number or sentences.is_talk(clause.words)):
            self.mentioned.add(clause.leads_to.field)

    def _clash(self, words: Passage) -> None:
        """Of two values for one field the first is kept, and the chief must see a read-back."""
        self.loose.append(words)
        self.go = False

    def _phone(self) -> Passage | None:
        """Takes the officer's phone from where it strayed to: after the radio ID, or a clause of its own."""
        if "officer" not in self.values:
            return None
        if (
            "radio_id" in self.values
            and (parts := sentences.phone_at_end(self.values["radio_id"]))
            and parts[0]
        ):
            self.values["radio_id"], phone = parts
            return phone
        for words in self.loose:
            if words.start > self.values["officer"].start and sentences.continues("officer", words):
                self.loose.remove(words)
                return (sentences.phone_at_end(words) or (words, words))[1]
        return None
