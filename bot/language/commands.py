"""The wordings of commands, and the words that Twilio keeps for itself. Each must be the whole text."""

import re
from collections.abc import Sequence
from typing import Literal

from bot.language import alarms
from bot.language.arguments import Arguments
from bot.language.forms import (
    Form,
    Piece,
    Readings,
    Syntax,
    either,
    first_fit,
    maybe,
    row,
    says,
    shape,
    shared,
)
from bot.language.periods import DAYS, ETA, SPAN, TIME
from bot.language.pieces import (
    ABOUT,
    ANY_NUMBER,
    COUNTS,
    EVERYONE,
    LONG_NUMBER,
    PHONE_NUMBER,
    POSITIONS,
    POSITIONS_BEFORE_FIGURE,
    UNITS,
    listed_name,
    message,
    name,
    names,
    place,
    resource,
    resources,
    route,
)
from bot.language.signatures import unsigned, without_device
from bot.language.tidying import any_of, fold
from bot.language.utterances import Reserved
from bot.language.vocabulary import COURTESY

# YES is Twilio's too, but to us it is always an answer.
_RESERVED: dict[Literal["opt out", "opt in", "help"], tuple[str, ...]] = {
    "opt out": ("stop", "stopall", "unsubscribe", "cancel", "end", "quit", "revoke", "optout"),
    "opt in": ("start", "unstop"),
    "help": ("help", "info"),
}


def _any_few(phrases: str) -> Piece:
    return maybe(shape(rf"{any_of(phrases)}(?:[\s,.:;!-]{{1,3}}{any_of(phrases)}){{0,2}}"))


_PLEASE = shared(maybe(says("please, pls")))
_POLITE = _any_few(f"{COURTESY}, ok, okay, copy, roger, 10-4, you can, go ahead and")
_AGREEING = _any_few(f"{COURTESY}, ok, okay, yes, you can, no(?=[,.]| same| new)")
_NOT_NEEDED = _any_few(f"""
    {COURTESY}, (?:the )?fire(?: is|'s)? (?:out|under control|contained), under control, false alarm,
    no longer needed, not needed, we (?:can handle|have|got) it, all units
""")
_ONE = "(?: incident| one| fire| call)?"
_NUMBERED = maybe(ABOUT)
_NOW = maybe(says("now, at this time"))
_AND = maybe(says("and, &"))
_UNTIL = says("until, till?, thru, through, to")
_FOR_A_SPAN = row(maybe(says("for, by")), maybe(says("another, the next")), SPAN)
_HOW_LONG = either(_FOR_A_SPAN, row(_UNTIL, TIME))
_THROUGH = row(_UNTIL, either(*DAYS))
_WHEN = either(row(maybe(says("at, by, for, @")), TIME), row(says("in"), SPAN))
HOLDERS = either(EVERYONE, row(UNITS, maybe(row(_AND, POSITIONS))), row(POSITIONS, maybe(row(_AND, UNITS))))
_A_RESOURCE = row(maybe(says("the")), resource)
_ORDINALS = {"second": 2, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6, "seventh": 7, "eighth": 8}
_ORDINALS |= {"ninth": 9, "tenth": 10}
_NTH = f"2nd|3rd|second|third|{alarms.HIGHER}"
_ALARM = f"(?:next|{_NTH}) alarm(?: level)?"
_RAISE = (
    "(?:let's |let us )?(?:(?:go(?:ing)?|(?:take|bump|raise|move|kick|bring|escalate) (?:it|this|us|the box)"
    "|bump|escalate)(?: up)? to|make (?:it|this|that))"
)
_STRIKE = (
    "(?:strike|transmit|sound|pull|fill(?: out)?|request(?:ing)?|(?:we |i )?(?:need|want)"
    f"|(?:give|send|get) (?:me|us)|upgrade to|{_RAISE})"
)
_RELEASE = "release, demob(?:e|ilize)?"
_RELEASED = maybe(HOLDERS, LONG_NUMBER, _A_RESOURCE, name)
_HOME_BY = row(shape("(?=eta)"), ETA)  # not "RELEASE 2 at 1800", which means later
_VIA = row(says("via, route"), route)
_WAY_HOME = either(row(_VIA, maybe(_HOME_BY)), row(_HOME_BY, maybe(_VIA)))
_FROM = row(shape("(?=from )"), ABOUT)
_ONTO = either(
    shape(r"to (?:mission )?#?(\d\d-\d{4})", lambda found: {"to": found[1]}),
    says("to (?:the )?state(?:-?wide)?"),
)
_LEVEL = "(?:(?:go to|set|activate) )?(?:(?:activation|desk) )?level"
_LEVEL_NUMBER = shape(r"(?:to )?(\d)", lambda found: {"level": int(found[1])})
_SNAP = "snap, snapshots?"
# Two numbers, or one that ends the text: not "snap 2 pictures".
_SCORES_FOLLOW = r"(?=\D{0,80}\d+(?:\W*$|\D{1,20}\d))"
_SERVICE = "(?:out of service|oos)"
_WHO = maybe(EVERYONE, UNITS, row(shape(r"(?=#|pos)"), POSITIONS))  # a bare number might be an ETA
_SUBJECT = row(_WHO, maybe(says("is, are, has, have, we're, we are, we have, we")), maybe(says("now")))
_OPENING = shared(row(_POLITE, _NUMBERED))
_BEFORE_A_REPORT = shared(row(_OPENING, _SUBJECT))
_BEFORE_ALONE = {True: shared(row(_AGREEING, maybe(ANY_NUMBER))), False: shared(_AGREEING)}


