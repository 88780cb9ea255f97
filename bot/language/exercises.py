"""Whether a request is an exercise.

Paging an exercise as real is bad, and paging a fire as a drill is worse. So only words that can mean nothing
else settle it. For any other sign, the chief is asked.
"""

import re
from itertools import islice
from typing import NamedTuple

from bot.language import near_spellings
from bot.language.passages import Passage
from bot.language.shorthand import phrases
from bot.language.vocabulary import INCIDENT, STREET

_PLAIN = phrases("""
    drills?, dril, drll, drlil, dirll, (?:drill){2,9}, d r i l l, tests?, testing, tst, tset, tesst, testin,
    (?:test){2,9}, t e s t, ex[csz]{0,2}er[csz]{1,2}i[sz]es?, ex only, table ?top, ttx, ftx, simex
""")
_OFTEN = phrases("practi[cs]e, practi[cs]ing, training, trng, rehearsal, drilling")  # seldom first in a fire
_SOMETIMES = phrases("sim, example, sample, jk, j/k, demo, demonstration, scenario, trial")
_MARK = f"(?:{_PLAIN}|{_OFTEN}|{_SOMETIMES})"
_UNREAL = phrases(r"""
    mock, simulat(?:e|ed|ion|ing), pretend(?:ing)?, hypothetical(?:ly)?, notional, make[ -]believe, dry run,
    imaginary, fictitious, fictional, let's (?:pretend|imagine), no (?:real|actual) (?:emergency|incident),
    (?:not|isn't)(?: a| an| for)? (?:real|actual)(?: call| fire| emergency| incident| request|(?! ?\w)),
    (?:fake|dummy) (?:request|call|run|page|incident|message|text|fire), role ?play(?:ing)?,
    for (?:evaluation|demonstration|demo) (?:only|purposes)
""")
_SAYS_SO = re.compile(rf"\b(?:(?P<unreal>{_UNREAL})|{_MARK})")
# Talk of teaching, of make-believe or of this very service has no place at a fire.
_SIGN = re.compile(
    r"\b"
    + phrases(r"""
        (?:this|the|your|our|my)(?: new| text| texting| paging)? (?:app|bot|software|program|tool), runcard,
        (?:this|the new|our new|the text|the paging) (?:system|number), new (?:phone|number),
        (?<!sure how )(?<!know how )(?<!idea how )(?:it|this|thing|everything|system)(?: \w+)?
        (?:works|(?:goes|went|comes|gets) (?:through|thru)(?! the)),
        (?:is this|this is) (?:thing )?working(?! \w* ?fire),
        (?:radio|comms?|communications?|systems?|phone|text|pag(?:e|er|ing)|tone|alert\w*|notification|call
        ?(?:out|down)|readiness|routine|daily|weekly|monthly|quarterly|annual) (?:check|verification|review),
        (?:no ?body|no one|no \w+) (?:should|is to|are to|needs? to|need|has to) (?:respond|roll|move|come),
        (?:don't|do not) (?:respond|roll|move)(?! ?\w), (?:stay|remain)s? in (?:quarters|station),
        (?:verif|validat|confirm)\w+ (?:\w+ ){0,3}(?:roster|contacts?|numbers|delivery|paging|pages),
        (?:see|seeing|show|showing) (?:\w+ ){0,3}(?:what|how) (?:it|this|the \w+|a page|to|happens),
        (?:checking|trying|try)(?: out)? (?:this|it|the system|the thing)(?: out|(?! ?\w)), trying out,
        just (?:checking|trying|seeing)(?! to (?!see|make sure|learn)| the| on| for),
        just (?:playing|curious|a joke), (?:playing|messing|fooling) (?:around|with this), for (?:show|fun),
        joking, (?<!not )(?<!no )kidding,
        (?:don't|do not|no ?body|no one|no \w+)(?: should| needs? to)? (?:actually|really)
        (?:send|roll|respond|page|move|go|come|dispatch|tone), nothing(?:'s| is)? (?:real|actually|really),
        how to (?:do|use|work) (?:this|it), mak(?:e|ing) sure (?:i|this|it) (?:know|can|have|get|is set),
        teach(?:ing)?, learn(?:ing)?(?! cent| academy), lesson,
        (?:for|in|our|my)(?: \w+){0,2} class(?! [a-d1-9]\b), rookies?, recruits, probies?,
        new (?:guys?|hires?|folks|lieutenant|officers?|captain), explorers, cadets, walk-?(?:through|thru),
        walking (?:\w+ ){1,4}(?:through|thru) (?:it|this), nothing(?:'s| is)? (?:on fire|burning),
        run-?through, inject, evaluators?, audit, iso, onboarding, orientation, evolution, not an emergency,
        no emergency, there(?:'s| is) no fire, no (?:real|actual) fire, ^no fire, fake, imagine,
        (?<!i )suppose, let's say, made[ -]up, ignore(?: this|(?! ?\w))
    """)
)
_SLIPPED = ("exercise", "practice", "testing", "training", "simulated", "simulation")
_REAL = re.compile(
    rf"\b(?:(?:not|no|isn'?t|ain'?t|no longer)(?: an?| just an?)? {_MARK}"
    r"|(?P<real>(?:real|actual) (?:\w+ )?(?:fire|emergency|thing|world|deal|incident|call|one)|for real"
    r"|(?:is|it'?s) (?:now )?real(?! (?:bad|big|close|hot|dry))|^real(?=\W*$))\b)"
)
_NOT_SO = re.compile(r"(?:\b(?:not|no|like|were|was|as|if|it|this)|n'?t)(?: an?| the)? $")
_OF_A_THING = re.compile(
    rf"(?: (?!at |to |on |for |box |only )[a-z']{{1,20}})? {STREET}(?! ?\d)| "
    + phrases("""
        rig, crew, company, contractor, site, hall, field, tower, press, bit, cent(?:er|re), ctr, facility,
        grounds?, academy, building, room, track, lab, labs, range, equipment, bike, studio, gym, kitchen,
        school, complex, cell, stand
    """)
)
_OF_A_SORT = re.compile(
    r"\b"
    + phrases("""
        football, soccer, baseball, softball, basketball, band, cheer, medical, dental, family, law, doctor's,
        vet, veterinary, private, target, power, oil, well, hydrant, pump, hose, flow, sprinkler, pressure,
        stress, drug, blood, generator, golf, horse, dog, flight, covid
    """)
    + " $"
)
_LEADS = phrases("""
    this is, this is (?:only|just), it's, is, just, jsut, only, as, for, a, an, system, our, monthly, weekly,
    annual, quarterly, mci, full[ -]scale, functional, disaster, county, night, live burn, i'm, we're,
    running, doing
""")
_TRAILS = phrases("only, purposes?, message, msg, request, page, run, text, call, please")
_PHRASE_BEFORE = re.compile(rf"(?:\b{_LEADS} ){{0,4}}[\[(*#<]{{0,4}} ?$")
_PHRASE_AFTER = re.compile(rf"(?: (?:{_MARK}|{_TRAILS})){{0,6}}(?: ?[\])*#>]{{1,4}})?")
_HAPPENED = re.compile(r"\b(?:during|at|from|after|while|in|by|with|on)(?: an?| the| our)?(?: \w+){0,2} $")
_IS_PAST = re.compile(
    r"\b(?:(?:began|begun|started)(?: out| off)? as|supposed to be|had been)(?: \w+){0,3} $"
)
_WENT_WRONG = re.compile(rf" (?:{INCIDENT}|(?:went|gone|got|turned|became)\b)")
_BROKEN_OFF = re.compile(
    r"\b(?:cancel|stop|end|ending|middle of|during|were (?:at|in|on|doing))(?: \w+){0,2} $"
)
_LEADS_TO_A_PLACE = re.compile(r"(?:\bat|@|\d)(?: the)? $")
_MOST = 9  # signs of each kind that are looked at


