"""`runcard serve`, with its stack sampled by processor time, so that other work does not skew it."""

import asyncio
import gc
import json
import os
import signal
import time
from collections import Counter
from pathlib import Path
from types import FrameType

from benchmarks.rig.scene import ROOT, Server

SERVE = ("-m", "benchmarks.rig.profiled", "serve")

# A sample belongs to the innermost of these that is on its stack.
_JOBS = {
    "bot/language/plan_words.py:understand": "Reading texts",
    "bot/engine/intake.py:take": "Taking inputs: finding and storing",
    "bot/flows/decide.py:decide": "Deciding",
    "bot/engine/wording.py:Wording.payloads": "Wording",
    "bot/engine/outcomes.py:record": "Recording deliveries",
    "bot/engine/sending.py:Sender.claim": "Choosing what to send next",
    "bot/engine/engine.py:Engine._transact": "Beginning and ending transactions",
    "bot/channels/twilio.py:Texts.send": "Sending texts",
    "bot/channels/slack.py:Posts.send": "Sending Slack posts",
    "bot/channels/email.py:Mail.send": "Sending mail",
    "bot/handlers/catching_up.py:CatchUp.run_if_due": "Looking for missed texts",
    "aiohttp/web_protocol.py:RequestHandler._handle_request": "Answering webhooks",
    "thread": "SQLite's commits",
    "gc": "Collecting garbage",
}
_THE_REST = "Sockets and the event loop"


class Sampler:
    def __init__(self) -> None:
        self._seconds: Counter[tuple] = Counter()
        self._at = time.thread_time()
        self._in_threads = self._in_gc = self._collecting_since = 0.0

    def sample(self, _: int, frame: FrameType | None) -> None:
        if self._collecting_since:
            return
        stack = []
        while frame:
            stack.append(frame.f_code)
            frame = frame.f_back
        self._seconds[tuple(stack)] += time.thread_time() - self._at
        self._at = time.thread_time()

    def collecting(self, phase: str, _: object) -> None:
        """The collector's time would go to whatever it interrupts."""
        if phase == "start":
            self._collecting_since = time.thread_time()
        else:
            spent = time.thread_time() - self._collecting_since
            self._in_gc, self._at, self._collecting_since = self._in_gc + spent, self._at + spent, 0.0

    def hand_over(self, *_: object) -> None:
        """Writes the samples so far, and starts afresh."""
        seconds, self._seconds = self._seconds, Counter()
        before, self._in_threads = self._in_threads, time.process_time() - time.thread_time()
        stacks = [([_name(code) for code in stack], spent) for stack, spent in seconds.items()]
        stacks += [(["thread"], self._in_threads - before), (["gc"], self._in_gc)]
        Path("samples").write_text(json.dumps(stacks))
        Path("samples").rename(f"samples-{os.getpid()}")
        self._at, self._in_gc = time.thread_time(), 0.0


def _name(code) -> str:
    file = code.co_filename.rpartition("site-packages/")[2].removeprefix(f"{ROOT}/")
    return f"{file}:{code.co_qualname}"


async def samples(server: Server) -> list[tuple[list[str], float]]:
    """Since it was last asked: each stack, innermost first, and the seconds spent in it."""
    file = server.home / f"samples-{server.process.pid}"
    file.unlink(missing_ok=True)
    server.process.send_signal(signal.SIGUSR1)
    async with asyncio.timeout(60):
        while not file.exists():
            await asyncio.sleep(0.1)
    return json.loads(file.read_text())


def shares(stacks: list[tuple[list[str], float]], count: int, most: int = 12) -> list[tuple[str, str, str]]:
    """For each of `count` cases: by job, and then by the innermost function that is ours."""
    jobs, functions = Counter(), Counter()
    for stack, seconds in stacks:
        jobs[next((_JOBS[name] for name in stack if name in _JOBS), _THE_REST)] += seconds
        ours = (name for name in stack if name.startswith(("bot/", "store/", "message_templates/")))
        if "bot/cli/" not in (function := next(ours, "bot/cli/")):
            functions[f"`{function}`"] += seconds
    return [
        (f"Profile: {name}", "", f"{seconds / count * 1000:.1f} ms, {seconds / jobs.total():.0%}")
        for name, seconds in (*jobs.most_common(), *functions.most_common(most))
    ]


if __name__ == "__main__":
    from bot.cli import main

    sampler = Sampler()
    gc.callbacks.append(sampler.collecting)
    signal.signal(signal.SIGPROF, sampler.sample)
    signal.signal(signal.SIGUSR1, sampler.hand_over)
    signal.setitimer(signal.ITIMER_PROF, 0.002, 0.002)
    main()
