"""Every word that an answer may hold. Anything else is a stray, and a stray spoils a yes or a no."""

import re
from typing import Literal, NamedTuple

from bot.language import apparatus
from bot.language.arrivals import ARRIVAL
from bot.language.numerals import DIGIT_WORD
from bot.language.tidying import any_of
from bot.language.utterances import Verdict
from bot.language.vocabulary import COURTESY, STREET

Kind = (
    Verdict
    | Literal["code", "letter", "unit", "arrival", "all", "only", "sending", "going", "able"]
    | Literal["busy", "cause", "filler", "doubt", "stray"]
)


class Token(NamedTuple):
    kind: Kind
    plain: str
    start: int
    end: int


_VERB = "(?:respond|assist|help|send|fill|cover|go|come|commit|continue|do|make|take)"
_HELP = f"{_VERB}(?: it| this| that| anyone| anything)?"
_CREW = any_of("""
    units?, engines?, (?:brush |ladder )?trucks?, ladders?, tankers?, tenders?, apparatus, crews?, staff,
    staffing, manpower, personnel, drivers?
""")
_WHERE = rf"(?: (?:on|at) (?:\w{{1,15}} ){{1,3}}{STREET})?"
_CALL = r"(?:\w{3,10} )?(?:call|fire|job|run|incident|scene|wreck|crash|mva)"

VERDICTS: dict[Verdict, str] = {
    "yes": r"""
        yes{1,3}, y, yeah?, yep, yup, ya, yessir, si, ^sure, absolutely, affirm, affirmative, accept,
        accepted, responding, will respond, can respond, can cover, can do(?: it| that)?,
        (?:we'll|will|can) take (?:it|this), count us in
    """,
    "no": rf"""
        no, n(?!/a), nope, nah, neg, negative, declined?, no can do, unavailable, (?:not|no longer) available,
        not responding, (?:can't|can ?not|won't|will not|(?:not|no longer) able to)(?: be able to)? {_HELP},
        can't, can ?not, (?:have )?(?:no {_CREW}|nothing|none|nobody|no one) (?:available|to send),
        (?:don't|do not) have (?:anyone|anything|any {_CREW}|the {_CREW})(?: available| to send)?
    """,
    "wait": r"""
        wait, wait one, checking,
        checking (?:with |on )?(?:the |my )?(?:chief|crew|station|staffing|availability), stand ?by,
        stand ?by one, hold on, hang on, let me (?:check|see), will check,
        (?:give me |just )?(?:a|one) (?:sec|second|moment), (?:give me|just) (?:a|one) min(?:ute)?,
        working on it
    """,
    "unable": rf"unable, unable to {_HELP}",
    "skip": "skip",
    "copy": r"""
        cop(?:y|ied)(?: that)?, ok, okay, ^kk?, (?:10|ten)[ \N{EM DASH}-]?(?:4|four)(?!\d)(?<!104), received,
        rcvd, (?:message|msg) received, roger(?: that)?, got it, understood, noted, will do,
        [\U0001f44d\U0001f44c][\U0001f3fb-\U0001f3ff]?
    """,
    "ack": "ack, acknowledged?",
    "approve": "approved?, page anyway",
    "deny": "deny, denied",
}

