"""A server whose clock and disk are as the file machine.json says. No other process is affected.

Each is forked from one that has done the imports, which would otherwise be most of a run's work.
"""

import asyncio
import json
import multiprocessing
import os
import resource
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import time_machine

from benchmarks.rig.scene import Server

MACHINE = "machine.json"  # {"ahead": seconds that the clock is ahead of the real one, "full": true or false}
MUTE = "FAULTS_MUTE"  # in its environment: the server begins no trouble, which the judge must then notice

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["benchmarks.faults.preloaded"])


def warm_up() -> None:
    """Returns once the imports are done."""
    child = _FORKS.Process(target=int)
    child.start()
    child.join()


class ForkedServer(Server):
    async def launch(self, environment: dict[str, str]) -> "_Process":
        reading, writing = _FORKS.Pipe(duplex=False)
        child = _FORKS.Process(target=_serve, args=(self.home, environment, writing))
        await asyncio.to_thread(child.start)
        writing.close()
        output = asyncio.StreamReader()
        await asyncio.get_running_loop().connect_read_pipe(
            lambda: asyncio.StreamReaderProtocol(output), reading
        )
        return _Process(child, output)


class _Process:
    """As much of asyncio's as `Server` uses."""

    def __init__(self, child: multiprocessing.Process, stdout: asyncio.StreamReader) -> None:
        self._child, self.stdout = child, stdout

    @property
    def returncode(self) -> int | None:
        return self._child.exitcode

    def send_signal(self, how: signal.Signals) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._child.pid, how)

    async def wait(self) -> None:
        while self.returncode is None:
            await asyncio.sleep(0.05)


def _serve(home: Path, environment: dict[str, str], output: Connection) -> None:
    from bot.cli import main
    from bot.engine import troubles

    if MUTE in environment:
        troubles.begin = lambda *_, **__: asyncio.sleep(0)
    os.chdir(home)
    os.environ.clear()
    os.environ.update(environment)
    time.tzset()
    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    sys.argv, ready = ["runcard", "serve"], threading.Event()
    with time_machine.travel(time.time()) as clock:
        threading.Thread(target=_follow, args=(clock, ready), daemon=True).start()
        ready.wait()
        main()


def _follow(clock: time_machine.Traveller, ready: threading.Event) -> None:
    known = {}
    while True:
        machine = json.loads(Path(MACHINE).read_text())
        if machine["ahead"] != known.get("ahead"):
            clock.move_to(time_machine.escape_hatch.time.time() + machine["ahead"])
            time.time()  # it runs on from the first reading
        most = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
        resource.setrlimit(resource.RLIMIT_FSIZE, (0 if machine["full"] else most, most))
        known = machine
        ready.set()
        time.sleep(0.1)
