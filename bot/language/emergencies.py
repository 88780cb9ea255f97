"""Whether a text may say that someone is hurt or in danger. A false alarm is the cheaper mistake.

So any sign of harm counts wherever it stands, and only the plainest denials and figures of speech are set
aside first.
"""

import re

from bot.language.shorthand import phrases, spell
from bot.language.tidying import tidy

_ONE_OF_US = phrases(r"""
    firefighters?, (?:crew ?)?members?, crewman, man, men, guys?, driver, engineer, operator, officer,
    captain, capt, lieutenant, lt, chief, medic, partner, probie, rookie, volunteer, crew, people, person,
    someone, somebody, he, she, one of (?:\w{2,5} )?(?:ours|mine|us)
""")
_WE = rf"(?:we|i|they|{_ONE_OF_US})"
_RIG = r"(?:we|i|truck|rig|engine|tanker|tender|ladder|brush|apparatus|unit|[a-z]{1,2}-?\d{1,4})(?: \d{1,4})?"
_JUST = r"(?: (?:is|are|am|was|were|has|have|had|been|got|just|all|now|still|getting|went|nearly)){0,3}"
_BODY = phrases("""
    head, neck, back, legs?, arms?, ankles?, wrists?, knees?, shoulders?, hands?, foot, feet, fingers?, ribs?,
    hip, face, eyes?, bones?, nose, jaw, collarbone, femur, thumb, skull
""")
_HIS = r"(?:his|her|my|their|an?|the|both)(?: left| right)?"
_CRASH = "(?:wreck|accident|crash|collision|rollover|mva|mvc|pile ?-?up|fender bender)"

