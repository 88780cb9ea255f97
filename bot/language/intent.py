"""Whether a box or a resource is asked for, or only spoken of.

The words that lead up to it decide: "please send me", "we might need", "thanks for the", "do we have".
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from bot.language import near_spellings
from bot.language.passages import Passage
from bot.language.shorthand import spell
from bot.language.tidying import any_of, word_set
from bot.language.vocabulary import INCIDENT, STREET


class Intent(Enum):
    ASKED = auto()
    BARE = auto()  # nothing says either way: "2 engines 14 Oak St"
    TOLD = auto()  # "we have 2 engines there"
    WITHHELD = auto()  # a question, a negation or a maybe


class Lead(NamedTuple):
    intent: Intent
    start: int  # of the words before it that do no more than ask
    adds: bool  # "plus", "and also"


_ASKS = word_set("""
    need needs needed needing send request requests requesting requested req reqs reqd rqst want wants give
    gimme get dispatch start roll respond strike activate page pull transmit tone fill drop call bring add
    upgrade appreciate like use spare grateful require requires asking looking order launch make take
""")
_SLIPPED = ("need", "send", "request", "requesting", "please", "dispatch")
_WE = word_set("i we i'll we'll they you he she")
_OFFERS = word_set("send give bring roll respond start spare dispatch")  # after "we", these ask for nothing
_NEGATES = word_set("""
    no not don't doesn't didn't won't can't cannot never longer cancel cancelled canceled disregard scratch
    without instead hold stop skip forget except
""")
_DOUBTS = word_set("might may maybe probably prob possibly perhaps potentially thinking considering almost")
_TELLS = word_set("""
    have has had got with sent sending using used lost released release releasing returning bringing took
    borrowed my our your their those all both of by from about thanks thank thx there's tell told
""")
_ADDS = word_set("plus and also + & add addition additionally n along well")
_NEUTRAL = word_set("""
    i'm we're i'd we'd we've am are is be do does will would could can should going gonna to go ahead me us a
    an the for on out up over in please pls plz really still just now urgently immediately definitely at least
    about like mutual aid another so then ok okay yes yeah hey yo um uh let's let lemme that it think :
    units resources resource apparatus equipment assistance help backup response if able possible chance any
    along as well kindly someone somebody ask only but very much greatly new - ,
