"""The kinds of word by which a place, an incident and mere talk are told apart. All match folded text."""

import re

from bot.language.tidying import any_of

POINT = "\N{LATIN LETTER ALVEOLAR CLICK}"  # stands in for each character of a grid, coordinates or a link

SHARED_CHANNEL = r"[vul78](?:tac|call|fire|med|law) ?\d{1,3}d?\b"  # the national ones, such as VFIRE21
PHONE = r"(?:\+?1[ .-]?)?\(?\d{3}\)?[ .-]?\d{3}[ .-]?\d{4}(?!\d)"

RANK = any_of("""
    (?:(?:fire|battalion|batt|deputy|dep|assistant|asst|district|division|div)\\.? )?chief, captain, capt,
    cpt, lieutenant, lieut, lt, bc, dc, ac, b/c, commander, cmdr, sergeant, sgt, ff, firefighter, engineer,
    deputy, marshal, director, coordinator
""")

COURTESY = any_of("please, pls, plz, thanks, thank you, thx, ty, tks, sir, ma'am")

STREET = any_of("""
    street, st, road, rd, avenue, ave, av, boulevard, blvd, drive, dr, lane, ln, court, ct, circle, cir, way,
    trail, trl, highway, hwy, parkway, pkwy, place, pl, terrace, ter, pike, turnpike, tpke, route, rte?, loop,
    expressway, expy, causeway, alley, square, sq, crossing, xing, bypass, broadway
""")

ROUTE = r"(?:i|us|sr|cr|fm|hwy|highway|route|rte?|interstate|(?:state|county) r(?:oa)?d)\.?[ -]?\d{1,4}\b"

LANDMARK = any_of("""
    park, parking, lot, school, high, elementary, middle, academy, college, campus, church, chapel, temple,
    station, firehouse, hall, center, centre, mall, plaza, store, market, inn, hotel, motel, resort, hospital,
    library, airport, stadium, arena, fairgrounds?, fields?, ballfields?, ramp, marina, dock, pier, beach,
    bridge, gate, entrance, exit, intersection, corner, mile marker, mm, lake, creek, river, forest, preserve,
    ranch, farm, mill, plant, depot, yard, apartments, apts, estates, subdivision, campground, cemetery,
    rest area, truck stop, walmart, publix, costco, lowe's, kmart, target, dollar general, shack, vfw, legion,
    hs, bank, gym, office, courthouse, garage, pavilion, complex
""")

_HAPPENING = any_of("""
    fires?, wildfire, wildland, (?:2nd|3rd|second|third) alarm, brushfire, housefire, blaze, burn, smoke,
    explosion, collapse, crash, wreck, accident, collision, rollover, pile-?up, mva, mvc, mci, mass casualty,
    entrapment, extrication, derailment, haz-?mat, spill, leak, flood, flooding, tornado, hurricane,
    storm damage, drowning, search, shooting, active shooter,
    (?:water|swiftwater|trench|technical|rope|space|angle|ice) rescue, aircraft down, plane down,
    missing person
""")
# "Fire" is no incident in Fire Station 5 or Fire Tower Rd.
_OF_THE_SERVICE = any_of("station, sta, academy, tower, dept, department, rescue, chief, ops, hall")
INCIDENT = rf"{_HAPPENING}(?! (?:{STREET}(?! ?\d)|{_OF_THE_SERVICE}))"

_NO_STREET_NAME = any_of("""
    at, on, in, near, off, for, with, and, to, of, the, acres?, story, alarm, miles?, people, ppl, kids,
    patients?, pts, trapped, cars?, vehicles?, en, are, engines, tankers, tenders, units
""")
_NAME_WORD = r"(?!\d+ [a-z])[\w.'-]{1,20}"
ADDRESS = re.compile(
    rf"(?<![\w/-])\d{{1,6}}(?:[a-z]|-\d{{1,4}}| 1/2)?"
    rf" (?!{_NO_STREET_NAME}){_NAME_WORD}(?: (?!{_NO_STREET_NAME}|{INCIDENT}){_NAME_WORD}){{0,3}} {STREET}"
)

TASK = any_of("""
    protect(?:ion)?, structures?, exposures?, suppress(?:ion)?, attack, fire(?:fighting)?, water, supply,
    shuttle, relay, relief, relieve, rehab, cover(?:age)?, backfill, stand ?by, search, rescue,
    evacuat\\w{1,4}, overhaul, mop[ -]?up, contain(?:ment)?, extinguish(?:ment)?, assist, support, defend,
    patrol, triage, transport, ventilation, extrication, decon, manpower, rit, hold, cut
""")

# Words that make a sentence of what might have been a name.
TALK = any_of("""
    is, isn't, are, aren't, was, wasn't, were, be, been, has, have, had, do, does, did, don't, doesn't,
    didn't, can't, cannot, won't, would, should, could, not, never, no(?! name|\\.? ?\\d), i'm, i'll,
    i(?![ -]?\\d| st), we, we're, we'll, you, your, they, he, she, it, it's, my, me, them, this, that, there,
    here, nobody, who, what, where, when, why, how, if, but, because, until, unless, maybe, might, too, very,
    still, yet, already, again, soon, later, tomorrow, getting, going, looks?, looking, seems?, needs?,
    needed, wants?, send, bring, use, tell, said, says, got, leaving, left(?! side), arriv(?:ed|ing), waiting,
    heading, headed, coming, moving, filling, spreading, showing, trapped, injured, involved, threatened,
    injuries, people, crowded, congested, blocked, closed, flooded, jammed, muddy, mess, capacity, contained,
    under control, knocked, filled, complete, completed, accomplished, confirmed, established, cancell?ed,
    cancel, disregard, call off, release, upgrade, instead of, unknown, tbd, tba, n/a, to follow, pending,
    wrong, changed, moved, sucks, en ?route, on scene, \\d{1,3} ?(?:min|mins|minutes|hours?|hrs?),
    (?:\\d{1,2}|one|two|three|more) (?:engines?|units?|trucks?|tankers?)
""")

# These are talk at the end of a phrase, and names anywhere else: Full Gospel Church, Clear Lake.
STATE = any_of("""
    full, empty, good, great, bad, fine, ok, okay, clear, open, ready, set, up, down, out, over, done, dead,
    busy, packed, tight, quiet, safe, secure, now, check, test, issues?, problems?, update, status, none,
    same, moment, once
""")

JOINING = any_of("""
    an?, the, and, or, plus, of, for, to, at, on, in, by, with, from, per, as, about, near, off, into, after,
    before, till?, thru, through, except
""")

# Besides talk, what follows a command word in conversation and is no part of a name: skip ahead, lift assist.
NO_NAME = any_of("""
    us, him, her, his, our, their, these, those, some, any, all, both, each, every(?:one|body|thing), others?,
    some(?:one|body|thing), any(?:one|body|thing), nothing, none, else, now, today, tonight, asap, yes, ok,
    okay, up, down, out, over, back, around, ahead, away, next, last, first, rest, more, only, just, then,
    sure, real, good, will, can, knows?, cares?, sent, called, assist, forms?, dates?, times?, info, pressure,
    units?, crews?, box, mission, dispatch, command, ic, staging, lunch, dinner, rehab, total, avail(?:able)?,
    emac, what's, who's, that's
""")
