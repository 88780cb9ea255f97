"""A new staging area or radio channel, as the chief of a running mission says it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from bot.language.chatter import is_chatter
from bot.language.numerals import NUMBER_WORD
from bot.language.shorthand import Spelled, phrases, spell
from bot.language.signatures import without_device
from bot.language.tidying import tidy
from bot.language.vocabulary import RANK, STATE, TALK
from bot.plans import Field


@dataclass(frozen=True)
class Redirection:
    fields: dict[Field, str] = field(default_factory=dict)  # as typed
    says_more: bool = False  # there are other words, which the units must read


_MOVE = r"(?:mov|chang|relocat|switch|shift|bump|push|updat|swapp?)(?:e|es|ed|ing)?"
_ALONG = r"(?: (?:over|up|down|back|out|now|again|instead))*"
_AREA = r"staging(?: area| location| point| spot| site)?"
_FROM = r"(?: from(?: [\w'.]{1,20}){1,4}?)?"
_AT = r"(?: (?:at|to|in|on)\b| ?[:=@>-]+| (?=behind|across|next to|by|near|beside))"
_WHOM = r"(?: (?:them|it|you|every(?:one|body)|all(?: units)?|units|incoming(?: units)?|the \w{3,9}))?"
_STILL = r"(?: (?:is|has|been|being|will|be|going to|got|just|was|now))*"
_SUBJECT = rf"(?<!\bat )(?<!\bto )(?<!\bin ){_AREA}{_STILL}"
_SOMEONE = rf"(?:the )?(?:{RANK}|me|us|him|her|command|ic|ops|operations|division|officer|staging)\b"
# After "report to", only a word such as these tells a place from a person.
_A_SITE = phrases("""
    station \\d+, school, elementary, middle, high, church, park, lot, fairgrounds?, arena, stadium, mall,
    plaza, cent(?:er|re), hall, airport, field, store, walmart, publix, library, ramp, corner, intersection,
    road, rd, street, st, avenue, ave, hwy, highway
""")
_LEADS = (
    rf"(?:{_MOVE}|set\w* up|put(?:ting)?|make|establish\w*)(?: the| y?our)? {_AREA}{_ALONG}{_FROM}{_AT}",
    r"(?<!is the )(?<!is our )(?<!is your )"  # "that is the new staging" points back
    rf"(?:new|updated|change (?:of|in)|correction on) {_AREA}(?: is| will be|,|\.)?{_ALONG}{_AT}?",
    rf"{_SUBJECT} {_MOVE}{_ALONG}{_FROM}(?:{_AT}|[,.:](?: it is)?(?: now)?(?: at| to)?)",
    rf"{_SUBJECT}(?:{_ALONG}{_AT}|(?<= now)|(?<= is)|(?<= be))",
    rf"(?:re-?)?stage{_WHOM}{_ALONG}{_AT}(?<! to)",
    r"new (?:spot|meeting (?:spot|point|place))(?: is|:)(?: at)?",
    r"(?:meet(?: up| me| us)?|assemble|gather|muster|rally|line up|regroup) at",
    r"(?:want|need) (?:you|every(?:one|body)|all units)(?: all| guys)? to (?:wait|park|hold|sit) at",
    r"(?:park|lot|staging|school|it) is (?:full|closed|blocked|flooded|no good)[.,!]? (?:so )?"
    r"(?:use|go to|try)(?! caution| care)"
    r"(?! (?:the )?(?:other|back|side|north|south|east|west) (?:gate|entrance|road))",
    r"(?:divert|reroute|redirect) to",
    rf"report (?:instead |now )?to(?! {_SOMEONE}| (?:the )?scene\b)"
    rf"(?= (?:[\w'.]+ ){{0,4}}?{_A_SITE})",
    r"(?:(?:forget|skip|scratch|not go to) [\w' ]{2,30}?)[.,!]? (?:and )?"
    r"(?:come|go|head|report)(?: on)?(?: down| over| up| straight)? to",
)
_STAGING = re.compile(rf"\b(?:{'|'.join(_LEADS)})\s?")

_GO = r"\b(?:go|head|come|report|proceed|meet(?: me| us)?|send \w{3,9}|park)(?: straight| over| on)?"
_PLACE = r"((?:[\w'&#.-]{1,20} ){1,7}?)"
_THE_STAGING = r"(?:the |y?our )?(?:new )?staging\b(?! officer| manager)"
# Here the place comes first, or the word staging is not said at all.
_STAGING_AFTER = re.compile(
    rf"(?:{_GO}|\buse)(?: to| at)? {_PLACE}(?:(?:for|as) {_THE_STAGING}|(?:to|and) stage\b(?! at| in| on))"
    rf"|{_GO} (?:to|at) {_PLACE}instead"
    rf"|(?:^|(?<=[,.;!] )){_PLACE}(?:(?:is|will be) (?:now )?{_THE_STAGING}"
    r"|is where i want (?:you|them|every\w+) (?:staged|to stage))"
)
_FULL_STOP = "".join(
    rf"(?<!\b{short})" for short in ("st", "mt", "ft", "[nsew]", "hwy", "[sn]o", "jr", "rte")
)
_GOES_ON = phrases(r"""
    instead, now, please, thanks, thank you, asap, not, because, since, due to, but, so(?!\.),
    as(?= there| the| it| we), if, when, until, watch, be (?:advised|careful|aware), careful, caution,
    heads up, look out, beware, avoid, stay, keep, use, do not, there (?:is|are), it is, we, they, you,
    i(?![ -]?\d), effective, from (?:here|now) on, for now, period, comma, ok, btw, fyi, acknowledge,
    how copy, sorry, also,
    and (?:mind|watch|be|use|stay|keep|come|go|switch|wait|avoid|look|do|call|check|report|see|hold|standby),
    and (?:please|tell|let|we|i|there|move|change), (?:the )?(?:old|other) (?:one|lot|spot|staging),
    (?<!at )(?<!of )(?<!on )(?<!by )the (?:\w+ ){1,2}(?:is|are|has|was),
    (?:wires?|lines?|trees?) (?:are )?down, (?:switch|go|change) to, channel, (?:new|same) channel,
    stage (?:at|in|on), for staging, to stage, rather than, in (?:place|lieu) of, no(?!\.| \d), scratch that,
    correction, i mean, actually, make that, wait, (?:smoke|fire|wind|traffic|road|bridge|power|gate|water)
    (?:is|has|was)
