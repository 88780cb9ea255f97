"""What a text asks to have sent: a box, its alarm level, resources."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from bot.language import boxes, references, sentences
from bot.language.alarms import find_alarms, find_named
from bot.language.card_names import find_cards
from bot.language.intent import Intent, Intents, Lead
from bot.language.list_shapes import PLUS
from bot.language.needs import Item, Lists
from bot.language.numerals import NUMBER_WORD
from bot.language.passages import Passage
from bot.language.tidying import any_of, fold
from bot.language.utterances import Known
from bot.language.vocabulary import ADDRESS, INCIDENT, JOINING
from bot.language.word_kinds import Kind, kind_of

_ON_A_BOX = re.compile(r" ?(?:(?:on|for|of) )?")
_CHANGED_TO = re.compile(
    rf"\b(?:make (?:that|it)|actually|i meant?|correction)[ ,:]{{1,2}}(?P<count>\d\d?|{NUMBER_WORD})\b"
    r"(?= ?(?:$|[^\w ])| (?:to|at|for|please)\b)"
    rf"|\b(?P<of_them>\d\d?|{NUMBER_WORD}) of (?:them|em|those)\b(?= ?(?:$|[^\w ])| (?:to|at|for|please)\b)"
)
_MORE = re.compile(r"\b" + any_of("another, more, additional"))
_NEEDS = re.compile("need|send|req|get|:")
_ALSO = re.compile(r"\b" + any_of("also, add, too, as well"))
_CRASHED = re.compile(rf" (?:{INCIDENT}|head on|piles?|stuck|upside)")
_AN_OBJECT = re.compile(rf"\b(?:{JOINING}|no|not|possible|poss|non|is|it'?s)[ -]$")
_NAMED_APART = re.compile(r"\b(?:the|no|not) $")
_THE = re.compile(r"\bthe $")
_AS_A_TASK = re.compile(r"\b(?:mission|task|assignment)(?::| is)? $")
_LISTED = re.compile(r"(?:units|resources?|apparatus|equipment)(?: \w+)?:\s?$")
_POINTS_ON = re.compile(r" ?(?:$|[^\w ]|\d)| (?:to|at|for|on|and|or|now|out)\b")
_GOES_TO = re.compile(r" ?(?:$|[^\w ]|\d)| (?:to|at|for|please)\b")
_OPENS = re.compile(r"[,.;!\n] ?(?:oh,? )?$")
_OF_EACH = re.compile(rf"\b(?P<count>\d|{NUMBER_WORD}) (?:(?:of )?each|apiece|and (?P=count))\b(?! \d)")
_OOPS = re.compile(
    r"[ ,.-]{1,4}(?:(?:(?:sorry|oops|i meant?|correction|no wait|make that|no(?=,? \d\b))[ ,]{1,2})+|\*)"
    rf"(?:(?P<count>[1-9]|{NUMBER_WORD})(?= ?(?:$|[,.;!])| \d| (?:to|at|for)\b))?"
)
_BEFORE_A_PLACE = re.compile(r"(?:\bat|@|\b(?:staging|stage|location):?) ?$")  # as in "at 1 Fire Tower St"
_SPEAKS_OF = re.compile(r"\b(?:on|for|about|with|from|of|to) $")


@dataclass
class Wanted:
    box: str = ""
    alarm: int = 0
    level: str = ""  # by name
    needs: str = ""
    taken: list[Passage] = field(default_factory=list)  # the words that said so
    asked: bool = False  # in so many words, or by a box's label
    in_passing: bool = False  # "on box 5-001" may only say which mission is meant
    adds: bool = False  # "also", "another", "2 more"
    clash: bool = False  # two boxes were named
    put_off: int = -1  # where the box of an alarm that is not wanted stands
    withheld: bool = False  # something was named that is not wanted, or not yet
    in_doubt: bool = False  # or that may be: the chief is asked
    likely: str = ""  # if that is resources, which


def find_wanted(text: Passage, known: Known, intents: Intents) -> Wanted:
    wanted = Wanted()
    plain = text.whole_plain[: text.end]
    lists = Lists(text.whole_typed, plain, known.resources)
    mentions = boxes.find_boxes(text.whole_typed, plain, known.boxes)
    cards = list(find_cards(plain, lists))
    mentions = [each for each in mentions if not _is_a_cards_address(each, cards, plain, known)]
    if not any(each.is_sure for each in mentions):
        mentions = sorted(mentions + cards)
    _take_alarm(wanted, text, intents, mentions)
    _take_box(wanted, text, intents, [each for each in mentions if _is_surely_a_box(each, plain, intents)])
    _take_needs(wanted, text, intents, lists, cards)
    wanted.asked |= known.expecting and bool(wanted.needs)  # an idle chief has no other reason to list them
    if not wanted.box:
        _take_box(wanted, text, intents, [each for each in mentions if not each.is_sure])
    return wanted


def _is_surely_a_box(box: boxes.Mention, plain: str, intents: Intents) -> bool:
    """In "5001 and a ladder" and "requesting 5001", the number is neither a house's nor a count."""
    if box.is_sure or ADDRESS.match(plain, box.start) or plain.endswith("to ", 0, box.start):
        return box.is_sure
    return bool(PLUS.match(plain, box.end)) or intents.of(box.start, box.end).intent is Intent.ASKED


