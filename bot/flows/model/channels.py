"""What the rules know of a channel. Each gives its own where it is registered, in bot/channels."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from bot.directory.model import Contact
from bot.flows.model.people import Address

DESK = "desk"  # the channel to a dispatch center's open screens; the address is the center's id


@dataclass(frozen=True, kw_only=True)
class Traits:
    addresses: Callable[[Contact], Iterable[str]] = lambda person: ()  # at which it pages and tells a person
    is_text: bool = False  # it stays on the person's own device, and a call follows a page that is ignored
    rings: bool = False  # so it is the last choice for news, and none for what can wait until morning
    takes_stop: bool = False  # STOP and START by it are the carrier's words, and bind it
    answers_in_place: bool = False  # it reaches only whoever is waiting on it for the answer to a command
    falls_back_to: str = ""  # the channel that takes a failed message to the same address
    is_private: Callable[[Address], bool] = lambda address: False  # so that it may carry a code word


class Channels:
    """`in` asks whether this installation has one. Indexing also knows those that it has not."""

    def __init__(self, known: Mapping[str, Traits], set_up: Iterable[str]) -> None:
        """`known` is in the order in which a page tries them."""
        self._known, self._set_up = known, frozenset(set_up)
        self._ways = [(name, traits) for name, traits in known.items() if name in self._set_up]

    def __contains__(self, name: str) -> bool:
        return name in self._set_up

    def __getitem__(self, name: str) -> Traits:
        """A stored mission may name one that is gone."""
        return self._known.get(name, _NONE)

    def __or__(self, more: set[str]) -> "Channels":
        return Channels(self._known, self._set_up | more)

    def ways_to(self, person: Contact, takes_texts: Callable[[str], bool]) -> list[Address]:
        return [
            Address(name, to)
            for name, traits in self._ways
            for to in dict.fromkeys(traits.addresses(person))
            if to and (not traits.takes_stop or takes_texts(to))
        ]


_NONE = Traits()
