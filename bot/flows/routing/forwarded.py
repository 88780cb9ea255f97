"""A dispatch system's page: whether a text is one, and which mission it begins or is about."""

import re
from dataclasses import replace
from functools import cache
from itertools import chain
from weakref import WeakKeyDictionary
from zlib import crc32

from bot.directory.model import Contact, Directory
from bot.directory.naming import bare, find_cards
from bot.flows.commands import understand
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.effects import World
from bot.flows.model.origins import Forwarded
from bot.flows.model.people import Actor, Party, center_of
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.opening import owners
from bot.flows.opening.blank import blank_for
from bot.flows.opening.requests import new_draft
from bot.flows.routing import unread
from bot.flows.step import words
from bot.flows.telling import housekeeping
from bot.language.arguments import Arguments
from bot.language.dispatch import Glossary, Listener, joined, page_part, read_page
from bot.language.parts import read_part
from bot.language.utterances import Answer, DispatchPage, Noise, Remark, Request, Unclear
from bot.plans import Plan

UNNUMBERED = "~"  # begins what stands in for an incident number

_UNNAMED = "a department not yet named"
_GLOSSARIES = WeakKeyDictionary[Directory, tuple[Plan, Glossary]]()
_HAS_A_LABEL = re.compile(r"[A-Za-z#]:(?!//)")


def as_page(text: str, sender: Actor, world: World) -> DispatchPage | Remark | None:
    """None for a person's own words. A part of a page is only words until it has joined the others."""
    if part := page_part(text):
        return Remark() if _read(part.text, sender, world) else None
    return _read(text, sender, world)


def as_posted(text: str, system: Actor, world: World) -> DispatchPage | None:
    """Where only pages come. One with no incident number is known by what and where it is."""
    page = _read(text, system, world, is_sure=True)
    if page and not page.number:
        gist = bare(page.fields.get("incident", "") + page.fields.get("location", page.fields.get("box", "")))
        page = replace(page, number=f"{UNNUMBERED}{crc32(gist.encode()):08x}")
    return page and replace(page, go=False)


def _read(text: str, sender: Actor, world: World, is_sure: bool = False) -> DispatchPage | None:
    agencies = cache(lambda: [agency.id for agency in owners.departments_of(sender, world)])
    listener = Listener(
        _glossary(world),
        lambda typed: understand(typed, world.plan),
        lambda box: len(box) < 25 and bool(bare(box) and find_cards(world.directory, agencies(), box)),
        forwards=bool(sender.centers) and not sender.chief_of,
        is_sure=is_sure,
    )
    return read_page(text, listener)


def _glossary(world: World) -> Glossary:
    """It is made once for each directory, since every text is held against it."""
    directory, plan = world.imported, world.plan
    if (made := _GLOSSARIES.get(directory)) is None or made[0] is not plan:
        plans = chain((typed for typed, _, _ in plan.spellings), *plan.labels.values())
        entries = ((word.text, word.means, word.is_label) for word in directory.page_words)
        made = _GLOSSARIES[directory] = plan, Glossary(entries, plans)
    return made[1]


def take(text: Incoming) -> bool:
    """False if the text is left to be routed as any other, perhaps about a draft that a system has posted."""
    said = text.received.utterance
    if not text.received.addressed or text.received.is_cut or isinstance(said, Noise):
        return False
    if isinstance(said, DispatchPage):
        _route(text, said, text.received.text)
        return True
    return _take_part(text) or _take_up_posted(text)


def post(text: Incoming) -> None:
    """From the system itself. Whatever cannot begin or update a request goes to its center as it came."""
    page, system = text.received.utterance, text.sender
    if isinstance(page, DispatchPage) and (same := _same_incident(text, page)):
        text.instruct(same, inputs.Forward(page, text=text.received.text))
    elif isinstance(page, DispatchPage) and _is_a_call(page) and owners.departments_of(system, text.world):
        draft = _new_draft(text, page)
        draft.author, draft.forwarded = system.centers[0], Forwarded(is_posted=True)
        text.instruct(draft, inputs.Forward(page, text=text.received.text), is_new=True)
    else:
        blank, is_new = blank_for(text)
        if is_new:
            others = [center for center in blank.centers if center.id != system.centers[0]]
            blank.dispatch, blank.backups = center_of(text.world.directory, system.centers[0]), others
        text.instruct(blank, inputs.Note(text.received.text, needs_a_person=True), is_new)


def _route(text: Incoming, page: DispatchPage, typed: str, parts: tuple[str, ...] = ()) -> None:
    old, is_whole = text.draft, all(parts)
    same = _same_incident(text, page) if is_whole else None
    if not owners.departments_of(text.sender, text.world):
        unread.hand_over(text, words("not_a_chief", phone=housekeeping.number_to_call(text.world)))
        return
    page = page if is_whole else replace(page, no_call="")
    if page.no_call and not same:
        if old and parts and old.draft and "" in old.draft.parts:  # begun by its first part
            text.instruct(old, inputs.CallOff(quiet=True))
        hint = words("pasted.no_call", is_chief=bool(text.sender.chief_of), example=text.example)
        unread.hand_over(text, hint.given(said=page.no_call))
        return
    if not (same or parts or _is_a_call(page)):
        unread.hand_over(text, words("pasted.no_such_incident", number=page.number))
        return
    is_continued = bool(
        old and old.draft and parts and len(old.draft.parts) == len(parts) and "" in old.draft.parts
    )
    # "FOR Osceola; chief: Doe" or "BOX 5-002" may have come first, with the page to follow.
    awaits = old and not (old.forwarded or old.fields.get("location") or old.drill or is_continued or same)
    replaces = ""
    if old and not (awaits or old is same or (same and same.is_open and not is_continued)):
        text.instruct(old, inputs.CallOff(quiet=True))
        replaces = "" if old.drill or is_continued else old.fields.get("location") or old.box
    target = same or (old if awaits else None)
    given = inputs.Forward(replace(page, go=page.go and is_whole), replaces, parts=parts, text=typed)
    if old and is_continued and not same:
        kept = {name: old.fields[name] for name in ("agency", "chief") if name in old.fields}
        given = replace(given, request=replace(given.request, fields=kept | page.fields))
    text.instruct(target or _new_draft(text, page), given, is_new=not target)


