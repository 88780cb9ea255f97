"""`runcard serve`."""

import asyncio
import signal

from bot.settings import Settings


def serve() -> None:
    """Run the bot. Migrates the database first."""
    asyncio.run(_serve(Settings.load()))


async def _serve(settings: Settings) -> None:
    import structlog

    from bot import logs
    from bot.app import running

    logs.configure()
    stop = asyncio.Event()
    for each in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(each, stop.set)
    async with running(settings) as bot:
        log = structlog.get_logger()
        log.info("listening", url=bot.url, plan=bot.engine.plan.name)
        if not bot.engine.directory.contacts:
            log.warning("the directory is empty, so nobody can ask for aid; load it with `runcard import`")
        await stop.wait()
