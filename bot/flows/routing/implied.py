"""Spells out what only the directory can tell from a request: whose it is, and which card it means.

The text is then read as if it had been typed so. One that becomes no request or order is left as it was.
"""

import re
from dataclasses import replace

from bot.directory.naming import find_agencies, find_cards, short_name
from bot.flows.commands import understand
from bot.flows.lookup import Incoming, named
from bot.flows.permissions import served_by
from bot.language import relayed
from bot.language.arguments import Upgrade
from bot.language.cover_orders import read_order
from bot.language.cover_requests import read_cover
from bot.language.tidying import fold, tidy
from bot.language.utterances import DispatchPage, Remark, Request, Unclear
from bot.language.vocabulary import ADDRESS

_UNNUMBERED = re.compile(
    rf" (?:box|card)\b(?: alarm)?(?:(?= (?:{ADDRESS.pattern}|\d[a-z]{{2}} ))|(?! ?#?\d))"
)


def spell_out(text: Incoming) -> None:
    received, said = text.received, text.received.utterance
    if not isinstance(said, Request | Remark | Unclear) or isinstance(said, DispatchPage):
        return
    if text.context.thread or received.is_cut or not received.addressed:
        return
    fields = said.fields if isinstance(said, Request) else {}
    if text.sender.chief_of:
        typed = "" if "box" in fields else _with_its_box(text)
    else:
        typed = "" if text.draft or "agency" in fields else _with_whose(text, fields.get("box", ""))
    if not typed:
        return
    plan, directory = text.world.plan, text.world.directory
    boxes = tuple(card.box for agency in text.sender.chief_of for card in directory.cards_of(agency))
    read = understand(typed, plan, boxes)
    asks = isinstance(read, Request) and read.fields.keys() & {"box", "needs"}
    if asks or _directs(text, typed) or read_cover(typed, plan.resource_names):
        text.received = replace(received, text=typed, utterance=read)


def _directs(text: Incoming, typed: str) -> bool:
    """Whether it is an order on a mission that is open."""
    order = read_order(typed)
    return isinstance(understand(typed, text.world.plan), Upgrade) or bool(order and order.about)


def _with_its_box(text: Incoming) -> str:
    """ "The life safety box", from a chief who has one card of that type."""
    typed = tidy(text.received.text)
    if not (found := _UNNUMBERED.search(plain := fold(typed))):
        return ""
    cards = (card for agency in text.sender.chief_of for card in text.world.directory.cards_of(agency))
    before = f" {plain[: found.start()]}"
    meant = [card for card in cards if card.incident and before.endswith(f" {fold(card.incident)}")]
    if len(meant) != 1:
        return ""
    return f"{typed[: found.start() - len(meant[0].incident)]}box {meant[0].box}{typed[found.end() :]}"


def _with_whose(text: Incoming, box: str) -> str:
    """A dispatcher names the department in passing, or a box that only one has. An open one needs none."""
    directory, readings = text.world.directory, list(relayed.readings(text.received.text))
    served = served_by(text.sender, text.world) if readings or box else []
    cards = find_cards(directory, [agency.id for agency in served], box) if box else []
    is_open = bool(box and named(text.open, box))
    for each in readings:
        if len(agencies := find_agencies(served, each.name)) != 1:
            continue
        if is_open and any(mission.requester.id == agencies[0].id for mission in named(text.open, box)):
            return each.request
        theirs = [mission for mission in text.incidents if mission.requester.id == agencies[0].id]
        numbered = f"{theirs[0].number} {each.request}" if len(theirs) == 1 else ""
        if numbered and _directs(text, numbered) and not read_cover(numbered, text.world.plan.resource_names):
            return numbered
        chief = f"chief: {each.chief}; " if each.chief else ""
        return f"FOR {short_name(directory, agencies[0].id)}; {chief}{each.request}"
    if len(cards) != 1 or is_open:
        return ""
    return f"FOR {short_name(directory, cards[0].requester)}; {text.received.text}"
