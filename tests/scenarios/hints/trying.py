"""A stage on which every hint is typed back by whoever it was sent to, the moment that it arrives.

Each is typed in a transaction of its own that is then rolled back, so one scene tries both YES and NO.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from unittest.mock import patch

from bot.drill.stage import Stage
from bot.drill.standins.workspace import DISPATCHER, channel_of
from bot.engine import intake
from bot.engine.wording import Wording
from bot.engine.work import Work
from bot.flows.model import inputs
from bot.flows.model.people import Address
from bot.flows.step import Outgoing
from bot.handlers.catching_up import text_of
from bot.language.messages import leading_number
from message_templates import Catalog
from tests.scenarios.hints.finding import Hint, hinting_templates, hints_in, on_menu

_HINTING = hinting_templates()
_TURNED_AWAY = re.compile(
    r"Nothing changed|Not understood|Not (?:taken|approved|recorded)|^CHECK: (?!that place)|^CHECK \"", re.M
)
_RELAYED = re.compile(r"Sent to \d+ responding")  # which is all that words for the units ask


class _RollBack(Exception):
    pass


@dataclass
class Outcome:
    """What came of typing something."""

    refusals: list[str] = field(default_factory=list)
    commands: list[object] = field(default_factory=list)
    missions: set[str] = field(default_factory=set)  # the numbers of those that it was given to
    replies: list[str] = field(default_factory=list)

    def fault(self, hint: Hint, mission: str) -> str:
        said = " / ".join(self.replies)
        if self.refusals or any(map(_TURNED_AWAY.search, self.replies)):
            return f"was refused: {said}"
        if any(isinstance(each, inputs.Note) for each in self.commands) and not _RELAYED.match(said):
            return f"was passed on unread: {said}"
        if any(hint.text == again.text for reply in self.replies for again in hints_in(reply)):
            return f"got the same hint: {said}"
        if mission and self.missions and not leading_number(hint.text) and mission not in self.missions:
            return f"went to mission {min(self.missions)}, not {mission}"
        return "" if self.commands or self.replies else "was ignored"


class HintedStage(Stage):
    def __init__(self, *given, others, **settings):
        super().__init__(*given, **settings)
        self.faults: list[str] = []
        self.tried: set[str] = set()  # the templates whose hints have been typed back
        self.menu: dict[str, str] = {}  # each command that MENU gave, and its fault unless it once worked
        self._others = others  # who "the chief" and the like are, where a hint is for them
        self._read, self._typed = 0, set()
        self._parts: list[tuple[str, str]] = []  # each template's own words, as they were rendered
        self._about: dict[str, str] = {}  # the mission that each message was about
        self._outcome: Outcome | None = None  # while a hint is being typed
        self._typist: Address | None = None

    async def __aenter__(self):
        await super().__aenter__()
        for owner, name, watch in (
            (Catalog, "_render", self._watch_template),
            (Wording, "payloads", self._watch_message),
            (Work, "decide", self._watch_command),
            (Outgoing, "establish", self._watch_fact),
            (Outgoing, "refuse", self._watch_refusal),
        ):
            self._stack.enter_context(patch.object(owner, name, _watched(getattr(owner, name), watch)))
        return self

    def _watch_template(self, text, _catalog, _channel, name, _values):
        if name in _HINTING and not self._outcome:
            own = text
            for _, inner in reversed(self._parts[-3:]):
                own = own.replace(inner.strip(), "") if inner.strip() != text.strip() else own
            self._parts.append((name, own))

    def _watch_message(self, payloads, wording, message):
        texts = [payload["text"] for payload in payloads]
        if not self._outcome:
            self._about |= dict.fromkeys(texts, wording.mission.number if wording.mission else "")
        elif message.to.to == self._typist.to:
            self._outcome.replies += texts

    def _watch_command(self, _decision, _work, mission, command, _actor=None):
        if self._outcome:
            self._outcome.commands.append(command)
            self._outcome.missions |= {mission.number} - {""}

    def _watch_fact(self, _nothing, _step, key, *_value):
        if self._outcome:
            self._outcome.commands.append(key)

    def _watch_refusal(self, _nothing, _step, refusal, _ask=None):
        if self._outcome:
            self._outcome.refusals.append(refusal.said.template)

    async def settle(self):
        await super().settle()
        arrived, self._read = self.record.entries[self._read :], len(self.record.entries)
        shown = {(each.address, each.id): each for each in arrived if each.kind in ("text", "post", "edit")}
        for entry in shown.values():
            if self.bot and not (entry.by or entry.lost):
                await self._type_back(entry)

    async def _type_back(self, entry):
        if "You can text:" in entry.text:
            for command in (each for line in entry.text.splitlines() for each in on_menu(line)):
                if self.menu.get(command) != "":
                    self.menu[command] = await self._fault(entry, Hint(command))
            return
        for hint in hints_in(entry.text):
            if (key := (entry.address, entry.id, hint)) not in self._typed:
                self._typed.add(key)
                if fault := await self._fault(entry, hint):
                    reader = self.cast.name_of(entry.address)
                    self.faults.append(f'{reader} was told:\n{entry.text}\n>> "{hint.text}" {fault}')
                self.tried |= {name for name, own in self._parts if hint.text in _texts(own)}

    async def _fault(self, entry, hint):
        reply = self._reply_to(entry, hint)

        async def typing(work):
            if hint.after:
                await intake.take(work, replace(reply, id="before", text=hint.after))
            self._outcome = outcome
            await intake.take(work, reply)
            raise _RollBack

        outcome, self._outcome, self._typist = Outcome(), Outcome(), reply.via
        with suppress(_RollBack):
            await self.bot.engine.run(typing)
        self._outcome = None
        return outcome.fault(hint, self._about.get(entry.text, ""))

    def _reply_to(self, entry, hint):
        if hint.by or entry.kind == "text":
            phone = self.cast.phone(self._others[hint.by]) if hint.by else entry.address
            return text_of("hint", phone, hint.text, self.settings)
        if (command := hint.text.removeprefix("/runcard ")) != hint.text:
            return intake.Text("hint", DISPATCHER, Address("slack", DISPATCHER), command, entry.address)
        thread = entry.fields.get("thread_ts", "")
        users = {channel_of(contact.slack_user): contact.slack_user for contact in self.directory.contacts}
        user = users.get(entry.address)  # if these are somebody's direct messages
        via = Address("slack", entry.address, thread if user else thread or entry.id)
        return intake.Text("hint", user or DISPATCHER, via, hint.text, entry.address, via.thread, bool(user))


def _texts(words):
    return {hint.text for hint in hints_in(re.sub(r"[ \t]+", " ", words).strip())}


def _watched(method, watch):
    def watching(*given, **named):
        watch(result := method(*given, **named), *given)
        return result

    return watching
