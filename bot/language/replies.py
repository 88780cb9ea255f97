"""Answers to pages and notices.

"We're tied up" is a no only from someone who was asked. So `Reply.answer` gives what is an answer from
anyone, and `read_reply` listens to one who is known to have a page waiting.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, takewhile

from bot.language import apparatus, arrivals, echoes, hearing, stances
from bot.language.hearing import Page
from bot.language.reply_asides import ASIDES
from bot.language.reply_words import PHRASES
from bot.language.shorthand import spell
from bot.language.signatures import unsigned
from bot.language.tidying import any_of, tidy
from bot.language.tokens import EACH, Lexicon, Token, arrival_in, box_in, code_of, head_counts, of, units_in
from bot.language.utterances import Answer, Remark, Unclear, Verdict
from bot.language.vocabulary import COURTESY
from bot.language.waits import minutes_asked

_LEXICON = Lexicon(PHRASES | ASIDES)

_VERDICTS: dict[str, Verdict] = {
    "yes": "yes", "willing": "yes", "no": "no", "wait": "wait", "unable": "unable", "skip": "skip",
    "ack": "ack", "approve": "approve", "deny": "deny",
}  # fmt: skip
_FEW_WORDS = 2
_ANYWHERE = {"code", "filler", "copy"}
# What else may stand in a bare answer with each verdict.
_ALLOWED: dict[Verdict, set[str]] = {
    "yes": {"willing", "going", "could", "letter", "unit", "people", "arrival", "all", "only"},
    "no": {"letter", "unit", "resource", "all", "busy", "unable"},
    "unable": {"letter", "unit"},
    "skip": {"letter"},
    "copy": {"yes"},
    "ack": {"all", "box"},
}
_IN_ANSWERS = _ANYWHERE.union(_VERDICTS, *_ALLOWED.values())
_TAKES_ANY_REASON: set[Verdict] = {"unable", "wait", "ack", "deny"}
_NO_REASON = re.compile(
    r"\b"
    + any_of(r"""
        maybe, perhaps, possibly, probably, might, not sure, unsure, not yet, i think, think so, depends, if,
        should be able, unless, until, but, except, or, doubt, doubtful, hopefully, try, only, just, sending,
        (?:after|before|by|at) \d{3,4}, (?:can|will) (?:send|take|respond|cover), responding(?! to), yes,
        affirmative, approved?
    """)
)
# "Unable to find staging" and "unable to send photo" ask for help, and "unable for an hour" is a limit.
# None of them gives up a position.
_UNABLE_TO = re.compile(
    r"unable\W{0,3}"
    + any_of(r"to, for, find, locate, reach, contact, raise, hear, read, open, see, get, confirm")
    + r"(?! [a-z]+(?: it| this| that)?(?:\s?[,.;:\n(-]| due to| because))"
)
_RECEIVED = re.compile(r"yes\W{1,3}(?:message )?received\W{0,3}")  # to "did you get it?"
_CORRECTING = re.compile(r"(?:no|negative|wait)\b(?! (?:for|on|to)\b)")
_POSITION_THEN_CODE = re.compile(r"[a-df-h][ -](\d{3,5})")
_I_MEAN = re.compile(r"(?:(?:sorry|oops|no|i meant?|meant?|correction|make that|typo) ?){1,3}")
_OF_THE_CREW = re.compile(
    r"\b"
    + any_of("""
        (?:just|only|plus|and) me, me (?:and|plus), and i, myself, alone, solo, driver, operator, engineer,
        (?<!duty )officer, lieutenant, firefighters?, people, personnel, guys, men, of us, crew of, staffed,
        (?:\\d|one|two) (?:and|plus) (?:\\d|one|two|three)
    """)
)
_OF_THE_TIME = re.compile(r"\b" + any_of("eta, min(?:ute)?s?, hours?, o'?clock, 10-?52"))


_THAT = r"(?:it|that|them|the \w+(?: truck)?|[a-z]+ ?\d+)"
_TAKING = any_of(rf"""
    yes, sure, (?:(?:we|i) will |have them )?(?:take|send|accept|bring|start) {_THAT}, accept(?:ed)?,
    go ahead, do it, {_THAT} (?:works|will (?:do|work)|is (?:fine|good|ok)), sounds good, deal, agreed,
    have them come
