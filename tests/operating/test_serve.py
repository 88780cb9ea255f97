"""The real process: its log, and how it stops."""

import logging
import signal
from datetime import UTC, datetime, timedelta
from pathlib import Path

import structlog
import time_machine

from benchmarks.rig.region import Box, region
from benchmarks.rig.scene import scene
from bot import logs
from bot.clock import WallClock
from bot.drill.standins import phones, workspace
from bot.drill.standins.faults import Hang
from bot.engine import metrics
from bot.settings import Settings


async def test_it_stops_cleanly_with_a_page_in_flight_and_the_next_process_sends_it():
    box = Box(0)
    hung, other = (ladder[0] for ladder in box.ladders[:2])
    async with scene(region(10)) as at:
        at.outside.twilio.faults.add(Hang(), to=hung)
        first = await at.serve(DYNO="web.1")
        await at.outside.twilio.text(box.chief, box.request)
        await at.first(other, "MUTUAL AID")
        await first.stop(signal.SIGTERM)
        at.outside.twilio.faults.clear()
        second = await at.serve()
        await at.first(hung, "MUTUAL AID")
        await second.stop(signal.SIGINT)

    log = "".join(first.log + second.log)
    assert (first.process.returncode, second.process.returncode) == (0, 0) and "Traceback" not in log
    assert log.count("WILL BE LOST") == 1 and "event=asked mission=" in log
    for private in (phones.TOKEN, workspace.BOT_TOKEN, box.chief[2:], hung[2:], "Heritage Park"):
        assert private not in log


def test_the_log_hides_secrets_numbers_and_what_an_error_quotes(capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    logs.configure(["hunter2-secret"])
    structlog.get_logger().warning(
        "flood", sender="+14075550123", url="postgres://bot:pw@db/x", mission="26-0001"
    )
    logging.getLogger("library").warning("token hunter2-secret xoxb-1-abc To=%2B14075550123")
    try:
        int("the code word")
    except ValueError:
        structlog.get_logger().exception("failed")
    log = capsys.readouterr().err
    assert log.count("***0123") == 2 and "mission=26-0001" in log and "error=ValueError" in log
    for private in ("407555", "hunter2", "xoxb", "bot:pw", "code word"):
        assert private not in log


async def test_the_clock_follows_a_step_forward_and_never_runs_backward():
    start, hour = datetime(2026, 11, 1, 5, 30, tzinfo=UTC), timedelta(hours=1)
    with time_machine.travel(start, tick=False) as system:
        clock = WallClock()
        system.shift(hour)
        assert clock.now() == start + hour
        system.shift(-hour)
        assert clock.now() >= start + hour
        restarted = WallClock()
        restarted.keep_up_with(start + hour)
        assert restarted.now() >= start + hour
    clock.close()
    restarted.close()


def test_the_manual_names_every_setting_and_every_metric():
    docs = Path(__file__).parents[2] / "docs"
    settings, deploying = (docs / "connecting.md").read_text(), (docs / "deploying.md").read_text()
    assert not [name for name in Settings.model_fields if f"`{name.upper()}`" not in settings]
    ours = [each.name for each in metrics.REGISTRY.collect() if each.name.startswith("runcard")]
    assert ours and not [name for name in ours if f"`{name}" not in deploying]
