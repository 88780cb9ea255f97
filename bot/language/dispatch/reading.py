"""Whether a text is a dispatch system's page, and the request that it makes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from bot.language import boxes, places
from bot.language.dispatch import call_types, evidence, shapes, standing
from bot.language.dispatch.cells import UNKNOWN, Cell, cells_of, without_parting_colons
from bot.language.dispatch.glossary import Glossary
from bot.language.dispatch.wording import channel_of, location_of, notes_of
from bot.language.dispatch.wrapping import reworded, unwrapped, without_addresses
from bot.language.echoes import is_echo
from bot.language.exercises import find_exercise
from bot.language.passages import Passage
from bot.language.utterances import DRILL, DispatchPage, Request, Utterance

_GO = re.compile(r"(?i)(?:[\n;]|(?<=[\d.]) (?=(?-i:GO))) ?go[.!]?$")
_ONE_TOKEN = re.compile(r"#? ?((?:[A-Za-z]{1,5}[ -]?)?\d[\w.-]*(?: [A-Z](?![\w/]| \w))?)(.*)")
_LEVEL = re.compile(r"(?i)\b([2-9])(?:nd|rd|th)?\b|\b(second|third)\b")


@dataclass(frozen=True)
class Listener:
    """What is known before a page is read."""

    glossary: Glossary
    understand: Callable[[str], Utterance]  # for the words that a person has put around it
    is_box: Callable[[str], bool] = lambda typed: False  # one that the sender may ask for
    forwards: bool = False  # the sender is a dispatcher, whose own requests say whom they are for
    is_sure: bool = False  # it came where only pages come


def read_page(text: str, listener: Listener) -> DispatchPage | None:
    """None for anything that a person might have typed, which is left to the reader of requests."""
    glossary, forwards, is_sure = listener.glossary, listener.forwards, listener.is_sure
    if not (is_sure or evidence.may_be_a_page(text)):
        return None
    text = without_parting_colons(text, glossary)
    body = unwrapped(text)
    go = _GO.search(body)
    body = body[: go.start()] if go else body
    if not (is_sure or evidence.is_worth_sorting(text, cells_of(body, glossary), forwards)):
        return None
    body, point = _without_points(reworded(body))
    labelled = cells_of(without_addresses(body), glossary)
    cells = [*_sorted(labelled, listener), *([Cell("point", point)] if point else [])]
    if not is_sure and (is_echo(body) or not evidence.is_a_page(text, labelled, cells, glossary, forwards)):
        return None
    return _request(cells, point, listener, bool(go), standing.ended(labelled))


def _without_points(body: str) -> tuple[str, str]:
    """Takes out grids, coordinates and map links, but for those in a person's own words. Gives the first."""
    point = ""
    for start, end in reversed(places.spans(body)):
        clause = re.split(r"[\n;]", body[:start])[-1]
        if not re.search(r"(?i)\bstag(?:e|ing)\b", clause):
            if found := places.point_in(typed := body[start:end]):
                is_a_grid = bool(re.match(r"\d\d? ?[A-Za-z]", typed)) and "." not in typed
                point = typed if is_a_grid else f"{found.latitude:.5f}, {found.longitude:.5f}"
            body = f"{body[:start]}-\n{body[end:]}"
    return body, point