""")
_LEAVING = any_of(rf"""
    no, negative, pass, leave it, decline, keep (?:looking|going|trying|asking), too (?:long|late|slow),
    no good, (?:we |i )?(?:do not (?:want|need)|cannot use) {_THAT}, (?:{_THAT} )?will not (?:do|work)
""")
_DECISION = re.compile(rf"(?:ok )?(?:(?P<takes>(?:{_TAKING} ){{1,3}})|(?:{_LEAVING} ){{1,3}})")


def read_reply(text: str, page: Page) -> Answer | Unclear:
    """What someone who has been paged means."""
    tidied = tidy(text)
    if echoes.is_echo(tidied):
        return Unclear(echoes.code_in(tidied))
    reply = Reply(tidied)
    return reply.answer() or reply.to_a_page(page)


def code_answered(text: str) -> str:
    """The one number in a text that could be a page's code, for a sender of whom nothing is known."""
    return read_reply(text, Page(codes=re.findall(r"\d{3,5}", text))).code


def read_decision(text: str) -> bool | None:
    """Whether a chief takes an offer that is waiting, or leaves it. None unless the text says only that."""
    plain = re.sub(rf"\W+|\b{COURTESY}", " ", spell(unsigned(tidy(text))).plain)
    found = _DECISION.fullmatch(" ".join(plain.split()) + " ")
    return bool(found["takes"]) if found else None


