"""Twilio, Slack and a mail server on loopback. They speak the real protocols, so the real SDKs run."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass

import aiohttp
from aiohttp import web

from bot.drill.standins.faults import Faults
from bot.drill.standins.line import Line
from bot.drill.standins.mail import MailServer
from bot.drill.standins.phones import Phones
from bot.drill.standins.record import Record
from bot.drill.standins.slack_api import SlackApi
from bot.drill.standins.twilio_api import TwilioApi
from bot.drill.standins.workspace import Workspace
from bot.drill.timeline import Timeline

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class StandIns:
    url: str  # Twilio's base; Slack's is under /api/
    smtp_url: str
    record: Record
    line: Line  # set its bot_url once the bot listens
    twilio: Phones
    slack: Workspace
    mail: MailServer

    @property
    def faults(self) -> tuple[Faults, ...]:
        return (self.twilio.faults, self.slack.faults, self.mail.faults)


@asynccontextmanager
async def standing_in(timeline: Timeline) -> AsyncIterator[StandIns]:
    async with AsyncExitStack() as stack:
        listener = stack.enter_context(socket.create_server((LOOPBACK, 0)))
        url = f"http://{LOOPBACK}:{listener.getsockname()[1]}"
        session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0),
            timeout=aiohttp.ClientTimeout(total=15),  # Twilio's own limit
        )
        record, line = Record(timeline.now), Line(await stack.enter_async_context(session))
        phones, workspace = Phones(record, line, timeline, url), Workspace(record, line, timeline, url)

        app = web.Application()
        app.add_routes(TwilioApi(record, phones).routes())
        app.add_routes(SlackApi(record, workspace, timeline, url).routes())
        runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=0.1)
        await runner.setup()
        stack.push_async_callback(runner.cleanup)
        await web.SockSite(runner, listener).start()

        mail = MailServer(record)
        smtp = await asyncio.start_server(mail.serve, LOOPBACK, 0)
        stack.callback(smtp.close)
        smtp_url = f"smtp://{LOOPBACK}:{smtp.sockets[0].getsockname()[1]}"

        stand_ins = StandIns(url, smtp_url, record, line, phones, workspace, mail)
        for faults in stand_ins.faults:
            stack.callback(faults.clear)
        yield stand_ins
