"""When a unit says it will arrive: in so many minutes, or at a time of day."""

import re

from bot.language.numerals import DIGIT_WORD, NUMBER_WORD, number
from bot.language.tidying import any_of

_LONGEST_BARE_MINUTES = 240  # ETA 120 is two hours; ETA 930 is half past nine
_VAGUE_HOURS = {"an": 1, "couple": 2, "few": 3}

_ROUGHLY = r"about|approx\.?|approximately|around|roughly|under|less than|like|maybe|inside(?: of)?|within"
_ABOUT = rf"(?:(?:{_ROUGHLY}) |~ ?)?"
_ETA = r"(?:eta|e\.t\.a\.?|eat(?= \d))(?: is| of| to (?:staging|scene|you)| will be| should be)?[ :=-]{0,3}"
_THERE = any_of("(?:be )?there, arriv(?:e|ing|al), on scene, at staging")
_COUNT = rf"(?:\d{{1,3}}|{NUMBER_WORD})"
_RANGE = rf"(?:(?:\d\d?|(?!\w+ty-){NUMBER_WORD})(?: ?- ?| to | or ))?"  # the later end is the one to plan on
_MINUTES = rf"(?:[ -]?{any_of('min, mins, minutes?, mikes')}|(?<!\d{{3}})m\b)"
_HOURS = rf"(?: ?{any_of('hours?, hrs?')}|h(?![a-z]))"
_LEAD = rf"(?:{_ETA}(?:in )?|(?:{_THERE} )?in |figure |gps says )"
_TRAIL = r"(?: ?-?ish)?(?: out| away| eta(?!\W{0,3}\d))?"
_NO_MORE = r"(?: ?-?ish| plus|\+)?(?!\w|[:.]\d)"
# "T11. Two men. 40."
_LAST_OF_A_LIST = r"(?:^|(?<=[\w][.,] ))"

_DURATIONS = [
    rf"{_LEAD}?{_ABOUT}(?:(?P<hours>\d|an|one|two) )?(?:hours?|hrs?) and (?:a )?(?P<half>half){_TRAIL}",
    rf"{_LEAD}?{_ABOUT}(?P<hours>\d|{DIGIT_WORD}) (?:and a (?P<half>half)){_HOURS}{_TRAIL}",
    rf"{_LEAD}?{_ABOUT}(?:an? )?(?P<hours>couple|few)(?: of)?{_HOURS}{_TRAIL}",
    rf"{_LEAD}?{_ABOUT}(?:\d ?- ?)?(?P<hours>\d(?:\.\d\d?)?|an|{DIGIT_WORD})\+?{_HOURS}"
    rf"(?: ?(?:and )?(?P<minutes>\d\d?|{NUMBER_WORD})(?:{_MINUTES}|(?=$|[,.!])))?{_TRAIL}",
    rf"{_LEAD}?{_ABOUT}(?:an? )?(?P<quarters>three quarters|3/4|quarter)(?: of)?(?: an)? (?:hour|hr){_TRAIL}",
    rf"{_ETA}(?P<hours>0):(?P<minutes>[1-5]\d){_NO_MORE}",
    rf"{_LEAD}?{_ABOUT}(?:a )?(?P<half>half(?: an)? (?:hour|hr)){_TRAIL}",
    rf"{_LEAD}?{_ABOUT}{_RANGE}(?P<minutes>{_COUNT})(?: ?-?ish|\+)?{_MINUTES}{_TRAIL}",
    rf"{_LEAD}{_ABOUT}{_RANGE}(?!0\d\d)(?P<bare>{_COUNT}){_NO_MORE}",
    rf"{_ABOUT}(?P<minutes>\d\d?|{NUMBER_WORD})(?: ?-?ish)? (?:out(?! of| the)|away)\b",
    rf"(?:give (?:me|us)|(?:will )?need|(?:will )?take(?: us)?) {_ABOUT}(?P<minutes>\d\d|{NUMBER_WORD})"
    rf"{_MINUTES}? (?:to (?:get|be|make it) (?:\w+ )?(?:there|to you)|and we will be there)",
    rf"{_LAST_OF_A_LIST}(?P<minutes>[1-5][05])\W*$",
]
_CLOCK = (
    rf"(?:{_ETA}(?:(?:at|by) )?|{_THERE} (?:(?:at|by) )?){_ABOUT}"
    r"(?P<hour>[01]?\d|2[0-3])(?::?(?P<minute>[0-5]\d)|(?= ?[ap]\.?m))"
    rf"(?: ?(?P<meridiem>[ap])\.?m\b\.?|{_HOURS}|{_NO_MORE})"
)
_FORMS = [re.compile(form) for form in (*_DURATIONS, _CLOCK)]

ARRIVAL = "|".join(re.sub(r"\?P<\w+>", "?:", form) for form in (_CLOCK, *_DURATIONS))


def when(plain: str) -> int | tuple[int, int] | None:
    """Minutes from now, or an hour and minute, for a match of ARRIVAL. None if it is neither."""
    for form in _FORMS:
        if not (found := form.fullmatch(plain)):
            continue
        part = {name: value for name, value in found.groupdict().items() if value}
        if "hour" in part:
            hour = int(part["hour"])
            if "meridiem" in part:
                hour = hour % 12 + (12 if part["meridiem"] == "p" else 0)
            return hour, int(part.get("minute", 0))
        if "quarters" in part:
            return 15 if part["quarters"] == "quarter" else 45
        if "bare" not in part:
            hours = part.get("hours", "1" if plain.count(" and ") and "half" in part else "0")
            return _hours(hours) + (30 if "half" in part else number(part.get("minutes", "0")))
        if number(part["bare"]) <= _LONGEST_BARE_MINUTES:
            return number(part["bare"])
    return None


def _hours(plain: str) -> int:
    return round(60 * (_VAGUE_HOURS.get(plain) or (float(plain) if "." in plain else number(plain))))
