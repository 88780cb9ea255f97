"""Whether a request is an exercise. Where its words could mean either, the chief is asked."""

import re
from typing import NamedTuple

from bot.language import near_spellings
from bot.language.passages import Passage
from bot.language.tidying import any_of
from bot.language.vocabulary import INCIDENT, STREET

_SLIPPED = ("exercise", "practice", "testing", "training", "simulated", "simulation")
_WORD = re.compile(r"[a-z]{6,}")
_WEAK = (
    "sim, example, sample, jk, j/k, demo, demonstration, scenario, trial"  # sure only when they stand alone
)
_MARK = any_of(f"""
    drills?, drilling, dril, drll, drlil, dirll, tests?_*, testing, tst, tset, tets, tesst, testin,
    exercises?, ex only, practi[cs]e, practi[cs]ing, training, trng,
    tabletop, ttx, ftx, rehearsal, {_WEAK}
""")
# These never name a real fire or a place.
_UNREAL = any_of("""
    mock, simulat(?:ed|ion|ing), pretend(?:ing)?, fake, hypothetical(?:ly)?, notional, make believe, dry run,
    (?:not|isn't|nothing)(?: a| an| for)? (?:real|actual|live)(?! (?:sure|bad|big|good|close|clear)),
    no (?:real|actual) (?:emergency|incident|fire|response), (?:don't|do not) (?:actually|really) \\w+,
    (?:radio|comms?|system|systems|phone|text) check,
    just (?:kidding|checking|trying|playing|seeing|learning),
    (?:checking|trying|try)(?: out)? (?:this|the|our|my)(?: new)? (?:system|app|bot|number|thing|out),
    (?:please )?ignore this, (?:playing|messing|fooling) (?:around|with), show(?:ing)? (?:\\w+ ){1,4}how,
    for show, role ?play(?:ing)?, no ?(?:body|one) (?:should |needs to )?(?:actually|really),
    (?:seeing|see|checking|check) (?:if|how|that) (?:this|it|the system)(?: \\w+)? works
""")
_SAYS_SO = re.compile(rf"\b(?:(?P<unreal>{_UNREAL})|{_MARK})")
_REAL = re.compile(
    rf"\b(?:(?:not|no|isn'?t|ain'?t|no longer)(?: an?| just an?)? {_MARK}"
    r"|(?<!not )(?<!not a )(?<!n't )(?<!n't a )(?<!nt a )(?<!no )(?<!like a )(?<!were a )(?<!as a )"
    r"(?:real (?:fire|emergency|thing|world|deal|incident|call)|(?:is|it'?s) (?:now |for )?real)\b)"
)
_OF_A_THING = re.compile(
    rf"(?: (?!at |to |on |for |box |only )[a-z']{{1,20}})? {STREET}(?! ?\d)| "
    + any_of("""
        rig, site, hall, field, tower, press, bit, cent(?:er|re), ctr, facility, grounds?, academy, building,
        room, track, lab, labs, range, equipment, bike, studio, gym, kitchen, school, complex, cell, stand
    """)
)
_OF_A_SORT = re.compile(
    any_of("""
        football, soccer, baseball, softball, basketball, band, cheer, team, medical, dental, family, law,
        doctor's, vet, veterinary, private, target, power, oil, well, hydrant, pump, hose, flow, alarm,
        sprinkler, pressure, stress, drug, blood, generator, golf, horse, dog, flight, covid
    """)
    + " $"
)
_LEADS = any_of("""
    this is, this is (?:only|just), it's, is, just, jsut, only, as, for, a, an, system, our, monthly, weekly,
    annual, quarterly, mci, full[ -]scale, functional, disaster, county, night, live burn, i'm, we're,
    running, doing
""")
_TRAILS = any_of("only, purposes?, message, msg, request, page, run, text, call, please")
_PHRASE_BEFORE = re.compile(rf"(?:\b{_LEADS} ){{0,4}}[\[(*#<]{{0,4}} ?$")
_PHRASE_AFTER = re.compile(rf"(?: (?:{_MARK}|{_TRAILS})){{0,6}}(?: ?[\])*#>]{{1,4}})?")
_HAPPENED = re.compile(r"\b(?:during|at|from|after|while|in)(?: an?| the| our)?(?: \w+){0,2} $")
_BURNS = re.compile(rf" {INCIDENT}")


class Exercise(NamedTuple):
    is_sure: bool
    words: list[Passage]  # that say no more than that it is one


def find_exercise(text: Passage) -> Exercise | None:
    plain = _WORD.sub(_respelled, text.plain)
    sure: list[Passage] = []
    is_unreal = in_doubt = False
    said_real = [found.span() for found in _REAL.finditer(plain)]
    for found in _SAYS_SO.finditer(plain):
        before, end = plain[max(0, found.start() - 40) : found.start()], found.end()
        if any(start <= found.start() < stop for start, stop in said_real[:9]):
            continue
        if _OF_A_THING.match(plain, end) or _OF_A_SORT.search(before):
            continue
        lead, trail = _PHRASE_BEFORE.search(before), _PHRASE_AFTER.match(plain, end)
        assert lead and trail
        opens = not re.search(r"\w ?$", before[: lead.start()])
        closes = not re.match(r" ?\w", plain[trail.end() : trail.end() + 2])
        is_framed = lead[0].strip() not in ("", "a", "an", "our") or trail[0] or opens or closes
        if found[0] in _WEAK.split(", ") and not trail[0]:
            is_framed = opens and closes
        if found["unreal"]:
            is_unreal = True
        elif (is_framed and not (_HAPPENED.search(before) or _BURNS.match(plain, end))) or trail[0]:
            sure.append(text[found.start() - len(lead[0]) : trail.end()])
        else:
            in_doubt = True
    if said_real:
        return Exercise(False, []) if sure or is_unreal else None
    return Exercise(bool(sure or is_unreal), sure) if sure or is_unreal or in_doubt else None


def _respelled(found: re.Match[str]) -> str:
    """A slip for one of these words gives way to a word of the same length that says as much."""
    word = found[0]
    is_a_slip = near_spellings.meant(word, _SLIPPED) != word and not re.fullmatch(
        rf"{_MARK}|{_UNREAL}|\w*(?:al|ling)|tasting|texting", word
    )
    return "test".ljust(len(word), "_") if is_a_slip else word
