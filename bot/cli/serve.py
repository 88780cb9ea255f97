"""`runcard serve`."""

import asyncio
import gc
import os
import signal
import sys
import threading
from contextlib import suppress

from bot.settings import Settings

_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_STOP_WITHIN = 4  # seconds; the least patient hosts allow five
_WELCOME = """
To set Runcard up in a browser, open this link. It makes one person the administrator, and lasts a day.

  {}

Or load a directory with `runcard import`.
"""


def serve() -> None:
    """Run the bot. Migrates the database first."""
    with suppress(KeyboardInterrupt), asyncio.Runner(loop_factory=_new_loop) as runner:
        runner.run(_serve(Settings.load()))


def _new_loop() -> asyncio.AbstractEventLoop:
    if sys.platform == "win32":  # for which there is no uvloop
        return asyncio.new_event_loop()
    import uvloop

    return uvloop.new_event_loop()


async def _serve(settings: Settings) -> None:
    import structlog

    from bot import logs
    from bot.app import running

    logs.configure(settings.secrets)
    log = structlog.get_logger()
    if warning := settings.disk_warning(os.environ):
        log.critical(warning)
    _stop_on_signals()
    with suppress(asyncio.CancelledError):
        async with running(settings) as bot:
            gc.freeze()  # or each full collection would walk the directory and the libraries
            gc.set_threshold(20_000)  # more than an input makes, nearly all of which is gone at its end
            log.info("listening", url=bot.url, plan=bot.engine.plan.name, database=bot.engine.database.name)
            if bot.first_link:
                log.warning("the directory is empty, so nobody can ask for aid")
                print(_WELCOME.format(bot.first_link), flush=True)
            await asyncio.Event().wait()
    log.info("stopped")


def _stop_on_signals() -> None:
    """Whatever will not stop in time is abandoned, which loses no more than kill -9 does: nothing."""
    loop, serving = asyncio.get_running_loop(), asyncio.current_task()
    last_resort = threading.Timer(_STOP_WITHIN, os._exit, [0])
    last_resort.daemon = True

    def stop(*_: object) -> None:
        for each in _SIGNALS:  # some hosts repeat it
            signal.signal(each, signal.SIG_IGN)
        last_resort.start()
        if serving:
            loop.call_soon_threadsafe(serving.cancel)

    for each in _SIGNALS:
        with suppress(NotImplementedError):  # on Windows
            loop.add_signal_handler(each, lambda: None)  # which wakes the loop
        signal.signal(each, stop)  # at once, and not when a busy loop gets to it
