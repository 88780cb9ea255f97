"""Names for resources: the trade's everyday ones, and a plan's own."""

import re
from functools import lru_cache
from itertools import accumulate

from bot.language import near_spellings
from bot.language.tidying import LONG_DASH, fold, word_set

# A plan's own names come before these. Whether a resource can be sent, only the plan can say.
_EVERYDAY = {
    "engine": """
        pumper, eng, engn, engined, fire truck, fire engine, structure engine, structural engine, wagon,
        pumper truck
    """,
    "tanker": """
        tender, water tender, water tanker, water truck, water wagon, tank truck, tkr, tnkr, tndr, wt, tk,
        water hauler, truck of water, truck with water, tanker of water, water tank truck
    """,
    "ladder": """
        lad, ldr, ladd, aerial, aerial ladder, ladder truck, truck, truck company, quint, stick,
        hook and ladder, letter truck, area ladder, aerial truck, aerial device
    """,
    "tower": "platform, tower ladder, aerial platform, ladder tower, twr, bucket truck",
    "brush truck": """
        brush, bt, br, brush engine, woods truck, wildland engine, wildland unit, wildland truck, grass truck,
        grass rig, brush buggy, rush truck, type 6, type six
    """,
    "ambulance": """
        amb, ambo, ambul, medic, med, ems unit, transport, transport unit, rescue unit, medical unit,
        med unit,
        ems, paramedic unit, transport ambulance, rescue ambulance, ems ambulance, medic ambulance
    """,
    "hazmat team": """
        hazmat, hazardous materials team, hazardous materials unit, hm, haz mat response team, hazard mat
    """,
    "strike team": "s/t",
    "engine strike team": "s/t engine",
    "strike team leader": "stl",
    "task force": "",
    "rescue": "resc, rsq",
    "heavy rescue": "",
    "rescue team": "rescue crew",
    "squad": "",
    "boat": "",
    "dozer": "bulldozer, tractor plow",
    "helicopter": "helo, chopper",
    "hand crew": "",
    "dive team": "diver, dive rescue team, dive unit",
    "leader": "",
    "battalion chief": "bc, batt chief",
    "air and light unit": """
        air and light, air light, light and air, mobile air, air trailer, air wagon,
        scba refill unit, breathing air unit
    """,
}
# Short forms, and what dictation and autocorrect make of a word.
_SHORT = {"co": "company", "tm": "team", "tf": "taskforce", "h2o": "water", "wtr": "water"}
_SHORT |= dict.fromkeys(("trk", "truk", "trck", "tuck"), "truck") | dict.fromkeys(
    ("brsh", "brushed"), "brush"
)
_MISHEARD = {
    "latter": "ladder",
    "ladded": "ladder",
    "tinder": "tender",
    "tenor": "tender",
    "tinker": "tanker",
}
_MISHEARD |= {
    "ariel": "aerial",
    "indian": "engine",
    "injun": "engine",
    "tankard": "tanker",
    "has": "haz",
    "matt": "mat",
    "bush": "brush",
}
# Said alone, these are as often something else: a truck in a ditch, a kitchen on fire, the chief who signs.
MISHEARD = "?"
DOUBTFUL = word_set("""
    ? truck rescue brush tower platform squad boat leader chief battalionchief battchief bc wood kitchen foam
    mechanic transport stick wagon lad bt forestry breaker winch cascade marc diver atv utv helicopter chopper
    fueltruck gastanker fueltanker waterrescue diverescue roperescue techrescue technicalrescue trenchrescue
    airsupply watershuttle incidentcommander safetyofficer firetruck st wt tk br hm ems type6 typesix
    buckettruck med atf
""")
# Names that end so are spoken of far more often than they are asked for: "2 firefighters out front".
_COMMON = re.compile(
    r"(?:fighter|\bff|paramedic|emt|driver|operator|dispatcher|officer|inspector|investigator|technician"
    r"|commander|manager|liaison|specialist|representative|radio|^bus|^automobile|pick ?up(?: truck)?"
    r"|police|enforcement|deputy|deputies|trooper|security|food|meal|\btent|\bcot"
    r"|(?:drinking|bottled) water)$"
)
_PIECE = re.compile(r"[a-z]+|\d+")
_PARTS = re.compile(r'[,()"]| ?- |- ?(?=\s)')  # of a name as a form lists it: "Truck, Brush"
_MARKS = (",", "(", ")", '"', ":", LONG_DASH)
_AFTER_A_NAME = word_set("x type and plus")
_LEADS_ON = word_set("to for at with please asap now go")
LONGEST = 20  # words and marks