def alone(phrases: str, *, numbered: bool = True, harmless: bool = False) -> list[Form]:
    """A command that takes at most a number, which can then only be a box's or a mission's."""
    number = maybe(ANY_NUMBER) if numbered else maybe()
    return [Form(row(_BEFORE_ALONE[numbered], says(phrases), number, _NOT_NEEDED), harmless)]


def on_a_mission(phrases: str, *pieces: Piece) -> list[Form]:
    """One of the phrases and then the pieces, with a mission's number before, between or after them."""
    return [Form(row(_OPENING, says(phrases), _NUMBERED, *pieces, _NUMBERED))]


def apart(phrases: str, *pieces: Piece, harmless: bool = False) -> list[Form]:
    """About no mission. No "copy" may lead: "copy, out" only signs off."""
    return [Form(row(_PLEASE, says(phrases), *pieces), harmless)]


def _report(phrases: str, *pieces: Piece) -> list[Form]:
    return [Form(row(_BEFORE_A_REPORT, row(says(phrases), _NUMBERED, _WHO, _NOW, *pieces), _NUMBERED))]


def _alarm_named(_typed: str, plain: str, at: int) -> Readings:
    """Anywhere in the text: "second alarm", said twice, is still the second alarm."""
    named = re.search(rf"\b(?:([2-9]|10)(?:nd|rd|th)|({'|'.join(_ORDINALS)}))\b", plain)
    yield at, {"level": int(named[1] or _ORDINALS[named[2]])} if named else {}


