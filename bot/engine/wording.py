"""Turns a flow's messages into what each channel sends."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from bot.channels.registry import REGISTERED
from bot.directory.model import Directory
from bot.directory.naming import names_in_texts
from bot.errors import RuncardError
from bot.flows.model.effects import Message, Priority, Words
from bot.flows.model.state import Mission
from bot.language import places
from bot.language.code_words import Veil
from message_templates import Catalog
from message_templates.overrides import Faulty


@cache
def catalog() -> Catalog:
    return Catalog(filters={"point": places.point_in})


def catalog_for(folder: str) -> Catalog:
    """With the installation's own wording, if it names a folder of it."""
    if not folder:
        return catalog()
    of_a_mission = {*(name for name in dir(Mission) if name[0] != "_"), *Mission.__annotations__}
    try:
        return catalog().reworded(Path(folder), of_a_mission)
    except Faulty as faults:
        raise RuncardError(f"The wording in RUNCARD_WORDING needs mending:\n  {faults}") from None


def asks_in(message: Message) -> Iterator[int]:
    """The asks whose codes a message may show."""
    for said in (message.words, *(block.words for block in message.blocks)):
        if said.ask is not None:
            yield said.ask


def unworded(message: Message) -> dict[str, Any]:
    """What the engine needs to know of a message, whatever it says."""
    how = {"insist": message.insist, "priority": int(message.priority), "live": message.live}
    how["asks"] = message.prompts
    return {"name": message.name, "text": "", "under": message.under} | how


class Wording:
    """The words of one decision's messages."""

    def __init__(
        self,
        catalog: Catalog,
        mission: Mission | None,
        codes: Mapping[tuple[str, int], str],
        secrets: Iterable[str] = (),
        directory: Directory | None = None,
    ) -> None:
        """With the `directory`, texts call agencies by their short names."""
        self._short_names = names_in_texts(directory) if directory else {}
        self._catalog, self.mission, self._codes = catalog, mission, codes
        self._notices: dict[tuple[str, ...], tuple[Words, str]] = {}  # the last of each kind
        self._secrets = mission.secrets if mission else {}
        self._veil = Veil({*secrets, *self._secrets.values()})

    def payloads(self, message: Message) -> list[dict[str, Any]]:
        """Usually one. A text that is too long for Twilio becomes several."""
        compose = REGISTERED[message.to.channel].compose
        return [{**unworded(message), **payload} for payload in compose(self, message)]

    def say(self, channel: str, said: Words, message: Message, **instead: Any) -> str:
        if message.priority is Priority.NOTICE and said.ask is None and not (instead or message.reveals):
            return self._say_to_all(channel, said)
        code = "" if said.ask is None else self._codes.get((message.holder, said.ask), "")
        values = {**self._usual(channel), "code": code, "reader": message.holder, **said.values, **instead}
        if message.reveals:
            return self._catalog.say(channel, said.template, values | {"revealed": self._secrets})
        return self._veil.text(self._catalog.say(channel, said.template, values))

    def _usual(self, channel: str) -> dict[str, Any]:
        return {"mission": self.mission, "short_names": self._short_names if channel == "sms" else {}}

    def _say_to_all(self, channel: str, said: Words) -> str:
        """Many get the same notice, so it knows nothing of its reader and is worded once."""
        last = self._notices.get(key := (channel, said.template, *said.values))
        if last is None or last[0] != said:
            values = {**self._usual(channel), "code": "", **said.values}
            last = self._notices[key] = (
                said,
                self._veil.text(self._catalog.say(channel, said.template, values)),
            )
        return last[1]

    def marked(self, channel: str, text: str) -> str:
        """Every message of a drill says so, whatever its template."""
        if not (self.mission and self.mission.drill):
            return text
        mark = self._catalog.say(channel, "drill", {})
        return text if text.startswith(mark) else f"{mark} {text}"
