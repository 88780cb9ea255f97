"""Words about a unit that is on cover: its chief moves it or lets it go, and it says that it has arrived.

A chief's words act at once, so each wording must account for the whole of its sentence.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from bot.language import apparatus, stations
from bot.language.signatures import without_device
from bot.language.tidying import any_of, fold, tidy
from bot.language.vocabulary import COURTESY


@dataclass(frozen=True)
class Whom:
    """Some of the units on cover. With nothing given, all of them."""

    says_cover: bool = False  # without that, it is for the flows to see whether it fits one
    station: str = ""
    units: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()
    name: str = ""  # of an agency or a kind of resource
    is_all: bool = False


@dataclass(frozen=True)
class CoverOrder:
    whom: Whom
    to: Literal["home", "incident", "scene", "staging", "station"]
    place: str = ""  # a station, or what is taken for the incident or its staging
    about: str = ""  # a mission's number
    rest: str = ""  # what else the text says, as it was typed


_COVER = any_of("""
    (?:station )?cover(?:age|ing|s)?, back[ -]?fills?, move[ -]?ups?, fill[ -]?ins?, stand[ -]?bys?,
    (?:change|chg)[ -](?:of[ -])?(?:quarters|qtrs), coq, c of q, c/q
""")
_POLITE = any_of(f"""
    {COURTESY}, ok(?:ay)?(?: to)?, and, so, then, now, go ahead and, you can, (?:can|could) you,
    let's, we can, all set
""")
_SOON = any_of(f"{COURTESY}, now, asap, right now, right away, instead, too, as well, at this time, anymore")
_WHO = r"(?P<who>[^,.;?]{1,60}?)"
_GOES = any_of(
    "come, go, respond, head, proceed, report, move, continue, roll, divert, (?:moved|sent|brought)"
)
_ON = r"(?: (?:on|up|in|over|out|down|straight|directly))*"
_WHERE = (
    r"(?:(?:the|my|our) )?(?:(?P<scene>scene|fire ?ground)|(?P<staging>staging(?: area)?)"
    r"|(?:\w+ )?(?:fire|incident|box|call|job|wreck|location)(?: scene)?)"
    r"(?: (?:at|on) (?P<place>[^?]{3,80}?))?"
)
_ELSEWHERE = r"(?P<elsewhere>[^?]{1,80}?)"
_SEND = any_of("""
    move(?: up)?, send, bring(?: in| up)?, pull, divert, redirect, reroute, re-?assign, get, have, tell, bump,
    (?:we |i )?(?:need|want), upgrade, start, put, relocate, shift, roll, switch, swap