class Reply:
    """A text looked at as an answer."""

    def __init__(self, text: str) -> None:
        self._text = unsigned(text)
        self._spelled = spell(self._text)
        self._plain = self._spelled.plain

    @cached_property
    def _tokens(self) -> list[Token]:
        return _LEXICON.scan(self._plain)

    def answer(self) -> Answer | None:
        """The answer, if the text is one whoever sent it."""
        opening = takewhile(_IN_ANSWERS.__contains__, _LEXICON.kinds(self._plain))
        if not any(kind in _VERDICTS or kind == "copy" for kind in opening):  # spares a request the scan
            return None
        verdict = self._verdict()
        if verdict is None or self._is_a_question():
            return None
        allowed = _ANYWHERE | _ALLOWED.get(verdict, set()) | {verdict}
        known = list(takewhile(lambda token: token.kind in allowed, self._tokens))
        rest = self._tokens[len(known) :]
        if (rest and not self._is_reason(verdict, known, rest)) or not _is_whole(verdict, known):
            return None
        if verdict in ("yes", "no") and stances.weigh(self._tokens) != verdict:
            return None
        if rest:
            return self._answer(
                verdict, known, self._spelled.typed(rest[0].start, len(self._plain)).rstrip(".!")
            )
        return self._answer(verdict, known, self._text if of(known, "going", "busy", "people") else "")

    def to_a_page(self, page: Page) -> Answer | Unclear:
        tokens = self.tokens_for(page)
        named = _codes(tokens)
        if len(named) > 1 or _codes_in_units(tokens) & set(page.codes):
            return Unclear()
        code, said = "".join(named), [token for token in tokens if not token.is_asked]
        match stance := hearing.stance(tokens, page):
            case "yes" if not _is_whole("yes", tokens) or _has_a_loose_count(tokens):
                return Unclear(code, "yes")
            case "yes":
                answer = self._answer(stance, stances.put_forward(said), self._text)
                return replace(answer, says_more=_says_more(tokens))
            case "offer":
                return self._answer(stance, stances.put_forward(tokens), self._text)
            case "wait":
                return self._answer(stance, said, self._text)
            case "no":  # the units that it names are its reasons
                return self._answer(stance, of(tokens, "code", "box", "letter"), self._text)
            case None:
                return Unclear(code)
        return Unclear(code, "yes" if stance == "likely yes" else "no")

    def tokens_for(self, page: Page) -> list[Token]:
        own_name = spell(page.agency).plain.split()
        tokens = [_for_a_page(token, own_name, page.codes) for token in self._tokens]
        for at, (first, second) in enumerate(pairwise(self._tokens), 1):
            if second.kind == "code" and (first.kind == "code" or first.plain in ("yes", "no", "wait")):
                tokens[at] = second  # a mistyped code must not pass for no code
        return hearing.without_asides(_corrected(tokens, page.codes), page)

    def opening_code(self) -> str:
        """The code, if it starts like "YES 482" and so is about a page whatever follows."""
        opening = [token for token in self._tokens if token.kind != "filler"][:2]
        return "".join(_codes(opening)) if of(opening, *_VERDICTS, "copy") else ""

    def answers_for_a_box(self) -> bool:
        """Whether it gives a box where the code belongs. "No, box 5-002" is a chief's correction."""
        return self._opens_with_verdict() and not _CORRECTING.match(self._plain)

    def otherwise(self) -> Unclear | Remark:
        """What it is when it is no answer."""
        tokens = self._tokens
        codes = _codes(tokens) or _codes_in_units(tokens)
        about_a_code = bool(codes) and (
            not of(tokens, "stray", "talk") or bool(of(tokens, *_VERDICTS, "copy"))
        )
        if about_a_code or self._is_a_question() or self._opens_with_verdict() or self._opens_in_doubt():
            return Unclear(codes.pop() if len(codes) == 1 else "")
        return Remark()

    def _answer(self, verdict: Verdict, tokens: list[Token], remark: str) -> Answer:
        answer = Answer(verdict, "".join(_codes(tokens)), box=box_in(tokens), remark=remark)
        if verdict == "wait":
            return replace(answer, minutes=minutes_asked(self._plain))
        (eta, arrival), counts = arrival_in(tokens), head_counts(tokens)
        resources = (apparatus.counted(token.plain) for token in of(tokens, "resource"))
        return replace(
            answer,
            letters=_letters(tokens),
            units=units_in(tokens),
            resources=() if verdict == "no" else tuple(dict.fromkeys(resources)),
            people=counts[0] if counts else None,
            more_people=counts[1:],
            counted=_counted(tokens),
            is_count_for_each=any(re.search(EACH, token.plain) for token in of(tokens, "people")),
            eta=eta,
            arrival=arrival,
            every=verdict == "ack" and bool(of(tokens, "all")),
            rolling=[token.plain for token in of(tokens, "yes", "willing")] == ["responding"],
        )

    def _is_a_question(self) -> bool:
        return "?" in self._plain or any(token.is_asked for token in self._tokens[:1])

    def _opens_in_doubt(self) -> bool:
        return any(
            token.kind == "doubt" or token.plain.startswith(("yes ", "negative "))
            for token in self._tokens[:1]
        )

    def _opens_with_verdict(self) -> bool:
        """Whether its first word is a yes or a no, other than the "no" of "no hydrants"."""
        words = [token for token in self._tokens if token.kind not in ("filler", "copy")]
        return bool(words) and words[0].kind in _VERDICTS and not self._negates(words[0])

    def _verdict(self) -> Verdict | None:
        """The first verdict said. "Copy" gives way to any other."""
        if _RECEIVED.fullmatch(self._plain):
            return "copy"
        for token in of(self._tokens, *_VERDICTS):
            return None if self._negates(token) else _VERDICTS[token.kind]
        return "copy" if of(self._tokens, "copy") else None

    def _negates(self, token: Token) -> bool:
        """Whether this is the "no" of "no hydrants", which belongs to the word after it."""
        if token.plain not in ("no", "cannot") or of(self._tokens, "code"):
            return False
        after = next((each for each in self._tokens if each.start == token.end + 1), None)
        if after is None or self._plain[token.end] != " ":
            return False
        if after is self._tokens[-1] and after.plain == "out of service":
            return False
        return after.kind not in ("filler", "letter", "all", "copy", *_VERDICTS)

    def _is_reason(self, verdict: Verdict, known: list[Token], rest: list[Token]) -> bool:
        """Whether free words after a verdict only explain it."""
        if verdict not in _TAKES_ANY_REASON or not of(known, verdict):
            return False
        if _NO_REASON.search(self._plain, rest[0].start):
            return False
        if verdict == "unable":
            return rest[0].kind not in ("going", "arrival") and not _UNABLE_TO.search(self._plain)
        return bool(of(known, "code")) and not of(rest, "no", "code")


