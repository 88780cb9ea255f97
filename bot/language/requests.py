"""A chief's request, a piece of one, or a correction.

DRILL and GO are taken off first, then whose request it is and what it needs. The labels and box number cut
the rest into stretches; a label takes the first clause of its stretch, and the clauses left over are searched
for an incident and a place.
"""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from bot.language import callers, go, needs, sentences
from bot.language.labels import Mark, find_marks
from bot.language.passages import Passage
from bot.language.signatures import unsigned, without_device
from bot.language.tidying import any_of
from bot.language.utterances import Request
from bot.language.vocabulary import STREET
from bot.plans import Field

_DRILL = r"(?:this is (?:only |just )?a drill|drill(?: only)?)"
_NO_DRILL = any_of(f"{STREET}, rig, site, hall, field, tower, press")
_OPENING_DRILL = re.compile(rf"(?:\W{{0,4}}{_DRILL}\b(?! {_NO_DRILL}))+[\])]?")
_DRILL_CLAUSE = re.compile(rf"\W?{_DRILL}\W?")

_NAMED_AS_OFFICER = re.compile(r" (?:is|as|will be) (?:the |our )?staging (?:officer|manager)$")
_TOLD_OF = re.compile(any_of("is, was, has, had, looks, filled, cancell?ed, cancel, closed, disregard, done"))
_RECEIVED = re.compile("copy|roger|10-4")  # alone it is filler; "copy staging at X" repeats an order
_SPEAKS_OF = re.compile(r"\b(?:on|for|about|with|from|of|to)$")


def read_request(text: str) -> Request | None:
    """The request in a text, or None if it holds nothing that can be taken for one."""
    signed = Passage.of(without_device(text))
    whole = signed[: len(unsigned(text))]
    if go.starts_at(whole) is None:
        whole = signed  # with no GO before it, "BC Doe" at the end may be the staging officer
    body = whole.after(_OPENING_DRILL)
    end = go.starts_at(body)
    draft = _Draft(drill=len(body) < len(whole), go=end is not None)
    draft.take(body[:end].stripped())
    if draft.go and not (draft.box or draft.values) and not go.stands_after(body[:end], draft.loose):
        return None
    return draft.request(asked="?" in whole.plain)