""")
_TO = r"(?:to|into|at|on)"
_HERE = r"(?<!of )(?<!from )(?<!outta )here"


def _whole(*wordings: str) -> list[re.Pattern[str]]:
    return [re.compile(rf"(?:{_POLITE},? )*(?:{each})(?:,? {_SOON})*") for each in wordings]


_MOVES = _whole(
    *(
        rf"(?:pull|take|get|grab) {_WHO}(?: out)? and {_SEND} (?:them|'?em|it)(?: (?:to )?{_GOES})?{_ON} {to}"
        for to in (f"{_TO} {_WHERE}", _HERE, f"to {_ELSEWHERE}")
    ),
    *(rf"{_SEND} {_WHO}(?: (?:to |can |should )?{_GOES})?{_ON} {_TO} {to}" for to in (_WHERE, _ELSEWHERE)),
    *(rf"{_WHO}(?: (?:to |can |should |needs? to )?{_GOES})?{_ON} to {to}" for to in (_WHERE, _ELSEWHERE)),
    rf"(?:move|bring|pull) (?:in|up) {_WHO}",
    rf"(?:move|bring|pull|call) {_WHO} (?:in|up|{_HERE})",
    rf"{_SEND} (?!{_COVER}){_WHO}(?: (?:to )?{_GOES})?{_ON} {_HERE}",
    rf"(?:have|tell) {_WHO} (?:to )?(?:respond|come|move) (?:on )?(?:in|up)",
    rf"move {_WHO}",
)
_LEAVES = (
    r"(?:go(?: back)?(?: home)?|head (?:home|back)|return(?: to (?:quarters|service))?|clear|stand down)"
)
_RELEASES = _whole(
    rf"(?:release|cancel|disregard|drop|clear|demob(?:e|ilize)?|return|call off|stand down|end) {_WHO}",
    rf"pick up {_WHO}",
    rf"(?:send|let|tell|cut|turn|have) {_WHO} (?:to |they can )?(?:{_LEAVES}|home|back(?: home)?|loose)",
    rf"{_WHO} (?:can|may|(?:is|are) (?:free|clear|good|ok) to) (?:{_LEAVES}|be released|leave)",
    rf"{_WHO}(?: is| are)? (?:released|cancell?ed|no longer (?:needed|required)|not (?:needed|required))"
    rf"(?: (?:from|for) (?:the )?{_COVER})?",
    rf"(?:(?:we|i) )?(?:no longer need|(?:don'?t|do not) need|no (?:more |further )?need for|no more) {_WHO}",
    rf"(?:we're |we are )?done with {_WHO}",
)
_SENTENCE = re.compile(r"(?:[^.,;!\n]|(?<=\bsta)\.|(?<=\bst)\.(?= \d)|[.,](?=\d))+")
_HEDGED = re.compile(
    r"\b"
    + any_of("if, unless, when, once, after, until, maybe, might, later, soon, yet, but, except, keep, wait")
    + r"|\b(?:at|by) \d\d?:?\d\d(?! [a-z]+ [a-z])|\bin (?:\d+|an?|a few) (?:min|h)|\bnot\W*$"
)
_SAYS_NOTHING = re.compile(
    rf"\W*(?:{_POLITE}|(?:we(?:'re| are)?|(?:all )?(?:our|my) \w+(?: is| are)?)"
    r" (?:all )?(?:back|home|good)[a-z ]*)\W*"
)
# These two may follow an order in the same sentence.
_JOINED = r"\b(?:(?:and|but|then) ){0,2}"
_HOLDS_THE_REST = re.compile(
    rf"{_JOINED}(?P<clause>(?:(?:we're|we are|we|i'm|i am) )?(?:still )?(?:keep|hold)(?:ing)? "
    r"(?:all )?(?:the )?(?:every(?:one|body|thing)|rest|others?|all|scene|fire)(?: else)?"
    r"(?: units| companies| crews)?(?: (?:at|on) (?:the )?(?:scene|fire)| here| working)?)(?= ?(?:$|[,.;!]))"
)
_COVER_AGAIN = re.compile(
    rf"{_JOINED}(?P<clause>(?:get|send|find|give|page|(?:we |i )?need)(?: me| us)? "
    rf"(?:another|a new|a replacement|some(?:one|body) else)(?: one| unit| company)?"
    rf"(?: (?:to |for )?{_COVER})?"
    r"(?: (?P<kind>engine|ambulance|truck|ladder|tender|tanker))?"
    rf"(?: (?:to|for) {_COVER})?(?:(?: for| at| in)? (?:the|our|my) (?:station|house))?"
    r"|(?:back[ -]?fill|replace|refill) (?:it|them|the (?:station|cover)))(?: please)?(?= ?(?:$|[,.;!]))"
)
_NUMBER = re.compile(r"(?:mission )?(\d\d-\d{4})\W{1,3}")
_FILLER = re.compile(
    r"\b(?:the|our|my|that|from|off|out of|of|at|in|on|for|is|only|just|units?|crews?|compan(?:y|ies)|guys)"
    r"\b|'s\b"
)
_ALL = re.compile(r"\b(?:all|both|every\w*)\b")
_UNIT = re.compile(rf"\b(?:{apparatus.UNIT})")
_AT_A_NUMBER = re.compile(
    rf"(?:(?<=\bat )|(?<=\bfrom )|(?<=covering )|(?<=\bfor )|(?<=\bin )){stations.FIGURE}"
)
_POSITION = re.compile(r"(?:#|\bposition )?\b(\d\d?)\b")


def read_order(text: str) -> CoverOrder | None:
    """The sentence of a text that moves or releases a unit which may be on cover."""
    typed = without_device(tidy(text))
    number = _NUMBER.match(fold(typed))
    typed = typed[number.end() :] if number else typed
    plain, about = fold(typed), number[1] if number else ""
    holds, again = _HOLDS_THE_REST.search(plain), _COVER_AGAIN.search(plain)
    for clause in filter(None, [holds, again]):
        plain = plain[: clause.start()] + ";" * len(clause[0]) + plain[clause.end() :]
    if _HEDGED.search(plain) or ("?" in plain and not re.match(r"(?:can|could) you\b", plain)):
        return None
    spans = [
        (each.end() - len(each[0].lstrip()), each.start() + len(each[0].rstrip()))
        for each in _SENTENCE.finditer(plain.replace("?", "."))
        if each[0].strip()
    ]
    for span in spans:
        if order := _order_in(typed, plain, *span):
            rest = [each for each in spans if each != span and not _SAYS_NOTHING.fullmatch(plain, *each)]
            rest += [holds.span("clause")] if holds else []
            # A move to the fire asks for the same cover again by itself.
            is_met = again and order.to not in ("home", "station") and (again["kind"] or "") in plain
            rest += [again.span("clause")] if again and not is_met else []
            return replace(order, about=about, rest=", ".join(typed[a:b] for a, b in sorted(rest)))
    return None


def _order_in(typed: str, plain: str, start: int, end: int) -> CoverOrder | None:
    for wording in (*_RELEASES, *_MOVES):
        found = wording.fullmatch(plain, start, end)
        if found and (whom := _whom(typed[slice(*found.span("who"))])):
            return (
                CoverOrder(whom, "home") if wording in _RELEASES else CoverOrder(whom, *_where(found, typed))
            )
    return None


def _where(
    found: re.Match[str], typed: str
) -> tuple[Literal["incident", "scene", "staging", "station"], str]:
    said = {name: typed[slice(*found.span(name))] for name, value in found.groupdict().items() if value}
    if not (elsewhere := said.get("elsewhere")):
        return "scene" if "scene" in said else "staging" if "staging" in said else "incident", said.get(
            "place", ""
        )
    station = re.sub(r"(?i)^cover ", "", elsewhere)
    if stations.STATION.fullmatch(fold(station)) or re.fullmatch(stations.FIGURE, fold(station)):
        return "station", stations.station_named(station)
    return ("scene", elsewhere) if re.match(r"\d+ \w+ \w", elsewhere) else ("staging", elsewhere)


def _whom(typed: str) -> Whom | None:
    plain, station = fold(typed), ""
    says_cover = bool(re.search(rf"\b{_COVER}", plain))
    if (found := _AT_A_NUMBER.search(plain)) or (
        found := stations.STATION.search(re.sub(_COVER, lambda each: ";" * len(each[0]), plain))
    ):
        station = stations.station_named(typed[slice(*found.span())])
    plain = re.sub(
        rf"\b{_COVER}", " ", f"{plain[: found.start()]} {plain[found.end() :]}" if found else plain
    )
    units = tuple(name for unit in _UNIT.finditer(plain) for name in apparatus.names(unit[0]))
    plain = _UNIT.sub(" ", plain)
    numbers = _POSITION.findall(plain)
    if says_cover and len(numbers) == 1 and not station and "#" not in plain:  # "cover 54"
        station, numbers = f"Station {numbers[0]}", []
    is_all = bool(_ALL.search(plain))
    name = " ".join(
        re.sub(r"\band\b|&", " ", _FILLER.sub(" ", _ALL.sub(" ", _POSITION.sub(" ", plain)))).split()
    )
    if len(name.split()) > 4 or re.search(r"\b(?:no|not|dont|don't|never|an?|another|one)\b", name):
        return None
    whom = Whom(says_cover or bool(found), station, units, tuple(map(int, numbers)), name, is_all)
    return whom if whom != Whom(is_all=is_all) else None


_QUARTERS = r"(?:quarters|qtrs|qrtrs|(?:fire )?station|sta|(?:fire ?)?house|hall|hq|headquarters)"
_GOING_BACK = re.compile(rf"\b(?:back|home|return\w*|our (?:own )?{_QUARTERS})\b")


_TO_THE_FIRE = re.compile(
    rf"\b(?:(?:en|in|on)[ -]?route|on (?:the|our|my) way|(?:head|go|com|roll|respond|proceed|mov)(?:ing|ed))"
    rf"{_ON} to (?:the )?(?:scene|fire|fire ?ground|incident|staging)(?= ?(?:$|[,.;!]|now|eta))"
)
_ASKS_AFTER = re.compile(
    r"(?:who(?:'?s| is| do (?:we|i) have)|(?:is|has) (?:there )?(?:any|some)(?:one|body)|do (?:we|i) have"
    r"(?: (?:any|some)(?:one|body))?|where(?:'?s| is)|is)(?: (?:at|in|on|got|the|our|my|sitting))*"
    rf" (?P<what>{_COVER}(?: [a-z]+)?|(?:{_COVER} )?(?:{stations.STATION.pattern}|{stations.FIGURE}))"
    r"(?: covered| there| in quarters)?(?: yet| now)?\W*"
)


def asks_after_cover(text: str) -> bool:
    """Whether all that it asks is who is covering, or whether they have arrived."""
    found = _ASKS_AFTER.fullmatch(fold(tidy(text)))
    return found is not None and bool("cover" in found[0] or not re.fullmatch(stations.FIGURE, found["what"]))


def is_bound_for_the_fire(text: str) -> bool:
    plain = fold(text)
    return bool(_TO_THE_FIRE.search(plain)) and not re.search(r"\?|\b(?:not|if)\b|n't", plain)


def may_be_their_own(text: str) -> bool:
    """Whether words from a unit that has not left may be of its own station: "crew is at the station"."""
    plain = fold(text)
    is_pointed = re.search(r"\b(?:your|their|cover\w*|arrived|\d+\b(?! ?min))|'s ", _UNIT.sub("", plain))
    return not is_pointed and bool(
        re.search(r"\b(?:the (?:sta|fire|house|hall)|crew|leav|get|wait|load)", plain)
    )


def in_terms_of_staging(text: str, covered: Iterable[str], owner: str) -> str:
    """A cover unit's words with its station put as staging, so that they read as any unit's report.

    Its "in quarters" is an arrival, where another's is HOME. Empty if they do not speak of the station.
    """
    plain = fold(tidy(text))
    names = {fold(each) for each in covered if each}
    names |= {found[1] for each in names if (found := re.match(r"station (\w+)", each))}
    own = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    town = re.escape(fold(owner).partition(" ")[0])
    there = rf"(?:(?:your|their|the|{town}(?:'?s)?) )?"
    there += rf"(?:(?:{_QUARTERS}\.? ?#?)?(?:{own})(?:'?s)?(?: {_QUARTERS})?"
    there += rf"|{_QUARTERS}(?! ?#?\d)|quarters(?= #))\b(?! min)"
    if _GOING_BACK.search(plain):
        return ""
    said = re.sub(rf"\b(?:to|for|towards?) (?:cover(?: {there})?|{there})", "to staging", plain)
    said = re.sub(
        rf"(?:\b(?:standing by|sitting|posted|arrived|in|now) )?\b(?:at|in|on|into|reached|covering) {there}"
        rf"(?: (?:at|in) {there})?|\b(?:on cover|in place|covering(?=\W*$))"
        rf"|\b{there} (?:is )?(?:now )?covered",
        "at staging",
        said,
    )
    return said if said != plain else ""