def _is_a_cards_address(box: boxes.Mention, cards: list[boxes.Mention], plain: str, known: Known) -> bool:
    """As in "tanker box 410 Pine Rd"."""
    is_known = boxes.bare(box.box) in map(boxes.bare, known.boxes)
    return not is_known and any(
        card.start < box.start < card.end and ADDRESS.match(plain, card.end + 1) for card in cards
    )


def _take_alarm(wanted: Wanted, text: Passage, intents: Intents, mentions: list[boxes.Mention]) -> None:
    plain = text.whole_plain
    for start, end, level in find_alarms(plain[: text.end], mentions):
        lead = intents.of(start, start + len(plain[start:end].rstrip()))
        if lead.intent is Intent.WITHHELD:
            wanted.withheld = True
            if its_box := _ON_A_BOX.match(plain, end):
                wanted.put_off = its_box.end()
            continue
        wanted.alarm = max(wanted.alarm, level)
        wanted.asked |= lead.intent is Intent.ASKED
        wanted.taken.append(text.between(lead.start, end))
    if not wanted.alarm and (named := find_named(plain[: text.end], mentions)):
        start, end, wanted.level = named
        wanted.alarm, wanted.taken = 1, [*wanted.taken, text.between(start, end)]


def _take_box(wanted: Wanted, text: Passage, intents: Intents, mentions: list[boxes.Mention]) -> None:
    plain = text.whole_plain
    for start, end, box, is_sure in mentions:
        lead = intents.of(start, end)
        follows_alarm = any(0 <= start - each.end <= 12 for each in wanted.taken[:3])
        if (
            start == wanted.put_off
            or lead.intent is Intent.WITHHELD
            or (lead.intent is Intent.TOLD and not follows_alarm)
        ):
            wanted.withheld |= is_sure or lead.intent is Intent.WITHHELD
        elif not (is_sure or follows_alarm) and _numbers_a_house(plain, start, lead.intent, wanted):
            continue
        elif lead.intent is Intent.UNSURE and not follows_alarm:
            wanted.in_doubt = True
        elif wanted.box and boxes.bare(wanted.box) != boxes.bare(box):
            if sentences.corrects(text.between(0, start)):
                wanted.box = box
                wanted.taken.append(text.between(lead.start, end))
            wanted.clash |= is_sure
        else:
            is_led = bool(_SPEAKS_OF.search(plain, lead.start, start)) and lead.intent is Intent.BARE
            wanted.in_passing = is_led and not (wanted.box or follows_alarm)
            wanted.box = wanted.box or box
            wanted.asked |= is_sure or lead.intent is Intent.ASKED
            wanted.taken.append(text.between(lead.start, end))