def _sorted(labelled: list[Cell], listener: Listener) -> Iterator[Cell]:
    """Each cell as what it is. A labelled one may run on into fields that have no label."""
    glossary, given = listener.glossary, {cell.meaning for cell in labelled if cell.text}
    in_notes = False

    def sort(text: str) -> Iterator[Cell]:
        return shapes.sort(text, glossary, listener.is_box)

    for cell in chain.from_iterable(map(_cut_short, labelled)):
        meaning, text = cell.meaning, cell.text
        if meaning == UNKNOWN and in_notes and len(text.split()) > 2:  # a call taker's name before her words
            cell, meaning = Cell("notes", text), "notes"
        if shapes.NOTHING.fullmatch(text):
            continue
        token = _ONE_TOKEN.match(text)
        if meaning == "own" or (meaning == "radio" and token and not shapes.CHANNEL.match(text)):
            yield Cell("own", f"{cell.label}: {text}")
        elif meaning in ("box", "zone") and listener.is_box(text):
            yield cell
        elif meaning in ("box", "zone", "incident number") and token:
            yield cell._replace(text=token[1].rstrip(".-"))
            is_a_county = token[2].strip().isalpha()  # whose box it is
            yield from (each for each in sort(token[2]) if not (is_a_county and each.meaning == shapes.WORDS))
        elif cell.key in ("subj", "subject") and "address" in given:  # then it is mostly a title
            kept = (*_NEVER_NOTES, "alarm", "agency", *(() if "type" in given else ("type", shapes.WORDS)))
            yield from (each for each in sort(text) if each.meaning in kept)
        elif meaning in ("", "opening", "incident number"):
            found = list(sort(text))
            is_more = in_notes and not meaning and not any(each.meaning in _NEVER_NOTES for each in found)
            yield from [Cell("notes", text)] if is_more else found
        elif meaning == "type" and "address" not in given and _holds("address", sort(text)):
            first, *rest = sort(text)
            yield from [first if first.meaning == "address" else cell._replace(text=first.text), *rest]
        elif meaning == "address" and "type" not in given and _holds("type", sort(text)):
            yield from sort(text)
        elif meaning in (UNKNOWN, "ignore", "units"):
            lacking = (
                {"type", "address"} - given if cell.meaning == UNKNOWN or cell.key in _OPEN_A_LINE else ()
            )
            yield from (each for each in sort(text) if each.meaning in lacking)
        else:
            yield cell._replace(meaning="channel") if meaning == "radio" else cell
        in_notes = meaning == "notes" or (in_notes and meaning in ("", UNKNOWN))


def _cut_short(cell: Cell) -> list[Cell]:
    is_a_place = cell.meaning in ("address", "cross streets", "city")
    if not is_a_place or (end := shapes.end_of_place(cell.text)) == len(cell.text):
        return [cell]
    place = re.sub(r"(?i)\W*(?:\b(?:respond )?on)?\W*$", "", cell.text[:end])
    return [cell._replace(text=place), Cell("", cell.text[end:])]


_NEWS = ("type", "box", "channel", "notes")
_NEVER_NOTES = ("own", "box", "incident number", "channel", "units")
_OPEN_A_LINE = ("frm", "time", "date", "pri", "priority", "unit", "units", "sta", "station", "disp", "due")


def _holds(meaning: str, cells: Iterable[Cell]) -> bool:
    return any(cell.meaning == meaning for cell in cells)


