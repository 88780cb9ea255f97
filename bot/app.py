"""The one place where everything is wired together."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from functools import partial
from random import Random, SystemRandom

import structlog
from aiohttp import ClientError, ClientSession, ClientTimeout, web

from bot import console
from bot.board.entrance import Entrance
from bot.board.site import Board
from bot.channels import http, registry, slack, twilio
from bot.channels.base import Setup
from bot.clock import Clock, WallClock
from bot.console import first_hour
from bot.engine import area, intake
from bot.engine.engine import Engine
from bot.engine.gaps import Gaps
from bot.engine.inputs import Inputs
from bot.engine.upkeep import Upkeep
from bot.engine.wording import catalog_for
from bot.errors import RuncardError
from bot.handlers import api, operating, witnesses
from bot.handlers import slack as slack_hooks
from bot.handlers.catching_up import CatchUp
from bot.handlers.form import Forms
from bot.handlers.geocoding import Geocoder
from bot.handlers.resuming import Resuming
from bot.handlers.slack_socket import listening
from bot.handlers.twilio import TwilioHooks
from bot.plans import load_plan
from bot.settings import Settings
from store.database import opened
from store.errors import Unavailable
from store.tokens import signing_key

LARGEST_BODY = 256 * 1024  # bytes; a click carries the whole of the post that was clicked
_PULSE, _AUDIT, _TIDY = 3, 60, 3600  # seconds

log = structlog.get_logger()


@dataclass(frozen=True)
class Bot:
    url: str
    engine: Engine
    inputs: Inputs
    upkeep: Upkeep
    catch_up: CatchUp | None
    audit: Callable[[], Awaitable[None]]  # and ping the heartbeat if all is well
    first_link: str  # for the first administrator, if nobody is listed

    async def idle(self) -> None:
        await self.engine.tasks.idle()


@asynccontextmanager
async def running(
    settings: Settings, clock: Clock | None = None, rng: Random | None = None
) -> AsyncIterator[Bot]:
    """Migrates the database, catches up with what it missed, and listens until the block ends.

    On a clock of the caller's own nothing periodic runs, so nothing that is missed is hidden by a safety net.
    """
    registry.require_settings(settings)
    plan = load_plan(settings.runcard_plan, settings.runcard_answer_seconds)
    catalog = catalog_for(settings.runcard_wording)
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(opened(settings.database_url))
        session = await stack.enter_async_context(http.session())
        if clock is None:
            catalog.compile_all()
            intake.rehearse(plan)
            clock = WallClock()
            stack.callback(clock.close)

        key = await signing_key(database)
        adapters = await registry.connect(Setup(settings, session, database, catalog, clock, key, stack))
        engine = Engine(
            database, plan, adapters, clock, rng or SystemRandom(), settings.runcard_dispatch_phone, catalog
        )
        engine.picked_plan = area.following(settings)
        engine.plan = engine.picked_plan(await area.facts_in(database)) or plan
        inputs, upkeep = Inputs(engine, settings.runcard_texts_per_minute), Upkeep(engine)
        if settings.runcard_geocoder_url:
            engine.followers.append(Geocoder(settings.runcard_geocoder_url, engine, session).follow)
        slack_client = slack.connect(settings, session)
        if settings.has_twilio:
            client = twilio.connect(settings, session)
            gaps = Gaps(engine.run, partial(witnesses.texts_sent, client, settings))
            catch_up = CatchUp(inputs, client, settings, gaps)
        else:
            witness = partial(witnesses.posts_made, slack_client, engine) if settings.has_slack else None
            gaps, catch_up = Gaps(engine.run, witness), None
        resuming = Resuming(engine, gaps, catch_up)
        engine.resume = resuming.resume_after_outage
        bolt = slack_hooks.bolt_app(inputs, settings, slack_client) if settings.has_slack else None
        site = web.Application(client_max_size=LARGEST_BODY)
        site.add_routes(operating.routes(upkeep, settings))
        entrance = Entrance(engine, key, settings.runcard_public_url, settings.twilio_from_number)
        Board(engine, entrance).mount(site)
        console.mount(site, inputs, entrance, settings)
        Forms(engine, key, settings.runcard_public_url).mount(site)
        api.mount(site, engine)
        if catch_up:
            site.add_routes(TwilioHooks(inputs, catch_up, settings, session).routes())
        if bolt and settings.slack_signing_secret:
            site.add_routes([slack_hooks.route(bolt)])

        if isinstance(clock, WallClock):
            clock.keep_up_with(await upkeep.last_seen())
        since, last_of_all = await resuming.last_moment(), await stack.enter_async_context(AsyncExitStack())
        await stack.enter_async_context(engine.opened())
        await resuming.resume(since)
        last_of_all.push_async_callback(resuming.note_stop)  # a start that was refused has stopped nothing
        await engine.start()
        url = await stack.enter_async_context(_serving(site, settings))
        if catch_up:  # once more, for what came between that look and now
            catch_up.is_wanted = True
        if bolt and settings.slack_app_token:
            await stack.enter_async_context(listening(bolt, engine, upkeep, settings, slack_client))
        first_link = await first_hour.link(engine, entrance, url)
        bot = Bot(
            url, engine, inputs, upkeep, catch_up, partial(_audit, upkeep, settings, session), first_link
        )
        if isinstance(clock, WallClock):
            stack.callback(asyncio.create_task(_pulse(bot, resuming, clock)).cancel)
            stack.callback(clock.every(_AUDIT, partial(_patiently, bot.audit)))
            stack.callback(clock.every(_TIDY, partial(_patiently, upkeep.tidy)))
        yield bot


@asynccontextmanager
async def _serving(site: web.Application, settings: Settings) -> AsyncIterator[str]:
    runner = web.AppRunner(site, access_log=None, shutdown_timeout=0.5)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, settings.runcard_host, settings.port, backlog=1024).start()
        except OSError as error:
            where = f"{settings.runcard_host}:{settings.port}"
            raise RuncardError(
                f"Cannot listen on {where}: {error.strerror}. Change PORT or RUNCARD_HOST."
            ) from None
        yield f"http://{settings.runcard_host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()


async def _pulse(bot: Bot, resuming: Resuming, clock: WallClock) -> None:
    """The safety net. It goes by elapsed time, and so still comes when the system's clock is stepped."""

    async def beat() -> None:
        bot.engine.alarm.ring()
        if not bot.engine.lost_at:  # or missed texts would be taken before the gap is looked at
            bot.engine.tasks.spawn(resuming.look())
        clock.keep_up_with(await bot.upkeep.last_seen())
        if faults := await bot.upkeep.faults():
            log.error("unhealthy", reason="; ".join(faults))

    while True:
        await asyncio.sleep(_PULSE)
        await asyncio.wait([bot.engine.tasks.spawn(_patiently(beat))], timeout=_PULSE)


async def _audit(upkeep: Upkeep, settings: Settings, session: ClientSession) -> None:
    if await upkeep.audit() and (url := settings.runcard_heartbeat_url.get_secret_value()):
        try:
            async with session.get(url, raise_for_status=True, timeout=ClientTimeout(10)):
                pass
        except (ClientError, TimeoutError) as error:
            log.warning("heartbeat not sent", reason=type(error).__name__)


async def _patiently(job: Callable[[], Awaitable[None]]) -> None:
    try:
        await job()
    except Unavailable as error:
        log.error("database unavailable", reason=str(error))