def _numbers_a_house(plain: str, start: int, intent: Intent, wanted: Wanted) -> bool:
    """In "5001 Bronco Dr" and "2 engines to 5001 Bronco"."""
    if wanted.needs:
        return bool(re.match(r"\S+ (?!to |at |and |plus |for |\+ )[a-z]", plain[start : start + 20]))
    return intent is Intent.BARE and bool(ADDRESS.match(plain, start))


def _is_a_house(plain: str, start: int) -> bool:
    return bool(_BEFORE_A_PLACE.search(plain, max(0, start - 12), start) and ADDRESS.match(plain, start))


def _take_needs(
    wanted: Wanted, text: Passage, intents: Intents, lists: Lists, cards: list[boxes.Mention]
) -> None:
    plain = text.whole_plain
    found: list[tuple[list[Item], Intent, int]] = []
    spoken_for = {at for each in wanted.taken for at in range(each.start, each.end)}
    spoken_for |= {at for each in cards for at in range(each.start, each.end)}
    reach = text.start
    spoken_of: list[tuple[Item, Intent]] = []
    for listed in _parted(lists, plain):
        first, end = listed[0], listed[-1].end
        if first.start < reach or first.start in spoken_for or ";" in plain[first.start : first.end]:
            continue
        if _is_a_house(plain, first.start):
            continue
        lead = intents.of(first.start, end)
        intent = Intent.ASKED if _LISTED.search(plain, max(0, lead.start - 9), first.start) else lead.intent
        if first.is_common and intent is not Intent.ASKED:
            continue
        if intent is Intent.BARE and _THE.search(plain, max(0, first.start - 5), first.start):
            intent = Intent.BARE if first.name.endswith("team") else Intent.TOLD
        spoken_of += [(first, intent)] if first.known and not first.doubtful else []
        if intent in (Intent.BARE, Intent.TOLD) and _comes_with_the_box(wanted, plain, first):
            intent, lead = Intent.BARE, lead._replace(adds=True)
        if is_added := intent is Intent.BARE and _is_added_to_the_box(wanted, plain, first):
            intent = Intent.ASKED
        is_beside = bool(wanted.box) and lead.adds and first.known and not first.doubtful  # "and a ladder"
        if intent is Intent.BARE and found and lead.adds and _is_an_afterthought(first, plain, lead.start):
            intent = Intent.ASKED
        if _AS_A_TASK.search(plain, max(0, lead.start - 16), lead.start):
            continue
        if intent is Intent.WITHHELD:
            wanted.withheld |= first.known and (first.counted or not first.doubtful)
        elif intent is Intent.UNSURE and first.known and first.counted:
            wanted.in_doubt, wanted.likely = True, wanted.likely or text.between(first.start, end).typed
        elif wanted.box and not (is_added or _is_more_than_the_box(first, plain, lead)):
            continue
        elif intent is Intent.ASKED and not (first.known or _NEEDS.search(plain, lead.start, first.start)):
            continue  # "drop 2 lines"
        elif intent is Intent.ASKED or (
            intent is Intent.BARE and (is_beside or _is_plain(listed, plain, lead.start))
        ):
            found.append((listed, intent, lead.start))
            reach = end
            is_more = _MORE.search(plain, first.start, first.end) or _ALSO.search(
                plain[lead.start : first.start] + plain[end : end + 8]
            )
            wanted.adds |= (
                bool(is_more) or (lead.adds and (bool(wanted.box) or lead.start == text.start))
            ) and not found[1:]
        elif (
            intent is Intent.BARE and first.known and first.counted and not first.doubtful and intents.is_live
        ):
            wanted.in_doubt, wanted.likely = True, wanted.likely or text.between(first.start, end).typed
    plain_ones = [each for each in found if not intents.is_denied(each[0][0].start)]
    found = plain_ones if plain_ones or wanted.box else found
    wanted.asked |= any(intent is Intent.ASKED for _, intent, _ in found)
    _choose(wanted, text, found, lists)
    if spoken_of and not (found or wanted.box):
        _take_by_reference(wanted, text, references.find(text, intents, lists, spoken_of))


