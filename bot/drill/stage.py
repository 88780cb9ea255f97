"""The real bot, the stand-ins, a directory and a throwaway database, put together."""

import asyncio
import random
import tempfile
from collections.abc import Callable, Mapping
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Literal, Self

from bot.app import Bot, running
from bot.channels.twilio import FAULTS
from bot.directory.model import Directory
from bot.drill.cast import Cast
from bot.drill.preparing import directory_in, prepare
from bot.drill.standins import LOOPBACK, browser, phones, standing_in, workspace
from bot.drill.standins.line import PUBLIC_URL, Reply
from bot.drill.standins.workspace import DISPATCHER, Post
from bot.drill.timeline import FastClock, RealTime
from bot.errors import RuncardError
from bot.plans import load_plan
from bot.settings import Settings
from store.errors import Unavailable

SAMPLES = Path(__file__).parent / "samples"
START = datetime(2026, 4, 14, 18, 0, tzinfo=UTC)  # 14:00 Eastern

SlackMode = Literal["http", "socket", "off"]

_ASKS_AFTER = timedelta(seconds=20)
_MOST_STEPS = 20_000  # at one moment; more means that the bot is spinning
_PATIENCE = 60  # real seconds without the bot coming to rest
_QUIET = 0.3  # real seconds with no traffic that count as rest while a request hangs


def sample_for(plan: str) -> Path:
    """A plan file's sample is the folder of the same name beside it, or else the shipped one of that name."""
    beside, shipped = Path(plan).with_suffix(""), SAMPLES / Path(plan).stem.lower()
    if Path(plan).suffix and beside.is_dir():
        return beside
    if not shipped.is_dir():
        raise RuncardError(f"The plan {plan} has no sample region. Put CSV files and a drill in {beside}/.")
    return shipped