@lru_cache(maxsize=4096)
def singular(word: str) -> str:
    if word.endswith(("shes", "sses")):
        return word[:-2]
    return (
        word[:-3] + "y"
        if word.endswith("ies")
        else re.sub(r"(?<=\w[^s])(?<!^al)(?<!^bl)(?<!^em)'?s$", "", word)
    )


def is_common(name: str) -> bool:
    return bool(_COMMON.search(fold(name)))


def _words(phrase: str) -> list[str]:
    return [_SHORT.get(word, singular(word)) for word in _PIECE.findall(fold(phrase).replace("&", " and "))]


class Names:
    """Each name is known by its letters alone. A plan's own may also be turned round: "Tender, Water"."""

    def __init__(self, own: tuple[str, ...]) -> None:
        everyday = {
            each.strip(): name for name, others in _EVERYDAY.items() for each in [name, *others.split(",")]
        }
        self._names: dict[str, str] = {}
        self._beginnings: set[str] = set()
        self._turned: dict[str, tuple[str, str]] = {}  # the letters before its mark, and those of the name
        self._listed: set[str] = set()  # names that hold marks of their own
        spelled: set[str] = set()
        # Of two that read alike, such as "Ambulance Task Force" and "ambulance TF", the first stands.
        for phrase, name in [*everyday.items(), *((name, name) for name in reversed(own))]:
            self._names[key := self._begin(_words(phrase))] = name
            if _PARTS.search(phrase):
                self._listed.add(key)
            elif not is_common(phrase):
                spelled |= {singular(word) for word in _PIECE.findall(fold(phrase)) if len(word) > 4}
        for name in own:
            self._turn(name)
        self._everyday = {"".join(each.split()): name for each, name in everyday.items()}
        self._spelled = tuple(sorted(spelled - DOUBTFUL | {"truck", "brush", "rescue", "team"}))

    def _begin(self, words: list[str]) -> str:
        self._beginnings.update(accumulate(words))
        return "".join(words)

    def _turn(self, name: str) -> None:
        words, (first, *others) = _words(name), _PARTS.split(name)
        if others:  # "Fire Fighter - Structural" is a structural firefighter
            self._names.setdefault(self._begin(_words(" ".join([*others, first]))), name)
        for at in () if others else range(1, len(words)):
            if (key := self._begin(words[at:] + words[:at])) not in self._names:
                self._turned[key] = "".join(words[at:]), "".join(words)

    def longest(self, words: list[str], in_a_list: bool = False) -> tuple[int, str, str]:
        """How many of these words are a name, the name as a plan would spell it, and its letters alone."""
        key, found = "", (0, "", "")
        marks: dict[str, str] = {}  # each under the letters before it
        for taken, word in enumerate(words, 1):
            if key and word in ("-", "/", *_MARKS):
                marks.setdefault(key, word)
                continue
            if word == "st" and not key:  # only S/T is a strike team
                break
            word = "and" if word == "&" else word if word in _MISHEARD else singular(word)
            word = _SHORT.get(word) or _MISHEARD.get(word, word)
            key += (
                word
                if key + word in self._beginnings or len(word) < 4
                else near_spellings.meant(word, self._spelled)
            )
            if key not in self._beginnings:
                break
            if meant := self._meant(key, marks, "".join(words[taken : taken + 1]), in_a_list):
                is_misheard = taken == 1 and singular(words[0]) in _MISHEARD
                found = taken, self._names[meant], MISHEARD if is_misheard else meant
        taken = found[0]
        while words[:taken].count("(") > words[:taken].count(")") and words[taken:][:1] in ([")"], ['"']):
            taken += 1
        return taken, found[1], found[2]

    def _meant(self, key: str, marks: dict[str, str], following: str, in_a_list: bool) -> str:
        """Tells the name "Truck, Brush" from "a truck, brush fire" and from "engine, truck, brush"."""
        head, meant = self._turned.get(key, ("", key))
        is_listed, is_a_fire = key in self._listed, key.endswith("fire")
        if meant not in self._names or (head and marks.get(head, "/") == "/"):
            return ""
        if not (head or is_listed):
            return "" if any(mark in _MARKS for mark in marks.values()) else key
        if is_a_fire and not marks:
            return ""
        commas = [before for before, mark in marks.items() if mark == ","]
        are_two = any(each in self._names and key[len(each) :] in self._names for each in commas)
        ends = (
            not following.isalpha()
            or following in _AFTER_A_NAME
            or (following in _LEADS_ON and not (is_a_fire and following in ("at", "with")))
        )
        if (are_two and (head or in_a_list)) or not (ends or (is_listed and not commas)):
            return ""
        return meant

    def as_a_sort(self, name: str) -> str:
        """As it stands before "strike team"."""
        return self._everyday.get("".join(fold(name).split()), name)


@lru_cache(maxsize=8)
def names_with(own: tuple[str, ...]) -> Names:
    return Names(own)
