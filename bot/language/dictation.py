"""What a speech recogniser or a keypad gives, put as a person would have typed it for the reader."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from text_to_num import alpha2digit

from bot.language.boxes import bare
from bot.language.emergencies import is_emergency
from bot.language.numerals import NUMBER_WORD, number
from bot.language.places.streets import ROUTE, STREET, SUFFIXES
from bot.language.second_thoughts import SLIP, as_corrected
from bot.language.speech import LETTERS
from bot.language.vocabulary import INCIDENT, RANK

_KEYPAD = str.maketrans("abcdefghijklmnopqrstuvwxyz", "22233344455566677778889999")
_SOUNDS = {
    **dict.fromkeys(("oh", "o", "owe"), "0"),
    "won": "1",
    "to": "2",
    "too": "2",
    "tree": "3",
    "free": "3",
    "for": "4",
    "fore": "4",
    "ate": "8",
    "niner": "9",
    "hundred": "00",
    "thousand": "000",
    "be": "b",
    "bee": "b",
    "see": "c",
    "sea": "c",
    **{name.lower(): name[0].lower() for name in LETTERS},
    **dict.fromkeys(("dash", "hyphen", "minus", "tack", "slash", "point"), "-"),
}
_WEAK = ("to", "for", "a", "be", "see")  # more often themselves than the end of a box number
_REPEATS = {"double": 2, "triple": 3}
_MOST_PIECES = 9

_LABEL = re.compile(
    r"(?i)\b(?:box(?:es|ed)?|bocks|bucks|books|fox|vox|locks)\b(?:\W+(?:alarm|card|number|is)\b)*"
)
_PIECE = re.compile(rf"(?i)[\s.,:/#$]*({NUMBER_WORD}|\d+|[a-z]+|-)")
_SUFFIX = "|".join(SUFFIXES.values())
# A pause becomes a full stop wherever it falls, and the reader would take that for the end of a clause.
_STRAY_STOP = re.compile(
    rf"(?i)(?:\b(?:at|on|and|the|of|near|need|is|north|south|east|west|{ROUTE})[.,]"
    rf"|(?<![\w-])\d+[.,](?= {STREET})|(?<=\bat ){NUMBER_WORD}[.,](?= {STREET})"
    rf"|\b(?:barn|house|brush|structure|building|grass|woods|vehicle|car)[.,](?= fire\b)"
    rf"|\w[.,](?= (?:{_SUFFIX})\b))(?= )"
)
_SAID = rf"(?:{NUMBER_WORD}|oh\b|hundred\b|thousand\b)"
_RUN = rf"{NUMBER_WORD}(?:[ -](?:and )?{_SAID})*"
_NUMBERS_A_PLACE = re.compile(
    rf"(?i)(?:(?<=\bat )|(?<=^)|(?<=[.,;] )|(?<=\bis )|(?<=it's )|(?<=\bfire ))(?P<house>{_RUN})(?= {STREET})"
    rf"|\b(?P<route>{ROUTE} |(?:state|county) road |mile marker |exit )(?P<way>{_RUN})"
)
# A recogniser may write a house number as digits apart, a time of day or an amount.
_BROKEN_HOUSE = re.compile(
    rf"(?i)(?:(?<=\bat )|(?<=\bis )|(?<=\bfire ))(?:\d(?: \d){{2,4}}|\d\d?:\d\d|\d\d?,\d{{3}})(?= {STREET})"
)
_BOX_AS_A_TIME = re.compile(r"(?i)(?<=\bbox )(\d\d?):(?=\d\d\b)")
_HESITATION = re.compile(r" [Uu](?:h+|m+)\b(?!-),?")
_A_COUNT = re.compile(
    r"(?i)(?:^|(?<=[.,;] )|(?<!\ba )(?<!\bno )(?<!\bthe )"
    r"\b(?P<lead>(?:get|have|need|want|send|me|us|and|plus) ))"
    r"(?P<count>too?|fore?|tree|ate)(?= (?:more )?(?:(?:brush|water|ladder|fire) )?"
    r"(?:engine|pumper|tanker|tender|truck|ladder|aerial|ambulance|medic|rescue|squad|boat)s\b)"
)
_HELLO = r"(?:yeah|yes|hi|hey|hello|uh|um|ok|okay|dispatch|good (?:morning|afternoon|evening))\b\W*"
_GREETING = re.compile(
    rf"(?i)^(?:{_HELLO})*(?:this is|it's) (?:(?!(?:an?|the|not|for)\b)[\w']+ ){{0,3}}?"
    r"(?:command|calling|(?:battalion|chief) \d+(?=[.,]| (?:i|we)\b)"
    r"|chief(?: (?!i\b|we\b)[a-z']+)?(?=[.,]| (?:i|we)\b))"
    r"\b[.,]? (?=\w)|^(?:(?:hi|hey|hello|uh|um|good (?:morning|afternoon|evening))\b[.,]? )+(?=\w)"
)
_NAME = r"(?:(?-i:[A-Z])[\w']+|\d{1,3}|station|battalion|county|fire|rescue|department|command)"
_WHO_IS_CALLING = re.compile(
    rf"(?i)^(?:{_HELLO})*(?:(?:this is|it's) {RANK}(?: {_NAME}){{1,2}}? (?:with|from|of)(?: {_NAME}){{1,4}}?"
    rf"|(?:this is|it's) {RANK}(?: {_NAME}){{1,2}}?|(?:{_NAME} ){{1,3}}to dispatch"
    rf"|this is (?:the (?:fire )?{RANK}|(?:{_NAME} ){{1,3}}(?:county|fire rescue|fire department))"
    rf"|(?<=dispatch )from(?: {_NAME}){{1,3}}?)(?:[.,] | (?=(?:i|we|box|requesting)\b))(?=\w)"
)
_NO_NAME = re.compile(rf"(?i)\b(?:(?!fire\b){INCIDENT}|drill|test|exercise|cancel|disregard)")
_SIGN_OFF = re.compile(
    r"(?i)(?:[.,]? (?:(?:ok|okay),? )?(?:thanks|thank you|(?:good)?bye)|[.,] over(?: and out)?){1,3}\W*$"
)
_OUR_CHANNEL = re.compile(
    r"(?i)[.,]? ?\b(?:and )?(?P<denied>(?:\w+n't|not|never|nobody|no one|stop) (?:\w+ )?)?"
    r"(?:(?:we|i)(?:'re|'m| are| am|'ll be| will be) |(?:have|put) (?:them|everyone|units) )?"
    r"(?:(?:(?:operat(?:e|ing)|working|come up|respond) )?on|switch(?:ing)? to|us(?:e|ing)) "
    r"(?:channel )?(?P<name>(?:tac[k]?|ops|fire ?ground) )?(?(name)|(?<=channel ))"
    rf"(?P<number>\d+|{NUMBER_WORD})\b(?![.-]\d| {STREET})"
    r"(?P<more>(?= (?!alpha|bravo|north|south|east|west)[a-z]{2}))?"
)
_NAMES_THE_CHIEF = re.compile(r"(?i:(?:authorized by |the )?chief,? (?:is )?)((?:[A-Z][\w'-]+ ?){1,2})\W*")
_WANTS_A_PERSON = re.compile(
    r"(?i)\W*(?:(?:get|give|connect|transfer|put) me (?:through )?(?:to )?|(?:i (?:want|need) )?(?:to )?"
    r"(?:(?:talk|speak) (?:to|with) )?)(?:the |a )?"
    r"(?:dispatch(?:er)?|operator|person|human|some(?:one|body)|agent|representative|help|zero|0)(?:\W+please)?\W*"
)


def as_typed(speech: str, boxes: Sequence[str] = ()) -> str:
    """`boxes` are those that the speaker may ask for, and so is likely to have said."""
    if found := _NAMES_THE_CHIEF.fullmatch(speech):
        return f"chief: {found[1]}"
    if re.fullmatch(r"(?i)\W*cancel\W*", speech):  # by text that is the carrier's word
        return "disregard"
    text = _without_manners(_HESITATION.sub("", " ".join(speech.split())))
    text = _with_boxes(_BOX_AS_A_TIME.sub(r"\1-", text), boxes)
    text = _A_COUNT.sub(lambda found: (found["lead"] or "") + _SOUNDS[found["count"].lower()], text)
    text = _OUR_CHANNEL.sub(_channel, text).removeprefix("; ")
    text = _STRAY_STOP.sub(lambda found: found[0][:-1], text)
    text = _BROKEN_HOUSE.sub(lambda found: re.sub(r"\D", "", found[0]), as_corrected(text))
    return _NUMBERS_A_PLACE.sub(
        lambda found: (found["route"] or "") + _figures(found["house"] or found["way"]), text
    )


def _without_manners(text: str) -> str:
    """Who is calling is known by the number, and would only crowd the page."""
    who = _WHO_IS_CALLING.match(text)
    is_only_a_name = who and not (_NO_NAME.search(who[0]) or is_emergency(who[0]))
    text = text[who.end() :] if who and is_only_a_name else _GREETING.sub("", text)
    rest = _SIGN_OFF.sub("", text)
    return rest if rest.count(" ") > 2 else text


def wants_a_person(speech: str) -> bool:
    return bool(_WANTS_A_PERSON.fullmatch(speech))


def keyed_boxes(keys: str, boxes: Sequence[str]) -> list[str]:
    """Those that some keys may mean. Star is a dash, and a letter is the key that bears it, or left out."""
    typed = keys.replace("*", "-")
    spellings = (
        lambda box: box == typed,
        lambda box: box.lower().translate(_KEYPAD) == typed,
        lambda box: "-" in typed and _unpadded(box) == _unpadded(typed),
        lambda box: bare(box).translate(_KEYPAD) == bare(typed),
        lambda box: re.sub(r"\D", "", box).lstrip("0") == bare(typed).lstrip("0") != "",
    )
    return next(filter(None, ([box for box in dict.fromkeys(boxes) if fits(box)] for fits in spellings)), [])


def _channel(found: re.Match[str]) -> str:
    if found["denied"]:
        return found[0]
    name = (found["name"] or "").upper().replace("TACK", "TAC")
    figures = found["number"] if found["number"].isdecimal() else _figures(found["number"])
    return f"; channel: {name}{figures}{'' if found['more'] is None else ';'}"


def _unpadded(box: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", box).casefold()


def _with_boxes(text: str, boxes: Sequence[str]) -> str:
    """A box that is said straight after taking one back stands in its place."""
    text = _with_box(text, boxes)
    if slip := re.search(rf"\bBox \S+{SLIP}(?i:box )?", text):
        again = _with_box(f"box {text[slip.end() :]}", boxes)
        if again.startswith("Box") and not re.match(rf"Box \S+ {STREET}", again):
            return text[: slip.start()] + again
    return text


def _with_box(text: str, boxes: Sequence[str]) -> str:
    """The longest run of words after "box", or at the very start, that spells exactly one of them."""
    for label in [*_LABEL.finditer(text), None]:
        start, end = label.span() if label else (0, 0)
        for spelled, stop, last in reversed(list(_spellings(text, end))):
            fitting = [box for box in boxes if spelled.casefold() == box.casefold()] or [
                box
                for box in boxes
                if bare(box) == bare(spelled) or ("-" in spelled and _unpadded(box) == _unpadded(spelled))
            ]
            rest = text[stop:].lstrip(" .,")
            runs_on = last in _WEAK and rest and "0" not in spelled[-2:-1] and spelled[-2:-1] != "-"
            is_an_address = not label and rest and ("-" not in spelled or re.match(STREET, rest))
            if len(fitting) == 1 and not (runs_on or is_an_address):
                return f"{text[:start]}Box {fitting[0]}{', ' if rest else ''}{rest}"
    return text


def _spellings(text: str, at: int) -> Iterator[tuple[str, int, str]]:
    """Each longer reading of the words from here as a box number: with where it ends, and its last word."""
    pieces: list[tuple[str, ...]] = []
    times = 1
    while len(pieces) < _MOST_PIECES and (found := _PIECE.match(text, at)):
        word, at = found[1].lower(), found.end()
        if word in _REPEATS:
            times = _REPEATS[word]
            continue
        if re.fullmatch(NUMBER_WORD, word):
            sounds: tuple[str, ...] = (str(number(word)),)
        elif word in ("hundred", "thousand"):  # five hundred, or five hundred one
            if sum(len(each) > 1 for each in pieces) == 2:  # each multiplies the readings
                return
            sounds = tuple(_SOUNDS[word][:zeros] for zeros in range(len(_SOUNDS[word]) + 1))
        elif word in _SOUNDS or word.isdecimal() or len(word) == 1:
            sounds = (_SOUNDS.get(word, word),)
        else:
            return
        pieces.append(tuple(sound * times for sound in sounds))
        times = 1
        if sounds != ("-",):
            yield from (("".join(each), at, word) for each in product(*pieces))


def _figures(said: str) -> str:
    """Of "fourteen fifty", "one two three", "nine oh five" or "sixty two hundred"."""
    if re.search("(?i)hundred|thousand", said):
        whole = alpha2digit(said.lower(), "en", threshold=0)
        return whole if whole.isdecimal() else said
    return "".join("0" if word == "oh" else str(number(word)) for word in re.findall(_SAID, said.lower()))
