"""What a word can be in the name of a place. Any word that is not listed here may be part of a name."""

import re
from enum import Enum, auto
from functools import lru_cache

from bot.language.numerals import NUMBER_WORD
from bot.language.tidying import word_set
from bot.language.vocabulary import COURTESY, INCIDENT, LANDMARK, POINT, RANK, STREET, TALK


class Kind(Enum):
    POINT = auto()
    STREET = auto()
    LANDMARK = auto()
    NUMBER = auto()
    NAME = auto()
    PART = auto()  # a direction, or a part of an address
    LINK = auto()  # it joins the parts of a place
    THING = auto()  # it may stand in a place, but names none
    INCIDENT = auto()
    TALK = auto()


PREPOSITIONS = word_set(
    "at @ on in near to toward towards into off behind by across between past along beside outside"
)
_LINKS = PREPOSITIONS | word_set("the of and & / + x from next over out just")
# A number after these belongs to the place, whatever follows it.
NUMBERED = word_set("""
    apt apartment unit suite ste bldg building lot room rm floor gate exit mm mp marker mile station sta pier
    dock hangar terminal runway i us sr cr fm hwy highway route rt rte interstate rr box lvl
""")
_PARTS = NUMBERED - {"i", "us", "building", "floor", "apartment", "unit", "room", "box"} | word_set("""
    north south east west northeast northwest southeast southwest n s e w ne nw se sw nb sb eb wb northbound
    southbound eastbound westbound side end rear front back block blk cross miles mi blocks
""")
MEASURES = word_set("""
    acre acres ac story stories storey sty alarm alarms gal gallon gallons ft feet foot sq lb lbs min mins
    minute minutes hour hours hr hrs percent mph
""")
_THINGS = MEASURES | word_set("""
    house houses home homes structure structures building buildings residence dwelling sfd residential
    commercial industrial apartment townhouse townhome condo duplex mobile trailer dbl double single wide
    family barn shed warehouse business restaurant strip rise hi roof attic basement kitchen chimney cockloft
    floor floors flr room rooms wall walls window windows door balcony stairs stairwell unit brush grass woods
    hay mulch trash dumpster debris pile tire tires pallet pallets tree trees pasture muck vegetation car cars
    vehicle vehicles veh auto truck trucks semi bus van rv boat train plane aircraft tanker tankers tractor
    motorcycle engine engines tender tenders ladder ladders ambulance ambulances rescue rescues rig log box co
    gas fuel diesel propane lp oil chemical chemicals chlorine ammonia acid oxygen battery batteries lithium
    tank tanks drum drums cylinder cylinders power electrical wire wires line lines pole transformer solar
    water hydrant hydrants supply wind winds ground air big large small huge major heavy light good bad full
    multi multiple several whole entire second third 2nd 3rd first 1st one head area thing job cover coverage
    backfill standby relief rehab shuttle morning afternoon evening night day real emergency mutual aid county
    level ahead almost always anyway around barely better bit bump busy certainly close completely couple
    definitely drop early easy else enough event ever far few fine finally free fresh further gonna gotta
    great half hard heck hell honestly hook kick kind knock last late least less let let's likely long means
    mind most much nasty nearly nice often once order otherwise own plan pretty probably quite rather reason
    rest seriously sooner sort stand step stuff such sure throw top total totally trouble try turn
    unfortunately upon wait wanna whether wow y'all extra additional addl rally note notes details detail info
    why safety
""")
_TALK = word_set("""
    a an or with w/ for per as about approx so then also plus all any some more both each every our his her
    their its us him we've we'd i've i'd they're there's that's what's will can may must am get give go goes
    come came gone lost lose make take took keep hold see saw know think call contact report respond meet ask
    stay watch avoid enter approach help assist assistance backup manpower resources units crews crew
    personnel now asap stat hurry quick quickly fast urgent immediately right pronto emergent priority code
    hot cold today tonight yesterday ok okay yes yeah yep hi hey hello yo sorry um uh uhh lol omg god damn
    shit man guys everybody everyone everything anybody anyone anything somebody someone something nothing
    whatever possible possibly poss unk really only even well fully partially inside under through thru down
    up away ppl person persons kid kids child children baby occupant occupants resident residents patient
    patients pt pts victim victims worker workers driver male female elderly firefighters ff ffs mayday hurt
    dead stuck caught blew blown fell broke ran hit struck vs versus flames flame exposure exposures threat
    danger hazard hazards caution careful live unstable critical defensive offensive ops cmd command ic eta
    low dry empty short worse ablaze afire alight req reqs request advise due after before while without ready
    available avail than which these those same other another lots plenty response time number monday tuesday
    wednesday thursday friday saturday sunday noon midnight since till non-emergency scene service sent
    question pull put start roll instead comma period
""")
_FORMS = [
    (Kind.POINT, rf".*{POINT}.*"),
    (Kind.TALK, r"\d\d?-0\d\d|\d\d-\d{4,}|(?:e|bc|bat)-?\d{1,3}"),  # a box, a mission, a unit
    (Kind.NUMBER, rf"\d[\d,]*[a-z]?(?:-\w+)?|{NUMBER_WORD}|hundred|thousand"),
    (Kind.STREET, rf"{STREET}|(?:i|us|sr|cr|fm|hwy|rte?|mm)-?\d{{1,4}}\w?"),
    (Kind.INCIDENT, INCIDENT),
    (Kind.LANDMARK, LANDMARK),
    (Kind.TALK, f"{TALK}|{COURTESY}|{RANK}"),
]
_PATTERNS = [(kind, re.compile(form)) for kind, form in _FORMS]
_LISTS = [(Kind.LINK, _LINKS), (Kind.PART, _PARTS), (Kind.TALK, _TALK), (Kind.THING, _THINGS - {"one"})]
_A_VERB = re.compile(r"\w{2,}[^e]ed|\w{3,}(?<!spr)(?<!land)(?<!load)(?<!nurs)(?<!pack)(?<!shopp)ing")


@lru_cache(maxsize=4096)
def kind_of(word: str) -> Kind:
    """Of a folded word, taken alone."""
    listed = next((kind for kind, words in _LISTS if word in words), None)
    return listed or next((kind for kind, pattern in _PATTERNS if pattern.fullmatch(word)), Kind.NAME)


def looks_like_a_verb(word: str) -> bool:
    return kind_of(word) is Kind.NAME and bool(_A_VERB.fullmatch(word))
