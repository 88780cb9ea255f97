"""Names for resources: the trade's everyday ones, and a plan's own."""

import re
from functools import lru_cache

from bot.language import near_spellings
from bot.language.tidying import fold, word_set

# A plan's own names come before these. Whether a resource can be sent, only the plan can say.
_EVERYDAY = {
    "engine": """
        pumper, eng, engn, engined, fire truck, fire engine, structure engine, structural engine, wagon,
        pumper truck
    """,
    "tanker": """
        tender, water tender, water tanker, water truck, water wagon, tank truck, tkr, tnkr, tndr, wt, tk
    """,
    "ladder": """
        lad, ldr, ladd, aerial, aerial ladder, ladder truck, truck, truck company, quint, stick,
        hook and ladder
    """,
    "tower": "platform, tower ladder, aerial platform, ladder tower, twr, bucket truck",
    "brush truck": """
        brush, bt, br, brush engine, woods truck, wildland engine, wildland unit, wildland truck, grass truck,
        grass rig, brush buggy, type 6, type six
    """,
    "ambulance": """
        amb, ambo, ambul, medic, ems unit, transport, transport unit, rescue unit, medical unit, med unit,
        ems, paramedic unit
    """,
    "hazmat team": "hazmat, hazardous materials team, hazardous materials unit, hm, haz mat response team",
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
    "dive team": "diver",
    "leader": "",
    "battalion chief": "bc, batt chief",
    "air and light unit": "air and light, air light, light and air",
}
# Short forms, and what dictation and autocorrect make of a word.
_SHORT = {"co": "company", "tm": "team", "tf": "taskforce", "h2o": "water", "wtr": "water"}
_SHORT |= dict.fromkeys(("trk", "truk", "trck", "tuck"), "truck") | dict.fromkeys(
    ("brsh", "brushed"), "brush"
)
_MISHEARD = {"latter": "ladder", "tinder": "tender", "tenor": "tender", "tinker": "tanker"}
_MISHEARD |= {"ariel": "aerial", "indian": "engine", "has": "haz", "matt": "mat", "bush": "brush"}
# Said alone, these are as often something else: a truck in a ditch, a kitchen on fire, the chief who signs.
MISHEARD = "?"
DOUBTFUL = word_set("""
    ? truck rescue brush tower platform squad boat leader chief battalionchief battchief bc wood kitchen foam
    mechanic transport stick wagon lad bt forestry breaker winch cascade marc diver atv utv helicopter chopper
    fueltruck gastanker fueltanker waterrescue diverescue roperescue techrescue technicalrescue trenchrescue
    airsupply watershuttle incidentcommander safetyofficer firetruck st wt tk br hm ems type6 typesix
    buckettruck
""")
_PIECE = re.compile(r"[a-z]+|\d+")


def singular(word: str) -> str:
    if word.endswith(("shes", "sses")):
        return word[:-2]
    return (
        word[:-3] + "y"
        if word.endswith("ies")
        else re.sub(r"(?<=\w[^s])(?<!^al)(?<!^bl)(?<!^em)'?s$", "", word)
    )


class Names:
    def __init__(self, own: tuple[str, ...]) -> None:
        everyday = {
            each.strip(): name for name, others in _EVERYDAY.items() for each in [name, *others.split(",")]
        }
        self._names: dict[str, str] = {}
        self._beginnings: set[str] = set()
        spelled: set[str] = set()
        for phrase, name in [*everyday.items(), *zip(own, own, strict=True)]:
            key = ""
            for word in _PIECE.findall(fold(phrase)):
                key += _SHORT.get(word, singular(word))
                self._beginnings.add(key)
                spelled |= {singular(word)} if len(word) > 4 else set()
            self._names[key] = name
        self._everyday = {"".join(each.split()): name for each, name in everyday.items()}
        self._spelled = tuple(sorted(spelled - DOUBTFUL | {"truck", "brush", "rescue", "team"}))

    def longest(self, words: list[str]) -> tuple[int, str, str]:
        """How many of these words are a name, the name as a plan would spell it, and its letters alone."""
        key, found = "", (0, "", "")
        for taken, word in enumerate(words, 1):
            if key and word in ("-", "/"):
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
            if key in self._names:
                is_misheard = taken == 1 and singular(words[0]) in _MISHEARD
                found = taken, self._names[key], MISHEARD if is_misheard else key
        return found

    def as_a_sort(self, name: str) -> str:
        """As it stands before "strike team"."""
        return self._everyday.get("".join(fold(name).split()), name)


@lru_cache(maxsize=8)
def names_with(own: tuple[str, ...]) -> Names:
    return Names(own)