_CALLS = r"""
    maydays?, s\.?o\.?s, emergency, 911, 10-?(?:33|50|99), signal (?:zero|0|4|43), urgent traffic,
    priority traffic, (?:need|send|get|want)(?: us| me)?(?: some)? help, help (?:us|me)(?! find| out), ^help,
    help (?:now|please|asap|help), please help, ayuda, auxilio, socorro, emergencia, accidente, herid[oa]s?,
    atrapad[oa]s?, choc(?:o|amos), [\U0001f198],
    (?:need|needs|send|get|call|called|calling|start|roll|request|requesting|want)(?: \w{1,4}){0,2}
    (?:ems|ambulances?|ambo|medics?|paramedics?|als|medical|medevac|rescue(?! ?\d)|rit|ric|bus|helicopter|aed)
"""
_HARM = rf"""
    hurt, hurts, hurting, injur\w+, wounded, casualt\w+, fatal\w*, killed, dying, bleed\w*, blood\w*,
    unconscious, unresponsive, knocked (?:out|cold), (?:passed|passing|pass|blacked|blacking|fell) out,
    out cold, faint\w*, collaps\w+, keeled, slumped, seizures?, seizing, convuls\w+, stroke, slurr\w+,
    cardiac, cpr, aed, heart, chest, pulse, pulseless, pains?, painful, breath\w*, choking, wheezing, airway,
    coding, dizzy, light ?-?headed, woozy, disoriented, vomit\w*, throwing up, threw up,
    puking(?! oil| coolant| fluid), nause\w+,
    numb, clammy, heat (?:exhaustion|stress|illness|cramps), heatstroke, inhal\w+,
    ate (?:a lot of |some )?smoke, dehydrated, electrocuted, shocked, zapped, stung, bitten, bit by,
    (?:snake|dog|spider) ?bit\w*, moccasin, rattle(?:r|snake), copperhead, swelling, swollen, compressions,
    throat,
    shaking, eyes rolled, droop\w+, stopped sweating, talking nonsense, incoherent, lethargic, blister\w+,
    scald\w+,
    mangled, severed, maimed, paraly\w+, gasping, coughing, asthma, stretcher, backboard, bone, wound,
    stitches, struck by lightning, lightning (?:got|hit|struck) (?:one|my|our|us),
    (?:touched|grabbed|contacted) (?:an?|the) (?:live |power |hot )?(?:wire|line), in a bad way,
    (?:something|what) is wrong with (?:my|our|him|her|me), anaphyla\w+, allergic, epi ?pen, concussion,
    fractured?, sprain\w*, dislocated, lacerat\w+, gash\w*, impaled, amputat\w+, tourniquet, burns,
    (?:got|was|were|been) shot,
    (?:got|is|are|was|were|been|badly|being) (?:burned|burnt|stabbed|cut(?! off)|crushed|attacked),
    (?:broke|broken|twisted|rolled|cut|burned|burnt|hit|busted|smashed|crushed|sliced|tweaked|blew out|threw
    out) (?:{_HIS} )?(?:(?:left|right) )?{_BODY}(?! road| gate| way| out| down),
    {_BODY} (?:is|looks|may be|might be) (?:broke|broken|busted|crushed),
    (?:to|at|in) the (?:er|ed|emergency room|burn center|trauma center), trauma,
    (?:tak\w+|took|transport\w*|rush\w+)(?: \w{{1,12}}){{0,3}} to (?:the )?hospital, being transported,
    {_ONE_OF_US}{_JUST} (?:down(?! to| the| at| on| by| a\b|
    one)|sick|ill|dead|died|fell|overheat\w+|confused|pale),
    {_ONE_OF_US}{_JUST} (?:not (?:responding|moving|answering|ok|right|alert|awake|doing)|in bad
    shape|burn\w+), (?:not|does not|do not) (?:feel|look)\w* (?:so |too )?(?:good|well|right),
    (?:will not|cannot) wake, not waking, turning (?:blue|gray|grey|purple),
    cannot (?:move (?:my|his|her|him)|feel|stand up|walk), fell (?:off|from|through|thru|into|in),
    (?:fell|came down|dropped|landed) on, took a (?:bad |hard )?fall, overdos\w+, diabetic,
    (?:his|her) (?:left |right )?{_BODY}(?! (?:gate|road|door|yard|lot|pasture|forty|in|to|at|by|home)\b),
    lost an? (?:finger|thumb|hand|eye), medical (?:attention|assistance|help), gored, kicked (?:by|in the),
    (?:he|she) is (?:\w+ )?(?:bad|out|gray|grey|blue|hot)(?=\W*$|[,.!]| and),
    (?:real|very|so|looks|gone) pale,
    (?:get|getting) (?:him|her) to respond, to the (?:face|head)(?! of), in the (?:face|head)(?! of)
"""
_PERIL = rf"""
    (?:en)?trap(?:ped|ment), pinned, buried(?! (?:her|it|the \w+) (?:up )?(?:to|in)| to the axles), evacuate,
    caved? in, cave-in, drown\w*, swept (?:away|off), under ?water,
    (?:cannot|unable to|no way to) (?:get|find (?:a|our|the|my) way) (?:\w{{2,4}} )?out, no way out,
    no escape,
    (?:{_WE}|escape|route|exit|egress){_JUST}
    (?:cut off|surrounded|overrun|boxed in|sinking|in trouble|in danger), cut off by, surrounded by,
    burn ?-?over, burn\w+ over, overrun, overran, (?:deploy\w*|in|into)(?: our| fire){{0,2}} shelters?,
    shelters? deploy\w*, fire (?:is )?(?:all around|on top of|closing in|on both sides), flash\w* ?over,
    backdraft, explo(?:sion|ded), blew up, (?:low on|out of|low|no) air(?! pressure| brake| bottle| in the),
    {_ONE_OF_US}{_JUST} (?:missing|lost inside|stuck (?:inside|under|in the (?!mud|sand))),
    missing (?:an? |one |two |\d )?{_ONE_OF_US}, unaccounted, cannot account, no par, lost contact,
    (?:cannot (?:find|locate|raise|reach)|lost|no contact with) (?:my|our|one|two|an?|\d)
    (?:of \w+ )?{_ONE_OF_US},
    (?:roof|floor|wall|ceiling) (?:\w{{1,6}} )?(?:gave|came (?:down|in)|fell|let go), shots? fired, gunfire,
    gunshots?, shooter, shooting at, shot at, (?:a|with|has) (?:gun|knife|rifle), assaulted,
    (?:is|are) shooting, threaten\w+ (?:us|me|my|our), never came (?:back )?out, still (?:in there|inside),
    nowhere to go, pull\w* (?:our )?shelters, gave way, (?:propane|lp|gas|fuel)(?: tank)? (?:just )?blew,
    bleve,
    (?:flames?|fire) (?:\w+ ){{1,2}}(?:over|on) (?:us|the (?:truck|rig)),
    cab (?:is )?(?:full of|filling|on fire),
    water (?:is )?(?:coming )?in the cab, send every(?:body|one|thing), (?:start|launch) (?:a|the) bird,
    {_RIG}{_JUST} (?:on fire|caught fire|burning),
    (?:lines?|wires?)(?: down)? on (?:the|our) (?:truck|rig|engine|tanker)
"""
_WRECK = rf"""
    {_CRASH}, wrecked, crashed, collided, overturned, flipped, rolled (?:over|it|the|our), roll over, tipped,
    on (?:it is|our|her|the) (?:side(?! of| street| road)|roof(?! of)), upside down, jack ?-?knifed,
    t ?-?boned, rear ?-?ended, side ?-?swiped, head[ -]on(?! over| in| back| out| down| home), clipped,
    struck, run over, ran over, (?:got|been|was|were|get) hit, hit by, hit us, hit our,
    backed over, (?:ran|slammed|smashed|plowed|slid) into,
    backed into(?! (?:the |our |her |it is )?(?:own )?(?:bay|barn|station|quarters|house|spot|staging)),
    through (?:the|a) (?:guardrail|windshield),
    hit (?:an?|the|some) (?!road|hydrant|highway|interstate|turnpike|traffic|light|red|snag|detour|fire)\w+,
    (?:ran|run|went|slid|drove|forced)(?: us)? off (?:the|of|a), (?:in|into) (?:a|the) (?:ditch|canal|ravine),
    lost control, (?:laid|put) (?:it|her|the \w+) over, ejected, airbags?, totaled,
    {_RIG}{_JUST} rolled(?! out| up| in| at| from| with| \d| on scene)
"""
_SIGN = re.compile(r"(?<![a-z])" + phrases(_CALLS, _HARM, _PERIL, _WRECK))