def _is_more_than_the_box(item: Item, plain: str, lead: Lead) -> bool:
    """Tells "5-001, get hazmat coming" from "5-001, the engine strike team" and "so I get the tender too"."""
    is_the = _THE.search(plain, max(0, item.start - 5), item.start)
    if is_the and plain.startswith(" too", item.end):
        return False
    is_special = lead.intent is Intent.ASKED and not is_the and item.name.startswith("haz")
    return lead.adds or (item.known and (item.counted or is_special))


def _comes_with_the_box(wanted: Wanted, plain: str, item: Item) -> bool:
    """As in "5-001 with an ambulance", but not "5-001 with 2 engines on scene"."""
    follows = wanted.box and any(plain[each.end : item.start] in (" with ", " w/ ") for each in wanted.taken)
    return bool(follows and item.known and item.tally == 1 and _GOES_TO.match(plain, item.end))


def _is_added_to_the_box(wanted: Wanted, plain: str, item: Item) -> bool:
    """In "5-001 plus a tower", a name with other meanings can only be the apparatus."""
    follows = wanted.box and any(PLUS.fullmatch(plain, each.end, item.start) for each in wanted.taken)
    ends = _POINTS_ON.match(plain, item.end) or not item.doubtful
    return bool(follows and item.known and (item.counted or _GOES_TO.match(plain, item.end)) and ends)


def _is_an_afterthought(item: Item, plain: str, start: int) -> bool:
    """Tells "oh and a ladder" and "and a tanker for the shuttle" from "between a car and a tanker"."""
    is_too = plain.startswith((" too", " as well"), item.end) or plain.endswith("if possible ", 0, item.start)
    opens = _OPENS.search(plain, max(0, start - 8), start)
    return item.known and (
        is_too or (not item.doubtful and bool(opens or plain.startswith(" for ", item.end)))
    )


def _take_by_reference(wanted: Wanted, text: Passage, reference: references.Reference | None) -> None:
    if reference:
        wanted.needs, wanted.asked = reference.needs, True
        wanted.withheld, wanted.in_doubt, wanted.likely = False, False, ""
        wanted.taken.append(text.between(reference.start, reference.end))


def _parted(lists: Lists, plain: str) -> Iterator[list[Item]]:
    """In "scratch the tankers, 3 engines", the words before the list are about its first name alone."""
    for listed in lists:
        first = listed[0]
        is_named = not first.counted and _NAMED_APART.search(plain, max(0, first.start - 5), first.start)
        yield from (listed[:1], listed[1:]) if is_named and listed[1:] and listed[1].counted else [listed]


def _is_plain(listed: list[Item], plain: str, start: int) -> bool:
    """Whether a list that nothing asks for can only be a request."""
    first, end = listed[0], listed[-1].end
    if not first.known:
        is_asked_for = any(item.known and item.counted and not item.doubtful for item in listed[1:])
        is_a_thing = kind_of(fold(first.name).split()[-1]) is Kind.THING  # "2 houses, 3 engines"
        return is_asked_for and not is_a_thing and 0 < (first.tally or 0) < 10
    if any(item.counted and item.known and not (first.doubtful and item.doubtful) for item in listed[1:]):
        return True
    before, name = plain[max(0, start - 12) : first.start], first.name.lower()
    opens = not re.search(r"\w ?$", plain[max(0, start - 2) : start])
    is_sent = plain.startswith(" to ", end) or (opens and plain.startswith((" for ", " here "), end))
    is_sent |= not first.counted and plain.startswith(" now", end)
    points_on = bool(_POINTS_ON.match(plain, end))
    if first.counted and not (first.tally == 1 and plain.startswith(("a ", "an "), first.start)):
        is_plural = plain[first.end - 1] == "s"
        is_apparatus = name.startswith("brush") or opens or is_plural or points_on or bool(listed[1:])
        return not first.doubtful or (is_apparatus and not _CRASHED.match(plain, end))
    if plain[end - 4 : end] in ("team", "orce") or (opens and is_sent):
        return True
    if first.doubtful or (name.endswith("tanker") and not (is_sent or listed[1:])):
        return False  # a tanker may be what has crashed
    is_last = not plain[end:].strip(" .!") and not _AN_OBJECT.search(before)
    return (
        is_sent or is_last or (opens and (points_on or name.startswith(("haz", "amb", "aer", "lad", "eng"))))
    )


