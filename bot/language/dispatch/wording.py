"""A page's place, channel and notes, as they should read to an agency that never saw that dispatch system."""

import re
from collections import defaultdict

from bot.language.dispatch import call_types, shapes
from bot.language.dispatch.cells import Cell
from bot.language.dispatch.glossary import Glossary
from bot.language.privacy import REMOVED
from bot.language.vocabulary import PHONE

_MOST_NOTES, _LONGEST = 120, 200  # characters of notes, and of an address
_BETWEEN = re.compile(r"(?i) ?(?:/+|&|,|\band\b|<>| - ) ?")
_STATE_AND_ZIP = re.compile(r",? (?:(?<=, )[A-Z]{2}|(?:[A-Z]{2} )?(?<!\d )\d{5}(?:-\d{4})?)(?:, USA?)?$")
_TOWN_CODE = re.compile(r"(?:, ?| - )(?P<code>[A-Z]{2,4})$|(?<= )(?P<bare>[A-Z]{3,4})$")
_SUMMONS = re.compile(r"(?i)\b(?:dispatched to|you have been|respond(?: (?:to|on))?$)")
_NO_STREET = re.compile(rf"{shapes.NOTHING.pattern}|dead ?end|cul[ -]de[ -]sac|end")
_NEAR = re.compile(r"(?i)^(?:near|between) ")
_AT_A_PLACE = re.compile(r" ?: ?@|: ")
_MACHINERY = re.compile(
    r"(?i)(?:\b(?:call ?back|cbn?|phone|ph|tel)(?: number| is| at)*[ :#]*)?"
    rf"(?:{re.escape(REMOVED)}|{PHONE})|\[[^\]]*\]|<[^>]*>"
    r"|\b(?:proqa|e911|wph\d|wireless|ani/ali|class of service|rapidsos)\b[^.;]*"
    r"|\b(?!\d+(?:st|nd|rd|th|ft|x\d+|gal|lbs?)\b)(?=\w*\d)(?=\w*[a-z])\w+\b|\d{5,}"
)


def location_of(cells: list[Cell], point: str, glossary: Glossary, incident: str) -> tuple[str, list[str]]:
    """Such as "14 OAK ST, KISSIMMEE (A FARM, between ELM and PINE)"; and the words that are left over.

    All of it is one field, so that a corrected address never keeps the old one's cross streets.
    """
    found = _gathered(cells, glossary, incident)
    address, name = _address(found["address"], found["place"], glossary)
    streets = [
        each
        for text in found["cross streets"]
        for each in _BETWEEN.split(_NEAR.sub("", _unstamped(text)).replace("N/A", ""))
    ]
    streets = [each for each in dict.fromkeys(streets) if not _NO_STREET.fullmatch(each)]
    streets = [each for each in streets if f" {each.casefold()} " not in f" {address.casefold()} "]
    if not address:
        address, name, streets = (name, "", streets) if name else (" & ".join(streets[:2]), "", [])
    elif len(streets) == 1 and not (shapes.has_a_number(address) or re.search(r"[&/@\d]", address)):
        address, streets = f"{address} & {streets[0]}", []
    address += "".join(dict.fromkeys(_door(cell) for cell in cells if cell.meaning == "apartment"))
    towns = (glossary.words_for(each) or _STATE_AND_ZIP.sub("", _unstamped(each)) for each in found["city"])
    town = next((each for each in towns if shapes.is_prose(each)), "")
    town = "" if address.casefold().endswith(town.casefold()) else town
    near = f"between {streets[0]} and {streets[1]}" if streets[1:] else "".join(f"near {s}" for s in streets)
    head, more = ", ".join(filter(None, [address, town])), ", ".join(filter(None, [name, near]))
    location = f"{head} ({more})" if head and more else head
    return ", ".join(filter(None, [location, point])), found["notes"]


def _door(cell: Cell) -> str:
    if cell.text[0].isalpha() and cell.text[3:]:
        return f" {cell.text}"
    return f" {cell.label} {cell.text}" if cell.key in ("bldg", "building", "floor") else f" #{cell.text}"