class Stage:
    """Each thing a person does returns once the bot and the stand-ins have finished with it.

    `start=None` runs on the wall clock. `settings` override the bot's, by field name. With `is_plan_open`,
    the bot is as if RUNCARD_PLAN were not set.
    """

    def __init__(
        self,
        directory: Directory | Path | None = None,
        *,
        plan: str = "florida",
        twilio: bool = True,
        slack: SlackMode = "http",
        start: datetime | None = START,
        seed: int = 1,
        is_plan_open: bool = False,
        **settings: object,
    ) -> None:
        if unknown := settings.keys() - Settings.model_fields.keys():
            raise TypeError(f"Settings has no field {min(unknown)!r}")
        self.plan = load_plan(plan)
        if not isinstance(directory, Directory):
            directory = directory_in(directory or sample_for(plan), self.plan)
        self.directory, self.cast = directory, Cast(directory)
        self.clock = FastClock(start) if start else RealTime()
        self.bot: Bot | None = None  # None while it is stopped
        self._has_twilio, self._slack_mode = twilio, slack
        self._overrides = {"runcard_plan": None if is_plan_open else plan} | settings
        self._rng = random.Random(seed) if start else None
        self._stack, self._bot_stack = AsyncExitStack(), AsyncExitStack()
        self._settling = asyncio.Lock()

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            self.home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="runcard-")))
            self._outside = outside = await stack.enter_async_context(standing_in(self.clock))
            self.record, self.mail = outside.record, outside.mail
            self.twilio, self.slack = outside.twilio, outside.slack
            self.settings = _explicit(self._wiring() | self._overrides)
            self.adopt(self.directory)
            self.twilio.tags_keywords = bool(self.settings.twilio_messaging_service_sid)
            self.slack.socket_mode = self._slack_mode == "socket"
            await prepare(self.settings.database_url, self.directory)
            if isinstance(self.clock, RealTime):
                stack.push_async_callback(self.clock.cancel)
            stack.push_async_callback(self.stop)
            for faults in outside.faults:
                stack.callback(faults.clear)  # a hung send would hold up the bot's stop
            await self.start()
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *error: object) -> None:
        await self._stack.aclose()

    def _wiring(self) -> dict[str, object]:
        wiring: dict[str, object] = {
            "database_url": f"sqlite:///{self.home / 'runcard.db'}",
            "port": 0,
            "runcard_host": LOOPBACK,
            "runcard_public_url": PUBLIC_URL,
            "runcard_sms_per_second": 0,
            "runcard_mail_from": "runcard@runcard.example",
            "runcard_webhooks": False,  # they have no stand-in, and nothing may leave this computer
            "twilio_api_url": self._outside.url,
            "slack_api_url": self._outside.url + "/api/",
            "smtp_url": self._outside.smtp_url,
        }
        if self._has_twilio:
            wiring |= {
                "twilio_account_sid": phones.ACCOUNT,
                "twilio_auth_token": phones.TOKEN,
                "twilio_from_number": phones.NUMBER,
            }
        if self._slack_mode == "http":
            wiring |= {"slack_signing_secret": workspace.SIGNING_SECRET}
        if self._slack_mode == "socket":
            wiring |= {"slack_app_token": workspace.APP_TOKEN}
        return wiring | ({} if self._slack_mode == "off" else {"slack_bot_token": workspace.BOT_TOKEN})

    def adopt(self, directory: Directory) -> None:
        """From now on, names and landlines are this directory's."""
        self.directory, self.cast = directory, Cast(directory)
        self.twilio.landlines = {contact.landline for contact in directory.contacts} - {""}

    # The bot's life

    async def start(self) -> None:
        if self.bot:
            raise RuncardError("The bot is already running.")
        clock = self.clock if isinstance(self.clock, FastClock) else None
        self.bot = await self._bot_stack.enter_async_context(running(self.settings, clock, self._rng))
        self._outside.line.bot_url = self.bot.url
        if clock:
            self.bot.engine.sender.waits_for_all = lambda: not any(f.may_hang for f in self._outside.faults)
        if self.slack.socket_mode and not self.slack.faults.is_on(to="", kind="apps.connections.open"):
            await asyncio.wait_for(self.slack.socket.connected(), _PATIENCE)
        await self.settle()

    async def stop(self) -> None:
        self.bot, self._outside.line.bot_url = None, ""
        await self._bot_stack.aclose()
        self.slack.socket.cut()
        if isinstance(self.clock, FastClock):
            self.clock.close()

    async def restart(self, after: float = 0) -> None:
        """Stops the bot, and starts it on the same database `after` so many seconds."""
        await self.stop()
        await self.wait(after)
        await self.start()

    # Time

    def now(self) -> datetime:
        return self.clock.now()

    async def wait(self, seconds: float) -> None:
        """Lets time pass, stopping at each deadline and callback on the way."""
        end = self.now() + timedelta(seconds=seconds)
        await self.settle()
        while self.now() < end:
            if isinstance(self.clock, FastClock):
                before = self.now()
                self.clock.move_toward(end)
                await self._ask_after_queued_texts(self.now() - before)
            else:
                await asyncio.sleep((end - self.now()).total_seconds())
            await self.settle()

    async def _ask_after_queued_texts(self, passed: timedelta) -> None:
        """A real bot asks Twilio twice a minute. Here it asks only when it could learn something."""
        is_queued = passed >= _ASKS_AFTER and any(m["status"] == "queued" for m in self.twilio.messages)
        if is_queued and self.bot and self.bot.catch_up:
            with suppress(Unavailable, *FAULTS):  # as in a real bot, it then asks again later
                await self.bot.catch_up.receipts.ask(was_deaf=False)

    async def settle(self) -> None:
        """Returns when nothing more can happen until time passes. Raises if a vendor's rule was broken."""
        async with self._settling:
            for _ in range(_MOST_STEPS):
                await self._rest()
                if not await self.clock.step():
                    break
            else:
                raise RuncardError("The bot keeps waking without the clock moving.")
        for breach in self.record.sent("breach"):
            raise RuncardError(f"The bot sent what the real service would refuse. {breach.text}.")

    async def _rest(self) -> None:
        """A bot with a hung send is never idle, so then a quiet spell has to do."""
        if self.bot is None:
            return None
        idle = asyncio.create_task(self.bot.idle())
        try:
            for _ in range(int(_PATIENCE / _QUIET)):
                change = self.record.next_change()
                if (await asyncio.wait([idle], timeout=_QUIET))[0]:
                    return idle.result()
                if not change.is_set() and any(faults.hanging for faults in self._outside.faults):
                    return None
            raise RuncardError(f"The bot is still busy after {_PATIENCE} seconds.")
        finally:
            idle.cancel()

    async def until(self, holds: Callable[[], object]) -> None:
        """Waits, in real time, for something to be true of the stand-ins."""
        async with asyncio.timeout(_PATIENCE):
            while not holds():
                await self.record.next_change().wait()

    # What people do. `who` is a phone number or a unique part of a name; `where` is a name or a #CHANNEL.

    async def text(self, who: str, body: str, **more: Any) -> Reply:
        return await self._settled(await self.twilio.text(self.cast.phone(who), body, **more))

    async def ring(self, who: str) -> Reply:
        """Calls the bot's number, from their first phone unless `who` is another of their numbers."""
        numbers, digits = self.cast.phones(who), "".join(filter(str.isdecimal, who))
        given = (number for number in numbers if digits[9:] and number.endswith(digits))
        return await self._settled(await self.twilio.ring(next(given, numbers[0])))

    async def share(self, who: str, latitude: float, longitude: float, body: str = "") -> Reply:
        return await self._settled(await self.twilio.share(self.cast.phone(who), latitude, longitude, body))

    async def press(self, who: str, digits: str) -> Reply:
        call = self._call_of(who)
        return await self._settled(await self.twilio.press(call.to, digits, call.sid))

    async def speak(self, who: str, words: str, confidence: float = 0.9) -> Reply:
        call = self._call_of(who)
        return await self._settled(await self.twilio.speak(call.to, words, call.sid, confidence))

    async def hang_up(self, who: str) -> Reply:
        call = self._call_of(who)
        await self.twilio.hang_up(call.to, call.sid)
        return await self._settled(Reply(200, ""))

    def _call_of(self, who: str) -> phones.Call:
        """One that they placed comes before any that has rung them since."""
        numbers = self.cast.phones(who)
        live = [call for call in self.twilio.placed if call.to in numbers and call.status == "in-progress"]
        if not live:
            raise RuncardError(f"No call to {numbers[0]} is in progress.")
        return max(reversed(live), key=lambda call: call.is_inbound)

    async def say(self, where: str, text: str, *, who: str = "", thread: Post | None = None) -> Reply:
        """In Slack: a message, a `/runcard` command or an `@runcard` mention."""
        user, channel = self._user(where, who), self.cast.channel(where)
        return await self._settled(await self.slack.say(user, channel, text, thread.ts if thread else ""))

    async def edit(self, where: str, text: str, *, who: str = "") -> Reply:
        """Rewrites the last thing that somebody typed there."""
        user = self._user(where, who)
        if not (theirs := [p for p in self.slack.posts_in(self.cast.channel(where)) if p.user == user]):
            raise RuncardError(f"{who or where} has typed nothing there to edit.")
        return await self._settled(await self.slack.reword(theirs[-1], text))

    async def click(
        self, where: str, label: str, nth: int = 1, *, post: Post | None = None, who: str = ""
    ) -> Reply:
        """Clicks on `post`, or on the latest there that has such a button."""
        posts = [post] if post else self.posts(where)
        post = next((each for each in reversed(posts) if each.labelled(label)), None)
        if post is None or not 1 <= nth <= len(post.labelled(label)):
            which = f" number {nth}" if post else ""
            raise RuncardError(f'{where} shows no button "{label}"{which}.')
        user, button = self._user(where, who), post.labelled(label)[nth - 1]
        return await self._settled(await self.slack.click(user, post, button))

    async def submit(self, who: str, answers: dict[str, str]) -> Reply:
        return await self._settled(await self.slack.submit(self.cast.slack_user(who), answers))

    def link(self, who: str) -> str:
        """The latest link to the web form that somebody was texted."""
        if not (links := browser.LINK.findall("\n".join(self.texts(who)))):
            raise RuncardError(f"{who} has not been sent a link to the form.")
        return str(links[-1])

    async def fill_in(self, who: str, answers: dict[str, str], page: str = "") -> Reply:
        url = self.link(who) + page
        self.record.add(
            "form", phone := self.cast.phone(who), "; ".join(map(": ".join, answers.items())), by=phone
        )
        return await self._settled(await browser.fill_in(self._outside.line, url, answers))

    def _user(self, where: str, who: str) -> str:
        return DISPATCHER if where.startswith("#") and not who else self.cast.slack_user(who or where)

    async def _settled(self, reply: Reply) -> Reply:
        await self.settle()
        return reply

    # What arrived, oldest first

    def texts(self, who: str) -> list[str]:
        return [entry.text for entry in self.record.sent("text", self.cast.phone(who)) if not entry.lost]

    def calls(self, who: str) -> list[str]:
        return [entry.text for entry in self.record.sent("call", *self.cast.phones(who))]

    def heard(self, who: str) -> str:
        """What was last said back to them on a call."""
        return self.record.sent("speech", *self.cast.phones(who))[-1].text

    def mails(self, who: str) -> list[str]:
        return [entry.text for entry in self.record.sent("mail", self.cast.mailbox(who))]

    def posts(self, where: str) -> list[Post]:
        """The bot's posts and thread replies, as they read now."""
        return [p for p in self.slack.posts_in(self.cast.channel(where)) if p.user == workspace.BOT_USER]


def _explicit(values: Mapping[str, object]) -> Settings:
    """Gives every field, so that no real credential or database in the environment is ever used."""
    fields: dict[str, Any] = {
        name: field.get_default(call_default_factory=True) for name, field in Settings.model_fields.items()
    }
    fields.update(values)
    if fields["runcard_plan"] is None:
        del fields["runcard_plan"]
    return Settings(_env_file=None, **fields)
