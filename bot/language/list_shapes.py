"""The patterns of which a list of resources is made: counts, types, joints, and what may follow a name."""

import re

from bot.language.numerals import NUMBER_WORD
from bot.language.tidying import any_of, word_set
from bot.language.vocabulary import INCIDENT, JOINING, STREET, TALK
from bot.language.word_kinds import MEASURES

_DASH = r"[-\u2014]"
_TYPE = r"(?:type[ -]?(?:\d|i{1,3}|iv|vi{0,2}|six(?= eng))\b|t-?[1-7](?= (?:eng|brush|tender|tanker)))"
WILDLAND = re.compile(r"type[ -]?(?:[5-7]|vi{0,2}|six)")  # as the forest services type their engines
SORT = any_of(f"""
    {_TYPE}, fire, water, brush, woods, wildland, structural, structure, aerial, tower, heavy, light, air,
    als, bls, ems, foam, 4x4, rescue, engine, tanker, tender, hand, dive, swift ?water, haz-?mat, technical,
    forestry, forest, natural, disaster, ambulance
""")
_KIND = any_of("""
    engines?, pumpers?, tankers?, tenders?, trucks?, ladders?, aerials?, towers?, quints?, platforms?, brush,
    brushes, squads?, rescues?, ambulances?, medics?, boats?, dozers?, bulldozers?, tractors?, plows?,
    helicopters?, haz-?mat, strike teams?, task ?forces?, leaders?, hand crews?, dive teams?, (?<=[a-z] )tfs?
""")
# One lost word makes one engine of five, so either word will do if the other is anything like its own.
_STRIKE = "(?:strike[sd]?|striking|st[ir]{1,2}c?ke?|srtike|strie?k|strile|str[ou]c?ke?|stk)"
_LIKE_TEAM = "(?:t[aeiwrs]{0,3}[mn]{1,2}e?|te?a|teak|theme|steam|[dc]?ream|yeam|eam)s?"
STRIKE_TEAM = rf"(?:{_STRIKE}[ -]?{_LIKE_TEAM}|(?:str[aiy][a-z]{{1,3}}|straight|stroke) teams?)"
_TASK_FORCE = "(?:ta[skxt]{1,3}|tsk)[ -]?f[oarc]{1,3}[cs]?es?"
_CUT_SHORT = (
    r"(?:(?<=engine )|(?<=eng )|(?<=tanker )|(?<=tender ))strike(?=$|[,.;]| (?:to|at|for|\d+ [a-z]+)\b)"
)
_TEAM = any_of(rf"tfs?, s/t, st(?= to | at |,|$| x ?\d), {_CUT_SHORT}")
_TEAM = rf"(?:(?:{STRIKE_TEAM}|{_TASK_FORCE})\b|{_TEAM})"
A_STRIKE_TEAM = re.compile(rf"{STRIKE_TEAM}\b|st(?= (?:of )?(?:eng(?:ine)?s?|tankers|tenders|brush)\b)")
_GROUP = any_of("""
    trucks?, units?, compan(?:y|ies), cos?, crews?, teams?, rigs?, apparatus, devices?, response, helo,
    helicopters?
""")
RESOURCE = (
    rf"(?:{SORT} ){{0,3}}{_KIND}(?: (?:{_TEAM}|{_GROUP}|leaders?)(?! fire)){{0,2}}"
    rf"(?: of {_KIND})?(?: {_TYPE})?"
)