class Exercise(NamedTuple):
    is_sure: bool
    words: list[Passage]  # that say no more than that it is one


def find_exercise(text: Passage) -> Exercise | None:
    plain, said_real = text.plain, _said_real(text.plain)
    sure: list[Passage] = []
    is_unreal = in_doubt = False
    for found in _SAYS_SO.finditer(plain):
        start, end = found.span()
        is_over = said_real and said_real[-1][0] > end and text[:start][-40:].has(_BROKEN_OFF)
        if is_over or any(at <= start < stop for at, stop in said_real) or _names_something(text, start, end):
            continue
        if found["unreal"]:
            is_unreal = True
        elif words := _announcement(text, found):
            sure.append(words)
        else:
            in_doubt = True
    if said_real:
        return Exercise(False, []) if sure or is_unreal else None
    if sure or is_unreal:
        return Exercise(True, sure)
    return Exercise(False, []) if in_doubt or _has_a_sign(text) else None


def says_it_is_real(text: Passage) -> bool:
    return bool(_said_real(text.plain)) and not find_exercise(text)


def _said_real(plain: str) -> list[tuple[int, int]]:
    return [
        found.span()
        for found in islice(_REAL.finditer(plain), _MOST)
        if not (found["real"] and _is_denied(plain[max(0, found.start() - 12) : found.start()], found[0]))
    ]


