"""Whether a box or a resource is asked for, or only spoken of.

The words that lead up to it decide: "please send me", "we might need", "thanks for the", "do we have". Where
they are none that is known, the rest of the text does: a fire at an address makes it a request.
"""

import re
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from bot.language import cues, near_spellings
from bot.language.passages import Passage
from bot.language.shorthand import spell
from bot.language.tidying import any_of
from bot.language.vocabulary import ADDRESS


class Intent(Enum):
    ASKED = auto()
    BARE = auto()  # nothing says either way: "2 engines 14 Oak St"
    UNSURE = auto()  # "we are looking at 2 engines": the chief is asked
    TOLD = auto()  # "we have 2 engines there"
    WITHHELD = auto()  # a question, a negation or a maybe


class Lead(NamedTuple):
    intent: Intent
    start: int  # of the words before it that do no more than ask
    adds: bool  # "plus", "and also"


class _Setting(NamedTuple):
    """A name in its sentence, spelled out."""

    before: str
    name: str
    after: str
    is_a_question: bool  # by its mark
    leading: list[str]  # as typed

    @property
    def last_ask(self) -> int | None:
        return max((at for at, word in enumerate(self.leading) if word in cues.ASKS), default=None)


_LEADING = cues.ASKS | cues.SUBJECTS | cues.NEGATES | cues.DOUBTS | cues.TELLS | cues.ADDS | cues.NEUTRAL
_ORDERS = {word for word in cues.ASKS if not word.endswith("ing")} | {"please"}
_WORD = re.compile(r"[\w']+|[^\w\s]|\n")
_ONLY_ASKS = re.compile(
    r"(?:(?<![\w'])(?:"
    + any_of("""
        (?:i|we)(?:'m|'re| am| are)?(?: going to| gonna)?, i'd, we'd, i'll, we'll, you, can, could, would,
        will, (?<=we )do, please, pls, plz, also, and, plus, really, still, urgently, go ahead, let's,
        let me, to, an?, the, me, us, for, on, mutual aid, at least, be grateful, like, (?<=could )use,
        (?<=really )use, appreciate, needs?, ned, nead, nd, send, sned, snd, kindly, request(?:s|ing)?, req,
        rqst, roll, u, want, give, gimme, get, (?<=[iu] )have, dispatch, start, respond, strike, activate,
        page, pull, transmit, tone(?: out)?, fill, upgrade, add, spare, order, deploy, assign, provide,
        borrow, require, requires, throw in, special call, in need of, respectfully, addl, along with,
        as well as, how about, (?:units|resources?|apparatus)(?: \\w+)?(?=:), new
    """)
    + r"|[+&])[:,]?\s)*$"
)
_REACH = 70  # characters
_SENTENCE_END = re.compile(r"[?!;\n]|(?<!\b[a-z])(?<!\b(?:st|dr|rd|mt|ft|so))\.(?= |$)")
_STARTS_AFRESH = re.compile(r"(?:,| -| but| so) (?=i |we |send|need|please|give|get|start)")
_DENIES = re.compile(r"(?:\b(?:do|did|wo)n'?t|\bnot|\bnever)(?: (?!so |but |just |and )[a-z']+){0,7} $")
_HOW_SOON = re.compile(r"\b(?:how \w+|what|who|when|where) (?:can|could|would|will)")


