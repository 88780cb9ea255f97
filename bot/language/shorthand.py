"""A text with its shorthand, contractions and slips spelled out, so that each phrase is listed once."""

import re
from bisect import bisect_right
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.language.tidying import any_of, fold

# Each word or phrase, and then the other ways in which it is typed.
_SPELLINGS = """
    cannot: can't cant cnt cannt cann't canot caint cain't cnat can'y | will not: won't wont
    do not: don't dont dnt | does not: doesn't doesnt | did not: didn't didnt | is not: isn't isnt ain't aint
    are not: aren't arent | was not: wasn't wasnt | were not: weren't werent | has not: hasn't hasnt
    have not: haven't havent | could not: couldn't couldnt | would not: wouldn't wouldnt
    should not: shouldn't shouldnt | we are: we're | we will: we'll | we have: we've weve | we would: we'd
    i am: i'm im | i will: i'll | i have: i've ive | i would: i'd | it is: it's its | it will: it'll itll
    that is: that's thats | they are: they're theyre | they will: they'll theyll | they have: they've
    you are: you're youre | you will: you'll youll | you have: you've youve | he is: he's hes
    she is: she's shes | there is: there's theres | what is: what's whats | where is: where's wheres
    who is: who's whos | how is: how's hows | you: y'all yall | your: ur yer | them: em | because: cuz bcuz
    going to: gonna gona | got to: gotta | want to: wanna | let me: lemme | give me: gimme | out of: outta
    do not know: idk dunno | let me know: lmk | on my way: omw | on the way: otw | right now: rn atm
    out of service: oos | enroute: enr enrt inroute onroute enroot enrout | responding: resp respndg rspndg
    available: avail avbl | unavailable: unavail | nobody: noone | though: tho | until: til till untill
    please: pls plz | thanks: thx thnx thanx thnks thks tks tnx ty tysm tyvm thankyou gracias
    sorry: sry srry sory | ok: okay okey okie oki | copy: cpy coppy cpoy | roger: rgr | received: rcvd recvd
    message: msg | about: abt bout | tonight: tonite | tomorrow: tmrw tmw tmrrw | probably: prob prolly probly
    maybe: mayb mabye mebbe | yes: yse yws yez yas yesh yess tes ues yed yea yeah yeh yah yep yup yeppers
    no: nope nah naw | negative: neg negatory negativo | affirmative: affirm afirm afirmativo
    firefighter: ff fireman | firefighters: ffs firemen | quarters: qtrs qrtrs | station: sta stn
    channel: chan chnl | need: nd | people: ppl | with: wth wit | the: teh | have: hv hav | our: ouur
    can: cn | back: bk bck | hurt: hurtt hrut hert | help: halp hlep hepl | wreck: wrek reck wrck
    something: somethin | nothing: nothin nuthin | going: goin | coming: comin comming | morning: mornin
    mayday: maday mayay myday maydy | injured: injurd injerd | injuries: injurys inj | enough: enuf
"""
_SPELLED = {
    typed: meant.strip()
    for entry in re.split(r"[|\n]", _SPELLINGS.strip())
    for meant, others in [entry.split(":")]
    for typed in others.split()
}

# A word within a slip of one of these is taken for it, unless it is itself a word.
_KEY_WORDS = """
    responding respond enroute affirmative negative unable available unavailable sending rolling leaving
    heading checking standby trying looking working getting calling committed service engine tanker tender
    minutes personnel staffing manpower driver coverage instead unless staging staged arrived arriving
    assembled quarters returning channel received thanks appreciate mayday emergency trapped injured injury
    injuries accident crashed collision collapse collapsed rollover overturned unconscious unresponsive
    breathing bleeding ambulance seizure cardiac electrocuted entrapped entrapment wrecked missing chest
    transmission overheating overheated mechanical toning paging
""".split()  # noqa: SIM905
_WORDS_NEAR_THEM = """
    accidental affirmation appreciative arrive assemble blending breaching breeding cabling calming cashed
    cheat chess choking chucking clashed committee crest crushed diver drier drive driven drives drover
    gutting healing hearing heating heaving herding injure insured leading leaking leaning leaping leasing
    locking looming looping looting massing mechanically messing minute negatively overhearing overreacted
    quarter receive receiver rescinding resounding respondent sanding seeding sensing stage stages staked
    staking stared staring stated stating stayed staying stuffing taker talker tanked tanks tanner tapped
    pacing paying paving tended thank toting towing tuning thinks tinder tinker toying
    tripped tying unavoidable usable wording wrecker
""".split()  # noqa: SIM905
_KNOWN = frozenset((*_KEY_WORDS, *_WORDS_NEAR_THEM))
_SHORTEST_SLIP = 5
_LONG_WORD = 10  # it may have two slips

