"""A text with its shorthand, contractions and slips spelled out, so that each phrase is listed once."""

import re
from bisect import bisect_right
from functools import lru_cache

from bot.language.slips import mended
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
    she is: she's shes | everybody is: everybodys | everyone is: everyones
    there is: there's theres | what is: what's whats | where is: where's wheres
    who is: who's whos | how is: how's hows | you: y'all yall | your: ur yer | them: em | because: cuz bcuz
    going to: gonna gona | got to: gotta | want to: wanna | let me: lemme | give me: gimme | out of: outta
    do not know: idk dunno | let me know: lmk | on my way: omw | on the way: otw | right now: rn atm
    out of service: oos | enroute: enr enrt inroute onroute enroot enrout | responding: resp respndg rspndg
    available: avail avbl | unavailable: unavail | nobody: noone | though: tho | until: til till untill
    please: pls plz | thanks: thx thnx thanx thnks thks tks tnx ty tysm tyvm thankyou gracias
    sorry: sry srry sory | ok: okay okey okie oki | copy: cpy coppy cpoy | roger: rgr | received: rcvd recvd
    message: msg | about: abt bout | tonight: tonite | tomorrow: tmrw tmw tmrrw | probably: prob prolly probly
    maybe: mayb mabye mebbe | yes: yse yws yez yas yesh yess tes ues yed yea yeah yeh yah yep yup yeppers
    negative: nope nah naw neg negatory negativo | affirmative: affirm afirm afirmativo
    firefighter: ff fireman | firefighters: ffs firemen | quarters: qtrs qrtrs | station: sta stn
    channel: chan chnl | need: nd | people: ppl | with: wth wit | the: teh | have: hv hav
    can: cn | back: bk bck | hurt: hurtt hrut hert | help: halp hlep hepl | wreck: wrek reck wrck
    something: somethin | nothing: nothin nuthin | going: goin | coming: comin comming | morning: mornin
    mayday: maday mayay myday maydy | injured: injurd injerd | injuries: injurys inj | enough: enuf
    min: mim mn mns | tender: tndr | tanker: tnkr | engine: engn | check: chk chek
    checking: chking chkng | standby: stby stdby sby | ready: rdy | minutes: minuets
    staging: stg stgng | brakes: breaks | our: oir iur | we can: wecan | we will: wewill
"""
_SPELLED = {
    typed: meant.strip()
    for entry in re.split(r"[|\n]", _SPELLINGS.strip())
    for meant, others in [entry.split(":")]
    for typed in others.split()
}

# These depend on the words beside them.
_IN_CONTEXT = {
    "cannot": r"can not\b",
    "enroute": r"(?:en|in|(?:on|and)(?! route \d))[ -]ro(?:ute|ot)\b",
    "standby": r"st(?:and?|nad)[ -]bye?\b",
    "mayday": r"may[ -]day\b",
    "nobody": r"no[ -]one\b(?! ?\d)",
    "without": r"w/o\b",
    "instead of": r"i/o\b",
    "on scene": r"o/s\b",
    "tanker": r"(?:tinker|tanger|tank (?:her|or)|thank her|anchor)(?= \d| eleven)|water wagon\b",
    "tender": r"(?:(?<=water )|(?<=the )|(?<=our ))tinder\b(?! ?box| dry)|tinder(?= \d)",
    "two": r"(?<=with )too?(?= (?:people|guys|men|firefighters|personnel|on ?board)\b)",
    "four": r"(?<=with )for(?= (?:people|guys|men|firefighters|personnel|on ?board)\b)",
    "on scene ": r"on seen\b ?",
    "quarters": r"quarter's\b",
    "here": r"(?:(?<=we're )|(?<=are ))hear\b",
    "with ": r"w/ ?",
    "and": r"(?<=[a-z]{2} )n(?= [a-z])",
    "you": r"u(?= [a-z]{2})|(?<=[a-z]{2} )u(?![\w'-]| ?\d)",
    "are": r"r(?= [a-z]{2})",
    "we are": r"were(?= (?:\w{2,12}ing|on|in|at|out|all|not|a go|down|up|(?:un)?able|about|gonna|off|done|en"
    r"|good|here|back|home|tied|short))",
    "we will": r"well(?= (?:take|send|be|have|get|cover|go|do|roll|pass|let|check|see|head|call|try)\b)",
    "i will": r"ill(?= (?:take|send|be|have|get|cover|go|do|roll|pass|let|check|see|head|call|try)\b)",
}
_WORD = re.compile(
    rf"(?<![\w'])(?:({')|('.join(_IN_CONTEXT.values())}))|(?<=\d)'s|(?!(?<=\d)nd\b)[a-z]+(?:'[a-z]+)?"
)
# After these, 's is nearly always "is".
_SUBJECT = re.compile(
    r"(tender|tanker|engine|truck|rig|pump|tire|crew|squad|driver|staging|channel|nobody|(?:every|some)\w+"
    r"|water|help|eleven|eta)'s"
)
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
    return any_of(", ".join(listed(*lists)))


def listed(*lists: str) -> list[str]:
    return [phrase for each in lists for phrase in " ".join(each.split()).split(", ")]


def _meant(found: re.Match[str]) -> str:
    return list(_IN_CONTEXT)[found.lastindex - 1] if found.lastindex else _word(found[0])


@lru_cache(4096)
def _word(typed: str) -> str:
    if typed == "'s":  # T11's
        return " is"
    word = _HELD_KEY.sub(r"\1", typed)
    if subject := _SUBJECT.fullmatch(word):
        return f"{subject[1]} is"
    if word not in _SPELLED and "'" not in word:
        word = mended(word)
    return _SPELLED.get(word, word)
