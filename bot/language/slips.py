"""Slips of the thumb in the words on which an answer or a report turns."""

from collections.abc import Iterator

from rapidfuzz import process
from rapidfuzz.distance import OSA

# Any one slip is forgiven in these, and two in the longest.
_LONG = """
    responding respond enroute affirmative negative unable available unavailable sending rolling leaving
    heading checking standby trying looking working getting calling asking committed service engine tanker
    tender minutes personnel staffing manpower driver coverage instead unless before staging staged arrived
    arriving assembled quarters returning channel received thanks appreciate mayday emergency trapped injured
    injury injuries accident crashed collision collapse collapsed rollover overturned unconscious unresponsive
    breathing bleeding ambulance seizure cardiac electrocuted entrapped entrapment wrecked missing chest
    transmission overheating overheated mechanical toning paging broke broken another possibly probably
    tonight tomorrow location station everyone everybody continue switch switching firefighter someone nobody
""".split()  # noqa: SIM905
# Most slips in a short word make another word. Two letters swapped, a vowel lost or the last doubled do not.
_SHORT = """
    yes no not our way the can cant send sent take have need hold wait know check cover crew help hurt only
    maybe might sorry going coming ready down shop call fire hour hours back home here there scene stage move
    moved moving left road with that this just give find pass sure tied busy until after when tire flat truck
    pump start stuck pain crash wreck dead make will leave route copy house park change radio short staff
""".split()  # noqa: SIM905
# These are words in their own right.
_WORDS = """
    accidental affirmation appreciated appreciative arrive assemble blending bloke brake breaching breeding
    broker brooke buys cabling calming cashed cheat chess choking chucking clashed committee continued crashes
    crest crushed dad diver drier drive driven electrocute fir gutting healing hearing heating her herding
    hose injure insured leading leaking leaning leaping leasing locking looming looping looting massing
    mechanically messing minute ned negatively ont overhearing overreacted pacing pan paving paying pin
    possible probable quarter receive receiver rescinding resounding respondent rod sanding seeding sensing
    serviced snitch spending stag staked staking stared staring stated stating stayed staying stitch stuffing
    taker talker tank tanked tanner tapped ted tended thank thee think three tide tier tinder tinker toting
    towing toying tripped tuning tying unavoidable usable wat wit wording wrecker
""".split()  # noqa: SIM905
_KNOWN = frozenset((*_LONG, *_SHORT, *_WORDS))
_SHORTEST = 5
_TAKES_TWO = 10  # letters


def _slips(word: str) -> Iterator[str]:
    yield word + word[-1]
    for at in range(1, len(word)):
        yield word[: at - 1] + word[at] + word[at - 1] + word[at + 1 :]
        if word[at] in "aeiou":
            yield word[:at] + word[at + 1 :]


_MEANT = {slip: word for word in reversed(_SHORT) for slip in _slips(word) if len(slip) > 2}


def mended(word: str) -> str:
    """The word that was meant, or else the word as it is."""
    if word in _KNOWN or (len(word) >= _SHORTEST and word.removesuffix("s") in _KNOWN):
        return word
    if word in _MEANT:
        return _MEANT[word]
    if word.endswith("in") and word + "g" in _KNOWN:
        return word + "g"
    if len(word) < _SHORTEST:
        return word
    near = process.extractOne(word, _LONG, scorer=OSA.distance, score_cutoff=1 + (len(word) >= _TAKES_TWO))
    return near[0] if near and near[0][0] == word[0] else word
