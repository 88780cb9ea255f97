"""Real server processes on loopback, and the stand-ins around them."""

import asyncio
import os
import signal
import socket
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path

import aiohttp

from bot.directory.model import Directory
from bot.directory.storage import save
from bot.drill.standins import LOOPBACK, StandIns, phones, standing_in, workspace
from bot.drill.standins.line import PUBLIC_URL
from bot.drill.standins.record import Entry
from bot.drill.timeline import RealTime
from store.database import opened

ROOT = Path(__file__).parents[2]
RUNCARD = ("-c", "from bot.cli import main; main()")  # for Python, in the root
SERVE = (*RUNCARD, "serve")
_PATIENCE = 90  # seconds


class DidNotStart(Exception):
    """Its text is the end of the server's log."""


class Server:
    def __init__(self, home: Path, environment: dict[str, str], arguments: tuple[str, ...] = SERVE) -> None:
        self.home, self.environment, self._arguments = home, environment, arguments
        self.url = ""  # empty while it is down
        self.was_stopped = False  # since it was last started
        self.log: list[str] = []
        self.process: asyncio.subprocess.Process | None = None

    async def start(self) -> None:
        with socket.create_server((LOOPBACK, 0)) as probe:
            port = probe.getsockname()[1]
        self.process = await self.launch(self.environment | {"PORT": str(port)})
        self.was_stopped = False
        self._reading = asyncio.create_task(self._read(self.process.stdout))
        url = f"http://{LOOPBACK}:{port}"
        async with asyncio.timeout(_PATIENCE):
            while await status_of(url + "/healthz") == 0:
                if self._reading.done():
                    raise DidNotStart("".join(self.log[-20:]))
                await asyncio.sleep(0.05)
        self.url = "" if self.was_stopped else url

    async def launch(self, environment: dict[str, str]) -> asyncio.subprocess.Process:
        output = {"stdout": asyncio.subprocess.PIPE, "stderr": asyncio.subprocess.STDOUT}
        return await asyncio.create_subprocess_exec(
            sys.executable, *self._arguments, cwd=self.home, env=environment, **output
        )

    async def _read(self, output: asyncio.StreamReader) -> None:
        async for line in output:
            self.log.append(line.decode())

    async def stop(self, how: signal.Signals = signal.SIGKILL) -> float:
        """Returns the seconds that it took."""
        began, self.url, self.was_stopped = time.monotonic(), "", True
        if self.process and self.process.returncode is None:
            self.process.send_signal(how)
            await asyncio.wait_for(asyncio.gather(self.process.wait(), self._reading), _PATIENCE)
        return time.monotonic() - began


async def status_of(url: str) -> int:
    try:
        async with aiohttp.request("GET", url) as response:
            return response.status
    except aiohttp.ClientError:
        return 0


@dataclass
class Scene:
    outside: StandIns
    home: Path
    environment: dict[str, str]
    stack: AsyncExitStack

    def __post_init__(self) -> None:
        self.on_arrival: Callable[[Entry], None] = lambda entry: None
        self.sent: dict[str, list[Entry]] = defaultdict(list)  # by the bot, to each address
        record, add = self.outside.record, self.outside.record.add

        def noted(*arguments, **more) -> Entry:
            entry = add(*arguments, **more)
            if not entry.by and entry.kind in ("text", "call", "mail", "post"):
                self.sent[entry.address].append(entry)
                self.on_arrival(entry)
            return entry

        record.add = noted

    async def serve(self, arguments: tuple[str, ...] = SERVE, **settings: str) -> Server:
        server = Server(self.home, self.environment | settings, arguments)
        self.stack.push_async_callback(server.stop)
        await server.start()
        self.outside.line.bot_url = server.url
        return server

    def found(self, address: str, *words: str) -> list[Entry]:
        return [entry for entry in self.sent[address] if all(word in entry.text for word in words)]

    async def first(self, address: str, *words: str) -> Entry:
        async with asyncio.timeout(_PATIENCE):
            while not (found := self.found(address, *words)):
                await self.outside.record.next_change().wait()
        return found[0]


@asynccontextmanager
async def scene(
    directory: Directory, database_url: str = "", timeline: RealTime | None = None
) -> AsyncIterator[Scene]:
    """With no address, the database is a new SQLite file."""
    timeline = timeline or RealTime()
    async with AsyncExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="runcard-")))
        outside = await stack.enter_async_context(standing_in(timeline))
        stack.push_async_callback(timeline.cancel)
        environment = {name: os.environ[name] for name in ("PATH", "HOME", "LANG") if name in os.environ} | {
            "PYTHONPATH": str(ROOT),
            "DATABASE_URL": database_url or f"sqlite:///{home}/runcard.db",
            "RUNCARD_PUBLIC_URL": PUBLIC_URL,
            "RUNCARD_SMS_PER_SECOND": "0",
            "RUNCARD_MAIL_FROM": "runcard@runcard.example",
            "TWILIO_ACCOUNT_SID": phones.ACCOUNT,
            "TWILIO_AUTH_TOKEN": phones.TOKEN,
            "TWILIO_FROM_NUMBER": phones.NUMBER,
            "TWILIO_API_URL": outside.url,
            "SLACK_BOT_TOKEN": workspace.BOT_TOKEN,
            "SLACK_SIGNING_SECRET": workspace.SIGNING_SECRET,
            "SLACK_API_URL": outside.url + "/api/",
            "SMTP_URL": outside.smtp_url,
        }
        async with opened(environment["DATABASE_URL"]) as database:
            await save(database, directory)
        yield Scene(outside, home, environment, stack)
