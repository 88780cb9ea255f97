"""Command words, and the words that Twilio keeps for itself. Each must be the whole text."""

import re
from dataclasses import replace
from typing import Literal

from bot.language.forms import Form, Piece, either, maybe, row, says, shape
from bot.language.periods import DAYS, ETA, SPAN, TIME
from bot.language.pieces import (
    ABOUT,
    ANY_NUMBER,
    COUNTS,
    EVERYONE,
    LONG_NUMBER,
    PHONE_NUMBER,
    POSITIONS,
    UNITS,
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
from bot.language.utterances import Order, OrderWord, Reserved
from bot.language.vocabulary import COURTESY

# YES is Twilio's too, but to us it is always an answer.
_RESERVED: dict[Literal["opt out", "opt in", "help"], tuple[str, ...]] = {
    "opt out": ("stop", "stopall", "unsubscribe", "cancel", "end", "quit", "revoke", "optout"),
    "opt in": ("start", "unstop"),
    "help": ("help", "info"),
}


def _any_few(phrases: str) -> Piece:
    return maybe(shape(rf"{any_of(phrases)}(?:[\s,.:;!-]{{1,3}}{any_of(phrases)}){{0,2}}"))


_PLEASE = maybe(says("please, pls"))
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
_HOLDERS = either(EVERYONE, row(UNITS, maybe(row(_AND, POSITIONS))), row(POSITIONS, maybe(row(_AND, UNITS))))
_A_RESOURCE = row(maybe(says("the")), resource)
_ORDINALS = {"second": 2, "third": 3, "fourth": 4, "fifth": 5}
_ALARM = "(?:next|2nd|3rd|[4-9]th|second|third|fourth|fifth) alarm(?: level)?"
_STRIKE = (
    "(?:strike|transmit|sound|request(?:ing)?|(?:we |i )?need|(?:give|send) (?:me|us)|(?:go|upgrade) to)"
)
_RELEASE = "release, demob(?:e|ilize)?"
_RELEASED = maybe(_HOLDERS, LONG_NUMBER, _A_RESOURCE, name)
_HOME_BY = row(shape("(?=eta)"), ETA)  # not "RELEASE 2 at 1800", which means later
_VIA = row(says("via, route"), route)
_WAY_HOME = either(row(_VIA, maybe(_HOME_BY)), row(_HOME_BY, maybe(_VIA)))
_FROM = row(shape("(?=from )"), ABOUT)
_ONTO = either(
    shape(r"to (?:mission )?#?(\d\d-\d{4})", lambda found: {"to": found[1]}),
    says("to (?:the )?state(?:-?wide)?"),
)
_LEVEL = "(?:(?:go to|set|activate) )?(?:(?:activation|desk) )?level"
_LEVEL_NUMBER = shape(r"(?:to )?(\d)", lambda found: {"counts": {"level": int(found[1])}})
_SNAP = "snap, snapshots?"
# Two numbers, or one that ends the text: not "snap 2 pictures".
_SCORES_FOLLOW = r"(?=\D{0,80}\d+(?:\W*$|\D{1,20}\d))"
_SERVICE = "(?:out of service|oos)"


def _plain(word: OrderWord, phrases: str, *, numbered: bool = True, harmless: bool = False) -> Form:
    """A command that takes at most a number, which can then only be a box's or a mission's."""
    number = maybe(ANY_NUMBER) if numbered else maybe()
    return Form(word, row(_AGREEING, number, says(phrases), number, _NOT_NEEDED), harmless)


def _mission(word: OrderWord, phrases: str, *pieces: Piece) -> Form:
    return Form(word, row(_POLITE, _NUMBERED, says(phrases), _NUMBERED, *pieces, _NUMBERED))


def _report(word: OrderWord, phrases: str, *pieces: Piece) -> Form:
    who = maybe(EVERYONE, UNITS, row(shape(r"(?=#|pos)"), POSITIONS))  # a bare number might be an ETA
    subject = row(who, maybe(says("is, are, has, have, we're, we are, we have, we")), maybe(says("now")))
    told = row(says(phrases), _NUMBERED, who, _NOW, *pieces)
    return Form(word, row(_POLITE, _NUMBERED, subject, told, _NUMBERED))


def _directory(word: OrderWord, phrases: str, *pieces: Piece, harmless: bool = False) -> Form:
    """No "copy" may lead: "copy, out" only signs off."""
    return Form(word, row(_PLEASE, says(phrases), *pieces), harmless)


# A new command is a line here and its name in OrderWord.
_FORMS = [
    _plain(
        "status", "status, (?:status |any )?updates?, (?:what's|what is) the status, sitrep", harmless=True
    ),
    _plain("disregard", "disregard, call (?:it )?off, cancel(?= (?!please)[#\\w])"),
    _plain("menu", "menu, commands", numbered=False, harmless=True),
    _plain("new", f"(?:it's )?(?:a )?(?:new|different|separate){_ONE}", numbered=False),
    _plain("same", f"(?:it's )?(?:the )?same{_ONE}", numbered=False),
    _directory("board", "(?:(?:show|send)(?: me)? )?(?:the )?(?:status )?board", _NUMBERED, harmless=True),
    _mission(
        "upgrade",
        f"upgrade(?: (?:the )?alarm)?, (?:{_STRIKE} )?(?:an? |the )?{_ALARM}",
        maybe(row(shape(r"(?!\d\d?\b(?!-)|(?:on |to |for )?[a-z]{1,2}-?\d\d?\b)"), ANY_NUMBER)),
        maybe(says(f"to (?:an? |the )?{_ALARM}")),
        _NOW,
    ),
    _mission("add", "(?:also )?add, (?:we |i )?also (?:need|request(?:ing)?|send)", resources, _NOW),
    _mission(
        "add",
        r"(?:we |i )?(?:need|request(?:ing)?|send(?: me| us)?)(?= (?:\S{1,9} )?(?:more|another|additional) )",
        resources,
        _NOW,
    ),
    _mission("skip", "skip", either(POSITIONS, name)),
    _mission("ask", "ask", name, maybe(row(says("for, to fill"), POSITIONS))),
    _mission(
        "heard",
        "heard(?: from)?, radio",
        name,
        maybe(says("says, said, is a")),
        either(
            row(
                says("yes, affirm(?:ative)?", agrees=True),
                maybe(row(maybe(says("for, on, to")), POSITIONS)),
                maybe(row(maybe(says("with, sending")), UNITS)),
                maybe(ETA),
            ),
            row(says("no, negative", agrees=False), maybe(row(maybe(says("for, on, to")), POSITIONS))),
        ),
    ),
    _mission("activate", "activate(?: (?:the )?(?:team|units|stand[ -]?by))?", maybe(EVERYONE), _NOW),
    _mission("drop", "drop", either(POSITIONS, _A_RESOURCE)),
    _mission("release", _RELEASE, _RELEASED, _NOW, _WAY_HOME),
    _mission("release", _RELEASE, _RELEASED, _NOW),
    Form(
        "reassign",
        row(
            _POLITE, _NUMBERED, says("re-?assign"), either(UNITS, POSITIONS, name), maybe(_FROM), maybe(_ONTO)
        ),
    ),
    _mission("extend", "extend(?: (?:the )?mission(?! \\d\\d-))?, extension", _HOW_LONG),
    _mission("relief", "relief(?: for)?, relieve", _HOLDERS, _WHEN),
    _report("assembled", "assembled, at (?:the )?(?:assembly|rally)(?: point| area)?"),
    _mission(
        "assembly",
        "(?:assembly(?: point| area| location)?|rally point)(?: is| will be)?(?: at)?, (?:assemble|rally) at",
        place,
    ),
    _report(
        "enroute",
        "(?:i'm |i am )?(?:(?:en|in|on)[ -]?route|enr|enrt|rolling|on (?:the|our|my) way|omw|otw)",
        maybe(says("to (?:the )?(?:staging(?: area)?|scene)")),
        _NOW,
        maybe(ETA),
    ),
    _report(
        "staged",
        "staged, arrived(?: staging)?(?! home), (?:we're|we are) here, "
        "(?:arrived )?(?:(?:at|in) (?:the )?staging(?: area)?|on[ -]?scene)",
    ),
    _report(
        "home",
        "(?:back |arrived )?home, (?:back )?(?:in|at) (?:quarters|qtrs), back (?:in|at) (?:the )?station",
        maybe(says("(?:and )?(?:in service|available), safe")),
    ),
    _mission("crew", "crew(?: phone| cell)?", maybe(UNITS, POSITIONS), maybe(says("is, at")), PHONE_NUMBER),
    _directory("out", f"out, (?:we're |we are )?{_SERVICE}", maybe(resource), maybe(_HOW_LONG, _THROUGH)),
    _directory("out", f"out, {_SERVICE}", either(_HOW_LONG, _THROUGH), maybe(says("for")), resource),
    _directory("in", "in, (?:we're |we are )?(?:back )?in service", maybe(resource)),
    _directory("oncall", "(?:i'm |i am )?on[ -]?call", _NOW),
    _directory(
        "who",
        "who, who(?:'s| is) on[ -]?(?:call|duty)(?: for| at| in)?",
        maybe(name),
        harmless=True,
    ),
    _directory("inventory", "inventory", name, either(*COUNTS)),
    _directory("inventory", "inventory", harmless=True),
    _directory("card", "(?:send )?(?:the )?(?:run )?card(?= .*\\d)", ANY_NUMBER),
    _directory("serve", "serve", either(says("all(?: counties)?, everyone, anywhere", everyone=True), names)),
    _directory("test", "tests?", either(says("on", agrees=True), says("off", agrees=False), says("now"))),
    _directory("declare", "declare", name, either(_FOR_A_SPAN, _THROUGH)),
    _directory("lift", "lift(?: (?:the )?declaration(?: for| in| on)?)?", maybe(name)),
    _directory("level", _LEVEL, either(_LEVEL_NUMBER, says("off, none", agrees=False))),
    _directory("level", f"(?:what(?:'s| is) the )?{_LEVEL}", harmless=True),
    _directory("snap", _SNAP, harmless=True),
    _directory("snap", _SNAP, says("for, of, in", everyone=True), name, harmless=True),
    _directory("snap", _SNAP, shape(_SCORES_FOLLOW), message),
]


def read_reserved(text: str) -> Reserved | None:
    """Whether Twilio ignores a full stop is not known. Taking it that it does costs only a voice call."""
    word = fold(text).rstrip(".! ")
    effect = next((effect for effect, words in _RESERVED.items() if word in words), None)
    return Reserved(effect, word.upper()) if effect else None


def read_order(text: str) -> Order | None:
    """What looks like a signature is first tried as a name: "RELEASE, Orlando Fire Dept" frees only them."""
    for typed in dict.fromkeys([without_device(text), unsigned(text)]):
        plain = fold(typed)
        if re.fullmatch(r"\?+", plain):
            return Order("menu")
        if order := next(filter(None, (form.read(typed, plain) for form in _FORMS)), None):
            return _with_level(order, plain) if order.word == "upgrade" else order
    return None


def _with_level(order: Order, plain: str) -> Order:
    """ "Second alarm", said twice, is still the second alarm."""
    named = re.search(rf"\b(?:([2-9])(?:nd|rd|th)|({'|'.join(_ORDINALS)})) alarm", plain)
    return replace(order, counts={"level": int(named[1] or _ORDINALS[named[2]])}) if named else order
