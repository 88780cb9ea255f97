"""What a street address looks like, so that its numbers are not taken for something else."""

SUFFIXES = {
    "av": "Avenue",
    "ave": "Avenue",
    "blvd": "Boulevard",
    "cir": "Circle",
    "ct": "Court",
    "dr": "Drive",
    "hwy": "Highway",
    "ln": "Lane",
    "pkwy": "Parkway",
    "pl": "Place",
    "rd": "Road",
    "sq": "Square",
    "st": "Street",
    "ter": "Terrace",
    "tpke": "Turnpike",
    "trl": "Trail",
    "way": "Way",
}

_SUFFIX = "|".join([*SUFFIXES, *SUFFIXES.values()])
JOINING_WORD = r"(?i:and|at|behind|by|from|in|near|of|off|on|to)\b"
_NAME = rf"(?!{JOINING_WORD})(?:[a-z][a-z']{{0,19}}\.?|\d{{1,3}}(?:st|nd|rd|th))"

# What follows a house number: "N Oak St".
STREET = rf"(?i:(?:{_NAME}[ ]){{1,4}}(?:{_SUFFIX})\b)"
# What goes before a highway's number.
ROUTE = r"(?i:i|us|sr|cr|fm|rt|rte|route|hwy|highway|interstate)"
# What a number counts, when it is a distance or a size.
MEASURE = r"(?i:mi|miles?|ft|feet|yds?|yards?|meters?|km|acres?|blocks?)\b"
