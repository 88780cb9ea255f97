"""The real bot on the wall clock, with everyone's phone on one web page."""

import asyncio
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from aiohttp import web

from bot.directory.model import Directory
from bot.directory.storage import save
from bot.drill.demo.channels import dispatchers
from bot.drill.demo.server import application
from bot.drill.demo.view import ANSWER_SECONDS, DISPATCH_PHONE
from bot.drill.stage import Stage
from bot.drill.standins import LOOPBACK
from bot.errors import RuncardError
from store import tokens

DEFAULT_PORT = 8000


@asynccontextmanager
async def showing(stage: Stage, port: int | None) -> AsyncIterator[str]:
    """Serves the page and gives its address. With no port, takes the default or else a free one."""
    stage.twilio.picks_up = False
    await _issue_tokens(stage)
    if stage.directory.contacts:  # a new version would end the first administrator's link
        await _list_dispatchers(stage)
    with _listen(port) as listener:
        runner = web.AppRunner(
            application(stage), access_log=None, handler_cancellation=True, shutdown_timeout=0.1
        )
        await runner.setup()
        try:
            await web.SockSite(runner, listener).start()
            yield f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        finally:
            await runner.cleanup()


async def run(
    plan: str,
    port: int | None,
    wording: str = "",
    has_slack: bool = True,
    is_empty: bool = False,
    is_plan_open: bool = False,
) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # on Windows, Ctrl-C cancels this task instead
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    stage = Stage(
        Directory() if is_empty else None,
        plan=plan,
        slack="http" if has_slack else "off",
        is_plan_open=is_plan_open,
        start=None,
        runcard_answer_seconds=ANSWER_SECONDS,
        runcard_wording=wording,
        runcard_dispatch_phone=DISPATCH_PHONE,
    )
    async with stage, showing(stage, port) as url:
        print(f"The demo is at {url}\nNothing leaves this computer. Press Ctrl-C to stop.", flush=True)
        if _has_a_screen():  # without one, a text browser would take over the terminal
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        await stop.wait()


async def _issue_tokens(stage: Stage) -> None:
    """The page and the docs know these. Safe only because the demo is on loopback and pages nobody."""
    assert stage.bot is not None
    async with stage.bot.engine.database.transaction() as tx:
        await tokens.add(tx, "demo wall", "wall", "demo-wall", "", stage.now())
        of_kind = stage.directory.of_kind
        for center in (of_kind("regional dispatch") or of_kind("county dispatch"))[:1]:
            await tokens.add(tx, "demo", "api", "demo", center.id, stage.now())


async def _list_dispatchers(stage: Stage) -> None:
    assert stage.bot is not None
    tables = stage.directory.tables()
    tables["contacts"] += tuple(dispatchers(stage.directory).values())
    await save(stage.bot.engine.database, Directory(**tables))


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((LOOPBACK, 0))
        reason = os.strerror(error.errno or 0)
        raise RuncardError(f"The demo cannot use port {port}: {reason}. Set PORT to another.") from None


def _has_a_screen() -> bool:
    return sys.platform in ("darwin", "win32") or any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY")))