""")
_VALUE_ENDS = re.compile(
    rf"{_FULL_STOP}\.(?!\w)|[;!?\n(\N{{EM DASH}}\U0001f300-\U0001faff]|,(?! \d{{2,5}} [a-z])| - "
    rf"| {_GOES_ON}|$"
)
_TAKES_BACK = re.compile(
    r"\b"
    + phrases("""
        (?:scratch|strike|cancel|belay|disregard|forget|make) that, correction(?! on), i meant?, no wait,
        wait no, actually, never ?mind, no,? (?:sorry|no), sorry no, oops, on second thought,
        no(?=,| stage| make| go| use)
    """)
)
_NO_PLACE = re.compile(
    rf"{TALK}|{STATE}|the same|unchanged|[\d:]{{1,5}}\W*$|(?:a )?(?:few|bit|minute|place)\b"
)
_TALK = re.compile(rf"\b{TALK}")

_NUMBER = rf"(?:\d{{1,3}}[a-z]?|{NUMBER_WORD})(?![\w.]\d|\w| (?:miles?|min|blocks?|acres?|feet|ft|houses?))"
_NET = phrases("""
    [vu8]?-?(?:tac|tack|fire|med), [vu8]call, tactical, ops, fire ?ground, fg, channel, ch, talk ?group, tg,
    ma, mutual aid, command, interop, event