def _is_denied(before: str, said: str) -> bool:
    """As in "not a real fire" and "treat it as a real one"."""
    is_stated = said.startswith(("is ", "it")) and not re.search(r"\b(?:if|like|nothing|none)\b", before)
    return bool(_NOT_SO.search(before)) and not is_stated


def _announcement(text: Passage, mark: re.Match[str]) -> Passage | None:
    """The mark with its phrase, if that announces an exercise: "this is only a test"."""
    plain, before = text.plain, text[: mark.start()][-40:].plain
    lead, trail = _PHRASE_BEFORE.search(before), _PHRASE_AFTER.match(plain, mark.end())
    assert lead and trail
    opens = not re.search(r"\w ?$", before[: lead.start()])
    closes = not re.match(r" ?\w", plain[trail.end() : trail.end() + 2])
    is_led = lead[0].strip() not in ("", "a", "an", "our")
    if re.fullmatch(_PLAIN, mark[0]):
        is_framed = is_led or opens or closes
    elif re.fullmatch(_OFTEN, mark[0]):
        is_framed = is_led or (
            opens and (closes or bool(re.match(r" (?:box|need|\d)", plain[mark.end() :][:6])))
        )
    else:
        is_framed = opens and closes
    if _IS_PAST.search(before):  # "it began as a drill"
        return None
    is_the_cause = _HAPPENED.search(before) or _WENT_WRONG.match(plain, mark.end())
    return (
        text[mark.start() - len(lead[0]) : trail.end()]
        if trail[0] or (is_framed and not is_the_cause)
        else None
    )


def _has_a_sign(text: Passage) -> bool:
    signs = [found.span() for found in islice(_SIGN.finditer(text.plain), _MOST)]
    signs += [
        found.span()
        for found in re.finditer(r"\b[a-z]{6,11}\b", text.plain)
        if found[0] not in _SLIPPED and near_spellings.meant(found[0], _SLIPPED, slips=1) != found[0]
    ][:_MOST]
    return any(not _names_something(text, start, end) for start, end in signs)


def _names_something(text: Passage, start: int, end: int) -> bool:
    """As in "drill rig", "football practice" and "at the Drill Tech yard"."""
    before, typed = text[:start][-40:], text.typed[start : end + 3]
    is_a_name = text.has_case and typed.istitle() and typed[-2:].istitle() and before.has(_LEADS_TO_A_PLACE)
    return bool(is_a_name or _OF_A_THING.match(text.plain, end) or before.has(_OF_A_SORT))