_HARMED = r"(?:injur\w+|hurt|casualties|trapped|entrapment|pain)"
_NO_SIGN = re.compile(
    r"\b"
    + phrases(rf"""
        (?:no|zero|without|negative|nobody|none|not)(?: (?:is|was|are|were|got|of us|of our \w+|any)){{0,2}}
        {_HARMED}(?: or {_HARMED})?, (?:not an?|no|non)[ -]emergency, not (?:a )?mayday, by accident,
        (?:will|would|does|cannot)(?: not)? hurt,
        emergency (?:contacts?|management|manager|operations|lights|vehicles?|services|mode|declaration),
        state of emergency, ice chest, pain in the \w+, (?:catch\w*|caught) (?:our|my|their|a) breath,
        breather, breathing (?:air|apparatus|room), pass(?:ing|ed) out (?:water|food|the|maps|radios),
        sacred heart, (?:if|do|does|whether) (?:you|they) (?:still )?(?:need|want) (?:\w+ )?help,
        trapped (?:in|behind) traffic, (?:not|no longer) need (?:any )?help,
        struck (?:out )?(?:a |the )?(?:\w+ )?(?:alarm|box),
        (?:^|fire (?:is |was )?)struck out(?= ?(?:$|\W\W)),
        (?:box|alarm)(?: \w?\d[\w-]*)?(?: (?:is|was|has|been|now)){{0,3}} struck(?! (?:by|an?|the|from)\b),
        struck (?:a|the) (?:second|third|2nd|3rd)(?= ?(?:$|\W\W)),
        shot of, heart of, (?:battery|phone|radio|fire) is dying,
        help (?:finding|with directions)
    """)
)
# A wreck that only holds a unit up, or that is the reason why an agency has none to send.
_ANOTHERS_WRECK = re.compile(
    rf"\b(?:behind|around|past|passed|passing|avoid|avoiding|working|tied up (?:on|at|with)|out (?:on|at))"
    rf" (?:an?|the|another|that|\d+) (?:\w{{1,10}} ){{0,2}}{_CRASH}\b"
    rf"|\b{_CRASH}(?=[^.!]{{0,40}}\bnot (?:involved|us|ours|in it)\b)"
)
_MAYDAY = re.compile(
    r"\b(?:maydays?|(?:firefighters?|fireman|crew ?members?|(?:my|our) (?:crew|guys?|men|driver|people))"
    r"(?: \w{1,8}){0,2} (?:down|hurt|injured|trapped|missing|burned|unconscious|collapsed)"
    r"|(?:down(?:ed)?|injured|hurt|trapped|missing) firefighters?)\b"
)
_THEIR_OWN = re.compile(
    r"\b(?:(?:i|we)(?: am| are| was| were| have been| have had| had| just| got)*(?: in)?(?: an?)?"
    r" (?:trapped|hurt|injured|pinned|burned|wreck|crash|accident|rolled over)|(?:wrecked|crashed|rolled) "
    r"(?:my|our)\b)"
)

# Who sent it: "[Osceola 911]", "Osceola County 911:". Any other word in it is still heard.
_SENDERS_NAME = re.compile(
    r"(?i)^(?![^:\])]*\b(?:call\w*|dial\w*|need\w*|get|is|have|an?)\b)(\W{0,2}(?:[a-z.]+ ){1,3})"
    r"(?:e-?)?(?:911|emergency(?= (?:comm|disp|serv|man)))(?=(?: [a-z]+){0,2} ?[:\])])"
)


def is_emergency(text: str) -> bool:
    plain = spell(_SENDERS_NAME.sub(r"\1", tidy(text))).plain
    return bool(_SIGN.search(_ANOTHERS_WRECK.sub("-", _NO_SIGN.sub("-", plain))))


def is_mayday(text: str) -> bool:
    """One of ours, beyond doubt. It counts even in a request, where "trapped" is most often the incident."""
    return bool(_MAYDAY.search(spell(tidy(text)).plain))


def befell_the_sender(text: str) -> bool:
    """Tells "I was in a wreck on 192" from "wreck on 192", to which a chief may want aid."""
    return bool(_THEIR_OWN.search(spell(tidy(text)).plain))