class Intents:
    """How one text speaks of the things in it."""

    def __init__(self, text: Passage, is_doubted: bool = False) -> None:
        """Where the whole text `is_doubted`, nothing in it is surely asked for."""
        self._is_doubted = is_doubted
        self._plain = plain = text.whole_plain
        self._spelled = spell(plain).plain
        news = max((found.end() for found in cues.NEWS.finditer(self._spelled)), default=0)
        self._is_news = bool(news) and not (
            cues.TURNS.search(self._spelled, news) and not cues.ONLY_INFORMS.search(self._spelled)
        )
        self._taken_back = max((found.start() for found in cues.TAKEN_BACK.finditer(plain)), default=-1)

    @cached_property
    def is_live(self) -> bool:
        """Whether it tells of something that is happening now."""
        return not self._is_news and bool(cues.URGENT.search(self._spelled) or ADDRESS.search(self._plain))

    @property
    def takes_back(self) -> bool:
        return self._taken_back >= 0

    @property
    def calls_for_aid(self) -> bool:
        """In so many words, whether or not it says where."""
        return self._holds(cues.CALLS_FOR_AID)

    @property
    def pleads(self) -> bool:
        """Whether it asks for help or tells of trouble, and is not only news."""
        return self.calls_for_aid or (not self._is_news and self._holds(cues.PLEA))

    def of(self, start: int, end: int) -> Lead:
        setting = self._setting(start, end)
        is_polite = self._is_polite(setting)
        if self._taken_back < end and self.is_live and cues.ASKS_BY_DENYING.search(setting.before):
            intent = Intent.ASKED
        elif self._taken_back >= end or self._is_withheld(setting, is_polite):
            intent = Intent.WITHHELD
        elif is_polite or self._is_asked(setting):
            intent = Intent.ASKED
        else:
            intent = self._unasked(setting)
        if self._is_doubted and intent in (Intent.ASKED, Intent.BARE):
            intent = Intent.UNSURE
        asking = _ONLY_ASKS.search(self._plain[max(0, start - _REACH) : start])
        assert asking
        adds = bool(cues.ADDS.intersection(setting.leading)) or setting.after.startswith((" too", " as well"))
        return Lead(intent, start - len(asking[0]), adds)

    def is_denied(self, start: int) -> bool:
        """Whether a "not" stands earlier in its clause: "don't think we'll need the whole strike team"."""
        return bool(_DENIES.search(self._plain, max(0, start - _REACH), start))

    def _holds(self, pattern: re.Pattern[str]) -> bool:
        found = pattern.search(self._spelled)
        if not found or self.takes_back:
            return False
        start, end = (len(spell(self._plain).typed(0, at)) for at in found.span())
        return self.of(start, end).intent is not Intent.WITHHELD

    def _setting(self, start: int, end: int) -> _Setting:
        plain = self._plain
        before = _SENTENCE_END.split(plain[max(0, start - 2 * _REACH) : start])[-1]
        stop = _SENTENCE_END.search(plain, end, end + 2 * _REACH)
        after = plain[end : stop.start() if stop else end + 2 * _REACH]
        is_a_question = bool(stop and stop[0] == "?") and after.strip(" ,") != "please"
        if plain.endswith("s", 0, end) and after.startswith(" were "):  # which is no "we're" here
            after = after.replace("were", "was", 1)
        return _Setting(
            spell(before.lstrip()).plain,
            plain[start:end],
            spell(after).plain,
            is_a_question,
            self._leading(start),
        )

    @staticmethod
    def _is_polite(setting: _Setting) -> bool:
        """A question or a condition in form only: "could you spare", "have an engine respond"."""
        if setting.leading in (["have"], ["please", "have"]):
            return bool(cues.BIDDEN.match(setting.after))
        is_polite = cues.POLITE.search(setting.before + setting.name) or (
            cues.POLITE_AFTER.match(setting.after)
            and not cues.CONDITION.search(setting.before + setting.after)
        )
        return bool(is_polite) and not _HOW_SOON.search(setting.before)

    def _is_withheld(self, setting: _Setting, is_polite: bool) -> bool:
        before, name, after, is_a_question, leading = setting
        ask = setting.last_ask
        near = leading[-3:] if ask is None else leading[max(0, ask - 4) :]
        clause = _STARTS_AFRESH.split(before)[-1]
        is_an_order = ask is not None and leading[0] in _ORDERS and leading[:2] != ["need", "for"]
        is_doubted = (
            cues.DOUBTS.intersection(leading if ask is None else near)
            or cues.QUESTION.match(clause + name)
            or (is_a_question and not (ask is not None and "," in after))
            or cues.CONDITION.search(before)
            or (cues.FORESEEN.search(clause) and not is_an_order)
        )
        rest = after[: ends.start()] if (ends := cues.CLAUSE_ENDS.search(after)) else after
        return bool(
            (is_doubted and not is_polite)
            or self._is_negated(near)
            or ((condition := cues.CONDITION.search(after)) and condition.start() < len(rest))
            or cues.CALLED_OFF.search(before)
            or cues.NOT_YET.search(rest)
            or (
                cues.ANOTHER_DAY.search(f"{before} {rest}") and not re.search(r"\bnow\b|asap", before + after)
            )
            or cues.NOT_AFTER.match(after)
            or (cues.DOUBTED_AFTER.match(after) and (ask is None or "in mind" in after))
            or (cues.ON_NOTICE.match(after) and leading[-1:] != ["need"])
        )

    def _is_asked(self, setting: _Setting) -> bool:
        ask = setting.last_ask
        if re.search(r"(?<!would )(?<!'d )appreciate (?:the|your) $", setting.before):
            return False
        return bool(
            cues.ASKS_AFTER.match(setting.after)
            or cues.ASKING.search(setting.before)
            or (ask is not None and self._asks(setting.leading, ask))
        )

    def _unasked(self, setting: _Setting) -> Intent:
        before, _, after, _, leading = setting
        if cues.ONLY_LISTS.search(before):
            return Intent.BARE
        if cues.IMPLIES.search(before) and not self._is_news:
            return Intent.BARE if self.is_live else Intent.UNSURE
        is_told = setting.last_ask is not None or cues.TELLS.intersection(leading[-2:])
        if is_told or cues.TELLING.search(before) or cues.TELLS_AFTER.match(after):
            return Intent.TOLD
        if self._is_news:
            return Intent.TOLD if before or not re.match(r"$| to ", after) else Intent.BARE
        is_spoken_of = cues.SPOKEN_OF.search(before) or cues.FORETOLD.match(after)
        return Intent.UNSURE if is_spoken_of and not self.is_live else Intent.BARE

    def _leading(self, start: int) -> list[str]:
        """The words that lead up to a spot."""
        words: list[str] = []
        for found in reversed(list(_WORD.finditer(self._plain, max(0, start - _REACH), start))):
            word = found[0] if found[0] in _LEADING else near_spellings.meant(found[0], cues.SLIPPED)
            last = self._plain[max(0, found.start() - 12) : found.start()].split()[-1:]
            follows_a_label = word == "\n" and not words and self._plain[found.start() - 1] == ":"
            is_a_break = word in (",", "-") and (words or not (cues.ASKS | {"aid"}).intersection(last))
            if (word not in _LEADING and not follows_a_label) or is_a_break:
                break
            words.insert(0, word)
        return words

    @staticmethod
    def _is_negated(words: list[str]) -> bool:
        """In "we can't hold it send 2 engines", the negation is of something else."""
        for at, word in enumerate(words):
            if word in cues.NEGATES and not {"it", "that", "i", "we", "but", "please", "so", "ok"} & set(
                words[at:]
            ):
                return True
        return False

    @staticmethod
    def _asks(words: list[str], at: int) -> bool:
        """Tells "we need" and "send" from "they need", "we can send" and "we requested"."""
        verb, earlier = words[at], words[:at]
        while earlier and earlier[-1] in ("can", "could", "will", "would", "also", "just", "only", "do"):
            earlier = earlier[:-1]
        subject = earlier[-1] if earlier else ""
        if subject in ("they", "he", "she") or (subject in cues.SUBJECTS - {"you"} and verb in cues.OFFERS):
            return False
        if verb == "get" and (subject in ("i'll", "we'll") or words[max(0, at - 2) : at] == ["i", "will"]):
            return False
        if verb in ("needed", "requested") and subject in cues.SUBJECTS:
            return False
        return not (cues.TELLS - {"about", "of", "your", "our", "my"}).intersection(words[at:])