_PHRASES: dict[Kind, str] = {
    "all": r"all, all (?:positions|of them)",
    "only": "only, just",
    "sending": "sending, (?:can|will|we'll) send, send you",
    # What may follow a yes.
    "going": r"""
        (?:en ?route|in route|rolling|leaving)(?: in 1?\d(?: min(?:ute)?s?)?(?!\d)|(?! in )),
        on (?:the|our|my) way, omw, otw, heading (?:out|there|over), coming, to staging,
        (?:available|ready)(?! in ), good to go, asap, from station \d{1,3}, crew of \d, staffed with \d,
        \d (?:personnel|people|ffs?|firefighters|on board|(?:man|person) crew)
    """,
    "able": r"can, will, we'll, i'll, be there, on it, i'm driving, [\u2705\u2714]",
    # What may follow a no: one of these, and with it any of the causes.
    "busy": rf"""
        tied up, busy, committed, out of service, oos, in the shop, broken? down, down,
        short[ -]?(?:staffed|handed), understaffed, (?:at )?minimum staffing, (?:have )?no {_CREW},
        not enough {_CREW}, staffing, stretched thin,
        (?:out )?(?:on|working|responding to) (?:an?|another|our own) {_CALL}{_WHERE},
        (?:at|have) (?:another|our own) {_CALL}, slammed, on calls, all out,
        (?:units|engines|crews) (?:are )?out, (?:can't|can ?not) spare {_CREW}, deployed, mechanical
    """,
    "cause": rf"{_CREW}, our, my, both, everyone, everybody, already, currently, today, tonight, due to, too",
    "filler": rf"""
        {COURTESY}, chief(?! is| will| can), sorry, sorry for the delay, unfortunately, guys, drill,
        stay safe, be safe, good luck, no problem, we, we're, i(?= [a-z]{{2}}), i'm, am, are, is, be, and,
        with, w, positions?, that's a, it's a, now, right now, at this time,
        for(?= (?:\d{{3}}|[a-z]\b|all\b|position)), [\U0001f692\U0001f691\U0001f6a8\U0001f525\U0001f64f]
    """,
    "doubt": r"""
        maybe, perhaps, possibly, probably, might, not sure, unsure, not yet, i think, think so,
        should be able, depends, if, unless, until, till, but, except, or, doubt, doubtful, hopefully, try,
        (?:after|until|till|before|by|at) \d{3,4}
    """,
}

# "A" and "I" are letters unless a sentence goes on from them.
_AFTER_A_LETTER = any_of("and, only, is, with, eta, thanks, please")
_LETTER = rf"(?:(?![ainuwxy])[a-z]|[ai](?! [a-z]{{2}})|[ai](?= (?:{_AFTER_A_LETTER}|{apparatus.UNIT})))"
_SPELLED = rf"\d(?: \d\b){{2,4}}|{DIGIT_WORD}(?:[ -]{DIGIT_WORD}){{2,4}}"
_CODE = rf"(?:(?:on|to|code) )?(?:\d{{3,5}}(?!\d|[-:./]\d)|{_SPELLED})"

_SHAPES: dict[Kind, str] = {
    "code": _CODE,
    "unit": apparatus.UNIT,
    "arrival": ARRIVAL,
    "letter": rf"{_LETTER}(?![\w'])(?! ?- ?[a-z]\b)",  # A-C could be two positions or three
}
_LEXICON: list[tuple[Kind, re.Pattern[str]]] = [
    *((kind, re.compile(any_of(phrases))) for kind, phrases in VERDICTS.items()),
    *((kind, re.compile(shape)) for kind, shape in _SHAPES.items()),
    *((kind, re.compile(any_of(phrases))) for kind, phrases in _PHRASES.items()),
]
_PUNCTUATION = re.compile(r"[\s,.;:!#&+/()\[\]*_`'\"=\N{EM DASH}-]*")
_STRAY = re.compile(r"\d[\w:./-]*|\w[\w']*|.")


def scan(plain: str) -> list[Token]:
    """The folded text as tokens, taking the longest phrase at each step."""
    tokens: list[Token] = []
    start = _past(_PUNCTUATION, plain, 0)
    while start < len(plain):
        kind: Kind = "stray"
        end = start
        for candidate, pattern in _LEXICON:
            if (found := pattern.match(plain, start)) and found.end() > end:
                kind, end = candidate, found.end()
        if kind == "stray":
            end = _past(_STRAY, plain, start)
        tokens.append(Token(kind, plain[start:end], start, end))
        start = _past(_PUNCTUATION, plain, end)
    return tokens


def _past(pattern: re.Pattern[str], plain: str, start: int) -> int:
    found = pattern.match(plain, start)
    return found.end() if found else start