_WORD = re.compile(
    r"(?P<phrase>\b(?:can not|(?:en|in|(?:on|and)(?! route \d))[ -]ro(?:ute|ot)|stand[ -]by|may[ -]day|w/o"
    r"|no[ -]one(?! ?\d))\b"
    r"|\bw/|(?<![\w'])(?:u|r)(?= [a-z]{2})|(?<=[a-z]{2} )u(?![\w'-]| ?\d))"
    # Without its apostrophe, each of these is also a word.
    r"|(?P<bare>\b(?:were(?= (?:\w{2,12}ing|on|in|at|out|all|not|en|enroute|good|here|back|home|tied|short))"
    r"|(?:well|ill)(?= (?:take|send|be|have|get|cover|go|do|roll|pass|let|check|see|head|call|try)\b)))"
    r"|[a-z]+(?:'[a-z]+)?"
)
_PHRASES = {"can": "cannot", "sta": "standby", "may": "mayday", "no": "nobody", "w/o": "without"}
_PHRASES |= {"w/": "with ", "u": "you", "r": "are", "wer": "we are", "wel": "we will", "ill": "i will"}
_HELD_KEY = re.compile(r"([a-z])\1{2,}")


class Spelled:
    """`plain` is folded and spelled out. `typed` gives back any stretch of it as it was typed."""

    def __init__(self, text: str) -> None:
        self._text = text
        folded, parts, at, length = fold(text), list[str](), 0, 0
        self._changes = [(0, 0)]  # each place in `plain` from which it is so far ahead of the text
        for found in _WORD.finditer(folded):
            if (meant := _meant(found)) != found[0]:
                parts += folded[at : found.start()], meant
                length += found.start() - at + len(meant)
                at = found.end()
                self._changes.append((length, length - at))
        self.plain = "".join(parts) + folded[at:]

    def typed(self, start: int, end: int) -> str:
        return self._text[self._place(start) : self._place(end)]

    def _place(self, at: int) -> int:
        return at - self._changes[bisect_right(self._changes, at, key=lambda change: change[0]) - 1][1]


@lru_cache(8)  # each reader asks
def spell(text: str) -> Spelled:
    return Spelled(text)


def phrases(*lists: str) -> str:
    """A pattern for any phrase on the lists, in which a long one may run over two lines."""
    return any_of(", ".join(" ".join(each.split()) for each in lists))


def _meant(found: re.Match[str]) -> str:
    if found["phrase"] or found["bare"]:
        return _PHRASES.get(found[0][:3].rstrip(" -"), "enroute")
    return _word(found[0])


@lru_cache(4096)
def _word(typed: str) -> str:
    word = _HELD_KEY.sub(r"\1", typed)
    if word in _SPELLED:
        return _SPELLED[word]
    if word.endswith("in") and word + "g" in _KNOWN:
        return word + "g"
    if len(word) < _SHORTEST_SLIP or "'" in word or {word, word.removesuffix("s")} & _KNOWN:
        return word
    slips = 2 if len(word) >= _LONG_WORD else 1
    near = process.extractOne(word, _KEY_WORDS, scorer=OSA.distance, score_cutoff=slips)
    return near[0] if near and near[0][0] == word[0] else word