STATUS = alone("status, (?:status |any )?updates?, (?:what's|what is) the status, sitrep", harmless=True)
DISREGARD = alone("disregard, call (?:it )?off, cancel(?= (?!please)[#\\w])")
MENU = [*alone("menu, commands", numbered=False, harmless=True), Form(shape(r"\?+$"), harmless=True)]
BOXES = apart(
    "(?:(?:list|show)(?: me)? |what are |what |which )?(?:my |our |the )?(?:boxes|box list|run cards)"
    "(?: do (?:i|we) have)?",
    harmless=True,
)
NEW = alone(f"(?:it's )?(?:a )?(?:new|different|separate){_ONE}", numbered=False)
SAME = alone(f"(?:it's )?(?:the )?same{_ONE}", numbered=False)
BOARD = apart("(?:(?:show|send)(?: me)? )?(?:the )?(?:status )?board", _NUMBERED, harmless=True)
CONSOLE = apart("(?:(?:open|show|send)(?: me)? )?(?:the )?console", harmless=True)
_ITS_BOX = maybe(
    row(shape(r"(?!\d\d?\b(?!-)|(?:on |to |for )?(?:[a-z]{1,2}-?\d\d?|\d+(?:nd|rd|th))\b)"), ANY_NUMBER)
)
_TO_A_LEVEL = shape(
    rf"(?:to )?(?:an? |the )?(?!box(?! level))(?P<named>{alarms.NAMED})(?: alarm)?(?: level)?",
    re.Match.groupdict,
)
_TO_ANY_LEVEL = either(
    shape(r"to (?:level|alarm) (?P<named>\d\d?)", re.Match.groupdict),
    shape(
        r"to (?:an? |the )?(?!next)(?P<named>[a-z]+(?: [a-z]+| \d)??)(?: alarm| level){1,2}",
        re.Match.groupdict,
    ),
)
UPGRADE = on_a_mission(
    f"upgrade(?: (?:the )?alarm)?, (?:{_STRIKE} )?(?:an? |the )?{_ALARM}, "
    f"(?:(?:strike|transmit|fill out) (?:an?|the)|{_RAISE} an?) (?:{_NTH})(?: level)?, "
    f"{_STRIKE} (?:another alarm|the next level(?= (?:on|of) the (?:box|card)))"
    "(?: (?:on|of) the (?:box|card))?, "
    "(?:take|bump|raise|escalate) (?:it|the box)(?: up)? (?:to the next level|(?:a|one) (?:level|alarm))",
    _ITS_BOX,
    maybe(says(f"(?:it |this |us )?(?:to )?(?:an? |the )?(?:{_ALARM}|(?:{_NTH})(?: level)?|next level)")),
    _NOW,
    _alarm_named,
)
UPGRADE += on_a_mission("upgrade(?: it)?, strike, transmit", _ITS_BOX, _TO_A_LEVEL, _NOW)
UPGRADE += on_a_mission("upgrade(?: it)?", _ITS_BOX, _TO_ANY_LEVEL, _NOW)
_MORE = r"(?:we |i )?(?:need|request(?:ing)?|send(?: me| us)?)(?= (?:\S{1,9} )?(?:more|another|additional) )"
ADD = on_a_mission(f"(?:also )?add, (?:we |i )?also (?:need|request(?:ing)?|send), {_MORE}", resources, _NOW)
_FOR_POSITIONS = maybe(row(maybe(says("for, on, to")), POSITIONS))
_WITH_UNITS = maybe(row(maybe(says("with, sending")), UNITS))
_TO_FILL = row(says("for, to fill"), POSITIONS)
ASK_NEXT = on_a_mission(
    "(?:(?:(?:do not|don'?t|can'?t|cannot) wait(?: (?:for|on) them)?|too (?:long|slow))\\W{1,3})?"
    "(?:(?:can|could|would|will) (?:you|we) (?:please )?|go ahead and |let'?s )?(?:also )?"
    "(?:ask|page|try|tone(?: out)?) (?:the )?next(?: one| agency| department| dept| due| in line)?",
    maybe(_TO_FILL, POSITIONS, row(says("for"), _A_RESOURCE), row(says("for, after"), name)),
    maybe(says("too, also, as well, meanwhile, now")),
)
ASK = on_a_mission("ask", either(row(name, maybe(_TO_FILL)), row(listed_name, _TO_FILL)))
HEARD = on_a_mission(
    "heard(?: from)?, radio",
    either(name, listed_name),
    maybe(says("says, said, is a")),
    either(
        row(
            says("yes, affirm(?:ative)?", agrees=True),
            _FOR_POSITIONS,
            _WITH_UNITS,
            _FOR_POSITIONS,
            maybe(ETA),
        ),
        row(says("no, negative", agrees=False), _FOR_POSITIONS),
    ),
)
ACTIVATE = on_a_mission("activate(?: (?:the )?(?:team|units|stand[ -]?by))?", maybe(EVERYONE), _NOW)
DROP = on_a_mission("drop", either(POSITIONS, _A_RESOURCE))
RELEASE = on_a_mission(_RELEASE, _RELEASED, _NOW, _WAY_HOME) + on_a_mission(_RELEASE, _RELEASED, _NOW)
REASSIGN = [
    Form(
        row(
            _POLITE, _NUMBERED, says("re-?assign"), either(UNITS, POSITIONS, name), maybe(_FROM), maybe(_ONTO)
        )
    )
]
EXTEND = on_a_mission("extend(?: (?:the )?mission(?! \\d\\d-))?, extension", _HOW_LONG)
RELIEF = on_a_mission("relief(?: for)?, relieve", HOLDERS, _WHEN)
ASSEMBLED = _report("assembled, at (?:the )?(?:assembly|rally)(?: point| area)?")
ASSEMBLY = on_a_mission(
    "(?:assembly(?: point| area| location)?|rally point)(?: is| will be)?(?: at)?, (?:assemble|rally) at",
    place,
)
ENROUTE = _report(
    "(?:i'm |i am )?(?:(?:en|in|on)[ -]?route|enr|enrt|rolling|on (?:the|our|my) way|omw|otw)",
    maybe(says("to (?:the )?(?:staging(?: area)?|scene)")),
    _NOW,
    maybe(ETA),
)
STAGED = _report(
    "staged, arrived(?: staging)?(?! home), (?:we're|we are) here, "
    "(?:arrived )?(?:(?:at|in) (?:the )?staging(?: area)?|on[ -]?scene)"
)
HOME = _report(
    "(?:back |arrived )?home, (?:back )?(?:in|at) (?:quarters|qtrs), back (?:in|at) (?:the )?station",
    maybe(says("(?:and )?(?:in service|available), safe")),
)
CREW = on_a_mission(
    "crew(?: phone| cell)?", maybe(UNITS, POSITIONS_BEFORE_FIGURE), maybe(says("is, at")), PHONE_NUMBER
)
OUT = apart(f"out, (?:we're |we are )?{_SERVICE}", maybe(resource), maybe(_HOW_LONG, _THROUGH))
OUT += apart(f"out, {_SERVICE}", either(_HOW_LONG, _THROUGH), maybe(says("for")), resource)
IN = apart("in, (?:we're |we are )?(?:back )?in service", maybe(resource))
QUIET = alone(
    "quiet, quiet on, quiet mode, (?:be|go) quiet, (?:fewer|less|too many) (?:texts|messages|updates), "
    "(?:stop|quit) (?:texting|buzzing) me so (?:much|often)",
    numbered=False,
)
VERBOSE = alone("verbose, verbose on, verbose mode, more texts", numbered=False)
NORMAL = alone(
    "(?:(?:go )?back to )?normal(?: texts| mode)?, (?:quiet|verbose)(?: mode)? off, "
    "turn (?:off (?:quiet|verbose)(?: mode)?|(?:quiet|verbose) off)",
    numbered=False,
)
ONCALL = apart("(?:i'm |i am )?on[ -]?call", _NOW)
WHO = apart("who, who(?:'s| is) on[ -]?(?:call|duty)(?: for| at| in)?", maybe(name), harmless=True)
INVENTORY = apart("inventory", name, either(*COUNTS)) + apart("inventory", harmless=True)
CARD = apart("(?:send )?(?:the )?(?:run )?card(?= .*\\d)", ANY_NUMBER)
SERVE = apart("serve", either(says("all(?: counties)?, everyone, anywhere", everyone=True), names))
TEST = apart("tests?", either(says("on", agrees=True), says("off", agrees=False), says("now")))
DECLARE = apart("declare", name, either(_FOR_A_SPAN, _THROUGH))
LIFT = apart("lift(?: (?:the )?declaration(?: for| in| on)?)?", maybe(name))
LEVEL = apart(_LEVEL, either(_LEVEL_NUMBER, says("off, none", agrees=False)))
LEVEL += apart(f"(?:what(?:'s| is) the )?{_LEVEL}", harmless=True)
SNAP = apart(_SNAP, maybe(row(says("for, of, in", everyone=True), name)), harmless=True)
SNAP += apart(_SNAP, shape(_SCORES_FOLLOW), message)


def read_reserved(text: str) -> Reserved | None:
    """Whether Twilio ignores a full stop is not known. Taking it that it does costs only a voice call."""
    word = fold(text).rstrip(".! ")
    effect = next((effect for effect, words in _RESERVED.items() if word in words), None)
    return Reserved(effect, word.upper()) if effect else None


def read_command(text: str, commands: Sequence[Syntax]) -> Arguments | None:
    """What looks like a signature is first tried as a name: "RELEASE, Orlando Fire Dept" frees only them."""
    typings = dict.fromkeys([without_device(text), unsigned(text)])
    return next(
        filter(None, (first_fit(commands, typed, fold(typed), quotes=False) for typed in typings)), None
    )
