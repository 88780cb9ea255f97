"""The commands that keep the directory true, and answers to errands that come without their code."""

import re

from bot.flows.desk import levels
from bot.flows.hearing import Heard
from bot.flows.model import commands
from bot.flows.model.indexes import errand_key
from bot.flows.model.state import Mission
from bot.flows.routing.inquiry import Inquiry
from bot.flows.step import words
from bot.flows.underway.picking import Refusal
from bot.flows.upkeep import cards, declarations, duty, inventory, testing
from bot.flows.upkeep.senders import OFFICERS, agencies_of, areas_of
from bot.language.utterances import Answer, Order

WORDS = {
    "out": duty.go_out,
    "in": duty.come_in,
    "oncall": duty.take_call,
    "who": duty.say_who,
    "serve": duty.serve,
    "inventory": inventory.obey,
    "card": cards.send,
    "test": testing.obey,
    "declare": declarations.declare,
    "lift": declarations.lift,
}
_ALSO_TALK = {"in", "who"}  # "in the area", "who is IC?"
_FITS = {"acknowledgement": ("ack", "copy", "yes"), "decision": ("approve", "deny")}


def interests(heard: Heard, missions: list[Mission]) -> set[str]:
    """The links of the errands worth loading. A yes or no that could be about a mission loads none."""
    actor = heard.actor
    match heard.utterance:
        case Order(word="card", about=box):
            return {errand_key(cards.subject(box))}
        case Order(word="level"):
            return {errand_key(levels.SUBJECT)}
        case Order(word="inventory"):
            return {errand_key(inventory.subject(c.agency)) for c in actor.contacts if c.agency}
        case Answer(verdict=verdict) if verdict in ("ack", "approve", "deny") or not missions:
            return set(map(errand_key, actor.keys))
        case _:
            return set()


def route(text: Inquiry, order: Order) -> None:
    if text.heard.addressed:  # between dispatchers, "out" and "who?" are conversation
        try:
            WORDS[order.word](text, order)
        except Refusal as refusal:
            text.reply(refusal.said)


def usage(typed: str) -> str:
    """The template that shows how to write a command, for a text that only starts like one."""
    opening = re.sub(r"^on[ -]call", "oncall", typed.casefold())
    word = re.split(r"[\s,.:?!]", opening)[0]
    return f"{word}.usage" if word in WORDS.keys() - _ALSO_TALK else ""


def take_answer(text: Inquiry, answer: Answer) -> bool:
    """For a bare answer that no mission is waiting for. False if no errand is either."""
    waiting = list(
        {
            (errand.id, ask.ladders[0]): (errand, ask)
            for errand in text.context.errands
            for ask in errand.asks
            if ask.went_to(text.sender.keys) and not errand.ladders[ask.ladders[0]].verdict
        }.values()
    )
    fitting = [(errand, ask) for errand, ask in waiting if answer.verdict in _FITS[ask.purpose.wants]]
    decisions = [(errand, ask) for errand, ask in waiting if ask.purpose.wants == "decision"]
    if decisions and (answer.verdict in ("yes", "no") or (len(fitting) > 1 and fitting == decisions)):
        text.reply(words("errand.add_the_code"))
        return True
    for errand, ask in fitting:
        text.instruct(errand, commands.Respond(ask.id, answer))
    return bool(fitting)


def open_to(text: Inquiry) -> dict[str, bool]:
    """For the menu."""
    return {
        "is_officer": bool(agencies_of(text.sender, text.world, *OFFICERS)),
        "is_coordinator": bool(areas_of(text.sender, text.world.plan)),
        "may_ask_who": duty.may_ask_who(text),
    }
