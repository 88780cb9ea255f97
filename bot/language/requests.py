"""A chief's request, a piece of one, or a correction, heard as a dispatcher hears it.

She listens for whether it is an exercise, whose request it is, what to send, the details that come with a
label, and where. Each is taken out of the text in turn. What is left is carried along as it was typed.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import takewhile

from bot.language import boxes, callers, go, placing, second_look, sentences
from bot.language.exercises import Exercise, find_exercise
from bot.language.intent import Intents
from bot.language.labels import Mark, find_marks
from bot.language.parts import all_parts
from bot.language.passages import Passage
from bot.language.placing import Clause, Cut
from bot.language.signatures import unsigned, without_device
from bot.language.utterances import DRILL, NOTHING_KNOWN, Known, Request
from bot.language.wanted import Wanted, find_wanted
from bot.language.whereabouts import Whereabouts
from bot.plans import Field

_NAMED_AS_OFFICER = re.compile(r" (?:is|as|will be) (?:the |our )?staging (?:officer|manager)$")
_SAYS_NOTHING = re.compile(
    r"\W*(?:\d\)|what|why|details?|notes?|info|re|from|and|then)?\W*"
)  # a form's bones
_TAKES_IT_BACK = re.compile(
    r"(?:\W*\b(?:no|oh|uh|um|wait|sorry|actually|correction|i meant?|(?:make|scratch) (?:it|that))\b)+\W*"
)
_LEAD_GAP = 6  # characters between "have them wait" and its place
_RECEIVED = re.compile("copy|roger|10-4")  # alone it is filler; "copy staging at X" repeats an order


def read_request(text: str, known: Known = NOTHING_KNOWN) -> Request | None:
    """The request in a text, or None if it holds nothing that can be taken for one."""
    text = " ".join(all_parts(text)) or text
    signed = Passage.of(without_device(text))
    whole = signed[: len(unsigned(text))]
    end = go.starts_at(whole)
    if end is None:
        whole = signed  # with no GO before it, "BC Doe" at the end may be the staging officer
    draft = _Draft(known, go=end is not None)
    draft.take(whole[:end])
    if (
        draft.go
        and not (draft.wanted.taken or draft.values)
        and not go.stands_after(whole[:end], draft.loose)
    ):
        return None
    return draft.request(is_a_question="?" in whole.plain)


@dataclass
class _Draft:
    """A request being read."""

    known: Known
    go: bool
    exercise: Exercise | None = None
    wanted: Wanted = field(default_factory=Wanted)
    pleads: bool = False  # for help, without saying what to send
    calls_for_aid: bool = False  # and in so many words
    opens_a_drill: bool = False  # DRILL alone does; TEST alone is another command
    mission: str = ""
    heard: Whereabouts = field(init=False)
    values: dict[Field, Passage] = field(default_factory=dict)
    loose: list[Passage] = field(default_factory=list)
    terse: bool = True
    mentioned: set[Field | None] = field(default_factory=set)  # marks that stand inside a sentence
    wordy: list[tuple[Field, Passage, Passage]] = field(default_factory=list)  # field, whole clause, value

    @property
    def asks(self) -> bool:
        return bool(self.wanted.box or self.wanted.needs or self.wanted.alarm or self.pleads)

    def take(self, body: Passage) -> None:
        self.exercise = find_exercise(body)
        self.opens_a_drill = bool(self.exercise and self.exercise.is_sure and "drill" in body.plain)
        body = body.without(*self.exercise.words) if self.exercise else body
        numbers = boxes.INCIDENT_NUMBER.finditer(body.plain)
        body = body.without(*[body[found.start() : found.end()] for found in numbers])
        body = self._take_callers(body.stripped())
        intents = Intents(body, not (self.go or self.exercise) and second_look.doubts(body.plain))
        self.wanted = find_wanted(body, self.known, intents)
        if self.known.expecting and not (self.wanted.box or self.wanted.needs):
            self.calls_for_aid = intents.calls_for_aid
            is_trouble = not self.wanted.withheld and intents.pleads
            self.pleads = self.calls_for_aid or is_trouble or self.wanted.in_doubt
        self.go &= not self.wanted.clash
        body = body.without(*self.wanted.taken)
        self.heard = Whereabouts(body)
        free = [clause for clause in self._take_labelled(body) if not self._take_unlabelled(clause)]
        for clause in self._take_heard(free):
            self._leave(clause)
        self._take_wordy()

    def request(self, *, is_a_question: bool) -> Request | None:
        wanted, phone = self.wanted, self._take_phone()
        fields = {name: value for name, value in (("box", wanted.box), ("needs", wanted.needs)) if value}
        fields |= {name: value.typed for name, value in self.values.items()}
        if phone:
            fields["officer"] += f" {phone.typed}"
        is_placed = bool(fields.keys() & {"location", "staging"})
        stated = set(fields) - self.mentioned
        if self.mission or wanted.in_passing:
            stated -= {"box"}  # it only says which mission is meant
        if not (wanted.asked or is_placed):
            stated -= {"box", "needs"}
        is_drill = bool(self.exercise and self.exercise.is_sure)
        is_bare = (self.mission or self.opens_a_drill) and not self.loose
        if not (stated or (not fields and (self.go or is_bare or self.pleads))):
            return None
        if wanted.withheld and not (wanted.box or wanted.needs or self.terse or self.calls_for_aid):
            return None
        if is_a_question and not (self.asks or {"incident", "location"} <= stated):
            return None
        loose = "; ".join(words.typed for words in sentences.rejoined(self.loose))
        terse = self.terse and not (loose or is_a_question) and (wanted.asked or not wanted.needs)
        hints = ((DRILL, DRILL),) if self.exercise and not is_drill else ()
        request = Request(
            fields, self.go, is_drill, loose, terse, self.mission, hints, wanted.alarm, wanted.adds
        )
        request = replace(request, level=wanted.level)
        if not self.pleads:
            return request
        is_clear = self.calls_for_aid or wanted.in_doubt or wanted.alarm or "location" in fields
        return replace(request, likely=wanted.likely, pleads=bool(is_clear))

    def _take_callers(self, body: Passage) -> Passage:
        for named in list(callers.find(body)):
            self.values[named.field] = named.name
            body = body.without(named.words)
            if not named.sure:
                self.mentioned.add(named.field)
        return body

    def _take_labelled(self, body: Passage) -> list[Clause]:
        """Gives each label its value, and returns the clauses that are left."""
        marks = find_marks(body)
        free: list[Clause] = []
        for mark, following in zip([None, *marks], [*marks, None], strict=True):
            stretch = body[mark.end if mark else 0 : following.start if following else None]
            clauses = [Clause(words, soft) for words, soft in stretch.clauses()]
            if clauses and not body.whole_plain[clauses[-1].words.end : stretch.end].strip(" "):
                clauses[-1].leads_to = following
            if mark and mark.number:
                self._take_mission(mark, body[mark.start : mark.end])
            elif mark and mark.field and clauses:
                clauses = self._take_value(mark.field, mark, body[mark.start : mark.end], clauses)
            free += clauses
        return free

    def _take_mission(self, mark: Mark, words: Passage) -> None:
        if self.mission in ("", mark.number):
            self.mission = mark.number
        else:
            self._clash(words)

    def _take_value(self, name: Field, mark: Mark, label: Passage, clauses: list[Clause]) -> list[Clause]:
        first = clauses[0].words.trimmed()
        if not first or (name == "incident" and sentences.is_no_incident(first)):
            return clauses
        if self.asks and name == "officer" and (parts := sentences.officer_and_rest(first)):
            first, rest = parts
            clauses = [Clause(first, soft=False), Clause(rest, soft=False), *clauses[1:]]
        elif self.asks and (place := self._place_in_talk(name, mark, first, clauses)):
            self.values[name], self.terse = place, False
            return placing.left_over(clauses, [("lead", label.between(label.start, place.end))])
        fit = sentences.fit(mark, first)
        if fit == "talk":
            clauses[0].words = label.through(clauses[0].words)
            clauses[0].after = name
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

    def _place_in_talk(
        self, name: Field, mark: Mark, first: Passage, clauses: list[Clause]
    ) -> Passage | None:
        """A label's place, when talk runs on: "stage at the gate | and watch for wires"."""
        if name not in ("location", "staging") or name in self.values or sentences.is_placeholder(first):
            return None
        place = placing.best(self.heard, "location" if name == "location" else "staging", clauses)
        if not place or place.start >= first.end or sentences.fit(mark, first) == "plain":
            return None
        if sentences.is_said_of_it(first.between(place.end, first.end).stripped()):
            return None
        is_led_to = sentences.is_talk(first.between(first.start, place.start))
        return place if is_led_to else first.through(place)

    def _take_unlabelled(self, clause: Clause) -> bool:
        """A label may follow its value, and an officer or a call sign may follow the staging with none."""
        words, follows = clause.words, clause.after if clause.soft else None
        if named := _NAMED_AS_OFFICER.search(words.plain):
            name, value = "officer", words[: named.start()]
        elif follows == "staging" and sentences.is_officer(words):
            name, value = "officer", words.trimmed()
        elif follows == "officer" and sentences.is_call_sign(words):
            name, value = "radio_id", words
        else:
            return False
        if name in self.values:
            return False
        self.values[name], self.terse = value, False
        return True

    def _take_heard(self, clauses: list[Clause]) -> list[Clause]:
        """Takes what has no label. Where they are to meet is the location too, if no other is given."""
        found: dict[Field, Passage | None] = {}
        names_what = bool(self.wanted.taken)
        if names_what and "staging" not in self.values:
            found["staging"] = placing.best(self.heard, "staging", clauses)
        if "location" not in self.values:
            is_needed = names_what and not found.get("staging")
            place = placing.location(self.heard, clauses, is_needed=is_needed)
            has_incident = "incident" in self.values
            if place and (self.asks or placing.stands_alone(place, clauses, has_incident=has_incident)):
                found["location"] = place
            elif found.get("staging"):
                found["location"] = found.pop("staging")
        cuts: list[Cut] = []
        for name, words in found.items():
            if words:
                self.values[name], self.terse = words, False
                leads = (lead.words for lead in self.heard.phrases("lead"))
                cuts += [("lead", lead) for lead in leads if 0 <= words.start - lead.end <= _LEAD_GAP]
                cuts.append(("location", words))
        is_expected = self.asks or "location" in self.values
        if "incident" not in self.values and (
            words := placing.incident(self.heard, clauses, cuts, is_expected=is_expected, asks=self.asks)
        ):
            self.values["incident"], self.terse = words, False
            cuts.append(("incident", words))
        return placing.left_over(clauses, cuts)

    def _leave(self, clause: Clause) -> None:
        """Keeps words that fit no field. "E51 staging at the school" speaks of a field; it gives none."""
        words, mark = clause.words, clause.leads_to
        is_idle = _RECEIVED.fullmatch(words.plain) and not mark
        if (
            sentences.is_filler(words)
            or is_idle
            or (self.asks and _TAKES_IT_BACK.fullmatch(words.plain))
            or (self.asks and (sentences.is_a_shred(words) or _SAYS_NOTHING.fullmatch(words.plain)))
        ):
            return
        self.loose.append(sentences.without_dangling(words) or words)
        self.terse = False
        if mark and not mark.number:
            self.mentioned.add(mark.field)

    def _take_wordy(self) -> None:
        """Alone, "staging on scene" is talk. In a whole request it is where to stage."""
        given = self.values.keys() & {"incident", "location"}
        for name, clause, value in self.wordy if len(given) + self.asks > 1 else []:
            if name not in self.values and clause in self.loose:
                self.loose.remove(clause)
                self.values[name] = value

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