TOKEN = re.compile(r"\d+|[a-z]+(?:'s)?|\S|\n")
_NUMBER = rf"(?:\d{{1,3}}(?:,\d{{3}}){{1,3}}|\d{{1,40}}|{NUMBER_WORD})"
COUNT = re.compile(
    rf"(?:another |an (?:additional|extra) )?(?:{_NUMBER}(?: or | to |(?<!\d\d)-(?=\d )))?\(?"
    rf"(?P<number>{_NUMBER})\)?"
    r"(?: \(\d{1,3}\))?(?: ?[x\u00d7](?![a-z]) ?| - |[ -]|(?=[a-z]{3})|(?<=[a-z])(?:\.\.+|!+) )"
    r"|(?P<two>(?:a )?(?:coupl[ea]|cpl|pair)(?: of| a| o)? |dos )"
    r"|(?P<three>(?:a )?trio of |tres )|(?P<four>cuatro )|"
    r"(?P<six>(?:a )?half (?:a )?dozen )|(?P<twelve>a dozen )|"
    r"(?P<one>(?:an?|another) (?!l s\b))"
    r"|(?P<some>(?:a few|some|several|multiple|a bunch of|lots of) )"
)
A_SIZE = re.compile(r"\d{2,4} ?(?:gal|ft|foot)")
SOUNDS_LIKE = {"to": 2, "too": 2, "for": 4, "fore": 4, "won": 1, "tree": 3, "ate": 8}
MISHEARD = re.compile(
    rf"(?:^|(?<=need )|(?<=send )|(?<= me )|(?<= us )|(?<=and )|(?<=^get )|(?<=want )|(?<=sting )"
    r"|(?<=roll )|(?<=start ))"
    rf"({'|'.join(SOUNDS_LIKE)}) "
)
# These change nothing about what is sent.
_HARMLESS = any_of(r"""
    each, ea, your, \w{3,8}est, ground, spare, county, volunteer, more, additional, addl, add'l, extra,
    other, staffed, manned, full, big, large, closest, nearest, available, mutual aid, fresh, good, of your,
    class a, 4x4, 4wd, damn, f\w{0,3}k\w{0,3}, freaking, \d{2,4}[ -]?(?:gal|gallon|ft|foot|'),
    of (?:those|them|y'?all'?s|their), of the(?= big| small| lit| large| \w{3,8}est ),
    tactical, support(?= tender| tanker), structure protection(?= eng), (?:some|any)(?:body|one)'?s,
    little, small, tall, bigger, larger, ol[de]?, regular, standard, plain, fully, well,
    crewed, equipped, loaded, city, neighboring, outside, nearby, career, paid, nurse, relief, replacement,
    backup, darn, dang, u[hm]+, er, you know, goddamn, frigg?ing?, [2-6][ -](?:man|person),
    (?<=\d )[a-z]{3,12} county, (?:st\.? )?(?!it|that|there|what|here|he|she|let)[a-z]{4,14}\x27s
""")
_GRADE = any_of("als, bls")
_SAID_GRADE = any_of(r"[ab]\.? ?l\.? ?s\.?, (?:advanced|basic) life support") + r"(?: \([ab]ls\))?"
BEFORE = re.compile(rf"(?:{_HARMLESS} ?){{0,4}}(?P<type>{_TYPE} )?(?P<grade>{_SAID_GRADE} ?)?")
GRADED = re.compile(any_of("(?:transport |rescue )?(?:units?|trucks?|rigs?), transports?, rescues?") + "|")
AFTER = re.compile(
    rf"(?: (?P<team>{_TEAM})(?P<leader> leaders?)?| {_GROUP}(?! fire| \d{{1,2}}\b(?! [a-z]))){{0,2}}"
    rf"(?P<type>(?:,| {_DASH})? \(?{_TYPE}\)?)?"
    rf"(?:(?:,| {_DASH})? \(?(?P<grade>{_GRADE})\)?(?! (?:unit|amb|res|med)))?"
)
OF = re.compile(
    rf"(?:(?P<of> of (?:(?:5|five) )?)| \(| ?{_DASH} ?(?:other ?{_DASH} ?)?|[,:]? )(?P<type>{_TYPE} )?"
)
TIMES = re.compile(
    rf" ?[x\u00d7] ?({_NUMBER})\b| ?\((\d{{1,6}})\)|[ ,.!-]{{1,4}}({_NUMBER}) of (?:them|em|'em)\b"
    rf"|(?:(?<=s)[.,!]|,(?= [a-z])) ([2-9]|{NUMBER_WORD})(?=$|[.,!])"
    rf"|(?:(?<=s),? (?=\d\b)| ?[:=] ?| - )(\d\d?)(?!,\d{{3}})"
    rf"(?= ?(?:$|[,;.\n])| (?:to|at|please|and(?! \d\d))\b)"
)
TEAM_ID = re.compile(
    r"(?:team|package|mrp) #?([a-z]{1,6}-?\d[\w-]{0,12}|\d[\w-]{2,12})"
    r"|([a-z]{1,4}-\d{3}-[a-z]{2,4}|(?!hwy|rte|box)[a-z]{3}-\d{3})\b"
)
ENDS = rf"(?= ?(?:$|[^\w ])| (?:{JOINING}|please|asap|now|go|x ?\d|\d))"
MEMBER = rf"({_NUMBER})(?: ?x)?((?: ?{_GRADE})?(?: (?:ambulances?|medics?|units?))?)"
_MORE_MEMBERS = rf"(?:(?:,? and |, ?| ?[&+/] ?)(?={_NUMBER} ?{_GRADE}){MEMBER}){{0,4}}"
MAKE_UP = re.compile(
    rf"(?:(?<=team)|(?<=teams)|(?<=force)|(?<=forces))"
    rf"(?: of | with |: ?| ?\(|, (?={_NUMBER} {_GRADE}{ENDS}))"
    rf"{MEMBER}{_MORE_MEMBERS}(?:\)|{ENDS})"
)
JOINT = re.compile(
    r"(?P<sure>[,;]?\s(?:and|adn|nad|amd|nd|an(?= a |\s\d)|plus|n|with|w/|as well as|along with)(?: also)?\s"
    r"| ?[&+] ?)|"
    r"(?P<mark> ?[,;/\n]\s?(?:[-*] ?)?)| "
)
EQUIPMENT = any_of("trailers?, tenders?, trucks?, units?, teams?, boats?, pumps?, vehicles?, bus, tech")
ANOTHER_THING = re.compile(
    rf" (?!fire){any_of('trailers?, boats?, pumps?, vehicles?, dogs?, techs?')}(?! fire)"
    r"|(?<!s) (?:leaders?|boss|ramp|launch|dock|house|yard|bay|room|shed)\b(?! fire)"
)
UNKNOWN_WORD = re.compile(rf" ?(?!{INCIDENT}(?! {EQUIPMENT})|x ?\d)([a-z][a-z/'-]{{1,24}})(?![\w/'-])")
SORT_OF_TEAM = re.compile(rf"((?:[a-z]{{2,15}} ){{1,2}}){_TEAM}")
NO_RESOURCE = MEASURES | word_set("""
    sec secs seconds moment h day days week weeks things times talk box stage staging stg loc location address
    radio mission channel incident hand favor note update gimme lemme entrapped pinned ejected
""")
PEOPLE = word_set(
    "firefighters ffs personnel officer officers chief chiefs crew crews units bus command post"
)
LETTERS = {"e": "engine", "l": "ladder", "r": "rescue", "a": "ambulance", "t": "tanker"}
LETTERS |= {"bt": "brush truck", "br": "brush truck", "wt": "tanker"}
_LETTER = "|".join(LETTERS)
SHORTHAND = re.compile(
    rf"(?P<count>[1-9]) ?(?P<name>{_LETTER})\b(?![.'-]\w|/(?!\d[a-z])\w| [a-z]+ {STREET})|"
    rf"(?P<named>{_LETTER}) ?x ?"
    rf"(?P<times>[1-9])\b"
)
BEFORE_SHORTHAND = re.compile(r"(?:(?:need|send|req|\b\d ?[a-z]{1,2}|eng\w*)\W{1,3}|\d ?\+ ?|\d plus )$")
IN_A_WORD = re.compile(r"(?<=[\w'-])(?<!need)(?<!send)")
UNIT_NUMBER = re.compile(r"[ #-]{0,2}\d{1,4}\b")
NAMES_SOMETHING = re.compile(rf" (?:{STREET}(?!\.? ?\d)|(?:on )?(?!haz){INCIDENT})")
NAMES_A_STREET = re.compile(rf"(?: (?:creek|hill|run|house|ridge|hollow))? {STREET}(?!\.? ?\d| cloud)")
STANDS_ALONE = re.compile(rf"{ENDS}| {TALK}")
# After a name that is mostly only spoken of: "4 firefighters to", but not "4 firefighters trapped".
ASKED_FOR = re.compile(r" ?(?:$|[^\w '])| (?:and|plus|to|at|for|please|asap|now|go|x ?\d+|\d+)\b")
# A strike team spelled out after its name is no second five: "strike team (5 engines and a leader)".
ITS_FIVE = re.compile(r"(?:(?:[,:]| -| with)? \(?)(?:all |that'?s )?(?=(?:5|five) )")
ITS_LEADER = re.compile(
    r"(?:(?:,| and| plus| with| w/| [+&]) (?:an? |1 |one |the )?(?:(?:strike )?team )?leader)?\)?"
)
MEMBERS_FOLLOW = re.compile(
    r",? (?:consisting |made up |made )?of:? |(?P<weak> with |,? ?[-\u2014] )|: ?| ?\("
)
OTHER = re.compile(rf"(?: ?{_DASH} ?|, )other(?: ?{_DASH}[^,;\n]{{0,30}}|(?= ?(?:$|[,;\n])))")
PLUS = re.compile(r",? (?:and|plus|[+&n]) ")
# On a form, the number wanted stands after a listed name: "Engine, Fire (Pumper) 3".
NUMBER_BESIDE = re.compile(r" (\d\d?)(?= ?(?:$|[,;.\n])| (?:to|at|and)\b)")
AS_A_FORM_HAS_IT = re.compile(r"[A-Z][a-z]+, Fire (?=at|with)")  # unlike "truck, fire at"
# In "need 2 engines, ladder is on scene", the list has ended.
IS_TOLD_OF = re.compile(
    r" (?:(?:is|are|was|were)(?! (?:also )?(?:needed|requested|required|wanted))"
    r"|already|on scene|en ?route)\b"
)
ITS_INITIALS = re.compile(r" \((?![AB]LS)([A-Z])[A-Z]{2,4}\)")  # as typed: "Strike Team Leader (STKL)"
