"""Turns a flow's messages into what each channel sends."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import timedelta
from functools import cache
from pathlib import Path
from typing import Any

from bot.engine.published import Notice
from bot.errors import RuncardError
from bot.flows.model.effects import Button, Message, Priority, Words
from bot.flows.model.state import Mission
from bot.language import gsm, places
from bot.language.code_words import Veil
from bot.language.speech import speakable
from message_templates import Catalog
from message_templates.overrides import Faulty

_LONGEST_TEXT = 1600
_TWO_SEGMENTS = 2 * 153
_WORTH_KEEPING = 12  # characters of a shortened description
_VALID_FOR = {
    Priority.ORDERS: timedelta(hours=1),
    Priority.PAGE: timedelta(minutes=15),
    Priority.NOTICE: timedelta(hours=1),
    Priority.ERRAND: timedelta(hours=1),
}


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
    ) -> None:
        self._catalog, self._mission, self._codes = catalog, mission, codes
        self._notices: dict[tuple[str, str], tuple[Words, str]] = {}  # the last of each kind
        self._secrets = mission.secrets if mission else {}
        self._veil = Veil({*secrets, *self._secrets.values()})

    def payloads(self, message: Message) -> list[dict[str, Any]]:
        """Usually one. A text that is too long for Twilio becomes several."""
        compose: dict[str, Callable[[Message], list[dict[str, Any]]]] = {
            "sms": self._text,
            "voice": self._speech,
            "call": self._speech,
            "slack": self._post,
            "email": self._mail,
            "paper": self._paper,
            "webhook": self._notice,
        }
        return [unworded(message) | payload for payload in compose[message.to.channel](message)]

    def _text(self, message: Message) -> list[dict[str, Any]]:
        said = message.words
        text = gsm.fold(self._marked("sms", self._say("sms", said, message)))
        value = gsm.fold(said.values[said.trim]) if said.trim else ""
        while value and not gsm.fits(text, 2):
            kept = value.removesuffix("...")[: -max(len(text) - _TWO_SEGMENTS, 1) - 3].rpartition(" ")[0]
            value = kept + "..." if len(kept) >= _WORTH_KEEPING else ""
            text = gsm.fold(self._marked("sms", self._say("sms", said, message, **{said.trim: value})))
        valid_for = int(_VALID_FOR[message.priority].total_seconds())
        room = _LONGEST_TEXT - 20
        first, *rest = (
            [text]
            if len(text) <= _LONGEST_TEXT
            else re.findall(rf"(?s).{{1,{room}}}(?:\s|$)|.{{{room}}}", text)
        )
        pieces = [first, *(self._marked("sms", piece) for piece in rest)]
        how = {"valid_for": valid_for, "contact_card": message.contact_card}
        return [{"text": piece.strip(), **how} for piece in pieces]

    def _speech(self, message: Message) -> list[dict[str, Any]]:
        written = self._marked("voice", self._say("voice", message.words, message))
        payload = {"text": speakable(written), "written_text": written, "ask": message.words.ask}
        if message.prompts and self._mission and message.words.ask is not None:
            ask = self._mission.asks[message.words.ask]
            keys = Words(f"keys.{ask.purpose}", {"several": len(ask.ladders) > 1})
            payload["prompt"] = self._say("voice", keys, message)
        return [payload]

    def _post(self, message: Message) -> list[dict[str, Any]]:
        blocks = [
            {
                "style": block.style,
                "text": self._say("slack", block.words, message),
                "buttons": [self._button(button, message) for button in block.buttons],
            }
            for block in message.blocks
        ]
        for block in blocks[:1]:
            block["text"] = self._marked("slack", str(block["text"]))
        how = {
            "broadcast": message.broadcast,
            "thread": message.to.thread,
            "respond_url": message.to.respond_url,
        }
        return [
            {"text": self._marked("slack", self._say("slack", message.words, message)), "blocks": blocks}
            | how
        ]

    def _button(self, button: Button, message: Message) -> dict[str, Any]:
        assert self._mission is not None
        label = self._say("slack", Words(button.label, {"name": button.name}), message)
        if button.command:
            value = f"{self._mission.number} {button.command}"
        else:
            value = f"{self._mission.id}:{button.ask}:{button.letter}"
        sure = (
            self._say("slack", Words("button.sure", {"label": label}), message).split("\n")
            if button.grave
            else []
        )
        return {"label": label, "verdict": button.verdict, "value": value, "sure": sure}

    def _mail(self, message: Message) -> list[dict[str, Any]]:
        subject, _, body = self._say("email", Words("mail", {"said": message.words}), message).partition("\n")
        return [{"subject": self._marked("email", subject), "text": self._marked("email", body.strip())}]

    def _paper(self, message: Message) -> list[dict[str, Any]]:
        assert self._mission is not None
        which = {"number": self._mission.number, "forms": message.words.values.get("forms", [])}
        return [cover | which for cover in self._mail(message)]

    def _notice(self, message: Message) -> list[dict[str, Any]]:
        assert self._mission is not None
        headline, values = self._mail(message)[0]["subject"], message.words.values
        text = self._marked("webhook", self._say("webhook", message.words, message))
        notice = Notice.of(self._mission, message.to.to, values["happened"], headline, text)
        return [{"text": text, "format": values["format"], "notice": notice.model_dump(mode="json")}]

    def _say(self, channel: str, said: Words, message: Message, **instead: Any) -> str:
        if message.priority is Priority.NOTICE and said.ask is None and not (instead or message.reveals):
            return self._say_to_all(channel, said)
        code = "" if said.ask is None else self._codes.get((message.holder, said.ask), "")
        values = {"mission": self._mission, "code": code, "reader": message.holder, **said.values, **instead}
        if message.reveals:
            return self._catalog.say(channel, said.template, values | {"revealed": self._secrets})
        return self._veil.text(self._catalog.say(channel, said.template, values))

    def _say_to_all(self, channel: str, said: Words) -> str:
        """Many get the same notice, so it knows nothing of its reader and is worded once."""
        last = self._notices.get(key := (channel, said.template))
        if last is None or last[0] != said:
            values = {"mission": self._mission, "code": "", **said.values}
            last = self._notices[key] = (
                said,
                self._veil.text(self._catalog.say(channel, said.template, values)),
            )
        return last[1]

    def _marked(self, channel: str, text: str) -> str:
        """Every message of a drill says so, whatever its template."""
        if not (self._mission and self._mission.drill):
            return text
        mark = self._catalog.say(channel, "drill", {})
        return text if text.startswith(mark) else f"{mark} {text}"