def _is_a_call(page: DispatchPage) -> bool:
    has_a_type = bool(page.unexplained or "incident" in page.fields)
    return not page.no_call and ("location" in page.fields or ("box" in page.fields and has_a_type))


def _same_incident(text: Incoming, page: DispatchPage) -> Mission | None:
    """Two counties may use one number, so a page that is plainly another's is no update."""
    is_a_system = text.sender.via.channel == "api"
    for mission in reversed(text.directed):
        if not (page.number and mission.forwarded and bare(mission.forwarded.number) == bare(page.number)):
            continue
        is_ours = mission is text.draft or (mission.is_posted and mission.is_draft)
        is_dropped = (
            is_a_system and mission.called_off and not mission.retired and _says_the_same(mission, page)
        )
        nobodys = replace(mission, requester=Party("", ""), fields={})
        whose = [agency.id for agency in owners.candidates(nobodys, page, text.sender, text.world)]
        if (mission.is_open or is_ours or is_dropped) and mission.requester.id in ("", *whose):
            return mission
    return None


def _says_the_same(mission: Mission, page: DispatchPage) -> bool:
    """Once a person has dropped a request, only a new type or box brings it back."""
    assert mission.forwarded is not None
    earlier = mission.forwarded.fields
    return all(page.fields.get(name) in (None, earlier.get(name)) for name in ("box", "incident"))


def _new_draft(text: Incoming, page: DispatchPage) -> Mission:
    """A chief's is their own. Anyone else's is nobody's at first, with a likely department's dispatch."""
    sender, world = text.sender, text.world
    served = owners.departments_of(sender, world)
    if sender.chief_of and len(served) == len(sender.chief_of):
        return new_draft(text.context.new_id, world, sender, sender.chief_of[0], page.drill)
    draft = new_draft(text.context.new_id, world, sender, served[0].id, page.drill)
    draft.requester, draft.chief = Party("", _UNNAMED, draft.requester.area), Contact(sender.name)
    draft.author = sender.key
    return draft


def _take_part(text: Incoming) -> bool:
    """Each part is read again with those before it, and the last may overtake the first."""
    part, old = page_part(text.received.text), text.draft
    if not part or text.context.thread or not owners.departments_of(text.sender, text.world):
        return False
    parts = list(old.draft.parts) if old and old.draft else []
    is_more = len(parts) == part.total and not parts[part.number - 1]
    parts = parts if is_more else [""] * part.total
    parts[part.number - 1] = part.text
    whole = joined(parts, _glossary(text.world))
    was_a_page = bool(is_more and old and old.forwarded)
    page = _read(whole, text.sender, text.world, is_sure=was_a_page)
    if not (page or was_a_page):
        is_idle = not (old or text.open or text.unanswered_pages() or text.holdings())
        is_a_chiefs = text.sender.chief_of and read_part(text.received.text)
        if is_a_chiefs or not (_HAS_A_LABEL.search(part.text) or (is_idle and part.text.isupper())):
            return False
    _route(text, page or DispatchPage(), whole, tuple(parts))
    return True


def _take_up_posted(text: Incoming) -> bool:
    """Whoever is asked about a posted draft may treat it as their own, in words that fit nothing else."""
    if text.draft or text.context.thread:
        return False
    asked = [
        (m, ask) for m, ask in text.questions("decision") if ask.purpose is Purpose.HANDOVER and m.is_posted
    ]
    fitting = [(mission, ask) for mission, ask in asked if mission in text.directed and _fits(text, mission)]
    if fitting[1:]:
        text.reply(words("undecided", asked=text.listed(fitting)))
        return True
    text.draft = fitting[0][0] if fitting else None
    return False


def _fits(text: Incoming, draft: Mission) -> bool:
    said = text.received.utterance
    if isinstance(said, Arguments):
        return said.word in ("disregard", "status", "new", "same") and not (
            text.open and said.word[0] in "ds"
        )
    if isinstance(said, Request):
        given = said.fields.keys()
        is_another = "location" in given and bool(given & {"box", "needs", "incident"})
        fills = set(given) & {*draft.blocked_by, *(["needs"] if "box" in draft.blocked_by else [])}
        return not (said.mission or said.drill or is_another) and bool(fills or not given or not text.open)
    is_free = not (text.open or text.unanswered_pages() or text.holdings())
    # Loose words would be taken for the chief's name, which the chief need not give.
    is_their_own = draft.requester.id in text.sender.chief_of and "chief" in draft.blocked_by
    has_a_code = isinstance(said, Answer | Unclear) and bool(said.code)
    return is_free and bool(draft.blocked_by) and not (is_their_own or has_a_code)
