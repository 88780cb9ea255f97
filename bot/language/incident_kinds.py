"""Whether an incident, as somebody put it, is of the type for which a card is kept."""

import re

from bot.language.tidying import any_of

_KINDS = [
    re.compile(rf"\b{any_of(words)}")
    for words in (
        """structur(?:e|al)s?, buildings?, bldg, house, housefire, home, dwelling, residen(?:ce|tial), barn,
        shed, garage, apartments?, apt, commercial, warehouse, school, church, store, hotel, motel, trailer,
        kitchen, attic, chimney, basement, high[ -]?rise, industrial, factory""",
        "brush, brushfire, grass, woods, forest, wildland, wildfire, vegetation, field, prairie, marsh, muck",
        """ems, medical, ambulance, life safety, mci, mass casualty, patients?, injur(?:y|ies|ed), shooting,
        shooter, crash, wreck, accident, collision, rollover, mva, mvc, pile-?up""",
        "extrication, entrapment, pin-?in, crash, wreck, accident, collision, rollover, mva, mvc",
        "haz-?mat, hazardous, spill, leak, chemical",
        "water(?! supply| tender), swiftwater, dive, divers?, drowning, flood(?:ing)?, ice, boat",
        "technical, trt, trench, collapse, confined, rope, angle",
        "(?:vehicle|car|truck|auto|bus) fire",
        "aircraft, airport, plane, helicopter, arff",
    )
]
_SAYS_LITTLE = {"fire", "fires", "box", "alarm", "card", "rescue", "incident", "and", "or", "of", "the", "a"}


def is_of_type(incident: str, kept_for: str) -> bool:
    """A barn fire is a structure fire. A type of a department's own is matched by its words."""
    said, kept = incident.casefold(), kept_for.casefold()
    if kinds := [kind for kind in _KINDS if kind.search(kept)]:
        return any(kind.search(said) for kind in kinds)
    telling = set(re.findall(r"\w+", kept))
    return bool((telling - _SAYS_LITTLE or telling & {"fire", "rescue"}) & set(re.findall(r"\w+", said)))
