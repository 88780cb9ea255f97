"""Whose phone is in doubt, and so which agencies a page might not reach."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from bot.directory.model import Contact
from bot.directory.report import listed
from bot.flows.model.effects import World

Delivery = tuple[datetime, str, str, str]  # when, to whom, by what, and why it failed if it did
Heard = Mapping[tuple[str, str], datetime]  # when each person last used each channel

_WORDS = {"sms": "text", "voice": "call", "email": "mail"}


@dataclass(frozen=True)
class Failure:
    by: str
    at: datetime
    why: str

    @property
    def what(self) -> str:
        return _WORDS.get(self.by, self.by)


class Phones:
    """A doubt ends when its person is heard from on that phone. Only START ends an opt-out."""

    def __init__(self, world: World, deliveries: Iterable[Delivery], heard: Heard) -> None:
        self._world, self._heard = world, heard
        self._failures: dict[str, list[Failure]] = {}
        last = {(name, by): (at, why) for at, name, by, why in sorted(deliveries)}
        for (name, by), (at, why) in last.items():
            # One who answered a call may still be getting no texts.
            if why and not self._is_heard_since(name, at, by, "sms" if by == "voice" else by):
                self._failures.setdefault(name, []).append(Failure(by, at, why))

    def failures(self, name: str) -> list[Failure]:
        return self._failures.get(name, [])

    def has_unsubscribed(self, person: Contact) -> bool:
        return bool(person.mobile) and not self._world.takes_texts(person.mobile)

    def missed_test(self, person: Contact) -> datetime | None:
        fact = self._world.standing.get(self._world.now, "missed test", person.key)
        at = datetime.fromisoformat(fact.value["at"]) if fact and fact.value else None
        return None if at and self._is_heard_since(person.name, at, "sms", "voice") else at

    def doubts(self, agencies: Iterable[str]) -> dict[str, str]:
        """Why, for each agency of which nobody who would be paged is free of doubt."""
        found = {}
        for agency in agencies:
            officers = [each for each in self._world.directory.duty_officers(agency) if each.key]
            if (reasons := list(map(self._doubt, officers))) and all(reasons):
                found[agency] = listed(reasons)
        return found

    def _doubt(self, person: Contact) -> str:
        if self.has_unsubscribed(person):
            return f"{person.name} has unsubscribed from texts"
        if not (ways := self._world.channels.ways_to(person, self._world.takes_texts)):
            return f"no channel that is set up reaches {person.name}"
        if failed := [each for each in self.failures(person.name) if each.by == ways[0].channel]:
            return f"the last {failed[0].what} to {person.name} failed"
        return f"{person.name} missed the phone test" if self.missed_test(person) else ""

    def _is_heard_since(self, name: str, at: datetime, *channels: str) -> bool:
        return any(self._heard.get((name, channel), at) > at for channel in channels)