def _is_a_team(item: Item, plain: str) -> bool:
    return item.name.lower().endswith("strike team") or (item.known and plain.endswith("team", 0, item.end))


def _choose(wanted: Wanted, text: Passage, found: list[tuple[list[Item], Intent, int]], lists: Lists) -> None:
    """What is said twice is wanted once, and what is asked for outweighs what only stands there."""
    plain = text.whole_plain
    is_asked = any(intent is Intent.ASKED or listed[0].counted for listed, intent, _ in found)
    chosen: list[list[Item]] = []
    for listed, intent, start in found:
        first = listed[0]
        is_weak = not first.counted or (first.doubtful and wanted.asked)
        if intent is Intent.BARE and is_asked and is_weak and not _is_a_team(first, plain):
            continue
        if sentences.corrects(text.between(0, first.start)) and chosen:
            chosen.pop()
        elif not _MORE.search(plain, first.start, first.end):
            names = {item.name for item in listed}
            chosen = [each for each in chosen if not {item.name for item in each} <= names]
            if any(names <= {item.name for item in each} for each in chosen):
                listed = []
        chosen += [listed] if listed else []
        wanted.taken.append(text.between(start, (listed or [first])[-1].end))
    chosen = [each for each in chosen if each[0].known or each[1:] or not any(c[0].known for c in chosen)]
    wanted.needs = ", ".join(text.between(each[0].start, each[-1].end).typed for each in chosen)
    items = [item for each in chosen for item in each]
    if any(item.tally is None for item in items) and (
        each_one := _OF_EACH.search(plain, text.start, text.end)
    ):
        wanted.needs = ", ".join(f"{each_one['count']} {item.name}" for item in items)
        wanted.taken.append(text.between(*each_one.span()))
    if items and (oops := _OOPS.match(plain, items[-1].end)) and _mend(wanted, text, items, oops, lists):
        return
    changed = _CHANGED_TO.search(plain, chosen[-1][-1].end, text.end) if chosen else None
    if changed and (changed["count"] or not chosen[-1][-1].counted):
        *others, last = items
        typed = [text.between(item.start, item.end).typed for item in others]
        wanted.needs = ", ".join([*typed, f"{changed['count'] or changed['of_them']} {last.name}"])
        wanted.taken.append(text.between(*changed.span()))


def _mend(wanted: Wanted, text: Passage, items: list[Item], oops: re.Match[str], lists: Lists) -> bool:
    """Takes "2 engines, sorry, tankers" and "2 engines no 3" as they were meant."""
    *others, last = items
    named = None if oops["count"] else next(iter(lists.at(oops.end())), None)
    if oops["count"]:
        mended, end = f"{oops['count']} {last.name}", oops.end()
    elif (
        named
        and named.known
        and not named.counted
        and last.tally
        and _GOES_TO.match(text.whole_plain, named.end)
    ):
        mended, end = f"{last.tally} {named.name}", named.end
    else:
        return False
    wanted.needs = ", ".join([*(text.between(item.start, item.end).typed for item in others), mended])
    wanted.taken.append(text.between(oops.start(), end))
    return True