def _gathered(cells: list[Cell], glossary: Glossary, incident: str) -> dict[str, list[str]]:
    """Where a cell has no label, what it follows says what it is."""
    found: dict[str, list[str]] = defaultdict(list)
    labelled = [cell for cell in cells if cell.meaning == "address" and cell.label]
    unlabelled = [cell for cell in cells if cell.meaning == "address" and not cell.label]
    numbered = [cell for cell in unlabelled if shapes.has_a_number(cell.text)]
    chosen, previous = labelled or (numbered or unlabelled)[:1], ""
    for cell, following in zip(cells, [*cells[1:], Cell("", "")], strict=False):
        meaning, is_short = cell.meaning, len(cell.text.split()) < 4
        is_plain = any(map(call_types.is_a_word, cell.text.split()))  # FULLY INVOLVED, and no name
        is_short = is_short and not is_plain
        is_a_town = meaning == shapes.WORDS and is_short and previous == "address" and not found["city"]
        if meaning == "address" and cell not in chosen:
            meaning = "" if shapes.has_a_number(cell.text) else "cross streets"
        elif is_a_town or (meaning == shapes.CODE and glossary.words_for(cell.text)):
            meaning = "city"
        elif meaning == shapes.WORDS and is_short and following in chosen and previous == "type":
            meaning = "place"
        elif meaning == shapes.WORDS:
            meaning = "notes" if is_plain or " " in cell.text else ""
        elif meaning == "type" and not cell.label and len(cell.text.split()) > 1:
            words = set(call_types.in_words(cell.text, glossary).casefold().split())
            meaning = "type" if words <= set(incident.casefold().split()) else "notes"
        found[meaning].append(cell.text)
        previous = meaning
    return found


def _address(addresses: list[str], names: list[str], glossary: Glossary) -> tuple[str, str]:
    """And the place's name. With both "Location" and "Address", either may be the name."""
    pieces = [
        each.strip(" @") for text in addresses for each in _AT_A_PLACE.split(_unstamped(text[:_LONGEST]))
    ]
    pieces = sorted(filter(None, pieces), key=lambda piece: not shapes.is_an_address(piece))
    address, *others = pieces or [""]
    address = _STATE_AND_ZIP.sub("", shapes.without_units(address))
    if (found := _TOWN_CODE.search(address)) and shapes.is_whole(street := address[: found.start()].strip()):
        code = found["code"] or found["bare"]
        if town := glossary.words_for(code):
            address = f"{street}, {town}"
        elif not shapes.is_whole(address):
            address = street
    others = [each for each in others if not (shapes.has_a_number(each) and shapes.is_whole(each))]
    others += [_unstamped(name).strip(" @") for name in names]
    return address, next((each for each in others if each.casefold() not in address.casefold()), "")


def channel_of(cell: Cell) -> str:
    """Under the label TAC, a bare 3 is TAC 3."""
    text = shapes.SERIAL.sub("", _unstamped(cell.text)).strip()
    if found := shapes.CHANNEL.match(text):
        return found[0]
    text = " ".join(re.split(r"[,/]", text)[0].split()[:3])
    return f"{cell.key.upper()} {text}" if cell.key in ("tac", "ops", "fg") and text[:1].isdecimal() else text


def notes_of(notes: list[str], incident: str) -> str:
    """Whole sentences without their codes, as many as a page has room for."""
    kept: list[str] = []
    for sentence in (each for text in notes for each in re.split(r"(?<=\w{3})\. |\[\d+\]", text)):
        plain = " ".join(_MACHINERY.sub(" ", _unstamped(sentence)).split()).strip(" ,.-/:")
        plain = plain.replace('"', "") if plain.count('"') % 2 else plain
        is_news = plain.casefold() != incident.casefold() and plain not in kept and not _SUMMONS.search(plain)
        if shapes.is_prose(plain) and is_news and len("; ".join([*kept, plain])) <= _MOST_NOTES:
            kept.append(plain)
    return "; ".join(kept)


def _unstamped(text: str) -> str:
    return " ".join(shapes.STAMPS.sub(" ", text).split()).strip(" ,/-")
