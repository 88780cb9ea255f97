"""The commands that keep the directory true."""

from bot.flows.hearing import Heard
from bot.flows.routing.inquiry import Inquiry
from bot.flows.state import Mission
from bot.language.utterances import Answer, Order

WORDS: set[str] = set()


def interests(heard: Heard, missions: list[Mission]) -> set[str]:
    return set()


def route(text: Inquiry, order: Order) -> None:
    raise NotImplementedError


def take_answer(text: Inquiry, answer: Answer) -> bool:
    return False


def open_to(text: Inquiry) -> dict[str, bool]:
    return {}
