"""The one place where everything is wired together."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from random import Random, SystemRandom

from aiohttp import ClientSession, web
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.async_app import AsyncApp

from bot.channels import email, slack, twilio
from bot.channels.base import Channel
from bot.clock import Clock, WallClock
from bot.engine.engine import Engine
from bot.errors import RuncardError
from bot.flows import people
from bot.handlers.slack import bolt_app
from bot.handlers.slack_socket import listening
from bot.handlers.twilio import TwilioHooks
from bot.plans import load_plan
from bot.settings import Settings
from store.database import opened


@dataclass(frozen=True)
class Bot:
    url: str
    engine: Engine

    async def idle(self) -> None:
        await self.engine.idle()


@asynccontextmanager
async def running(
    settings: Settings, clock: Clock | None = None, rng: Random | None = None
) -> AsyncIterator[Bot]:
    """Migrates the database, catches up with what fell due, and listens until the block ends."""
    settings.require_a_way_in()
    plan = load_plan(settings.runcard_plan, settings.runcard_answer_seconds)
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(opened(settings.database_url))
        session = await stack.enter_async_context(ClientSession())
        if clock is None:
            clock = WallClock()
            stack.callback(clock.close)

        channels: dict[people.Channel, Channel] = {}
        if settings.has_twilio:
            client = twilio.connect(settings)
            stack.push_async_callback(client.http_client.close)
            channels["sms"] = twilio.Texts(client, settings)
            if settings.twilio_from_number:  # a Messaging Service cannot place calls
                channels["voice"] = twilio.Calls(client, settings)
        slack_client = slack.connect(settings, session)
        if settings.has_slack:
            channels["slack"] = slack.Posts(slack_client, session)
        if settings.smtp_url:
            channels["email"] = email.Mail(settings)

        engine = Engine(
            database, plan, channels, clock, rng or SystemRandom(), settings.runcard_dispatch_phone
        )
        site = web.Application()
        site.add_routes([web.get("/healthz", _healthy)])
        if settings.has_twilio:
            site.add_routes(TwilioHooks(engine, settings, session).routes())
        bolt = bolt_app(engine, settings, slack_client) if settings.has_slack else None
        if bolt and settings.slack_signing_secret:
            site.add_routes([_slack_route(bolt)])

        stack.push_async_callback(engine.stop)
        await engine.start()
        url = await stack.enter_async_context(_serving(site, settings))
        if bolt and settings.slack_app_token:
            await stack.enter_async_context(listening(bolt, engine, settings, slack_client))
        yield Bot(url, engine)


@asynccontextmanager
async def _serving(site: web.Application, settings: Settings) -> AsyncIterator[str]:
    runner = web.AppRunner(site, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, settings.runcard_host, settings.port).start()
        except OSError as error:
            where = f"{settings.runcard_host}:{settings.port}"
            raise RuncardError(
                f"Cannot listen on {where}: {error.strerror}. Change PORT or RUNCARD_HOST."
            ) from None
        yield f"http://{settings.runcard_host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()


def _slack_route(bolt: AsyncApp) -> web.RouteDef:
    async def handle(request: web.Request) -> web.Response:
        try:
            parsed = await to_bolt_request(request)
            int(request.headers.get("X-Slack-Request-Timestamp", ""))
        except (ValueError, LookupError, TypeError, AttributeError):
            raise web.HTTPUnauthorized(text="Bad signature.") from None
        return await to_aiohttp_response(await bolt.async_dispatch(parsed))

    return web.post("/slack/events", handle)


async def _healthy(request: web.Request) -> web.Response:
    return web.Response(text="ok")