def _for_a_page(token: Token, own_name: Collection[str], codes: Collection[str]) -> Token:
    if token.kind == "stray" and token.plain.removesuffix("'s") in own_name:
        return token._replace(kind="talk")
    if token.kind == "code" and code_of(token) not in codes:  # a road or a house number
        return token._replace(kind="stray")
    return token


def _corrected(tokens: list[Token], codes: Collection[str]) -> list[Token]:
    """In "yes 428 I mean 482" the first number is a slip, and the second is the code, right or wrong."""
    numbers = [at for at, token in enumerate(tokens) if token.plain.isdecimal()]
    for slip, meant in pairwise(numbers):
        between = " ".join(token.plain for token in tokens[slip + 1 : meant])
        if (tokens[meant].plain in codes) != (tokens[slip].plain in codes) and _I_MEAN.fullmatch(between):
            return [*tokens[:slip], tokens[meant]._replace(kind="code"), *tokens[meant + 1 :]]
    return tokens


def _says_more(tokens: list[Token]) -> bool:
    """Whether a yes holds what the chief should read: a question, a catch, or words that we do not know."""
    is_plain = stances.weigh(tokens) == "yes" and len(of(tokens, "stray")) < _FEW_WORDS
    words = " ".join(token.plain for token in tokens if token.kind not in ("people", "arrival"))
    is_uncounted = (_OF_THE_CREW.search(words) and not of(tokens, "people")) or (
        _OF_THE_TIME.search(words) and not of(tokens, "arrival")
    )
    return bool(not is_plain or is_uncounted or of(tokens, "aside") or any(t.is_asked for t in tokens))


def _is_whole(verdict: Verdict, tokens: list[Token]) -> bool:
    """Whether words that are each allowed also make sense together."""
    kinds = {token.kind for token in tokens}
    letters, units = _letters(tokens), units_in(tokens)
    faults = (
        len(_codes(tokens)) > 1,
        any(arrivals.when(token.plain) is None for token in of(tokens, "arrival")),
        letters and (len(units) > len(letters) or bool(kinds & {"all", "stray"})),
        {"only", "all"} <= kinds,
        "code" not in kinds and (verdict == "skip" or _codes_in_units(tokens)),
        verdict == "ack" and {"all", "code"} <= kinds,
        "code" not in kinds
        and any(token.plain.startswith(("have a", "got a")) for token in tokens),  # a fire
        verdict == "no" and "resource" in kinds and "busy" not in kinds,  # it may be only one of several
    )
    return not any(faults)


def _has_a_loose_count(tokens: list[Token]) -> bool:
    """ "YES 482 2" and "YES 482 BC" may each take only some of the positions."""
    loose = any(re.fullmatch(r"x?\d|[a-h]{1,3}", token.plain) for token in of(tokens, "stray"))
    return loose and not of(tokens, "unit", "resource", "arrival", "talk")


def _counted(tokens: list[Token]) -> tuple[tuple[str, ...], ...]:
    counts = [at for at, token in enumerate(tokens) if token.kind == "people"]
    return tuple(units_in(tokens[start:end]) for start, end in pairwise([0, *counts]))


def _codes(tokens: list[Token]) -> set[str]:
    return {code_of(token) for token in of(tokens, "code")}


def _codes_in_units(tokens: list[Token]) -> set[str]:
    """In "YES B 482", what is spelled like a unit may as well be a position and the code."""
    return {found[1] for unit in of(tokens, "unit") if (found := _POSITION_THEN_CODE.fullmatch(unit.plain))}


def _letters(tokens: list[Token]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(letter.plain.upper() for letter in of(tokens, "letter")))