""")
_LEADING = _ASKS | _WE | _NEGATES | _DOUBTS | _TELLS | _ADDS | _NEUTRAL
_WORD = re.compile(r"[\w']+|[^\w\s]|\n")
_ONLY_ASKS = re.compile(
    r"(?:(?<![\w'])(?:"
    + any_of("""
        (?:i|we)(?:'m|'re| am| are)?(?: going to| gonna)?, i'd, we'd, i'll, we'll, you, can, could, would,
        will, (?<=we )do, please, pls, plz, also, and, plus, really, still, urgently, go ahead, let's,
        let me, to, an?, the, me, us, for, on, mutual aid, at least, be grateful, like, (?<=could )use,
        (?<=really )use, appreciate, needs?, ned, nead, nd, send, sned, snd, kindly, request(?:s|ing)?, req,
        rqst, roll, u, want, give, gimme, get, (?<=[iu] )have, dispatch, start, respond, strike, activate,
        page, pull, transmit, tone(?: out)?, fill, upgrade, add, spare, along with, as well as,
        (?:units|resources?|apparatus)(?: \\w+)?(?=:), new
    """)
    + r"|[+&])[:,]?\s)*$"
)
_REACH = 70  # characters

_SENTENCE_END = re.compile(r"[?!;\n]|(?<!\b[a-z])(?<!\b(?:st|dr|rd|mt|ft|so))\.(?= |$)")
_POLITE = re.compile(  # matched once shorthand is spelled out
    r"\b(?:(?:can|could|would|will|may|might|think) (?!(?:i|we) (?:send|give|roll|spare|need))"
    r"(?:you|ya|i|we|someone|somebody|anyone|anybody|dispatch)(?: (?!tell|know|if|still|need)[\w']+){0,5}?"
    r" (?:get|have|send|sending|spare|give|start|starting|roll|dispatch|dispatching|page|strike|activate"
    r"|request"
    r"|tone|pull|fill|put|drop|borrow|trouble|ask|bother|find|help|hook|shoot|upgrade|transmit|arrange)\b"
    r"|(?:can|could|would) (?:\w+ ){1,4}(?:send|lend|spare|give) (?:us|me)\b|could do with"
    r"|any (?:chance|way)|possible to (?:get|send|have)|(?:wonder(?:ing)?|see) if|are you able to|how about)"
)
_ASKS_ABOUT = re.compile(
    r"\W*(?:(?:hey|hi|so|ok|and|but|um|uh|quick question|question)\W+)*"
    + any_of("""
        what, what's, who, who's, which, why, whose, how (?!about)\\w+,
        (?:where|when)(?:'s| is| are| was| will| do| does| did), (?:is|are|was|did|does|should) \\w+,
        has (?!mat)\\w+, (?:do|have|would) (?:we|i|you|they), (?:can|could|will) (?!use|n)\\w+,
        any(?:body|one) (?:got|have|know), any (?:word|update|eta|news), remind me
    """)
)
_CONDITION = re.compile(
    r"\b"
    + any_of(
        "if, unless, in case, when (?:i|we) (?:call|say|text), on my (?:word|call), should (?:it|we|this)"
    )
    + r"(?! "
    + any_of(r"""
        possible, poss, able, avail\w*, at all, you've, you're able,
        (?:you|u|y'all|they|anyone|anybody|someone)(?: guys)? (?:can|could|have|has|got|would|will|are able),
        (?:you|u|y'all) (?:don't mind|please), (?:it|that)(?: is|'s)?(?: not|n't) too much,
        (?:we|i) (?:can|could) (?:get|have), (?:they|one)(?: is|'s| are|'re) (?:avail\w*|free)
    """)
    + ")"
)
_GOES_ON = re.compile(
    r",| " + any_of("but, and, now, asap, might, may, maybe, we, i, we'll, i'll, more, will")
)
_RESPOND = re.compile(" " + any_of("respond, come, report, go, head, meet, sent, start, dispatched"))
_ONLY_FORESEEN = re.compile(
    r"\b"
    + any_of("""
        (?:could|would) (?:need|be needing), (?:ready|prepared?|stand ?by) (?:to|for|on|with), end up, doubt,
        expect(?:ing)?, anticipat\\w+, likely, chance (?:we|i|that), not sure (?:yet )?(?:we|i|whether),
        thought, was (?:going|about) to, wondering whether, eventually
    """)
    + r"(?: [\w']+){0,5} $"
)
_ANOTHER_DAY = re.compile(
    r"(?<!until )(?<!till )(?<!thru )(?<!through )(?<!since )(?<!last )(?<!from )\b"
    + any_of("""
        tomorrow, tmrw, (?:on|for|this|next) (?:mon|tues|wednes|thurs|fri|satur|sun)day,
        next (?:week|month|year)
    """)
    + rf"(?! (?:\w+ )?{STREET}| school)"
)
_ONLY_LISTS = re.compile(r"\b(?:along with|(?:cover|backfill) [^,]{1,30} with|they need) $")
_NOT_YET = re.compile(r"\b" + any_of("later, not yet, just yet, eventually, at some point, next time"))
_ASKS_AFTER = re.compile(
    r"[ ,]{0,2}(?:(?:is|are) )?"
    + any_of("""
        needed, requested, required, wanted, please, pls, plz, asap,
        would (?:help|do|be (?:\\w+ ){0,2}(?:welcome|great|good|appreciated|help\\w*|nice))
    """)
)
_TELLS_AFTER = re.compile(
    r" (?:(?:just|already|still|all|now) )?"
    + any_of(r"""
        collided, crashed, wrecked, rolled, flipped, overturned, committed, dispatched(?! to),
        is(?! for| at), are, was, were, has, have, had, will, would, can, did, does, isn't, aren't, won't,
        needs? (?:to|fuel|updat\w+|a new), on (?:scene|location|fire|the way|it|their way), o/s, en ?route,
        (?:in|out of) service, oos, out of, down(?! to| here| on| at), back, here(?! at| to| now| asap| on),
        vs, v, versus, into, hit, struck, broke, went, came, left, ran, got, did, looks?, lists?, shows?,
        card,
        (?!trapp|injur|pinn|stag|locat|unaccount)\w{3,}[^e]ed(?= ?(?:$|[^a-z ])| (?:and|at|on|in|to|by)\b),
        (?!trapp|injur|pinn|stag|locat|unaccount)\w{3,}[^e]ed(?= (?:for|from|over|up|out|off|near)\b),
        respond(?:ing), working(?! \w* ?fire| structure), coming, returning, leaking, blocking, available,
        done, from (?:my|our), of (?:mine|ours)
    """)
)
_NOT_AFTER = re.compile(
    r" (?:(?:is|are) )?(?:not|no longer|isn'?t|aren'?t) (?:needed|required|necessary)| to "
    r"(?:call|phone|text)\b"
)
_ON_NOTICE = re.compile(r" on (?:stand ?by|alert|notice)(?! at| to)")  # after NEED, it is a plan's mode
# With these anywhere in it, a text is news unless it plainly asks.
_NEWS = re.compile(
    r"\b"
    + any_of("""
        fyi, heads up, info(?:rmation)? only, for your (?:info\\w*|awareness), yesterday,
        last (?:night|nite|week), th(?:a?nks|ank you|x) (?:\\w+ ){0,3}for, (?<!not )under control,
        knocked down, (?:fire|it)(?:'s| is) out, (?:good|great|nice) (?:job|work), reminder, parade,
        next (?:week|month), tomorrow, invoice, paperwork
    """)
)
# And these take back whatever was asked before them.
_TAKEN_BACK = re.compile(
    r"\b"
    + any_of("""
        do(?:n't| not) (?:send|page|dispatch|roll|start|tone)(?: it| them| any\\w*| out)*+(?! ?(?!yet|un)\\w),
        (?:never ?mind|nvm|hold off)(?! (?:on )?(?:the|a|an) ), (?:disregard|cancel|scratch) that(?=\\W*$),
        belay that, not (?:a request|requesting),
        no (?:response|action|units?|aid|help) (?:is )?(?:required|needed), nothing needed, just a heads up,
        wait for my, (?<!but )not yet(?=\\W*$), we (?:got|have) it(?: handled| covered)?(?=\\W*$)
    """)
)
_PLEA = re.compile(
    r"\b"
    + any_of("""
        help, assistance, mutual aid, backup, needs?, send, req(?:uest(?:ing)?)?, box, manpower, mayday,
        trapped, (?:fully|well) involved, going (?:good|up), getting away, out of control, burning, on fire
    """)
    + rf"|\b{INCIDENT}"
)


class Intents:
    """How one text speaks of the things in it."""

    def __init__(self, text: Passage) -> None:
        self._plain = plain = text.whole_plain
        self._is_news = bool(_NEWS.search(plain))
        self._taken_back = max((found.start() for found in _TAKEN_BACK.finditer(plain)), default=-1)

    def of(self, start: int, end: int) -> Lead:
        plain = self._plain
        words = self._leading(start)
        before = _SENTENCE_END.split(plain[max(0, start - 2 * _REACH) : start])[-1]
        stop = _SENTENCE_END.search(plain, end, end + 2 * _REACH)
        after = plain[end : stop.start() if stop else end + 2 * _REACH]
        is_polite = bool(_POLITE.search(spell(before).plain)) and not re.search(
            r"\bhow \w+ (?:can|could|would|will)", before
        )
        is_bidden = words[-1:] == ["have"] and words[:-1] in ([], ["please"]) and _RESPOND.match(plain, end)
        is_polite |= bool(is_bidden)
        asks = [at for at, word in enumerate(words) if word in _ASKS]
        near = words[max(0, asks[-1] - 4) :] if asks else words[-3:]
        is_doubted = (
            _DOUBTS.intersection(near)
            or _ASKS_ABOUT.match(re.split(r", (?=i |we |send|need)", before)[-1] + plain[start:end])
            or (stop and stop[0] == "?" and not (asks and "," in after))
            or _CONDITION.search(before)
            or _ONLY_FORESEEN.search(before)
        )
        rest = after[: goes_on.start()] if (goes_on := _GOES_ON.search(after)) else after
        if (
            (is_doubted and not is_polite)
            or self._is_negated(near)
            or ((condition := _CONDITION.search(after)) and condition.start() < len(rest))
            or _NOT_YET.search(rest)
            or (_ANOTHER_DAY.search(f"{before} {rest}") and not re.search(r"\bnow\b|asap", before + after))
            or _NOT_AFTER.match(plain, end)
            or (_ON_NOTICE.match(plain, end) and words[-1:] != ["need"])
            or self._taken_back >= end
        ):
            intent = Intent.WITHHELD
        elif is_polite or _ASKS_AFTER.match(plain, end) or (asks and self._asks(words, asks[-1])):
            intent = Intent.ASKED
        elif _ONLY_LISTS.search(before):
            intent = Intent.BARE
        elif asks or _TELLS.intersection(words[-2:]) or _TELLS_AFTER.match(plain, end) or self._is_news:
            intent = Intent.TOLD
        else:
            intent = Intent.BARE
        asking = _ONLY_ASKS.search(plain[max(0, start - _REACH) : start])
        assert asking
        return Lead(
            intent,
            start - len(asking[0]),
            bool(_ADDS.intersection(words)) or after.startswith((" too", " as well")),
        )

    def pleads(self) -> bool:
        """Whether it asks for help or tells of trouble, and is not only news."""
        found = _PLEA.search(self._plain)
        if not found or self._is_news or self._taken_back >= 0:
            return False
        return self.of(found.end(), found.end()).intent is not Intent.WITHHELD

    def _leading(self, start: int) -> list[str]:
        """The words that lead up to a spot."""
        words: list[str] = []
        for found in reversed(list(_WORD.finditer(self._plain, max(0, start - _REACH), start))):
            word = found[0] if found[0] in _LEADING else near_spellings.meant(found[0], _SLIPPED)
            last = self._plain[max(0, found.start() - 12) : found.start()].split()[-1:]
            follows_a_label = word == "\n" and not words and self._plain[found.start() - 1] == ":"
            is_a_break = word in (",", "-") and (words or not (_ASKS | {"aid"}).intersection(last))
            if (word not in _LEADING and not follows_a_label) or is_a_break:
                break
            words.insert(0, word)
        return words

    @staticmethod
    def _is_negated(words: list[str]) -> bool:
        """In "we can't hold it send 2 engines", the negation is of something else."""
        for at, word in enumerate(words):
            if word in _NEGATES and not {"it", "that", "i", "we", "but", "please", "so"} & set(words[at:]):
                return True
        return False

    @staticmethod
    def _asks(words: list[str], at: int) -> bool:
        """Tells "we need" and "send" from "they need", "we can send" and "we requested"."""
        verb, earlier = words[at], words[:at]
        while earlier and earlier[-1] in ("can", "could", "will", "would", "also", "just", "only", "do"):
            earlier = earlier[:-1]
        subject = earlier[-1] if earlier else ""
        if subject in ("they", "he", "she") or (subject in _WE - {"you"} and verb in _OFFERS):
            return False
        if verb in ("needed", "requested") and subject in _WE:
            return False
        return not (_TELLS - {"about", "of", "your", "our", "my"}).intersection(words[at:])