""")
_CHANNEL = re.compile(
    rf"\b(?:{_NET}[ -]?{_NUMBER}|\d{{3}}\.\d{{2,4}}(?: ?mhz)?"
    r"|(?<=\bto )[a-d]-?\d\d?\b(?=\W*$)"
    r"|(?:fire ?ground|tac|mutual aid|ma|ops) (?:red|blue|white|green|gold|alpha|bravo|charlie|delta)\b)"
)
_RADIO = r"(?:(?:radio )?channels?|talk ?groups?|freq\w*|radios?|comms)"
_NAMED_CHANNEL = re.compile(
    rf"\b(?:new {_RADIO}(?: is| will be|:)?|{_RADIO} (?:is now|will be|(?:is )?{_MOVE} to)"
    rf"|{_MOVE} (?:your |the |all )?{_RADIO}(?: over)? to) (?P<after>\w[\w -]{{0,30}})"
    rf"|\b(?:{_MOVE}|go|come up)(?: over)? (?:to|on) "
    r"(?P<before>(?:\w{1,15} ){1,3}(?:channel|talk ?group|repeater|simplex)|fire ?ground)\b"
)
# The words of a channel's name before its number, as in "to Osceola TAC 3".
_ONTO = re.compile(r"(?:^|\b(?:to|on|onto|is|be|use|using|now|monitor) |[:,.;!-] ?)((?:\w{2,12} ){0,2})$")
_NO_NAME = re.compile(
    phrases(rf"""
        {TALK}, {_MOVE}, to, on, onto, use, using, now, off, and, go, new, all, units, every\w+, the, {_RADIO}
    """)
)
_OF_A_CHANGE = re.compile(
    r"\b"
    + phrases(rf"""
        {_MOVE}, qsy, onto, dial, go, going, use, using, now, new, hop, jump, flip, tune, come up, meet,
        monitor,
        instead, will be, we are on, all (?:\w+ ){{1,2}}(?:on|to), every\w+ (?:on|to), (?:me|us|command) on,
        \d not, channel is, get on, put,
        operat\w+ on, effective, {_RADIO} ?(?:is|[:>=]|->), work(?:ing)? on, talk on, find (?:me|us) on, bump
    """)
)
_LEFT_BEHIND = re.compile(
    r"\b(?:from|off|of|hear you on|not|not on|not use|no|leave|leaving|(?:stay\w*|still|remain) on|was)"
    r"(?: (?!to |sorry )\w{2,12})?? $"
)
_IS_SAID_OF = re.compile(
    r" (?:repeater )?(?:is|was|has|keeps|went)\b(?! (?:now )?(?:the|y?our) (?:new|channel))"
)

_UNREAL = re.compile(
    r"\b"
    + phrases("""
        not, never, no, may, might, maybe, if, unless, thinking, considering, probably, possibly,
        should (?:we|i), where, who, are you, did, was, were, leave, stay, remain, hold, still
    """)
    + r"(?:(?! but | so |stag)[^,.;!\n]){0,25}$"
)
_NOT_THERE = re.compile(r"(?:do )?not go to .*|do $")  # but here
_POLITE = re.compile(r"\b(?:can|could|would|will) (?:you|every(?:one|body)|all)\b")
_CLOSING = re.compile(r"[,.!?\n]")
_ANNOUNCING = re.compile(
    r"\W|\b"
    + phrases(rf"""
        {_MOVE}, {_RADIO}, all, units?, incoming, every(?:one|body), command, to, on, over, we, are, have, is,
        will, be, now, new, the, y?our, you, can, could, would, please, instead, heads up, hey, ok, update,
        fyi, btw, attention, traffic, use, go, hop, and, [a-z]{{1,2}}-?\d{{1,4}}, period, comma, of plans?
    """)
)

_TAKEN_BACK_WITHIN = 30  # letters

_Span = tuple[int, int, int]  # where the words that lead to a value start, and where it starts and ends


def read_redirection(text: str) -> Redirection:
    spelled = spell(without_device(tidy(text)))
    plain = spelled.plain
    found: dict[Field, _Span] = {}
    for name, spans in (("channel", _channels(plain)), ("staging", _stagings(plain))):
        for lead, start, end in spans:
            overlaps = any(start < other[2] and other[1] < end for other in found.values())
            is_taken_back = _TAKES_BACK.search(plain, end, end + _TAKEN_BACK_WITHIN)
            if not (overlaps or is_taken_back) and _is_meant(plain, lead, end):
                found[name] = lead, start, end
                break
    fields = {name: spelled.typed(start, end).strip(' .,"') for name, (_, start, end) in found.items()}
    return Redirection(fields, _says_more(spelled, sorted(found.values())))


def _stagings(plain: str) -> Iterator[_Span]:
    for lead in _STAGING.finditer(plain):
        ends = _VALUE_ENDS.search(plain, lead.end() - 1, lead.end() + 200)
        if ends and ends.start() > lead.end() and not _NO_PLACE.match(plain[lead.end() : ends.start()]):
            yield lead.start(), lead.end(), ends.start()
    for found in _STAGING_AFTER.finditer(plain):
        start, end = found.span(found.lastindex or 0)
        if not _TALK.search(plain, start, end):
            yield found.start(), start, end


def _channels(plain: str) -> Iterator[_Span]:
    for found in _CHANNEL.finditer(plain) if _OF_A_CHANGE.search(plain) else ():
        start = found.start()
        before = plain[max(0, start - 40) : start]
        if not (_LEFT_BEHIND.search(before) or _IS_SAID_OF.match(plain, found.end())):
            words = onto[1].split() if (onto := _ONTO.search(before)) else []
            start -= sum(len(word) + 1 for word in takewhile(lambda w: not _NO_NAME.match(w), words[::-1]))
            yield start, start, found.end()
    for found in _NAMED_CHANNEL.finditer(plain):
        start, end = found.span(found.lastgroup or 0)
        ends = _VALUE_ENDS.search(plain, start, end) if found["after"] else None
        if not _NO_PLACE.match(plain, start, end) or plain[start].isdigit():
            yield found.start(), start, ends.start() if ends else end


def _is_meant(plain: str, lead: int, end: int) -> bool:
    """Not a question, a maybe or a "do not"."""
    before = _NOT_THERE.sub("", _TAKES_BACK.split(plain[max(0, lead - 60) : lead])[-1])
    closing = _CLOSING.search(plain, end, end + 60)
    is_asked = closing is not None and closing[0] == "?" and not _POLITE.search(before)
    return not (is_asked or _UNREAL.search(before))


def _says_more(spelled: Spelled, spans: list[_Span]) -> bool:
    edges = [0, *(edge for lead, _, end in spans for edge in (lead, end)), len(spelled.plain)]
    between = (spelled.plain[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return any(_ANNOUNCING.sub("", each) and not is_chatter(each) for each in between)
