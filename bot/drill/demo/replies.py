"""What a phone is still asked, going by what it was really sent and by the list of missions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile

from bot.drill.standins.phones import Call
from bot.drill.standins.record import Entry
from bot.published import MissionView, Position

_ASKED = re.compile(r"\b(YES|ACK|APPROVE) (\d{3,5})\b")
_ANSWERS = {"YES": ("YES", "NO", "WAIT"), "ACK": ("ACK",), "APPROVE": ("APPROVE", "DENY")}
_SETTLED = {
    "YES": re.compile(r"DO NOT RESPOND"),
    "ACK": re.compile(r"\b(is|are) acknowledged|no longer needs an answer"),
    "APPROVE": re.compile(r"\bis (approved|denied)|no longer needs an answer"),
}
_PROMPT = re.compile(r"\b[Rr]eply\b[^.\n]*")
_BARE_WORD = re.compile(r"\b(?:GO|YES|NO|SAME|NEW)\b(?! \d| with| and)")
_BY_NUMBER = re.compile(r"\b(?:reply|text|answer)\b[^.\n]*?(?:\bnumber\b|(?<![\w:-])1\b)", re.IGNORECASE)
_CHOICE = re.compile(r"(?:^|(?<=\s))([1-9])(?:[).:]| for| =) ", re.MULTILINE)
_NEXT_REPORT = {"committed": "ENROUTE", "assembled": "ENROUTE", "enroute": "STAGED", "released": "HOME"}
_MOST_QUESTIONS = 2  # whose buttons fit on a phone


def is_open(mission: MissionView) -> bool:
    return mission.status not in ("cancelled", "closed")


@dataclass(frozen=True)
class Question:
    word: str  # YES, ACK or APPROVE
    code: str
    asked: Entry

    @property
    def answers(self) -> list[str]:
        """An approval that needs a value comes with an example of one."""
        example = re.search(rf"(?<=like: )APPROVE {self.code};.*", self.asked.text)
        agree, *others = (f"{answer} {self.code}" for answer in _ANSWERS[self.word])
        return [example[0] if example else agree, *others]


class Conversation:
    """One phone's texts and calls.

    `agency` is its owner's, if they have one. The wait has run out on what was asked before `lapsed`.
    """

    def __init__(
        self, entries: Sequence[Entry], agency: str, missions: Sequence[MissionView], lapsed: datetime
    ) -> None:
        self._entries, self._agency, self._missions = entries, agency, missions
        said = [entry for entry in entries if entry.kind in ("text", "key", "speech") and not entry.lost]
        self._received = [entry for entry in said if entry.kind == "text" and not entry.by]
        self._latest = said[-1] if said and said[-1] in self._received else None
        unanswered = self._unanswered(said)
        wanted = [question for question in unanswered if self._is_wanted(question)]
        # A notice that has gone on to the next in line can still be acknowledged, but is no longer owed.
        self.owed = [question for question in wanted if question.word != "ACK" or question.asked.at > lapsed]
        late = [question for question in unanswered if question.asked is self._latest]
        self._answerable = list(dict.fromkeys([*self.owed, *late, *wanted]))[:_MOST_QUESTIONS]

    @property
    def lacks_details(self) -> bool:
        """The latest text reads back a request that GO cannot send yet."""
        return bool(self._latest and "Needed first" in self._latest.text and not self.owed)

    def has_outlived(self, call: Call) -> bool:
        """It rang to press a text that has since been answered, or has lapsed."""
        before = takewhile(lambda entry: entry.id != call.sid, self._entries)
        texts = [entry for entry in before if entry.kind == "text" and not entry.by]
        return not self.owed and any(_ASKED.search(text.text) and not text.lost for text in texts[-1:])

    @property
    def choices(self) -> list[str]:
        """What the latest text asks for without a code: a word, or the number of a choice."""
        text = self._latest.text if self._latest else ""
        numbers = _CHOICE.findall(text) if _BY_NUMBER.search(text) else []
        words = [] if self.lacks_details else _BARE_WORD.findall(" ".join(_PROMPT.findall(text)))
        return list(dict.fromkeys([*(numbers if numbers[1:] else ()), *words]))

    @property
    def replies(self) -> list[str]:
        return [*self.choices, *(answer for question in self._answerable for answer in question.answers)]

    @property
    def reports(self) -> list[str]:
        """The next word from each unit that this phone has had orders for."""
        next_words = (_NEXT_REPORT.get(position.status) for position in self._ordered())
        return list(dict.fromkeys(filter(None, next_words)))

    @property
    def waits_on_papers(self) -> bool:
        """Its agency has said yes and has a link to its papers, but a unit has no orders yet."""
        return any(
            position.status == "committed" and not position.has_orders and position.agency == self._agency
            for mission in filter(is_open, self._missions)
            if self._told(mission, "/papers/")
            for position in mission.positions
        )

    def _unanswered(self, said: list[Entry]) -> list[Question]:
        """Newest first. A question outlives the news that follows it."""
        unanswered: list[Question] = []
        answered: list[Question] = []
        for entry in said:
            if entry.by:
                answered = ended = _answered_by(entry, unanswered)
            elif answered:  # the bot's receipt, which settles no other question
                unanswered = answered * entry.text.startswith("Not approved") + unanswered
                answered = ended = []
            else:
                ended = [question for question in unanswered if self._settles(entry, question)][:1]
            found = _ASKED.findall(entry.text) if entry in self._received else []
            asked = [Question(word, code, entry) for word, code in dict.fromkeys(found)]
            gone = {question.code for question in (*ended, *asked)}
            unanswered = asked + [question for question in unanswered if question.code not in gone]
        return unanswered

    def _settles(self, entry: Entry, question: Question) -> bool:
        mission = self._about(entry)
        is_same = mission is None or mission is self._about(question.asked)
        return is_same and bool(_SETTLED[question.word].search(entry.text))

    def _about(self, entry: Entry) -> MissionView | None:
        """The mission whose number it gives, or else what was then the latest of its box."""
        numbered = [mission for mission in self._missions if mission.id in entry.text]
        boxed = [m for m in self._missions if m.box and m.opened_at <= entry.at and m.box in entry.text]
        return next(iter([*numbered, *reversed(boxed)]), None)

    def _told(self, mission: MissionView, words: str) -> str:
        return " ".join(e.text for e in self._received if words in e.text and self._about(e) is mission)

    def _ordered(self) -> Iterator[Position]:
        for mission in filter(is_open, self._missions):
            orders = self._told(mission, "ORDERS")
            for position in mission.positions if orders else ():
                is_crew = not self._agency and position.unit and position.unit in re.split(r"\W", orders)
                if position.has_orders and (is_crew or position.agency == self._agency):
                    yield position

    def _is_wanted(self, question: Question) -> bool:
        mission, text = self._about(question.asked), question.asked.text
        if mission and not is_open(mission):
            return mission.status == "cancelled" and "DO NOT RESPOND" in text  # units may still be rolling
        positions = [each for it in ([mission] if mission else self._missions) for each in it.positions]
        if mission and text.startswith("APPROVAL"):
            return mission.status == "pending" or any(position.waiting_for for position in positions)
        if question.word != "YES":
            return True
        rungs = [rung.state for each in positions for rung in each.ladder if rung.agency == self._agency]
        return "asking" in rungs or (question.asked is self._latest and (not rungs or "?" in text))


def _answered_by(entry: Entry, unanswered: list[Question]) -> list[Question]:
    """An answer in other words is known by the bot's receipt, or by the list of missions."""
    if entry.kind == "key":
        return unanswered[:1] if entry.text in ("1", "2") else []
    verb, then, *_ = *re.findall(r"\w+", entry.text.upper()), "", ""
    meant = [question for question in unanswered if verb != "WAIT" and verb in _ANSWERS[question.word]]
    if then.isdecimal():
        return [question for question in meant if question.code == then]
    return meant if len(meant) == 1 or (verb, then) == ("ACK", "ALL") else []