@dataclass
class _Clause:
    words: Passage
    soft: bool  # only a comma or the like parts it from the clause before
    after: Field | None = None  # the labelled value that it follows
    leads_to: Mark | None = None  # the mark that it runs into, with no punctuation between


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
    wordy: list[tuple[Field, Passage, Passage]] = field(default_factory=list)  # field, whole clause, value

    def take(self, body: Passage) -> None:
        body = self._take_needs(self._take_callers(body))
        marks = find_marks(body)
        free: list[_Clause] = []
        for mark, following in zip([None, *marks], [*marks, None], strict=True):
            stretch = body[mark.end if mark else 0 : following.start if following else None]
            clauses = [_Clause(words, soft) for words, soft in stretch.clauses()]
            if clauses and not body.whole_plain[clauses[-1].words.end : stretch.end].strip(" "):
                clauses[-1].leads_to = following
            if mark and mark.number:
                self._take_number(mark, body[mark.start : mark.end], stretch)
            elif mark and mark.field and clauses:
                clauses = self._take_value(mark.field, mark, body[mark.start : mark.end], clauses)
            free += clauses
        self._take_free(free)
        self._take_wordy()

    def request(self, *, asked: bool) -> Request | None:
        phone = self._take_phone()
        fields: dict[Field, str] = {"box": self.box} if self.box else {}
        fields |= {name: value.typed for name, value in self.values.items()}
        if phone:
            fields["officer"] += f" {phone.typed}"
        stated = set(fields) - self.mentioned
        if self.mission:
            stated -= {"box"}  # with a mission number, a box only says which mission is meant
        says_enough = stated if fields else self.go or ((self.drill or self.mission) and not self.loose)
        if not says_enough or (asked and not (self.box or {"incident", "location"} <= stated)):
            return None
        loose = "; ".join(words.typed for words in sorted(self.loose, key=lambda words: words.start))
        return Request(fields, self.go, self.drill, loose, self.terse and not (loose or asked), self.mission)

    def _take_callers(self, body: Passage) -> Passage:
        for named in list(callers.find(body)):
            self.values[named.field] = named.name
            body = body.without(named.words)
            if not named.sure:
                self.mentioned.add(named.field)
        return body

    def _take_needs(self, body: Passage) -> Passage:
        """Beside a box, whose card says what to send, "need 2 engines" is only a remark."""
        found = needs.find(body.plain)
        if not found or any(mark.field == "box" for mark in find_marks(body)):
            return body
        label, start, end = found
        self.values["needs"] = body[start:end]
        return body.without(body[label:end])

    def _take_number(self, mark: Mark, words: Passage, stretch: Passage) -> None:
        if _TOLD_OF.match(stretch.plain.lstrip(" ")):
            self.mentioned.add(mark.field)
        if (self.box if mark.field else self.mission) not in ("", mark.number):
            self._clash(words)
        elif mark.field:
            self.box = mark.number
        else:
            self.mission = mark.number

    def _take_value(self, name: Field, mark: Mark, label: Passage, clauses: list[_Clause]) -> list[_Clause]:
        """Gives a label its value, and returns the clauses that are left."""
        first = clauses[0].words.trimmed()
        if not first or (name == "incident" and len(sentences.pick(first, expected=True)) == 2):
            return clauses
        fit = sentences.fit(mark, first)
        if fit == "talk":
            clauses[0].words = label.through(clauses[0].words)
            if (mark.pointed or not mark.verb) and not sentences.is_placeholder(first):
                self.wordy.append((name, clauses[0].words, first))
            return clauses
        more = takewhile(lambda clause: clause.soft and sentences.continues(name, clause.words), clauses[1:])
        taken = 1 + len(list(more))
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
            elif not sentences.is_filler(words) and (clause.leads_to or not _RECEIVED.fullmatch(words.plain)):
                picked = self._pick(clause)
                self.values |= picked
                self.terse = False
                in_location = "location" in picked and picked["location"].end == words.trimmed().end
                if not picked:
                    self._leave(clause)

    def _take_wordy(self) -> None:
        """Alone, "staging on scene" is talk. In a whole request it is where to stage."""
        incident = self.values.get("incident")
        if not incident or not (self.box or self.values.keys() & {"needs", "location"}):
            return
        for name, clause, value in self.wordy:
            if name not in self.values and clause in self.loose:
                self.loose.remove(clause)
                self.values[name] = value
        following = next((words for words in self.loose if 0 < words.start - incident.end <= 3), None)
        if following and "location" not in self.values and sentences.is_name(following):
            self.loose.remove(following)
            self.values["location"] = following.trimmed()

    def _pick(self, clause: _Clause) -> dict[Field, Passage]:
        words = clause.words
        picked: dict[Field, Passage]
        if named := _NAMED_AS_OFFICER.search(words.plain):
            picked = {"officer": words[: named.start()]}
        elif sentences.is_officer(words):
            picked = {"officer": words.trimmed()} if clause.after == "staging" and clause.soft else {}
        elif sentences.is_call_sign(words):
            picked = {"radio_id": words} if clause.after == "officer" and clause.soft else {}
        else:
            boxed = bool(self.box and "box" not in self.mentioned)
            picked = sentences.pick(words, expected=boxed or bool(self.values.keys() & {"needs", "incident"}))
        return {} if picked.keys() & self.values.keys() else picked

    def _leave(self, clause: _Clause) -> None:
        """Keeps words that fit no field.

        "E51 staging at the school" and "thanks for the help on box 5-001" speak of a field; they give none.
        """
        words, mark = clause.words, clause.leads_to
        self.loose.append(words)
        if mark and (not mark.number or sentences.is_talk(words) or words.has(_SPEAKS_OF)):
            self.mentioned.add(mark.field)

    def _clash(self, words: Passage) -> None:
        """Of two values for one field the first is kept, and the chief must see a read-back."""
        self.loose.append(words)
        self.go = False

    def _take_phone(self) -> Passage | None:
        """Takes the officer's phone from where it strayed to: after the radio ID, or a clause of its own."""
        officer, radio = self.values.get("officer"), self.values.get("radio_id")
        if not officer:
            return None
        if radio and (parts := sentences.phone_at_end(radio)) and parts[0]:
            self.values["radio_id"], phone = parts
            return phone
        for words in self.loose:
            if words.start > officer.start and (parts := sentences.phone_at_end(words)) and not parts[0]:
                self.loose.remove(words)
                return parts[1]
        return None