def _request(cells: list[Cell], point: str, listener: Listener, go: bool, ended: str) -> DispatchPage | None:
    cells = _with_a_type(cells)
    found: dict[str, list[str]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: not cell.label):  # what has a label comes first
        found[cell.meaning].append(cell.text)
    incident, unexplained = _incident(cells, found, listener.glossary)
    location, rest = location_of(cells, point, listener.glossary, incident)
    notes = notes_of(rest, incident)
    fields = {
        "box": _box(found, listener.is_box),
        "incident": incident,
        "location": location,
        "channel": next(filter(None, (channel_of(cell) for cell in cells if cell.meaning == "channel")), ""),
    }
    number = next(iter(found["incident number"]), "").lstrip("#")
    is_an_update = any(cell.meaning == "incident number" and cell.label for cell in cells)
    has_news = any(cell.label and cell.meaning in _NEWS for cell in cells)
    facts = [
        location,
        fields["box"],
        incident or unexplained,
        number,
        listener.is_sure and (point or found["address"]),
    ]
    if not (
        (sum(map(bool, facts)) > 1 and (location or (fields["box"] and facts[2])))
        or (is_an_update and (has_news or ended))
    ):
        return None
    added = _as_request(listener.understand("; ".join(found["own"])), found["own"])
    wanted = listener.understand(notes) if notes else None
    is_logged = number or any(cell.meaning == "type" and cell.label for cell in cells)  # as a call
    is_in_doubt = find_exercise(Passage.of(f"{incident}; {notes}")) and not added.drill
    return DispatchPage(
        {name: value for name, value in fields.items() if value} | added.fields,
        go=go,
        drill=added.drill,
        loose="; ".join(filter(None, [notes, added.loose])),
        hints=(*added.hints, *([(DRILL, DRILL)] if is_in_doubt else [])),
        alarm=added.alarm or _alarm([*found["alarm"], *re.findall(r"(?i)\w+(?= alarm)", incident)]),
        adds=added.adds,
        likely=wanted.fields.get("needs", "") if isinstance(wanted, Request) else "",
        number=number,
        agencies=tuple(found["agency"]),
        unexplained=unexplained,
        is_type_guessed=not found["type"],
        no_call=ended or standing.notice([incident, *found["type"], *([] if is_logged else rest)]),
    )


def _with_a_type(cells: list[Cell]) -> list[Cell]:
    """Where nothing else is the call type, it is the first words before the address."""
    meanings = [cell.meaning for cell in cells]
    if "type" in meanings or "address" not in meanings or shapes.WORDS not in meanings:
        return cells
    at = meanings.index(shapes.WORDS)
    is_it = at < meanings.index("address") and len(cells[at].text.split()) < 5
    return [*cells[:at], Cell("type", cells[at].text), *cells[at + 1 :]] if is_it else cells


def _as_request(said: Utterance, typed: list[str]) -> Request:
    return said if isinstance(said, Request) else Request(loose="; ".join(typed))


def _incident(cells: list[Cell], found: dict[str, list[str]], glossary: Glossary) -> tuple[str, str]:
    """In words; or else the code that stood for it. Under "mutual aid" the real type is elsewhere."""
    typed = [cell for cell in cells if cell.meaning == "type"]
    typed = [cell for cell in typed if cell.label] or typed
    said = [words for cell in typed if (words := call_types.in_words(cell.text, glossary))]
    said += [words for text in found["subtype"] if (words := call_types.in_words(text, glossary))]
    incident = next(iter(said), "")
    for more in said[1:]:  # FIRE / STRUCTURE, or a subject that the page says again at length
        if len(incident.split()) < 2 or incident.casefold() in more.casefold():
            incident = call_types.in_words(f"{incident} {more}", glossary)
    if incident.casefold() in ("", "fire"):
        told = call_types.named_in("; ".join([*found["notes"], *found[shapes.WORDS], *found["type"][1:]]))
        incident = told if incident.casefold() in told.casefold() else incident
    code = next((cell.text for cell in typed if not call_types.is_a_type(cell.text, glossary)), "")
    return incident, "" if incident else code[:30]


def _box(found: dict[str, list[str]], is_box: Callable[[str], bool]) -> str:
    """A beat or a zone is the box only if there is such a card."""
    spellings = [each for typed in (*found["box"], *found["zone"]) for each in _spellings(typed)]
    named = [typed for typed in found["box"] if any(map(str.isdecimal, typed))]
    return next(filter(is_box, spellings), boxes.normal(named[0].casefold()) if named else "")


def _spellings(box: str) -> Iterable[str]:
    """With a county's letters before it, or zeros to fill a column, and without."""
    number = re.sub(r"^[A-Za-z]+[ -]?", "", box)
    return box, number, number.lstrip("0")


def _alarm(levels: list[str]) -> int:
    found = next(filter(None, map(_LEVEL.search, levels)), None)
    return int(found[1] or (2 if found[2].casefold() == "second" else 3)) if found else 0
